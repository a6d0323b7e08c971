"""The suction side of a pump: NPSH available, the greatest lift, and submergence."""

from collections.abc import Callable
from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps.diagrams import (
    npsh_diagram,
    submergence_diagram,
    suction_lift_diagram,
)
from pumpbook.calculators.pumps.pump_inputs import FLOW, NPSH_REQUIRED
from pumpbook.errors import Message, Text
from pumpbook.forms import (
    Choice,
    Field,
    Form,
    Number,
    Option,
    Toggle,
    Values,
    grouped,
    is_one_of,
    on_water,
)
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.liquids.atmosphere import SOURCE, atmospheric_pressure
from pumpbook.numerics import spaced
from pumpbook.piping.pipe import mean_velocity
from pumpbook.pumps.suction import (
    MARGIN_SOURCE,
    SERVICES,
    SUBMERGENCE_SOURCE,
    inlet_froude,
    is_saturated,
    maximum_suction_lift,
    minimum_submergence,
    npsh_available,
    npsh_margin_rule,
    npsh_with_margin,
)
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_NEEDS = ("density", "vapor_pressure")
_VALID_RANGE = "Steady flow from a still surface, with no gas coming out of solution."
SUCTION_LOSS = Number("suction_loss", "Suction line loss", q.HEAD, minimum=0, example="0.5 m")
_SUPPLY_FIELDS = grouped(
    "Supply",
    ALTITUDE,
    Number(
        "surface_pressure",
        "Pressure on the surface",
        q.ABSOLUTE_PRESSURE,
        minimum=0,
        optional=True,
        help="Absolute. Blank for an open tank.",
    ),
)


def _margin_fields(when: Callable[[Values], bool] | None = None) -> tuple[Field, ...]:
    """The inputs for the NPSH margin: a service, or the reader's own figures."""
    services = tuple(Option(name, label) for name, label in SERVICES.items())
    return grouped(
        "Margin",
        Choice("service", "Service", services, default="general", when=when),
        Number(
            "suction_specific_speed",
            "Suction specific speed",
            q.SPECIFIC_SPEED,
            above=0,
            optional=True,
            when=is_one_of("service", "chemical", "paper-stock"),
            help="Blank takes the stricter margin.",
        ),
        Toggle(
            "in_preferred_region",
            "In the preferred region",
            default="yes",
            when=is_one_of("service", "chemical"),
        ),
        Number(
            "margin_ratio",
            "Own margin ratio",
            minimum=1,
            maximum=10,
            optional=True,
            advanced=True,
            when=when,
        ),
        Number(
            "least_margin",
            "Own least margin",
            q.HEAD,
            density=on_water,
            minimum=0,
            optional=True,
            advanced=True,
            when=when,
        ),
    )


def _explain_surface(work: Working, values: Values) -> float:
    """Return the absolute pressure on the surface, and add it to the working as p_s."""
    pressure, source = values["surface_pressure"], "as given"
    if pressure is None:
        pressure, source = atmosphere_from(values), SOURCE
    work.step("Pressure on the surface", "p_s", pressure, q.ABSOLUTE_PRESSURE, source=source)
    return float(pressure)


def explain_saturation(work: Working, surface_pressure: float, vapor_pressure: float) -> float:
    """Return the vapour pressure to use. If the supply is saturated, add it as p_v."""
    if not is_saturated(surface_pressure, vapor_pressure):
        return vapor_pressure
    note = (
        "The supply is within rounding of its boiling point, so the liquid is taken as "
        "saturated: its vapour pressure is the pressure on the surface."
    )
    work.step("Vapour pressure used", "p_v", surface_pressure, q.ABSOLUTE_PRESSURE, note=note)
    return surface_pressure


def _explain_wanted(work: Working, values: Values) -> float:
    """Return the NPSH to provide. The working gains it as NPSH_w, with NPSH_r."""
    service, required = values["service"], values["npsh_required"]
    ratio, margin = npsh_margin_rule(
        service, values["suction_specific_speed"], bool(values["in_preferred_region"])
    )
    source = "assumed" if service == "general" else MARGIN_SOURCE
    if values["margin_ratio"] is not None:
        ratio, source = values["margin_ratio"], "as given"
    if values["least_margin"] is not None:
        margin, source = values["least_margin"], "as given"
    wanted = npsh_with_margin(required, ratio, margin)
    work.given(NPSH_r=(required, q.HEAD), r=(ratio, q.NUMBER), M_min=(margin, q.HEAD))
    work.step(
        "NPSH to provide", "NPSH_w = max(r * NPSH_r, NPSH_r + M_min)", wanted, q.HEAD, source=source
    )
    return wanted


def _unused_altitude(values: Values) -> list[str]:
    """Name the altitude as unused if the pressure on the surface is typed as absolute."""
    assert isinstance(values, Form)
    surface = values.entry("surface_pressure").parsed
    # A gauge pressure is made absolute with the site's atmosphere.
    return ["altitude"] if surface and not surface.remark else []


def _boiling_warnings(surface_pressure: float, vapor_pressure: float) -> list[Text]:
    boils = (
        "The vapour pressure is above the pressure on the surface, so the liquid boils in "
        "the tank. For a closed vessel, give its absolute pressure."
    )
    return [boils] if vapor_pressure > surface_pressure * 1.001 else []


_REMEDY = "Lower the pump, use a wider or shorter suction pipe, or cool the liquid."


def _npsh_available(values: Values) -> Outcome:
    liquid = liquid_from(values, *_NEEDS)
    level, loss, required = values["level"], values["suction_loss"], values["npsh_required"]
    work = Working(z=(level, q.HEAD), h_loss=(loss, q.HEAD))
    pressure = _explain_surface(work, values)
    explain_liquid(work, liquid, values, *_NEEDS)
    vapor_pressure = explain_saturation(work, pressure, liquid.require("vapor_pressure"))

    def available_at(height: float) -> float:
        return npsh_available(pressure, vapor_pressure, liquid.density, height, loss)

    available = available_at(level)
    work.step(
        "NPSH available",
        "NPSH_a = (p_s - p_v) / (rho * g) + z - h_loss",
        available,
        q.HEAD,
        source=sources.DATA_BOOK,
    )
    series = [
        Series.of("Available", available_at, spaced(level - 4, level + 4, 9)),
        Series.marker("Your level", level, available),
    ]
    wanted = None
    if required is not None:
        wanted = _explain_wanted(work, values)
        work.step("Margin", "M = NPSH_a - NPSH_r", available - required, q.HEAD)
        ends = (level - 4, level + 4)
        series.append(Series.of("Required", lambda _: required, ends, "dashed", GREY))

    warnings = [
        *liquid.warnings,
        *_suction_warnings(available, required, wanted),
        *_boiling_warnings(pressure, vapor_pressure),
    ]
    axes = Axis("Surface above pump", q.HEAD), Axis("NPSH", q.HEAD)
    return Outcome(
        {
            "npsh_available": available,
            "npsh_margin": None if required is None else available - required,
            "npsh_wanted": wanted,
            "surface_head": liquid.head(pressure),
            "vapor_head": liquid.head(vapor_pressure),
        },
        work.steps,
        warnings,
        [Chart("NPSH against level", *axes, tuple(series))],
        unused=_unused_altitude(values),
    )


def _suction_warnings(available: float, required: float | None, wanted: float | None) -> list[Text]:
    if available <= 0:
        return [f"The liquid boils before it reaches the pump. {_REMEDY}"]
    if required is None or wanted is None:
        return []
    if available < required:
        return [f"The pump will cavitate: it needs more NPSH than there is. {_REMEDY}"]
    thin = Message(
        "The NPSH margin is thin: aim for {wanted} or more. {remedy}",
        wanted=Measure(wanted, q.HEAD),
        remedy=_REMEDY,
    )
    return [thin] if available < wanted else []


NPSH_AVAILABLE = Calculator(
    id="npsh-available",
    title="NPSH available",
    topic="pumps",
    summary="How much suction head a pump has in hand before the liquid boils.",
    explanation=(
        "Net positive suction head is the pressure at the pump inlet above the liquid's vapour "
        "pressure, as a height of that liquid. The site makes some available; the pump's curve "
        "says how much it requires.\n\n"
        "At the required value a pump has already lost 3% of its head to cavitation, so keep a "
        "margin. Use the lowest level, the highest temperature and the greatest flow."
    ),
    valid_range=_VALID_RANGE,
    sources=(sources.DATA_BOOK, sources.TOTAL_HEAD, MARGIN_SOURCE),
    inputs=(
        Number(
            "level",
            "Surface above pump",
            q.HEAD,
            example="-3 m",
            help="Negative for a suction lift.",
        ),
        SUCTION_LOSS,
        NPSH_REQUIRED,
        *_margin_fields(when=lambda values: values["npsh_required"] is not None),
        *_SUPPLY_FIELDS,
        *liquid_fields(*_NEEDS),
    ),
    outputs=(
        Output("npsh_available", "NPSH available", q.HEAD, primary=True),
        Output("npsh_margin", "Margin over required", q.HEAD, primary=True),
        Output("npsh_wanted", "NPSH to provide", q.HEAD),
        Output("surface_head", "Surface pressure as head", q.HEAD),
        Output("vapor_head", "Vapour pressure as head", q.HEAD),
    ),
    function=_npsh_available,
    diagram=npsh_diagram,
)

_CHART_ALTITUDE = 3000.0


def _suction_lift(values: Values) -> Outcome:
    liquid = liquid_from(values, *_NEEDS)
    loss = values["suction_loss"]
    work = Working(h_loss=(loss, q.HEAD))
    pressure = _explain_surface(work, values)
    explain_liquid(work, liquid, values, *_NEEDS)
    vapor_pressure = explain_saturation(work, pressure, liquid.require("vapor_pressure"))
    wanted = _explain_wanted(work, values)

    def lift_under(surface: float, npsh: float = wanted) -> float:
        return maximum_suction_lift(surface, vapor_pressure, liquid.density, loss, npsh)

    lift, limit = lift_under(pressure), lift_under(pressure, values["npsh_required"])
    work.step(
        "Maximum lift",
        "z_max = (p_s - p_v) / (rho * g) - h_loss - NPSH_w",
        lift,
        q.HEAD,
        source=sources.CONVEYORS,
    )
    work.step("Lift with no margin", "z_0 = z_max + NPSH_w - NPSH_r", limit, q.HEAD)

    warnings = [*liquid.warnings, *_boiling_warnings(pressure, vapor_pressure)]
    if lift < 0:
        warnings.append(
            Message(
                "This pump cannot lift this liquid safely. Put it at least {depth} below the "
                "lowest surface, or choose one that needs less NPSH.",
                depth=Measure(-lift, q.HEAD),
            )
        )
    charts = []
    if values["surface_pressure"] is None:
        site = values["altitude"]
        altitudes = spaced(min(site, 0), max(site, _CHART_ALTITUDE), 21)
        series = (
            Series.of("With margin", lambda z: lift_under(atmospheric_pressure(z)), altitudes),
            Series.of(
                "No margin",
                lambda z: lift_under(atmospheric_pressure(z), values["npsh_required"]),
                altitudes,
                "dashed",
                GREY,
            ),
            Series.marker("Your site", site, lift),
        )
        axes = Axis("Site altitude", q.LENGTH), Axis("Suction lift", q.HEAD)
        charts.append(Chart("Lift against altitude", *axes, series))
    results = {"maximum_lift": lift, "lift_without_margin": limit, "npsh_wanted": wanted}
    return Outcome(results, work.steps, warnings, charts, unused=_unused_altitude(values))


SUCTION_LIFT = Calculator(
    id="suction-lift",
    title="Maximum suction lift",
    topic="pumps",
    summary="How far above the liquid a pump may stand without cavitating.",
    explanation=(
        "The pressure on the surface pushes the liquid up to the pump. What is left of it, after "
        "the vapour pressure, the line's loss and the NPSH that the pump needs, is the lift.\n\n"
        "Measure from the lowest level to the impeller's eye, and take the loss and the NPSH at "
        "the greatest flow. A pump above its supply must also be primed."
    ),
    valid_range=_VALID_RANGE,
    sources=(sources.CONVEYORS, sources.DATA_BOOK, MARGIN_SOURCE),
    inputs=(
        replace(NPSH_REQUIRED, optional=False, example="3 m"),
        SUCTION_LOSS,
        *_margin_fields(),
        *_SUPPLY_FIELDS,
        *liquid_fields(*_NEEDS),
    ),
    outputs=(
        Output("maximum_lift", "Maximum lift", q.HEAD, primary=True),
        Output("lift_without_margin", "Lift with no margin", q.HEAD),
        Output("npsh_wanted", "NPSH to provide", q.HEAD),
    ),
    function=_suction_lift,
    diagram=suction_lift_diagram,
)


def _submergence(values: Values) -> Outcome:
    flow, diameter, depth = values["flow"], values["inlet_diameter"], values["depth"]
    least = minimum_submergence(flow, diameter)
    results = {
        "submergence": least,
        "velocity": mean_velocity(flow, diameter),
        "froude": inlet_froude(flow, diameter),
    }
    work = Working(Q=(flow, q.FLOW), D=(diameter, q.DIAMETER))
    work.step("Inlet velocity", "v = 4 * Q / (pi * D**2)", results["velocity"], q.VELOCITY)
    work.step("Froude number", "Fr = v / sqrt(g * D)", results["froude"])
    work.step(
        "Minimum submergence", "S = D * (1 + 2.3 * Fr)", least, q.LENGTH, source=SUBMERGENCE_SOURCE
    )
    warnings: list[Text] = []
    if depth is not None:
        results["spare_depth"] = depth - least
        work.given(z=(depth, q.LENGTH))
        work.step("Depth to spare", "Delta_z = z - S", depth - least, q.LENGTH)
        if depth < least:
            warnings.append(
                Message(
                    "The inlet is {short} too shallow, and a vortex may draw air. Lower it, raise "
                    "the lowest level or fit a wider bell.",
                    short=Measure(least - depth, q.LENGTH),
                )
            )
    series = (
        Series.of(
            "", lambda each: minimum_submergence(flow, each), spaced(0.6 * diameter, 2 * diameter)
        ),
        Series.marker("Your inlet", diameter, least),
    )
    axes = Axis("Inlet diameter", q.DIAMETER), Axis("Minimum submergence", q.LENGTH, low=0)
    return Outcome(
        results, work.steps, warnings, [Chart("Submergence against inlet size", *axes, series)]
    )


SUBMERGENCE = Calculator(
    id="submergence",
    title="Inlet submergence",
    topic="pumps",
    summary="How deep a suction inlet must be so that it draws no air.",
    explanation=(
        "Liquid drawn from near the surface swirls into a vortex, which feeds the pump air. A "
        "deeper inlet or a wider bell prevents it.\n\n"
        "Measure from the lowest level to the centre of the opening, and use the greatest flow. "
        "NPSH is a separate check, and may call for more depth."
    ),
    valid_range="A round inlet in a tank or sump, with an even approach flow and no swirl.",
    sources=(SUBMERGENCE_SOURCE,),
    inputs=(
        replace(FLOW, example="360 m³/h"),
        Number(
            "inlet_diameter",
            "Inlet diameter",
            q.DIAMETER,
            minimum=1e-3,
            maximum=20,
            example="275 mm",
            help="A bell's outside diameter, or a plain pipe's bore.",
        ),
        Number("depth", "Depth provided", q.LENGTH, minimum=0, optional=True),
    ),
    outputs=(
        Output("submergence", "Minimum submergence", q.LENGTH, primary=True, figures=3),
        Output("spare_depth", "Depth to spare", q.LENGTH, primary=True, figures=3),
        Output("velocity", "Inlet velocity", q.VELOCITY, figures=3),
        Output("froude", "Froude number", q.NUMBER, figures=3),
    ),
    function=_submergence,
    diagram=submergence_diagram,
)
