"""Tables as a user gives them. The C tests hold many more spellings and refusals."""

import resource

import numpy as np
import pytest

from harness import assert_same_run, launch, load, public_data, solve

RUN = {"cells": 100, "final_time": 20, "eta": "0.1*sech((x - 900)/100)", "bed_file": "bed.txt"}
CLEAN = "x,depth\n0,-2.5\n500,10\n750,12.25\n1500,40\n"

SAVED = {
    "European spreadsheet": (
        "Côte;\r\n;\r\nDistance (km);Elevation (m)\r\n0;2,5\r\n0,5;-10\r\n0,75;-12,25\r\n1,5;-40"
    ).encode("cp1252"),
    "Unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Fortran, falling": b"! X Z\n 1.5D+03 -4.0D+01\n 7.5D+02 -12.25\n 5.0D+02 -10.\n 0.0D+00 2.5\n",
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    (folder / "bed.txt").write_text(CLEAN)
    return solve(folder, **RUN)


@pytest.mark.parametrize("way", SAVED)
def test_each_way_of_saving_gives_the_same_bits(tmp_path, clean, way):
    (tmp_path / "bed.txt").write_bytes(SAVED[way])
    assert_same_run(solve(tmp_path, **RUN), clean)


def test_a_no_data_value_is_named_once_with_its_line(tmp_path):
    (tmp_path / "bed.txt").write_text(CLEAN.replace("12.25", "-9999"))
    done = launch(tmp_path, ranks=2, status=2, **RUN)
    assert done.stderr.count("-bed_file bed.txt: line 4 has the no-data value -9999") == 1


@pytest.mark.parametrize(
    ("name", "options", "layout", "metres", "understood"),
    [
        ("japan_trench.csv", {}, {"delimiter": ","}, 1, "column 4 'bathymetry', positive up"),
        ("aleutian_trench.txt", {}, {"skiprows": 2}, 1000, "'Distance (km)', times 1000"),
        ("sandy_hook_beach.csv", {"bed_positive": "up"}, {"delimiter": ","}, 1, "positive up"),
    ],
)
def test_public_transects_are_read_unedited(tmp_path, name, options, layout, metres, understood):
    path = public_data(f"transects/{name}")
    done = launch(tmp_path, bed_file=path, cells=3000, final_time=1, output="a.h5", **options)
    assert understood in done.stdout
    result = load(tmp_path / "a.h5")
    x, z = np.loadtxt(path, **layout).T[-2:]
    assert result["x"][0] + result["x"][-1] == pytest.approx(metres * (x[0] + x[-1]))
    after = np.searchsorted(metres * x, result["x"])
    middle, half = -(z[after] + z[after - 1]) / 2, abs(z[after] - z[after - 1]) / 2
    assert np.all(abs(result["d"] - middle) <= half + 1e-9)


def note_of(folder, **options):
    """What a run prints before its first step."""
    run = {"bed": 10, "domain": [0, 100], "cells": 10, "final_time": 100, "max_steps": 0}
    return launch(folder, status=75, **run, **options).stdout


def reading_of(folder, times, **options):
    """A record's values, as they raise a bed that lies too deep to be dried."""
    run = {"model": "sv", "bed": 1e4, "domain": [0, 1e9], "cells": 4, "uplift": 1}
    result = solve(folder, **run, final_time=times[-1], snapshots=times, **options)
    return 1e4 - result["d"][-len(times) :, 0]


@pytest.mark.parametrize(
    ("name", "start", "values", "understood"),
    [
        (
            "dart_21418.txt",
            "2011-03-11T05:46:24",
            {36: 5662.307, 1956: 5664.236},
            ["2952 rows", "gaps in 152 ", "column 8 'HEIGHT'", "t from -20784 "],
        ),
        ("dart_21418_notide.txt", None, {1956: 1.8731595}, ["averaged: 5"]),
        (
            "coops_1617760.csv",
            "2011-03-11T14:00",
            {1680: 1.49},
            ["'1MIN', the fullest", "month first"],
        ),
        ("coops_TG12340.txt", None, {27756: 0.67}, ["1441 rows", "gaps in 249 "]),
        ("delfland_tide.txt", None, {52313: 2.552}, ["to 2.552: column 2"]),
    ],
)
def test_public_records_are_read_unedited(tmp_path, name, start, values, understood):
    path = public_data(f"records/{name}")
    note = note_of(tmp_path, left_wave_file=path, start_date=start)
    assert [words for words in understood if words not in note] == []
    columns = {"dart_21418.txt": "YY,HEIGHT", "coops_1617760.csv": "DATE,1MIN"}.get(name)
    record = {"uplift_time_file": path, "uplift_time_columns": columns, "start_date": start}
    read = reading_of(tmp_path, list(values), **record)
    assert read == pytest.approx(list(values.values()), abs=1e-6)


def test_a_long_record_loads_in_proportionate_time(tmp_path):
    seconds = {}
    for rows in (100_000, 1_000_000):
        dates = np.datetime_as_string(np.datetime64("2020-01-01T00:00") + np.arange(rows))
        (tmp_path / "long.csv").write_text("time,level\n" + ",0.5\n".join(dates) + ",0.5\n")
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        note = note_of(tmp_path, left_wave_file="long.csv")
        seconds[rows] = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        assert f"t from 0 to {60 * (rows - 1)}," in note
    assert seconds[1_000_000] < 25 * seconds[100_000]


def test_corners_joined_by_lines_are_the_bed_of_their_formula(tmp_path):
    (tmp_path / "bed.txt").write_text("x,depth\n0,8\n512,8\n1024,4\n1024,2\n1536,2\n")
    table = solve(tmp_path, ranks=2, **RUN, model="sv", bed_interpolation="linear")
    x = table["x"]
    assert table["d"] == pytest.approx(
        np.where(x < 1024, np.minimum(8, 12 - x / 128), 2), abs=1e-14
    )


def test_smoothing_takes_out_ripples_and_keeps_the_slope(tmp_path):
    x = np.linspace(0, 1500, 3001)
    np.savetxt(tmp_path / "bed.txt", np.c_[x, 20 + x / 100 + np.sin(x)])
    result = solve(tmp_path, **RUN, bed_smoothing=50)
    assert abs(result["d"] - 20 - result["x"] / 100)[10:-10].max() < 1e-3


@pytest.mark.parametrize(
    ("name", "rows", "options", "words"),
    [
        ("bed", "x (km),depth\n0,9\n2,9", {"bed_scale": [-1, 1]}, "give -1000 in place of -1"),
        ("left_wave", "t,eta\n1299822360,0\n1299822420,1", {}, "miss the times of the run"),
        ("eta", "x,eta\n2000,0\n3000,1", {}, "cover no cell"),
        ("uplift", "x,uplift\n0.1,0\n0.9,1", {}, "cover no cell"),
        ("uplift_time", "t,factor\n0,1\n10,1", {"uplift": 1}, "-uplift_time starts at 1"),
    ],
)
def test_a_table_that_is_probably_not_what_was_meant(tmp_path, name, rows, options, words):
    (tmp_path / "bed.txt").write_text(CLEAN)
    (tmp_path / "other.txt").write_text(rows)
    run = {"cells": 100, "final_time": 0.01, "bed_file": "bed.txt", f"{name}_file": "other.txt"}
    assert launch(tmp_path, 2, **run, **options, quiet=True).stderr.count(words) == 1


def test_the_result_may_not_replace_a_table(tmp_path):
    (tmp_path / "bed.txt").write_text(CLEAN)
    assert "-bed_file" in launch(tmp_path, status=2, **RUN, output="./bed.txt").stderr
    assert (tmp_path / "bed.txt").read_text() == CLEAN
