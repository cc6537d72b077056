/* Telling the watcher how the run is going. */
#include "base/collective.h"
#include "run/context.h"
#include "solver/doubts.h"
#include "solver/view.h"

/* An inspection costs a few steps, so these keep it to about 1% of a run. */
enum { MOST_INSPECTIONS = 50, LEAST_STEPS_BETWEEN = 100 };

void run_warn(const Msv *msv, const char *text) {
  if (msv->watcher.warn && rank_in(msv->comm) == 0) msv->watcher.warn(msv->watcher.context, text);
}

static void check(Msv *msv, Doubt doubt, bool (*finds)(Solver *, char *)) {
  char text[MESSAGE_SIZE];
  if (msv->warned[doubt] || !finds(msv->solver, text)) return;
  msv->warned[doubt] = true;
  run_warn(msv, text);
}

void run_inspect_start(Msv *msv) {
  for (size_t i = 0; i < msv->problem->warning_count; i++) run_warn(msv, msv->problem->warnings[i]);
  check(msv, DOUBT_SLOPE, bed_is_unresolved);
  check(msv, DOUBT_NARROW_LAND, cells_miss_the_land);
  check(msv, DOUBT_UPLIFT, uplift_has_begun);
  check(msv, DOUBT_FRICTION, friction_is_capped);
  run_inspect(msv, true);
}

void run_inspect(Msv *msv, bool now) {
  const Clock *clock = &msv->solver->clock;
  if (!msv->watcher.warn) return;
  if (clock->steps > msv->steps_before)
    check(msv, DOUBT_ACCELERATION, bed_accelerates_like_gravity);
  if (!now && (clock->time < msv->next_inspection_time || clock->steps < msv->next_inspection_step))
    return;
  msv->next_inspection_time = clock->time + msv->problem->final_time / MOST_INSPECTIONS;
  msv->next_inspection_step = clock->steps + LEAST_STEPS_BETWEEN;
  view_at(msv->solver, clock->time);
  check(msv, DOUBT_ACCELERATION, flow_accelerates_like_gravity);
  check(msv, DOUBT_BORE, flow_has_strong_bore);
  check(msv, DOUBT_FLOODED_END, water_passes_the_land);
}
