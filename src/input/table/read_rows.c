#include "input/table/read_rows.h"

#include <assert.h>
#include <math.h>
#include <string.h>

/* One attempt at the table, with one decimal mark. */
typedef struct {
  Arena *arena;
  const Query *query;
  const Sheet *sheet;
  const TableColumn *columns;
  size_t width; /* of a typical row */
  char mark;
  TableRows rows;
  Error error;
} Attempt;

static bool refuse_cell(Attempt *attempt, const Line *line, size_t index, Span cell) {
  const Setting *file = attempt->query->file;
  if (span_length(cell) == 0)
    return refuse(file, &attempt->error, "line %zu has no value in column %zu", line->number,
                  index + 1);
  if (cell_says_no_data(cell))
    return refuse(file, &attempt->error,
                  "line %zu has the no-data value %s in column %zu; remove the row or fill it in",
                  line->number, excerpt(cell).text, index + 1);
  const char *cause = !cell_is_numeric(cell) ? "is not a number"
                      : attempt->mark == '.' ? "doesn't fit a table with decimal points"
                                             : "doesn't fit a table with decimal commas";
  return refuse(file, &attempt->error, "line %zu: '%s' in column %zu %s", line->number,
                excerpt(cell).text, index + 1, cause);
}

/* A row with more or fewer numbers than the others was cut short, or has its cells out of place. */
static bool check_width(Attempt *attempt, const Line *line, const Cells *cells) {
  const Sheet *sheet = attempt->sheet;
  if (sheet->separator != BY_SPACES && cells->count == sheet->first.count) return true;
  size_t width = cells_width(cells);
  if (width == attempt->width) return true;
  return refuse(attempt->query->file, &attempt->error,
                "the numbers of line %zu end in column %zu, and those of other rows in %zu; %s",
                line->number, width, attempt->width,
                width < attempt->width ? "is it cut short?"
                                       : "does a number hold a comma or a space?");
}

static bool read_row(Attempt *attempt, const Line *line, const Cells *cells) {
  TableRows *rows = &attempt->rows;
  for (int which = ARGUMENT; which <= VALUE; which++) {
    size_t index = attempt->columns[which].index;
    Span cell = cells_at(cells, index);
    rows->numbers[which] =
        arena_extend(attempt->arena, rows->numbers[which], rows->count, sizeof(double));
    if (!cell_number(cell, attempt->mark, &rows->numbers[which][rows->count]))
      return refuse_cell(attempt, line, index, cell);
    rows->decimal_commas |= attempt->mark == ',' && memchr(cell.start, ',', span_length(cell));
  }
  rows->line = arena_extend(attempt->arena, rows->line, rows->count, sizeof *rows->line);
  rows->line[rows->count++] = line->number;
  return check_width(attempt, line, cells);
}

/* "End of data" or "Mean,4.5", but not a row that has a slip or a gap in it. */
static bool is_prose(const Attempt *attempt, const Cells *cells) {
  Span lead = cells->cell[0], argument = cells_at(cells, attempt->columns[ARGUMENT].index);
  Span value = cells_at(cells, attempt->columns[VALUE].index);
  if (cell_starts_as_number(lead) || cell_says_no_data(lead)) return false;
  if (!cell_starts_as_number(argument) && !cell_starts_as_number(value)) return true;
  bool leads_with_number = attempt->sheet->numeric & 1;
  return leads_with_number && span_length(lead) > 0 && !has_digit(lead);
}

static bool read_rows(Attempt *attempt) {
  const Setting *file = attempt->query->file;
  Lines lines = attempt->sheet->rows;
  Line footer = {0};
  Cells cells;
  for (Line line; lines_next(&lines, &line);) {
    if (line.is_comment) continue;
    cells_split(line.text, attempt->sheet->separator, &cells);
    if (cells.too_many)
      return refuse(file, &attempt->error, TOO_MANY_COLUMNS, line.number, MAX_COLUMNS);
    if (attempt->rows.count > 0 && is_prose(attempt, &cells)) {
      if (!footer.number) footer = line;
    } else if (footer.number) {
      return refuse(file, &attempt->error,
                    "line %zu, '%s', is not a row of numbers; a comment starts with #",
                    footer.number, excerpt(span_trim(footer.text)).text);
    } else {
      if (!read_row(attempt, &line, &cells)) return false;
      attempt->rows.below = lines;
    }
  }
  attempt->rows.footer = footer.number > 0;
  return true;
}

/* 1.250 may be 1250. The usual mark is believed if the other one shows nowhere, and if no column
 * mixes such numbers with whole ones in the hundreds, as in 500, 750, 1.000. Returns the first row
 * that stays in doubt, or the count of rows. */
static size_t doubtful_row(const TableRows *usual, const TableRows *other) {
  for (int which = ARGUMENT; which <= VALUE; which++) {
    size_t first = usual->count;
    bool has_hundreds = false;
    for (size_t i = usual->count; i-- > 0;) {
      double size = fabs(usual->numbers[which][i]), other_size = fabs(other->numbers[which][i]);
      if (size > other_size) return i;
      if (size < other_size) first = i;
      has_hundreds |= size == other_size && size >= 100;
    }
    if (has_hundreds && first < usual->count) return first;
  }
  return usual->count;
}

static bool settle(const Attempt *usual, const Attempt *other, Error *error) {
  assert(usual->rows.count == other->rows.count);
  size_t row = doubtful_row(&usual->rows, &other->rows);
  if (row >= usual->rows.count) return true;
  int which = usual->rows.numbers[VALUE][row] != other->rows.numbers[VALUE][row];
  return refuse(
      usual->query->file, error,
      "a number in line %zu may be %.10g or %.10g; give -%s_decimal point or -%s_decimal comma",
      usual->rows.line[row], usual->rows.numbers[which][row], other->rows.numbers[which][row],
      usual->query->name, usual->query->name);
}

static void rows_release(Arena *arena, TableRows *rows) {
  arena_release(arena, rows->numbers[ARGUMENT]);
  arena_release(arena, rows->numbers[VALUE]);
  arena_release(arena, rows->line);
}

bool rows_read(Arena *arena, const Query *query, const Sheet *sheet, const TableColumn columns[2],
               TableRows *rows, Error *error) {
  bool comma = query->decimal ? query->decimal->number != 0 : sheet->separator == BY_SEMICOLON;
  Attempt usual = {.arena = arena,
                   .query = query,
                   .sheet = sheet,
                   .columns = columns,
                   .width = cells_width(&sheet->first),
                   .mark = comma ? ',' : '.'};
  Attempt other = usual;
  other.mark = comma ? '.' : ',';
  bool usual_fits = read_rows(&usual), other_fits = !query->decimal && read_rows(&other);
  if (usual_fits && other_fits && !settle(&usual, &other, error)) return false;
  bool take_other = !usual_fits && (other_fits || other.rows.count > usual.rows.count);
  const Attempt *taken = take_other ? &other : &usual;
  rows_release(arena, take_other ? &usual.rows : &other.rows);
  *rows = taken->rows;
  return taken->error.status == STATUS_OK ||
         fail(error, STATUS_BAD_INPUT, "%s", taken->error.message);
}
