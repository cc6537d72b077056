#include "function/program.h"

size_t program_interpreters(Interpreter *fastest_first[MAX_INTERPRETERS]) {
  size_t count = 0;
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) fastest_first[count++] = interpret_avx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    fastest_first[count++] = interpret_avx2;
#endif
  fastest_first[count++] = interpret_portable;
  fastest_first[count++] = interpret_scalar;
  return count;
}

void program_evaluate(const Program *program, const Arguments *at, size_t n, Values out) {
  Interpreter *interpreters[MAX_INTERPRETERS];
  size_t count = program_interpreters(interpreters);
  interpreters[n > 1 ? 0 : count - 1](program, at, n, out);
}
