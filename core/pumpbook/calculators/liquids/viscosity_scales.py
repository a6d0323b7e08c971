"""Viscosity on one scale into the others."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Choice, Number, Option, Values, is_one_of
from pumpbook.forms.liquid import PROPERTIES
from pumpbook.liquids import viscometers
from pumpbook.liquids.oil import CENTISTOKE
from pumpbook.liquids.viscometers import GARDNER_HOLDT, VISCOMETERS
from pumpbook.report import Column, Output, Table, Working
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS
from pumpbook.units.numbers import plain_number

_SAYBOLT = "saybolt_universal"
_TABLE_CENTISTOKES = [m * 10**e for e in range(5) for m in (1, 1.5, 2, 3, 4, 5, 6, 8)]


def _kinematic(values: Values, saybolt_factor: float, work: Working) -> float:
    name, density = values["scale"], values["density"]
    title, source = "Kinematic viscosity", "as given"
    viscosity: float
    if name == "gardner_holdt":
        viscosity, source = GARDNER_HOLDT[values["tube"]] * CENTISTOKE, sources.DATA_BOOK
    elif meter := VISCOMETERS.get(name):
        factor = saybolt_factor if name == _SAYBOLT else 1
        low, high = (factor * end for end in meter.span)
        if not low <= values["reading"] <= high:
            problem = "This scale is on file from {low} to {high}. Check the reading and the scale."
            raise InputError(
                "reading", Message(problem, low=plain_number(low, 4), high=plain_number(high, 4))
            )
        viscosity, source = meter.viscosity(values["reading"] / factor), meter.source
    elif values["viscosity"].quantity is q.KINEMATIC_VISCOSITY:
        viscosity = values["viscosity"].value
    elif density is None:
        raise InputError("density", "A dynamic viscosity needs this to convert. Give a value.")
    else:
        viscosity = values["viscosity"].value / density
        work.given(mu=(values["viscosity"].value, q.DYNAMIC_VISCOSITY))
        work.step(title, "nu = mu / rho", viscosity, q.KINEMATIC_VISCOSITY)
        return float(viscosity)
    work.step(title, "nu", viscosity, q.KINEMATIC_VISCOSITY, source=source)
    if density:
        work.step("Dynamic viscosity", "mu = nu * rho", viscosity * density, q.DYNAMIC_VISCOSITY)
    return viscosity


def _calculate(values: Values) -> Outcome:
    density, temperature = values["density"], values["saybolt_temperature"]
    factor = viscometers.saybolt_temperature_factor(temperature)
    work = Working(rho=(density or 0.0, q.DENSITY), T=(temperature, q.TEMPERATURE))
    viscosity = _kinematic(values, factor, work)
    work.given(n=(viscosity / CENTISTOKE, q.NUMBER))
    results: dict[str, float | Text | None] = {
        "kinematic_viscosity": viscosity,
        "dynamic_viscosity": viscosity * density if density else None,
        "gardner_holdt": viscometers.gardner_holdt(viscosity),
    }
    for name, meter in VISCOMETERS.items():
        if (reading := meter.reading(viscosity)) is None:
            continue
        note = "At 100 °F; n is the viscosity in cSt." if name == _SAYBOLT else ""
        equation = f"{meter.symbol} = {meter.formula}"
        work.step(meter.label, equation, reading, source=meter.source, note=note)
        if name == _SAYBOLT and abs(factor - 1) > 1e-9:
            reading *= factor
            equation = "SSU_T = SSU * (1 + 0.000061 * (1.8 * T - 559.67))"
            work.step("Saybolt at the test temperature", equation, reading)
        results[name] = reading
    chosen = VISCOMETERS.get(values["scale"])
    is_rough = values["scale"] == "gardner_holdt" or (chosen and chosen.rough)
    rough = "This scale converts only roughly. Get the viscosity in cSt before choosing a pump."
    return Outcome(results, work.steps, [rough] if is_rough else [], tables=[_table()])


def _table() -> Table:
    viscosities = [n * CENTISTOKE for n in _TABLE_CENTISTOKES]
    return Table(
        "Viscosity scales",
        (
            Column("Viscosity", q.KINEMATIC_VISCOSITY, figures=2),
            *(Column(meter.label, q.NUMBER, figures=3) for meter in VISCOMETERS.values()),
        ),
        tuple((nu, *(meter.reading(nu) for meter in VISCOMETERS.values())) for nu in viscosities),
        note="Saybolt Universal is at 100 °F and Furol at 122 °F. Those after Engler are rough.",
    )


CALCULATOR = Calculator(
    id="viscosity-scales",
    title="Viscosity scales",
    topic="liquids",
    summary="cSt, cP, Saybolt, Redwood, Engler and the cup scales, each into the others.",
    explanation=(
        "Dynamic viscosity (cP) is a liquid's resistance to shear. Kinematic viscosity (cSt) is "
        "that over its density, and is what pipe friction and pump corrections depend on.\n\n"
        "The older scales time a cupful running out through a hole, so they measure kinematic "
        "viscosity. Converting one does not change the temperature that it was taken at."
    ),
    valid_range=(
        "Newtonian liquids. Saybolt Universal from 32 s and Furol from 25 s. The Admiralty, Ford, "
        "Parlin, Demmler and Stormer scales are rough factors for thick liquids, shown from "
        "215 cSt up. A scale that does not reach the liquid is left out."
    ),
    sources=(viscometers.SAYBOLT_SOURCE, sources.DATA_BOOK, viscometers.ENGLER_SOURCE),
    inputs=(
        Choice(
            "scale",
            "Scale",
            (
                Option("viscosity", "cSt, cP or another unit"),
                *(
                    Option(name, meter.label, aliases=("SSU", "SUS") if name == _SAYBOLT else ())
                    for name, meter in VISCOMETERS.items()
                ),
                Option("gardner_holdt", "Gardner-Holdt tube"),
            ),
            default="viscosity",
        ),
        replace(PROPERTIES["viscosity"], example="100 cSt", when=is_one_of("scale", "viscosity")),
        Number(
            "reading",
            "Reading",
            above=0,
            default="200",
            sample=True,
            when=is_one_of("scale", *VISCOMETERS),
        ),
        Choice(
            "tube",
            "Tube",
            tuple(Option(tube, tube) for tube in GARDNER_HOLDT),
            default="M",
            sample=True,
            when=is_one_of("scale", "gardner_holdt"),
        ),
        replace(PROPERTIES["density"], optional=True, example="0.9 SG", help="Only for cP."),
        Number(
            "saybolt_temperature",
            "Saybolt test at",
            q.TEMPERATURE,
            default="100 °F",
            minimum=ZERO_CELSIUS - 20,
            maximum=ZERO_CELSIUS + 180,
            advanced=True,
        ),
    ),
    outputs=(
        Output("kinematic_viscosity", "Kinematic viscosity", q.KINEMATIC_VISCOSITY, primary=True),
        Output("dynamic_viscosity", "Dynamic viscosity", q.DYNAMIC_VISCOSITY, primary=True),
        *(
            Output(name, m.label, q.NUMBER, primary=name == _SAYBOLT, figures=2 if m.rough else 4)
            for name, m in VISCOMETERS.items()
        ),
        Output("gardner_holdt", "Nearest Gardner-Holdt"),
    ),
    function=_calculate,
)
