"""The form of the node or link that is selected on the map."""

from markupsafe import Markup

from pumpbook.errors import quoted
from pumpbook.forms import Choice
from pumpbook.network.model import Link, Node
from pumpbook.network.solution import NetworkSolution
from pumpbook.report.network import STATES
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.network.columns import SHEETS, EditableColumn, columns_of
from pumpbook_site.pages.network.drawing import MapEditor
from pumpbook_site.pages.network.editor import HINTS, SELECTED, curve_names, unit_of
from pumpbook_site.pages.network.layout import Place

# A form has room for fuller labels than a table, and knows the kind.
_LABELS = {
    ("reservoir", "elevation"): "Surface elevation",
    ("tank", "elevation"): "Floor elevation",
    ("tank", "lowest_level"): "Lowest level",
    ("tank", "highest_level"): "Highest level",
}
_NOTES = {
    "junction": f"Demand is the flow that is drawn here. {HINTS['junctions']}",
    "reservoir": "Measure every elevation in the network from the same datum.",
    "pipe": "The length is as typed. It does not follow the map.",
    "pump": "Give one flow and head from the pump's nameplate, or points from its curve. Its "
    "efficiency and NPSH curves are under Edit, Pumps.",
}
# The numbers come first, since the map has already given the rest.
_LAST = ("id", "start", "end", "x", "y")


def selection_form(
    drawing: MapEditor, solution: NetworkSolution | None, units: UnitSystem
) -> Markup:
    network, place = drawing.opened.network, drawing.selected
    search = tag(
        "input.search",
        type="search",
        name="find.map",
        id="find.map",
        value=drawing.search,
        placeholder="Go to an id",
        aria_label="Go to an id on the map",
        autocapitalize="off",
    )
    if place is None:
        wanted = drawing.search.strip()
        text = (
            f"No node or link has the id {quoted(wanted)}."
            if wanted
            else "Select a part to see its numbers."
        )
        return join(tag("div.bar", tag("p.hint", text), search) if network.nodes else None)
    item = place.item(network)
    title = f"{item.label.partition(' ')[0].capitalize()} {item.id}"
    columns = [column for column in columns_of(item, network, units) if column.applies]
    columns.sort(key=lambda column: column.field.name in _LAST)
    sheet = next(name for name, kinds in SHEETS.items() if item.kind in kinds)
    return join(
        tag("div.bar", tag("h3", title), search),
        tag(
            "p.readings", _readings(place, item, solution, units) if solution else "No results yet."
        ),
        _curve(drawing, place, item, units) if isinstance(item, Link) else None,
        tag("div.fields", (_field(drawing, place, column, units) for column in columns)),
        tag("p.note", _NOTES.get(item.kind) or HINTS[sheet]),
        tag(
            "div.actions",
            button("Keep the assumed values", "confirm") if item.assumed else None,
            button("Reverse", "reverse") if isinstance(item, Link) else None,
            button("Split in half", "halve") if item.kind == "pipe" else None,
        ),
    )


def _readings(
    place: Place, item: Node | Link, solution: NetworkSolution, units: UnitSystem
) -> Markup:
    row = place.row
    if place.is_node and solution.is_cut_off[row]:
        return join("Shut links cut it off.")
    if item.kind == "junction":
        values = [
            ("Pressure", solution.pressures.item(row), q.GAUGE_PRESSURE),
            ("Head", solution.heads.item(row), q.HEAD),
        ]
    elif place.is_node:
        outflow = solution.outflows.item(row)
        values = [("Takes in" if outflow > 0 else "Supplies", abs(outflow), q.FLOW)]
    elif duty := solution.pumps.get(item.id):
        values = [("Flow", duty.flow, q.FLOW), ("Head", duty.head, q.HEAD)]
    else:
        values = [
            ("Flow", abs(solution.flows.item(row)), q.FLOW),
            ("Velocity", solution.velocities.item(row), q.VELOCITY),
            ("Head loss", abs(solution.head_losses.item(row)), q.HEAD),
        ]
    shown = [(name, units.format(round(value, 7), quantity, 3)) for name, value, quantity in values]
    if not place.is_node and (state := solution.state(item.id)) != "open":
        shown.append(("State", STATES[state]))
    return join(tag("span", name, " ", tag("strong", text), " ") for name, text in shown)


def _assumed(item: Node | Link, name: str) -> Markup | None:
    return join(" ", tag("span.assumed", "assumed")) if name in item.assumed else None


def _error(drawing: MapEditor, name: str, units: UnitSystem) -> Markup:
    return tag("p.error", units.say(drawing.editor.faults[name][1]), role="alert")


def _field(drawing: MapEditor, place: Place, column: EditableColumn, units: UnitSystem) -> Markup:
    item, key = place.item(drawing.opened.network), column.field.name
    name = f"{SELECTED}{'node' if place.is_node else 'link'}.{place.row}.{key}"
    control = drawing.editor.control(
        name, column, getattr(item, key), units, None, is_assumed=key in item.assumed
    )
    if not isinstance(column.field, Choice):
        control = tag("div.box", control, unit_of(column.quantity, units))
    label = _LABELS.get((item.kind, key), column.field.label)
    return tag(
        "div.field",
        tag("label", label, _assumed(item, key), for_=name),
        control,
        _error(drawing, name, units) if name in drawing.editor.faults else None,
    )


def _curve(drawing: MapEditor, place: Place, link: Link, units: UnitSystem) -> Markup | None:
    if not curve_names(link):
        return None
    faults = (name for name in drawing.editor.faults if name.startswith(f"{SELECTED}point."))
    return tag(
        "div.own-curve",
        tag("p.labelled", "Curve", _assumed(link, "curve")),
        drawing.editor.curve(place.row, "curve", units, SELECTED),
        (_error(drawing, name, units) for name in faults),
    )
