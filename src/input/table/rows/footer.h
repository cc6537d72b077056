/* Totals and notes at the foot of a table are not data. A row with a slip or a gap in it is. */
#ifndef MSV_INPUT_TABLE_ROWS_FOOTER_H
#define MSV_INPUT_TABLE_ROWS_FOOTER_H

#include "input/table/columns/columns.h"

/* True for a line that is no row. It is `set_apart` by an empty line or by other text. */
bool is_footer(const Sheet *sheet, const Columns *columns, const Cells *cells, bool set_apart,
               Lines below);

#endif
