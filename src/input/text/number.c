#include "input/text/number.h"

#include "input/limits.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *skip_sign(const char *at, const char *end) {
  return at + (at < end && (*at == '+' || *at == '-'));
}

/* strtod alone would also take hexadecimals, nan and inf, and would read past the span. */
const char *number_scan(Span text, double *value) {
  const char *at = skip_digits(text.start, text.end);
  bool point = at < text.end && *at == '.';
  if (point) at = skip_digits(at + 1, text.end);
  size_t mantissa = (size_t)(at - text.start);
  if (mantissa == (size_t)point) return text.start;
  if (at < text.end && strchr("eEdD", *at)) {
    const char *digits = skip_sign(at + 1, text.end), *end = skip_digits(digits, text.end);
    if (end > digits) at = end;
  }
  char copy[512];
  size_t length = (size_t)(at - text.start);
  if (length >= sizeof copy) return text.start;
  memcpy(copy, text.start, length);
  copy[mantissa] = 'e';
  copy[length] = '\0';
  *value = strtod(copy, NULL);
  return at;
}

bool number_parse(Span text, double *value) {
  Span digits = {skip_sign(text.start, text.end), text.end};
  if (digits.start == digits.end || number_scan(digits, value) != text.end) return false;
  if (*text.start == '-') *value = 0 - *value; /* so that -0 is 0 */
  return true;
}

Numeral numeral(double value) {
  Numeral result;
  for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
    (void)snprintf(result.text, sizeof result.text, "%.*g", digits, value);
    if (strtod(result.text, NULL) == value) break;
  }
  return result;
}

bool number_read(Span text, double *value, Error *error) {
  text = span_trim(text);
  if (span_length(text) == 0) return fail(error, STATUS_BAD_INPUT, "a number is missing");
  if (!number_parse(text, value))
    return fail(error, STATUS_BAD_INPUT, "'%s' is not a number%s", excerpt(text).text,
                memchr(text.start, ',', span_length(text))
                    ? "; write one number, with a decimal point and no comma"
                    : "");
  if (*value != 0 && !isnormal(*value))
    return fail(error, STATUS_BAD_INPUT, "%s is beyond the range of numbers", excerpt(text).text);
  return true;
}

static bool make_room(const List *list, double extra, Error *error) {
  return (double)list->count + extra <= MAX_LIST_LENGTH ||
         fail(error, STATUS_BAD_INPUT, "the list is longer than the limit of %d values",
              MAX_LIST_LENGTH);
}

static void append(Arena *arena, List *list, double value) {
  list->values = arena_extend(arena, list->values, list->count, sizeof *list->values);
  list->values[list->count++] = value;
}

/* The power of ten that makes whole numbers of a range, or 0. Counting in those gives the values
 * that the user would have typed: 0.3, not 0.30000000000000004. */
static double decimal_scale(double start, double step, double stop) {
  double scale = 1;
  for (int places = 0; places <= 22 && fmax(fabs(start), fabs(stop)) * scale < 1e15; places++) {
    if (rint(start * scale) / scale == start && rint(step * scale) / scale == step) return scale;
    scale *= 10;
  }
  return 0;
}

static bool append_range(Arena *arena, List *list, const double range[3], Error *error) {
  double start = range[0], step = range[1], stop = range[2];
  if (step == 0 || (stop - start) / step < 0)
    return fail(error, STATUS_BAD_INPUT, "in start:step:stop, steps of %g never lead from %g to %g",
                step, start, stop);
  double steps = (stop - start) / step;
  double slack = fmin(1e-9 + 4 * DBL_EPSILON * fmax(fabs(start), fabs(stop)) / fabs(step), 0.25);
  double last = floor(steps + slack), scale = decimal_scale(start, step, stop);
  if (!make_room(list, last + 1, error)) return false;
  append(arena, list, start);
  for (int i = 1; i <= (int)last; i++)
    append(arena, list,
           scale > 0 ? (rint(start * scale) + i * rint(step * scale)) / scale : start + i * step);
  if (last > 0 && steps - last <= slack) list->values[list->count - 1] = stop;
  return true;
}

static bool append_item(Arena *arena, List *list, Span item, Error *error) {
  double numbers[3] = {0};
  int count = 0;
  for (Span part; count < 3 && span_split(&item, ':', &part); count++) {
    part = span_trim(part);
    if (memchr(part.start, ' ', span_length(part)))
      return fail(error, STATUS_BAD_INPUT, "'%s' is not a number; put commas between numbers",
                  excerpt(part).text);
    if (!number_read(part, &numbers[count], error)) return false;
  }
  if (count == 2 || item.start)
    return fail(error, STATUS_BAD_INPUT, "a range has three parts, start:step:stop");
  if (count == 3) return append_range(arena, list, numbers, error);
  if (!make_room(list, 1, error)) return false;
  append(arena, list, numbers[0]);
  return true;
}

bool list_read(Arena *arena, Span text, List *list, Error *error) {
  *list = (List){0};
  for (Span item; span_split(&text, ',', &item);)
    if (!append_item(arena, list, item, error)) return false;
  return true;
}

static bool parse_whole(Span text, double *value) {
  return skip_digits(text.start, text.end) == text.end && number_parse(text, value);
}

/* M:S and H:M:S end in seconds. D-H, D-H:M and D-H:M:S start with hours. */
static bool parse_slurm_time(Span text, double *seconds) {
  double days = 0, parts[3] = {0};
  bool has_days = memchr(text.start, '-', span_length(text)) != NULL;
  Span part;
  if (has_days && !(span_split(&text, '-', &part) && parse_whole(part, &days))) return false;
  int count = 0;
  while (span_split(&text, ':', &part))
    if (count == 3 || !parse_whole(part, &parts[count++])) return false;
  *seconds = has_days || count == 3 ? 86400 * days + 3600 * parts[0] + 60 * parts[1] + parts[2]
                                    : 60 * parts[0] + parts[1];
  return true;
}

bool duration_read(Span text, double *seconds, Error *error) {
  *seconds = INFINITY;
  if (span_among(text, "none|unlimited|infinite") >= 0) return true;
  if ((number_parse(text, seconds) || parse_slurm_time(text, seconds)) && isfinite(*seconds))
    return true;
  return fail(error, STATUS_BAD_INPUT,
              "expected seconds, or a time as M:S, H:M:S, D-H, D-H:M or D-H:M:S");
}
