/* print_patch TIME OPTION...: advances to that time. Each rank then lists its cells in a file of
 * its own: index in the domain, the status of msv_state, x, y, eta, u, u_y and d. */
#include <msv.h>
#include <stdio.h>
#include <stdlib.h>

static int print(const MsvPatch *patch, MsvStatus of_state) {
  int rank = 0;
  char name[32];
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  (void)snprintf(name, sizeof name, "patch_%d.txt", rank);
  FILE *file = fopen(name, "w");
  if (!file) return 1;
  for (int64_t k = 0; k < patch->count[0] * patch->count[1]; k++) {
    const int64_t i = k % patch->count[0], j = k / patch->count[0];
    const long long index = patch->first[0] + i + (patch->first[1] + j) * patch->cells[0];
    (void)fprintf(file, "%lld %d %.17g %.17g %.17g %.17g %.17g %.17g\n", index, (int)of_state,
                  patch->x[i], patch->y[j], patch->eta[k], patch->u[k], patch->u_y[k], patch->d[k]);
  }
  return fclose(file) != 0;
}

int main(int argc, char *argv[]) {
  MPI_Init(&argc, &argv);
  Msv *msv = NULL;
  MsvState state;
  MsvPatch patch;
  int failed = msv_create(MPI_COMM_WORLD, argc - 1, argv + 1, &msv) ||
               msv_advance(msv, strtod(argv[1], NULL));
  const MsvStatus of_state = msv_state(msv, &state);
  failed = failed || msv_patch(msv, &patch) || print(&patch, of_state);
  msv_destroy(msv);
  MPI_Finalize();
  return failed;
}
