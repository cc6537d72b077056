/* The functions that a formula may call. To add one, add a row: the parser, the interpreter, -help
 * and the test of derivatives all follow this table.
 *
 * A row holds the name, the number of arguments, the value, and the derivatives by the first
 * argument and by the second. In them a and b are the arguments and v is the value, all of the type
 * `real`. LIBM(f, a) calls any function of libm, and MATH(f, a) one that quick_math.h has too. A
 * function of two arguments also takes more, from left to right. kernel.c has the helpers. */
#ifndef MSV_FUNCTION_FORMULA_FUNCTIONS_H
#define MSV_FUNCTION_FORMULA_FUNCTIONS_H

// clang-format off
#define FORMULA_FUNCTIONS(ROW)                                                                     \
  ROW(sin,  1, MATH(sin, a),                     MATH(cos, a),                    0)               \
  ROW(cos,  1, MATH(cos, a),                     -MATH(sin, a),                   0)               \
  ROW(tan,  1, MATH(tan, a),                     1 + v * v,                       0)               \
  ROW(atan, 1, MATH(atan, a),                    1 / (1 + a * a),                 0)               \
  ROW(exp,  1, MATH(exp, a),                     v,                               0)               \
  ROW(log,  1, MATH(log, a),                     1 / a,                           0)               \
  ROW(sqrt, 1, root(a),                          0.5 / v,                         0)               \
  ROW(abs,  1, magnitude(a),                     2 * heaviside(a, spread(0)) - 1, 0)               \
  ROW(sinh, 1, MATH(sinh, a),                    MATH(cosh, a),                   0)               \
  ROW(cosh, 1, MATH(cosh, a),                    MATH(sinh, a),                   0)               \
  ROW(tanh, 1, MATH(tanh, a),                    whole_power(SECH(a), 2),         0)               \
  ROW(sech, 1, SECH(a),                          -v * MATH(tanh, a),              0)               \
  ROW(min,  2, pick(is_nan(a), a, lower(a, b)),  heaviside(b, a),                 heaviside(a, b)) \
  ROW(max,  2, pick(is_nan(a), a, higher(a, b)), heaviside(a, b),                 heaviside(b, a))
// clang-format on

/* The names as one string, with a space before each. */
#define FORMULA_FUNCTION_NAMES FORMULA_FUNCTIONS(SPACE_AND_NAME)
#define SPACE_AND_NAME(name, ...) " " #name

#endif
