/* The cells, and this rank's share of them. Indices are local unless they are called global. */
#ifndef MSV_SOLVER_GRID_H
#define MSV_SOLVER_GRID_H

#include "problem/problem.h"

#include <mpi.h>

typedef struct {
  MPI_Comm comm;
  int dimensions;
  int64_t cells[AXES];              /* in the whole domain; one dimension has one row */
  int64_t first[AXES], count[AXES]; /* on this rank */
  int64_t stride;                   /* from a cell of the solver's arrays to the one north of it */
  double domain[SIDES], dx;
  EndKind end[SIDES];
  bool has_end[SIDES]; /* this rank has no neighbour on that side */
} Grid;

/* The number of this rank's cells. */
static inline int64_t grid_size(const Grid *grid) {
  return grid->count[X] * grid->count[Y];
}

/* Copy this rank's cells between one of the solver's arrays and rows that have no gaps. */
void grid_pack(const Grid *grid, const double *array, double *packed);
void grid_unpack(const Grid *grid, const double *packed, double *array);

/* The widths of n cells in one dimension. */
void grid_widths(const Grid *grid, int64_t first, int64_t n, double *dx);

/* The narrowest and the widest cell of the whole domain, in one dimension. */
void grid_width_range(const Grid *grid, double *least, double *most);

/* Collective. Checks that the cells suit the ranks and the memory, and splits them. */
bool grid_create(MPI_Comm comm, const Problem *problem, int bytes_per_cell, Grid *grid,
                 Error *error);

typedef enum { CENTRES, FACES } Place;

/* The positions of n centres or left faces. A ghost gets the position of the cell that it copies.*/
void grid_positions(const Grid *grid, int axis, Place place, int64_t first, int64_t n, double *x);
double grid_centre(const Grid *grid, int64_t i);

/* The cell at the rank's edge on one side, and the direction that leads out of the rank. */
static inline int64_t edge_cell(const Grid *grid, int side) {
  return side == LEFT ? 0 : grid->count[X] - 1;
}

/* One transfer of 2 GB or more fails in some MPI libraries, so a rank's cells go in pieces. Every
 * rank has the same number of them. */
typedef struct {
  int64_t first, count;
} Piece;

int grid_pieces(const Grid *grid);
Piece grid_piece(const Grid *grid, int k);

/* The cell where something is largest. Start from (Peak){0}. */
typedef struct {
  double value;
  int64_t cell;
  double x; /* set by grid_peak */
} Peak;

static inline void peak_offer(Peak *peak, double value, int64_t cell) {
  if (value > peak->value) *peak = (Peak){value, cell, 0};
}

/* Collective. The largest of the ranks' peaks, and the leftmost of equal ones. */
Peak grid_peak(const Grid *grid, Peak local);
double grid_max(const Grid *grid, double local);

#endif
