"""A grid in two dimensions is weighed against the memory before any of it is taken."""

import re
import resource

import pytest

from harness import is_sanitized, launch


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_grid_too_large_for_the_memory_is_refused_before_the_set_up(tmp_path, ranks):
    """The set-up would have found that the bed is not finite."""
    if is_sanitized():
        pytest.skip("the address sanitizer cannot start under a limit on memory")
    large = {"domain": [0, 1, 0, 1], "cells": [10000, 10000], "bed": "sqrt(-x)", "final_time": 1}
    said = launch(tmp_path, ranks, 2, {resource.RLIMIT_AS: 2**32}, **large).stderr
    (gigabytes,) = re.findall(r"-cells 10000,10000: .*needs ([\d.]+) GB of memory", said)
    assert float(gigabytes) * 1e9 / 10000**2 <= 200
    assert not list(tmp_path.iterdir())
