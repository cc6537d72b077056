/* The files of a run, and the steps that make changing them safe against a kill. None of these is
 * collective. Failures have status 4. */
#ifndef MSV_OUTPUT_DISK_FILES_H
#define MSV_OUTPUT_DISK_FILES_H

#include "base/error.h"

#include <limits.h>
#include <stdint.h>

typedef struct {
  char text[PATH_MAX];
} Path;

/* Suffixes on the result's name. */
#define CHECKPOINT ".checkpoint"
#define PREVIOUS_CHECKPOINT ".checkpoint.previous"
#define TEMPORARY ".tmp"

/* A name that would be too long comes back empty, which no file has. */
Path path_with(const char *name, const char *suffix);

/* Where a link leads, even if nothing is there yet. Any other path comes back as it is. */
Path path_behind_links(const char *path);

/* The name by which MPI-IO opens a file that exists. */
Path path_for_mpi(const char *path);

bool file_exists(const char *path);
int64_t file_size(const char *path); /* -1 if there is none */

/* Fails with the cause that errno gives. */
bool cannot_write(const char *path, Error *error);

/* The bytes that a new file of this name could have; INFINITY if that is not known. */
double room_for(const char *path);

/* Makes the file if need be, and claims the disk for this many bytes of it. HDF5 and MPI-IO do not
 * recover well from a full disk, so they must never be the ones to find it. */
bool file_reserve(const char *path, int64_t bytes, Error *error);

/* A file system that cannot sync is no failure. */
bool descriptor_sync(int file);
bool file_sync(const char *path, Error *error);

/* Replaces `to` at a stroke. */
bool file_rename(const char *from, const char *to, Error *error);

/* Makes the renaming of this file last through a power cut, where the file system can. */
void folder_sync(const char *path);

/* Renames a result to NAME.old, with its checkpoints, so that it can still be resumed. */
bool set_aside(const char *result, Error *error);

#endif
