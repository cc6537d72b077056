/* A formula that compiles must give the same bits as its canonical form, point by point. */
#include "input/formula/parser.h"

#include <assert.h>
#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { POINTS = 5, RESULTS = 4 };

static bool same(double a, double b) {
  return a == b || (isnan(a) && isnan(b));
}

static Arguments places_from(int first, bool quickly) {
  static const double PLACES[POINTS + 1] = {-1, 0, 0.5, 1e-300, 1e300, 2};
  const double *at = PLACES + first;
  return (Arguments){.x = at, .y = at + 1, .d = at, .eta = at, .t = 1, .quickly = quickly};
}

/* The points together take the widest interpreter, and each alone the scalar one. */
static void compare(const Program *program, const Program *again, bool quickly) {
  double all[RESULTS][POINTS], one[RESULTS];
  Arguments at = places_from(0, quickly);
  program_evaluate(program, &at, POINTS, (Values){all[0], all[1], all[2], all[3]});
  for (int i = 0; i < POINTS; i++) {
    at = places_from(i, quickly);
    program_evaluate(again, &at, 1, (Values){one, one + 1, one + 2, one + 3});
    for (int k = 0; k < RESULTS; k++) assert(same(one[k], all[k][i]));
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Arena arena = {0};
  Error error = {0};
  Parameter parameter = {"a", 2, false};
  Scope scope = {USES_X | USES_Y | USES_T | USES_D | USES_ETA, 9.81, &parameter, 1, true};
  Formula formula, again;
  const char *text = span_copy(&arena, (Span){(const char *)data, (const char *)data + size});
  if (formula_compile(&arena, text, scope, &formula, &error)) {
    assert(formula_compile(&arena, formula.canonical, scope, &again, &error));
    compare(&formula.program, &again.program, false);
    compare(&formula.program, &again.program, true);
  } else {
    assert(error.status == STATUS_BAD_INPUT);
  }
  arena_clear(&arena);
  return 0;
}
