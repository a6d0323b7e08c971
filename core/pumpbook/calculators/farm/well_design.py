"""A well system sized from a homeowner's answers, and the same system as a project."""

from dataclasses import dataclass
from typing import Any

from pumpbook.errors import InputError
from pumpbook.field import wells
from pumpbook.forms import Values
from pumpbook.forms.pipe import catalogue_pipes
from pumpbook.forms.site import atmosphere_from
from pumpbook.io.project.schema import Document
from pumpbook.liquids.water_and_steam import water
from pumpbook.piping.catalogue import KINDS
from pumpbook.piping.friction import Friction
from pumpbook.piping.pipe import Pipe, mean_velocity
from pumpbook.piping.ratings import pressure_rating
from pumpbook.piping.run import PipeRun
from pumpbook.units.constants import STANDARD_ATMOSPHERE, ZERO_CELSIUS
from pumpbook.units.numbers import plain_number

WELL_CELSIUS = 10
AUTOMATIC = "best"
# Our own figures: the pipe from a pump to the tank beside it, and the share of the head, or of
# the greatest suction lift, that friction may take.
_BESIDE_TANK = 1.0
_FRICTION_SHARE = 0.1
_SUCTION_SHARE = 0.15


@dataclass(frozen=True)
class Leg:
    """A length of pipe. `loss` includes the allowance for fittings."""

    size: str
    pipe: Pipe
    loss: float
    rating: float | None


class WellDesign:
    """Heights are from the ground at the well. A shallow jet stands beside the tank if it can draw
    from there, and otherwise at the well.

    A deep jet is treated as a pump at its ejector, so its head is the net head delivered.
    The head is the greater of what the tank needs and what raises the water to the wellhead.
    """

    def __init__(self, values: Values) -> None:
        self.values, self.water = values, water(ZERO_CELSIUS + WELL_CELSIUS)
        switch = wells.SWITCHES.get(values["switch"]) or (values["cut_in"], values["cut_out"])
        self.cut_in, self.cut_out = map(float, switch)
        if self.cut_out <= self.cut_in:
            raise InputError("cut_out", "This must be above the pressure at which the pump starts.")
        if values["distance"] < abs(values["height"]):
            raise InputError("distance", "The pipe must be at least as long as the climb.")
        self.flow: float = values["flow"] or values["fixtures"] * wells.FLOW_PER_FIXTURE
        self.depth: float = values["water_depth"] + values["drawdown"]
        self.lift: float = self.depth + values["height"]
        self.jet_lift = max(self.lift, self.depth)
        self.pressure: float = (self.cut_in + self.cut_out) / 2
        self.static_head = self.lift + self.water.head(self.pressure)
        if self.static_head <= 0 and self.depth <= 0:
            raise InputError("height", "Gravity alone gives this pressure, so no pump is needed.")
        self.inlet_depth: float = self.depth + values["setting"]

        thinner_air = self.water.head(STANDARD_ATMOSPHERE - atmosphere_from(values))
        self.greatest_lift = wells.SHALLOW_JET_LIFT - thinner_air
        whole = self.inlet_depth + values["distance"]
        drawing = self._suction(whole)
        # Downhill of the well, the water must still be drawn over its top.
        self.suction_lift = self.lift_to_tank = self.jet_lift + drawing.loss
        # Far enough downhill, a pump by the tank would rely on a siphon over the wellhead.
        is_at_tank = self.lift_to_tank <= self.greatest_lift and self.static_head >= self.depth
        if not is_at_tank:
            drawing = self._suction(self.inlet_depth)
            self.suction_lift = self.depth + drawing.loss
        self.pump: str = values["pump"]
        stands_at_tank = is_at_tank and self.pump != "deep-jet"
        climb = 0.0 if stands_at_tank else values["height"]
        self.jet_pressure: float = self.cut_out + self.water.pressure(climb)
        if self.pump == AUTOMATIC:
            self.pump = wells.well_pump(
                self.suction_lift, self.greatest_lift, values["casing"], self.jet_pressure
            )
        self.suction = drawing if self.pump == "shallow-jet" else None
        self.is_at_tank = is_at_tank and self.suction is not None
        self.elevation: float
        if self.is_at_tank:
            self.elevation, length = values["height"], _BESIDE_TANK
        elif self.suction:
            self.elevation, length = 0.0, values["distance"]
        else:
            self.elevation, length = -self.inlet_depth, whole
        self.delivery = self._delivery(length)
        self.main = drawing if self.is_at_tank else self.delivery
        self.friction = self.delivery.loss + (self.suction.loss if self.suction else 0.0)
        self.tank_head: float = self.static_head + self.friction
        self.well_friction = self.loss((self.suction or self.delivery).pipe, self.inlet_depth)
        self.wellhead_head: float = self.depth + self.well_friction
        self.head: float = max(self.tank_head, self.wellhead_head)
        self.stopping_head = max(self.lift + self.water.head(self.cut_out), self.depth)

    @property
    def wellhead_controls(self) -> bool:
        return self.wellhead_head > self.tank_head

    @property
    def siphons(self) -> bool:
        """The fall from the water to the tank is alone enough to pass the switch's upper limit."""
        return bool(self.water.pressure(-self.lift) > self.cut_out)

    def loss(self, pipe: Pipe, length: float) -> float:
        in_pipe = PipeRun(pipe, length, self.water, Friction()).head_loss(self.flow)
        return float(in_pipe * (1 + self.values["fitting_allowance"]))

    def _leg(self, length: float, most_loss: float, wall: str | None) -> Leg | None:
        def suits(pipe: Pipe) -> bool:
            is_slow = mean_velocity(self.flow, pipe.diameter) <= self.values["velocity_limit"]
            return bool(is_slow and self.loss(pipe, length) <= most_loss)

        pipes = catalogue_pipes({"pipe": self.values["pipe"], "schedule": wall})
        if (size := wells.smallest_size(pipes, suits)) is None:
            return None
        rating = pressure_rating(pipes[size], self.water.temperature)
        holds = rating.pressure if rating else None
        return Leg(size, pipes[size], self.loss(pipes[size], length), holds)

    def _usual_leg(self, length: float, most_loss: float) -> Leg:
        """In the wall chosen, or else in this kind of pipe's usual one."""
        wall = self.values["schedule"]
        if leg := self._leg(length, most_loss, None if wall == AUTOMATIC else wall):
            return leg
        raise InputError("pipe", "No size of this pipe is wide enough. Choose another kind.")

    def _suction(self, length: float) -> Leg:
        return self._usual_leg(length, _SUCTION_SHARE * wells.SHALLOW_JET_LIFT)

    def _delivery(self, length: float) -> Leg:
        """The usual wall if it holds; if not, the lightest that does, or else the strongest."""
        # A fall that is more than the tank needs can be spent on friction at no cost.
        spare_fall = max(self.depth - self.static_head, 0.0)
        most_loss = _FRICTION_SHARE * max(self.static_head, self.depth) + spare_fall
        usual = self._usual_leg(length, most_loss)
        if self.values["schedule"] != AUTOMATIC or self.holds(usual):
            return usual
        walls = KINDS[self.values["pipe"]].schedules
        legs = filter(None, (self._leg(length, most_loss, wall) for wall in walls))
        by_strength = sorted((leg for leg in legs if leg.rating), key=lambda leg: leg.rating or 0.0)
        return next(filter(self.holds, by_strength), (by_strength or [usual])[-1])

    def greatest_pressure(self, delivery: Leg) -> float:
        """At the delivery pipe's lowest point, as the pump stops. The well's water is ignored."""
        below_tank = max(self.values["height"] - self.elevation, 0.0)
        below_wellhead = max(-self.elevation, 0.0) if self.suction is None else 0.0
        return max(
            self.cut_out + self.water.pressure(below_tank + delivery.loss),
            self.water.pressure(below_wellhead + self.loss(delivery.pipe, below_wellhead)),
            self.water.pressure(-self.lift),
        )

    def holds(self, delivery: Leg) -> bool:
        return delivery.rating is None or self.greatest_pressure(delivery) <= delivery.rating

    def project(self) -> Document:
        values = self.values

        def metres(length: float) -> str:
            return f"{plain_number(length, 8)} m"

        def pipe(name: str, leg: Leg, length: float, **more: str) -> dict[str, Any]:
            schedule = leg.pipe.schedule if values["schedule"] == AUTOMATIC else values["schedule"]
            wall = {"schedule": schedule} if schedule else {}
            chosen = {"pipe": values["pipe"], **wall, "size": leg.size}
            return {"kind": "pipe", "name": name, "length": metres(length), **chosen, **more}

        share = f"{plain_number(100 * values['fitting_allowance'])} %"
        fittings = {"kind": "percentage", "name": "Fittings and valves", "share": share}
        in_well = pipe(
            "Pipe in the well", self.suction or self.delivery, self.inlet_depth, end_elevation="0 m"
        )
        to_house = pipe("Pipe to the house", self.main, values["distance"])
        if self.is_at_tank:
            before = [in_well, to_house, fittings]
            after = [pipe("Pipe to the tank", self.delivery, _BESIDE_TANK), fittings]
        elif self.suction:
            before, after = [in_well, fittings], [to_house, fittings]
        else:
            before, after = [], [in_well, to_house, fittings]
        inlet = {"inlet_elevation": metres(-self.inlet_depth)} if before else {}
        vented = {"high_points": "vented"} if self.wellhead_controls else {}
        return {
            "about": {
                "name": f"Well supply, {wells.PUMPS[self.pump].lower()} pump",
                "notes": "Heights are from the ground at the well. The tank is midway between "
                "the switch's pressures. Add the curve of the pump that you are offered.",
            },
            "duty": {
                "flow": f"{plain_number(60_000 * self.flow, 8)} L/min",
                "altitude": metres(values["altitude"]),
            },
            "liquid": {"temperature": f"{WELL_CELSIUS} °C"},
            "supply": {"level": metres(-self.depth), **inlet},
            "suction": before,
            "station": {"elevation": metres(self.elevation)},
            "discharge": after,
            "destination": {
                "kind": "pressurized",
                "level": metres(values["height"]),
                "pressure": f"{plain_number(self.pressure / 1000, 8)} kPa",
                "exit_k": "0",
                **vented,
            },
        }
