/* Interpolation and smoothing. */
#include "reading.h"

#include "function/constructors.h"
#include "input/formula/parser.h"

static Arena arena;

typedef struct {
  double value, slope;
} Point;

static Point at(const Function *function, double x) {
  Point point;
  function_evaluate(function, &(Arguments){.x = &x}, 1,
                    (Values){.value = &point.value, .by_x = &point.slope});
  return point;
}

static const Function *through(const double *x, const double *y, size_t count, Outside outside) {
  return function_of_curve(&arena, curve_through(&arena, x, y, count, outside), false);
}

static void a_curve_meets_its_points_with_one_slope_and_no_overshoot(void **state) {
  (void)state;
  enum { MOST = 12, SAMPLES = 20 };
  unsigned short seed[3] = {1};
  for (size_t trial = 0; trial < 500; trial++) {
    size_t count = 2 + trial % (MOST - 1);
    double x[MOST] = {0}, y[MOST] = {0};
    for (size_t i = 1; i < count; i++) {
      x[i] = x[i - 1] + pow(10, uniform(seed, -1, 1));
      y[i] = y[i - 1] + rint(uniform(seed, -1, 2)) * pow(10, uniform(seed, -2, 1));
    }
    const Function *curve = through(x, y, count, OUTSIDE_NEAREST);
    for (size_t i = 0; i + 1 < count; i++) {
      assert_near(at(curve, x[i + 1]).value, y[i + 1], 0);
      assert_near(at(curve, nextafter(x[i + 1], 0)).value, y[i + 1], 1e-11);
      assert_near(at(curve, nextafter(x[i + 1], 0)).slope, at(curve, x[i + 1]).slope, 1e-9);
      for (int k = 1; k < SAMPLES; k++) {
        double s = x[i] + (x[i + 1] - x[i]) * k / SAMPLES, h = 1e-6;
        Point p = at(curve, s);
        assert_near(p.value, (y[i] + y[i + 1]) / 2, fabs(y[i + 1] - y[i]) / 2);
        assert_true(p.slope * (y[i + 1] - y[i]) >= 0);
        assert_near(p.slope, (at(curve, s + h).value - at(curve, s - h).value) / (2 * h), 1e-5);
      }
    }
  }
}

/* Each side of a wall is the curve that its own points would give, and so is a mirrored one. */
static void a_wall_parts_a_curve_in_two(void **state) {
  (void)state;
  const double x[] = {0, 1, 3, 3, 4, 7}, y[] = {0, 2, 3, 9, 5, 4};
  const double mirrored_x[] = {-7, -4, -3, -3, -1, 0}, mirrored_y[] = {4, 5, 9, 3, 2, 0};
  const Function *whole = through(x, y, 6, OUTSIDE_NEAREST);
  const Function *mirrored = through(mirrored_x, mirrored_y, 6, OUTSIDE_NEAREST);
  const Function *sides[] = {through(x, y, 3, OUTSIDE_ZERO),
                             through(x + 3, y + 3, 3, OUTSIDE_ZERO)};
  for (int i = 0; i <= 56; i++) {
    const double s = i / 8.0;
    assert_near(at(whole, s).value, s == 3 ? 6 : at(sides[s > 3], s).value, 0);
    assert_near(at(whole, s).value, at(mirrored, -s).value, 1e-14);
    assert_near(at(whole, s).slope, -at(mirrored, -s).slope, 1e-14);
  }
}

static void straight_lines_have_the_slopes_of_their_pieces(void **state) {
  (void)state;
  const double x[] = {0, 1, 3}, y[] = {1, 3, 2};
  const Function *lines = function_of_curve(&arena, (Curve){x, y, NULL, 3, OUTSIDE_HOLD}, false);
  const double wanted[][3] = {{-1, 1, 0},     {0, 1, 2},    {0.25, 1.5, 2},
                              {2, 2.5, -0.5}, {3, 2, -0.5}, {4, 2, 0}};
  for (size_t i = 0; i < COUNT(wanted); i++) {
    assert_near(at(lines, wanted[i][0]).value, wanted[i][1], 0);
    assert_near(at(lines, wanted[i][0]).slope, wanted[i][2], 0);
  }
}

static double error_for_exponential(size_t intervals) {
  double x[65], y[65], error = 0;
  for (size_t i = 0; i <= intervals; i++) y[i] = exp(x[i] = (double)i / (double)intervals);
  const Function *curve = through(x, y, intervals + 1, OUTSIDE_NEAREST);
  for (int i = 0; i <= 1000; i++) error += fabs(at(curve, i / 1e3).value - exp(i / 1e3));
  return error;
}

static void a_monotone_curve_converges_at_third_order_or_better(void **state) {
  (void)state;
  assert_true(error_for_exponential(32) > 8 * error_for_exponential(64));
}

static const Function *smoothed(const char *text, double length, bool periodic) {
  Formula formula = {0};
  Error error = {0};
  assert_true(formula_compile(&arena, text, (Scope){.variables = USES_X}, &formula, &error));
  return function_smoothed(&arena, function_of_program(&arena, formula.program), (double[]){0, 20},
                           periodic, length, 0);
}

static void smoothing_keeps_a_straight_bed_up_to_its_ends(void **state) {
  (void)state;
  const Function *flat = smoothed("0.3", 3, false), *slope = smoothed("5 - x/7", 3, false);
  for (int i = 0; i <= 200; i++) {
    assert_near(at(flat, i / 10.0).slope, 0, 0);
    assert_near(at(slope, i / 10.0).value, 5 - i / 70.0, 1e-12);
    assert_near(at(slope, i / 10.0).slope, -1.0 / 7, 1e-11);
  }
}

/* A Gaussian of standard deviation L/2 multiplies a ripple of wavenumber k by exp(-k^2 L^2/8). */
static void smoothing_damps_ripples_as_a_gaussian_does(void **state) {
  (void)state;
  const struct {
    const char *text;
    double k;
  } ripples[] = {{"sin(pi*x/5 + 1)", M_PI / 5},
                 {"sin(2*pi*x + 1)", 2 * M_PI},
                 {"sin(32*pi*x + 1)", 32 * M_PI}};
  for (size_t r = 0; r < COUNT(ripples); r++) {
    const Function *bed = smoothed(ripples[r].text, 1, true);
    double k = ripples[r].k;
    for (int i = 0; i <= 200; i++)
      assert_near(at(bed, i / 10.0).value, exp(-k * k / 8) * sin(k * i / 10 + 1), 3e-4);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_curve_meets_its_points_with_one_slope_and_no_overshoot),
      cmocka_unit_test(a_wall_parts_a_curve_in_two),
      cmocka_unit_test(straight_lines_have_the_slopes_of_their_pieces),
      cmocka_unit_test(a_monotone_curve_converges_at_third_order_or_better),
      cmocka_unit_test(smoothing_keeps_a_straight_bed_up_to_its_ends),
      cmocka_unit_test(smoothing_damps_ripples_as_a_gaussian_does),
  };
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_clear(&arena);
  return failures;
}
