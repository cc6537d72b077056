# shellcheck shell=bash
# Shared by the scripts that the Makefile calls. They run at the top of the source tree.
set -euo pipefail
: "${BUILD:=build}" "${CC:=mpicc}"

PLOT_MODULES=(numpy h5py matplotlib)
TEST_MODULES=(pytest xarray netCDF4)

die() {
  printf '%s\n' "$@" >&2
  exit 1
}

has() { command -v "$1" >/dev/null; }

# Loaded modules mean a cluster, where nothing is installed.
on_cluster() { [ -n "${PETSC_DIR:-}${HDF5_DIR:-}" ]; }

# imports PYTHON MODULE...
imports() {
  "$1" -c 'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))' \
    "${@:2}" 2>/dev/null
}

# first_python MODULE...
first_python() {
  local candidate
  for candidate in /usr/bin/python3 python3; do
    imports "$candidate" "$@" && "$candidate" -c 'import sys; print(sys.executable)' && return
  done
  return 1
}

# Debian's packages serve only /usr/bin/python3, so another is taken only for what it has already.
find_python() {
  if [ -n "${PYTHON:-}" ]; then
    command -v "$PYTHON" || die "PYTHON is $PYTHON, which is not a program."
  elif on_cluster || ! has apt-get; then
    first_python "${PLOT_MODULES[@]}" "${TEST_MODULES[@]}" || first_python "${PLOT_MODULES[@]}" ||
      first_python || echo python3
  else
    first_python "${PLOT_MODULES[@]}" "${TEST_MODULES[@]}" || echo /usr/bin/python3
  fi
}
