/* A sweep's folder and its table, which the jobs of an array share. For one rank of each job. */
#ifndef MSV_OUTPUT_SWEEP_SUMMARY_H
#define MSV_OUTPUT_SWEEP_SUMMARY_H

#include "input/request.h"

#define SUMMARY_NAME "summary.csv"

typedef struct Summary Summary;

/* Makes the folder, and keeps other jobs off this part of the sweep. NULL on failure. */
Summary *summary_open(const Request *request, Error *error);

/* Makes the table anew from the files of all members, so the last job to end leaves it right. */
bool summary_write(const Summary *summary, Error *error);

/* Takes NULL too. */
void summary_close(Summary *summary);

#endif
