/* Which options pass through to PETSc. */
#ifndef MSV_INPUT_OPTIONS_PETSC_OPTIONS_H
#define MSV_INPUT_OPTIONS_PETSC_OPTIONS_H

#include "input/options/catalogue.h"

/* The name has no dash. */
bool petsc_takes(const char *name);

/* False for a name that passes through by its prefix alone. */
bool petsc_knows(const char *name);

/* The known name that is one slip of a finger from this one, or else empty. */
Span petsc_meant(const char *name);

/* What PETSc expects as the value. It meets a wrong one with a stack trace, so msv checks first. */
Kind petsc_kind(const char *name);

#endif
