#include "input/table/query.h"

#include "function/program.h"

bool option_is_in_time(OptionId function) {
  return OPTIONS[function].variables == USES_T;
}

bool is_of_a_side(OptionId function, OptionId left) {
  return function >= left && function <= side_option(left, NORTH);
}

static Role value_role(OptionId id) {
  switch (id) {
  case OPTION_BED:
    return ROLE_BED;
  case OPTION_UPLIFT:
    return ROLE_UPLIFT;
  case OPTION_UPLIFT_TIME:
    return ROLE_HISTORY;
  case OPTION_U:
  case OPTION_U_Y:
    return ROLE_VELOCITY;
  case OPTION_MANNING:
    return ROLE_ROUGHNESS;
  case OPTION_GRADING:
    return ROLE_GRADING;
  default:
    return is_of_a_side(id, OPTION_LEFT_DISCHARGE) ? ROLE_DISCHARGE : ROLE_SURFACE;
  }
}

/* A disturbance ends with its rows, and a condition stays. */
static Outside outside_of(OptionId id) {
  if (id == OPTION_BED) return OUTSIDE_NEAREST;
  bool ends = id == OPTION_UPLIFT || id == OPTION_ETA || value_role(id) == ROLE_VELOCITY ||
              is_of_a_side(id, OPTION_LEFT_WAVE);
  return ends ? OUTSIDE_ZERO : OUTSIDE_HOLD;
}

Query query_for(const Settings *settings, const Setting *file) {
  const OptionId id = option_id(file->option) - TABLE_FILE;
  Setting *const *of = settings->of;
  return (Query){.name = OPTIONS[id].name,
                 .role = {option_is_in_time(id) ? ROLE_TIME : ROLE_DISTANCE, value_role(id)},
                 .outside = outside_of(id),
                 .file = file,
                 .columns = of[id + TABLE_COLUMNS],
                 .scale = of[id + TABLE_SCALE],
                 .offset = of[id + TABLE_OFFSET],
                 .decimal = of[id + TABLE_DECIMAL],
                 .date_order = of[id + TABLE_DATE_ORDER],
                 .positive = id == OPTION_BED ? of[OPTION_BED_POSITIVE] : NULL,
                 .coordinates = of[OPTION_COORDINATES],
                 .start_date = of[OPTION_START_DATE]};
}
