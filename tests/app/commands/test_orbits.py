"""Eccentric orbits and spin, from the options to each form of the result."""

import csv
import re
from pathlib import Path

import pytest

ECCENTRIC = "compute --p 10 --e 0.05 --solver 1d --domain frequency --lmax 8"
TEUKOLSKY = "compute --solver teukolsky --tolerance 1e-3"
LOCAL = ["H", "F_t", "F_r", "F_phi"]


def read_csv(name):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


@pytest.mark.parametrize("line, words", [
    ("compute --p 6.4 --e 0.2", ["--p = 6.4", "separatrix", "6 + 2e"]),
    ("compute --p 9 6.1 --e 0 0.1", ["--p = 6.1", "separatrix"]),
    ("compute --p 7 --e 1", ["--e = 1", "0 <= e < 1"]),
    ("compute --p 7 --e -0.1", ["--e = -0.1", "0 <= e < 1"]),
    ("compute --p 7 --r0 7", ["--r0", "--p", "only one"]),
    ("compute --r0 7 --e 0.2", ["--e", "--p P in place of --r0"]),
    ("compute --e 0.2", ["--e", "--p P"]),
    ("compute --r0 7 --phases 8", ["--phases", "--p P"]),
    ("compute --p 7 --phases 0", ["--phases", "1 or more"]),
    ("compute --p 7 --phases 257", ["--phases", "limit, 256"]),
    ("compute --p 7 --e 0.2 --scheme paper", ["--scheme = paper", "--scheme default"]),
    ("compute --p 7 --e 0.2 --solver teukolsky", ["--solver 2d", "--solver 1d"]),
    ("compute --p 7 --e 0.2 --solver 1d --domain frequency --precision quad", ["--precision double"]),
    ("compute --r0 7 --a 1", ["--a = 1", "-1 < a < 1"]),
    ("compute --r0 7 --a -1 --solver teukolsky", ["--a = -1", "-1 < a < 1"]),
    ("compute --r0 2.3 --a 0.5", ["--r0 = 2.3", "light ring", "2.3473"]),
    ("compute --r0 3.5 --a -0.5 --solver teukolsky", ["--r0 = 3.5", "light ring", "3.5321"]),
    ("compute --p 7 --e 0.2 --a 0.5", ["--a = 0.5", "spin with eccentricity", "--r0 R and --a A", "--p P"]),
    ("compute --r0 7 --e 0.2 --a 0.5", ["--a = 0.5", "spin with eccentricity"]),
    ("compute --r0 7 --a 0.5 --scheme paper", ["--a = 0.5", "--scheme default"]),
    ("compute --r0 7 --a 0 0.5 --solver 1d", ["--solver 2d", "--solver teukolsky"]),
    ("evolve --r0 7 --a 0.5 --l 2 --m 2", ["--solver 2d", "--solver teukolsky"]),
    ("evolve --r0 7 --m 2 --solver teukolsky", ["--solver", "for compute"]),
    ("compute --r0 7 --solver teukolsky --monopole flat", ["--monopole", "solver = 2d or 1d"]),
    ("compute --r0 7 --solver teukolsky --resolutions 5 6", ["--resolutions", "solver = 2d or 1d"]),
    ("compute --r0 7 --solver teukolsky --precision quad", ["--precision", "solver = 1d"]),
    ("compute --r0 7 --lmax 8", ["--lmax", "solver = 1d or teukolsky"]),
    ("evolve --p 7 --e 0.1 0.2 --m 2", ["--e", "one value"]),
    ("field --r0 7 --a 0.1 0.2 --m 2 --radii 9 --angles 1", ["--a", "one value"]),
    ("crosscheck --p 7 --e 0.2", ["--m 2"]),
    ("crosscheck --p 7 --e 0.2 --m 2 --field f.csv", ["--p = 7", "field file", "--r0"]),
    ("crosscheck --r0 7 --a 0.5 --m 2 --field f.csv", ["--a = 0.5", "field file", "--r0"]),
    ("analytic --a 0.5 --precision quad", ["--a = 0.5", "--precision double"]),
    ("analytic --a 0.5 --solution berndtson", ["--solution", "mass, stationary, translation"]),
    ("verify --a 0.5", ["--a", "does not take"]),
    ("compute --r0" + " 9" * 501 + " --a 0 0.1", ["limit of 1000 orbits"]),
], ids=lambda value: value[:70] if isinstance(value, str) else "")
def test_an_orbit_that_cannot_be_solved_is_refused_with_what_can(program, line, words):
    message = program.refusal(line)
    assert [word for word in words if word not in message] == [], message


def test_the_command_line_replaces_the_orbit_of_a_file_but_never_drops_its_spin(program):
    def settings(text, more):
        Path("run.toml").write_text(text)
        given = program.json("compute --dry-run --config run.toml " + more)["settings"]
        return {name: given[name] for name in ["r0", "p", "e", "phases"] if name in given}

    assert settings("p = 9\ne = 0.1\nphases = 4", "--r0 8") == {"r0": [8]}
    assert settings("r0 = 8", "--p 9") == {"p": [9], "e": 0, "phases": 16}
    Path("run.toml").write_text("r0 = 8\na = 0.5")
    assert "line 2: a = 0.5" in program.refusal("compute --config run.toml --p 9 --e 0.1")
    Path("run.toml").write_text("r0 = 8\np = 9")
    assert "only one" in program.refusal("compute --config run.toml")


def test_a_circle_named_by_p_has_the_circular_values_at_every_phase(program):
    [circle] = program.json(program.quick + " --r0 7")["results"]
    [orbit] = program.json(program.quick + " --p 7 --phases 3")["results"]
    assert (orbit["p"], orbit["e"]) == (7, 0) and "r0" not in orbit and "along_orbit" not in circle
    assert [(at["r"], at["F_r"]) for at in orbit["along_orbit"]] == [(7, circle["F_r"])] * 3
    # u^a F_a = 0, to round-off.
    assert orbit["F_phi"]["value"] == pytest.approx(-circle["F_t"]["value"] * 7**1.5, rel=1e-14)


def test_every_form_of_an_eccentric_result_has_the_force_along_the_orbit(program):
    line = ECCENTRIC + " --phases 4 --output run.h5 --resume"
    result = program.json(line + " --csv run.csv")
    [orbit] = result["results"]
    assert {"angular_flux_infinity", "angular_flux_horizon", "redshift"} <= orbit.keys()
    assert [at["r"] for at in orbit["along_orbit"]] == pytest.approx([10 / 1.05, 10, 10 / 0.95, 10])
    assert program.json(line) == result
    printed = re.findall(r"^ +(\d\.\d{4} .*)", program.run(line).stdout, re.M)
    for at, row, text in zip(orbit["along_orbit"], read_csv("run.csv"), printed, strict=True):
        assert [float(row[name]) for name in ["p", "e", "chi", "t"]] == [10, 0.05, at["chi"], at["t"]]
        for name, value in zip(LOCAL, text.split()[3::2], strict=True):
            assert (float(row[name]), float(row[name + "_error"])) == (at[name]["value"], at[name]["error"])
            assert abs(float(value) - at[name]["value"]) <= at[name]["error"] / 10 + 1e-16
    assert "--phases" in program.refusal(line + " --phases 8")
    assert "--e" in program.refusal(line + " --e 0.1")


def test_a_list_of_spins_gives_every_pair_and_only_what_the_solver_has(program):
    line = TEUKOLSKY + " --r0 12 20 --a -0.5 0.9 --output run.h5 --resume"
    result = program.json(line + " --csv run.csv")
    orbits = result["results"]
    assert [(orbit["r0"], orbit["a"]) for orbit in orbits] == [(12, -0.5), (20, -0.5), (12, 0.9), (20, 0.9)]
    assert orbits[3] == program.json(TEUKOLSKY + " --r0 20 --a 0.9 --domain frequency")["results"][0]
    assert not {"H", "F_r", "method"} & orbits[0].keys() and "monopole" not in result["settings"]
    assert [(h["l"], h["m"]) for h in orbits[0]["strain"]][:3] == [(2, 1), (2, 2), (3, 1)]
    # The hole gives energy to an orbit that turns more slowly than its horizon.
    assert orbits[0]["flux_horizon"]["value"] > 0 > orbits[2]["flux_horizon"]["value"]
    assert [(float(row["a"]), int(row["m"])) for row in read_csv("run.csv")] == [
        (orbit["a"], mode["m"]) for orbit in orbits for mode in orbit["modes"]]
    assert "r0 = 20 M, a = 0.9 M" in program.run(line).stdout
    assert "Boyer-Lindquist" in result["conventions"]["coordinates"]


def test_a_run_without_spin_names_it_in_the_json_and_keeps_its_columns(program):
    result = program.json(program.quick + " --r0 7 --csv run.csv")
    assert result["results"][0]["a"] == 0 and result == program.json(program.quick + " --r0 7 --a 0")
    assert list(read_csv("run.csv")[0])[:3] == ["r0", "l", "H"]


@pytest.mark.parametrize("line", [
    "compute --p 9 12 --e 0.1 0.2 --phases 8 --solver 1d --domain frequency",
    "compute --r0 9 --a -0.5 0.5 --solver teukolsky",
    "compute --p 9",
])
def test_a_dry_run_is_a_parameter_file_for_the_same_orbits(program, line):
    planned = program.json(line + " --dry-run")
    Path("printed.toml").write_text(program.run(line + " --dry-run").stdout)
    assert program.json("compute --dry-run --config printed.toml") == planned


def test_a_kerr_crosscheck_sets_the_invariants_beside_the_teukolsky_solvers(program):
    line = "crosscheck --r0 10 --a 0.5 --m 2 --tolerance 1e-3 --output run.h5 --resume"
    result = program.json(line + " --csv run.csv")
    assert (result["verdict"], result["a"], result["method"], result["rows"]) == ("agree", 0.5, "steady", [])
    [flux] = [row for row in result["invariants"] if row["quantity"] == "flux_infinity"]
    assert flux["solver2d"]["value"] == pytest.approx(flux["teukolsky"]["value"], rel=1e-3)
    assert len(read_csv("run.csv")) == len(result["invariants"])
    assert "beside the Teukolsky solver" in program.run(line).stdout


def test_the_closed_forms_of_kerr_are_tabulated_with_their_charges(program):
    result = program.json("analytic --a 0.6 --solution mass --radii 3")
    [sample] = result["samples"]
    assert (sample["energy"], sample["angular_momentum"]) == pytest.approx((1, 1.2), abs=1e-12)  # round-off
    assert [shift["monopole"] for shift in result["monopole_shifts"]] == ["lorenz", "berndtson", "flat"]
    assert "Boyer-Lindquist" in program.run("analytic --r0 5 --a 0.6 --solution translation").stdout


def test_the_table_of_results_is_what_the_program_gives(program):
    rows = [row for row in read_csv(program.source / "docs/results.csv") if row["r0"] == "10.0"]
    assert len(rows) > 1
    for row in rows:
        [fresh] = program.json(f"{TEUKOLSKY} --r0 10 --a {row['a']}")["results"]
        for name in ["redshift", "flux_infinity", "flux_horizon"]:
            gap = abs(float(row[name]) - fresh[name]["value"])
            assert gap <= float(row[name + "_error"]) + fresh[name]["error"]
