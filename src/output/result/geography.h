/* The attributes of the CF conventions, by which other tools put a map in its place. */
#ifndef MSV_OUTPUT_RESULT_GEOGRAPHY_H
#define MSV_OUTPUT_RESULT_GEOGRAPHY_H

#include "output/result/hdf5_file.h"
#include "problem/problem.h"

Quantity coordinate_of(const Problem *problem, int axis, const char *name);

/* For a file of two dimensions whose datasets are made. */
bool geography_describe(hid_t file, const Problem *problem, bool bed_moves);

#endif
