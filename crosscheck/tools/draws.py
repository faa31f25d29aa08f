"""The random runs of calibrate.py, and the deeper runs that grade them. Each is a command line."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass

KINDS = ("circular", "eccentric", "kerr")
SAME_PUNCTURE = "--puncture-order {order}"  # a single m-mode of H or F_r depends on it


@dataclass(frozen=True)
class Orbit:
    kind: str
    options: str
    nearest: float
    farthest: float
    modes: tuple[int, ...]  # the m that runs of one mode choose from, so that they can share their truths
    e: float = 0


@dataclass(frozen=True)
class Run:
    kind: str
    arguments: str
    # For each number the first of these that has it, and with a much narrower bar, is the truth. Another
    # solver comes first. The run's own comes last, for what no other gives.
    truths: tuple[str, ...]
    weight: float = 1  # how often it is drawn; the dearest runs are the rarest


def draw_orbit(rng: random.Random, kind: str) -> Orbit:
    def between(low: float, high: float) -> float:
        return round(low * (high / low) ** rng.random(), 3)

    modes = tuple(rng.sample(range(8), 3 if kind == "eccentric" else 8))
    if kind == "circular":
        r0 = between(4, 50)
        return Orbit(kind, f"--r0 {r0}", r0, r0, modes)
    if kind == "kerr":
        a = round(rng.uniform(-0.9, 0.9), 3)
        r0 = between(max(4, 6 - 3 * a), 20)  # from near the innermost stable orbit
        return Orbit(kind, f"--r0 {r0} --a={a}", r0, r0, modes)
    e = round(0.01 + 0.49 * rng.random() ** 1.5, 3)
    p = between(max(7, 6.2 + 2 * e), 14)
    return Orbit(kind, f"--p {p} --e {e}", p / (1 + e), p / (1 - e), modes, e)


def draw_tolerance(rng: random.Random, loosest: float, tightest: float) -> str:
    return f"--tolerance {10 ** -rng.uniform(loosest, tightest):.1e}"


def deep_totals(orbit: Orbit) -> tuple[str, ...]:
    """The deepest runs of the solvers in one radial dimension."""
    frequency = f"compute {orbit.options} --solver 1d --domain frequency"
    teukolsky = f"compute {orbit.options} --solver teukolsky --lmax 70"
    return {
        "circular": (f"{frequency} --precision quad --tolerance 1e-15", teukolsky),
        "eccentric": (f"{frequency} --tolerance {1e-9 if orbit.e < 0.2 else 1e-8}",),
        "kerr": (teukolsky,),
    }[orbit.kind]


def tightest_in_2d(orbit: Orbit) -> float:
    return {"circular": 8, "eccentric": 5 if orbit.e > 0.3 else 6, "kerr": 6.5}[orbit.kind]


def deep_grid(orbit: Orbit) -> str:
    resolution = {"circular": 12, "eccentric": 8, "kerr": 10}[orbit.kind]
    return f"--resolutions {resolution} --tolerance {10 ** -(tightest_in_2d(orbit) + 2):.1e}"


def sums_in_2d(rng: random.Random, orbit: Orbit) -> Iterator[Run]:
    circular, eccentric = orbit.kind == "circular", orbit.kind == "eccentric"
    own = () if eccentric else (f"compute {orbit.options} --mmax 10 {deep_grid(orbit)} {SAME_PUNCTURE}",)
    coarse, length = rng.randint(3, 4), orbit.farthest**1.5 * rng.uniform(8, 25)
    for kind, weight, settings in [
        ("a tolerance", 3, draw_tolerance(rng, 3, tightest_in_2d(orbit))),
        ("few modes", 1, f"--mmax {rng.randint(4, 9)}"),
        ("low puncture order", 0.4, f"--puncture-order {rng.randint(2, 5)} --mmax {rng.randint(8, 14)}"),
        ("coarse grid", 0.6, f"--resolutions {coarse} {coarse + rng.randint(1, 2)}"),
        ("evolution, a tolerance", 0.3, "--method evolution " + draw_tolerance(rng, 3, 6 if circular else 4)),
        ("short evolution", 0.2, f"--method evolution --tmax {length:.0f} --resolutions 3 4 5 --mmax 3"),
    ]:
        yield Run(f"2d, {kind}", f"compute {orbit.options} {settings}", deep_totals(orbit) + own,
                  weight / 3 if eccentric else weight)


def modes_in_2d(rng: random.Random, orbit: Orbit) -> Iterator[Run]:
    eccentric, tightest = orbit.kind == "eccentric", tightest_in_2d(orbit)
    mode = f"{orbit.options} --m {rng.choice(orbit.modes)}"
    other = () if eccentric else deep_totals(orbit)[-1:]
    truths = other + (f"evolve {mode} {deep_grid(orbit)} {SAME_PUNCTURE}",)
    yield Run("2d, one mode", f"evolve {mode} {draw_tolerance(rng, 3, tightest)}", truths, 4)
    yield Run("2d, one mode by evolution", f"evolve {mode} --method evolution {draw_tolerance(rng, 3, 5)}",
              truths, 0.3 if eccentric else 1)
    yield Run("2d, converge", f"converge {mode}", truths, 0.3 if eccentric else 1)
    if orbit.kind == "circular":
        settings = f"--scheme paper --resolutions 3 4 5 --tmax {rng.randint(100, 250)}"
        yield Run("2d, the paper's scheme", f"evolve {mode} {settings}", other, 0.5)
    points = (f"--radii {rng.uniform(2.5, orbit.nearest):.2f} {orbit.farthest * rng.uniform(1, 3):.2f}"
              f" --angles {rng.uniform(0.1, 1):.2f} {rng.uniform(1, math.pi / 2):.2f}")
    yield Run("2d, field", f"field {mode} {points} {draw_tolerance(rng, 3, 5)}",
              (f"field {mode} {points} {deep_grid(orbit)}",), 0.5 if eccentric else 1.5)
    if orbit.kind != "kerr":  # its result holds its own truth
        settings = f"--domain frequency --corrections=false {draw_tolerance(rng, 3, min(tightest, 6))}"
        yield Run("2d, projections", f"crosscheck {mode} {settings}", (), 0.5 if eccentric else 1.5)


def runs_in_1d(rng: random.Random, orbit: Orbit) -> Iterator[Run]:
    circular = orbit.kind == "circular"
    for kind, weight, settings in [
        ("time, a tolerance", 1.5, draw_tolerance(rng, 3, 8 if circular else 5)),
        ("time, few modes", 0.5, f"--lmax {rng.randint(4, 10)}"),
        ("time, short run", 0.5, f"--lmax 8 --tmax {orbit.farthest ** 1.5 * rng.uniform(10, 40):.0f}"),
        ("time, coarse grid", 0.5, f"--lmax 10 --resolutions {rng.randint(6, 9)}"),
        ("frequency, a tolerance", 3, "--domain frequency " + draw_tolerance(rng, 3, 11 if circular else 6)),
        ("frequency, few modes", 2, f"--domain frequency --lmax {rng.randint(4, 16)}"),
    ]:
        yield Run(f"1d {kind}", f"compute {orbit.options} --solver 1d {settings}", deep_totals(orbit)[:1],
                  weight)
    degree = rng.randint(0, 8)
    mode = f"{orbit.options} --l {degree} --m {rng.randint(0, degree)}"
    radii = f"--radii {rng.uniform(2.5, orbit.nearest):.2f} {orbit.farthest * rng.uniform(1, 3):.2f}"
    depth = "--precision quad --tolerance 1e-20" if circular else "--tolerance 1e-11"
    truths = (f"evolve {mode} {radii} --domain frequency {depth}",)
    yield Run("1d time, one mode", f"evolve {mode} {radii} {draw_tolerance(rng, 3, 8)}", truths, 3)
    yield Run("1d time, converge", f"converge {mode}", truths)
    tolerance = draw_tolerance(rng, 3, 12 if circular else 8)
    yield Run("1d frequency, one mode", f"evolve {mode} {radii} --domain frequency {tolerance}", truths, 2)


def runs_of_teukolsky(rng: random.Random, orbit: Orbit) -> Iterator[Run]:
    start, truths = f"compute {orbit.options} --solver teukolsky", deep_totals(orbit)
    yield Run("teukolsky, a tolerance", f"{start} {draw_tolerance(rng, 3, 12)}", truths, 2)
    yield Run("teukolsky, few modes", f"{start} --lmax {rng.randint(6, 20)}", truths)


def draw_runs(rng: random.Random, orbit: Orbit) -> list[Run]:
    """One run of each kind that the orbit admits."""
    runs = [*sums_in_2d(rng, orbit), *modes_in_2d(rng, orbit)]
    if orbit.kind != "kerr":
        runs += runs_in_1d(rng, orbit)
    if orbit.kind != "eccentric":
        runs += runs_of_teukolsky(rng, orbit)
    return runs


def draw_run(rng: random.Random, orbit: Orbit) -> Run:
    runs = draw_runs(rng, orbit)
    return rng.choices(runs, [run.weight for run in runs])[0]
