/* A Problem while it is being filled in. */
#ifndef MSV_INPUT_MEMBER_DRAFT_H
#define MSV_INPUT_MEMBER_DRAFT_H

#include "input/member/member.h"

typedef struct {
  Problem *problem;
  Arena *arena; /* the problem's */
  Member member;
  Scope scope;
  Text notes;
} Draft;

/* Has the record of the run say what is in force, where that isn't what was typed. */
Setting *draft_restate(Draft *draft, OptionId id, const char *canonical);
void draft_restate_list(Draft *draft, OptionId id, List list);

/* Keeps the pointer. */
void draft_warn(Draft *draft, const char *text);

#endif
