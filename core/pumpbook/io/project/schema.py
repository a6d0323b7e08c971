"""The parts of a project and the fields of each. Reader, editor and page all follow this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pumpbook.forms import (
    Choice,
    Field,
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
from pumpbook.io.project.changes import CHANGE_FIELDS
from pumpbook.io.project.destinations import DESTINATION_FIELDS
from pumpbook.io.project.element_kinds import ELEMENT_KINDS, elevation
from pumpbook.io.project.power_cut import TRIP_FIELDS
from pumpbook.io.project.pumps import FAMILY_FIELDS, HEAD_RATIO, POINT_FIELDS, PUMP_FIELDS
from pumpbook.io.project.readings import READING_FIELDS
from pumpbook.io.project.supplies import SUPPLY_FIELDS
from pumpbook.piping.velocity_limits import LINE_SERVICES
from pumpbook.pumps.economics import MONEY
from pumpbook.pumps.maker_curves import MOST_CURVES
from pumpbook.pumps.motors import STANDARDS
from pumpbook.pumps.station import ARRANGEMENTS
from pumpbook.pumps.suction import SERVICES
from pumpbook.systems.drive import SENSORS
from pumpbook.systems.study import LEAP_YEAR
from pumpbook.units import quantities as q
from pumpbook.units.constants import FOOT

Document = dict[str, Any]

MOST_ELEMENTS = 500
DEEPEST_BRANCHING = 6


@dataclass(frozen=True, eq=False)
class Part:
    """An object of text fields. With `kinds`, its `kind` picks further fields.

    One that `has_picture` may hold a source picture, which is kept whole and has no form.
    """

    fields: tuple[Field, ...] = ()
    kinds: Mapping[str, tuple[Field, ...]] = field(default_factory=dict)
    parts: dict[str, "Part"] = field(default_factory=dict)
    lists: dict[str, "PartList"] = field(default_factory=dict)
    has_picture: bool = False

    def fields_for(self, node: Document) -> tuple[Field, ...]:
        return (*self.fields, *self.kinds.get(node.get("kind", ""), ()))

    def lists_for(self, node: Document) -> dict[str, "PartList"]:
        kinds = ("", node.get("kind"))
        return {name: each for name, each in self.lists.items() if each.for_kind in kinds}


@dataclass(frozen=True)
class PartList:
    """Up to `most` items. With `for_kind`, only a part of that kind has the list."""

    item: Part
    most: int
    for_kind: str = ""


def _plain(*fields: Field) -> tuple[Field, ...]:
    return tuple(replace(each, group="") for each in fields)


def _share(name: str, label: str, default: str, most: float = 1, help: str = "") -> Number:
    return Number(name, label, q.PERCENTAGE, minimum=0, maximum=most, default=default, help=help)


def _efficiency(name: str, label: str, default: str = "") -> Number:
    return Number(name, label, q.EFFICIENCY, minimum=0.01, maximum=1, default=default)


_NAME = Words("name", "Name", optional=True)
_FLOW = Number("flow", "Flow", q.FLOW, minimum=1e-9, maximum=1000, example="50 m³/h")
_TIME = Number("time", "Running a year", q.HOURS, minimum=0, maximum=LEAP_YEAR)

ELEMENTS = PartList(
    Part(
        (Choice("kind", "Kind", [Option(k, v.label) for k, v in ELEMENT_KINDS.items()]), _NAME),
        kinds={name: kind.fields for name, kind in ELEMENT_KINDS.items()},
    ),
    MOST_ELEMENTS,
)

_OPEN = Toggle("open", "Open", default="yes")
_CIRCUIT = Part((_NAME, _OPEN), lists={"elements": ELEMENTS})
ELEMENTS.item.lists["circuits"] = PartList(_CIRCUIT, 40, for_kind="circuits")

DESTINATION = Part(DESTINATION_FIELDS)
DESTINATION.lists["branches"] = PartList(
    Part((_NAME, _OPEN), parts={"destination": DESTINATION}, lists={"discharge": ELEMENTS}), 20
)

POINT = Part(POINT_FIELDS)
PUMP = Part(
    PUMP_FIELDS,
    lists={
        "points": PartList(POINT, 500),
        "family": PartList(
            Part(FAMILY_FIELDS, lists={"points": PartList(POINT, 100)}), MOST_CURVES
        ),
        "suction": ELEMENTS,
        "discharge": ELEMENTS,
    },
    has_picture=True,
)

_ABOUT = Part(
    (
        Words("name", "Project name", default="Untitled system"),
        Words("notes", "Notes", optional=True, multiline=True),
        Words("client", "Client or site", optional=True),
        Words("reference", "Reference", optional=True),
        Words("prepared_by", "Prepared by", optional=True),
        Words("checked_by", "Checked by", optional=True),
        Words("units", "Units", default="si"),
        Words("job", "Job", optional=True),
        Words("answers", "Answers to the job's questions", optional=True, multiline=True),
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
        replace(HEAD_RATIO, label="Assumed head ratio"),
    )
)
_STATION = Part(
    (
        elevation("elevation", "Pump elevation", example="0 m"),
        Choice("arrangement", "Arrangement", options_of(ARRANGEMENTS), default="parallel"),
    )
)


def _of_service(limit: str) -> Callable[[Values], str]:
    return lambda values: f"{getattr(LINE_SERVICES[values['line_service']], limit) / FOOT:g} ft/s"


_CRITERIA = Part(
    (
        Choice(
            "line_service",
            "Velocity limits for",
            [Option(name, each.label) for name, each in LINE_SERVICES.items()],
            default="general",
        ),
        Number(
            "suction_velocity",
            "Suction velocity limit",
            q.VELOCITY,
            above=0,
            default=_of_service("greatest_suction"),
        ),
        Number(
            "discharge_velocity",
            "Discharge velocity limit",
            q.VELOCITY,
            above=0,
            default=_of_service("greatest"),
        ),
        Number(
            "least_velocity",
            "Least velocity in a main",
            q.VELOCITY,
            minimum=0,
            default=_of_service("least"),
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
    ),
    lists={"changes": PartList(Part(CHANGE_FIELDS), 40)},
)


def _switched(label: str, *fields: Field) -> tuple[Field, ...]:
    """Fields that apply only once they are switched on."""
    is_on = is_one_of("enabled", True)
    return (Toggle("enabled", label), *(replace(each, when=each.when or is_on) for each in fields))


def _has_limit_in_hertz(values: Values) -> bool:
    limits = (values[name] for name in ("least_speed", "greatest_speed"))
    return any(limit and limit.quantity is q.FREQUENCY for limit in limits)


_SET_POINT = Number("pressure", "Set point", q.GAUGE_PRESSURE, above=0, maximum=1e9)
_DRIVE_SPEED = Number("", "", q.PERCENTAGE, also=(q.SPEED, q.FREQUENCY), above=0)
_DRIVE = Part(
    _switched(
        "A drive holds a pressure",
        Choice("sensor", "Pressure is held", options_of(SENSORS), default="outlet"),
        replace(_SET_POINT, example="400 kPa", when=is_one_of("sensor", "outlet", "end")),
        replace(
            _SET_POINT,
            name="difference",
            quantity=q.PRESSURE_DIFFERENCE,
            example="100 kPa",
            when=is_one_of("sensor", "pumps", "circuits"),
        ),
        replace(
            _DRIVE_SPEED,
            name="least_speed",
            label="Least speed",
            default="30 %",
            help="Assumed. In %, rpm or Hz.",
        ),
        replace(_DRIVE_SPEED, name="greatest_speed", label="Greatest speed", default="100 %"),
        Number(
            "rated_frequency",
            "Full speed is at",
            q.FREQUENCY,
            minimum=1,
            maximum=1000,
            optional=True,
            help="Blank: 50 or 60 Hz, by the pumps' speed.",
            when=_has_limit_in_hertz,
        ),
    )
)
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
        "supply": Part(SUPPLY_FIELDS),
        "station": _STATION,
        "drive": _DRIVE,
        "destination": DESTINATION,
        "criteria": _CRITERIA,
        "uncertainty": _UNCERTAINTY,
        "energy": _ENERGY,
        "trip": Part(TRIP_FIELDS),
    },
    lists={
        "suction": ELEMENTS,
        "pumps": PartList(PUMP, 12),
        "discharge": ELEMENTS,
        "cases": PartList(_CASE, 12),
        "readings": PartList(Part(READING_FIELDS), 200),
    },
)


def node_at(document: Document, path: str) -> Any:
    """A part or list, or None if the document leaves it out."""
    node: Any = document
    for step in path.split("."):
        node = node and (node[int(step) - 1] if step.isdigit() else node.get(step))
    return node


def listing_at(path: str) -> PartList:
    place: Part | PartList = PROJECT
    for step in path.split("."):
        if isinstance(place, PartList):
            place = place.item
        else:
            place = place.parts.get(step) or place.lists[step]
    assert isinstance(place, PartList)
    return place
