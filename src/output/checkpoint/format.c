#include "output/checkpoint/format.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

static const char MAGIC[WORD] = "msvckpt";
static const int64_t VERSION = 1;

uint64_t checksum(const void *words, int64_t count, int64_t place) {
  uint64_t sum = 0;
  for (int64_t i = 0; i < count; i++) {
    uint64_t z = 0;
    memcpy(&z, (const char *)words + i * WORD, WORD);
    /* SplitMix64's mixing, which is one to one. */
    z += (uint64_t)(place + i + 1) * 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    sum += z ^ z >> 31;
  }
  return sum;
}

int64_t place_of_steps(const CheckpointHeader *header, int array) {
  return HEADER_WORDS + header->identity_words + array * header->steps;
}

int64_t place_of_cells(const CheckpointHeader *header, int array) {
  return place_of_steps(header, CHECKPOINT_STEP_ARRAYS) + array * header->cells;
}

void header_sign(CheckpointHeader *header) {
  memcpy(header->magic, MAGIC, WORD);
  header->version = VERSION;
  header->checksum = checksum(header, HEADER_WORDS - 1, 0);
}

static bool is_count(int64_t n) {
  return n >= 0 && n < INT64_C(1) << 48;
}

static bool is_positive(double a) {
  return a > 0 && isfinite(a);
}

static bool makes_sense(const CheckpointHeader *h) {
  return is_count(h->identity_words) && h->identity_words > 0 && h->identity_words < 1 << 26 &&
         is_count(h->steps) && is_count(h->cells) && is_count(h->rejected_steps) &&
         is_count(h->snapshots) && is_count(h->samples) && h->time >= 0 &&
         h->time <= h->final_time && is_positive(h->final_time) && is_positive(h->next_dt) &&
         is_positive(h->headroom) && is_positive(h->ratio);
}

const char *header_fault(const CheckpointHeader *header, int64_t file_bytes) {
  if (file_bytes < (int64_t)sizeof *header) return "it is cut short";
  if (memcmp(header->magic, MAGIC, WORD) != 0) return "it does not start as a checkpoint does";
  if (header->version != VERSION) return "its format version is not one that this msv knows";
  if (header->checksum != checksum(header, HEADER_WORDS - 1, 0)) return "its checksum is wrong";
  if (!makes_sense(header)) return "its header makes no sense";
  int64_t bytes = WORD * place_of_cells(header, CHECKPOINT_CELL_ARRAYS);
  if (file_bytes != bytes) return file_bytes < bytes ? "it is cut short" : "it is too long";
  return NULL;
}
