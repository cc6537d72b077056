/* A Reader of files that are held in memory, for the unit tests and the fuzzers. */
#ifndef MSV_TESTS_MEMORY_FILES_H
#define MSV_TESTS_MEMORY_FILES_H

#include "input/request.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  const char *path; /* NULL ends a list of files */
  const void *bytes;
  size_t size;
} MemoryFile;

static inline MemoryFile text_file(const char *path, const char *text) {
  return (MemoryFile){path, text, strlen(text)};
}

static inline bool read_memory(void *files, const char *path, char **bytes, size_t *size,
                               Error *error) {
  const MemoryFile *file = files;
  while (file->path && strcmp(file->path, path) != 0) file++;
  if (!file->path) return fail(error, STATUS_BAD_INPUT, "no such file");
  *size = file->size;
  *bytes = malloc(file->size + !file->size);
  if (!*bytes) abort();
  memcpy(*bytes, file->bytes, file->size);
  return true;
}

/* Reads the first of the files as `-options_file` would. */
static inline Request *request_of(MemoryFile *files, Error *error) {
  char *argv[] = {"msv-mpi", "-options_file", (char *)files->path};
  return request_read(3, argv, (Reader){read_memory, files, NULL}, error);
}

#endif
