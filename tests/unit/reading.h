/* What the tests of the input share. */
#ifndef MSV_TESTS_READING_H
#define MSV_TESTS_READING_H

#include "../memory_files.h"
#include "checks.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define assert_holds(text, part)                                                                   \
  do {                                                                                             \
    if (!strstr(text, part)) fail_msg("\"%s\" lacks \"%s\"", text, part);                          \
  } while (0)

/* The first member of a request that must be accepted. */
typedef struct {
  Request *request;
  Problem *problem;
} Accepted;

static inline Accepted accepted(MemoryFile *files) {
  Error error = {0};
  Accepted run = {request_of(files, &error), NULL};
  if (run.request) run.problem = request_problem(run.request, 0, &error);
  if (run.problem) return run;
  fail_msg("%s", error.message);
  abort(); /* cmocka doesn't declare that a failure never returns */
}

static inline void release(Accepted run) {
  problem_destroy(run.problem);
  request_destroy(run.request);
}

static inline void assert_refused(MemoryFile *files, const char *cause) {
  Error error = {0};
  if (request_of(files, &error)) fail_msg("accepted, but expected \"%s\"", cause);
  assert_int_equal(error.status, STATUS_BAD_INPUT);
  assert_holds(error.message, cause);
}

#endif
