/* A curve through points, with no overshoot: smooth between walls, or of straight lines. */
#ifndef MSV_FUNCTION_CURVE_H
#define MSV_FUNCTION_CURVE_H

#include "base/arena.h"

typedef enum {
  OUTSIDE_NEAREST, /* the end's value and slope, for points that miss only by round-off */
  OUTSIDE_HOLD,    /* the end's value */
  OUTSIDE_ZERO
} Outside;

typedef struct {
  const double *x, *y;
  const double *slope; /* NULL joins the points by straight lines */
  size_t count;
  Outside outside;
} Curve;

/* At least two points, with x rising. An inner x may stand twice, which makes a vertical wall. The
 * curve keeps the arrays. */
Curve curve_through(Arena *arena, const double *x, const double *y, size_t count, Outside outside);

/* Either result may be NULL. */
void curve_evaluate(const Curve *curve, const double *x, size_t n, double *value, double *slope);

void curve_range(const Curve *curve, double *lowest, double *highest);

/* True if x lies between the first and the last point, give or take round-off. */
bool curve_covers(const Curve *curve, double x);

#endif
