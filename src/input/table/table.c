/* From a file to a curve: decode, survey the layout, choose the columns, read the rows, and then
 * check and convert the numbers. */
#include "input/table/table.h"

#include "function/program.h"
#include "input/table/read_rows.h"
#include "input/text/encoding.h"
#include "input/text/number.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

typedef struct {
  Arena *arena;
  Query query;
  TableColumn columns[2];
  TableRows rows;
  bool falling;
  Sign sign;            /* of a bed */
  const char *sign_why; /* for the note */
  Error *error;
} Reading;

static Query query_for(const Settings *settings, const Setting *file) {
  int id = (int)option_id(file->option) - TABLE_FILE;
  Role value = id == OPTION_BED           ? ROLE_BED
               : id == OPTION_UPLIFT      ? ROLE_UPLIFT
               : id == OPTION_UPLIFT_TIME ? ROLE_HISTORY
               : id == OPTION_U           ? ROLE_VELOCITY
                                          : ROLE_SURFACE;
  return (Query){.name = OPTIONS[id].name,
                 .role = {OPTIONS[id].variables == USES_T ? ROLE_TIME : ROLE_DISTANCE, value},
                 .file = file,
                 .columns = settings->of[id + TABLE_COLUMNS],
                 .scale = settings->of[id + TABLE_SCALE],
                 .decimal = settings->of[id + TABLE_DECIMAL],
                 .positive = id == OPTION_BED ? settings->of[OPTION_BED_POSITIVE] : NULL};
}

static bool is_among(double value, const double *marks, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (value == marks[i]) return true;
  return false;
}

static bool is_certain_mark(double value) {
  static const double MARKS[] = {-9999,  -9999.9,     -9999.99,     -32767, -32768,
                                 32767,  65535,       -99999,       99999,  -999999,
                                 999999, -2147483647, -2147483648.0};
  return is_among(value, MARKS, sizeof MARKS / sizeof *MARKS) ||
         fabs(value) >= 1e20; /* the fill values of netCDF and of GIS grids */
}

static bool is_possible_mark(double value) {
  static const double MARKS[] = {99, 99.9, 99.99, 999, 999.25, 999.9, 999.99, 8888, 9999, 9999.9};
  return is_among(fabs(value), MARKS, sizeof MARKS / sizeof *MARKS);
}

/* Whether a mark breaks away from its neighbour, beside which lies `beyond`. */
static bool breaks_away(double mark, double neighbour, double beyond) {
  double step = fabs(mark - neighbour);
  return !(neighbour / mark > 0.5 && neighbour / mark < 2) ||
         (step > 0.1 * fabs(mark) && step > 10 * fabs(neighbour - beyond));
}

/* Whether the equal values from `first` up to `end` are a spike, or a cliff at the table's end. */
static bool stands_out(const double *y, size_t count, size_t first, size_t end) {
  double mark = y[first];
  bool inside = first > 0 && end < count;
  if (count == 2 || end - first == count) return false;
  if (inside && (mark > y[first - 1]) != (mark > y[end])) return false;
  return (first == 0 || breaks_away(mark, y[first - 1], first > 1 ? y[first - 2] : mark)) &&
         (end == count || breaks_away(mark, y[end], end + 1 < count ? y[end + 1] : mark));
}

/* Some marks of a gap could be true depths. They count as marks where they stand out. */
static bool check_no_data(const Reading *reading) {
  const TableRows *rows = &reading->rows;
  const double *y = rows->numbers[VALUE];
  for (size_t i = 0, end = 0; i < rows->count; i = end) {
    while (end < rows->count && y[end] == y[i]) end++;
    if (is_certain_mark(y[i]) || (is_possible_mark(y[i]) && stands_out(y, rows->count, i, end)))
      return refuse(reading->query.file, reading->error,
                    "line %zu has the no-data value %s; remove the row or fill it in",
                    rows->line[i], numeral(y[i]).text);
  }
  return true;
}

static const char *argument_name(const Reading *reading) {
  return reading->query.role[ARGUMENT] == ROLE_TIME ? "t" : "x";
}

/* Drops a row that only repeats the one before. */
static bool check_order(Reading *reading) {
  TableRows *rows = &reading->rows;
  double *x = rows->numbers[ARGUMENT], *y = rows->numbers[VALUE];
  size_t last = 0, falls = 0, rises = 0;
  for (size_t i = 1; i < rows->count; i++) {
    falls += x[i] < x[i - 1];
    rises += x[i] > x[i - 1];
  }
  reading->falling = falls > rises;
  for (size_t i = 1; i < rows->count; i++) {
    if (x[i] == x[last] && y[i] == y[last]) continue;
    if (x[i] == x[last])
      return refuse(reading->query.file, reading->error,
                    "lines %zu and %zu give two values at %s = %s", rows->line[last], rows->line[i],
                    argument_name(reading), numeral(x[i]).text);
    if ((x[i] < x[last]) != reading->falling)
      return refuse(reading->query.file, reading->error,
                    "line %zu is out of order: %s = %s comes after %s in line %zu; sort the rows",
                    rows->line[i], argument_name(reading), numeral(x[i]).text,
                    numeral(x[last]).text, rows->line[last]);
    last++;
    x[last] = x[i];
    y[last] = y[i];
    rows->line[last] = rows->line[i];
  }
  rows->count = last + 1;
  return rows->count >= 2 ||
         refuse(reading->query.file, reading->error, "a table needs two rows or more");
}

static bool unclear_sign(const Reading *reading, const char *why) {
  return refuse(
      reading->query.file, reading->error,
      "%s; give -bed_positive up if column %zu holds elevations, or -bed_positive down if depths",
      why, reading->columns[VALUE].index + 1);
}

static bool decide(Reading *reading, Sign sign, const char *why) {
  reading->sign = sign;
  reading->sign_why = why;
  return true;
}

static bool find_sign(Reading *reading, Lines above) {
  const TableColumn *column = &reading->columns[VALUE];
  if (reading->query.positive)
    return decide(reading, reading->query.positive->number == 0 ? SIGN_UP : SIGN_DOWN,
                  "-bed_positive");
  size_t negative = 0, positive = 0;
  double sum = 0;
  for (size_t i = 0; i < reading->rows.count; i++) {
    double value = reading->rows.numbers[VALUE][i] * column->factor;
    negative += value < 0;
    positive += value > 0;
    sum += value;
  }
  Sign named = heading_sign(column->heading);
  if (named != SIGN_UNKNOWN && title_sign(above.rest) == -named)
    return unclear_sign(reading, "the header and a title disagree on which way is positive");
  if (named != SIGN_UNKNOWN && column->factor < 0)
    return unclear_sign(reading, "both the header and a negative -bed_scale set the sign");
  if (named == SIGN_DOWN && negative > positive && sum < 0)
    return unclear_sign(reading,
                        "the header says depth, but most values are negative, which is land");
  if (named != SIGN_UNKNOWN) return decide(reading, named, "its header");
  if (negative == 0) return decide(reading, SIGN_DOWN, "its positive values");
  if (negative > 9 * positive && heading_says(column->heading, "bathymetry|bathy|seabed|seafloor"))
    return decide(reading, SIGN_UP, "its negative values");
  return unclear_sign(reading, "no header says which way is positive");
}

static void reverse(double *values, size_t count) {
  for (size_t i = 0; i < count / 2; i++) {
    double kept = values[i];
    values[i] = values[count - 1 - i];
    values[count - 1 - i] = kept;
  }
}

static bool make_curve(Reading *reading, Curve *curve) {
  Role role = reading->query.role[VALUE];
  size_t count = reading->rows.count;
  for (int which = ARGUMENT; which <= VALUE; which++) {
    double *numbers = reading->rows.numbers[which], factor = reading->columns[which].factor;
    if (which == VALUE && reading->sign == SIGN_UP) factor = -factor;
    for (size_t i = 0; i < count; i++) numbers[i] = numbers[i] * factor + 0.0; /* no -0 */
    if (reading->falling != (reading->columns[ARGUMENT].factor < 0)) reverse(numbers, count);
  }
  const double *x = reading->rows.numbers[ARGUMENT], *y = reading->rows.numbers[VALUE];
  for (size_t i = 1; i < count; i++)
    if (!(fabs((y[i] - y[i - 1]) / (x[i] - x[i - 1])) < 1e300 && fabs(y[i]) < 1e300 &&
          isfinite(x[i] - x[0])))
      return refuse(reading->query.file, reading->error,
                    "the numbers near %s = %g are too large or too close together",
                    argument_name(reading), x[i]);
  *curve = curve_through(reading->arena, x, y, count,
                         role == ROLE_BED       ? OUTSIDE_NEAREST
                         : role == ROLE_HISTORY ? OUTSIDE_HOLD
                                                : OUTSIDE_ZERO);
  return true;
}

static void note_column(Text *note, const Reading *reading, int which, const double *numbers) {
  const TableColumn *column = &reading->columns[which];
  double lowest = numbers[0], highest = numbers[0];
  for (size_t i = 1; i < reading->rows.count; i++) {
    lowest = fmin(lowest, numbers[i]);
    highest = fmax(highest, numbers[i]);
  }
  bool is_depth = which == VALUE && reading->sign != SIGN_UNKNOWN;
  text_add(note, "  %s from %g to %g: column %zu",
           which == ARGUMENT ? argument_name(reading)
           : is_depth        ? "depth"
                             : "values",
           lowest, highest, column->index + 1);
  if (span_length(column->heading) > 0) text_add(note, " '%s'", excerpt(column->heading).text);
  if (reading->query.scale)
    text_add(note, ", times %g by -%s_scale", column->factor, reading->query.name);
  else if (column->factor != 1)
    text_add(note, ", times %g for %s", column->factor, excerpt(column->unit.name).text);
  if (is_depth)
    text_add(note, ", positive %s by %s", reading->sign == SIGN_UP ? "up" : "down",
             reading->sign_why);
  text_add(note, "\n");
}

static const char *write_note(const Reading *reading, const Curve *curve) {
  const TableRows *rows = &reading->rows;
  Text note = text_new(reading->arena);
  text_add(&note, "-%s_file %s: %zu rows, in lines %zu to %zu%s%s%s\n", reading->query.name,
           reading->query.file->canonical, rows->count, rows->line[0], rows->line[rows->count - 1],
           reading->falling ? ", in falling order" : "",
           rows->decimal_commas ? ", with decimal commas" : "",
           rows->footer ? ", above a footer" : "");
  note_column(&note, reading, ARGUMENT, curve->x);
  note_column(&note, reading, VALUE, curve->y);
  return note.bytes;
}

/* A factor of 1 or -1 is easily meant as "leave the unit alone". */
static const char *warn_of_lost_unit(const Reading *reading) {
  for (int which = ARGUMENT; which <= VALUE; which++) {
    const TableColumn *column = &reading->columns[which];
    if (fabs(column->factor) != 1 || column->unit.factor == 1 || isnan(column->unit.factor))
      continue;
    Text text = text_new(reading->arena);
    text_add(&text,
             "-%s_scale leaves column %zu of %s in %s; to convert it, give %g in place of %g",
             reading->query.name, column->index + 1, reading->query.file->canonical,
             excerpt(column->unit.name).text, column->factor * column->unit.factor, column->factor);
    return text.bytes;
  }
  return NULL;
}

static bool find_absolute_path(const Reading *reading, Table *table) {
  const char *path = reading->query.file->canonical;
  char folder[MAX_PATH_LENGTH] = "";
  if (path[0] != '/' && !getcwd(folder, sizeof folder))
    return refuse(reading->query.file, reading->error, "cannot find the working folder: %s",
                  strerror(errno));
  while (starts_with(path, "./")) path += 2;
  Text absolute = text_new(reading->arena);
  text_add(&absolute, "%s%s%s", folder, strlen(folder) > 1 ? "/" : "", path);
  table->absolute_path = absolute.bytes;
  return true;
}

const Table *table_read(Arena *arena, Reader reader, const Settings *settings, const Setting *file,
                        Error *error) {
  const Query query = query_for(settings, file);
  Reading reading = {.arena = arena, .query = query, .error = error};
  Sheet *sheet = arena_array(arena, 1, sizeof *sheet);
  Table *table = arena_array(arena, 1, sizeof *table);
  Error cause = {0};
  char *text = decode_file(arena, reader, file->canonical, &cause);
  if (!text || !sheet_survey(arena, make_plain(text), sheet, &cause)) {
    refuse(file, error, "cannot read %s: %s", file->canonical, cause.message);
    return NULL;
  }
  if (!columns_choose(arena, &query, sheet, reading.columns, error) ||
      !rows_read(arena, &query, sheet, reading.columns, &reading.rows, error) ||
      !columns_check_units(&query, sheet, reading.columns, reading.rows.below, error) ||
      !check_no_data(&reading) || !check_order(&reading) ||
      (query.role[VALUE] == ROLE_BED && !find_sign(&reading, sheet->above)) ||
      !make_curve(&reading, &table->curve) || !find_absolute_path(&reading, table))
    return NULL;
  const Curve *curve = &table->curve;
  table->hash =
      hash_numbers(hash_numbers(HASH_START, curve->x, curve->count), curve->y, curve->count);
  table->note = write_note(&reading, curve);
  table->warning = warn_of_lost_unit(&reading);
  arena_release(arena, reading.rows.line);
  arena_release(arena, sheet);
  arena_release(arena, text);
  return table;
}
