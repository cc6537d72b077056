#include "checks.h"

#include "model/characteristics.h"
#include "model/friction.h"
#include "model/steady.h"

enum { TRIALS = 2000 };
static const double G = 9.81;

static BedPoint random_bed(unsigned short seed[3]) {
  double d = uniform(seed, 1, 3), d_x = uniform(seed, -2, 2);
  return bed_point(d, d_x, uniform(seed, -1, 1));
}

/* The paper defines U = u - v d_x, v = -d_t - u d_x and G = g eta + (u^2 + v^2)/2 + v d_t. */
static void velocities_and_flux_meet_their_definitions(void **state) {
  (void)state;
  unsigned short seed[3] = {1};
  for (int k = 0; k < TRIALS; k++) {
    BedPoint bed = random_bed(seed);
    double eta = uniform(seed, -0.5, 0.5), U = uniform(seed, -3, 3);
    Column w = column(G, bed, eta, U);
    double v = vertical_velocity(bed, U);
    assert_near(v, -bed.d_t - w.u * bed.d_x, 1e-14);
    assert_near(U, w.u - v * bed.d_x, 1e-14);
    assert_near(w.twice_G / 2, G * eta + (w.u * w.u + v * v) / 2 + v * bed.d_t, 1e-13);
    assert_near(potential_velocity(bed, w.u), U, 1e-14);
  }
}

static void group_velocity_is_nan_only_where_it_must_be(void **state) {
  (void)state;
  BedPoint fixed = bed_point(1, 1, 0), moving = bed_point(1, 1, 0.5);
  assert_near(group_velocity(2, fixed, column(2, fixed, 0, 0)), 1, 1e-15);
  assert_near(group_velocity(2, moving, column(2, moving, 0, 2)), sqrt(0.75), 1e-15);
  assert_true(isnan(group_velocity(2, moving, column(2, moving, 0, 0))));
  assert_true(isnan(group_velocity(2, moving, column(2, moving, 0, 0.25))));
}

static void inverse_cube_root_matches_libm(void **state) {
  (void)state;
  unsigned short seed[3] = {2};
  for (int k = 0; k < 20 * TRIALS; k++) {
    double a = pow(10, uniform(seed, -30, 30));
    assert_near(inverse_cube_root(a) * cbrt(a), 1, 1e-15);
  }
}

static void friction_is_mannings_until_the_water_is_thin(void **state) {
  (void)state;
  assert_near(friction(0.01, 10, 8, -2), -0.01 * 4 / 16, 1e-17);
  assert_near(friction(0.01, 10, 1e-9, 2), 10 * 4, 0);
}

static void quick_manning_factor_has_six_digits(void **state) {
  (void)state;
  unsigned short seed[3] = {5};
  for (int k = 0; k < 20 * TRIALS; k++) {
    double h = pow(10, uniform(seed, -15, 5));
    assert_near(quick_manning_factor(0.01, h) * pow(h, 4.0 / 3), 0.01, 0.01 * 2e-6);
  }
}

static void steady_depth_keeps_both_fluxes_and_the_regime(void **state) {
  (void)state;
  unsigned short seed[3] = {3};
  int passed = 0, choked = 0;
  for (int k = 0; k < TRIALS; k++) {
    Upstream flow = {G, uniform(seed, 0.5, 2), 1, pow(10, uniform(seed, -2, 2))};
    double d = flow.d0 * uniform(seed, 0.5, 1.5), m = uniform(seed, 1, 3);
    double h = steady_depth(flow, d, m), slowest = INFINITY, fastest = 0;
    widen_choking_range(flow, d, m, &slowest, &fastest);
    assert_int_equal(isnan(h) != 0, slowest < flow.u0 && flow.u0 < fastest);
    choked += isnan(h) != 0;
    if (isnan(h)) continue;
    passed++;
    double u = flow.d0 * flow.u0 / h, head = flow.u0 * flow.u0 / 2;
    assert_near(G * (h - d) + m * u * u / 2, head, 1e-13 * (head + G));
    assert_int_equal(m * u * u > G * h, flow.u0 * flow.u0 > G * flow.d0);
  }
  assert_true(passed > 100 && choked > 100);
}

static double invariant(BedPoint bed, Water w, double sign) {
  return w.u + sign * 2 * celerity(G, bed, w.eta + bed.d);
}

static void an_open_end_takes_one_invariant_from_each_side(void **state) {
  (void)state;
  unsigned short seed[3] = {4};
  for (int k = 0; k < TRIALS; k++) {
    BedPoint bed = random_bed(seed);
    Water inside = {uniform(seed, -0.3, 0.3), uniform(seed, -1, 1)};
    Water outside = {uniform(seed, -0.3, 0.3), uniform(seed, -1, 1)};
    Water end = at_open_end(G, bed, inside, outside);
    assert_near(invariant(bed, end, 1), invariant(bed, inside, 1), 1e-13);
    assert_near(invariant(bed, end, -1), invariant(bed, outside, -1), 1e-13);
    Water wave = with_incoming_wave(G, bed, outside, 0.2);
    assert_near(wave.eta, outside.eta + 0.2, 1e-15);
    assert_near(invariant(bed, wave, 1), invariant(bed, outside, 1), 1e-13);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(velocities_and_flux_meet_their_definitions),
      cmocka_unit_test(group_velocity_is_nan_only_where_it_must_be),
      cmocka_unit_test(inverse_cube_root_matches_libm),
      cmocka_unit_test(friction_is_mannings_until_the_water_is_thin),
      cmocka_unit_test(quick_manning_factor_has_six_digits),
      cmocka_unit_test(steady_depth_keeps_both_fluxes_and_the_regime),
      cmocka_unit_test(an_open_end_takes_one_invariant_from_each_side),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
