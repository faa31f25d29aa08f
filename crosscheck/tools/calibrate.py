#!/usr/bin/python3
"""Calibrate the error bars: do they contain the truth, and by what margin?

Runs both solvers at seeded random radii, tolerances and starved settings, and compares every total with the
frequency domain in quad precision. Exits 1 if a bar misses, or if the median bar on H or F_r is too wide.
"""

import argparse
import json
import math
import random
import statistics
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
TOTALS = ("H", "F_r", "F_t", "flux_infinity", "flux_horizon", "redshift")
SMALLEST_RADIUS, LARGEST_RADIUS = 4, 50
TRUTH = "--solver 1d --domain frequency --precision quad --tolerance 1e-12"
WIDEST_MEDIAN = 30
TOLERANCE_MISSED = 3  # the exit status of a run that still has a result

Result = dict[str, Any]


@dataclass
class Trial:
    kind: str
    arguments: str
    margins: dict[str, float]  # bar over true error, for each total
    missed: list[str]


def draw_radii(rng: random.Random, count: int) -> list[str]:
    """One radius from each of `count` equal intervals in ln r0."""
    span = LARGEST_RADIUS / SMALLEST_RADIUS
    return [f"{SMALLEST_RADIUS * span ** ((k + rng.random()) / count):.3f}" for k in range(count)]


def draw_settings(rng: random.Random, r0: float) -> Iterator[tuple[str, str]]:
    """The runs at one radius, as (kind, options)."""

    def tolerance(loosest: float, tightest: float) -> str:
        return f"--tolerance {10 ** -rng.uniform(loosest, tightest):.1e}"

    for loosest in (3, 4, 5, 6):
        yield "2d, a tolerance", tolerance(loosest, loosest + 1)
    yield "2d, few modes", f"--mmax {rng.randint(4, 9)}"
    yield "2d, low puncture order", f"--puncture-order {rng.randint(2, 5)} --mmax {rng.randint(8, 14)}"
    coarse = rng.randint(3, 4)
    yield "2d, coarse grid", f"--resolutions {coarse} {coarse + rng.randint(1, 2)}"
    yield "2d, short run", (
        f"--implicit-start=false --tmax {r0 * rng.uniform(15, 35):.0f} --resolutions 3 4 5 --mmax 5"
    )
    yield "1d time, a tolerance", "--solver 1d " + tolerance(3, 7)
    yield "1d time, few modes", f"--solver 1d --lmax {rng.randint(4, 12)}"
    yield "1d time, short run", f"--solver 1d --lmax 10 --tmax {r0 ** 1.5 * rng.uniform(6, 40):.0f}"
    yield "1d time, coarse grid", f"--solver 1d --lmax 12 --resolutions {rng.randint(6, 9)}"
    yield "1d frequency", "--solver 1d --domain frequency " + tolerance(4, 10)


def compute(options: argparse.Namespace, arguments: str) -> str:
    command = [str(options.program), "compute", "--json", "--quiet", "--threads", str(options.threads)]
    run = subprocess.run(command + arguments.split(), capture_output=True, text=True)
    if run.returncode not in (0, TOLERANCE_MISSED):
        raise RuntimeError(f"compute {arguments} failed: {run.stderr.strip()}")
    return run.stdout


def parse(text: str) -> Result:
    return json.loads(text, parse_float=Decimal, parse_int=Decimal)["results"][0]


def truth_at(options: argparse.Namespace, r0: str) -> Result:
    """The quad result. It costs more than all the runs at its radius, so it can be kept."""
    if options.keep is None:
        return parse(compute(options, f"--r0 {r0} {TRUTH}"))
    path = options.keep / f"r0={r0}.json"
    if not path.exists():
        text = compute(options, f"--r0 {r0} {TRUTH}")
        options.keep.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return parse(path.read_text())


def judge(kind: str, arguments: str, result: Result, truth: Result) -> Trial:
    trial = Trial(kind, arguments, {}, [])
    for name in TOTALS:
        error, bar = abs(result[name]["value"] - truth[name]["value"]), result[name]["error"]
        trial.margins[name] = float(bar / error) if error else math.inf
        if error > bar + truth[name]["error"]:
            trial.missed.append(name)
    return trial


def median_margin(trials: list[Trial], name: str) -> float:
    return statistics.median(trial.margins[name] for trial in trials)


def summary(trials: list[Trial]) -> str:
    groups = {trial.kind: [t for t in trials if t.kind == trial.kind] for trial in trials} | {"all": trials}
    lines = [
        "| Runs | Count | Inside their bars | Median, H | Median, F_r | Median, F_t | Smallest |",
        "|---|---|---|---|---|---|---|",
    ]
    for kind, group in groups.items():
        inside = sum(not trial.missed for trial in group)
        medians = " | ".join(f"{median_margin(group, name):.3g}" for name in ("H", "F_r", "F_t"))
        smallest = min(min(trial.margins.values()) for trial in group)
        lines.append(f"| {kind} | {len(group)} | {inside} | {medians} | {smallest:.2g} |")
    return "\n".join(lines)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "selfforce")
    parser.add_argument("--seed", type=int, default=2013)
    parser.add_argument("--radii", type=int, default=8, help="how many; each takes 13 runs (default 8)")
    parser.add_argument("--only", default="", help="keep the kinds of run whose names contain this text")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the quad results for next time")
    parser.add_argument("--threads", type=int, default=0)
    options = parser.parse_args()
    if not options.program.is_file():
        parser.error(f"there is no {options.program}; run ./run build, or give --program")

    rng = random.Random(options.seed)
    trials: list[Trial] = []
    for r0 in draw_radii(rng, options.radii):
        runs = [run for run in draw_settings(rng, float(r0)) if options.only in run[0]]
        truth = truth_at(options, r0) if runs else {}
        for kind, settings in runs:
            arguments = f"--r0 {r0} {settings}"
            trials.append(trial := judge(kind, arguments, parse(compute(options, arguments)), truth))
            margins = " ".join(f"{name} {margin:.2g}" for name, margin in trial.margins.items())
            print(f"{'MISSED' if trial.missed else 'inside'} {arguments}: {margins}", file=sys.stderr)
    if not trials:
        parser.error("--radii and --only leave no runs")

    print("Bar over true error\n\n" + summary(trials))
    too_wide = max(median_margin(trials, "H"), median_margin(trials, "F_r")) > WIDEST_MEDIAN
    return int(too_wide or any(trial.missed for trial in trials))


if __name__ == "__main__":
    sys.exit(main())
