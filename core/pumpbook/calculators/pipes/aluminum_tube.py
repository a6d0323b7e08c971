"""Denting, span, torque and pressure of aluminium irrigation tube."""

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pipes.diagrams import tube_diagram
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Choice, Number, Option, Toggle, Values
from pumpbook.piping import aluminum as tube
from pumpbook.report import Output, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units import table as dimensions
from pumpbook.units.constants import FOOT

_WEIGHT = q.Quantity(
    "weight per length",
    dimensions.Dimension(
        "force per length",
        "lbf/ft",
        (
            dimensions.Unit("N/m", 1),
            dimensions.Unit("lbf/ft", dimensions.FORCE["lbf"].factor / FOOT),
        ),
    ),
    "N/m",
    "lbf/ft",
)
_SECTION = q.Quantity("section modulus", dimensions.VOLUME, "m³", "in³")
_REMEDY = "Use a thicker wall or a stronger alloy."


def _calculate(values: Values) -> Outcome:
    outside, wall, span = values["outside_diameter"], values["wall"], values["span"]
    alloy = tube.ALLOYS[values["alloy"]]
    strength = alloy.yield_strength
    if wall > outside / 10:
        raise InputError("wall", "These formulas are for a wall under a tenth of the diameter.")
    if tube.allowed_bending_stress(strength, outside, wall) <= 0:
        raise InputError("wall", "A wall this thin buckles under any load. Check its unit.")
    stress = alloy.welded_working_stress if values["welded"] else alloy.working_stress
    found = {
        "working_pressure": tube.working_pressure(stress, outside, wall),
        "longest_span": tube.longest_span(strength, outside, wall),
        "allowed_torque": tube.allowed_torque(outside, wall),
        "denting_factor": tube.denting_factor(strength, wall),
        "bending_stress": tube.bending_stress(outside, wall, span),
        "allowed_stress": tube.allowed_bending_stress(strength, outside, wall),
    }
    work = Working(
        D_o=(outside, q.DIAMETER),
        t=(wall, q.DIAMETER),
        L=(span, q.LENGTH),
        E=(tube.MODULUS, q.MODULUS),
        p_limit=(tube.OPERATING_LIMIT, q.GAUGE_PRESSURE),
    )
    work.step("Yield strength", "S_y", strength, q.STRESS, source=tube.SOURCE)
    work.step("Working stress", "S_w", stress, q.STRESS, source=tube.SOURCE)
    _explain(work, found, outside, wall)
    least = tube.least_denting_factor(outside)
    warnings = _warnings(found, least, span)
    if not tube.passes_pressure_test(strength, outside, wall):
        test = Measure(tube.TEST_PRESSURE, q.GAUGE_PRESSURE)
        template = "The wall would yield in the standard's pressure test at {test}. {remedy}"
        warnings.append(Message(template, test=test, remedy=_REMEDY))
    unused = ["welded"] if found["working_pressure"] == tube.OPERATING_LIMIT else []
    return Outcome({**found, "least_denting_factor": least}, work.steps, warnings, unused=unused)


def _explain(work: Working, found: dict[str, float], outside: float, wall: float) -> None:
    work.step("Denting factor", "F_d = S_y * t**2", found["denting_factor"], q.FORCE)
    work.step("Weight, full of water", "w", tube.full_weight(outside, wall), _WEIGHT)
    work.step(
        "Section modulus",
        "Z = pi * (D_o**4 - (D_o - 2 * t)**4) / (32 * D_o)",
        tube.section_modulus(outside, wall),
        _SECTION,
    )
    work.step("Bending stress", "sigma = w * L**2 / (8 * Z)", found["bending_stress"], q.STRESS)
    work.step(
        "Allowed bending stress",
        "sigma_max = min(0.9 * S_y, 1.57 * S_y - 1.7 * S_y**2 * D_o / (E * t))",
        found["allowed_stress"],
        q.STRESS,
        note="The lesser of yield and local buckling.",
    )
    work.step(
        "Longest span", "L_max = sqrt(8 * Z * sigma_max / w)", found["longest_span"], q.LENGTH
    )
    work.step(
        "Allowed torque",
        "T = 1.15 * E * sqrt(D_o) * t**2.5 / 2",
        found["allowed_torque"],
        q.TORQUE,
        note="Half the torque that buckles the tube.",
    )
    work.step(
        "Working pressure",
        "p = min(2 * S_w * t / D_o, p_limit)",
        found["working_pressure"],
        q.GAUGE_PRESSURE,
        note="Irrigation tube has a limit, whatever its wall.",
    )


def _warnings(found: dict[str, float], least: float | None, span: float) -> list[Text]:
    warnings: list[Text] = []
    if least is None:
        warnings.append("No least denting factor is on file for this diameter. Ask the maker.")
    elif found["denting_factor"] < least:
        template = "The tube will dent in handling: its factor should be {least} or more. {remedy}"
        warnings.append(Message(template, least=Measure(least, q.FORCE), remedy=_REMEDY))
    if span > found["longest_span"]:
        template = "Full of water, the tube will bend for good. Support it every {span} or less."
        warnings.append(Message(template, span=Measure(found["longest_span"], q.LENGTH)))
    return warnings


CALCULATOR = Calculator(
    id="aluminum-tube",
    title="Aluminium tube limits",
    topic="pipes",
    summary="Denting, span, torque and working pressure of aluminium irrigation tube.",
    explanation=(
        "Portable tube is thin, so handling limits it as much as pressure does. It must resist "
        "denting, and span 9.1 m (30 ft) full of water without a lasting bend.\n\n"
        "Torque matters where the tube is the axle of a wheel line."
    ),
    valid_range=(
        "Thin tube at room temperature, resting on two supports. Least denting factors cover "
        "51 to 254 mm (2 to 10 in). Torque is for buckling, and ignores couplers."
    ),
    sources=(tube.SOURCE,),
    inputs=(
        Number(
            "outside_diameter",
            "Outside diameter",
            q.DIAMETER,
            minimum=0.01,
            maximum=1,
            example="4 in",
        ),
        Number("wall", "Wall thickness", q.DIAMETER, minimum=1e-4, example="1.65 mm"),
        Choice(
            "alloy",
            "Alloy",
            tuple(Option(a, a) for a in tube.ALLOYS),
            default="6063-T6C",
            sample=True,
        ),
        Toggle("welded", "Arc-welded"),
        Number("span", "Span", q.LENGTH, above=0, maximum=1000, default=f"{tube.STANDARD_SPAN} m"),
    ),
    outputs=(
        Output("working_pressure", "Working pressure", q.GAUGE_PRESSURE, primary=True),
        Output("longest_span", "Longest span, full", q.LENGTH, primary=True, figures=3),
        Output("allowed_torque", "Allowed torque", q.TORQUE, primary=True, figures=3),
        Output("denting_factor", "Denting factor", q.FORCE, figures=3),
        Output("least_denting_factor", "Least denting factor", q.FORCE, figures=3),
        Output("bending_stress", "Bending stress", q.STRESS, figures=3),
        Output("allowed_stress", "Allowed bending stress", q.STRESS, figures=3),
    ),
    function=_calculate,
    diagram=tube_diagram,
)
