"""-ts_type: PETSc's integrators on the same right-hand side check msv's own stepper."""

import numpy as np
import pytest
from problems import PROBLEMS

from harness import RUNS, assert_same_run, launch, solve

SMOOTH = {"options_file": RUNS / "uplift.opts", "final_time": 1, "snapshots": "0:0.25:1"}


@pytest.fixture(scope="module", params=["fvcf", "momentum"])
def exact_in_time(request, tmp_path_factory):
    return solve(tmp_path_factory.mktemp("own"), cfl=0.01, scheme=request.param, **SMOOTH)


@pytest.mark.parametrize(
    ("options", "order"),
    [
        ({"ts_type": "euler"}, 1),
        ({"ts_type": "ssp"}, 2),
        ({"ts_type": "rk", "ts_rk_type": "3bs", "ts_adapt_type": "none"}, 3),
    ],
)
def test_they_converge_on_msvs_own_solution(tmp_path, exact_in_time, options, order):
    errors = []
    for steps in (128, 256):
        result = solve(
            tmp_path, ts_dt=1 / steps, scheme=exact_in_time["scheme"], **SMOOTH, **options
        )
        assert result["steps"] == steps
        errors.append(np.abs(result["eta"] - exact_in_time["eta"]).mean())
    assert np.log2(errors[0] / errors[1]) > order - 0.2


@pytest.mark.parametrize("name", ["transcritical", "beach", "graded", "draining"])
def test_an_adaptive_integrator_agrees_on_any_ranks(tmp_path, name):
    own = solve(tmp_path, **PROBLEMS[name])
    petsc = solve(tmp_path, ts_type="rk", **PROBLEMS[name])
    assert np.abs(petsc["eta"] - own["eta"]).mean() < 1e-4
    assert_same_run(petsc, solve(tmp_path, 3, ts_type="rk", halo=9, **PROBLEMS[name]))


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"ts_type": "beuler"}, "beuler"),
        ({"ts_rk_type": "9z"}, "9z"),
        ({"ts_rk_typo": "4"}, "-ts_rk_typo"),
        ({"ts_dt": -1}, "-ts_dt"),
        ({"ts_max_time": 3}, "-ts_max_time"),
        ({"resume": True}, "-resume"),
        ({"max_steps": 3}, "-max_steps"),
        ({"walltime": 60}, "-walltime"),
        ({"checkpoint_interval": 60}, "-checkpoint_interval"),
    ],
)
def test_what_cannot_work_is_refused_by_name(tmp_path, options, name):
    message = launch(tmp_path, 2, 2, **SMOOTH, **{"ts_type": "rk", **options}).stderr
    assert name in message
    assert "PETSC ERROR" not in message


def test_an_unstable_step_fails(tmp_path):
    unstable = {**SMOOTH, "final_time": 1000, "ts_type": "euler", "ts_dt": 1}
    assert solve(tmp_path, 2, 3, **unstable)["status"] == "failed"


def test_a_few_unstable_steps_fail_before_they_overflow(tmp_path):
    launch(tmp_path, 2, 3, options_file=RUNS / "uplift.opts", ts_type="euler", ts_dt=1, model="sv")


@pytest.mark.parametrize(("cfl", "warnings"), [(0.8, 1), (0.1, 0)])
def test_euler_warns_of_long_steps(tmp_path, cfl, warnings):
    assert (
        launch(tmp_path, **SMOOTH, ts_type="euler", cfl=cfl).stderr.count("amplifies") == warnings
    )


@pytest.mark.parametrize("kind", ["rk", "ssp"])
def test_a_bed_that_jumps_fails_and_suggests_a_ramp(tmp_path, kind):
    assert "ramp" in launch(tmp_path, 2, 3, **SMOOTH, ts_type=kind, uplift_time="t > 0.5").stderr
