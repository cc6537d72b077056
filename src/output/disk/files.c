#include "output/disk/files.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

Path path_with(const char *name, const char *suffix) {
  Path path;
  if (snprintf(path.text, sizeof path.text, "%s%s", name, suffix) >= PATH_MAX) path.text[0] = '\0';
  return path;
}

Path path_behind_links(const char *path) {
  Path place = path_with(path, "");
  for (int links = 0; links < 40; links++) {
    Path target = {""};
    if (readlink(place.text, target.text, PATH_MAX - 1) < 0) break;
    char *slash = target.text[0] == '/' ? NULL : strrchr(place.text, '/');
    *(slash ? slash + 1 : place.text) = '\0';
    place = path_with(place.text, target.text);
  }
  return place;
}

/* ROMIO takes all before the first colon for a kind of file system, so it must be given one. Other
 * libraries would take that for a part of the name. */
Path path_for_mpi(const char *path) {
  Path prefixed = path_with("ufs:", path);
  MPI_File file = MPI_FILE_NULL;
  if (!strchr(path, ':') || file_exists(prefixed.text) ||
      MPI_File_open(MPI_COMM_SELF, prefixed.text, MPI_MODE_RDONLY, MPI_INFO_NULL, &file) !=
          MPI_SUCCESS)
    return path_with(path, "");
  MPI_File_close(&file);
  return prefixed;
}

bool file_exists(const char *path) {
  return access(path, F_OK) == 0;
}

int64_t file_size(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 ? status.st_size : -1;
}

bool cannot_write(const char *path, Error *error) {
  return fail(error, STATUS_CANNOT_WRITE, "cannot write %s: %s", path, strerror(errno));
}

static double free_bytes(const struct statvfs *disk) {
  return disk->f_blocks > 0 ? (double)disk->f_bfree * (double)disk->f_frsize : INFINITY;
}

double room_for(const char *path) {
  Path place = path_behind_links(path);
  Path folder = path_with(dirname(place.text), "");
  struct statvfs disk;
  struct rlimit limit;
  /* A sweep's folder is not there yet when its members are checked. */
  const bool known = statvfs(folder.text, &disk) == 0 || statvfs(dirname(folder.text), &disk) == 0;
  const bool limited = getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return fmin(known ? free_bytes(&disk) : INFINITY, limited ? (double)limit.rlim_cur : INFINITY);
}

/* Returns 0 or an errno. posix_fallocate would write to every block where it cannot claim them,
 * which takes long on a parallel file system, so there the free space is only looked at. */
static int claim(int file, off_t bytes) {
  struct stat status;
  struct statvfs disk;
  if (fstat(file, &status) != 0) return errno;
  if (fstatvfs(file, &disk) == 0 && (double)(bytes - status.st_size) > free_bytes(&disk))
    return ENOSPC;
#ifdef __linux__
  if (fallocate(file, 0, 0, bytes) == 0) return 0;
  if (errno != EOPNOTSUPP && errno != ENOSYS) return errno;
#endif
  return bytes <= status.st_size || ftruncate(file, bytes) == 0 ? 0 : errno;
}

bool file_reserve(const char *path, int64_t bytes, Error *error) {
  int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (file < 0) return cannot_write(path, error);
  int cause = claim(file, (off_t)bytes);
  (void)close(file);
  return cause == 0 || fail(error, STATUS_CANNOT_WRITE, "cannot write %s, which needs %.3g MB: %s",
                            path, (double)bytes / 1e6, strerror(cause));
}

bool descriptor_sync(int file) {
  return fsync(file) == 0 || errno == EINVAL;
}

bool file_sync(const char *path, Error *error) {
  int file = open(path, O_RDONLY | O_CLOEXEC);
  bool synced = (file >= 0 && descriptor_sync(file)) || cannot_write(path, error);
  if (file >= 0) (void)close(file);
  return synced;
}

bool file_rename(const char *from, const char *to, Error *error) {
  return rename(from, to) == 0 || cannot_write(to, error);
}

void folder_sync(const char *path) {
  Path copy = path_with(path, "");
  file_sync(dirname(copy.text), &(Error){0});
}

bool set_aside(const char *result, Error *error) {
  /* The result goes last, so that a kill never leaves checkpoints without it. */
  static const char *const suffixes[] = {PREVIOUS_CHECKPOINT, CHECKPOINT, ""};
  Path old = path_with(result, ".old");
  bool replaces_old = file_exists(result);
  for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++) {
    Path from = path_with(result, suffixes[i]), to = path_with(old.text, suffixes[i]);
    if (replaces_old && file_exists(from.text)) {
      if (!file_rename(from.text, to.text, error)) return false;
    } else {
      /* Checkpoints without their result are of no use. */
      (void)unlink(replaces_old ? to.text : from.text);
    }
  }
  return true;
}
