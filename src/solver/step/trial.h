/* What a scheme does for the control of the step. */
#ifndef MSV_SOLVER_STEP_TRIAL_H
#define MSV_SOLVER_STEP_TRIAL_H

#include "solver/solver.h"

/* This rank's findings. */
typedef struct {
  Extremes extremes;
  double bed_gap; /* between the bed's motion and the stages' quadrature of d_t */
  double work;
  Survey survey;
} Trial;

static const Survey EMPTY_SURVEY = {.shores = {-INFINITY, -INFINITY, -INFINITY}};

/* A scheme's walk over a rank's cells. */
typedef struct {
  double order;     /* of its error, in the step */
  double cfl[AXES]; /* by default, in one and in two dimensions */
  /* False if there is no memory. Destroying what was not created is harmless. */
  bool (*create)(Solver *solver);
  void (*destroy)(Solver *solver);
  /* The ghosts that it wants of a state and its rates; at least REACH. */
  int (*halo_width)(const Solver *solver);
  /* Collective. Tries a step from `now` into `other`. */
  Trial (*try_step)(Solver *solver, double dt, double end_time);
  /* Collective. Sets a state's rates. */
  Trial (*take_rates)(Solver *solver, State state, double t);
} Walk;

extern const Walk FVCF_WALK, MOMENTUM_WALK;

static inline const Walk *walk_of(const Solver *solver) {
  return solver->scheme == SCHEME_FVCF ? &FVCF_WALK : &MOMENTUM_WALK;
}

/* Collective. Gives `now` or `other` the ghosts of its neighbours, unless it has them. */
static inline void want_ghosts(Solver *solver, const State *state) {
  bool *has = state == &solver->now ? &solver->now_has_ghosts : &solver->other_has_ghosts;
  if (!*has) halo_fill(&solver->halo, state->y, &state->y_t, walk_of(solver)->halo_width(solver));
  *has = true;
}

/* Notes the present state in the maxima and arrivals. A step does that as it begins, when the
 * state is in cache anyway. */
static inline void track_stretch(const Solver *solver, Stretch s, const BedRow *bed) {
  const Slice now = {s.cells, unknowns_from(solver->now.y, s.at), *bed};
  solver->kernels->measure->track(&solver->physics, &now, solver->now.y_t.of[Q] + s.at,
                                  solver->clock.time, solver->clock.last_dt,
                                  hazard_from(solver->hazard, s.at));
}

/* Where the kth of some nearly equal parts of a row starts. */
static inline int64_t even_cut(int64_t cells, int64_t k, int64_t parts) {
  return k == parts ? cells : (cells + GRAIN - 1) / GRAIN * k / parts * GRAIN;
}

/* A gap that is not a number is as bad as any. */
static inline double gap_between(double change, double quadrature) {
  return isnan(change - quadrature) ? INFINITY : fabs(change - quadrature);
}

#endif
