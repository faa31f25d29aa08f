"""Rewrites docs/results.csv and the tables of docs/results.md from the commands below.

    PYTHONPATH=build/python /usr/bin/python3 docs/figures/results.py [FOLDER of kept runs]
"""

import csv
import re
import sys
from pathlib import Path
from typing import Any

from selfforce import Sweep
from selfforce.reproduce._runs import Runs
from selfforce.reproduce._tables import with_bar

PAGE = Path(__file__).resolve().parents[1] / "results.md"
GENERATED = re.compile(r"(?<=<!-- Written by docs/figures/results.py -->\n).*(?=<!-- End -->)", re.S)
ORBIT = ["r0", "a", "p", "e"]
QUANTITIES = ["H", "F_t", "F_r", "F_phi", "redshift", "flux_infinity", "flux_horizon",
              "angular_flux_infinity", "angular_flux_horizon"]
FREQUENCY = {"solver": "1d", "domain": "frequency"}
KERR = [{"r0": r0, "a": a} for r0, a in [(10, -0.9), (8, -0.5), (6, 0.5), (10, 0.5), (4, 0.9), (10, 0.9)]]

# Each table's heading, the settings of each compute behind it, and the quantities that the page shows.
TABLES: list[tuple[str, list[dict[str, Any]], list[str]]] = [
    ("Circular orbits in Schwarzschild",
     [{"r0": [5, 6, 7, 8, 10, 14, 20, 50, 100], **FREQUENCY, "tolerance": 1e-9}],
     ["H", "F_t", "F_r", "redshift"]),
    ("Eccentric orbits in Schwarzschild", [{"p": [7, 10, 14], "e": e, **FREQUENCY} for e in (0.1, 0.2, 0.4)],
     ["H", "redshift", "flux_infinity", "angular_flux_infinity"]),
    ("Circular orbits in Kerr: the redshift and the fluxes",
     [{**orbit, "solver": "teukolsky", "tolerance": 1e-10} for orbit in KERR],
     ["redshift", "F_t", "flux_infinity", "flux_horizon"]),
    ("Circular orbits in Kerr: H and the radial force",
     [{**orbit, "solver": "2d"} for orbit in KERR], ["H", "F_r", "redshift"]),
]


def section(heading: str, commands: list[str], results: list[Any], shown: list[str]) -> str:
    labels = [name for name in ORBIT if name in results[0] and any(result[name] for result in results)]
    rows = [labels + shown, ["---"] * len(labels + shown)]
    rows += [[*(f"{result[name]:g}" for name in labels),
              *(with_bar(result[name].value, result[name].error) for name in shown)] for result in results]
    table = "".join(f"| {' | '.join(cells)} |\n" for cells in rows)
    lines = "".join(f"./run {command}\n" for command in commands)
    return f"## {heading}\n\n```sh slow\n{lines}```\n\n{table}\n"


def csv_row(result: Any, command: str) -> dict[str, Any]:
    row = {name: result[name] for name in ORBIT if name in result}
    for name in filter(result.__contains__, QUANTITIES):
        row |= {name: result[name].value, f"{name}_error": result[name].error}
    return row | {"code_version": result.code_version, "command": command}


def main() -> None:
    runs = Runs(quick=False, keep=Path(sys.argv[1]) if sys.argv[1:] else None)
    text, rows = "", []
    for heading, computes, shown in TABLES:
        runs.used, results = [], []
        for settings in computes:
            answer = runs("compute", **settings)
            orbits: list[Any] = list(answer) if isinstance(answer, Sweep) else [answer]
            for result in orbits:
                if not result.tolerance_met:
                    sys.exit(f"{runs.used[-1]} missed its tolerance")
                results.append(result)
                rows.append(csv_row(result, runs.used[-1]))
        text += section(heading, runs.used, results, shown)
    PAGE.write_text(GENERATED.sub(lambda _: text, PAGE.read_text(encoding="utf-8")), encoding="utf-8")
    numbers = [name + end for name in QUANTITIES for end in ("", "_error")]
    with PAGE.with_suffix(".csv").open("w") as file:
        writer = csv.DictWriter(file, [*ORBIT, *numbers, "code_version", "command"], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()
