#include "output/sweep/summary.h"

#include "output/disk/files.h"
#include "output/sweep/digest.h"

#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The bytes of the lock file: one for the table, then one for each part. */
enum { TABLE_BYTE, FIRST_PART_BYTE };

struct Summary {
  const Request *request;
  int lock;
  Path table;
};

/* False only if another job has the bytes. Where there are no locks, each member warns of it. */
static bool lock_bytes(int file, int command, short type, off_t start, off_t length) {
  struct flock range = {.l_type = type, .l_whence = SEEK_SET, .l_start = start, .l_len = length};
  return fcntl(file, command, &range) == 0 || (errno != EACCES && errno != EAGAIN);
}

static bool claim_folder(Summary *summary, Error *error) {
  const Request *request = summary->request;
  const char *folder = request->folder;
  if (mkdir(folder, ACCESSPERMS) != 0 && errno != EEXIST) return cannot_write(folder, error);
  summary->lock =
      open(path_with(summary->table.text, ".lock").text, O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
  if (summary->lock < 0) return cannot_write(folder, error);

  const off_t start = FIRST_PART_BYTE + (off_t)request->part;
  const off_t length = request->parts > 1 ? 1 : 0; /* 0 takes every part */
  if (lock_bytes(summary->lock, F_SETLK, F_WRLCK, start, length)) return true;
  return fail(error, STATUS_BAD_INPUT,
              "-output %s: it is locked, since another job is running this sweep; wait for that "
              "one, or choose another folder",
              folder);
}

Summary *summary_open(const Request *request, Error *error) {
  Summary *summary = malloc(sizeof *summary);
  if (!summary) {
    cannot_write(request->folder, error);
    return NULL;
  }
  *summary = (Summary){request, -1, path_with(request->folder, "/" SUMMARY_NAME)};
  if (claim_folder(summary, error)) return summary;
  summary_close(summary);
  return NULL;
}

static bool is_number(const char *text) {
  char *end = NULL;
  return isfinite(strtod(text, &end)) && *end == '\0';
}

/* An apostrophe keeps a spreadsheet from running the user's text as a formula. */
static void put_cell(FILE *table, const char *text) {
  const bool like_formula = strspn(text, "=+-@ \t\r") > 0 && !is_number(text);
  const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
  fprintf(table, ",%s%s", quote, like_formula ? "'" : "");
  for (; *text; text++) {
    if (*text == '"') fputc('"', table);
    fputc(*text, table);
  }
  fputs(quote, table);
}

/* As few digits as read back the same double; an empty cell for NaN. */
static void put_measure(FILE *table, double value) {
  char text[32] = "";
  for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG && !isnan(value); digits++) {
    snprintf(text, sizeof text, "%.*g", digits, value);
    if (strtod(text, NULL) == value) break;
  }
  fprintf(table, ",%s", text);
}

static void put_header(FILE *table, const Request *request, size_t gauges) {
  fputs("member", table);
  for (size_t option = 0; option < request->varied; option++)
    put_cell(table, request_varied_name(request, option));
  fputs(",status,steps,eta_max,runup,front_right", table);
  for (size_t n = 1; n <= gauges; n++) fprintf(table, ",arrival_%zu,peak_%zu", n, n);
  fputc('\n', table);
}

static bool put_row(FILE *table, const Request *request, size_t member, const Problem *problem) {
  GaugeDigest *gauges = calloc(problem->gauges.count + 1, sizeof *gauges);
  if (!gauges) return false;
  const Digest digest = digest_read(problem, gauges);
  fprintf(table, "%zu", member);
  for (size_t option = 0; option < request->varied; option++)
    put_cell(table, request_varied_value(request, option, member));
  put_cell(table, digest.status);
  put_measure(table, digest.steps);
  put_measure(table, digest.eta_max);
  put_measure(table, digest.runup);
  put_measure(table, digest.front_right);
  /* A gauge that is outside this member's domain keeps its columns. */
  const List asked = problem->gauges_asked, kept = problem->gauges;
  for (size_t i = 0, g = 0; i < asked.count; i++) {
    const bool is_kept = g < kept.count && kept.values[g] == asked.values[i];
    const GaugeDigest gauge = is_kept ? gauges[g++] : (GaugeDigest){NAN, NAN};
    put_measure(table, gauge.arrival);
    put_measure(table, gauge.peak);
  }
  fputc('\n', table);
  free(gauges);
  return true;
}

static bool put_table(FILE *table, const Request *request, Error *error) {
  bool good = true;
  for (size_t member = 0; member < request->members && good; member++) {
    Problem *problem = request_problem(request, member, error);
    if (!problem) return false;
    if (member == 0) put_header(table, request, problem->gauges_asked.count);
    good = put_row(table, request, member, problem);
    problem_destroy(problem);
  }
  return good && fflush(table) == 0 && !ferror(table);
}

static bool replace_table(const Summary *summary, Error *error) {
  const char *path = summary->table.text;
  char suffix[32]; /* of this part alone, in case the file system has no locks */
  snprintf(suffix, sizeof suffix, ".%zu" TEMPORARY, summary->request->part);
  const Path temporary = path_with(path, suffix);
  FILE *table = fopen(temporary.text, "w");
  if (!table) return cannot_write(path, error);
  const bool written = put_table(table, summary->request, error) || cannot_write(path, error);
  const bool closed = fclose(table) == 0 || cannot_write(path, error);
  if (written && closed && file_sync(temporary.text, error) &&
      file_rename(temporary.text, path, error))
    return true;
  unlink(temporary.text);
  return false;
}

bool summary_write(const Summary *summary, Error *error) {
  lock_bytes(summary->lock, F_SETLKW, F_WRLCK, TABLE_BYTE, 1);
  const bool written = replace_table(summary, error);
  lock_bytes(summary->lock, F_SETLK, F_UNLCK, TABLE_BYTE, 1);
  return written;
}

void summary_close(Summary *summary) {
  if (summary && summary->lock >= 0) close(summary->lock);
  free(summary);
}
