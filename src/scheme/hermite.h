/* The cubic through the values and rates at both ends of a step, as weights on y1 - y0 and on the
 * two rates. A constant stays exactly constant. */
#ifndef MSV_SCHEME_HERMITE_H
#define MSV_SCHEME_HERMITE_H

#include "base/real.h"

typedef struct {
  double change, rate0, rate1;
} Hermite;

/* The weights of y(theta) - y0. */
static inline Hermite hermite_value(double theta, double dt) {
  double rest = 1 - theta;
  return (Hermite){theta * theta * (3 - 2 * theta), dt * theta * rest * rest,
                   -dt * theta * theta * rest};
}

/* The weights of y'(theta). */
static inline Hermite hermite_rate(double theta, double dt) {
  double rest = 1 - theta;
  return (Hermite){6 * theta * rest / dt, rest * (1 - 3 * theta), theta * (3 * theta - 2)};
}

INLINE real hermite(Hermite weights, real y0, real y1, real rate0, real rate1) {
  return weights.change * (y1 - y0) + weights.rate0 * rate0 + weights.rate1 * rate1;
}

#endif
