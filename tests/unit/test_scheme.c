#include "checks.h"

#include "scheme/fvcf/bogacki_shampine.h"
#include "scheme/fvcf/flux.h"
#include "scheme/fvcf/uno2.h"
#include "scheme/h211b.h"
#include "scheme/hermite.h"

enum { TRIALS = 2000 };
static const double G = 9.81;

static double slope_of(const double w[5]) {
  return 2 * half_slope(first_parabolas(w + 2));
}

static void uno2_is_exact_on_a_parabola_and_flat_beside_a_jump(void **state) {
  (void)state;
  unsigned short seed[3] = {1};
  for (int k = 0; k < TRIALS; k++) {
    double a = uniform(seed, -1, 1), b = uniform(seed, -1, 1), w[5];
    for (int i = -2; i <= 2; i++) w[i + 2] = a * i * i + b * i;
    assert_near(slope_of(w), b, 1e-14);
  }
  assert_near(slope_of((double[]){0, 0, 0, 1, 1}), 0, 0);
  assert_near(slope_of((double[]){0, 0, 1, 1, 1}), 0, 0);
}

/* For a small jump, FVCF is the upwind flux: f - |A| (R - L)/2. Since |A|^2 = A^2, a jump along an
 * eigenvector tells whether the sign matrix is the Jacobian's, on any slope and in any regime. */
static void each_wave_is_upwinded(void **state) {
  (void)state;
  unsigned short seed[3] = {2};
  for (int k = 0; k < TRIALS; k++) {
    BedPoint bed = bed_point(1, uniform(seed, -3, 3), uniform(seed, -1, 1));
    double c = celerity(G, bed, 1), u = c * uniform(seed, -3, 3), family = k % 2 ? 1 : -1;
    double U = potential_velocity(bed, u), size = 1e-6;
    Column L = column(G, bed, 0, U), R = column(G, bed, size * family * c, U + size * G);
    Column upwind = u + family * c > 0 ? L : R;
    Flux flux = any_regime_flux(G, bed, L, R);
    assert_near(flux.F / 2, upwind.F, 1e-4 * size);
    assert_near(flux.G / 4, upwind.twice_G / 2, 1e-4 * size);
    assert_near(flux.speed, fabs(u) + c, 1e-4);
  }
}

/* These states have equal fluxes, so without the fix the jump would stand for ever. */
static void an_expansion_shock_is_broken_up(void **state) {
  (void)state;
  BedPoint bed = bed_point(0, 0, 0);
  double discharge = sqrt(8 * G / 3);
  Column L = column(G, bed, 2, discharge / 2), R = column(G, bed, 1, discharge);
  assert_near(L.twice_G / 2, R.twice_G / 2, 1e-13);
  assert_true(any_regime_flux(G, bed, L, R).F / 2 > 1.1 * discharge);
}

static void the_tableau_meets_the_order_conditions(void **state) {
  (void)state;
  for (int p = 0; p < 3; p++)
    assert_near(increment(1, pow(BS_C[0], p), 1, pow(BS_C[1], p), pow(BS_C[2], p)), 1.0 / (p + 1),
                1e-15);
  assert_near(increment(1, 0, 1, 0, BS_C[2] * BS_C[1]), 1.0 / 6, 1e-15);
}

static void the_error_is_the_gap_to_the_published_embedded_weights(void **state) {
  (void)state;
  const double embedded[STAGES] = {7.0 / 24, 1.0 / 4, 1.0 / 3, 1.0 / 8}, dt = 0.3;
  for (int s = 0; s < STAGES; s++) {
    double k[STAGES] = {0};
    k[s] = 1;
    assert_near(embedded_error(dt, increment(dt, k[0], 1, k[1], k[2]), k[0], k[3]),
                dt * fabs(BS_B[s] - embedded[s]), 1e-16);
  }
}

static void hermite_is_exact_on_a_cubic(void **state) {
  (void)state;
  for (int k = 0; k <= 10; k++) {
    double t = 1 + 0.2 * k; /* y = t^3 from 1 to 3 */
    assert_near(1 + hermite(hermite_value(0.1 * k, 2), 1, 27, 3, 27), t * t * t, 1e-13);
    assert_near(hermite(hermite_rate(0.1 * k, 2), 1, 27, 3, 27), 3 * t * t, 1e-13);
  }
}

static void h211b_settles_where_the_error_is_the_tolerance(void **state) {
  (void)state;
  H211b history = H211B_START;
  double dt = 1e-3, factor = 0;
  for (int step = 0; step < 60; step++) {
    assert_true(h211b_accepts(&history, 3, 1e-3, dt * dt * dt, &factor));
    dt *= factor;
  }
  assert_near(dt, 0.1, 1e-6);
}

static void h211b_rejects_a_bad_step_after_a_quiet_spell(void **state) {
  (void)state;
  const double errors[] = {2.1e-4, 1, INFINITY, NAN};
  for (int k = 0; k < 4; k++) {
    H211b history = H211B_START;
    double factor = 0;
    assert_true(h211b_accepts(&history, 3, 1e-4, 0, &factor));
    assert_false(h211b_accepts(&history, 3, 1e-4, errors[k], &factor));
    assert_true(factor > 0.2 && factor <= 0.81);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(uno2_is_exact_on_a_parabola_and_flat_beside_a_jump),
      cmocka_unit_test(each_wave_is_upwinded),
      cmocka_unit_test(an_expansion_shock_is_broken_up),
      cmocka_unit_test(the_tableau_meets_the_order_conditions),
      cmocka_unit_test(the_error_is_the_gap_to_the_published_embedded_weights),
      cmocka_unit_test(hermite_is_exact_on_a_cubic),
      cmocka_unit_test(h211b_settles_where_the_error_is_the_tolerance),
      cmocka_unit_test(h211b_rejects_a_bad_step_after_a_quiet_spell),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
