"""The network page's results: the headline, the checks, the chosen pump and the tables."""

from collections.abc import Callable, Collection, Iterable

from markupsafe import Markup

from pumpbook.errors import Message, Text, quoted
from pumpbook.network.checks import checks_of_pump
from pumpbook.network.solution import NetworkSolution, elevation_node
from pumpbook.report import Output, Table
from pumpbook.report.network import (
    OUTPUTS,
    PUMP_OUTPUTS,
    STATES,
    drawing_junctions,
    link_table,
    named_results,
    node_table,
    pump_charts,
    pump_results,
)
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.network.advice import Advice, assumed_note, for_the_page
from pumpbook_site.pages.network.editor import SELECTED, unit_of
from pumpbook_site.pages.network.open_network import OpenNetwork
from pumpbook_site.pages.network.pagination import Pager
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.results import (
    answer_bar_in_parts,
    check_list,
    checks_block,
    checks_status,
    jump,
    notices,
    readout,
    readouts,
)

TABLES: dict[str, Callable[[NetworkSolution, Iterable[int] | None], Table]] = {
    "nodes": node_table,
    "links": link_table,
}
# A larger network's system curve takes seconds, so it waits until a pump is chosen.
_LARGE_NETWORK_LINKS = 500
# The result that says where each headline result is found, and whether that is a node or a link.
_PLACES = {
    "lowest_pressure": ("lowest_pressure_at", "node"),
    "highest_velocity": ("highest_velocity_in", "link"),
}


def _results(solution: NetworkSolution) -> dict[str, float | Text]:
    """The named results. In a still network, what is left of a zero after solving is zero."""
    return {
        name: 0.0 if isinstance(value, float) and abs(value) < 1e-9 else value
        for name, value in named_results(solution).items()
    }


def _headline(
    output: Output, found: dict[str, float | Text], solution: NetworkSolution, units: UnitSystem
) -> Markup | None:
    """A result. One that is found at a node or link names it, and a tap leads there."""
    if output.name not in _PLACES or output.name not in found:
        return readout(output, found, units)
    (key, sort), value = _PLACES[output.name], found[output.name]
    name, where = str(found[key]), "in"
    if sort == "node":
        where = "at a demand:" if drawing_junctions(solution).any() else "at junction"
    text, unit = output.show(value, units, brief=True)
    show = button("", "go-to", f"{sort} {name}", aria_label=f"Show {sort} {name} on the map")
    return tag(
        "div.placed",
        tag("dt", output.label, " ", tag("span.where", where, " ", tag("span", name)), show),
        tag(
            "dd",
            tag("span.value", text.replace("-", "−")),
            " ",
            tag("span.unit", unit),
            data_result=output.name,
            data_si=repr(value),
        ),
    )


def answer(opened: OpenNetwork, canvas: Canvas, advice: Advice, faults: Collection[str]) -> Markup:
    """The headline results and the verdict. `faults` are the controls whose text was refused."""
    solution, error, units = opened.solution, opened.error, canvas.units
    found = _results(solution) if solution else {}
    status = None
    if faults:
        name = next(iter(faults))
        status = jump(name if name.startswith(SELECTED) else "edit", "fail", "Check an entry")
    elif error and advice.is_unfinished:
        status = jump("network-notices", "unchecked", "Not finished yet")
    elif error:
        status = jump("network-notices", "fail", "Cannot be solved")
    elif solution:
        checks = for_the_page(solution.checks, solution)
        status = checks_status(checks)
        if advice.is_unfinished and not any(check.is_warning for check in checks):
            status = jump("network-notices", "unchecked", "Not finished yet")
    headline = [_headline(x, found, solution, units) for x in OUTPUTS if x.primary and solution]
    shown = join(headline) or tag("div", tag("dt", "Results"), tag("dd", tag("span.value", "–")))
    is_stale = bool(solution and (faults or error))
    return answer_bar_in_parts(canvas, lambda: shown, lambda: status, is_stale)


def messages(opened: OpenNetwork, advice: Advice, units: UnitSystem) -> Markup:
    """What to do next, or what fails. It is under the map, which must not move as it changes."""
    failures: list[Text] = []
    if opened.error:
        failures = [] if advice.is_unfinished else [advice.text]
    elif opened.solution:
        checks = for_the_page(opened.solution.checks, opened.solution)
        failures = [check.sentence for check in checks if check.status == "fail"]
    steps = [advice.text] if advice.is_unfinished else []
    if not (opened.error or steps) and (note := assumed_note(opened.network)):
        steps.append(note)
    return tag(
        "div",
        notices(failures, units, "fail"),
        (tag("p.next-step", units.say(text)) for text in steps),
        id="network-notices",
        role="status",
    )


def summary(solution: NetworkSolution, canvas: Canvas) -> Markup:
    """The checks, and the results that are not in the headline."""
    placed = [key for key, _ in _PLACES.values()]
    others = (output for output in OUTPUTS if not output.primary and output.name not in placed)
    listed = readouts(others, _results(solution), canvas.units)
    return join(
        checks_block(for_the_page(solution.checks, solution), canvas.units),
        tag("section.block", tag("h2", "Summary"), listed, _lowest_of_all(solution, canvas.units)),
    )


def _lowest_of_all(solution: NetworkSolution, units: UnitSystem) -> Markup | None:
    """A note of any junction with no demand whose pressure is lower than the headline's."""
    nodes, drawn, pressures = (
        solution.network.nodes,
        drawing_junctions(solution),
        solution.pressures,
    )
    if not drawn.any():
        return None
    live = (i for i, x in enumerate(nodes) if x.kind == "junction" and not solution.is_cut_off[i])
    row = min(live, key=pressures.item)
    if pressures.item(row) > pressures[drawn].min() - 1:
        return None
    text = Message(
        "The lowest pressure at any junction is {pressure}, at {name}, where nothing is drawn.",
        pressure=units.format(pressures.item(row), q.GAUGE_PRESSURE, 3).replace("-", "−"),
        name=quoted(nodes[row].id),
    )
    return tag("p.note", units.say(text))


def chosen_pump(solution: NetworkSolution, name: str) -> str:
    """The id of the pump to show, which is empty if a large network's has yet to be chosen."""
    if name in solution.pumps:
        return name
    if len(solution.links) > _LARGE_NETWORK_LINKS:
        return ""
    return max(solution.pumps, key=lambda pump: solution.pumps[pump].flow > 0, default="")


def pump_view(opened: OpenNetwork, name: str, canvas: Canvas) -> Markup:
    """The chosen pump's duty, and its charts."""
    solution = opened.solution
    assert solution
    name = chosen_pump(solution, name)
    duty = solution.pumps.get(name)

    def option(pump: str) -> Markup:
        state = STATES[solution.state(pump)].lower()
        text = pump if solution.pumps[pump].flow else f"{pump} ({state}, no flow)"
        return tag("option", text, value=pump, selected=pump == name)

    blank = None if duty else tag("option", "Choose, to see its system curve", value="")
    select = tag("select", blank, map(option, solution.pumps), name="pump", id="pump")
    bar = tag("div.bar.pump-choice", tag("h2", tag("label", "Pump", for_="pump")), select)
    if duty is None:
        return tag("section.block", bar)
    curve = opened.system_curve(name)
    notes = _pump_notes(solution, name)
    if curve.is_fixed_flow:
        notes.append("Demands or a valve fix this pump's flow, so its system curve is upright.")
    listed = readouts(PUMP_OUTPUTS, pump_results(duty), canvas.units)
    note = tag("p.note", " ".join(map(canvas.units.say, notes)))
    # Among several pumps, this one's figures may be missing from the network's checks.
    own = []
    if len(solution.pumps) > 1:
        own = for_the_page(checks_of_pump(solution, name), solution)
    block = tag("section.block", bar, listed, check_list(own, canvas.units), note)
    return join(block, canvas.charts(pump_charts(solution, name, curve)))


def _pump_notes(solution: NetworkSolution, name: str) -> list[Text]:
    network, link, duty = solution.network, solution.link(name), solution.pumps[name]
    notes: list[Text] = ["The system curve lets the other pumps and the valves respond."]
    if duty.flow and not link.efficiency:
        notes.append("The efficiency is assumed: give the pump a curve of it under Edit.")
    if node := elevation_node(network, link):
        notes.append(
            Message(
                "NPSH is at the elevation of {node}, for a vapour pressure of {vapor}.",
                node=node.id,
                vapor=Measure(network.liquid.require("vapor_pressure"), q.ABSOLUTE_PRESSURE),
            )
        )
    return notes


def _grid(table: Table, units: UnitSystem) -> Markup:
    styles = [".number" if column.quantity else "" for column in table.columns]
    heads = (
        tag(f"th{style}", c.title, " ", unit_of(c.quantity, units), scope="col")
        for style, c in zip(styles, table.columns, strict=True)
    )
    rows = (
        tag("tr", (tag(f"td{style}", text) for style, text in zip(styles, row, strict=True)))
        for row in table.text_rows(units)
    )
    return tag("table", tag("thead", tag("tr", heads)), tag("tbody", rows))


def result_table(solution: NetworkSolution, pager: Pager, canvas: Canvas) -> Markup:
    """One page of the table that the pager is named after. The download has every row."""
    name, units = pager.name, canvas.units
    items = solution.network.nodes if name == "nodes" else solution.links
    table = TABLES[name](solution, pager.rows(items, range(len(items))))
    save = button("↓ CSV", "csv", name, ".quiet", aria_label=f"Download all {name} as CSV")
    return tag(
        "section.block",
        tag("div.bar", tag("h2", table.title), save),
        pager.controls(name),
        tag(
            "div.scroller",
            _grid(table, units),
            tabindex=0,
            role="group",
            aria_label=table.title,
        ),
        tag("p.note", units.say(table.note)),
        id=f"network-{name}",
    )
