/* The flux at bores and shores: MUSCL, the hydrostatic reconstruction of Chen and Noelle (2017),
 * and HLL. It is exactly 0 in still water. */
#ifndef MSV_SCHEME_MOMENTUM_LOW_ORDER_H
#define MSV_SCHEME_MOMENTUM_LOW_ORDER_H

#include "scheme/momentum/high_order.h"

static const double MINMOD_THETA = 1.5;

/* A cell's value on the face, by the generalised minmod. */
INLINE real on_face(const Line *line, int quantity, int cell) {
  const int towards = cell < 0 ? 1 : -1;
  const real own = at(line, quantity, cell);
  const real near = at(line, quantity, cell + towards) - own;
  const real far = own - at(line, quantity, cell - towards);
  return own + minmod((0.5 * MINMOD_THETA) * minmod(near, far), 0.25 * (near + far));
}

typedef struct {
  real eta, h, u;
  real passing; /* the depth above the sill between the two cells */
} Bank;

INLINE Bank bank(const Line *line, int cell) {
  return (Bank){.eta = on_face(line, SURFACE, cell),
                .h = on_face(line, DEPTH, cell),
                .u = on_face(line, VELOCITY + line->axis, cell)};
}

/* The push of the surface's slope, from a cell's centre to the face and from there to the sill. */
INLINE real slope_force(double g, const Line *line, int cell, Bank b, real sill) {
  return (0.5 * g) * ((b.h + b.passing) * ((sill + b.passing) - b.eta) +
                      (at(line, DEPTH, cell) + b.h) * (b.eta - at(line, SURFACE, cell)));
}

INLINE real sill_between(Bank L, Bank R) {
  return lower(higher(L.eta - L.h, R.eta - R.h), lower(L.eta, R.eta));
}

/* No less than the cells' own values would let pass. On a rough slope the two reconstructions can
 * cross, and a film behind that false dam would gain speed for ever. */
INLINE real passing(Bank face, real sill, Bank cell, real cell_sill) {
  return lower(higher(face.eta - sill, lower(cell.eta - cell_sill, cell.h)), face.h);
}

INLINE FaceFlux low_order_flux(double g, const Line *line) {
  const real zero = spread(0);
  const Bank cell_L = {.eta = at(line, SURFACE, -1), .h = at(line, DEPTH, -1)};
  const Bank cell_R = {.eta = at(line, SURFACE, 0), .h = at(line, DEPTH, 0)};
  Bank L = bank(line, -1), R = bank(line, 0);
  const real sill = sill_between(L, R), cell_sill = sill_between(cell_L, cell_R);
  L.passing = passing(L, sill, cell_L, cell_sill);
  R.passing = passing(R, sill, cell_R, cell_sill);

  const real c_L = root(g * L.passing), c_R = root(g * R.passing);
  /* A slow bore that is too sharp sheds a ripple at each cell. So the fan widens where the flow
   * closes in, though not at a front on land. */
  const real closing = at(line, VELOCITY + line->axis, -2) - at(line, VELOCITY + line->axis, 1);
  const real wider = lower(higher(closing, zero), lower(c_L, c_R));
  const real slow = lower(lower(L.u - c_L, R.u - c_R) - wider, zero);
  const real fast = higher(higher(L.u + c_L, R.u + c_R) + wider, zero);
  const real by_fan = pick(less(slow, fast), 1 / (fast - slow), zero);
  const real q_L = L.passing * L.u, q_R = R.passing * R.u;
  const real mass = (fast * q_L - slow * q_R + slow * fast * (R.passing - L.passing)) * by_fan;

  /* HLL's flux of momentum, less the mean of the two pressures. */
  const real pressure_rise = (0.5 * g) * (R.passing - L.passing) * (R.passing + L.passing);
  const real rise = (q_R * R.u - q_L * L.u) + pressure_rise;
  const real along = 0.5 * (q_L * L.u + q_R * R.u) -
                     (0.5 * (fast + slow) * rise - slow * fast * (q_R - q_L)) * by_fan;
  FaceFlux flux = {.mass = mass,
                   .along_before = along + 0.5 * pressure_rise + slope_force(g, line, -1, L, sill),
                   .along_after = along - 0.5 * pressure_rise + slope_force(g, line, 0, R, sill)};
  if (line->two_dimensional) {
    const int w = VELOCITY + !line->axis;
    flux.across = mass * pick(less(zero, mass), on_face(line, w, -1), on_face(line, w, 0));
  }
  /* Going upwind with v is a drag wherever the slope has a kink, but a fast film that gave away the
   * mean would be left with more and more. So v leans upwind as HLL does, by the Froude number. */
  if (line->modified) {
    const Pairs v = pairs(line, VERTICAL);
    flux.upward = 0.5 * (mass * v.sum[0] - magnitude(mass * (fast + slow)) * by_fan * v.rise[0]);
  }
  return flux;
}

#endif
