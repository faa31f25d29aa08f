"""A table or figure of the paper, and the checks that decide whether its claim held."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from matplotlib.figure import Figure

from ._runs import Runs


@dataclass(frozen=True)
class Check:
    """A measured number, and the range in which the paper's claim puts it. NaN lies in no range."""

    what: str
    measured: float
    least: float = -math.inf
    most: float = math.inf

    @property
    def passed(self) -> bool:
        return bool(math.isfinite(self.measured) and self.least <= self.measured <= self.most)

    @property
    def allowed(self) -> str:
        if self.least == -math.inf:
            return f"at most {self.most:.3g}"
        return (
            f"at least {self.least:.3g}" if self.most == math.inf else f"{self.least:.3g} to {self.most:.3g}"
        )


@dataclass
class Evidence:
    """What was computed for an exhibit. The first row of `table` is its heading."""

    checks: list[Check]
    figure: Figure | None = None
    table: list[list[str]] = field(default_factory=list)
    remark: str = ""


@dataclass(frozen=True)
class Exhibit:
    name: str  #: as the paper numbers it, such as "Figure 5"
    title: str
    shows: str
    claim: str
    paper_settings: str
    make: Callable[[Runs], Evidence]


def exhibit(
    name: str, title: str, *, shows: str, claim: str, paper_settings: str
) -> Callable[[Callable[[Runs], Evidence]], Exhibit]:
    return lambda make: Exhibit(name, title, shows, claim, paper_settings, make)


def panels(columns: int = 1, rows: int = 1) -> tuple[Figure, list[Any]]:
    """A figure of the page's width, and its axes row by row."""
    height = 3.7 if rows == 1 and columns < 3 else 3.1 * rows
    figure = Figure(figsize=(10.5 if columns > 1 else 8.5, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)
