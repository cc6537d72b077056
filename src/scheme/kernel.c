/* One kernel. The Makefile compiles this file once for each LANES and KERNEL_NAME. */
#include "scheme/fvcf/measure_loops.h"
#include "scheme/fvcf/stage_loops.h"

#ifndef KERNEL_NAME
#define KERNEL_NAME scalar
#endif

#define KERNEL(name) KERNEL_EXPANDED(name)
#define KERNEL_EXPANDED(name)                                                                      \
  const Kernel kernel_##name = {#name, begin, take_stage, track, work, totals, interpolate}

KERNEL(KERNEL_NAME);
