/* A compiled formula: instructions for a stack machine that works on blocks of points. */
#ifndef MSV_FUNCTION_PROGRAM_H
#define MSV_FUNCTION_PROGRAM_H

#include "function/function.h"

typedef enum {
  /* no operands */
  OP_NUMBER,
  OP_X,
  OP_Y,
  OP_T,
  OP_D,
  OP_ETA,
  /* one */
  OP_NEGATE,
  OP_WHOLE_POWER,
  OP_SIN,
  OP_COS,
  OP_TAN,
  OP_ATAN,
  OP_EXP,
  OP_LOG,
  OP_SQRT,
  OP_ABS,
  OP_SINH,
  OP_COSH,
  OP_TANH,
  OP_SECH,
  /* two */
  OP_MIN,
  OP_MAX,
  OP_ADD,
  OP_SUBTRACT,
  OP_MULTIPLY,
  OP_DIVIDE,
  OP_POWER,
  /* comparisons */
  OP_LESS_EQUAL,
  OP_GREATER_EQUAL,
  OP_EQUAL,
  OP_NOT_EQUAL,
  OP_LESS,
  OP_GREATER
} Operation;

/* Beside the variables that a value uses: its zeros switch off whatever they multiply. */
enum { USES_COMPARISON = 2 * USES_ETA };

enum { MAX_FORMULA_NESTING = 128 };

typedef struct {
  Operation operation;
  unsigned uses;
  double number; /* the constant, or the whole exponent */
} Instruction;

/* Needs no more than MAX_FORMULA_NESTING places on the stack. */
typedef struct {
  Instruction *instructions;
  size_t count;
} Program;

static inline int operand_count(Operation operation) {
  return operation >= OP_MIN ? 2 : operation >= OP_NEGATE;
}

/* `values` may be NULL. */
static inline void fill(double *values, size_t n, double value) {
  for (size_t i = 0; values && i < n; i++) values[i] = value;
}

/* As function_evaluate. The derivatives hold d and eta fixed. */
void program_evaluate(const Program *program, const Arguments *at, size_t n, Values out);

#endif
