"""One reader's time on the site: takes the browser's events and answers with a view."""

import base64
import json
from collections.abc import Iterator, Mapping
from typing import Any

from pumpbook.errors import InputError, Message
from pumpbook.io.text import check_size
from pumpbook.units import UnitSystem
from pumpbook_site.browser import UNITS_KEY, Browser, Reply
from pumpbook_site.frame import FIND, UNIT_CHOICE, framed
from pumpbook_site.links import read_fragment, write_fragment
from pumpbook_site.page_registry import PAGES
from pumpbook_site.widgets.canvas import NUMBERS, OPENED, SEARCH, Canvas
from pumpbook_site.widgets.share import iframe_snippet, page_url, qr_code


class Session:
    """Names that start with _ belong to the frame, and work on every page."""

    def __init__(self, *, still: bool = False) -> None:
        self.still = still
        self.browser = Browser()
        self.page = PAGES[""](self.browser)
        self.canvas = Canvas(self.page.units)
        self.searches: dict[str, str] = {}
        self.is_embedded = False
        self.is_sharing = False

    def handle(self, events: list[dict[str, Any]]) -> Reply:
        for event in events:
            try:
                self._dispatch(event)
            except InputError as error:
                place = " ".join(
                    filter(None, (event.get("filename"), error.field.replace("file", "")))
                )
                text = Message("{place}: {problem}", place=place, problem=error.problem)
                self.browser.tell(text if place else error.problem)
        return self.view()

    def _dispatch(self, event: Mapping[str, Any]) -> None:
        kind, page, browser = event["type"], self.page, self.browser
        if kind not in ("theme", "stored"):
            browser.toast = None
        if kind == "open":
            if "store" in event:
                # Whatever page was showing may be behind what is stored now.
                browser.store, self.page = dict(event["store"]), PAGES[""](browser)
            browser.site_url = event.get("site", browser.site_url)
            self._open(event["route"], event.get("fragment", ""))
        elif kind == "theme":
            browser.dark = event["dark"]
        elif kind == "stored":
            browser.store.pop(event["key"], None)
            browser.store |= {} if event["value"] is None else {event["key"]: event["value"]}
            page.on_stored(event["key"])
        elif kind == "input":
            self._input(event["name"], event["value"])
        elif kind == "action":
            self._action(event["name"], event.get("value", ""))
        elif kind == "file":
            check_size(event.get("size", 0), event.get("limit", 0))
            page.on_file(event["name"], event["filename"], base64.b64decode(event["data"]))

    def _open(self, route: str, fragment: str) -> None:
        last = self.page
        self.page, self.searches, self.is_sharing = PAGES[route](self.browser), {}, False
        try:
            named = read_fragment(fragment)
            self.is_embedded = named.pop("embed", "") == "1"
            units = UnitSystem.parse(text) if (text := named.pop("units", "")) else None
            if last.route == route and last.stay_for(named):
                self.page = last
            self.page.link_units = units
            if self.page is not last:
                self.page.open(named)
        except InputError as error:
            self.page.refuse_link(error)

    def _input(self, name: str, text: str) -> None:
        if name.startswith((SEARCH, OPENED, FIND)):
            self.searches[name] = text
        elif name.startswith(UNIT_CHOICE):
            self._choose_units(self.page.units.with_unit(name.removeprefix(UNIT_CHOICE), text))
        else:
            self.page.on_input(name, text)

    def _action(self, action: str, value: str) -> None:
        if action == "_units":
            self._choose_units(UnitSystem.parse(value))
        elif action in ("_share", "_dismiss"):
            self.is_sharing = action == "_share"
        elif action == "_copy":
            self.browser.effects["copy"] = (iframe_snippet if value == "iframe" else page_url)(
                self.page
            )
        elif action == "_qr":
            self.browser.download(
                f"{self.page.title} QR", "svg", qr_code(page_url(self.page)) or ""
            )
        elif action == "_numbers":
            name = f"{NUMBERS}{value}"
            self.searches[name] = "" if self.searches.get(name) else "shown"
        elif action == "_print":
            self.browser.effects["print"] = True
        elif action in ("_csv", "_svg"):
            # Edits in this same batch are not drawn yet.
            self._draw()
            self._export(action, [int(number) for number in value.split("-")])
        else:
            self.page.on_action(action, value)

    def _export(self, action: str, numbers: list[int]) -> None:
        canvas, first = self.canvas, numbers[0]
        if action == "_csv" and first < len(canvas.tables):
            table = canvas.tables[first]
            # The mark makes spreadsheets read UTF-8.
            self.browser.download(table.title, "csv", "\ufeff" + table.to_csv(canvas.units))
        elif action == "_svg" and first < len(canvas.plots):
            self.browser.download(canvas.plots[first].title, "svg", canvas.svg_file(*numbers))

    def _choose_units(self, units: UnitSystem) -> None:
        self.page.link_units = None
        self.browser.save(UNITS_KEY, str(units))

    def _draw(self) -> str:
        page = self.page
        self.canvas = Canvas(page.units, page.root, self.searches, still=self.still)
        return framed(page, self.canvas, self.searches.get(FIND, ""), is_sharing=self.is_sharing)

    def view(self) -> Reply:
        page, html = self.page, self._draw()
        address = page.address()
        address |= {"units": str(page.link_units)} if page.link_units else {}
        address |= {"embed": "1"} if self.is_embedded else {}
        message = {
            "html": str(html),
            "title": f"{page.title} · pumpbook",
            "fragment": write_fragment(address),
            "state": "error" if page.has_fault else "ready",
            **self.browser.effects,
        }
        self.browser.effects = {}
        return Reply(message, tuple(self.canvas.plots), self.browser.dark)


def preview(events: str) -> str:
    """The page after some events, given as JSON, with still charts. Nothing is stored."""
    return str(Session(still=True).handle(json.loads(events)).message["html"])


def exercise() -> Iterator[Reply]:
    """A view of every page in each of its states."""
    session = Session()
    for route in PAGES:
        session._open(route, "")
        for _ in session.page.tour():
            yield session.view()
