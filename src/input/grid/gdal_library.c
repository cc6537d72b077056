#include "input/grid/gdal_library.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* GDAL 3.1 is libgdal.so.27, and each release adds one. */
enum { OLDEST = 27, NEWEST = 60 };

#define REMEDY                                                                                     \
  "install GDAL 3.1 or later (apt-get install gdal-bin, dnf install gdal, or module load gdal), "  \
  "or set MSV_GDAL to the path of its libgdal.so. ESRI ASCII grids, GeoClaw's and XYZ text "       \
  "need no GDAL"

/* RTLD_LOCAL keeps GDAL's serial HDF5 apart from the parallel one that writes the results. */
static void *open_library(const char *chosen) {
  const int flags = RTLD_LAZY | RTLD_LOCAL;
  void *library = dlopen(chosen ? chosen : "libgdal.so", flags);
  for (int version = NEWEST; !library && !chosen && version >= OLDEST; version--) {
    char name[32];
    (void)snprintf(name, sizeof name, "libgdal.so.%d", version);
    library = dlopen(name, flags);
  }
  return library;
}

bool gdal_load(Gdal *gdal, Error *error) {
#define AS_SYMBOL(result, name, ...) {#name, offsetof(Gdal, name)},
  static const struct {
    const char *name;
    size_t offset;
  } SYMBOLS[] = {GDAL_CALLS(AS_SYMBOL)};
  const char *chosen = getenv("MSV_GDAL");
  if (chosen && !*chosen) chosen = NULL;
  void *library = open_library(chosen);
  if (!library)
    return fail(error, STATUS_BAD_INPUT, "it needs GDAL, which was not found (%s); " REMEDY,
                chosen ? dlerror() : "no libgdal.so is on the library path");
  for (size_t i = 0; i < sizeof SYMBOLS / sizeof *SYMBOLS; i++) {
    void *address = dlsym(library, SYMBOLS[i].name);
    if (!address)
      return fail(error, STATUS_BAD_INPUT, "the GDAL that was found lacks %s; " REMEDY,
                  SYMBOLS[i].name);
    memcpy((char *)gdal + SYMBOLS[i].offset, &address, sizeof address);
  }
  return true;
}
