"""A home's water supply from a well: the kind of pump, its pipes and the pressure tank.

Heights are from the ground at the well. Pressures are gauge, unless a function says otherwise.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from pumpbook.errors import InputError, check_option
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.water_and_steam import water
from pumpbook.piping.friction import Friction
from pumpbook.piping.pipe import Pipe, mean_velocity
from pumpbook.piping.ratings import pressure_rating
from pumpbook.piping.run import PipeRun
from pumpbook.units.constants import GPM, PSI, STANDARD_ATMOSPHERE, ZERO_CELSIUS

TANK_SOURCE = "Pelikan, How to Calculate and Control Pressure Tank Drawdown, The Driller (2006)"
# The well trade's rules of thumb.
FLOW_PER_FIXTURE = GPM
PRECHARGE_BELOW_CUT_IN = 2 * PSI
# The usual settings of a pressure switch, at which the pump starts and stops.
SWITCHES = {f"{low}-{low + 20}": (low * PSI, (low + 20) * PSI) for low in (20, 30, 40)}

# Liquid Conveyors, sections 4.20 and 4.21 [m].
SHALLOW_JET_LIFT = 6.0
DEEP_JET_LIFT = 46.0
SUBMERSIBLE_CASING = 0.1

# The figures from here on are our own.
WATER_CELSIUS = 10
# The most that a household jet pump gives at its outlet.
JET_PRESSURE = 70 * PSI
LEAST_TAP_PRESSURE = 20 * PSI
# The length of pipe from a pump to the tank beside it [m].
PIPE_BESIDE_TANK = 1.0
# The shares of the head, and of the greatest suction lift, that friction may take.
_DELIVERY_FRICTION_SHARE = 0.1
_SUCTION_FRICTION_SHARE = 0.15

WellPump = Literal["shallow-jet", "deep-jet", "submersible"]
WELL_PUMPS: dict[WellPump, str] = {
    "shallow-jet": "Shallow-well jet",
    "deep-jet": "Deep-well jet",
    "submersible": "Submersible",
}
# The sizes of one kind and wall of pipe by their names, smallest first.
PipeSizes = Mapping[str, Pipe]


def usable_share(precharge: float, cut_in: float, cut_out: float) -> float:
    """The share of a bladder tank that is drawn between starts, by Boyle's law.

    The pressures are absolute. Pelikan's tank, on a 30/50 psi switch:

    >>> round(usable_share(42.7, 44.7, 64.7), 3)
    0.295
    """
    return precharge / cut_in - precharge / cut_out


def choose_well_pump(
    suction_lift: float, greatest_lift: float, casing: float | None, outlet_pressure: float = 0.0
) -> WellPump:
    """The simplest kind of pump that suits a well.

    Parameters
    ----------
    suction_lift : What a pump above ground would have to draw, with friction [m].
    greatest_lift : The most that a shallow-well jet draws at this site [m].
    casing : Its bore [m]. An unknown casing is taken to be wide.
    outlet_pressure : The most that a pump above ground would have to give [Pa].

    >>> choose_well_pump(4, 6, None), choose_well_pump(20, 6, 0.15), choose_well_pump(20, 6, 0.05)
    ('shallow-jet', 'submersible', 'deep-jet')
    >>> choose_well_pump(4, 6, None, outlet_pressure=1200e3)
    'submersible'
    """
    if outlet_pressure > JET_PRESSURE:
        return "submersible"
    if suction_lift <= greatest_lift:
        return "shallow-jet"
    return "submersible" if casing is None or casing >= SUBMERSIBLE_CASING else "deep-jet"


@dataclass(frozen=True)
class PressureTank:
    """A bladder tank.

    `precharge` is the pressure of its air when it is empty [Pa]. `usable_volume` is the water
    that is drawn between starts [m³], and `usable_share` is that over the whole volume.
    """

    precharge: float
    usable_share: float
    usable_volume: float

    @property
    def volume(self) -> float:
        """The least size of the tank [m³]."""
        return self.usable_volume / self.usable_share


@dataclass(frozen=True, kw_only=True)
class WellSite:
    """A well, the house that it supplies, and the limits for its pipes.

    Parameters
    ----------
    flow : Wanted at the house [m³/s].
    water_depth : From the ground to the water, with the pump off [m].
    drawdown : How far the water drops while the pump runs [m].
    inlet_submergence : How far the inlet is under the water while the pump runs [m].
    distance : Along the pipe, from the wellhead to the tank [m].
    height : Of the tank above the wellhead, and negative if it is lower [m].
    cut_in, cut_out : The pressures at which the switch starts and stops the pump [Pa].
    fitting_allowance : The share of a pipe's friction that is added for its fittings.
    velocity_limit : In any pipe [m/s].
    atmosphere : The absolute pressure of the air [Pa].
    casing : The bore of the well [m], if it is known.
    """

    flow: float
    water_depth: float
    drawdown: float
    inlet_submergence: float
    distance: float
    height: float
    cut_in: float
    cut_out: float
    fitting_allowance: float
    velocity_limit: float
    atmosphere: float = STANDARD_ATMOSPHERE
    casing: float | None = None

    def __post_init__(self) -> None:
        if self.cut_out <= self.cut_in:
            raise InputError("cut_out", "This must be above the pressure at which the pump starts.")
        if self.distance < abs(self.height):
            raise InputError("distance", "The pipe must be at least as long as the climb.")
        if self.static_head <= 0 and self.pumping_depth <= 0:
            raise InputError("height", "Gravity alone gives this pressure, so no pump is needed.")

    @cached_property
    def water(self) -> Liquid:
        """Cold well water."""
        return water(ZERO_CELSIUS + WATER_CELSIUS)

    @property
    def pumping_depth(self) -> float:
        """From the ground to the water, while the pump runs [m]."""
        return self.water_depth + self.drawdown

    @property
    def inlet_depth(self) -> float:
        """From the ground to the inlet of the pump or its suction pipe [m]."""
        return self.pumping_depth + self.inlet_submergence

    @property
    def lift(self) -> float:
        """From the water to the tank [m]."""
        return self.pumping_depth + self.height

    @property
    def highest_lift(self) -> float:
        """From the water to the tank or the wellhead, whichever is higher [m]."""
        return max(self.lift, self.pumping_depth)

    @property
    def mean_pressure(self) -> float:
        """In the tank, midway between the switch's pressures [Pa]."""
        return (self.cut_in + self.cut_out) / 2

    @property
    def static_head(self) -> float:
        """The lift and the tank's mean pressure [m]."""
        return self.lift + self.water.head(self.mean_pressure)

    @property
    def cut_out_head(self) -> float:
        """The head that the pump must reach, with no flow, for the switch to stop it [m]."""
        return max(self.lift + self.water.head(self.cut_out), self.pumping_depth)

    @property
    def greatest_suction_lift(self) -> float:
        """The most that a shallow-well jet draws at this altitude [m]."""
        return SHALLOW_JET_LIFT - self.water.head(STANDARD_ATMOSPHERE - self.atmosphere)

    @property
    def siphons(self) -> bool:
        """Whether the fall from the water to the tank alone gives more than `cut_out`."""
        return self.water.pressure(-self.lift) > self.cut_out

    def friction(self, pipe: Pipe, length: float) -> float:
        """The head lost in a length of pipe and its fittings [m]."""
        in_pipe = PipeRun(pipe, length, self.water, Friction()).head_loss(self.flow)
        return in_pipe * (1 + self.fitting_allowance)

    def least_tap_pressure(self, tap_height: float) -> float:
        """At a tap that is `tap_height` above the tank, just before the pump starts [Pa]."""
        return self.cut_in - self.water.pressure(tap_height)

    def pressure_tank(self, run_time: float) -> PressureTank:
        """The tank that keeps the pump running for at least `run_time` [s], after Pelikan."""
        precharge, air = self.cut_in - PRECHARGE_BELOW_CUT_IN, self.atmosphere
        share = usable_share(precharge + air, self.cut_in + air, self.cut_out + air)
        return PressureTank(precharge, share, self.flow * run_time)


@dataclass(frozen=True)
class WellPipe:
    """A pipe that has been sized.

    `head_loss` includes the fittings [m]. `rating` is its working pressure [Pa], if it is known.
    """

    size: str
    pipe: Pipe
    head_loss: float
    rating: float | None


@dataclass(frozen=True, kw_only=True)
class WellDesign:
    """The pump and the pipes for a site, as `design_well` finds them.

    A deep-well jet is treated as a pump at its ejector, so its head is the net head delivered.

    Attributes
    ----------
    suction : The suction pipe. Only a shallow-well jet has one.
    is_at_tank : Whether the pump stands beside the tank, and not at or in the well.
    elevation : Of the pump [m].
    suction_lift : What a shallow-well jet must draw at its best place, with friction [m].
    suction_lift_at_tank : What it would have to draw from beside the tank [m].
    jet_pressure : The most that a jet pump must give at its outlet [Pa].
    """

    site: WellSite
    pump: WellPump
    suction: WellPipe | None
    delivery: WellPipe
    is_at_tank: bool
    elevation: float
    suction_lift: float
    suction_lift_at_tank: float
    jet_pressure: float

    @property
    def well_pipe(self) -> WellPipe:
        """The pipe that goes down the well."""
        return self.suction or self.delivery

    @property
    def main_pipe(self) -> WellPipe:
        """The pipe from the well to the house."""
        return self.well_pipe if self.is_at_tank else self.delivery

    @property
    def friction(self) -> float:
        """The head lost between the inlet and the tank [m]."""
        return self.delivery.head_loss + (self.suction.head_loss if self.suction else 0.0)

    @property
    def well_friction(self) -> float:
        """The head lost between the inlet and the wellhead [m]."""
        return self.site.friction(self.well_pipe.pipe, self.site.inlet_depth)

    @property
    def tank_head(self) -> float:
        """The head that brings the flow to the tank [m]."""
        return self.site.static_head + self.friction

    @property
    def wellhead_head(self) -> float:
        """The head that raises the flow to the wellhead [m]."""
        return self.site.pumping_depth + self.well_friction

    @property
    def head(self) -> float:
        """The total head of the pump [m]."""
        return max(self.tank_head, self.wellhead_head)

    @property
    def wellhead_controls(self) -> bool:
        """Whether the wellhead needs more head than the tank, which is then downhill."""
        return self.wellhead_head > self.tank_head

    @property
    def deep_jet_would_do(self) -> bool:
        """Whether the lift and the pressure are within the limits of a deep-well jet."""
        return self.site.highest_lift <= DEEP_JET_LIFT and self.jet_pressure <= JET_PRESSURE

    @property
    def greatest_pressure(self) -> float:
        """The pressure at the lowest point of the delivery pipe, as the pump stops [Pa].

        No credit is taken for the water that stands around the pipe in the well.
        """
        site, pressure = self.site, self.site.water.pressure
        below_tank = max(site.height - self.elevation, 0.0)
        below_wellhead = max(-self.elevation, 0.0) if self.suction is None else 0.0
        return max(
            site.cut_out + pressure(below_tank + self.delivery.head_loss),
            pressure(below_wellhead + site.friction(self.delivery.pipe, below_wellhead)),
            pressure(-site.lift),
        )

    @property
    def is_over_rating(self) -> bool:
        """Whether the delivery pipe has a known rating, and the pressure passes it."""
        return self.delivery.rating is not None and self.greatest_pressure > self.delivery.rating


def design_well(
    site: WellSite,
    pipes: PipeSizes,
    other_walls: Iterable[PipeSizes] = (),
    pump: WellPump | None = None,
) -> WellDesign:
    """Choose a pump, its place and the smallest pipes that keep to the site's limits.

    A shallow-well jet stands beside the tank if it can draw from there, and otherwise at the well.

    Parameters
    ----------
    pipes : The sizes to choose from.
    other_walls : The sizes of each wall to try if the delivery pipe is over its rating. The
        lightest that holds is taken, or else the strongest.
    pump : The kind of pump, or None to have it chosen.

    References
    ----------
    Chaurette, Centrifugal Pump Systems, section 13. Liquid Conveyors, sections 4.20 and 4.21.
    """
    if pump is not None:
        check_option("pump", pump, WELL_PUMPS)
    whole_length = site.inlet_depth + site.distance
    suction_loss = _SUCTION_FRICTION_SHARE * SHALLOW_JET_LIFT
    suction = _required_pipe(site, pipes, whole_length, suction_loss)
    suction_lift = lift_at_tank = site.highest_lift + suction.head_loss
    # Far enough downhill, a pump by the tank would rely on a siphon over the wellhead.
    needs_siphon = site.static_head < site.pumping_depth
    draws_from_tank = lift_at_tank <= site.greatest_suction_lift and not needs_siphon
    if not draws_from_tank:
        suction = _required_pipe(site, pipes, site.inlet_depth, suction_loss)
        suction_lift = site.pumping_depth + suction.head_loss

    climb = 0.0 if draws_from_tank and pump != "deep-jet" else site.height
    jet_pressure = site.cut_out + site.water.pressure(climb)
    if pump is None:
        pump = choose_well_pump(suction_lift, site.greatest_suction_lift, site.casing, jet_pressure)
    if pump != "shallow-jet":
        elevation, length = -site.inlet_depth, whole_length
    elif draws_from_tank:
        elevation, length = site.height, PIPE_BESIDE_TANK
    else:
        elevation, length = 0.0, site.distance

    # A fall that is more than the tank needs can be spent on friction at no cost.
    spare_fall = max(site.pumping_depth - site.static_head, 0.0)
    most_loss = _DELIVERY_FRICTION_SHARE * max(site.static_head, site.pumping_depth) + spare_fall
    design = WellDesign(
        site=site,
        pump=pump,
        suction=suction if pump == "shallow-jet" else None,
        delivery=_required_pipe(site, pipes, length, most_loss),
        is_at_tank=draws_from_tank and pump == "shallow-jet",
        elevation=elevation,
        suction_lift=suction_lift,
        suction_lift_at_tank=lift_at_tank,
        jet_pressure=jet_pressure,
    )
    if not design.is_over_rating:
        return design
    sized = (_smallest_pipe(site, wall, length, most_loss) for wall in other_walls)
    rated = [replace(design, delivery=each) for each in sized if each and each.rating]
    rated.sort(key=lambda each: each.delivery.rating or 0.0)
    return next((each for each in rated if not each.is_over_rating), (rated or [design])[-1])


def _smallest_pipe(
    site: WellSite, pipes: PipeSizes, length: float, most_loss: float
) -> WellPipe | None:
    for size, pipe in pipes.items():
        is_slow = mean_velocity(site.flow, pipe.diameter) <= site.velocity_limit
        if is_slow and (loss := site.friction(pipe, length)) <= most_loss:
            rating = pressure_rating(pipe, site.water.temperature)
            return WellPipe(size, pipe, loss, rating.pressure if rating else None)
    return None


def _required_pipe(site: WellSite, pipes: PipeSizes, length: float, most_loss: float) -> WellPipe:
    if found := _smallest_pipe(site, pipes, length, most_loss):
        return found
    raise InputError("pipe", "No size of this pipe is wide enough. Choose another kind.")
