/* Tables that can be read, but are probably not what was meant. */
#ifndef MSV_INPUT_TABLE_WARNINGS_H
#define MSV_INPUT_TABLE_WARNINGS_H

#include "input/table/rows/rows.h"

/* Adds those that the file alone gives cause for. */
void warn_of_reading(const Reading *reading, Table *table);

/* Adds those that depend on the run. `of` are its settings, and `file` is the table's among them.
 */
void warn_of_use(Arena *arena, const Setting *const of[], const Setting *file,
                 const Problem *problem, Table *table);

#endif
