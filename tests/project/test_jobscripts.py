"""What the job scripts ask of mpirun. tests/slurm runs them on a real SLURM."""

import csv
from itertools import zip_longest

import pytest
from mocks import environment, mock

from harness import ROOT, execute


def submit(folder, script, *words, status=0, **slurm):
    settings = {f"SLURM_{name}": value for name, value in {"JOB_ID": 7, **slurm}.items()}
    words = ["bash", ROOT / "jobscripts" / script, *words]
    return execute(words, folder, status, environment(folder, **settings))


def launches(folder):
    """The options of each launch, with mpirun's own."""
    lines = [line.split("\t") for line in (folder / "launches").read_text().splitlines()]
    return [{word: words[i + 1] for i, word in enumerate(words[:-1])} for words in lines]


@pytest.fixture(autouse=True)
def programs(tmp_path):
    mock(tmp_path / "bin/mpirun", 'IFS=$\'\\t\'; echo "$*" >>launches; exit "$SLURM_MOCK_STATUS"')
    mock(tmp_path / "bin/scontrol", 'echo "$*" >>requeued')
    mock(tmp_path / "bin/msv-plot", "true")
    answers = "case $4 in steps) n=990 ;; rejected_steps) n=10 ;; step_seconds) n=2.5 ;; esac"
    mock(tmp_path / "bin/h5dump", f'{answers}; echo "(0): $n"')


def array_task(folder, indices, index, status=0, step=1):
    array = {
        "ID": index,
        "MIN": indices[0],
        "MAX": indices[-1],
        "COUNT": len(indices),
        "STEP": step,
    }
    slurm = {f"ARRAY_TASK_{name}": value for name, value in array.items()}
    return submit(folder, "sweep_array.slurm", "out", status=status, MOCK_STATUS=0, **slurm)


@pytest.mark.parametrize(
    ("indices", "step"), [([0, 2, 4], 1), ([1, 3, 5, 7], 2), ([0, 1, 2], 1), ([3, 10], 1), ([5], 1)]
)
def test_an_array_runs_every_part_once(tmp_path, indices, step):
    for index in indices:
        array_task(tmp_path, indices, index, step=step)
    parts = [options["-sweep_part"] for options in launches(tmp_path)]
    assert parts == [f"{i}/{len(indices)}" for i in range(len(indices))]


@pytest.mark.parametrize(("indices", "index"), [([0, 1, 4], 1), ([0, 2, 5], 0)])
def test_an_uneven_array_is_refused_with_the_remedy(tmp_path, indices, index):
    assert "--array=0-2" in array_task(tmp_path, indices, index, status=2).stderr
    assert not (tmp_path / "launches").exists()


@pytest.mark.parametrize("signal", [None, "TERM"])
def test_status_75_requeues_unless_the_job_was_cancelled(tmp_path, signal):
    """MPICH hands on 75 after SIGTERM too, where Open MPI returns 1."""
    cancel = f"sleep 0.3; kill -{signal} $PPID; sleep 0.1;" if signal else ""
    mock(tmp_path / "bin/mpirun", f"{cancel} exit 75")
    submit(tmp_path, "long_run.slurm", "-cells", "40,30", status=75)
    assert (tmp_path / "requeued").exists() == (signal is None)


@pytest.mark.parametrize("script", ["single_run.slurm", "long_run.slurm"])
def test_the_options_of_a_plane_arrive_whole(tmp_path, script):
    words = ["-cells", "40,30", "-gauges", "1,2; 3,4"]
    submit(tmp_path, script, *words, NTASKS=6, MOCK_STATUS=0)
    (options,) = launches(tmp_path)
    assert [options[name] for name in ("-n", "-cells", "-gauges")] == ["6", "40,30", "1,2; 3,4"]
    assert "-halo" not in options


def scaling(folder, *grids, ranks):
    submit(folder, "scaling.slurm", *grids, NTASKS=ranks, MOCK_STATUS=0)
    with open(folder / "scaling-7.csv") as file:
        return list(zip_longest(csv.DictReader(file), launches(folder)))


@pytest.mark.parametrize(
    ("grid", "ranks", "counts"),
    [
        ("64000x32000", 4096, [512, 1024, 2048, 4096]),
        ("64000,32000", 6, [6]),
        ("100x50", 64, [1, 2, 4]),
    ],
)
def test_a_plane_is_scaled_with_and_without_output(tmp_path, grid, ranks, counts):
    runs = scaling(tmp_path, grid, ranks=ranks)
    expected = [(output, count) for output in ("least", "default") for count in counts]
    assert [(row["output"], int(row["ranks"])) for row, _ in runs] == expected
    nx, ny = map(int, grid.replace("x", ",").split(","))
    for row, options in runs:
        assert (options["-n"], options["-cells"]) == (row["ranks"], f"{nx},{ny}")
        assert options["-domain"] == "-10,10,-10,10"
        assert ("-snapshots" in options) == (row["output"] == "least")
        assert (int(row["cells"]), row["grid"]) == (nx * ny, f"{nx}x{ny}")
        assert (row["steps"], row["ns_per_step"]) == ("1000", "2500000")


def test_a_line_is_scaled_with_both_halos(tmp_path):
    runs = scaling(tmp_path, "20", ranks=3)
    expected = [("2", "1"), ("2", "2"), ("2", "3"), ("9", "1"), ("9", "2")]
    assert [(row["halo"], row["ranks"]) for row, _ in runs] == expected
    assert [(options["-halo"], options["-n"]) for _, options in runs] == expected


@pytest.mark.parametrize("grid", ["1e6", "40x", "4x4x4", "0"])
def test_scaling_refuses_a_bad_grid_before_it_runs_any(tmp_path, grid):
    assert grid in submit(tmp_path, "scaling.slurm", "4000", grid, status=2, NTASKS=2).stderr
    assert not (tmp_path / "launches").exists()
