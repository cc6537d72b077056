/* Finds the options, and their values, in a command line or in one line of a file. */
#ifndef MSV_INPUT_OPTIONS_TOKENIZER_H
#define MSV_INPUT_OPTIONS_TOKENIZER_H

#include "base/text.h"

/* A place in the input. */
typedef struct {
  const char *at;
  char *const *arguments; /* those after the one that `at` is in; NULL in a file */
  int remaining;
} Words;

/* A line that ends in a NUL. */
Words words_of_line(const char *line);
Words words_of_arguments(int argc, char *const argv[]);

typedef struct {
  const char *name;  /* without the dash; NULL when there are no more */
  const char *value; /* without its quotes, but otherwise as typed; NULL for none */
} Entry;

bool words_next(Arena *arena, Words *words, Entry *entry, Error *error);

#endif
