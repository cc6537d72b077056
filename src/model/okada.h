/* The rise of the ground over a rectangular fault in an elastic half-space, with Poisson's ratio
 * 1/4 (Okada 1985, Bull. Seismol. Soc. Am. 75, 1135). Lengths are in metres. */
#ifndef MSV_MODEL_OKADA_H
#define MSV_MODEL_OKADA_H

#include <stdbool.h>

/* In its own frame the fault's top edge is centred under the origin. x runs along the strike and y
 * to its left, so the fault dips towards -y. */
typedef struct {
  double length, width;
  double top; /* the depth of the top edge; above 0 if the fault is level */
  double sin_dip, cos_dip;
  double strike_slip, dip_slip;
} Dislocation;

typedef struct {
  double value, by_x, by_y;
} Rise;

/* Angles are in degrees, and the dip is from 0 to 90. */
Dislocation dislocation(double length, double width, double top, double dip, double rake,
                        double slip);

/* On the scarp of a fault that breaks the surface, the mean of its two sides. */
Rise okada_rise(const Dislocation *fault, double x, double y, bool with_slopes);

/* From a point of the surface to the nearest point of the fault. */
double dislocation_distance(const Dislocation *fault, double x, double y);

#endif
