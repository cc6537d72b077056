#include "output/checkpoint/word_file.h"

#include "base/collective.h"
#include "output/checkpoint/format.h"
#include "output/disk/drafts.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

static bool note_cause(WordFile *file) {
  if (!file->cause) file->cause = errno;
  return false;
}

bool word_file_open(const Grid *grid, const char *path, bool writing, WordFile *file,
                    Error *error) {
  *file = (WordFile){.shared = MPI_FILE_NULL, .descriptor = -1, .writing = writing};
  if (size_of(grid->comm) == 1) {
    file->descriptor = open(path, (writing ? O_WRONLY : O_RDONLY) | O_CLOEXEC);
    return file->descriptor >= 0 || note_cause(file);
  }
  if (!all_see_one_file(grid->comm, path, error)) return false;
  int mode = writing ? MPI_MODE_RDWR : MPI_MODE_RDONLY;
  int code = MPI_File_open(grid->comm, path_for_mpi(path).text, mode, MPI_INFO_NULL, &file->shared);
  if (grid_max(grid, code != MPI_SUCCESS) > 0) return false;
  if (all_hold_one_file(grid->comm, file->shared, path, error)) return true;
  MPI_File_close(&file->shared);
  return false;
}

static bool move_bytes(WordFile *file, off_t offset, char *bytes, size_t left) {
  while (left > 0) {
    ssize_t moved = file->writing ? pwrite(file->descriptor, bytes, left, offset)
                                  : pread(file->descriptor, bytes, left, offset);
    if (moved < 0 && errno == EINTR) continue;
    if (moved < 0) return note_cause(file);
    if (moved == 0) return false;
    bytes += moved;
    offset += moved;
    left -= (size_t)moved;
  }
  return true;
}

bool word_file_move(WordFile *file, bool together, int64_t place, void *words, int count) {
  const int64_t offset = place * WORD;
  if (file->shared == MPI_FILE_NULL) return move_bytes(file, offset, words, (size_t)count * WORD);
  MPI_Status status;
  int moved = 0, code = 0;
  if (file->writing) {
    code = (together ? MPI_File_write_at_all : MPI_File_write_at)(file->shared, offset, words,
                                                                  count, MPI_UINT64_T, &status);
  } else {
    code = (together ? MPI_File_read_at_all : MPI_File_read_at)(file->shared, offset, words, count,
                                                                MPI_UINT64_T, &status);
  }
  if (code == MPI_SUCCESS) MPI_Get_count(&status, MPI_UINT64_T, &moved);
  return moved == count;
}

bool word_file_close(WordFile *file) {
  if (file->shared == MPI_FILE_NULL) {
    bool synced = !file->writing || descriptor_sync(file->descriptor) || note_cause(file);
    return (close(file->descriptor) == 0 || note_cause(file)) && synced;
  }
  bool synced = !file->writing || MPI_File_sync(file->shared) == MPI_SUCCESS;
  return MPI_File_close(&file->shared) == MPI_SUCCESS && synced;
}
