/* Prints the core's peak rates at one kernel's width, in operations on doubles per nanosecond.
 * The Makefile compiles it once for each kernel, with that kernel's flags. */
#include "base/real.h"

#include <stdio.h>
#include <time.h>

/* Enough independent chains to hide each operation's latency, and few enough for the registers. */
enum { CHAINS = 14, ROUNDS = 4000000 };

typedef enum { ADD, MULTIPLY, MIXED, DIVIDE, ROOT } Operation;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

INLINE real apply(Operation operation, int chain, real a, real b) {
  if (operation == MIXED) operation = chain % 2 ? ADD : MULTIPLY;
  if (operation == ROOT) return root(a) + b; /* the sum keeps it from 1, whose root can be quick */
  return operation == ADD ? a + b : operation == MULTIPLY ? a * b : a / b;
}

INLINE double rate(Operation operation) {
  volatile double near_one = 1 + 1e-7 / 3; /* the compiler may neither know it nor drop results */
  real b = spread(near_one), a[CHAINS];
  for (int chain = 0; chain < CHAINS; chain++) a[chain] = spread(near_one + chain);

  double start = now();
  for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 14
    for (int chain = 0; chain < CHAINS; chain++) a[chain] = apply(operation, chain, a[chain], b);
  }
#pragma GCC unroll 14
  for (int chain = 0; chain < CHAINS; chain++) near_one += sum_of_lanes(a[chain]);
  return (double)LANES * CHAINS * ROUNDS / (now() - start);
}

int main(void) {
  printf("add %g\n", rate(ADD));
  printf("multiply %g\n", rate(MULTIPLY));
  printf("mixed %g\n", rate(MIXED));
  printf("divide %g\n", rate(DIVIDE));
  printf("sqrt %g\n", rate(ROOT));
  return 0;
}
