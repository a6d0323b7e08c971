"""A pump in a project: its fields, and how they become a pump."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from pumpbook.errors import InputError, Message
from pumpbook.forms import (
    Choice,
    Count,
    Number,
    Option,
    Toggle,
    Values,
    Words,
    is_assumed,
    is_one_of,
    on_water,
    options_of,
)
from pumpbook.forms.displacement_pump import (
    DISPLACEMENT,
    MECHANICAL_EFFICIENCY,
    MECHANISM,
    SLIP,
    SLIP_PRESSURE,
    SLIP_VISCOSITY,
    SOFTNESS,
)
from pumpbook.pumps.curve import FITS, Fit, PumpCurve
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.maker_curves import MakerCurve, curve_set
from pumpbook.pumps.motors import InstalledMotor
from pumpbook.pumps.own_piping import Bypass
from pumpbook.pumps.pump import Pump, RotodynamicPump
from pumpbook.pumps.station import Station
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.reading import mains_frequency

POINT_FIELDS = (
    Number("flow", "Flow", q.FLOW, minimum=0, maximum=1000, optional=True),
    Number("head", "Head", q.HEAD, minimum=0, maximum=1e5, optional=True),
    Number("efficiency", "Efficiency", q.EFFICIENCY, minimum=0, maximum=1, optional=True),
    Number("power", "Power", q.POWER, minimum=0, optional=True),
    Number("npsh_required", "NPSHr", q.HEAD, minimum=0, maximum=1000, optional=True),
)

_FIT = Choice("fit", "Curve through the points", options_of(FITS), default="quadratic")
_AS_MAIN = "Blank: as above."
FAMILY_FIELDS = (
    Number("diameter", "Impeller", q.DIAMETER, above=0, optional=True, help=_AS_MAIN),
    Number("speed", "Tested at", q.SPEED, minimum=0.1, maximum=1e5, optional=True, help=_AS_MAIN),
    _FIT,
)
# The values of each of a pump's other curves, with those of its points.
FamilyValues = Sequence[tuple[Values, Sequence[Values]]]

# What stays in the station when its pump is replaced.
STAYS_IN_PLACE = (
    *("running", "suction", "discharge", "bypass", "bypass_flow", "bypass_head"),
    *("head_ratio", "efficiency_ratio", "estimate_solids"),
)

_IS_ROTODYNAMIC = is_one_of("kind", "rotodynamic")
_IS_DISPLACEMENT = is_one_of("kind", "displacement")


def _mains(values: Values) -> str:
    """The one supply frequency on which an induction motor turns at the tested speed."""
    frequency = mains_frequency(values["rated_speed"]) if values["rated_speed"] else None
    return f"{frequency} Hz" if frequency else ""


_COMMON_FIELDS = (
    Choice(
        "kind",
        "Kind of pump",
        (
            Option("rotodynamic", "Centrifugal, mixed or axial", aliases=("centrifugal",)),
            Option("displacement", "Positive displacement"),
        ),
        default="rotodynamic",
    ),
    Words("name", "Name", optional=True),
    Toggle("running", "Running", default="yes"),
    Number(
        "speed",
        "Speed",
        q.PERCENTAGE,
        also=(q.SPEED, q.FREQUENCY),
        above=0,
        default="100 %",
        slider=(0.3, 1.2),
        help="In %, or with rpm or Hz.",
    ),
    Number(
        "rated_frequency",
        "Full speed is at",
        q.FREQUENCY,
        minimum=1,
        maximum=1000,
        default=_mains,
        example="50 Hz",
        help="The supply's frequency at the tested speed.",
        when=lambda values: values["speed"].quantity is q.FREQUENCY,
    ),
)


def _has_motor(values: Values) -> bool:
    return values["motor_power"] is not None


_INSTALLED_FIELDS = tuple(
    replace(field, advanced=True)
    for field in (
        Number(
            "motor_power",
            "Installed motor",
            q.POWER,
            above=0,
            optional=True,
            help="Blank: one is chosen.",
        ),
        Count(
            "motor_poles", "Motor's poles", minimum=2, maximum=48, optional=True, when=_has_motor
        ),
        Number(
            "service_factor", "Service factor", minimum=1, maximum=3, default="1", when=_has_motor
        ),
        Number(
            "motor_frequency",
            "Motor's supply",
            q.FREQUENCY,
            minimum=1,
            maximum=1000,
            optional=True,
            help="Blank: 50 or 60 Hz.",
            when=lambda values: values["motor_poles"] is not None,
        ),
        Number(
            "minimum_flow",
            "Minimum flow",
            q.FLOW,
            minimum=1e-9,
            maximum=1000,
            optional=True,
            help="The maker's, at the tested speed.",
            when=_IS_ROTODYNAMIC,
        ),
        Choice(
            "bypass",
            "Bypass",
            (
                Option("none", "None"),
                Option("orifice", "An orifice, always open"),
                Option("automatic", "An automatic valve"),
            ),
            default="none",
            help="A minimum-flow line back to the supply.",
            when=_IS_ROTODYNAMIC,
        ),
        Number(
            "bypass_flow",
            "Bypass is set for",
            q.FLOW,
            minimum=1e-9,
            maximum=1000,
            example="5 m³/h",
            when=is_one_of("bypass", "orifice", "automatic"),
        ),
        Number(
            "bypass_head",
            "At a pump head of",
            q.HEAD,
            above=0,
            optional=True,
            help="Blank: the tested curve's, at that flow.",
            when=is_one_of("bypass", "orifice"),
        ),
        Number("casing_pressure", "Casing's rating", q.GAUGE_PRESSURE, above=0, optional=True),
        Toggle("is_sample", "A sample, not a maker's data"),
    )
)
HEAD_RATIO = Number(
    "head_ratio",
    "Head ratio",
    q.EFFICIENCY,
    minimum=0.1,
    maximum=1,
    optional=True,
    advanced=True,
    help="On a slurry, of the head on water.",
)
_ROTODYNAMIC_FIELDS = (
    Number(
        "trim",
        "Impeller",
        q.PERCENTAGE,
        also=(q.DIAMETER,),
        above=0,
        default="100 %",
        slider=(0.7, 1),
        help="In %, or with mm or in.",
    ),
    _FIT,
    Number("rated_speed", "Tested at", q.SPEED, minimum=0.1, maximum=1e5, optional=True),
    Number("rated_diameter", "Tested impeller", q.DIAMETER, above=0, optional=True, advanced=True),
    Count("stages", "Stages", default="1", maximum=500, advanced=True),
    Choice(
        "curve_for",
        "The curve is for",
        (Option("pump", "The whole pump"), Option("stage", "One stage")),
        default="pump",
        advanced=True,
        when=lambda values: (values["stages"] or 1) > 1,
    ),
    Toggle("double_suction", "Double suction", advanced=True),
    Toggle("correct_viscosity", "Correct for viscosity", default="yes", advanced=True),
    *(
        replace(each, when=lambda values: values["estimate_solids"] is False)
        for each in (
            HEAD_RATIO,
            replace(HEAD_RATIO, name="efficiency_ratio", label="Efficiency ratio", help=""),
        )
    ),
    Toggle("estimate_solids", "Estimate the ratios for a slurry", advanced=True),
)
_DISPLACEMENT_FIELDS = (
    MECHANISM,
    DISPLACEMENT,
    Number("full_speed", "Rated speed", q.SPEED, minimum=0.1, maximum=1e4, example="500 rpm"),
    Number(
        "relief_pressure",
        "Relief valve opens at",
        q.PRESSURE_DIFFERENCE,
        minimum=1e3,
        maximum=1e9,
        example="1000 kPa",
        help="Above the inlet pressure.",
    ),
    replace(SLIP, help="Assumed. At rated speed."),
    MECHANICAL_EFFICIENCY,
    Number(
        "npsh_required",
        "NPSH required",
        q.HEAD,
        density=on_water,
        minimum=0,
        maximum=1000,
        optional=True,
    ),
    replace(SLIP_PRESSURE, help="Blank: the relief setting."),
    SLIP_VISCOSITY,
    Number(
        "accumulation",
        "Rise to full relief",
        q.PERCENTAGE,
        minimum=0.01,
        maximum=2,
        default="10 %",
        advanced=True,
        help="Assumed. Over the setting.",
    ),
    SOFTNESS,
)
PUMP_FIELDS = (
    *_COMMON_FIELDS,
    *_INSTALLED_FIELDS,
    *(replace(each, when=each.when or _IS_ROTODYNAMIC) for each in _ROTODYNAMIC_FIELDS),
    *(replace(each, when=each.when or _IS_DISPLACEMENT) for each in _DISPLACEMENT_FIELDS),
)


def _ratio(values: Values, name: str, rated: str, limits: tuple[float, float]) -> float:
    """A setting, typed as a share or as a value, as a share of the tested value."""
    setting: Measure = values[name]
    ratio = setting.value
    if setting.quantity is q.FREQUENCY:
        ratio /= values["rated_frequency"]
    elif setting.quantity is not q.PERCENTAGE:
        if values[rated] is None:
            raise InputError(rated, f"This is needed to set the {name} by value. Give it.")
        ratio /= values[rated]
    return _within(limits, ratio, name, setting)


def drive_speed(values: Values, name: str, station: Station) -> float:
    """A drive's least or greatest speed, as a share of the speed at which the pumps were tested."""
    setting: Measure = values[name]
    tested: set[float | None] = {1.0}
    if setting.quantity is q.FREQUENCY and values["rated_frequency"]:
        tested = {values["rated_frequency"]}
    elif setting.quantity is q.FREQUENCY:
        tested = {p.rated_frequency or mains_frequency(p.rated_speed or 0.0) for p in station.pumps}
    elif setting.quantity is q.SPEED:
        tested = {pump.rated_speed for pump in station.pumps}
    if len(tested) != 1 or not (full := tested.pop()):
        problem = (
            "The pumps' full speed in this unit is not known, or is not the same. Give it in %."
        )
        raise InputError(name, problem)
    return _within((0.02, 3), setting.value / full, name, setting)


def _within(limits: tuple[float, float], ratio: float, name: str, setting: Measure) -> float:
    if not limits[0] <= ratio <= limits[1]:
        low, high, found = (Measure(each, q.PERCENTAGE) for each in (*limits, ratio))
        is_fraction = setting.quantity is q.PERCENTAGE and limits[0] <= 100 * ratio <= limits[1]
        problem = Message(
            "This is {found} of the tested value. Give {low} to {high}.{hint}",
            hint=f" For a share of {100 * ratio:g}, type {1e4 * ratio:g} %." if is_fraction else "",
            found=found,
            low=low,
            high=high,
        )
        raise InputError(name, problem)
    return ratio


# An edit of anything but a pump's points keeps its fits, and all that was found from them.
_fitted_curve = lru_cache(maxsize=256)(PumpCurve.from_points)


def curve_from(points: Sequence[Values], method: Fit) -> PumpCurve | None:
    """None until there is a head at some flow. Errors name `points` or one cell of it."""
    rows = [{field.name: point[field.name] for field in POINT_FIELDS} for point in points]
    for number, row in enumerate(rows, 1):
        if row["flow"] is None and any(value is not None for value in row.values()):
            raise InputError(f"points.{number}.flow", "This row has no flow. Give one.")
    rows = [row for row in rows if row["flow"] is not None]
    if not any(row["flow"] and row["head"] is not None for row in rows):
        return None
    columns = {field.name: tuple([row[field.name] for row in rows]) for field in POINT_FIELDS}
    try:
        return _fitted_curve(**columns, fit=method)
    except InputError as error:
        raise InputError("points", error.problem) from error


def _family_from(main: PumpCurve, values: Values, family: FamilyValues) -> tuple[MakerCurve, ...]:
    """Those of the other curves that have points. An error names its curve as the project does."""
    members: dict[str, MakerCurve] = {}
    for number, (own, points) in enumerate(family, 1):
        try:
            if curve := curve_from(points, own["fit"]):
                member = MakerCurve(curve, diameter=own["diameter"], speed=own["speed"])
                members[f"family.{number}"] = member
        except InputError as error:
            raise InputError(f"family.{number}.{error.field}", error.problem) from error
    found = tuple(members.values())
    try:
        if found:
            curve_set(main, values["rated_diameter"], values["rated_speed"], found)
    except InputError as error:
        places = {f"family.{number}": path for number, path in enumerate(members, 1)}
        owner, dot, name = error.field.rpartition(".")
        raise InputError(places.get(owner, owner) + dot + name, error.problem) from error
    return found


def _setting_range(
    limits: tuple[float, float], main: float | None, others: Iterable[float | None]
) -> tuple[float, float]:
    """The usual limits of a setting, widened to take in each of the maker's curves."""
    ratios = [each / main for each in others if each and main]
    return limits[0], max([limits[1], *(1.1 * ratio for ratio in ratios)])


def _common_arguments(values: Values, fallback_name: str) -> dict[str, Any]:
    motor = None
    if _has_motor(values):
        if (values["motor_poles"] or 0) % 2:
            raise InputError("motor_poles", "A motor has an even number, such as 2 or 4.")
        motor = InstalledMotor(
            power=values["motor_power"],
            poles=values["motor_poles"],
            frequency=values["motor_frequency"],
            service_factor=values["service_factor"],
        )
    given = ("running", "rated_frequency", "minimum_flow", "casing_pressure", "is_sample")
    return {"name": values["name"] or fallback_name, "motor": motor} | {n: values[n] for n in given}


def _with_bypass(pump: RotodynamicPump, values: Values) -> RotodynamicPump:
    """An orifice is sized on the tested curve, and does not change with the speed or the trim."""
    flow, tested = values["bypass_flow"], replace(pump, speed_ratio=1.0, trim_ratio=1.0)
    if flow is None:
        return pump
    if flow >= tested.last_flow:
        raise InputError("bypass_flow", "This is past the end of the pump's curve. Give less.")
    head = values["bypass_head"] or tested.head(flow) if values["bypass"] == "orifice" else None
    return replace(pump, bypass=Bypass(flow=flow, head=head))


def _displacement_pump(values: Values, fallback_name: str) -> Pump:
    return DisplacementPump(
        **_common_arguments(values, fallback_name),
        rated_speed=values["full_speed"],
        speed_ratio=_ratio(values, "speed", "full_speed", (0.02, 3)),
        mechanism=values["mechanism"],
        displacement=values["displacement"],
        relief_pressure=values["relief_pressure"],
        accumulation=values["accumulation"],
        slip=values["slip"],
        slip_pressure=values["slip_pressure"] or values["relief_pressure"],
        slip_viscosity=values["slip_viscosity"],
        mechanical_efficiency=values["mechanical_efficiency"],
        is_efficiency_assumed=is_assumed(values, "mechanical_efficiency"),
        npsh=values["npsh_required"],
        liquid_factor=values["softness"] or 1.0,
    )


def pump_from(
    values: Values, points: Sequence[Values], fallback_name: str, family: FamilyValues = ()
) -> Pump | None:
    if _IS_DISPLACEMENT(values):
        return _displacement_pump(values, fallback_name)
    curve = curve_from(points, values["fit"])
    if curve is None:
        return None
    others = _family_from(curve, values, family)
    speeds = _setting_range((0.02, 3), values["rated_speed"], (each.speed for each in others))
    trims = _setting_range((0.3, 1.5), values["rated_diameter"], (x.diameter for x in others))
    pump = RotodynamicPump(
        **_common_arguments(values, fallback_name),
        rated_speed=values["rated_speed"],
        speed_ratio=_ratio(values, "speed", "rated_speed", speeds),
        curve=curve,
        family=others,
        rated_diameter=values["rated_diameter"],
        trim_ratio=_ratio(values, "trim", "rated_diameter", trims),
        stages=values["stages"],
        curve_stages=1 if values["curve_for"] == "stage" else values["stages"],
        double_suction=values["double_suction"],
        corrects_viscosity=values["correct_viscosity"],
        head_ratio=values["head_ratio"],
        efficiency_ratio=values["efficiency_ratio"],
        estimates_solids=values["estimate_solids"],
    )
    return _with_bypass(pump, values)
