/* A straight line or a great circle, and a function of x and y along it. */
#ifndef MSV_FUNCTION_SURFACE_TRANSECT_H
#define MSV_FUNCTION_SURFACE_TRANSECT_H

#include "function/curve.h"
#include "function/function.h"

typedef struct {
  double start[AXES], end[AXES];
  bool on_sphere;
} Transect;

/* In metres. */
double transect_length(Transect line);

/* The point at a share of the way. Longitudes run on from the start's, with no jump of 360. */
void transect_point(Transect line, double share, double point[AXES]);

/* The least box that holds the part between two shares of the way, give or take its bend. */
void transect_box(Transect line, double from, double to, double box[SIDES]);

/* The curve, in metres from the start, through the function's values at the ends of `pieces` equal
 * pieces. `name` is the function's, for the message if it has no value somewhere. */
bool transect_sample(Arena *arena, Transect line, const Function *function, const char *name,
                     size_t pieces, Curve *curve, Error *error);

#endif
