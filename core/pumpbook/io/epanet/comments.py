"""Reads and writes the comments that hold what EPANET has no field for, such as NPSH curves."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from pumpbook.errors import InputError, quoted
from pumpbook.io.epanet.sections import SectionRow
from pumpbook.network.model import ASSUMABLE, Datasheet, Item, Link, Network, Points

Cells = tuple[str | float, ...]

# Each keyword's field of the network, and the unit that is written after its numbers.
_NUMBERS = {
    "VAPOR_PRESSURE": ("vapor_pressure", "Pa"),
    "ATMOSPHERE": ("atmosphere", "Pa"),
    "SPECIFIC_HEAT": ("specific_heat", "J/kg/K"),
    "MAX_TEMPERATURE_RISE": ("max_temperature_rise", "K"),
}
_PAIRS = {"NPSH_RULE": ("npsh_rule", "m"), "ALLOWABLE_REGION": ("allowable_region", "")}
# The fields of a pump's datasheet. Spans are in the file's flow unit.
_SPANS = {"HEAD_SPAN": "head_span", "POWER_SPAN": "power_span", "NPSH_SPAN": "npsh_span"}
_SPEEDS = {"SPECIFIC_SPEED": "specific_speed", "SUCTION_SPECIFIC_SPEED": "suction_specific_speed"}
_FLAGS = {
    "ASSUMED_CURVE": "is_curve_assumed",
    "ASSUMED_NPSH": "is_npsh_assumed",
    "DISPLACEMENT": "is_displacement",
}
_MOST_NOTES = 30


def comment_rows(
    network: Network, flow_unit: float, npsh_curve: Callable[[Points], str]
) -> Iterator[Cells]:
    """The words of each comment. `npsh_curve` adds a curve to the file, and returns its id."""
    if network.formula == "colebrook":
        yield ("COLEBROOK",)
    if network.service != Network.service:
        yield "SERVICE", network.service
    for keyword, (name, unit) in (_NUMBERS | _PAIRS).items():
        if (value := getattr(network, name)) != getattr(Network, name):
            yield keyword, *(value if keyword in _PAIRS else [value]), *unit.split()
    for link in network.links:
        if link.npsh_required:
            yield "NPSH", link.id, npsh_curve(link.npsh_required)
        if link.datasheet:
            yield from _datasheet_rows(link.id, link.datasheet, flow_unit)
    for keyword, items in (("ASSUMED_NODE", network.nodes), ("ASSUMED_LINK", network.links)):
        yield from ((keyword, item.id, *item.assumed) for item in items if item.assumed)


def _datasheet_rows(pump: str, sheet: Datasheet, flow_unit: float) -> Iterator[Cells]:
    for keyword, name in _SPANS.items():
        if span := getattr(sheet, name):
            yield keyword, pump, *(flow / flow_unit for flow in span)
    for keyword, name in _SPEEDS.items():
        if speed := getattr(sheet, name):
            yield keyword, pump, speed
    yield from ((keyword, pump) for keyword, name in _FLAGS.items() if getattr(sheet, name))


def with_comments(
    network: Network,
    rows: list[SectionRow],
    flow_unit: float,
    npsh_curve: Callable[[SectionRow], Points],
) -> Network:
    """The network with what its file's comments say. `npsh_curve` gives the curve a row names."""
    if not rows:
        return network
    pumps = {link.id: link for link in network.links if link.kind == "pump"}
    changes: dict[str, Any] = {}
    notes = list(network.notes)
    ids = {"ASSUMED_NODE": network.node_index, "ASSUMED_LINK": network.link_index}
    assumed: dict[str, dict[str, list[str]]] = {keyword: {} for keyword in ids}
    for row in rows:
        keyword = row.words[0].upper()
        if keyword == "NOTE":
            notes.append(" ".join(row.words[1:])[:400])
        elif keyword == "COLEBROOK":
            changes |= {"formula": "colebrook"} if network.has_rough_walls else {}
        elif keyword in ids and row.word(1) in ids[keyword]:
            assumed[keyword][row.word(1)] = row.words[2:]
        elif keyword in ids:
            name = quoted(row.word(1))
            notes.append(f"There is no {name}, so the comment on line {row.line} is left out.")
        elif change := _network_change(keyword, row):
            changes |= change
        elif keyword not in ("NPSH", *_SPANS, *_SPEEDS, *_FLAGS):
            notes.append(
                f"The comment {quoted(keyword)} on line {row.line} is unknown, and is left out."
            )
        elif (pump := pumps.get(row.word(1))) is None:
            name = quoted(row.word(1))
            notes.append(f"There is no pump {name}, so the comment on line {row.line} is left out.")
        elif keyword == "NPSH":
            pumps[pump.id] = pump._replace(npsh_required=npsh_curve(row))
        else:
            pumps[pump.id] = _with_datasheet(pump, keyword, row, flow_unit)
    nodes = [_with_assumed(node, assumed["ASSUMED_NODE"]) for node in network.nodes]
    links = [_with_assumed(pumps.get(x.id, x), assumed["ASSUMED_LINK"]) for x in network.links]
    return replace(network, nodes=nodes, links=links, notes=notes[:_MOST_NOTES], **changes)


def _with_assumed(item: Item, fields: dict[str, list[str]]) -> Item:
    if item.id not in fields:
        return item
    known = (name for name in fields[item.id] if name in ASSUMABLE and name in item._fields)
    return item._replace(assumed=tuple(dict.fromkeys(known)))


def _network_change(keyword: str, row: SectionRow) -> dict[str, Any]:
    """The field of the network that a row sets, with its value. It is empty if there is none."""
    change: dict[str, Any] = {}
    if keyword == "SERVICE":
        change["service"] = row.word(1, "service").lower()
    elif keyword in _NUMBERS or keyword in _PAIRS:
        (name, unit), count = (_NUMBERS | _PAIRS)[keyword], 2 if keyword in _PAIRS else 1
        numbers = tuple(row.size(place + 1, name.replace("_", " ")) for place in range(count))
        if row.word(count + 1).lower() not in ("", unit.lower()):
            remedy = f"Give it in {unit}." if unit else "Give fractions."
            raise row.fault(f"The unit {quoted(row.word(count + 1))} is not read here. {remedy}")
        change[name] = numbers if keyword in _PAIRS else numbers[0]
    try:
        Network(nodes=(), links=(), **change)
    except InputError as error:
        raise InputError(f"line {row.line}", error.problem) from error
    return change


def _with_datasheet(pump: Link, keyword: str, row: SectionRow, flow_unit: float) -> Link:
    change: dict[str, Any]
    if keyword in _SPANS:
        flows = (row.size(place, "flow") * flow_unit for place in (2, 3))
        change = {_SPANS[keyword]: tuple(sorted(flows))}
    elif keyword in _SPEEDS:
        change = {_SPEEDS[keyword]: row.positive(2, "specific speed")}
    else:
        change = {_FLAGS[keyword]: True}
    return pump._replace(datasheet=(pump.datasheet or Datasheet())._replace(**change))
