/* Part of kernel.c: what is measured at every step or sample, and so must be as fast as a step. */
#ifndef MSV_SCHEME_FVCF_MEASURE_LOOPS_H
#define MSV_SCHEME_FVCF_MEASURE_LOOPS_H

#include "scheme/kernel.h"

static void track(const Physics *physics, const Slice *slice, const double *q_t, double t,
                  double dt, Hazard hazard) {
  const Slice now = *slice;
  const bool moving = physics->moving, has_land = physics->has_land;
  const real dry = spread(physics->shore.dry_depth), threshold = spread(hazard.threshold);
  for (int64_t i = 0; i < now.cells; i += LANES) {
    real eta = surface_at(&now.bed, now.q, i, moving), highest = load(hazard.eta_max + i);
    if (has_land) {
      mask wet = less(dry, depth_at(&now.bed, now.q, i));
      store(hazard.eta_max + i, pick(wet, higher(highest, eta), highest));
      eta = pick(wet, eta, spread(NAN));
    } else {
      store(hazard.eta_max + i, higher(highest, eta));
    }

    mask there = at_most(threshold, magnitude(eta));
    if (!any(there)) continue;
    real arrival = load(hazard.arrival_time + i);
    mask arrives = there & ~at_most(arrival, arrival);
    if (!any(arrives)) continue;
    /* Follow the surface's tangent back to the threshold, but not out of the step. */
    real eta_t = load(q_t + i);
    if (moving) eta_t += now.bed.rate * load(now.bed.lift_t + i);
    real ago = lower((magnitude(eta) - threshold) / magnitude(eta_t), spread(dt));
    store(hazard.arrival_time + i, pick(arrives, t - ago, arrival));
  }
}

/* The power is -(g eta + h gamma) d_t, and h gamma = (h v)_t + (h u v)_x. By parts in x, the work
 * needs no neighbours and no second derivative of the bed: it is the trapezoidal rule on
 *
 *     -g eta dd - d_t d(h v) + h u v d(d_x),
 *
 * plus a term at open ends, which the caller adds. */
static double work(const Physics *physics, const Slice *before, const Slice *after) {
  const Slice a = *before, b = *after;
  const double g = physics->g;
  real zero = spread(0), dry = spread(physics->shore.dry_depth), sum = zero;
  for (int64_t i = 0; i < a.cells; i += LANES) {
    real extent = magnitude(load(a.bed.lift + i)) + magnitude(load(b.bed.lift + i));
    if (!any(less(zero, extent))) continue;
    BedPoint bed_a = bed_at(&a.bed, i, true), bed_b = bed_at(&b.bed, i, true);
    Column w_a = column(g, bed_a, surface_at(&a.bed, a.q, i, true), load(a.U + i));
    Column w_b = column(g, bed_b, surface_at(&b.bed, b.q, i, true), load(b.U + i));
    real hv_a = vertical_momentum(bed_a, w_a), hv_b = vertical_momentum(bed_b, w_b);
    real twice = (hv_a * w_a.u + hv_b * w_b.u) * (bed_b.d_x - bed_a.d_x) -
                 (bed_a.d_t + bed_b.d_t) * (hv_b - hv_a) -
                 g * (w_a.eta + w_b.eta) * (bed_b.d - bed_a.d);
    sum += pick(less(dry, w_b.h) & less(zero, extent) & within(i, 0, a.cells), twice, zero);
  }
  return 0.5 * sum_of_lanes(sum);
}

INLINE Totals totals_variant(const Physics *physics, Slice now, double threshold, bool moving) {
  const double g = physics->g;
  const bool has_land = physics->has_land;
  real zero = spread(0), dry = spread(physics->shore.dry_depth);
  real mass = zero, energy = zero, forcing = zero, largest = zero, runup = spread(-INFINITY);
  for (int64_t i = 0; i < now.cells; i += LANES) {
    BedPoint bed = bed_at(&now.bed, i, moving);
    Column w = column(g, bed, surface_at(&now.bed, now.q, i, moving), load(now.U + i));
    real h = depth_at(&now.bed, now.q, i);
    if (i + LANES > now.cells) h = pick(within(i, 0, now.cells), h, zero);
    mask wet = less(dry, h);
    mass += h;
    energy += pick(wet, energy_density(g, bed, w), zero);
    if (moving) forcing += pick(wet, vertical_momentum(bed, w) * bed.d_t, zero);
    largest = higher(pick(wet, magnitude(w.eta), zero), largest);
    if (has_land) {
      real beside = lower(depth_at(&now.bed, now.q, i - 1), depth_at(&now.bed, now.q, i + 1));
      real film = spread(physics->shore.film_depth);
      runup = pick(less(film, h) & at_most(beside, film), higher(w.eta, runup), runup);
    }
  }
  return (Totals){sum_of_lanes(mass), sum_of_lanes(energy), sum_of_lanes(energy + forcing),
                  highest_lane(runup), highest_lane(largest) >= threshold};
}

static Totals totals(const Physics *physics, const Slice *now, double threshold) {
  return physics->moving ? totals_variant(physics, *now, threshold, true)
                         : totals_variant(physics, *now, threshold, false);
}

static void interpolate(Hermite weights, int64_t cells, State from, State to, double *q,
                        double *U) {
  for (int64_t i = 0; i < cells; i += LANES) {
    real q0 = load(from.q + i), U0 = load(from.U + i);
    store(q + i, q0 + hermite(weights, q0, load(to.q + i), load(from.q_t + i), load(to.q_t + i)));
    store(U + i, U0 + hermite(weights, U0, load(to.U + i), load(from.U_t + i), load(to.U_t + i)));
  }
}

#endif
