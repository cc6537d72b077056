#include "input/options/catalogue.h"

#include "function/program.h"
#include "input/limits.h"
#include "input/options/petsc_options.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

enum { PROBLEM = IN_TEXT | IN_IDENTITY | VARIES };

// clang-format off
#define FUNCTION(id, name, uses, meaning, title)                                                   \
  [id] = {name, KIND_FORMULA, PROBLEM, "FORMULA", meaning, .heading = (title), .variables = (uses)}, \
  [(id) + TABLE_FILE] = {name "_file", KIND_PATH, PROBLEM, .argument = "FILE"},                    \
  [(id) + TABLE_COLUMNS] = {name "_columns", KIND_COLUMNS, IN_TEXT, .argument = "a,b"},            \
  [(id) + TABLE_SCALE] = {name "_scale", KIND_PAIR, IN_TEXT, .argument = "a,b"},                   \
  [(id) + TABLE_DECIMAL] = {name "_decimal", KIND_CHOICE, IN_TEXT, .argument = "point|comma"}

/* An option stands before those whose defaults follow from it, so that a resumed run that differs
 * is refused for the cause and not for its effect. */
const Option OPTIONS[OPTION_COUNT] = {
  [OPTION_MODEL] = {"model", KIND_CHOICE, PROBLEM, "msv|sv",
    "the modified or the classical equations", .preset = "msv", .heading = "The problem"},
  [OPTION_GRAVITY] = {"gravity", KIND_NUMBER, PROBLEM | POSITIVE, "G",
    "the acceleration of gravity", .preset = "9.81"},
  FUNCTION(OPTION_BED, "bed", USES_X, "still-water depth in x, negative on land [required]", NULL),
  [OPTION_BED_POSITIVE] = {"bed_positive", KIND_CHOICE, IN_TEXT, "up|down",
    .meaning = "whether the bed's table holds elevations or depths [by its header]"},
  [OPTION_BED_SMOOTHING] = {"bed_smoothing", KIND_NUMBER, PROBLEM | NOT_NEGATIVE, "LENGTH",
    "smooth away the bed's features that are shorter than this", .preset = "0"},
  [OPTION_DOMAIN] = {"domain", KIND_PAIR, IN_TEXT | IN_IDENTITY, "a,b",
    .meaning = "the two ends [those of the bed's table]"},
  [OPTION_CELLS] = {"cells", KIND_INTEGER, PROBLEM, "N",
    "the number of cells [required]", .least = 2, .most = MAX_CELLS},
  [OPTION_FINAL_TIME] = {"final_time", KIND_NUMBER, IN_TEXT | VARIES | POSITIVE, "T",
    .meaning = "when the run ends [required, except for steady flow]"},
  FUNCTION(OPTION_UPLIFT, "uplift", USES_X | USES_T,
    "rise of the bed in x, and in t for a slide [0]", NULL),
  FUNCTION(OPTION_UPLIFT_TIME, "uplift_time", USES_T,
    "its history in t: d = bed - uplift * uplift_time [1]", NULL),
  [OPTION_MANNING] = {"manning", KIND_NUMBER, PROBLEM | NOT_NEGATIVE, "N",
    "Manning's friction coefficient", .preset = "0"},
  [OPTION_STEADY_VELOCITY] = {"steady_velocity", KIND_NUMBER, PROBLEM | NOT_NEGATIVE, "U",
    .meaning = "don't step: write the steady flow with this speed at the left end"},
  [OPTION_PARAM] = {"param_", KIND_NUMBER, PROBLEM | FAMILY, "NUMBER",
    .meaning = "gives NAME a value in formulas"},

  FUNCTION(OPTION_ETA, "eta", USES_X | USES_D, "surface elevation in x and d [0]",
    "The initial state"),
  FUNCTION(OPTION_U, "u", USES_X | USES_D | USES_ETA,
    "depth-averaged velocity in x, d and eta [0]", NULL),
  [OPTION_SOLITARY_AMPLITUDE] = {"solitary_amplitude", KIND_NUMBER, PROBLEM | NOT_NEGATIVE, "A",
    .meaning = "adds a solitary wave, A times as high as the water under it is deep"},
  [OPTION_SOLITARY_POSITION] = {"solitary_position", KIND_NUMBER, PROBLEM, "X",
    .meaning = "where its crest is [required for the wave]"},
  [OPTION_SOLITARY_DIRECTION] = {"solitary_direction", KIND_CHOICE, PROBLEM, "right|left",
    "which way it travels", .preset = "right"},

  FUNCTION(OPTION_LEFT_WAVE, "left_wave", USES_T,
    "elevation in t of a wave that enters on the left; opens that end", "The ends"),
  FUNCTION(OPTION_RIGHT_WAVE, "right_wave", USES_T, "the same on the right", NULL),
  [OPTION_LEFT] = {"left", KIND_CHOICE, PROBLEM, "wall|open|periodic",
    "the left end", .preset = "wall"},
  [OPTION_RIGHT] = {"right", KIND_CHOICE, PROBLEM, "wall|open|periodic",
    "the right end", .preset = "wall"},

  [OPTION_TOLERANCE] = {"tolerance", KIND_NUMBER, PROBLEM | POSITIVE, "DELTA",
    "the error allowed in one step", .preset = "1e-4", .heading = "The method"},
  [OPTION_CFL] = {"cfl", KIND_NUMBER, PROBLEM | NOT_NEGATIVE, "C",
    "the largest Courant number, or 0 for no cap", .preset = "0.8"},
  [OPTION_HALO] = {"halo", KIND_CHOICE, IN_TEXT | VARIES, "2|9",
    "ghost cells on each side; the result is the same", .preset = "2"},
  [OPTION_SIMD] = {"simd", KIND_CHOICE, IN_TEXT | VARIES, "auto|avx512|avx2|portable|scalar",
    "the vector kernel; the result is the same", .preset = "auto"},
  [OPTION_TS_TYPE] = {"ts_type", KIND_WORD, PROBLEM, "TYPE",
    .meaning = "step with PETSc's rk, ssp or euler, set up by its other -ts_ options"},
  [OPTION_TS] = {"ts_", KIND_PETSC, .traits = PROBLEM | FAMILY},

  [OPTION_OUTPUT] = {"output", KIND_PATH, 0, "PATH",
    "the result, or a sweep's folder [named after the options file]", .heading = "The result"},
  [OPTION_SNAPSHOTS] = {"snapshots", KIND_LIST, IN_TEXT, "LIST",
    .meaning = "times of the fields, besides the final time [21, evenly spaced]"},
  [OPTION_FIELDS] = {"fields", KIND_FIELDS, IN_TEXT | IN_IDENTITY, "NAMES",
    "fields to write besides eta, u and d, or all", .preset = "none"},
  [OPTION_GAUGES] = {"gauges", KIND_LIST, IN_TEXT | IN_IDENTITY, "LIST",
    "positions at which to record eta and u", .preset = "none"},
  [OPTION_SAMPLE_INTERVAL] = {"sample_interval", KIND_NUMBER, IN_TEXT | VARIES | POSITIVE, "DT",
    .meaning = "time between samples of gauges and series [final time / 1000]"},
  [OPTION_FRONT_THRESHOLD] = {"front_threshold", KIND_NUMBER, PROBLEM | POSITIVE, "ETA",
    .meaning = "the |eta| that marks an arrival [a tenth of the source's height]"},

  [OPTION_CHECKPOINT_INTERVAL] = {"checkpoint_interval", KIND_DURATION, NOT_NEGATIVE, "TIME",
    "wall-clock time between checkpoints", .preset = "600", .heading = "Stopping and resuming"},
  [OPTION_WALLTIME] = {"walltime", KIND_DURATION, POSITIVE, "TIME",
    "stop with a checkpoint within this wall-clock time", .preset = "none"},
  [OPTION_MAX_STEPS] = {"max_steps", KIND_INTEGER, 0, "N",
    "stop with a checkpoint after this many steps", .least = 0, .most = 1e18},
  [OPTION_RESUME] = {"resume", KIND_FLAG, 0, "",
    "go on from the checkpoint, or start if there is none", .preset = "false"},

  [OPTION_VARY] = {"vary_", KIND_LIST, FAMILY, "LIST",
    "one run for each value of -NAME; several of these make a grid", .heading = "Sweeps"},
  [OPTION_SWEEP_RANKS] = {"sweep_ranks", KIND_INTEGER, 0, "N",
    "ranks for each member [chosen by its size]", .least = 1, .most = INT_MAX},
  [OPTION_SWEEP_PART] = {"sweep_part", KIND_SHARE, 0, "i/n",
    "run only members i, i + n, ..., counted from 0", .preset = "0/1"},

  [OPTION_OPTIONS_FILE] = {"options_file", KIND_PATH, 0, "FILE",
    "read options from a file; the later of two wins", .heading = "General"},
  [OPTION_QUIET] = {"quiet", KIND_FLAG, 0, "", "print only warnings and errors", .preset = "false"},
  [OPTION_HELP] = {"help", KIND_FLAG, 0, "", .meaning = "print this text"},
  [OPTION_VERSION] = {"version", KIND_FLAG, 0, "", .meaning = "print the version"},
  [OPTION_PETSC] = {"", KIND_PETSC, .traits = FAMILY},
};
// clang-format on

const Option *option_named(const char *name) {
  for (const Option *option = OPTIONS; option < &OPTIONS[OPTION_PETSC]; option++)
    if (option->traits & FAMILY ? starts_with(name, option->name)
                                : strcasecmp(name, option->name) == 0)
      return option;
  return petsc_takes(name) ? &OPTIONS[OPTION_PETSC] : NULL;
}

const char *option_nearest(Arena *arena, const char *name) {
  Suggestion nearest = {.misspelt = span_of(name)};
  const char *underscore = strchr(name, '_');
  for (const Option *option = OPTIONS; option < &OPTIONS[OPTION_PETSC]; option++) {
    Text candidate = text_new(arena);
    text_add(&candidate, "%s", option->name);
    if (option->traits & FAMILY) text_add(&candidate, "%s", underscore ? underscore + 1 : "NAME");
    suggestion_offer(&nearest, span_of(candidate.bytes));
  }
  return nearest.best.start;
}
