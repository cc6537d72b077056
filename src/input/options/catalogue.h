/* The table of options. It drives the reading, the checks, -help, and the record of a run. */
#ifndef MSV_INPUT_OPTIONS_CATALOGUE_H
#define MSV_INPUT_OPTIONS_CATALOGUE_H

#include "base/text.h"

/* An option that takes a function is followed by those of its table, in this order. */
enum { AS_FORMULA, TABLE_FILE, TABLE_COLUMNS, TABLE_SCALE, TABLE_DECIMAL, FUNCTION_OPTIONS };

typedef enum {
  OPTION_MODEL,
  OPTION_GRAVITY,
  OPTION_BED,
  OPTION_BED_POSITIVE = OPTION_BED + FUNCTION_OPTIONS,
  OPTION_BED_SMOOTHING,
  OPTION_DOMAIN,
  OPTION_CELLS,
  OPTION_FINAL_TIME,
  OPTION_UPLIFT,
  OPTION_UPLIFT_TIME = OPTION_UPLIFT + FUNCTION_OPTIONS,
  OPTION_MANNING = OPTION_UPLIFT_TIME + FUNCTION_OPTIONS,
  OPTION_STEADY_VELOCITY,
  OPTION_PARAM,
  OPTION_ETA,
  OPTION_U = OPTION_ETA + FUNCTION_OPTIONS,
  OPTION_SOLITARY_AMPLITUDE = OPTION_U + FUNCTION_OPTIONS,
  OPTION_SOLITARY_POSITION,
  OPTION_SOLITARY_DIRECTION,
  OPTION_LEFT_WAVE,
  OPTION_RIGHT_WAVE = OPTION_LEFT_WAVE + FUNCTION_OPTIONS,
  OPTION_LEFT = OPTION_RIGHT_WAVE + FUNCTION_OPTIONS,
  OPTION_RIGHT,
  OPTION_TOLERANCE,
  OPTION_CFL,
  OPTION_HALO,
  OPTION_SIMD,
  OPTION_TS_TYPE,
  OPTION_TS,
  OPTION_OUTPUT,
  OPTION_SNAPSHOTS,
  OPTION_FIELDS,
  OPTION_GAUGES,
  OPTION_SAMPLE_INTERVAL,
  OPTION_FRONT_THRESHOLD,
  OPTION_CHECKPOINT_INTERVAL,
  OPTION_WALLTIME,
  OPTION_MAX_STEPS,
  OPTION_RESUME,
  OPTION_VARY,
  OPTION_SWEEP_RANKS,
  OPTION_SWEEP_PART,
  OPTION_OPTIONS_FILE,
  OPTION_QUIET,
  OPTION_HELP,
  OPTION_VERSION,
  OPTION_PETSC,
  OPTION_COUNT
} OptionId;

typedef enum {
  KIND_FLAG,
  KIND_NUMBER,
  KIND_INTEGER,
  KIND_DURATION,
  KIND_CHOICE,
  KIND_PAIR,
  KIND_LIST,
  KIND_FIELDS,
  KIND_COLUMNS,
  KIND_SHARE,
  KIND_FORMULA,
  KIND_PATH,
  KIND_WORD,
  KIND_PETSC /* a word for PETSc, or nothing */
} Kind;

/* Traits. */
enum {
  IN_TEXT = 1,     /* of Problem.text */
  IN_IDENTITY = 2, /* of Problem.identity */
  VARIES = 4,      /* a sweep can vary it */
  POSITIVE = 8,
  NOT_NEGATIVE = 16,
  FAMILY = 32 /* the name is a prefix */
};

typedef struct {
  const char *name;
  Kind kind;
  unsigned traits;
  const char *argument; /* for -help; of a choice, its words with | between */
  const char *meaning;  /* for -help, which leaves out an option that has none */
  const char *preset;   /* the default, where it can be typed */
  const char *heading;  /* of the part of -help that starts here */
  double least, most;   /* of an integer */
  unsigned variables;   /* of a formula */
} Option;

extern const Option OPTIONS[OPTION_COUNT];

/* The option of a name that has no dash, or NULL. For -vary_NAME it is OPTION_VARY. */
const Option *option_named(const char *name);

/* The name that was probably meant, or NULL. */
const char *option_nearest(Arena *arena, const char *name);

static inline OptionId option_id(const Option *option) {
  return (OptionId)(option - OPTIONS);
}

#endif
