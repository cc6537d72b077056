#include "output/result/datasets.h"

#include "base/collective.h"
#include "msv.h"
#include "output/disk/drafts.h"
#include "output/result/hdf5_file.h"

#include <hdf5_hl.h>

static const int64_t FORMAT_VERSION = 1;
static const int64_t METADATA_BYTES = 65536; /* ample */

const Quantity SERIES[SERIES_COUNT] = {
    [SERIES_MASS] = {"series/mass", "m2", "mass"},
    [SERIES_ENERGY] = {"series/energy", "m4 s-2", "energy"},
    [SERIES_HAMILTONIAN] = {"series/hamiltonian", "m4 s-2", "Hamiltonian"},
    [SERIES_FLOODED_AREA] = {"series/flooded_area", "m2", "flooded area"},
    [SERIES_BED_WORK] = {"series/bed_work", "m4 s-2", "work done by the bed"},
    [SERIES_FRONT_LEFT] = {"series/front_left", "m", "left front"},
    [SERIES_FRONT_RIGHT] = {"series/front_right", "m", "right front"},
    [SERIES_RUNUP] = {"series/runup", "m", "run-up"},
};

/* In each list, an axis comes before the datasets that lie along it. */
static const Dataset ALWAYS[] = {
    {{"x", "m", "position"}, AXIS_X, NO_AXIS},
    {{"time", "s", "time"}, AXIS_TIME, NO_AXIS},
    {{"series/time", "s", "time"}, AXIS_SAMPLE, NO_AXIS},
    {{"eta_max", "m", "highest surface elevation"}, AXIS_X, NO_AXIS},
    {{"arrival_time", "s", "arrival time"}, AXIS_X, NO_AXIS},
};
static const Dataset GAUGES[] = {
    {{"gauges/x", "m", "position"}, AXIS_GAUGE, NO_AXIS},
    {{"gauges/time", "s", "time"}, AXIS_SAMPLE, NO_AXIS},
    {{"gauges/eta", "m", "surface elevation"}, AXIS_SAMPLE, AXIS_GAUGE},
    {{"gauges/u", "m s-1", "depth-averaged velocity"}, AXIS_SAMPLE, AXIS_GAUGE},
};
static const Dataset STEPS[STEP_COLUMNS] = {
    [STEP_TIME] = {{"steps/time", "s", "time at the end of the step"}, AXIS_STEP, NO_AXIS},
    [STEP_DT] = {{"steps/dt", "s", "step size"}, AXIS_STEP, NO_AXIS},
    [STEP_ERROR] = {{"steps/error", "1", "estimated local error"}, AXIS_STEP, NO_AXIS},
};

bool layout_has_snapshots_of(const Solver *solver, Field field) {
  if (field == FIELD_U_Y) return solver->grid.dimensions == 2;
  return field == FIELD_D ? solver->bed.moving : field < FIELD_D || solver->problem->fields[field];
}

int layout_datasets(const Solver *solver, Dataset datasets[MOST_DATASETS]) {
  int n = 0;
  for (size_t i = 0; i < sizeof ALWAYS / sizeof *ALWAYS; i++) datasets[n++] = ALWAYS[i];
  for (Field field = 0; field < FIELD_COUNT; field++) {
    if (layout_has_snapshots_of(solver, field))
      datasets[n++] = (Dataset){FIELDS[field], AXIS_TIME, AXIS_X};
  }
  if (!solver->bed.moving) datasets[n++] = (Dataset){FIELDS[FIELD_D], AXIS_X, NO_AXIS};
  for (Series s = 0; s < SERIES_COUNT; s++)
    if (s != SERIES_FLOODED_AREA) datasets[n++] = (Dataset){SERIES[s], AXIS_SAMPLE, NO_AXIS};
  for (size_t i = 0; solver->problem->gauges.count && i < sizeof GAUGES / sizeof *GAUGES; i++)
    datasets[n++] = GAUGES[i];
  return n;
}

/* An axis's coordinates lie in the same group as the datasets along it. */
static hid_t open_axis(hid_t file, const char *dataset, Axis axis) {
  const char *slash = strchr(dataset, '/');
  char name[32];
  (void)snprintf(name, sizeof name, "%.*s%s", slash ? (int)(slash + 1 - dataset) : 0, dataset,
                 axis == AXIS_X || axis == AXIS_GAUGE ? "x" : "time");
  return H5Dopen2(file, name, H5P_DEFAULT);
}

static bool attach_axis(hid_t file, const char *name, hid_t dataset, Axis axis, unsigned index) {
  if (axis == NO_AXIS) return true;
  hid_t scale = open_axis(file, name, axis);
  bool attached = H5DSattach_scale(dataset, scale, index) >= 0;
  H5Dclose(scale);
  return attached;
}

static bool create_dataset(hid_t file, Dataset what, const hsize_t lengths[]) {
  const char *name = what.quantity.name, *slash = strchr(name, '/'),
             *leaf = slash ? slash + 1 : name;
  bool is_time = strcmp(leaf, "time") == 0, is_axis = is_time || strcmp(leaf, "x") == 0;
  hsize_t shape[] = {lengths[what.rows], lengths[what.columns]};
  hid_t space = H5Screate_simple(what.columns == NO_AXIS ? 1 : 2, shape, NULL);
  hid_t creation = hdf5_creation(H5P_DATASET_CREATE);
  H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
  H5Pset_fill_time(creation, is_time ? H5D_FILL_TIME_ALLOC : H5D_FILL_TIME_NEVER);
  if (is_time) H5Pset_fill_value(creation, H5T_NATIVE_DOUBLE, &(double){NAN});

  hid_t dataset = H5Dcreate2(file, name, H5T_IEEE_F64LE, space, H5P_DEFAULT, creation, H5P_DEFAULT);
  bool made = put_text(dataset, "units", what.quantity.units) &&
              put_text(dataset, "long_name", what.quantity.long_name) &&
              (is_axis ? H5DSset_scale(dataset, leaf) >= 0
                       : attach_axis(file, name, dataset, what.rows, 0) &&
                             attach_axis(file, name, dataset, what.columns, 1));
  H5Pclose(creation);
  H5Sclose(space);
  return H5Dclose(dataset) >= 0 && made;
}

static bool create_group(hid_t file, const char *name) {
  hid_t creation = hdf5_creation(H5P_GROUP_CREATE);
  hid_t group = H5Gcreate2(file, name, H5P_DEFAULT, creation, H5P_DEFAULT);
  H5Pclose(creation);
  return H5Gclose(group) >= 0;
}

static bool put_progress(hid_t file, const Solver *solver, double step_seconds) {
  return put_integer(file, "steps", solver->clock.steps) &&
         put_integer(file, "rejected_steps", solver->clock.rejected_steps) &&
         put_real(file, "step_seconds", step_seconds);
}

static bool put_description(hid_t file, const Solver *solver) {
  const Problem *problem = solver->problem;
  /* The longest status goes first, to make room for any other. */
  return put_integer(file, "format_version", FORMAT_VERSION) &&
         put_text(file, "status", status_word(STORED_COMPLETE)) &&
         put_text(file, "status", status_word(STORED_RUNNING)) &&
         put_text(file, "options", problem->text) && put_text(file, "problem", problem->identity) &&
         put_text(file, "version", MSV_VERSION) && put_text(file, "simd", solver->kernel->name) &&
         put_integer(file, "ranks", size_of(solver->grid.comm)) &&
         put_text(file, "model", problem->classical ? "sv" : "msv") &&
         put_real(file, "gravity", problem->gravity) &&
         put_real(file, "final_time", problem->final_time) &&
         put_real(file, "front_threshold", solver->hazard.threshold) &&
         put_real(file, "dry_depth", solver->physics.shore.dry_depth);
}

static bool hdf5_failed(const char *path, Error *error) {
  return fail(error, STATUS_CANNOT_WRITE, "cannot write %s: HDF5 reports an error", path);
}

bool layout_create(const char *path, const Solver *solver, Rows rows, Error *error) {
  const Problem *problem = solver->problem;
  const hsize_t lengths[] = {[NO_AXIS] = 1,
                             [AXIS_X] = (hsize_t)problem->cells[X],
                             [AXIS_TIME] = (hsize_t)rows.snapshots,
                             [AXIS_SAMPLE] = (hsize_t)rows.samples,
                             [AXIS_GAUGE] = problem->gauges.count};
  Dataset datasets[MOST_DATASETS];
  int count = layout_datasets(solver, datasets);
  int64_t bytes = METADATA_BYTES + (int64_t)(strlen(problem->text) + strlen(problem->identity));
  for (int i = 0; i < count; i++)
    bytes += (int64_t)(sizeof(double) * lengths[datasets[i].rows] * lengths[datasets[i].columns]);

  /* Creating the file gives the room back, so it is claimed once to ask and once to keep. */
  if (!file_reserve(path, bytes, error)) return false;
  hid_t file = hdf5_open(MPI_COMM_SELF, path, H5F_ACC_TRUNC);
  bool made = create_group(file, "series") && create_group(file, "steps") &&
              (!problem->gauges.count || create_group(file, "gauges")) &&
              put_description(file, solver) && put_progress(file, solver, 0);
  for (int i = 0; made && i < count; i++) made = create_dataset(file, datasets[i], lengths);
  if (H5Fclose(file) < 0 || !made) return hdf5_failed(path, error);
  return file_reserve(path, file_size(path) + STAMP_BYTES, error) && draft_stamp(path, error);
}

bool layout_set_status(const char *path, StoredStatus status) {
  hid_t file = hdf5_open(MPI_COMM_SELF, path, H5F_ACC_RDWR);
  bool written = put_text(file, "status", status_word(status));
  return H5Fclose(file) >= 0 && written;
}

bool layout_seal(const char *path, const Solver *solver, const History *history,
                 StoredStatus status, Error *error) {
  const hsize_t steps = (hsize_t)solver->clock.steps;
  const hsize_t lengths[] = {[NO_AXIS] = 1, [AXIS_STEP] = steps};
  /* Growing the file first also means that it is never shorter than its header says. */
  int64_t more = METADATA_BYTES + (int64_t)(STEP_COLUMNS * steps * sizeof(double));
  if (!file_reserve(path, file_size(path) + more, error)) return false;

  hid_t file = hdf5_open(MPI_COMM_SELF, path, H5F_ACC_RDWR);
  bool made = put_progress(file, solver, history->step_seconds);
  for (int column = 0; made && column < STEP_COLUMNS; column++) {
    made = create_dataset(file, STEPS[column], lengths) &&
           (steps == 0 || transfer_named(file, STEPS[column].quantity.name, WRITE,
                                         (Block){.count = {steps}}, history->steps[column]));
  }
  if (H5Fclose(file) < 0 || !made) return hdf5_failed(path, error);
  /* The status goes last: it vouches for the rest. */
  return file_sync(path, error) && (layout_set_status(path, status) || hdf5_failed(path, error));
}
