/* The numbers that stand for a missing value. */
#ifndef MSV_INPUT_TABLE_GAP_MARKS_H
#define MSV_INPUT_TABLE_GAP_MARKS_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* All but the certain ones could be true values. */
typedef enum { NO_MARK, MARK_POSSIBLE, MARK_LIKELY, MARK_CERTAIN } GapMark;

#define CERTAIN_MARKS                                                                              \
  -9999, -9999.9, -9999.99, -32767, -32768, 32767, 65535, -99999, 99999, -999999, 999999,          \
      -2147483647, -2147483648.0

enum { UNCERTAIN_MARKS = 20 }; /* with either sign */

static inline bool is_among(double value, const double *marks, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (value == marks[i]) return true;
  return false;
}

static inline GapMark gap_mark(double value) {
  static const double CERTAIN[] = {CERTAIN_MARKS};
  static const double POSSIBLE[UNCERTAIN_MARKS / 2] = {99,    99.9,   99.99, 999,  999.25,
                                                       999.9, 999.99, 8888,  9999, 9999.9};
  if (fabs(value) >= 1e20) return MARK_CERTAIN; /* the fill values of netCDF and of GIS grids */
  if (is_among(value, CERTAIN, sizeof CERTAIN / sizeof *CERTAIN)) return MARK_CERTAIN;
  if (!is_among(fabs(value), POSSIBLE, sizeof POSSIBLE / sizeof *POSSIBLE)) return NO_MARK;
  return value < 0 || value >= 8888 ? MARK_LIKELY : MARK_POSSIBLE;
}

#endif
