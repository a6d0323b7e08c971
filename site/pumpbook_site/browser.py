"""What Python knows of the reader's browser, and the replies that it sends there."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from pumpbook.errors import InputError, Text
from pumpbook.units import UnitSystem
from pumpbook_site.charts.plot import Plot

UNITS_KEY = "pumpbook.units"


class Browser:
    """`store` mirrors the browser's storage. `effects` go out with the next view."""

    def __init__(self) -> None:
        self.store: dict[str, str] = {}
        self.effects: dict[str, Any] = {}
        self.dark = False
        self.site_url = ""
        # Shown until the next event: a sentence, and perhaps a button's label and action.
        self.toast: tuple[Text, str, str] | None = None

    @property
    def preferred_units(self) -> UnitSystem | None:
        with suppress(InputError, KeyError):
            return UnitSystem.parse(self.store[UNITS_KEY])
        return None

    def save(self, key: str, text: str | None) -> None:
        """Store text on the device, or remove it with None."""
        if self.store.get(key) == text:
            return
        if text is None:
            del self.store[key]
        else:
            self.store[key] = text
        self.effects.setdefault("store", {})[key] = text

    def download(self, name: str, extension: str, text: str) -> None:
        stem = re.sub(r"[^\w]+", "-", name.lower()).strip("-")[:80] or "pumpbook"
        self.effects["download"] = {"name": f"{stem}.{extension}", "text": text}

    def focus(self, element_id: str) -> None:
        self.effects["focus"] = element_id

    def tell(self, text: Text, label: str = "", action: str = "") -> None:
        self.toast = (text, label, action)


@dataclass(frozen=True)
class Reply:
    """`message` is JSON for the page's script; `plots[i]` is drawn in `[data-chart="i"]`."""

    message: dict[str, Any] = field(default_factory=dict)
    plots: tuple[Plot, ...] = ()
    dark: bool = False
