"""The scripts that test the tests must themselves be able to fail."""

import random
import re
import sys
from decimal import Decimal
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "crosscheck" / "tools"))
sys.path.insert(0, str(ROOT / "reference"))

import calibrate  # noqa: E402
import draws  # noqa: E402
import plant_faults  # noqa: E402
import rebuild  # noqa: E402


@pytest.mark.parametrize("fault", plant_faults.read_faults(), ids=lambda fault: fault.name)
def test_each_fault_still_applies_to_the_source(fault):
    source = plant_faults.with_faults(fault.file, plant_faults.read_faults()).decode()
    assert f"(planted_fault == {fault.number} ? (" in source


def test_a_fault_survives_reformatting_but_must_match_once():
    fault = plant_faults.Fault("sign", "a.cpp", "a + b", "a - b")
    assert fault.planted("x = a +\n    b;") == "x = (planted_fault == 1 ? (a - b) : (a + b));"
    for source in ("x = a;", "a + b, a + b"):
        with pytest.raises(ValueError, match="not once"):
            fault.planted(source)


def test_a_folder_with_other_files_is_not_used_as_scratch(tmp_path):
    (tmp_path / "README.md").write_text("mine")
    with pytest.raises(ValueError, match="holds other files"):
        plant_faults.Scratch(tmp_path, [], 1, [])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


class Pretended:
    """A build in which the fault "one" trips the check "x/a", and nothing else ever fails."""

    jobs = 1

    def verify(self, *options, fault=None):
        names = options[1:] if options[0] == "--only" else ("x/a", "x/b")
        failing = ["x/a"] if fault and fault.name == "one" else []
        return [{"name": name, "passed": name not in failing, "measured": 1, "limit": 0} for name in names]


def test_a_check_that_no_fault_trips_is_named_and_so_is_a_fault_that_survives(capsys):
    one, two = (plant_faults.Fault(name, "", "", "", [check])
                for name, check in (("one", "x/a"), ("two", "x/b")))
    assert plant_faults.try_faults(Pretended(), [one], survey=False, every_check=False)
    assert not plant_faults.try_faults(Pretended(), [one], survey=True, every_check=True)
    assert capsys.readouterr().out.endswith("No fault tripped: x/b\n")
    assert not plant_faults.try_faults(Pretended(), [one, two], survey=False, every_check=False)
    assert "| two | `x/b` | 1, SURVIVED |" in capsys.readouterr().out


def quantity(value, error):
    return {"value": 1 + Decimal(value), "error": Decimal(error)}


def test_calibration_sees_a_miss_beyond_double_precision_in_any_number_with_a_bar():
    def numbers(shift, bar, narrow):
        total = {"H": quantity(shift, bar), "modes": [{"m": 2, "flux_horizon": quantity(shift, narrow)}],
                 "along_orbit": [{"chi": 0, "F_r": quantity(shift, bar)}],
                 "strain": [{"l": 2, "m": 1, "re": 0, "im": Decimal(shift), "error": Decimal(narrow)}]}
        return calibrate.numbers_of({"results": [total]})

    truth = numbers("0", "1e-30", "1e-30")
    trial = calibrate.judge("kind", "", numbers("1e-20", "4e-20", "5e-21"), [truth])
    assert trial.missed == ["modes[m=2]/flux_horizon", "strain[l=2 m=1]"]
    assert [calibrate.median_margin([trial], total) for total in ("H", "F_r")] == [4, 4]

    mode = calibrate.numbers_of({"command": "evolve", "m": 2, "flux_horizon": quantity("1e-3", "1e-4"),
                                 "H": quantity("0", "1e-4")})
    trial = calibrate.judge("kind", "", mode, [truth])
    assert (trial.missed, trial.ungraded) == (["modes[m=2]/flux_horizon"], 1)


def test_calibration_takes_no_margin_from_a_shallow_truth_and_no_number_that_is_not_finite():
    def numbers(value, error):
        return calibrate.numbers_of({"results": [{"H": {"value": value, "error": error}}]})

    trial = calibrate.judge("", "", numbers(1, 2), [numbers(0, 1)])
    assert (trial.margins, trial.missed, trial.ungraded) == ({}, [], 1)
    assert calibrate.judge("", "", numbers(None, 2), [numbers(0, 1)]).missed == ["H"]


@pytest.mark.parametrize("kind", draws.KINDS)
def test_calibration_draws_every_command_that_prints_a_bar(kind):
    rng = random.Random(1)
    runs = draws.draw_runs(rng, draws.draw_orbit(rng, kind))
    assert {run.arguments.split()[0] for run in runs} >= {"compute", "evolve", "converge", "field"}
    assert all(run.arguments not in run.truths for run in runs)


@pytest.mark.parametrize("shift, status", [("0", 0), ("1e-15", 1)])
def test_rebuilding_sees_a_value_beyond_the_errors_and_keeps_the_tables(monkeypatch, tmp_path, shift, status):
    def shifted(solver, row):
        return {"F_t": rebuild.Entry(Decimal(row["F_t"]) * (1 + Decimal(shift)), Decimal(0),
                                     Decimal(row["F_t"]), Decimal(row["relerr"]))}

    monkeypatch.setitem(rebuild.TABLES, "m_modes", shifted)
    arguments = ["--program", sys.executable, "--tables", "m_modes", "--r0", "7", "--output"]
    assert rebuild.main([*arguments, str(tmp_path)]) == status
    assert len((tmp_path / "m_modes.csv").read_text().splitlines()) == 21
    with pytest.raises(SystemExit):
        rebuild.main([*arguments, str(ROOT / "reference")])


def test_each_check_has_a_fault_that_should_trip_it():
    source = "".join(path.read_text() for path in (ROOT / "crosscheck" / "src" / "verify").glob("*.cpp"))
    checks = set(re.findall(r'\{"([a-z-]+/[a-z0-9-]+)",', source))
    checks |= {f"solvers/fields-{m}" for m in ("negative-m", "m0", "m1", "m2", "m3", "m4")}  # named in a loop
    assert {name for fault in plant_faults.read_faults() for name in fault.trips} == checks
