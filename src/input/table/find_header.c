/* The layout is judged from the first lines. Reading the rows then holds every line to it. */
#include "input/table/find_header.h"

#include "input/table/heading_words.h"

#include <string.h>

enum { LINES_SURVEYED = 2000, LINES_OF_HEADER = 12 };

/* What a line looks like, when it is split in one way. */
typedef struct {
  Line line;
  uint64_t numeric; /* a bit for each numeric cell */
  int words;        /* the other cells that aren't empty */
  size_t filled;
  bool is_row; /* it holds two numbers or more */
} Shape;

typedef struct {
  Shape *shapes;
  size_t count;
} Survey;

static int count_numeric(const Shape *shape) {
  return __builtin_popcountll(shape->numeric);
}

static void measure(Shape *shape, Separator separator) {
  Cells cells;
  cells_split(shape->line.text, separator, &cells);
  *shape = (Shape){.line = shape->line, .filled = cells.filled};
  bool loose_mark = false; /* as in "0 , 1", where spaces are not what parts the cells */
  for (size_t i = 0; i < cells.filled && i < COLUMNS_SURVEYED; i++) {
    Span cell = cells.cell[i];
    if (cell_is_numeric(cell))
      shape->numeric |= UINT64_C(1) << i;
    else if (span_length(cell) > 0)
      shape->words++;
    loose_mark |= separator == BY_SPACES && span_length(cell) > 0 && cell.end[-1] == ',' &&
                  (span_length(cell) == 1 || cell_starts_as_number(cell));
  }
  shape->is_row = count_numeric(shape) >= 2 && !loose_mark;
}

static size_t count_rows(Survey survey, Separator separator) {
  size_t rows = 0;
  for (size_t i = 0; i < survey.count; i++) {
    measure(&survey.shapes[i], separator);
    rows += survey.shapes[i].is_row;
  }
  return rows;
}

/* Tabs may mark cells, empty ones too, or may just line the columns up, along with spaces. */
static bool tabs_only_align(Survey survey) {
  const Shape *first = NULL;
  bool ragged = false, as_full = true;
  count_rows(survey, BY_TAB);
  for (const Shape *shape = survey.shapes; shape < survey.shapes + survey.count; shape++) {
    Shape spaced = *shape;
    measure(&spaced, BY_SPACES);
    if (!shape->is_row && spaced.is_row && spaced.words == 0 && shape->numeric == 0) return true;
    if (!shape->is_row) continue;
    if (!first && shape > survey.shapes) /* a header that leaves out the empty cells */
      ragged = shape[-1].filled < shape->filled && shape[-1].words == count_numeric(shape);
    if (!first) first = shape;
    ragged |= shape->filled != first->filled;
    as_full &= count_numeric(shape) == count_numeric(first) && shape->words == first->words;
  }
  return ragged && as_full;
}

/* The first separator that makes rows of most lines that can be rows: a title may suit another. */
static bool choose_separator(Survey survey, Separator *chosen) {
  size_t rows[SEPARATOR_COUNT], most = 0;
  for (Separator separator = 0; separator < SEPARATOR_COUNT; separator++) {
    rows[separator] = count_rows(survey, separator);
    if (rows[separator] > most) most = rows[separator];
  }
  if (most == 0) return false;
  for (*chosen = 0; *chosen < BY_COMMA && 2 * rows[*chosen] <= most;) ++*chosen;
  if (*chosen == BY_TAB && rows[BY_SPACES] > 0 && tabs_only_align(survey)) *chosen = BY_SPACES;
  count_rows(survey, *chosen);
  return true;
}

/* The first of the longest run of rows that look alike. */
static const Shape *typical_row(Survey survey) {
  size_t best = 0, longest = 0;
  for (size_t i = 0, start = 0; i < survey.count; i++) {
    const Shape *shape = &survey.shapes[i];
    if (shape->numeric != survey.shapes[start].numeric) start = i;
    if (!shape->is_row || i + 1 - start < longest) continue;
    best = start;
    longest = i + 1 - start;
  }
  return &survey.shapes[best];
}

/* A first row with a slip or a gap in it must be refused as a row, and not pass for a title. */
static bool may_be_row(const Shape *shape, const Shape *typical, Separator separator) {
  if (shape->words > typical->words + 2) return false;
  Cells cells;
  cells_split(shape->line.text, separator, &cells);
  Span lead = cells_at(&cells, (size_t)__builtin_ctzll(typical->numeric));
  if (cell_starts_as_number(lead) && (cell_is_numeric(lead) || shape->numeric != 0)) return true;
  if (has_digit(lead) && count_numeric(shape) + 1 == count_numeric(typical) &&
      !headings_are_known(&cells))
    return true;
  return (span_length(lead) == 0 || cell_says_no_data(lead)) && shape->words <= typical->words &&
         cells_width(&cells) > 0 && cell_starts_as_number(cells.cell[cells_width(&cells) - 1]);
}

static bool is_known_header(const Shape *shape, Separator separator) {
  Cells cells;
  cells_split(shape->line.text, separator, &cells);
  return headings_are_known(&cells);
}

/* Nor is a line with a number a title if it stands between the header and the rows. */
static bool lies_under_header(Survey survey, const Shape *shape, Separator separator) {
  return shape > survey.shapes && shape->numeric != 0 && shape[-1].numeric == 0 &&
         is_known_header(shape - 1, separator) && !is_known_header(shape, separator);
}

static const Shape *first_row(Survey survey, Sheet *sheet) {
  const Shape *typical = typical_row(survey), *first = survey.shapes;
  while (first < typical && !(first->is_row && first->words <= typical->words &&
                              may_be_row(first, typical, sheet->separator)))
    first++;
  while (first > survey.shapes && (may_be_row(first - 1, typical, sheet->separator) ||
                                   lies_under_header(survey, first - 1, sheet->separator)))
    first--;
  for (const Shape *shape = first; shape < survey.shapes + survey.count; shape++)
    if (shape->is_row) sheet->numeric |= shape->numeric;
  cells_split(typical->line.text, sheet->separator, &sheet->first);
  sheet->first_at = typical->line.number;
  return first;
}

/* Joins the words of names that hold spaces: all those that are one space apart, or else only
 * "Depth (m)" and "Depth in m". */
static void join_words(Cells *cells, bool by_gaps) {
  size_t count = 1;
  int brackets = 0;
  for (size_t i = 1; i < cells->count; i++) {
    Span word = cells->cell[i], *name = &cells->cell[count - 1], before = cells->cell[i - 1];
    for (const char *at = before.start; at < before.end; at++) brackets += bracket_step(*at);
    bool joins = by_gaps ? word.start == name->end + 1 && *name->end == ' '
                         : brackets > 0 || bracket_step(*word.start) > 0 || span_is(word, "in") ||
                               span_is(before, "in");
    if (joins)
      name->end = word.end;
    else
      cells->cell[count++] = word;
  }
  cells->count = cells->filled = count;
}

/* True if the line has a cell for each column. A comment may part them in a way of its own. */
static bool split_header(const Sheet *sheet, Span line, Cells *cells) {
  size_t least = cells_width(&sheet->first), most = sheet->first.filled;
  cells_split(line, sheet->separator, cells);
  if (sheet->separator != BY_SPACES && cells->filled >= least) return true;
  for (Separator separator = 0; separator < SEPARATOR_COUNT; separator++) {
    if (separator == BY_SPACES) continue;
    cells_split(line, separator, cells);
    if (cells->filled >= least && cells->filled <= most) return true;
  }
  for (int by_gaps = 0; by_gaps <= 2; by_gaps++) {
    cells_split(line, BY_SPACES, cells);
    if (by_gaps < 2) join_words(cells, by_gaps);
    if (cells->filled >= least && cells->filled <= most &&
        (by_gaps < 2 || headings_are_units(cells)))
      return true;
  }
  return false;
}

/* Upwards from the numbers: perhaps a row of units, and then the names. Among comments, the nearest
 * that names a known quantity is the header. */
static void find_header(Sheet *sheet) {
  Line nearest[LINES_OF_HEADER];
  size_t count = 0;
  for (Lines lines = sheet->above; lines_next(&lines, &nearest[count % LINES_OF_HEADER]);) count++;
  Cells cells;
  for (size_t up = 1; up <= count && up <= LINES_OF_HEADER; up++) {
    const Line *line = &nearest[(count - up) % LINES_OF_HEADER];
    if (!split_header(sheet, line->text, &cells) || (line->is_comment && cells_width(&cells) > 0))
      continue;
    if (!sheet->units_at && !sheet->names_at && headings_are_units(&cells)) {
      sheet->units = cells;
      sheet->units_at = line->number;
      continue;
    }
    bool settled = !line->is_comment || headings_are_known(&cells);
    if (settled || !sheet->names_at) {
      sheet->names = cells;
      sheet->names_at = line->number;
    }
    if (settled) return;
  }
}

bool sheet_survey(Arena *arena, const char *text, Sheet *sheet, Error *error) {
  Survey survey = {arena_array(arena, LINES_SURVEYED, sizeof(Shape)), 0};
  Lines lines = {span_of(text), 0};
  for (Line line; survey.count < LINES_SURVEYED && lines_next(&lines, &line);)
    if (!line.is_comment) survey.shapes[survey.count++].line = line;
  if (!choose_separator(survey, &sheet->separator))
    return fail(error, STATUS_BAD_INPUT, "%s%s",
                survey.count == 0 ? "the table is empty"
                                  : "no line has two numbers with a comma, a semicolon, a tab or "
                                    "spaces between them",
                strchr(text, ':') ? "; give times as plain numbers, not as dates or h:m:s" : "");
  Line first = first_row(survey, sheet)->line;
  if (sheet->first.too_many)
    return fail(error, STATUS_BAD_INPUT, TOO_MANY_COLUMNS, sheet->first_at, MAX_COLUMNS);
  sheet->above = (Lines){{text, first.text.start}, 0};
  sheet->rows = (Lines){span_of(first.text.start), first.number - 1};
  arena_release(arena, survey.shapes);
  find_header(sheet);
  return true;
}
