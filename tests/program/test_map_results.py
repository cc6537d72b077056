"""Results in two dimensions: what they hold, and that other tools put them in the right place."""

import csv
import re
import resource
import shutil
import subprocess

import numpy as np
import pytest
import xarray
from problems import ISLAND

from harness import ENVIRONMENT, assert_same_run, launch, load, solve

# Every cell has a depth of its own, so a map that is turned or shifted cannot pass.
PLANE = {"domain": [100, 900, -300, 200], "cells": [40, 20], "bed": "50 + x/100 + y/7"}
SPHERE = {"domain": [-80, -72, -35, -30], "cells": [40, 20], "bed": "5000 + x + 30*y"}
SPHERE["coordinates"] = "lonlat"


@pytest.fixture(scope="module")
def island(tmp_path_factory):
    folder = tmp_path_factory.mktemp("island")
    said = launch(folder, **ISLAND, output="result.h5").stdout
    return folder, load(folder / "result.h5"), said


def test_what_a_result_holds(island):
    _, result, said = island
    nx, ny = ISLAND["cells"]
    snapshots, samples = len(result["time"]), len(result["series/time"])
    sums = ["time", "mass", "energy", "hamiltonian", "bed_work", "flooded_area", "runup"]
    expected = {"x": (nx,), "y": (ny,), "time": (snapshots,), "gauges/time": (samples,)}
    expected |= dict.fromkeys(["eta", "u", "u_y", "h"], (snapshots, ny, nx))
    expected |= dict.fromkeys(["d", "eta_max", "arrival_time", "speed_max"], (ny, nx))
    expected |= {f"series/{name}": (samples,) for name in sums}
    expected |= {f"steps/{name}": (result["steps"],) for name in ["time", "dt", "error"]}
    expected |= {f"gauges/{name}": (3,) for name in ["x", "y", "name"]}
    expected |= {f"gauges/{name}": (samples, 3) for name in ["eta", "u", "u_y"]}
    assert {k: v.shape for k, v in result.items() if isinstance(v, np.ndarray)} == expected
    assert (result["format_version"], result["scheme"]) == (2, "momentum")
    assert result["runup"] > 0.01
    assert f"run-up {result['runup']:.5g}" in said
    assert f"highest eta {np.nanmax(result['eta_max']):.5g}" in said
    assert f"momentum scheme\n{nx} x {ny} cells on [-6, 6] x [-4, 4]" in said
    area = 12 * 8 / (nx * ny)
    assert result["series/mass"][-1] == pytest.approx(result["h"][-1].sum() * area, rel=1e-6)


def test_netcdf_tools_see_dimensions_units_and_names(island):
    path = island[0] / "result.h5"
    header = subprocess.check_output(["ncdump", "-h", path], text=True)
    assert "double eta(time, y, x)" in header
    assert "double speed_max(y, x)" in header
    assert 'mass:units = "m3"' in header
    assert "phony" not in header
    with xarray.open_dataset(path, group="gauges") as gauges:
        assert list(gauges.eta.y) == [0, 2.5, -4]
        assert list(gauges.eta["name"]) == [name.decode() for name in island[1]["gauges/name"]]
        assert len(set(gauges["name"].values)) == 3


@pytest.mark.parametrize("io", ["ompio", "^ompio"])
def test_four_ranks_write_the_same_and_the_gauge_at_their_corner_once(
    island, tmp_path, io, monkeypatch
):
    monkeypatch.setitem(ENVIRONMENT, "OMPI_MCA_io", io)
    solve(tmp_path, 4, 75, **ISLAND, max_steps=island[1]["steps"] // 2)
    result = solve(tmp_path, 3, **ISLAND, resume=True)
    assert_same_run(island[1], result)
    assert np.isfinite(result["gauges/eta"]).all()


def gdal(tool, *words):
    if not shutil.which(tool):
        pytest.skip("GDAL's programs are not installed")
    return subprocess.check_output([tool, *map(str, words)], text=True)


@pytest.mark.parametrize(
    ("problem", "x", "y", "depth"),
    [(PLANE, 790, -262.5, 50 + 7.9 - 37.5), (SPHERE, -73.1, -34.625, 5000 - 73.1 - 30 * 34.625)],
)
def test_a_map_lands_in_its_place(tmp_path, problem, x, y, depth):
    said = launch(tmp_path, 2, **problem, final_time=1, output="map.h5").stdout
    assert ("open NETCDF:map.h5:" in said) == (problem is SPHERE)
    with xarray.open_dataset(tmp_path / "map.h5") as run:
        assert float(run.d.sel(x=x, y=y, method="nearest")) == pytest.approx(depth)
    shutil.copy(tmp_path / "map.h5", tmp_path / "map.nc")
    first = re.search(r"SUBDATASET_1_NAME=(.*)", gdal("gdalinfo", tmp_path / "map.nc"))
    assert first[1].startswith("NETCDF:")
    name = f"NETCDF:{tmp_path}/map.h5:d"
    corner = re.search(r"Origin = \((.*),(.*)\)", gdal("gdalinfo", name)).groups()
    assert list(map(float, corner)) == pytest.approx(problem["domain"][::3])
    system = "-wgs84" if problem is SPHERE else "-geoloc"
    assert float(gdal("gdallocationinfo", "-valonly", system, name, x, y)) == pytest.approx(depth)


def test_a_result_too_large_for_the_disk_is_refused_before_the_set_up(tmp_path):
    """The set-up would have found that the bed is not finite."""
    large = {**PLANE, "cells": [1000, 1000], "bed": "sqrt(x - 500)", "final_time": 1}
    said = launch(tmp_path, 1, 4, {resource.RLIMIT_FSIZE: 2**24}, **large).stderr
    assert re.search(r"needs 0\.\d+ GB where the disk has room for 0.0168 GB.*-snapshots", said)
    assert not list(tmp_path.iterdir())


def test_a_sweep_digests_gauges_in_two_dimensions(island, tmp_path):
    options = {**ISLAND, "cells": None, "output": "sweep"}
    launch(tmp_path, 2, **options, vary_cells=["24x20", "x".join(map(str, ISLAND["cells"]))])
    with open(tmp_path / "sweep/summary.csv", newline="") as file:
        row = list(csv.DictReader(file))[1]
    result = island[1]
    assert (float(row["runup"]), row["front_right"]) == (result["runup"], "")
    assert float(row["eta_max"]) == np.nanmax(result["eta_max"])
    assert [float(row[f"peak_{n}"]) for n in (1, 2, 3)] == list(result["gauges/eta"].max(axis=0))
    over = np.abs(result["gauges/eta"][:, 1]) > result["front_threshold"]
    before, after = result["gauges/time"][over.argmax() - 1 :][:2]
    assert before <= float(row["arrival_2"]) <= after


def test_a_map_keeps_the_projection_of_its_bed(tmp_path):
    heights = -100 - np.add.outer(10 * np.arange(20), np.arange(30))  # the north row first
    corner = "ncols 30\nnrows 20\nxllcorner 500000\nyllcorner 4000000\ncellsize 100"
    np.savetxt(tmp_path / "bed.asc", heights, "%d", header=corner, comments="")
    gdal("gdal_translate", "-a_srs", "EPSG:32610", tmp_path / "bed.asc", tmp_path / "bed.tif")
    launch(tmp_path, 2, bed_file="bed.tif", cells=[29, 19], final_time=1, output="map.nc")
    name = f"NETCDF:{tmp_path}/map.nc:d"
    assert "UTM zone 10N" in gdal("gdalinfo", name)
    place = [-122.99, 36.15]
    bed, depth = (
        float(gdal("gdallocationinfo", "-valonly", "-wgs84", file, *place))
        for file in [tmp_path / "bed.tif", name]
    )
    assert depth == pytest.approx(-bed, abs=5.6)  # the cells lie half a node off, both ways


def test_a_gauge_north_of_one_members_grid_keeps_its_columns(tmp_path):
    for rows in [20, 40]:
        corner = f"ncols 20\nnrows {rows}\nxllcorner 0\nyllcorner 0\ncellsize 100"
        np.savetxt(tmp_path / f"{rows}.asc", np.full((rows, 20), -10), header=corner, comments="")
    run = {"cells": [20, 20], "final_time": 1e-3, "eta": "y/1e4", "gauges": "900,3000; 900,1000"}
    launch(tmp_path, **run, vary_bed_file=["20.asc", "40.asc"], output="sweep")
    with open(tmp_path / "sweep/summary.csv", newline="") as file:
        peaks = [float(row[f"peak_{n}"] or "nan") for row in csv.DictReader(file) for n in (1, 2)]
    assert peaks == pytest.approx([np.nan, 0.1, 0.3, 0.1], rel=1e-6, nan_ok=True)
