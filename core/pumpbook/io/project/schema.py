"""The parts of a project and the fields of each. Reader, editor and page all follow this."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pumpbook.forms import (
    Choice,
    Field,
    Form,
    Number,
    Option,
    Toggle,
    Values,
    Words,
    is_one_of,
    on_water,
    options_of,
)
from pumpbook.forms.liquid import (
    PROPERTIES,
    TEMPERATURE,
    has_temperature_data,
    is_custom,
    liquid_fields,
)
from pumpbook.forms.pipe import FRICTION_FIELDS
from pumpbook.forms.site import ALTITUDE
from pumpbook.io.project.element_kinds import ELEMENT_KINDS, elevation
from pumpbook.io.project.pumps import POINT_FIELDS, PUMP_FIELDS
from pumpbook.io.project.readings import READING_FIELDS
from pumpbook.pumps.economics import MONEY
from pumpbook.pumps.motors import STANDARDS
from pumpbook.pumps.station import ARRANGEMENTS
from pumpbook.pumps.suction import SERVICES
from pumpbook.systems.model import HIGH_POINTS
from pumpbook.systems.study import LEAP_YEAR
from pumpbook.units import quantities as q

Document = dict[str, Any]

MOST_ELEMENTS = 500
DEEPEST_BRANCHING = 6


@dataclass(frozen=True, eq=False)
class Part:
    """An object of text fields. With `kinds`, its `kind` picks further fields."""

    fields: tuple[Field, ...] = ()
    kinds: Mapping[str, tuple[Field, ...]] = field(default_factory=dict)
    parts: dict[str, "Part"] = field(default_factory=dict)
    lists: dict[str, "PartList"] = field(default_factory=dict)

    def fields_for(self, node: Document) -> tuple[Field, ...]:
        return (*self.fields, *self.kinds.get(node.get("kind", ""), ()))


@dataclass(frozen=True)
class PartList:
    item: Part
    most: int


def _plain(*fields: Field) -> tuple[Field, ...]:
    return tuple(replace(each, group="") for each in fields)


def _share(name: str, label: str, default: str, most: float = 1, help: str = "") -> Number:
    return Number(name, label, q.PERCENTAGE, minimum=0, maximum=most, default=default, help=help)


def _efficiency(name: str, label: str, default: str = "") -> Number:
    return Number(name, label, q.EFFICIENCY, minimum=0.01, maximum=1, default=default)


def _is_typed(values: Values, name: str) -> bool:
    return isinstance(values, Form) and bool(values.typed.get(name, "").strip())


_NAME = Words("name", "Name", optional=True)
_PRESSURE = Number("pressure", "Tank pressure", q.GAUGE_PRESSURE, maximum=1e9)
_FLOW = Number("flow", "Flow", q.FLOW, minimum=1e-9, maximum=1000, example="50 m³/h")
_TIME = Number("time", "Running a year", q.HOURS, minimum=0, maximum=LEAP_YEAR)

ELEMENTS = PartList(
    Part(
        (Choice("kind", "Kind", [Option(k, v.label) for k, v in ELEMENT_KINDS.items()]), _NAME),
        kinds={name: kind.fields for name, kind in ELEMENT_KINDS.items()},
    ),
    MOST_ELEMENTS,
)

_IS_TANK = is_one_of("kind", "submerged", "pressurized")
DESTINATION = Part(
    (
        Choice(
            "kind",
            "Ends in",
            (
                Option("submerged", "An open tank, submerged"),
                Option("free", "A free outlet"),
                Option("pressurized", "A pressurised tank or main", aliases=("pressurised",)),
                Option("split", "A tee to several branches"),
            ),
            default=lambda values: "pressurized" if _is_typed(values, "pressure") else "submerged",
        ),
        replace(
            elevation("level", "Destination level", example="20 m"),
            when=lambda values: values["kind"] != "split",
        ),
        replace(_PRESSURE, example="200 kPa", when=is_one_of("kind", "pressurized")),
        replace(
            elevation(
                "outlet_elevation",
                "Pipe ends at",
                help="Blank: at the level. Give it if it pours in from above.",
            ),
            advanced=True,
            when=_IS_TANK,
        ),
        Number(
            "exit_k",
            "Exit loss, K",
            minimum=0,
            maximum=1e6,
            default="1",
            advanced=True,
            help="1 into a tank; 0 if the pressure is that in the pipe.",
            when=_IS_TANK,
        ),
        Number(
            "nozzle",
            "Jet diameter",
            q.DIAMETER,
            minimum=1e-4,
            maximum=20,
            optional=True,
            advanced=True,
            help="Blank for an open pipe.",
            when=is_one_of("kind", "free"),
        ),
        Choice(
            "high_points",
            "High points on the way",
            options_of(HIGH_POINTS),
            default="unknown",
            advanced=True,
            help="If not known, only a short drop pipe into the liquid is trusted to siphon.",
        ),
    )
)
DESTINATION.lists["branches"] = PartList(
    Part((_NAME,), parts={"destination": DESTINATION}, lists={"discharge": ELEMENTS}), 20
)

PUMP = Part(PUMP_FIELDS, lists={"points": PartList(Part(POINT_FIELDS), 500)})

_ABOUT = Part(
    (
        Words("name", "Project name", default="Untitled system"),
        Words("notes", "Notes", optional=True, multiline=True),
        Words("client", "Client or site", optional=True),
        Words("reference", "Reference", optional=True),
        Words("prepared_by", "Prepared by", optional=True),
        Words("checked_by", "Checked by", optional=True),
        Words("units", "Units", default="si"),
    )
)
_DUTY = Part(
    (
        replace(_FLOW, label="Design flow"),
        replace(ALTITUDE, help=""),
        replace(_efficiency("efficiency", "Assumed efficiency"), optional=True, advanced=True),
        Number("speed", "Assumed speed", q.SPEED, above=0, optional=True, advanced=True),
        Number(
            "npsh_required",
            "Assumed NPSHr",
            q.HEAD,
            density=on_water,
            above=0,
            optional=True,
            advanced=True,
        ),
    )
)
_SUPPLY = Part(
    (
        elevation("level", "Supply level", example="0 m"),
        replace(_PRESSURE, default="0 kPa"),
        replace(
            elevation("inlet_elevation", "Pipe starts at", help="Give it to check submergence."),
            advanced=True,
        ),
    )
)
_STATION = Part(
    (
        elevation("elevation", "Pump elevation", example="0 m"),
        Choice("arrangement", "Arrangement", options_of(ARRANGEMENTS), default="parallel"),
    )
)
_CRITERIA = Part(
    (
        Number("suction_velocity", "Suction velocity limit", q.VELOCITY, above=0, default="7 ft/s"),
        Number(
            "discharge_velocity", "Discharge velocity limit", q.VELOCITY, above=0, default="10 ft/s"
        ),
        Number(
            "least_velocity",
            "Least velocity in a main",
            q.VELOCITY,
            minimum=0,
            default="2 ft/s",
            help="To carry silt and air along. Zero turns the check off.",
        ),
        _share("allowable_low", "Allowable from", "50 %", help="Of best flow. Ask the maker."),
        _share("allowable_high", "Allowable to", "130 %", 3),
        Choice(
            "service",
            "NPSH margin for",
            options_of({**SERVICES, "custom": "My own rule"}),
            default="general",
        ),
        Number(
            "npsh_ratio",
            "NPSH ratio",
            minimum=1,
            default="1.1",
            when=is_one_of("service", "custom"),
        ),
        Number(
            "npsh_margin",
            "NPSH margin",
            q.HEAD,
            density=on_water,
            minimum=0,
            default="0.6 m",
            when=is_one_of("service", "custom"),
        ),
        Number(
            "temperature_rise", "Warming limit", q.TEMPERATURE_DIFFERENCE, above=0, default="15 °F"
        ),
        Choice("motor_standard", "Motors", options_of(STANDARDS), default="iec"),
        _share(
            "motor_margin", "Motor margin", "10 %", help="Assumed. Over the greatest shaft power."
        ),
    )
)
CASE_LIQUID = ("temperature", "density", "viscosity", "vapor_pressure")
_CASE = Part(
    (
        _NAME,
        elevation("supply_level", "Supply level"),
        replace(elevation("destination_rise", "Destination higher by"), help="Negative for lower."),
        Number("temperature", "Temperature", q.TEMPERATURE, above=0, optional=True),
        Number("ageing", "Ageing allowance", q.PERCENTAGE, minimum=0, maximum=10, optional=True),
        *(replace(PROPERTIES[name], optional=True, advanced=True) for name in CASE_LIQUID[1:]),
    )
)


def _switched(label: str, *fields: Field) -> tuple[Field, ...]:
    """Fields that apply only once they are switched on."""
    is_on = is_one_of("enabled", True)
    return (Toggle("enabled", label), *(replace(each, when=is_on) for each in fields))


_UNCERTAINTY = Part(
    _switched(
        "Show the uncertainty",
        Choice(
            "joints",
            "Fittings are",
            options_of({"flanged": "Flanged", "screwed": "Screwed"}),
            default="flanged",
        ),
        _share("roughness", "Scatter of roughness", "50 %", help="Either way. Assumed."),
        _share(
            "other",
            "Scatter of other losses",
            "25 %",
            help="Assumed, where no scatter is published.",
        ),
        _share("pump_head", "Tolerance on pump head", "5 %", 0.5, "Assumed. See the test grade."),
    )
)
_ENERGY = Part(
    _switched(
        "Work out energy and cost",
        Number(
            "price",
            "Price per kWh",
            q.ENERGY_PRICE,
            minimum=0,
            example="0.15",
            help="In any currency.",
        ),
        replace(_TIME, default="4000 h", help="Assumed; used if there is no profile."),
        replace(_efficiency("motor_efficiency", "Motor efficiency", "92 %"), help="Assumed."),
        replace(_efficiency("drive_efficiency", "Drive efficiency", "97 %"), help="Assumed."),
        Number("trim_cost", "Cost of trimming", MONEY, minimum=0, optional=True),
        Number("drive_cost", "Cost of a drive", MONEY, minimum=0, optional=True),
    ),
    lists={"profile": PartList(Part((_FLOW, replace(_TIME, label="Time", example="2000 h"))), 24)},
)
LIQUID_NEEDS = ("density", "viscosity")
_LIQUID_EXTRAS = ("vapor_pressure", "specific_heat", "bulk_modulus")
# A custom liquid may have a temperature too, since plastic pipe is rated by it.
_TEMPERATURE = replace(
    TEMPERATURE,
    default=lambda values: "" if is_custom(values) else TEMPERATURE.default_text(values),
    optional=True,
    when=lambda values: is_custom(values) or has_temperature_data(values),
)
_LIQUID_FIELDS = (
    _TEMPERATURE if each.name == "temperature" else each
    for each in liquid_fields(*LIQUID_NEEDS, extras=_LIQUID_EXTRAS)
)
_CALIBRATION = Number(
    "calibration",
    "Calibration",
    q.PERCENTAGE,
    minimum=0.01,
    maximum=100,
    default="100 %",
    advanced=True,
    help="Scales the losses to match a measurement.",
)

PROJECT = Part(
    parts={
        "about": _ABOUT,
        "duty": _DUTY,
        "liquid": Part(_plain(*_LIQUID_FIELDS)),
        "friction": Part(_plain(*FRICTION_FIELDS, _CALIBRATION)),
        "supply": _SUPPLY,
        "station": _STATION,
        "destination": DESTINATION,
        "criteria": _CRITERIA,
        "uncertainty": _UNCERTAINTY,
        "energy": _ENERGY,
    },
    lists={
        "suction": ELEMENTS,
        "pumps": PartList(PUMP, 12),
        "discharge": ELEMENTS,
        "cases": PartList(_CASE, 12),
        "readings": PartList(Part(READING_FIELDS), 200),
    },
)
