#include "input/options/tokenizer.h"

#include "input/limits.h"
#include "input/options/catalogue.h"
#include "input/text/encoding.h"

#include <ctype.h>
#include <string.h>

typedef struct {
  Span gap, text;
  char quote;                     /* the plain form of the quotes around the text, or 0 */
  bool closed;                    /* false if the second quote is missing */
  char name[MAX_NAME_LENGTH + 1]; /* not empty if the word looks like an option */
} Word;

Words words_of_line(const char *line) {
  return (Words){line, NULL, 0};
}

Words words_of_arguments(int argc, char *const argv[]) {
  return argc > 1 ? (Words){"", argv + 1, argc - 1} : words_of_line("");
}

static char plain_at(const char *at) {
  return glyph_at(at).plain;
}

static const char *after(const char *at) {
  return at + glyph_at(at).size;
}

static bool is_one_of(char c, const char *set) {
  return c != '\0' && strchr(set, c) != NULL;
}

static bool is_blank(char c) {
  return isspace((unsigned char)c) || c == INVISIBLE;
}

static const char *skip_blanks(const char *at) {
  while (is_blank(plain_at(at))) at = after(at);
  return at;
}

/* Reads -name or --name, which must end the word or be followed by one '='. */
static bool scan_name(const Words *words, Word *word) {
  const char *at = skip_blanks(word->text.start);
  if (plain_at(at) != '-') return false;
  at = after(at);
  if (plain_at(at) == '-') at = after(at);
  if (!isalpha((unsigned char)plain_at(at))) return false;
  char name[sizeof word->name] = {0};
  for (size_t length = 0; length < MAX_NAME_LENGTH; at = after(at)) {
    char c = plain_at(at);
    if (!isalnum((unsigned char)c) && c != '_' && c != INVISIBLE) break;
    if (c != INVISIBLE) name[length++] = c;
  }
  bool ends = words->arguments ? *skip_blanks(at) == '\0'
                               : *at == '\0' || *at == '#' || is_blank(plain_at(at));
  if (!ends && !(at[0] == '=' && at[1] != '=')) return false;
  memcpy(word->name, name, sizeof name);
  word->text.end = words->arguments && ends ? at + strlen(at) : at;
  return true;
}

/* A doubled quote stands for one. Typographic quotes close a text only if no plain one does, since
 * a path may hold them. Returns what follows the closing quote. */
static const char *scan_quoted(Word *word) {
  const char *at = word->text.start = after(word->text.start);
  bool exact = word->text.start[-1] == word->quote && strchr(at, word->quote);
  for (; *at; at = after(at)) {
    if ((exact ? *at : plain_at(at)) != word->quote) continue;
    word->closed = at[0] != word->quote || at[1] != word->quote;
    if (word->closed) break;
    at++;
  }
  word->text.end = at;
  return word->closed ? after(at) : at;
}

/* In a formula, "% 2" and "!=" are no comments: cutting there would change it without a word. */
static bool starts_comment(const char *at, Kind kind) {
  if (kind == KIND_FORMULA && at[0] == '%') return !is_one_of(*skip_blanks(at + 1), "0123456789(");
  if (kind == KIND_FORMULA && at[0] == '!') return at[1] != '=';
  return is_one_of(*at, "#%!") || (*at == '\\' && *skip_blanks(at + 1) == '\0');
}

static const char *scan_bare(const char *at, Kind kind) {
  for (char previous = '\0';; at = after(at)) {
    char c = plain_at(at);
    if (c == '\0' || isspace((unsigned char)c) || (*at == '#' && kind != KIND_PATH)) return at;
    if (previous == ',' && is_one_of(c, "\"'")) return at;
    previous = c;
  }
}

static bool take_argument(Words *words, Word *word) {
  if (*words->at == '\0') {
    if (words->remaining == 0) return false;
    words->at = *words->arguments++;
    words->remaining--;
  }
  *word = (Word){.gap = span_of(" "), .text = span_of(words->at)};
  scan_name(words, word);
  words->at = word->text.end;
  return true;
}

/* `kind` is that of the option whose value may be next. False at the end. */
static bool take(Words *words, Kind kind, Word *word) {
  if (words->arguments) return take_argument(words, word);
  const char *start = skip_blanks(words->at);
  if (*start == '\0' || starts_comment(start, kind)) return false;
  *word = (Word){.gap = {words->at, start}, .text = {start, start}};
  if (is_one_of(plain_at(start), "\"'")) {
    word->quote = plain_at(start);
    words->at = scan_quoted(word);
    return true;
  }
  if (!scan_name(words, word)) word->text.end = scan_bare(start, kind);
  words->at = word->text.end;
  return true;
}

/* Skips the '=' after a name. True if a value is attached to it, as in -u=-eta. An
 * argument of its own that names a file keeps its first letter. */
static bool skip_equals(Words *words, Kind kind) {
  Words ahead = *words;
  Word word;
  if (!take(&ahead, KIND_WORD, &word) || word.quote || *word.text.start != '=') return false;
  if (kind == KIND_PATH && ahead.arguments != words->arguments && word.text.start[1]) return false;
  *words = ahead;
  words->at = word.text.start + 1;
  return *words->at != '\0' && !is_blank(plain_at(words->at));
}

static bool operand_is_next(Words words) {
  Word word;
  if (!take(&words, KIND_FORMULA, &word) || word.name[0]) return false;
  char first = plain_at(word.text.start);
  bool signs = first == '-' && after(word.text.start) < word.text.end;
  return word.quote || signs || !is_one_of(first, "+-*/^<>!),");
}

/* Whether a word such as -eta or -a, with `rest` after it, goes on an unquoted formula. `wanting`
 * says that the formula is empty so far or ends in an operator. */
static bool continues_formula(const Option *option, const Word *word, Words rest, bool wanting) {
  const Option *named = option_named(word->name);
  if (named == &OPTIONS[OPTION_ETA] && option == &OPTIONS[OPTION_U])
    return wanting && !operand_is_next(rest);
  if (named) return false;
  return wanting || (!rest.arguments && !operand_is_next(rest));
}

static bool ends_in_operator(Span text) {
  char last = '\0';
  for (const char *at = text.start; at < text.end; at = after(at)) last = plain_at(at);
  return is_one_of(last, "+-*/^(,<>=");
}

static void add_word(Text *value, const Word *word) {
  if (value->length > 0) text_add_span(value, word->gap);
  Span rest = word->text, piece;
  while (span_split(&rest, word->quote, &piece)) {
    bool doubled = rest.start && rest.start < rest.end && *rest.start == word->quote;
    text_add_span(value, (Span){piece.start, piece.end + (rest.start != NULL)});
    if (doubled) rest.start++;
  }
}

/* The option whose kind of value follows a name. */
static const Option *valued_as(const char *name) {
  const Option *option = option_named(name);
  if (option == &OPTIONS[OPTION_VARY]) option = option_named(name + strlen(option->name));
  return option ? option : &OPTIONS[OPTION_PETSC];
}

/* A value is all the words up to the next option, so that it may hold spaces. */
static bool take_value(Arena *arena, Words *words, Entry *entry, Error *error) {
  const Option *option = valued_as(entry->name);
  Text value = text_new(arena);
  bool attached = skip_equals(words, option->kind), wanting = true,
       open = option->kind == KIND_FORMULA;
  Word word;
  for (Words ahead = *words; take(&ahead, option->kind, &word); *words = ahead) {
    if (word.name[0] && !attached && !(open && continues_formula(option, &word, ahead, wanting)))
      break;
    if (entry->value && words->arguments && option->kind == KIND_PATH) break;
    if (word.quote && !word.closed)
      return fail(error, STATUS_BAD_INPUT, "-%s %c%s: the closing quote is missing", entry->name,
                  word.quote, excerpt(word.text).text);
    add_word(&value, &word);
    entry->value = value.bytes;
    attached = false;
    open = open && !word.quote;
    wanting = ends_in_operator(word.text);
  }
  return true;
}

static bool refuse_stray(Arena *arena, const Words *words, const Word *word, Error *error) {
  Excerpt shown = excerpt(word->text);
  if (plain_at(word->text.start) == '-')
    return fail(error, STATUS_BAD_INPUT,
                "'%s' is not an option: a name has up to %d letters, digits and underscores, and "
                "its value is a word of its own",
                shown.text, MAX_NAME_LENGTH);
  const char *name = span_copy(arena, word->text);
  const char *hint = option_named(name) ? "; an option starts with a dash"
                     : words->arguments ? "; a file of options goes after -options_file"
                                        : "; a comment starts with #";
  return fail(error, STATUS_BAD_INPUT, "expected an option, but found '%s'%s", shown.text, hint);
}

bool words_next(Arena *arena, Words *words, Entry *entry, Error *error) {
  *entry = (Entry){0};
  Word word;
  if (!take(words, KIND_WORD, &word)) return true;
  if (!word.name[0]) return refuse_stray(arena, words, &word, error);
  entry->name = span_copy(arena, span_of(word.name));
  return take_value(arena, words, entry, error);
}
