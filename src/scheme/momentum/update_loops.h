/* Part of kernel.c: from the fluxes about a row to its rates, and on to the next stage. */
#ifndef MSV_SCHEME_MOMENTUM_UPDATE_LOOPS_H
#define MSV_SCHEME_MOMENTUM_UPDATE_LOOPS_H

#include "scheme/measure/flow.h"
#include "scheme/momentum/flux_loops.h"
#include "scheme/momentum/thin_water.h"

/* The error counts for this much at a bore or a shore, where the cells and not the step limit the
 * accuracy. It is not 0, so that an unstable step is still caught. */
static const double ROUGH_WEIGHT = 1e-3;

/* The faces about a row, and what turns their fluxes into rates. */
typedef struct {
  const double *along, *south, *north;
  real by_width, by_south, by_north, by_length;
} Surround;

/* The rate from a flux that leaves by the face after the cell and enters by the one before. */
INLINE real inflow(const Surround *s, int axis, int leaving, int entering, int64_t i) {
  if (axis == X)
    return (value(s->along, entering, i) - value(s->along, leaving, i + 1)) * s->by_width;
  return value(s->south, entering, i) * s->by_south - value(s->north, leaving, i) * s->by_north;
}

INLINE real convergence(const Surround *s, int dimensions, int quantity, int64_t i) {
  const real along_x = inflow(s, X, quantity, quantity, i);
  return dimensions == 2 ? along_x + inflow(s, Y, quantity, quantity, i) : along_x;
}

/* M_t without friction. */
INLINE Vector forces(const Update *u, const Surround *s, int64_t i, int dimensions, bool modified,
                     bool moving) {
  Vector F = {{inflow(s, X, ALONG_BEFORE, ALONG_AFTER, i)}};
  if (dimensions == 2) {
    F.of[X] += inflow(s, Y, ACROSS, ACROSS, i);
    F.of[Y] = inflow(s, Y, ALONG_BEFORE, ALONG_AFTER, i) + inflow(s, X, ACROSS, ACROSS, i);
  }
  if (modified) {
    const real lifted = convergence(s, dimensions, UPWARD, i);
    const Vector slope = slope_at(u->bed, dimensions, i, moving);
    F = (Vector){{fused(-lifted, slope.of[X], F.of[X]), fused(-lifted, slope.of[Y], F.of[Y])}};
  }
  if (modified && moving) {
    const real hv = value(u->row, DEPTH, i) * value(u->row, VERTICAL, i);
    F.of[X] += hv * inflow(s, X, MEAN_BED_RATE, MEAN_BED_RATE, i);
    if (dimensions == 2)
      F.of[Y] += hv * ((value(s->south, MEAN_BED_RATE, i) - value(s->north, MEAN_BED_RATE, i)) *
                       s->by_length);
  }
  return F;
}

INLINE Vector turned(Geometry geometry, const double *row, int64_t i, Vector F) {
  const real turning =
      fused(spread(geometry.curvature), value(row, VELOCITY + X, i), spread(geometry.coriolis));
  return (Vector){{fused(turning, value(row, DISCHARGE + Y, i), F.of[X]),
                   fused(-turning, value(row, DISCHARGE + X, i), F.of[Y])}};
}

INLINE real error_weight(const Surround *s, int dimensions, int64_t i) {
  real share = higher(value(s->along, LOW_SHARE, i), value(s->along, LOW_SHARE, i + 1));
  if (dimensions == 2)
    share = higher(higher(value(s->south, LOW_SHARE, i), value(s->north, LOW_SHARE, i)), share);
  return higher(1 - share, spread(ROUGH_WEIGHT));
}

/* What the cells of a row find after k5, lane by lane. */
typedef struct {
  real error, poison, pace, undershoot;
} Verdict;

INLINE Verdict judge(const Physics *physics, const Update *u, const Surround *s, int64_t i,
                     const real k[UNKNOWNS], int dimensions) {
  const real of_h = step_error(u->dt, load(u->sum.of[Q] + i), k[Q]);
  real of_M = step_error(u->dt, load(u->sum.of[FLOW] + i), k[FLOW]), poison = of_h + of_M;
  real pace = value(u->row, SPEED + X, i) * s->by_width;
  if (dimensions == 2) {
    const real along_y = step_error(u->dt, load(u->sum.of[FLOW + Y] + i), k[FLOW + Y]);
    poison += along_y;
    of_M = higher(along_y, of_M);
    pace += value(u->row, SPEED + Y, i) * s->by_length;
  }
  /* Both go by the depth over the greatest, so that the shallows do not set an ocean's step. */
  const real weight = error_weight(s, dimensions, i) * (1 / physics->deepest);
  const real error =
      higher(of_h * lower(value(u->row, DEPTH, i), spread(physics->deepest)), of_M) * weight;
  const real floor = lower(depth_at(u->bed, u->start.of[Q], i), spread(0));
  return (Verdict){error, poison, pace, floor - depth_at(u->bed, u->y.of[Q], i)};
}

INLINE void update_variant(const Physics *shared, const Update *given, Range cells,
                           Extremes *extremes, int dimensions, bool modified, bool last) {
  /* Local copies tell the compiler that the stores cannot change them. */
  const Physics physics = *shared;
  const Geometry geometry = *given->geometry;
  const BedRow bed = *given->bed;
  Update u = *given;
  u.bed = &bed;
  const double unit = 1 / FLUX_UNIT;
  Surround s = {u.faces[0],
                u.faces[1],
                u.faces[2],
                spread(unit * geometry.inverse_width[X]),
                spread(unit * geometry.south),
                spread(unit * geometry.north),
                spread(unit * geometry.inverse_width[Y])};
  const bool rubs = u.g_n2 || physics.g_n2 > 0, turns = geometry.coriolis != 0;
  const real zero = spread(0), dry = spread(physics.dry_depth);
  Verdict worst = {zero, zero, zero, zero};

  FOR_VECTORS(cells.first, cells.end) {
    if (dimensions == 1) s.by_width = unit * load(geometry.inverse_dx + i);
    const real h = value(u.row, DEPTH, i);
    const Vector M = flow_in(u.y, dimensions, i);
    const mask wet = less(dry, h);
    Vector F = forces(&u, &s, i, dimensions, modified, physics.moving);
    if (dimensions == 2 && turns) F = turned(geometry, u.row, i, F);
    if (rubs) {
      const Vector velocity = {
          {value(u.row, VELOCITY + X, i), dimensions == 2 ? value(u.row, VELOCITY + Y, i) : zero}};
      F = with_friction(dimensions, u.tau, u.g_n2 ? load(u.g_n2 + i) : spread(physics.g_n2),
                        higher(h, dry), velocity, M, F);
    }
    real k[UNKNOWNS] = {convergence(&s, dimensions, MASS, i), F.of[X], F.of[Y]};
    if (__builtin_expect(!all(wet), false)) { /* what is left in a dry cell decays */
      k[FLOW] = pick(wet, k[FLOW], k[FLOW] - M.of[X] * (1 / u.tau));
      k[FLOW + Y] = pick(wet, k[FLOW + Y], k[FLOW + Y] - M.of[Y] * (1 / u.tau));
    }

    if (last) {
      Verdict found = judge(&physics, &u, &s, i, k, dimensions);
      if (i + LANES > cells.end) {
        const mask own = within(i, 0, cells.end);
        found = (Verdict){pick(own, found.error, zero), pick(own, found.poison, zero),
                          pick(own, found.pace, zero), pick(own, found.undershoot, zero)};
      }
      worst = (Verdict){higher(found.error, worst.error), worst.poison + found.poison,
                        higher(found.pace, worst.pace), higher(found.undershoot, worst.undershoot)};
    }
#pragma GCC unroll 3
    for (int n = 0; n < FLOW + dimensions; n++) {
      /* Adding 0 turns -0 into 0, which a cell that is skipped while it rests would not do. */
      const Progress next =
          last ? (Progress){load(u.y.of[n] + i) + 0.0, k[n]}
               : progress(u.rate, u.dt, load(u.start.of[n] + i), load(u.sum.of[n] + i), k[n]);
      store(u.next_y.of[n] + i, next.y);
      store(u.next_sum.of[n] + i, next.sum);
    }
  }
  if (!last) return;
  /* A maximum would drop a NaN, so a sum carries it. */
  raise_to(&extremes->error,
           isfinite(sum_of_lanes(0 * worst.poison)) ? highest_lane(worst.error) : INFINITY);
  raise_to(&extremes->speed, FLUX_UNIT * highest_lane(worst.pace));
  raise_to(&extremes->undershoot, highest_lane(worst.undershoot));
}

static void update(const Physics *physics, const Update *u, Range cells, Extremes *extremes) {
  if (u->rate == K5) {
    BY_MODEL(physics, update_variant, true, physics, u, cells, extremes);
  } else {
    BY_MODEL(physics, update_variant, false, physics, u, cells, extremes);
  }
}

#endif
