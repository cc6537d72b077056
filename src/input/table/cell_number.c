#include "input/table/cell_number.h"

#include "input/text/number.h"

#include <ctype.h>
#include <string.h>

bool cell_number(Span cell, char mark, double *value) {
  char plain[128] = {0}, *to = plain, other = mark == '.' ? ',' : '.';
  if (span_length(cell) == 0 || span_length(cell) >= sizeof plain) return false;
  const char *at = cell.start;
  if (*at == '-' || *at == '+') *to++ = *at++;
  size_t leading = (size_t)(skip_digits(at, cell.end) - at);
  bool may_group = leading >= 1 && leading <= 3 && *at != '0';
  while (leading-- > 0) *to++ = *at++;
  const char *first_gap = at;
  while (may_group && at < cell.end && *at == *first_gap && (*at == other || strchr(" '", *at)) &&
         skip_digits(at + 1, cell.end) - at == 4) {
    to = (char *)memcpy(to, at + 1, 3) + 3;
    at += 4;
  }
  bool grouped = at > first_gap;
  for (; at < cell.end; at++) {
    if (*at == other || (grouped && isalpha((unsigned char)*at))) return false;
    *to++ = (char)(*at == mark ? '.' : *at);
  }
  return number_parse((Span){plain, to}, value);
}

bool cell_says_no_data(Span cell) {
  return span_among(cell, "nan|-nan|na|n/a|null|none|nodata|missing|inf|-inf|+inf|infinity|"
                          "-infinity|-|--|?|" SPREADSHEET_ERRORS) >= 0;
}

bool cell_is_numeric(Span cell) {
  double unused = 0;
  return cell_number(cell, '.', &unused) || cell_number(cell, ',', &unused) ||
         cell_says_no_data(cell);
}

bool cell_starts_as_number(Span cell) {
  const char *at = cell.start;
  while (at < cell.end && strchr("+-.,<>~", *at)) at++;
  return skip_digits(at, cell.end) > at;
}

/* 2+500.5 is 2500.5, and 12+34 is 1234. */
static bool read_chainage(Span cell, char mark, CellQuantity *quantity) {
  char joined[64];
  if (span_length(cell) >= sizeof joined) return false;
  Span prefix = {cell.start, cell.start};
  while (prefix.end < cell.end && isalpha((unsigned char)*prefix.end)) prefix.end++;
  if (span_among(prefix, "|k|km|pk|ch|sta") < 0) return false;
  cell = span_trim((Span){prefix.end, cell.end});
  const char *digits = cell.start + (cell.start < cell.end && *cell.start == '-');
  const char *plus = skip_digits(digits, cell.end);
  if (plus == digits || plus == cell.end || *plus != '+') return false;
  int places = (int)(skip_digits(plus + 1, cell.end) - (plus + 1));
  if (places != 2 && places != 3) return false;
  char *to = joined;
  for (const char *at = cell.start; at < cell.end; at++)
    if (at != plus) *to++ = *at;
  quantity->chainage_places = places;
  return cell_number((Span){joined, to}, mark, &quantity->value);
}

/* (12.25) and 12.25-, as accountants write. */
static bool read_negative(Span cell, char mark, double *value) {
  if (span_length(cell) < 2) return false;
  bool bracketed = *cell.start == '(' && cell.end[-1] == ')';
  if (!bracketed && cell.end[-1] != '-') return false;
  Span size = span_trim((Span){cell.start + bracketed, cell.end - 1});
  if (*size.start == '-' || *size.start == '+' || !cell_number(size, mark, value)) return false;
  *value = 0 - *value;
  return true;
}

static bool read_without_unit(Span cell, char mark, CellQuantity *quantity) {
  *quantity = (CellQuantity){0};
  return cell_number(cell, mark, &quantity->value) || read_negative(cell, mark, &quantity->value) ||
         read_chainage(cell, mark, quantity);
}

/* The e of 1.5e3 starts no unit. */
static bool starts_unit(const char *at, const char *end) {
  bool exponent = strchr("eEdD", *at) && cell_starts_as_number((Span){at + 1, end});
  return (isalpha((unsigned char)*at) && !exponent) || *at & 0x80;
}

bool cell_quantity(Span cell, char mark, CellQuantity *quantity) {
  if (read_without_unit(cell, mark, quantity)) return true;
  const char *unit = cell.start;
  while (unit < cell.end && !isdigit((unsigned char)*unit)) unit++;
  while (unit < cell.end && !starts_unit(unit, cell.end)) unit++;
  if (unit == cell.end || !read_without_unit(span_trim((Span){cell.start, unit}), mark, quantity))
    return false;
  quantity->unit = (Span){unit, cell.end};
  return true;
}

bool cell_any_quantity(Span cell, CellQuantity *quantity) {
  return cell_quantity(cell, '.', quantity) || cell_quantity(cell, ',', quantity);
}
