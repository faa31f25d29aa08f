"""The page of `./run reproduce`, through its cheapest exhibits."""

import base64
import dataclasses
import math
from html.parser import HTMLParser
from pathlib import Path

import pytest

import selfforce
from selfforce.reproduce import __main__ as reproduce
from selfforce.reproduce import _radiative
from selfforce.reproduce._exhibit import Check, Evidence
from selfforce.reproduce._runs import Runs
from selfforce.reproduce._tables import _with_bar

CHEAP = ["--quick", "--quiet", "--only", "2"]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.texts.append(text)


def only_exhibit(monkeypatch, make):
    monkeypatch.setattr(reproduce, "EXHIBITS", [dataclasses.replace(_radiative.radial, make=make)])


@pytest.fixture
def instant(monkeypatch):
    only_exhibit(monkeypatch, lambda runs: Evidence([Check("one", 1, most=2)]))


def test_every_table_and_data_figure_has_an_exhibit():
    assert [exhibit.name for exhibit in reproduce.EXHIBITS] == [
        "Table I",
        "Table II",
        *[f"Figure {number}" for number in range(2, 18)],
    ]


@pytest.fixture(scope="module")
def coarse():
    runs = Runs(quick=True)
    runs.resolutions = [2, 3, 4]
    return runs


def test_the_figures_of_single_modes_give_a_page_that_needs_nothing_else(monkeypatch, coarse):
    # Figure 12 projects each run, for which n = 2 has too few angles.
    figures = "2 3 4 5 8 10 11 13 14 15 16 17".split()
    monkeypatch.setattr(reproduce, "Runs", lambda *_: coarse)
    assert reproduce.main(["--quick", "--quiet", "--only", *figures]) == 0
    page = Page("reproduce-quick.html")
    assert [tag["href"] for _, tag in page.tags if "href" in tag] == [f"#figure-{k}" for k in figures]
    images = [base64.b64decode(tag["src"].split(",")[1]) for _, tag in page.tags if "src" in tag]
    assert [image[:4] for image in images] == [b"\x89PNG"] * len(figures)
    assert page.texts.count("Coarser") == len(figures) and "nan" not in page.texts


def test_a_claim_holds_on_the_evolved_data_and_fails_if_they_drift(monkeypatch, coarse):
    assert _radiative.worldline.make(coarse).checks[0].passed
    series = _radiative.quadrupole(coarse).runs[-1].tables["worldline"]
    monkeypatch.setattr(series, "u_tt_re", series.u_tt_re + 1e-3 * series.t)
    assert not _radiative.worldline.make(coarse).checks[0].passed


@pytest.mark.parametrize("measured", [3, math.nan, -math.inf])
def test_one_failed_criterion_fails_the_claim(monkeypatch, measured):
    only_exhibit(
        monkeypatch, lambda runs: Evidence([Check("good", 1, most=2), Check("bad", measured, most=2)])
    )
    assert reproduce.main(CHEAP) == 0
    assert {"Held only in part.", "0 of 1 claims held."} <= set(Page("reproduce-quick.html").texts)


def test_a_broken_run_costs_only_its_own_section(monkeypatch):
    def broken(runs):
        raise selfforce.RunFailure("m=2 <n_4> went non-finite")

    only_exhibit(monkeypatch, broken)
    assert reproduce.main(CHEAP) == 1
    assert "A run broke: m=2 <n_4> went non-finite" in Page("reproduce-quick.html").texts


@pytest.mark.parametrize("text", ["<script>alert(1)<", "a &amp; b & c", "\"x' onload='y\"", "F_r^2 {0} $x$"])
def test_a_title_or_file_name_stays_text(instant, text):
    assert reproduce.main([*CHEAP, "--output", "plain.html"]) == 0
    assert reproduce.main([*CHEAP, "--output", f"{text}.html", "--title", f"</title>{text}"]) == 0
    page = Page(f"{text}.html")
    assert page.tags == Page("plain.html").tags and page.texts.count(f"</title>{text}") == 2


def test_only_a_page_of_the_same_kind_is_replaced_unasked(instant, capsys):
    whole = ["--quiet", "--output", "page.html"]
    assert [reproduce.main(whole), reproduce.main(whole)] == [0, 0]
    before = Path("page.html").read_bytes()
    assert [reproduce.main([*whole, "--quick"]), reproduce.main([*whole, "--only", "2"])] == [2, 2]
    assert Path("page.html").read_bytes() == before and "--overwrite" in capsys.readouterr().err
    assert reproduce.main([*whole, "--quick", "--overwrite"]) == 0


@pytest.mark.parametrize(
    "option, path",
    [("--output", "absent/page.html"), ("--output", "."), ("--output", "file/page.html"), ("--keep", "file")],
)
def test_an_unwritable_path_is_refused_before_any_work(monkeypatch, capsys, option, path):
    Path("file").touch(0o755)
    only_exhibit(monkeypatch, lambda runs: pytest.fail("the work began"))
    assert reproduce.main([*CHEAP, option, path]) == 2 and option in capsys.readouterr().err


def test_kept_runs_are_not_made_again():
    settings = {"r0": 7, "l": 2, "m": 2}
    first = Runs(True, keep=Path())("evolve", **settings)
    (file,) = Path().glob("*.h5")
    written = file.stat().st_mtime_ns
    assert Runs(True, keep=Path())("evolve", **settings).H.value == first.H.value
    assert file.stat().st_mtime_ns == written


@pytest.mark.parametrize(
    "value, error, text",
    [
        (-0.40317283, 1.21e-7, "-4.0317283(13)e-1"),
        (2.0299e-6, 9.99e-10, "2.02990(100)e-6"),
        (0.5, 3, "5(30)e-1"),
    ],
)
def test_a_bar_is_rounded_up(value, error, text):
    assert _with_bar(value, error) == text
