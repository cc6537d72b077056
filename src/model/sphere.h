/* The Earth, as a sphere that turns. */
#ifndef MSV_MODEL_SPHERE_H
#define MSV_MODEL_SPHERE_H

#include <math.h>

static const double EARTH_RADIUS = 6371e3;      /* m */
static const double EARTH_ROTATION = 7.2921e-5; /* rad/s */

static inline double radians(double degrees) {
  return degrees * (M_PI / 180);
}

/* The length of an arc of a great circle. */
static inline double arc_length(double degrees) {
  return EARTH_RADIUS * radians(degrees);
}

#endif
