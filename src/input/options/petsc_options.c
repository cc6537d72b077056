#include "input/options/petsc_options.h"

#include <string.h>

#define FLAGS                                                                                      \
  "check_pointer|checkfunctionlist|checkstack|error_output_none|error_output_stdout|fp_trap|"      \
  "get_total_flops|log_all|log_sync|log_view_memory|malloc|malloc_coalesce|malloc_debug|"          \
  "malloc_dump|malloc_requested_size|malloc_test|memory_view|mpi_return_on_error|"                 \
  "no_signal_handler|on_error_abort|on_error_mpiabort|options_left|options_monitor|"               \
  "options_monitor_cancel|options_view|skip_petscrc|use_gpu_aware_mpi"
#define NUMBERS "check_pointer_intensity|debugger_pause|log_threshold|malloc_view_threshold"
#define OTHERS                                                                                     \
  "debugger_nodes|debugger_ranks|device_enable|device_enable_cuda|device_enable_hip|"              \
  "device_enable_sycl|device_select|device_view|dm_mat_type|dm_vec_type|dm_view|history|info|"     \
  "info_exclude|log_exclude|log_exclude_actions|log_exclude_objects|log_include_actions|"          \
  "log_include_objects|log_mpe|log_nvtx|log_perfstubs|log_summary|log_trace|log_view|"             \
  "log_view_gpu_time|malloc_hbw|malloc_info|malloc_view|mpi_view|objects_dump|"                    \
  "on_error_attach_debugger|on_error_emacs|on_error_malloc_dump|"                                  \
  "options_suppress_deprecated_warnings|petsc_sleep|sf_rank_order|sf_type|sf_view|"                \
  "sf_window_flavor|sf_window_sync|start_in_debugger|stop_for_debugger|vec_type|vec_view"
#define KNOWN FLAGS "|" NUMBERS "|" OTHERS

/* Of the names that PETSc has besides, or may gain. */
#define PREFIXES "debugger|dm|info|log|malloc|memory|mpi|on|options|petsc|sf|vec|viewer"

/* These would have PETSc read or rename options behind msv's back. */
#define BARRED "options_file_yaml|options_string_yaml"

bool petsc_knows(const char *name) {
  return span_among(span_of(name), KNOWN) >= 0;
}

Span petsc_meant(const char *name) {
  Suggestion nearest = {.misspelt = span_of(name)};
  for (Span rest = span_of(KNOWN), known; span_split(&rest, '|', &known);)
    suggestion_offer(&nearest, known);
  return nearest.distance == 1 ? nearest.best : (Span){0};
}

bool petsc_takes(const char *name) {
  if (petsc_knows(name)) return true;
  const char *underscore = strchr(name, '_');
  if (!underscore || span_among((Span){name, underscore}, PREFIXES) < 0) return false;
  Suggestion misspelling = {.misspelt = span_of(name)};
  suggestion_offer(&misspelling, span_of(OPTIONS[OPTION_OPTIONS_FILE].name));
  return span_among(span_of(name), BARRED) < 0 && !misspelling.best.start &&
         !petsc_meant(name).start;
}

Kind petsc_kind(const char *name) {
  if (span_among(span_of(name), FLAGS) >= 0) return KIND_FLAG;
  return span_among(span_of(name), NUMBERS) >= 0 ? KIND_NUMBER : KIND_PETSC;
}
