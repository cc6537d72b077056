/* Reads the input as a grid of text. Its length chooses the options. */
#include "map_run.h"

#define RUN "-final_time 1 -cells 6,5 "

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const USES[] = {
      RUN "-bed_file input -coordinates plane", RUN "-bed_file input -coordinates lonlat",
      RUN "-bed_file input -bed_smoothing 2",
      RUN "-bed 9 -domain 0,30,10,30 -coordinates lonlat -uplift_file input -bed_patch input",
      RUN "-bed_file input -coordinates plane -bed_scale 1e3,-2 -bed_decimal comma"};
  check_run(USES[size % (sizeof USES / sizeof *USES)], data, size);
  return 0;
}
