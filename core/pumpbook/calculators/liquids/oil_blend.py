"""Blending two oils."""

from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import InputError, Message
from pumpbook.forms import Choice, Field, Number, Option, Values, basis_of, grouped, is_one_of
from pumpbook.forms.described_liquids import oil_viscosity_field
from pumpbook.forms.liquid import PROPERTIES
from pumpbook.liquids import oil
from pumpbook.numerics import spaced
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q

_INDEX = "14.534 * ln(ln({} + 0.8)) + 10.975"


def _calculate(values: Values) -> Outcome:
    first, second = values["first_viscosity"], values["second_viscosity"]
    by_volume = values["basis"] == "volume"
    if (typed := basis_of(values, "first_share")) not in ("", values["basis"]):
        raise InputError("basis", f"The share of the first oil is typed by {typed}. Choose that.")
    ratio = values["first_density"] / values["second_density"] if by_volume else 1.0

    def by_mass(share: float) -> float:
        return share * ratio / (share * ratio + 1 - share)

    work = Working(r=(ratio, q.NUMBER))
    ratio_note = "r is the first oil's density over the second's."
    _explain_index(work, "1", "the first oil", first)
    _explain_index(work, "2", "the second oil", second)
    if values["find"] == "viscosity":
        share = values["first_share"]
        mass = by_mass(share)
        viscosity = oil.blend_viscosity(first, second, mass)
        work.given(x=(share, q.PERCENTAGE), w=(mass, q.PERCENTAGE))
        if by_volume:
            work.step(
                "Share by mass", "w = x * r / (x * r + 1 - x)", mass, q.PERCENTAGE, note=ratio_note
            )
        work.step(
            "Index of the blend", "I = w * I_1 + (1 - w) * I_2", oil.blending_index(viscosity)
        )
        equation = "nu = (exp(exp((I - 10.975) / 14.534)) - 0.8) / 10**6"
        work.step("Viscosity", equation, viscosity, q.KINEMATIC_VISCOSITY)
    else:
        viscosity = values["wanted_viscosity"]
        _check_reach(viscosity, first, second)
        share = mass = oil.blend_share(first, second, viscosity)
        _explain_index(work, "b", "the blend", viscosity)
        work.step("Share by mass", "w = (I_b - I_2) / (I_1 - I_2)", mass, q.PERCENTAGE)
        if by_volume:
            share = mass / (mass + (1 - mass) * ratio)
            work.step(
                "Share by volume", "x = w / (w + (1 - w) * r)", share, q.PERCENTAGE, note=ratio_note
            )

    series = (
        Series.of("", lambda x: oil.blend_viscosity(first, second, by_mass(x)), spaced(0, 1)),
        Series.marker("Your blend", share, viscosity),
    )
    axes = (
        Axis(f"First oil, by {values['basis']}", q.PERCENTAGE, low=0, high=1),
        Axis("Viscosity", q.KINEMATIC_VISCOSITY, log=True),
    )
    results = {"viscosity": viscosity, "first_share": share, "second_share": 1 - share}
    return Outcome(results, work.steps, charts=[Chart("Viscosity of the blend", *axes, series)])


def _explain_index(work: Working, mark: str, name: str, viscosity: float) -> None:
    work.given(**{f"n_{mark}": (viscosity / oil.CENTISTOKE, q.NUMBER)})
    work.step(
        f"Index of {name}",
        f"I_{mark} = " + _INDEX.format(f"n_{mark}"),
        oil.blending_index(viscosity),
        source=oil.BLEND_SOURCE,
        note="n is the viscosity in cSt." if mark == "1" else "",
    )


def _check_reach(wanted: float, first: float, second: float) -> None:
    if first == second:
        raise InputError("second_viscosity", "The two oils are alike. Give two that differ.")
    low, high = sorted((first, second))
    if not low <= wanted <= high:
        problem = Message(
            "A blend lies between its two oils. Give from {low} to {high}.",
            low=Measure(low, q.KINEMATIC_VISCOSITY),
            high=Measure(high, q.KINEMATIC_VISCOSITY),
        )
        raise InputError("wanted_viscosity", problem)


def _oil_fields(name: str, viscosity: str, density: str) -> tuple[Field, ...]:
    return grouped(
        f"{name.title()} oil",
        oil_viscosity_field(f"{name}_viscosity", "Viscosity", example=viscosity),
        replace(
            PROPERTIES["density"],
            name=f"{name}_density",
            default=density,
            sample=True,
            when=is_one_of("basis", "volume"),
        ),
    )


CALCULATOR = Calculator(
    id="oil-blend",
    title="Blending two oils",
    topic="liquids",
    summary="The viscosity of a blend, or the blend that gives a viscosity.",
    explanation=(
        "A little thin oil cuts a thick one a long way, so a blend is much thinner than the "
        "average of the two. Each viscosity is turned into an index that does average.\n\n"
        "Give both viscosities at the same temperature. The answer is at that temperature too."
    ),
    valid_range="Petroleum oils that dissolve in each other. It is an estimate: test the blend.",
    sources=(oil.BLEND_SOURCE,),
    inputs=(
        Choice(
            "find",
            "Find",
            (
                Option("viscosity", "The viscosity of a blend"),
                Option("share", "The blend for a viscosity"),
            ),
            default="viscosity",
        ),
        Number(
            "first_share",
            "Share of the first oil",
            q.PERCENTAGE,
            minimum=0,
            maximum=1,
            example="70 %",
            bases=("mass", "volume"),
            when=is_one_of("find", "viscosity"),
        ),
        replace(
            oil_viscosity_field("wanted_viscosity", "Viscosity wanted", default="100 cSt"),
            sample=True,
            when=is_one_of("find", "share"),
        ),
        Choice(
            "basis",
            "Shares are by",
            (Option("mass", "Mass"), Option("volume", "Volume")),
            default=lambda values: basis_of(values, "first_share") or "mass",
        ),
        *_oil_fields("first", "380 cSt", "0.98 SG"),
        *_oil_fields("second", "4 cSt", "0.85 SG"),
    ),
    outputs=(
        Output("viscosity", "Viscosity", q.KINEMATIC_VISCOSITY, primary=True),
        Output("first_share", "First oil", q.PERCENTAGE, primary=True, figures=3),
        Output("second_share", "Second oil", q.PERCENTAGE, primary=True, figures=3),
    ),
    function=_calculate,
)
