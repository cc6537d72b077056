/* Part of kernel.c: the Runge-Kutta stages on one tile. */
#ifndef MSV_SCHEME_FVCF_STAGE_LOOPS_H
#define MSV_SCHEME_FVCF_STAGE_LOOPS_H

#include "model/friction.h"
#include "scheme/fvcf/flux_loops.h"
#include "scheme/kernel.h"

/* The cells that must be right for so many more stages to come out right on the tile's own. */
INLINE Span span_for(const Tile *tile, int64_t stages_to_come) {
  int64_t reach = REACH * stages_to_come;
  return (Span){tile->overlaps[0] ? -reach : 0, tile->cells + (tile->overlaps[1] ? reach : 0)};
}

static void begin(const Tile *tile, Stage first) {
  double *q = tile->scratch->q + MARGIN, *U = tile->scratch->U + MARGIN;
  if (first == RATES_ONLY) {
    Span span = span_for(tile, 1);
    size_t bytes = (size_t)(span.end - span.first) * sizeof(double);
    memcpy(q + span.first, tile->to.q + span.first, bytes);
    memcpy(U + span.first, tile->to.U + span.first, bytes);
    return;
  }
  const State from = tile->from;
  const double ahead = BS_C[SECOND_STAGE] * tile->dt;
  Span span = span_for(tile, 3);
  FOR_VECTORS(span.first, span.end) {
    store(q + i, load(from.q + i) + ahead * load(from.q_t + i));
    store(U + i, load(from.U + i) + ahead * load(from.U_t + i));
  }
}

/* The arrays of one unknown. `kept` carries k2 to the third stage, and the increment to the last.
 */
typedef struct {
  const double *from, *from_t;
  double *y, *kept, *to, *to_t;
  double unit; /* its rate is this times the difference of the fluxes */
} Unknown;

/* Takes an unknown at index i through a stage. Returns the error there. */
INLINE real advance(Stage stage, double dt, Unknown w, int64_t i, real inflow) {
  real k = w.unit * inflow;
  if (stage == SECOND_STAGE) {
    store(w.y + i, load(w.from + i) + BS_C[THIRD_STAGE] * dt * w.unit * inflow);
    store(w.kept + i, inflow);
  } else if (stage == THIRD_STAGE) {
    real change = increment(dt, load(w.from_t + i), w.unit, load(w.kept + i), inflow);
    store(w.y + i, load(w.from + i) + change);
    store(w.kept + i, change);
  } else {
    store(w.to + i, load(w.y + i));
    store(w.to_t + i, k);
    if (stage == LAST_STAGE) return embedded_error(dt, load(w.kept + i), load(w.from_t + i), k);
  }
  return 0 * k; /* no error, but a NaN lives on */
}

INLINE void update(const Physics *shared, const Tile *tile, BedRow cells, Span span, Stage stage,
                   bool with_friction, Extremes *extremes) {
  /* Local copies tell the compiler that the stores cannot change them. */
  const Physics physics = *shared;
  const State from = tile->from, to = tile->to;
  const double dt = tile->dt, by_H = 1 / physics.deepest;
  Scratch *s = tile->scratch;
  double *q = s->q + MARGIN, *U = s->U + MARGIN;
  const Unknown qs = {from.q, from.q_t, q, s->q_k + MARGIN, to.q, to.q_t, physics.inverse_dx / 2};
  const Unknown Us = {from.U, from.U_t, U, s->U_k + MARGIN, to.U, to.U_t, physics.inverse_dx / 4};
  const double *F = s->F + MARGIN, *G_left = s->G_left + MARGIN;
  const double *G_right = physics.has_land ? s->G_right + MARGIN : G_left;
  real zero = spread(0), worst = zero, poison = zero, least = spread(INFINITY);

  FOR_VECTORS(span.first, span.end) {
    real h = depth_at(&cells, q, i);
    real q_in = load(F + i) - load(F + i + 1);
    real U_in = load(G_right + i) - load(G_left + i + 1);
    if (with_friction) {
      real u = column(physics.g, bed_at(&cells, i, physics.moving), zero, load(U + i)).u;
      real wet_h = higher(h, spread(physics.shore.dry_depth));
      U_in -= 1 / Us.unit * friction(physics.g_n2, physics.inverse_dx, wet_h, u);
    }
    real q_error = advance(stage, dt, qs, i, q_in), U_error = advance(stage, dt, Us, i, U_in);
    if (stage == SECOND_STAGE || stage == THIRD_STAGE) continue;

    real both = q_error + U_error; /* a maximum would drop a NaN */
    /* The velocity of a film must not set the step. */
    if (physics.has_land) U_error *= lower(h * by_H, spread(1));
    real error = higher(q_error, U_error);
    if (i + LANES > span.end) {
      mask own = within(i, 0, span.end);
      both = pick(own, both, zero);
      error = pick(own, error, zero);
      h = pick(own, h, least);
    }
    poison += both;
    worst = higher(error, worst);
    least = lower(h, least);
  }
  if (stage == SECOND_STAGE || stage == THIRD_STAGE) return;

  raise_to(&extremes->error, isfinite(sum_of_lanes(0 * poison)) ? highest_lane(worst) : INFINITY);
  if (any(at_most(least, spread(physics.shore.dry_depth)))) extremes->ran_dry = 1;
}

INLINE void stage_variant(const Physics *physics, const Tile *tile, const BedView *bed, Stage stage,
                          Extremes *extremes) {
  bool last = stage == LAST_STAGE || stage == RATES_ONLY;
  Span span = span_for(tile, last ? 0 : LAST_STAGE - stage);
  if (physics->moving) {
    fluxes(physics, bed, span, tile, true, last, extremes);
  } else {
    fluxes(physics, bed, span, tile, false, last, extremes);
  }
  if (tile->wall[0]) tile->scratch->F[MARGIN] = 0;
  if (tile->wall[1]) tile->scratch->F[MARGIN + tile->cells] = 0;
  if (physics->g_n2 > 0) {
    update(physics, tile, bed->cells, span, stage, true, extremes);
  } else {
    update(physics, tile, bed->cells, span, stage, false, extremes);
  }
}

static void take_stage(const Physics *physics, const Tile *tile, const BedView *bed, Stage stage,
                       Extremes *extremes) {
  if (stage == SECOND_STAGE) stage_variant(physics, tile, bed, SECOND_STAGE, extremes);
  if (stage == THIRD_STAGE) stage_variant(physics, tile, bed, THIRD_STAGE, extremes);
  if (stage == LAST_STAGE) stage_variant(physics, tile, bed, LAST_STAGE, extremes);
  if (stage == RATES_ONLY) stage_variant(physics, tile, bed, RATES_ONLY, extremes);
}

#endif
