/* Which options pass through to PETSc. */
#ifndef MSV_INPUT_OPTIONS_PETSC_OPTIONS_H
#define MSV_INPUT_OPTIONS_PETSC_OPTIONS_H

#include "input/options/catalogue.h"

/* The name has no dash. */
bool petsc_takes(const char *name);

/* What PETSc expects as the value. It meets a wrong one with a stack trace, so msv checks first. */
Kind petsc_kind(const char *name);

#endif
