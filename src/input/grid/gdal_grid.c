#include "input/grid/gdal_grid.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { CACHE_SIZE = 64 * MEBIBYTE, GRAY = 1 };

static const char *const DRIVER_NAMES[] = {
    [DRIVER_NETCDF] = "netCDF", [DRIVER_GEOTIFF] = "GTiff", [DRIVER_ESRI] = "AAIGrid"};

/* No .aux.xml is read or written, and of a plain TIFF only the window's bytes are read. */
static void configure(const Gdal *gdal, bool on) {
  gdal->CPLSetThreadLocalConfigOption("GDAL_PAM_ENABLED", on ? "NO" : NULL);
  gdal->CPLSetThreadLocalConfigOption("GTIFF_DIRECT_IO", on ? "YES" : NULL);
}

bool gdal_failed(const GdalGrid *grid, Error *error) {
  const char *said = grid->gdal.CPLGetLastErrorMsg();
  return fail(error, STATUS_BAD_INPUT, "it is damaged or cut short%s%s",
              *said ? "; GDAL says: " : "", said);
}

/* The only file beside it that GDAL is told of is a world file: a mask or an overview could be in
 * any format. */
static void *open_dataset(const GdalGrid *grid, const char *path) {
  char world[NAME_MAX + 8];
  const char *name = strrchr(path, '/') + 1, *dot = strrchr(name, '.');
  (void)snprintf(world, sizeof world, "%.*s.tfw", (int)(dot ? dot - name : NAME_MAX), name);
  const char *drivers[] = {DRIVER_NAMES[grid->driver], NULL}, *beside[] = {name, world, NULL};
  const char *options[] = {grid->driver == DRIVER_ESRI ? "DATATYPE=Float64" : NULL, NULL};
  unsigned kind = grid->driver == DRIVER_NETCDF ? GDAL_OF_MULTIDIM : GDAL_OF_RASTER;
  return grid->gdal.GDALOpenEx(path, kind | GDAL_OF_VERBOSE, drivers, options, beside);
}

bool gdal_open(GdalGrid *grid, const char *path, Error *error) {
  const Gdal *gdal = &grid->gdal;
  char real[PATH_MAX];
  struct stat status;
  if (!realpath(path, real) || stat(real, &status) != 0 || !S_ISREG(status.st_mode) ||
      starts_with(real, "/vsi"))
    return fail(error, STATUS_BAD_INPUT, "it is not a plain local file");
  if (!gdal_load(&grid->gdal, error)) return false;
  grid->cache_before = gdal->GDALGetCacheMax64();
  gdal->CPLPushErrorHandler(gdal->CPLQuietErrorHandler);
  gdal->GDALSetCacheMax64(CACHE_SIZE);
  configure(gdal, true);
  const char *driver = DRIVER_NAMES[grid->driver];
  if (!gdal->GDALGetDriverByName(driver)) gdal->GDALAllRegister();
  if (!gdal->GDALGetDriverByName(driver))
    return fail(error, STATUS_BAD_INPUT,
                "this GDAL has no %s driver; install one that has (from conda, libgdal-netcdf)",
                driver);
  grid->dataset = open_dataset(grid, real);
  return grid->dataset || gdal_failed(grid, error);
}

void gdal_close(GdalGrid *grid) {
  const Gdal *gdal = &grid->gdal;
  if (grid->array) gdal->GDALMDArrayRelease(grid->array);
  if (grid->dataset) gdal->GDALClose(grid->dataset);
  if (grid->cache_before) {
    configure(gdal, false);
    gdal->GDALSetCacheMax64(grid->cache_before);
    gdal->CPLPopErrorHandler();
  }
  *grid = (GdalGrid){.driver = grid->driver};
}

void gdal_hear_projection(const Gdal *gdal, void *reference, GridFile *file) {
  if (gdal->OSRIsGeographic(reference)) file->coordinates = SAYS_DEGREES;
  if (!gdal->OSRIsProjected(reference)) return;
  file->coordinates = SAYS_PLANE;
  for (int axis = X; axis < AXES; axis++)
    if (file->metres[axis] == 1) file->metres[axis] = gdal->OSRGetLinearUnits(reference, NULL);
  char *wkt = NULL;
  if (gdal->OSRExportToWkt(reference, &wkt) == 0 && strlen(wkt) < sizeof file->wkt)
    memcpy(file->wkt, wkt, strlen(wkt) + 1);
  gdal->VSIFree(wkt);
}

bool gdal_describe(GdalGrid *grid, const char *variable, double text_size, GridFile *file,
                   Error *error) {
  if (grid->driver == DRIVER_NETCDF) return netcdf_describe(grid, variable, file, error);
  const Gdal *gdal = &grid->gdal;
  *file = grid_file_new(grid->driver == DRIVER_ESRI ? "ESRI ASCII" : "GeoTIFF");
  int columns = gdal->GDALGetRasterXSize(grid->dataset);
  int rows = gdal->GDALGetRasterYSize(grid->dataset);
  if (!grid_check_size(columns, rows, error)) return false;
  if (2.0 * columns * rows > text_size)
    return fail(error, STATUS_BAD_INPUT,
                "its header claims %d x %d samples, which the file cannot hold; is it cut short?",
                columns, rows);
  void *band = gdal->GDALGetRasterBand(grid->dataset, 1);
  if (!band || gdal->GDALGetRasterColorInterpretation(band) > GRAY)
    return fail(error, STATUS_BAD_INPUT,
                "it is a picture in colours; download the grid of numbers that it shows");
  double map[6];
  if (gdal->GDALGetGeoTransform(grid->dataset, map) != 0)
    return fail(error, STATUS_BAD_INPUT, "it does not say where its samples lie");
  if (map[2] != 0 || map[4] != 0)
    return fail(error, STATUS_BAD_INPUT, "its rows do not run along x; turn it with gdalwarp");
  void *reference = gdal->GDALGetSpatialRef(grid->dataset);
  if (reference) gdal_hear_projection(gdal, reference, file);
  int has_no_data = 0;
  double no_data = gdal->GDALGetRasterNoDataValue(band, &has_no_data);
  if (has_no_data) file->no_data = no_data;
  file->scale = gdal->GDALGetRasterScale(band, NULL);
  file->offset = gdal->GDALGetRasterOffset(band, NULL);
  grid_word(file->unit, span_of(gdal->GDALGetRasterUnitType(band)));
  grid_word(file->name, span_of(gdal->GDALGetDescription(band)));
  grid_word(file->heading, span_of(file->name));
  if (gdal->GDALGetRasterCount(grid->dataset) > 1)
    grid_word(file->format, span_of("GeoTIFF's first band"));
  return grid_set_axis(file, X, map[0] + map[1] / 2, map[1], columns, error) &&
         grid_set_axis(file, Y, map[3] + map[5] / 2, map[5], rows, error);
}

bool gdal_read(GdalGrid *grid, const GridFile *file, Indices slow, Indices fast, double *values,
               Error *error) {
  if (grid->driver == DRIVER_NETCDF)
    return netcdf_read(grid, file->name, slow, fast, values, error);
  int width = (int)fast.count, height = (int)slow.count;
  return grid->gdal.GDALRasterIO(grid->gdal.GDALGetRasterBand(grid->dataset, 1), 0, (int)fast.first,
                                 (int)slow.first, width, height, values, width, height,
                                 GDAL_FLOAT64, 0, 0) == 0 ||
         gdal_failed(grid, error);
}
