/* Cells of unequal widths, in one dimension. */
#ifndef MSV_SOLVER_MESH_GRADING_H
#define MSV_SOLVER_MESH_GRADING_H

#include "problem/problem.h"

/* The faces of all the cells, from malloc. NULL on failure. Every rank comes to the same bits. */
double *graded_faces(const Problem *problem, Error *error);

#endif
