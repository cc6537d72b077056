#include "solver/bed.h"

#include "base/collective.h"

/* A time so short that only a jump makes a difference in it. */
static const double MOMENT = 1e-200;

static bool slides(const Problem *problem) {
  return problem->uplift && function_uses_time(problem->uplift);
}

static bool moves(const Problem *problem) {
  return slides(problem) ||
         (problem->uplift && problem->uplift_time && function_uses_time(problem->uplift_time));
}

int bed_array_count(const Problem *problem) {
  return 2 * (slides(problem) ? 2 : moves(problem) ? 4 : 3);
}

static Instant instant_at(const Problem *problem, double t) {
  Instant instant = {t, 1, 0};
  if (problem->uplift_time)
    function_evaluate(problem->uplift_time, &(Arguments){.t = t}, 1,
                      (Values){.value = &instant.amount, .by_t = &instant.rate});
  if (fabs(instant.amount) < sqrt(MOMENT)) instant.amount = 0;
  return instant;
}

Instant bed_instant(const Bed *bed, double t) {
  return instant_at(bed->problem, t > 0 ? t : MOMENT);
}

double bed_amount_before_start(const Bed *bed) {
  return instant_at(bed->problem, -MOMENT).amount;
}

bool require_finite(const Problem *problem, const char *option, const char *what, const double *x,
                    const double *values, int n, Error *error) {
  for (int i = 0; i < n; i++) {
    if (!isfinite(values[i]))
      return problem_refuse(problem, option, error, "%s is not finite at x = %g", what, x[i]);
  }
  return true;
}

/* A function of x, and its slope as the model sees it. */
static bool shape(const Problem *problem, const char *option, const Function *function,
                  const double *x, int n, double *value, double *slope, Error *error) {
  if (problem->classical) memset(slope, 0, (size_t)n * sizeof *slope);
  function_evaluate(function, &(Arguments){.x = x, .t = MOMENT}, (size_t)n,
                    (Values){.value = value, .by_x = problem->classical ? NULL : slope});
  return require_finite(problem, option, "it", x, value, n, error) &&
         require_finite(problem, option, "its slope", x, slope, n, error);
}

static bool fill_tile(Bed *bed, Place place, int64_t first, int n, Error *error) {
  const Problem *problem = bed->problem;
  double x[TILE_CELLS], lift[TILE_CELLS], lift_x[TILE_CELLS];
  double *depth = bed->at[place].depth + first, *slope = bed->at[place].slope + first;
  grid_positions(bed->grid, X, place, first, n, x);
  if (!shape(problem, "bed", problem->bed, x, n, depth, slope, error)) return false;

  if (problem->uplift) {
    if (!shape(problem, "uplift", problem->uplift, x, n, lift, lift_x, error)) return false;
    double amount = bed_instant(bed, 0).amount;
    for (int i = 0; i < n && !bed->sliding; i++) {
      bed->largest_lift = higher(fabs(lift[i]), bed->largest_lift);
      if (bed->moving) {
        bed->at[place].lift[first + i] = lift[i];
        bed->at[place].lift_x[first + i] = lift_x[i];
      } else {
        depth[i] -= amount * lift[i];
        slope[i] -= amount * lift_x[i];
      }
    }
  }
  for (int i = 0; i < n && !bed->moving; i++)
    bed->at[place].inverse_m[first + i] = bed_point(depth[i], slope[i], 0).inverse_m;
  return true;
}

bool bed_create(const Problem *problem, const Grid *grid, Arrays *arrays, Bed *bed, Error *error) {
  *bed =
      (Bed){.problem = problem, .grid = grid, .moving = moves(problem), .sliding = slides(problem)};
  if (!isfinite(bed_instant(bed, 0).amount) || !isfinite(instant_at(problem, 0).amount))
    return problem_refuse(problem, "uplift_time", error, "it is not finite at t = 0");

  for (Place place = CENTRES; place <= FACES; place++) {
    bed->at[place].depth = arrays_take(arrays);
    bed->at[place].slope = arrays_take(arrays);
    if (!bed->moving) bed->at[place].inverse_m = arrays_take(arrays);
    if (bed->moving && !bed->sliding) {
      bed->at[place].lift = arrays_take(arrays);
      bed->at[place].lift_x = arrays_take(arrays);
    }
    int64_t end = grid->count[X] + OVERLAP + 1;
    for (int64_t first = -OVERLAP; first < end; first += TILE_CELLS) {
      if (!fill_tile(bed, place, first, tile_length(first, end), error)) break;
    }
  }
  bed->largest_lift = grid_max(grid, bed->largest_lift);
  return agree(grid->comm, error);
}

static void evaluate_slide(const Bed *bed, Place place, Instant instant, int64_t first, int count,
                           Slide *room) {
  enum { START = MARGIN - OVERLAP };
  double x[TILE_SPAN], *lift = room->lift + START, *lift_t = room->lift_t + START;
  int n = count + 2 * OVERLAP + 1;
  bool classical = bed->problem->classical;
  if (classical) memset(room->lift_x, 0, sizeof room->lift_x);
  grid_positions(bed->grid, X, place, first - OVERLAP, n, x);
  function_evaluate(
      bed->problem->uplift, &(Arguments){.x = x, .t = instant.t}, (size_t)n,
      (Values){.value = lift, .by_x = classical ? NULL : room->lift_x + START, .by_t = lift_t});
  for (int i = 0; i < n && bed->problem->uplift_time; i++)
    lift_t[i] = lift_t[i] * instant.amount + lift[i] * instant.rate;
}

BedRow bed_row(const Bed *bed, Place place, Instant instant, int64_t first, int count,
               Slide *room) {
  BedRow row = {.depth = bed->at[place].depth + first,
                .slope = bed->at[place].slope + first,
                .amount = instant.amount};
  if (bed->sliding) {
    evaluate_slide(bed, place, instant, first, count, room);
    row.lift = room->lift + MARGIN;
    row.lift_x = room->lift_x + MARGIN;
    row.lift_t = room->lift_t + MARGIN;
    row.rate = 1;
  } else if (bed->moving) {
    row.lift = row.lift_t = bed->at[place].lift + first;
    row.lift_x = bed->at[place].lift_x + first;
    row.rate = instant.rate;
  } else {
    row.inverse_m = bed->at[place].inverse_m + first;
  }
  row.felt_rate = bed->problem->classical ? 0 : row.rate;
  return row;
}

static void lift_at(const Problem *problem, double t, const double *x, int n, double *lift) {
  function_evaluate(problem->uplift, &(Arguments){.x = x, .t = t}, (size_t)n,
                    (Values){.value = lift});
  double amount = instant_at(problem, t).amount;
  for (int i = 0; i < n; i++) lift[i] *= amount;
}

void bed_sudden_lift(const Bed *bed, const BedRow *row, const double *x, int n, double *lift) {
  if (!bed->problem->uplift) {
    memset(lift, 0, (size_t)n * sizeof *lift);
    return;
  }
  lift_at(bed->problem, -MOMENT, x, n, lift);
  /* A formula that has no value before 0, such as t^1.5, does not jump. */
  for (int i = 0; i < n && bed->moving; i++)
    lift[i] = isfinite(lift[i]) ? row->amount * row->lift[i] - lift[i] : 0;
}
