#include "run/host.h"

Host host_borrow(void) {
  Host host;
  (void)feholdexcept(&host.arithmetic);
  host.printing = hdf5_silence();
  return host;
}

void host_give_back(const Host *host) {
  hdf5_restore(host->printing);
  (void)fesetenv(&host->arithmetic);
}
