/* The UNO2 reconstruction of Harten and Osher. */
#ifndef MSV_SCHEME_FVCF_UNO2_H
#define MSV_SCHEME_FVCF_UNO2_H

#include "base/real.h"

/* Across each face runs the flatter parabola through its two cells and a neighbour. These are the
 * ones to the right of a vector of cells. */
typedef struct {
  real curvature;     /* the second difference in the cell beyond the face */
  real own, beyond;   /* twice the parabola's slope, in the cell and in the one beyond */
  real beyond_before; /* the same for the vector before */
} Parabolas;

INLINE Parabolas next_parabolas(Parabolas before, const double *w) {
  real right = load(w + 1), across = right - load(w);
  real curvature = (load(w + 2) - right) - across;
  real bend = minmod(preceding(before.curvature, curvature), curvature);
  return (Parabolas){curvature, twice_plus(across, -bend), twice_plus(across, bend), before.beyond};
}

INLINE Parabolas first_parabolas(const double *w) {
  Parabolas p = next_parabolas((Parabolas){0}, w - LANES - LANES);
  return next_parabolas(next_parabolas(p, w - LANES), w);
}

/* The change from a cell's centre to its right face, by the lesser slope of its two parabolas. */
INLINE real half_slope(Parabolas p) {
  return 0.25 * minmod(preceding(p.beyond_before, p.beyond), p.own);
}

#endif
