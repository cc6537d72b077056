#include "scheme/fvcf/stage_loops.h"
#include "scheme/processor.h"

const FvcfKernel KERNEL_OF_WIDTH(fvcf) = {begin, take_stage};
