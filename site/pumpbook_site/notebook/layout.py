"""Panel components that take their look from the site's style sheets and from app.css."""

from importlib.resources import files
from typing import Any

import panel as pn

from pumpbook_site.markup import tag

_SITE_CSS = files("pumpbook_site") / "static" / "css"
_BASE = (_SITE_CSS / "site.css").read_text("utf-8")
_APP = (files("pumpbook_site.notebook") / "app.css").read_text("utf-8")
# Each Panel component has its own shadow DOM. Only the variables and the font are inherited.
ROOT_CSS = (_BASE.replace(":root", ":host"), _APP)
RESULT_CSS = (_BASE, (_SITE_CSS / "results.css").read_text("utf-8"), _APP)
FORM_CSS = (_APP,)


def _options(sheets: tuple[str, ...] = FORM_CSS) -> dict[str, Any]:
    return {"margin": 0, "sizing_mode": "stretch_width", "stylesheets": list(sheets)}


def column(css_class: str, *objects: Any, sheets: tuple[str, ...] = FORM_CSS) -> pn.Column:
    """A container, which app.css lays out by its class."""
    return pn.Column(*objects, css_classes=[css_class], **_options(sheets))


def widget(kind: type[pn.widgets.Widget], label: str, **parameters: Any) -> pn.widgets.Widget:
    """A widget that fills its place in the form."""
    return kind(label=label, **_options() | parameters)


def html(markup: str = "", sheets: tuple[str, ...] = RESULT_CSS) -> pn.pane.HTML:
    """A pane for markup that is already escaped. Dollar signs in it are not read as TeX."""
    pane = pn.pane.HTML(disable_math=True, **_options(sheets))
    show_html(pane, markup)
    return pane


def show_html(pane: pn.pane.HTML, markup: str | None) -> None:
    """Put markup in the pane. An empty pane is hidden, so that it leaves no gap."""
    # Panel escapes the text to send it, and would escape a Markup object twice.
    pane.param.update(object=str(markup or ""), visible=bool(markup))


def fold(css_class: str, content: Any, title: str = "") -> pn.Card:
    """A section that starts closed."""
    header = html(tag("p.summary", title), FORM_CSS)
    return pn.Card(content, header=header, collapsed=True, css_classes=[css_class], **_options())
