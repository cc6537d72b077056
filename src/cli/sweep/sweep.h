/* This job's part of a sweep: checks every member, runs them in groups, and writes the summary. */
#ifndef MSV_CLI_SWEEP_SWEEP_H
#define MSV_CLI_SWEEP_SWEEP_H

#include "cli/stop.h"
#include "input/request.h"

/* Collective. Every rank gets the same error. */
void sweep_run(MPI_Comm comm, const Request *request, const Problem *first, const Stop *stop,
               Error *error);

#endif
