/* One option with its value, checked on its own, and where the user gave it. */
#ifndef MSV_INPUT_OPTIONS_SETTING_H
#define MSV_INPUT_OPTIONS_SETTING_H

#include "input/options/catalogue.h"
#include "problem/problem.h"

#include <stdarg.h>

typedef struct {
  const char *file; /* NULL on the command line; one pointer for each reading of a file */
  size_t line;
  size_t order; /* from 1 in the order given, and 0 for a default */
} Origin;

typedef struct Setting {
  const Option *option;
  const char *name; /* without the dash, and without vary_ */
  const char *text; /* as typed, or NULL */
  Origin origin;
  bool varied;

  /* The value. Which of these are set depends on the option's kind. */
  const char *canonical; /* spelt one way; of a path, as it is to be opened */
  double number;         /* also the place of a choice, and 0 or 1 for a flag */
  List list;             /* also a pair, a share, and the numbers of fields */
  double lowest, highest;
  const struct Table *table;

  /* Of -vary_NAME: member m takes variant (m / stride) % variant_count. */
  struct Setting *variants;
  size_t variant_count, stride;
} Setting;

/* Fills in the value, or the variants, from the text. */
bool setting_parse(Arena *arena, Setting *setting, Error *error);

const Setting *setting_of_member(const Setting *setting, size_t member);

/* False for a default and for NULL. */
bool is_given(const Setting *setting);

/* Fails with "file:line: -name value: " and a cause. */
bool refuse(const Setting *setting, Error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool refuse_with(const Setting *setting, Error *error, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

#endif
