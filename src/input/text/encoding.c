#include "input/text/encoding.h"

#include "input/limits.h"

#include <stdlib.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, DOS_END_OF_FILE = 0x1A };

typedef struct {
  const unsigned char *at, *end;
  size_t unit; /* bytes in a code unit: 1, 2 or 4 */
  bool big_endian;
} Source;

static size_t remaining(const Source *source) {
  return (size_t)(source->end - source->at);
}

/* Without a mark, wide text shows by where its zero bytes fall, since most of it is ASCII. */
static Source detect_encoding(const char *bytes, size_t size) {
  const unsigned char *start = (const unsigned char *)bytes;
  Source source = {start, start + size, 1, false};
  size_t zeros[4] = {0}, groups = (size < 4096 ? size : 4096) / 4;
  for (size_t i = 0; i < 4 * groups; i++) zeros[i % 4] += start[i] == 0;
  bool zero[4];
  for (int i = 0; i < 4; i++) zero[i] = 2 * zeros[i] > groups;
  bool little_mark = size >= 2 && start[0] == 0xFF && start[1] == 0xFE;
  bool big_mark = size >= 2 && start[0] == 0xFE && start[1] == 0xFF;
  if (zero[0] && zero[1] && zero[2] && zero[3]) return source;
  if (zero[1] && zero[2] && (zero[0] || zero[3]))
    source.unit = 4;
  else if (little_mark || big_mark || (zero[0] && zero[2]) || (zero[1] && zero[3]))
    source.unit = 2;
  source.big_endian = big_mark || (!little_mark && zero[0]);
  return source;
}

static uint32_t take_unit(Source *source) {
  uint32_t code = 0;
  for (size_t i = 0; i < source->unit; i++)
    code = code << 8 | source->at[source->big_endian ? i : source->unit - 1 - i];
  source->at += source->unit;
  return code;
}

static bool is_character(uint32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

static uint32_t take_wide(Source *source) {
  if (remaining(source) < source->unit) {
    source->at = source->end;
    return REPLACEMENT;
  }
  uint32_t code = take_unit(source);
  if (code >> 10 == 0xD800 >> 10 && remaining(source) >= source->unit) {
    Source after = *source;
    uint32_t low = take_unit(&after);
    if (low >> 10 != 0xDC00 >> 10) return REPLACEMENT;
    *source = after;
    return 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
  }
  return is_character(code) ? code : REPLACEMENT;
}

/* The length of the UTF-8 character at the start, or 0 if there is none. */
static size_t read_utf8(const unsigned char *at, size_t available, uint32_t *code) {
  static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, 0x10000};
  size_t size = at[0] >= 0xF0 ? 4 : at[0] >= 0xE0 ? 3 : 2;
  if (at[0] < 0xC0 || at[0] > 0xF4 || size > available) return 0;
  *code = at[0] & (0x7FU >> size);
  for (size_t i = 1; i < size; i++) {
    if ((at[i] & 0xC0) != 0x80) return 0;
    *code = *code << 6 | (at[i] & 0x3FU);
  }
  return *code >= SMALLEST[size] && is_character(*code) ? size : 0;
}

/* A byte that isn't UTF-8 is Windows-1252, which is Latin-1 but for these 32. */
static uint32_t take_narrow(Source *source) {
  static const uint16_t WINDOWS[32] = {
      0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
  uint32_t code = 0;
  size_t size = read_utf8(source->at, remaining(source), &code);
  if (size == 0) code = *source->at >> 5 == 0x80 >> 5 ? WINDOWS[*source->at - 0x80] : *source->at;
  source->at += size ? size : 1;
  return code;
}

static size_t write_utf8(uint32_t code, char bytes[4]) {
  static const uint32_t LEAD[] = {0, 0, 0xC0, 0xE0, 0xF0};
  size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (size_t i = size - 1; i > 0; i--, code >>= 6) bytes[i] = (char)(0x80 | (code & 0x3F));
  bytes[0] = (char)(LEAD[size] | code);
  return size;
}

static bool ends_line(uint32_t code) {
  return code == '\n' || code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029;
}

/* Returns the length of the text, and writes it unless `text` is NULL. */
static size_t transcode(Source source, char line_end, char *text) {
  size_t length = 0;
  for (uint32_t code = 0, previous = 0; source.at < source.end; previous = code) {
    if (source.unit == 1 && *source.at >= ' ' && *source.at < 0x80) { /* nearly all of a grid */
      code = *source.at++;
      if (text) text[length] = (char)code;
      length++;
      continue;
    }
    code = source.unit == 1 ? take_narrow(&source) : take_wide(&source);
    if (code == BYTE_ORDER_MARK || code == DOS_END_OF_FILE) continue;
    if (code == '\n' && previous == '\r') continue;
    char unused[4];
    length +=
        write_utf8(ends_line(code) ? (uint32_t)line_end : code, text ? text + length : unused);
  }
  return length;
}

static bool check_text(Span text, Error *error) {
  if (memchr(text.start, 0, span_length(text)))
    return fail(error, STATUS_BAD_INPUT,
                "it is not a text file; save a spreadsheet, grid or archive as plain text first");
  Span line;
  for (size_t number = 1; span_split(&text, '\n', &line); number++) {
    if (number > MAX_LINES && span_length(line) > 0)
      return fail(error, STATUS_BAD_INPUT, "it has more lines than the limit of %d", MAX_LINES);
    if (span_length(line) > MAX_LINE_LENGTH)
      return fail(error, STATUS_BAD_INPUT, "line %zu is longer than the limit of %d MiB", number,
                  MAX_LINE_LENGTH / MEBIBYTE);
  }
  return true;
}

char *decode_file(Arena *arena, Reader reader, const char *path, Error *error) {
  char *bytes = NULL;
  size_t size = 0;
  if (!reader.read(reader.context, path, &bytes, &size, error)) return NULL;
  Source source = detect_encoding(size ? bytes : "", size);
  size_t length = transcode(source, '\n', NULL);
  char *text = arena_try_array(arena, length + 1, 1);
  if (text) transcode(source, '\n', text);
  free(bytes);
  if (!text) fail(error, STATUS_BAD_INPUT, "there is not enough memory to read it");
  return text && check_text((Span){text, text + length}, error) ? text : NULL;
}

char *decode_argument(Arena *arena, const char *argument) {
  const unsigned char *start = (const unsigned char *)argument;
  Source source = {start, start + strlen(argument), 1, false};
  char *text = arena_array(arena, transcode(source, ' ', NULL) + 1, 1);
  transcode(source, ' ', text);
  return text;
}

Glyph glyph_at(const char *text) {
  static const struct {
    uint32_t first, last;
    char plain;
  } STAND_INS[] = {
      {0x00A0, 0x00A0, ' '},       {0x2000, 0x200A, ' '},       {0x202F, 0x202F, ' '},
      {0x205F, 0x205F, ' '},       {0x3000, 0x3000, ' '},       {0x2010, 0x2015, '-'},
      {0x2212, 0x2212, '-'},       {0xFE63, 0xFE63, '-'},       {0x2018, 0x201B, '\''},
      {0x201C, 0x201F, '"'},       {0x00AB, 0x00AB, '"'},       {0x00BB, 0x00BB, '"'},
      {0x00B7, 0x00B7, '*'},       {0x00D7, 0x00D7, '*'},       {0x2217, 0x2217, '*'},
      {0x22C5, 0x22C5, '*'},       {0x00F7, 0x00F7, '/'},       {0x00AD, 0x00AD, INVISIBLE},
      {0x200B, 0x200F, INVISIBLE}, {0x202A, 0x202E, INVISIBLE}, {0x2060, 0x2060, INVISIBLE}};
  enum { FIRST_FULL_WIDTH = 0xFF01, LAST_FULL_WIDTH = 0xFF5E };
  uint32_t code = 0;
  size_t size = read_utf8((const unsigned char *)text, 4, &code); /* it stops at the NUL */
  if (size == 0) return (Glyph){text[0], 1};
  if (code >= FIRST_FULL_WIDTH && code <= LAST_FULL_WIDTH)
    return (Glyph){(char)(code - FIRST_FULL_WIDTH + '!'), size};
  for (size_t i = 0; i < sizeof STAND_INS / sizeof *STAND_INS; i++)
    if (code >= STAND_INS[i].first && code <= STAND_INS[i].last)
      return (Glyph){STAND_INS[i].plain, size};
  return (Glyph){text[0], 1};
}

char *make_plain(char *text) {
  char *to = text;
  for (const char *from = text; *from;) {
    Glyph glyph = *from & 0x80 ? glyph_at(from) : (Glyph){*from, 1};
    if (glyph.plain != INVISIBLE) *to++ = glyph.plain;
    from += glyph.size;
  }
  *to = '\0';
  return text;
}
