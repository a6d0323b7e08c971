"""Tabs. The page's script switches them at once, and tells Python which one is open."""

from collections.abc import Mapping

from markupsafe import Markup

from pumpbook_site.markup import Child, tag
from pumpbook_site.widgets.canvas import OPENED, Canvas


class Tabs:
    """`titles` holds each tab's title by its name. `first` is open until the reader chooses."""

    def __init__(self, canvas: Canvas, key: str, titles: Mapping[str, str], first: str) -> None:
        self.key, self.titles, self._is_static = key, titles, canvas.static
        chosen = canvas.searches.get(OPENED + key, "")
        self.chosen = chosen if chosen in titles else first

    def is_filled(self, name: str) -> bool:
        """Whether a tab's costly content is wanted. A static page has it all."""
        return self._is_static or name == self.chosen

    def render(self, label: str, panels: Mapping[str, Child]) -> Markup:
        tabs = (
            tag(
                "button",
                title,
                type="button",
                role="tab",
                id=f"tab-{name}",
                name=OPENED + self.key,
                value=name,
                aria_controls=f"panel-{name}",
                aria_selected=str(name == self.chosen).lower(),
                tabindex=0 if name == self.chosen else -1,
            )
            for name, title in self.titles.items()
        )
        bodies = (
            tag(
                "div",
                panels[name],
                role="tabpanel",
                id=f"panel-{name}",
                aria_labelledby=f"tab-{name}",
                tabindex=0,
                hidden=name != self.chosen,
            )
            for name in self.titles
        )
        return tag(
            "div.tabs", tag("div", tabs, role="tablist", aria_label=label), bodies, id=self.key
        )
