/* The ways in which a cell may spell a number, or the lack of one. */
#ifndef MSV_INPUT_TABLE_CELL_NUMBER_H
#define MSV_INPUT_TABLE_CELL_NUMBER_H

#include "base/text.h"

#define SPREADSHEET_ERRORS "#N/A|#NV|#VALUE!|#DIV/0!|#NUM!|#REF!|#NAME?"

/* Reads a number whose decimal mark is '.' or ','. The other of the two, a space or an apostrophe
 * may part its thousands. */
bool cell_number(Span cell, char mark, double *value);

/* NaN, N/A and the like. */
bool cell_says_no_data(Span cell);

/* A number with either mark, or a word that stands for a missing one. */
bool cell_is_numeric(Span cell);

/* True also for a number with a slip in it. */
bool cell_starts_as_number(Span cell);

typedef struct {
  double value;
  Span unit;           /* whatever letters follow the number; NULL if there are none */
  int chainage_places; /* 3 in 2+500, 2 in 25+00, and otherwise 0 */
} CellQuantity;

/* Reads what cell_number does, and also 800 m, (12.25), 12.25- and 2+500.5. */
bool cell_quantity(Span cell, char mark, CellQuantity *quantity);

/* The same with either decimal mark. */
bool cell_any_quantity(Span cell, CellQuantity *quantity);

#endif
