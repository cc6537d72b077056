/* The solution at any time within the last step. Looking never changes the steps. */
#ifndef MSV_SOLVER_MEASURE_VIEW_H
#define MSV_SOLVER_MEASURE_VIEW_H

#include "scheme/measure/flow.h"
#include "solver/solver.h"

/* Collective. Sets the time of the view, which the rest of this file reads by cubic Hermite
 * interpolation. */
void view_at(Solver *solver, double t);

/* A stretch with REACH ghosts each side; in two dimensions there are none beyond the domain. It
 * lasts until the next is taken. */
Slice view_slice(Solver *solver, Stretch s);

/* One cell as the user sees it: on dry land the surface is the ground, and nothing moves. */
typedef struct {
  bool wet;
  Flow flow;
} Cell;

static inline Cell cell_in(const Physics *physics, const Slice *slice, int64_t i) {
  const Flow flow = flow_at(physics, slice, i);
  if (depth_at(&slice->bed, slice->y.of[Q], i) > physics->dry_depth) return (Cell){true, flow};
  return (Cell){false, {.d = flow.d, .eta = -flow.d}};
}

/* What is kept for each cell over the run. The last only in two dimensions. */
typedef enum { MAP_ETA_MAX, MAP_ARRIVAL_TIME, MAP_SPEED_MAX } Map;

/* These three fill grid_size values, in rows that have no gaps, with heights on the datum. Call
 * solver_track before view_map. view_fixed_bed needs no view. */
void view_map(const Solver *solver, Map map, double *values);
void view_fixed_bed(const Solver *solver, double *values);
void view_field(Solver *solver, Field field, double *values);

/* gamma = v_t + u . grad v on a stretch. It takes slices of its own. */
void view_vertical_acceleration(Solver *solver, Stretch s, double *gamma);

#endif
