/* What a column's numbers look like, for the choices that its heading doesn't settle. */
#include "input/table/columns/columns.h"

#include "input/table/gap_marks.h"

#include <math.h>

static void add(Statistics *column, Span cell) {
  CellQuantity quantity;
  if (!cell_any_quantity(cell, &quantity) || gap_mark(quantity.value) >= MARK_LIKELY) return;
  const double value = quantity.value;
  if (column->measured++ == 0)
    column->first = column->last = column->lowest = column->highest = value;
  column->lowest = fmin(column->lowest, value);
  column->highest = fmax(column->highest, value);
  column->has_fraction |= value != rint(value);
  column->falls |= value < column->last;
  column->last = value;
}

void statistics_gather(const Sheet *sheet, size_t rows, Statistics of[COLUMNS_SURVEYED]) {
  for (size_t i = 0; i < COLUMNS_SURVEYED; i++) of[i] = (Statistics){0};
  Lines lines = sheet->rows;
  Cells cells;
  for (Line line; rows > 0 && lines_next(&lines, &line); rows--) {
    if (line.is_comment) continue;
    cells_split(line.text, sheet->separator, &cells);
    if (!has_digit(cells_at(&cells, first_column(sheet->numeric | sheet->dated)))) continue;
    for (size_t i = 0; i < cells.count && i < COLUMNS_SURVEYED; i++) {
      if (!sheet_has_numbers(sheet, i)) continue;
      add(&of[i], cells.cell[i]);
      of[i].differs |= i == 0 || !spans_equal(cells.cell[i], cells.cell[i - 1]);
    }
  }
}
