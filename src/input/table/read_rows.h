/* The numbers in two columns of a table, as they are written. */
#ifndef MSV_INPUT_TABLE_READ_ROWS_H
#define MSV_INPUT_TABLE_READ_ROWS_H

#include "input/table/choose_columns.h"

typedef struct {
  double *numbers[2]; /* of the argument and the value */
  size_t *line;
  size_t count;
  bool decimal_commas, footer;
  Lines below; /* all that follows the last row */
} TableRows;

/* Each line from the first row on is read, or refused by its number, or is a comment or footer. */
bool rows_read(Arena *arena, const Query *query, const Sheet *sheet, const TableColumn columns[2],
               TableRows *rows, Error *error);

#endif
