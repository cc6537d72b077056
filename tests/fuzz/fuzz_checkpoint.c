/* A header that passes must describe its file exactly, and no damage to it may pass. */
#include "output/checkpoint/format.h"

#include <assert.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  CheckpointHeader header = {0};
  memcpy(&header, data, size < sizeof header ? size : sizeof header);
  CheckpointHeader as_it_came = header;
  (void)header_check(&as_it_came, (int64_t)size);
  /* Or the version and the checksum would keep the fuzzer from all later checks. */
  header.version = 1 + (header.version & 1);
  header_sign(&header);
  if (header_check(&header, (int64_t)size)) return 0;

  int64_t words = place_of_cells(&header, (int)header.arrays);
  int64_t cut = place_of_steps(&header, 1);
  assert(words * WORD == (int64_t)size && cut > place_of_identity(&header) && cut <= words);
  assert(checksum(data, words, 0) ==
         checksum(data, cut, 0) + checksum(data + cut * WORD, words - cut, cut));
  ((uint8_t *)&header)[data[size - 1] % (place_of_identity(&header) * WORD)] ^=
      (uint8_t)(1 << data[size - 2] % 8);
  assert(header_check(&header, (int64_t)size));
  return 0;
}
