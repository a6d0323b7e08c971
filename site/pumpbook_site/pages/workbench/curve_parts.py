"""What the tools that bring in a pump curve share."""

from collections.abc import Iterable

from markupsafe import Markup

from pumpbook.io.curves.curve import Curve
from pumpbook.io.curves.vocabulary import UNITS
from pumpbook.io.project import editing
from pumpbook.io.project.schema import PUMP, Document
from pumpbook.pumps.curve import CurveFit
from pumpbook.units.table import Unit
from pumpbook_site.markup import tag
from pumpbook_site.pages.workbench.tool import Host

MOST_POINTS = PUMP.lists["points"].most
_TESTED = {"rated_speed": "speed", "rated_diameter": "impeller"}


def select(name: str, options: Iterable[tuple[str, str]], chosen: str, **more: object) -> Markup:
    items = (tag("option", label, value=key, selected=key == chosen) for key, label in options)
    return tag("select", items, name=name, id=f"field-{name}", **more)


def labelled(label: str, name: str, control: Markup, style: str = "") -> Markup:
    return tag(f"div.field{style}", tag("label", label, for_=f"field-{name}"), control)


def unit_select(name: str, meaning: str, unit: Unit | None, **more: object) -> Markup:
    # A file may state a flow unit that is not on the list.
    symbols = dict.fromkeys(each.symbol for each in (*UNITS[meaning], unit) if each)
    options = [(symbol, symbol) for symbol in symbols]
    blank = [] if unit else [("", "Unit?")]
    return select(name, [*blank, *options], unit.symbol if unit else "", **more)


def unit_named(meaning: str, symbol: str) -> Unit | None:
    return next((unit for unit in UNITS.get(meaning, ()) if unit.symbol == symbol), None)


def _fit_for(curve: Curve) -> Document:
    """The lowest degree that follows the points. None is named where the default does."""
    for method in ("quadratic", "cubic", "quartic"):
        fit = CurveFit.to(curve.si["head"], method)
        if not (fit.warning or fit.note):
            return {} if method == "quadratic" else {"fit": method}
    return {}


def use_curve(host: Host, path: str, curve: Curve) -> None:
    """Give the curve to the pump at `path`, or to a new pump, as one edit that can be undone."""
    bench, kept = host.bench, curve.within(MOST_POINTS)
    fields = _fit_for(kept) | kept.as_pump()

    said = ["The curve is on the bench."]
    if path in bench.forms.items("pumps"):
        old = {k: v for k, v in editing.node_at(bench.document, path).items() if k != "fit"}
        bench.change(editing.with_part(bench.document, path, lambda _: old | fields))
        if stale := [noun for key, noun in _TESTED.items() if key in old and key not in fields]:
            said.append(f"Check the tested {' and '.join(stale)}, kept from before.")
    else:
        bench.change(editing.insert(bench.document, "pumps", fields))
    host.close_tool()
    if kept is not curve:
        said.append(f"Its points were averaged down to the {MOST_POINTS} that a pump holds.")
    host.visit.tell(" ".join(said), "Undo", "undo")
