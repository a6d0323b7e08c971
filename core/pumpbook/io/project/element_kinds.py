"""The kinds of element in a line: the fields of each, and how they become an element."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import pi

from pumpbook.forms import Choice, Count, Field, Number, Option, Values, is_one_of
from pumpbook.forms.fittings import ONE_FITTING
from pumpbook.forms.pipe import HAZEN_WILLIAMS_C, pipe_fields, pipe_from
from pumpbook.piping.control_valve import VALVE_STYLES
from pumpbook.piping.fittings import CV, FITTINGS, KV
from pumpbook.systems import elements
from pumpbook.systems.elements import Element
from pumpbook.units import Measure
from pumpbook.units import quantities as q

# Wide enough for a datum at sea level anywhere on land, or at the foot of any mine.
LOWEST, HIGHEST = -12_000, 12_000


def elevation(name: str, label: str, *, example: str = "", help: str = "") -> Number:
    """An elevation; optional unless it has an example."""
    return Number(
        name,
        label,
        q.LENGTH,
        is_surveyed=True,
        minimum=LOWEST,
        maximum=HIGHEST,
        example=example,
        optional=not example,
        help=help,
    )


@dataclass(frozen=True)
class ElementKind:
    """`build` names the element by what it is; a name given by the user replaces that."""

    label: str
    fields: tuple[Field, ...]
    build: Callable[[Values], Element]


_COUNT = Count("count", "How many", default="1")
_SCALE = Choice("scale", "Rated in", (Option("cv", "Cv (US)"), Option("kv", "Kv")), default="cv")
_COEFFICIENT = Number("coefficient", "Flow coefficient", minimum=1e-4, maximum=1e7, example="200")
_DROP = Number("drop", "Drop", q.HEAD, also=(q.PRESSURE_DIFFERENCE,), minimum=0)
_DROP = replace(_DROP, help="As a head, or as a pressure with its unit.")
_FLOW = Number("flow", "Flow", q.FLOW, minimum=0, maximum=1000, example="10 m³/h")
_CHOKING = (
    Choice(
        "style",
        "Style",
        [Option(name, style.label) for name, style in VALVE_STYLES.items()],
        optional=True,
        advanced=True,
        help="Gives a typical FL. Blank: from the name, or else globe.",
    ),
    Number(
        "recovery_factor",
        "Recovery factor, FL",
        minimum=0.1,
        maximum=1,
        optional=True,
        advanced=True,
        help="The maker's, at this opening. It sets where the valve chokes.",
    ),
)


def _style(values: Values) -> str | None:
    """As chosen, or as the valve's name says."""
    words = re.findall(r"[a-z]+", (values["name"] or "").lower())
    named = next((style for style in ("butterfly", "ball", "globe") if style in words), None)
    style: str | None = values["style"]
    return style or named


def _counted(name: str, count: int) -> str:
    return name if count == 1 else f"{name} × {count}"


def _capacity(values: Values) -> float:
    return float(values["coefficient"] * (CV if values["scale"] == "cv" else KV))


def _head_and_pressure(drop: Measure) -> tuple[float, float]:
    return (drop.value, 0.0) if drop.quantity is q.HEAD else (0.0, drop.value)


def _pipe(values: Values) -> Element:
    pipe = pipe_from(values)
    return elements.PipeLength(
        name=pipe.name, pipe=pipe, length=values["length"], end_elevation=values["end_elevation"]
    )


def _equipment(values: Values) -> Element:
    head, pressure = _head_and_pressure(values["drop"])
    return elements.Equipment(rated_flow=values["rated_flow"], head=head, pressure=pressure)


def _allowance(values: Values) -> Element:
    head, pressure = _head_and_pressure(values["drop"])
    return elements.FixedDrop(head=head, pressure=pressure)


def _control_valve(values: Values) -> Element:
    return elements.ControlValve(
        name=f"{values['holds'].title()} control valve",
        flow_setting=values["flow"],
        pressure_setting=values["pressure"],
        capacity=values["coefficient"] and _capacity(values),
        style=_style(values),
        given_recovery=values["recovery_factor"],
    )


def _side_diameter(side: str) -> Number:
    return Number(
        f"{side}_diameter",
        f"{side.title()} diameter",
        q.DIAMETER,
        minimum=1e-4,
        maximum=20,
        optional=True,
        advanced=True,
        help="Blank takes the pipe on that side.",
    )


ELEMENT_KINDS = {
    "pipe": ElementKind(
        "Pipe",
        (
            Number("length", "Length", q.LENGTH, above=0, maximum=1e7, example="10 m"),
            elevation("end_elevation", "End elevation", help="Blank: level, or to the line's end."),
            *(replace(field, group="") for field in pipe_fields()),
            replace(HAZEN_WILLIAMS_C, advanced=True),
        ),
        _pipe,
    ),
    "fitting": ElementKind(
        "Fitting or valve from the catalogue",
        (ONE_FITTING, replace(_COUNT, implied_by="fitting")),
        lambda v: elements.CatalogueFitting(
            name=_counted(FITTINGS[v["fitting"]].label, v["count"]),
            fitting=v["fitting"],
            count=v["count"],
        ),
    ),
    "k": ElementKind(
        "Fitting by K",
        (Number("k", "Loss coefficient, K", minimum=0, maximum=1e9, example="0.5"), _COUNT),
        lambda v: elements.LossCoefficient(k=v["k"], count=v["count"]),
    ),
    "equivalent-length": ElementKind(
        "Fitting by equivalent length",
        (Number("length", "Equivalent length", q.LENGTH, minimum=0, example="3 m"), _COUNT),
        lambda v: elements.EquivalentLength(length=v["length"], count=v["count"]),
    ),
    "percentage": ElementKind(
        "Fittings as a percentage",
        (
            Number(
                "share",
                "Share of pipe friction",
                q.PERCENTAGE,
                minimum=0,
                maximum=10,
                example="30 %",
                help="Of all the pipes in this line.",
            ),
        ),
        lambda v: elements.PercentageAllowance(share=v["share"]),
    ),
    "valve": ElementKind(
        "Valve by Cv or Kv",
        (_COEFFICIENT, _SCALE, *_CHOKING),
        lambda v: elements.Valve(
            capacity=_capacity(v), style=_style(v), given_recovery=v["recovery_factor"]
        ),
    ),
    "equipment": ElementKind(
        "Equipment",
        (
            replace(_DROP, example="20 kPa"),
            Number("rated_flow", "At a flow of", q.FLOW, minimum=1e-9, example="50 m³/h"),
        ),
        _equipment,
    ),
    "allowance": ElementKind(
        "Control-valve allowance", (replace(_DROP, example="3 m"),), _allowance
    ),
    "size-change": ElementKind(
        "Size change",
        (
            Number(
                "angle",
                "Cone angle",
                q.ANGLE,
                above=0,
                maximum=pi,
                default="180°",
                help="The full angle. 180° is a sudden step.",
            ),
            _side_diameter("inlet"),
            _side_diameter("outlet"),
        ),
        lambda v: elements.SizeChange(
            angle=v["angle"],
            inlet_diameter=v["inlet_diameter"],
            outlet_diameter=v["outlet_diameter"],
        ),
    ),
    "draw-off": ElementKind("Side draw-off", (_FLOW,), lambda v: elements.DrawOff(flow=v["flow"])),
    "throttle": ElementKind(
        "Throttling valve",
        (
            Number(
                "opening",
                "Opening",
                q.PERCENTAGE,
                minimum=0.001,
                maximum=1,
                example="50 %",
                slider=(0.01, 1),
            ),
            replace(_COEFFICIENT, label="Coefficient, fully open"),
            _SCALE,
            Choice(
                "characteristic",
                "Characteristic",
                (Option("linear", "Linear"), Option("equal-percentage", "Equal percentage")),
                default="linear",
            ),
            Number(
                "rangeability",
                "Rangeability",
                above=1,
                maximum=1000,
                default="50",
                help="Assumed. Take it from the valve's data.",
                when=is_one_of("characteristic", "equal-percentage"),
            ),
            *_CHOKING,
        ),
        lambda v: elements.Throttle(
            capacity=_capacity(v),
            opening=v["opening"],
            rangeability=v["rangeability"],
            style=_style(v),
            given_recovery=v["recovery_factor"],
        ),
    ),
    "control-valve": ElementKind(
        "Flow or pressure control valve",
        (
            Choice(
                "holds",
                "Holds",
                (Option("flow", "Its flow"), Option("pressure", "The pressure after it")),
                default="flow",
            ),
            replace(_FLOW, label="Setting", minimum=1e-9, when=is_one_of("holds", "flow")),
            Number(
                "pressure",
                "Setting",
                q.GAUGE_PRESSURE,
                minimum=0,
                example="300 kPa",
                when=is_one_of("holds", "pressure"),
            ),
            replace(
                _COEFFICIENT,
                label="Coefficient, fully open",
                example="",
                optional=True,
                help="Blank loses nothing when open.",
            ),
            _SCALE,
            *_CHOKING,
        ),
        _control_valve,
    ),
}
