/* Memory that is freed all at once, so that a reader can give up anywhere without a leak. */
#ifndef MSV_BASE_ARENA_H
#define MSV_BASE_ARENA_H

#include "base/error.h"

#include <setjmp.h>
#include <stddef.h>

typedef struct {
  union Block *blocks;
  jmp_buf *escape;
} Arena;

/* Does a job in the C locale, whatever the host program has chosen. If the arena runs out of
 * memory the job is abandoned with a refusal, so the job need not check its allocations. */
bool arena_run(Arena *arena, bool (*job)(void *context, Error *error), void *context, Error *error);

/* Zeroed memory. Never NULL: outside arena_run, a lack of memory aborts. */
void *arena_array(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));

/* The same, but NULL for a lack of memory. */
void *arena_try_array(Arena *arena, size_t count, size_t size);

/* Makes room for one more item in an array that holds `count`, and returns where it now is. */
void *arena_extend(Arena *arena, void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));

/* Gives one allocation back early. */
void arena_release(Arena *arena, void *memory);

void arena_clear(Arena *arena);

/* The refusal for a lack of memory. */
bool out_of_memory(Error *error);

#endif
