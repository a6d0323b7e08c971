"""Sets a chapter's tree of nodes as HTML, and gives its words to the site's search."""

import re
from collections.abc import Iterable

from markupsafe import Markup

from pumpbook import sources
from pumpbook.calculators.registry import find_calculator
from pumpbook.units import Measure
from pumpbook_site.markup import Child, join, tag
from pumpbook_site.pages.handbook import formulas
from pumpbook_site.pages.handbook.chapters import CORRECTION_HEADINGS, TextNode
from pumpbook_site.pages.handbook.charts import CHARTS, TABLES
from pumpbook_site.pages.handbook.demos import DEMOS
from pumpbook_site.pages.handbook.figures import FIGURES
from pumpbook_site.pages.handbook.values import value_in_sentence
from pumpbook_site.pages.handbook.worked_examples import WorkedExample
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.diagram import diagram_svg

_WITHIN_SENTENCE = ("strong", "em", "link", "value", "math")
_ID_PREFIXES = {"h2": "part", "dt": "term"}


def anchor(node: TextNode) -> str | None:
    """The id of a section's heading, a glossary's term or a worked example.

    >>> anchor(TextNode("h2", ("Laminar or turbulent?",)))
    'part-laminar-or-turbulent'
    """
    if node.kind == "example":
        return f"example-{node.settings['id']}"
    if node.kind not in _ID_PREFIXES:
        return None
    return _ID_PREFIXES[node.kind] + "-" + re.sub(r"\W+", "-", node.text.lower()).strip("-")


def card(root: str, route: str, title: str, summary: str) -> Markup:
    badge = tag("span.badge", "live") if route in DEMOS else None
    link = tag("a.card", tag("strong", title, badge), tag("span", summary), href=f"{root}{route}/")
    return tag("li", link)


def tool_cards(root: str, routes: Iterable[str]) -> Markup:
    """Links to calculators and demonstrators."""
    tools = (DEMOS[r].calculator if r in DEMOS else find_calculator(r) for r in routes)
    return tag("ul.cards", (card(root, each.id, each.title, each.summary) for each in tools))


def searched_words(node: TextNode | str) -> str:
    """The prose alone, which is found without running any example."""
    if isinstance(node, str):
        return node
    words = "" if node.kind == "figure" else "".join(map(searched_words, node.children))
    return words if node.kind in _WITHIN_SENTENCE else f" {words} "


class Article:
    """One rendering of a chapter. It keeps each example's results, which later text may quote."""

    def __init__(self, chapter: TextNode, canvas: Canvas) -> None:
        self.chapter = chapter
        self.canvas = canvas
        self.results: dict[str, Measure] = {}

    def render(self) -> Markup:
        return self._children(self.chapter)

    def _children(self, node: TextNode) -> Markup:
        return join(each if isinstance(each, str) else self._node(each) for each in node.children)

    def _node(self, node: TextNode) -> Child:
        canvas, settings = self.canvas, node.settings
        match node.kind:
            case "value":
                return value_in_sentence(settings["text"], self.results, canvas.units)
            case "math":
                return formulas.inline_formula(settings["text"])
            case "link":
                return tag("a", self._children(node), href=self._address(node))
            case "ul" | "ol":
                return tag(f"{node.kind}.points", self._children(node), **settings)
            case "dl":
                return tag("dl.terms", self._children(node))
            case "table":
                table = tag("table", self._children(node))
                return tag("div.block", tag("div.scroller", table, tabindex=0))
            case "corrections":
                style = settings["style"]
                entries = (self._correction(each, style) for each in node.parts("correction"))
                return tag(f"ul.corrections.{style}", entries)
            case "formula":
                return formulas.formula(node, canvas.units)
            case "shortcut":
                return formulas.shortcut(node, canvas.units)
            case "figure":
                drawing = diagram_svg(FIGURES[settings["name"]](canvas.units), canvas.units)
                return tag("figure.block.drawn", drawing, tag("figcaption", self._children(node)))
            case "chart":
                return canvas.charts(CHARTS[settings["name"]]())
            case "data-table":
                return canvas.table(TABLES[settings["name"]]())
            case "example":
                example = WorkedExample.from_node(node, self.results)
                self.results |= example.results
                return tag("section.block.example", example.render(canvas), id=anchor(node))
            case "tools":
                routes = (tool.settings["route"] for tool in node.parts("tool"))
                return tag("h2", "Try it"), tool_cards(canvas.root, routes)
            case "sources":
                cited = "; ".join(map(_citation, node.parts("source")))
                return tag("p.note", f"Draws on: {cited}.")
            case "contents":
                return tag("div.actions", map(_jump_button, self.chapter.parts("h2")))
        return tag(node.kind, self._children(node), id=anchor(node), **settings)

    def _address(self, link: TextNode) -> str:
        if "url" in link.settings:
            return link.settings["url"]
        route, fragment = link.settings["route"], link.settings["fragment"]
        return self.canvas.root + (route and f"{route}/") + (fragment and f"#{fragment}")

    def _correction(self, entry: TextNode, style: str) -> Markup:
        """One printed error: its place, then what is printed, what is right and how we know."""
        place, *cells = entry.parts("td")
        badge = tag("span.badge", "Unsafe") if "unsafe" in entry.settings else None

        def part(label: str, cell: TextNode) -> Markup:
            words = (_scripts(x) if isinstance(x, str) else self._node(x) for x in cell.children)
            return tag("p", tag("span.role", label), " ", tag("span", words))

        return tag(
            "li.unsafe" if badge else "li",
            tag("h4", self._children(place), " ", badge),
            map(part, CORRECTION_HEADINGS[style], cells),
        )


def _scripts(text: str) -> Markup:
    """Text as a book prints it, where _ begins a subscript and ^ a superscript.

    >>> _scripts("v_max = C^1.45.")
    Markup('v<sub>max</sub> = C<sup>1.45</sup>.')
    """
    parts = re.split(r"([\^_]−?\w+(?:\.\d+)?)", text)
    return join(
        tag("sup" if part[0] == "^" else "sub", part[1:]) if index % 2 else part
        for index, part in enumerate(parts)
    )


def _citation(source: TextNode) -> str:
    return f"{getattr(sources, source.settings['name'])}{source.settings['place']}"


def _jump_button(heading: TextNode) -> Markup:
    return tag("button", heading.text, type="button", data_jump=anchor(heading))
