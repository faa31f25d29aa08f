"""One self-contained HTML page. Every string is escaped here, so nothing else deals in markup."""

import base64
import io
import re
from dataclasses import dataclass
from html import escape

from matplotlib.figure import Figure

from .. import _core
from ._exhibit import Evidence, Exhibit

FORMAT = 1

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 66em;
       margin: 2em auto; padding: 0 1em }
h1 { line-height: 1.2; overflow-wrap: anywhere }
h2 { margin: 2em 0 .4em; padding-top: .8em; border-top: 1px solid #ccc; font-size: 1.25em }
p { margin: .5em 0 }
img { display: block; max-width: 100%; margin: .8em auto }
.wide { overflow-x: auto }
table { border-collapse: collapse; margin: .8em 0; font-size: .92em; font-variant-numeric: tabular-nums }
th, td { padding: .2em .7em; text-align: left; border-bottom: 1px solid #e2e2e2 }
th { border-bottom-color: #777 }
.numbers td, .checks td + td { white-space: nowrap }
.held { color: #11662b; font-weight: 600; white-space: nowrap }
.failed { color: #b3261e; font-weight: 600; white-space: nowrap }
.settings { color: #555; font-size: .88em }
code { overflow-wrap: anywhere }
"""


@dataclass
class Section:
    exhibit: Exhibit
    evidence: Evidence
    commands: list[str]

    @property
    def verdict(self) -> str:
        if not self.evidence.checks:
            return "not computed"
        passed = [check.passed for check in self.evidence.checks]
        return "held" if all(passed) else "held only in part" if any(passed) else "did not hold"


def signature(quick: bool) -> str:
    """The start of the page, by which a later run knows it for its own."""
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<meta name="generator" '
        f'content="selfforce reproduce{" --quick" * quick}, format {FORMAT}">\n'
    )


def _prose(text: str) -> str:
    """The package's own sentences, in which F_r and t^-3 have a subscript and a superscript."""
    lowered = re.sub(r"(?<=\w)_([\w*]+)", r"<sub>\1</sub>", escape(text))
    return re.sub(r"\^(\(\w+\)|−?\w+)", r"<sup>\1</sup>", lowered)


def _table(rows: list[list[str]], kind: str = "") -> str:
    """Takes cells that are HTML already."""
    lines = [
        "".join(f"<td>{cell}</td>" if k else f"<th>{cell}</th>" for cell in row) for k, row in enumerate(rows)
    ]
    body = "\n".join(f"<tr>{line}</tr>" for line in lines)
    return f'<div class="wide"><table class="{kind}">\n{body}\n</table></div>'


def _mark(text: str, good: bool) -> str:
    return f'<span class="{"held" if good else "failed"}">{text}</span>'


def _image(figure: Figure, description: str) -> str:
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=144, metadata={"Software": None})
    return (
        f'<img width="{figure.get_figwidth() * 96:.0f}" alt="{escape(description)}" '
        f'src="data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}">'
    )


def _anchor(exhibit: Exhibit) -> str:
    return escape(exhibit.name.lower().replace(" ", "-"))


def _section(section: Section, quick: bool) -> str:
    exhibit, evidence = section.exhibit, section.evidence
    parts = [
        f'<section id="{_anchor(exhibit)}">',
        f"<h2>{_prose(f'{exhibit.name}. {exhibit.title}')}</h2>",
        f"<p>{_prose(exhibit.shows)}</p>",
    ]
    if evidence.figure is not None:
        parts.append(_image(evidence.figure, exhibit.shows))
    if evidence.table:
        parts.append(_table([[_prose(cell) for cell in row] for row in evidence.table], "numbers"))
    verdict = _mark(section.verdict.capitalize() + ".", section.verdict == "held")
    parts.append(f"<p><b>The paper's claim:</b> {_prose(exhibit.claim)} {verdict}</p>")
    if evidence.checks:
        parts.append(
            _table(
                [["Criterion", "Measured", "Allowed", ""]]
                + [
                    [
                        _prose(check.what),
                        f"{check.measured:.3g}",
                        check.allowed,
                        _mark("yes" if check.passed else "no", check.passed),
                    ]
                    for check in evidence.checks
                ],
                "checks",
            )
        )
    if evidence.remark:
        parts.append(f"<p>{_prose(evidence.remark) if evidence.checks else escape(evidence.remark)}</p>")
    commands = "".join(f"<br><code>selfforce {escape(line)}</code>" for line in section.commands)
    coarser = quick and any("--scheme paper" in line for line in section.commands)
    parts.append(
        f'<p class="settings">The paper: {_prose(exhibit.paper_settings)}. '
        f'{"<b>Coarser</b> here" if coarser else "Here"}:{commands}</p></section>'
    )
    return "\n".join(parts)


def render(sections: list[Section], title: str, quick: bool) -> str:
    held = sum(section.verdict == "held" for section in sections)
    contents = _table(
        [["In the paper", "Subject", "Claim"]]
        + [
            [
                f'<a href="#{_anchor(section.exhibit)}">{escape(section.exhibit.name)}</a>',
                _prose(section.exhibit.title),
                _mark(section.verdict, section.verdict == "held"),
            ]
            for section in sections
        ]
    )
    coarser = (
        "<p><b>This is the quick version.</b> The paper's scheme runs on coarser grids than the paper's, "
        "and in places with fewer modes. Each section gives both sets of settings, and a criterion that "
        "depends on the grid says so.</p>"
    )
    conventions = _prose(
        "G = c = M = 1, and powers of the particle's mass are scaled out. The fields u_ab are the paper's"
        " scaled components of the trace-reversed perturbation, with exp(−imΩt) taken out; inside the"
        " worldtube they are residual. Modes of H and F have +m and −m added. At resolution n the paper's"
        " scheme has Δr_* = 1/n and Δθ = π/8n. Figure 1 is a diagram, and has no data."
    )
    body = "\n".join(_section(section, quick) for section in sections)
    return f"""{signature(quick)}<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<style>{_STYLE}</style>
</head>
<body>
<h1>{escape(title)}</h1>
<p>The tables and data figures of S. R. Dolan and L. Barack, <i>Self-force via m-mode regularization and 2+1D
evolution: III. Gravitational field on Schwarzschild spacetime</i> (arXiv:1211.4586), recomputed by selfforce
{escape(_core.version())}. Each verdict comes from the criteria under it, measured on the data shown.
<b>{held} of {len(sections)} claims held.</b></p>
{coarser * quick}
<p>{conventions}</p>
{contents}
{body}
</body>
</html>
"""
