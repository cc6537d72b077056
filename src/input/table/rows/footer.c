#include "input/table/rows/footer.h"

#include <ctype.h>
#include <string.h>

static size_t count_words(Span text) {
  size_t words = 0;
  for (const char *at = text.start; at + 1 < text.end; at++)
    words += isalpha((unsigned char)at[0]) && isalpha((unsigned char)at[1]) &&
             (at == text.start || !isalpha((unsigned char)at[-1]));
  return words;
}

static bool is_datum(Span cell) {
  Date date;
  return has_digit(cell) && (cell_is_quantity(cell) || date_scan(cell, &date) == cell.end);
}

/* "End of data", "Mean,4.5" or "Source: survey of 2019, 6 points", but not "about 800,-12". */
static bool is_prose(const Sheet *sheet, const Columns *columns, const Cells *cells,
                     bool set_apart) {
  Span lead = cells->cell[0], argument = cells_at(cells, columns->of[ARGUMENT].index);
  Span value = cells_at(cells, columns->of[VALUE].index);
  Span line = {lead.start, cells->cell[cells->count - 1].end};
  if (set_apart && !cell_is_quantity(value) && !(sheet->separator != BY_SPACES && is_datum(lead)) &&
      count_words(line) >= 2 && !(is_datum(argument) && cell_starts_as_number(value)))
    return true;
  Date date;
  if (cell_starts_as_number(lead) || cell_is_quantity(lead) || date_scan(line, &date) > lead.start)
    return false;
  if (!cell_starts_as_number(argument) && !cell_starts_as_number(value) && !is_datum(argument))
    return true;
  bool leads_with_number = (sheet->numeric | sheet->dated) & 1;
  return leads_with_number && span_length(lead) > 0 &&
         (!has_digit(lead) || count_words(lead) >= 2 || memchr(lead.start, ':', span_length(lead)));
}

/* A note "max" in a later cell may mark a true row, so only a sum counts there. */
static bool is_summary(const Cells *cells) {
  for (size_t i = 0; i < cells->filled; i++) {
    Span label = cells->cell[i];
    if (span_length(label) == 0 || !isalpha((unsigned char)*label.start)) continue;
    label.end -= label.end[-1] == ':';
    if (span_among(label, "total|totals|grand total|sum") >= 0 ||
        (i == 0 && span_among(label, "mean|average|avg|median|min|minimum|max|maximum|std|stdev|sd|"
                                     "count|range") >= 0))
      return true;
  }
  return false;
}

bool is_footer(const Sheet *sheet, const Columns *columns, const Cells *cells, bool set_apart,
               Lines below) {
  if (is_prose(sheet, columns, cells, set_apart)) return true;
  if (!is_summary(cells)) return false;
  Line line;
  while (lines_next(&below, &line)) {
    if (line.is_comment) continue;
    Cells next;
    cells_split(line.text, sheet->separator, &next);
    return is_summary(&next) || is_prose(sheet, columns, &next, true);
  }
  return true;
}
