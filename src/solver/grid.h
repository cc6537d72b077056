/* The cells, and this rank's share of them. Indices are local unless they are called global. */
#ifndef MSV_SOLVER_GRID_H
#define MSV_SOLVER_GRID_H

#include "problem/problem.h"

#include <mpi.h>

typedef struct {
  MPI_Comm comm;
  int64_t cells;        /* in the whole domain */
  int64_t first, count; /* on this rank */
  double domain[2], dx;
  EndKind end[2];
  bool has_end[2]; /* this rank has no neighbour on that side */
} Grid;

/* Collective. Checks that the cells suit the ranks and the memory, and splits them. */
bool grid_create(MPI_Comm comm, const Problem *problem, int bytes_per_cell, Grid *grid,
                 Error *error);

typedef enum { CENTRES, FACES } Place;

/* The positions of n centres or left faces. A ghost gets the position of the cell that it copies.*/
void grid_positions(const Grid *grid, Place place, int64_t first, int64_t n, double *x);
double grid_centre(const Grid *grid, int64_t i);

/* The cell at the rank's edge on one side, and the direction that leads out of the rank. */
static inline int64_t edge_cell(const Grid *grid, int side) {
  return side == LEFT ? 0 : grid->count - 1;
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
