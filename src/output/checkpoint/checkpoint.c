#include "output/checkpoint/checkpoint.h"

#include "base/collective.h"
#include "base/petsc.h"
#include "output/checkpoint/format.h"
#include "output/checkpoint/word_file.h"

#include <stdlib.h>
#include <unistd.h>

_Static_assert((int)STEP_COLUMNS == (int)CHECKPOINT_STEP_ARRAYS, "the format holds every column");

/* An open checkpoint. A failed transfer is only noted, so that every rank makes every call. */
typedef struct {
  const Grid *grid;
  WordFile file;
  bool failed;
  uint64_t checksum; /* of what this rank has moved */
} Stream;

static bool open_stream(const Grid *grid, const char *path, bool writing, Stream *stream,
                        Error *error) {
  *stream = (Stream){.grid = grid};
  return word_file_open(grid, path, writing, &stream->file, error);
}

static void move_words(Stream *stream, bool together, int64_t place, void *words, int count) {
  stream->failed |= !word_file_move(&stream->file, together, place, words, count);
  stream->checksum += checksum(words, count, place);
}

static void move_alone(Stream *stream, int64_t place, void *words, int64_t count) {
  const int64_t most = 1 << 22;
  for (int64_t i = 0; i < count; i += most)
    move_words(stream, false, place + i, (char *)words + i * WORD,
               (int)(count - i < most ? count - i : most));
}

static void move_arrays(Stream *stream, const CheckpointHeader *header, const Solver *solver,
                        const History *history) {
  const Grid *grid = stream->grid;
  for (int a = 0; a < CHECKPOINT_STEP_ARRAYS && rank_in(grid->comm) == 0; a++)
    move_alone(stream, place_of_steps(header, a), history->steps[a], header->steps);
  double *const arrays[CHECKPOINT_CELL_ARRAYS] = {
      solver->now.q,   solver->now.U,          solver->now.q_t,
      solver->now.U_t, solver->hazard.eta_max, solver->hazard.arrival_time};
  for (int a = 0; a < CHECKPOINT_CELL_ARRAYS; a++) {
    for (int k = 0; k < grid_pieces(grid); k++) {
      Piece piece = grid_piece(grid, k);
      move_words(stream, true, place_of_cells(header, a) + grid->first[X] + piece.first,
                 arrays[a] + piece.first, (int)piece.count);
    }
  }
}

static uint64_t whole_checksum(const Stream *stream) {
  uint64_t sum = 0;
  MPI_Allreduce(&stream->checksum, &sum, 1, MPI_UINT64_T, MPI_SUM, stream->grid->comm);
  return sum;
}

static CheckpointHeader describe(const Solver *solver, const History *history) {
  const Clock *clock = &solver->clock;
  CheckpointHeader header = {.identity_words =
                                 (int64_t)strlen(solver->problem->identity) / WORD + 1,
                             .steps = clock->steps,
                             .cells = solver->grid.cells[X],
                             .rejected_steps = clock->rejected_steps,
                             .snapshots = history->written.snapshots,
                             .samples = history->written.samples,
                             .has_land = solver->physics.has_land,
                             .time = clock->time,
                             .final_time = solver->problem->final_time,
                             .next_dt = clock->next_dt,
                             .last_dt = clock->last_dt,
                             .milestone = clock->milestone,
                             .headroom = clock->history.headroom,
                             .ratio = clock->history.ratio,
                             .threshold = solver->hazard.threshold,
                             .step_seconds = history->step_seconds};
  MPI_Allreduce(&solver->work, &header.bed_work, 1, MPI_DOUBLE, MPI_SUM, solver->grid.comm);
  return header;
}

static void restore(const CheckpointHeader *header, Solver *solver, History *history) {
  solver->clock = (Clock){.time = header->time,
                          .next_dt = header->next_dt,
                          .last_dt = header->last_dt,
                          .milestone = header->milestone,
                          .history = {header->headroom, header->ratio},
                          .steps = header->steps,
                          .rejected_steps = header->rejected_steps};
  solver->physics.has_land = header->has_land != 0;
  solver->hazard.threshold = header->threshold;
  solver->work = rank_in(solver->grid.comm) == 0 ? header->bed_work : 0;
  history->written = (Rows){header->snapshots, header->samples};
  history->step_seconds = header->step_seconds;
}

static bool write_draft(const char *path, const Solver *solver, const History *history,
                        Error *error) {
  const Grid *grid = &solver->grid;
  const bool root = rank_in(grid->comm) == 0;
  CheckpointHeader header = describe(solver, history);
  char *identity = calloc((size_t)header.identity_words, WORD);
  if (!identity) fail(error, STATUS_FAILED, "there is not enough memory for a checkpoint");
  if (root && file_reserve(path, WORD * place_of_cells(&header, CHECKPOINT_CELL_ARRAYS), error))
    draft_stamp(path, error);
  Stream stream = {0};
  bool opened =
      agree(grid->comm, error) && identity && open_stream(grid, path, true, &stream, error);
  if (opened) {
    memcpy(identity, solver->problem->identity, strlen(solver->problem->identity) + 1);
    if (root) move_alone(&stream, HEADER_WORDS, identity, header.identity_words);
    move_arrays(&stream, &header, solver, history);
    header.body_checksum = whole_checksum(&stream);
    header_sign(&header);
    if (root) move_alone(&stream, 0, &header, HEADER_WORDS);
    stream.failed |= !word_file_close(&stream.file);
  }
  free(identity);
  if (!opened || stream.failed)
    fail(error, STATUS_CANNOT_WRITE, "cannot write %s: %s", path,
         stream.file.cause ? strerror(stream.file.cause) : "is the disk full?");
  return agree(grid->comm, error);
}

bool checkpoint_write(Drafts *drafts, Solver *solver, const History *history, Error *error) {
  const char *name = drafts->name.text;
  Path draft = drafts_next(drafts), latest = path_with(name, CHECKPOINT);
  Path previous = path_with(name, PREVIOUS_CHECKPOINT);
  PetscLogEvent event = log_event("MsvCheckpoint");
  (void)PetscLogEventBegin(event, 0, 0, 0, 0);
  bool written = write_draft(draft.text, solver, history, error);
  if (rank_in(solver->grid.comm) == 0) {
    written =
        written && (!file_exists(latest.text) || file_rename(latest.text, previous.text, error));
    if (written && file_rename(draft.text, latest.text, error)) folder_sync(name);
    (void)unlink(draft.text);
  }
  (void)PetscLogEventEnd(event, 0, 0, 0, 0);
  return agree(solver->grid.comm, error);
}

static Loading damaged(const char *path, const char *fault, Error *error) {
  fail(error, STATUS_BAD_INPUT, "the checkpoint %s is damaged: %s", path, fault);
  return DAMAGED;
}

/* Another grid's arrays cannot be loaded, so their checksum cannot be had. The header's vouches for
 * the number of cells, though, and that is proof enough of another problem. */
static Loading read_body(Stream *stream, const char *path, const CheckpointHeader *header,
                         Solver *solver, History *history, char *identity, Error *error) {
  const Grid *grid = stream->grid;
  move_alone(stream, HEADER_WORDS, identity, header->identity_words);
  if (rank_in(grid->comm) != 0) stream->checksum = 0;
  if (header->cells == grid->cells[X]) {
    move_arrays(stream, header, solver, history);
    if (whole_checksum(stream) != header->body_checksum)
      return damaged(path, "its checksum is wrong", error);
  }
  if (problem_is_same(solver->problem, identity, path, error) && header->cells != grid->cells[X])
    problem_refuse(solver->problem, "cells", error, "%s has another number of cells", path);
  return agree(grid->comm, error) ? LOADED : REFUSED;
}

Loading checkpoint_read(const char *path, Solver *solver, History *history, double *final_time,
                        Error *error) {
  const Grid *grid = &solver->grid;
  const bool root = rank_in(grid->comm) == 0;
  Stream stream;
  if (!open_stream(grid, path, false, &stream, error))
    return error->status ? REFUSED : damaged(path, "it cannot be read", error);
  CheckpointHeader header = {0};
  if (root) {
    move_alone(&stream, 0, &header, HEADER_WORDS);
    stream.checksum = 0;
    const char *fault = header_fault(&header, file_size(path));
    if (fault) damaged(path, fault, error);
  }
  Loading loading = DAMAGED;
  if (agree(grid->comm, error)) {
    MPI_Bcast(&header, sizeof header, MPI_BYTE, 0, grid->comm);
    char *identity = calloc((size_t)header.identity_words + 1, WORD);
    if (!identity || (root && !history_reserve(history, header.steps)))
      fail(error, STATUS_FAILED, "there is not enough memory to read %s", path);
    loading = agree(grid->comm, error) && identity
                  ? read_body(&stream, path, &header, solver, history, identity, error)
                  : REFUSED;
    free(identity);
  }
  word_file_close(&stream.file);
  if (loading == LOADED) restore(&header, solver, history);
  *final_time = header.final_time;
  return loading;
}
