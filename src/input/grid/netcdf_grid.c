/* netCDF through GDAL's arrays. Its rasters would read each row of a global file from end to end,
 * and would move longitudes. */
#include "input/grid/gdal_grid.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIMENSIONS = 4 }; /* those before the last two have one entry each */

static void *open_array(const GdalGrid *grid, const char *name) {
  void *group = grid->gdal.GDALDatasetGetRootGroup(grid->dataset);
  if (!group) return NULL;
  void *array = grid->gdal.GDALGroupOpenMDArray(group, name, NULL);
  grid->gdal.GDALGroupRelease(group);
  return array;
}

static bool is_map(const GdalGrid *grid, const char *name) {
  const Gdal *gdal = &grid->gdal;
  void *array = open_array(grid, name);
  if (!array) return false;
  size_t count = 0;
  void **dimensions = gdal->GDALMDArrayGetDimensions(array, &count);
  bool fits = count >= AXES && count <= MOST_DIMENSIONS;
  for (size_t i = 0; i + AXES < count; i++) fits &= gdal->GDALDimensionGetSize(dimensions[i]) == 1;
  gdal->GDALReleaseDimensions(dimensions, count);
  gdal->GDALMDArrayRelease(array);
  return fits && !heading_says(span_of(name), "bnds|bounds");
}

/* The one that is asked for, or the only one, or the only one with a height's name. */
static bool choose_variable(const GdalGrid *grid, const char *asked, GridFile *file, Error *error) {
  void *group = grid->gdal.GDALDatasetGetRootGroup(grid->dataset);
  if (!group) return gdal_failed(grid, error);
  char **names = grid->gdal.GDALGroupGetMDArrayNames(group, NULL), all[GRID_WORD] = "";
  grid->gdal.GDALGroupRelease(group);
  int maps = 0, fitting = 0;
  for (char **name = names; name && *name; name++) {
    if (!is_map(grid, *name)) continue;
    bool fits =
        *asked ? span_is(span_of(*name), asked) : heading_has_role(span_of(*name), ROLE_BED);
    if (fits || maps == 0) (void)snprintf(file->name, sizeof file->name, "%s", *name);
    (void)snprintf(all + strlen(all), sizeof all - strlen(all), "%s%s", maps ? ", " : "", *name);
    maps++;
    fitting += fits;
  }
  grid->gdal.CSLDestroy(names);
  if (fitting == 1 || (maps == 1 && !*asked)) return true;
  if (maps == 0)
    return fail(error, STATUS_BAD_INPUT,
                "it has no variable in two dimensions, and of one time; cut one out, or convert "
                "it with gdal_translate");
  return fail(error, STATUS_BAD_INPUT,
              "its grids are %s; choose one as NAME in its _columns option, x,y,NAME", all);
}

static void add_attribute(const Gdal *gdal, void *array, const char *name, char word[GRID_WORD]) {
  void *attribute = gdal->GDALMDArrayGetAttribute(array, name);
  if (!attribute) return;
  const char *text = gdal->GDALAttributeReadAsString(attribute);
  if (text) (void)snprintf(word + strlen(word), GRID_WORD - strlen(word), " %.80s", text);
  gdal->GDALAttributeRelease(attribute);
}

/* GMT writes user_x_unit and the like where it was told of none. */
static Span unit_of(const Gdal *gdal, void *array) {
  const char *unit = gdal->GDALMDArrayGetUnit(array);
  return span_of(unit && !starts_with(unit, "user_") ? unit : "");
}

/* `ranges` are those of the array's last `given` dimensions. */
static bool read_array(const GdalGrid *grid, void *array, const Indices *ranges, size_t given,
                       double *values, Error *error) {
  const Gdal *gdal = &grid->gdal;
  uint64_t start[MOST_DIMENSIONS] = {0};
  size_t count[MOST_DIMENSIONS] = {1, 1, 1, 1}, all = gdal->GDALMDArrayGetDimensionCount(array);
  if (all < given || all > MOST_DIMENSIONS) return gdal_failed(grid, error);
  for (size_t i = 0; i < given; i++) {
    start[all - given + i] = (uint64_t)ranges[i].first;
    count[all - given + i] = (size_t)ranges[i].count;
  }
  void *type = gdal->GDALExtendedDataTypeCreate(GDAL_FLOAT64);
  bool done = gdal->GDALMDArrayRead(array, start, count, NULL, NULL, type, values, NULL, 0);
  gdal->GDALExtendedDataTypeRelease(type);
  return done || gdal_failed(grid, error);
}

static bool read_axis(const GdalGrid *grid, void *dimension, int axis, GridFile *file,
                      Error *error) {
  const Gdal *gdal = &grid->gdal;
  void *array = gdal->GDALDimensionGetIndexingVariable(dimension);
  const char *name = gdal->GDALDimensionGetName(dimension);
  if (!array)
    return fail(error, STATUS_BAD_INPUT, "no variable gives the places along its dimension %s",
                name);
  char heading[GRID_WORD];
  grid_word(heading, span_of(name));
  add_attribute(gdal, array, "long_name", heading);
  grid_hear_axis(file, axis, span_of(heading), unit_of(gdal, array));
  Indices all = {0, (int64_t)gdal->GDALDimensionGetSize(dimension)};
  double *places = malloc((size_t)all.count * sizeof *places);
  bool done = !places ? out_of_memory(error)
                      : read_array(grid, array, &all, 1, places, error) &&
                            grid_fit_axis(file, axis, places, all.count, error);
  free(places);
  gdal->GDALMDArrayRelease(array);
  return done;
}

static bool read_axes(const GdalGrid *grid, GridFile *file, Error *error) {
  const Gdal *gdal = &grid->gdal;
  size_t count = 0;
  void **dimensions = gdal->GDALMDArrayGetDimensions(grid->array, &count);
  void *slow = dimensions[count - 2], *fast = dimensions[count - 1];
  file->by_columns = heading_axis(span_of(gdal->GDALDimensionGetName(slow))) == X;
  void *along[AXES] = {file->by_columns ? slow : fast, file->by_columns ? fast : slow};
  double columns = (double)gdal->GDALDimensionGetSize(along[X]);
  double rows = (double)gdal->GDALDimensionGetSize(along[Y]);
  bool done = grid_check_size(columns, rows, error) && read_axis(grid, along[X], X, file, error) &&
              read_axis(grid, along[Y], Y, file, error);
  gdal->GDALReleaseDimensions(dimensions, count);
  return done;
}

bool netcdf_describe(GdalGrid *grid, const char *variable, GridFile *file, Error *error) {
  const Gdal *gdal = &grid->gdal;
  *file = grid_file_new("netCDF");
  if (!choose_variable(grid, variable, file, error)) return false;
  void *array = grid->array = open_array(grid, file->name);
  if (!array) return gdal_failed(grid, error);
  if (!read_axes(grid, file, error)) return false;
  void *reference = gdal->GDALMDArrayGetSpatialRef(array);
  if (reference) {
    gdal_hear_projection(gdal, reference, file);
    gdal->OSRRelease(reference);
  }
  int has = 0;
  double number = gdal->GDALMDArrayGetScale(array, &has);
  if (has) file->scale = number;
  number = gdal->GDALMDArrayGetOffset(array, &has);
  if (has) file->offset = number;
  number = gdal->GDALMDArrayGetNoDataValueAsDouble(array, &has);
  if (has) file->no_data = number;
  grid_word(file->unit, unit_of(gdal, array));
  grid_word(file->heading, span_of(file->name));
  add_attribute(gdal, array, "positive", file->heading);
  add_attribute(gdal, array, "long_name", file->heading);
  return true;
}

bool netcdf_read(GdalGrid *grid, const char *variable, Indices slow, Indices fast, double *values,
                 Error *error) {
  if (!grid->array) grid->array = open_array(grid, variable);
  if (!grid->array) return gdal_failed(grid, error);
  return read_array(grid, grid->array, (Indices[]){slow, fast}, AXES, values, error);
}
