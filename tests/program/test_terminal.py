"""What the program prints, to a person and to a log."""

import fcntl
import os
import pty
import re
import signal
import struct
import subprocess
import termios

import pytest
from live import FOREVER, WAVE, finish, messages, read_until, started

from harness import ENVIRONMENT, RUNS, command, execute, launch, load

SHORT = {**WAVE, "final_time": 2, "output": "wave.h5"}


def on_terminal(folder, ranks, columns, kind="xterm"):
    """All that a short run writes to a terminal of this width."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    subprocess.run(
        command(ranks, **SHORT),
        cwd=folder,
        env={**ENVIRONMENT, "TERM": kind},
        stdin=subprocess.DEVNULL,
        stdout=theirs,
        stderr=theirs,
        timeout=120,
        check=True,
    )
    os.close(theirs)
    screen = b""
    with open(ours, "rb", buffering=0) as terminal, pytest.raises(OSError):
        while True:  # the end of a terminal's output is an error
            screen += terminal.read(4096)
    return screen.decode()


def test_no_options_point_to_help(tmp_path):
    done = launch(tmp_path, status=2)
    assert "-help" in done.stderr
    assert done.stdout == ""


def test_help_and_version_are_printed_once(tmp_path):
    assert re.fullmatch(r"msv-mpi \d+\.\d+\.\d+\n", launch(tmp_path, 2, version=True).stdout)
    assert "-final_time" in launch(tmp_path, help=True).stdout
    assert not list(tmp_path.iterdir())


def test_a_log_has_a_header_and_a_closing_line_that_matches_the_file(tmp_path):
    (tmp_path / "bed.csv").write_text("x,depth\n-10,1\n10,1\n")
    done = launch(tmp_path, 2, **{**SHORT, "bed": None, "bed_file": "bed.csv"})
    result = load(tmp_path / "wave.h5")
    lines = done.stdout.splitlines()
    assert f"modified Saint-Venant equations, 2 ranks, {result['simd']} kernel" in lines[0]
    assert done.stdout.count("bed.csv") == 1
    assert lines[-1].startswith(f"wave.h5: t = 2 in {result['steps']} steps")
    assert f"highest eta {result['eta_max'].max():.5g}" in lines[-1]
    assert "\033" not in done.stdout, "mpirun's own terminal was taken for the user's"
    assert done.stderr == ""


def test_steady_flow_has_no_steps_to_report(tmp_path):
    done = launch(tmp_path, options_file=RUNS / "steady.opts")
    highest = load(tmp_path / "steady.h5")["eta"].max()
    assert done.stdout.endswith(f"steady.h5: steady flow, highest eta {highest:.5g}\n")


def test_a_long_run_logs_plain_lines_with_the_time_left(tmp_path):
    with started(tmp_path, **WAVE, final_time=FOREVER) as run:
        line = read_until(run, "%")
        run.send_signal(signal.SIGTERM)
        finish(run, 75)
    assert re.fullmatch(r" +\d+%  t = \S+, step \d+, \d.* (s|min) left\n", line)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_terminal_gets_a_bar_that_is_cleared(tmp_path, ranks):
    screen = on_terminal(tmp_path, ranks, 100)
    assert re.search(r"\[-+\] +0%  t = 0, step 0, .* left\033\[K\r", screen)
    assert "\033[Kwave.h5: t = 2" in screen


def test_progress_fits_a_narrow_terminal_behind_mpirun(tmp_path):
    drawn = re.findall(r"([^\r\n]*%[^\r\n]*)\033\[K\r", on_terminal(tmp_path, 2, 20))
    assert drawn
    assert max(map(len, drawn)) < 20


def test_a_dumb_terminal_gets_no_escapes(tmp_path):
    assert "\033" not in on_terminal(tmp_path, 1, 80, kind="dumb")


def test_quiet_keeps_only_warnings(tmp_path):
    done = launch(tmp_path, **{**SHORT, "bed": "1 + 0.1*sin(25*x)", "quiet": True})
    assert done.stdout == ""
    assert done.stderr.startswith("msv-mpi: warning: ")


@pytest.mark.parametrize(
    ("cells", "halo", "advised"), [(600, 2, True), (600, 9, False), (4000, 2, False)]
)
def test_too_many_ranks_are_pointed_out(tmp_path, cells, halo, advised):
    done = launch(tmp_path, 2, **{**SHORT, "cells": cells, "halo": halo, "final_time": 0.01})
    assert ("more ranks can be slower" in done.stdout) == advised


def test_log_view_works(tmp_path):
    assert "Summary of Stages" in launch(tmp_path, 2, **SHORT, log_view=True).stdout


@pytest.mark.parametrize(
    ("ranks", "option", "value"),
    [
        (1, "malloc_debug", "perhaps"),
        (2, "log_view", "nonsense"),
        (2, "log_view", ":no/such/folder/log"),
    ],
)
def test_a_bad_petsc_value_is_refused_before_the_run(tmp_path, ranks, option, value):
    done = launch(tmp_path, ranks, 2, **SHORT, **{option: value})
    (message,) = messages(done.stderr)
    assert value.lstrip(":") in message
    assert "PETSC ERROR" not in done.stderr
    assert not (tmp_path / "wave.h5").exists()


def test_a_closed_log_does_not_end_the_run(tmp_path):
    with started(tmp_path, **SHORT) as run:
        run.stdout.close()
        assert run.wait() == 0
    assert load(tmp_path / "wave.h5")["status"] == "complete"


def test_petsc_failing_on_one_rank_does_not_hang_the_others(tmp_path):
    (tmp_path / "log.1").mkdir()  # where rank 1 would write
    (message,) = messages(launch(tmp_path, 2, 2, **SHORT, info="log").stderr)
    assert "log.1" in message


def test_warnings_follow_the_header(tmp_path):
    words = command(**{**SHORT, "bed": "1 + 0.1*sin(25*x)"})
    lines = execute(["sh", "-c", '"$@" 2>&1', "sh", *words], tmp_path).stdout.splitlines()
    assert lines[0].startswith("msv ")
    assert "200 cells" in lines[1]
    assert lines[2].startswith("msv-mpi: warning: ")
