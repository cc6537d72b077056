/* How much of a face the low-order flux takes. The two fade into each other, since a switch would
 * make the step chatter. */
#ifndef MSV_SCHEME_MOMENTUM_FADING_H
#define MSV_SCHEME_MOMENTUM_FADING_H

#include "scheme/momentum/low_order.h"

/* The share grows from 0 to 1 as the roughness goes from this to twice this, and likewise as the
 * ratio of the depths passes EVEN_DEPTHS. */
static const double SMOOTH = 0.3;
/* A ripple under this part of the depth is never rough, or a real sea bed would cost the order. */
static const double RIPPLE = 1e-3;

typedef struct {
  real least, most;
} Soundings;

INLINE Soundings soundings(const Line *line) {
  Soundings h = {at(line, DEPTH, -REACH), at(line, DEPTH, -REACH)};
#pragma GCC unroll 5
  for (int cell = 1 - REACH; cell < REACH; cell++)
    h = (Soundings){lower(at(line, DEPTH, cell), h.least), higher(at(line, DEPTH, cell), h.most)};
  return h;
}

INLINE real variation(const Line *line, int quantity) {
  real steps[2 * REACH - 1];
#pragma GCC unroll 5
  for (int k = 0; k < 2 * REACH - 1; k++)
    steps[k] = magnitude(at(line, quantity, k + 1 - REACH) - at(line, quantity, k - REACH));
  return ((steps[0] + steps[4]) + (steps[1] + steps[3])) + steps[2];
}

/* The roughness is the ratio of these two. */
INLINE real kinks(real s, Pairs eta, Pairs q) {
  return fused(s, fourth_differences(eta), fourth_differences(q));
}

/* A film's surface follows the bed, whose slope must not hide kinks that dwarf the film. */
INLINE real swell(real s, real of_eta, real of_q, Soundings h) {
  return fused(s, fused(spread(RIPPLE), h.least, lower(of_eta, h.least)), of_q);
}

/* A sheet is thin beside the fall of its surface too. The high-order flux would then push a cell
 * by its neighbours' weight, and be unstable. */
INLINE real relief(Soundings h, Pairs eta) {
  return higher(magnitude(eta.rise[REACH - 1]), h.most);
}

INLINE real low_order_share(double dry_depth, const Line *line, real s, Pairs eta, Pairs q) {
  const Soundings h = soundings(line);
  const real size = swell(s, variation(line, SURFACE), variation(line, DISCHARGE + line->axis), h);
  const real rough = kinks(s, eta, q) / (SMOOTH * size) - 1;
  const real shoal = 2 - (2 * EVEN_DEPTHS) * (h.least - dry_depth) / relief(h, eta);
  const real share = lower(higher(higher(rough, shoal), spread(0)), spread(1));
  return pick(less(spread(dry_depth), h.least), share, spread(1));
}

/* True only where that share is 0, and far cheaper: the rise across the whole stencil stands for
 * the variation, which is never less. The margin is for rounding. */
INLINE mask surely_smooth(double dry_depth, Soundings h, real s, Pairs eta, Pairs q) {
  const double margin = 0.999;
  const real size = swell(s, magnitude(eta.rise[REACH - 1]), magnitude(q.rise[REACH - 1]), h);
  return less(kinks(s, eta, q), (margin * SMOOTH) * size) &
         less(fused(relief(h, eta), spread(1 / (margin * EVEN_DEPTHS)), spread(dry_depth)),
              h.least);
}

INLINE real faded(real share, real high, real low) {
  const real mixed = fused(share, FLUX_UNIT * low - high, high);
  return pick(less(spread(0), share), pick(less(share, spread(1)), mixed, FLUX_UNIT * low), high);
}

#endif
