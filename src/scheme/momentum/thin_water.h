/* Friction, which is stiff in thin water. With F the rest of M_t and k = g n^2/h^(4/3),
 *
 *     M_t = (F - k |u| M) / max(1, tau k |u|, tau sqrt(k |F|/h))
 *
 * slows the whole balance to the pace of a step tau, and so keeps its steady state exact. */
#ifndef MSV_SCHEME_MOMENTUM_THIN_WATER_H
#define MSV_SCHEME_MOMENTUM_THIN_WATER_H

#include "model/friction.h"
#include "model/momentum.h"

INLINE real length(int dimensions, Vector a) {
  return dimensions == 2 ? root(dot(2, a, a)) : magnitude(a.of[X]);
}

/* k, and k |u|. */
typedef struct {
  real k, rate;
} Drag;

INLINE Drag drag_on(int dimensions, real g_n2, real h, Vector u) {
  const real k = quick_manning_factor(g_n2, h);
  return (Drag){k, k * length(dimensions, u)};
}

INLINE Vector with_friction(int dimensions, double tau, Drag drag, real h, Vector M, Vector F) {
  const Vector rate = {{fused(-drag.rate, M.of[X], F.of[X]), fused(-drag.rate, M.of[Y], F.of[Y])}};
  /* The sum of the parts is no less than |F|, and spares most cells two roots. */
  const real push = dimensions == 2 ? magnitude(F.of[X]) + magnitude(F.of[Y]) : magnitude(F.of[X]);
  const mask gentle = at_most(tau * drag.rate, spread(1)) & at_most((tau * tau) * drag.k * push, h);
  if (__builtin_expect(all(gentle), true)) return rate;

  const real stiffness = tau * higher(drag.rate, root(drag.k * length(dimensions, F) / h));
  return scaled(pick(gentle, spread(1), 1 / higher(stiffness, spread(1))), rate);
}

#endif
