/* The lines of a table, the cells of a line, and the number in a cell. */
#ifndef MSV_INPUT_TABLE_SPLIT_LINE_H
#define MSV_INPUT_TABLE_SPLIT_LINE_H

#include "base/text.h"
#include "input/limits.h"

typedef struct {
  Span text; /* without the mark of a comment, and without a comment after numbers */
  size_t number;
  bool is_comment;
} Line;

typedef struct {
  Span rest;
  size_t taken;
} Lines;

/* Passes over lines that hold no letter or digit, such as ",,," and "-----". */
bool lines_next(Lines *lines, Line *line);

/* In the order of preference: a table with tabs has spaces too, and one with semicolons, commas. */
typedef enum { BY_TAB, BY_SEMICOLON, BY_BAR, BY_SPACES, BY_COMMA, SEPARATOR_COUNT } Separator;

typedef struct {
  Span cell[MAX_COLUMNS]; /* trimmed, and without quotes */
  size_t count;
  size_t filled; /* up to the last one that isn't empty */
  bool too_many;
} Cells;

#define TOO_MANY_COLUMNS "line %zu has more columns than the limit of %d"

void cells_split(Span line, Separator separator, Cells *cells);

/* An empty span past the last cell. */
Span cells_at(const Cells *cells, size_t column);

/* The count of cells up to the last that is numeric. */
size_t cells_width(const Cells *cells);

/* Reads a number whose decimal mark is '.' or ','. The other of the two, a space or an apostrophe
 * may part its thousands. */
bool cell_number(Span cell, char mark, double *value);

/* NaN, N/A and the like. */
bool cell_says_no_data(Span cell);

/* A number with either mark, or a word that stands for a missing one. */
bool cell_is_numeric(Span cell);

/* True also for a number with a slip in it. */
bool cell_starts_as_number(Span cell);

#endif
