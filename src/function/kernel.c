/* The interpreter of formulas. The Makefile compiles it once for each LANES and KERNEL_NAME.
 *
 * It differentiates in forward mode: each operation gives its value and its partial derivatives,
 * and the chain rule carries d/dx, d/dy and d/dt along. */
#include "function/program.h"
#include "function/quick_math.h"

#include <assert.h>
#include <stdlib.h>

enum { BLOCK = 256, DIRECTIONS = 3 /* x, y and t, in the order of their operations */ };

/* A number at each point of a block. What is the same at all of them is held, and computed, once.
 */
typedef struct {
  size_t
      count; /* of vectors: 1, or all in the block, or 0 for a derivative that is 0 or unwanted */
  real at[BLOCK / LANES];
} Row;

/* A place on the stack. */
typedef struct {
  bool gate; /* see USES_COMPARISON */
  Row value, by[DIRECTIONS];
} Slot;

/* Reads a row from first to last, as if it were full. It copies a row of one, which a loop may then
 * overwrite. */
typedef struct {
  const real *at;
  size_t step;
} Reader;

INLINE Reader reader(const Row *row, real *copy) {
  *copy = row->at[0];
  return row->count > 1 ? (Reader){row->at, 1} : (Reader){copy, 0};
}

#define READER(row) reader(row, &(real){0})

INLINE real next(Reader *row) {
  row->at += row->step;
  return *(row->at - row->step);
}

INLINE size_t longer(size_t count, const Row *row) {
  return row->count > count ? row->count : count;
}

INLINE mask is_zero(real a) {
  return at_most(magnitude(a), spread(0));
}

/* A product in which 0 beats infinity and NaN. */
INLINE real times(real a, real b) {
  real product = a * b;
  if (__builtin_expect(all(at_most(product, product)), 1)) return product;
  return pick(is_nan(product) & (is_zero(a) | is_zero(b)), spread(0), product);
}

INLINE real whole_power(real base, int exponent) {
  real result = spread(1);
  for (int rest = abs(exponent); rest > 0; rest /= 2) {
    if (rest % 2) result *= base;
    base *= base;
  }
  return exponent < 0 ? 1 / result : result;
}

/* The derivative of max(a, b) by a. At a corner it is the mean of the two sides. */
INLINE real heaviside(real a, real b) {
  return pick(less(b, a), spread(1), pick(less(a, b), spread(0), spread(0.5)));
}

INLINE real truth(real a, real b, mask holds) {
  return pick(is_nan(a) | is_nan(b), spread(NAN), pick(holds, spread(1), spread(0)));
}

INLINE real gated(bool gate, real factor, real result) {
  return gate ? pick(is_zero(factor), spread(0), result) : result;
}

INLINE real sech_of_decay(real decay) {
  return 2 * decay / (1 + decay * decay);
}

#define LIBM(f, a) in_each_lane(f, a)
#define MATH(f, a) (quickly ? quick_##f(a) : LIBM(f, a))
#define POW(a, b) (quickly ? quick_pow(a, b) : pow_in_each_lane(a, b))
#define SECH(a) sech_of_decay(MATH(exp, -magnitude(a)))

/* v = f(a, b), and those of its partial derivatives that are wanted. Either may be a plain number.
 */
#define EACH(f, derivative_by_a, derivative_by_b)                                                  \
  for (size_t i = 0; i < count; i++) {                                                             \
    __attribute__((unused)) real a = next(&as), b = next(&bs), v = (f);                            \
    left->value.at[i] = v;                                                                         \
    if (wants_a) partial[0].at[i] = (derivative_by_a)-spread(0);                                   \
    if (wants_b) partial[1].at[i] = (derivative_by_b)-spread(0);                                   \
  }                                                                                                \
  break

#define COMPARISON(holds) EACH(truth(a, b, holds), 0, 0)
#define FUNCTION_CASE(name, operands, ...)                                                         \
  case OP_##name:                                                                                  \
    EACH(__VA_ARGS__);

/* Puts the value in `left`, and fills each row of partial derivatives whose count is not 0. An
 * operation with one operand has it on both sides. */
INLINE void operate(const Instruction *instruction, Slot *left, const Slot *right, Row partial[2],
                    bool quickly) {
  Reader as = READER(&left->value), bs = READER(&right->value);
  size_t count = left->value.count = longer(left->value.count, &right->value);
  bool wants_a = partial[0].count, wants_b = partial[1].count;
  bool gate_a = left->gate, gate_b = right->gate;
  int p = instruction->operation == OP_WHOLE_POWER ? (int)instruction->number : 0;
  // clang-format off
  switch (instruction->operation) {
  FORMULA_FUNCTIONS(FUNCTION_CASE)
  case OP_NEGATE:        EACH(-a, -1, 0);
  case OP_ADD:           EACH(a + b, 1, 1);
  case OP_SUBTRACT:      EACH(a - b, 1, -1);
  case OP_MULTIPLY:      EACH(gated(gate_a, a, gated(gate_b, b, a * b)), b, a);
  case OP_DIVIDE:        EACH(gated(gate_a, a, a / b), 1 / b, times(-v, 1 / b));
  case OP_POWER:         EACH(POW(a, b), times(b, POW(a, b - 1)), times(v, MATH(log, a)));
  case OP_LESS_EQUAL:    COMPARISON(at_most(a, b));
  case OP_GREATER_EQUAL: COMPARISON(at_most(b, a));
  case OP_EQUAL:         COMPARISON(at_most(a, b) & at_most(b, a));
  case OP_NOT_EQUAL:     COMPARISON(less(a, b) | less(b, a));
  case OP_LESS:          COMPARISON(less(a, b));
  case OP_GREATER:       COMPARISON(less(b, a));
  default:
    if (p == 2) { EACH(a * a, 2 * a, 0); }
    EACH(whole_power(a, p), times(spread(p), whole_power(a, p - 1)), 0);
  }
  // clang-format on
}

static void multiply(Row *product, const Row *factor) {
  Reader as = READER(factor), bs = READER(product);
  product->count = longer(product->count, factor);
  for (size_t i = 0, n = product->count; i < n; i++) product->at[i] = times(next(&as), next(&bs));
}

static void set(Row *row, double number) {
  row->count = 1;
  row->at[0] = spread(number);
}

static void add_product(Row *sum, const Row *a, const Row *b) {
  if (!sum->count) set(sum, 0);
  Reader sums = READER(sum), as = READER(a), bs = READER(b);
  sum->count = longer(longer(sum->count, a), b);
  for (size_t i = 0, n = sum->count; i < n; i++)
    sum->at[i] = next(&sums) + times(next(&as), next(&bs));
}

static bool has_derivative(const Slot *slot) {
  return slot->by[0].count || slot->by[1].count || slot->by[2].count;
}

/* Leaves the result in `left`. */
static void apply(const Instruction *instruction, Slot *left, Slot *right, bool quickly) {
  Operation operation = instruction->operation;
  if (operation >= OP_LESS_EQUAL)
    for (int k = 0; k < DIRECTIONS; k++) left->by[k].count = right->by[k].count = 0;
  /* A sum's partial derivatives are the same everywhere, so x - t keeps derivatives of one vector.
   */
  bool linear = operation == OP_ADD || operation == OP_SUBTRACT || operation == OP_NEGATE;
  size_t count = linear ? 1 : longer(left->value.count, &right->value);
  Row partial[2];
  partial[0].count = has_derivative(left) ? count : 0;
  partial[1].count = right != left && has_derivative(right) ? count : 0;
  if (quickly)
    operate(instruction, left, right, partial, true);
  else
    operate(instruction, left, right, partial, false);
  for (int k = 0; k < DIRECTIONS; k++) {
    if (left->by[k].count) multiply(&left->by[k], &partial[0]);
    if (right != left && right->by[k].count) add_product(&left->by[k], &partial[1], &right->by[k]);
  }
}

/* Spare lanes repeat the last point. A number that is the same throughout, as y is along a row of
 * cells, is held once. */
static void read_row(Row *row, const double *from, size_t n) {
  if (memcmp((const char *)from, from + 1, (n - 1) * sizeof *from) == 0) {
    set(row, from[0]);
    return;
  }
  row->count = (n + LANES - 1) / LANES;
  for (size_t i = 0; i < n / LANES; i++) row->at[i] = load(from + i * LANES);
  if (n % LANES == 0) return;
  double last[LANES];
  for (size_t i = 0; i < LANES; i++) last[i] = from[i < n % LANES ? n - n % LANES + i : n - 1];
  row->at[n / LANES] = load(last);
}

static void write_row(Row *row, double *to, size_t n) {
  if (!row->count) set(row, 0);
  Reader from = READER(row);
  for (; n >= LANES; n -= LANES, to += LANES) store(to, next(&from));
  if (n > 0) memcpy(to, from.at, n * sizeof *to);
}

static void push(const Instruction *instruction, const Arguments *at, size_t first, size_t n,
                 double *const wanted[DIRECTIONS], Slot *slot) {
  Operation operation = instruction->operation;
  const double *const arrays[] = {
      [OP_X] = at->x, [OP_Y] = at->y, [OP_D] = at->d, [OP_ETA] = at->eta};
  if (operation == OP_NUMBER || operation == OP_T)
    set(&slot->value, operation == OP_T ? at->t : instruction->number);
  else
    read_row(&slot->value, arrays[operation] + first, n);
  for (int k = 0; k < DIRECTIONS; k++) {
    slot->by[k].count = 0;
    if ((int)operation == OP_X + k && wanted[k]) set(&slot->by[k], 1);
  }
}

static void evaluate_block(const Program *program, const Arguments *at, size_t first, size_t n,
                           Values out) {
  double *const by[DIRECTIONS] = {out.by_x, out.by_y, out.by_t};
  Slot stack[program->depth];
  size_t depth = 0;
  for (size_t i = 0; i < program->count; i++) {
    const Instruction *instruction = &program->instructions[i];
    size_t operands = (size_t)operand_count(instruction->operation);
    assert(depth >= operands && depth - operands < program->depth);
    depth = depth + 1 - operands;
    Slot *top = &stack[depth - 1];
    if (operands == 0)
      push(instruction, at, first, n, by, top);
    else
      apply(instruction, top, top + operands - 1, at->quickly);
    top->gate = instruction->uses & USES_COMPARISON;
  }
  assert(depth == 1);
  if (out.value) write_row(&stack->value, out.value + first, n);
  for (int k = 0; k < DIRECTIONS; k++)
    if (by[k]) write_row(&stack->by[k], by[k] + first, n);
}

#ifndef KERNEL_NAME
#define KERNEL_NAME scalar
#endif

#define INTERPRETER(name) INTERPRETER_EXPANDED(name)
#define INTERPRETER_EXPANDED(name) interpret_##name

void INTERPRETER(KERNEL_NAME)(const Program *program, const Arguments *at, size_t n, Values out) {
  for (size_t first = 0; first < n; first += BLOCK)
    evaluate_block(program, at, first, n - first < BLOCK ? n - first : BLOCK, out);
}
