"""Options as a user gives them. The C tests hold many more spellings and refusals."""

import re

import pytest

from harness import ROOT, assert_same_run, launch, load, solve

CLEAN = """\
# Île aux Marins
-domain -10,10
-cells 200
-bed "2 - 0.05*x"
-eta "0.1*sech(x)"
-gauges -1,2
-final_time 1
"""

SAVED = {
    "byte-order mark and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16 and CR": CLEAN.replace("\n", "\r").encode("utf-16"),
    "Latin-1 and no-break spaces": CLEAN.replace(" ", "\xa0").encode("latin-1"),
    "word processor": re.sub('"(.*)"', "\u201c\\1\u201d", CLEAN).replace("-", "\u2212").encode(),
    "typed": CLEAN.replace(",", ", ").replace("200", "= 2e2").replace('"', "").encode(),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    (folder / "run.opts").write_bytes(CLEAN.encode())
    return solve(folder, options_file="run.opts")


@pytest.mark.parametrize("way", SAVED)
def test_each_way_of_saving_gives_the_same_bits(tmp_path, clean, way):
    (tmp_path / "run.opts").write_bytes(SAVED[way])
    assert_same_run(solve(tmp_path, options_file="run.opts"), clean)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("-celss 100", "did you mean -cells?"),
        ("-log_veiw", "did you mean -log_view?"),
        ("-gravity", "a value is missing"),
        ("-gravity NaN", "not a number"),
        ("-cells 4294967297", "larger than the limit"),
        ("-bed 1+*x", "at character 3"),
        ("-bed 1+sqrt(5-x)", "not finite at x = 5"),
        ("-eta log(x)", "not finite at x = -9.95"),
        ("-cells 3", "too few cells for 2 ranks"),
    ],
)
def test_bad_input_gets_one_message_with_option_value_and_line(tmp_path, line, cause):
    (tmp_path / "run.opts").write_bytes(f"{CLEAN}{line}\n".encode())
    done = launch(tmp_path, ranks=2, status=2, options_file="run.opts")
    assert done.stderr.count(f"run.opts:8: {line}: ") == done.stderr.count(cause) == 1
    assert "PETSC ERROR" not in done.stdout + done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["run.opts"]


def test_the_options_attribute_repeats_a_run_from_another_folder(tmp_path):
    coast = tmp_path / "côte d'Azur #2"
    (coast / "data").mkdir(parents=True)
    (coast / "data" / 'line "B".csv').write_text("x (km);z\n0;-3\n0,01;-2\n0,02;0,4\n")
    (coast / "data" / "bed.opts").write_text("-bed_file 'line \"B\".csv'\n-bed_smoothing 1\n")
    (coast / "my run.opts").write_text(
        "-options_file data/bed.opts\n-cells 50 -final_time 9 -snapshots 0:0.7:9 -param_w 3\n"
        "-left_wave 0.1*sin(w*t) -gauges 1:2:19 -fields all\n"
    )
    launch(tmp_path, ranks=2, options_file=coast / "my run.opts", cells=120, final_time=3)
    first = load(tmp_path / "my run.h5")
    assert first["eta"].shape == (6, 120)

    (tmp_path / "later").mkdir()
    (tmp_path / "later" / "again.opts").write_bytes(first["options"].encode())
    again = solve(tmp_path / "later", options_file="again.opts")
    assert_same_run(again, first)
    assert again["options"] == first["options"]


def test_a_site_can_switch_off_gpu_aware_mpi(tmp_path, clean):
    (tmp_path / "run.opts").write_bytes(CLEAN.encode())
    assert_same_run(solve(tmp_path, options_file="run.opts", use_gpu_aware_mpi=0), clean)


def test_steady_flow_stands_on_the_sea_level(tmp_path):
    flow = {"domain": [0, 10], "cells": 20, "steady_velocity": 1}
    low = solve(tmp_path, bed="2 - x/20", **flow)
    high = solve(tmp_path, bed="1 - x/20", sea_level=1, **flow)
    assert high["u"] == pytest.approx(low["u"], abs=1e-14)
    assert high["eta"] == pytest.approx(low["eta"] + 1, abs=1e-14)


def test_the_reference_has_every_option_and_default_of_help(tmp_path):
    text = launch(tmp_path, help=True).stdout
    entries = re.findall(r"^  (-\w+)(.*(?:\n {9}.*)?)", text, re.MULTILINE)
    assert len(entries) > 65
    reference = (ROOT / "docs" / "options.md").read_text(encoding="utf-8").splitlines()
    for name, rest in entries:
        rows = [row for row in reference if re.match(rf"\| [^|]*`{name}\b", row)]
        default = re.search(r"\[([\w.-]+)\]$", rest)
        assert rows, name
        assert not default or default[1] in rows[0].split(" | ")[-1], name
