"""Parses the handbook's Markdown for the browser, and checks every name that it uses."""

from collections.abc import Collection
from difflib import get_close_matches
from pathlib import Path

from pumpbook import sources
from pumpbook.calculators.registry import all_calculators
from pumpbook.errors import InputError
from pumpbook.units import SI, Measure
from pumpbook_build.errors import BuildError
from pumpbook_site.page_registry import PAGES
from pumpbook_site.pages.handbook import formulas
from pumpbook_site.pages.handbook.article import anchor
from pumpbook_site.pages.handbook.chapters import ORDER, TEXT_FOLDER, ChapterError, TextNode
from pumpbook_site.pages.handbook.charts import CHARTS, TABLES
from pumpbook_site.pages.handbook.demos import DEMOS
from pumpbook_site.pages.handbook.figures import FIGURES
from pumpbook_site.pages.handbook.markdown import parse_chapter
from pumpbook_site.pages.handbook.values import read_measure
from pumpbook_site.pages.handbook.worked_examples import WorkedExample


def compile_chapters(folder: Path = TEXT_FOLDER) -> dict[str, str]:
    """Each chapter's tree as JSON, by its file name. A mistake in a text raises BuildError."""
    paths = {path.stem: path for path in folder.glob("*.md")}
    if unmatched := sorted(paths.keys() ^ set(ORDER)):
        raise BuildError(
            f"{folder / unmatched[0]}.md must both exist and be listed in PARTS, in chapters.py."
        )
    try:
        return {f"{name}.json": checked_chapter(paths[name]).to_json() for name in ORDER}
    except ChapterError as error:
        raise BuildError(str(error)) from error


def checked_chapter(path: Path) -> TextNode:
    """The tree of a Markdown file. Raises ChapterError at its first mistake."""
    chapter = parse_chapter(path)
    results: dict[str, Measure] = {}
    anchors: set[str] = set()
    for node in chapter.walk():
        try:
            if name := anchor(node):
                if name in anchors:
                    raise InputError("", f'An earlier part has the id "{name}" too. Rename one.')
                anchors.add(name)
            _check(node, results)
        except InputError as error:
            at_fault = [
                each for each in node.parts("input") if each.settings["name"] == error.field
            ]
            raise ChapterError(path, [node, *at_fault][-1].line, str(error)) from error
        except SyntaxError as error:
            problem = f"Write the formula as Python does, such as v**2 / (2 * g) ({error.msg})."
            raise ChapterError(path, node.line, problem) from error
    return chapter


def _check(node: TextNode, results: dict[str, Measure]) -> None:
    """Looks up or works out what one node names. An example adds to `results`."""
    settings = node.settings
    match node.kind:
        case "figure":
            _require("figure", settings["name"], FIGURES)
        case "chart":
            _require("chart", settings["name"], CHARTS)
        case "data-table":
            _require("data table", settings["name"], TABLES)
        case "source":
            _require("source", settings["name"], list(filter(str.isupper, vars(sources))))
        case "tool":
            _require("calculator or demonstrator", settings["route"], [*all_calculators(), *DEMOS])
        case "link" if "route" in settings:
            _require("page", settings["route"], [*PAGES, "licences"])
        case "value":
            read_measure(settings["text"], results)
        case "math":
            formulas.inline_formula(settings["text"])
        case "equation":
            formulas.equation(settings["text"])
        case "symbol":
            formulas.symbol_quantity(node)
        case "shortcut":
            formulas.shortcut(node, SI)
        case "example":
            results |= _checked_example(node, results).results


def _checked_example(node: TextNode, earlier: dict[str, Measure]) -> WorkedExample:
    names = [each.settings["name"] for each in node.parts("input")]
    for name in names:
        if names.count(name) > 1:
            raise InputError(name, "It is given twice. Remove one.")
    example = WorkedExample.from_node(node, earlier)
    outcome = example.calculation.outcome
    for name in example.shown:
        _require("result", name, [*outcome.results, *(["chart"] if outcome.charts else [])])
    return example


def _require(what: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        nearest = get_close_matches(name, known, 3, cutoff=0)
        raise InputError("", f'There is no {what} "{name}". The nearest are: {", ".join(nearest)}.')
