/* What the paper's scheme works on: a run of cells short enough to stay in cache for a whole step.
 * Index 0 is the tile's first cell, and face i is the left face of cell i. */
#ifndef MSV_SCHEME_FVCF_TILE_H
#define MSV_SCHEME_FVCF_TILE_H

#include "scheme/frame.h"

enum {
  OVERLAP = 3 * REACH, /* a whole step depends on this many cells each side */
  WANTED = 4           /* arrays fetched ahead in each stage */
};

typedef struct {
  BedRow faces, cells;
} BedView;

/* The intermediate values of a step. Arrays eight apart lie at the same place in a page, where a
 * store to one delays a load from the other, so the order counts for a few percent. */
typedef struct {
  double q_k[TILE_SPAN], U_k[TILE_SPAN]; /* the second stage's rates, then the increment */
  double q[TILE_SPAN], U[TILE_SPAN];     /* the stage's state */
  double eta[TILE_SPAN];                 /* only for a moving bed */
  double inverse_m[TILE_SPAN];           /* on its faces */
  double F[TILE_SPAN], G[TILE_SPAN];
} __attribute__((aligned(64))) Scratch;

typedef struct {
  int cells;
  /* By side. An overlapping side recomputes its neighbours' stages. On the others the caller fills
   * REACH ghost cells of the scratch state before each stage. */
  bool overlaps[2], wall[2];
  double dt, inverse_dx;
  const double *g_n2; /* NULL unless friction varies */
  State from, to;
  Scratch *scratch;
  /* Arrays of the next tile, for a stage to fetch while it waits for its square roots; or NULLs. */
  const double *wanted[WANTED];
} Tile;

#endif
