"""The Makefile and the scripts that find and install what it needs."""

import contextlib

import pytest
from mocks import environment, mock

from harness import ROOT, execute, public_data


def tool(folder, *words, status=0, **settings):
    return execute(words, ROOT, status, environment(folder, **settings))


@pytest.fixture(autouse=True)
def nothing_is_installed(tmp_path):
    mock(tmp_path / "bin/sudo", 'exec "$@"')
    mock(tmp_path / "bin/apt-get", "exit 100")


@pytest.mark.parametrize("target", ["test", "lint", "run", "validate", "test-current", "install"])
def test_a_dry_run_succeeds_and_does_nothing(tmp_path, target):
    done = tool(tmp_path, "make", "-n", target)
    assert "src/cli/main.c" in done.stdout
    assert done.stderr == ""
    assert not (tmp_path / "build").exists()


def test_lint_covers_every_source_and_every_width_of_every_kernel(tmp_path):
    lines = tool(tmp_path, "make", "-n", "lint").stdout.splitlines()

    def commands(source, word):
        return [line for line in lines if f" {source.relative_to(ROOT)}" in line and word in line]

    for source in [*ROOT.glob("src/**/*.c"), *ROOT.glob("tests/**/*.c")]:
        assert len(commands(source, "clang-tidy")) == 1, source
        assert commands(source, "/lint/gcc/"), source
    kernels = list(ROOT.glob("src/**/kernel.c"))
    assert kernels
    for source in kernels:
        for compiler in ("gcc", "clang", "arm"):
            strict = [line for line in commands(source, f"/lint/{compiler}/") if "-Werror" in line]
            widths = {line.rpartition("-DKERNEL_NAME=")[2] for line in strict}
            assert widths >= {"scalar", "portable"}, (source, compiler)


def install_python_modules(folder, status):
    python = mock(folder / "python", f"test -e '{folder}/installed'")
    talk = f"""
        for i in {{0..99}}; do
          echo "Unpacking package $i"
          [[ $* != *Status-Fd=1* ]] || echo "pmstatus:libc6:amd64:$i.5000:Installing"
        done
        [[ $* == *install* ]] || exit 0
        if (({status})); then echo "E: the disk is full" >&2 && exit 100; fi
        touch '{folder}/installed'
    """
    mock(folder / "bin/apt-get", talk)
    return tool(folder, "tools/needs", "plot", status=status, PYTHON=python)


def test_apt_shows_progress_and_logs_the_rest(tmp_path):
    done = install_python_modules(tmp_path, 0)
    first, *progress = (done.stdout + done.stderr).splitlines()
    assert "python3-h5py" in first
    assert progress == [f"  installing, {percent}%" for percent in range(0, 100, 20)]
    assert (tmp_path / "build/apt.log").read_text().count("Unpacking") == 200


def test_a_failure_of_apt_shows_the_end_of_its_log(tmp_path):
    said = install_python_modules(tmp_path, 1).stderr
    assert "E: the disk is full" in said
    assert "build/apt.log" in said


@pytest.mark.parametrize("module", [{}, {"PETSC_DIR": "/opt/petsc"}])
def test_a_missing_compiler_behind_mpicc_is_named(tmp_path, module):
    mock(tmp_path / "bin/mpicc", '[ "$1" = -show ] && echo vendor-cc -lmpi')
    said = tool(tmp_path, "make", status=2, **module).stderr
    assert "mpicc runs the compiler vendor-cc, which is missing" in said
    assert "libpetsc" not in said


def hdf5_module(folder, setting, parallel):
    """Makes an HDF5, and returns its folder and the one variable that its module sets."""
    home = folder / "hdf5"
    (home / "lib/pkgconfig").mkdir(parents=True)
    (home / "include").mkdir()
    (home / "include/H5pubconf.h").write_text("#define H5_HAVE_PARALLEL 1\n" * parallel)
    (home / "lib/pkgconfig/hdf5.pc").write_text(
        f"includedir={home}/include\nName: hdf5\nDescription: a module\nVersion: 2\n"
        f"Cflags: -I{home}/include\nLibs: -L{home}/lib -lhdf5\n"
    )
    mock(home / "bin/h5pcc", "true")
    values = {
        "PKG_CONFIG_PATH": home / "lib/pkgconfig",
        "CPATH": home / "include",
        "PATH": f"{home}/bin:{environment(folder)['PATH']}",
    }
    return home, {setting: values.get(setting, home)}


@pytest.mark.parametrize(
    "setting", ["HDF5_DIR", "HDF5_ROOT", "EBROOTHDF5", "PKG_CONFIG_PATH", "CPATH", "PATH"]
)
def test_the_hdf5_of_a_module_wins(tmp_path, setting):
    home, module = hdf5_module(tmp_path, setting, parallel=True)
    includes, libraries = tool(tmp_path, "tools/libraries", **module).stdout.splitlines()
    assert includes.startswith(f"-isystem {home}/include")
    assert libraries.startswith(f"-L{home}/lib -Wl,-rpath,{home}/lib ")
    assert "/hdf5/openmpi" not in includes + libraries


@pytest.mark.parametrize("setting", ["HDF5_ROOT", "CPATH"])
def test_a_serial_hdf5_is_passed_over(tmp_path, setting):
    home, module = hdf5_module(tmp_path, setting, parallel=False)
    assert str(home) not in tool(tmp_path, "tools/libraries", **module).stdout


def test_data_that_is_missing_from_its_folder_fails(tmp_path, monkeypatch):
    monkeypatch.setenv("MSV_DATA", str(tmp_path))
    with pytest.raises(pytest.fail.Exception, match="lacks absent"):
        public_data("absent")


def test_data_beside_the_tree_is_used_where_it_exists(tmp_path, monkeypatch):
    monkeypatch.delenv("MSV_DATA", raising=False)
    monkeypatch.setattr("harness.ROOT", tmp_path / "msv")
    with pytest.raises(pytest.skip.Exception):
        public_data("monai")
    (tmp_path / "shared/data/monai").mkdir(parents=True)
    found = []
    with contextlib.suppress(pytest.skip.Exception):  # a skip must not pass for success
        found.append(public_data("monai"))
    assert found == [tmp_path / "shared/data/monai"]
