#!/usr/bin/python3
"""Test the verification suite: plant the faults of faults.toml in a scratch copy, and see what catches each.

All of them go into one build, each behind a switch that is thrown when the program starts. Each fault names
the checks that it must trip. The checkout is never changed. Exits 1 if one of those passes with its fault or
fails without it, or if some check of `verify --full` was tripped by no fault.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
MARKER = ".fault-scratch"  # only a folder that holds this is written to
CHECK_FAILED = 1

Check = dict[str, Any]

# This goes at the top of each file that has a fault.
SWITCH = """#ifndef SELFFORCE_PLANTED
#define SELFFORCE_PLANTED
#include <cstdlib>
inline const int planted_fault = std::getenv("PLANTED_FAULT") ? std::atoi(std::getenv("PLANTED_FAULT")) : 0;
#endif
"""


@dataclass
class Fault:
    name: str
    file: str
    correct: str
    wrong: str
    trips: Sequence[str] = ()
    number: int = 1  # the value of the switch; 0 plants nothing

    def planted(self, source: str) -> str:
        pattern = r"\s*".join(re.escape(character) for character in "".join(self.correct.split()))
        switched = f"(planted_fault == {self.number} ? ({self.wrong}) : ({self.correct}))"
        faulty, count = re.subn(pattern, lambda _: switched, source)
        if count != 1:
            raise ValueError(f"{self.file} holds `{self.correct}` {count} times, not once; fix faults.toml")
        return faulty


def read_faults() -> list[Fault]:
    table = tomllib.loads(Path(__file__).with_name("faults.toml").read_text())
    return [Fault(**entry, number=number) for number, entry in enumerate(table["fault"], 1)]


def with_faults(name: str, faults: Sequence[Fault]) -> bytes:
    """A file of the checkout, with the faults that belong in it."""
    if all(fault.file != name for fault in faults):
        return (ROOT / name).read_bytes()
    source = (ROOT / name).read_text()
    for fault in faults:
        source = fault.planted(source) if fault.file == name else source
    return (SWITCH + source).encode()


def run(command: Sequence[str | Path], folder: Path, accepted: Sequence[int] = (0,), fault: int = 0) -> str:
    environment = os.environ | {"PLANTED_FAULT": str(fault)}
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, env=environment)
    if done.returncode not in accepted:
        raise RuntimeError(f"{command[0]} ended with status {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


class Scratch:
    """A copy of the checkout with its faults, and its own build. Keeping it keeps the next build short."""

    def __init__(self, folder: Path, faults: Sequence[Fault], jobs: int, cmake_options: list[str]) -> None:
        if folder.exists() and any(folder.iterdir()) and not (folder / MARKER).exists():
            raise ValueError(f"{folder} holds other files; give --scratch an empty or new folder")
        folder.mkdir(parents=True, exist_ok=True)
        names = run(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], ROOT).split("\0")
        wanted = {n for n in names if (ROOT / n).is_file() and not (ROOT / n).is_relative_to(folder)}
        marker = folder / MARKER
        for stale in set(marker.read_text().splitlines() if marker.exists() else ()) - wanted:
            (folder / stale).unlink(missing_ok=True)
        marker.write_text("\n".join(sorted(wanted)))
        for name in wanted:
            copy, content = folder / name, with_faults(name, faults)
            if not copy.exists() or copy.read_bytes() != content:
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(content)
        options = [f"-DSELFFORCE_{part}=OFF" for part in ("TESTS", "MPI", "PYTHON", "BENCH")]
        if shutil.which("ccache"):
            options.append("-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")
        run(["cmake", "-S", ".", "-B", "build", "-G", "Ninja", *options, *cmake_options], folder)
        run(["cmake", "--build", "build", "--parallel", str(jobs)], folder)
        self.folder, self.jobs = folder, jobs

    def verify(self, *options: str, fault: Fault | None = None) -> list[Check]:
        command = ["build/selfforce", "verify", "--json", "--quiet", "--threads", "1", *options]
        text = run(command, self.folder, (0, CHECK_FAILED), fault.number if fault else 0)
        return json.loads(text)["checks"]


def table_row(fault: Fault, check: Check) -> str:
    measured = check["measured"]
    found = f"{measured:.2g}" if isinstance(measured, (int, float)) else "no agreement"
    found = "the run broke" if "failure" in check else found + (", SURVIVED" if check["passed"] else "")
    return f"| {fault.name} | `{check['name']}` | {found} | {check['limit']:g} |"


def failing_without_faults(scratch: Scratch, names: list[str]) -> list[str]:
    """The checks of one group share their runs, so each group is one job."""
    groups = [[name for name in names if name.startswith(group)]
              for group in sorted({name.partition("/")[0] + "/" for name in names})]
    with ThreadPoolExecutor(scratch.jobs) as pool:
        results = pool.map(lambda group: scratch.verify("--only", *group), groups)
        return [check["name"] for checks in results for check in checks if not check["passed"]]


def try_faults(scratch: Scratch, faults: list[Fault], survey: bool, every_check: bool) -> bool:
    """Prints what each fault trips, and what none does. Says whether all was as it should be."""
    names = [check["name"] for check in scratch.verify("--list", "--full")]
    claimed = sorted({name for fault in faults for name in fault.trips})
    if failing := failing_without_faults(scratch, names if survey else claimed):
        raise RuntimeError(f"these checks fail without any fault: {', '.join(failing)}")

    def checks_with(fault: Fault) -> list[Check]:
        return scratch.verify(*(["--full"] if survey else ["--only", *fault.trips]), fault=fault)

    print("| Fault | Check | Measured | Limit |\n|---|---|---|---|")
    tripped, survivals = set(), 0
    with ThreadPoolExecutor(scratch.jobs) as pool:
        for fault, checks in zip(faults, pool.map(checks_with, faults)):
            tripped |= {check["name"] for check in checks if not check["passed"]}
            survivals += sum(check["passed"] and check["name"] in fault.trips for check in checks)
            for check in checks:
                if not check["passed"] or check["name"] in fault.trips:
                    print(table_row(fault, check), flush=True)
    unseen = [name for name in names if name not in tripped]
    print(f"\n{len(tripped)} of {len(names)} checks were seen to fail, and {survivals} missed a fault.")
    if unseen:
        print("No fault tripped: " + ", ".join(unseen))
    return survivals == 0 and not (unseen and every_check)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", default=[""], help="keep the faults whose names contain a text")
    parser.add_argument("--list", action="store_true", help="name the faults, and check that they apply")
    parser.add_argument("--survey", action="store_true", help="run every check on each fault, which is slow")
    parser.add_argument("--scratch", type=Path, default=ROOT / "build-faults")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("-D", dest="cmake", action="append", default=[], help="a CMake option for the copy")
    options = parser.parse_args()

    faults = [fault for fault in read_faults() if any(text in fault.name for text in options.only)]
    if not faults:
        parser.error("--only leaves no faults; see --list")
    for fault in faults:
        with_faults(fault.file, read_faults())
    if options.list:
        print("\n".join(f"{fault.name}: {', '.join(fault.trips)}" for fault in faults))
        return 0

    cmake_options = ["-D" + option for option in options.cmake]
    scratch = Scratch(options.scratch.resolve(), read_faults(), options.jobs, cmake_options)
    return int(not try_faults(scratch, faults, options.survey, every_check=options.only == [""]))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (ValueError, RuntimeError) as error:
        sys.exit(f"plant_faults.py: {error}")
