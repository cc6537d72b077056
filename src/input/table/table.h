/* A table of the user's, read as a function of its first column. */
#ifndef MSV_INPUT_TABLE_TABLE_H
#define MSV_INPUT_TABLE_TABLE_H

#include "function/curve.h"
#include "input/options/gather.h"

typedef enum { DAY_FIRST, MONTH_FIRST, DATE_ORDERS } DateOrder;

typedef enum { UNDATED, BY_CLOCK, BY_DATE } DatingKind;

/* When a record was taken. Its curve starts at its first row, until table_for_run moves it. */
typedef struct {
  DatingKind kind;
  /* The first row's seconds since 1970, or since midnight. They differ if 03/11 may be either. */
  double first[DATE_ORDERS];
  double length; /* in seconds, up to the last row */
  double factor; /* of -NAME_scale */
} Dating;

#define EITHER_ORDER "the day may be %.10s or %.10s; give -%s_date_order dmy or -%s_date_order mdy"

enum { MOST_TABLE_WARNINGS = 8 };

typedef struct Table {
  Curve curve; /* in metres and seconds; a bed is a depth */
  uint64_t hash;
  Dating dating;
  bool is_path;
  const char *absolute_path;
  const char *note; /* what was understood, in whole lines */
  const char *warnings[MOST_TABLE_WARNINGS];
  size_t warning_count;
} Table;

/* Reads the table that `file`, a -NAME_file, names, by the settings' other -NAME_ options. */
const Table *table_read(Arena *arena, Reader reader, const Settings *settings, const Setting *file,
                        Error *error);

/* The table as one run has it: joined as that run asks, moved to its start date, and with the
 * warnings that it gives cause for. `of` are the run's settings. NULL on failure. */
const Table *table_for_run(Arena *arena, const Setting *const of[], const Setting *file,
                           const Problem *problem, Error *error);

#endif
