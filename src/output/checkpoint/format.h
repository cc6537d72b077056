/* A checkpoint's bytes, format version 1. It is all words of 8 bytes, little-endian:
 *
 *     the header
 *     the problem's identity, as text padded with zeros
 *     time, dt and error of every step, one array after another
 *     q, U, q_t, U_t, eta_max and arrival_time of every cell, likewise
 *
 * It is not HDF5, so that every byte is checked before any library has to make sense of it. */
#ifndef MSV_OUTPUT_CHECKPOINT_FORMAT_H
#define MSV_OUTPUT_CHECKPOINT_FORMAT_H

#include <stddef.h>
#include <stdint.h>

enum { WORD = 8, CHECKPOINT_STEP_ARRAYS = 3, CHECKPOINT_CELL_ARRAYS = 6 };

typedef struct {
  char magic[WORD];
  int64_t version;
  int64_t identity_words, steps, cells;
  int64_t rejected_steps, snapshots, samples, has_land;
  double time, final_time, next_dt, last_dt, milestone, headroom, ratio;
  double threshold, bed_work, step_seconds;
  uint64_t body_checksum;
  uint64_t checksum; /* of the header before it */
} CheckpointHeader;

enum { HEADER_WORDS = 21 };
_Static_assert(sizeof(CheckpointHeader) == (size_t)HEADER_WORDS * WORD,
               "format version 1 is fixed");
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "checkpoints are little-endian");

/* A sum over words, each mixed with its place in the file. Ranks can add their parts in any order,
 * and any change to one word changes it. */
uint64_t checksum(const void *words, int64_t count, int64_t place);

/* Where things start, in words. The array after the last starts at the end of the file. */
int64_t place_of_steps(const CheckpointHeader *header, int array);
int64_t place_of_cells(const CheckpointHeader *header, int array);

/* Sets the magic, the version and the header's checksum. */
void header_sign(CheckpointHeader *header);

/* NULL for the sound header of a file of this size, else what is wrong. */
const char *header_fault(const CheckpointHeader *header, int64_t file_bytes);

#endif
