/* Preloaded into one rank, this imitates an NFS client that remembers names. A name in the working
 * folder that contains "shared" goes on meaning the file that it meant when the rank first used it,
 * for as long as that file exists, and goes on being absent if it was.
 *
 * STALE_NAME and STALE_FILE give the rank such a memory from an earlier job. The name is a pattern,
 * and it holds from the rank's STALE_FROM'th open of a name that matches. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#undef _FORTIFY_SOURCE
#include <fcntl.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

typedef struct {
  char name[256], route[32];
  int handle;
} Memory;

enum { MOST_MEMORIES = 512 };

static int really_open(const char *path, int flags, int mode) {
  return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

static const char *remembered(const char *path) {
  static Memory memories[MOST_MEMORIES];
  if (!strstr(path, "shared") || strchr(path, '/')) return path;
  Memory *memory = memories;
  while (memory->name[0] && strcmp(memory->name, path) != 0) {
    if (++memory == memories + MOST_MEMORIES) abort();
  }
  struct stat status;
  if (!memory->name[0] || (fstat(memory->handle, &status) == 0 && status.st_nlink == 0)) {
    (void)snprintf(memory->name, sizeof memory->name, "%s", path);
    memory->handle = really_open(path, O_PATH, 0);
    (void)snprintf(memory->route, sizeof memory->route, "/proc/self/fd/%d", memory->handle);
  }
  return memory->route;
}

static const char *opened(const char *path) {
  static long opens;
  const char *pattern = getenv("STALE_NAME"), *from = getenv("STALE_FROM");
  const char *file = getenv("STALE_FILE");
  const int stale =
      pattern && from && fnmatch(pattern, path, 0) == 0 && ++opens >= strtol(from, NULL, 10);
  return stale && file ? file : remembered(path);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
int open(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const int mode = flags & O_CREAT ? va_arg(rest, int) : 0;
  va_end(rest);
  return really_open(flags & O_CREAT ? path : opened(path), flags, mode);
}

int open64(const char *path, int flags, ...) __attribute__((alias("open")));

int access(const char *path, int mode) {
  return (int)syscall(SYS_faccessat, AT_FDCWD, remembered(path), mode);
}

ssize_t readlink(const char *path, char *target, size_t size) {
  remembered(path);
  return syscall(SYS_readlinkat, AT_FDCWD, path, target, size);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
