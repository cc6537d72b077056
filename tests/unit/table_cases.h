/* What the tests of tables and of records share. */
#ifndef MSV_TESTS_TABLE_CASES_H
#define MSV_TESTS_TABLE_CASES_H

#include "reading.h"

#include "base/text.h"

typedef struct {
  const char *table;
  const char *options; /* besides those of the run */
  const char *cause;   /* of a refusal or a warning */
} Case;

static Arena arena;

static inline MemoryFile *files_of(const char *run, Case given) {
  Text options = text_new(&arena);
  text_add(&options, "-cells 10 -final_time 1 %s %s", run, given.options ? given.options : "");
  MemoryFile *files = arena_array(&arena, 4, sizeof *files);
  files[0] = text_file("run.opts", options.bytes);
  files[1] = text_file("t.csv", given.table);
  return files;
}

#define OVER_A_BED "-bed 1 -domain 0,10 "

static inline double at(const Function *function, double place) {
  double value = NAN;
  function_evaluate(function, &(Arguments){.x = &place, .t = place}, 1, (Values){.value = &value});
  return value;
}

/* The identity holds a hash of every number that was read. */
static inline void assert_all_the_same(const char *run, const Case *cases, size_t count) {
  Accepted clean = accepted(files_of(run, cases[0]));
  for (size_t i = 1; i < count; i++) {
    Error error = {0};
    Request *request = request_of(files_of(run, cases[i]), &error);
    if (!request) fail_msg("%s\nwas refused: %s", cases[i].table, error.message);
    Accepted other = {request, request_problem(request, 0, &error)};
    assert_non_null(other.problem);
    if (strcmp(other.problem->identity, clean.problem->identity) != 0)
      fail_msg("%s\nwas read as %s", cases[i].table, other.problem->notes);
    release(other);
  }
  release(clean);
}

/* One warning that holds the cause, or none if there is no cause. */
static inline void assert_warned(const char *run, Case given) {
  Accepted read = accepted(files_of(run, given));
  const Problem *problem = read.problem;
  if (problem->warning_count != (given.cause != NULL))
    fail_msg("%s\ngave %zu warnings: %s", given.table, problem->warning_count,
             problem->warning_count ? problem->warnings[problem->warning_count - 1] : "");
  if (given.cause) assert_holds(problem->warnings[0], given.cause);
  release(read);
}

#endif
