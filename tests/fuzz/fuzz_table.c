/* A table that is accepted must give a curve that is finite and stays between its points. The
 * input's length chooses the options, so that any table will do as a seed. */
#include "../memory_files.h"
#include "input/table/table.h"

#include <assert.h>
#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_curve(const Curve *curve) {
  for (size_t i = 0; i + 1 < curve->count; i++) {
    double x = curve->x[i] / 2 + curve->x[i + 1] / 2, value = NAN, slope = NAN;
    double low = fmin(curve->y[i], curve->y[i + 1]), high = fmax(curve->y[i], curve->y[i + 1]);
    double slack = 1e-12 * (high - low) + 1e-300;
    curve_evaluate(curve, &x, 1, &value, &slope);
    assert(curve->x[i] < curve->x[i + 1] && isfinite(slope));
    assert(value >= low - slack && value <= high + slack);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const struct {
    OptionId function;
    const char *options;
  } USES[] = {{OPTION_BED, "-bed_file t"},
              {OPTION_BED, "-bed_file t -bed_columns 3,depth -bed_positive up"},
              {OPTION_BED, "-bed_file t -bed_scale -1e3,0.5 -bed_decimal comma"},
              {OPTION_U, "-u_file t"},
              {OPTION_LEFT_WAVE, "-left_wave_file t"}};
  size_t use = size % (sizeof USES / sizeof *USES);
  MemoryFile files[] = {text_file("o", USES[use].options), {"t", data, size}, {0}};
  Reader reader = {read_memory, files, NULL};
  Arena arena = {0};
  Error error = {0};
  Settings settings = {0};
  assert(settings_read(&arena, 3, (char *[]){"", "-options_file", "o"}, reader, &settings, &error));
  const Setting *file = settings.of[USES[use].function + TABLE_FILE];
  const Table *table = table_read(&arena, reader, &settings, file, &error);
  assert(error.status == (table ? STATUS_OK : STATUS_BAD_INPUT));
  if (table) check_curve(&table->curve);
  arena_clear(&arena);
  return 0;
}
