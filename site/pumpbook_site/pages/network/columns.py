"""The columns that can be edited in each of the network's tables, declared as form fields."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from pumpbook.errors import Text
from pumpbook.forms import Choice, Field, Form, Number, Words, on_water, options_of
from pumpbook.network.model import (
    FORMULAS,
    PRESSURE_VALVES,
    VALVES,
    WATER_DENSITY,
    Link,
    Network,
    Node,
)
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.constants import PSI
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity

# In SI. It limits any number that has no limit of its own.
LARGEST = 1e10


@dataclass(frozen=True)
class EditableColumn:
    """A field that edits the attribute of the same name on a node, a link or the network.

    The field's value is `scale` times the attribute: a valve's setting, for one, is held as a head
    and edited as a pressure. A row to which the column does not apply has no control in it.
    """

    field: Field
    scale: float = 1.0
    applies: bool = True

    @property
    def quantity(self) -> Quantity | None:
        return self.field.quantity if isinstance(self.field, Number) else None

    def write(self, value: Any, units: UnitSystem) -> str:
        """The attribute's value as the text of its cell."""
        if value is None or (quantity := self.quantity) is None:
            return value or ""
        figures = 10 if self.field.name in ("x", "y") else 6
        return plain_number(units.number(value * self.scale, quantity), figures)

    def read(self, text: str, units: UnitSystem, density: float) -> tuple[Any, Text]:
        """The attribute's value for the text of its cell, and any remark on how it was read."""
        name = self.field.name
        # An EPANET file has no place for line breaks or runs of spaces.
        form = Form([self.field], {name: " ".join(text.split())}, units, density=lambda _: density)
        value, parsed = form[name], form.entry(name).parsed
        if parsed is None:
            return "" if isinstance(self.field, Words) else None, ""
        return value / self.scale if self.quantity else value, parsed.remark


def _number(
    name: str,
    label: str,
    quantity: Quantity,
    minimum: float = -LARGEST,
    maximum: float = LARGEST,
    **more: Any,
) -> EditableColumn:
    return EditableColumn(Number(name, label, quantity, minimum=minimum, maximum=maximum, **more))


def _choice(name: str, label: str, labels: Mapping[Any, str]) -> EditableColumn:
    return EditableColumn(Choice(name, label, options_of(labels)))


# The kinds of node or link in each table.
SHEETS = {
    "junctions": ("junction",),
    "sources": ("reservoir", "tank"),
    "pipes": ("pipe",),
    "pumps": ("pump",),
    "valves": tuple(VALVES),
}
NODE_SHEETS = ("junctions", "sources")
# A pump's curves are for water, whatever the network holds.
CURVE_FLOW = _number("flow", "Flow", q.FLOW, 0, density=on_water)
CURVES = {
    "curve": _number("curve", "Head", q.HEAD, 0, density=on_water),
    "efficiency": _number("efficiency", "Efficiency", q.EFFICIENCY, 0, 1),
    "npsh_required": _number("npsh_required", "NPSH required", q.HEAD, 0, density=on_water),
}
OPTIONS = (
    EditableColumn(Words("title", "Name", optional=True)),
    _choice("formula", "Friction formula", FORMULAS),
    _number("density", "Density", q.DENSITY, 0.011 * WATER_DENSITY, 25 * WATER_DENSITY),
    _number("kinematic_viscosity", "Viscosity", q.KINEMATIC_VISCOSITY, 1e-8, 10),
    _number("vapor_pressure", "Vapour pressure", q.ABSOLUTE_PRESSURE, 0, optional=True),
    _number("atmosphere", "Air pressure", q.ABSOLUTE_PRESSURE, 0),
    _number("efficiency", "Assumed efficiency", q.EFFICIENCY, 0.01, 1),
    _number("emitter_exponent", "Emitter exponent", q.NUMBER, 0.02, 5),
)

# The columns are declared once, because every row on show asks for them at each edit.
_ID = EditableColumn(Words("id", "Id"))
_MAP = tuple(_number(name, f"Map {name}", q.NUMBER, optional=True) for name in "xy")
_ELEVATION = _number("elevation", "Elevation", q.HEAD, is_surveyed=True)
_DEMAND = _number("demand", "Demand", q.FLOW)
_SOURCE = (
    _choice("kind", "Kind", {"reservoir": "Reservoir", "tank": "Tank"}),
    _number("elevation", "Surface, or tank floor", q.HEAD, is_surveyed=True),
)
_LEVELS = tuple(
    _number(name, label, q.HEAD, 0, is_surveyed=True)
    for name, label in (
        ("level", "Level"),
        ("lowest_level", "Lowest"),
        ("highest_level", "Highest"),
    )
)
_TANK = (*_LEVELS, _number("diameter", "Diameter", q.LENGTH, 0))
_NO_TANK = tuple(replace(column, applies=False) for column in _TANK)

_ENDS = (EditableColumn(Words("start", "From")), EditableColumn(Words("end", "To")))
_OPEN_OR_CLOSED = {"open": "Open", "closed": "Closed"}
_LENGTH = _number("length", "Length", q.LENGTH, 1e-4)
_BORE = _number("diameter", "Bore", q.DIAMETER, 1e-4)
_K = _number("k", "Minor loss K", q.NUMBER, 0)
_ROUGHNESS = _number("roughness", "Roughness", q.ROUGHNESS, 0)
_COEFFICIENTS = {
    "hazen-williams": _number("roughness", "C factor", q.NUMBER, 0.001),
    "manning": _number("roughness", "Manning n", q.NUMBER, 0.001),
}
_PIPE_STATUS = _choice("status", "Status", _OPEN_OR_CLOSED | {"check": "Check valve"})
_SPEED = _number("setting", "Speed", q.PERCENTAGE, 0.01, 10, example="100 %")
_POWER = _number("power", "Constant power", q.POWER, 0)
_PUMP_STATUS = _choice("status", "Status", {"open": "Running", "closed": "Stopped"})
_VALVE_KIND = _choice("kind", "Kind", VALVES)
_VALVE_STATUS = _choice("status", "Status", {"active": "At setting"} | _OPEN_OR_CLOSED)
_SETTING_QUANTITIES = {
    "prv": q.GAUGE_PRESSURE,
    "psv": q.GAUGE_PRESSURE,
    "pbv": q.PRESSURE_DIFFERENCE,
    "fcv": q.FLOW,
}
_SETTINGS = {
    kind: _number("setting", "Setting", _SETTING_QUANTITIES.get(kind, q.NUMBER), 0)
    for kind in VALVES
}


def rating_pressure(units: UnitSystem) -> float:
    """The pressure at which an emitter's flow is given [Pa]."""
    return 10 * PSI if units.preset == "us" else 1e5


def columns_of(
    item: Node | Link, network: Network, units: UnitSystem
) -> tuple[EditableColumn, ...]:
    """The columns of one row. All the rows of a table have columns of the same names."""
    if isinstance(item, Link):
        return (_ID, *_ENDS, *_link_columns(item, network))
    if item.kind == "junction":
        emitter = _emitter(network.specific_weight, network.emitter_exponent, units)
        return (_ID, _ELEVATION, _DEMAND, emitter, *_MAP)
    return (_ID, *_SOURCE, *(_TANK if item.kind == "tank" else _NO_TANK), *_MAP)


@lru_cache(maxsize=8)
def _emitter(specific_weight: float, exponent: float, units: UnitSystem) -> EditableColumn:
    rating = rating_pressure(units)
    label = f"Emitter at {units.say(Measure(rating, q.PRESSURE_DIFFERENCE))}"
    scale = (rating / specific_weight) ** exponent
    return replace(_number("emitter", label, q.FLOW, 0), scale=scale)


def _link_columns(link: Link, network: Network) -> tuple[EditableColumn, ...]:
    if link.kind == "pipe":
        return _LENGTH, _BORE, _COEFFICIENTS.get(network.formula, _ROUGHNESS), _K, _PIPE_STATUS
    if link.kind == "pump":
        return _SPEED, replace(_POWER, applies=not link.curve), _PUMP_STATUS
    scale = network.specific_weight if link.kind in PRESSURE_VALVES else 1.0
    setting = replace(_SETTINGS[link.kind], scale=scale, applies=link.kind != "gpv")
    return _VALVE_KIND, setting, _BORE, _K, _VALVE_STATUS
