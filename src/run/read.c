/* Rank 0 reads the user's files for all, which spares the file system and gives all the same text.
 */
#include "base/collective.h"
#include "run/run.h"

#include <stdlib.h>

typedef struct {
  MPI_Comm comm;
  Error failure; /* that all ranks know of */
} Readers;

/* A rank that fails alone between two files, as for lack of memory, goes straight to its last
 * agreement, and meets the others at their next file. So a failed agreement is everyone's last. */
static bool go_on(Readers *readers, Error *error) {
  if (readers->failure.status != STATUS_OK)
    return fail(error, readers->failure.status, "%s", readers->failure.message);
  if (agree(readers->comm, error)) return true;
  readers->failure = *error;
  return false;
}

static bool read_for_all(void *context, const char *path, char **bytes, size_t *size,
                         Error *error) {
  Readers *readers = context;
  MPI_Comm comm = readers->comm;
  bool root = rank_in(comm) == 0;
  if (root) read_file(NULL, path, bytes, size, error);
  if (!go_on(readers, error)) return false;

  uint64_t length = root ? *size : 0;
  MPI_Bcast(&length, 1, MPI_UINT64_T, 0, comm);
  *size = length;
  if (!root) *bytes = calloc(length + 1, 1);
  if (!*bytes) fail(error, STATUS_BAD_INPUT, "there is not enough memory for it");
  if (!go_on(readers, error)) {
    free(*bytes);
    *bytes = NULL;
    return false;
  }
  MPI_Bcast(*bytes, (int)length, MPI_BYTE, 0, comm); /* read_file's limit keeps it an int */
  return true;
}

static bool once_for_all(void *context, Job job, void *question, void *result, size_t size,
                         Error *error) {
  Readers *readers = context;
  MPI_Comm comm = readers->comm;
  if (rank_in(comm) == 0) job(question, result, error);
  if (!go_on(readers, error)) return false;
  MPI_Bcast(result, (int)size, MPI_BYTE, 0, comm);
  return true;
}

Request *run_read_request(MPI_Comm comm, int argc, char *const argv[], Error *error) {
  Readers readers = {.comm = comm};
  Request *request =
      request_read(argc, argv, (Reader){read_for_all, &readers, once_for_all}, error);
  if (go_on(&readers, error)) return request;
  if (request) request_destroy(request);
  return NULL;
}
