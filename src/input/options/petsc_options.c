#include "input/options/petsc_options.h"

#include <string.h>

#define FLAGS                                                                                      \
  "check_pointer|checkfunctionlist|checkstack|error_output_none|error_output_stdout|fp_trap|"      \
  "get_total_flops|log_all|log_sync|log_view_memory|malloc|malloc_coalesce|malloc_debug|"          \
  "malloc_dump|malloc_requested_size|malloc_test|memory_view|mpi_return_on_error|"                 \
  "no_signal_handler|on_error_abort|on_error_mpiabort|options_left|options_monitor|"               \
  "options_monitor_cancel|options_view|skip_petscrc"
#define NUMBERS "check_pointer_intensity|debugger_pause|log_threshold|malloc_view_threshold"
#define OTHERS "history|info|objects_dump|start_in_debugger|stop_for_debugger"
#define PREFIXES "debugger|dm|info|log|malloc|memory|mpi|on|options|petsc|sf|vec|viewer"

/* These would have PETSc read or rename options behind msv's back. */
#define BARRED "options_file_yaml|options_string_yaml"

bool petsc_takes(const char *name) {
  Span whole = span_of(name);
  const char *underscore = strchr(name, '_');
  Suggestion misspelling = {.misspelt = whole};
  suggestion_offer(&misspelling, span_of(OPTIONS[OPTION_OPTIONS_FILE].name));
  if (span_among(whole, FLAGS "|" NUMBERS "|" OTHERS) >= 0) return true;
  if (span_among(whole, BARRED) >= 0 || misspelling.best.start) return false;
  return underscore && span_among((Span){name, underscore}, PREFIXES) >= 0;
}

Kind petsc_kind(const char *name) {
  if (span_among(span_of(name), FLAGS) >= 0) return KIND_FLAG;
  return span_among(span_of(name), NUMBERS) >= 0 ? KIND_NUMBER : KIND_PETSC;
}
