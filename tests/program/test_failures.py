"""A run that cannot go on ends on all ranks, says why, and keeps what it has."""

import re
import resource

import numpy as np
import pytest

from harness import command, execute, is_sanitized, launch, load, solve

FLAT = {"gravity": 1, "domain": "-10,10", "cells": 200, "final_time": 2, "bed": 1, "quiet": True}


def message_of(done):
    """msv's own last line; mpirun adds others."""
    assert "PETSC ERROR" not in done.stderr
    assert "HDF5-DIAG" not in done.stderr
    lines = [line for line in done.stderr.splitlines() if line.startswith("msv")]
    (message,) = [line for line in lines if "warning" not in line]
    return message


@pytest.mark.parametrize("scheme", ["auto", "momentum"])
@pytest.mark.parametrize(
    ("ranks", "uplift_time", "cause"),
    [(3, "t > 1.05", "ramp"), (1, "1e-2/(1.05 - t)^2", "blew up|collapsed")],
)
def test_a_failure_says_where_and_when(tmp_path, ranks, uplift_time, cause, scheme):
    uplift = {"uplift": "0.2*max(0, 1 - (x - 7)^2)^2", "uplift_time": uplift_time}
    message = message_of(launch(tmp_path, ranks, 3, output="r.h5", **FLAT, **uplift, scheme=scheme))
    assert re.search(cause, message)
    t, x = map(float, re.search(r"t = ([-\d.e]+), near x = ([-\d.e]*\d)", message).groups())
    assert 1 < t <= 1.05
    assert abs(x - 7) < 2
    result = load(tmp_path / "r.h5")
    assert result["status"] == "failed"
    assert np.allclose(result["time"], np.arange(11) / 10)
    assert np.isfinite(result["eta"]).all()


def test_the_papers_scheme_fails_where_it_dries(tmp_path):
    ebb = {"bed": "0.003 + 0.05*abs(x - 2)", "u": "0.3*tanh(x - 2)", "final_time": 4}
    message = message_of(launch(tmp_path, 2, 3, **{**FLAT, **ebb}, scheme="fvcf", output="r.h5"))
    place = re.search(r"runs dry at t = .*, near x = ([\d.]+).*-scheme momentum", message)[1]
    assert float(place) == pytest.approx(2, abs=0.5)
    result = load(tmp_path / "r.h5")
    assert (result["status"], result["scheme"]) == ("failed", "fvcf")
    assert np.isfinite(result["eta"]).all()


@pytest.mark.parametrize("scheme", ["auto", "momentum"])
@pytest.mark.parametrize(
    "start", [{"u": "1e200*sech(x)"}, {"u": "1e9*x"}, {"eta": "1e300*(x > 9)"}]
)
def test_a_hopeless_start_fails_at_once(tmp_path, start, scheme):
    result = solve(tmp_path, 2, 3, **FLAT, **start, scheme=scheme)
    assert (result["status"], len(result["time"])) == ("failed", 1)


def test_a_stalled_run_fails_and_keeps_every_step(tmp_path):
    jump = {"cells": 20, "eta": "0.5*(x > 0)", "tolerance": 1e-25}
    message = message_of(launch(tmp_path, 1, 3, output="r.h5", **{**FLAT, **jump}))
    assert "all but stopped" in message
    result = load(tmp_path / "r.h5")
    assert len(result["steps/time"]) == result["steps"]
    assert (np.diff(result["steps/time"]) == result["steps/dt"][1:]).all()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"bed": "sqrt(9 - x)"}, "-bed.*x = 9"),
        ({"eta": "log(9 - x)"}, "-eta.*x = 9"),
        ({"u": "log(9 - x)"}, "-u.*x = 9"),
        ({"uplift": "log(9 - x)"}, "-uplift.*x = 9"),
        ({"uplift": "sqrt(1 - t) + x"}, "-uplift.*t = 1"),
        ({"uplift": 0.1, "uplift_time": "sqrt(1 - t)"}, "-uplift_time.*t = 1"),
        ({"left_wave": "1/t"}, "-left_wave.*t = 0"),
        ({"bed": -1}, "-bed.*no water"),
        ({"bed": "8 - x", "scheme": "fvcf"}, "-scheme.*no land.*x = [89].*momentum"),
        ({"cells": 5}, "-cells.*3 ranks"),
        ({"cells": 26, "halo": 9}, "-cells.*27"),
    ],
)
def test_what_only_the_grid_shows_is_refused_before_any_file(tmp_path, options, words):
    assert re.search(words, message_of(launch(tmp_path, 3, 2, **{**FLAT, **options})))
    assert not list(tmp_path.iterdir())


def test_a_rank_that_fails_alone_between_two_files_ends_all(tmp_path):
    (tmp_path / "table.txt").write_text("-10 1\n10 2\n")
    words = command(**{**FLAT, "bed": None}, bed_file="table.txt", eta_file="table.txt")
    homeless = ["sh", "-c", 'mkdir gone; cd gone; rmdir ../gone; exec "$@"', "sh", *words]
    job = ["mpirun", "-n", "1", *words, ":", "-n", "1", *homeless]
    assert "working folder" in message_of(execute(["timeout", "60", *job], tmp_path, 2))


@pytest.mark.parametrize("output", ["absent/r.h5", "folder", "r" * 245 + ".h5"])
def test_an_unwritable_output(tmp_path, output):
    (tmp_path / "folder").mkdir()
    assert output in message_of(launch(tmp_path, 2, 4, output=output, **FLAT))


def test_a_long_path(tmp_path):
    folder = tmp_path / ("é a:" * 40) / ("b" * 200)
    folder.mkdir(parents=True)
    assert solve(tmp_path, 2, output=folder / "r.h5", **FLAT)["status"] == "complete"


def limited(folder, status, limit, size, **options):
    return launch(folder, 1, status, {limit: size}, **{**FLAT, "output": "r.h5", **options})


def test_no_room_for_the_result_leaves_the_last_one(tmp_path):
    before = solve(tmp_path, output="r.h5", **FLAT)
    done = limited(tmp_path, 4, resource.RLIMIT_FSIZE, 2**24, cells=100_000)
    assert "r.h5" in message_of(done)
    assert load(tmp_path / "r.h5")["eta"].shape == before["eta"].shape
    assert not list(tmp_path.glob("*.tmp"))


def test_a_run_too_large_for_the_memory_is_refused(tmp_path):
    if is_sanitized():
        pytest.skip("the address sanitizer cannot start under a limit on memory")
    done = limited(tmp_path, 2, resource.RLIMIT_AS, 2**32, cells=100_000_000)
    assert re.search("-cells.*memory", message_of(done))
