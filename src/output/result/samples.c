#include "output/result/samples.h"

#include "base/collective.h"

#include <stdlib.h>

enum { MOST_ROWS = 256, MOST_GAUGE_VALUES = 1 << 17 };

bool samples_create(const Problem *problem, Samples *samples) {
  int64_t gauges = (int64_t)problem->gauges.count, rows = MOST_GAUGE_VALUES / (gauges + 1) + 1;
  if (rows > MOST_ROWS) rows = MOST_ROWS;
  *samples = (Samples){.capacity = rows, .gauges = gauges};
  samples->times = calloc((size_t)(rows * (1 + SERIES_COUNT + 2 * gauges)), sizeof(double));
  if (!samples->times) return false;
  for (Series s = 0; s < SERIES_COUNT; s++) samples->series[s] = samples->times + rows * (1 + s);
  samples->eta = samples->series[SERIES_COUNT - 1] + rows;
  samples->u = samples->eta + rows * gauges;
  return true;
}

void samples_destroy(Samples *samples) {
  free(samples->times);
}

void samples_add(Samples *samples, Solver *solver) {
  int64_t row = samples->count++;
  double shares[SERIES_COUNT];
  sample_series(solver, shares);
  samples->times[row] = solver->view.time;
  for (Series s = 0; s < SERIES_COUNT; s++) samples->series[s][row] = shares[s];
  for (int64_t k = 0; k < samples->gauges; k++) {
    int64_t at = row * samples->gauges + k;
    Reading reading = sample_gauge(solver, solver->problem->gauges.values[k], 0);
    samples->eta[at] = reading.eta;
    samples->u[at] = reading.u;
  }
}

static void reduce(MPI_Comm comm, double *first, const double *end, MPI_Op operation) {
  MPI_Reduce(rank_in(comm) == 0 ? MPI_IN_PLACE : first, first, (int)(end - first), MPI_DOUBLE,
             operation, 0, comm);
}

bool samples_flush(Samples *samples, Result *result, int64_t *rows, Error *error) {
  MPI_Comm comm = result->solver->grid.comm;
  const int64_t count = samples->count, gauges = samples->gauges;
  if (count == 0) return true;
  double *maxima = samples->series[SERIES_FRONT_LEFT];
  reduce(comm, samples->series[0], maxima, MPI_SUM);
  reduce(comm, maxima, samples->u + samples->capacity * gauges, MPI_MAX);
  for (Series s = SERIES_FRONT_LEFT; s < SERIES_COUNT; s++) {
    for (double *value = samples->series[s]; value < samples->series[s] + count; value++)
      *value = isinf(*value) ? NAN : s == SERIES_FRONT_LEFT ? -*value : *value;
  }

  for (Series s = 0; s < SERIES_COUNT; s++)
    if (s != SERIES_FLOODED_AREA)
      result_put_rows(result, SERIES[s].name, *rows, count, 1, samples->series[s], error);
  if (gauges > 0) {
    result_put_rows(result, "gauges/eta", *rows, count, gauges, samples->eta, error);
    result_put_rows(result, "gauges/u", *rows, count, gauges, samples->u, error);
    result_put_rows(result, "gauges/time", *rows, count, 1, samples->times, error);
  }
  result_put_rows(result, "series/time", *rows, count, 1, samples->times, error);
  *rows += count;
  samples->count = 0;
  return agree(comm, error);
}
