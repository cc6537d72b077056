/* A file is built as a draft, and renamed when it is whole. No draft's name is ever used again,
 * since an NFS client remembers for up to a minute which file had a name. */
#ifndef MSV_OUTPUT_DISK_DRAFTS_H
#define MSV_OUTPUT_DISK_DRAFTS_H

#include "output/disk/files.h"

#include <mpi.h>

enum { JOB_LETTERS = 8, STAMP_BYTES = 16 };

/* The drafts of one job, the same on every rank: NAME.<job><count>.tmp. */
typedef struct {
  Path name;
  char job[JOB_LETTERS + 1]; /* random; empty unless the job has begun */
  unsigned count;
} Drafts;

/* One rank calls these, while it holds the result's lock. NAME.tmp holds the job's letters in
 * between, and so tells the next job what to remove after a kill. */
bool drafts_begin(const char *name, Drafts *drafts, Error *error);
void drafts_end(const Drafts *drafts);

Path drafts_next(Drafts *drafts);

/* Overwrites a draft's last STAMP_BYTES, so that it differs from any other file. */
bool draft_stamp(const char *path, Error *error);

/* Collective. Both confirm that every rank has the file that rank 0 has. The first goes before
 * opening it together, which could otherwise leave some ranks waiting. */
bool all_see_one_file(MPI_Comm comm, const char *path, Error *error);
bool all_hold_one_file(MPI_Comm comm, MPI_File file, const char *path, Error *error);

#endif
