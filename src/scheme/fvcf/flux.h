/* The characteristic flux (FVCF) of Ghidaglia, Kumbaro and Le Coq:
 *
 *     (f(L) + f(R))/2 - sign(A) (f(R) - f(L))/2,
 *
 * with the Jacobian A at the mean state. Its eigenvalues are u -+ c, with eigenvectors (-+c, g). */
#ifndef MSV_SCHEME_FVCF_FLUX_H
#define MSV_SCHEME_FVCF_FLUX_H

#include "model/equations.h"

/* 2 F and 4 G, since the factors are free in the division by dx. */
typedef struct {
  real F, G;
  real speed; /* |u| + c */
} Flux;

/* Where this holds, the mean state is subcritical too, and both depths are positive. */
INLINE mask both_subcritical(double g, Column L, Column R) {
  return less(higher(L.m_u2, R.m_u2), g * lower(L.h, R.h));
}

/* sign(A) has zeros on its diagonal, and c/g and g/c off it. Dividing by the square lets the
 * division start before the root is ready. */
INLINE Flux subcritical_flux(double g, BedPoint bed, Column L, Column R) {
  real square = (L.h + R.h) * (bed.inverse_m * (0.125 / g)), c_by_2g = root(square);
  return (Flux){(L.F + R.F) - (R.twice_G - L.twice_G) * c_by_2g,
                (L.twice_G + R.twice_G) - (R.F - L.F) / square * c_by_2g,
                0.5 * magnitude(L.u + R.u) + 2 * g * c_by_2g};
}

INLINE Flux pick_flux(mask m, Flux a, Flux b) {
  return (Flux){pick(m, a.F, b.F), pick(m, a.G, b.G), pick(m, a.speed, b.speed)};
}

INLINE Flux any_regime_flux(double g, BedPoint bed, Column L, Column R) {
  Flux subcritical = subcritical_flux(g, bed, L, R);
  real u = 0.5 * (L.u + R.u), c = celerity(g, bed, 0.5 * (L.h + R.h));
  Flux flux = pick_flux(less(c, u), (Flux){2 * L.F, 2 * L.twice_G, subcritical.speed}, subcritical);
  flux = pick_flux(less(u, -c), (Flux){2 * R.F, 2 * R.twice_G, subcritical.speed}, flux);

  /* The entropy fix: viscosity where a characteristic speed rises through zero, as in Harten and
   * Hyman's. It grows from 0, since a flux that switches makes the step chatter at a sonic point.
   */
  real c_L = celerity(g, bed, L.h), c_R = celerity(g, bed, R.h);
  real sonic = higher(lower(c_L - L.u, R.u - c_R), lower(-c_L - L.u, R.u + c_R));
  real viscosity = higher(spread(0), sonic);
  flux.F -= viscosity * (R.eta - L.eta);
  flux.G -= 2 * viscosity * (R.U - L.U);

  /* A face must get the same bits whether or not a neighbouring lane sent it down this path. */
  return pick_flux(both_subcritical(g, L, R), subcritical, flux);
}

#endif
