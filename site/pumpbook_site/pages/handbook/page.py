"""The handbook's contents and its chapters' pages."""

from collections.abc import Callable
from functools import partial

from markupsafe import Markup

from pumpbook_site.browser import Browser
from pumpbook_site.markup import join, tag
from pumpbook_site.pages.handbook.article import Article, card, searched_words, tool_cards
from pumpbook_site.pages.handbook.chapters import ORDER, PARTS, chapter_title, read_chapter
from pumpbook_site.pages.handbook.demos import DEMOS
from pumpbook_site.pages.handbook.demos.demo import DemoPage
from pumpbook_site.pages.page import Page
from pumpbook_site.widgets.canvas import Canvas


class ContentsPage(Page):
    route = "handbook"
    title = "Handbook"
    description = (
        "Short pages that lead from nothing to a selected pump. Read them in order, or dip in. "
        "The numbers follow the unit switch, and each example opens in its calculator."
    )

    def render(self, canvas: Canvas) -> Markup:
        def listed(name: str) -> Markup:
            about = read_chapter(name).settings
            return card(canvas.root, f"handbook/{name}", about["title"], about["description"])

        lists = {part: tag("ul.cards", map(listed, names)) for part, names in PARTS.items()}
        lists["Demonstrators"] = tool_cards(canvas.root, DEMOS)
        lists["Reference"] = lists.pop("Reference")
        return join(
            tag("div.heading", tag("h1", self.title), tag("p", self.description)),
            (tag("section.topic", tag("h2", part), cards) for part, cards in lists.items()),
        )


class ChapterPage(Page):
    def __init__(self, browser: Browser, name: str) -> None:
        super().__init__(browser)
        self.name, self.route = name, f"handbook/{name}"
        self.chapter = read_chapter(name)
        self.title = self.chapter.settings["title"]
        self.description = self.chapter.settings["description"]

    def search_text(self) -> str:
        return searched_words(self.chapter)

    def render(self, canvas: Canvas) -> Markup:
        part = next(part for part, names in PARTS.items() if self.name in names)
        trail = tag("a", "Handbook", href=f"{canvas.root}handbook/")
        return tag(
            "article.handbook",
            tag(
                "div.heading",
                tag("p.trail", trail, f" › {part}"),
                tag("h1", self.title),
                tag("p", self.description),
            ),
            Article(self.chapter, canvas).render(),
            tag(
                "nav.turn",
                self._neighbour(canvas, -1),
                self._neighbour(canvas, 1),
                aria_label="Handbook",
            ),
        )

    def _neighbour(self, canvas: Canvas, step: int) -> Markup | None:
        """The link to the next chapter, or with a step of -1 to the previous one."""
        index = ORDER.index(self.name) + step
        if not 0 <= index < len(ORDER):
            return None
        return tag(
            "a",
            tag("span", "Next" if step > 0 else "Previous"),
            " ",
            chapter_title(ORDER[index]),
            href=f"{canvas.root}handbook/{ORDER[index]}/",
            rel="next" if step > 0 else "prev",
        )


PAGES: dict[str, Callable[[Browser], Page]] = {
    ContentsPage.route: ContentsPage,
    **{f"handbook/{name}": partial(ChapterPage, name=name) for name in ORDER},
    **{route: partial(DemoPage, demo=demo) for route, demo in DEMOS.items()},
}
