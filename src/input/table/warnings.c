#include "input/table/warnings.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  Arena *arena;
  const Setting *file;
  const char *name; /* "bed" for -bed_file */
  Table *table;
} Subject;

__attribute__((format(printf, 2, 3))) static void warn(Subject subject, const char *format, ...) {
  char cause[MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  Text text = text_new(subject.arena);
  text_add(&text, "-%s_file %s: %s", subject.name, subject.file->canonical, cause);
  Table *table = subject.table;
  if (table->warning_count < MOST_TABLE_WARNINGS)
    table->warnings[table->warning_count++] = text.bytes;
}

/* A factor of 1 or -1 is easily meant as "leave the unit alone". */
static void warn_of_lost_unit(Subject subject, const Columns *columns) {
  for (int which = ARGUMENT; which <= VALUE; which++) {
    const TableColumn *column = &columns->of[which];
    if (fabs(column->factor) == 1 && column->unit.factor != 1 && !isnan(column->unit.factor))
      warn(subject, "-%s_scale leaves column %zu in %s; to convert it, give %g in place of %g",
           subject.name, column->index + 1, excerpt(column->unit.name).text,
           column->factor * column->unit.factor, column->factor);
  }
}

static void warn_of_absurd_slope(Subject subject, const Reading *reading) {
  const TableColumn *column = &reading->columns.of[ARGUMENT];
  const Curve *bed = &subject.table->curve;
  if (column->unit.name.start || reading->query.scale || reading->columns.path == PATH_LONLAT)
    return;
  double lowest = 0, highest = 0, walls = 0, length = bed->x[bed->count - 1] - bed->x[0];
  curve_range(bed, &lowest, &highest);
  for (size_t i = 1; i < bed->count; i++)
    if (bed->x[i] == bed->x[i - 1]) walls += fabs(bed->y[i] - bed->y[i - 1]);
  if (highest - lowest - walls > STEEPEST_BED * length)
    warn(subject,
         "its depth changes by %g over a distance of only %g, and column %zu has no unit; give "
         "-bed_scale 1000,%g if that is in km, or -bed_scale 1,%g if it is right",
         highest - lowest, length, column->index + 1, reading->columns.of[VALUE].factor,
         reading->columns.of[VALUE].factor);
}

void warn_of_reading(const Reading *reading, Table *table) {
  const Subject subject = {reading->arena, reading->query.file, reading->query.name, table};
  warn_of_lost_unit(subject, &reading->columns);
  if (reading->query.role[VALUE] == ROLE_BED) warn_of_absurd_slope(subject, reading);
  if (reading->found.winding > 2)
    warn(subject,
         "the path is %.3g times as long as it reaches from its start; sort its rows along the "
         "line, or if they are a grid, cut it with -transect",
         reading->found.winding);
}

/* As happens with times since 1970, or with kilometres under a header that has no unit. */
static bool warn_if_rows_miss(Subject subject, const Problem *problem, bool in_time) {
  const Curve *curve = &subject.table->curve;
  const double first = curve->x[0], last = curve->x[curve->count - 1];
  const double from = in_time ? 0 : problem->domain[LEFT];
  const double to = in_time ? problem->final_time : problem->domain[RIGHT];
  const double least = in_time ? 0 : (to - from) / (double)problem->cells[X];
  if (fmin(last, to) - fmax(first, from) > least) return false;
  const bool dated = subject.table->dating.kind != UNDATED;
  warn(subject, "its rows, from %.10g to %.10g, %s, from %g to %g; %s-%s_offset moves them", first,
       last, in_time ? "miss the times of the run" : "cover no cell of the domain", from, to,
       dated ? "-start_date or " : "", subject.name);
  return true;
}

static void warn_of_short_record(Subject subject, double final_time) {
  const Curve *curve = &subject.table->curve;
  const size_t last = curve->count - 1;
  if (curve->outside == OUTSIDE_HOLD && !curve_covers(curve, 0) && curve->x[0] > 0)
    warn(subject, "it begins at t = %g, and until then holds its first value, %g", curve->x[0],
         curve->y[0]);
  if (!curve_covers(curve, final_time))
    warn(subject,
         "it ends at t = %g, before the run does at %g, and then %s %g%s; add rows, or shorten "
         "-final_time",
         curve->x[last], final_time,
         curve->outside == OUTSIDE_HOLD ? "holds its last value," : "the wave drops from",
         curve->y[last], curve->outside == OUTSIDE_HOLD ? "" : " to 0");
}

/* A record on a datum of its own would enter as a step. A level may well start off the sea's, but
 * not by a whole water column, as a buoy's record does. */
static void warn_of_first_step(Subject subject, const Setting *offset, double rest) {
  const Curve *curve = &subject.table->curve;
  double start = fmax(0, curve->x[0]), step = 0, lowest = 0, highest = 0;
  curve_evaluate(curve, &start, 1, &step, NULL);
  curve_range(curve, &lowest, &highest);
  step -= rest;
  const double *given = offset ? offset->list.values : (const double[]){0, 0};
  if (curve->outside == OUTSIDE_ZERO && fabs(step) > (highest - lowest) / 4)
    warn(subject,
         "the wave begins with a step of %g; give -%s_offset %.10g,%.10g to measure it from there, "
         "or -%.*s_level_file if it is a tide or a surge",
         step, subject.name, given[ARGUMENT], given[VALUE] - step, (int)strcspn(subject.name, "_"),
         subject.name);
  if (curve->outside == OUTSIDE_HOLD && highest > lowest && fabs(step) > 100 * (highest - lowest))
    warn(subject,
         "the level begins %g from the sea's; give -%s_offset %.10g,%.10g if its datum is not the "
         "bed's, or else -sea_level",
         step, subject.name, given[ARGUMENT], given[VALUE] - step);
}

/* Only a piece that is a fair part of the whole can matter, so a dense survey gives no cause. */
static void warn_of_rounded_corners(Subject subject) {
  enum { SAMPLES = 8 };
  const double NOTABLE = 0.02; /* of the length, and of the range in depth */
  const Curve *bed = &subject.table->curve;
  double lowest = 0, highest = 0, worst = 0, place = 0;
  curve_range(bed, &lowest, &highest);
  for (size_t i = 0; i + 1 < bed->count; i++) {
    const double width = bed->x[i + 1] - bed->x[i];
    for (int k = 1; k < SAMPLES && width > NOTABLE * (bed->x[bed->count - 1] - bed->x[0]); k++) {
      double x = bed->x[i] + width * k / SAMPLES, curved = 0;
      curve_evaluate(bed, &x, 1, &curved, NULL);
      double departure = fabs(curved - bed->y[i] - (bed->y[i + 1] - bed->y[i]) * k / SAMPLES);
      if (departure > worst) place = x;
      worst = fmax(worst, departure);
    }
  }
  if (worst > NOTABLE * (highest - lowest))
    warn(subject,
         "the curve through its %zu rows departs from straight lines by %.3g near x = %g; give "
         "-bed_interpolation linear if they are corners, or -bed_interpolation cubic to keep it",
         bed->count, worst, place);
}

void warn_of_use(Arena *arena, const Setting *const of[], const Setting *file,
                 const Problem *problem, Table *table) {
  const OptionId id = option_id(file->option) - TABLE_FILE;
  const Subject subject = {arena, file, OPTIONS[id].name, table};
  const bool in_time = option_is_in_time(id);
  if (warn_if_rows_miss(subject, problem, in_time)) return;
  if (id == OPTION_BED && !of[id + TABLE_INTERPOLATION]) warn_of_rounded_corners(subject);
  if (!in_time || id == OPTION_UPLIFT_TIME) return;
  warn_of_short_record(subject, problem->final_time);
  const Setting *offset = of[id + TABLE_OFFSET];
  if (is_of_a_side(id, OPTION_LEFT_WAVE)) warn_of_first_step(subject, offset, 0);
  if (is_of_a_side(id, OPTION_LEFT_LEVEL) && !of[OPTION_ETA] && !of[OPTION_ETA + TABLE_FILE])
    warn_of_first_step(subject, offset, problem->sea_level);
}
