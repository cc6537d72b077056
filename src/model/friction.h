/* Manning's friction. */
#ifndef MSV_MODEL_FRICTION_H
#define MSV_MODEL_FRICTION_H

#include "base/real.h"

/* a^(-1/3) within 4%, for a > 0. libm has no vector form of it, nor one that is the same on every
 * processor. */
INLINE real rough_inverse_cube_root(real a) {
  /* The upper half of a double's bits is nearly linear in its logarithm. An integer below 2^32 is
   * the lower half of the double that is 2^52 more. */
  const double shift = 0x1p52, offset = 0x553ef0ff;
  real upper = real_of(bits_of(a) >> 32 | bits_of(spread(shift))) - shift;
  return real_of(bits_of((offset - upper * (1.0 / 3)) + shift) << 32);
}

/* To round-off. */
INLINE real inverse_cube_root(real a) {
  real y = rough_inverse_cube_root(a);
  for (int pass = 0; pass < 2; pass++) {
    real e = 1 - (a * y) * (y * y);
    y += (y * e) * (1.0 / 3 + e * (2.0 / 9 + e * (14.0 / 81))); /* the series of (1 - e)^(-1/3) */
  }
  return y;
}

/* g n^2 / h^(4/3) */
INLINE real manning_factor(real g_n2, real h) {
  real y = inverse_cube_root(h);
  return g_n2 * ((y * y) * (y * y));
}

/* The same to six digits in half the time, by the series of (1 - e)^(-4/3). */
INLINE real quick_manning_factor(real g_n2, real h) {
  const real y = rough_inverse_cube_root(h), y2 = y * y, e = fused(-h * y, y2, spread(1));
  const real e2 = e * e, low = fused(e, spread(4.0 / 3), spread(1));
  const real middle = fused(e, spread(140.0 / 81), spread(14.0 / 9));
  const real high =
      fused(e2, spread(13832.0 / 6561), fused(e, spread(1456.0 / 729), spread(455.0 / 243)));
  return (g_n2 * (y2 * y2)) * fused(e2, fused(e2, high, middle), low);
}

/* What slows U. With its rate capped at |u|/dx, a step that is stable for
 * the waves is stable for friction, however thin the water. */
INLINE real friction(real g_n2, double inverse_dx, real h, real u) {
  return lower(manning_factor(g_n2, h), spread(inverse_dx)) * (u * magnitude(u));
}

#endif
