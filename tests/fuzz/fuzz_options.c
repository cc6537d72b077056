/* Reads the input as an options file, and again as a command line with a word on each line. The
 * record of a run that is accepted must be an options file for the same problem. Smoothing is
 * switched off afterwards, since it can rightly take seconds. */
#include "../memory_files.h"
#include "base/text.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check(Request *request, MemoryFile *files, Error *error) {
  assert(error->status == (request ? STATUS_OK : STATUS_BAD_INPUT));
  if (request && !request->help && !request->version) {
    Problem *problem = request_problem(request, request->members - 1, error);
    assert(problem);
    files[0] = text_file(files[0].path, problem->text);
    Request *repeat = request_of(files, error);
    assert(repeat);
    Problem *again = request_problem(repeat, 0, error);
    assert(again && strcmp(again->identity, problem->identity) == 0);
    assert(problem_is_same(again, problem->identity, "", error));
    problem_destroy(again);
    request_destroy(repeat);
    problem_destroy(problem);
  }
  request_destroy(request);
  *error = (Error){0};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  enum { MOST_WORDS = 64 };
  MemoryFile files[] = {
      text_file("/main", "-options_file base -options_file input -bed_smoothing 0"),
      text_file("/base", "-bed 1 -domain 0,9 -cells 9 -final_time 9"),
      text_file("/t", "0,5\n9,6\n"),
      {"/input", data, size},
      {0}};
  Error error = {0};
  check(request_of(files, &error), files, &error);

  Arena arena = {0};
  char *argv[MOST_WORDS] = {"msv-mpi", "-options_file", "/base"};
  char *rest = span_copy(&arena, (Span){(const char *)data, (const char *)data + size});
  int argc = 3;
  while (rest && argc < MOST_WORDS - 2) argv[argc++] = strsep(&rest, "\n");
  argv[argc++] = "-bed_smoothing";
  argv[argc++] = "0";
  files[0] = text_file("/main", "");
  check(request_read(argc, argv, (Reader){read_memory, files, NULL}, &error), files, &error);
  arena_clear(&arena);
  return 0;
}
