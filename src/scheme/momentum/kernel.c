#include "scheme/measure/shoreline.h"
#include "scheme/momentum/flux_loops.h"
#include "scheme/momentum/update_loops.h"
#include "scheme/processor.h"

static void begin(int dimensions, double dt, State from, Range cells, Unknowns y) {
  for (int k = 0; k < FLOW + dimensions; k++) {
    const double *start = from.y.of[k], *k1 = from.y_t.of[k];
    double *to = y.of[k];
    FOR_VECTORS(cells.first, cells.end)
    store(to + i, second_state(dt, load(start + i), load(k1 + i)));
  }
}

INLINE void points_variant(Physics physics, Unknowns y, BedRow bed, Range cells, double *row,
                           int dimensions, bool modified, bool moving) {
  FOR_VECTORS(cells.first, cells.end) {
    const real h = higher(depth_at(&bed, y.of[Q], i), spread(0));
    const Vector U = per_depth(physics.dry_depth, h, flow_in(y, dimensions, i));
    const real d_t = bed_rate(&bed, i, moving);
    const Velocity velocity =
        modified ? velocity_from(dimensions, slope_at(&bed, dimensions, i, moving), d_t, U)
                 : (Velocity){.u = U};
    put_point(row, i, physics.g, dimensions, modified,
              (Point){surface_at(&bed, y.of[Q], i, moving), h, velocity});
    if (modified && moving) put(row, BED_RATE, i, d_t);
  }
}

static void points(const Physics *physics, Unknowns y, const BedRow *bed, Range cells,
                   double *row) {
  if (physics->moving) {
    BY_MODEL(physics, points_variant, true, *physics, y, *bed, cells, row);
  } else {
    BY_MODEL(physics, points_variant, false, *physics, y, *bed, cells, row);
  }
}

static void shores(const Physics *physics, const double *const rows[3], const double *q,
                   const double *first_q, const double *inverse_dx, int cells, Shores *found) {
  const real none = spread(-INFINITY), film = spread(physics->film_depth);
  const double *south = rows[0], *row = rows[1], *north = rows[2];
  real height = none, risen_height = none, width = none;
  bool has_shore = false;
  FOR_VECTORS(0, cells) {
    const real beside = lower(lower(value(row, DEPTH, i - 1), value(row, DEPTH, i + 1)),
                              lower(value(south, DEPTH, i), value(north, DEPTH, i)));
    mask shore = is_shore(film, value(row, DEPTH, i), beside);
    if (!any(shore)) continue;
    has_shore = true;
    shore &= within(i, 0, cells);
    const real eta = pick(shore, value(row, SURFACE, i), none);
    height = higher(eta, height);
    risen_height =
        higher(pick(has_risen(film, load(q + i), load(first_q + i)), eta, none), risen_height);
    if (inverse_dx) width = higher(pick(shore, 1 / load(inverse_dx + i), none), width);
  }
  if (!has_shore) return;
  raise_to(&found->height, highest_lane(height));
  raise_to(&found->risen_height, highest_lane(risen_height));
  raise_to(&found->width, highest_lane(width));
}

static double slide_gap(double dt, const BedRow *const bed[MOMENTS], int cells) {
  const BedRow a = *bed[START], m = *bed[MIDDLE], b = *bed[FINISH];
  real worst = spread(0);
  FOR_VECTORS(0, cells) {
    const real change = b.amount * load(b.lift + i) - a.amount * load(a.lift + i);
    real gap = magnitude(
        change - quadrature(dt, load(a.lift_t + i), load(m.lift_t + i), load(b.lift_t + i)));
    gap = lower(gap, spread(INFINITY)); /* in place of a NaN */
    worst = higher(i + LANES > cells ? pick(within(i, 0, cells), gap, worst) : gap, worst);
  }
  return highest_lane(worst);
}

const MomentumKernel KERNEL_OF_WIDTH(momentum) = {begin, points, fluxes, update, shores, slide_gap};
