"""The inputs for a pump's duty, curve, motor and running cost, which many calculators share."""

from dataclasses import replace
from itertools import pairwise

from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import (
    Choice,
    Count,
    Number,
    NumberList,
    Values,
    is_assumed,
    on_water,
    options_of,
)
from pumpbook.forms.naming import Named
from pumpbook.pumps.curve import FITS, PumpCurve
from pumpbook.pumps.motors import electric_power
from pumpbook.report import Axis, Output, Working
from pumpbook.units import Measure, table
from pumpbook.units import quantities as q

FLOW = Number("flow", "Flow", q.FLOW, above=0, example="115 m³/h")
HEAD = Number("head", "Total head", q.HEAD, above=0, example="30 m")
SPEED = Number("speed", "Speed", q.SPEED, above=0, example="1780 rpm")
# The least value catches a fraction typed where a percentage is meant.
EFFICIENCY = Number(
    "efficiency", "Pump efficiency", q.EFFICIENCY, above=0.01, maximum=1, example="72 %"
)
NPSH_REQUIRED = Number(
    "npsh_required", "NPSH required", q.HEAD, density=on_water, minimum=0, optional=True
)
STAGES = Count("stages", "Stages", default="1", maximum=500, advanced=True)
MOTOR_EFFICIENCY = replace(
    EFFICIENCY,
    name="motor_efficiency",
    label="Motor efficiency",
    example="",
    default="92 %",
    help="An assumption. Use the nameplate's figure.",
)
# Our own threshold [W].
_SMALL_MOTOR = 3000.0
# Our own threshold, as a share of the greatest head. A smaller rise may be scatter.
_LEAST_RISE = 0.02
DRIVE_EFFICIENCY = replace(
    MOTOR_EFFICIENCY,
    name="drive_efficiency",
    label="Drive efficiency",
    default="100 %",
    advanced=True,
    help="For a variable-speed drive.",
)
PRICE = Number(
    "price", "Price per kWh", q.ENERGY_PRICE, minimum=0, example="0.12", help="In any currency."
)
LONGEST_YEAR = table.TIME["d"].to_si(366)
HOURS = Number(
    "hours", "Running time a year", q.HOURS, above=0, maximum=LONGEST_YEAR, example="4000 h"
)
CURVE_FLOW = NumberList(
    "pump_flow", "Curve flows", q.FLOW, minimum=0, density=on_water, heading="Flow"
)
CURVE_HEAD = NumberList(
    "pump_head", "Curve heads", q.HEAD, minimum=0, density=on_water, heading="Head"
)
CURVE_EFFICIENCY = NumberList(
    "pump_efficiency",
    "Curve efficiencies",
    q.EFFICIENCY,
    minimum=0,
    maximum=1,
    optional=True,
    heading="Efficiency",
    allows_gaps=True,
)
CURVE_NPSH = replace(
    CURVE_HEAD,
    name="pump_npsh",
    label="Curve NPSH required",
    optional=True,
    heading="NPSHr",
    allows_gaps=True,
)
CURVE_FIT = Choice("fit", "Curve fitting", options_of(FITS), default="quadratic")
FIT_OUTPUT = Output("fit", "Curve used")
HEAD_AXES = Axis("Flow", q.FLOW, low=0), Axis("Total head", q.HEAD, low=0)


def small_motor_warnings(values: Values, shaft_power: float) -> list[Text]:
    """A warning if the default motor efficiency is used for a small motor."""
    if shaft_power >= _SMALL_MOTOR or not is_assumed(values, "motor_efficiency"):
        return []
    return [
        "The motor efficiency assumed is that of a large motor, and is too high for one this "
        "small. Give the nameplate's figure."
    ]


def points_from(values: Values, first: str, second: str) -> tuple[tuple[float, float], ...]:
    """The two list inputs with these names, paired as points."""
    for name in (first, second):
        if values[name] is None:
            raise InputError(name, "A curve needs these values too. Give one for each point.")
    xs, ys = values[first], values[second]
    if len(xs) != len(ys):
        problem = Message(
            "There are {here} values here and {there} in {other}. Give one per point{how}.",
            here=len(ys),
            there=len(xs),
            other=Named(first, "the first column"),
            how=Named(", with semicolons between them", ""),
        )
        raise InputError(second, problem)
    return tuple(zip(xs, ys, strict=True))


def curve_from(values: Values) -> PumpCurve:
    """The curve through `pump_flow` and `pump_head`, with any efficiencies and NPSH required."""
    flows, heads = zip(*points_from(values, "pump_flow", "pump_head"), strict=True)
    efficiencies, npsh = (
        [value for _, value in points_from(values, "pump_flow", name)] if values.get(name) else None
        for name in ("pump_efficiency", "pump_npsh")
    )
    try:
        return PumpCurve.from_points(flows, heads, efficiencies, None, npsh, fit=values["fit"])
    except InputError as error:
        raise InputError(f"pump_{error.field}", error.problem) from error


def curve_warnings(curve: PumpCurve) -> list[Text]:
    """The curve's own warnings, and one if its head rises anywhere but from shut-off."""
    points, highest = curve.head.points, 0.0
    least_rise = _LEAST_RISE * max(head for _, head in points)
    for (flow, head), (next_flow, next_head) in pairwise(points):
        is_late = head < highest or next_flow == points[-1][0]
        if is_late and next_flow > flow and next_head - head > least_rise:
            rise = Message(
                "The curve's head rises from {head} at {flow} to {next_head} at {next_flow}. "
                "Few pumps do that, so check these two points.",
                head=Measure(head, q.HEAD),
                flow=Measure(flow, q.FLOW),
                next_head=Measure(next_head, q.HEAD),
                next_flow=Measure(next_flow, q.FLOW),
            )
            return [*curve.warnings, rise]
        highest = max(highest, head)
    return [*curve.warnings]


def unused_fit(values: Values, curve: PumpCurve | None) -> list[str]:
    """The name of the `fit` input if the curve is not of that kind, as with too few points."""
    return [] if curve and curve.head.method == values["fit"] else ["fit"]


def explain_electric_power(work: Working, values: Values, shaft_power: float) -> float:
    """Return the electric power for the working's shaft power P, and add it as P_e."""
    motor, drive = values["motor_efficiency"], values["drive_efficiency"]
    drawn = electric_power(shaft_power, motor, drive)
    work.given(eta_motor=(motor, q.EFFICIENCY), eta_drive=(drive, q.EFFICIENCY))
    work.step("Electric power", "P_e = P / (eta_motor * eta_drive)", drawn, q.ELECTRIC_POWER)
    return drawn
