#include "problem/problem.h"

#include "function/constructors.h"
#include "input/options/transcript.h"
#include "input/table/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { DEFAULT_SNAPSHOT_INTERVALS = 20, DEFAULT_SAMPLE_INTERVALS = 1000 };

typedef struct ProblemStore {
  Problem problem;
  Arena arena;
  Member member;
  Scope scope;
  Text notes;
} Store;

static double number_or(const Member *member, OptionId id, double otherwise) {
  return member->of[id] ? member->of[id]->number : otherwise;
}

static void set_numbers(Problem *problem, const Member *member) {
  const Setting *const *of = member->of;
  problem->classical = strcmp(of[OPTION_MODEL]->canonical, "sv") == 0;
  problem->gravity = of[OPTION_GRAVITY]->number;
  problem->dimensions = 1;
  problem->cells[Y] = 1;
  member_domain(member, problem->domain);
  problem->cells[X] = (int64_t)of[OPTION_CELLS]->number;
  problem->final_time = number_or(member, OPTION_FINAL_TIME, 0);
  problem->solitary.amplitude = number_or(member, OPTION_SOLITARY_AMPLITUDE, 0);
  problem->solitary.position = number_or(member, OPTION_SOLITARY_POSITION, 0);
  problem->solitary.direction = number_or(member, OPTION_SOLITARY_DIRECTION, 0) == 0 ? 1 : -1;
  for (int side = LEFT; side <= RIGHT; side++) problem->end[side].kind = member_end(member, side);
  problem->manning = number_or(member, OPTION_MANNING, 0);
  problem->steady_velocity = number_or(member, OPTION_STEADY_VELOCITY, NAN);

  problem->tolerance = of[OPTION_TOLERANCE]->number;
  problem->cfl = number_or(member, OPTION_CFL, 0.8);
  problem->halo_given = of[OPTION_HALO] != NULL;
  problem->halo = number_or(member, OPTION_HALO, 0) == 0 ? 2 : 9;
  problem->simd = of[OPTION_SIMD]->canonical;

  problem->output_given = of[OPTION_OUTPUT] != NULL;
  const List *fields = &of[OPTION_FIELDS]->list;
  for (size_t i = 0; i < fields->count; i++) problem->fields[(int)fields->values[i]] = true;
  double interval = is_steady(problem) ? 1 : problem->final_time / DEFAULT_SAMPLE_INTERVALS;
  problem->sample_interval = number_or(member, OPTION_SAMPLE_INTERVAL, interval);
  problem->front_threshold = number_or(member, OPTION_FRONT_THRESHOLD, NAN);

  problem->checkpoint_interval = of[OPTION_CHECKPOINT_INTERVAL]->number;
  problem->walltime = of[OPTION_WALLTIME]->number;
  problem->max_steps = of[OPTION_MAX_STEPS] ? (int64_t)of[OPTION_MAX_STEPS]->number : INT64_MAX;
  problem->resume = of[OPTION_RESUME]->number != 0;
  problem->quiet = of[OPTION_QUIET]->number != 0;
}

/* Has the record of the run say what is in force, where that isn't what was typed. */
static Setting *restate(Store *store, OptionId id, const char *canonical) {
  Setting *setting = arena_array(&store->arena, 1, sizeof *setting);
  *setting = store->member.of[id] ? *store->member.of[id]
                                  : (Setting){.option = &OPTIONS[id], .name = OPTIONS[id].name};
  setting->canonical = canonical;
  if (!is_given(setting)) setting->text = canonical;
  store->member.of[id] = setting;
  return setting;
}

static void restate_list(Store *store, OptionId id, List list) {
  restate(store, id, record_list(&store->arena, list))->list = list;
}

static int compare_numbers(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void set_snapshots(Store *store) {
  const Setting *given = store->member.of[OPTION_SNAPSHOTS];
  double end = store->problem.final_time;
  size_t asked = given ? given->list.count : DEFAULT_SNAPSHOT_INTERVALS, count = 0;
  double *times = arena_array(&store->arena, asked + 1, sizeof *times);
  for (size_t i = 0; i < asked; i++)
    times[i] = given ? given->list.values[i] : end * (double)i / DEFAULT_SNAPSHOT_INTERVALS;
  qsort(times, asked, sizeof *times, compare_numbers);
  for (size_t i = 0; i < asked && is_after(end, times[i]); i++)
    if (count == 0 || times[i] > times[count - 1]) times[count++] = times[i];
  times[count] = end;
  store->problem.snapshots = (List){times, count + 1};
  if (given && is_after(given->highest, end))
    restate_list(store, OPTION_SNAPSHOTS, (List){times, count});
}

static void set_gauges(Store *store) {
  const double *domain = store->problem.domain;
  List asked = store->member.of[OPTION_GAUGES]->list, *kept = &store->problem.gauges;
  store->problem.gauges_asked = asked;
  kept->values = arena_array(&store->arena, asked.count, sizeof *kept->values);
  for (size_t i = 0; i < asked.count; i++)
    if (asked.values[i] >= domain[LEFT] && asked.values[i] <= domain[RIGHT])
      kept->values[kept->count++] = asked.values[i];
  if (kept->count == asked.count) return;
  text_add(&store->notes, "-gauges: left out %zu of %zu, outside the domain from %g to %g\n",
           asked.count - kept->count, asked.count, domain[LEFT], domain[RIGHT]);
  restate_list(store, OPTION_GAUGES, *kept);
}

static void add_warning(Store *store, const char *text) {
  Problem *problem = &store->problem;
  problem->warnings = arena_extend(&store->arena, problem->warnings, problem->warning_count,
                                   sizeof *problem->warnings);
  problem->warnings[problem->warning_count++] = text;
}

/* As happens with times since 1970, or with kilometres under a header that has no unit. */
static void warn_if_rows_miss(Store *store, const Setting *file, bool in_time) {
  const Problem *problem = &store->problem;
  const Curve *curve = &file->table->curve;
  const double first = curve->x[0], last = curve->x[curve->count - 1];
  const double from = in_time ? 0 : problem->domain[LEFT];
  const double to = in_time ? problem->final_time : problem->domain[RIGHT];
  const double least = in_time ? 0 : (to - from) / (double)problem->cells[X];
  if (fmin(last, to) - fmax(first, from) > least) return;
  Text text = text_new(&store->arena);
  text_add(&text, "-%s %s: its rows, from %g to %g, %s, from %g to %g", file->name, file->canonical,
           first, last, in_time ? "miss the times of the run" : "cover no cell of the domain", from,
           to);
  add_warning(store, text.bytes);
}

static bool set_function(Store *store, OptionId id, const Function **function, Error *error) {
  const Setting *setting = member_function(&store->member, id);
  if (!setting) return true;
  store->scope.variables = OPTIONS[id].variables;
  if (setting->table) {
    *function =
        function_of_curve(&store->arena, setting->table->curve, store->scope.variables == USES_T);
    text_add(&store->notes, "%s", setting->table->note);
    if (setting->table->warning) add_warning(store, setting->table->warning);
    warn_if_rows_miss(store, setting, store->scope.variables == USES_T);
    return true;
  }
  Formula formula;
  if (!formula_compile(&store->arena, setting->canonical, store->scope, &formula, error))
    return false;
  *function = function_of_program(&store->arena, formula.program);
  restate(store, id, formula.canonical);
  return true;
}

static bool set_functions(Store *store, Error *error) {
  Problem *problem = &store->problem;
  if (!set_function(store, OPTION_BED, &problem->bed, error)) return false;
  const Table *table = member_function(&store->member, OPTION_BED)->table;
  double length = store->member.of[OPTION_BED_SMOOTHING]->number;
  if (length > 0)
    problem->bed = function_smoothed(&store->arena, problem->bed, problem->domain,
                                     problem->end[LEFT].kind == END_PERIODIC, length,
                                     table ? 4 * table->curve.count : 0);
  return set_function(store, OPTION_UPLIFT, &problem->uplift, error) &&
         set_function(store, OPTION_UPLIFT_TIME, &problem->uplift_time, error) &&
         set_function(store, OPTION_ETA, &problem->eta, error) &&
         set_function(store, OPTION_U, &problem->u, error) &&
         set_function(store, OPTION_LEFT_WAVE, &problem->end[LEFT].wave, error) &&
         set_function(store, OPTION_RIGHT_WAVE, &problem->end[RIGHT].wave, error);
}

/* An option without effect may be a slip, but may as well be left over from a file. */
static void note_what_is_unused(Store *store) {
  const Member *member = &store->member;
  for (size_t i = 0; i < store->scope.parameter_count; i++)
    if (!store->scope.parameters[i].used)
      text_add(&store->notes, "-param_%s: no formula uses it\n", store->scope.parameters[i].name);
  for (int id = 0; id < OPTION_COUNT && member->of[OPTION_STEADY_VELOCITY]; id++)
    if (is_given(member->settings->of[id]) && !member->of[id])
      text_add(&store->notes, "-%s: steady flow doesn't use it\n", OPTIONS[id].name);
}

static void warn_of_euler(Store *store) {
  const Setting *type = store->member.of[OPTION_TS_TYPE];
  const double cfl = store->problem.cfl;
  if (type && strcmp(type->canonical, "euler") == 0 && (cfl == 0 || cfl > 0.1))
    add_warning(store,
                "-ts_type euler amplifies waves; trust it only at a Courant number of 0.1 or "
                "less, by -cfl or -ts_dt");
}

static bool build(void *context, Error *error) {
  Store *store = context;
  Problem *problem = &store->problem;
  Arena *arena = &store->arena;
  store->notes = text_new(arena);
  store->scope = member_scope(arena, &store->member);
  problem->output = span_copy(arena, span_of(problem->output));
  set_numbers(problem, &store->member);
  restate_list(store, OPTION_DOMAIN, (List){problem->domain, 2});
  for (int side = LEFT; side <= RIGHT; side++)
    if (problem->end[side].kind == END_OPEN) restate(store, (OptionId)(OPTION_LEFT + side), "open");
  set_snapshots(store);
  set_gauges(store);
  /* Before the formulas are made canonical, so that they keep the user's spacing. */
  problem->text = record_text(arena, &store->member);
  if (!set_functions(store, error)) return false;
  if (!store->member.of[OPTION_CFL]) restate(store, OPTION_CFL, "0.8");
  problem->identity = record_identity(arena, &store->member, store->scope);
  problem->ts_options = record_ts_options(arena, &store->member);
  note_what_is_unused(store);
  warn_of_euler(store);
  problem->notes = store->notes.bytes;
  return true;
}

Problem *member_problem(const Member *member, const char *output, Error *error) {
  Store *store = calloc(1, sizeof *store);
  if (!store) {
    out_of_memory(error);
    return NULL;
  }
  store->member = *member;
  store->problem.store = store;
  store->problem.output = output;
  if (arena_run(&store->arena, build, store, error)) return &store->problem;
  problem_destroy(&store->problem);
  return NULL;
}

static const Setting *find_setting(const Member *member, const char *name) {
  const Option *option = option_named(name);
  if (!option) return NULL;
  if (option->kind == KIND_FORMULA) return member_function(member, option_id(option));
  for (size_t i = 0; i < member->settings->family_count; i++)
    if (strcasecmp(member_family(member, i)->name, name) == 0) return member_family(member, i);
  return member->of[option_id(option)];
}

bool problem_refuse(const Problem *problem, const char *option, Error *error, const char *format,
                    ...) {
  const Setting *setting = find_setting(&problem->store->member, option), absent = {.name = option};
  va_list arguments;
  va_start(arguments, format);
  refuse_with(setting ? setting : &absent, error, format, arguments);
  va_end(arguments);
  return false;
}

void problem_destroy(Problem *problem) {
  if (!problem) return;
  arena_clear(&problem->store->arena);
  free(problem->store);
}
