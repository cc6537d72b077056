#include "output/disk/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* A lock that belongs to the open file also keeps apart two runs in one process. */
#ifdef F_OFD_SETLK
#define SET_LOCK F_OFD_SETLK
#else
#define SET_LOCK F_SETLK
#endif

/* The last holder removes the file, perhaps after we have opened it. */
static bool still_named(const Lock *lock) {
  struct stat opened, named;
  return fstat(lock->file, &opened) == 0 && stat(lock->path.text, &named) == 0 &&
         opened.st_ino == named.st_ino;
}

bool lock_take(const char *result, Lock *lock, Error *error) {
  struct stat status;
  if (stat(result, &status) == 0 && !S_ISREG(status.st_mode))
    return fail(error, STATUS_CANNOT_WRITE, "cannot write %s: it is %s", result,
                S_ISDIR(status.st_mode) ? "a folder" : "not a plain file");
  /* The longest name that the run will need must be possible too. Open MPI makes this one. */
  Path longest = path_with(result, ".0123456789" TEMPORARY ".metadata.999999");
  if (!longest.text[0]) errno = ENAMETOOLONG;
  if (!longest.text[0] || (!file_exists(longest.text) && errno == ENAMETOOLONG))
    return cannot_write(result, error);

  lock->path = path_with(result, ".lock");
  for (int attempt = 0; attempt < 100; attempt++) {
    lock->file = open(lock->path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock->file < 0) return cannot_write(result, error);
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    lock->enforced = fcntl(lock->file, SET_LOCK, &whole) == 0;
    bool taken = !lock->enforced && (errno == EAGAIN || errno == EACCES);
    lock->held = !taken && still_named(lock);
    if (lock->held) return true;
    (void)close(lock->file);
    if (taken) break;
  }
  return fail(error, STATUS_BAD_INPUT,
              "-output %s: it is locked, and in use by another job; wait for that one, or choose "
              "another name",
              result);
}

void lock_release(Lock *lock) {
  if (!lock->held) return;
  (void)unlink(lock->path.text);
  (void)close(lock->file);
  lock->held = false;
}
