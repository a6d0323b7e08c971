"""Flow, pressure or size of a nozzle or orifice."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.fittings.diagrams import nozzle_diagram
from pumpbook.calculators.fittings.fitting_losses import _LIQUID_FIELDS
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Choice, Count, Number, Option, Values
from pumpbook.forms.liquid import liquid_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.numerics import spaced
from pumpbook.piping import nozzles
from pumpbook.piping.pipe import reynolds_number
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import Measure
from pumpbook.units import quantities as q

# Our own threshold for a warning: the coefficients were measured on water.
_LEAST_REYNOLDS = 10_000
# Our own too [m/s]. It takes about 1250 bar, which compresses water by some per cent.
_FASTEST_JET = 500
_EQUATIONS = {
    "flow": "Q = n * C_d * (pi * d**2 / 4) * sqrt(2 * g * h{divided})",
    "pressure": "h = (4 * Q / (n * C_d * pi * d**2))**2{times} / (2 * g)",
    "diameter": "d = sqrt(4 * Q / (n * C_d * pi * sqrt(2 * g * h{divided})))",
}


def _head(values: Values, liquid: Liquid) -> float:
    given = values["pressure"]
    return float(given.value if given.quantity is q.HEAD else liquid.head(given.value))


def _solve(values: Values, liquid: Liquid, coefficient: float) -> tuple[float, float, float]:
    """The flow of all the openings, the head and the diameter."""
    flow, diameter, count = values["flow"], values["diameter"], values["count"]
    approach = values["pipe_diameter"]
    if approach and diameter and diameter >= approach:
        raise InputError("pipe_diameter", "The pipe must be wider than the opening.")
    if values["find"] == "pressure":
        return flow, nozzles.discharge_head(flow / count, diameter, coefficient, approach), diameter
    head = _head(values, liquid)
    if values["find"] == "flow":
        return count * nozzles.discharge(head, diameter, coefficient, approach), head, diameter
    diameter = nozzles.discharge_diameter(flow / count, head, coefficient, approach)
    if approach and diameter > approach * (1 - 1e-9):
        problem = "The opening would be as wide as this pipe. Give a wider pipe, or more pressure."
        raise InputError("pipe_diameter", problem)
    return flow, head, diameter


def _calculate(values: Values) -> Outcome:
    liquid, opening = (
        liquid_from(values, "density", "viscosity"),
        nozzles.OPENINGS[values["opening"]],
    )
    find, count, approach = values["find"], values["count"], values["pipe_diameter"]
    coefficient = values["discharge_coefficient"] or opening.discharge_coefficient
    flow, head, diameter = _solve(values, liquid, coefficient)
    contraction = nozzles.jet_contraction(opening, coefficient)
    jet = nozzles.contracted_velocity(flow / count, diameter, contraction)
    results = {
        "flow": flow,
        "pressure": liquid.pressure(head),
        "diameter": diameter,
        "head": head,
        "jet_velocity": jet,
        "reaction": nozzles.jet_reaction(flow / count, jet, liquid.density),
    }
    work = Working(
        Q=(flow, q.FLOW),
        h=(head, q.HEAD),
        d=(diameter, q.DIAMETER),
        p=(results["pressure"], q.GAUGE_PRESSURE),
        n=(count, q.NUMBER),
        C_c=(contraction, q.NUMBER),
    )
    explain_liquid(work, liquid, values, "density")
    source = "as given" if values["discharge_coefficient"] else opening.source
    work.step("Discharge coefficient", "C_d", coefficient, source=source)
    _explain(work, results, find, approach)

    def flow_at(pressure: float) -> float:
        return float(
            count * nozzles.discharge(liquid.head(pressure), diameter, coefficient, approach)
        )

    series = (
        Series.of("", flow_at, (2 * results["pressure"] * x**2 for x in spaced(0, 1))),
        Series.marker("Your duty", results["pressure"], flow),
    )
    axes = Axis("Pressure", q.GAUGE_PRESSURE, low=0), Axis("Flow", q.FLOW, low=0)
    warnings = _warnings(liquid, results, approach)
    return Outcome(results, work.steps, warnings, [Chart("Flow against pressure", *axes, series)])


def _explain(work: Working, results: dict[str, float], find: str, approach: float | None) -> None:
    factor = "(1 - (d / D)**4)"
    equation = _EQUATIONS[find].format(
        divided=f" / {factor}" if approach else "", times=f" * {factor}" if approach else ""
    )
    work.given(D=(approach or 0, q.DIAMETER))
    if find == "pressure":
        work.step("Pressure head", equation, results["head"], q.HEAD)
        work.step("Pressure", "p = rho * g * h", results["pressure"], q.GAUGE_PRESSURE)
    else:
        work.step("Pressure head", "h = p / (rho * g)", results["head"], q.HEAD)
        work.step(find.title(), equation, results[find], q.FLOW if find == "flow" else q.DIAMETER)
    work.step(
        "Jet velocity",
        "v = 4 * Q / (n * C_c * pi * d**2)",
        results["jet_velocity"],
        q.VELOCITY,
        note="C_c is the jet's area over the opening's.",
    )
    work.step("Reaction of each jet", "F = rho * v * Q / n", results["reaction"], q.FORCE)


def _warnings(liquid: Liquid, results: dict[str, float], approach: float | None) -> list[Text]:
    warnings = list(liquid.warnings)
    reynolds = reynolds_number(
        results["jet_velocity"], results["diameter"], liquid.kinematic_viscosity
    )
    if reynolds < _LEAST_REYNOLDS:
        warnings.append(
            Message(
                "At a Reynolds number of {reynolds}, viscosity changes the discharge coefficient. "
                "Measure the flow, or use the maker's figure.",
                reynolds=reynolds,
            )
        )
    if results["jet_velocity"] > _FASTEST_JET:
        warnings.append(
            Message(
                "A jet of {velocity} is beyond these formulas, which take the liquid as "
                "incompressible. Check the units of the flow, the pressure and the diameter.",
                velocity=Measure(results["jet_velocity"], q.VELOCITY),
            )
        )
    if not liquid.is_newtonian:
        warnings.append(
            "These coefficients are for plain liquids, so measure the flow of this one."
        )
    if approach and results["diameter"] > 0.75 * approach:
        warnings.append(
            "The opening is over three quarters of the pipe's bore, so the result is rough. Read "
            "the pressure in a wider pipe."
        )
    if results["head"] < 2 * results["diameter"]:
        warnings.append(
            "The head is less than twice the opening, which may not run full. Expect less flow."
        )
    return warnings


CALCULATOR = Calculator(
    id="nozzle-discharge",
    title="Nozzle and orifice discharge",
    topic="fittings",
    summary="The flow, pressure or size of a nozzle or orifice, with jet velocity and reaction.",
    explanation=(
        "Flow grows with the square root of pressure: twice the flow needs four times as much. "
        "A smooth nozzle passes nearly the ideal flow. A sharp edge narrows the jet, and passes "
        "about three fifths of it.\n\n"
        "For a hole in a tank, give its depth under the surface as the pressure."
    ),
    valid_range=(
        "A thin liquid that leaves into the air, or into a tank if you give the difference in "
        "head. A short tube is two or three bores long and runs full. Not for orifice meters."
    ),
    sources=(nozzles.UNWIN, sources.CRANE),
    inputs=(
        Choice(
            "find",
            "Find",
            tuple(Option(name, name.title()) for name in _EQUATIONS),
            default="flow",
        ),
        Choice(
            "opening",
            "Opening",
            tuple(Option(name, each.label) for name, each in nozzles.OPENINGS.items()),
            default="nozzle",
        ),
        Number(
            "diameter",
            "Diameter",
            q.DIAMETER,
            minimum=1e-5,
            maximum=20,
            example="20 mm",
            when=lambda values: values["find"] != "diameter",
        ),
        Number(
            "pressure",
            "Pressure or head",
            q.GAUGE_PRESSURE,
            also=(q.HEAD,),
            above=0,
            example="300 kPa",
            when=lambda values: values["find"] != "pressure",
            help="Just before the opening. The unit tells which.",
        ),
        Number(
            "flow",
            "Total flow",
            q.FLOW,
            above=0,
            example="25 m³/h",
            when=lambda values: values["find"] != "flow",
        ),
        Count("count", "Number of openings", default="1", maximum=100_000),
        Number(
            "pipe_diameter",
            "Bore before it",
            q.DIAMETER,
            minimum=1e-4,
            optional=True,
            advanced=True,
            help="Of the pipe that feeds one opening. Blank for a tank or a wide pipe.",
        ),
        Number(
            "discharge_coefficient",
            "Discharge coefficient",
            minimum=0.01,
            maximum=1,
            optional=True,
            advanced=True,
            help="Overrides that of the opening.",
        ),
        *_LIQUID_FIELDS,
    ),
    outputs=(
        Output("flow", "Total flow", q.FLOW, primary=True),
        Output("pressure", "Pressure", q.GAUGE_PRESSURE, primary=True),
        Output("diameter", "Diameter", q.DIAMETER, primary=True),
        Output("head", "Pressure head", q.HEAD),
        Output("jet_velocity", "Jet velocity", q.VELOCITY, figures=3),
        Output("reaction", "Reaction of each jet", q.FORCE, figures=3),
    ),
    function=_calculate,
    diagram=nozzle_diagram,
)
