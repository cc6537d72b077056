/* The table of -gauges_file: points, with names if it has any. */
#ifndef MSV_INPUT_TABLE_GAUGE_TABLE_H
#define MSV_INPUT_TABLE_GAUGE_TABLE_H

#include "input/options/setting.h"
#include "input/request.h"

typedef struct GaugeTable {
  double (*points)[AXES];
  const char **names; /* NULL for a gauge that has none */
  size_t count;
  const char *note; /* what was understood, in whole lines */
} GaugeTable;

/* Sets the file's gauges, its absolute path and its digest. */
bool gauge_table_read(Arena *arena, Reader reader, Setting *file, Error *error);

#endif
