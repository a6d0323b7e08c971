"""The build's parsing of the handbook, and its report of a mistake in a text."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from pumpbook_build.bundles import stage_own_packages
from pumpbook_build.errors import BuildError
from pumpbook_build.handbook import checked_chapter, compile_chapters
from pumpbook_site.pages.handbook.chapters import (
    ORDER,
    TEXT_FOLDER,
    ChapterError,
    TextNode,
    read_chapter,
)

HEADING = "# Trial\n\nAbout it.\n\n"
EXAMPLE = "```example\ntitle: T\nid: cold\ncalculator: water\nshow: density\n\n"
# In each text, ☞ begins the line that holds the mistake.
MISTAKES = [
    ("☞```picture\nname: a\n```", 'no directive "picture"'),
    ("☞```figure\nname: farm_jbo\ncaption: A.\n```", 'no figure "farm_jbo".*farm_job'),
    ("☞```figure\nname: farm_job\n```", 'begins "caption: "'),
    ("```figure\nname: farm_job\n☞caption: [A](no.md)\n```", "no page"),
    ("```figure\nname: farm_job\n☞title: A.\n```", "name, caption"),
    ("☞```chart\nname: speed\n```", 'no chart "speed"'),
    ("```chart\nname: speeds\n☞at three speeds\n```", "not understood"),
    ("☞```data-table\nname: rough\n```", "no data table"),
    ("One\ntwo {head\n3 m}\n☞[three](npshh.md)", 'no page "handbook/npshh".*handbook/npsh'),
    ("- a\n☞- [b](/wine/)", 'no page "wine"'),
    ("☞[a](water)", "cannot be followed"),
    ("☞[a](npsh.md#available)", "cannot be followed"),
    ("A\n☞{height_of_pump 3 m}", "no quantity"),
    ("☞{head 3 kg}", "head: .*kg"),
    ("☞{head 3 m", "Write a value as"),
    ("☞{head 3 m + flow 1 L/s}", "cannot be added"),
    (f"☞{{cold.density}}\n\n{EXAMPLE}```", "No earlier example"),
    (f"{EXAMPLE}☞temperature = warm\n```", "temperature: "),
    (f"{EXAMPLE}temperature = 5 °C\n☞temperature = 9 °C\n```", "twice"),
    (f"{EXAMPLE}☞colour = blue\n```", "colour"),
    (f"☞{EXAMPLE.replace('water', 'watre')}```", "Did you mean water"),
    (f"☞{EXAMPLE.replace('density', 'weight')}```", 'no result "weight"'),
    (f"{EXAMPLE}```\n\n☞{EXAMPLE}```", "example-cold"),
    ("## Same\n\n☞## Same", "part-same"),
    ("☞`2 g`", "as Python does"),
    ("```formula\na = b\n☞c = d^2 e\n```", "as Python does"),
    ("```formula\na = b\n\n☞a (girth): size\n```", "no quantity"),
    ("☞```shortcut\nv = k * Q\n```", "two equations"),
    ("☞```shortcut\nv = k * Q\nv = 2 * Q\n```", "Add Q to the key"),
    ("```sources\nCRANE\n☞HEARSAY, page 1\n```", "no source"),
    ("```tools\nwater\n☞wine\n```", "no calculator or demonstrator"),
    ("| A | B |\n| - | - |\n| a | b |\n☞| a | b | c |", "2 cells"),
    ("☞![A pump](pump.png)", "Use a figure"),
    ("☞# Another title", "one title"),
    ("☞    indented", "Remove the spaces"),
]


@pytest.mark.parametrize(("text", "problem"), MISTAKES)
def test_a_mistake_is_reported_with_its_file_and_line(tmp_path, text, problem):
    path, marked = tmp_path / "trial.md", HEADING + text
    path.write_text(marked.replace("☞", ""), "utf-8")
    line = marked.partition("☞")[0].count("\n") + 1
    with pytest.raises(ChapterError, match=f"^{re.escape(str(path))}:{line}: .*{problem}"):
        checked_chapter(path)


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"", ":1: Begin with a # title"),
        (b"# Trial\n\nA **bold** one.", ":3: .*plain words"),
        (HEADING.encode() + "20 °C".encode("latin-1"), ":5: .*UTF-8"),
    ],
)
def test_a_file_without_its_heading_or_in_another_encoding(tmp_path, content, problem):
    (tmp_path / "trial.md").write_bytes(content)
    with pytest.raises(ChapterError, match=problem):
        checked_chapter(tmp_path / "trial.md")


@pytest.mark.parametrize(
    ("name", "problem"), [("affinity", r"affinity\.md:5: "), ("new", r"new\.md .* listed in PARTS")]
)
def test_a_mistake_or_an_unlisted_chapter_stops_the_build(tmp_path, name, problem):
    shutil.copytree(TEXT_FOLDER, tmp_path, dirs_exist_ok=True)
    (tmp_path / f"{name}.md").write_text(f"{HEADING}[a](gone.md)")
    with pytest.raises(BuildError, match=problem):
        compile_chapters(tmp_path)


def test_the_shipped_form_holds_each_chapter_whole():
    shipped = {name: TextNode.from_json(tree) for name, tree in compile_chapters().items()}
    assert shipped == {f"{name}.json": read_chapter(name) for name in ORDER}


def test_the_browsers_copy_shows_and_searches_the_handbook_without_a_parser(tmp_path):
    stage_own_packages(tmp_path)
    assert not list(tmp_path.rglob("*.md"))
    script = """
import sys
from pumpbook_site.search import search
from support.pages import Reader
assert search("sounds like gravel")[0].route == "handbook/npsh"
assert "A pump cannot pull liquid in" in Reader("handbook/npsh").text
assert not {"markdown_it", "mdit_py_plugins"} & sys.modules.keys()
"""
    paths = os.pathsep.join(map(str, (tmp_path, Path(__file__).parents[1])))
    subprocess.run(
        [sys.executable, "-c", script], env=os.environ | {"PYTHONPATH": paths}, check=True
    )


def test_the_guides_sample_chapter_builds(tmp_path):
    guide = (Path(__file__).parents[2] / "docs" / "handbook.md").read_text("utf-8")
    (tmp_path / "sample.md").write_text(guide.split("````")[1].removeprefix("markdown\n"), "utf-8")
    kinds = {node.kind for node in checked_chapter(tmp_path / "sample.md").walk()}
    assert kinds >= {"example", "figure", "formula", "shortcut", "sources", "tools", "value"}
