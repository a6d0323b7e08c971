"""The site's frame around a page: header, unit switch and messages."""

from markupsafe import Markup

from pumpbook.calculators.registry import all_calculators
from pumpbook.units import UnitSystem
from pumpbook.units.quantities import OVERRIDES
from pumpbook_site.markup import button, fold, join, tag
from pumpbook_site.pages.page import Page
from pumpbook_site.search import search
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.share import share_dialog
from pumpbook_site.widgets.unit_choice import UNIT_CHOICE

FIND = "_find"
_PIN = "M5 1.5h6l-1 1.5v3.5l2.5 3.5h-9l2.5-3.5v-3.5zM8 10v5.5"
_NAVIGATION = (
    ("Calculators", ""),
    ("Workbench", "workbench"),
    ("Network", "network"),
    ("Handbook", "handbook"),
)


def _unit_switch(units: UnitSystem) -> Markup:
    chosen = dict(units.overrides)
    presets = (
        button(name.upper(), "_units", name, aria_pressed=str(units.preset == name).lower())
        for name in ("si", "us")
    )
    choices = (
        tag(
            "div.field",
            tag("label", f"{family.capitalize()} unit", for_=f"unit-{index}"),
            tag(
                "select",
                tag("option", f"As {units.preset.upper()}", value=""),
                (tag("option", s, value=s, selected=chosen.get(family) == s) for s in symbols),
                id=f"unit-{index}",
                name=UNIT_CHOICE + family,
            ),
        )
        for index, (family, symbols) in enumerate(OVERRIDES.items())
    )
    summary = ("Units", tag("span.badge", str(len(chosen))) if chosen else None)
    return tag(
        "div.unit-switch",
        tag("div.segments", presets, role="group", aria_label="Unit system"),
        fold("unit-menu", summary, tag("div.menu", tag("div.fields", choices)), style=".popup"),
    )


def _link_units_note(page: Page) -> Markup | None:
    """Says why the switch is not as the reader left it."""
    linked, chosen = page.link_units, page.browser.store.units
    if not (linked and chosen) or linked.preset == chosen.preset or page.browser.is_embedded:
        return None
    return tag(
        "aside.link-units.framing",
        f"This link has its own units, {linked.preset.upper()}.",
        button(f"Show it in {chosen.preset.upper()}", "_units", str(chosen), ".quiet"),
        id="link-units",
        aria_label="Units of this link",
    )


def _pin_button(page: Page) -> Markup | None:
    """Keeps a calculator on the home page."""
    if page.route not in all_calculators() or page.browser.is_embedded:
        return None
    is_pinned = page.route in page.browser.device.pinned.split()
    icon = tag("svg", tag("path", d=_PIN), viewBox="0 0 16 16", aria_hidden="true")
    return button(
        (icon, "Pin"),
        "_pin",
        "" if is_pinned else "yes",
        ".pin.framing",
        id="pin",
        aria_pressed=str(is_pinned).lower(),
    )


def _search_box(query: str, root: str) -> Markup:
    hits = [
        tag(
            "li",
            tag(
                "a",
                tag("strong", hit.title),
                tag("span.detail", hit.description),
                href=f"{root}{hit.route}/",
            ),
        )
        for hit in (search(query) if query.strip() else ())
    ]
    found = tag("ul", hits) if hits else tag("p.note", "Nothing matches. Try fewer words.")
    return tag(
        "div.finder",
        tag(
            "input.search",
            type="search",
            id="find",
            name=FIND,
            value=query,
            placeholder="Search",
            aria_label="Search the site",
            autocomplete="off",
        ),
        tag("div", tag("div.menu", found) if query.strip() else None, aria_live="polite"),
        role="search",
    )


def _toast(page: Page) -> Markup | None:
    if page.browser.toast is None:
        return None
    text, label, action, value = page.browser.toast
    return tag(
        "div.toast",
        tag("span", page.units.say(text)),
        button(label, action, value or None) if action else None,
        button("×", "_dismiss", style=".icon", aria_label="Dismiss"),
    )


def brand(root: str) -> Markup:
    return tag("a.brand", tag("img", src=f"{root}icon.svg", alt=""), "pumpbook", href=root or "./")


def framed(page: Page, canvas: Canvas, query: str = "", *, is_sharing: bool = False) -> Markup:
    """The page inside the site's header and footer. `query` is the text in the search box."""
    return frame_around(page, page.render(canvas), query, is_sharing=is_sharing)


def frame_around(page: Page, body: Markup, query: str = "", *, is_sharing: bool = False) -> Markup:
    """The same frame around other content."""
    root = page.root
    main = f"page-{page.route or 'home'}"
    links = (
        tag(
            "a",
            label,
            href=f"{root}{route}/" if route else root or "./",
            aria_current="page" if page.route.partition("/")[0] == route else None,
        )
        for label, route in _NAVIGATION
    )
    return join(
        tag("button.skip", "Skip to the page", type="button", data_jump=main),
        tag(
            "header.site",
            brand(root),
            tag("nav", links, aria_label="Site"),
            _search_box(query, root),
            _unit_switch(page.units),
        ),
        _link_units_note(page),
        tag("main", _pin_button(page), body, id=main, tabindex=-1),
        tag(
            "footer.site",
            tag("p", "Check results that matter against the maker's data. No warranty is given."),
            tag("a", "Licences", href=f"{root}licences/"),
        ),
        tag("div", _toast(page), id="toasts", role="status"),
        share_dialog(page) if is_sharing else None,
    )
