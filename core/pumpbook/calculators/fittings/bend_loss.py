"""Smooth bends and mitres of any angle."""

from math import pi

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.fittings import loss_parts as parts
from pumpbook.errors import InputError
from pumpbook.forms import Choice, Number, Option, Values, is_one_of
from pumpbook.numerics import spaced
from pumpbook.piping.fittings import (
    RIGHT_ANGLE,
    bend_coefficient,
    bend_length_ratio,
    crane_factor,
    miter_length_ratio,
)
from pumpbook.report import Axis, Chart, Series, Working
from pumpbook.units import quantities as q


def _smooth(work: Working, bore: float, angle: float, ratio: float) -> tuple[float, Chart]:
    k = bend_coefficient(bore, angle, ratio)
    work.given(n=(angle / RIGHT_ANGLE, q.NUMBER), R=(ratio, q.NUMBER))
    work.step("Length ratio at 90°", "N", bend_length_ratio(ratio), source=sources.CRANE)
    work.step(
        "Loss coefficient",
        "K = f_T * (N + (n - 1) * (pi * R / 4 + N / 2))",
        k,
        note="n is the number of right angles, and R the radius in bores.",
    )
    series = (
        Series.of("", lambda r: bend_coefficient(bore, angle, r), spaced(1, 20, 39)),
        Series.marker("Your bend", ratio, k),
    )
    return k, Chart("K against radius", Axis("Radius over bore", low=0), Axis("K", low=0), series)


def _miter(work: Working, bore: float, angle: float) -> tuple[float, Chart]:
    if angle > RIGHT_ANGLE * (1 + 1e-9):
        raise InputError("angle", "One mitre joint turns 90° at most. Count each joint alone.")

    def coefficient(turn: float) -> float:
        return crane_factor(bore) * miter_length_ratio(turn)

    work.step("Length ratio", "N", miter_length_ratio(angle), source=sources.CRANE)
    work.step("Loss coefficient", "K = f_T * N", coefficient(angle))
    series = (
        Series.of("", coefficient, spaced(0, RIGHT_ANGLE, 7)),
        Series.marker("Your mitre", angle, coefficient(angle)),
    )
    axes = Axis("Angle", q.ANGLE, low=0), Axis("K", low=0)
    return coefficient(angle), Chart("K against angle", *axes, series)


def _calculate(values: Values) -> Outcome:
    bore, angle = values["diameter"], values["angle"]
    work = Working()
    work.step("Turbulent friction factor", "f_T", crane_factor(bore), source=sources.CRANE)
    is_smooth = values["bend"] == "smooth"
    if is_smooth:
        k, chart = _smooth(work, bore, angle, values["radius_ratio"])
    else:
        k, chart = _miter(work, bore, angle)
    run = parts.lone_fitting(values, bore, k)
    results = parts.explain_lone(work, run, values)
    warnings = parts.lone_warnings(run, values["flow"])
    if is_smooth and angle < 0.49 * RIGHT_ANGLE:
        warnings.append("Crane's rule overstates the loss of so slight a bend. Take it as a limit.")
    return Outcome(results, work.steps, warnings, [chart])


CALCULATOR = Calculator(
    id="bend-loss",
    title="Bends and mitres",
    topic="fittings",
    summary="The loss in a smooth bend of any radius and angle, or in a mitre joint.",
    explanation=(
        "A bend loses least at a radius of two or three bores. A tighter one makes the flow "
        "separate, and a wider one is simply more pipe: K includes the friction along it.\n\n"
        "A square mitre loses as much as the branch of a tee."
    ),
    valid_range=(
        "Turbulent flow in clean steel, at a radius of 1 to 20 bores. Crane's rule for smooth "
        "bends is for 90° and more; here it is carried on to smaller angles."
    ),
    sources=(sources.CRANE,),
    inputs=(
        Choice(
            "bend",
            "Kind of bend",
            (Option("smooth", "Smooth bend"), Option("miter", "Mitre", aliases=("mitre",))),
            default="smooth",
        ),
        Number("angle", "Angle turned", q.ANGLE, default="90°", above=0, maximum=200 * pi),
        Number(
            "radius_ratio",
            "Radius over bore",
            default="1.5",
            minimum=1,
            maximum=20,
            slider=(1, 20),
            when=is_one_of("bend", "smooth"),
            help="To the centre line. A long-radius elbow is 1.5.",
        ),
        parts.bore_field("diameter", "Inside diameter", "100 mm"),
        parts.FLOW,
        *parts.LIQUID_FIELDS,
    ),
    outputs=parts.OUTPUTS,
    function=_calculate,
)
