#include "reading.h"

#include "input/formula/parser.h"
#include "input/limits.h"

static Arena arena;

static bool compile(const char *text, Formula *formula, Error *error) {
  static Parameter parameters[] = {{"a", 2, false}, {"width", 0.5, false}};
  Scope scope = {USES_X | USES_T | USES_D, 9.81, parameters, COUNT(parameters), false};
  return formula_compile(&arena, text, scope, formula, error);
}

static Formula compiled(const char *text) {
  Formula formula = {0};
  Error error = {0};
  if (!compile(text, &formula, &error)) fail_msg("%s", error.message);
  return formula;
}

typedef struct {
  double value, by_x, by_t;
} Point;

static Point at(Formula formula, double x, double t) {
  Point p;
  double d = 10;
  program_evaluate(&formula.program, &(Arguments){.x = &x, .d = &d, .eta = NULL, .t = t}, 1,
                   (Values){&p.value, &p.by_x, NULL, &p.by_t});
  return p;
}

static void values_follow_the_rules_of_arithmetic(void **state) {
  (void)state;
  const double x = 3, t = 0.5;
  const struct {
    const char *text;
    double value;
  } cases[] = {
      {"1 + 2*x", 7},
      {"10 - x - 2", 5},
      {"12/x/2", 2},
      {"-x^2", -9},
      {"2^x^2", 512},
      {"x^-1*6", 2},
      {"x**2", 9},
      {"(-2)^x", -8},
      {"2*-x", -6},
      {"1 + x < 5", 1},
      {"(x < 3) + 2*(x <= 3) + 4*(x == 3) + 8*(x != 3) + 16*(x >= 3) + 32*(x > 3)", 22},
      {"min(x, 7, t) + max(x, -1)", 3.5},
      {"A*WIDTH + G + Pi + d", 1 + 9.81 + M_PI + 10},
      {".5e1 + 5. + 1.0D+01", 20},
      {"sin(x) + 2*cos(x) + 3*tan(x) + 4*atan(x)", sin(x) + 2 * cos(x) + 3 * tan(x) + 4 * atan(x)},
      {"exp(t) + 2*log(x) + 3*sqrt(x) + abs(-x)", exp(t) + 2 * log(x) + 3 * sqrt(x) + x},
      {"sinh(t) + 2*cosh(t) + 3*tanh(t) + 4*sech(t)",
       sinh(t) + 2 * cosh(t) + 3 * tanh(t) + 4 / cosh(t)},
  };
  for (size_t i = 0; i < COUNT(cases); i++)
    assert_near(at(compiled(cases[i].text), x, t).value, cases[i].value, 1e-14);
}

/* Each form is smooth for any arguments, but for the corners of abs, min and max. */
static void add_random_formula(Text *text, unsigned short seed[3], int depth) {
  static const char *const LEAVES[] = {"x", "t", "x", "t", "a", "0.7"};
  static const char *const FORMS[] = {
      "(@ + @)",      "(@ - @)",        "@*@",          "@/(2 + @^2)",  "(-@)",
      "sin(@)",       "cos(@)",         "tan(sin(@))",  "atan(@)",      "exp(cos(@))",
      "log(1 + @^2)", "sqrt(1 + @^2)",  "sinh(sin(@))", "cosh(sin(@))", "tanh(@)",
      "sech(@)",      "abs(@ - 0.123)", "min(@, @)",    "max(@, @)",    "((2 + sin(@))^cos(@))",
      "(sin(@)^3)",   "(cosh(t)^-2)"};
  size_t choice = (size_t)nrand48(seed);
  const char *form = depth == 0 ? LEAVES[choice % COUNT(LEAVES)] : FORMS[choice % COUNT(FORMS)];
  text_add(text, "(");
  for (; *form; form++) {
    if (*form == '@')
      add_random_formula(text, seed, depth - 1);
    else
      text_add(text, "%c", *form);
  }
  text_add(text, ")");
}

static Formula random_formula(unsigned short seed[3]) {
  Text text = text_new(&arena);
  add_random_formula(&text, seed, 3);
  return compiled(text.bytes);
}

static void derivatives_match_differences(void **state) {
  (void)state;
  unsigned short seed[3] = {1};
  for (int trial = 0; trial < 2000; trial++) {
    Formula f = random_formula(seed);
    double x = uniform(seed, -1, 1), t = uniform(seed, -1, 1), h = 1e-6;
    Point p = at(f, x, t);
    assert_near(p.by_x, (at(f, x + h, t).value - at(f, x - h, t).value) / (2 * h), 1e-7);
    assert_near(p.by_t, (at(f, x, t + h).value - at(f, x, t - h).value) / (2 * h), 1e-7);
  }
}

/* Equal results on any number of ranks rest on this. */
static void bits_do_not_depend_on_the_other_points_or_on_what_is_asked(void **state) {
  (void)state;
  enum { N = 150 };
  unsigned short seed[3] = {2};
  for (int trial = 0; trial < 100; trial++) {
    Formula f = random_formula(seed);
    double x[N], value[N], by_x[N];
    for (int i = 0; i < N; i++) x[i] = uniform(seed, -5, 5);
    Arguments all = {.x = x, .t = 0.3};
    program_evaluate(&f.program, &all, N, (Values){.value = value});
    program_evaluate(&f.program, &all, N, (Values){.by_x = by_x});
    for (int i = 0; i < N; i++) {
      Point p = at(f, x[i], all.t);
      assert_memory_equal(&p.value, &value[i], sizeof *value);
      assert_memory_equal(&p.by_x, &by_x[i], sizeof *by_x);
    }
  }
}

static void awkward_points_have_the_values_that_are_meant(void **state) {
  (void)state;
  const struct {
    const char *text;
    double x, value, by_x;
  } cases[] = {
      {"(x > 0)*sqrt(x)", -1, 0, 0},
      {"(x != 0)*sin(x)/x", 0, 0, 0},
      {"exp(-1/x)*(x > 0)", -1e-9, 0, 0},
      {"sqrt(max(0, x))", -1, 0, 0},
      {"sech(x)^2", 1e4, 0, 0},
      {"tanh(x)", 1e4, 1, 0},
      {"abs(x)", 0, 0, 0},
      {"max(x, 0)", 0, 0, 0.5},
      {"x^2.5", 0, 0, 0},
      {"x^0", 0, 1, 0},
  };
  for (size_t i = 0; i < COUNT(cases); i++) {
    Point p = at(compiled(cases[i].text), cases[i].x, 0);
    assert_near(p.value, cases[i].value, 0);
    assert_near(p.by_x, cases[i].by_x, 0);
  }
  const char *undefined[] = {"min(log(x), 1)", "max(1, log(x))", "log(x) < 1", "0*log(x)"};
  for (size_t i = 0; i < COUNT(undefined); i++)
    assert_true(isnan(at(compiled(undefined[i]), -1, 0).value));
}

static void assert_not_compiled(const char *text, const char *cause) {
  Formula formula;
  Error error = {0};
  assert_false(compile(text, &formula, &error));
  assert_holds(error.message, cause);
}

static void a_slip_is_named_and_pointed_to(void **state) {
  (void)state;
  static const char *const CASES[][2] = {
      {"1 + * x", "character 5, expected a number, a name or '('\n    1 + * x\n        ^"},
      {"2x", "character 2, expected an operator or the end; a product needs a *"},
      {"(1 + x", "character 7, expected an operator or ')'"},
      {"x)", "check the parentheses"},
      {"0,5*x", "decimal point"},
      {"0 < x < 1", "(a < x)*(x < b)"},
      {"x = 1", "=="},
      {"sin x", "expected '(' after sin"},
      {"min(x)", "a second argument"},
      {"widht*x", "did you mean width?"},
      {"ln(x)", "unknown function 'ln'"},
      {"k*x", "-param_k"},
      {"1 + eta", "character 5, eta cannot be used in this option, which is a formula in x, t, d"},
      {"1e999", "too large"},
      {"2d-1", "write *d for the depth"},
  };
  for (size_t i = 0; i < COUNT(CASES); i++) assert_not_compiled(CASES[i][0], CASES[i][1]);
}

static const char *wrapped(const char *before, const char *after, int times) {
  Text text = text_new(&arena);
  for (int i = 0; i < times; i++) text_add(&text, "%s", before);
  text_add(&text, "x");
  for (int i = 0; i < times; i++) text_add(&text, "%s", after);
  return text.bytes;
}

static void nesting_and_length_are_limited(void **state) {
  (void)state;
  assert_near(at(compiled(wrapped("x+(", ")", MAX_FORMULA_NESTING - 1)), 1, 0).by_x,
              MAX_FORMULA_NESTING, 0);
  assert_near(at(compiled(wrapped("x+", "", 30000)), 1, 0).value, 30001, 0);
  assert_not_compiled(wrapped("(", ")", MAX_FORMULA_NESTING), "nested deeper");
  assert_not_compiled(wrapped("x<x+x*(", ")", 100), "nested deeper");
  assert_not_compiled(wrapped("-", "", 30000), "nested deeper");
  assert_not_compiled(wrapped("x^", "", 30000), "nested deeper");
  assert_not_compiled(wrapped("x+", "", MAX_FORMULA_LENGTH / 2), "longer than the limit");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(values_follow_the_rules_of_arithmetic),
      cmocka_unit_test(derivatives_match_differences),
      cmocka_unit_test(bits_do_not_depend_on_the_other_points_or_on_what_is_asked),
      cmocka_unit_test(awkward_points_have_the_values_that_are_meant),
      cmocka_unit_test(a_slip_is_named_and_pointed_to),
      cmocka_unit_test(nesting_and_length_are_limited),
  };
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_clear(&arena);
  return failures;
}
