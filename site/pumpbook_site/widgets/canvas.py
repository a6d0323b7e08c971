"""Draws the parts, tables and charts of one reply, and remembers them for download."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import count

from markupsafe import Markup

from pumpbook.report import Chart, Table
from pumpbook.units import UnitSystem
from pumpbook_site.charts import theme
from pumpbook_site.charts.plot import Plot, to_plot, to_table
from pumpbook_site.charts.scales import share_x
from pumpbook_site.charts.svg import render_svg
from pumpbook_site.markup import Child, button, file_text, join, table_row, tag

SEARCH = "_search."
NUMBERS = "_numbers."
OPENED = "_open."
MOST_ROWS_SHOWN = 500
# Shorter tables are read at a glance.
_SEARCHED_FROM = 13
_LONGEST_UNWRAPPED = 18
# Each part numbers its charts and tables from its own hundred, so parts can be drawn in any order.
_NUMBERS_IN_A_PART = 100
_MAGNIFIER = tag(
    "svg",
    tag("path", d="M2 8a6 6 0 1 0 12 0A6 6 0 1 0 2 8M12.5 12.5 17 17M5.5 8h5M8 5.5v5"),
    viewBox="0 0 18 18",
    aria_hidden="true",
)


class Priority(IntEnum):
    """The order in which the parts that are on screen are brought up to date."""

    HEADLINE = 0
    MAIN_CHART = 1
    INPUTS = 2
    DETAIL = 3


@dataclass(frozen=True)
class PagePart:
    """An element whose content is drawn and sent by itself.

    `draw` is None while the page has yet to work out what the part shows.
    """

    name: str
    draw: Callable[[], Child] | None
    priority: Priority


class Canvas:
    """Renders tables and charts in the reader's units.

    `root` is the path from the page to the site's root. Charts are drawn as SVG, except those
    whose numbers are in `live`, which Bokeh is showing. A `static` canvas fills every fold, and one
    for `paper` also leaves out the buttons. One that `defers` leaves its parts empty, for `draw`.
    `first_numbers` is carried from reply to reply, so that a chart or table keeps its number.
    """

    def __init__(
        self,
        units: UnitSystem,
        root: str = "",
        searches: Mapping[str, str] | None = None,
        *,
        static: bool = False,
        paper: bool = False,
        defers: bool = False,
        live: Collection[int] = (),
        first_numbers: dict[str, dict[str, int]] | None = None,
    ) -> None:
        self.units = units
        self.root = root
        self.searches = searches or {}
        self.static = static or paper
        self.paper = paper
        self.defers = defers
        self.live = live
        self.first_numbers = first_numbers or {"chart": {}, "table": {}}
        self.parts: list[PagePart] = []
        self.plots: dict[int, Plot] = {}
        self.tables: dict[int, Table] = {}
        self._part_name = ""

    def part(
        self,
        name: str,
        element: str,
        draw: Callable[[], Child] | None,
        priority: Priority = Priority.DETAIL,
        **attributes: object,
    ) -> Markup:
        """An element that an edit may update later than the rest of the page, or not at all.

        Parts do not nest. A page that has parts puts all its charts and tables inside them.
        """
        part = PagePart(name, draw, priority)
        self.parts.append(part)
        content = None if self.defers else self.draw(part)
        own = {"id": f"shown-{name}", "data_part": name, "data_inputs": priority == Priority.INPUTS}
        return tag(element, content, **own | attributes)

    def draw(self, part: PagePart) -> Markup:
        assert part.draw, "The page must finish its work before it is drawn whole."
        self._part_name = part.name
        return join(part.draw())

    def _next_number(self, kind: str, taken: Collection[int]) -> int:
        firsts = self.first_numbers[kind]
        first = 0
        if self._part_name:
            first = firsts.setdefault(self._part_name, _NUMBERS_IN_A_PART * len(firsts))
        return next(number for number in count(first) if number not in taken)

    def lazy_fold(self, key: str, title: str, content: Callable[[], Child]) -> Markup:
        """A fold that is filled only while it is open, which spares every edit its cost."""
        is_filled = self.static or bool(self.searches.get(OPENED + key))
        inside = content() if is_filled else tag("p.note", "Calculating…")
        return tag(
            "details.block",
            tag("summary", title),
            inside,
            id=key,
            data_filled=str(is_filled).lower(),
        )

    def charts(self, charts: Sequence[Chart], over: Child = None, under: Child = None) -> Markup:
        """A figure for each stack. `over` lies on the first chart, and `under` follows it."""
        stacks: list[list[Chart]] = []
        for chart in charts:
            if not (chart.stacked and stacks):
                stacks.append([])
            stacks[-1].append(chart)
        return join(
            (self._stack(stack, over, under) for stack in stacks[:1]), map(self._stack, stacks[1:])
        )

    def _stack(self, charts: list[Chart], over: Child = None, under: Child = None) -> Markup:
        plots = share_x([to_plot(chart, self.units) for chart in charts])
        first = self._next_number("chart", self.plots)
        self.plots.update(enumerate(plots, first))
        main, *panels = (
            tag(
                "div.chart.stacked" if plot.stacked else "div.chart",
                None if number in self.live else render_svg(plot),
                data_chart=None if self.paper else number,
                id=None if self.paper else f"chart-{number}",
                role="group",
                aria_label=f"Chart: {plot.y.caption} against {plot.x.caption}",
            )
            for number, plot in enumerate(plots, first)
        )
        save = self._save("SVG", "_svg", f"{first}-{first + len(plots)}", plots[0].title)
        is_listed = bool(self.searches.get(f"{NUMBERS}{first}"))
        lister = button(
            "Table",
            "_numbers",
            first,
            ".quiet",
            aria_expanded=str(is_listed).lower(),
            aria_label=f"Table of {plots[0].title}",
        )
        zoom = tag("button.quiet", _MAGNIFIER, type="button", data_zoom="in", aria_label="Zoom in")
        tools = None if self.paper else tag("div.tools", zoom, lister, save)
        caption = tag("figcaption.bar", tag("h2", plots[0].title), tools)
        numbers = [self.table(to_table(chart)) for chart in charts] if is_listed else None
        layer = tag("div.over-chart", over) if over else None
        return tag("figure.block", caption, layer, main, under, panels, tag("div.numbers", numbers))

    def _save(self, kind: str, action: str, value: object, title: str) -> Markup | None:
        label = f"Download {title} as {kind}"
        return (
            None if self.paper else button(f"↓ {kind}", action, value, ".quiet", aria_label=label)
        )

    def table(self, table: Table, *, searchable: bool = False) -> Markup:
        index, units = self._next_number("table", self.tables), self.units
        self.tables[index] = table
        rows = list(enumerate(table.text_rows(units)))
        search = None
        is_long = len(rows) >= _SEARCHED_FROM and not table.units_by_row
        if not self.paper and (searchable or is_long):
            name = f"{SEARCH}{index}"
            text = self.searches.get(name, "")
            rows = [(number, row) for number, row in rows if _matches(row, text)]
            search = tag(
                "input.search",
                type="search",
                id=f"search-{index}",
                name=name,
                value=text,
                placeholder="Search",
                aria_label=f"Search {table.title}",
            )
        notes = [units.say(table.note)]
        if not rows:
            notes.append("No row matches. Try fewer words.")
        elif len(rows) > MOST_ROWS_SHOWN and not self.paper:
            notes.append(
                f"{MOST_ROWS_SHOWN} of {len(rows)} rows are shown. Search, or download all."
            )
            del rows[MOST_ROWS_SHOWN:]
        tools = tag("div.tools", search, self._save("CSV", "_csv", index, table.title))
        return tag(
            "section.block",
            tag("div.bar", tag("h2", table.title), tools),
            tag(
                "div.scroller",
                self._grid(table, rows),
                tabindex=0,
                role="group",
                aria_label=table.title,
            ),
            (tag("p.note", note) for note in notes if note),
        )

    def _grid(self, table: Table, rows: list[tuple[int, list[str]]]) -> Markup:
        labels = [
            self.units.label(each.quantity) if each.quantity else "" for each in table.columns
        ]
        heads = (
            tag(
                "th.number" if column.quantity else "th",
                column.title,
                (" ", tag("span.unit", label)) if any(labels) else None,
                scope="col",
            )
            for column, label in zip(table.columns, labels, strict=True)
        )
        cells = [
            "td.number"
            if column.quantity
            else "td.short"
            if all(len(row[index]) <= _LONGEST_UNWRAPPED for _, row in rows)
            else "td"
            for index, column in enumerate(table.columns)
        ]
        body = (
            table_row("tr.marked" if number in table.marked else "tr", cells, row)
            for number, row in rows
        )
        return tag("table", tag("thead", tag("tr", heads)), tag("tbody", body))

    def svg_file(self, start: int, end: int) -> str:
        """A stack of charts as one picture, on white."""
        width, top, drawings = 760, 36, []
        for plot in (plot for number, plot in self.plots.items() if start <= number < end):
            # The chart's own outer element is sized by CSS, which a file cannot rely on.
            content = Markup(render_svg(plot).partition(">")[2].removesuffix("</svg>"))
            drawings.append(
                tag(
                    "svg",
                    content,
                    x=theme.LEFT,
                    y=top + theme.TOP,
                    width=width - theme.LEFT - theme.RIGHT,
                    overflow="visible",
                    height=theme.frame_height(plot),
                )
            )
            top += theme.height(plot)
        title = self.plots[start].title
        picture = tag(
            "svg",
            tag("rect", width="100%", height="100%", fill="white"),
            tag("text", title, x=theme.LEFT, y=24, font_size=16, font_weight=600),
            drawings,
            xmlns="http://www.w3.org/2000/svg",
            width=width,
            height=top,
            font_size=theme.FONT_SIZE,
            font_family=theme.FONT,
        )
        return file_text(picture)


def _matches(row: list[str], search: str) -> bool:
    text = " ".join(row).replace("\u202f", "").casefold()
    return all(word in text for word in search[:200].casefold().split())
