#include "cli/petsc_session.h"

#include "base/collective.h"
#include "cli/stop.h"
#include "cli/terminal.h"

#include <petscviewer.h>
#include <string.h>

#if PETSC_VERSION_LT(3, 22, 0)
#define PetscOptionsCreateViewer PetscOptionsGetViewer
#endif

static const double PATIENCE_SECONDS = 5;

/* Keeps the first line of PETSc's complaint, in place of its stack trace. */
static PetscErrorCode record(MPI_Comm comm, int line, const char *function, const char *file,
                             PetscErrorCode code, PetscErrorType type, const char *message,
                             void *complaint) {
  (void)comm, (void)line, (void)function, (void)file, (void)type;
  const char *text = message ? message : "no cause given";
  fail(complaint, STATUS_BAD_INPUT, "PETSc cannot use one of its options: %.*s",
       (int)strcspn(text, "\n"), text);
  return code;
}

/* PETSc opens its logs on rank 0 alone. If that fails, the other ranks go on to wait for it inside
 * PETSc, out of reach of `agree`, and only an abort ends the job. */
static bool agree_or_abort(MPI_Comm comm, Error *complaint) {
  MPI_Request meeting = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm, &meeting);
  const double start = clock_seconds();
  for (int met = 0; !met; MPI_Test(&meeting, &met, MPI_STATUS_IGNORE)) {
    if (complaint->status != STATUS_OK && clock_seconds() - start > PATIENCE_SECONDS) {
      complain("%s", complaint->message);
      MPI_Abort(MPI_COMM_WORLD, (int)complaint->status);
    }
  }
  return agree(comm, complaint);
}

/* PETSc would find a bad -log_view only when the run is over. */
static void try_log_view(void) {
  PetscViewer viewer = NULL;
  PetscViewerFormat format = PETSC_VIEWER_DEFAULT;
  if (PetscOptionsCreateViewer(PETSC_COMM_SELF, NULL, NULL, "-log_view", &viewer, &format, NULL))
    return;
#if PETSC_VERSION_GE(3, 21, 0) && PETSC_VERSION_LT(3, 22, 0)
  PetscOptionsRestoreViewer(&viewer);
#else
  PetscViewerDestroy(&viewer);
#endif
}

/* Passes on PETSc's complaint, if any rank has one. */
static bool settle(PetscSession *session, Error *error) {
  return agree_or_abort(session->comm, &session->complaint) ||
         fail(error, session->complaint.status, "%s", session->complaint.message);
}

bool petsc_start(PetscSession *session, int *argc, char ***argv, Error *error) {
  *session = (PetscSession){0};
  MPI_Comm_dup(MPI_COMM_WORLD, &session->comm);
  PetscPushErrorHandler(record, &session->complaint);
  PetscOptionsSetValue(NULL, "-no_signal_handler", NULL); /* it would replace ours */
  if (PetscInitialize(argc, argv, NULL, NULL)) /* not every error passes through the handler */
    fail(&session->complaint, STATUS_BAD_INPUT, "PETSc cannot start; check its options");
  else if (rank_in(session->comm) == 0)
    try_log_view();
  if (settle(session, error)) {
    PetscSetFPTrap(PETSC_FP_TRAP_OFF); /* msv computes with NaN and infinity, and checks for them */
    return true;
  }
  MPI_Comm_free(&session->comm);
  return false;
}

void petsc_finish(PetscSession *session, Error *error) {
  session->complaint = (Error){0}; /* a run reports its own errors */
  fflush(stdout);                  /* or PETSc would, and fail where the log is closed or full */
  PetscFinalize();
  settle(session, error);
  MPI_Comm_free(&session->comm);
}
