#include "base/arena.h"

#include <locale.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Stands before each allocation. */
typedef union Block {
  struct {
    union Block *next, *previous;
  };
  max_align_t alignment;
} Block;

bool out_of_memory(Error *error) {
  return fail(error, STATUS_BAD_INPUT, "there is not enough memory to read the input");
}

static bool run_with_escape(Arena *arena, bool (*job)(void *, Error *), void *context,
                            Error *error) {
  jmp_buf escape;
  if (setjmp(escape) != 0) {
    arena->escape = NULL;
    return out_of_memory(error);
  }
  arena->escape = &escape;
  bool done = job(context, error);
  arena->escape = NULL;
  return done;
}

bool arena_run(Arena *arena, bool (*job)(void *, Error *), void *context, Error *error) {
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!plain) return out_of_memory(error);
  locale_t before = uselocale(plain);
  bool done = run_with_escape(arena, job, context, error);
  uselocale(before);
  freelocale(plain);
  return done;
}

void *arena_try_array(Arena *arena, size_t count, size_t size) {
  if (count > (SIZE_MAX - sizeof(Block)) / size) return NULL;
  Block *block = calloc(1, sizeof(Block) + count * size);
  if (!block) return NULL;
  block->next = arena->blocks;
  if (block->next) block->next->previous = block;
  arena->blocks = block;
  return block + 1;
}

void *arena_array(Arena *arena, size_t count, size_t size) {
  void *memory = arena_try_array(arena, count, size);
  if (memory) return memory;
  if (arena->escape) longjmp(*arena->escape, 1);
  abort();
}

/* The capacity is not stored: an array is full whenever its count is a power of two. */
void *arena_extend(Arena *arena, void *items, size_t count, size_t size) {
  if (!items) return arena_array(arena, 1, size);
  if (count == 0 || (count & (count - 1)) != 0) return items;
  void *larger = memcpy(arena_array(arena, 2 * count, size), items, count * size);
  arena_release(arena, items);
  return larger;
}

void arena_release(Arena *arena, void *memory) {
  if (!memory) return;
  Block *block = (Block *)memory - 1;
  if (block->next) block->next->previous = block->previous;
  *(block->previous ? &block->previous->next : &arena->blocks) = block->next;
  free(block);
}

void arena_clear(Arena *arena) {
  while (arena->blocks) {
    Block *next = arena->blocks->next;
    free(arena->blocks);
    arena->blocks = next;
  }
}
