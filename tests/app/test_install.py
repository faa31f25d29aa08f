import os
import subprocess
from pathlib import Path

import pytest

LINE = "evolve --r0 7 --m 2 --resolutions 5 6"


@pytest.fixture(scope="module")
def prefix(program, tmp_path_factory):
    """An installed copy, moved once since, so that it cannot rely on where it was put."""
    folder = tmp_path_factory.mktemp("install")
    subprocess.run(["cmake", "--install", program.build, "--prefix", folder / "first"], check=True)
    return (folder / "first").rename(folder / "moved")


def test_the_installed_program_needs_nothing_of_the_checkout(program, prefix):
    installed = type(program)(prefix / "bin/selfforce")
    assert installed.json(LINE) == program.json(LINE)
    assert installed.json("verify --only operator")["passed"]
    if (program.build / "selfforce_mpi.so").exists():
        assert installed.on_ranks(2).json(LINE)["F_t"] == program.json(LINE)["F_t"]

    loaded = installed.run("--version", env={**os.environ, "LD_DEBUG": "libs"}).stderr
    for text in [loaded, *(path.read_text() for path in prefix.rglob("*.cmake"))]:
        assert f"{program.source}/" not in text and f"{program.build}/" not in text


def test_an_outside_project_links_the_libraries(program, prefix):
    project = prefix / "share/doc/selfforce/examples/outside-project"
    subprocess.check_call(["cmake", "-S", project, "-B", "b", "-GNinja", f"-DCMAKE_PREFIX_PATH={prefix}"])
    subprocess.check_call(["cmake", "--build", "b"])
    printed = subprocess.check_output(Path("b/outside").resolve(), text=True)
    assert list(map(float, printed.split())) == [program.json(LINE)["F_t"]["value"]] * 2


def test_sources_without_git_that_differ_have_different_versions(program, tmp_path):
    """Otherwise one would resume from the other's checkpoints."""
    def version(name, text):
        root = tmp_path / name
        (root / "solver2d/include").mkdir(parents=True)
        (root / "solver2d/include/state.hpp").write_text(text)
        (root / "CMakeLists.txt").write_text(f"""
            cmake_minimum_required(VERSION 3.22)
            project(copy VERSION 1 LANGUAGES NONE)
            include("{program.source}/cmake/version.cmake")
            file(WRITE version "${{SELFFORCE_CODE_VERSION}}")""")
        subprocess.check_call(["cmake", "-S", root, "-B", root / "build"])
        return (root / "version").read_text()

    assert version("first", "rows") == version("same", "rows") != version("other", "tiles")
