/* strptime would need each format named in advance, and takes neither fractions nor zones' names.
 * Each take_ function moves the span on only if it succeeds. */
#include "input/text/date.h"

#include "input/text/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static bool take_mark(Span *text, const char *marks) {
  if (text->start == text->end || !strchr(marks, *text->start)) return false;
  text->start++;
  return true;
}

static void skip_marks(Span *text, const char *marks) {
  while (take_mark(text, marks)) continue;
}

static size_t count_digits(Span text) {
  return (size_t)(skip_digits(text.start, text.end) - text.start);
}

/* The caller has counted them. */
static int take_digits(Span *text, size_t count) {
  int value = 0;
  while (count-- > 0) value = 10 * value + (*text->start++ - '0');
  return value;
}

static bool take_whole(Span *text, size_t fewest, size_t most, int *value) {
  size_t count = count_digits(*text);
  if (count < fewest || count > most) return false;
  *value = take_digits(text, count);
  return true;
}

/* The place of the next word among "words|like|these", or -1. */
static int take_word(Span *text, const char *words) {
  Span word = {text->start, text->start};
  while (word.end < text->end && isalpha((unsigned char)*word.end)) word.end++;
  int place = word.end > word.start ? span_among(word, words) : -1;
  if (place >= 0) text->start = word.end;
  return place;
}

static bool take_month_name(Span *text, int *month) {
  int place = take_word(text, "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|january|february|"
                              "march|april|may|june|july|august|september|october|november|"
                              "december|sept");
  if (place >= 0) *month = place == 24 ? 9 : place % 12 + 1;
  return place >= 0;
}

int full_year(int year) {
  return year >= 100 ? year : year >= 69 ? year + 1900 : year + 2000;
}

static bool take_year(Span *text, bool may_be_short, int *year) {
  if (take_whole(text, 4, 4, year)) return true;
  if (!may_be_short || !take_whole(text, 2, 2, year)) return false;
  *year = full_year(*year);
  return true;
}

/* 2011-03-11, 2011/3/11 or 2011-Mar-11. */
static bool year_first(Span *text, Date *date) {
  if (!take_year(text, false, &date->year) || !take_mark(text, "-/.")) return false;
  const char mark[] = {text->start[-1], '\0'};
  return (take_whole(text, 1, 2, &date->month) || take_month_name(text, &date->month)) &&
         take_mark(text, mark) && take_whole(text, 1, 2, &date->day);
}

/* 11/03/2011 or 3/11/11, but not 11-03-11, whose year may as well come first. */
static bool year_last(Span *text, Date *date) {
  if (!take_whole(text, 1, 2, &date->day) || !take_mark(text, "-/.")) return false;
  const char mark[] = {text->start[-1], '\0'};
  date->either_order = true;
  return take_whole(text, 1, 2, &date->month) && take_mark(text, mark) &&
         take_year(text, *mark != '-', &date->year);
}

/* 11 March 2011 or 11-Mar-11. */
static bool day_and_name(Span *text, Date *date) {
  if (!take_whole(text, 1, 2, &date->day)) return false;
  skip_marks(text, " -/.");
  if (!take_month_name(text, &date->month)) return false;
  skip_marks(text, " -/.,");
  return take_year(text, text->start[-1] != ' ', &date->year);
}

/* March 11, 2011. */
static bool name_and_day(Span *text, Date *date) {
  if (!take_month_name(text, &date->month)) return false;
  skip_marks(text, " -/.");
  if (!take_whole(text, 1, 2, &date->day)) return false;
  skip_marks(text, " -/,");
  return take_year(text, false, &date->year);
}

static bool take_day(Span *text, Date *date) {
  static bool (*const FORMS[])(Span *, Date *) = {year_first, year_last, day_and_name,
                                                  name_and_day};
  for (size_t i = 0; i < sizeof FORMS / sizeof *FORMS; i++) {
    Span rest = *text;
    Date tried = {.has_day = true};
    if (!FORMS[i](&rest, &tried)) continue;
    *text = rest;
    *date = tried;
    return true;
  }
  return false;
}

/* 20110311, in the years 1800 to 2199. */
static bool take_packed_day(Span *text, Date *date) {
  if (count_digits(*text) < 8) return false;
  Span rest = *text;
  Date packed = {.year = take_digits(&rest, 4), .has_day = true};
  packed.month = take_digits(&rest, 2);
  packed.day = take_digits(&rest, 2);
  if (packed.year < 1800 || packed.year > 2199 || packed.month > 12 || packed.day > 31)
    return false;
  *text = rest;
  *date = packed;
  return true;
}

static double take_fraction(Span *text) {
  double fraction = 0;
  if (span_length(*text) >= 2 && *text->start == '.')
    text->start =
        number_scan((Span){text->start, skip_digits(text->start + 1, text->end)}, &fraction);
  return fraction;
}

/* Without a day, the hours are elapsed ones and may pass 24. */
static bool set_clock(Date *date, int hours, int minutes, double seconds) {
  double clock = 3600.0 * hours + 60 * minutes + seconds;
  if (minutes > 59 || seconds >= 61 || (date->has_day && clock > SECONDS_PER_DAY)) return false;
  date->clock = clock;
  return date->has_clock = true;
}

/* 5:46, 05:46:24.5 or 5:46 PM. A fraction makes 46:24.5 minutes and seconds. */
static bool take_clock(Span *text, Date *date) {
  Span rest = *text;
  int hours = 0, minutes = 0, seconds = 0;
  if (!take_whole(&rest, 1, 6, &hours) || !take_mark(&rest, ":") ||
      !take_whole(&rest, 2, 2, &minutes))
    return false;
  bool has_seconds = take_mark(&rest, ":");
  if (has_seconds && !take_whole(&rest, 2, 2, &seconds)) return false;
  const char *whole_end = rest.start;
  double fraction = take_fraction(&rest);
  if (!has_seconds && rest.start > whole_end) {
    if (date->has_day) return false;
    seconds = minutes;
    minutes = hours % 60;
    hours /= 60;
  }
  Span after = rest;
  skip_marks(&after, " ");
  int half = hours >= 1 && hours <= 12 ? take_word(&after, "am|pm") : -1;
  if (half >= 0) hours = hours % 12 + 12 * half;
  if (!set_clock(date, hours, minutes, seconds + fraction)) return false;
  date->has_seconds = has_seconds || rest.start > whole_end;
  *text = half >= 0 ? after : rest;
  return true;
}

/* 05, 0546 or 054624. */
static bool take_packed_clock(Span *text, Date *date) {
  size_t count = count_digits(*text);
  if (count != 2 && count != 4 && count != 6) return false;
  Span rest = *text;
  int parts[3] = {0};
  for (size_t i = 0; i < count / 2; i++) parts[i] = take_digits(&rest, 2);
  if (!set_clock(date, parts[0], parts[1], parts[2])) return false;
  *text = rest;
  return true;
}

/* +09:00, -0500 or +9. One that stands `apart` must not pass for a value, as -1000 could. */
static bool take_offset(Span *text, bool apart, int *zone) {
  Span rest = *text;
  if (!take_mark(&rest, "+-")) return false;
  int sign = *text->start == '-' ? -1 : 1, hours = 0, minutes = 0;
  bool unlike_value = false;
  if (count_digits(rest) == 4) {
    unlike_value = sign > 0 || *rest.start == '0';
    hours = take_digits(&rest, 2);
    minutes = take_digits(&rest, 2);
  } else if (!take_whole(&rest, 1, 2, &hours)) {
    return false;
  } else if (take_mark(&rest, ":")) {
    unlike_value = true;
    if (!take_whole(&rest, 2, 2, &minutes)) return false;
  }
  if (hours > 14 || minutes > 59 || minutes % 15 != 0 || (apart && !unlike_value)) return false;
  *zone = sign * (3600 * hours + 60 * minutes);
  *text = rest;
  return true;
}

static bool take_zone_name(Span *text, int *zone) {
  static const int HOURS[] = {0,  0,  0,  -5,  -4, -6, -5, -7, -6, -8,
                              -7, -9, -8, -10, 1,  2,  9,  12, 13};
  int place = take_word(text, "z|utc|gmt|est|edt|cst|cdt|mst|mdt|pst|pdt|akst|akdt|hst|cet|cest|"
                              "jst|nzst|nzdt");
  if (place < 0) return false;
  *zone = 3600 * HOURS[place];
  if (*zone == 0) take_offset(text, false, zone);
  return true;
}

static void take_zone(Span *text, Date *date) {
  Span rest = *text;
  skip_marks(&rest, " ");
  date->has_zone = take_zone_name(&rest, &date->zone) ||
                   take_offset(&rest, rest.start > text->start, &date->zone);
  if (date->has_zone) *text = rest;
}

int zone_named(Span text) {
  int zone = 0;
  while (text.start < text.end && !take_zone_name(&text, &zone)) {
    bool in_word = isalpha((unsigned char)*text.start++);
    while (in_word && text.start < text.end && isalpha((unsigned char)*text.start)) text.start++;
  }
  return zone;
}

static const char *scan(Span text, bool may_be_packed, Date *date) {
  *date = (Date){0};
  bool has_t = count_digits(text) == 8 && span_length(text) > 8 && text.start[8] == 'T';
  bool has_day =
      take_day(&text, date) || ((may_be_packed || has_t) && take_packed_day(&text, date));
  Span rest = text;
  if (has_day && take_mark(&rest, "Tt_"))
    may_be_packed = true;
  else if (has_day)
    skip_marks(&rest, " ,");
  if (!take_clock(&rest, date) && !(has_day && may_be_packed && take_packed_clock(&rest, date)))
    return text.start;
  take_zone(&rest, date);
  return rest.start;
}

const char *date_scan(Span text, Date *date) {
  return scan(text, false, date);
}

bool date_parse(Span text, Date *date) {
  return scan(text, true, date) == text.end && text.end > text.start;
}

double packed_clock(double number) {
  double hours = floor(number / 100), minutes = number - 100 * hours;
  bool fits = number >= 0 && number <= 2400 && number == rint(number) && minutes < 60;
  return fits ? 3600 * hours + 60 * minutes : NAN;
}

double date_midnight(int year, int month, int day) {
  struct tm civil = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
  time_t seconds = timegm(&civil);
  return civil.tm_mon == month - 1 && civil.tm_mday == day ? (double)seconds : NAN;
}

bool date_read(Span text, double *seconds, Error *error) {
  Date date;
  if (!date_parse(text, &date) || !date.has_day || date.either_order)
    return fail(error, STATUS_BAD_INPUT,
                "expected a date such as 2011-03-11, 2011-03-11T05:46:24 or "
                "2011-03-11T14:46:24+09:00");
  *seconds = date_midnight(date.year, date.month, date.day) + (date.clock - date.zone);
  return !isnan(*seconds) || fail(error, STATUS_BAD_INPUT, "there is no such day");
}

DateText date_text(double seconds) {
  DateText result = {{0}};
  double milliseconds = rint(seconds * 1000), whole = floor(milliseconds / 1000);
  struct tm civil = {0};
  gmtime_r(&(time_t){(time_t)whole}, &civil);
  size_t length = strftime(result.text, sizeof result.text, "%Y-%m-%dT%H:%M:%S", &civil);
  if (milliseconds > 1000 * whole)
    (void)snprintf(result.text + length, sizeof result.text - length, ".%03.0f",
                   milliseconds - 1000 * whole);
  return result;
}
