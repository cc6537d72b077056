#include "input/table/choose_columns.h"

#include "input/text/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define NONE SIZE_MAX
#define SEVERAL (SIZE_MAX - 1)

static size_t count_columns(const Sheet *sheet) {
  return sheet->names.filled > sheet->first.filled ? sheet->names.filled : sheet->first.filled;
}

static const char *describe_columns(Arena *arena, const Sheet *sheet) {
  enum { MOST_SHOWN = 12 };
  Text text = text_new(arena);
  text_add(&text, sheet->names_at ? "its columns are" : "it has no header that names its");
  if (!sheet->names_at) text_add(&text, " %zu columns", count_columns(sheet));
  for (size_t i = 0; i < sheet->names.filled && i < MOST_SHOWN; i++)
    text_add(&text, "%s %zu '%s'", i > 0 ? "," : "", i + 1, excerpt(sheet->names.cell[i]).text);
  if (sheet->names.filled > MOST_SHOWN) text_add(&text, ", ...");
  return text.bytes;
}

static size_t one_more(size_t found, size_t column) {
  return found == NONE ? column : SEVERAL;
}

/* "depth" also finds "Depth (m)" and "depth_m". */
static size_t column_named(const Cells *names, Span name) {
  size_t whole = NONE, start = NONE, length = span_length(name);
  for (size_t i = 0; i < names->filled && length > 0; i++) {
    Span heading = names->cell[i];
    if (span_length(heading) < length || strncasecmp(heading.start, name.start, length) != 0)
      continue;
    if (span_length(heading) == length)
      whole = one_more(whole, i);
    else if (!isalnum((unsigned char)heading.start[length]))
      start = one_more(start, i);
  }
  return whole != NONE ? whole : start;
}

static bool find_given(Arena *arena, const Query *query, const Sheet *sheet, Span name,
                       size_t *index, Error *error) {
  double number = 0;
  bool counts = number_parse(name, &number) && number == rint(number) && number >= 1 &&
                number <= (double)count_columns(sheet);
  *index = counts ? (size_t)number - 1 : column_named(&sheet->names, name);
  return *index < SEVERAL ||
         refuse(query->columns, error, "%s has %s column '%s'; %s, which count from 1",
                query->file->canonical, *index == NONE ? "no" : "more than one", excerpt(name).text,
                describe_columns(arena, sheet));
}

/* Quotes may have lost their partners, since those around the whole value are gone. */
static Span bare_name(Span name) {
  while (name.start < name.end && strchr(" \t\"'", name.start[0])) name.start++;
  while (name.start < name.end && strchr(" \t\"'", name.end[-1])) name.end--;
  return name;
}

/* The comma of "Depth (m, MSL)" doesn't part the two names. */
static bool split_names(const char *text, Span names[2]) {
  const char *comma = NULL;
  ptrdiff_t brackets = 0;
  for (const char *at = text; *at; at++) {
    brackets += bracket_step(*at);
    if (*at != ',' || brackets > 0) continue;
    if (comma) return false;
    comma = at;
  }
  if (!comma) return false;
  names[ARGUMENT] = bare_name((Span){text, comma});
  names[VALUE] = bare_name(span_of(comma + 1));
  return true;
}

static bool choose_as_given(Arena *arena, const Query *query, const Sheet *sheet, size_t index[2],
                            Error *error) {
  Span names[2];
  if (!split_names(query->columns->canonical, names))
    return refuse(query->columns, error, "expected two columns, a,b");
  return find_given(arena, query, sheet, names[ARGUMENT], &index[ARGUMENT], error) &&
         find_given(arena, query, sheet, names[VALUE], &index[VALUE], error) &&
         (index[ARGUMENT] != index[VALUE] ||
          refuse(query->columns, error, "names one column twice"));
}

static bool holds_numbers(const Sheet *sheet, size_t column) {
  return column >= COLUMNS_SURVEYED || sheet->numeric >> column & 1;
}

static size_t column_saying(const Sheet *sheet, const char *words) {
  size_t found = NONE;
  for (size_t i = 0; i < sheet->names.filled; i++)
    if (holds_numbers(sheet, i) && heading_says(sheet->names.cell[i], words))
      found = one_more(found, i);
  return found;
}

static size_t column_with_role(const Sheet *sheet, Role role, size_t taken) {
  size_t found = NONE;
  for (size_t i = 0; i < sheet->names.filled; i++)
    if (i != taken && heading_has_role(sheet->names.cell[i], role)) found = one_more(found, i);
  return found;
}

/* Beside a y and a third column, x is a map coordinate and no distance along the line. */
static size_t argument_column(const Sheet *sheet, Role role) {
  size_t distance = role == ROLE_DISTANCE ? column_saying(sheet, "distance|dist|chainage") : NONE;
  if (distance != NONE) return distance;
  if (role == ROLE_DISTANCE && __builtin_popcountll(sheet->numeric) > 2 &&
      column_saying(sheet, "y") != NONE)
    return SEVERAL;
  return column_with_role(sheet, role, NONE);
}

/* A name for something else is not overruled by a column's place. */
static bool is_other_quantity(Span heading, Role role) {
  if (heading_has_role(heading, role)) return false;
  if (role == ROLE_DISTANCE) return heading_has_role(heading, ROLE_TIME);
  if (role == ROLE_TIME) return heading_says(heading, "distance");
  return heading_sign(heading) == SIGN_DOWN || heading_says(heading, "subsidence") ||
         (role != ROLE_VELOCITY && heading_has_role(heading, ROLE_VELOCITY)) ||
         (role == ROLE_VELOCITY && heading_has_role(heading, ROLE_SURFACE));
}

static bool choose_by_header(const Query *query, const Sheet *sheet, size_t index[2]) {
  index[ARGUMENT] = argument_column(sheet, query->role[ARGUMENT]);
  index[VALUE] = column_with_role(sheet, query->role[VALUE], index[ARGUMENT]);
  if (index[ARGUMENT] < SEVERAL && index[VALUE] < SEVERAL) return true;
  if (__builtin_popcountll(sheet->numeric) != 2 || sheet->first.filled > COLUMNS_SURVEYED)
    return false;
  size_t first = (size_t)__builtin_ctzll(sheet->numeric);
  size_t second = (size_t)__builtin_ctzll(sheet->numeric & (sheet->numeric - 1));
  if (index[ARGUMENT] == NONE) index[ARGUMENT] = first;
  if (index[VALUE] == NONE) index[VALUE] = index[ARGUMENT] == first ? second : first;
  return index[ARGUMENT] < SEVERAL && index[VALUE] < SEVERAL && index[ARGUMENT] != index[VALUE] &&
         !is_other_quantity(cells_at(&sheet->names, index[ARGUMENT]), query->role[ARGUMENT]) &&
         !is_other_quantity(cells_at(&sheet->names, index[VALUE]), query->role[VALUE]);
}

static Unit unit_of(const Sheet *sheet, size_t index, Role role) {
  Unit named = heading_unit(cells_at(&sheet->names, index), role);
  Unit listed = cell_unit(cells_at(&sheet->units, index), role);
  if (named.name.start && listed.name.start && named.factor != listed.factor) listed.factor = NAN;
  return listed.name.start ? listed : named;
}

#define SCALE_HINT "give -%s_scale a,b, the factors that turn the two columns into SI units"

static bool refuse_doubt(const Query *query, size_t line, Span unit, Error *error) {
  return refuse(query->file, error, "line %zu speaks of %s, but not for which column; " SCALE_HINT,
                line, excerpt(unit).text, query->name);
}

static bool check_remarks(const Query *query, const Sheet *sheet, Lines lines, Role role,
                          Error *error) {
  for (Line line; lines_next(&lines, &line);) {
    if (line.number == sheet->names_at || line.number == sheet->units_at) continue;
    Span unit = title_unit(line.text, role);
    if (unit.start) return refuse_doubt(query, line.number, unit, error);
  }
  return true;
}

/* As in "2.5 km 40 m". */
static bool check_unit_cells(const Query *query, const Sheet *sheet, Role role, Error *error) {
  for (size_t i = 0; i < sheet->first.filled; i++) {
    Span cell = sheet->first.cell[i], unit = title_unit(cell, role);
    if (unit.start == cell.start && unit.end == cell.end)
      return refuse_doubt(query, sheet->first_at, unit, error);
  }
  return true;
}

bool columns_check_units(const Query *query, const Sheet *sheet, const TableColumn columns[2],
                         Lines below, Error *error) {
  for (int which = ARGUMENT; which <= VALUE && !query->scale; which++) {
    Role role = query->role[which];
    if (!columns[which].unit.name.start &&
        !(check_remarks(query, sheet, sheet->above, role, error) &&
          check_unit_cells(query, sheet, role, error) &&
          check_remarks(query, sheet, below, role, error)))
      return false;
  }
  return true;
}

static bool find_factor(const Query *query, const Sheet *sheet, int which, TableColumn *column,
                        Error *error) {
  column->unit = unit_of(sheet, column->index, query->role[which]);
  column->factor = query->scale ? query->scale->list.values[which] : column->unit.factor;
  if (query->scale)
    return column->factor != 0 || refuse(query->scale, error, "a factor cannot be 0");
  return !isnan(column->factor) ||
         refuse(query->file, error, "cannot convert the unit '%s' of column %zu; " SCALE_HINT,
                excerpt(column->unit.name).text, column->index + 1, query->name);
}

bool columns_choose(Arena *arena, const Query *query, const Sheet *sheet, TableColumn columns[2],
                    Error *error) {
  size_t index[2] = {NONE, NONE};
  if (query->columns && !choose_as_given(arena, query, sheet, index, error)) return false;
  if (!query->columns && !choose_by_header(query, sheet, index))
    return refuse(query->file, error, "%s; choose those of %s and the value with -%s_columns a,b",
                  describe_columns(arena, sheet), query->role[ARGUMENT] == ROLE_TIME ? "t" : "x",
                  query->name);
  for (int which = ARGUMENT; which <= VALUE; which++) {
    columns[which] =
        (TableColumn){.index = index[which], .heading = cells_at(&sheet->names, index[which])};
    if (!find_factor(query, sheet, which, &columns[which], error)) return false;
  }
  return true;
}
