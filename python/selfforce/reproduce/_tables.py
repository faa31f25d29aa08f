"""The paper's two tables."""

import math
from decimal import Decimal

from .. import _core
from .._results import Amplitude
from ._exhibit import Check, Evidence, exhibit
from ._runs import Runs


def _printed(table: str, *columns: str) -> list[dict[str, Decimal]]:
    """The paper's entries, with the digits that it prints."""
    cells = [_core.reference_column(table, column) for column in columns]
    return [dict(zip(columns, map(Decimal, row))) for row in zip(*cells)]


def _with_bar(value: float | Decimal, error: float | Decimal, digits: int = 2) -> str:
    """Such as 3.009870(12)e-2, where the bar is rounded up."""
    exponent = Decimal(value).adjusted()
    unit = max(Decimal(error).adjusted() - digits + 1, exponent - 15)
    mantissa = Decimal(value).scaleb(-exponent)
    bar = math.ceil(Decimal(error).scaleb(-min(unit, exponent)))
    return f"{mantissa:.{max(exponent - unit, 0)}f}({bar})e{exponent}"


def _complex(z: complex | Amplitude, decimals: int) -> str:
    z = complex(z)
    return f"{z.real:.{decimals}f} {'-' if z.imag < 0 else '+'} {abs(z.imag):.{decimals}f}i"


@exhibit(
    "Table I",
    "The m = 2 mode projected on l = 2",
    shows=(
        "The even-parity fields h^(i) with l = m = 2 at r = r_0 = 7, from the 2+1D evolution by projection "
        "and from the 1+1D solver."
    ),
    claim="the projected m-mode agrees with the frequency domain to about 5e-5.",
    paper_settings="the resolution is not stated; its finest elsewhere is n = 16",
)
def fields(runs: Runs) -> Evidence:
    resolutions = runs.choose(quick=[4, 5, 6, 8], full=[4, 6, 8, 12, 16])
    mode = {"r0": 7, "m": 2, "lmax": 2, "radii": 7}
    paper = runs("crosscheck", **mode, scheme="paper", resolutions=resolutions, tmax=300).rows
    default = runs("crosscheck", **mode).rows
    exact = runs("evolve", r0=7, l=2, m=2, domain="frequency", tolerance=1e-10).fields
    table = [
        ["i", "Paper, 2+1D", "Its scheme here", "Paper, frequency domain", "Default scheme", "1+1D solver"]
    ]
    printing_gaps = []
    printed = _printed("paper_table1", "evolved_re", "evolved_im", "comparison_re", "comparison_im")
    for k, entry in enumerate(printed):
        upper, lower = (
            complex(entry[f"{name}_re"], entry[f"{name}_im"]) for name in ("evolved", "comparison")
        )
        table.append(
            [
                str(k + 1),
                _complex(upper, 5),
                _complex(paper[k].solver2d, 5),
                _complex(lower, 5),
                _complex(default[k].solver2d, 7),
                _complex(exact[k], 7),
            ]
        )
        printing_gaps += [abs(exact[k].re - lower.real), abs(exact[k].im - lower.imag)]
    coarse = " (wider on these coarse grids)" * runs.quick
    return Evidence(
        [
            Check(
                f"The paper's scheme against 1+1D, relative to the largest field{coarse}",
                max(row.difference for row in paper),
                most=runs.choose(quick=3e-4, full=1e-4),
            ),
            Check(
                "The default scheme against 1+1D, likewise", max(row.difference for row in default), most=1e-6
            ),
            Check(
                "1+1D against the paper's frequency-domain entries, in units of their last digit",
                max(printing_gaps) / 1e-5,
                most=0.5,
            ),
        ],
        table=table,
    )


@exhibit(
    "Table II",
    "H and the self-force at six radii",
    shows=(
        "The paper's 2+1D values and the 1+1D values that it quotes, beside both solvers here. Parentheses "
        "hold the error in the last digits. A star marks where the paper put an estimate in place of m = 1; "
        "here every mode is evolved."
    ),
    claim="its 2+1D values are right to a few parts in 10^4, and to within their error bars.",
    paper_settings="n = 4, 6, 8, 12, 16; m ≤ 15; t = 300",
)
def totals(runs: Runs) -> Evidence:
    names = ["H", "F_t", "F_r"]
    printed = _printed(
        "paper_table2",
        "r0",
        "m1_estimated",
        *[column for name in names for column in (name, f"{name}_error", f"comparison_{name}")],
    )
    radii = [entry["r0"] for entry in printed]
    table = [["r_0", "", "Paper, 2+1D", "Paper, 1+1D", "Default scheme, 2+1D", "1+1D solver"]]
    between_solvers, relative, in_bars, in_wider_bars, quoted = [], [], [], [], []
    for entry, two, one in zip(printed, runs("compute", r0=radii), runs("compute", r0=radii, solver="1d")):
        for name in names:
            star = "*" * (name == "F_t" and entry["m1_estimated"] == 1)
            value, error, lower = entry[name], entry[f"{name}_error"], entry[f"comparison_{name}"]
            table.append(
                [
                    str(entry["r0"]) * (name == "H"),
                    name,
                    _with_bar(value, error, 1) + star,
                    f"{lower:e}",
                    _with_bar(two[name].value, two[name].error),
                    _with_bar(one[name].value, one[name].error),
                ]
            )
            best = min(two[name], one[name], key=lambda quantity: quantity.error).value
            between_solvers.append(
                abs(two[name].value - one[name].value) / (two[name].error + one[name].error)
            )
            rounding = 10.0 ** error.adjusted() / 2
            in_bars.append(abs(float(value) - best) / float(error))
            in_wider_bars.append(abs(float(value) - best) / (float(error) + rounding))
            relative.append(0 if star else abs(float(value) / best - 1))
            quoted.append(abs(float(lower) - best) / 10.0 ** (lower.adjusted() - 5))
    return Evidence(
        [
            Check(
                "Largest gap between the two solvers here, in units of their bars added",
                max(between_solvers),
                most=1,
            ),
            Check(
                "Largest relative error of the paper's 2+1D entries, the starred ones aside",
                max(relative),
                most=1e-3,
            ),
            Check(
                (
                    "Largest error of the paper's 2+1D entries, in units of its own bar plus the rounding of"
                    " the last printed digit"
                ),
                max(in_wider_bars),
                most=1,
            ),
        ],
        table=table,
        remark=(
            f"With no allowance for rounding, the last figure is {max(in_bars):.2f}. The paper calls every"
            f" digit of its 1+1D entries significant; they are off by up to {max(quoted):.0f} in the last."
        ),
    )
