/* The grids that GDAL reads. On failure a message gives the cause alone. */
#ifndef MSV_INPUT_GRID_GDAL_GRID_H
#define MSV_INPUT_GRID_GDAL_GRID_H

#include "input/grid/gdal_library.h"
#include "input/grid/grid_file.h"

/* No other driver may open a file: some take it as orders to fetch or to run things. */
typedef enum { DRIVER_NONE, DRIVER_NETCDF, DRIVER_GEOTIFF, DRIVER_ESRI } Driver;

typedef struct {
  Gdal gdal;
  Driver driver;
  void *dataset; /* NULL while it is closed */
  void *array;   /* of netCDF, the variable */
  int64_t cache_before;
} GdalGrid;

/* The path must be a plain file's. Close the grid after a failure too. */
bool gdal_open(GdalGrid *grid, const char *path, Error *error);
void gdal_close(GdalGrid *grid);

/* `variable` chooses among those of a netCDF file, and may be empty. `text_size` is the size of
 * a file of text, and otherwise infinite. */
bool gdal_describe(GdalGrid *grid, const char *variable, double text_size, GridFile *file,
                   Error *error);

/* A block of samples as they are stored, and in their stored order. */
bool gdal_read(GdalGrid *grid, const GridFile *file, Indices slow, Indices fast, double *values,
               Error *error);

/* The bytes that the header of a classic netCDF file announces; 0 if that is unclear. */
double netcdf_classic_length(const char *path);

/* For gdal_grid.c and netcdf_grid.c. */
bool gdal_failed(const GdalGrid *grid, Error *error);
void gdal_hear_projection(const Gdal *gdal, void *reference, GridFile *file);
bool netcdf_describe(GdalGrid *grid, const char *variable, GridFile *file, Error *error);
bool netcdf_read(GdalGrid *grid, const char *variable, Indices slow, Indices fast, double *values,
                 Error *error);

#endif
