#include "input/grid/text_grid.h"

char decimal_mark(Lines rows, Separator separator, char given, Error *error) {
  enum { LINES_SURVEYED = 10000 };
  if (given) return given;
  Span doubtful = {0};
  size_t doubtful_at = 0;
  Cells cells;
  Line line;
  for (int i = 0; i < LINES_SURVEYED && lines_next(&rows, &line); i++) {
    cells_split(line.text, separator, &cells);
    for (size_t k = 0; k < cells.filled && !line.is_comment; k++) {
      double by_point = 0, by_comma = 0;
      bool point = cell_number(cells.cell[k], '.', &by_point);
      if (point != cell_number(cells.cell[k], ',', &by_comma)) return point ? '.' : ',';
      if (!point || doubtful_at || by_point * by_point <= by_comma * by_comma) continue;
      doubtful = cells.cell[k];
      doubtful_at = line.number;
    }
  }
  if (!doubtful_at) return '.';
  fail(error, STATUS_BAD_INPUT,
       "the comma of %s in line %zu may mark decimals or thousands; write the numbers with a "
       "decimal point and no comma",
       excerpt(doubtful).text, doubtful_at);
  return 0;
}
