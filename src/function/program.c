/* Forward-mode differentiation: each operation gives its value and its partial derivatives, and
 * the chain rule carries d/dx and d/dt along. */
#include "function/program.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK = 64, BY_X = 0, BY_Y = 1, BY_T = 2, DIRECTIONS = 3 };

/* A place on the stack. What is the same at every point is held, and computed, once. */
typedef struct {
  size_t count;         /* 1, or the points in the block */
  bool gate;            /* see USES_COMPARISON */
  bool has[DIRECTIONS]; /* false for a derivative that is 0, or that nobody asked for */
  double value[BLOCK], by[DIRECTIONS][BLOCK];
} Slot;

/* A product in which 0 beats infinity and NaN. */
static inline double times(double a, double b) {
  double product = a * b;
  return isnan(product) && (a == 0 || b == 0) ? 0 : product;
}

static inline double whole_power(double base, int exponent) {
  double result = 1;
  for (int rest = abs(exponent); rest > 0; rest /= 2) {
    if (rest % 2) result *= base;
    base *= base;
  }
  return exponent < 0 ? 1 / result : result;
}

static inline double sech(double a) {
  double decay = exp(-fabs(a));
  return 2 * decay / (1 + decay * decay);
}

/* The derivative of max(a, b) by a. At a corner it is the mean of the two sides. */
static inline double step(double a, double b) {
  return a > b ? 1 : a < b ? 0 : 0.5;
}

static inline double truth(double a, double b, bool holds) {
  return isunordered(a, b) ? NAN : (double)holds;
}

static bool has_derivative(const Slot *slot) {
  return slot->has[BY_X] || slot->has[BY_Y] || slot->has[BY_T];
}

static void spread(Slot *slot, size_t n) {
  if (slot->count >= n) return;
  slot->count = n;
  fill(slot->value, n, slot->value[0]);
  for (int k = 0; k < DIRECTIONS; k++)
    if (slot->has[k]) fill(slot->by[k], n, slot->by[k][0]);
}

static void chain(Slot *slot, const double *partial) {
  for (int k = 0; k < DIRECTIONS; k++)
    if (slot->has[k])
      for (size_t i = 0; i < slot->count; i++) slot->by[k][i] = times(partial[i], slot->by[k][i]);
}

/* Sets target[i] at each of n points. */
#define EACH(target, expression)                                                                   \
  for (size_t i = 0; i < n; i++) {                                                                 \
    (target)[i] = (expression);                                                                    \
  }

/* v = f(a) and, if it is needed, f'(a). The value never depends on whether it is. */
#define UNARY(f, derivative)                                                                       \
  EACH(v, f)                                                                                       \
  if (by_a) EACH(by_a, derivative)                                                                 \
  break

static void unary(const Instruction *instruction, size_t n, const double *restrict a,
                  double *restrict v, double *restrict by_a) {
  int p = (int)instruction->number;
  // clang-format off
  switch (instruction->operation) {
  case OP_NEGATE: UNARY(-a[i], -1);
  case OP_SIN:    UNARY(sin(a[i]), cos(a[i]));
  case OP_COS:    UNARY(cos(a[i]), -sin(a[i]));
  case OP_TAN:    UNARY(tan(a[i]), 1 + v[i] * v[i]);
  case OP_ATAN:   UNARY(atan(a[i]), 1 / (1 + a[i] * a[i]));
  case OP_EXP:    UNARY(exp(a[i]), v[i]);
  case OP_LOG:    UNARY(log(a[i]), 1 / a[i]);
  case OP_SQRT:   UNARY(sqrt(a[i]), 0.5 / v[i]);
  case OP_ABS:    UNARY(fabs(a[i]), 2 * step(a[i], 0) - 1);
  case OP_SINH:   UNARY(sinh(a[i]), cosh(a[i]));
  case OP_COSH:   UNARY(cosh(a[i]), sinh(a[i]));
  case OP_TANH:   UNARY(tanh(a[i]), whole_power(sech(a[i]), 2));
  case OP_SECH:   UNARY(sech(a[i]), -v[i] * tanh(a[i]));
  default:
    if (p == 2) { UNARY(a[i] * a[i], 2 * a[i]); }
    UNARY(whole_power(a[i], p), times(p, whole_power(a[i], p - 1)));
  }
  // clang-format on
}

/* v = f(a, b) and those of its two partial derivatives that are needed. */
#define BINARY(f, derivative_by_a, derivative_by_b)                                                \
  EACH(v, f)                                                                                       \
  if (by_a) EACH(by_a, derivative_by_a)                                                            \
  if (by_b) EACH(by_b, derivative_by_b)                                                            \
  break

#define COMPARISON(relation) BINARY(truth(a[i], b[i], a[i] relation b[i]), 0, 0)

static void binary(Operation operation, const Slot *left, const Slot *right, double *restrict v,
                   double *restrict by_a, double *restrict by_b) {
  const double *a = left->value, *b = right->value;
  size_t n = left->count;
  bool gate_a = left->gate, gate_b = right->gate;
  // clang-format off
  switch (operation) {
  case OP_ADD:      BINARY(a[i] + b[i], 1, 1);
  case OP_SUBTRACT: BINARY(a[i] - b[i], 1, -1);
  case OP_MULTIPLY: BINARY((gate_a && a[i] == 0) || (gate_b && b[i] == 0) ? 0 : a[i] * b[i],
                           b[i], a[i]);
  case OP_DIVIDE:   BINARY(gate_a && a[i] == 0 ? 0 : a[i] / b[i], 1 / b[i], times(-v[i], 1 / b[i]));
  case OP_POWER:    BINARY(pow(a[i], b[i]),
                           times(b[i], pow(a[i], b[i] - 1)), times(v[i], log(a[i])));
  case OP_MIN:      BINARY(a[i] < b[i] || isnan(a[i]) ? a[i] : b[i],
                           step(b[i], a[i]), step(a[i], b[i]));
  case OP_MAX:      BINARY(a[i] > b[i] || isnan(a[i]) ? a[i] : b[i],
                           step(a[i], b[i]), step(b[i], a[i]));
  case OP_LESS_EQUAL:    COMPARISON(<=);
  case OP_GREATER_EQUAL: COMPARISON(>=);
  case OP_EQUAL:         COMPARISON(==);
  case OP_NOT_EQUAL:     COMPARISON(!=);
  case OP_LESS:          COMPARISON(<);
  default:               COMPARISON(>);
  }
  // clang-format on
}

static void apply_unary(const Instruction *instruction, Slot *a) {
  double value[BLOCK], by_a[BLOCK];
  unary(instruction, a->count, a->value, value, has_derivative(a) ? by_a : NULL);
  memcpy(a->value, value, a->count * sizeof *value);
  chain(a, by_a);
}

/* Leaves the result in a. */
static void apply_binary(Operation operation, Slot *a, Slot *b) {
  double value[BLOCK], by_a[BLOCK], by_b[BLOCK];
  if (operation >= OP_LESS_EQUAL)
    for (int k = 0; k < DIRECTIONS; k++) a->has[k] = b->has[k] = false;
  spread(a, b->count);
  spread(b, a->count);
  size_t n = a->count;
  binary(operation, a, b, value, has_derivative(a) ? by_a : NULL, has_derivative(b) ? by_b : NULL);
  memcpy(a->value, value, n * sizeof *value);
  chain(a, by_a);
  for (int k = 0; k < DIRECTIONS; k++) {
    if (!b->has[k]) continue;
    if (!a->has[k]) fill(a->by[k], n, 0);
    // NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): by_b is set if b has a derivative
    EACH(a->by[k], a->by[k][i] + times(by_b[i], b->by[k][i]))
    a->has[k] = true;
  }
}

static void push(const Instruction *instruction, const Arguments *at, size_t first, size_t n,
                 double *const wanted[DIRECTIONS], Slot *slot) {
  Operation operation = instruction->operation;
  if (operation == OP_NUMBER || operation == OP_T) {
    slot->count = 1;
    slot->value[0] = operation == OP_T ? at->t : instruction->number;
  } else {
    const double *values = operation == OP_X   ? at->x
                           : operation == OP_Y ? at->y
                           : operation == OP_D ? at->d
                                               : at->eta;
    slot->count = n;
    memcpy(slot->value, values + first, n * sizeof *values);
  }
  slot->has[BY_X] = operation == OP_X && wanted[BY_X];
  slot->has[BY_Y] = operation == OP_Y && wanted[BY_Y];
  slot->has[BY_T] = operation == OP_T && wanted[BY_T];
  for (int k = 0; k < DIRECTIONS; k++)
    if (slot->has[k]) fill(slot->by[k], slot->count, 1);
}

static void evaluate_block(const Program *program, const Arguments *at, size_t first, size_t n,
                           double *value, double *const by[DIRECTIONS]) {
  Slot stack[MAX_FORMULA_NESTING];
  size_t depth = 0;
  for (size_t i = 0; i < program->count; i++) {
    const Instruction *instruction = &program->instructions[i];
    int operands = operand_count(instruction->operation);
    assert(depth >= (size_t)operands);
    depth = depth + 1 - (size_t)operands;
    Slot *top = &stack[depth - 1];
    if (operands == 0) push(instruction, at, first, n, by, top);
    if (operands == 1) apply_unary(instruction, top);
    if (operands == 2) apply_binary(instruction->operation, top, top + 1);
    top->gate = instruction->uses & USES_COMPARISON;
  }
  assert(depth == 1);
  spread(stack, n);
  if (value) memcpy(value + first, stack->value, n * sizeof *value);
  for (int k = 0; k < DIRECTIONS; k++)
    if (by[k]) EACH(by[k] + first, stack->has[k] ? stack->by[k][i] : 0)
}

void program_evaluate(const Program *program, const Arguments *at, size_t n, Values out) {
  double *const by[DIRECTIONS] = {out.by_x, out.by_y, out.by_t};
  for (size_t first = 0; first < n; first += BLOCK)
    evaluate_block(program, at, first, n - first < BLOCK ? n - first : BLOCK, out.value, by);
}
