/* One job at a time for each result. The lock is an fcntl lock on NAME.lock, which a kill releases.
 * It is not on the result itself, since that is replaced by renaming. */
#ifndef MSV_OUTPUT_DISK_LOCK_H
#define MSV_OUTPUT_DISK_LOCK_H

#include "output/disk/files.h"

typedef struct {
  bool held;
  bool enforced; /* false where the file system has no locks */
  int file;
  Path path;
} Lock;

/* One rank calls these. Taking the lock also tries the folder before any work is done. */
bool lock_take(const char *result, Lock *lock, Error *error);
void lock_release(Lock *lock);

#endif
