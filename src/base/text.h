/* Pieces of text, and text that grows. All of it is UTF-8. */
#ifndef MSV_BASE_TEXT_H
#define MSV_BASE_TEXT_H

#include "base/arena.h"

#include <stdint.h>

/* Part of a string, from start up to end. */
typedef struct {
  const char *start, *end;
} Span;

Span span_of(const char *text);
size_t span_length(Span span);
Span span_trim(Span span);
char *span_copy(Arena *arena, Span span);

/* Trimmed, and without a pair of quotes around it. */
Span span_unquote(Span span);

/* The end of the run of digits that starts at `at`. */
const char *skip_digits(const char *at, const char *end);
bool has_digit(Span text);

/* 1 for a bracket that opens, -1 for one that closes, and otherwise 0. */
static inline int bracket_step(char c) {
  return (c == '(' || c == '[') - (c == ')' || c == ']');
}

static inline bool continues_character(char byte) {
  return (byte & 0xC0) == 0x80;
}

/* Names are compared in any letter case throughout. */
bool spans_equal(Span a, Span b);
bool span_is(Span span, const char *name);
bool starts_with(const char *text, const char *prefix);

/* Takes the piece before the next separator off `rest`. False once all are taken: "a," has two
 * pieces and "" has one. */
bool span_split(Span *rest, char separator, Span *piece);

/* The place of a word among "words|like|these", or -1. */
int span_among(Span word, const char *words);

/* The user's text, cut to a length that suits a message. */
typedef struct {
  char text[128];
} Excerpt;

Excerpt excerpt(Span span);

/* Keeps the name that is nearest to a misspelt one. `best` stays empty if none is near. */
typedef struct {
  Span misspelt, best;
  size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, Span name);

typedef struct {
  Arena *arena;
  char *bytes;
  size_t length, capacity;
} Text;

/* An empty text. Its bytes always end in a NUL. */
Text text_new(Arena *arena);
void text_add_span(Text *text, Span span);
void text_add(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* FNV-1a, the same on every processor. Start from HASH_START. */
#define HASH_START UINT64_C(0xcbf29ce484222325)
uint64_t hash_numbers(uint64_t hash, const double *numbers, size_t count);

#endif
