/* One run on its way from settings to a Problem. */
#ifndef MSV_INPUT_OPTIONS_MEMBER_H
#define MSV_INPUT_OPTIONS_MEMBER_H

#include "input/formula/parser.h"
#include "input/options/gather.h"

typedef struct {
  const Settings *settings;
  size_t index;
  const Setting *of[OPTION_COUNT]; /* this member's values, less those that have no effect */
} Member;

Member member_of(const Settings *settings, size_t index);

/* The formula or the table that is given for -bed, -eta and the like, or NULL. */
const Setting *member_function(const Member *member, OptionId function);

/* The ith of the settings' families. */
const Setting *member_family(const Member *member, size_t i);

/* The parameters, in the order of the families, with no variables yet. */
Scope member_scope(Arena *arena, const Member *member);

/* -domain, or else the extent of the bed's table. */
void member_domain(const Member *member, double domain[2]);

EndKind member_end(const Member *member, int side);

/* The checks that involve more than one option. Their cost doesn't grow with lists or tables. */
bool check_combinations(const Member *member, Error *error);

/* True if a snapshot's time is past the final time by more than round-off. */
bool is_after(double time, double final_time);

/* The Problem of a member that has passed its check. NULL on failure. */
Problem *member_problem(const Member *member, const char *output, Error *error);

#endif
