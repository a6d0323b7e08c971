"""A solved system or network as a `Result`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from pumpbook.errors import Text, sentences
from pumpbook.network.solution import NetworkSolution, system_curve
from pumpbook.report import Chart, Table, network, pump_trip
from pumpbook.report.contents import Contents, Records
from pumpbook.report.result import Result
from pumpbook.report.system_charts import branch_chart, duty_charts, profile_chart
from pumpbook.report.system_results import GROUPS, distinct_results, motor_name
from pumpbook.report.system_tables import design_tables, duty_tables, pressure_table
from pumpbook.report.system_working import system_working
from pumpbook.systems.checks.check import SEVERITY, Check
from pumpbook.systems.power_cut import TripSolution
from pumpbook.systems.solution import SystemSolution
from pumpbook.systems.states import BASE_CASE, State
from pumpbook.units import UnitSystem

_KEYS = ("nodes", "links", "results", "warnings")
_DUTY_KEYS = ("flow", "head", "power", "npsh_required", "npsh_available")


def system_result(
    solution: SystemSolution,
    found: Mapping[str, float | Text],
    units: UnitSystem,
    *,
    title: str = "Pumped system",
    remarks: Sequence[tuple[str, object]] = (),
    borrowed: Sequence[str] = (),
    trip: TripSolution | Text | None = None,
) -> Result[SystemSolution]:
    """`found` holds the solution's named results, and `remarks` the doubts about its inputs.

    `trip` is its pump trip, or why it has none. The names of a trip's results start with trip_.
    """
    distinct = distinct_results(solution, found)
    groups = {
        heading: [each if each.name in distinct else replace(each, repeats=True) for each in group]
        for heading, group in GROUPS.items()
    }
    cautions: list[Text] = []
    if isinstance(trip, TripSolution):
        outputs = (replace(o, name=f"trip_{o.name}", primary=False) for o in pump_trip.TRIP_OUTPUTS)
        groups["Pump trip"] = list(outputs)
        of_trip = pump_trip.trip_results(trip.trip, trip.sizing).items()
        found = {**found, **{f"trip_{name}": value for name, value in of_trip if value is not None}}
        doubts = (*pump_trip.trip_doubts(trip.trip), *trip.notes)
        cautions = [sentences("Pump trip:", text) for text in doubts]
    else:
        cautions, trip = [trip] if trip else [], None
    contents = Contents(
        title=title,
        units=units,
        groups=groups,
        found=found,
        borrowed=tuple(borrowed),
        remarks=remarks,
        cautions=cautions,
        checks=checks_with_trip(solution, trip),
        nodes=partial(_system_nodes, solution),
        links=partial(_system_links, solution),
        tables=partial(_system_tables, solution, [pump_trip.NOT_MODELLED] if trip else []),
        charts=partial(_system_charts, solution, pump_trip.trip_charts(trip.trip) if trip else []),
        working=partial(system_working, solution.base),
        keys=(*_KEYS, "borrowed", "at", "checks", "states", "motors"),
        extras=partial(_system_extras, solution, units),
    )
    return Result(contents, solution)


def checks_with_trip(solution: SystemSolution, trip: TripSolution | None) -> list[Check]:
    """The system's checks, with that of its pump trip in its place by gravity."""
    own = [pump_trip.trip_check(trip.trip, trip.sizing)] if trip else []
    return sorted((*solution.checks, *own), key=lambda check: -SEVERITY[check.status])


def trip_notes(solved: TripSolution) -> tuple[list[Text], list[Text]]:
    """The warnings of a trip, and the notes on how it was set up."""
    sizing, warnings = solved.sizing, pump_trip.trip_warnings(solved.trip)
    verdict = [pump_trip.sizing_verdict(sizing)] if sizing else []
    if sizing and sizing.finding in ("sized", "not-needed"):
        return warnings, [*verdict, *solved.notes]
    return [*verdict, *warnings], list(solved.notes)


def _system_tables(solution: SystemSolution, more: Sequence[Table]) -> list[Table]:
    return [
        *design_tables(solution),
        *duty_tables(solution, repeats=True),
        pressure_table(solution.base.shown),
        *more,
    ]


def _system_charts(solution: SystemSolution, more: Sequence[Chart]) -> list[Chart]:
    base = solution.base
    branches = branch_chart(base, base.shown)
    return [*duty_charts(solution), *filter(None, [branches]), profile_chart(base.shown), *more]


def _system_nodes(solution: SystemSolution) -> Records:
    """At the operating point, or at the design flow if there is none."""
    return {
        point.id: {
            "name": point.name,
            "head": point.head,
            "pressure": point.pressure,
            "elevation": point.elevation,
            "energy_head": point.energy_head,
        }
        for point in solution.base.shown.points
    }


def _system_links(solution: SystemSolution) -> Records:
    base = solution.base
    links = {"pump": {"name": "All pumps", "flow": base.shown.flow, "head": base.shown.pump_head}}
    for duty in base.pumps:
        links[duty.pump.id] = {"name": duty.pump.name, "flow": duty.flow, "head": duty.head}
    for each in base.shown.element_flows:
        links[each.placed.element.id] = {
            "name": each.placed.element.name,
            "flow": each.flow,
            "velocity": each.velocity,
            "head_loss": each.loss,
            "bore": each.placed.conditions.pipe.diameter,
        }
    return links


def _system_extras(solution: SystemSolution, units: UnitSystem) -> dict[str, Any]:
    motors = [
        {
            "pump": drive.pump.name,
            "greatest_power": drive.greatest_power,
            "state": units.say(drive.where),
            "motor": units.say(motor_name(drive)) if drive.motor or drive.pump.motor else None,
            "rated_power": motor.power if (motor := drive.pump.motor or drive.motor) else None,
        }
        for drive in solution.drives
    ]
    states = [_state(state, units) for state in solution.states]
    return {"at": solution.base.shown.where, "states": states, "motors": motors}


def _state(state: State, units: UnitSystem) -> dict[str, Any]:
    duty = state.analysis.duty
    pumps = {
        each.pump.id: {key: getattr(each, key) for key in _DUTY_KEYS}
        for each in state.analysis.pumps
    }
    return {"name": units.say(state.name or BASE_CASE), "flow": duty and duty.flow, "pumps": pumps}


def network_result(solution: NetworkSolution, units: UnitSystem) -> Result[NetworkSolution]:
    contents = Contents(
        title=solution.network.title or "Pipe network",
        units=units,
        groups={"Results": network.outputs_of(solution)},
        found=network.named_results(solution),
        checks=solution.checks,
        nodes=partial(_network_nodes, solution),
        links=partial(_network_links, solution),
        tables=partial(_network_tables, solution),
        charts=partial(_network_charts, solution),
        keys=(*_KEYS, "checks"),
    )
    return Result(contents, solution)


def _network_tables(solution: NetworkSolution) -> list[Table]:
    tables = (
        network.pump_table(solution),
        network.node_table(solution),
        network.link_table(solution),
    )
    return [table for table in tables if table.rows]


def _network_charts(solution: NetworkSolution) -> list[Chart]:
    return [
        replace(chart, title=f"{chart.title} of {pump}") if chart.stacked else chart
        for pump in solution.pumps
        for chart in network.pump_charts(solution, pump, system_curve(solution, pump))
    ]


def _network_nodes(solution: NetworkSolution) -> Records:
    """`demand` is all that leaves the network there, so a source's is negative."""
    columns = (each.tolist() for each in (solution.heads, solution.pressures, solution.outflows))
    return {
        node.id: {
            "kind": node.kind,
            "head": head,
            "pressure": pressure,
            "elevation": node.elevation,
            "demand": demand,
        }
        for node, head, pressure, demand in zip(solution.network.nodes, *columns, strict=True)
    }


def _network_links(solution: NetworkSolution) -> Records:
    """`flow` and `head_loss` are from a link's first node to its second."""
    columns = (
        each.tolist() for each in (solution.flows, solution.velocities, solution.head_losses)
    )
    rows = zip(solution.links, solution.states, *columns, strict=True)
    links = {
        link.id: {
            "kind": link.kind,
            "state": state,
            "flow": flow,
            "velocity": velocity,
            "head_loss": drop,
        }
        for link, state, flow, velocity, drop in rows
    }
    for pump, duty in solution.pumps.items():
        links[pump] |= {k: v for k, v in network.pump_results(duty).items() if v is not None}
    return links
