/* Smoothing by local regression. The domain is cut into bins much shorter than the length, and at
 * each bin's edge a straight line is fitted to the bins' means, under a Gaussian weight whose
 * standard deviation is half the length. Away from the ends that is a Gaussian filter, and at the
 * ends it keeps a slope that a one-sided mean would flatten. */
#include "function/constructors.h"

#include <math.h>

enum {
  BINS_PER_LENGTH = 16,
  REACH = 3 * BINS_PER_LENGTH, /* six standard deviations */
  FEWEST_SAMPLES = 1 << 18,    /* over the domain, so that fine ripples don't alias */
  SAMPLES_PER_PASS = 8
};

typedef struct {
  double *mean;
  long count;
  bool periodic;
  double weight[2 * REACH]; /* of the bins around an edge */
} Bins;

static double bin_mean(const Function *rough, double start, double width, size_t passes) {
  double sum = 0, count = (double)(passes * SAMPLES_PER_PASS);
  for (size_t pass = 0; pass < passes; pass++) {
    double x[SAMPLES_PER_PASS], value[SAMPLES_PER_PASS];
    for (size_t i = 0; i < SAMPLES_PER_PASS; i++)
      x[i] = start + width * ((double)(pass * SAMPLES_PER_PASS + i) + 0.5) / count;
    function_evaluate(rough, &(Arguments){.x = x}, SAMPLES_PER_PASS, (Values){.value = value});
    for (size_t i = 0; i < SAMPLES_PER_PASS; i++) sum += value[i];
  }
  return sum / count;
}

/* The distance in bins from an edge to the middle of the kth bin around it. */
static double distance_to(long k) {
  return (double)(k - REACH) + 0.5;
}

/* Fitting differences from one bin keeps a flat bed exactly flat. */
static double fit_at(const Bins *bins, long edge) {
  double base = bins->mean[edge < bins->count ? edge : bins->periodic ? 0 : edge - 1];
  double sum = 0, sum_s = 0, sum_ss = 0, sum_y = 0, sum_sy = 0;
  for (long k = 0; k < 2L * REACH; k++) {
    long bin = edge - REACH + k;
    if (bins->periodic) bin = (bin + REACH * bins->count) % bins->count;
    if (bin < 0 || bin >= bins->count) continue;
    double w = bins->weight[k], s = distance_to(k), y = bins->mean[bin] - base;
    sum += w;
    sum_s += w * s;
    sum_ss += w * s * s;
    sum_y += w * y;
    sum_sy += w * s * y;
  }
  return base + (sum_ss * sum_y - sum_s * sum_sy) / (sum * sum_ss - sum_s * sum_s);
}

const Function *function_smoothed(Arena *arena, const Function *rough, const double domain[2],
                                  bool periodic, double length, size_t detail) {
  size_t count = (size_t)ceil((domain[1] - domain[0]) / length * BINS_PER_LENGTH);
  double width = (domain[1] - domain[0]) / (double)count;
  double *x = arena_array(arena, count + 1, sizeof *x);
  double *y = arena_array(arena, count + 1, sizeof *y);
  for (size_t i = 0; i < count; i++) x[i] = domain[0] + (double)i * width;
  x[count] = domain[1];

  Bins bins = {arena_array(arena, count, sizeof *bins.mean), (long)count, periodic, {0}};
  size_t passes =
      1 + (size_t)((double)(FEWEST_SAMPLES + detail) / (double)count / SAMPLES_PER_PASS);
  for (size_t i = 0; i < count; i++) bins.mean[i] = bin_mean(rough, x[i], width, passes);
  for (long k = 0; k < 2L * REACH; k++)
    bins.weight[k] = exp(-2 * pow(distance_to(k) * width / length, 2));
  for (long edge = 0; edge <= bins.count; edge++) y[edge] = fit_at(&bins, edge);
  arena_release(arena, bins.mean);
  return function_of_curve(arena, curve_through(arena, x, y, count + 1, OUTSIDE_NEAREST), false);
}
