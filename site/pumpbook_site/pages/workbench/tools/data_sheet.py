"""Takes a pump's curves from its maker's PDF: the reader taps theirs, and confirms what each is."""

from contextlib import suppress
from typing import TYPE_CHECKING

from markupsafe import Markup

from pumpbook.errors import InputError, Text
from pumpbook.io.curves.curve import Curve
from pumpbook.io.curves.model import PLOTTED
from pumpbook.io.curves.pdf import LARGEST_PDF
from pumpbook.io.curves.pdf.model import SheetPage
from pumpbook.io.curves.preview import curve_charts, curve_table
from pumpbook_site.markup import Child, button, file_button, fold, join, tag
from pumpbook_site.pages.workbench.curve_controls import (
    numbers_in,
    select,
    unit_named,
)
from pumpbook_site.pages.workbench.curve_use import use_curve
from pumpbook_site.pages.workbench.sheet_choice import (
    DETAILS,
    SheetChoice,
    region_of,
)
from pumpbook_site.pages.workbench.sheet_form import SheetForm
from pumpbook_site.pages.workbench.sheet_page import (
    box_text,
    page_picture,
)
from pumpbook_site.pages.workbench.tool import Tool, ToolHost, tool_heading
from pumpbook_site.store import Draft
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.results import notices

if TYPE_CHECKING:
    from pumpbook.io.curves.pdf.document import DataSheet

# The name under which the script sends the stored file again.
_RESUMED = "resumed"
_UNTRACED = {
    "scan": "This page is scanned, so its curves cannot be read exactly.",
    "picture": "This page has a picture, which may be a chart.",
    "outlines": "The numbers on this page are drawn as shapes, so they cannot be read.",
}


def open_sheet(content: bytes) -> "DataSheet":
    """The library is imported here, so that the browser fetches it only when it is needed."""
    from pumpbook.io.curves.pdf.document import DataSheet

    return DataSheet(content)


def _has_heads(page: SheetPage) -> bool:
    return any(curve.meaning == "head" for curve in page.curves)


class DataSheetTool(Tool):
    """The script keeps the file, which `file_key` names. The draft keeps the reader's `steps`.

    The pages are read one by one. When that is done, or stopped, there is a `choice`.
    """

    shows_progress = True

    def __init__(self, host: ToolHost, argument: str = "") -> None:
        super().__init__(host, argument)
        self.sheet: DataSheet | None = None
        self.is_file_lost = False
        self._start("", "", [])
        with suppress(KeyError, TypeError, ValueError):
            kept = self.kept.read()
            steps = [(str(name), str(text)) for name, text in kept["steps"]]
            self._start(str(kept["filename"]), str(kept["key"]), steps)

    @property
    def kept(self) -> Draft:
        return self.host.browser.store.draft("data-sheet")

    def _start(self, filename: str, file_key: str, steps: list[tuple[str, str]]) -> None:
        self.filename, self.file_key, self.steps = filename, file_key, steps
        self.pages: list[SheetPage] = []
        self.choice: SheetChoice | None = None
        self._choices: dict[int, SheetChoice] = {}
        self.view, self.is_undrawn = "charts", False

    def _keep(self) -> None:
        self.kept.write(filename=self.filename, key=self.file_key, steps=self.steps)

    def show_sheet(self, sheet: "DataSheet", name: str, filename: str, size: int) -> None:
        key = f"{size} {filename}"
        is_resumed = key == self.file_key and (name == _RESUMED or self.is_file_lost)
        self._start(filename, key, self.steps if is_resumed else [])
        self.sheet, self.is_file_lost = sheet, False
        if not is_resumed:
            self._keep()

    @property
    def has_work(self) -> bool:
        return self.sheet is not None and self.choice is None

    def work(self) -> bool:
        assert self.sheet
        try:
            self.pages.append(self.sheet.read_page(len(self.pages)))
        except Exception:
            self.sheet = None  # or the same fault would be met again at every step
            self.is_file_lost = True
            raise
        if len(self.pages) == self.sheet.page_count:
            self._finish_reading()
        return True

    def _finish_reading(self) -> None:
        self._turn_to(
            min(self.pages, key=lambda p: (not _has_heads(p), not p.curves, not p.untraced))
        )
        for name, text in self.steps:
            self._take(name, text)

    def _turn_to(self, page: SheetPage) -> None:
        assert self.sheet
        if page.index not in self._choices:
            self._choices[page.index] = SheetChoice(page, self.sheet.offered)
            heads = [curve for curve in page.curves if curve.meaning == "head"]
            if len(heads) == 1:
                self._choices[page.index].add(heads[0])
        self.choice, self.is_undrawn = self._choices[page.index], False

    def on_input(self, name: str, text: str) -> None:
        if name == "pump":
            self.argument = text
        elif self.choice:
            # Which page is shown first depends on where the reading was stopped.
            steps = self.steps or [("page", str(self.choice.page.index))]
            self._take(name, text)
            is_retyped = name in DETAILS and steps[-1][0] == name
            self.steps = [*steps[: -1 if is_retyped else None], (name, text)]
            self._keep()

    def _take(self, name: str, text: str) -> None:
        choice, (kind, _, number) = self.choice, name.partition("-")
        assert choice
        assert self.sheet
        curves = dict(enumerate(choice.page.curves))
        index = int(text) if text.isdecimal() and len(text) < 9 else -1
        drawn = curves.get(int(number)) if number.isdecimal() and len(number) < 9 else None
        if name == "page" and 0 <= index < self.sheet.page_count:
            self._turn_to(self.sheet.read_page(index))
        elif name == "add" and index in curves:
            choice.add(curves[index])
        elif name == "remove" and index in curves:
            choice.remove(curves[index])
        elif name in DETAILS:
            choice.typed[name] = text
        elif name == "flow-unit":
            choice.flow_unit = unit_named("flow", text)
        elif name == "family":
            choice.keeps_family = text == "yes"
        elif drawn and (chosen := choice.of(drawn)):
            axes = dict(enumerate(choice.chart_of(drawn).value_axes))
            if kind == "meaning" and text in PLOTTED:
                choice.set_meaning(chosen, text)
            elif kind == "axis" and index in axes:
                choice.set_axis(chosen, axes[index])
            elif kind == "unit":
                choice.set_unit(chosen, unit_named(chosen.meaning, text))

    def on_action(self, action: str, value: str) -> None:
        if action == "file-lost":
            self.is_file_lost = self.sheet is None
        elif action == "undrawn":
            self.is_undrawn = True
        elif action == "stop" and self.has_work and self.pages:
            self._finish_reading()
        elif action == "view":
            self.view = value
        elif action in ("page", "remove", *DETAILS):
            self.on_input(action, value)
        elif action == "tap" and self.choice:
            self._tap(self.choice, numbers_in(value))
        elif action == "use" and self.choice:
            self._use(self.choice, value)

    def _tap(self, choice: SheetChoice, numbers: list[float]) -> None:
        if len(numbers) == 3 and (drawn := choice.nearest((numbers[0], numbers[1]), numbers[2])):
            # A second tap on the head curve is more likely a slip than a wish to lose it.
            chosen = choice.of(drawn)
            if not chosen or chosen is not choice.head:
                self.on_input("remove" if chosen else "add", str(choice.page.curves.index(drawn)))

    def _use(self, choice: SheetChoice, value: str) -> None:
        """The script gives the button a `value`: a region of the page, and a picture of it."""
        curve, warnings, family = choice.curve()
        region, _, image = value.partition(" ")
        picture = choice.picture(image) if region == box_text(choice.picture_region) else None
        family = family if choice.keeps_family else []
        use_curve(
            self.host,
            self.argument,
            curve,
            family,
            picture=picture,
            remarks=warnings,
            is_whole=True,
        )
        self.kept.discard()

    def _source(self) -> Markup:
        other = file_button("Open another file", "curve", LARGEST_PDF)
        note = tag("p.note", f"Read from {self.filename}, which stays on this device.")
        return tag("div.part", note, tag("div.actions", other))

    def _invitation(self) -> Markup:
        if self.file_key and not self.is_file_lost:
            return tag("p.note.awaited", f"Opening {self.filename}…", role="status")
        lost = f"{self.filename} was not kept, but your choices were. Open it again."
        return tag(
            "div.awaited",
            notices([lost], self.host.units) if self.file_key else None,
            file_button("Open a PDF", "curve", LARGEST_PDF, ".pdf"),
            tag("p.note", "Or drop it on this page. It stays on this device."),
        )

    def _progress(self, sheet: "DataSheet") -> Markup:
        count, found = len(self.pages), sum(bool(page.curves) for page in self.pages)
        text = f"Reading page {count + 1} of {sheet.page_count} of {self.filename}."
        return tag(
            "div.awaited",
            tag("p", text, f" Pages with curves so far: {found}." * bool(found)),
            tag("progress", value=count, max=sheet.page_count, aria_label="Pages read"),
            tag("p", button("Stop, and show what is found", "stop", disabled=not count, id="stop")),
        )

    def _page_title(self, index: int) -> str:
        if index >= len(self.pages):
            return f"Page {index + 1}"
        page = self.pages[index]
        count = sum(not curve.percentages for curve in page.curves)
        found = f"{count} curve{'s' * (count > 1)}" if count else ""
        found = found or ("cannot be read" if page.fault else "to trace" if page.untraced else "")
        return f"Page {index + 1}: {found or 'no chart'}"

    def _page_choice(self, page: SheetPage, count: int) -> Markup:
        stops = [each.index for each in self.pages if each.curves] or range(count)
        before = max((index for index in stops if index < page.index), default=None)
        after = min((index for index in stops if index > page.index), default=None)

        def step(sign: str, word: str, index: int | None) -> Markup:
            more = {"id": f"{word}-page", "aria_label": f"{word.title()} page with a chart"}
            return button(sign, "page", index, ".icon", disabled=index is None, **more)

        options = ((str(index), self._page_title(index)) for index in range(count))
        pages = select("page", options, str(page.index), aria_label="Page")
        views = {"charts": "Charts", "enlarged": "Larger", "page": "Whole page"}
        segments = (
            button(label, "view", view, aria_pressed=str(view == self.view).lower())
            for view, label in views.items()
        )
        return tag(
            "div.actions.sheet-bar",
            tag("div.actions", step("‹", "previous", before), pages, step("›", "next", after))
            if count > 1
            else None,
            tag("div.segments", segments, role="group", aria_label="View") if page.charts else None,
        )

    def _prompt(self, choice: SheetChoice) -> str:
        page = choice.page
        if not page.curves:
            is_bare = not any(each.curves for each in self.pages)
            none = f"No chart was found {'in this file' if is_bare else 'on this page'}."
            cause = page.fault or _UNTRACED.get(page.untraced, none)
            return cause if self.is_undrawn else f"{cause} If you see your pump's curve, trace it."
        if any(not each.meaning for each in choice.chosen):
            return "Say what that curve shows, under Chosen curves."
        if not choice.head:
            return "Tap your pump's head curve. The curves that were found are marked in yellow."
        has_others = any(not (curve.percentages or choice.of(curve)) for curve in page.curves)
        others = " Tap a yellow curve to choose it." if has_others else ""
        return f"Check that what is marked in blue is your pump's.{others}"

    def _preview(self, canvas: Canvas, curve: Curve, warnings: list[Text]) -> Markup:
        table = curve_table(curve, curve.label or "Points")
        return tag(
            "div.outputs",
            notices(warnings, canvas.units),
            canvas.charts(curve_charts(curve)),
            fold("points", f"{len(table.rows)} points", canvas.table(table), style=".block"),
        )

    def _viewer(self, *content: Child, **more: object) -> Markup:
        """What the script works in. With no sheet, it sends the file that it has stored."""
        is_wanted = self.sheet is None and bool(self.file_key) and not self.is_file_lost
        return tag(
            "section.block.data-sheet",
            *content,
            id="data-sheet",
            data_module="data-sheet",
            data_key=self.file_key if self.sheet or is_wanted else None,
            data_wanted=_RESUMED if is_wanted else None,
            data_limit=LARGEST_PDF,
            **more,
        )

    def _page(self, choice: SheetChoice, fault: InputError | None) -> Markup:
        assert self.sheet
        page = choice.page
        region = region_of(page, [] if self.view == "page" else list(page.charts))
        style = ".quiet" if page.curves else ".main"
        trace = tag(f"button{style}", "Trace this page", type="button", data_do="trace")
        undrawn = "The page could not be drawn. Look at it in a PDF viewer."
        return self._viewer(
            self._page_choice(page, self.sheet.page_count),
            tag("p.prompt", self._prompt(choice), role="status"),
            None if page.curves or self.is_undrawn else tag("p", trace),
            notices([undrawn], self.host.units) if self.is_undrawn else None,
            page_picture(choice, region, is_enlarged=self.view == "enlarged" and bool(page.charts))
            if page.curves or not self.is_undrawn
            else None,
            notices([fault.problem], self.host.units, "fail") if fault and choice.head else None,
            tag("p.note", "Is your curve not marked? ", trace)
            if page.curves and not self.is_undrawn
            else None,
            data_page=page.index + 1,
            data_region=box_text(region),
            data_kept_region=box_text(choice.picture_region),
            data_pump=self.argument,
        )

    def render(self, canvas: Canvas) -> Markup:
        title, choice = "Read a data sheet", self.choice
        if not (choice and self.sheet):
            waiting = self._progress(self.sheet) if self.sheet else self._invitation()
            # A part that cannot be drawn yet keeps the work going.
            unread = canvas.part("sheet", "div", None) if self.has_work else None
            return join(tool_heading(title), self._viewer(waiting), unread)
        curve, fault = None, None
        try:
            curve, warnings, family = choice.curve()
        except InputError as error:
            fault, warnings, family = error, [], []
        form = SheetForm(self.host, choice)
        use = button("Use this curve", "use", style=".main", disabled=not curve)
        return join(
            tool_heading(title, use),
            tag(
                "div.columns.reading",
                self._page(choice, fault),
                tag(
                    "section.inputs",
                    form.curves() if choice.page.curves else None,
                    form.pump(self.argument, fault, curve, family) if choice.head else None,
                    self._source(),
                ),
                self._preview(canvas, curve, warnings) if curve else None,
            ),
        )


TOOL = DataSheetTool
