"""Shows a long table one page at a time, with a search by id."""

from collections.abc import Sequence

from markupsafe import Markup

from pumpbook.network.model import Link, Node
from pumpbook_site.markup import button, tag

ROWS = 20


class Pager:
    """The page and search of one table. Its box is `find.<name>`, and its buttons send `turn`."""

    def __init__(self, name: str) -> None:
        self.name, self.search, self.page, self.count = name, "", 0, 0

    def find(self, text: str) -> None:
        self.search, self.page = text[:100], 0

    def rows(self, items: Sequence[Node | Link], numbers: Sequence[int]) -> Sequence[int]:
        """Those of `numbers` on this page. A link is also found by the nodes at its ends."""
        if wanted := self.search.strip().casefold():
            exact, partial = [], []
            for number in numbers:
                item = items[number]
                ends = (
                    (item.start.casefold(), item.end.casefold()) if isinstance(item, Link) else ()
                )
                if wanted == item.id.casefold():
                    exact.append(number)
                elif wanted in item.id.casefold() or wanted in ends:
                    partial.append(number)
            numbers = exact + partial
        self.count = len(numbers)
        self.page = max(min(self.page, (self.count - 1) // ROWS), 0)
        return numbers[self.page * ROWS : (self.page + 1) * ROWS]

    def controls(self, noun: str) -> Markup | None:
        if self.count <= ROWS and not self.search:
            return None
        first, last = self.page * ROWS + 1, min((self.page + 1) * ROWS, self.count)
        name = f"find.{self.name}"
        search = tag(
            "input.search",
            type="search",
            name=name,
            id=name,
            value=self.search,
            placeholder="Find an id",
            aria_label=f"Find in {noun}",
        )
        turns = (
            button(sign, "turn", f"{self.name}.{step}", ".icon", disabled=is_end, aria_label=label)
            for sign, step, is_end, label in (
                ("‹", -1, first == 1, f"Previous {noun}"),
                ("›", 1, last == self.count, f"Next {noun}"),
            )
        )
        place = f"{first}–{last} of {self.count}" if self.count else "No match"
        return tag("div.pager", search, tag("span.hint", place), turns)
