#include "solver/grid.h"

#include "base/collective.h"
#include "base/memory.h"
#include "base/petsc.h"
#include "scheme/fvcf/tile.h"

#include <inttypes.h>
#include <petscdmda.h>

/* The DMDA of the whole domain is not kept: its index maps take 24 bytes a cell, and as much again
 * once it has exchanged ghosts. halo.c has the one that does that. */
static PetscErrorCode split(Grid *grid, int halo) {
  DM domain = NULL;
  PetscInt first = 0, count = 0;
  PetscFunctionBeginUser;
  PetscCall(
      DMDACreate1d(grid->comm, DM_BOUNDARY_NONE, (PetscInt)grid->cells[X], 1, halo, NULL, &domain));
  PetscCall(DMSetUp(domain));
  PetscCall(DMDAGetCorners(domain, &first, NULL, NULL, &count, NULL, NULL));
  PetscCall(DMDestroy(&domain));
  grid->first[X] = first;
  grid->count[X] = count;
  PetscFunctionReturn(0);
}

static bool check_size(MPI_Comm comm, const Problem *problem, int bytes_per_cell, Error *error) {
  int ranks = size_of(comm);
  int64_t least = (int64_t)problem->halo * ranks;
  if (least < REACH) least = REACH;
  if (problem->cells[X] < least)
    return problem_refuse(problem, "cells", error,
                          "too few cells for %d rank%s: -halo %d needs at least %" PRId64, ranks,
                          ranks == 1 ? "" : "s", problem->halo, least);

  Shortfall lack =
      memory_shortfall(comm, (double)bytes_per_cell * (double)problem->cells[X] / ranks);
  if (lack.needed > lack.available)
    problem_refuse(problem, "cells", error,
                   "the run needs %.3g GB of memory where %.3g GB are available; use fewer cells "
                   "or more nodes",
                   lack.needed / 1e9, lack.available / 1e9);
  return agree(comm, error);
}

bool grid_create(MPI_Comm comm, const Problem *problem, int bytes_per_cell, Grid *grid,
                 Error *error) {
  *grid =
      (Grid){.comm = comm,
             .dimensions = 1,
             .cells = {problem->cells[X], 1},
             .count = {0, 1},
             .domain = {problem->domain[LEFT], problem->domain[RIGHT]},
             .dx = (problem->domain[RIGHT] - problem->domain[LEFT]) / (double)problem->cells[X]};
  if (!check_size(comm, problem, bytes_per_cell, error)) return false;
  petsc_ok(split(grid, problem->halo), STATUS_FAILED, "cannot split the domain", error);

  bool steady = is_steady(problem);
  for (int side = LEFT; side <= RIGHT; side++) {
    grid->end[side] = steady ? END_OPEN : problem->end[side].kind;
    bool outermost =
        side == LEFT ? grid->first[X] == 0 : grid->first[X] + grid->count[X] == grid->cells[X];
    grid->has_end[side] = outermost && grid->end[side] != END_PERIODIC;
  }
  return agree(comm, error);
}

static double position(const Grid *grid, double cells_from_left) {
  return fmin(grid->domain[LEFT] + cells_from_left * grid->dx, grid->domain[RIGHT]);
}

/* The global index of what a ghost copies. */
static int64_t original(const Grid *grid, Place place, int64_t global) {
  int64_t n = grid->cells[X], last = place == FACES ? n : n - 1;
  if (grid->end[LEFT] == END_PERIODIC) return (global % n + n) % n;
  if (place == CENTRES && global < 0 && grid->end[LEFT] == END_WALL)
    global = -1 - global;
  else if (place == CENTRES && global >= n && grid->end[RIGHT] == END_WALL)
    global = 2 * n - 1 - global;
  return global < 0 ? 0 : global > last ? last : global;
}

void grid_positions(const Grid *grid, int axis, Place place, int64_t first, int64_t n, double *x) {
  (void)axis;
  double offset = place == CENTRES ? 0.5 : 0;
  for (int64_t i = 0; i < n; i++) {
    int64_t global = grid->first[X] + first + i;
    if (global < 0 || global >= grid->cells[X]) global = original(grid, place, global);
    x[i] = position(grid, (double)global + offset);
  }
}

double grid_centre(const Grid *grid, int64_t i) {
  return position(grid, (double)(grid->first[X] + i) + 0.5);
}

void grid_pack(const Grid *grid, const double *array, double *packed) {
  memcpy(packed, array, (size_t)grid->count[X] * sizeof *array);
}

void grid_unpack(const Grid *grid, const double *packed, double *array) {
  memcpy(array, packed, (size_t)grid->count[X] * sizeof *array);
}

void grid_widths(const Grid *grid, int64_t first, int64_t n, double *dx) {
  (void)first;
  for (int64_t i = 0; i < n; i++) dx[i] = grid->dx;
}

void grid_width_range(const Grid *grid, double *least, double *most) {
  *least = *most = grid->dx;
}

int grid_pieces(const Grid *grid) {
  const int64_t most_cells = 1 << 22;
  return (int)(grid->cells[X] / size_of(grid->comm) / most_cells) + 1;
}

Piece grid_piece(const Grid *grid, int k) {
  int pieces = grid_pieces(grid);
  int64_t first = grid->count[X] * k / pieces;
  return (Piece){first, grid->count[X] * (k + 1) / pieces - first};
}

Peak grid_peak(const Grid *grid, Peak local) {
  struct {
    double value;
    int global;
  } peak = {local.value, (int)(grid->first[X] + local.cell)};
  MPI_Allreduce(MPI_IN_PLACE, &peak, 1, MPI_DOUBLE_INT, MPI_MAXLOC, grid->comm);
  int64_t cell = peak.global - grid->first[X];
  return (Peak){peak.value, cell, grid_centre(grid, cell)};
}

double grid_max(const Grid *grid, double local) {
  MPI_Allreduce(MPI_IN_PLACE, &local, 1, MPI_DOUBLE, MPI_MAX, grid->comm);
  return local;
}
