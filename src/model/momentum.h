/* The same equations as a balance of momentum, which holds across bores and in two dimensions.
 * With M = h U = h (u - v grad d):
 *
 *     h_t + div(h u) = 0
 *     M_t = -(div(h u u) + g h grad eta) + grad d div(h u v) - h v grad d_t - friction
 *     v = -(d_t + U . grad d)/(1 + |grad d|^2),   u = U + v grad d
 *
 * So the modified model is the classical fluxes, and v carried like a dye. */
#ifndef MSV_MODEL_MOMENTUM_H
#define MSV_MODEL_MOMENTUM_H

#include "base/axes.h"
#include "base/real.h"

/* In one dimension the parts along y are never read. */
typedef struct {
  real of[AXES];
} Vector;

typedef struct {
  Vector u;
  real v;
} Velocity;

INLINE real dot(int dimensions, Vector a, Vector b) {
  return dimensions == 2 ? a.of[X] * b.of[X] + a.of[Y] * b.of[Y] : a.of[X] * b.of[X];
}

INLINE Vector scaled(real factor, Vector a) {
  return (Vector){{factor * a.of[X], factor * a.of[Y]}};
}

/* 1/h, but falling to 0 with h below the dry depth. */
INLINE real inverse_depth(double dry_depth, real h) {
  return h / higher(h * h, spread(dry_depth * dry_depth));
}

INLINE real inverse_metric(int dimensions, Vector slope) {
  return 1 / (1 + dot(dimensions, slope, slope));
}

INLINE Velocity velocity_from(int dimensions, Vector slope, real inverse_m, real d_t, Vector U) {
  real v = (-d_t - dot(dimensions, U, slope)) * inverse_m;
  return (Velocity){{{U.of[X] + v * slope.of[X], U.of[Y] + v * slope.of[Y]}}, v};
}

/* Of water that moves at u and follows the bed. */
INLINE real vertical_velocity_of(int dimensions, Vector slope, real d_t, Vector u) {
  return -d_t - dot(dimensions, u, slope);
}

/* Above that of the sea at rest. Land counts from its ground, so that nothing jumps as it floods.
 */
INLINE real potential_energy(double g, real d, real eta, real h) {
  return 0.5 * g * pick(less(d, spread(0)), h * (eta - d), eta * eta);
}

#endif
