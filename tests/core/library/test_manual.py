"""The manual's code runs and prints what the page says, and its generated pages are current."""

import re
import runpy
import shlex
from math import pi
from pathlib import Path

import pytest

from pumpbook.calculators.calculation import run
from pumpbook.cli import main
from pumpbook.forms import Form, Number
from pumpbook.report.diagrams import labels_in
from pumpbook.units import SI
from pumpbook.units.quantities import LENGTH

ROOT = Path(__file__).parents[3]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    """Each fenced block's language and text."""
    return re.findall(r"^```(\w*)\n(.*?)^```$", (ROOT / page).read_text("utf-8"), re.S | re.M)


@pytest.mark.filterwarnings("error::pumpbook.PumpbookWarning")
@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_python_prints_what_is_shown(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    found, names = blocks(page), {}
    assert "text" in dict(found)
    for (language, code), (after, shown) in zip(found, [*found[1:], ("", "")], strict=True):
        if language == "python":
            exec(code, names)
            assert capsys.readouterr().out == (shown if after == "text" else ""), code


@pytest.mark.parametrize("page", ["README.md", "docs/library.md"])
def test_commands_work_outside_a_checkout(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    found = blocks(page)
    Path("rows.csv").write_text(dict(found).get("csv", ""), "utf-8")
    lines = [line for language, text in found if language == "sh" for line in text.splitlines()]
    commands = [line.partition(" > ") for line in lines if line.startswith("pumpbook ")]
    assert commands
    for command, _, file in commands:
        assert main(shlex.split(command)[1:]) == 0, command
        out, err = capsys.readouterr()
        assert "error" not in err
        if file:
            Path(file).write_text(out, "utf-8")


def test_the_calculator_in_contributing_works():
    names = {}
    for language, code in blocks("CONTRIBUTING.md"):
        if language == "python":
            exec(code, names)
    result = run(names["VELOCITY"], {"flow": "10 L/s", "diameter": "0.1 m"}, SI)
    assert result.results["velocity"] == pytest.approx(4 / pi)
    values = Form([Number("level", "Level", LENGTH)], {"level": "-3 m"})
    (label,) = labels_in(names["lift_diagram"](values, {}).shapes)
    assert SI.say(label.text) == "Surface 3 m\nbelow pump"


@pytest.mark.parametrize("name", ["api.md", "calculators.md"])
def test_the_reference_is_current(name):
    page = runpy.run_path(str(ROOT / "scripts" / "make_reference.py"))["PAGES"][name]()
    written = (ROOT / "docs" / name).read_text("utf-8")
    is_current = written == page
    assert is_current, "Run: python scripts/make_reference.py"


def prose(page):
    return re.sub(
        r"^```.*?^```$|`[^`\n]*\]\([^`\n]*`", "", page.read_text("utf-8"), flags=re.S | re.M
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", prose(target), re.M)
            assert anchor in {re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles}
