/* A table of the user's, read as a function of its first column. */
#ifndef MSV_INPUT_TABLE_TABLE_H
#define MSV_INPUT_TABLE_TABLE_H

#include "function/curve.h"
#include "input/options/gather.h"

typedef struct Table {
  Curve curve; /* in metres and seconds; a bed is a depth */
  uint64_t hash;
  const char *absolute_path;
  const char *note;    /* what was understood, in whole lines */
  const char *warning; /* or NULL */
} Table;

/* Reads the table that `file`, a -NAME_file, names, by the settings' other -NAME_ options. */
const Table *table_read(Arena *arena, Reader reader, const Settings *settings, const Setting *file,
                        Error *error);

#endif
