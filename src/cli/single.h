/* One run on all the ranks, with its header, progress and closing line. */
#ifndef MSV_CLI_SINGLE_H
#define MSV_CLI_SINGLE_H

#include "cli/stop.h"
#include "problem/problem.h"

/* Collective. Every rank gets the same error. */
void single_run(MPI_Comm comm, const Problem *problem, const Stop *stop, Error *error);

#endif
