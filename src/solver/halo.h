/* The exchange of ghost cells between neighbouring ranks. */
#ifndef MSV_SOLVER_HALO_H
#define MSV_SOLVER_HALO_H

#include "scheme/fvcf/tile.h"
#include "solver/grid.h"

#include <petscdm.h>

enum { MOST_FIELDS = 4 };

/* The kernels want an array for each unknown, where a DMDA interleaves them. So this DMDA holds
 * only the cells that a neighbour needs: `width` of them at each edge of each rank. */
typedef struct {
  int width, fields;
  DM edges; /* NULL on a rank without neighbours */
  Vec local;
  double cells[4 * OVERLAP * MOST_FIELDS]; /* ghosts, left edge, right edge, ghosts */
  PetscLogEvent event;
} Halo;

/* For each side, a pointer to the edge cell in each of some arrays. */
typedef struct {
  int fields;
  double *at[2][MOST_FIELDS];
} Edges;

bool halo_create(const Grid *grid, int width, Halo *halo, Error *error);

/* Fills the ghosts from `near` up to `far`, counted outwards from 0: at most `width` of them. */
void halo_exchange(Halo *halo, const Grid *grid, const Edges *edges, int near, int far);

void halo_destroy(Halo *halo);

#endif
