#include "reading.h"

#include "input/limits.h"
#include "input/text/encoding.h"
#include "input/text/number.h"

#include <iconv.h>

static Arena arena;

#define BASE "-bed 1 -domain 0,10 -cells 10 -final_time 1\n"
#define TABLE "x,depth\n0,5\n10,6\n"

/* An options file that has `rest` from its second line on. */
static MemoryFile *base_and(const char *rest) {
  Text text = text_new(&arena);
  text_add(&text, BASE "%s", rest);
  MemoryFile *files = arena_array(&arena, 3, sizeof *files);
  files[0] = text_file("run.opts", text.bytes);
  files[1] = text_file("/t.csv", TABLE);
  return files;
}

static void assert_same_problem(MemoryFile *one, MemoryFile *other) {
  Accepted a = accepted(one), b = accepted(other);
  assert_string_equal(a.problem->identity, b.problem->identity);
  release(a);
  release(b);
}

static void options_are_read_as_people_type_them(void **state) {
  (void)state;
  static const char *const CASES[][2] = {
      {"-cells 200", "-cells 2e2"},
      {"-cells 200", "--CELLS=200"},
      {"-cells 200", "\t-cells = 200 # a comment with -cells 3"},
      {"-cells 200", "% one\n! two\n-cells 3 -cells '200' \\\n"},
      {"-cells 200", "–cells\u00a0200\u200b"},
      {"-domain -1,2", "-domain −1, 2"},
      {"-model sv", "-model SV"},
      {"-gauges 0,0.1,0.2,0.3,7", "-gauges 0:0.1:0.3, 7"},
      {"-gauges 3,2,1", "-gauges 3:-1:0.5"},
      {"-fields h,froude", "-fields Froude, h, eta"},
      {"-bed \"2-x*0.1\"", "-bed “2 − x × 1e-1”"},
      {"-bed \"20-x\" -cells 5", "-bed 20 -x -cells 5"},
      {"-u \"-eta\" -eta 0.1", "-u -eta -eta 0.1"},
      {"-param_a 2 -bed a", "-bed A -param_A 2 -param_unused 1"},
      {"-left_wave t", "-left open -left_wave t"},
      {"", "-bed_file /t.csv -bed_scale 2,2 -bed 1"},
  };
  for (size_t i = 0; i < COUNT(CASES); i++)
    assert_same_problem(base_and(CASES[i][0]), base_and(CASES[i][1]));
}

static void bad_options_are_refused_with_their_cause(void **state) {
  (void)state;
  static const char *const CASES[][2] = {
      {"-celss 9", "run.opts:2: -celss 9: unknown option; did you mean -cells?"},
      {"\r\n\r-cells", "run.opts:4: -cells: a value is missing"},
      {"-cells -quiet", "-cells: a value is missing"},
      {"-vary_maning 1,2", "did you mean -vary_manning?"},
      {"-option_file a", "did you mean -options_file?"},
      {"-options_fiel a", "did you mean -options_file?"},
      {"cells 9", "an option starts with a dash"},
      {"-bed \"1 + x", "the closing quote is missing"},
      {"-gravity nan", "'nan' is not a number"},
      {"-gravity inf", "'inf' is not a number"},
      {"-gravity 0x10", "is not a number"},
      {"-gravity 1e999", "beyond the range"},
      {"-gravity 9,81", "decimal point"},
      {"-gravity 0", "greater than 0"},
      {"-manning -1", "must not be negative"},
      {"-cells 4294967297", "larger than the limit"},
      {"-cells 2.5", "whole number"},
      {"-cells 4.000", "thousands"},
      {"-cells 4 000", "not a number"},
      {"-domain -20,000", "a comma parts two numbers"},
      {"-vary_manning 0,03", "a comma parts two numbers"},
      {"-domain 1,2,3", "two numbers"},
      {"-domain 2,1", "the left end must be less"},
      {"-domain 1e17,1.0000000000000002e17", "cannot be told apart"},
      {"-gauges 1 2", "put commas"},
      {"-gauges 1,,2", "a number is missing"},
      {"-gauges 1:2", "three parts"},
      {"-gauges 1:-1:2", "never lead"},
      {"-gauges 11", "outside the domain"},
      {"-snapshots 2", "after -final_time 1"},
      {"-left opne", "did you mean open?"},
      {"-left periodic", "-right periodic"},
      {"-left wall -left_wave t", "must be open"},
      {"-halo 3", "2|9"},
      {"-fields frode", "did you mean froude?"},
      {"-quiet please", "expected true, false or no value"},
      {"-walltime 2h", "H:M:S"},
      {"-param_PI 3", "built-in name"},
      {"-param_a 1 -param_A 2", "only in letter case"},
      {"-bed 1 % 2", "at character 3"},
      {"-bed t", "a formula in x"},
      {"-bed coast.csv", "a table goes after -bed_file"},
      {"-bed_file none.csv", "cannot read none.csv"},
      {"-bed_scale 1,2", "needs -bed_file"},
      {"-uplift_time t", "needs -uplift"},
      {"-solitary_amplitude 0.1", "needs -solitary_position"},
      {"-ts_rk_type 4", "needs -ts_type"},
      {"-ts_type rk -walltime none -resume", "-resume: cannot be combined with -ts_type"},
      {"-steady_velocity 1 -manning 0.1", "cannot be combined"},
      {"-sweep_part 0/2", "needs a sweep"},
      {"-vary_domain 1,2", "cannot vary"},
      {"-vary_cells 10,1", "for the value 1: must be at least 2"},
      {"-vary_bed 1,y", "unknown name 'y'"},
      {"-malloc_debug 3", "expected true, false"},
      {"-log_veiw", "did you mean -log_view?"},
      {"-mallok_debug", "did you mean -malloc_debug?"},
      {"-options_file run.opts", "does one include itself?"},
      {"-gauges 0:1e-300:1", "longer than the limit"},
      {"-vary_cells 2:1:1000 -vary_cfl 1:1:1000", "more members than the limit"},
      {"-sample_interval 1e-8", "more samples"},
  };
  for (size_t i = 0; i < COUNT(CASES); i++) assert_refused(base_and(CASES[i][0]), CASES[i][1]);
}

/* The format takes the number of the repetition. */
static MemoryFile *repeating(const char *format, int times) {
  Text text = text_new(&arena);
  for (int i = 0; i < times; i++) text_add(&text, format, i);
  return base_and(text.bytes);
}

static void counts_are_limited(void **state) {
  (void)state;
  release(accepted(repeating("-param_a%d 1\n", MAX_OPEN_NAMES)));
  assert_refused(repeating("-param_a%d 1\n", MAX_OPEN_NAMES + 1), "limit of 500");
  assert_refused(repeating("-cfl %d\n", MAX_OPTIONS), "more options than the limit");
  assert_refused(repeating("-gauges %d:1:99999\n", 6), "all lists together");
  release(accepted(base_and("-gauges 1e-4:1e-4:10")));
  assert_refused(base_and("-gauges 0:1e-4:10"), "limit of 100000");
}

static void every_encoding_decodes_to_the_same_text(void **state) {
  (void)state;
  static const char *const CASES[][3] = {
      {"UTF-8", "\ufeff", "🌊"},    {"UTF-16LE", "\ufeff", "🌊"}, {"UTF-16BE", "\ufeff", "🌊"},
      {"UTF-16LE", "", "深"},      {"UTF-16BE", "", "深"},      {"UTF-32LE", "\ufeff", "🌊"},
      {"UTF-32BE", "\ufeff", "🌊"}, {"LATIN1", "", "Öé"},        {"CP1252", "", "“–”"}};
  for (size_t i = 0; i < COUNT(CASES); i++) {
    char saved[64], wanted[64], bytes[256], *from = saved, *to = bytes;
    size_t left = (size_t)sprintf(saved, "%s-a 1\r\n# %s\r-b\n", CASES[i][1], CASES[i][2]);
    size_t room = sizeof bytes;
    iconv_t converter = iconv_open(CASES[i][0], "UTF-8");
    assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    MemoryFile files[] = {{"a", bytes, sizeof bytes - room}, {0}};
    (void)sprintf(wanted, "-a 1\n# %s\n-b\n", CASES[i][2]);
    assert_string_equal(decode_file(&arena, (Reader){read_memory, files, NULL}, "a", &(Error){0}),
                        wanted);
  }
  assert_refused((MemoryFile[]){{"a.xlsx", "PK\3\4\24\0\6\7 zipped", 15}, {0}}, "not a text file");
}

static void a_numeral_reads_back_as_its_number(void **state) {
  (void)state;
  unsigned short seed[3] = {1};
  for (int trial = 0; trial < 5000; trial++) {
    double value = uniform(seed, -1, 1) * pow(10, uniform(seed, -290, 300)), read = NAN;
    assert_true(number_parse(span_of(numeral(value).text), &read));
    assert_near(read, value, 0);
  }
}

static void a_range_gives_the_numbers_that_would_have_been_typed(void **state) {
  (void)state;
  unsigned short seed[3] = {2};
  for (int trial = 0; trial < 1000; trial++) {
    long start = nrand48(seed) % 2000 - 1000, step = nrand48(seed) % 50 * 2 - 49;
    long steps = nrand48(seed) % 40, places = nrand48(seed) % 7;
    char text[100];
    (void)sprintf(text, "%lde-%ld:%lde-%ld:%lde-%ld", start, places, step, places,
                  start + steps * step, places);
    List list;
    assert_true(list_read(&arena, span_of(text), &list, &(Error){0}));
    assert_int_equal(list.count, steps + 1);
    for (long i = 0; i <= steps; i++) {
      (void)sprintf(text, "%lde-%ld", start + i * step, places);
      assert_near(list.values[i], strtod(text, NULL), 0);
    }
  }
}

static void durations_take_the_forms_of_slurm(void **state) {
  (void)state;
  static const struct {
    const char *text;
    double seconds;
  } CASES[] = {{"90", 90},     {"1e-3", 0.001},   {"2:03", 123},        {"1:02:03", 3723},
               {"1-2", 93600}, {"1-2:03", 93780}, {"1-02:03:04", 93784}};
  for (size_t i = 0; i < COUNT(CASES); i++) {
    double seconds = NAN;
    assert_true(duration_read(span_of(CASES[i].text), &seconds, &(Error){0}));
    assert_near(seconds, CASES[i].seconds, 0);
  }
}

static void paths_are_relative_to_their_file_but_for_the_output(void **state) {
  (void)state;
  MemoryFile files[] = {
      text_file("/été 1/run.opts", "-cells 5\n-options_file sub/b#2.opts # common\n-cfl 0.5"),
      text_file("/été 1/sub/b#2.opts",
                BASE "-cfl 0.1 -bed_file \"l’île – \"\"N\"\" #1.csv\"\n-output my run.h5"),
      text_file("/été 1/sub/l’île – \"N\" #1.csv", TABLE),
      {0}};
  Accepted run = accepted(files);
  assert_int_equal(run.problem->cells[X], 10);
  assert_near(run.problem->cfl, 0.5, 0);
  assert_string_equal(run.problem->output, "my run.h5");
  files[0] = text_file("elsewhere.opts", run.problem->text);
  Accepted again = accepted(files);
  assert_string_equal(again.problem->identity, run.problem->identity);
  assert_string_equal(again.problem->output, "elsewhere.h5");
  release(again);
  release(run);
}

static void a_sweep_is_a_grid_whose_last_option_varies_fastest(void **state) {
  (void)state;
  Accepted sweep = accepted(
      base_and("-vary_model msv, sv -vary_bed \"min(a, 1), a\" -vary_param_a 0.1:0.1:0.3"));
  assert_int_equal(sweep.request->members, 12);
  Problem *member = request_problem(sweep.request, 8, &(Error){0});
  Accepted alone = accepted(base_and("-model sv -bed \"min(a, 1)\" -param_a 0.3"));
  assert_string_equal(member->text, alone.problem->text);
  assert_string_equal(member->output, "run/member_0008.h5");
  problem_destroy(member);
  release(alone);
  release(sweep);
}

static void petsc_gets_its_own_options_only(void **state) {
  (void)state;
  Accepted run = accepted(base_and("-LOG_VIEW :a.txt -info -ts_type rk -ts_rk_type = 5dp"));
  assert_int_equal(run.request->petsc_argc, 4);
  assert_string_equal(run.request->petsc_argv[1], "-info");
  assert_string_equal(run.request->petsc_argv[2], "-log_view");
  assert_string_equal(run.request->petsc_argv[3], ":a.txt");
  assert_string_equal(run.problem->ts_options, "-ts_type rk -ts_rk_type 5dp");
  release(run);
}

static void an_option_that_petsc_may_ignore_gets_a_warning(void **state) {
  (void)state;
  Accepted known = accepted(base_and("-use_gpu_aware_mpi 0 -log_exclude vec"));
  Accepted unknown = accepted(base_and("-log_viewer_all"));
  assert_string_equal(known.request->petsc_argv[3], "-use_gpu_aware_mpi");
  assert_string_equal(known.request->petsc_argv[4], "false");
  assert_int_equal(known.problem->warning_count, 0);
  assert_string_equal(unknown.request->petsc_argv[1], "-log_viewer_all");
  assert_int_equal(unknown.problem->warning_count, 1);
  assert_holds(unknown.problem->warnings[0], "-log_viewer_all is unknown");
  release(known);
  release(unknown);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(options_are_read_as_people_type_them),
      cmocka_unit_test(bad_options_are_refused_with_their_cause),
      cmocka_unit_test(counts_are_limited),
      cmocka_unit_test(every_encoding_decodes_to_the_same_text),
      cmocka_unit_test(a_numeral_reads_back_as_its_number),
      cmocka_unit_test(a_range_gives_the_numbers_that_would_have_been_typed),
      cmocka_unit_test(durations_take_the_forms_of_slurm),
      cmocka_unit_test(paths_are_relative_to_their_file_but_for_the_output),
      cmocka_unit_test(a_sweep_is_a_grid_whose_last_option_varies_fastest),
      cmocka_unit_test(petsc_gets_its_own_options_only),
      cmocka_unit_test(an_option_that_petsc_may_ignore_gets_a_warning),
  };
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_clear(&arena);
  return failures;
}
