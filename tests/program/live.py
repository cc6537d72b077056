"""Runs of msv-mpi that a test watches and signals while they go on."""

import contextlib
import os
import re
import signal
import subprocess
import threading
from pathlib import Path

from harness import ENVIRONMENT, command

WAVE = {"gravity": 1, "domain": "-10,10", "bed": 1, "eta": "0.01*sech(x)^2", "cells": 200}
FOREVER = 1e7  # a final time that no test reaches
DEADLINE = 120  # seconds after which a run counts as hung


@contextlib.contextmanager
def started(folder, ranks=1, environment=None, **options):
    """The process, with its output in pipes. It is ended if it hangs or outlives the test."""
    with subprocess.Popen(
        command(ranks, **options),
        cwd=folder,
        env={**ENVIRONMENT, **(environment or {})},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:

        def end():
            for pid in [*rank_ids(process).values(), process.pid]:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)

        watchdog = threading.Timer(DEADLINE, end)
        watchdog.start()
        try:
            yield process
        finally:
            watchdog.cancel()
            if process.poll() is None:
                end()


def rank_ids(launcher):
    """The process id of each rank that this mpirun has started."""
    ids, parents = {}, [launcher.pid]
    for parent in parents:  # MPICH has a proxy in between
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            for thread in Path(f"/proc/{parent}/task").glob("*/children"):
                for pid in map(int, thread.read_text().split()):
                    variables = Path(f"/proc/{pid}/environ").read_bytes()
                    if rank := re.search(rb"\b(?:OMPI_COMM_WORLD|PMI)_RANK=(\d+)", variables):
                        ids[int(rank[1])] = pid
                    else:
                        parents.append(pid)
    return ids


def read_until(process, text):
    """The first line of standard output that holds the text."""
    for line in process.stdout:
        if text in line:
            return line
    raise AssertionError(f"{text!r} never came: {process.stderr.read()}")


def finish(process, status):
    """Waits for the exit status, and returns the program's messages."""
    _, errors = process.communicate()
    assert process.returncode == status, errors
    return messages(errors)


def messages(errors):
    """The program's own lines on standard error, without mpirun's."""
    return [line for line in errors.splitlines() if line.startswith("msv-mpi: ")]
