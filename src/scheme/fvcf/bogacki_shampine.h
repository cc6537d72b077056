/* The Bogacki-Shampine 3(2) pair. Its fourth stage is the next step's first. */
#ifndef MSV_SCHEME_FVCF_BOGACKI_SHAMPINE_H
#define MSV_SCHEME_FVCF_BOGACKI_SHAMPINE_H

#include "base/real.h"

enum { STAGES = 4 };

/* The stages' times. Stages 2 and 3 start from y + C[s] dt k[s - 1]. */
static const double BS_C[STAGES] = {0, 1.0 / 2, 3.0 / 4, 1};
static const double BS_B[STAGES] = {2.0 / 9, 1.0 / 3, 4.0 / 9, 0};

/* What a step adds to y. k2 and k3 come in multiples of a unit, which costs nothing here. */
INLINE real increment(double dt, real k1, double unit, real k2, real k3) {
  return BS_B[0] * dt * k1 + BS_B[1] * dt * unit * k2 + BS_B[2] * dt * unit * k3;
}

/* The embedded weights (7/24, 1/4, 1/3, 1/8) are three quarters of BS_B plus a quarter of the
 * trapezoidal rule's, so the error needs neither k2 nor k3. */
INLINE real embedded_error(double dt, real increment, real k1, real k4) {
  return 0.25 * magnitude(increment - 0.5 * dt * (k1 + k4));
}

#endif
