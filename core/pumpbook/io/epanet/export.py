"""Exports a solved system as an EPANET file, and lists what the file cannot carry."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from pumpbook.io.epanet.units import flow_units_for
from pumpbook.io.epanet.writing import IN_COMMENTS, SWAMEE_JAIN, format_network
from pumpbook.network.from_system import MOST_EMITTERS, network_of
from pumpbook.network.model import Datasheet, Link, Network, Points
from pumpbook.numerics import spaced
from pumpbook.pumps.pump import Pump, RotodynamicPump
from pumpbook.systems.analysis import Analysis
from pumpbook.units import UnitSystem


@dataclass(frozen=True)
class Export:
    """The text of a file, and a sentence for each thing that it cannot carry."""

    text: str
    omissions: tuple[str, ...]


def export_project(analysis: Analysis, title: str, units: UnitSystem) -> Export:
    """The system as a file in the flow unit nearest to `units`, matched at its operating point."""
    network, criteria = network_of(analysis, title), analysis.study.criteria
    liquid, notes = analysis.system.liquid, []
    if not liquid.is_newtonian:
        notes = ["The liquid is not Newtonian, so these losses hold only at the workbench's duty."]
    network = replace(
        network,
        links=[
            _described(link, analysis) if link.kind == "pump" else link for link in network.links
        ],
        # Each K was matched with Colebrook's friction, so pumpbook then finds the same duty.
        formula="colebrook" if network.has_rough_walls else network.formula,
        specific_heat=liquid.specific_heat,
        service=criteria.service,
        npsh_rule=criteria.npsh_rule,
        allowable_region=criteria.allowable_region,
        max_temperature_rise=criteria.max_temperature_rise,
        flow_units=flow_units_for(units),
        notes=notes,
    )
    omissions = tuple(_omissions(analysis, network))
    return Export(format_network(network, omissions), omissions)


def _described(link: Link, analysis: Analysis) -> Link:
    """A pump's link, with what its checks need to know beyond the points of its curves."""
    pump, sheet = link.system_pump, Datasheet()
    if isinstance(pump, RotodynamicPump):
        duties = (duty.flow for duty in analysis.pumps if duty.pump.id == pump.id)
        flow = next(duties, analysis.design_flow)
        sheet = Datasheet(
            pump.data_span,
            pump.power_span,
            pump.npsh_span,
            pump.specific_speed(flow),
            pump.suction_specific_speed(flow),
            is_curve_assumed=pump.basis.is_assumed,
        )
        link = link._replace(efficiency=_efficiencies(pump, link.curve))
    elif pump:
        sheet = Datasheet(is_displacement=True)
    assumed = analysis.study.assumptions.npsh_required
    if assumed is not None and not link.npsh_required:
        level = ((0.0, assumed), (2 * link.curve[-1][0], assumed))
        link, sheet = link._replace(npsh_required=level), sheet._replace(is_npsh_assumed=True)
    return link._replace(datasheet=sheet)


def _efficiencies(pump: Pump, head_curve: Points) -> Points:
    """From zero flow, and through the best efficiency and the ends of the maker's data."""
    before_peak = spaced(0.0, head_curve[0][0], 6)
    marked = (pump.best_flow or 0.0, *(pump.power_span or ()))
    flows = sorted({*before_peak, *(flow for flow, _ in head_curve), *marked})
    # Flows that differ only by round-off would be written as one.
    distinct = [flows[0], *(high for low, high in pairwise(flows) if high > low * (1 + 1e-10))]
    points = ((flow, pump.efficiency(flow)) for flow in distinct)
    return tuple((flow, min(value, 1.0)) for flow, value in points if value is not None)


def _station_omissions(analysis: Analysis) -> Iterator[str]:
    system, where = analysis.system, analysis.shown.where
    elements = system.elements
    if system.supply.is_closed:
        yield "The expansion vessel becomes a reservoir, at which the loop starts and ends."
    if system.supply.drop_name:
        yield "The supply's drawdown becomes a general-purpose valve after its reservoir."
    if system.supply.other_states:
        yield "The wet well becomes a reservoir at its off level, and the pumps do not switch."
    if system.drive:
        yield f"The drive is left out. The pumps keep the speed that they have at the {where}."
    if any(pump.bypass for pump in analysis.station.pumps):
        yield f"A bypass becomes a pipe, matched at the {where}. One that is shut is left out."
    if any(0 < element.outlet_count <= MOST_EMITTERS for element in elements):
        yield "A lateral's outlets become emitters. Their flows then differ, so the total may too."
    if any(element.outlet_count > MOST_EMITTERS for element in elements):
        yield f"A lateral of over {MOST_EMITTERS} outlets becomes one pipe to one outlet."
    if analysis.shown.crests:
        yield f"EPANET has no air valves. A high point that spills at the {where} becomes a valve."


def _omissions(analysis: Analysis, network: Network) -> Iterator[str]:
    system, station, where = analysis.system, analysis.station, analysis.shown.where
    yield (
        f"Fittings, valves, equipment, allowances and the exit become one K for each pipe, matched "
        f"at the {where}. Their names are lost."
    )
    if not system.liquid.is_newtonian:
        yield f"EPANET knows only Newtonian liquids. Losses are right at the {where} alone."
    elif system.friction.method == "fixed":
        yield "EPANET has no fixed friction factor. Each pipe's K or length makes up for it."
    elif system.friction.method == "colebrook":
        yield SWAMEE_JAIN
    if not station.pumps:
        yield "The project has no pump, so one is added that just meets the design flow."
    else:
        yield (
            "Each pump curve becomes straight lines through points, with its speed, trim, stages "
            "and corrections for the liquid built in."
        )
    if any(getattr(pump, "family", ()) for pump in station.pumps):
        yield "The maker's other curves are left out. At another speed, EPANET uses affinity rules."
    if any(pump.peak_flow > 0 for pump in station.pumps):
        yield "EPANET needs a falling curve, so the part before a pump's peak head is left out."
    if station.arrangement == "series" and 0 < len(station.running) < len(station.pumps):
        yield "A stopped pump in series is bypassed, so it is left out."
    if any(link.kind == "pump" and not link.efficiency for link in network.links):
        yield "A pump with no efficiency data takes EPANET's 75%."
    ends = [line.destination for line in system.discharge.walk() if line.destination]
    is_vessel = system.supply.pressure or any(end.pressure or end.is_free for end in ends)
    if is_vessel and not system.supply.is_closed:
        yield "A closed vessel or a free outlet becomes a reservoir of the same head."
    if any(e.is_regulating or e.reserved_head(system.liquid) is not None for e in system.elements):
        yield "Control valves keep their settings, but not their sizes or cavitation checks."
    yield from _station_omissions(analysis)
    yield "EPANET's pressures include the velocity head, and so are a little above the workbench's."
    yield IN_COMMENTS
    yield (
        "As a network, each running pump is checked for cavitation, its operating region, its "
        "minimum flow and extrapolation. The other checks are not carried, nor are other cases, "
        "tolerances, motors and energy costs."
    )
