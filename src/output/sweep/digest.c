#include "output/sweep/digest.h"

#include "output/result/hdf5_file.h"
#include "output/result/stored.h"

#include <math.h>
#include <stdlib.h>

enum { BLOCK_VALUES = 1 << 16 };

/* A file being read. A failed read sets `broken`, so one check at the end will do. */
typedef struct {
  hid_t id;
  bool broken;
} Source;

static double number_attribute(Source *source, const char *name) {
  const double value = get_real(source->id, name);
  source->broken |= isnan(value);
  return value;
}

/* A dataset. With one dimension, it is a single column. */
typedef struct {
  Source *source;
  hid_t id;
  int dimensions;
  hsize_t rows, columns;
} Array;

static Array open_array(Source *source, const char *name) {
  const hid_t id = H5Dopen2(source->id, name, H5P_DEFAULT), space = H5Dget_space(id);
  hsize_t shape[H5S_MAX_RANK] = {0, 1};
  const int dimensions = H5Sget_simple_extent_dims(space, shape, NULL);
  H5Sclose(space);
  source->broken |= dimensions < 1;
  return (Array){source, id, dimensions, shape[0], shape[1]};
}

static bool read_block(const Array *array, Block block, double *values) {
  array->source->broken |= !transfer_block(array->id, READ, block, values);
  return !array->source->broken;
}

static bool read_rows(const Array *array, hsize_t first, hsize_t rows, hsize_t columns,
                      double *values) {
  return read_block(array, (Block){{first, 0}, {rows, columns}}, values);
}

static hsize_t least(hsize_t a, hsize_t b) {
  return a < b ? a : b;
}

typedef struct {
  double highest, last;
} Scan;

static Scan scan(Source *source, const char *name, double *block) {
  Scan result = {NAN, NAN};
  const Array array = open_array(source, name);
  for (hsize_t first = 0; first < array.rows; first += BLOCK_VALUES) {
    const hsize_t count = least(BLOCK_VALUES, array.rows - first);
    if (!read_rows(&array, first, count, 1, block)) break;
    for (hsize_t i = 0; i < count; i++) result.highest = fmax(result.highest, block[i]);
    result.last = block[count - 1];
  }
  H5Dclose(array.id);
  return result;
}

/* A gauge's record, as it is read through. */
typedef struct {
  double shore;     /* still water no higher than this is dry ground */
  double time, eta; /* the sample before */
} Record;

/* The highest that the ground stands in the two cells around x, in any snapshot. */
static double highest_ground(const Array *d, const Problem *problem, double x) {
  const double length = problem->domain[RIGHT] - problem->domain[LEFT],
               cells = (double)problem->cells[X];
  const double place = (x - problem->domain[LEFT]) / length * cells - 0.5;
  const hsize_t left = (hsize_t)fmax(0, fmin(place, cells - 2));
  const bool moves = d->dimensions == 2;
  double ground = -INFINITY, depth[2];
  for (hsize_t row = 0; row < (moves ? d->rows : 1); row++) {
    if (!read_block(d, moves ? (Block){{row, left}, {1, 2}} : (Block){{left, 0}, {2, 1}}, depth))
      break;
    ground = fmax(ground, -fmin(depth[0], depth[1]));
  }
  return ground;
}

static void start_records(Source *source, const Problem *problem, Record *records) {
  const double dry_depth = number_attribute(source, "dry_depth");
  const Array d = open_array(source, "d");
  for (size_t g = 0; g < problem->gauges.count; g++)
    records[g] =
        (Record){highest_ground(&d, problem, problem->gauges.values[g]) + dry_depth, NAN, NAN};
  H5Dclose(d.id);
}

/* A dry gauge reads the ground's height, which is no wave however high it is. If the ground is
 * beyond the threshold there is no crossing to interpolate, and the first wet sample stands. */
static void add_sample(Record *record, double threshold, double time, double eta, double u,
                       GaugeDigest *gauge) {
  const bool dry = u == 0 && eta <= record->shore;
  if (isnan(gauge->arrival) && !dry && fabs(eta) > threshold) {
    const double share = (copysign(threshold, eta) - record->eta) / (eta - record->eta);
    const bool crosses = fabs(record->eta) <= threshold;
    gauge->arrival = crosses ? record->time + share * (time - record->time) : time;
  }
  gauge->peak = fmax(gauge->peak, eta);
  record->time = time;
  record->eta = eta;
}

static void read_gauges(Source *source, const Problem *problem, GaugeDigest *gauges) {
  const size_t n = problem->gauges.count, block = BLOCK_VALUES / n + 1;
  const double threshold = number_attribute(source, "front_threshold");
  const Array time = open_array(source, "gauges/time"), eta = open_array(source, "gauges/eta"),
              u = open_array(source, "gauges/u");
  Record *records = calloc(n, sizeof *records);
  double *times = calloc(block * (1 + 2 * n), sizeof *times);
  source->broken |= !records || !times || eta.columns != n;
  if (records && times) {
    double *etas = times + block, *us = etas + block * n;
    start_records(source, problem, records);
    for (hsize_t first = 0; first < time.rows; first += block) {
      const hsize_t rows = least(block, time.rows - first);
      if (!read_rows(&time, first, rows, 1, times) || !read_rows(&eta, first, rows, n, etas) ||
          !read_rows(&u, first, rows, n, us))
        break;
      for (size_t i = 0; i < rows * n; i++)
        add_sample(&records[i % n], threshold, times[i / n], etas[i], us[i], &gauges[i % n]);
    }
  }
  free(times);
  free(records);
  H5Dclose(time.id);
  H5Dclose(eta.id);
  H5Dclose(u.id);
}

static void read_measures(Source *source, const Problem *problem, Digest *digest,
                          GaugeDigest *gauges) {
  double *block = malloc(BLOCK_VALUES * sizeof *block);
  source->broken |= !block;
  if (!block) return;
  /* A full disk leaves rows that were never written, and their zeros measure nothing. */
  if (!isnan(scan(source, "series/time", block).last)) {
    digest->steps = number_attribute(source, "steps");
    digest->eta_max = scan(source, "eta_max", block).highest;
    digest->runup = scan(source, "series/runup", block).highest;
    digest->front_right = scan(source, "series/front_right", block).last;
    if (gauges && problem->gauges.count) read_gauges(source, problem, gauges);
  }
  free(block);
}

/* A file of another problem, or of another final time, is left from an earlier sweep. */
static StoredStatus status_of(const Problem *problem, Error *other_problem) {
  const Stored stored = stored_result(problem, other_problem);
  const bool stale = other_problem->status || stored.final_time != problem->final_time;
  return stale && stored.status != STORED_UNREADABLE ? STORED_NOTHING : stored.status;
}

static Digest without_measures(StoredStatus status, const Problem *problem, GaugeDigest *gauges) {
  for (size_t g = 0; gauges && g < problem->gauges.count; g++) gauges[g] = (GaugeDigest){NAN, NAN};
  return (Digest){status_word(status), NAN, NAN, NAN, NAN};
}

Digest digest_read(const Problem *problem, GaugeDigest *gauges) {
  const StoredStatus status = status_of(problem, &(Error){0});
  Digest digest = without_measures(status, problem, gauges);
  if (status != STORED_COMPLETE && status != STORED_STOPPED && status != STORED_FAILED)
    return digest;
  Source source = {.id = hdf5_open(MPI_COMM_SELF, problem->output, H5F_ACC_RDONLY)};
  read_measures(&source, problem, &digest, gauges);
  H5Fclose(source.id);
  return source.broken ? without_measures(STORED_UNREADABLE, problem, gauges) : digest;
}

bool digest_is_complete(const Problem *problem, Error *error) {
  return status_of(problem, error) == STORED_COMPLETE;
}
