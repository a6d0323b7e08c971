"""Friction in straight pipe, for Newtonian liquids, stock, slurry and non-Newtonian liquids.

Every friction factor here is Darcy's, four times Fanning's. A gradient is head lost per length.
"""

from dataclasses import KW_ONLY, dataclass, field, replace
from math import log2, log10, sqrt
from typing import Literal

from fluids.friction import Clamond

from pumpbook import unit_slips
from pumpbook.errors import InputError, Message, Text, check_number, check_option
from pumpbook.liquids.liquid import Bingham, Liquid, PowerLaw
from pumpbook.liquids.slurry import Slurry
from pumpbook.liquids.stock import THINNEST, Stock
from pumpbook.numerics import find_root
from pumpbook.piping.pipe import Pipe, mean_velocity, velocity_head
from pumpbook.unit_slips import warn_of_unit
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import FOOT, GRAVITY, INCH

LAMINAR_LIMIT = 2000.0
TURBULENT_LIMIT = 4000.0

# A yield stress or a bed holds back a head with no flow at all. Below this velocity [m/s] that
# head is scaled down to nothing, so that every head has a flow and solvers meet no jump.
CREEP = 1e-7

ROUGHEST_CHARTED = 0.05

FactorMethod = Literal["colebrook", "swamee-jain"]
FrictionMethod = Literal["colebrook", "swamee-jain", "fixed", "hazen-williams"]
FittingMethod = Literal["crane", "2k", "3k"]
FITTING_METHODS: dict[FittingMethod, str] = {
    "crane": "Crane",
    "2k": "Hooper 2-K",
    "3k": "Darby 3-K",
}
METHODS: dict[str, str] = {
    "colebrook": "Darcy-Weisbach, Colebrook",
    "swamee-jain": "Darcy-Weisbach, Swamee-Jain",
    "fixed": "Darcy-Weisbach, fixed f",
    "hazen-williams": "Hazen-Williams",
}


@dataclass(frozen=True)
class Friction:
    """The methods by which losses in pipes and fittings are calculated.

    A non-Newtonian liquid has a friction law of its own, which replaces `method`.

    Parameters
    ----------
    method : "colebrook" and "swamee-jain" hold for any Newtonian liquid at any flow. "fixed" holds
        for turbulent flow, and "hazen-williams" for turbulent water from about 4 to 30 °C.
    fixed_factor : The Darcy friction factor, for the "fixed" method only.
    ageing : The fraction that is added to pipe friction for old pipe, from 0 to 5.
    fitting_method : "crane" holds for turbulent flow. "2k" (Hooper) and "3k" (Darby) hold for
        viscous flow too.

    References
    ----------
    Hydraulic Institute, Engineering Data Book. Crane Technical Paper 410, Hooper (1981) and Darby
    (1999, 2001), through the fluids library.

    >>> Friction("hazen-williams", ageing=0.15)
    Friction(method='hazen-williams', fixed_factor=0.0, ageing=0.15, fitting_method='crane')
    """

    method: FrictionMethod = "colebrook"
    fixed_factor: float = 0.0
    _: KW_ONLY
    ageing: float = 0.0
    fitting_method: FittingMethod = "crane"

    def __post_init__(self) -> None:
        check_option("method", self.method, METHODS)
        check_option("fitting_method", self.fitting_method, FITTING_METHODS)
        hint = "It is a fraction, so 15% is 0.15."
        check_number("ageing", self.ageing, minimum=0, maximum=10, hint=hint)
        warn_of_unit("ageing", self.ageing, unit_slips.ALLOWANCE)
        if self.method == "fixed":
            hint = "The fixed method needs a Darcy friction factor, such as 0.02."
            check_number("fixed_factor", self.fixed_factor, above=0, hint=hint)
        elif self.fixed_factor:
            problem = f'The {self.method} method does not use it. Leave it out, or use "fixed".'
            raise InputError("fixed_factor", problem)


@dataclass(frozen=True)
class PipeFlow:
    """The state of flow in a full pipe, as `PipeRun.state` gives it.

    Attributes
    ----------
    velocity : Mean velocity [m/s].
    reynolds : The Reynolds number. That of a `PowerLaw` or `Bingham` liquid is Metzner and Reed's.
    friction_factor : Darcy's, before any allowance for ageing. It is given as zero at rest.
    gradient : Head lost per length of straight pipe, with the allowance for ageing [m/m].
    regime : Such as "laminar" or "turbulent".

    >>> from pumpbook.liquids import Liquid
    >>> from pumpbook.piping import Pipe, PipeRun
    >>> state = PipeRun(Pipe(0.1), 50, Liquid(900, 0.09)).state(0.01)
    >>> round(state.velocity, 3), round(state.reynolds), state.regime
    (1.273, 1273, 'laminar')
    """

    velocity: float
    reynolds: float
    friction_factor: float
    gradient: float
    # The regime of a liquid for which the Reynolds number does not settle it.
    own_regime: str = field(default="", repr=False)

    @property
    def regime(self) -> str:
        """The regime: "laminar", "transitional", "turbulent", or "stalled" by a yield stress."""
        if self.own_regime:
            return self.own_regime
        if self.reynolds <= LAMINAR_LIMIT:
            return "laminar"
        return "transitional" if self.reynolds < TURBULENT_LIMIT else "turbulent"


def pipe_flow(flow: float, pipe: Pipe, liquid: Liquid, friction: Friction) -> PipeFlow:
    """The state of a full pipe that carries `flow`."""
    if pipe.roughness > pipe.diameter:
        raise InputError("roughness", "The roughness would close the pipe. Check its unit.")
    velocity = mean_velocity(flow, pipe.diameter)
    reynolds = velocity * pipe.diameter / liquid.kinematic_viscosity
    gradient_per_factor = velocity_head(velocity) / pipe.diameter
    if gradient_per_factor == 0:
        return PipeFlow(0.0, 0.0, 0.0, 0.0)
    if not liquid.is_newtonian:
        state = non_newtonian_flow(velocity, pipe, liquid)
        return replace(state, gradient=state.gradient * (1 + friction.ageing))
    if friction.method == "fixed":
        factor = friction.fixed_factor
    elif friction.method == "hazen-williams":
        gradient = hazen_williams_gradient(flow, pipe.diameter, hazen_williams_c(pipe))
        factor = gradient / gradient_per_factor
    else:
        factor = _darcy_factor(reynolds, pipe.roughness / pipe.diameter, friction.method)
    return PipeFlow(
        velocity, reynolds, factor, factor * gradient_per_factor * (1 + friction.ageing)
    )


def friction_warnings(
    state: PipeFlow, pipe: Pipe, liquid: Liquid, friction: Friction
) -> list[Text]:
    """A warning for each way in which the friction method is outside its range."""
    warnings: list[Text] = []
    if state.velocity == 0:
        return warnings
    if not liquid.is_newtonian:
        if friction.method != "colebrook":
            warnings.append(
                "This liquid has a friction method of its own, so the one chosen is not used."
            )
        return warnings + non_newtonian_warnings(state, pipe, liquid)
    if friction.method in ("hazen-williams", "fixed") and state.regime != "turbulent":
        warnings.append(
            Message(
                "The flow is {regime} (Reynolds number {reynolds}), where this method does not "
                "hold. Use Colebrook.",
                regime=state.regime,
                reynolds=state.reynolds,
            )
        )
    elif state.regime == "transitional":
        warnings.append(
            Message(
                "The flow is between laminar and turbulent (Reynolds number {reynolds}), so its "
                "friction is uncertain. Allow a wide margin, or change the pipe size.",
                reynolds=state.reynolds,
            )
        )
    if friction.method == "hazen-williams":
        if warning := cool_water_warning("Hazen-Williams", liquid.kinematic_viscosity):
            warnings.append(warning)
    elif friction.method != "fixed" and pipe.roughness > ROUGHEST_CHARTED * pipe.diameter:
        warnings.append(
            "The roughness is over 5% of the bore, beyond the Moody chart. Check its unit."
        )
    return warnings


def cool_water_warning(formula: str, kinematic_viscosity: float) -> str:
    """For a formula that was fitted to water: a warning unless the liquid is like cool water."""
    # The span of water from about 4 to 30 °C.
    if 0.8e-6 <= kinematic_viscosity <= 1.6e-6:
        return ""
    return (
        f"{formula} holds for cool water only, and ignores this liquid's viscosity. Use Colebrook."
    )


def friction_factor(
    reynolds: float,
    relative_roughness: float = 0.0,
    method: FactorMethod = "colebrook",
) -> float:
    """Darcy friction factor of a Newtonian liquid in a full round pipe [-].

    It is 64/Re up to a Reynolds number of 2000. From there to 4000 no formula holds, so a straight
    line joins the two laws. Head loss then rises without a jump, but is uncertain.

    Parameters
    ----------
    reynolds : The Reynolds number, above zero.
    relative_roughness : Roughness over bore, from 0 to 1. The Moody chart ends at 0.05.
    method : Colebrook's equation, solved to round-off, or Swamee and Jain's approximation of it.

    References
    ----------
    Hydraulic Institute, Engineering Data Book. Chaurette, Centrifugal Pump Systems (2005).

    Chaurette finds 0.02031 for 149 gpm of water in 2-1/2 in steel pipe:

    >>> round(friction_factor(168_900, 0.00015 * 12 / 2.469, "swamee-jain"), 5)
    0.02031
    """
    check_number("reynolds", reynolds, above=0)
    check_number("relative_roughness", relative_roughness, minimum=0, maximum=1)
    check_option("method", method, ("colebrook", "swamee-jain"))
    return _darcy_factor(reynolds, relative_roughness, method)


def _darcy_factor(reynolds: float, relative_roughness: float, method: str = "colebrook") -> float:
    """The friction factor without the checks of its arguments, for solver loops."""
    if reynolds <= LAMINAR_LIMIT:
        return 64 / reynolds
    if reynolds < TURBULENT_LIMIT:
        laminar = 64 / LAMINAR_LIMIT
        turbulent = _darcy_factor(TURBULENT_LIMIT, relative_roughness, method)
        share = (reynolds - LAMINAR_LIMIT) / (TURBULENT_LIMIT - LAMINAR_LIMIT)
        return laminar + share * (turbulent - laminar)
    if method == "swamee-jain":
        return 0.25 / log10(relative_roughness / 3.7 + 5.74 / reynolds**0.9) ** 2
    # Clamond's method solves Colebrook to round-off, and does not need scipy.
    return float(Clamond(reynolds, relative_roughness))


def colebrook_flow(velocity: float, pipe: Pipe, kinematic_viscosity: float) -> PipeFlow:
    """The state of a Newtonian liquid at a velocity above zero, by Colebrook."""
    reynolds = velocity * pipe.diameter / kinematic_viscosity
    factor = _darcy_factor(reynolds, pipe.roughness / pipe.diameter)
    return PipeFlow(velocity, reynolds, factor, factor * velocity_head(velocity) / pipe.diameter)


def hazen_williams_gradient(flow: float, diameter: float, coefficient: float) -> float:
    """Head lost per length by water near room temperature in turbulent flow [m/m].

    Liquid Conveyors finds 12.8 m in 84 m of size 32 steel pipe at 1.5 L/s:

    >>> round(84 * hazen_williams_gradient(0.0015, 0.035052, 100), 1)
    12.8
    """
    return float(10.67 * (flow / coefficient) ** 1.852 / diameter**4.8704)


def hazen_williams_c(pipe: Pipe) -> float:
    if pipe.hazen_williams_c is None:
        raise InputError("hazen_williams_c", "There is no C on file for this material. Give one.")
    return pipe.hazen_williams_c


def non_newtonian_flow(velocity: float, pipe: Pipe, liquid: Liquid) -> PipeFlow:
    """The state at a velocity above zero. The gradient is continuous and never falls."""
    if is_stalled(velocity, liquid):
        moving, share = non_newtonian_flow(CREEP, pipe, liquid), velocity / CREEP
        return PipeFlow(
            velocity,
            moving.reynolds * share,
            moving.friction_factor / share,
            moving.gradient * share,
            "stalled",
        )
    bore, behavior = pipe.diameter, liquid.behavior
    per_factor = velocity_head(velocity) / bore
    if isinstance(behavior, PowerLaw):
        reynolds = 8 * liquid.density * velocity**2 / power_law_stress(velocity, bore, behavior)
        factor = power_law_factor(reynolds, pipe.roughness / bore, behavior.index)
        return PipeFlow(velocity, reynolds, factor, factor * per_factor)
    if isinstance(behavior, Bingham):
        return _bingham_flow(velocity, pipe, liquid.density, behavior)
    plain = colebrook_flow(velocity, pipe, liquid.kinematic_viscosity)
    if isinstance(behavior, Stock) and behavior.consistency >= THINNEST:
        gradient = stock_gradient(velocity, bore, behavior, plain.gradient)
        regime = f"stock region {behavior.region(velocity)}"
    elif isinstance(behavior, Slurry):
        gradient = slurry_gradient(velocity, pipe, behavior, plain.gradient)
        regime = "depositing" if velocity < behavior.deposit_velocity(bore) else ""
    else:
        return plain
    return PipeFlow(velocity, plain.reynolds, gradient / per_factor, gradient, regime)


def is_stalled(velocity: float, liquid: Liquid) -> bool:
    return velocity < CREEP and isinstance(liquid.behavior, Bingham | Slurry)


def non_newtonian_warnings(state: PipeFlow, pipe: Pipe, liquid: Liquid) -> list[Text]:
    behavior = liquid.behavior
    if isinstance(behavior, Slurry):
        return _slurry_warnings(state, pipe, behavior)
    if state.regime == "stalled":
        return [
            "The head is too small to overcome the yield stress, so the liquid does not move. "
            "Give more head, or use a wider or shorter pipe."
        ]
    if state.regime == "transitional":
        return [
            "The flow is between laminar and turbulent, so its friction is uncertain. Allow a "
            "wide margin, or change the pipe size."
        ]
    if state.regime == "turbulent" and isinstance(behavior, PowerLaw | Bingham):
        return [
            "Turbulent friction of a non-Newtonian liquid is only an estimate. Allow a margin, "
            "or confirm it by a test."
        ]
    return []


def power_law_stress(velocity: float, diameter: float, liquid: PowerLaw) -> float:
    """Shear stress at the wall in laminar flow [Pa].

    >>> power_law_stress(1.0, 0.1, PowerLaw(2.0, 0.5))
    20.0
    """
    n = liquid.index
    return float(liquid.consistency * ((3 * n + 1) / (4 * n) * 8 * velocity / diameter) ** n)


def power_law_factor(reynolds: float, relative_roughness: float, index: float) -> float:
    """Friction factor of a power-law liquid at any Metzner-Reed Reynolds number.

    It is never below the laminar value. From 2000 to 4000 it is straight on logarithmic axes: a
    strongly thinning liquid's factor falls there, and a plain line would let its loss fall too.
    """
    laminar = 64 / reynolds
    if reynolds <= LAMINAR_LIMIT:
        return laminar
    if reynolds < TURBULENT_LIMIT:
        start = 64 / LAMINAR_LIMIT
        end = power_law_factor(TURBULENT_LIMIT, relative_roughness, index)
        return float(start * (end / start) ** log2(reynolds / LAMINAR_LIMIT))
    rough = dodge_metzner(reynolds, index) * roughness_ratio(reynolds, relative_roughness)
    return max(laminar, rough)


def dodge_metzner(reynolds: float, index: float) -> float:
    """Turbulent friction factor of a power-law liquid in smooth pipe, from Re 4000 up.

    With an index of 1 it is the smooth-pipe law:

    >>> round(dodge_metzner(1e5, 1.0), 4)
    0.018
    """

    def surplus(root: float) -> float:
        law = 4 / index**0.75 * log10(reynolds * root ** (index - 2)) - 0.4 / index**1.2
        return float(root - law)

    return 4 / find_root(surplus, 1, 1e4) ** 2


def roughness_ratio(reynolds: float, relative_roughness: float) -> float:
    """A Newtonian liquid's friction in rough pipe over that in smooth pipe."""
    return _darcy_factor(reynolds, relative_roughness) / _darcy_factor(reynolds, 0)


def bingham_stress(velocity: float, diameter: float, liquid: Bingham) -> float:
    """Shear stress at the wall in laminar flow, from the Buckingham-Reiner equation [Pa].

    A plug of half the bore leaves 17/48 of the flow that the plastic viscosity alone would give:

    >>> round(bingham_stress(17 / 48, 0.8, Bingham(5.0, 1.0)), 9)
    10.0
    """
    viscous, limit = liquid.plastic_viscosity * 8 * velocity / diameter, liquid.yield_stress

    def surplus(excess: float) -> float:
        # Factored, so that it keeps its figures where the plug nearly fills the pipe.
        wall = limit + excess
        plug = limit / wall
        return excess**2 / wall * (3 + 2 * plug + plug**2) / 3 - viscous

    return limit + find_root(surplus, viscous / 2, 2 * viscous + limit)


def _bingham_flow(velocity: float, pipe: Pipe, density: float, bingham: Bingham) -> PipeFlow:
    """The state by Hedström's rule: laminar until the plastic viscosity alone would lose more."""
    reynolds = 8 * density * velocity**2 / bingham_stress(velocity, pipe.diameter, bingham)
    plastic = colebrook_flow(velocity, pipe, bingham.plastic_viscosity / density)
    if plastic.friction_factor > 64 / reynolds:
        return replace(plastic, reynolds=reynolds, own_regime=plastic.regime)
    gradient = 64 / reynolds * velocity_head(velocity) / pipe.diameter
    return PipeFlow(velocity, reynolds, 64 / reynolds, gradient, "laminar")


def carrier_flow(velocity: float, pipe: Pipe, slurry: Slurry) -> PipeFlow:
    """The state of a slurry's liquid alone, at the same velocity."""
    return colebrook_flow(velocity, pipe, slurry.liquid_viscosity / slurry.liquid_density)


def durand_number(velocity: float, diameter: float, slurry: Slurry) -> float:
    """Durand's parameter ψ, which grows as the solids are better suspended."""
    weight = GRAVITY * diameter * slurry.submerged_gravity
    return velocity**2 * sqrt(slurry.drag_coefficient) / weight


def durand_gradient(velocity: float, pipe: Pipe, slurry: Slurry) -> float:
    """A slurry's gradient by Durand and Condolios, for turbulent flow with no bed [m/m]."""
    psi = durand_number(velocity, pipe.diameter, slurry)
    excess = slurry.durand_constant * slurry.by_volume * float(psi**-1.5)
    in_carrier = carrier_flow(velocity, pipe, slurry).gradient * (1 + excess)
    return in_carrier * slurry.liquid_density / slurry.density


def slowest_velocity(diameter: float, slurry: Slurry) -> float:
    """The least velocity for Durand's law: turbulent, with the solids off the bottom [m/s]."""
    turbulent = TURBULENT_LIMIT * slurry.liquid_viscosity / (slurry.liquid_density * diameter)
    return max(slurry.deposit_velocity(diameter), turbulent)


def slurry_gradient(velocity: float, pipe: Pipe, slurry: Slurry, even_gradient: float) -> float:
    """A slurry's gradient: Durand's, but at least that at its start or of an even mixture [m/m].

    The law dips before it climbs. Holding it level across the dip, and below its start, gives
    a system curve that a pump curve crosses once.
    """
    slowest = slowest_velocity(pipe.diameter, slurry)
    at_start = durand_gradient(slowest, pipe, slurry)
    return max(at_start, durand_gradient(max(velocity, slowest), pipe, slurry), even_gradient)


def pulp_gradient(velocity: float, diameter: float, stock: Stock) -> float:
    """Stock's gradient in region 1, held level beyond v_max [m/m]. From 2 to 6% consistency."""
    coefficient, alpha, beta, gamma = stock.pulp.friction
    speed = min(velocity, stock.plug_limit) / FOOT
    per_hundred = (
        coefficient * speed**alpha * (100 * stock.consistency) ** beta * (diameter / INCH) ** gamma
    )
    return float(stock.correction * per_hundred / 100)


def stock_gradient(velocity: float, diameter: float, stock: Stock, water_gradient: float) -> float:
    """Stock's gradient: the greater of the pulp's law and the water curve [m/m].

    The method changes to the water curve at v_w. The two seldom meet just there, and taking the
    greater keeps the curve free of jumps and on the safe side.
    """
    return max(pulp_gradient(velocity, diameter, stock), water_gradient)


def short_water_gradient(velocity: float, diameter: float) -> float:
    """The stock method's shortcut for the water curve [m/m]. At high flow it is below smooth pipe.

    The data book's example loses 4.86 per 100:

    >>> round(100 * short_water_gradient(3.7234, 0.154051), 2)
    4.86
    """
    return float(0.0058 * (velocity / FOOT) ** 1.75 * (diameter / INCH) ** -1.25)


def deposit_warnings(velocity: float, diameter: float, slurry: Slurry) -> list[Text]:
    deposit = slurry.deposit_velocity(diameter)
    if velocity >= deposit:
        return []
    return [
        Message(
            "The solids settle out below {deposit}, and the pipe may block. Use a smaller pipe "
            "or more flow.",
            deposit=Measure(deposit, q.VELOCITY),
        )
    ]


def jam_warnings(diameter: float, slurry: Slurry) -> list[Text]:
    warning = "The particles are over a third of the bore, and can jam. Use a wider pipe."
    return [warning] if slurry.particle_size > diameter / 3 else []


def _slurry_warnings(state: PipeFlow, pipe: Pipe, slurry: Slurry) -> list[Text]:
    if state.regime == "stalled":
        return [
            "The head is too small to keep the solids moving, so there is no steady flow. Give "
            "more head, or carry fewer solids."
        ]
    warnings = deposit_warnings(state.velocity, pipe.diameter, slurry)
    if warnings:
        warnings.append(
            "A bed of solids loses more head than is shown. Do not design on this figure."
        )
    elif state.regime != "turbulent":
        warnings.append(
            "The flow is not turbulent, so it may not carry the solids. Raise the flow."
        )
    return warnings + jam_warnings(pipe.diameter, slurry)
