"""Pipes and a gear pump for a line of molasses or of melted feed fat."""

from collections.abc import Sequence
from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.farm.diagrams import feed_line_diagram
from pumpbook.errors import InputError, Message, Text
from pumpbook.field import feed_lines
from pumpbook.field.feed_lines import (
    GREATEST_PRESSURE,
    GREATEST_VACUUM,
    NOMINAL_SIZES,
    SAMPLE_TEMPERATURES,
    SOURCE,
    TALLOW_HOTTEST,
    TALLOW_STORED,
    FeedLine,
    Side,
    molasses_sample,
)
from pumpbook.forms import Choice, Field, Meaning, Number, Option, Values, grouped, is_one_of
from pumpbook.forms.displacement_pump import DISPLACEMENT, MECHANICAL_EFFICIENCY
from pumpbook.forms.pipe import SIZE_REMEDY, size_option
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import spaced
from pumpbook.piping import catalogue
from pumpbook.piping.matching import match_pipe
from pumpbook.piping.run import PipeRun
from pumpbook.pumps import displacement
from pumpbook.pumps.displacement import RELIEF_SOURCE
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.charts import GREY
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS

_FLOW = Number("flow", "Flow", q.SMALL_FLOW, above=0, example="30 L/min")


def _steel_size(text: str) -> Meaning | None:
    """The size that the text names, in any spelling, if it is of schedule 40 steel."""
    try:
        match = match_pipe("", "", text, "steel")
    except InputError:
        return None
    is_certain = (match.kind, match.schedule) == ("steel", "40") and not match.remarks
    return Meaning(match.size) if is_certain else None


def _size_field(side: str) -> Choice:
    options = (Option("best", "Automatic"), *map(size_option, NOMINAL_SIZES))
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


def _pipe_from(values: Values, side: Side, liquid: Liquid, least_size: float | None) -> PipeRun:
    length, chosen = values[f"{side}_length"], values[f"{side}_size"]
    if chosen != "best":
        nominal = next(each for each in NOMINAL_SIZES if catalogue.size_name(each) == chosen)
        return feed_lines.feed_pipe(nominal, length, liquid)
    height = values["level" if side == "suction" else "rise"]
    return feed_lines.size_feed_pipe(side, values["flow"], length, height, liquid, least_size)


def _line_from(
    values: Values, liquid: Liquid, least_sizes: Sequence[float | None] = (None, None)
) -> FeedLine:
    suction, discharge = (
        _pipe_from(values, side, liquid, least)
        for side, least in zip(feed_lines.SIDES, least_sizes, strict=True)
    )
    return FeedLine(values["flow"], suction, discharge, values["level"], values["rise"])


def _explain_friction(work: Working, line: FeedLine, side: Side, run: PipeRun) -> None:
    state = run.state(line.flow)
    work.given(
        L=(run.length, q.LENGTH),
        D=(run.pipe.diameter, q.DIAMETER),
        f=(state.friction_factor, q.NUMBER),
    )
    law, source = "128 * mu * L * Q / (pi * D**4)", "Hagen-Poiseuille"
    if state.regime != "laminar":
        law, source = "8 * f * rho * L * Q**2 / (pi**2 * D**5)", "Darcy-Weisbach"
    title, equation = f"Friction in the {side} pipe", f"p_f{side[0]} = {law}"
    work.step(title, equation, line.friction(run), q.PRESSURE_DIFFERENCE, source=source)


def _explain_line(work: Working, line: FeedLine) -> dict[str, float | Text | None]:
    """Return the results for both pipes. The working gains Q and the pump's rise, Delta_p."""
    liquid = line.suction.liquid
    work.given(
        Q=(line.flow, q.SMALL_FLOW),
        rho=(liquid.density, q.DENSITY),
        nu=(liquid.kinematic_viscosity, q.KINEMATIC_VISCOSITY),
        z_s=(line.level, q.HEAD),
        z_d=(line.rise, q.HEAD),
    )
    work.step("Dynamic viscosity", "mu = rho * nu", liquid.viscosity, q.DYNAMIC_VISCOSITY)
    _explain_friction(work, line, "suction", line.suction)
    _explain_friction(work, line, "discharge", line.discharge)
    equation = "p_s = rho * g * z_s - p_fs"
    work.step("Suction gauge", equation, line.suction_pressure, q.GAUGE_PRESSURE)
    equation, note = "p_d = rho * g * z_d + p_fd", ""
    if line.rise < 0:
        equation = "p_d = max(rho * g * z_d + p_fd, 0)"
        note = "A falling pipe may run part full, so no siphon is counted on."
    work.step("Discharge gauge", equation, line.discharge_pressure, q.GAUGE_PRESSURE, note=note)
    work.step("Pressure rise", "Delta_p = p_d - p_s", line.pressure_rise, q.PRESSURE_DIFFERENCE)
    if relief := line.relief_pressure:
        equation = f"p_r = {feed_lines.RELIEF_RATIO} * p_d"
        work.step("Relief setting", equation, relief, q.GAUGE_PRESSURE, source=RELIEF_SOURCE)
    return {
        "suction_pipe": line.suction.pipe.name,
        "discharge_pipe": line.discharge.pipe.name,
        "suction_bore": line.suction.pipe.diameter,
        "bore": line.discharge.pipe.diameter,
        "suction_loss": line.friction(line.suction),
        "discharge_loss": line.friction(line.discharge),
        "suction_pressure": line.suction_pressure,
        "discharge_pressure": line.discharge_pressure,
        "relief_pressure": relief,
        "kinematic_viscosity": liquid.kinematic_viscosity,
    }


def _line_warnings(line: FeedLine) -> list[Text]:
    warnings: list[Text] = []
    if line.suction_pressure < -GREATEST_VACUUM:
        text = (
            "The vacuum at the pump's inlet is over {most}, so the pump will starve. Lower it, or "
            "widen the suction pipe."
        )
        warnings.append(Message(text, most=Measure(GREATEST_VACUUM, q.PRESSURE_DIFFERENCE)))
    if line.discharge_pressure > GREATEST_PRESSURE:
        text = (
            "The discharge pressure is over the usual {most}. Widen the discharge pipe, or check "
            "the pump's rating."
        )
        warnings.append(Message(text, most=Measure(GREATEST_PRESSURE, q.GAUGE_PRESSURE)))
    if line.pressure_rise <= 0:
        warnings.append("Gravity alone drives this flow. Fit a valve to stop and to meter it.")
    return warnings


def _explain_speed(work: Working, flow: float, per_turn: float, share: float) -> dict[str, float]:
    """The speed with no slip, and the rated speed of which that is the `share` allowed."""
    speed = feed_lines.speed_for_flow(flow, per_turn)
    work.given(V=(per_turn, q.VOLUME), x=(share, q.PERCENTAGE))
    work.step("Pump speed", "omega = 2 * pi * Q / V", speed, q.SPEED, note="With no slip.")
    work.step("Least rated speed", "omega_rated = omega / x", speed / share, q.SPEED, source=SOURCE)
    return {"speed": speed, "least_rated_speed": speed / share}


_VISCOSITY_BASES = (
    Option("average", "Design figure, average molasses"),
    Option("high-brix", "Design figure, high Brix"),
    Option("sample", "A 79.5 Brix sample, by temperature"),
    Option("measured", "My own figure"),
)


def _molasses_density(values: Values) -> float:
    return molasses_sample(values["temperature"]).density


def _molasses_viscosity(values: Values, temperature: float) -> float:
    basis = values["basis"]
    if basis == "sample":
        return molasses_sample(temperature).kinematic_viscosity
    if basis == "measured":
        known_at = values["measured_temperature"] or values["temperature"]
        return feed_lines.molasses_viscosity(temperature, values["viscosity"], known_at)
    return feed_lines.molasses_design_viscosity(basis, temperature)


def _explain_molasses_viscosity(work: Working, values: Values) -> tuple[float, Text]:
    """Return the viscosity, and a sentence on how it allows for the temperature."""
    temperature, basis = values["temperature"], values["basis"]
    coldest, hottest = SAMPLE_TEMPERATURES
    if basis == "sample" and not coldest - 1e-6 <= temperature <= hottest + 1e-6:
        low, high = Measure(coldest, q.TEMPERATURE), Measure(hottest, q.TEMPERATURE)
        text = "The sample was measured from {low} to {high}. Use a design figure."
        raise InputError("temperature", Message(text, low=low, high=high))
    viscosity = _molasses_viscosity(values, temperature)
    known = values["viscosity"] or feed_lines.DESIGN_VISCOSITIES.get(basis, viscosity)
    if basis == "sample":
        how, known_at = "The sample's, at this temperature.", None
    elif basis == "measured":
        known_at = values["measured_temperature"]
        how = "Yours, carried from {at}." if known_at else "Yours, taken as at this temperature."
    elif temperature < feed_lines.DESIGN_TEMPERATURE:
        how, known_at = (
            "The design figure, raised for cold below {at}.",
            feed_lines.DESIGN_TEMPERATURE,
        )
    else:
        how, known_at = "The design figure, which is not lowered for warmth.", None
    source, equation = "as given" if basis == "measured" else SOURCE, "nu"
    if known_at:
        work.step("Known viscosity", "nu_0", known, q.KINEMATIC_VISCOSITY, source=source)
        work.given(
            Delta_T=(known_at - temperature, q.TEMPERATURE_DIFFERENCE),
            T_double=(feed_lines.HALVING_INTERVAL, q.TEMPERATURE_DIFFERENCE),
        )
        source, equation = SOURCE, "nu = nu_0 * 2**(Delta_T / T_double)"
    work.step("Viscosity", equation, viscosity, q.KINEMATIC_VISCOSITY, source=source)
    return viscosity, Message(how, at=Measure(known_at or temperature, q.TEMPERATURE))


def _molasses_line(values: Values) -> Outcome:
    flow, temperature, work = values["flow"], values["temperature"], Working()
    viscosity, how = _explain_molasses_viscosity(work, values)
    sample = molasses_sample(temperature)
    listed_sizes = [
        feed_lines.molasses_pipe_size(side, flow, values[f"{side}_length"])
        for side in feed_lines.SIDES
    ]
    line = _line_from(values, sample.changed(viscosity=viscosity * sample.density), listed_sizes)
    results = _explain_line(work, line)
    pump, share = feed_lines.GEAR_PUMPS[values["pump"]], feed_lines.molasses_speed_share(viscosity)
    speeds = _explain_speed(work, flow, pump.displacement, share)
    power = pump.power(speeds["speed"], line.pressure_rise)
    note = "Table 32, for cold molasses. It is raised for speed and pressure, and never lowered."
    work.step("Shaft power", "P", power, q.POWER, source=SOURCE, note=note)
    return Outcome(
        {**results, **speeds, "shaft_power": power, "viscosity_basis": how},
        work.steps,
        _molasses_warnings(temperature) + _line_warnings(line),
        [_viscosity_chart(values)],
    )


def _viscosity_chart(values: Values) -> Chart:
    temperature, (low, high) = values["temperature"], SAMPLE_TEMPERATURES
    coldest = low if values["basis"] == "sample" else min(temperature, ZERO_CELSIUS + 5)
    span = spaced(coldest, max(temperature, high))
    series = (
        Series.of(
            "79.5 Brix sample",
            lambda t: molasses_sample(t).kinematic_viscosity,
            spaced(low, high, 11),
        ),
        Series.of("Used", lambda t: _molasses_viscosity(values, t), span, "dashed", GREY),
        Series.marker("Your line", temperature, _molasses_viscosity(values, temperature)),
    )
    axes = Axis("Temperature", q.TEMPERATURE), Axis("Viscosity", q.KINEMATIC_VISCOSITY, log=True)
    return Chart("Viscosity against temperature", *axes, series)


def _molasses_warnings(temperature: float) -> list[Text]:
    coldest, hottest, chars = (
        Measure(each, q.TEMPERATURE)
        for each in (
            feed_lines.MOLASSES_COLDEST,
            feed_lines.MOLASSES_HOTTEST,
            feed_lines.MOLASSES_CHARS,
        )
    )
    if temperature < feed_lines.MOLASSES_COLDEST - 1e-6:
        text = "Molasses is hard to pump below {coldest}, where the book's viscosities end. "
        if temperature < feed_lines.PUMP_TEST_TEMPERATURE - 1e-6:
            text += "The power is from tests at {tested}, and the pump will take more. "
        tested = Measure(feed_lines.PUMP_TEST_TEMPERATURE, q.TEMPERATURE)
        return [Message(text + "Store it in a warm room.", coldest=coldest, tested=tested)]
    if temperature > feed_lines.MOLASSES_HOTTEST + 1e-6:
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
    sources=(SOURCE,),
    inputs=(
        replace(_FLOW, density=_molasses_density),
        _molasses_temperature_field(
            "temperature", "Temperature", "The coldest when pumping.", "20 °C"
        ),
        Choice("basis", "Viscosity", _VISCOSITY_BASES, default="average"),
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
            [Option(name, each.label) for name, each in feed_lines.GEAR_PUMPS.items()],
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
    diagram=feed_line_diagram,
)

_ASSUMED = "Assumed. Ask the supplier."


def _tallow_line(values: Values) -> Outcome:
    flow, temperature = values["flow"], values["temperature"]
    viscosity = feed_lines.tallow_viscosity(
        temperature, values["warm_viscosity"], values["hot_viscosity"]
    )
    work, density = Working(), values["density"]
    note = "On the viscosity-temperature line of ASTM D341, through the two figures given."
    work.step("Viscosity", "nu", viscosity, q.KINEMATIC_VISCOSITY, note=note)
    fat = Liquid(density, viscosity * density, name="Tallow")
    line = _line_from(values, fat)
    results = _explain_line(work, line)
    share = displacement.viscous_speed_share(viscosity)
    speeds = _explain_speed(work, flow, values["displacement"], share)
    efficiency = values["mechanical_efficiency"]
    power = displacement.displacement_power(flow, max(line.pressure_rise, 0.0), efficiency)
    work.given(eta_m=(efficiency, q.EFFICIENCY))
    work.step("Shaft power", "P = Q * max(Delta_p, 0) / eta_m", power, q.POWER)

    warnings: list[Text] = []
    if temperature < TALLOW_STORED - 1e-6:
        text = "Below {least} the fat may set in the pipe. Warm it, and trace and lag the line."
        warnings.append(Message(text, least=Measure(TALLOW_STORED, q.TEMPERATURE)))
    if temperature > TALLOW_HOTTEST + 1e-6:
        text = "Overheating spoils fat. Keep it to {most}, and that only just before mixing."
        warnings.append(Message(text, most=Measure(TALLOW_HOTTEST, q.TEMPERATURE)))
    results = {**results, **speeds, "shaft_power": power}
    return Outcome(results, work.steps, warnings + _line_warnings(line))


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
    sources=(SOURCE,),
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
    diagram=feed_line_diagram,
)
