/* A run's options written out again: a Problem's text, identity and citations. */
#ifndef MSV_INPUT_MEMBER_TRANSCRIPT_H
#define MSV_INPUT_MEMBER_TRANSCRIPT_H

#include "input/member/member.h"

const char *record_text(Arena *arena, const Member *member);

/* The scope says which parameters are used, and the member's formulas must be canonical. */
const char *record_identity(Arena *arena, const Member *member, Scope scope);

void record_citations(Problem *problem, const Member *member);

/* Problem.ts_options. */
const char *record_ts_options(Arena *arena, const Member *member);

/* The numbers in full, or "none". */
const char *record_list(Arena *arena, List list);

#endif
