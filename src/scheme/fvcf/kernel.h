/* The loops of the paper's scheme. */
#ifndef MSV_SCHEME_FVCF_KERNEL_H
#define MSV_SCHEME_FVCF_KERNEL_H

#include "scheme/fvcf/bogacki_shampine.h"
#include "scheme/fvcf/tile.h"

/* Stages 2 to 4 of a step, by their index in the tableau; or the rates alone, of the state `to`. */
typedef enum { RATES_ONLY, SECOND_STAGE, THIRD_STAGE, LAST_STAGE } Stage;

typedef struct FvcfKernel {
  /* Puts the state that the first of the stages needs in the tile's scratch. */
  void (*begin)(const Tile *tile, Stage first);
  /* Takes the rates of the scratch state, and forms the next stage's state or the result. */
  void (*stage)(const Physics *physics, const Tile *tile, const BedView *bed, Stage stage,
                Extremes *extremes);
} FvcfKernel;

#endif
