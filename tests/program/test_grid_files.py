"""Grids and faults as users download them, and files that only look like them."""

import os
import re
import shutil
import socket

import netCDF4
import numpy as np
import pytest

from harness import (
    ENVIRONMENT,
    assert_same_run,
    command,
    execute,
    launch,
    public_data,
    solve,
)

BRIEF = {"final_time": 1e-3, "snapshots": 0}
NUMBER = r"(-?[\d.]+(?:e[+-]\d+)?)"
CHILE = {
    "fault_position": (-72.668, -35.826),
    "fault_depth": 35e3,
    "fault_length": 450e3,
    "fault_width": 100e3,
    "fault_slip": 15,
    "fault_strike": 16,
    "fault_dip": 14,
    "fault_rake": 104,
}

# The size, the first and last x and y, and the south-west and north-east samples.
DOWNLOADS = {
    "gebco_2024_n1.0*": (359, 363, -30.99375, -29.50208, -0.50208, 1.00625, -4344, -3876),
    "gebco_2024_n35*": (36, 2, -75.47708, -75.33125, 35.60208, 35.60625, -7, -32),
    "gebco2014_glider553.nc": (481, 61, -9.49583, -5.49583, 56.39583, 56.89583, -1306, 518),
    "GEBCO2014_*.tif": (480, 60, -9.49583, -5.50417, 56.40417, 56.89583, -1303, 350),
    "gebco_2022_*.asc": (607, 348, -119.51875, -116.99375, 32.33125, 33.77708, -1485, 468),
    "tut_bathy.nc": (73, 61, -66, -60, 30, 35, -4815, -4547),
    "Iceland.nc": (421, 121, -26, -12, 63, 67, -1263, -1540),
    "HI_topo_04.nc": (181, 85, 195, 210, 18, 25, -5494, -5269),
    "earth_relief_20m_holes.grd": (31, 31, 0, 10, 0, 10, -4746.5, 536),
    "etopo1_10min.asc": (7, 4, -125, -124, 48, 48.5, -110, 507),
    "topography1.tif": (321, 416, 382250.292, 382570.271, 6354265.93, 6354680.91, 24.4364, 16.4731),
    "MO01.xyz": (90, 276, 139.41124, 139.43321, 42.07790, 42.14580, -32.06, 50),
}
HOLES = {"earth_relief_20m_holes.grd": 171, "topography1.tif": 73}


@pytest.mark.parametrize("pattern", DOWNLOADS)
def test_a_download_loads_unedited(tmp_path, pattern):
    (path,) = public_data("grids").glob(pattern)
    silent = {"coordinates": "lonlat"} if path.suffix in (".asc", ".xyz") else {}
    status = 2 if pattern in HOLES else 0
    done = launch(tmp_path, status=status, bed_file=path, cells=(20, 20), **silent, **BRIEF)
    said = "# x # samples.*x from # to #, y from # to #.*# in its south-west and # in its north"
    found = re.search(said.replace(".*", r".*?\s").replace("#", NUMBER), done.stdout, re.DOTALL)
    assert found, done.stdout
    assert np.allclose(np.array(found.groups(), float), DOWNLOADS[pattern], rtol=0, atol=1e-5)
    if status:
        assert f"{HOLES[pattern]} holes" in done.stdout
        assert "has a hole (no data) near x = " in done.stderr


@pytest.mark.parametrize(
    ("reference", "faults"),
    [
        ("chile_2010/dtopo_usgs100227.tt3", CHILE),
        ("faults/alaska1964_test_data.tt3", {"fault_point": "sift"}),
    ],
    ids=["chile", "alaska"],
)
def test_the_uplift_is_geoclaws_at_every_node(tmp_path, reference, faults):
    if "fault_position" not in faults:
        faults = {**faults, "fault_file": public_data("faults/alaska1964.csv")}
    path = public_data(reference)
    nx, ny, _, west, south, _, dx, dy, _ = np.loadtxt(path, max_rows=9, usecols=0)
    wanted = np.loadtxt(path, skiprows=9)[::-1]
    domain = (west - dx / 2, west + (nx - 0.5) * dx, south - dy / 2, south + (ny - 0.5) * dy)
    sea = {"bed": 4000, "coordinates": "lonlat", "domain": domain, "cells": (int(nx), int(ny))}
    lifted = 4000 - solve(tmp_path, **sea, **faults, **BRIEF)["d"]
    assert np.abs(lifted - wanted).max() < 0.05 * wanted.max()
    from_file = 4000 - solve(tmp_path, **sea, uplift_file=path, **BRIEF)["d"]
    assert np.abs(from_file - wanted).max() < 1e-9


def test_a_finite_fault_model_gives_its_range(tmp_path):
    (tmp_path / "model.txt").write_text(
        "#Fault_segment=   1 nx(Along-strike)=   2 Dx= 30.00 km ny(downdip)=   1 Dy= 15.00 km\n"
        "#Lon.    Lat.    Depth\n150.0855 40.2698 8.0589\n149.9145 39.7302 11.9411\n"
        "#Lat. Lon. depth slip(cm) rake strike dip rupture_initial_time(s) rigidity(dyne/cm2)\n"
        "40.1349 150 10 400 90 180 15 0 0.3E+12\n39.8651 150 10 250 80 180 15 12 0.3E+12\n"
    )
    sea = {"bed": 4000, "coordinates": "lonlat", "domain": (149.5, 150.5, 39.5, 40.5)}
    faults = {"fault_file": "model.txt", "fault_point": "centre"}
    lifted = 4000 - solve(tmp_path, cells=(170, 222), **sea, **faults, **BRIEF)["d"]
    assert (lifted.max(), lifted.min()) == pytest.approx((1.189, -0.532), rel=0.02)


def seabed(lon, lat):
    return np.rint(-3000 + 900 * np.sin(np.radians(40 * lon)) * np.cos(np.radians(70 * lat)))


def write_netcdf(path, lon, lat, name="elevation", packing=None, by_columns=False, **attributes):
    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as file:
        for axis, places, unit in (("lon", lon, "degrees_east"), ("lat", lat, "degrees_north")):
            file.createDimension(axis, len(places))
            file.createVariable(axis, "f8", axis)[:] = places
            file[axis].units = unit
        values = seabed(*np.meshgrid(lon, lat))
        order = ("lon", "lat") if by_columns else ("lat", "lon")
        grid = file.createVariable(name, "f4", order)
        grid[:] = (packing or np.asarray)(values.T if by_columns else values)
        grid.setncatts(attributes)


LON, LAT = np.arange(176, 184.1, 0.25), np.arange(-20, -14.9, 0.25)
QUAKE = {
    **CHILE,
    "fault_position": (180, -17),
    "domain": (177, 183, -19, -16),
    "cells": (19, 23),
    "final_time": 200,
}


def test_every_form_of_one_grid_gives_one_run(tmp_path):
    write_netcdf(tmp_path / "plain.nc", LON, LAT)
    write_netcdf(tmp_path / "falling.nc", LON[::-1] - 360, LAT[::-1])
    write_netcdf(tmp_path / "seam.nc", (LON + 180) % 360 - 180, LAT, by_columns=True)
    write_netcdf(tmp_path / "globe.nc", np.arange(-180, 180, 0.25), LAT)
    write_netcdf(tmp_path / "depth.nc", LON, LAT, "z", np.negative, positive="down")
    packed = {"scale_factor": 0.5, "add_offset": -1000.0, "units": "meters"}
    write_netcdf(tmp_path / "packed.nc", LON, LAT, "z", lambda z: 2 * (z + 1000), **packed)
    for name in ("tiff.tif", "esri.asc"):
        execute(["gdal_translate", "-a_srs", "EPSG:4326", "plain.nc", name], tmp_path)
    first = solve(tmp_path, bed_file="plain.nc", **QUAKE)
    x, y = np.meshgrid(first["x"], first["y"])
    assert np.abs(first["d"] + seabed(x, y)).max() < 30
    for name in ("falling.nc", "seam.nc", "depth.nc", "packed.nc", "tiff.tif"):
        assert_same_run(first, solve(tmp_path, bed_file=name, **QUAKE))
    # Places are counted from another first sample here, and so round differently.
    assert np.abs(solve(tmp_path, bed_file="globe.nc", **QUAKE)["d"] - first["d"]).max() < 1e-8
    assert_same_run(first, solve(tmp_path, ranks=3, bed_file="esri.asc", **QUAKE))


def test_ranks_and_resumes_keep_the_bits_and_a_changed_grid_is_refused(tmp_path):
    write_netcdf(tmp_path / "sea.nc", LON, LAT)
    write_netcdf(tmp_path / "bay.nc", np.arange(179, 181, 0.05), np.arange(-18, -17, 0.05))
    options = {**QUAKE, "bed_file": "sea.nc", "bed_patch": "bay.nc", "final_time": 600}
    straight = solve(tmp_path, output="straight.h5", **options)
    solve(tmp_path, ranks=2, status=75, max_steps=3, **options)
    again = {**options, "output": "result.h5", "resume": True}
    assert "-fault_slip" in launch(tmp_path, status=2, **{**again, "fault_slip": 14}).stderr
    for option in ("bed_file", "bed_patch"):
        path = tmp_path / options[option]
        shutil.copy(path, tmp_path / "kept")
        with netCDF4.Dataset(path, "a") as file:
            file["elevation"][9, 9] += 1
        assert f"-{option} {path.name}: cannot resume" in launch(tmp_path, status=2, **again).stderr
        shutil.move(tmp_path / "kept", path)
    assert_same_run(straight, solve(tmp_path, ranks=4, **again))


def test_a_tile_of_a_global_file_costs_what_the_tile_does(tmp_path):
    """The file has GEBCO's 7 GB, nearly all of it unwritten."""
    with netCDF4.Dataset(tmp_path / "world.nc", "w", format="NETCDF3_64BIT_OFFSET") as file:
        file.set_fill_off()
        for axis, half in (("lon", 180), ("lat", 90)):
            file.createDimension(axis, 480 * half)
            file.createVariable(axis, "f8", axis)
        grid = file.createVariable("elevation", "i2", ("lat", "lon"))
        for axis, half in (("lon", 180), ("lat", 90)):
            file[axis][:] = (np.arange(480 * half) + 0.5) / 240 - half
        grid[23990:24250, 45590:45850] = -1234
    before = os.times()
    result = solve(tmp_path, bed_file="world.nc", domain=(10, 11, 10, 11), cells=(50, 50), **BRIEF)
    (tmp_path / "world.nc").unlink()
    assert os.times().children_user - before.children_user < 5
    assert np.all(result["d"] == 1234)


def test_a_projected_grid_passes_its_projection_on(tmp_path):
    write_netcdf(tmp_path / "sea.nc", LON, LAT)
    corners = ["-a_ullr", "500000", "4002100", "503300", "4000000"]
    for name in ("utm.tif", "utm.asc"):
        execute(["gdal_translate", "-a_srs", "EPSG:32654", *corners, "sea.nc", name], tmp_path)
        result = solve(tmp_path, bed_file=name, cells=(16, 10), **BRIEF)
        assert result["x"][0] == pytest.approx(500150)
        report = execute(["gdalinfo", "NETCDF:result.h5:eta_max"], tmp_path).stdout
        assert "UTM zone 54N" in report


def test_a_transect_with_graded_cells_crosses_the_grid(tmp_path):
    result = solve(
        tmp_path,
        bed_file=public_data("chile_2010/etopo10min120W60W60S0S.asc"),
        coordinates="lonlat",
        transect=(-76, -36, -72, -36),
        cells=800,
        shore_cell=100,
        final_time=10,
        **CHILE,
    )
    assert result["dx"].sum() == pytest.approx(359.8e3, rel=1e-3)
    assert result["dx"].min() < 101 < 1000 < result["dx"].max()
    assert result["d"][0] > 3000 > 0 > result["d"][-1]
    assert 4.5 < result["eta"][-1][result["d"] > 100].max() < 5.3


def test_without_gdal_a_run_says_what_to_install(tmp_path):
    write_netcdf(tmp_path / "sea.nc", LON, LAT)
    execute(["gdal_translate", "-a_srs", "EPSG:4326", "sea.nc", "sea.asc"], tmp_path)
    absent = {**ENVIRONMENT, "MSV_GDAL": str(tmp_path / "libgdal.so")}
    done = execute(command(bed_file="sea.nc", **QUAKE), tmp_path, 2, absent)
    assert "needs GDAL" in done.stderr
    assert "gdal-bin" in done.stderr
    execute(command(bed_file="sea.asc", **QUAKE), tmp_path, 0, absent)
    assert "gdal" not in execute(["ldd", command()[0]], tmp_path).stdout


def test_only_plain_local_files_are_opened(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        remote = f"/vsicurl/http://127.0.0.1:{server.getsockname()[1]}/sea.tif"
        (tmp_path / "sea.tif").write_text(
            '<VRTDataset rasterXSize="9" rasterYSize="9"><VRTRasterBand dataType="Int16" band="1">'
            f"<SimpleSource><SourceFilename>{remote}</SourceFilename></SimpleSource>"
            "</VRTRasterBand></VRTDataset>"
        )
        os.mkfifo(tmp_path / "pipe.nc")
        for name in (remote, remote.removeprefix("/vsicurl/"), "sea.tif", "pipe.nc"):
            assert "cannot read" in launch(tmp_path, status=2, bed_file=name, **QUAKE).stderr
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_damaged_or_unusable_grid_is_refused_with_the_cause(tmp_path):
    write_netcdf(tmp_path / "sea.nc", LON, LAT)
    execute(["gdal_translate", "sea.nc", "sea.tif"], tmp_path)
    for name, lost in (("sea.nc", 4), ("sea.tif", 1500)):
        (tmp_path / f"cut_{name}").write_bytes((tmp_path / name).read_bytes()[:-lost])
    write_netcdf(tmp_path / "uneven.nc", LON, LAT**3 / 400)
    huge = ["-outsize", "2000000000", "2", "-co", "SPARSE_OK=YES", "-co", "TILED=YES"]
    execute(["gdal_create", *huge, "-co", "BLOCKXSIZE=65536", "huge.tif"], tmp_path)
    execute(["gdal_translate", "-of", "GSAG", "sea.tif", "surfer.grd"], tmp_path)
    causes = {
        "surfer.grd": "Surfer grid",
        "cut_sea.nc": "cut short",
        "cut_sea.tif": "cut short",
        "uneven.nc": "y is not evenly spaced",
        "huge.tif": "more than the limit",
    }
    for name, cause in causes.items():
        done = launch(tmp_path, status=2, bed_file=name, coordinates="lonlat", **QUAKE)
        assert cause in done.stderr
    assert "-transect" in launch(tmp_path, status=2, bed_file="sea.nc", cells=9, **BRIEF).stderr
