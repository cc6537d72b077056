/* Part of kernel.c: from the fluxes about a row to its rates, and on to the next stage. */
#ifndef MSV_SCHEME_MOMENTUM_UPDATE_LOOPS_H
#define MSV_SCHEME_MOMENTUM_UPDATE_LOOPS_H

#include "scheme/measure/flow.h"
#include "scheme/momentum/flux_loops.h"
#include "scheme/momentum/thin_water.h"

/* The error counts for this much at a bore or a shore, where the cells and not the step limit the
 * accuracy. It is not 0, so that an unstable step is still caught. */
static const double ROUGH_WEIGHT = 1e-3;

/* The faces about a row, and what turns their differences into rates. */
typedef struct {
  const double *along, *south, *north;
  real by_width[AXES];
} Surround;

/* What enters by the face before a cell, less what leaves by the one after. */
INLINE real inflow(const Surround *s, int axis, int entering, int leaving, int64_t i) {
  return axis == X ? value(s->along, entering, i) - value(s->along, leaving, i + 1)
                   : value(s->south, entering, i) - value(s->north, leaving, i);
}

/* The rates from the fluxes of h, M and h v. */
typedef struct {
  real h;
  Vector M;
  real hv;
} Balance;

INLINE Balance through_faces(const Surround *s, int64_t i, int dimensions, bool modified) {
  const real by_x = s->by_width[X], by_y = s->by_width[Y];
  Balance b = {.h = inflow(s, X, MASS, MASS, i) * by_x,
               .M = {{inflow(s, X, ALONG_AFTER, ALONG_BEFORE, i) * by_x}}};
  if (modified) b.hv = inflow(s, X, UPWARD, UPWARD, i) * by_x;
  if (dimensions == 1) return b;
  b.h = fused(inflow(s, Y, MASS, MASS, i), by_y, b.h);
  b.M.of[X] = fused(inflow(s, Y, ACROSS, ACROSS, i), by_y, b.M.of[X]);
  b.M.of[Y] = fused(inflow(s, Y, ALONG_AFTER, ALONG_BEFORE, i), by_y,
                    inflow(s, X, ACROSS, ACROSS, i) * by_x);
  if (modified) b.hv = fused(inflow(s, Y, UPWARD, UPWARD, i), by_y, b.hv);
  return b;
}

/* The sphere turns the flow, and a cell's south and north faces differ in length. That must not
 * weigh on water at rest. */
INLINE Balance on_sphere(const Physics *physics, Geometry geometry, const Surround *s,
                         const double *row, int64_t i, bool modified, Balance b) {
  const real taper = spread(geometry.taper / FLUX_UNIT);
  const real turning =
      fused(spread(geometry.curvature), value(row, VELOCITY + X, i), spread(geometry.coriolis));
  const real rest = pressure_at_rest(physics->g, physics->dry_depth, value(row, SURFACE, i),
                                     value(row, DEPTH, i));
  const real along = fused(spread(-2 * FLUX_UNIT), rest,
                           value(s->south, ALONG_AFTER, i) + value(s->north, ALONG_BEFORE, i));
  const real across = value(s->south, ACROSS, i) + value(s->north, ACROSS, i);
  b.h = fused(taper, value(s->south, MASS, i) + value(s->north, MASS, i), b.h);
  b.M.of[X] = fused(turning, value(row, DISCHARGE + Y, i), fused(taper, across, b.M.of[X]));
  b.M.of[Y] = fused(-turning, value(row, DISCHARGE + X, i), fused(taper, along, b.M.of[Y]));
  if (modified) b.hv = fused(taper, value(s->south, UPWARD, i) + value(s->north, UPWARD, i), b.hv);
  return b;
}

/* M_t without friction. */
INLINE Vector over_the_bed(const Update *u, const Surround *s, int64_t i, int dimensions,
                           bool moving, Balance b) {
#pragma GCC unroll 2
  for (int axis = X; axis < dimensions; axis++) {
    b.M.of[axis] = fused(-b.hv, bed_slope(u->bed, axis, i, moving), b.M.of[axis]);
    if (moving)
      b.M.of[axis] += value(u->row, DEPTH, i) * value(u->row, VERTICAL, i) *
                      inflow(s, axis, MEAN_BED_RATE, MEAN_BED_RATE, i) * s->by_width[axis];
  }
  return b.M;
}

/* The stencils carry ever smaller numbers far ahead of a wave. Rates that would be lost in rounding
 * the deepest water are 0, so that the sea there stays at rest and can be skipped. */
INLINE void drop_unfelt(real of_h, real of_M, real *h_t, Vector *M_t) {
  const mask still = less(magnitude(*h_t), of_h);
  if (__builtin_expect(!any(still), true)) return;
  *h_t = pick(still, spread(0), *h_t);
#pragma GCC unroll 2
  for (int axis = X; axis < AXES; axis++)
    M_t->of[axis] = pick(still & less(magnitude(M_t->of[axis]), of_M), spread(0), M_t->of[axis]);
}

/* It is the end of a long chain of operations, so it has a loop of its own. */
INLINE void take_drag(const Physics *physics, const Update *u, Range cells, int dimensions,
                      double *drag) {
  const double *row = u->row, *g_n2 = u->g_n2;
  const real dry = spread(physics->dry_depth), uniform = spread(physics->g_n2);
  FOR_VECTORS(cells.first, cells.end) {
    const Vector velocity = {
        {value(row, VELOCITY + X, i), dimensions == 2 ? value(row, VELOCITY + Y, i) : dry}};
    const Drag found = drag_on(dimensions, g_n2 ? load(g_n2 + i) : uniform,
                               higher(value(row, DEPTH, i), dry), velocity);
    put(drag, 0, i, found.k);
    put(drag, 1, i, found.rate);
  }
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
  real pace = value(u->row, SPEED + X, i) * s->by_width[X];
  if (dimensions == 2) {
    const real along_y = step_error(u->dt, load(u->sum.of[FLOW + Y] + i), k[FLOW + Y]);
    poison += along_y;
    of_M = higher(along_y, of_M);
    pace += value(u->row, SPEED + Y, i) * s->by_width[Y];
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
  Surround s = {
      u.faces[0],
      u.faces[1],
      u.faces[2],
      {spread(unit * geometry.inverse_width[X]), spread(unit * geometry.inverse_width[Y])}};
  const bool rubs = u.g_n2 || physics.g_n2 > 0, turns = geometry.coriolis != 0;
  const real zero = spread(0), dry = spread(physics.dry_depth);
  const double unfelt = DBL_EPSILON * physics.deepest * physics.deep_speed *
                        (geometry.inverse_width[X] + geometry.inverse_width[Y]);
  Verdict worst = {zero, zero, zero, zero};
  _Alignas(64) double room[2 * ROW_SPAN];
  double *drag = room + ROW_MARGIN;
  if (rubs) take_drag(&physics, &u, cells, dimensions, drag);

  FOR_VECTORS(cells.first, cells.end) {
    if (dimensions == 1) s.by_width[X] = unit * load(geometry.inverse_dx + i);
    const real h = value(u.row, DEPTH, i);
    const Vector M = flow_in(u.y, dimensions, i);
    const mask wet = less(dry, h);
    Balance b = through_faces(&s, i, dimensions, modified);
    if (dimensions == 2 && turns) b = on_sphere(&physics, geometry, &s, u.row, i, modified, b);
    Vector F = modified ? over_the_bed(&u, &s, i, dimensions, physics.moving, b) : b.M;
    if (dimensions == 2) drop_unfelt(spread(unfelt), spread(unfelt * physics.deep_speed), &b.h, &F);
    if (rubs)
      F = with_friction(dimensions, u.tau, (Drag){value(drag, 0, i), value(drag, 1, i)},
                        higher(h, dry), M, F);
    real k[UNKNOWNS] = {b.h, F.of[X], F.of[Y]};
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
