"""docs/sizing.md, followed in the workbench."""

import re
from pathlib import Path

from pytest import approx

from support.pages import Reader
from support.sizing import STEPS, Enter
from support.values import si

DOCS = Path(__file__).parents[2] / "docs"
GUIDE = (DOCS / "sizing.md").read_text(encoding="utf-8")
SECTIONS = {
    int(number): " ".join(text.split())
    for number, text in re.findall(r"^## (\d+)\.(.*?)(?=^## |\Z)", GUIDE, re.M | re.S)
}


def follow(reader, moves):
    """Use only controls that are on the page, and give all the text that was seen."""
    seen = [reader.text]
    for move in moves:
        if isinstance(move, Enter):
            assert f'name="{move.field}"' in reader.html, move
            reader.type(*move)
        else:
            value = f' data-value="{move.value}"' if move.value else ""
            assert f'data-action="{move.action}"{value}' in reader.html, move
            reader.press(*move)
        seen.append(reader.text)
    return " ".join(seen)


def test_the_workbench_shows_what_the_guide_says():
    assert list(SECTIONS) == list(STEPS)
    reader = Reader("workbench")
    for number, text in SECTIONS.items():
        moves = STEPS[number]
        assert re.findall("`(.+?)`", text) == [m.text for m in moves if isinstance(m, Enter)]
        seen = follow(reader, moves)
        for bold in re.findall(r"\*\*(.+?)\*\*", text):
            assert bold in seen, (number, bold)
        for label, figure in re.findall(r"\*\*([^*]+)\*\* is \*\*([^*]+)\*\*", text):
            assert f"{label} {figure} " in reader.text, (number, label, figure)


def test_the_guides_system_is_the_books_and_its_link_reopens_it():
    reader = Reader("workbench")
    follow(reader, [move for number in (1, 2, 3) for move in STEPS[number]])
    # HI-09 of docs/validation.md.
    total_head = approx(si("294.95 ft"), rel=5e-5)
    assert reader.results["total_head"] == total_head
    link = re.search(r'value="https://[^"#]+#([^"]+)"', reader.press("_share").html)[1]
    assert Reader("workbench", link).results["total_head"] == total_head


def test_the_guides_pictures_exist():
    shown = set(re.findall(r'src="pictures/([^"]+)"', GUIDE))
    assert shown == {path.name for path in (DOCS / "pictures").glob("sizing-*")}
