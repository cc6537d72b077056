#include "base/petsc.h"

bool petsc_ok(PetscErrorCode code, Status status, const char *what, Error *error) {
  if (code == 0) return true;
  const char *general = NULL, *specific = NULL;
  (void)PetscErrorMessage(code, &general, (void *)&specific); /* const only in newer PETSc */
  const char *cause = specific && specific[0] ? specific : general;
  return fail(error, status, "%s: %s", what, cause ? cause : "an error in PETSc");
}

PetscLogEvent log_event(const char *name) {
  PetscLogEvent event = -1;
  (void)PetscLogEventGetId(name, &event);
  if (event < 0) (void)PetscLogEventRegister(name, PETSC_OBJECT_CLASSID, &event);
  return event;
}

PetscLogStage log_stage(const char *name) {
  PetscLogStage stage = -1;
  (void)PetscLogStageGetId(name, &stage);
  if (stage < 0) (void)PetscLogStageRegister(name, &stage);
  return stage;
}
