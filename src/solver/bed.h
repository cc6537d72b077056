/* The bed on the grid. What does not depend on time is evaluated once; a slide, whose shape does,
 * is evaluated a tile at a time. */
#ifndef MSV_SOLVER_BED_H
#define MSV_SOLVER_BED_H

#include "scheme/fvcf/tile.h"
#include "solver/arrays.h"
#include "solver/grid.h"

typedef struct {
  const Problem *problem;
  const Grid *grid;
  bool moving, sliding;
  struct {
    double *depth, *slope, *inverse_m, *lift, *lift_x;
  } at[2];             /* by Place */
  double largest_lift; /* of the uplift's shape, if it is not a slide */
} Bed;

/* A time, with -uplift_time and its rate. */
typedef struct {
  double t, amount, rate;
} Instant;

/* Room for a slide's shape over one tile. */
typedef struct {
  double lift[TILE_SPAN], lift_x[TILE_SPAN], lift_t[TILE_SPAN];
} __attribute__((aligned(64))) Slide;

/* How many arrays bed_create takes. */
int bed_array_count(const Problem *problem);

/* Collective. Refuses a bed that is not finite. */
bool bed_create(const Problem *problem, const Grid *grid, Arrays *arrays, Bed *bed, Error *error);

/* Time 0 means just after 0, so that an uplift at the very first instant has happened. */
Instant bed_instant(const Bed *bed, double t);

/* -uplift_time just before time 0. */
double bed_amount_before_start(const Bed *bed);

/* At most a tile of points from `first`, and OVERLAP more each side. The row may point into
 * `room`.*/
BedRow bed_row(const Bed *bed, Place place, Instant instant, int64_t first, int count, Slide *room);

/* The uplift that comes all at once at time 0, at n positions of a row taken then. */
void bed_sudden_lift(const Bed *bed, const BedRow *row, const double *x, int n, double *lift);

/* Refuses an option whose values at n positions are not all finite. */
bool require_finite(const Problem *problem, const char *option, const char *what, const double *x,
                    const double *values, int n, Error *error);

/* The length of the tile that starts at `first`, in a plain walk over `count` cells. */
static inline int tile_length(int64_t first, int64_t count) {
  return count - first < TILE_CELLS ? (int)(count - first) : TILE_CELLS;
}

#endif
