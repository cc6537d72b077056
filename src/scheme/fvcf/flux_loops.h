/* Part of kernel.c: from a tile's scratch state to the fluxes on its faces. */
#ifndef MSV_SCHEME_FVCF_FLUX_LOOPS_H
#define MSV_SCHEME_FVCF_FLUX_LOOPS_H

#include "scheme/fvcf/flux.h"
#include "scheme/fvcf/tile.h"
#include "scheme/fvcf/uno2.h"

/* A stage's cell values, and the changes from each centre to its right face. Reconstructing eta,
 * not h, is what keeps still water exactly still. */
typedef struct {
  const double *eta, *U;
  double *eta_slope, *U_slope;
  Parabolas of_eta, of_U; /* of the cells that are next */
} Profile;

/* To spare the cache, the slopes lie one vector ahead of the fluxes that will overwrite them. */
INLINE Profile profile_from(Scratch *scratch, int64_t first, bool moving) {
  const double *eta = (moving ? scratch->eta : scratch->q) + MARGIN, *U = scratch->U + MARGIN;
  return (Profile){.eta = eta,
                   .U = U,
                   .eta_slope = scratch->F + MARGIN + LANES,
                   .U_slope = scratch->G + MARGIN + LANES,
                   .of_eta = first_parabolas(eta + (first & -LANES)),
                   .of_U = first_parabolas(U + (first & -LANES))};
}

/* The vectors must come in order, from the profile's first. The parabolas are a vector ahead, so
 * that the slopes need not wait for them. */
INLINE void reconstruct(Profile *w, int64_t i) {
  store(w->eta_slope + i, half_slope(w->of_eta));
  store(w->U_slope + i, half_slope(w->of_U));
  w->of_eta = next_parabolas(w->of_eta, w->eta + i + LANES);
  w->of_U = next_parabolas(w->of_U, w->U + i + LANES);
}

/* The water on the two sides of a face. */
typedef struct {
  Column L, R;
} Sides;

INLINE Sides sides_of(double g, const Profile *w, BedPoint face, int64_t i) {
  return (Sides){column(g, face, load(w->eta + i - 1) + load(w->eta_slope + i - 1),
                        load(w->U + i - 1) + load(w->U_slope + i - 1)),
                 column(g, face, load(w->eta + i) - load(w->eta_slope + i),
                        load(w->U + i) - load(w->U_slope + i))};
}

/* The same again, for a rare path. Without the barrier the common path would save the first result
 * for it, which costs a tenth of a step where there are only 16 registers. */
INLINE Sides sides_afresh(double g, const Profile *w, BedPoint face, int64_t i) {
  __asm__ volatile("" ::: "memory");
  return sides_of(g, w, face, i);
}

INLINE Flux face_flux(double g, BedPoint face, const Profile *w, Range span, int64_t i,
                      bool *ran_dry) {
  Sides at = sides_of(g, w, face, i);
  if (__builtin_expect(all(both_subcritical(g, at.L, at.R)), true))
    return subcritical_flux(g, face, at.L, at.R);

  at = sides_afresh(g, w, face, i);
  *ran_dry |= any(at_most(lower(at.L.h, at.R.h), spread(0)) & within(i, span.first, span.end + 1));
  return any_regime_flux(g, face, at.L, at.R);
}

INLINE void fetch_ahead(const Tile *tile, int64_t i) {
  if (!tile->wanted[0]) return;
#pragma GCC unroll 4
  for (int k = 0; k < WANTED; k++) __builtin_prefetch(tile->wanted[k] + i, 0, 2);
}

/* Slopes, and a moving bed's 1/m, are prepared ahead of the fluxes. AVX-512 has the registers to do
 * both in one loop, where they fill the time that a flux waits for its division and root. */
enum { ONE_LOOP = LANES == 8, LEAD = 4 * LANES };

INLINE void prepare(Profile *w, const BedRow *faces, Scratch *scratch, int64_t i, bool moving) {
  if (moving) store(scratch->inverse_m + MARGIN + i, bed_at(faces, i, true).inverse_m);
  reconstruct(w, i);
}

INLINE void fluxes(const Physics *physics, BedView bed, Range span, const Tile *tile, bool moving,
                   bool with_speed, Extremes *extremes) {
  const double g = physics->g;
  Scratch *s = tile->scratch;
  if (moving) {
    FOR_VECTORS(span.first - REACH, span.end + REACH) {
      store(s->eta + MARGIN + i, surface_at(&bed.cells, s->q + MARGIN, i, true));
    }
  }
  Profile w = profile_from(s, span.first - 1, moving);
  const int64_t prepared = ONE_LOOP ? (span.first & -LANES) + LEAD : span.end + 1;
  FOR_VECTORS(span.first - 1, prepared) prepare(&w, &bed.faces, s, i, moving);

  bool ran_dry = false;
  real fastest = spread(0);
  FOR_VECTORS(span.first, span.end + 1) {
    if (ONE_LOOP && i + LEAD <= span.end) prepare(&w, &bed.faces, s, i + LEAD, moving);
    fetch_ahead(tile, i);
    BedPoint face = bed_at(&bed.faces, i, moving);
    if (moving) face.inverse_m = load(s->inverse_m + MARGIN + i);
    Flux flux = face_flux(g, face, &w, span, i, &ran_dry);
    store(s->F + MARGIN + i, flux.F);
    store(s->G + MARGIN + i, flux.G);
    if (!with_speed) continue;
    if (i + LANES > span.end) flux.speed = pick(within(i, 0, span.end + 1), flux.speed, fastest);
    fastest = higher(flux.speed, fastest);
  }
  if (ran_dry) extremes->ran_dry = 1;
  if (with_speed) raise_to(&extremes->speed, highest_lane(fastest));
}

#endif
