#include "model/friction.h"
#include "solver/measure/doubts.h"
#include "solver/setup/tides.h"

#include <stdio.h>

static const double UNRESOLVED_M = 0.03; /* the part of m that the faces miss */

/* How far a slope within a cell lies outside those on its faces, by its effect on m. It is 0 at a
 * corner, which does no harm, and large at a step or on ripples of a few cells. */
static double missed(double slope, double left, double right) {
  double seen = lower(higher(slope, lower(left, right)), higher(left, right));
  return fabs(slope - seen) * (fabs(slope) + fabs(seen)) / metric(seen);
}

/* From point i of one row to point k of another, which lies `gap` further along an axis. */
static double missed_between(const Solver *solver, int axis, const BedRow *a, int i,
                             const BedRow *b, int k, double gap, double inner_slope) {
  const bool moving = solver->bed.moving;
  const double d[] = {bed_depth(a, i, moving), bed_depth(b, k, moving)};
  const double slope[] = {bed_slope(a, axis, i, moving), bed_slope(b, axis, k, moving)};
  if (higher(d[0], d[1]) < -solver->wave_height) return 0; /* out of the water's reach */
  return fmax(missed((d[1] - d[0]) / gap, slope[0], slope[1]),
              missed(inner_slope, slope[0], slope[1]));
}

static void survey_faces(Solver *solver, Instant instant, Stretch s, Peak *worst) {
  const BedRow faces = bed_row(&solver->bed, FACES, instant, s, &solver->slides[0]);
  const BedRow cells = bed_row(&solver->bed, CENTRES, instant, s, &solver->slides[1]);
  for (int i = 0; i < s.cells; i++)
    peak_offer(worst,
               missed_between(solver, X, &faces, i, &faces, i + 1, solver->grid.dx,
                              bed_slope(&cells, X, i, solver->bed.moving)),
               0, s.first + i);
}

/* Where there is no bed on the faces, the centres stand for them. */
static void survey_centres(Solver *solver, Instant instant, Stretch s, Peak *worst) {
  const Grid *grid = &solver->grid;
  const BedRow row = bed_row(&solver->bed, CENTRES, instant, s, &solver->slides[0]);
  const Geometry shape = grid_geometry(grid, s.row);
  double dx[TILE_CELLS + 1];
  grid_widths(grid, s.first, s.cells + 1, dx);
  for (int i = 0; i < s.cells && s.first + i != end_cell(grid, RIGHT); i++) {
    const double gap = grid->dimensions == 1 ? (dx[i] + dx[i + 1]) / 2 : 1 / shape.inverse_width[X];
    peak_offer(worst, missed_between(solver, X, &row, i, &row, i + 1, gap, NAN), s.row,
               s.first + i);
  }
  if (s.row == end_cell(grid, NORTH)) return;
  const BedRow north =
      bed_row(&solver->bed, CENTRES, instant,
              stretch_of(grid, s.row + 1, s.first, s.first + s.cells), &solver->slides[1]);
  for (int i = 0; i < s.cells; i++)
    peak_offer(worst,
               missed_between(solver, Y, &row, i, &north, i, 1 / shape.inverse_width[Y], NAN),
               s.row, s.first + i);
}

bool bed_is_unresolved(Solver *solver, char *text) {
  if (solver->problem->classical) return false;
  Peak worst = {0};
  for (int late = 0; late <= solver->bed.moving; late++) {
    const Instant instant = bed_instant(&solver->bed, late * solver->problem->final_time);
    FOR_STRETCHES(s, &solver->grid) {
      (solver->bed.at[FACES].depth ? survey_faces : survey_centres)(solver, instant, s, &worst);
    }
  }
  worst = grid_peak(&solver->grid, worst);
  if (worst.value <= UNRESOLVED_M) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "the cells do not resolve the bed's slope, worst near %s, so the result will "
                 "depend on the grid; use more -cells, or -bed_smoothing",
                 worst.where.text);
  return true;
}

bool cells_miss_the_land(Solver *solver, char *text) {
  const Grid *grid = &solver->grid;
  Peak end = {0};
  for (int side = LEFT; side <= RIGHT && grid->dimensions == 1; side++) {
    const End *held = &solver->problem->end[side];
    if (held->level || held->discharge) continue; /* a river may run above the sea */
    const int64_t cell = edge_cell(grid, side);
    const double depth = solver->bed.at[CENTRES].depth[cell];
    Points face;
    Probe room;
    BedRow row;
    grid_points(grid, FACES, 0, cell + (side == RIGHT), 1, &face);
    if (grid->has_end[side] && bed_probe(&solver->bed, &face, &room, &row, &(Error){0}) &&
        row.depth[0] < 0 && depth > 0 && depth + solver->first_q[cell] > solver->physics.dry_depth)
      peak_offer(&end, 1, 0, cell);
  }
  end = grid_peak(grid, end);
  if (end.value <= 0) return false;
  (void)snprintf(
      text, MESSAGE_SIZE,
      "the land near %s is narrower than half a cell, so it has no run-up; use more -cells",
      end.where.text);
  return true;
}

/* A slide is there from the start by its nature, and -eta may supply the missing wave. */
bool uplift_has_begun(Solver *solver, char *text) {
  const Bed *bed = &solver->bed;
  if (!bed->moving || bed->sliding || solver->problem->eta) return false;
  double amount = bed_amount_before_start(bed);
  if (!(fabs(amount) * bed->largest_lift > 0.01 * solver->wave_height)) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "-uplift_time starts at %g, and that much of the uplift raises no wave, since it "
                 "is there before the run; start it from 0",
                 amount);
  return true;
}

bool friction_is_capped(Solver *solver, char *text) {
  if (solver->scheme != SCHEME_FVCF || (solver->physics.g_n2 == 0 && !solver->g_n2)) return false;
  double reach = 0; /* the length over which friction stops the water */
  for (int64_t i = 0; i < solver->grid.count[X]; i++) {
    const double h = solver->now.y.of[Q][i] + solver->bed.at[CENTRES].depth[i];
    reach =
        higher(1 / manning_factor(solver->g_n2 ? solver->g_n2[i] : solver->physics.g_n2, h), reach);
  }
  reach = grid_max(&solver->grid, reach);
  if (reach >= solver->grid.dx) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "friction is too weak on cells this long, even in the deepest water; use -cells "
                 "shorter than %.3g, or -scheme momentum",
                 reach);
  return true;
}

bool wave_is_a_level(Solver *solver, char *text) {
  static const char *const names[SIDES] = {"left", "right", "south", "north"};
  const Problem *problem = solver->problem;
  const Grid *grid = &solver->grid;
  for (int side = 0; side < 2 * grid->dimensions; side++) {
    /* It passes through a wet channel that is open at both ends, at its own height. */
    if (!problem->end[side].wave ||
        (grid->end[side ^ 1] == END_OPEN && solver->scheme == SCHEME_FVCF))
      continue;
    const double ratio =
        length_in_domains(solver, side, problem->end[side].wave, problem->final_time);
    if (!(ratio > TIDAL_LENGTH)) continue;
    (void)snprintf(text, MESSAGE_SIZE,
                   "the wave that enters on the %s is about %.0f times longer than the domain, and "
                   "its reflection will double it; a tide or a surge is a level, so give it as "
                   "-%s_level or -%s_level_file",
                   names[side], ratio, names[side], names[side]);
    return true;
  }
  return false;
}

bool wave_has_arrived_everywhere(Solver *solver, char *text) {
  if (solver->hazard.first_eta || is_steady(solver->problem)) return false;
  const Instant start = bed_instant(&solver->bed, 0);
  double crest = -INFINITY, trough = -INFINITY;
  FOR_STRETCHES(s, &solver->grid) {
    const BedRow row = bed_row(&solver->bed, CENTRES, start, s, solver->slides);
    for (int i = 0; i < s.cells; i++) {
      const bool wet = depth_at(&row, solver->first_q + s.at, i) > solver->physics.dry_depth;
      const double eta = surface_at(&row, solver->first_q + s.at, i, solver->bed.moving);
      if (wet) crest = higher(eta, crest);
      trough = higher(-eta, trough); /* dry ground below the water tells of a dam, not a tide */
    }
  }
  crest = grid_max(&solver->grid, crest);
  trough = grid_max(&solver->grid, trough);
  /* Only a surface that is nearly level is taken for a tide. */
  const double offset = -fmin(crest, trough);
  if (isinf(offset) || offset < solver->hazard.threshold || crest + trough > offset) return false;
  (void)snprintf(text, MESSAGE_SIZE,
                 "the whole surface starts beyond the threshold of %g, so every arrival time is 0; "
                 "give a tide as -sea_level, or use -arrival change",
                 solver->hazard.threshold);
  return true;
}
