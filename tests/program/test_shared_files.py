"""A rank on another node of a network file system may remember which file had a name."""

import os
import shutil
from pathlib import Path

import pytest
from live import FOREVER, WAVE, messages, rank_ids, read_until, started

from harness import ENVIRONMENT, assert_same_run, command, execute, launch, load, solve

RUN = {**WAVE, "final_time": 2, "output": "shared.h5"}


@pytest.fixture(scope="module")
def forgetful(tmp_path_factory):
    """Runs on two ranks, of which the second has name_cache.c."""
    home = tmp_path_factory.mktemp("name_cache")
    source = Path(__file__).with_name("name_cache.c")
    execute(["cc", "-shared", "-fPIC", source, "-o", "name_cache.so"], home)

    def run(folder, status=0, stale=(), io="ompio", **options):
        words = command(**{**RUN, **options})
        settings = [f"LD_PRELOAD={home}/name_cache.so"]
        settings += [f"STALE_{name}={value}" for name, value in dict(stale).items()]
        job = ["mpirun", "-n", "1", *words, ":", "-n", "1", "env", *settings, *words]
        sanitizer = ENVIRONMENT.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        environment = {**ENVIRONMENT, "OMPI_MCA_io": io, "ASAN_OPTIONS": sanitizer}
        return messages(execute(job, folder, status, environment).stderr)

    return run


@pytest.mark.parametrize("io", ["ompio", "^ompio"])
def test_a_run_over_an_earlier_one_is_right_and_keeps_both_checkpoints(forgetful, tmp_path, io):
    straight = solve(tmp_path, **{**RUN, "output": "straight.h5"})
    earlier = solve(tmp_path, **{**RUN, "bed": 2})
    forgetful(tmp_path, 75, io=io, checkpoint_interval=1e-9, max_steps=6)
    assert_same_run(earlier, load(tmp_path / "shared.h5.old"))
    shutil.copytree(tmp_path, tmp_path / "copy")
    (tmp_path / "copy/shared.h5.checkpoint").unlink()
    for folder in [tmp_path / "copy", tmp_path]:
        assert forgetful(folder, io=io, resume=True) == []
        assert_same_run(straight, load(folder / "shared.h5"))


@pytest.mark.parametrize(
    ("name", "file", "first_open"),
    [
        ("shared.h5", "earlier.h5", 1),
        ("shared.h5.checkpoint", "shared.h5.checkpoint.previous", 1),
        ("shared.h5.checkpoint", "shared.h5.checkpoint.previous", 2),
        ("shared.h5.checkpoint", "absent", 1),
        ("shared.h5.*0.tmp", "earlier.h5", 1),
    ],
)
def test_a_rank_with_another_file_stops_a_resume(forgetful, tmp_path, name, file, first_open):
    launch(tmp_path, status=75, **RUN, max_steps=3)
    shutil.copy(tmp_path / "shared.h5", tmp_path / "earlier.h5")
    launch(tmp_path, status=75, **RUN, max_steps=3, resume=True)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    stale = {"NAME": name, "FILE": file, "FROM": first_open}
    (message,) = forgetful(tmp_path, 4, stale, resume=True)
    assert "rank 1 " in message
    assert "try again in a minute" in message
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("first_open", [1, 2])
def test_a_checkpoint_is_not_written_into_two_files(forgetful, tmp_path, first_open):
    (tmp_path / "other").write_bytes(bytes(100))
    stale = {"NAME": "shared.h5.*1.tmp", "FILE": "other", "FROM": first_open}
    (message,) = forgetful(tmp_path, 4, stale, max_steps=3)
    assert "rank 1 finds another file" in message
    assert (tmp_path / "other").read_bytes() == bytes(100)
    assert not list(tmp_path.glob("*checkpoint*"))


def test_a_job_removes_the_drafts_of_one_that_was_killed(tmp_path):
    with started(tmp_path, 2, **{**RUN, "final_time": FOREVER}, checkpoint_interval=1e-9) as job:
        read_until(job, "cells")
        for pid in rank_ids(job).values():
            os.kill(pid, 9)
        job.wait()
    letters = (tmp_path / "shared.h5.tmp").read_text()
    (tmp_path / f"shared.h5.{letters}fff.tmp").touch()  # whenever the kill came, there is one
    (tmp_path / "shared.h5.mine.tmp").touch()
    launch(tmp_path, **RUN)
    assert [path.name for path in tmp_path.glob("*.tmp*")] == ["shared.h5.mine.tmp"]
