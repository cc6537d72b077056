#include "solver/ghosts.h"

static BedRow bed_at_end(const Solver *solver, int side, Place place, Instant instant,
                         Slide *room) {
  int64_t i = edge_cell(&solver->grid, side) + (place == FACES && side == RIGHT);
  return bed_row(&solver->bed, place, instant, i, 1, room);
}

/* A mirror image, in which u changes sign. */
static void fill_wall(const Solver *solver, int side, double *q, double *U, Instant instant) {
  double drift = 0;
  if (solver->bed.moving) {
    Slide room;
    BedRow face = bed_at_end(solver, side, FACES, instant, &room);
    drift = bed_at(&face, 0, true).drift;
  }
  int64_t out = outward(side);
  for (int j = 0; j < REACH; j++) {
    q[out * (j + 1)] = q[-out * j];
    U[out * (j + 1)] = 2 * drift - U[-out * j];
  }
}

static void fill_open(const Solver *solver, int side, double *q, double *U, Instant instant) {
  const bool moving = solver->bed.moving;
  const double g = solver->physics.g, sign = (double)outward(side);
  Slide room[2];
  BedRow cell = bed_at_end(solver, side, CENTRES, instant, &room[0]);
  BedRow there = bed_at_end(solver, side, solver->outside[side].place, instant, &room[1]);
  BedPoint bed = bed_at(&there, 0, moving);

  Water water = solver->outside[side].water;
  if (solver->starts_dry[side]) water.eta = -bed.d; /* land beyond stays dry as it sinks */
  const Function *wave = solver->problem->end[side].wave;
  if (wave) {
    double elevation = 0;
    function_evaluate(wave, &(Arguments){.t = instant.t}, 1, (Values){.value = &elevation});
    water = with_incoming_wave(g, bed, water, elevation);
  }
  if (depth_at(&cell, q, 0) > solver->physics.shore.dry_depth) {
    Column inside = column(g, bed, surface_at(&cell, q, 0, moving), *U);
    water = at_open_end(g, bed, (Water){inside.eta, sign * inside.u}, water);
  }
  for (int j = 1; j <= REACH; j++) {
    q[outward(side) * j] = moving ? water.eta - cell.amount * cell.lift[0] : water.eta;
    U[outward(side) * j] = potential_velocity(bed, sign * water.u);
  }
}

void fill_end_ghosts(const Solver *solver, const Edges *edges, Instant instant) {
  for (int side = LEFT; side <= RIGHT; side++) {
    if (!solver->grid.has_end[side]) continue;
    (solver->grid.end[side] == END_WALL ? fill_wall : fill_open)(solver, side, edges->at[side][0],
                                                                 edges->at[side][1], instant);
  }
}

void fill_ghosts(Solver *solver, const Edges *edges, Instant instant) {
  /* Two ghosts give a rank the slopes of its own cells. The flux on its edge needs the neighbour's
   * slope too, so a second exchange brings the one cell which that lacks. On a rank of two cells
   * that cell is itself a ghost, hence the order. */
  int width = solver->halo.width < REACH ? solver->halo.width : REACH;
  halo_exchange(&solver->halo, &solver->grid, edges, 0, width);
  fill_end_ghosts(solver, edges, instant);
  if (width < REACH) halo_exchange(&solver->halo, &solver->grid, edges, width, REACH);
}
