/* What a kernel works on: a run of cells short enough to stay in cache for a whole step.
 *
 * Index 0 is the tile's first cell, and face i is the left face of cell i. Kernels work in whole
 * vectors, so every array has MARGIN spare entries at each end. Spare lanes compute rubbish, which
 * never reaches a real cell or a reduction. */
#ifndef MSV_SCHEME_FVCF_TILE_H
#define MSV_SCHEME_FVCF_TILE_H

#include "scheme/fvcf/shore.h"

enum {
  REACH = 3,           /* a cell's rate depends on this many cells each side */
  OVERLAP = 3 * REACH, /* and a whole step on this many */
  MARGIN = 32,
  WANTED = 4, /* arrays fetched ahead in each stage */
  TILE_CELLS = 384,
  TILE_SPAN = TILE_CELLS + 2 * MARGIN
};

/* The unknowns and their rates. q is h less the bed's depth at rest, or eta less the uplift: mass
 * is conserved as with h, and over a fixed bed a small wave keeps all its digits. */
typedef struct {
  double *q, *U, *q_t, *U_t;
} State;

static inline State state_from(State state, int64_t i) {
  return (State){state.q + i, state.U + i, state.q_t + i, state.U_t + i};
}

/* The bed at faces or at centres: d = depth - amount lift. The classical model gets slopes of 0. */
typedef struct {
  const double *depth, *slope;
  const double *inverse_m;              /* if the bed is fixed */
  const double *lift, *lift_x, *lift_t; /* if it moves */
  double amount;
  double rate;      /* the bed rises at rate lift_t */
  double felt_rate; /* the same, but 0 in the classical model */
} BedRow;

typedef struct {
  BedRow faces, cells;
} BedView;

INLINE BedPoint bed_at(const BedRow *row, int64_t i, bool moving) {
  real depth = load(row->depth + i), slope = load(row->slope + i);
  if (!moving) return (BedPoint){depth, slope, spread(0), load(row->inverse_m + i), spread(0)};
  return bed_point(depth - row->amount * load(row->lift + i),
                   slope - row->amount * load(row->lift_x + i),
                   -row->felt_rate * load(row->lift_t + i));
}

INLINE real surface_at(const BedRow *row, const double *q, int64_t i, bool moving) {
  return moving ? load(q + i) + row->amount * load(row->lift + i) : load(q + i);
}

INLINE real depth_at(const BedRow *row, const double *q, int64_t i) {
  return load(q + i) + load(row->depth + i);
}

/* What is the same for every tile. */
typedef struct {
  double g, inverse_dx;
  double g_n2; /* friction */
  double deepest;
  Shore shore;
  bool moving;
  bool has_land; /* off until a cell first runs dry */
} Physics;

/* The intermediate values of a step. Arrays eight apart lie at the same place in a page, where a
 * store to one delays a load from the other, so the order counts for a few percent. */
typedef struct {
  double q_k[TILE_SPAN], U_k[TILE_SPAN]; /* the second stage's rates, then the increment */
  double q[TILE_SPAN], U[TILE_SPAN];     /* the stage's state */
  double eta[TILE_SPAN], h[TILE_SPAN];   /* only for a moving bed, and only with land */
  double F[TILE_SPAN], G_left[TILE_SPAN], G_right[TILE_SPAN];
  double inverse_m[TILE_SPAN]; /* on a moving bed's faces */
} __attribute__((aligned(64))) Scratch;

typedef struct {
  int cells;
  /* By side. An overlapping side recomputes its neighbours' stages. On the others the caller fills
   * REACH ghost cells of the scratch state before each stage. */
  bool overlaps[2], wall[2];
  double dt;
  State from, to;
  Scratch *scratch;
  /* Arrays of the next tile, for a stage to fetch while it waits for its square roots; or NULLs. */
  const double *wanted[WANTED];
} Tile;

/* The worst that a step met. Each member is a maximum, so the order of cells does not matter. */
typedef struct {
  double error; /* infinite if anything is not finite */
  double speed;
  double ran_dry; /* 1 or 0 */
} Extremes;

INLINE void raise_to(double *extreme, double value) {
  if (value > *extreme) *extreme = value;
}

#endif
