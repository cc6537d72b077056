"""Stand-ins for the programs that the scripts call."""

from harness import ENVIRONMENT

# What an outer make, a loaded module or a job would otherwise hand down.
INHERITED = ("MAKE", "MFLAGS", "BUILD", "SANITIZE", "CC", "PYTHON", "PETSC_", "HDF5_", "SLURM_")


def mock(path, script):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/bash\n{script}\n")
    path.chmod(0o755)
    return path


def environment(folder, **settings):
    """That of a fresh shell, with the mocks in folder/bin first on its path."""
    fresh = {name: value for name, value in ENVIRONMENT.items() if not name.startswith(INHERITED)}
    own = {"PATH": f"{folder}/bin:{fresh['PATH']}", "BUILD": folder / "build", **settings}
    return fresh | {name: str(value) for name, value in own.items()}
