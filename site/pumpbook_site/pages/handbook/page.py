"""The handbook's contents and its written pages."""

from collections.abc import Callable
from functools import partial

from markupsafe import Markup

from pumpbook_site.browser import Browser
from pumpbook_site.markup import join, tag
from pumpbook_site.pages.handbook.article import Article, card, plain_text, tool_cards
from pumpbook_site.pages.handbook.demos.catalogue import DEMOS
from pumpbook_site.pages.handbook.demos.page import DemoPage
from pumpbook_site.pages.handbook.inline import href
from pumpbook_site.pages.handbook.source import read_source
from pumpbook_site.pages.page import Page
from pumpbook_site.widgets.canvas import Canvas

PARTS = {
    "The system": (
        "pressure-head-and-flow",
        "static-head",
        "friction",
        "viscosity",
        "system-curves",
    ),
    "The pump": (
        "pump-curves",
        "operating-point",
        "affinity",
        "parallel-and-series",
        "control-valves",
        "npsh",
    ),
    "Choosing": (
        "specific-speed",
        "pump-types",
        "pipe-materials",
        "slurries",
        "water-hammer",
        "selecting-a-pump",
    ),
    "Reference": ("questions", "glossary", "printed-errors"),
}
ORDER = tuple(name for names in PARTS.values() for name in names)


class ContentsPage(Page):
    route = "handbook"
    title = "Handbook"
    description = (
        "Short pages that lead from nothing to a selected pump. Read them in order, or dip in. "
        "The numbers follow the unit switch, and each example opens in its calculator."
    )

    def render(self, canvas: Canvas) -> Markup:
        def listed(name: str) -> Markup:
            source = read_source(name)
            return card(canvas.root, f"handbook/{name}", source.title, source.description)

        lists = {part: tag("ul.cards", map(listed, names)) for part, names in PARTS.items()}
        lists["Demonstrators"] = tool_cards(canvas.root, DEMOS)
        lists["Reference"] = lists.pop("Reference")
        return join(
            tag("div.heading", tag("h1", self.title), tag("p", self.description)),
            (tag("section.topic", tag("h2", part), cards) for part, cards in lists.items()),
        )


class WrittenPage(Page):
    def __init__(self, browser: Browser, name: str) -> None:
        super().__init__(browser)
        self.name, self.route = name, f"handbook/{name}"
        self.source = read_source(name)
        self.title, self.description = self.source.title, self.source.description

    def search_text(self) -> str:
        return plain_text(self.source.blocks)

    def render(self, canvas: Canvas) -> Markup:
        part = next(part for part, names in PARTS.items() if self.name in names)
        trail = tag("a", "Handbook", href=href(canvas.root, "handbook"))
        return tag(
            "article.handbook",
            tag(
                "div.heading",
                tag("p.trail", trail, f" › {part}"),
                tag("h1", self.title),
                tag("p", self.description),
            ),
            Article(self.source.blocks, canvas).render(),
            tag("nav.turn", self._turn(canvas, -1), self._turn(canvas, 1), aria_label="Handbook"),
        )

    def _turn(self, canvas: Canvas, step: int) -> Markup | None:
        index = ORDER.index(self.name) + step
        if not 0 <= index < len(ORDER):
            return None
        return tag(
            "a",
            tag("span", "Next" if step > 0 else "Previous"),
            " ",
            read_source(ORDER[index]).title,
            href=href(canvas.root, f"handbook/{ORDER[index]}"),
            rel="next" if step > 0 else "prev",
        )


PAGES: dict[str, Callable[[Browser], Page]] = {
    ContentsPage.route: ContentsPage,
    **{f"handbook/{name}": partial(WrittenPage, name=name) for name in ORDER},
    **{route: partial(DemoPage, demo=demo) for route, demo in DEMOS.items()},
}
