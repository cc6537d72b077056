/* A sweep that varies how files are read, as -vary_bed_interpolation does, reads them once for each
 * combination of such options. The members that share one combination share a reading. */
#ifndef MSV_INPUT_MEMBER_READINGS_H
#define MSV_INPUT_MEMBER_READINGS_H

#include "input/options/gather.h"

bool check_readings(const Settings *settings, Error *error);

/* The number of a member's reading, below MAX_READINGS. */
size_t reading_of(const Settings *settings, size_t member);

/* The settings with those options fixed at a member's values, and with files of their own. */
Settings reading_settings(Arena *arena, const Settings *settings, size_t member);

#endif
