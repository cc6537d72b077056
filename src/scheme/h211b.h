/* Soderlind's H211b step-size filter, with the arctangent limiter. */
#ifndef MSV_SCHEME_H211B_H
#define MSV_SCHEME_H211B_H

#include <stdbool.h>

typedef struct {
  double headroom; /* tolerance over error, in the last accepted step */
  double ratio;    /* the filter's last output, before the limiter */
} H211b;

static const H211b H211B_START = {1, 1};

/* Judges a step by its error, which goes as dt^order and may be NaN. *factor scales this step into
 * the next try. */
bool h211b_accepts(H211b *history, double order, double tolerance, double error, double *factor);

#endif
