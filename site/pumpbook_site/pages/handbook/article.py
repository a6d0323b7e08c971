"""Sets the blocks of a handbook text as HTML."""

import re
from collections.abc import Iterable, Sequence

from markupsafe import Markup

from pumpbook import sources
from pumpbook.calculators.registry import find_calculator
from pumpbook.units import Measure
from pumpbook_site.markup import join, tag
from pumpbook_site.pages.handbook import exhibits, formulas
from pumpbook_site.pages.handbook.corrections import LABELS, corrections
from pumpbook_site.pages.handbook.demos.catalogue import DEMOS
from pumpbook_site.pages.handbook.examples import Example
from pumpbook_site.pages.handbook.figures.catalogue import FIGURES
from pumpbook_site.pages.handbook.inline import href, sentence
from pumpbook_site.pages.handbook.source import Block
from pumpbook_site.widgets.canvas import Canvas


def anchor(words: str) -> str:
    return re.sub(r"\W+", "-", words.lower()).strip("-")


def card(root: str, route: str, title: str, summary: str) -> Markup:
    badge = tag("span.badge", "live") if route in DEMOS else None
    link = tag("a.card", tag("strong", title, badge), tag("span", summary), href=href(root, route))
    return tag("li", link)


def tool_cards(root: str, routes: Iterable[str]) -> Markup:
    """Links to calculators and demonstrators."""
    tools = (DEMOS[r].calculator if r in DEMOS else find_calculator(r) for r in routes)
    return tag("ul.cards", (card(root, each.id, each.title, each.summary) for each in tools))


def plain_text(blocks: Iterable[Block]) -> str:
    """The words alone, which are found without running any example."""
    worded = ("p", "h2", "h3", "ul", "ol", "terms", *LABELS)
    text = " ".join(" ".join((b.argument, *b.lines)) for b in blocks if b.kind in worded)
    return re.sub(r"\{.*?\}|\$.*?\$|\]\(.*?\)|[\[*|]", "", text)


class Article:
    """Remembers each example's results, which later blocks may quote."""

    def __init__(self, blocks: Sequence[Block], canvas: Canvas) -> None:
        self.blocks = blocks
        self.canvas = canvas
        self.results: dict[str, Measure] = {}

    def render(self) -> Markup:
        return join(map(self._block, self.blocks))

    def _say(self, text: str) -> Markup:
        return sentence(text, self.canvas, self.results)

    def _block(self, block: Block) -> Markup:
        canvas, argument, lines = self.canvas, block.argument, block.lines
        match block.kind:
            case "p" | "h3":
                return tag(block.kind, self._say(argument))
            case "h2":
                return tag("h2", argument, id=f"part-{anchor(argument)}")
            case "ul" | "ol":
                return tag(f"{block.kind}.points", (tag("li", self._say(each)) for each in lines))
            case "formula":
                return formulas.coherent(argument, lines, canvas.units)
            case "shortcut":
                return formulas.shortcut(argument, lines, canvas.units)
            case "figure":
                drawing = FIGURES[argument](canvas.units)
                return tag("figure.block.drawn", drawing, tag("figcaption", self._say(lines[0])))
            case "chart":
                return canvas.charts(exhibits.CHARTS[argument]())
            case "table":
                return canvas.table(exhibits.TABLES[argument]())
            case "example":
                example = Example.from_block(block, self.results)
                self.results |= example.results
                return example.render(canvas)
            case "cards":
                return join(tag("h2", "Try it"), tool_cards(canvas.root, argument.split()))
            case "sources":
                return tag("p.note", "Draws on: ", "; ".join(map(_cited, lines)), ".")
            case "terms":
                return tag("dl.terms", map(self._term, lines))
            case "jumps":
                return self._jumps()
            case kind if kind in LABELS:
                return corrections(block)
        raise SyntaxError(f"not a kind of handbook block: {block.kind}")

    def _term(self, line: str) -> Markup:
        term, _, meaning = line.partition(": ")
        return join(tag("dt", term, id=f"term-{anchor(term)}"), tag("dd", self._say(meaning)))

    def _jumps(self) -> Markup:
        titles = (block.argument for block in self.blocks if block.kind == "h2")
        return tag(
            "div.actions",
            (tag("button", t, type="button", data_jump=f"part-{anchor(t)}") for t in titles),
        )


def _cited(line: str) -> str:
    name, comma, place = line.partition(",")
    return f"{getattr(sources, name)}{comma}{place}"
