/* Prints the core's peak rates at one kernel's width, in doubles per nanosecond.
 * The Makefile compiles it once for each kernel, with that kernel's flags. */
#include "base/real.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Enough independent chains to hide each operation's latency, and few enough for the registers. */
enum { CHAINS = 14, ROUNDS = 4000000 };

typedef enum {
  ADD,
  MULTIPLY,
  COMPARE,
  MIXED,
  ADD_COMPARE,
  MULTIPLY_COMPARE,
  DIVIDE,
  ROOT
} Operation;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

INLINE real apply(Operation operation, int chain, real a, real b) {
  if (operation == MIXED) operation = chain % 2 ? ADD : MULTIPLY;
  if (operation == ADD_COMPARE) operation = chain % 2 ? COMPARE : ADD;
  if (operation == MULTIPLY_COMPARE) operation = chain % 2 ? COMPARE : MULTIPLY;
  if (operation == COMPARE) return higher(a, b);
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

/* Loads or stores vectors that stay in the first cache. */
INLINE double cache_rate(bool storing) {
  volatile real room[CHAINS];
  real a = spread(1);
  for (int chain = 0; chain < CHAINS; chain++) room[chain] = a;

  double start = now();
  for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 14
    for (int chain = 0; chain < CHAINS; chain++) {
      if (storing) {
        room[chain] = a;
      } else {
        (void)room[chain];
      }
    }
  }
  return (double)LANES * CHAINS * ROUNDS / (now() - start);
}

/* Reads an array that no cache holds, and writes it back. Both ways count. */
static double memory_rate(void) {
  const size_t vectors = ((size_t)1 << 28) / sizeof(real);
  volatile real *array = aligned_alloc(sizeof(real), vectors * sizeof(real));
  if (!array) return NAN;
  for (size_t i = 0; i < vectors; i++) array[i] = spread(1);

  double start = now();
  for (size_t i = 0; i < vectors; i++) array[i] = array[i] + spread(1);
  double time = now() - start;
  free((void *)array);
  return 2.0 * LANES * (double)vectors / time;
}

/* How fast the core takes in instructions that do nothing. */
static double instruction_rate(void) {
  double start = now();
  for (int round = 0; round < ROUNDS; round++) __asm__ volatile(".rept 120\nnop\n.endr");
  return 120.0 * ROUNDS / (now() - start);
}

int main(void) {
  printf("add %g\n", rate(ADD));
  printf("multiply %g\n", rate(MULTIPLY));
  printf("mixed %g\n", rate(MIXED));
  printf("add_compare %g\n", rate(ADD_COMPARE));
  printf("multiply_compare %g\n", rate(MULTIPLY_COMPARE));
  printf("divide %g\n", rate(DIVIDE));
  printf("sqrt %g\n", rate(ROOT));
  printf("load %g\n", cache_rate(false));
  printf("store %g\n", cache_rate(true));
  printf("memory %g\n", memory_rate());
  printf("instructions %g\n", instruction_rate());
  return 0;
}
