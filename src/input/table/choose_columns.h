/* Which two columns of a table to read, and in what units. */
#ifndef MSV_INPUT_TABLE_CHOOSE_COLUMNS_H
#define MSV_INPUT_TABLE_CHOOSE_COLUMNS_H

#include "input/options/setting.h"
#include "input/table/find_header.h"
#include "input/table/heading_words.h"

enum { ARGUMENT, VALUE };

/* What is asked of a table. */
typedef struct {
  const char *name; /* "bed" for -bed_file */
  Role role[2];     /* of the argument and the value */
  const Setting *file;
  const Setting *columns, *scale, *decimal, *positive; /* each may be NULL */
} Query;

typedef struct {
  size_t index; /* from 0 */
  Span heading;
  Unit unit;
  double factor;
} TableColumn;

bool columns_choose(Arena *arena, const Query *query, const Sheet *sheet, TableColumn columns[2],
                    Error *error);

/* A column with no unit is in SI, unless the text above, in or below the rows casts doubt on that.
 */
bool columns_check_units(const Query *query, const Sheet *sheet, const TableColumn columns[2],
                         Lines below, Error *error);

#endif
