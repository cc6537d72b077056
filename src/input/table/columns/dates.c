/* The columns that make up a record's date: one, a day and a clock, or a number for each part. */
#include "input/table/columns/columns.h"

#include <math.h>
#include <string.h>

enum { MOST_JOINED = 6, ROWS_SAMPLED = 2000 };

/* The days from 30 December 1899, where spreadsheets start to count, to 1970. */
static const double SERIAL_OF_1970 = 25569;

static const struct {
  const char *names;
  double lowest, highest;
} PARTS[DATE_PARTS] = {
    {"year|yyyy|yy|yr", 1800, 2199}, {"month|mo|mon|mm", 1, 12},     {"day|dd|dy", 1, 31},
    {"hour|hh|hr|h", 0, 24},         {"minute|min|mn|mi|mm", 0, 59}, {"second|sec|ss|s", 0, 60}};

static Span heading_of(const Sheet *sheet, size_t column) {
  return cells_at(&sheet->names, column);
}

static bool parse_joined(const Cells *cells, size_t first, size_t count, Date *date) {
  char joined[96], *to = joined;
  for (size_t i = first; i < first + count; i++) {
    Span cell = cells_at(cells, i);
    if (span_length(cell) + 1 >= (size_t)(joined + sizeof joined - to)) return false;
    if (i > first) *to++ = ' ';
    to = (char *)memcpy(to, cell.start, span_length(cell)) + span_length(cell);
  }
  return date_parse((Span){joined, to}, date);
}

/* How many cells from `first` on spell one date; 0 if none do. */
static size_t count_joined(const Sheet *sheet, size_t first, Date *date) {
  for (size_t count = MOST_JOINED; count > 0; count--) {
    size_t last = first + count - 1;
    if (last < sheet->first.filled && last < COLUMNS_SURVEYED &&
        (count == 1 || !sheet_has_numbers(sheet, last)) &&
        parse_joined(&sheet->first, first, count, date))
      return count;
  }
  return 0;
}

/* A number such as 201103110546 is a date only in the first column, or if its heading says so. */
static bool may_hold_date(const Sheet *sheet, size_t column) {
  Span heading = heading_of(sheet, column);
  if (sheet->dated & column_bit(column)) return true;
  return (span_length(heading) == 0 && column == 0 && !sheet->names_at) ||
         heading_says(heading, "date|time|datetime|timestamp|yyyymmdd|yyyymmddhh|yyyymmddhhmm");
}

static bool take_text(const Sheet *sheet, size_t column, DateColumns *found, Date *date) {
  size_t count = may_hold_date(sheet, column) ? count_joined(sheet, column, date) : 0;
  if (count == 0 || !date->has_day) return false;
  found->text = column;
  found->text_count = count;
  for (size_t i = column; i < column + count; i++) found->mask |= column_bit(i);
  return true;
}

static bool find_text(const Sheet *sheet, size_t wanted, DateColumns *found, Date *date) {
  if (wanted < COLUMNS_SURVEYED && take_text(sheet, wanted, found, date)) return true;
  for (size_t i = 0; i < sheet->first.filled && i < COLUMNS_SURVEYED; i++)
    if (take_text(sheet, i, found, date)) return true;
  *date = (Date){0};
  return false;
}

/* "mm" names two parts, so each part is sought near the one before. */
static bool find_named_part(const Sheet *sheet, int part, size_t near, DateColumns *found) {
  size_t best = NO_COLUMN, least = SIZE_MAX;
  for (size_t i = 0; i < sheet->names.filled && i < COLUMNS_SURVEYED; i++) {
    size_t distance = i > near ? i - near : near - i;
    if (!sheet_has_numbers(sheet, i) || found->mask & column_bit(i) || distance >= least ||
        span_among(sheet->names.cell[i], PARTS[part].names) < 0)
      continue;
    best = i;
    least = distance;
  }
  found->part[part] = best;
  found->mask |= column_bit(best);
  return best != NO_COLUMN;
}

static void find_named_parts(const Sheet *sheet, int first, size_t near, DateColumns *found) {
  for (int part = first; part < DATE_PARTS && find_named_part(sheet, part, near, found); part++)
    near = found->part[part];
}

/* Without names, a year comes first, and then as many parts as fit their ranges. */
static void find_unnamed_parts(const Sheet *sheet, const Statistics *of, DateColumns *found) {
  for (int part = YEAR; part < DATE_PARTS && (size_t)part + 1 < sheet->first.filled; part++) {
    if (of[part].measured == 0 || of[part].has_fraction || of[part].lowest < PARTS[part].lowest ||
        of[part].highest > PARTS[part].highest)
      return;
    found->part[part] = (size_t)part;
    found->mask |= column_bit((size_t)part);
  }
}

static DateColumns no_date(void) {
  DateColumns none = {.clock = NO_COLUMN, .serial = NO_COLUMN};
  for (int part = YEAR; part < DATE_PARTS; part++) none.part[part] = NO_COLUMN;
  return none;
}

static bool find_parts(const Sheet *sheet, const Statistics *of, DateColumns *found) {
  find_named_parts(sheet, YEAR, 0, found);
  if (found->part[DAY] != NO_COLUMN) return true;
  *found = no_date();
  if (!headings_are_known(&sheet->names) || heading_says(heading_of(sheet, 0), "date|year"))
    find_unnamed_parts(sheet, of, found);
  if (found->part[DAY] != NO_COLUMN) return true;
  *found = no_date();
  return false;
}

/* The serial numbers from 10,000 to 80,000 are the years 1927 to 2119. */
static bool find_serial(const Sheet *sheet, const Statistics *of, DateColumns *found) {
  for (size_t i = 0; i < sheet->names.filled && i < COLUMNS_SURVEYED; i++) {
    Span heading = sheet->names.cell[i];
    Unit unit = heading_unit(heading, ROLE_TIME);
    if (!heading_says(heading, "date|datetime") || (unit.name.start && !isnan(unit.factor)) ||
        of[i].measured == 0 || of[i].lowest < 1e4 || of[i].highest > 8e4)
      continue;
    found->serial = i;
    found->mask = column_bit(i);
    return true;
  }
  return false;
}

/* Beside a day, 0546 under "Time" is a clock. So it is without a header, if a value follows. */
static bool is_packed_clock(const Sheet *sheet, size_t column, const DateColumns *found,
                            const Statistics *of) {
  Span heading = heading_of(sheet, column);
  if (heading_says(heading, "hhmm|hrmn")) return true;
  if (of->has_fraction || of->lowest < 0 || of->highest > 2400 ||
      span_length(sheet->first.cell[column]) != 4)
    return false;
  if (!sheet->names_at) return found->mask & column_bit(column - 1) && sheet->numeric >> column > 1;
  Unit unit = heading_unit(heading, ROLE_TIME);
  return heading_says(heading, "time") && (!unit.name.start || isnan(unit.factor));
}

static bool take_clock(const Sheet *sheet, size_t column, const Statistics *of,
                       DateColumns *found) {
  Date date;
  if (column >= sheet->first.filled || column >= COLUMNS_SURVEYED ||
      found->mask & column_bit(column))
    return false;
  if (sheet->dated & column_bit(column)) {
    size_t count = count_joined(sheet, column, &date);
    if (count == 0 || date.has_day) return false;
    for (size_t i = column; i < column + count; i++) found->mask |= column_bit(i);
    found->clock_count = count;
  } else if (found->mask != 0 && sheet_has_numbers(sheet, column) &&
             is_packed_clock(sheet, column, found, &of[column])) {
    found->mask |= column_bit(column);
  } else {
    return false;
  }
  found->clock = column;
  return true;
}

/* An "hour" that never starts again is as likely one since the first row. */
static void find_clock(const Sheet *sheet, size_t wanted, const Statistics *of,
                       DateColumns *found) {
  if (take_clock(sheet, wanted, of, found)) return;
  for (size_t i = 0; i < sheet->first.filled; i++)
    if (take_clock(sheet, i, of, found)) return;
  if (found->mask == 0) return;
  DateColumns with_hours = *found;
  find_named_parts(sheet, HOUR, first_column(found->mask), &with_hours);
  size_t hour = with_hours.part[HOUR];
  if (hour != NO_COLUMN && (of[hour].falls || with_hours.part[MINUTE] != NO_COLUMN))
    *found = with_hours;
}

DateColumns date_columns_find(const Sheet *sheet, size_t wanted) {
  Statistics of[COLUMNS_SURVEYED];
  statistics_gather(sheet, ROWS_SAMPLED, of);
  DateColumns found = no_date();
  Date date = {0};
  if (!find_text(sheet, wanted, &found, &date) && !find_parts(sheet, of, &found))
    find_serial(sheet, of, &found);
  if (!date.has_clock && found.part[HOUR] == NO_COLUMN) find_clock(sheet, wanted, of, &found);
  for (size_t i = 0; i < COLUMNS_SURVEYED && found.zone == 0; i++)
    if (found.mask & column_bit(i)) found.zone = zone_named(heading_of(sheet, i));
  return found;
}

static bool read_serial(Span cell, char mark, Date *date) {
  double days = 0;
  if (!cell_number(cell, mark, &days) || !(days >= 0 && days < 1e6)) return false;
  /* As 1 January 1970 and a long clock; to the second, since few digits may have been saved. */
  *date = (Date){.year = 1970, .month = 1, .day = 1, .has_day = true};
  date->clock = rint((days - SERIAL_OF_1970) * SECONDS_PER_DAY);
  return true;
}

static bool read_part(Span cell, char mark, int part, Date *date) {
  double value = 0;
  if (!cell_number(cell, mark, &value)) return false;
  if (part == YEAR && value >= 0 && value < 100) value = full_year((int)value);
  if (!(value >= PARTS[part].lowest && value < PARTS[part].highest + 1) ||
      (part < HOUR && value != rint(value)))
    return false;
  date->has_day = true;
  if (part < HOUR)
    *(part == YEAR ? &date->year : part == MONTH ? &date->month : &date->day) = (int)value;
  else
    date->clock += value * (part == HOUR ? 3600 : part == MINUTE ? 60 : 1);
  return true;
}

static bool read_clock(const DateColumns *columns, const Cells *cells, char mark, Date *date) {
  Date clock = {0};
  double packed = 0;
  if (columns->clock_count > 0
          ? !parse_joined(cells, columns->clock, columns->clock_count, &clock) || clock.has_day
          : !cell_number(cells_at(cells, columns->clock), mark, &packed) ||
                isnan(clock.clock = packed_clock(packed)))
    return false;
  date->clock += clock.clock;
  date->zone = clock.zone;
  date->has_zone = clock.has_zone;
  date->has_seconds = clock.has_seconds;
  return true;
}

bool date_columns_read(const DateColumns *columns, const Cells *cells, char mark, Date *date,
                       size_t *faulty) {
  *date = (Date){0};
  if (columns->text_count > 0 &&
      !(parse_joined(cells, *faulty = columns->text, columns->text_count, date) && date->has_day))
    return false;
  if (columns->serial != NO_COLUMN &&
      !read_serial(cells_at(cells, *faulty = columns->serial), mark, date))
    return false;
  for (int part = YEAR; part < DATE_PARTS; part++)
    if (columns->part[part] != NO_COLUMN &&
        !read_part(cells_at(cells, *faulty = columns->part[part]), mark, part, date))
      return false;
  *faulty = columns->clock;
  if (columns->clock != NO_COLUMN && !read_clock(columns, cells, mark, date)) return false;
  if (!date->has_zone) date->zone = columns->zone;
  return true;
}
