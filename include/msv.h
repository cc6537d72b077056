/* msv: a parallel solver for the modified Saint-Venant equations.
 *
 * Call MPI_Init first. PETSc is started if it is not running yet. Every function but msv_message
 * is collective, and returns the same status on every rank. */
#ifndef MSV_H
#define MSV_H

#include <mpi.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MSV_VERSION "1.1.0"

/* Also the exit statuses of msv-mpi. */
typedef enum {
  MSV_OK = 0,
  MSV_BAD_INPUT = 2,
  MSV_FAILED = 3,
  MSV_CANNOT_WRITE = 4,
  MSV_STOPPED = 75
} MsvStatus;

typedef struct Msv Msv;

/* This rank's cells. The arrays belong to the solver, and last until the next call on it. */
typedef struct {
  double time;
  int64_t first; /* index of the first cell in the whole domain */
  int64_t count;
  const double *x, *eta, *u, *d;
} MsvState;

/* This rank's rectangle of cells. Pairs are along x and along y. The cell at x[i], y[j] has the
 * index i + j * count[0] in the other arrays, which last as those of MsvState do. */
typedef struct {
  double time;
  int64_t cells[2]; /* in the whole domain */
  int64_t first[2], count[2];
  const double *x, *y;
  const double *eta, *u, *u_y, *d;
} MsvPatch;

/* Takes the options of msv-mpi; argv[0] is skipped. Files are written only if -output is given.
 * *msv is set on failure too, for msv_message and msv_destroy. */
MsvStatus msv_create(MPI_Comm comm, int argc, char *const argv[], Msv **msv);

/* Moves on to a time no later than -final_time. The times asked for never change the steps. */
MsvStatus msv_advance(Msv *msv, double time);

/* The solution at the time reached. It is refused in two dimensions. */
MsvStatus msv_state(Msv *msv, MsvState *state);

/* The same in either number of dimensions. One dimension has one row, with y and u_y of 0. */
MsvStatus msv_patch(Msv *msv, MsvPatch *patch);

/* The cause of the last status other than MSV_OK. */
const char *msv_message(const Msv *msv);

/* A run that has not reached its final time is left as stopped, with a checkpoint. */
void msv_destroy(Msv *msv);

#ifdef __cplusplus
}
#endif

#endif
