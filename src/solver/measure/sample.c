#include "solver/measure/sample.h"

#include "solver/ends.h"
#include "solver/measure/view.h"
#include "solver/measure/work.h"

/* What the threshold is held against. */
static double excursion(const Solver *solver, Cell cell, int64_t at) {
  return fabs(cell.flow.eta - (solver->hazard.first_eta ? solver->hazard.first_eta[at] : 0));
}

/* The outermost point of a stretch that is at the threshold, signed to grow outwards. */
static double front(Solver *solver, Stretch s, int side) {
  if (s.cells == 0) return -INFINITY;
  const Grid *grid = &solver->grid;
  const double threshold = solver->hazard.threshold;
  const int64_t out = outward(side);
  Slice slice = view_slice(solver, s);
  for (int64_t i = side == LEFT ? 0 : slice.cells - 1; i >= 0 && i < slice.cells; i -= out) {
    const Cell cell = cell_in(&solver->physics, &slice, i);
    const double inner = excursion(solver, cell, s.at + i);
    if (!cell.wet || inner < threshold) continue;
    const Cell next = cell_in(&solver->physics, &slice, i + out);
    const double outer = excursion(solver, next, s.at + i + out);
    const bool falls = next.wet && outer < threshold && s.first + i != end_cell(grid, side);
    double part = falls ? (inner - threshold) / (inner - outer) : 0, dx[2];
    grid_widths(grid, s.first + i - (side == LEFT), 2, dx);
    return (double)out * grid_position(grid, X, CENTRES, s.first + i) +
           part * ((dx[0] + dx[1]) / 2);
  }
  return -INFINITY;
}

static double runup_on_wall(Solver *solver, int side) {
  const Grid *grid = &solver->grid;
  const int64_t i = edge_cell(grid, side);
  if (solver->scheme == SCHEME_FVCF || !grid->has_end[side] || grid->end[side] != END_WALL)
    return -INFINITY;
  const Slice slice = view_slice(solver, stretch_of(grid, 0, i, i + 1));
  const Flow w = cell_in(&solver->physics, &slice, 0).flow;
  return shore_is_on_wall(solver, i, w.d, w.h) ? w.eta : -INFINITY;
}

static double work_since_step_began(Solver *solver, Stretch s, const Slice *seen) {
  const Instant then = bed_instant(&solver->bed, solver->other_time);
  const Slice before = {s.cells, unknowns_from(solver->other.y, s.at),
                        bed_row(&solver->bed, CENTRES, then, s, &solver->slides[1])};
  return work_on_stretch(solver, s, &before, seen, solver->view.time - solver->other_time);
}

static void share_sums(Sums sums, double size, double shares[SERIES_COUNT]) {
  shares[SERIES_MASS] = sums.mass * size;
  shares[SERIES_ENERGY] = sums.energy * size;
  shares[SERIES_HAMILTONIAN] = sums.hamiltonian * size;
  shares[SERIES_FLOODED_AREA] = sums.flooded * size;
}

static void sample_line(Solver *solver, double shares[SERIES_COUNT]) {
  const bool between_steps = solver->view.time != solver->clock.time;
  double runup = higher(runup_on_wall(solver, LEFT), runup_on_wall(solver, RIGHT)), work = 0;
  Sums sums = {0};
  Stretch reached[2] = {{0}};
  FOR_STRETCHES(s, &solver->grid) {
    const Slice slice = view_slice(solver, s);
    const Tally tally = {.inverse_dx = widths_from(solver, s.at),
                         .first_eta = shifted(solver->hazard.first_eta, s.at),
                         .threshold = solver->hazard.threshold};
    const Totals totals = solver->kernels->measure->totals(&solver->physics, &slice, tally);
    add_sums(&sums, totals.sums, 1);
    runup = higher(totals.runup, runup);
    if (totals.reached) reached[RIGHT] = s;
    if (reached[LEFT].cells == 0) reached[LEFT] = reached[RIGHT];
    if (between_steps && solver->bed.moving) work += work_since_step_began(solver, s, &slice);
  }
  share_sums(sums, grid_cell_size(&solver->grid, 0), shares);
  shares[SERIES_BED_WORK] = between_steps ? solver->other_work + work : solver->work;
  shares[SERIES_FRONT_LEFT] = front(solver, reached[LEFT], LEFT);
  shares[SERIES_FRONT_RIGHT] = front(solver, reached[RIGHT], RIGHT);
  shares[SERIES_RUNUP] = runup;
}

/* A plane often has more samples than steps, and a walk over it for each would cost as much as the
 * run. So sums are joined by straight lines between the steps, and the run-up is the nearer one's.
 */
static void sample_plane(const Solver *solver, double shares[SERIES_COUNT]) {
  const double back = solver->clock.time - solver->view.time;
  const double part = back > 0 ? back / solver->clock.last_dt : 0;
  Sums sums = {0};
  add_sums(&sums, solver->survey.sums, 1 - part);
  add_sums(&sums, solver->other_survey.sums, part);
  share_sums(sums, 1, shares);
  shares[SERIES_BED_WORK] = solver->work + part * (solver->other_work - solver->work);
  shares[SERIES_FRONT_LEFT] = shares[SERIES_FRONT_RIGHT] = -INFINITY;
  shares[SERIES_RUNUP] = (part > 0.5 ? solver->other_survey : solver->survey).shores.height;
}

void sample_series(Solver *solver, double shares[SERIES_COUNT]) {
  uint64_t mode = subnormals_off();
  if (solver->grid.dimensions == 1) {
    sample_line(solver, shares);
  } else {
    sample_plane(solver, shares);
  }
  /* The sum also turns -0 into 0, whose maximum would depend on the order. */
  shares[SERIES_RUNUP] += solver->problem->sea_level + 0.0;
  subnormals_restore(mode);
}

/* Two neighbouring cells along an axis, and how far a gauge is from the one to the other. */
typedef struct {
  int64_t cell[2];
  double part;
  bool owned;
} Bracket;

static Bracket bracket(const Grid *grid, int axis, double x) {
  if (axis >= grid->dimensions) return (Bracket){.owned = true};
  const double place = grid_index_of(grid, axis, x), left = floor(place);
  const int64_t i = (int64_t)left - grid->first[axis], owner = left < 0 ? i + 1 : i;
  Bracket b = {{i, i + 1}, place - left, owner >= 0 && owner < grid->count[axis]};
  if (grid->dimensions == 2) {
    const Range cells = grid_around(grid, axis, (Range){i, i + 2}, 0);
    b.cell[0] = cells.first;
    b.cell[1] = cells.end - 1;
    return b;
  }
  /* The ghost beyond an open end holds the state on the end itself. */
  const double from = left < 0 && grid->end[LEFT] == END_OPEN ? -0.5 : left;
  const double to =
      left + 1 >= (double)grid->cells[X] && grid->end[RIGHT] == END_OPEN ? left + 0.5 : left + 1;
  b.part = (place - from) / (to - from);
  return b;
}

static Cell between(Cell a, Cell b, double part) {
  if (a.wet != b.wet)
    return round(part) == 0 ? a : b; /* there is no surface between water and land */
  a.flow.eta += part * (b.flow.eta - a.flow.eta);
  for (int axis = X; axis < AXES; axis++)
    a.flow.u.of[axis] += part * (b.flow.u.of[axis] - a.flow.u.of[axis]);
  return a;
}

static Cell along_row(Solver *solver, Bracket x, int64_t row) {
  const Slice slice = view_slice(solver, stretch_of(&solver->grid, row, x.cell[0], x.cell[0] + 2));
  return between(cell_in(&solver->physics, &slice, 0),
                 cell_in(&solver->physics, &slice, x.cell[1] - x.cell[0]), x.part);
}

Reading sample_gauge(Solver *solver, double x, double y) {
  const Bracket across = bracket(&solver->grid, X, x), up = bracket(&solver->grid, Y, y);
  if (!across.owned || !up.owned) return (Reading){-INFINITY, -INFINITY, -INFINITY};
  Cell cell = along_row(solver, across, up.cell[0]);
  if (solver->grid.dimensions == 2)
    cell = between(cell, along_row(solver, across, up.cell[1]), up.part);
  return (Reading){on_datum(solver, cell.flow.eta), cell.flow.u.of[X], cell.flow.u.of[Y]};
}
