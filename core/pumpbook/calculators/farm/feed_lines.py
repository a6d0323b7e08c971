"""Pipes and a gear pump for a line of molasses or of melted feed fat."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import InputError, Message, Text
from pumpbook.field import molasses
from pumpbook.field.molasses import GREATEST_PRESSURE, GREATEST_VACUUM
from pumpbook.forms import Choice, Field, Meaning, Number, Option, Values, grouped, is_one_of
from pumpbook.forms.displacement_pump import DISPLACEMENT, MECHANICAL_EFFICIENCY
from pumpbook.forms.pipe import SIZE_REMEDY, size_option
from pumpbook.liquids.library import LIBRARY
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.oil import WaltherLine
from pumpbook.numerics import spaced
from pumpbook.piping import catalogue
from pumpbook.piping.friction import Friction
from pumpbook.piping.matching import match_pipe
from pumpbook.piping.run import PipeRun
from pumpbook.pumps import displacement
from pumpbook.pumps.displacement import RELIEF_MARGINS, RELIEF_SOURCE, swept_flow
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS

_SOURCE = f"{sources.CONVEYORS}, chapter 6"
_FLOW = Number("flow", "Flow", q.SMALL_FLOW, above=0, example="30 L/min")
_SIZES = (0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12)
# Our own limit, which sizes the pipe for a liquid too thin for the pressures to do so.
_FASTEST = 1.5


def _steel_size(text: str) -> Meaning | None:
    """Any spelling of a size that the pipe picker reads, if it is of schedule 40 steel."""
    try:
        match = match_pipe("", "", text, "steel")
    except InputError:
        return None
    is_certain = (match.kind, match.schedule) == ("steel", "40") and not match.remarks
    return Meaning(match.size) if is_certain else None


def _size_field(side: str) -> Choice:
    options = (Option("best", "Automatic"), *map(size_option, _SIZES))
    return Choice(
        f"{side}_size",
        f"{side.title()} size",
        options,
        default="best",
        interpret=_steel_size,
        remedy=f"The pipe is schedule 40 steel. {SIZE_REMEDY}",
    )


_LINE_FIELDS: tuple[Field, ...] = grouped(
    "Pipes",
    Number("suction_length", "Suction length", q.LENGTH, above=0, example="2 m"),
    Number("discharge_length", "Discharge length", q.LENGTH, above=0, example="12 m"),
    Number("level", "Supply above pump", q.HEAD, default="0 m", help="At its lowest."),
    Number("rise", "Outlet above pump", q.HEAD, default="0 m", example="3 m"),
    _size_field("suction"),
    _size_field("discharge"),
)
_OUTPUTS = (
    Output("suction_pipe", "Suction pipe", primary=True),
    Output("discharge_pipe", "Discharge pipe", primary=True),
    Output("shaft_power", "Shaft power", q.POWER, primary=True, figures=2),
    Output("suction_bore", "Suction bore", q.DIAMETER),
    Output("bore", "Discharge bore", q.DIAMETER),
    Output("speed", "Pump speed", q.SPEED, figures=3),
    Output("least_rated_speed", "Pump rated for at least", q.SPEED, figures=3),
    Output("suction_pressure", "Suction gauge", q.GAUGE_PRESSURE, figures=3),
    Output("discharge_pressure", "Discharge gauge", q.GAUGE_PRESSURE, figures=3),
    Output("relief_pressure", "Relief setting", q.GAUGE_PRESSURE, figures=3),
    Output("suction_loss", "Suction friction", q.PRESSURE_DIFFERENCE, figures=3),
    Output("discharge_loss", "Discharge friction", q.PRESSURE_DIFFERENCE, figures=3),
    Output("kinematic_viscosity", "Viscosity used", q.KINEMATIC_VISCOSITY, figures=3),
)


@dataclass(frozen=True)
class Lines:
    """`pressure` is the rise across the pump."""

    pressure: float
    results: dict[str, float | Text | None]
    warnings: list[Text]


def _sized(
    values: Values, side: str, liquid: Liquid, allowed: float, least: float | None
) -> PipeRun:
    """The size chosen, or the first from `least` that loses no more than `allowed`."""
    flow, chosen = values["flow"], values[f"{side}_size"]
    for nominal in _SIZES:
        pipe = catalogue.pipes("steel", "40")[nominal]
        run = PipeRun(pipe, values[f"{side}_length"], liquid, Friction())
        is_slow = run.state(flow).velocity <= _FASTEST
        suits = (
            nominal >= (least or 0) and is_slow and liquid.pressure(run.head_loss(flow)) <= allowed
        )
        if suits if chosen == "best" else chosen == catalogue.size_name(nominal):
            break
    return run


def _explain_loss(work: Working, side: str, run: PipeRun, flow: float) -> float:
    loss, state, mark = run.liquid.pressure(run.head_loss(flow)), run.state(flow), side[0]
    work.given(
        L=(run.length, q.LENGTH),
        D=(run.pipe.diameter, q.DIAMETER),
        f=(state.friction_factor, q.NUMBER),
    )
    law, source = "128 * mu * L * Q / (pi * D**4)", "Hagen-Poiseuille"
    if state.regime != "laminar":
        law, source = "8 * f * rho * L * Q**2 / (pi**2 * D**5)", "Darcy-Weisbach"
    title = f"Friction in the {side} pipe"
    work.step(title, f"p_f{mark} = {law}", loss, q.PRESSURE_DIFFERENCE, source=source)
    return loss


def _explain_lines(
    work: Working, values: Values, liquid: Liquid, least_size: Callable[[str], float | None]
) -> Lines:
    """Size both pipes, and put Q and the pump's pressure rise Delta_p into the working."""
    flow, flooded, raised = values["flow"], *map(liquid.pressure, (values["level"], values["rise"]))
    suction = _sized(values, "suction", liquid, GREATEST_VACUUM + flooded, least_size("suction"))
    discharge = _sized(
        values, "discharge", liquid, GREATEST_PRESSURE - raised, least_size("discharge")
    )
    work.given(
        Q=(flow, q.SMALL_FLOW),
        rho=(liquid.density, q.DENSITY),
        nu=(liquid.kinematic_viscosity, q.KINEMATIC_VISCOSITY),
        z_s=(values["level"], q.HEAD),
        z_d=(values["rise"], q.HEAD),
    )
    work.step("Dynamic viscosity", "mu = rho * nu", liquid.viscosity, q.DYNAMIC_VISCOSITY)
    drawing = _explain_loss(work, "suction", suction, flow)
    pushing = _explain_loss(work, "discharge", discharge, flow)
    before, after, margin = flooded - drawing, max(raised + pushing, 0.0), 1 + RELIEF_MARGINS[1]
    work.step("Suction gauge", "p_s = rho * g * z_s - p_fs", before, q.GAUGE_PRESSURE)
    equation, note = "p_d = rho * g * z_d + p_fd", ""
    if raised < 0:
        equation = "p_d = max(rho * g * z_d + p_fd, 0)"
        note = "A falling pipe may run part full, so no siphon is counted on."
    work.step("Discharge gauge", equation, after, q.GAUGE_PRESSURE, note=note)
    work.step("Pressure rise", "Delta_p = p_d - p_s", after - before, q.PRESSURE_DIFFERENCE)
    if after > 0:
        equation = f"p_r = {margin} * p_d"
        work.step(
            "Relief setting", equation, margin * after, q.GAUGE_PRESSURE, source=RELIEF_SOURCE
        )

    warnings: list[Text] = []
    if before < -GREATEST_VACUUM:
        text = (
            "The vacuum at the pump's inlet is over {most}, so the pump will starve. Lower it, or "
            "widen the suction pipe."
        )
        warnings.append(Message(text, most=Measure(GREATEST_VACUUM, q.PRESSURE_DIFFERENCE)))
    if after > GREATEST_PRESSURE:
        text = (
            "The discharge pressure is over the usual {most}. Widen the discharge pipe, or check "
            "the pump's rating."
        )
        warnings.append(Message(text, most=Measure(GREATEST_PRESSURE, q.GAUGE_PRESSURE)))
    if after <= before:
        warnings.append("Gravity alone drives this flow. Fit a valve to stop and to meter it.")
    results: dict[str, float | Text | None] = {
        "suction_pipe": suction.pipe.name,
        "discharge_pipe": discharge.pipe.name,
        "suction_bore": suction.pipe.diameter,
        "bore": discharge.pipe.diameter,
        "suction_loss": drawing,
        "discharge_loss": pushing,
        "suction_pressure": before,
        "discharge_pressure": after,
        "relief_pressure": margin * after if after > 0 else None,
        "kinematic_viscosity": liquid.kinematic_viscosity,
    }
    return Lines(after - before, results, warnings)


def _explain_speed(
    work: Working, flow: float, displacement: float, share: float
) -> dict[str, float]:
    """The speed with no slip, and the rated speed of which that is the `share` allowed."""
    speed = flow / swept_flow(displacement, 1.0)
    work.given(V=(displacement, q.VOLUME), x=(share, q.PERCENTAGE))
    work.step("Pump speed", "omega = 2 * pi * Q / V", speed, q.SPEED, note="With no slip.")
    work.step(
        "Least rated speed", "omega_rated = omega / x", speed / share, q.SPEED, source=_SOURCE
    )
    return {"speed": speed, "least_rated_speed": speed / share}


_SAMPLED = (ZERO_CELSIUS + 15, ZERO_CELSIUS + 40)
_BASES = (
    Option("average", "Design figure, average molasses"),
    Option("high-brix", "Design figure, high Brix"),
    Option("sample", "A 79.5 Brix sample, by temperature"),
    Option("measured", "My own figure"),
)


def _sample(temperature: float) -> Liquid:
    return LIBRARY["cane-molasses"].at(min(max(temperature, _SAMPLED[0]), _SAMPLED[1]), None)


def _molasses_density(values: Values) -> float:
    return _sample(values["temperature"]).density


def _viscosity(values: Values, temperature: float) -> float:
    basis = values["basis"]
    if basis == "sample":
        return _sample(temperature).kinematic_viscosity
    if basis == "measured":
        known_at = values["measured_temperature"] or values["temperature"]
        return molasses.viscosity_at(temperature, values["viscosity"], known_at)
    known_at = molasses.DESIGN_TEMPERATURE
    return molasses.viscosity_at(
        min(temperature, known_at), molasses.DESIGN_VISCOSITIES[basis], known_at
    )


def _explain_viscosity(work: Working, values: Values) -> tuple[float, Text]:
    """The viscosity, and in words how the temperature bore on it."""
    temperature, basis = values["temperature"], values["basis"]
    if basis == "sample" and not _SAMPLED[0] - 1e-6 <= temperature <= _SAMPLED[1] + 1e-6:
        low, high = (Measure(each, q.TEMPERATURE) for each in _SAMPLED)
        text = "The sample was measured from {low} to {high}. Use a design figure."
        raise InputError("temperature", Message(text, low=low, high=high))
    viscosity = _viscosity(values, temperature)
    known = values["viscosity"] or molasses.DESIGN_VISCOSITIES.get(basis, viscosity)
    if basis == "sample":
        how, known_at = "The sample's, at this temperature.", None
    elif basis == "measured":
        known_at = values["measured_temperature"]
        how = "Yours, carried from {at}." if known_at else "Yours, taken as at this temperature."
    elif temperature < molasses.DESIGN_TEMPERATURE:
        how, known_at = (
            "The design figure, raised for cold below {at}.",
            molasses.DESIGN_TEMPERATURE,
        )
    else:
        how, known_at = "The design figure, which is not lowered for warmth.", None
    source, equation = "as given" if basis == "measured" else _SOURCE, "nu"
    if known_at:
        work.step("Known viscosity", "nu_0", known, q.KINEMATIC_VISCOSITY, source=source)
        work.given(
            Delta_T=(known_at - temperature, q.TEMPERATURE_DIFFERENCE),
            T_double=(molasses.HALVING, q.TEMPERATURE_DIFFERENCE),
        )
        source, equation = _SOURCE, "nu = nu_0 * 2**(Delta_T / T_double)"
    work.step("Viscosity", equation, viscosity, q.KINEMATIC_VISCOSITY, source=source)
    return viscosity, Message(how, at=Measure(known_at or temperature, q.TEMPERATURE))


def _molasses_line(values: Values) -> Outcome:
    flow, temperature, work = values["flow"], values["temperature"], Working()
    sample, (viscosity, how) = _sample(temperature), _explain_viscosity(work, values)
    lines = _explain_lines(
        work,
        values,
        sample.changed(viscosity=viscosity * sample.density),
        lambda side: molasses.listed_size(side, flow, values[f"{side}_length"]),
    )
    pump = molasses.GEAR_PUMPS[values["pump"]]
    speeds = _explain_speed(work, flow, pump.displacement, molasses.speed_share(viscosity))
    power = pump.power(speeds["speed"], lines.pressure)
    note = "Table 32, for cold molasses. It is raised for speed and pressure, and never lowered."
    work.step("Shaft power", "P", power, q.POWER, source=_SOURCE, note=note)

    curve = Series.of(
        "79.5 Brix sample", lambda t: _sample(t).kinematic_viscosity, spaced(*_SAMPLED, 11)
    )
    coldest = _SAMPLED[0] if values["basis"] == "sample" else min(temperature, ZERO_CELSIUS + 5)
    span = spaced(coldest, max(temperature, _SAMPLED[1]))
    used = Series.of("Used", lambda t: _viscosity(values, t), span, "dashed", GREY)
    yours = Series.marker("Your line", temperature, viscosity)
    axes = Axis("Temperature", q.TEMPERATURE), Axis("Viscosity", q.KINEMATIC_VISCOSITY, log=True)
    return Outcome(
        {**lines.results, **speeds, "shaft_power": power, "viscosity_basis": how},
        work.steps,
        _molasses_warnings(temperature) + lines.warnings,
        [Chart("Viscosity against temperature", *axes, (curve, used, yours))],
    )


def _molasses_warnings(temperature: float) -> list[Text]:
    coldest, hottest, chars = (
        Measure(each, q.TEMPERATURE)
        for each in (molasses.COLDEST, molasses.HOTTEST, molasses.CHARS)
    )
    if temperature < molasses.COLDEST - 1e-6:
        text = "Molasses is hard to pump below {coldest}, where the book's viscosities end. "
        if temperature < molasses.POWER_TESTED_AT - 1e-6:
            text += "The power is from tests at {tested}, and the pump will take more. "
        tested = Measure(molasses.POWER_TESTED_AT, q.TEMPERATURE)
        return [Message(text + "Store it in a warm room.", coldest=coldest, tested=tested)]
    if temperature > molasses.HOTTEST + 1e-6:
        text = "Never heat molasses above {hottest}: it fouls the line, and may char from {chars}."
        return [Message(text, hottest=hottest, chars=chars)]
    return []


def _molasses_temperature_field(name: str, label: str, help: str, default: str = "") -> Number:
    low, high = ZERO_CELSIUS - 20, ZERO_CELSIUS + 100
    return Number(name, label, q.TEMPERATURE, default=default, help=help, minimum=low, maximum=high)


MOLASSES_LINE = Calculator(
    id="molasses-line",
    title="Molasses line",
    topic="farm",
    summary="Pipe sizes, pressures, and gear-pump speed and power for feed molasses.",
    explanation=(
        "Molasses flows in layers, so its friction rises with the flow and falls with the fourth "
        "power of the bore. Its viscosity halves with every 5 °C (9 °F), and varies so much "
        "between loads that a line is sized on a design figure. That figure is a floor: it "
        "is not lowered for warmth, and below 12.6 °C (55 °F), where the book's sample would "
        "pass it, it doubles with every 5 °C of cold.\n\n"
        "Put a slow gear pump below the tank, on a short, straight suction pipe. Fit a large "
        "relief valve and a hand bypass for cold starts. Add each fitting's equivalent length."
    ),
    valid_range=(
        "Undiluted cane molasses in schedule 40 steel pipe. A size is the larger of the book's "
        "recommendation and what keeps to 50 kPa of vacuum and 500 kPa of pressure. Power is "
        "from two pumps tested at 10 °C: ask the maker for high-Brix molasses."
    ),
    sources=(_SOURCE,),
    inputs=(
        replace(_FLOW, density=_molasses_density),
        _molasses_temperature_field(
            "temperature", "Temperature", "The coldest when pumping.", "20 °C"
        ),
        Choice("basis", "Viscosity", _BASES, default="average"),
        Number(
            "viscosity",
            "Measured viscosity",
            q.KINEMATIC_VISCOSITY,
            above=0,
            example="5000 cSt",
            when=is_one_of("basis", "measured"),
        ),
        replace(
            _molasses_temperature_field(
                "measured_temperature", "Measured at", "Blank: the temperature above."
            ),
            optional=True,
            when=is_one_of("basis", "measured"),
        ),
        Choice(
            "pump",
            "Gear pump",
            [Option(name, each.label) for name, each in molasses.GEAR_PUMPS.items()],
            default="38-mm",
            sample=True,
        ),
        *(
            replace(each, density=_molasses_density) if isinstance(each, Number) else each
            for each in _LINE_FIELDS
        ),
    ),
    outputs=(*_OUTPUTS, Output("viscosity_basis", "Basis")),
    function=_molasses_line,
)

_STORED, _HOTTEST = ZERO_CELSIUS + 50, ZERO_CELSIUS + 90
_ASSUMED = "Assumed. Ask the supplier."


def _tallow_line(values: Values) -> Outcome:
    flow, temperature = values["flow"], values["temperature"]
    if values["hot_viscosity"] >= values["warm_viscosity"]:
        raise InputError("hot_viscosity", "Fat thins as it warms, so this must be the lower one.")
    line = WaltherLine.through(
        (_STORED, values["warm_viscosity"]), (_HOTTEST, values["hot_viscosity"])
    )
    if (viscosity := line.viscosity(temperature)) is None:
        raise InputError("temperature", "The two viscosities give no figure here. Check them.")
    work, density = Working(), values["density"]
    note = "On the viscosity-temperature line of ASTM D341, through the two figures given."
    work.step("Viscosity", "nu", viscosity, q.KINEMATIC_VISCOSITY, note=note)
    fat = Liquid(density, viscosity * density, name="Tallow")
    lines = _explain_lines(work, values, fat, lambda side: None)
    share = displacement.viscous_speed_share(viscosity)
    speeds = _explain_speed(work, flow, values["displacement"], share)
    efficiency = values["mechanical_efficiency"]
    power = displacement.displacement_power(flow, max(lines.pressure, 0.0), efficiency)
    work.given(eta_m=(efficiency, q.EFFICIENCY))
    work.step("Shaft power", "P = Q * max(Delta_p, 0) / eta_m", power, q.POWER)

    warnings: list[Text] = []
    if temperature < _STORED - 1e-6:
        text = "Below {least} the fat may set in the pipe. Warm it, and trace and lag the line."
        warnings.append(Message(text, least=Measure(_STORED, q.TEMPERATURE)))
    if temperature > _HOTTEST + 1e-6:
        text = "Overheating spoils fat. Keep it to {most}, and that only just before mixing."
        warnings.append(Message(text, most=Measure(_HOTTEST, q.TEMPERATURE)))
    results = {**lines.results, **speeds, "shaft_power": power}
    return Outcome(results, work.steps, warnings + lines.warnings)


def _fat_viscosity_field(name: str, label: str, default: str) -> Number:
    return Number(
        name,
        label,
        q.KINEMATIC_VISCOSITY,
        minimum=2e-6,
        maximum=0.1,
        default=default,
        sample=True,
        help=_ASSUMED,
    )


TALLOW_LINE = Calculator(
    id="tallow-line",
    title="Tallow line",
    topic="farm",
    summary="Pipe sizes, pressures, pump speed and temperature limits for melted feed fat.",
    explanation=(
        "Store fat in daily use at 50 °C (122 °F), and warm it to between 60 and 90 °C (140 and "
        "194 °F) before it is mixed with feed. Keep water out of it.\n\n"
        "Use iron or steel throughout: copper and brass turn fat rancid. Take a displacement "
        "pump with a relief valve, and a motor that can start it on a cooled line."
    ),
    valid_range=(
        "Fully melted fat in schedule 40 steel pipe, at up to 1.5 m/s. The source gives no "
        "viscosity or density for fat, so those shown are assumptions. The pressure limits are "
        "those for molasses. Slip is left out, so run the pump a little faster."
    ),
    sources=(_SOURCE,),
    inputs=(
        _FLOW,
        Number(
            "temperature",
            "Temperature",
            q.TEMPERATURE,
            minimum=ZERO_CELSIUS + 35,
            maximum=ZERO_CELSIUS + 150,
            default="60 °C",
        ),
        replace(DISPLACEMENT, example="0.1 L"),
        replace(MECHANICAL_EFFICIENCY, default="40 %", help="Assumed."),
        *_LINE_FIELDS,
        *grouped(
            "The fat",
            _fat_viscosity_field("warm_viscosity", "At 50 °C (122 °F)", "35 cSt"),
            _fat_viscosity_field("hot_viscosity", "At 90 °C (194 °F)", "12 cSt"),
            Number(
                "density",
                "Density",
                q.DENSITY,
                minimum=500,
                default="890 kg/m³",
                sample=True,
                help=_ASSUMED,
            ),
        ),
    ),
    outputs=_OUTPUTS,
    function=_tallow_line,
)
