#include "scheme/h211b.h"

#include <math.h>

static const double LEAST_RATIO = 0.81;
/* After a quiet spell the filter alone would let one very bad step through. */
static const double LEAST_HEADROOM = 0.5;
/* Still water has no error at all. */
static const double MOST_HEADROOM = 1e10;

static double limit(double ratio) {
  return 1 + atan(ratio - 1);
}

bool h211b_accepts(H211b *history, double order, double tolerance, double error, double *factor) {
  double headroom = isnan(error) ? 0 : fmin(tolerance / error, MOST_HEADROOM);
  double ratio = pow(headroom * history->headroom, 1 / (4 * order)) * pow(history->ratio, -0.25);
  *factor = limit(ratio);
  if (*factor >= LEAST_RATIO && headroom >= LEAST_HEADROOM) {
    *history = (H211b){headroom, ratio};
    return true;
  }
  /* The history has misled the filter, so try again from this error alone. */
  *history = H211B_START;
  *factor = fmin(limit(pow(headroom, 1 / order)), LEAST_RATIO);
  return false;
}
