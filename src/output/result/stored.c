#include "output/result/stored.h"

#include "output/disk/files.h"
#include "output/result/hdf5_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *status_word(StoredStatus status) {
  static const char *const words[] = {
      [STORED_NOTHING] = "pending", [STORED_UNREADABLE] = "unreadable",
      [STORED_RUNNING] = "running", [STORED_STOPPED] = "stopped",
      [STORED_FAILED] = "failed",   [STORED_COMPLETE] = "complete"};
  return words[status];
}

bool require_end_after(const Problem *problem, double reached, Error *error) {
  return problem->final_time >= reached ||
         problem_refuse(problem, "final_time", error,
                        "the run to resume has already reached t = %g", reached);
}

Stored stored_result(const Problem *problem, Error *other_problem) {
  if (!file_exists(problem->output)) return (Stored){STORED_NOTHING, NAN};
  hid_t file = hdf5_open(MPI_COMM_SELF, problem->output, H5F_ACC_RDONLY);
  char *word = get_text(file, "status"), *identity = get_text(file, "problem");
  Stored stored = {STORED_UNREADABLE, get_real(file, "final_time")};
  H5Fclose(file);
  if (word && identity && !isnan(stored.final_time)) {
    for (StoredStatus status = STORED_RUNNING; status <= STORED_COMPLETE; status++) {
      if (strcmp(word, status_word(status)) == 0) stored.status = status;
    }
    if (problem_is_same(problem, identity, problem->output, other_problem) &&
        stored.status == STORED_COMPLETE)
      require_end_after(problem, stored.final_time, other_problem);
  }
  free(word);
  free(identity);
  return stored;
}

/* NaN for a row that is not there. */
static double time_of(hid_t file, const char *times, int64_t row) {
  double time = NAN;
  return transfer_named(file, times, READ, (Block){{(hsize_t)row}, {1, 1}}, &time) ? time : NAN;
}

static bool reaches(hid_t file, const char *times, int64_t rows, double t) {
  return (rows == 0 || time_of(file, times, rows - 1) <= t) && !(time_of(file, times, rows) <= t);
}

bool stored_has_rows(const char *path, Rows rows, double t) {
  hid_t file = hdf5_open(MPI_COMM_SELF, path, H5F_ACC_RDONLY);
  bool has =
      reaches(file, "time", rows.snapshots, t) && reaches(file, "series/time", rows.samples, t);
  H5Fclose(file);
  return has;
}

double stored_runup(const char *path, int64_t samples) {
  hid_t file = hdf5_open(MPI_COMM_SELF, path, H5F_ACC_RDONLY);
  const double highest = highest_in(file, "series/runup", (hsize_t)samples, &(bool){false});
  H5Fclose(file);
  return isnan(highest) ? -INFINITY : highest;
}
