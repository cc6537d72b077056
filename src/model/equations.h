/* The modified Saint-Venant equations at a point. With h = eta + d and m = 1 + d_x^2:
 *
 *     h_t + F_x = 0,   F = h u                        u = (U - d_t d_x)/m
 *     U_t + G_x = 0,   G = g eta + (m u^2 - d_t^2)/2  v = -(d_t + U d_x)/m
 *
 * The classical equations are these with d_x = d_t = 0. */
#ifndef MSV_MODEL_EQUATIONS_H
#define MSV_MODEL_EQUATIONS_H

#include "base/real.h"

typedef struct {
  real d, d_x, d_t;
  real inverse_m;
  real drift; /* d_t d_x: the value of U where u = 0 */
} BedPoint;

INLINE real metric(real d_x) {
  return 1 + d_x * d_x;
}

INLINE BedPoint bed_point(real d, real d_x, real d_t) {
  return (BedPoint){d, d_x, d_t, 1 / metric(d_x), d_t * d_x};
}

/* A column of water, and its fluxes. */
typedef struct {
  real eta, U;
  real h, u, m_u2;
  real F, twice_G; /* halving G would cost a multiplication at every face */
} Column;

INLINE Column column(double g, BedPoint bed, real eta, real U) {
  real h = eta + bed.d;
  real m_u = U - bed.drift;
  real u = m_u * bed.inverse_m;
  real m_u2 = m_u * u;
  return (Column){eta, U, h, u, m_u2, h * u, 2 * g * eta + (m_u2 - bed.d_t * bed.d_t)};
}

INLINE real potential_velocity(BedPoint bed, real u) {
  return metric(bed.d_x) * u + bed.drift;
}

INLINE real vertical_velocity(BedPoint bed, real U) {
  return -(bed.d_t + U * bed.d_x) * bed.inverse_m;
}

INLINE real celerity(double g, BedPoint bed, real h) {
  return root(g * h * bed.inverse_m);
}

/* c_g^2 = c^2 (U - d_x d_t)/U. NaN where that is undefined or negative. */
INLINE real group_velocity(double g, BedPoint bed, Column w) {
  real zero = spread(0);
  real ratio = pick(less(zero, magnitude(w.U)), (w.U - bed.drift) / w.U, spread(NAN));
  ratio = pick(less(zero, magnitude(bed.drift)), ratio, spread(1));
  return pick(at_most(zero, ratio), celerity(g, bed, w.h) * root(ratio), spread(NAN));
}

#endif
