/* Reads the input as a table of gauges. Each that is kept must be named, and inside the domain. */
#include "../memory_files.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  MemoryFile files[] = {text_file("/main", "-bed 1 -domain -20,20,-9,9 -cells 9,9 -final_time 9 "
                                           "-coordinates lonlat -gauges_file input"),
                        {"/input", data, size},
                        {0}};
  Error error = {0};
  Request *request = request_of(files, &error);
  assert(error.status == (request ? STATUS_OK : STATUS_BAD_INPUT));
  if (!request) return 0;
  Problem *problem = request_problem(request, 0, &error);
  assert(problem && problem->gauges_asked.count > 0);
  for (size_t i = 0; i < problem->gauges.count; i++)
    assert(fabs(problem->gauges.values[i]) <= 20 && fabs(problem->gauges_y.values[i]) <= 9 &&
           *problem->gauge_names[i]);
  problem_destroy(problem);
  request_destroy(request);
  return 0;
}
