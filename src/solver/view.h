/* The solution at any time within the last step. Looking never changes the steps. */
#ifndef MSV_SOLVER_VIEW_H
#define MSV_SOLVER_VIEW_H

#include "solver/solver.h"

/* Collective. Sets the view, by cubic Hermite interpolation. The rest of this file reads it. */
void view_at(Solver *solver, double t);

/* At most a tile of cells, with their ghosts. It lasts until the next slice is taken. */
Slice view_slice(Solver *solver, int64_t first, int count);

/* One cell as the user sees it: on dry land the surface is the ground, and nothing moves. */
typedef struct {
  bool wet;
  BedPoint bed;
  Column water;
} Cell;

static inline Cell cell_in(const Physics *physics, const Slice *slice, int64_t i) {
  BedPoint bed = bed_at(&slice->bed, i, physics->moving);
  if (depth_at(&slice->bed, slice->q, i) <= physics->shore.dry_depth)
    return (Cell){false, bed, {.eta = -bed.d}};
  double eta = surface_at(&slice->bed, slice->q, i, physics->moving);
  return (Cell){true, bed, column(physics->g, bed, eta, slice->U[i])};
}

/* What is kept for each cell over the run. The last only in two dimensions. */
typedef enum { MAP_ETA_MAX, MAP_ARRIVAL_TIME, MAP_SPEED_MAX } Map;

/* These three fill grid_size values, in rows that have no gaps, with heights on the datum. Call
 * solver_track before view_map. view_fixed_bed needs no view. */
void view_map(const Solver *solver, Map map, double *values);
void view_fixed_bed(const Solver *solver, double *values);
void view_field(Solver *solver, Field field, double *values);

/* A field on at most a tile of cells, or on all of the rank's. */
void view_tile_field(Solver *solver, Field field, int64_t first, int count, double *values);

#endif
