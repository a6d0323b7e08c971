"""What can be edited in each table, and how typed text becomes its value."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from pumpbook.errors import InputError, Message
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
from pumpbook.units.reading import read_value

LARGEST = 1e10
LONGEST_ID = 31


@dataclass(frozen=True)
class Field:
    """A number if it has a `quantity`, shown as `scale` times the model's value; or else words."""

    name: str
    label: str
    quantity: Quantity | None = None
    low: float = -LARGEST
    high: float = LARGEST
    scale: float = 1.0
    options: Mapping[str, str] | None = None
    optional: bool = False
    applies: bool = True

    def write(self, value: Any, units: UnitSystem) -> str:
        if value is None or self.quantity is None:
            return value or ""
        figures = 10 if self.optional and self.quantity is q.NUMBER else 6
        return plain_number(units.number(value * self.scale, self.quantity), figures)

    def read(self, text: str, units: UnitSystem, density: float | None = None) -> tuple[Any, str]:
        """The value, and any remark on how it was read."""
        text = " ".join(text[:200].split())
        if self.options and text not in self.options:
            raise InputError(self.name, f"Choose one of {', '.join(self.options)}.")
        if self.quantity is None:
            return text, ""
        if not text:
            if self.optional:
                return None, ""
            raise InputError(self.name, "This is empty. Give a number.")
        reading = read_value(text, [self.quantity], units, field=self.name, density=lambda: density)
        if not self.low <= reading.value <= self.high:
            is_low = reading.value < self.low
            limit = Measure(self.low if is_low else self.high, self.quantity)
            problem = "Give {limit} or more." if is_low else "Give {limit} or less."
            raise InputError(self.name, Message(problem, limit=limit))
        return reading.value / self.scale, units.say(reading.remark)


SHEETS = {
    "junctions": ("junction",),
    "sources": ("reservoir", "tank"),
    "pipes": ("pipe",),
    "pumps": ("pump",),
    "valves": tuple(VALVES),
}
NODE_SHEETS = ("junctions", "sources")
CURVES = {
    "curve": Field("curve", "Head", q.HEAD, 0),
    "efficiency": Field("efficiency", "Efficiency", q.EFFICIENCY, 0, 1),
    "npsh_required": Field("npsh_required", "NPSH required", q.HEAD, 0),
}
CURVE_FLOW = Field("flow", "Flow", q.FLOW, 0)
OPTIONS = (
    Field("title", "Name"),
    Field("formula", "Friction formula", options=FORMULAS),
    Field("density", "Density", q.DENSITY, 0.011 * WATER_DENSITY, 25 * WATER_DENSITY),
    Field("kinematic_viscosity", "Viscosity", q.KINEMATIC_VISCOSITY, 1e-8, 10),
    Field("vapor_pressure", "Vapour pressure", q.ABSOLUTE_PRESSURE, 0, optional=True),
    Field("atmosphere", "Air pressure", q.ABSOLUTE_PRESSURE, 0),
    Field("efficiency", "Assumed efficiency", q.EFFICIENCY, 0.01, 1),
    Field("emitter_exponent", "Emitter exponent", q.NUMBER, 0.02, 5),
)

_ID = Field("id", "Id")
_ENDS = (_ID, Field("start", "From"), Field("end", "To"))
_PLACE = tuple(Field(name, f"Map {name}", q.NUMBER, optional=True) for name in "xy")
_BORE = Field("diameter", "Bore", q.DIAMETER, 1e-4)
_K = Field("k", "Minor loss K", q.NUMBER, 0)
_OPEN = {"open": "Open", "closed": "Closed"}


def rating_pressure(units: UnitSystem) -> float:
    """An emitter is given by its flow at this pressure."""
    return 10 * PSI if units.preset == "us" else 1e5


def fields_of(item: Node | Link, network: Network, units: UnitSystem) -> tuple[Field, ...]:
    """All items of one table have fields of the same names."""
    if isinstance(item, Node):
        return (_ID, *_node_fields(item, network, units), *_PLACE)
    return (*_ENDS, *_link_fields(item, network))


def _node_fields(node: Node, network: Network, units: UnitSystem) -> tuple[Field, ...]:
    if node.kind == "junction":
        rating = rating_pressure(units)
        label = f"Emitter at {units.say(Measure(rating, q.PRESSURE_DIFFERENCE))}"
        scale = (rating / network.specific_weight) ** network.emitter_exponent
        return (
            Field("elevation", "Elevation", q.HEAD),
            Field("demand", "Demand", q.FLOW),
            Field("emitter", label, q.FLOW, 0, scale=scale),
        )
    levels = (("level", "Level"), ("lowest_level", "Lowest"), ("highest_level", "Highest"))
    return (
        Field("kind", "Kind", options={"reservoir": "Reservoir", "tank": "Tank"}),
        Field("elevation", "Surface, or tank floor", q.HEAD),
        *(Field(*each, q.HEAD, 0, applies=node.kind == "tank") for each in levels),
    )


def _link_fields(link: Link, network: Network) -> tuple[Field, ...]:
    if link.kind == "pipe":
        roughness = Field("roughness", "Roughness", q.ROUGHNESS, 0)
        if not network.has_rough_walls:
            label = "Manning n" if network.formula == "manning" else "C factor"
            roughness = Field("roughness", label, q.NUMBER, 0.001)
        status = Field("status", "Status", options=_OPEN | {"check": "Check valve"})
        return Field("length", "Length", q.LENGTH, 1e-4), _BORE, roughness, _K, status
    if link.kind == "pump":
        return (
            Field("setting", "Speed", q.PERCENTAGE, 0.01, 10),
            Field("power", "Constant power", q.POWER, 0, applies=not link.curve),
            Field("status", "Status", options={"open": "Running", "closed": "Stopped"}),
        )
    setting = Field("setting", "Setting", q.NUMBER, 0, applies=link.kind != "gpv")
    if link.kind in PRESSURE_VALVES:
        quantity = q.PRESSURE_DIFFERENCE if link.kind == "pbv" else q.GAUGE_PRESSURE
        setting = replace(setting, quantity=quantity, scale=network.specific_weight)
    elif link.kind == "fcv":
        setting = replace(setting, quantity=q.FLOW)
    status = Field("status", "Status", options={"active": "At setting"} | _OPEN)
    return Field("kind", "Kind", options=VALVES), setting, _BORE, _K, status
