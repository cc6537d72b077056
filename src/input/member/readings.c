#include "input/member/readings.h"

#include <string.h>

static bool varies_reading(const Setting *setting) {
  return setting && setting->variants && setting->option->traits & GUIDES_READING;
}

bool check_readings(const Settings *settings, Error *error) {
  size_t count = 1;
  for (int id = 0; id < OPTION_COUNT; id++) {
    const Setting *setting = settings->of[id];
    if (!varies_reading(setting)) continue;
    count *= setting->variant_count;
    if (count > MAX_READINGS)
      return refuse(setting, error, "the sweep reads its files in more ways than the limit of %d",
                    MAX_READINGS);
  }
  return true;
}

static size_t variant_of(const Setting *setting, size_t member) {
  return (size_t)(setting_of_member(setting, member) - setting->variants);
}

size_t reading_of(const Settings *settings, size_t member) {
  size_t reading = 0;
  for (int id = 0; id < OPTION_COUNT; id++) {
    const Setting *setting = settings->of[id];
    if (varies_reading(setting))
      reading = reading * setting->variant_count + variant_of(setting, member);
  }
  return reading;
}

static Setting *copy_of(Arena *arena, const Setting *settings, size_t count) {
  return memcpy(arena_array(arena, count, sizeof *settings), settings, count * sizeof *settings);
}

Settings reading_settings(Arena *arena, const Settings *settings, size_t member) {
  Settings own = *settings;
  for (int id = 0; id < OPTION_COUNT; id++) {
    if (varies_reading(own.of[id]))
      own.of[id] = &own.of[id]->variants[variant_of(own.of[id], member)];
    if (OPTIONS[id].kind != KIND_PATH) continue;
    for (Setting **file = &own.of[id]; *file; file = &(*file)->earlier) {
      *file = copy_of(arena, *file, 1);
      if ((*file)->variants)
        (*file)->variants = copy_of(arena, (*file)->variants, (*file)->variant_count);
    }
  }
  return own;
}
