/* Compiles a formula. */
#ifndef MSV_INPUT_FORMULA_PARSER_H
#define MSV_INPUT_FORMULA_PARSER_H

#include "base/text.h"
#include "function/program.h"

typedef struct {
  const char *name;
  double value;
  bool used; /* set by formula_compile */
} Parameter;

/* The names that a formula may use. */
typedef struct {
  unsigned variables; /* USES_X and the like */
  double gravity;
  Parameter *parameters;
  size_t parameter_count;
  bool two_dimensional; /* otherwise y is a name like any other, whatever `variables` says */
} Scope;

typedef struct {
  Program program;
  const char *canonical; /* without spaces, in lower case, and with numbers spelt one way */
} Formula;

/* On failure the message gives the cause, and points to the place on two further lines. */
bool formula_compile(Arena *arena, const char *text, Scope scope, Formula *formula, Error *error);

/* True for a variable, a constant or a function, but not for y. */
bool formula_reserves(Span name);

#endif
