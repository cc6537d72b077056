#include "base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

Span span_of(const char *text) {
  return (Span){text, text + strlen(text)};
}

size_t span_length(Span span) {
  return (size_t)(span.end - span.start);
}

Span span_trim(Span span) {
  while (span.start < span.end && isspace((unsigned char)span.start[0])) span.start++;
  while (span.start < span.end && isspace((unsigned char)span.end[-1])) span.end--;
  return span;
}

char *span_copy(Arena *arena, Span span) {
  return memcpy(arena_array(arena, span_length(span) + 1, 1), span.start, span_length(span));
}

Span span_unquote(Span span) {
  span = span_trim(span);
  if (span_length(span) >= 2 && strchr("\"'", *span.start) && span.end[-1] == *span.start)
    return span_trim((Span){span.start + 1, span.end - 1});
  return span;
}

const char *skip_digits(const char *at, const char *end) {
  while (at < end && isdigit((unsigned char)*at)) at++;
  return at;
}

bool has_digit(Span text) {
  while (text.start < text.end && !isdigit((unsigned char)*text.start)) text.start++;
  return text.start < text.end;
}

bool spans_equal(Span a, Span b) {
  return span_length(a) == span_length(b) && strncasecmp(a.start, b.start, span_length(a)) == 0;
}

bool span_is(Span span, const char *name) {
  return spans_equal(span, span_of(name));
}

bool starts_with(const char *text, const char *prefix) {
  return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

bool span_split(Span *rest, char separator, Span *piece) {
  if (!rest->start) return false;
  const char *found = memchr(rest->start, separator, span_length(*rest));
  *piece = (Span){rest->start, found ? found : rest->end};
  rest->start = found ? found + 1 : NULL;
  return true;
}

int span_among(Span word, const char *words) {
  Span rest = span_of(words), candidate;
  for (int place = 0; span_split(&rest, '|', &candidate); place++)
    if (spans_equal(word, candidate)) return place;
  return -1;
}

Excerpt excerpt(Span span) {
  Excerpt result = {{0}};
  size_t length = span_length(span), room = sizeof result.text - sizeof "...";
  if (length > room) {
    length = room;
    while (length > 0 && continues_character(span.start[length])) length--;
    memcpy(result.text + length, "...", sizeof "...");
  }
  for (size_t i = 0; i < length; i++)
    result.text[i] = (char)(iscntrl((unsigned char)span.start[i]) ? ' ' : span.start[i]);
  return result;
}

static size_t smaller(size_t a, size_t b) {
  return a < b ? a : b;
}

static bool same_letter(char a, char b) {
  return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
static size_t edit_distance(Span a, Span b) {
  enum { LONGEST_WORD = 100 };
  size_t rows[3][LONGEST_WORD + 1] = {{0}}, m = span_length(a), n = span_length(b);
  if (n > LONGEST_WORD || m > LONGEST_WORD) return SIZE_MAX;
  for (size_t j = 0; j <= n; j++) rows[0][j] = j;
  for (size_t i = 1; i <= m; i++) {
    size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
    row[0] = i;
    for (size_t j = 1; j <= n; j++) {
      size_t change = above[j - 1] + !same_letter(a.start[i - 1], b.start[j - 1]);
      row[j] = smaller(change, smaller(above[j], row[j - 1]) + 1);
      if (i > 1 && j > 1 && same_letter(a.start[i - 1], b.start[j - 2]) &&
          same_letter(a.start[i - 2], b.start[j - 1]))
        row[j] = smaller(row[j], two_above[j - 2] + 1);
    }
  }
  return rows[m % 3][n];
}

void suggestion_offer(Suggestion *suggestion, Span name) {
  size_t length = span_length(suggestion->misspelt),
         distance = edit_distance(suggestion->misspelt, name);
  bool abbreviates = length >= 3 && length < span_length(name) &&
                     strncasecmp(suggestion->misspelt.start, name.start, length) == 0;
  if (abbreviates) distance = smaller(distance, 2);
  if (!abbreviates && distance > (length + 1) / 3) return;
  if (suggestion->best.start && distance >= suggestion->distance) return;
  suggestion->best = name;
  suggestion->distance = distance;
}

Text text_new(Arena *arena) {
  enum { FIRST_CAPACITY = 32 };
  return (Text){arena, arena_array(arena, FIRST_CAPACITY, 1), 0, FIRST_CAPACITY};
}

/* Lengthens the text by zeroed bytes, and returns the first of them. */
static char *lengthen(Text *text, size_t extra) {
  if (text->length + extra >= text->capacity) {
    text->capacity = 2 * (text->length + extra);
    char *larger = memcpy(arena_array(text->arena, text->capacity, 1), text->bytes, text->length);
    arena_release(text->arena, text->bytes);
    text->bytes = larger;
  }
  text->length += extra;
  return text->bytes + text->length - extra;
}

void text_add_span(Text *text, Span span) {
  memcpy(lengthen(text, span_length(span)), span.start, span_length(span));
}

void text_add(Text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  if (length <= 0) return;
  char *place = lengthen(text, (size_t)length);
  va_start(arguments, format);
  (void)vsnprintf(place, (size_t)length + 1, format, arguments);
  va_end(arguments);
}

uint64_t hash_numbers(uint64_t hash, const double *numbers, size_t count) {
  for (size_t i = 0; i < count; i++) {
    double number = numbers[i] + 0.0; /* -0 becomes 0 */
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    for (int shift = 0; shift < 64; shift += 8)
      hash = (hash ^ ((bits >> shift) & 0xFF)) * UINT64_C(0x100000001b3);
  }
  return hash;
}
