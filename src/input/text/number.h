/* Numbers, lists and durations, from text and back. Call these in the C locale (arena_run). */
#ifndef MSV_INPUT_TEXT_NUMBER_H
#define MSV_INPUT_TEXT_NUMBER_H

#include "base/text.h"
#include "problem/problem.h"

/* Reads the unsigned decimal number that a span starts with, such as 1.5, .5e3 or 1.0D+03, and
 * returns where it ends: at the start if there is none. One that is too large is infinite. */
const char *number_scan(Span text, double *value);

/* True if the whole span is such a number, with or without a sign. */
bool number_parse(Span text, double *value);

typedef struct {
  char text[32];
} Numeral;

/* A short text that reads back as the same number. */
Numeral numeral(double value);

/* These three leave the cause alone as the message. */
bool number_read(Span text, double *value, Error *error);

/* Numbers and ranges start:step:stop, with commas between them. */
bool list_read(Arena *arena, Span text, List *list, Error *error);

/* Seconds, one of SLURM's forms such as 1-12:30:00, or "unlimited". */
bool duration_read(Span text, double *seconds, Error *error);

#endif
