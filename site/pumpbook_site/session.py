"""One reader's time on the site: takes the browser's events and answers with a reply.

An InputError is about the reader's input, and is shown as such. Any other exception is a fault in
pumpbook. The session says so, and shows the page's heading and inputs without results, so that the
reader can still undo, edit and save.
"""

import base64
import traceback
from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from markupsafe import Markup

from pumpbook.calculators.registry import all_calculators
from pumpbook.errors import InputError, Message, Text, quoted
from pumpbook.io.text import check_size
from pumpbook.units import UnitSystem
from pumpbook_site.browser import Browser, Device, Reply
from pumpbook_site.frame import FIND, frame_around, framed
from pumpbook_site.links import read_fragment, write_fragment
from pumpbook_site.markup import Child, button, fold, join, tag
from pumpbook_site.packs import PackNeeded, PackUnavailableError
from pumpbook_site.page_registry import PAGES
from pumpbook_site.pages.page import INTERNAL_ERROR, Page
from pumpbook_site.shortcuts import note_use, pin
from pumpbook_site.store import Record, Version
from pumpbook_site.widgets.canvas import NUMBERS, OPENED, SEARCH, Canvas
from pumpbook_site.widgets.results import answer_bar, jump, notices
from pumpbook_site.widgets.share import page_url, qr_code
from pumpbook_site.widgets.unit_choice import FIELD_UNIT, UNIT_CHOICE


class _UnopenedPage(Page):
    """Stands in for a page that failed to open. It keeps the link, which may hold the only copy."""

    def __init__(self, page: Page, named: Mapping[str, str], error: Exception) -> None:
        super().__init__(page.browser)
        self.route, self.title, self.link_units = page.route, page.title, page.link_units
        self._named, self._error = dict(named), error

    @property
    def internal_error(self) -> Exception:
        return self._error

    def address(self) -> dict[str, str]:
        return dict(self._named)

    def render_inputs(self, units: UnitSystem) -> Markup | None:
        if not self._named or isinstance(self._error, PackUnavailableError):
            return None
        again = tag("a.button", "Open the page without the link", href=f"{self.root}{self.route}/")
        return tag("div.actions", again)


class _Shown(NamedTuple):
    """What a page showed when it was typed into: a stored record, or with None its address."""

    record: Record[Any] | None


class Session:
    """Holds the open page and passes events to it.

    Controls and actions whose names start with _ belong to the frame, and work on every page.
    `waiting` holds the events that are yet to be taken.
    """

    def __init__(self) -> None:
        self.waiting: deque[Mapping[str, Any]] = deque()
        self.browser = Browser()
        self.page = PAGES[""](self.browser)
        self.canvas = Canvas(self.page.units)
        self.searches: dict[str, str] = {}
        self.is_sharing = False
        self._last_input = ""
        # The addresses that this tab has left, with the units that the reader had chosen then.
        self._left: dict[tuple[str, str], UnitSystem | None] = {}
        self._address = ("", "")
        self._in_use = ""
        self._typing_error: Exception | None = None

    def handle(self, events: list[dict[str, Any]]) -> Reply:
        """Take the events, and reply with the whole page."""
        self.waiting += events
        self.take_events()
        return self.reply()

    def take_events(self) -> None:
        """Pass on the waiting events. One that must wait for a download is left to try again."""
        failure: Exception | None = None
        while self.waiting:
            event = self.waiting[0]
            try:
                self._dispatch(event)
            except InputError as error:
                self.browser.notify(_with_place(error, event.get("filename", "")))
            except Exception as error:
                self._log(error)
                if event["type"] == "input":
                    self.page.unread[event["name"]], self._typing_error = event["value"], error
                else:
                    failure = error
            self.waiting.popleft()
        # Said last, because each event clears the message of the one before.
        if failure:
            cause = failure if isinstance(failure, PackUnavailableError) else INTERNAL_ERROR
            self.browser.notify(f"That could not be done. {cause} Your work is kept.")

    def _log(self, error: Exception) -> None:
        """Send the traceback to the browser's console."""
        if not isinstance(error, PackUnavailableError):
            self.browser.effects["internal_error"] = "".join(traceback.format_exception(error))

    def _dispatch(self, event: Mapping[str, Any]) -> None:
        kind, page, browser = event["type"], self.page, self.browser
        if kind not in ("stored", "redraw", "device", "versions"):
            browser.toast, browser.is_dragging = None, bool(event.get("is_dragged"))
        browser.is_retyping = bool(event.get("is_retyped")) and event["name"] == self._last_input
        self._last_input = event["name"] if kind == "input" else ""
        if kind == "open":
            if "store" in event:
                # The page that was showing may be older than what is stored now.
                browser.store.load(event["store"])
                self.page = PAGES[""](browser)
            browser.site_url = event.get("site", browser.site_url)
            if "views" in event:
                self._recover(event)
            else:
                self._open(event["route"], event.get("fragment", ""))
        elif kind == "device":
            browser.device = Device(**event["device"])
        elif kind == "versions":
            browser.versions = {event["key"]: [Version(**each) for each in event["versions"]]}
        elif kind == "stored":
            browser.store.receive(event["key"], event["value"])
            page.on_stored(event["key"])
        elif kind == "input":
            page.unread.pop(event["name"], None)
            self._input(event["name"], event["value"], event.get("units", ""))
        elif kind == "action":
            page.unread.clear()
            self._action(event["name"], event.get("value", ""))
        elif kind == "file":
            check_size(event.get("size", 0), event.get("limit", 0), event["filename"])
            page.on_file(event["name"], event["filename"], base64.b64decode(event["data"]))

    def _recover(self, event: Mapping[str, Any]) -> None:
        """Apply typing that was never saved, but only to the version that it was typed over.

        The event's `views` are what the page showed meanwhile, each as in a reply's `view`.
        """
        route, typed = event["route"], event["typed"]
        for view in reversed(event["views"]):
            shelf = self.browser.shelf_of(key := view.get("key", ""))
            record = shelf.records[key] if shelf else None
            if not key or (record and record.checksum == view.get("checksum")):
                self._open(route, view["fragment"], _Shown(record))
                self.browser.effects.pop("top", None)  # the reader stays where they were
                for each in reversed(typed):
                    self.waiting.insert(1, each)
                return
        self._open(route, event.get("fragment", ""))
        if typed:
            self.browser.effects["unapplied"] = [*self.browser.effects.get("unapplied", ()), *typed]

    def _open(self, route: str, fragment: str, shown: _Shown | None = None) -> None:
        self._left[self._address] = self.browser.store.units
        self.browser.field_units.clear()
        self.browser.leave_job_for(route)
        last, page = self.page, PAGES[route](self.browser)
        self.page, self.searches, self.is_sharing = page, {}, False
        self.canvas = Canvas(self.canvas.units)
        named: dict[str, str] = {}
        try:
            try:
                named = read_fragment(fragment)
                address = (route, write_fragment(named))
                self._follow_link(last, named, shown)
                self._settle_units(address)
            except InputError as error:
                page.refuse_link(error)
        except PackNeeded:
            self.page = last  # the second try must not find a page that is half open
            raise
        except Exception as error:
            self.page = _UnopenedPage(page, named, error)

    def _follow_link(self, last: Page, named: dict[str, str], shown: _Shown | None) -> None:
        """Open the new page, or go back to the `last` one if it can follow the link itself."""
        self.browser.is_embedded = named.pop("embed", "") == "1"
        units = UnitSystem.parse(text) if (text := named.pop("units", "")) else None
        if not shown and last.route == self.page.route and last.stay_for(named):
            self.page = last
        self.page.link_units = units
        if shown:
            self.page.reopen(named, shown.record)
        elif self.page is not last:
            self.page.open(named)

    def _settle_units(self, address: tuple[str, str]) -> None:
        """Keep the switch from flipping after a link with units. Its numbers have been read."""
        browser, linked = self.browser, self.page.link_units
        if linked is None or browser.is_embedded:
            return
        chosen = browser.store.units
        if self._left.get(address, chosen) != chosen:
            # Back or Forward has led to an address from before the reader's choice.
            self.page.link_units = None
        elif chosen is None and browser.preset not in ("", linked.preset):
            browser.store.choose_units(UnitSystem(linked.preset))

    def _input(self, name: str, text: str, units: str) -> None:
        if name.startswith((SEARCH, OPENED, FIND)):
            self.searches[name] = text
        elif name.startswith(UNIT_CHOICE):
            self._choose_units(self.page.units.with_unit(name.removeprefix(UNIT_CHOICE), text))
        elif name.startswith(FIELD_UNIT):
            self.browser.field_units[name.removeprefix(FIELD_UNIT)] = text
        else:
            self.browser.typing_units = UnitSystem.parse(units) if units else None
            try:
                self.page.on_input(name, text)
            finally:
                self.browser.typing_units = None

    def _action(self, action: str, value: str) -> None:
        if action == "_units":
            self._choose_units(UnitSystem.parse(value))
        elif action in ("_share", "_dismiss"):
            self.is_sharing = action == "_share"
        elif action == "_qr":
            self.browser.download(
                f"{self.page.title} QR", "svg", qr_code(page_url(self.page)) or ""
            )
        elif action == "_numbers":
            name = f"{NUMBERS}{value}"
            self.searches[name] = "" if self.searches.get(name) else "shown"
        elif action == "_pin":
            pin(self.browser, self.page.route, is_pinned=bool(value))
            if value:
                self.browser.notify("This calculator is now pinned to the home page.")
        elif action == "_print":
            self.browser.effects["print"] = True
        elif action in ("_csv", "_svg"):
            # Edits in this same batch are not drawn yet.
            self.page.finish_work()
            self._draw()
            self._export(action, [int(number) for number in value.split("-")])
        else:
            self.page.on_action(action, value)

    def _export(self, action: str, numbers: list[int]) -> None:
        canvas, first = self.canvas, numbers[0]
        if action == "_csv" and first in canvas.tables:
            table = canvas.tables[first]
            # The mark makes spreadsheets read UTF-8.
            self.browser.download(table.title, "csv", "\ufeff" + table.to_csv(canvas.units))
        elif action == "_svg" and first in canvas.plots:
            self.browser.download(canvas.plots[first].title, "svg", canvas.svg_file(*numbers))

    def _choose_units(self, units: UnitSystem) -> None:
        self.page.link_units = None
        self.browser.field_units.clear()
        self.browser.store.choose_units(units)
        self.page.on_units()

    def _note_use(self) -> None:
        """Add the open calculator or stored project to the recent ones, once for each visit."""
        page = self.page
        name = page.record.key if page.record else page.route
        if name != self._in_use and (page.record or name in all_calculators()):
            note_use(self.browser, name)
        self._in_use = name

    def _draw(self, *, defers: bool = False, live: Collection[int] = ()) -> Markup:
        page = self.page
        self.canvas = Canvas(
            page.units,
            page.root,
            self.searches,
            defers=defers,
            live=live,
            first_numbers=self.canvas.first_numbers,
        )
        return framed(page, self.canvas, self.searches.get(FIND, ""), is_sharing=self.is_sharing)

    def _draw_without_results(self, error: Exception) -> Markup:
        """The heading, what went wrong, and the inputs if they can be shown."""
        page, self.canvas = self.page, Canvas(self.page.units)
        if not isinstance(error, InputError):
            self._log(error)
        # The bar stays in view, since the notice may be far above the box that is being typed in.
        bar = answer_bar(None, jump("failure", "fail", "No results. See why"), is_stale=False)
        top = join(page.render_heading(), bar, _error_notice(page, error))
        try:
            body = join(top, page.render_inputs(page.units))
            return frame_around(page, body, self.searches.get(FIND, ""), is_sharing=self.is_sharing)
        except Exception as further:
            self._log(further)
            self.searches, self.is_sharing = {}, False
            return frame_around(page, top)

    def reply(
        self, error: Exception | None = None, *, defers: bool = False, live: Collection[int] = ()
    ) -> Reply:
        """The page as it is now, with the changes to store and the effects that are waiting.

        `defers` and `live` are as for a `Canvas`. With an `error`, no results are shown.
        """
        page, browser = self.page, self.browser
        if not defers:
            page.finish_work()
        error = error or (self._typing_error if page.unread else page.internal_error)
        if error is None:
            try:
                html = self._draw(defers=defers, live=live)
                state = "error" if page.has_fault else "ready"
            except Exception as raised:
                error = raised
        if error is not None:
            html, state = self._draw_without_results(error), "error"
        if isinstance(error, PackUnavailableError):
            browser.effects["lacks_pack"] = True
        self._note_use()
        address = page.address()
        address |= {"units": str(page.link_units)} if page.link_units else {}
        address |= {"embed": "1"} if browser.is_embedded else {}
        self._address = page.route, write_fragment(address)
        view: dict[str, object] = {
            "route": page.route,
            "fragment": self._address[1],
            "units": str(page.units),
        }
        if record := page.record:
            view |= {"key": record.key, "checksum": record.checksum}
        message = {
            "html": str(html),
            "title": f"{page.title} · pumpbook",
            "fragment": view["fragment"],
            "view": view,
            "state": state,
            **browser.effects,
        }
        if changes := browser.store.take_changes():
            message["store"] = changes
        browser.effects = {}
        return Reply(message, tuple(self.canvas.plots.values()))


def _with_place(error: InputError, filename: str = "") -> Text:
    """The problem, after the names of the file and the field that it is in."""
    place = f"{filename} {'' if error.field == 'file' else error.field}".strip()
    if not place:
        return error.problem
    return Message("{place}: {problem}", place=place, problem=error.problem)


def _error_notice(page: Page, error: Exception) -> Markup:
    more: list[Child] = []
    if isinstance(error, InputError):
        text = _with_place(error)
    elif isinstance(error, PackUnavailableError):
        text = f"This page needs a part of pumpbook that is not on this device yet. {error}"
        more.append(tag("div.actions", button("Try again", "_retry", style=".main")))
    else:
        if page.unread:
            typed = " and ".join(map(quoted, page.unread.values()))
            text = f"{typed} could not be read. {INTERNAL_ERROR} Try writing it another way."
            more.append(tag("div.actions", button("Discard it", "_dismiss")))
        else:
            text = (
                f"There are no results. {INTERNAL_ERROR} What you typed is kept. "
                "A different input may avoid the fault."
            )
        details = "".join(traceback.format_exception(error))
        more.append(
            fold("traceback", "Details for a bug report", tag("pre", details), style=".more")
        )
    return tag(
        "section.failure", notices([text], page.units, "fail"), more, id="failure", role="alert"
    )


def exercise(routes: Iterable[str] = PAGES) -> Iterator[Reply]:
    """A reply for each page in each of its states. A fault in any of them stops the build."""
    session = Session()
    for route in routes:
        session._open(route, "")
        for _ in session.page.tour():
            reply = session.reply()
            if details := reply.message.get("internal_error"):
                raise RuntimeError(f"The page {route}/ failed:\n{details}")
            yield reply
