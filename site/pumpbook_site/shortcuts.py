"""The calculators that the reader has pinned, and the calculators and projects opened lately.

Each list is one text of names, which the page's script keeps apart from the reader's work
(static/js/device.js). A name that leads nowhere is passed over, so a damaged list does no harm.
"""

from typing import Any

from pumpbook.calculators.declaration import Calculator
from pumpbook.calculators.registry import all_calculators
from pumpbook_site.browser import Browser
from pumpbook_site.shelves import Shelf
from pumpbook_site.store import Record

_MOST_REMEMBERED = 40


def _calculators(names: str) -> list[Calculator]:
    known = all_calculators()
    return [known[name] for name in dict.fromkeys(names.split()) if name in known]


def pinned_calculators(browser: Browser) -> list[Calculator]:
    """In the order in which they were pinned."""
    return _calculators(browser.device.pinned)


def recent_calculators(browser: Browser) -> list[Calculator]:
    """The latest first, without those that are pinned."""
    pinned = browser.device.pinned.split()
    return [each for each in _calculators(browser.device.recent) if each.id not in pinned]


def recent_work(browser: Browser) -> list[tuple[Shelf[Any], Record[Any]]]:
    """Every stored project and network, with those that were open lately first."""
    stored = {k: (shelf, each) for shelf in browser.shelves for k, each in shelf.records.items()}
    current = (each.key for shelf in browser.shelves if (each := shelf.current))
    keys = dict.fromkeys((*browser.device.recent.split(), *current, *stored))
    return [stored[key] for key in keys if key in stored]


def pin(browser: Browser, name: str, *, is_pinned: bool) -> None:
    others = [each.id for each in pinned_calculators(browser) if each.id != name]
    browser.effects["pinned"] = text = " ".join([*others, name] if is_pinned else others)
    browser.device = browser.device._replace(pinned=text)


def note_use(browser: Browser, name: str) -> None:
    """Put a calculator's id or a record's key first among the recent ones."""
    if not browser.is_embedded:
        names = list(dict.fromkeys((name, *browser.device.recent.split())))
        browser.effects["recent"] = text = " ".join(names[:_MOST_REMEMBERED])
        browser.device = browser.device._replace(recent=text)
