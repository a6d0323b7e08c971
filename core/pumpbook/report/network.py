"""A solved network as named results, tables and charts."""

from collections.abc import Iterable
from dataclasses import replace

from pumpbook.arrays import Flags, np
from pumpbook.errors import Text
from pumpbook.network.model import VALVES
from pumpbook.network.solution import NetworkSolution, SystemCurve
from pumpbook.numerics import spaced
from pumpbook.pumps.duty import PumpDuty
from pumpbook.report import Axis, Chart, Column, Output, Series, Table
from pumpbook.report.tables import Cell
from pumpbook.units import quantities as q

OUTPUTS = (
    Output("supply", "Total supply", q.FLOW, primary=True),
    Output("lowest_pressure", "Lowest pressure", q.GAUGE_PRESSURE, primary=True),
    Output("highest_velocity", "Highest velocity", q.VELOCITY, primary=True),
    Output("lowest_pressure_at", "Lowest pressure at"),
    Output("highest_velocity_in", "Highest velocity in"),
    Output("highest_pressure", "Highest pressure", q.GAUGE_PRESSURE),
    Output("demand", "Demands and emitters", q.FLOW),
    Output("total_shaft_power", "Shaft power, all pumps", q.POWER),
    Output("node_count", "Nodes", q.NUMBER),
    Output("link_count", "Links", q.NUMBER),
)
PUMP_OUTPUTS = (
    Output("flow", "Flow", q.FLOW),
    Output("head", "Head", q.HEAD),
    Output("efficiency", "Efficiency", q.EFFICIENCY, figures=3),
    Output("shaft_power", "Shaft power", q.POWER),
    Output("npsh_available", "NPSH available", q.HEAD),
    Output("npsh_required", "NPSH required", q.HEAD),
)
STATES = {
    "open": "Open",
    "closed": "Closed",
    "active": "Active",
    "stalled": "Shut: too much head",
    "blocked": "Shut: tank at limit",
    "unable": "Open: short of setting",
}


def drawing_junctions(solution: NetworkSolution) -> Flags:
    """Whether each node is a junction at which liquid is drawn."""
    is_junction = np.array([node.kind == "junction" for node in solution.network.nodes])
    drawn: Flags = is_junction & ~solution.is_cut_off & (solution.outflows > 0)
    return drawn


def outputs_of(solution: NetworkSolution) -> tuple[Output, ...]:
    """OUTPUTS, with a label that says which junctions the lowest pressure covers."""
    among = "a demand" if drawing_junctions(solution).any() else "a junction"
    return tuple(
        replace(each, label=f"{each.label} at {among}") if each.name == "lowest_pressure" else each
        for each in OUTPUTS
    )


def named_results(solution: NetworkSolution) -> dict[str, float | Text]:
    """The results of OUTPUTS. The lowest pressure is where liquid is drawn, if any is."""
    nodes, outflows = solution.network.nodes, solution.outflows
    is_junction = np.array([node.kind == "junction" for node in nodes])
    found: dict[str, float | Text] = {
        "supply": abs(float(outflows[outflows < 0].sum())),
        "demand": float(outflows[is_junction & (outflows > 0)].sum()),
        "node_count": len(nodes),
        "link_count": len(solution.links),
    }
    live, pressures = is_junction & ~solution.is_cut_off, solution.pressures
    if live.any():
        drawn = drawing_junctions(solution)
        places = np.flatnonzero(drawn if drawn.any() else live)
        lowest = places[pressures[places].argmin()]
        found["lowest_pressure"] = pressures.item(lowest)
        found["lowest_pressure_at"] = nodes[lowest].id
        found["highest_pressure"] = float(pressures[live].max())
    if solution.velocities.any():
        fastest = int(solution.velocities.argmax())
        found["highest_velocity"] = solution.velocities.item(fastest)
        found["highest_velocity_in"] = solution.links[fastest].id
    powers = [duty.power for duty in solution.pumps.values() if duty.flow]
    if powers and None not in powers:
        found["total_shaft_power"] = sum(filter(None, powers))
    return found


def pump_results(duty: PumpDuty) -> dict[str, float | None]:
    npsh = duty.npsh_available, duty.npsh_required
    values = duty.flow, duty.head, duty.efficiency, duty.power, *npsh
    return {output.name: value for output, value in zip(PUMP_OUTPUTS, values, strict=True)}


def node_table(solution: NetworkSolution, numbers: Iterable[int] | None = None) -> Table:
    """A table of the nodes at these places in the network, or of all."""
    nodes, pressures = solution.network.nodes, solution.pressures
    columns = (
        Column("Node"),
        Column("Pressure", q.GAUGE_PRESSURE),
        Column("Head", q.HEAD, 5),
        Column("Elevation", q.HEAD),
        Column("Outflow", q.FLOW),
        Column("Kind"),
    )
    rows = tuple(
        (
            *(nodes[i].id, pressures.item(i), solution.heads.item(i), nodes[i].elevation),
            *(solution.outflows.item(i), nodes[i].kind.capitalize()),
        )
        for i in (range(len(nodes)) if numbers is None else numbers)
    )
    return Table("Nodes", columns, rows, "A negative outflow is a supply.")


def link_table(solution: NetworkSolution, numbers: Iterable[int] | None = None) -> Table:
    def row(i: int) -> tuple[Cell, ...]:
        link, flow, drop = solution.links[i], solution.flows.item(i), solution.head_losses.item(i)
        velocity = None if link.kind == "pump" else solution.velocities.item(i)
        loss = None if not flow else drop if flow > 0 else -drop
        kind = link.kind.upper() if link.kind in VALVES else link.kind.capitalize()
        return link.id, flow, velocity, loss, link.start, link.end, kind, STATES[solution.states[i]]

    columns = (
        Column("Link"),
        Column("Flow", q.FLOW),
        Column("Velocity", q.VELOCITY, 3),
        Column("Head loss", q.HEAD),
        *map(Column, ("From", "To", "Kind", "State")),
    )
    rows = tuple(map(row, range(len(solution.links)) if numbers is None else numbers))
    note = "A negative flow runs from To to From. A pump's negative loss is the head that it adds."
    return Table("Links", columns, rows, note)


def pump_table(solution: NetworkSolution) -> Table:
    columns = (Column("Pump"), *(Column(o.label, o.quantity, o.figures) for o in PUMP_OUTPUTS))
    rows = tuple((name, *pump_results(duty).values()) for name, duty in solution.pumps.items())
    return Table("Pumps", columns, rows)


def _drawn_flows(span: tuple[float, float] | None, flows: list[float]) -> list[float]:
    """The flows at which to draw a curve: those of its data, or all if it has one point."""
    return spaced(*span, 61) if span and span[0] < span[1] else flows


def pump_charts(solution: NetworkSolution, name: str, curve: SystemCurve) -> list[Chart]:
    """One pump's head against its system curve, then its efficiency and NPSH where known."""
    link, duty = solution.link(name), solution.pumps[name]
    pump = duty.pump
    has_curve = bool(link.curve or link.system_pump)
    flows = spaced(0.0 if has_curve else curve.reach / 4, curve.reach, 61)
    flows = [flow for flow in flows if pump.head(flow) >= 0]
    top = max(pump.head(flows[0]), duty.head)
    system = ((duty.flow, 0.0), (duty.flow, top)) if curve.is_fixed_flow else curve.heads
    series = [Series.of("Pump", pump.head, flows), Series("System", system, colour=1)]
    if duty.flow:
        series.append(Series.marker("Duty", duty.flow, duty.head, 2))
    # A valve or a narrow pipe can send the system curve far out of the pump's range.
    is_tall = max(head for _, head in system) > 1.5 * top > system[0][1]
    x = Axis("Flow", q.FLOW, low=0, high=curve.reach)
    lowest = min(0.0, *(head for _, head in system))
    y = Axis("Head", q.HEAD, low=lowest, high=1.5 * top if is_tall else None)
    charts = [Chart(f"System curve for {link.id}", x, y, tuple(series))]
    if link.efficiency:
        panel = [Series.of("Efficiency", pump.efficiency, _drawn_flows(pump.power_span, flows))]
        if duty.efficiency:
            panel.append(Series.marker("", duty.flow, duty.efficiency, 2))
        y = Axis("Efficiency", q.EFFICIENCY, low=0)
        charts.append(Chart("Efficiency", x, y, tuple(panel), stacked=True))
    suction = (
        Series("Available", curve.npsh_available, colour=1),
        Series.of("Required", pump.npsh_required, _drawn_flows(pump.npsh_span, flows)),
    )
    if shown := tuple(each for each in suction if len(each.points) > 1):
        charts.append(Chart("NPSH", x, Axis("NPSH", q.HEAD, low=0), shown, stacked=True))
    return charts
