#include "solver/sample.h"

#include "solver/view.h"
#include "solver/work.h"

/* The outermost point of a tile where |eta| is at the threshold, signed to grow outwards. */
static double front(Solver *solver, int64_t first, int side) {
  if (first < 0) return -INFINITY;
  const Grid *grid = &solver->grid;
  const double threshold = solver->hazard.threshold;
  const int64_t out = outward(side);
  Slice slice = view_slice(solver, first, tile_length(first, grid->count[X]));
  for (int64_t i = side == LEFT ? 0 : slice.cells - 1; i >= 0 && i < slice.cells; i -= out) {
    Cell cell = cell_in(&solver->physics, &slice, i),
         next = cell_in(&solver->physics, &slice, i + out);
    double inner = fabs(cell.water.eta), outer = fabs(next.water.eta);
    if (!cell.wet || inner < threshold) continue;
    int64_t beyond = grid->first[X] + first + i + out;
    bool falls = next.wet && outer < threshold && beyond >= 0 && beyond < grid->cells[X];
    double part = falls ? (inner - threshold) / (inner - outer) : 0;
    return (double)out * grid_centre(grid, first + i) + part * grid->dx;
  }
  return -INFINITY;
}

static double work_so_far(Solver *solver) {
  const View *view = &solver->view;
  if (view->time == solver->clock.time) return solver->work;
  return solver->other_work + bed_work(solver, solver->other.q, solver->other.U, solver->other_time,
                                       view->q, view->U, view->time);
}

/* Water that has covered all the land has its shoreline on the wall behind. */
static double runup_on_wall(Solver *solver, int side) {
  const Grid *grid = &solver->grid;
  if (!solver->physics.has_land || !grid->has_end[side] || grid->end[side] != END_WALL)
    return -INFINITY;
  Slice slice = view_slice(solver, edge_cell(grid, side), 1);
  Cell cell = cell_in(&solver->physics, &slice, 0);
  bool is_land = solver->starts_dry[side] || cell.bed.d < 0; /* also if it has sunk, or risen */
  return is_land && cell.water.h > solver->physics.shore.film_depth ? cell.water.eta : -INFINITY;
}

void sample_series(Solver *solver, double shares[SERIES_COUNT]) {
  const Grid *grid = &solver->grid;
  Totals sum = {.runup = higher(runup_on_wall(solver, LEFT), runup_on_wall(solver, RIGHT))};
  int64_t reached[2] = {-1, -1};
  uint64_t mode = subnormals_off();
  for (int64_t first = 0; first < grid->count[X]; first += TILE_CELLS) {
    Slice slice = view_slice(solver, first, tile_length(first, grid->count[X]));
    Totals tile = solver->kernel->totals(&solver->physics, &slice, solver->hazard.threshold);
    sum.mass += tile.mass;
    sum.energy += tile.energy;
    sum.hamiltonian += tile.hamiltonian;
    sum.runup = higher(tile.runup, sum.runup);
    if (tile.reached) reached[RIGHT] = first;
    if (reached[LEFT] < 0) reached[LEFT] = reached[RIGHT];
  }
  shares[SERIES_MASS] = sum.mass * grid->dx;
  shares[SERIES_ENERGY] = sum.energy * grid->dx;
  shares[SERIES_HAMILTONIAN] = sum.hamiltonian * grid->dx;
  shares[SERIES_FLOODED_AREA] = 0;
  shares[SERIES_BED_WORK] = work_so_far(solver);
  shares[SERIES_FRONT_LEFT] = front(solver, reached[LEFT], LEFT);
  shares[SERIES_FRONT_RIGHT] = front(solver, reached[RIGHT], RIGHT);
  shares[SERIES_RUNUP] = sum.runup + 0.0; /* a maximum of 0 and -0 would depend on the order */
  subnormals_restore(mode);
}

Reading sample_gauge(Solver *solver, double x, double y) {
  (void)y;
  const Grid *grid = &solver->grid;
  double place = (x - grid->domain[LEFT]) / grid->dx - 0.5, left = floor(place);
  int64_t i = (int64_t)left - grid->first[X], owned = left < 0 ? i + 1 : i;
  if (owned < 0 || owned >= grid->count[X]) return (Reading){-INFINITY, -INFINITY, -INFINITY};

  Slice slice = view_slice(solver, i, 2);
  Cell a = cell_in(&solver->physics, &slice, 0), b = cell_in(&solver->physics, &slice, 1);
  /* The ghost beyond an open end holds the state on the end itself. */
  double from = left < 0 && grid->end[LEFT] == END_OPEN ? -0.5 : left;
  double to =
      left + 1 >= (double)grid->cells[X] && grid->end[RIGHT] == END_OPEN ? left + 0.5 : left + 1;
  double part = (place - from) / (to - from);
  if (a.wet != b.wet) part = round(part); /* there is no surface between water and land */
  return (Reading){a.water.eta + part * (b.water.eta - a.water.eta),
                   a.water.u + part * (b.water.u - a.water.u), 0};
}
