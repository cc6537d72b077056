#include "output/result/geography.h"

#include "model/sphere.h"
#include "output/result/datasets.h"

#include <hdf5_hl.h>

static const char MAPPING[] = "crs";
static const char *const ON_SPHERE[AXES] = {"longitude", "latitude"};
static const char *const ON_PLANE[AXES] = {"projection_x_coordinate", "projection_y_coordinate"};

Quantity coordinate_of(const Problem *problem, int axis, const char *name) {
  if (problem->dimensions == 1) return (Quantity){name, "m", "position"};
  if (!problem->on_sphere) return (Quantity){name, "m", axis == X ? "x" : "y"};
  return (Quantity){name, axis == X ? "degrees_east" : "degrees_north", ON_SPHERE[axis]};
}

static bool label(hid_t file, const char *name, const char *attribute, const char *text) {
  hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT);
  const bool written = put_text(dataset, attribute, text);
  return H5Dclose(dataset) >= 0 && written;
}

/* ParaView wraps round a globe whatever has the `axis` X and Y, so a plane goes without. */
static bool label_axis(hid_t file, const Problem *problem, int axis) {
  const char *name = axis == X ? "x" : "y";
  return label(file, name, "standard_name", (problem->on_sphere ? ON_SPHERE : ON_PLANE)[axis]) &&
         (!problem->on_sphere || label(file, name, "axis", axis == X ? "X" : "Y"));
}

static bool create_mapping(hid_t file, const Problem *problem) {
  hid_t scalar = H5Screate(H5S_SCALAR), creation = hdf5_creation(H5P_DATASET_CREATE);
  hid_t mapping =
      H5Dcreate2(file, MAPPING, H5T_STD_I32LE, scalar, H5P_DEFAULT, creation, H5P_DEFAULT);
  const bool made =
      H5Dwrite(mapping, H5T_NATIVE_INT, H5S_ALL, H5S_ALL, H5P_DEFAULT, &(int){0}) >= 0 &&
      put_text(mapping, "units", "1") &&
      put_text(mapping, "long_name", "coordinate reference system") &&
      (problem->on_sphere ? put_text(mapping, "grid_mapping_name", "latitude_longitude") &&
                                put_real(mapping, "earth_radius", EARTH_RADIUS)
                          : put_text(mapping, "crs_wkt", problem->map_wkt));
  H5Pclose(creation);
  H5Sclose(scalar);
  return H5Dclose(mapping) >= 0 && made;
}

bool geography_describe(hid_t file, const Problem *problem, bool bed_moves) {
  const bool mapped = problem->on_sphere || problem->map_wkt;
  bool made = put_text(file, "Conventions", "CF-1.8") && label(file, "time", "axis", "T") &&
              label_axis(file, problem, X) && label_axis(file, problem, Y) &&
              (!mapped || create_mapping(file, problem));
  const Datasets datasets = datasets_of(problem, bed_moves);
  for (const Dataset *dataset = datasets.at; made && dataset < datasets.at + datasets.count;
       dataset++) {
    const char *name = dataset->quantity.name;
    if (dataset->columns == AXIS_CELLS && mapped) made = label(file, name, "grid_mapping", MAPPING);
    if (dataset->columns == AXIS_GAUGE && dataset->rows != NO_AXIS)
      made = label(file, name, "coordinates", "y name");
  }
  for (Map map = 0; made && map <= last_map(problem); map++)
    made = H5LTset_attribute_double(file, MAPS[map].name, "_FillValue", &(double){NAN}, 1) >= 0;
  return made;
}
