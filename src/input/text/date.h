/* Dates and times of day, from text and back. */
#ifndef MSV_INPUT_TEXT_DATE_H
#define MSV_INPUT_TEXT_DATE_H

#include "base/text.h"

enum { SECONDS_PER_DAY = 86400 };

typedef struct {
  double clock; /* seconds since midnight */
  int year, month, day;
  int zone; /* seconds ahead of UTC */
  bool has_day, has_clock, has_seconds, has_zone;
  bool either_order; /* as in 03/11/2011, which is held as if the day came first */
} Date;

/* Reads the day, the clock or both that a span starts with, and returns where they end: at the
 * start if there is neither. Whether that day exists is left to date_midnight. */
const char *date_scan(Span text, Date *date);

/* True if the whole span is a date. Here it may also be 201103110546 or 2011-03-11 0546. */
bool date_parse(Span text, Date *date);

/* The zone that a text names, as "Time (UTC+9)" does, in seconds ahead of UTC; otherwise 0. */
int zone_named(Span text);

/* Years of two digits run from 1969 to 2068, as in POSIX. */
int full_year(int year);

/* The seconds since midnight of a number such as 546 for 05:46, or NaN if it is no such number. */
double packed_clock(double number);

/* The seconds from 1970 to the start of a day, or NaN if there is no such day. */
double date_midnight(int year, int month, int day);

/* The seconds from 1970 to an ISO 8601 date. A failure leaves the cause alone as the message. */
bool date_read(Span text, double *seconds, Error *error);

typedef struct {
  char text[40];
} DateText;

/* Seconds from 1970, as 2011-03-11T05:46:24. */
DateText date_text(double seconds);

#endif
