/* The flux near dry land. Each side offers only its water above the higher bed, to Rusanov's flux
 * of momentum, which is then rewritten for U. With U itself conserved here, a film with no mass
 * would hold the front back on every grid. */
#ifndef MSV_SCHEME_FVCF_SHORE_H
#define MSV_SCHEME_FVCF_SHORE_H

#include "model/equations.h"

/* The paper's flux serves alone where the depths about a face differ by less than this factor. */
static const double OFFSHORE_RATIO = 8;
/* How many times faster than a wave a cell may take up its neighbour's velocity. What it cannot
 * take up is lost, and below 3 that holds a front back on every grid. */
static const double UPTAKE = 3;
/* Up to so many dry depths, water is only a trace. It drains, but its velocity counts for nothing:
 * one that ran down a beach would otherwise hold back the front that meets it. */
static const double TRACE = 10;

typedef struct {
  double dry_depth;
  double deep_speed; /* sqrt(g H) */
  double film_depth; /* the shoreline is at this depth, so that it follows a wave back down */
} Shore;

/* 2 F and 4 G, as in fvcf.h. Each of the two cells sees its own G. */
typedef struct {
  real F, G_left, G_right;
  real speed;
} SidedFlux;

INLINE SidedFlux pick_sided(mask m, SidedFlux a, SidedFlux b) {
  return (SidedFlux){pick(m, a.F, b.F), pick(m, a.G_left, b.G_left), pick(m, a.G_right, b.G_right),
                     pick(m, a.speed, b.speed)};
}

/* A dry cell's film counts as ground. Otherwise still water would drain into it. */
INLINE real ground(mask wet, BedPoint bed, Column w) {
  return pick(wet, -bed.d, higher(w.eta, -bed.d));
}

INLINE SidedFlux shore_flux(double g, Shore shore, BedPoint bed_L, Column L, BedPoint bed_R,
                            Column R) {
  real zero = spread(0), dry = spread(shore.dry_depth);
  mask wet_L = less(dry, L.h), wet_R = less(dry, R.h);
  SidedFlux on_land = {zero, 2 * L.twice_G, 2 * R.twice_G, zero};
  if (!any(wet_L | wet_R)) return on_land;

  real sill = higher(ground(wet_L, bed_L, L), ground(wet_R, bed_R, R));
  real a = higher(L.eta - sill, zero), b = higher(R.eta - sill, zero);
  real s = higher(pick(wet_L, magnitude(L.u) + celerity(g, bed_L, L.h), zero),
                  pick(wet_R, magnitude(R.u) + celerity(g, bed_R, R.h), zero));
  real into_R = a * (s + L.u), into_L = b * (s - R.u);
  real pressure = 0.5 * g * (b - a) * (b + a);

  /* Water keeps its speed along the bed, sqrt(m) u, as it passes from one slope to another. */
  real stretch = root(bed_L.inverse_m / bed_R.inverse_m);
  real m_u_L = L.U - bed_L.drift, m_u_R = R.U - bed_R.drift;
  real shear_L = m_u_R / stretch - m_u_L, shear_R = m_u_R - m_u_L * stretch;

  /* But a bend that the cells do not resolve slows it. Otherwise water caught in a pit there gains
   * speed without end, since the paper's flux takes m at the face and this one at the centre. */
  real bend =
      1 - lower(bed_L.inverse_m, bed_R.inverse_m) / higher(bed_L.inverse_m, bed_R.inverse_m);
  real G_L = L.twice_G + pick(wet_L, bend * bend * m_u_L * magnitude(L.u), zero);
  real G_R = R.twice_G - pick(wet_R, bend * bend * m_u_R * magnitude(R.u), zero);

  /* A cell with at most a trace follows a deeper one, to be up to speed when the water comes. */
  mask deep_L = less(TRACE * dry, L.h), deep_R = less(TRACE * dry, R.h);
  real per_uptake = (0.5 / UPTAKE) / s;
  real per_mass_L = 1 / higher(higher(L.h, dry), into_L * per_uptake);
  real per_mass_R = 1 / higher(higher(R.h, dry), into_R * per_uptake);
  real pull_L =
      higher(into_L * per_mass_L, pick(deep_R & ~deep_L, 2 * UPTAKE * magnitude(R.u), zero));
  real pull_R =
      higher(into_R * per_mass_R, pick(deep_L & ~deep_R, 2 * UPTAKE * magnitude(L.u), zero));

  /* The speed keeps a step stable under a pull from both sides. */
  SidedFlux flux = {into_R - into_L, 2 * (G_L + (pressure * per_mass_L - pull_L * shear_L)),
                    2 * (G_R - (pressure * per_mass_R + pull_R * shear_R)),
                    higher(s, higher(pull_L, pull_R) * (1.0 / 3))};
  return pick_sided(wet_L | wet_R, flux, on_land);
}

/* Of depths. */
typedef struct {
  real least, most;
} Range;

INLINE Range widened(Range range, real h) {
  return (Range){lower(h, range.least), higher(h, range.most)};
}

/* Over the cells that a face's flux reaches. h points at the one to its right. */
INLINE Range stencil_range(const double *h) {
  Range range = {load(h - 3), load(h - 3)};
#pragma GCC unroll 5
  for (int j = -2; j < 3; j++) range = widened(range, load(h + j));
  return range;
}

/* The paper's flux has the share least/most of a face, between 0 and 1. */
typedef struct {
  real least, most;
} Soundings;

INLINE Soundings soundings(Shore shore, Range cells, Column L, Column R) {
  Range range = widened(widened(cells, L.h), R.h);
  return (Soundings){OFFSHORE_RATIO * (range.least - TRACE * shore.dry_depth), range.most};
}

INLINE mask offshore_only(Soundings depths) {
  return at_most(depths.most, depths.least);
}

INLINE mask partly_offshore(Soundings depths) {
  return less(spread(0), depths.least);
}

/* One flux fades into the other, since a switch makes the step chatter at the foot of a jump. */
INLINE SidedFlux blend(Soundings depths, SidedFlux at_sea, SidedFlux ashore) {
  real share = depths.least / depths.most;
  SidedFlux mixed = {ashore.F + share * (at_sea.F - ashore.F),
                     ashore.G_left + share * (at_sea.G_left - ashore.G_left),
                     ashore.G_right + share * (at_sea.G_right - ashore.G_right),
                     higher(at_sea.speed, ashore.speed)};
  return pick_sided(offshore_only(depths), at_sea,
                    pick_sided(partly_offshore(depths), mixed, ashore));
}

#endif
