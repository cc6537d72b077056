#include "solver/arrays.h"

#include "scheme/fvcf/tile.h"

#include <stdlib.h>
#include <sys/mman.h>

enum { PAGE_BYTES = 4096, PAGE = PAGE_BYTES / sizeof(double) };
/* Arrays that start at the same place in a page compete for the same few lines of cache. */
enum { STAGGER = 24 };

bool arrays_create(int count, int64_t cells, Arrays *arrays) {
  arrays->stride = ((cells + MARGIN + MARGIN) / PAGE + 1) * PAGE + STAGGER;
  size_t bytes = (size_t)count * (size_t)arrays->stride * sizeof(double);
  char *block = arrays->block = calloc(1, bytes + PAGE_BYTES);
  if (!block) return false;
  block += PAGE_BYTES - (uintptr_t)block % PAGE_BYTES;
#ifdef MADV_HUGEPAGE
  (void)madvise(block, bytes, MADV_HUGEPAGE);
#endif
  arrays->next = (double *)block + MARGIN;
  return true;
}

double *arrays_take(Arrays *arrays) {
  arrays->next += arrays->stride;
  return arrays->next - arrays->stride;
}

void arrays_destroy(Arrays *arrays) {
  free(arrays->block);
}
