"""Numbers read off series and slices."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._results import Evolution, Table

Array = NDArray[Any]


def frequency(r0: float) -> float:
    return r0**-1.5


def tortoise(r: Any) -> Any:
    return r + 2 * np.log(r / 2 - 1)


def finest(result: Evolution, table: str) -> Table:
    return result.runs[-1].tables[table]


def largest(values: ArrayLike) -> float:
    return float(np.abs(values).max())


def slope(x: ArrayLike, y: ArrayLike) -> float:
    return float(np.polyfit(np.asarray(x, float), np.asarray(y, float), 1)[0])


def power(x: ArrayLike, y: ArrayLike) -> float:
    """The exponent of the power law that fits |y| best."""
    return slope(np.log(x), np.log(np.abs(y)))


def fit(basis: Sequence[Array], y: Array) -> tuple[Array, float]:
    """Least-squares coefficients, and the largest residual."""
    matrix = np.stack(basis, axis=-1)
    scales = np.abs(matrix).max(axis=0)
    coefficients = np.linalg.lstsq(matrix / scales, y, rcond=None)[0] / scales
    return coefficients, largest(matrix @ coefficients - y)


def last(series: Table, duration: float) -> Array:
    """Picks the end of a time series."""
    return series.t >= series.t[-1] - duration


def swing(values: Array) -> float:
    """Half the range of a real series, or the largest such among its columns."""
    return largest(np.ptp(values, axis=0)) / 2
