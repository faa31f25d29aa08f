#!/usr/bin/python3
"""Test the verification suite: plant each fault of faults.toml in a scratch copy, and see what catches it.

The checkout is never changed. Exits 1 if a fault survives `verify`.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MARKER = ".fault-scratch"  # only a folder that holds this is written to
CHECK_FAILED = 1


@dataclass
class Fault:
    name: str
    file: str
    correct: str
    wrong: str
    only: Sequence[str] = ()

    def planted(self, source: str) -> str:
        pattern = r"\s*".join(re.escape(character) for character in "".join(self.correct.split()))
        faulty, count = re.subn(pattern, lambda _: self.wrong, source)
        if count != 1:
            raise ValueError(f"{self.file} holds `{self.correct}` {count} times, not once; fix faults.toml")
        return faulty


def read_faults() -> list[Fault]:
    table = tomllib.loads(Path(__file__).with_name("faults.toml").read_text())
    return [Fault(**entry) for entry in table["fault"]]


def run(command: Sequence[str | Path], folder: Path, accepted: Sequence[int] = (0,)) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode not in accepted:
        raise RuntimeError(f"{command[0]} ended with status {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


class Scratch:
    """A copy of the checkout with its own build. Keeping it between runs keeps the rebuilds short."""

    def __init__(self, folder: Path, jobs: int, cmake_options: list[str]) -> None:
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
            copy = folder / name
            if not copy.exists() or copy.read_bytes() != (ROOT / name).read_bytes():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(ROOT / name, copy)

        options = [f"-DSELFFORCE_{part}=OFF" for part in ("TESTS", "MPI", "PYTHON", "BENCH")]
        if shutil.which("ccache"):
            options.append("-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")
        run(["cmake", "-S", ".", "-B", "build", "-G", "Ninja", *options, *cmake_options], folder)
        self.folder, self.jobs = folder, jobs

    def first_failure(self, only: Sequence[str] = ()) -> str | None:
        """Rebuilds and verifies. Describes the first check that fails, if one does."""
        run(["cmake", "--build", "build", "--parallel", str(self.jobs)], self.folder)
        command = ["build/selfforce", "verify", "--json", "--quiet", "--stop-at-first-failure"]
        command += ["--threads", str(self.jobs)] + (["--only", *only] if only else [])
        last = json.loads(run(command, self.folder, (0, CHECK_FAILED)))["checks"][-1]
        if last["passed"]:
            return None
        measured = last["measured"]
        found = f"{measured:.2g}" if isinstance(measured, (int, float)) else "no agreement"
        return f"`{last['name']}` | {'the run broke' if 'failure' in last else found} | {last['limit']:g}"

    def catcher(self, fault: Fault) -> str | None:
        path = self.folder / fault.file
        source = path.read_text()
        try:
            path.write_text(fault.planted(source))
            return self.first_failure(fault.only)
        finally:
            path.write_text(source)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", default=[""], help="keep the faults whose names contain a text")
    parser.add_argument("--list", action="store_true", help="name the faults, and check that they apply")
    parser.add_argument("--scratch", type=Path, default=ROOT / "build-faults")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("-D", dest="cmake", action="append", default=[], help="a CMake option for the copy")
    options = parser.parse_args()

    faults = [fault for fault in read_faults() if any(text in fault.name for text in options.only)]
    if not faults:
        parser.error("--only leaves no faults; see --list")
    for fault in faults:
        fault.planted((ROOT / fault.file).read_text())
    if options.list:
        print("\n".join(fault.name for fault in faults))
        return 0

    scratch = Scratch(options.scratch.resolve(), options.jobs, ["-D" + option for option in options.cmake])
    if failure := scratch.first_failure():
        raise RuntimeError(f"verify fails before any fault is planted: {failure}")
    print("| Fault | Caught by | Measured | Limit |\n|---|---|---|---|")
    survivors = 0
    for fault in faults:
        catcher = scratch.catcher(fault)
        survivors += catcher is None
        print(f"| {fault.name} | {catcher or 'SURVIVED | |'} |", flush=True)
    print(f"\n{len(faults) - survivors} of {len(faults)} faults were caught.")
    return int(survivors > 0)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (ValueError, RuntimeError) as error:
        sys.exit(f"plant_faults.py: {error}")
