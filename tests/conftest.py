"""Gives each of pytest's workers its own folder for Open MPI's files.

Jobs that share one can remove it while another is starting.
"""

import os
import tempfile

FOLDER = tempfile.TemporaryDirectory(prefix="msv-mpi-")
os.environ.update(OMPI_MCA_orte_tmpdir_base=FOLDER.name, PRTE_MCA_prte_tmpdir_base=FOLDER.name)
