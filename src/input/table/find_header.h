/* How a table is laid out: what parts its cells, where its numbers start, and its header. */
#ifndef MSV_INPUT_TABLE_FIND_HEADER_H
#define MSV_INPUT_TABLE_FIND_HEADER_H

#include "input/table/split_line.h"

enum { COLUMNS_SURVEYED = 64 };

typedef struct {
  Separator separator;
  Lines above;                         /* the lines before the first row of numbers */
  Lines rows;                          /* from that row on */
  Cells first;                         /* the first typical row */
  uint64_t numeric;                    /* a bit for each surveyed column that holds numbers */
  Cells names, units;                  /* their counts are 0 where there is no such line */
  size_t first_at, names_at, units_at; /* the lines of those three */
} Sheet;

/* On failure the message gives the cause alone. */
bool sheet_survey(Arena *arena, const char *text, Sheet *sheet, Error *error);

#endif
