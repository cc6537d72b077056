/* host_settings OPTION...: a program that traps floating-point exceptions and has its own printer
 * of HDF5's errors. It makes a run, and exits with 0 if that left both as they were. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <fenv.h>
#include <hdf5.h>
#include <msv.h>
#include <stdio.h>

static herr_t count_error(hid_t stack, void *count) {
  (void)stack;
  ++*(int *)count;
  return 0;
}

int main(int argc, char *argv[]) {
  MPI_Init(&argc, &argv);
  int errors = 0;
  H5Eset_auto2(H5E_DEFAULT, count_error, &errors);
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
  const int traps = fegetexcept();

  Msv *msv = NULL;
  MsvState state;
  const int failed =
      msv_create(MPI_COMM_WORLD, argc, argv, &msv) || msv_advance(msv, 1) || msv_state(msv, &state);
  if (failed) puts(msv_message(msv));
  msv_destroy(msv);

  const int errors_of_msv = errors, same_traps = fegetexcept() == traps;
  fedisableexcept(FE_ALL_EXCEPT);
  H5Fopen("absent.h5", H5F_ACC_RDONLY, H5P_DEFAULT);
  MPI_Finalize();
  return failed || !same_traps || errors_of_msv != 0 || errors != 1;
}
