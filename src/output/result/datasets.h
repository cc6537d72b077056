/* The structure of a result file. One rank lays it out in full before the run, so that the run
 * itself writes only numbers: HDF5 has no journal, and a kill must find nothing half built. */
#ifndef MSV_OUTPUT_RESULT_DATASETS_H
#define MSV_OUTPUT_RESULT_DATASETS_H

#include "output/result/stored.h"
#include "solver/sample.h"

typedef enum { NO_AXIS, AXIS_X, AXIS_TIME, AXIS_SAMPLE, AXIS_GAUGE, AXIS_STEP } Axis;

typedef struct {
  Quantity quantity; /* whose name is a path in the file */
  Axis rows, columns;
} Dataset;

enum { MOST_DATASETS = 32 };

/* Those that this run has, apart from /steps. Returns their number. */
int layout_datasets(const Solver *solver, Dataset datasets[MOST_DATASETS]);

bool layout_has_snapshots_of(const Solver *solver, Field field);

extern const Quantity SERIES[SERIES_COUNT];

/* Makes the file with the status `running`, and with NaN for the times of all its rows. */
bool layout_create(const char *path, const Solver *solver, Rows rows, Error *error);

/* Adds /steps and the closing attributes. It changes nothing that a resumed run reads. */
bool layout_seal(const char *path, const Solver *solver, const History *history,
                 StoredStatus status, Error *error);

/* Changes the status alone, which needs no room on the disk. */
bool layout_set_status(const char *path, StoredStatus status);

#endif
