/* Elementary functions on vectors, within a few ulps of libm's. Each reduces its argument and sums
 * a Taylor series by plain arithmetic, so all widths and processors give the same bits. A value and
 * its derivative start with the same operations, which the compiler then does once. */
#ifndef MSV_FUNCTION_QUICK_MATH_H
#define MSV_FUNCTION_QUICK_MATH_H

#include "base/real.h"

#include <float.h>

/* Adding this rounds a number below 2^51 to a whole one, which is left in the sum's lowest bits. */
static const double ROUNDER = 0x1.8p52;

/* log 2 in two parts, of which the first has exact products with any binary exponent. */
static const double LN2_HEAD = 0x1.62e42feep-1, LN2_TAIL = 0x1.a39ef35793c76p-33;

INLINE mask is_nan(real a) {
  return (mask)~at_most(a, a);
}

INLINE real nearest_whole(real a) {
  return (a + ROUNDER) - ROUNDER;
}

/* a, negated where b has its sign bit set. */
INLINE real times_sign(real a, real b) {
  return real_of(bits_of(a) ^ (bits_of(b) & (UINT64_C(1) << 63)));
}

/* The first 26 bits. The product of two such numbers is exact. */
INLINE real upper_half(real a) {
  return real_of(bits_of(a) & (UINT64_MAX << 27));
}

/* Polynomials by their number of terms, lowest first, grouped so that few operations wait. */
INLINE real terms_4(const double *c, real x) {
  return (c[0] + c[1] * x) + (c[2] + c[3] * x) * (x * x);
}

INLINE real terms_8(const double *c, real x) {
  return terms_4(c, x) + terms_4(c + 4, x) * ((x * x) * (x * x));
}

INLINE real terms_12(const double *c, real x) {
  real x4 = (x * x) * (x * x);
  return terms_8(c, x) + terms_4(c + 8, x) * (x4 * x4);
}

/* One of libm's functions in each lane. Lanes often repeat, as all do for a function of t. */
static __attribute__((noinline, unused)) real in_each_lane(double (*f)(double), real a) {
  double from[LANES], to[LANES];
  uint64_t pattern[LANES];
  store(from, a);
  memcpy(pattern, from, sizeof pattern);
  for (int i = 0; i < LANES; i++)
    to[i] = i > 0 && pattern[i] == pattern[i - 1] ? to[i - 1] : f(from[i]);
  return load(to);
}

static __attribute__((noinline, unused)) real pow_in_each_lane(real a, real b) {
  double base[LANES], exponent[LANES];
  store(base, a);
  store(exponent, b);
  for (int i = 0; i < LANES; i++) base[i] = pow(base[i], exponent[i]);
  return load(base);
}

/* An exponential as (1 + excess) scale[0] scale[1]. Two powers of 2 reach the subnormals and
 * infinity, which one could not. */
typedef struct {
  real excess, scale[2];
} Exponential;

INLINE real two_to_the(real whole) {
  return real_of(bits_of(whole + (ROUNDER + 1023)) << 52);
}

/* Of a + correction, where the correction is small. */
INLINE Exponential exponential(real a, real correction) {
  static const double SERIES[] = {1. / 2,       1. / 6,        1. / 24,        1. / 120,
                                  1. / 720,     1. / 5040,     1. / 40320,     1. / 362880,
                                  1. / 3628800, 1. / 39916800, 1. / 479001600, 1. / 6227020800};
  a = lower(spread(711), higher(spread(-746), a)); /* all is 0 or infinite beyond; a NaN stays */
  real k = nearest_whole(a * M_LOG2E), half = nearest_whole(a * (M_LOG2E / 2));
  real r = (a - k * LN2_HEAD) - (k * LN2_TAIL - correction);
  return (Exponential){r + r * r * terms_12(SERIES, r), {two_to_the(half), two_to_the(k - half)}};
}

INLINE real exponential_times(Exponential e, double factor) {
  return (1 + e.excess) * (factor * e.scale[0]) * e.scale[1];
}

INLINE real exponential_minus_1(Exponential e) {
  real scale = e.scale[0] * e.scale[1];
  return scale * e.excess + (scale - 1);
}

INLINE real quick_exp(real a) {
  return exponential_times(exponential(a, spread(0)), 1);
}

INLINE real quick_cosh(real a) {
  real half = exponential_times(exponential(magnitude(a), spread(0)), 0.5);
  return half + 0.25 / half;
}

INLINE real quick_sinh(real a) {
  Exponential e = exponential(magnitude(a), spread(0));
  real rise = exponential_minus_1(e), near = 0.5 * (rise + rise / (rise + 1));
  return times_sign(pick(less(rise, spread(0x1p53)), near, exponential_times(e, 0.5)), a);
}

INLINE real quick_tanh(real a) {
  Exponential e = exponential(-magnitude(a), spread(0));
  real decay = exponential_times(e, 1), fall = magnitude(exponential_minus_1(e));
  return times_sign(lower(spread(1), (fall + fall * decay) / (1 + decay * decay)), a);
}

/* The sine of |a| plus some quarter turns. See of_any_angle for its range. */
INLINE real turned_sine(real a, unsigned quarters) {
  static const double QUARTER[] = {0x1.921fb544p0, 0x1.0b4611a6p-34, 0x1.3198a2ep-69,
                                   0x1.b839a252049c1p-104};
  static const double SINE[] = {
      -1. / 6,        1. / 120,        -1. / 5040,          1. / 362880,
      -1. / 39916800, 1. / 6227020800, -1. / 1307674368000, 1. / 355687428096000};
  static const double COSINE[] = {
      -1. / 2,       1. / 24,        -1. / 720,         1. / 40320,
      -1. / 3628800, 1. / 479001600, -1. / 87178291200, 1. / 20922789888000};
  real size = magnitude(a), rounded = size * M_2_PI + ROUNDER, k = rounded - ROUNDER;
  real r = size - k * QUARTER[0] - k * QUARTER[1] - k * QUARTER[2] - k * QUARTER[3], z = r * r;
  bits sine = bits_of(r + r * z * terms_8(SINE, z)), cosine = bits_of(1 + z * terms_8(COSINE, z));
  bits quadrant = bits_of(rounded) + quarters, odd = -(quadrant & 1);
  return real_of(((odd & cosine) | (~odd & sine)) ^ ((quadrant & 2) << 62));
}

/* The parts of the quarter turn have 33 bits, so their multiples are exact up to 2^20. Larger
 * angles are left to libm. */
INLINE real of_any_angle(real quick, double (*f)(double), real a) {
  mask huge = less(spread(0x1p20), magnitude(a));
  return __builtin_expect(any(huge), 0) ? pick(huge, in_each_lane(f, a), quick) : quick;
}

INLINE real quick_sin(real a) {
  return of_any_angle(times_sign(turned_sine(a, 0), a), sin, a);
}

INLINE real quick_cos(real a) {
  return of_any_angle(turned_sine(a, 1), cos, a);
}

INLINE real quick_tan(real a) {
  return of_any_angle(times_sign(turned_sine(a, 0) / turned_sine(a, 1), a), tan, a);
}

/* With z = s^2 this is atanh(s)/s - 1, and with z = -s^2 it is atan(s)/s - 1, for |s| <= 1/4. */
INLINE real arc_excess(real z) {
  static const double SERIES[] = {1. / 3,  1. / 5,  1. / 7,  1. / 9,  1. / 11, 1. / 13,
                                  1. / 15, 1. / 17, 1. / 19, 1. / 21, 1. / 23, 1. / 25};
  return z * terms_12(SERIES, z);
}

/* Measures the angle from the nearer axis, starting at the nearest of the slopes 0, 1/2 and 1. */
INLINE real quick_atan(real a) {
  const double ATAN_OF_HALF = 0x1.dac670561bb4fp-2;
  real size = lower(spread(0x1p60), magnitude(a));
  real rise = lower(spread(1), size), run = higher(spread(1), size);
  mask flat = less(rise, 0.25 * run), steep = less(0.75 * run, rise);
  real slope = pick(flat, spread(0), pick(steep, spread(1), spread(0.5)));
  real start = pick(flat, spread(0), pick(steep, spread(M_PI_4), spread(ATAN_OF_HALF)));
  real s = (rise - slope * run) / (run + slope * rise);
  real angle = start + (s + s * arc_excess(-s * s));
  return times_sign(pick(less(spread(1), size), M_PI_2 - angle, angle), a);
}

/* A logarithm as head + tail, which hold more bits than one double does. The head is an upper half.
 */
typedef struct {
  real value, head, tail;
} Logarithm;

/* With a = 2^k (1 + f), and 1 + f between sqrt(1/2) and sqrt(2), log a = k log 2 + 2 atanh s for
 * s = f/(2 + f). */
INLINE Logarithm logarithm(real a) {
  mask subnormal = less(a, spread(DBL_MIN));
  bits least = bits_of(spread(M_SQRT1_2));
  bits moved =
      bits_of(a * pick(subnormal, spread(0x1p54), spread(1))) + (bits_of(spread(1)) - least);
  real k = real_of((moved >> 52) | bits_of(spread(ROUNDER))) - (ROUNDER + 1023) -
           pick(subnormal, spread(54), spread(0));
  real f = real_of((moved & (UINT64_MAX >> 12)) + least) - 1, s = f / (2 + f);
  real rest = 2 * s * arc_excess(s * s) + k * LN2_TAIL, value = k * LN2_HEAD + (2 * s + rest);
  value = pick(less(a, spread(INFINITY)), value, a);
  value =
      pick(at_most(a, spread(0)), pick(less(a, spread(0)), spread(NAN), spread(-INFINITY)), value);

  real head = upper_half(value), s_head = upper_half(s), f_head = upper_half(f);
  real s_tail = ((f - 2 * s_head) - s_head * f_head - s_head * (f - f_head)) / (2 + f);
  return (Logarithm){value, head, (k * LN2_HEAD - head) + 2 * s_head + rest + 2 * s_tail};
}

INLINE real quick_log(real a) {
  return logarithm(a).value;
}

/* exp(b log a). It leaves to libm what is infinite, whole powers of a <= 0, and exponents so large
 * that they would magnify the logarithm's error to an ulp. */
INLINE real quick_pow(real a, real b) {
  Logarithm of_a = logarithm(a);
  real b_head = upper_half(b), head = b_head * of_a.head;
  real tail = (b - b_head) * of_a.head + b * of_a.tail;
  tail = pick(less(magnitude(head), spread(1000)), tail, spread(0));
  real quick = exponential_times(exponential(head, tail), 1);
  mask fractional = less(spread(DBL_MIN), magnitude(b - nearest_whole(b)));
  mask ordinary = at_most(magnitude(b), spread(64)) & less(magnitude(a), spread(INFINITY)) &
                  (less(spread(0), a) | fractional);
  return __builtin_expect(all(ordinary), 1) ? quick : pick(ordinary, quick, pow_in_each_lane(a, b));
}

#endif
