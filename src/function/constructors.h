/* The ways to make a Function. */
#ifndef MSV_FUNCTION_CONSTRUCTORS_H
#define MSV_FUNCTION_CONSTRUCTORS_H

#include "function/curve.h"
#include "function/program.h"

const Function *function_of_program(Arena *arena, Program program);

/* A function of t if `in_time`, and otherwise of x. */
const Function *function_of_curve(Arena *arena, Curve curve, bool in_time);

/* A function of x with what is shorter than `length` taken out. It reads `rough` inside the domain
 * only, at more than `detail` points. A straight line stays as it is. */
const Function *function_smoothed(Arena *arena, const Function *rough, const double domain[2],
                                  bool periodic, double length, size_t detail);

#endif
