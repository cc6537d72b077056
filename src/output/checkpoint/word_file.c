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

static bool moved_all(int code, MPI_Status *status, int count) {
  int moved = 0;
  if (code == MPI_SUCCESS && count > 0) MPI_Get_count(status, MPI_UINT64_T, &moved);
  return code == MPI_SUCCESS && moved == count;
}

bool word_file_move(WordFile *file, int64_t place, void *words, int count) {
  const int64_t offset = place * WORD;
  if (file->shared == MPI_FILE_NULL) return move_bytes(file, offset, words, (size_t)count * WORD);
  MPI_Status status;
  return moved_all(
      file->writing ? MPI_File_write_at(file->shared, offset, words, count, MPI_UINT64_T, &status)
                    : MPI_File_read_at(file->shared, offset, words, count, MPI_UINT64_T, &status),
      &status, count);
}

bool word_file_move_rows(WordFile *file, int64_t place, int stride, int rows, int width,
                         void *words) {
  const int count = rows * width;
  if (file->shared == MPI_FILE_NULL) return word_file_move(file, place, words, count); /* no gaps */
  MPI_Datatype patch = MPI_DATATYPE_NULL;
  MPI_Type_vector(count ? rows : 1, count ? width : 1, stride, MPI_UINT64_T, &patch);
  MPI_Type_commit(&patch);
  bool moved = MPI_File_set_view(file->shared, place * WORD, MPI_UINT64_T, patch, "native",
                                 MPI_INFO_NULL) == MPI_SUCCESS;
  MPI_Status status;
  moved &= moved_all(
      file->writing ? MPI_File_write_at_all(file->shared, 0, words, count, MPI_UINT64_T, &status)
                    : MPI_File_read_at_all(file->shared, 0, words, count, MPI_UINT64_T, &status),
      &status, count);
  moved &= MPI_File_set_view(file->shared, 0, MPI_BYTE, MPI_BYTE, "native", MPI_INFO_NULL) ==
           MPI_SUCCESS;
  MPI_Type_free(&patch);
  return moved;
}

bool word_file_close(WordFile *file) {
  if (file->shared == MPI_FILE_NULL) {
    bool synced = !file->writing || descriptor_sync(file->descriptor) || note_cause(file);
    return (close(file->descriptor) == 0 || note_cause(file)) && synced;
  }
  bool synced = !file->writing || MPI_File_sync(file->shared) == MPI_SUCCESS;
  return MPI_File_close(&file->shared) == MPI_SUCCESS && synced;
}
