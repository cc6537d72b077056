#include "function/constructors.h"

struct Function {
  Program program; /* empty for a curve */
  Curve curve;
  bool uses_time;
};

const Function *function_of_program(Arena *arena, Program program) {
  Function *function = arena_array(arena, 1, sizeof *function);
  function->program = program;
  function->uses_time = program.instructions[program.count - 1].uses & USES_T;
  return function;
}

const Function *function_of_curve(Arena *arena, Curve curve, bool in_time) {
  Function *function = arena_array(arena, 1, sizeof *function);
  function->curve = curve;
  function->uses_time = in_time;
  return function;
}

void function_evaluate(const Function *function, const Arguments *at, size_t n, Values out) {
  double *value = out.value, *by_x = out.by_x, *by_t = out.by_t;
  fill(out.by_y, n, 0);
  if (function->program.count > 0) {
    program_evaluate(&function->program, at, n, value, by_x, by_t);
  } else if (function->uses_time) {
    double now = 0, rate = 0;
    curve_evaluate(&function->curve, &at->t, 1, &now, &rate);
    fill(value, n, now);
    fill(by_x, n, 0);
    fill(by_t, n, rate);
  } else {
    curve_evaluate(&function->curve, at->x, n, value, by_x);
    fill(by_t, n, 0);
  }
}

bool function_load(const Function *function, Window window, Error *error) {
  (void)function, (void)window, (void)error; /* formulas and curves hold all that they need */
  return true;
}

bool function_uses_time(const Function *function) {
  return function->uses_time;
}
