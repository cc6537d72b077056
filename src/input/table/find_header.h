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
  uint64_t dated;                      /* and for each that holds a date or a clock, in text */
  Line count;                          /* a line that gives the count of rows; number 0 if none */
  Cells names, units;                  /* their counts are 0 where there is no such line */
  size_t first_at, names_at, units_at; /* the lines of those three */
} Sheet;

/* The bit of a column in those masks; 0 past the last that is surveyed. */
static inline uint64_t column_bit(size_t column) {
  return column < COLUMNS_SURVEYED ? UINT64_C(1) << column : 0;
}

static inline bool sheet_has_numbers(const Sheet *sheet, size_t column) {
  return column >= COLUMNS_SURVEYED || sheet->numeric & column_bit(column);
}

/* The lowest column of a mask that isn't empty. */
static inline size_t first_column(uint64_t mask) {
  return (size_t)__builtin_ctzll(mask);
}

/* True if the header says that a column of x counts westward, or one of y southward. */
bool sheet_counts_back(const Sheet *sheet, size_t column, int axis);

/* On failure the message gives the cause alone. */
bool sheet_survey(Arena *arena, const char *text, Sheet *sheet, Error *error);

#endif
