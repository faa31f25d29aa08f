#!/usr/bin/python3
"""Calibrate the error bars: do they contain the truth, and by what margin?

Draws orbits, commands, solvers, methods, tolerances and starved settings at random, and grades every number
that has a bar against a much deeper run. Exits 1 if a bar misses, or if the median bar on H, F_t or F_r is
too wide among the runs that were given a tolerance.
"""

import argparse
import csv
import hashlib
import json
import math
import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from draws import KINDS, Run, draw_orbit, draw_run

ROOT = Path(__file__).resolve().parents[2]
TOTALS = ("H", "F_t", "F_r")
WIDEST_MEDIAN = 10
DEPTH = 3  # how many times narrower a bar must be, for its number to count as the truth
LABELS = ("l", "m", "i", "r", "theta", "chi")  # what tells the items of a list apart
REFUSED = 2  # the exit status of bad input


class Number(NamedTuple):
    re: Decimal
    im: Decimal
    bar: Decimal


Numbers = dict[str, Number]


@dataclass
class Trial:
    kind: str
    arguments: str
    margins: dict[str, float] = field(default_factory=dict)  # bar over true error
    missed: list[str] = field(default_factory=list)
    ungraded: int = 0


class Refused(Exception):
    pass


def label(item: dict[str, Any]) -> str:
    # The radius of a phase is computed, and may differ in its last digit.
    return "[" + " ".join(f"{name}={float(item[name]):.9g}" for name in LABELS if name in item) + "]"


def walk(node: Any, path: str) -> Iterator[tuple[str, Number]]:
    if isinstance(node, list):
        for item in node:
            yield from walk(item, path + label(item)) if isinstance(item, dict) else ()
    elif isinstance(node, dict) and "error" in node and ("value" in node or "re" in node):
        parts = node.get("value", node.get("re")), node.get("im", 0), node["error"]
        yield path, Number(*(Decimal("NaN" if part is None else part) for part in parts))
    elif isinstance(node, dict):
        for name, entry in node.items():
            yield from walk(entry, f"{path}/{name}".lstrip("/"))


def numbers_of(result: dict[str, Any]) -> Numbers:
    """Every number with a bar, by a name that is the same for the same number in any command."""
    if "results" in result:
        return dict(walk(result["results"][0], ""))
    return dict(walk(result, "modes" + label(result) if result["command"] in ("evolve", "converge") else ""))


def judge(kind: str, arguments: str, numbers: Numbers, truths: list[Numbers]) -> Trial:
    trial = Trial(kind, arguments)
    for name, number in numbers.items():
        if not all(part.is_finite() for part in number):
            trial.missed.append(name)
            continue
        rivals = [truth[name] for truth in truths if name in truth and truth[name].bar.is_finite()]
        gaps = [((number.re - x.re) ** 2 + (number.im - x.im) ** 2).sqrt() for x in rivals]
        # A shallow rival cannot measure the margin, but it can still show a miss.
        if any(gap > number.bar + x.bar for gap, x in zip(gaps, rivals)):
            trial.missed.append(name)
        gap = next((gap for gap, x in zip(gaps, rivals) if DEPTH * x.bar <= number.bar), None)
        if gap is None:
            trial.ungraded += 1
        else:
            trial.margins[name] = float(number.bar / gap) if gap else math.inf
    return trial


class Program:
    def __init__(self, path: Path, keep: Path | None) -> None:
        self.path, self.keep = path, keep
        self.known: dict[str, dict[str, Any]] = {}

    def text(self, arguments: str) -> str:
        command = [str(self.path), *arguments.split(), "--json", "--quiet", "--threads", "1"]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode == REFUSED:
            raise Refused(f"{arguments}: {done.stderr.strip()}")
        if not done.stdout:  # a missed tolerance or a disagreement still has a result
            raise RuntimeError(f"{arguments} failed: {done.stderr.strip()}")
        return done.stdout

    def run(self, arguments: str) -> dict[str, Any]:
        return json.loads(self.text(arguments), parse_float=Decimal)

    def truth(self, arguments: str) -> dict[str, Any]:
        """A deep run costs more than the runs that it grades, so it is made once, and can be kept."""
        if arguments not in self.known:
            path = self.keep and self.keep / f"{hashlib.sha256(arguments.encode()).hexdigest()[:16]}.json"
            text = path.read_text() if path and path.exists() else self.text(arguments)
            if path:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text)
            self.known[arguments] = json.loads(text, parse_float=Decimal)
        return self.known[arguments]

    def puncture_order(self, arguments: str) -> int:
        order = self.run(arguments + " --dry-run")["first_choices"][0]["puncture_order"]
        return int(order[0] if isinstance(order, list) else order)


def grade(program: Program, run: Run, own: bool) -> Trial:
    """`own` allows the deep 2+1D runs, for the numbers that only 2+1D gives."""
    numbers = numbers_of(program.run(run.arguments))
    if not run.truths:
        sides = [{name.removesuffix(side): x for name, x in numbers.items() if name.endswith(side)}
                 for side in ("/solver2d", "/solver1d")]
        return judge(run.kind, run.arguments, sides[0], sides[1:])
    truths = [text for text in run.truths if own or "{order}" not in text]
    order = program.puncture_order(run.arguments) if any("{order}" in text for text in truths) else None
    return judge(run.kind, run.arguments, numbers,
                 [numbers_of(program.truth(text.format(order=order))) for text in truths])


def median_margin(trials: Iterable[Trial], total: str) -> float:
    """Each run counts once. On an eccentric orbit it gives the median of the mean and of each phase."""
    def names_total(name: str) -> bool:
        return name == total or name.startswith("along_orbit") and name.endswith("/" + total)

    runs = [[margin for name, margin in trial.margins.items() if names_total(name)] for trial in trials]
    medians = [statistics.median(margins) for margins in runs if margins]
    return statistics.median(medians) if medians else math.nan


def summary(trials: list[Trial]) -> str:
    groups = {kind: [t for t in trials if t.kind == kind] for kind in sorted({t.kind for t in trials})}
    lines = ["| Runs | Count | Numbers graded | Ungraded | Missed | Median, H | F_t | F_r | Smallest |",
             "|---|---|---|---|---|---|---|---|---|"]
    for kind, group in (groups | {"all": trials}).items():
        margins = [margin for trial in group for margin in trial.margins.values()]
        counts = len(group), len(margins), sum(t.ungraded for t in group), sum(len(t.missed) for t in group)
        medians = [f"{median_margin(group, total):.3g}".replace("nan", "") for total in TOTALS]
        cells = [kind, *map(str, counts), *medians, f"{min(margins):.2g}" if margins else ""]
        lines.append("| " + " | ".join(cells) + " |")
    return "\n".join(lines)


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "selfforce")
    parser.add_argument("--seed", type=int, default=random.randrange(10**6), help="by default a fresh one")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS, help="the kinds of orbit")
    parser.add_argument("--orbits", type=int, default=2, help="how many of each kind (default 2)")
    parser.add_argument("--runs", type=int, default=20, help="how many on each orbit (default 20)")
    parser.add_argument("--only", nargs="+", default=[""], help="keep the runs whose kinds contain a text")
    parser.add_argument("--other-solver-only", action="store_true",
                        help="skip the deep 2+1D runs, and leave what only they give ungraded")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the deep runs for next time")
    parser.add_argument("--csv", type=Path, help="a file for the margin of every graded number")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="how many orbits at once")
    options = parser.parse_args()
    if not options.program.is_file():
        parser.error(f"there is no {options.program}; run ./run build, or give --program")
    return options


def runs_on_orbit(options: argparse.Namespace, kind: str, index: int) -> list[Run]:
    rng = random.Random(f"{options.seed} {kind} {index}")  # so that a run does not depend on other orbits
    orbit = draw_orbit(rng, kind)
    drawn: dict[str, Run] = {}
    while len(drawn) < options.runs:
        run = draw_run(rng, orbit)
        drawn[run.arguments] = Run(f"{kind}, {run.kind}", run.arguments, run.truths)
    return [run for run in drawn.values() if any(text in run.kind for text in options.only)]


def grade_all(options: argparse.Namespace, runs: list[Run]) -> list[Trial]:
    """The runs share an orbit, and with it their truths. Those that are refused give no trial."""
    program, trials = Program(options.program, options.keep), []
    for run in runs:
        start = time.monotonic()
        try:
            trials.append(trial := grade(program, run, own=not options.other_solver_only))
        except Refused as error:
            print(f"refused {error}", file=sys.stderr)
            continue
        misses = ", ".join(f"{name} ({trial.margins.get(name, math.nan):.2g})" for name in trial.missed)
        verdict = f"MISSED {run.arguments}: {misses}" if misses else f"inside {run.arguments}"
        print(f"{time.monotonic() - start:6.1f} s {verdict}", file=sys.stderr)
    return trials


def write_margins(path: Path, trials: list[Trial]) -> None:
    with path.open("w", newline="") as file:
        rows = [(trial.kind, trial.arguments, name, f"{margin:.3g}")
                for trial in trials for name, margin in trial.margins.items()]
        csv.writer(file).writerows([("kind", "run", "number", "bar_over_error"), *rows])


def main() -> int:
    options = read_options()
    orbits = [runs_on_orbit(options, kind, k) for k in range(options.orbits) for kind in options.kinds]
    with ThreadPoolExecutor(options.jobs) as pool:
        graded = pool.map(lambda runs: grade_all(options, runs), orbits)
        trials = [trial for on_one_orbit in graded for trial in on_one_orbit]
    refused = sum(map(len, orbits)) - len(trials)
    if options.csv:
        write_margins(options.csv, trials)
    if not trials:
        raise RuntimeError("these options leave no runs")

    print(f"Bar over true error, with --seed {options.seed}. {refused} more runs were refused.\n")
    print(summary(trials))
    held = [trial for trial in trials if "--tolerance" in trial.arguments]
    too_wide = [total for total in TOTALS if median_margin(held, total) > WIDEST_MEDIAN]
    for total in too_wide:
        print(f"\nGiven a tolerance, the median for {total} is {median_margin(held, total):.3g}: too wide.")
    return int(bool(too_wide) or any(trial.missed for trial in trials))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RuntimeError as error:
        sys.exit(f"calibrate.py: {error}")
