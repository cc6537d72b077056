/* What is asked of a table: the function that it stands for, and the options that describe it. */
#ifndef MSV_INPUT_TABLE_QUERY_H
#define MSV_INPUT_TABLE_QUERY_H

#include "function/curve.h"
#include "input/options/gather.h"
#include "input/table/heading_words.h"

/* The columns that are read. A path has ACROSS too, its latitude or northing. */
enum { ARGUMENT, VALUE, ACROSS, MOST_READ };

typedef struct {
  const char *name; /* "bed" for -bed_file */
  Role role[2];     /* of the argument and the value */
  Outside outside;
  const Setting *file;
  const Setting *columns, *scale, *offset, *decimal, *date_order; /* each of these may be NULL */
  const Setting *positive, *coordinates, *start_date;
} Query;

bool option_is_in_time(OptionId function);

/* True for `left`, such as OPTION_LEFT_WAVE, and for its like on the other sides. */
bool is_of_a_side(OptionId function, OptionId left);

Query query_for(const Settings *settings, const Setting *file);

/* A record is a table in time. */
static inline bool is_record(const Query *query) {
  return query->role[ARGUMENT] == ROLE_TIME;
}

static inline const char *argument_name(const Query *query) {
  return is_record(query) ? "t" : "x";
}

#endif
