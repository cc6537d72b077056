/* Signs that a result should not be trusted. Each check is collective, and if it finds the sign it
 * returns true with a warning in `text`, which has room for MESSAGE_SIZE. */
#ifndef MSV_SOLVER_MEASURE_DOUBTS_H
#define MSV_SOLVER_MEASURE_DOUBTS_H

#include "solver/solver.h"

/* In doubts_of_problem.c: these look at the problem as it is set up. */
bool bed_is_unresolved(Solver *solver, char *text);
bool cells_miss_the_land(Solver *solver, char *text);
bool uplift_has_begun(Solver *solver, char *text);
bool friction_is_capped(Solver *solver, char *text);
bool wave_is_a_level(Solver *solver, char *text);
bool wave_has_arrived_everywhere(Solver *solver, char *text);

/* In doubts_of_flow.c. These two read the view. */
bool flow_accelerates_like_gravity(Solver *solver, char *text);
bool flow_has_strong_bore(Solver *solver, char *text);

bool water_passes_the_land(Solver *solver, char *text);
bool drawdown_leaves_fine_cells(Solver *solver, char *text);

/* Of the highest run-up, so best asked at the end. */
bool shore_is_unresolved(Solver *solver, char *text);

/* Over the last step. They are cheap enough for every one, so that no short uplift is missed. */
bool bed_accelerates_like_gravity(Solver *solver, char *text);
bool scheme_has_changed(Solver *solver, char *text);

#endif
