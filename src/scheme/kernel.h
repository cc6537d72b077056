/* The loops over cells. kernel.c is compiled once for each vector width. */
#ifndef MSV_SCHEME_KERNEL_H
#define MSV_SCHEME_KERNEL_H

#include "scheme/fvcf/bogacki_shampine.h"
#include "scheme/fvcf/tile.h"

/* Stages 2 to 4 of a step, by their index in the tableau; or the rates alone, of the state `to`. */
typedef enum { RATES_ONLY, SECOND_STAGE, THIRD_STAGE, LAST_STAGE } Stage;

/* Some cells of the solution at one time, with the bed under them. */
typedef struct {
  int cells;
  const double *q, *U;
  BedRow bed;
} Slice;

/* The highest surface and the first arrival in each cell; NaN for never. */
typedef struct {
  double *eta_max, *arrival_time;
  double threshold;
} Hazard;

typedef struct {
  double mass, energy, hamiltonian; /* sums over cells, yet to be multiplied by dx */
  double runup;                     /* -INFINITY without a shoreline */
  bool reached;                     /* whether any wet cell is at the threshold */
} Totals;

typedef struct {
  const char *name;

  /* Puts the state that the first of the stages needs in the tile's scratch. */
  void (*begin)(const Tile *tile, Stage first);
  /* Takes the rates of the scratch state, and forms the next stage's state or the result. */
  void (*stage)(const Physics *physics, const Tile *tile, const BedView *bed, Stage stage,
                Extremes *extremes);

  /* Notes an accepted state, which a step of dt has brought to time t. Doing it twice is
   * harmless.*/
  void (*track)(const Physics *physics, const Slice *now, const double *q_t, double t, double dt,
                Hazard hazard);
  /* The energy that the bed puts in between two nearby times, yet to be multiplied by dx. */
  double (*work)(const Physics *physics, const Slice *before, const Slice *after);
  /* Reads one ghost cell on each side. */
  Totals (*totals)(const Physics *physics, const Slice *now, double threshold);
  void (*interpolate)(Hermite weights, int64_t cells, State from, State to, double *q, double *U);
} Kernel;

/* By its name for -simd. NULL if this processor cannot run it. */
const Kernel *kernel_named(const char *name);

/* Still water ahead of a wave decays into subnormal numbers, which are very slow on some
 * processors. Between these two calls they count as 0. */
uint64_t subnormals_off(void);
void subnormals_restore(uint64_t mode);

#endif
