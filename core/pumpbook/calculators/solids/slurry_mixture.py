"""A slurry's concentrations, density and flow."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.errors import InputError, Text
from pumpbook.forms import Choice, Number, Option, Values, is_one_of
from pumpbook.liquids.slurry import flow_for_solids, mixture_density, volume_fraction
from pumpbook.numerics import spaced
from pumpbook.report import Axis, Chart, Output, Series, Working
from pumpbook.units import quantities as q
from pumpbook.units.constants import REFERENCE_DENSITY
from pumpbook.units.reading import Basis

_KNOWN = {
    "weight": ("Cw and the solids' density", "solids_by_weight", "solids_density"),
    "volume": ("Cv and the solids' density", "solids_by_volume", "solids_density"),
    "density": ("Slurry and solids densities", "mixture_density", "solids_density"),
    "weight-volume": ("Cw and Cv", "solids_by_weight", "solids_by_volume"),
    "weight-density": ("Cw and the slurry's density", "solids_by_weight", "mixture_density"),
    "volume-density": ("Cv and the slurry's density", "solids_by_volume", "mixture_density"),
}
_BASES: dict[str, tuple[Basis, ...]] = {
    "solids_by_weight": ("mass",),
    "solids_by_volume": ("volume",),
}
_DENSEST = 25_000
_TOO_LIGHT = "The slurry must be denser than its liquid. Check both densities."


def _volume_share(values: Values, work: Working) -> float:
    """Cv, from whichever two are known."""
    by_weight, liquid = values["solids_by_weight"], values["liquid_density"]
    solids, mixture = values["solids_density"], values["mixture_density"]
    by_volume: float = values["solids_by_volume"]
    if solids is not None and solids <= liquid:
        raise InputError("solids_density", "These solids would float. Give more than the liquid's.")
    if mixture is not None and mixture <= liquid:
        raise InputError("mixture_density", _TOO_LIGHT)
    if by_volume:
        if by_weight and by_weight <= by_volume:
            raise InputError("solids_by_weight", "Solids that sink have Cw above Cv. Check both.")
        return by_volume
    if solids is None:
        by_volume, formula = 1 - (1 - by_weight) * mixture / liquid, "1 - (1 - C_w) * rho_m / rho_l"
    elif by_weight is None:
        by_volume, formula = (
            (mixture - liquid) / (solids - liquid),
            "(rho_m - rho_l) / (rho_s - rho_l)",
        )
    else:
        by_volume = volume_fraction(by_weight, solids, liquid)
        formula = "(C_w / rho_s) / (C_w / rho_s + (1 - C_w) / rho_l)"
    if not 0 < by_volume < 1:
        raise InputError(
            "mixture_density", "These solids cannot make so dense a slurry. Give less."
        )
    work.step(
        "Solids by volume", f"C_v = {formula}", by_volume, q.PERCENTAGE, source=sources.DATA_BOOK
    )
    return by_volume


def _calculate(values: Values) -> Outcome:
    by_weight, liquid = values["solids_by_weight"], values["liquid_density"]
    solids, mixture = values["solids_density"], values["mixture_density"]
    known = {
        "C_w": (by_weight, q.PERCENTAGE),
        "C_v": (values["solids_by_volume"], q.PERCENTAGE),
        "rho_s": (solids, q.DENSITY),
        "rho_m": (mixture, q.DENSITY),
        "rho_l": (liquid, q.DENSITY),
        "m_s": (values["solids_rate"], q.MASS_FLOW),
    }
    work = Working(**{symbol: pair for symbol, pair in known.items() if pair[0] is not None})
    by_volume = _volume_share(values, work)
    if mixture is None and solids is None:
        mixture = liquid * (1 - by_volume) / (1 - by_weight)
        work.step("Slurry density", "rho_m = rho_l * (1 - C_v) / (1 - C_w)", mixture, q.DENSITY)
    elif mixture is None:
        mixture = mixture_density(by_volume, solids, liquid)
        work.step("Slurry density", "rho_m = rho_l + C_v * (rho_s - rho_l)", mixture, q.DENSITY)
    if solids is None:
        solids = liquid + (mixture - liquid) / by_volume
        if solids > _DENSEST:
            first, second = _KNOWN[values["known"]][1:]
            raise InputError(first, f"No solid is dense enough for this and {second}. Check both.")
        work.step("Density of solids", "rho_s = rho_l + (rho_m - rho_l) / C_v", solids, q.DENSITY)
    if by_weight is None:
        by_weight = by_volume * solids / mixture
        work.step("Solids by weight", "C_w = C_v * rho_s / rho_m", by_weight, q.PERCENTAGE)
    results = {
        "specific_gravity": mixture / REFERENCE_DENSITY,
        "mixture_density": mixture,
        "solids_by_weight": by_weight,
        "solids_by_volume": by_volume,
        "solids_density": solids,
    }
    if rate := values["solids_rate"]:
        flow = flow_for_solids(rate, by_weight, mixture)
        work.step("Slurry flow", "Q = m_s / (C_w * rho_m)", flow, q.FLOW, source=sources.DATA_BOOK)
        work.step("Liquid flow", "Q_l = (1 - C_v) * Q", (1 - by_volume) * flow, q.FLOW)
        results |= {"flow": flow, "liquid_flow": (1 - by_volume) * flow}

    warnings: list[Text] = []
    if by_volume > 0.5:
        warnings.append(
            "Solids fill over half the volume, so this is a paste. Add liquid to pump it."
        )

    def gravity(share: float) -> float:
        return (
            mixture_density(volume_fraction(share, solids, liquid), solids, liquid)
            / REFERENCE_DENSITY
        )

    series = (
        Series.of("", gravity, spaced(0, max(0.7, by_weight))),
        Series.marker("Your slurry", by_weight, gravity(by_weight)),
    )
    axes = Axis("Solids by weight", q.PERCENTAGE, low=0), Axis("Specific gravity")
    return Outcome(
        results, work.steps, warnings, [Chart("Gravity against concentration", *axes, series)]
    )


def _known(name: str, label: str, quantity: q.Quantity, default: str) -> Number:
    return Number(
        name,
        label,
        quantity,
        default=default,
        sample=True,
        bases=_BASES.get(name, ()),
        above=0,
        below=1 if quantity is q.PERCENTAGE else _DENSEST,
        when=is_one_of("known", *(key for key, names in _KNOWN.items() if name in names)),
    )


CALCULATOR = Calculator(
    id="slurry-mixture",
    title="Slurry concentration and flow",
    topic="solids",
    summary="Cw, Cv and gravity from any two, and the flow that carries a tonnage.",
    explanation=(
        "A plant counts its solids by weight (Cw), but a pipe feels them by volume (Cv). The "
        "slurry's gravity multiplies a pump's pressure and power.\n\n"
        "For friction, choose Settling slurry as the liquid in Pipe friction loss."
    ),
    valid_range="Solids that sink and do not dissolve, with no air in the slurry.",
    sources=(sources.DATA_BOOK,),
    inputs=(
        Choice(
            "known",
            "Known",
            tuple(Option(key, names[0]) for key, names in _KNOWN.items()),
            default="weight",
        ),
        _known("solids_by_weight", "Solids by weight, Cw", q.PERCENTAGE, "30 %"),
        _known("solids_by_volume", "Solids by volume, Cv", q.PERCENTAGE, "14 %"),
        _known("mixture_density", "Slurry density", q.DENSITY, "1.23 SG"),
        _known("solids_density", "Density of solids", q.DENSITY, "2.65 SG"),
        Number(
            "liquid_density",
            "Density of the liquid",
            q.DENSITY,
            default="1 SG",
            minimum=10,
            maximum=25_000,
        ),
        Number(
            "solids_rate",
            "Dry solids to move",
            q.MASS_FLOW,
            above=0,
            optional=True,
            example="100 t/h",
        ),
    ),
    outputs=(
        Output("specific_gravity", "Slurry specific gravity", q.NUMBER, primary=True),
        Output("flow", "Slurry flow", q.FLOW, primary=True),
        Output("solids_by_weight", "Solids by weight, Cw", q.PERCENTAGE),
        Output("solids_by_volume", "Solids by volume, Cv", q.PERCENTAGE),
        Output("mixture_density", "Slurry density", q.DENSITY),
        Output("solids_density", "Density of solids", q.DENSITY),
        Output("liquid_flow", "Liquid flow", q.FLOW),
    ),
    function=_calculate,
)
