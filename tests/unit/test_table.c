#include "reading.h"

#include "base/text.h"

typedef struct {
  const char *table;
  const char *options; /* besides those of the run */
  const char *cause;   /* of a refusal */
} Case;

static Arena arena;

static MemoryFile *files_of(const char *run, Case given) {
  Text options = text_new(&arena);
  text_add(&options, "-cells 10 -final_time 1 %s %s", run, given.options ? given.options : "");
  MemoryFile *files = arena_array(&arena, 3, sizeof *files);
  files[0] = text_file("run.opts", options.bytes);
  files[1] = text_file("t.csv", given.table);
  return files;
}

#define BED "-bed_file t.csv"
#define OVER_A_BED "-bed 1 -domain 0,10 "
#define CLEAN "0,-2.5\n500,10\n1500,1250.5\n"

/* The identity holds a hash of every number that was read. */
static void every_spelling_of_a_bed_gives_the_same_numbers(void **state) {
  (void)state;
  static const Case CASES[] = {
      {.table = "x,depth\n" CLEAN},
      {.table = "x\tdepth\r0\t-2.5\r500\t10\r1500\t1250.5"},
      {.table = "X;DEPTH\r\n0;-2,5\r\n500;10\r\n1.500;1.250,5\r\n"},
      {.table = "x;depth\n0;−2,5\n500;10\n1 500;1\u00a0250,5\n"},
      {.table = "x depth\n0 -2,5\n500 10\n1500 1250,5\n"},
      {.table = "x , depth\n0 , -2.5\n500 , +10\n1500 , 1250.5\n"},
      {.table = "\"x\",\"depth\"\n\"0\",\"-2.5\"\n\"500\",\"10\"\n\"1,500\",\"1,250.5\"\n"},
      {.table = "  x  Depth (m)\n 0.0D+00 -2.5D+00\n 5.0d2 1.0E+01\n 1.5D+03 1.2505D+03\n"},
      {.table = "| x | depth |\n|---|---|\n| 0 | -2.5 |\n| 500 | 10 |\n| 1500 | 1250.5 |\n"},
      {.table = "x\tdepth\n0\t\t-2.5\n500\t\t10\n1500\t1250.5\n"},
      {.table = "x\tdepth\n0\t\t-2.5\n500\t\t10\n1500\t\t1250.5\n"},
      {.table =
           "Line 7, 2021\n\nx,depth,,\n,,,\n0,-2.5,,\n# gap\n500,10,,\n\n1500,1250.5,,\nEnd\n"},
      {.table = "# surveyed in May\n# x depth\n# by boat\n0 -2.5 # dune\n500 10\n1500 1250.5\n"},
      {.table = "id,depth,note,x\nA,-2.5,\"dune, top\",0\nB,10,,500\nC,1250.5,\"a\nb\",1500\n"},
      {.table = "lon,lat,distance,depth\n1,2,0,-2.5\n1,NaN,500,10\n1,-9999,1500,1250.5\n"},
      {.table = "x,depth\n1500,1250.5\n500,10\n500,10\n0,-2.5\n"},
      {.table = "x,Depth below sea level (m)\n" CLEAN},
      {.table = "x,z (positive down)\n" CLEAN},
      {.table = "x,z (mbsl)\n" CLEAN},
      {.table = "x,Elevation\n0,2.5\n500,-10\n1500,-1250.5\n"},
      {.table = "x,Z\n0,2.5\n500,-10\n1500,-1250.5\n"},
      {.table = "x,topography\n0,2.5\n500,-10\n1500,-1250.5\n"},
      {.table = "x,height\n0,2.5\n500,-10\n1500,-1250.5\n"},
      {.table = "distance_km,depth_m\n0,-2.5\n0.5,10\n1.5,1250.5\n"},
      {.table = "DISTKM,DEPTHM\n0,-2.5\n0.5,10\n1.5,1250.5\n"},
      {.table = "x,depth\n[km],[cm]\n0,-250\n0.5,1000\n1.5,125050\n"},
      {.table = "\"Distance\n(km)\",\"Depth\n(cm)\"\n0,-250\n0.5,1000\n1.5,125050\n"},
      {.table = CLEAN, .options = "-bed_positive down"},
      {.table = "x,elevation\n" CLEAN, .options = "-bed_positive down"},
      {.table = "0,5\n-1,-20\n-3,-2501\n", .options = "-bed_scale -500,0.5 -bed_positive up"},
      {.table = "x (mi),depth\n" CLEAN, .options = "-bed_scale 1,1"},
      {.table = "9,-2.5,0\n9,10,500\n9,1250.5,1500\n",
       .options = "-bed_columns 3,2 -bed_positive down"},
      {.table = "s (m),old depth,New depth (m)\n0,1,-2.5\n500,1,10\n1500,1,1250.5\n",
       .options = "-bed_columns '\"S\", \"new depth (m)\"'"},
  };
  Accepted clean = accepted(files_of(BED, CASES[0]));
  double x[] = {0, 500, 1500}, depth[3];
  function_evaluate(clean.problem->bed, &(Arguments){.x = x}, 3, (Values){.value = depth});
  assert_memory_equal(depth, ((double[]){-2.5, 10, 1250.5}), sizeof depth);
  for (size_t i = 1; i < COUNT(CASES); i++) {
    Accepted run = accepted(files_of(BED, CASES[i]));
    if (strcmp(run.problem->identity, clean.problem->identity) != 0)
      fail_msg("%s\nwas read as %s", CASES[i].table, run.problem->notes);
    release(run);
  }
  release(clean);
}

static void what_is_wrong_or_ambiguous_is_refused_with_its_cause(void **state) {
  (void)state;
  static const Case CASES[] = {
      {"", NULL, "empty"},
      {"x,z\n0,-1\n", NULL, "two rows or more"},
      {"1\n2\n3\n", NULL, "no line has two numbers"},
      {"x,z\n0,-1\n1,-9999\n2,-3\n", NULL, "line 3 has the no-data value -9999"},
      {"x,z\n0,-1\n1,-2\n2,-32768.0\n", NULL, "line 4 has the no-data value -32768"},
      {"x,z\n0,NaN\n1,-2\n2,-3\n", NULL, "line 2 has the no-data value NaN"},
      {"x,z\n0,-1\n1,#N/A\n2,-3\n", NULL, "line 3 has the no-data value #N/A"},
      {"x,z\n0,-1\n1,9.97e36\n2,-3\n", NULL, "line 3 has the no-data value"},
      {"x,z\n0,-1\n1,-2\n2,-999\n3,-999\n", NULL, "line 4 has the no-data value -999"},
      {"x,z\n0,-1200\n1,-1205\n2,-999\n3,-1210\n4,-1215\n", NULL, "line 4 has the no-data"},
      {"x,z\n0,-1\n1,\n2,-3\n", NULL, "line 3 has no value in column 2"},
      {"x,z\n0,-1O\n1,-2\n2,-3\n", NULL, "line 2: '-1O' in column 2 is not a number"},
      {"about 0,5\n1,6\n2,7\n", NULL, "line 1: 'about 0' in column 1 is not a number"},
      {"x z\nabout 0 -1\n1 -2\n2 -3\n", NULL, "line 2: 'about' in column 1 is not a number"},
      {"x,z\n0,-1\npart two\n2,-3\n", NULL, "line 3, 'part two', is not a row"},
      {"x,z\n0,-1\n1,-2,5\n2,-3\n3,-4\n", NULL, "line 3 end in column 3"},
      {"x,z,n\n0,-1,7\n1,-2,7\n2,-", NULL, "line 4"},
      {"x,z\n0,-1\n2,-2\n1,-3\n3,-4\n", NULL, "line 4 is out of order"},
      {"x,z\n0,-1\n1,-2\n1,-3\n", NULL, "lines 3 and 4 give two values at x = 1"},
      {CLEAN, NULL, "-bed_positive up"},
      {"05:46:00,1\n05:47:00,2\n", NULL, "not as dates or h:m:s"},
      {"x,depth\n0,5\n1,-20\n2,-90\n", NULL, "most values are negative"},
      {"# positive down\nx,z\n" CLEAN, NULL, "disagree"},
      {"x,z\n" CLEAN, "-bed_scale 1,-1", "-bed_positive"},
      {"0,1,2\n1,2,3\n", NULL, "-bed_columns"},
      {"x,y,z\n0,1,-2\n1,2,-3\n", NULL, "-bed_columns"},
      {"x,depth,depth_2020\n0,1,2\n1,2,3\n", NULL, "-bed_columns"},
      {"x,depth\n" CLEAN, "-bed_columns x,z", "no column 'z'; its columns are 1 'x', 2 'depth'"},
      {"x,depth\n" CLEAN, "-bed_columns 0,1", "count from 1"},
      {"x,depth\n" CLEAN, "-bed_columns 1,x", "one column twice"},
      {"lon,depth\n" CLEAN, NULL, "-bed_scale"},
      {"x_deg,depth\n" CLEAN, NULL, "-bed_scale"},
      {"x (mi),depth\n" CLEAN, NULL, "the unit 'mi'"},
      {"x (10^3 m),depth\n" CLEAN, NULL, "-bed_scale"},
      {"Soundings in feet\nx,depth\n" CLEAN, NULL, "line 1 speaks of feet"},
      {"x,depth\n" CLEAN "Soundings in feet\n", NULL, "line 5 speaks of feet"},
      {"0 km 5 m\n1 km 6 m\n", NULL, "speaks of km"},
      {"x,depth\n" CLEAN, "-bed_scale 1,0", "cannot be 0"},
      {"x,depth\n" CLEAN, "-bed_scale 1e306,1", "too large"},
      {"x;depth\n0;1.250\n500;2.500\n", NULL, "-bed_decimal"},
      {"x\tdepth\n500\t1\n750\t2\n1.000\t3\n", NULL, "-bed_decimal"},
      {"x;depth\n0;1.5\n1;2,5\n2;3,5\n", NULL, "doesn't fit a table with decimal"},
      {"x,depth\n" CLEAN, "-domain 0,1501", "covers only x = 0 to 1500"},
  };
  for (size_t i = 0; i < COUNT(CASES); i++) assert_refused(files_of(BED, CASES[i]), CASES[i].cause);
}

static double at(const Function *function, double place) {
  double value = NAN;
  function_evaluate(function, &(Arguments){.x = &place, .t = place}, 1, (Values){.value = &value});
  return value;
}

static void a_bed_is_read_as_meant(void **state) {
  (void)state;
  static const struct {
    Case given;
    double depth; /* at x = 1 */
  } CASES[] = {
      {{.table = "0,5\n1,6\n"}, 6},
      {{.table = "x,bathymetry\n0,-5\n1,-6\n"}, 6},
      {{.table = "x,z\n0,-400\n1,-999\n2,-2500\n"}, 999},
      {{.table = "x,z\n0,-1001\n1,-999\n2,-1001\n"}, 999},
      {{.table = "x,Depth (ft)\n0,5\n1,100\n"}, 30.48},
      {{.table = "x;depth\n0;1.250\n1;2.500\n", .options = "-bed_decimal point"}, 2.5},
      {{.table = "x;depth\n0;1.250\n1;2.500\n", .options = "-bed_decimal comma"}, 2500},
  };
  for (size_t i = 0; i < COUNT(CASES); i++) {
    Accepted run = accepted(files_of(BED, CASES[i].given));
    assert_near(at(run.problem->bed, 1), CASES[i].depth, 1e-13);
    release(run);
  }
}

static void other_tables_have_their_own_units_and_ends(void **state) {
  (void)state;
  Accepted run =
      accepted(files_of(OVER_A_BED "-uplift_file t.csv -uplift_time_file t.csv "
                                   "-eta_file t.csv -u_file t.csv -right_wave_file t.csv",
                        (Case){.table = "1,3\n2,4\n"}));
  const Problem *problem = run.problem;
  const Function *vanishing[] = {problem->uplift, problem->eta, problem->u,
                                 problem->end[RIGHT].wave};
  for (size_t i = 0; i < COUNT(vanishing); i++) {
    assert_near(at(vanishing[i], 1.5), 3.5, 1e-15);
    assert_near(fabs(at(vanishing[i], 0.9)) + fabs(at(vanishing[i], 2.1)), 0, 0);
  }
  assert_near(at(problem->uplift_time, 0), 3, 0);
  assert_near(at(problem->uplift_time, 9), 4, 0);
  release(run);

  run = accepted(files_of(OVER_A_BED "-left_wave_file t.csv",
                          (Case){.table = "Level (cm),Time (min)\n0,0\n50,2\n"}));
  assert_near(at(run.problem->end[LEFT].wave, 60), 0.25, 1e-15);
  release(run);
  run = accepted(files_of(OVER_A_BED "-u_file t.csv", (Case){.table = "x,u (km/h)\n0,0\n1,36\n"}));
  assert_near(at(run.problem->u, 1), 10, 1e-14);
  release(run);
  assert_refused(files_of(OVER_A_BED "-eta_file t.csv", (Case){.table = "x,depth\n" CLEAN}),
                 "-eta_columns");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_spelling_of_a_bed_gives_the_same_numbers),
      cmocka_unit_test(what_is_wrong_or_ambiguous_is_refused_with_its_cause),
      cmocka_unit_test(a_bed_is_read_as_meant),
      cmocka_unit_test(other_tables_have_their_own_units_and_ends),
  };
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_clear(&arena);
  return failures;
}
