#include "output/disk/drafts.h"

#include "base/collective.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static bool write_at(const char *path, int flags, const char *bytes, size_t size, off_t offset,
                     Error *error) {
  const int file = open(path, O_WRONLY | O_CLOEXEC | flags, DEFFILEMODE);
  if (file < 0) return cannot_write(path, error);
  const bool written =
      pwrite(file, bytes, size, offset) == (ssize_t)size || cannot_write(path, error);
  return (close(file) == 0 || cannot_write(path, error)) && written;
}

/* Open MPI makes files of its own beside a draft, so the folder has to be searched. */
static void remove_all_that_start(Path start) {
  Path copy = start;
  const char *slash = strrchr(start.text, '/'), *leaf = slash ? slash + 1 : start.text;
  DIR *folder = opendir(dirname(copy.text));
  if (!folder) return;
  for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
    if (strncmp(entry->d_name, leaf, strlen(leaf)) == 0 && strstr(entry->d_name, TEMPORARY))
      (void)unlinkat(dirfd(folder), entry->d_name, 0);
  }
  (void)closedir(folder);
}

static void clear_up_after_kill(const char *name, const char *note) {
  char job[JOB_LETTERS + 2] = ".";
  const int file = open(note, O_RDONLY | O_CLOEXEC);
  if (file < 0) return;
  if (read(file, job + 1, JOB_LETTERS) > 0 && strspn(job + 1, "0123456789abcdef") == JOB_LETTERS)
    remove_all_that_start(path_with(name, job));
  (void)close(file);
  (void)unlink(note);
}

bool drafts_begin(const char *name, Drafts *drafts, Error *error) {
  const Path note = path_with(name, TEMPORARY);
  clear_up_after_kill(name, note.text);
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  const uint32_t job = (uint32_t)now.tv_sec * 1000000000U + (uint32_t)now.tv_nsec;
  *drafts = (Drafts){.name = path_with(name, "")};
  (void)snprintf(drafts->job, sizeof drafts->job, "%08" PRIx32, job ^ (uint32_t)getpid());
  return write_at(note.text, O_CREAT | O_TRUNC, drafts->job, JOB_LETTERS, 0, error);
}

void drafts_end(const Drafts *drafts) {
  if (drafts->job[0]) (void)unlink(path_with(drafts->name.text, TEMPORARY).text);
}

Path drafts_next(Drafts *drafts) {
  char suffix[32];
  (void)snprintf(suffix, sizeof suffix, ".%s%02x" TEMPORARY, drafts->job, drafts->count++);
  return path_with(drafts->name.text, suffix);
}

bool draft_stamp(const char *path, Error *error) {
  const char *end_of_name = path + strlen(path) - STAMP_BYTES;
  return write_at(path, 0, end_of_name, STAMP_BYTES, file_size(path) - STAMP_BYTES, error);
}

/* What tells files apart: a draft by its stamp, a result or a checkpoint by its header. Inode
 * numbers would not do, since not every file system gives all its clients the same. */
typedef struct {
  int64_t size;
  char head[16384], tail[STAMP_BYTES];
} Likeness;

static int head_bytes(const Likeness *file) {
  return file->size < (int64_t)sizeof file->head ? (int)file->size : (int)sizeof file->head;
}

static bool all_alike(MPI_Comm comm, const Likeness *own, const char *path, Error *error) {
  Likeness first = *own;
  MPI_Bcast(&first, sizeof first, MPI_BYTE, 0, comm);
  if (memcmp(&first, own, sizeof first) != 0)
    fail(error, STATUS_CANNOT_WRITE,
         "rank %d %s %s%s: all ranks need to share its folder. If they do, a client of a network "
         "file system remembers the name from before; try again in a minute",
         rank_in(comm), own->size < 0 ? "cannot see" : "finds another file under the name", path,
         own->size < 0 ? "" : " than rank 0 does");
  return agree(comm, error);
}

bool all_see_one_file(MPI_Comm comm, const char *path, Error *error) {
  if (size_of(comm) == 1) return true;
  Likeness own = {.size = -1};
  struct stat status;
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file >= 0 && fstat(file, &status) == 0) {
    own.size = status.st_size;
    if (own.size >= STAMP_BYTES && (pread(file, own.head, sizeof own.head, 0) < 0 ||
                                    pread(file, own.tail, STAMP_BYTES, own.size - STAMP_BYTES) < 0))
      own.size = -1;
    (void)posix_fadvise(file, 0, 0, POSIX_FADV_DONTNEED); /* other ranks will write these pages */
  }
  if (file >= 0) (void)close(file);
  return all_alike(comm, &own, path, error);
}

bool all_hold_one_file(MPI_Comm comm, MPI_File file, const char *path, Error *error) {
  Likeness own = {0};
  MPI_Offset size = -1;
  MPI_File_get_size(file, &size);
  own.size = size;
  if (size >= STAMP_BYTES) {
    MPI_File_read_at(file, 0, own.head, head_bytes(&own), MPI_BYTE, MPI_STATUS_IGNORE);
    MPI_File_read_at(file, size - STAMP_BYTES, own.tail, STAMP_BYTES, MPI_BYTE, MPI_STATUS_IGNORE);
  }
  return all_alike(comm, &own, path, error);
}
