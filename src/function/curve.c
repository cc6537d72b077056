/* Cubic Hermite pieces with the slopes of Fritsch and Butland (1984), known as PCHIP. */
#include "function/curve.h"

#include <float.h>
#include <math.h>

typedef struct {
  double width, secant;
} Interval;

static Interval interval(const double *x, const double *y, size_t i) {
  return (Interval){x[i + 1] - x[i], (y[i + 1] - y[i]) / (x[i + 1] - x[i])};
}

static bool same_sign(double a, double b) {
  return (a > 0 && b > 0) || (a < 0 && b < 0);
}

/* A weighted harmonic mean, and 0 at a crest or a trough. */
static double inner_slope(Interval left, Interval right) {
  if (!same_sign(left.secant, right.secant)) return 0;
  double weight = (1 + right.width / (left.width + right.width)) / 3;
  return 1 / (weight / left.secant + (1 - weight) / right.secant);
}

/* The slope of the parabola through three points, kept within what is monotone. */
static double end_slope(Interval end, Interval next) {
  double slope = end.secant + (end.secant - next.secant) * (end.width / (end.width + next.width));
  if (!same_sign(slope, end.secant)) return 0;
  return fabs(slope) > 3 * fabs(end.secant) ? 3 * end.secant : slope;
}

/* The slopes of a stretch that has no wall. */
static void set_slopes(const double *x, const double *y, size_t count, double *slope) {
  size_t last = count - 1, inward = count > 2;
  for (size_t i = 1; i < last; i++)
    slope[i] = inner_slope(interval(x, y, i - 1), interval(x, y, i));
  slope[0] = end_slope(interval(x, y, 0), interval(x, y, inward));
  slope[last] = end_slope(interval(x, y, last - 1), interval(x, y, last - 1 - inward));
}

Curve curve_through(Arena *arena, const double *x, const double *y, size_t count, Outside outside) {
  double *slope = arena_array(arena, count, sizeof *slope);
  for (size_t first = 0, end = 1; first < count; first = end++) {
    while (end < count && x[end] != x[end - 1]) end++;
    if (end - first > 1) set_slopes(x + first, y + first, end - first, slope + first);
  }
  return (Curve){x, y, slope, count, outside};
}

void curve_range(const Curve *curve, double *lowest, double *highest) {
  *lowest = *highest = curve->y[0];
  for (size_t i = 1; i < curve->count; i++) {
    *lowest = fmin(*lowest, curve->y[i]);
    *highest = fmax(*highest, curve->y[i]);
  }
}

bool curve_covers(const Curve *curve, double x) {
  double first = curve->x[0], last = curve->x[curve->count - 1];
  double slack = 1e-9 * (last - first) + 4 * DBL_EPSILON * fmax(fabs(first), fabs(last));
  return x >= first - slack && x <= last + slack;
}

/* The last interval that starts at or before x. Neighbouring points mostly share one. */
static size_t locate(const Curve *curve, double x, size_t guess) {
  if (curve->x[guess] <= x && x < curve->x[guess + 1]) return guess;
  size_t low = 0, high = curve->count - 1;
  while (high - low > 1) {
    size_t middle = low + (high - low) / 2;
    if (curve->x[middle] <= x)
      low = middle;
    else
      high = middle;
  }
  return low;
}

typedef struct {
  double value, slope;
} Point;

/* The slope at a point, on the side of the piece that is given. */
static double slope_at(const Curve *curve, size_t point, size_t piece) {
  return curve->slope ? curve->slope[point] : interval(curve->x, curve->y, piece).secant;
}

/* On a wall it is the mean of both sides, so that a mirrored bed is the same bed. */
static Point inside(const Curve *curve, size_t i, double x) {
  if (i > 0 && x == curve->x[i - 1])
    return (Point){(curve->y[i - 1] + curve->y[i]) / 2,
                   (slope_at(curve, i - 1, i - 2) + slope_at(curve, i, i)) / 2};
  Interval piece = interval(curve->x, curve->y, i);
  double offset = x - curve->x[i];
  if (!curve->slope) return (Point){curve->y[i] + offset * piece.secant, piece.secant};
  double s = offset / piece.width, start = curve->slope[i];
  double cubic = start + curve->slope[i + 1] - 2 * piece.secant;
  double quadratic = piece.secant - start - cubic;
  return (Point){curve->y[i] + offset * (start + s * (quadratic + s * cubic)),
                 start + s * (2 * quadratic + 3 * s * cubic)};
}

static Point from_end(const Curve *curve, size_t end, double x) {
  if (curve->outside == OUTSIDE_NEAREST || curve_covers(curve, x))
    return (Point){curve->y[end], slope_at(curve, end, end - (end > 0))};
  return (Point){curve->outside == OUTSIDE_HOLD ? curve->y[end] : 0, 0};
}

void curve_evaluate(const Curve *curve, const double *x, size_t n, double *value, double *slope) {
  size_t piece = 0, last = curve->count - 1;
  for (size_t i = 0; i < n; i++) {
    Point point;
    if (x[i] < curve->x[0] || x[i] >= curve->x[last]) {
      point = from_end(curve, x[i] < curve->x[0] ? 0 : last, x[i]);
    } else {
      piece = locate(curve, x[i], piece);
      point = inside(curve, piece, x[i]);
    }
    if (value) value[i] = point.value;
    if (slope) slope[i] = point.slope;
  }
}
