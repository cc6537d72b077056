/* The faults of one run: that of the -fault_ options, and those of -fault_file. */
#ifndef MSV_INPUT_FAULT_EARTHQUAKE_H
#define MSV_INPUT_FAULT_EARTHQUAKE_H

#include "input/member/draft.h"

bool check_faults(const Member *member, Error *error);

/* Their uplift on a map, or NULL if there are none. It notes the magnitude, and warns of doubts. */
const Function *earthquake_uplift(Draft *draft, Window map);

#endif
