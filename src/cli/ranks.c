#include "cli/ranks.h"

/* A message takes as long as a step of about this many cells: fewer within a node, and more over a
 * network. See docs/performance.md. */
enum { CELLS_PER_MESSAGE = 125 };

int least_cells_per_rank(int halo) {
  const int exchanges = halo == 2 ? 6 : 1, reductions = 1;
  return (exchanges + reductions) * CELLS_PER_MESSAGE;
}

int useful_ranks(const Problem *problem) {
  const int64_t ranks = problem->cells[X] / least_cells_per_rank(problem->halo);
  return ranks > 1 ? (int)ranks : 1;
}
