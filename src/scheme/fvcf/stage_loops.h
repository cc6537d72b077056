/* Part of kernel.c: the Runge-Kutta stages on one tile. */
#ifndef MSV_SCHEME_FVCF_STAGE_LOOPS_H
#define MSV_SCHEME_FVCF_STAGE_LOOPS_H

#include "model/friction.h"
#include "scheme/fvcf/flux_loops.h"
#include "scheme/fvcf/kernel.h"

/* The cells that must be right for so many more stages to come out right on the tile's own. */
INLINE Range span_for(const Tile *tile, int64_t stages_to_come) {
  int64_t reach = REACH * stages_to_come;
  return (Range){tile->overlaps[0] ? -reach : 0, tile->cells + (tile->overlaps[1] ? reach : 0)};
}

static void begin(const Tile *tile, Stage first) {
  double *q = tile->scratch->q + MARGIN, *U = tile->scratch->U + MARGIN;
  if (first == RATES_ONLY) {
    Range span = span_for(tile, 1);
    size_t bytes = (size_t)(span.end - span.first) * sizeof(double);
    memcpy(q + span.first, tile->to.y.of[Q] + span.first, bytes);
    memcpy(U + span.first, tile->to.y.of[FLOW] + span.first, bytes);
    return;
  }
  const State from = tile->from;
  const double ahead = BS_C[SECOND_STAGE] * tile->dt;
  Range span = span_for(tile, 3);
  FOR_VECTORS(span.first, span.end) {
    store(q + i, load(from.y.of[Q] + i) + ahead * load(from.y_t.of[Q] + i));
    store(U + i, load(from.y.of[FLOW] + i) + ahead * load(from.y_t.of[FLOW] + i));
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

INLINE void update(const Physics *shared, const Tile *tile, BedRow cells, Range span, Stage stage,
                   bool with_friction, Extremes *extremes) {
  /* Local copies tell the compiler that the stores cannot change them. */
  const Physics physics = *shared;
  const State from = tile->from, to = tile->to;
  const double dt = tile->dt, inverse_dx = tile->inverse_dx, *g_n2 = tile->g_n2;
  Scratch *s = tile->scratch;
  double *q = s->q + MARGIN, *U = s->U + MARGIN;
  const Unknown qs = {from.y.of[Q], from.y_t.of[Q], q, s->q_k + MARGIN, to.y.of[Q],
                      to.y_t.of[Q], inverse_dx / 2};
  const Unknown Us = {from.y.of[FLOW], from.y_t.of[FLOW], U, s->U_k + MARGIN, to.y.of[FLOW],
                      to.y_t.of[FLOW], inverse_dx / 4};
  const double *F = s->F + MARGIN, *G = s->G + MARGIN;
  real zero = spread(0), worst = zero, poison = zero, least = spread(INFINITY);

  FOR_VECTORS(span.first, span.end) {
    real h = depth_at(&cells, q, i);
    real q_in = load(F + i) - load(F + i + 1);
    real U_in = load(G + i) - load(G + i + 1);
    if (with_friction) {
      real u = column(physics.g, bed_at(&cells, i, physics.moving), zero, load(U + i)).u;
      real wet_h = higher(h, spread(physics.dry_depth));
      U_in -= 1 / Us.unit *
              friction(g_n2 ? load(g_n2 + i) : spread(physics.g_n2), inverse_dx, wet_h, u);
    }
    real q_error = advance(stage, dt, qs, i, q_in), U_error = advance(stage, dt, Us, i, U_in);
    if (stage == SECOND_STAGE || stage == THIRD_STAGE) continue;

    real both = q_error + U_error; /* a maximum would drop a NaN */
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
  if (any(at_most(least, spread(physics.dry_depth)))) extremes->ran_dry = 1;
}

INLINE void stage_variant(const Physics *physics, const Tile *tile, const BedView *bed, Stage stage,
                          Extremes *extremes) {
  bool last = stage == LAST_STAGE || stage == RATES_ONLY;
  Range span = span_for(tile, last ? 0 : LAST_STAGE - stage);
  if (physics->moving) {
    fluxes(physics, *bed, span, tile, true, last, extremes);
  } else {
    fluxes(physics, *bed, span, tile, false, last, extremes);
  }
  if (tile->wall[0]) tile->scratch->F[MARGIN] = 0;
  if (tile->wall[1]) tile->scratch->F[MARGIN + tile->cells] = 0;
  if (physics->g_n2 > 0 || tile->g_n2) {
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
