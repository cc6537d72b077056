/* A formula that compiles must give the same bits as its canonical form, point by point. */
#include "input/formula/parser.h"

#include <assert.h>
#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool same(double a, double b) {
  return a == b || (isnan(a) && isnan(b));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  enum { POINTS = 5 };
  static const double PLACES[POINTS] = {-1, 0, 0.5, 1e-300, 1e300};
  Arena arena = {0};
  Error error = {0};
  Parameter parameter = {"a", 2, false};
  Scope scope = {USES_X | USES_T | USES_D | USES_ETA, 9.81, &parameter, 1, false};
  Formula formula, again;
  const char *text = span_copy(&arena, (Span){(const char *)data, (const char *)data + size});
  if (formula_compile(&arena, text, scope, &formula, &error)) {
    assert(formula_compile(&arena, formula.canonical, scope, &again, &error));
    double value[POINTS], by_x[POINTS], by_t[POINTS];
    program_evaluate(&formula.program,
                     &(Arguments){.x = PLACES, .d = PLACES, .eta = PLACES, .t = 1}, POINTS,
                     (Values){value, by_x, NULL, by_t});
    for (int i = 0; i < POINTS; i++) {
      double one[3];
      program_evaluate(&again.program,
                       &(Arguments){.x = PLACES + i, .d = PLACES + i, .eta = PLACES + i, .t = 1}, 1,
                       (Values){one, one + 1, NULL, one + 2});
      assert(same(one[0], value[i]) && same(one[1], by_x[i]) && same(one[2], by_t[i]));
    }
  } else {
    assert(error.status == STATUS_BAD_INPUT);
  }
  arena_clear(&arena);
  return 0;
}
