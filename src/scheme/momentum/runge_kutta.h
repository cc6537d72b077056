/* The classical Runge-Kutta method. The first rate of the next step, k5, is taken with this one,
 * and gives an error estimate of third order. */
#ifndef MSV_SCHEME_MOMENTUM_RUNGE_KUTTA_H
#define MSV_SCHEME_MOMENTUM_RUNGE_KUTTA_H

#include "base/real.h"

/* The rates that a step takes, k2 to k5. */
typedef enum { K2, K3, K4, K5, RATES } Rate;

/* The times that it needs. */
typedef enum { START, MIDDLE, FINISH, MOMENTS } Moment;

static inline Moment moment_of(Rate rate) {
  return rate < K4 ? MIDDLE : FINISH;
}

/* `sum` is k1 at first, gathers k1 + 2 k2 + 2 k3, and at last holds k4. */
typedef struct {
  real y, sum;
} Progress;

INLINE real second_state(double dt, real y, real k1) {
  return fused(spread(0.5 * dt), k1, y);
}

INLINE Progress progress(Rate rate, double dt, real y, real sum, real k) {
  if (rate == K4) return (Progress){fused(spread(dt / 6), sum + k, y), k};
  return (Progress){fused(spread(rate == K2 ? 0.5 * dt : dt), k, y), twice_plus(k, sum)};
}

INLINE real step_error(double dt, real k4, real k5) {
  return (dt / 6) * magnitude(k4 - k5);
}

/* The method applied to a known rate, which is Simpson's rule. */
INLINE real quadrature(double dt, real at_start, real at_middle, real at_finish) {
  return (dt / 6) * (at_start + 4 * at_middle + at_finish);
}

#endif
