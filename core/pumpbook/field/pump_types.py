"""The kinds of pump in chapter 4 of Liquid Conveyors, and their limits against a duty."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace
from math import inf, tau
from typing import Literal

from pumpbook.errors import Message, Text, check_option
from pumpbook.field.wells import DEEP_JET_LIFT
from pumpbook.liquids.liquid import Liquid
from pumpbook.pumps.performance import specific_speed
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import ZERO_CELSIUS

Solids = Literal["none", "abrasive", "soft", "slurry", "stringy"]
SOLIDS: dict[Solids, str] = {
    "none": "None: clean liquid",
    "abrasive": "Sand or grit",
    "soft": "Soft solids, as in food",
    "slurry": "Manure, sludge or sewage",
    "stringy": "Straw, fibre or plastic",
}
# Motor speeds between which an impeller may be run.
SLOWEST_SPEED, FASTEST_SPEED = 700 * tau / 60, 3500 * tau / 60

CENTRIFUGAL_LIFT = 4.6
# The least type number of a radial impeller: 500 in US units.
RADIAL = 0.18
# The lift at which cold water boils at sea level, which the book's lifts start from.
COLD_WATER_BOILING_LIFT = 10.1
# The rest are our own thresholds.
LEAST_NPSH, LOW_NPSH = 0.6, 2.0
_WARMEST_WELL = ZERO_CELSIUS + 40
_LUBRICATING, _THICK = 5e-6, 20e-6
_HIGH_PRESSURE, _DOSING_FLOW = 1e6, 2 / 60_000

Demand = Literal["thick", "solids", "pressure", "dosing", "lift", "head"]
_DEMANDS: dict[Demand, str] = {
    "thick": "thick liquids",
    "solids": "solids",
    "pressure": "high pressures",
    "dosing": "tiny flows",
    "lift": "high suction lifts",
    "head": "heads beyond one plain impeller",
}


@dataclass(frozen=True)
class ScreeningDuty:
    """What a pump must do, for the choice of its kind.

    Parameters
    ----------
    flow : In m³/s.
    head : Total head [m].
    suction_lift : Of the pump above the liquid [m].
    is_water : Whether the liquid is water, clean or not.
    atmosphere : The absolute pressure on the supply [Pa].
    """

    flow: float
    head: float
    liquid: Liquid
    solids: Solids
    suction_lift: float
    is_water: bool
    atmosphere: float

    def __post_init__(self) -> None:
        check_option("solids", self.solids, SOLIDS)

    @property
    def pressure(self) -> float:
        """The rise in pressure across the pump [Pa]."""
        return self.liquid.pressure(self.head)

    @property
    def boiling_lift(self) -> float:
        """The suction lift at which the liquid boils [m]. It is zero if it boils in the open."""
        return max(self.liquid.head(self.atmosphere - (self.liquid.vapor_pressure or 0.0)), 0.0)

    @property
    def npsh(self) -> float:
        """NPSH available, before any friction in the suction pipe [m]."""
        return self.boiling_lift - self.suction_lift

    @property
    def demands(self) -> dict[Demand, Text]:
        """The unusual demands of this duty, each with a sentence for a pump that meets it."""

        def sentence(text: str, value: float, quantity: q.Quantity) -> Text:
            return Message(text, value=Measure(value, quantity))

        found: dict[Demand, Text] = {}
        if (viscosity := self.liquid.kinematic_viscosity) > _THICK:
            text = "It takes {value} well, where an impeller loses efficiency."
            found["thick"] = sentence(text, viscosity, q.KINEMATIC_VISCOSITY)
        if self.solids != "none":
            found["solids"] = "It passes these solids."
        if self.pressure > _HIGH_PRESSURE:
            found["pressure"] = sentence("It builds {value}.", self.pressure, q.PRESSURE_DIFFERENCE)
        if self.flow < _DOSING_FLOW:
            found["dosing"] = sentence("It meters as little as {value}.", self.flow, q.FLOW)
        if self.suction_lift > CENTRIFUGAL_LIFT:
            text = "It reaches liquid {value} down, which a plain centrifugal does not."
            found["lift"] = sentence(text, self.suction_lift, q.LENGTH)
        if specific_speed(FASTEST_SPEED, self.flow, self.head) < RADIAL:
            found["head"] = "One plain impeller cannot give this head on so little flow."
        return found


@dataclass(frozen=True)
class PumpType:
    """A kind of pump, with its typical limits.

    Parameters
    ----------
    merit : A sentence on what it is good for.
    lift : The greatest suction lift on cold water [m].
    flows : The least and the greatest [m³/s].
    pressure : The greatest rise [Pa].
    viscosity : The greatest kinematic viscosity [m²/s].
    solids : Those that it passes.
    type_numbers : The range of its impeller's dimensionless specific speed.
    needs : A sentence on what the site must offer.
    from_book : The limits that the book prints. The rest are our own, and are shown starred.
    made_for : It is a good fit only for a duty with one of these demands.
    """

    name: str
    merit: str
    _: KW_ONLY
    lift: float = 6.7  # Table 19, for rotary and reciprocating pumps.
    flows: tuple[float, float] = (0, 0.125)  # The largest rotary pump in the book.
    pressure: float = inf
    viscosity: float = inf
    solids: tuple[Solids, ...] = ()
    type_numbers: tuple[float, float] = (0, inf)
    needs: str = ""
    from_book: tuple[str, ...] = ()
    made_for: tuple[Demand, ...] = ()
    water_only: bool = False
    lubricated: bool = False
    rare_site: bool = False

    def reasons(self, duty: ScreeningDuty) -> Iterator[Text]:
        """The reasons why it is a good fit, for a duty that it can meet."""
        if self.type_numbers != (0, inf) and "head" not in self.made_for:
            flow, head = Measure(duty.flow, q.FLOW), Measure(duty.head, q.HEAD)
            yield Message("{flow} at {head} suits its impeller.", flow=flow, head=head)
        for demand, text in duty.demands.items():
            if demand in self.made_for or demand == "solids":
                yield text

    def reservations(self, duty: ScreeningDuty) -> Iterator[Text]:
        """The reasons why it is only possible, and not a good fit."""
        if self.made_for and not duty.demands.keys() & self.made_for:
            uses = " or ".join(_DEMANDS[each] for each in self.made_for)
            yield f"It is meant for {uses}, which this duty does not have."
        if self.lubricated and duty.liquid.kinematic_viscosity < _LUBRICATING:
            yield "This liquid is too thin to lubricate it, so it would slip and wear."
        if self.rare_site:
            yield "Few sites suit it."
        if self._lifts_by_suction and duty.npsh < LOW_NPSH:
            text = "Only {npsh} of NPSH is available, so it must be a model that needs little."
            yield Message(text, npsh=Measure(duty.npsh, q.HEAD))

    @property
    def _lifts_by_suction(self) -> bool:
        """Whether it stands above the liquid, and is not lowered into it."""
        return self.lift < COLD_WATER_BOILING_LIFT

    def _suction_objections(self, duty: ScreeningDuty) -> Iterator[Text]:
        shortfall = (
            max(COLD_WATER_BOILING_LIFT - duty.boiling_lift, 0.0) if self._lifts_by_suction else 0.0
        )
        lift = max(round(self.lift - shortfall, 1), 0.0)
        if self._lifts_by_suction and duty.npsh < LEAST_NPSH:
            yield "The liquid would boil at its inlet."
        elif duty.suction_lift > lift > 0:
            yield Message("It draws this liquid up {lift} at most.", lift=Measure(lift, q.LENGTH))
        elif duty.suction_lift > lift:
            yield "It cannot draw this liquid up." if self.lift else "It must be submerged."

    def objections(self, duty: ScreeningDuty) -> Iterator[Text]:
        """The reasons why it cannot meet the duty. A star marks a limit that is our own."""
        if self.water_only and not duty.is_water:
            yield "It is made for water only."
        elif self.water_only and (duty.liquid.temperature or 0) > _WARMEST_WELL + 1e-6:
            warmest = Measure(_WARMEST_WELL, q.TEMPERATURE)
            yield Message("It is made for water up to about {warmest}.*", warmest=warmest)
        if duty.solids != "none" and duty.solids not in self.solids:
            yield "These solids would clog or wear it."
        least, most = self.flows
        for is_broken, name, words, limit, quantity in (
            (
                duty.liquid.kinematic_viscosity > self.viscosity,
                "viscosity",
                "reaches",
                self.viscosity,
                q.KINEMATIC_VISCOSITY,
            ),
            (duty.flow < least, "flow", "starts at", least, q.FLOW),
            (duty.flow > most, "flow", "reaches", most, q.FLOW),
            (
                duty.pressure > self.pressure,
                "pressure",
                "reaches",
                self.pressure,
                q.PRESSURE_DIFFERENCE,
            ),
        ):
            if is_broken:
                mark = "" if name in self.from_book else "*"
                text = f"Its range of {name} {words} about {{limit}}.{mark}"
                yield Message(text, limit=Measure(limit, quantity))
        yield from self._suction_objections(duty)
        if specific_speed(FASTEST_SPEED, duty.flow, duty.head) < self.type_numbers[0]:
            yield "The head is too high for so little flow.*"
        if specific_speed(SLOWEST_SPEED, duty.flow, duty.head) > self.type_numbers[1]:
            yield "The flow is too large for so little head.*"


_LPM = 1 / 60_000

# The book has words where a screen needs numbers. These readings of them are our own.
_WATERY, _THIN, _MEDIUM = 5e-6, 130e-6, 2200e-6
_MEDIUM_PRESSURE = 3450e3
# Type numbers that bound mixed-flow impellers: 4100 and 9000 in US units.
_MIXED, _AXIAL = 1.5, 3.3


def _centrifugal(
    name: str,
    merit: str,
    type_numbers: tuple[float, float],
    solids: tuple[Solids, ...] = (),
    flows: tuple[float, float] = (10 * _LPM, inf),
    lift: float = CENTRIFUGAL_LIFT,
) -> PumpType:
    return PumpType(
        name,
        merit,
        lift=lift,
        flows=flows,
        viscosity=_THIN,
        solids=solids,
        type_numbers=type_numbers,
        made_for=("head",) if type_numbers[1] <= RADIAL else (),
    )


_FLOW_AND_PRESSURE = ("flow", "pressure")
_DIRTY: tuple[Solids, ...] = ("abrasive", "soft", "slurry")
# The simplest and commonest first.
PUMP_TYPES = (
    _centrifugal(
        "Volute centrifugal",
        "Simple, with steady flow. For solids, take an open or non-clogging impeller.",
        (RADIAL, _MIXED),
        _DIRTY,
    ),
    _centrifugal(
        "Mixed-flow",
        "Compact and efficient at high flow and low head.",
        (_MIXED, _AXIAL),
        _DIRTY,
        (1000 * _LPM, inf),
    ),
    _centrifugal(
        "Axial-flow",
        "Moves the most water through a small lift, as in drainage.",
        (_AXIAL, inf),
        _DIRTY,
        (1000 * _LPM, inf),
        lift=0,
    ),
    _centrifugal(
        "Multistage diffuser", "Builds a high head stage by stage.", (RADIAL / 10, RADIAL)
    ),
    _centrifugal(
        "Regenerative turbine",
        "Small, for little flow at a high head.",
        (RADIAL / 10, RADIAL),
        flows=(2 * _LPM, 400 * _LPM),
    ),
    PumpType(
        "Submersible",
        "Efficient and quiet, with no priming.",
        lift=inf,
        flows=(5 * _LPM, inf),
        viscosity=_WATERY,
        type_numbers=(RADIAL / 20, _MIXED),
        needs="It hangs in the water, in a sump or a casing of 100 mm (4 in) or more.",
        made_for=("lift",),
        water_only=True,
    ),
    PumpType(
        "Jet",
        "Cheap, with its motor above ground, but inefficient.",
        lift=DEEP_JET_LIFT,
        flows=(5 * _LPM, 200 * _LPM),
        pressure=1200e3,
        viscosity=_WATERY,
        needs="Past 6 m (20 ft) of lift, its ejector goes down the well.",
        made_for=("lift",),
        water_only=True,
    ),
    PumpType(
        "Internal gear",
        "Slow and gentle, for thick liquids.",
        lift=7,
        flows=(0, 4200 * _LPM),
        pressure=1700e3,
        from_book=_FLOW_AND_PRESSURE,
        made_for=("thick",),
        lubricated=True,
    ),
    PumpType(
        "External gear",
        "Cheap, for transfer and metering. Best on liquids that lubricate.",
        lift=8,
        flows=(0, 1900 * _LPM),
        pressure=20e6,
        from_book=_FLOW_AND_PRESSURE,
        made_for=("thick", "pressure", "dosing"),
        lubricated=True,
    ),
    PumpType(
        "Screw",
        "Smooth flow of thick liquids that lubricate it.",
        pressure=_MEDIUM_PRESSURE,
        made_for=("thick",),
        lubricated=True,
    ),
    PumpType(
        "Lobe",
        "Passes soft solids whole.",
        lift=6,
        pressure=2760e3,
        from_book=_FLOW_AND_PRESSURE,
        solids=("soft",),
        made_for=("thick", "solids"),
    ),
    PumpType(
        "Progressing cavity",
        "A steel screw in a rubber stator, for manure and sludge.",
        pressure=_MEDIUM_PRESSURE,
        solids=("soft", "slurry"),
        made_for=("thick", "solids"),
    ),
    PumpType(
        "Chopper",
        "Cuts solids up at its inlet, so it resists clogging.",
        lift=CENTRIFUGAL_LIFT,
        flows=(0, inf),
        viscosity=_THIN,
        solids=("slurry", "stringy"),
        type_numbers=(RADIAL, _MIXED),
        made_for=("solids",),
    ),
    PumpType(
        "Sliding vane",
        "Takes up its own wear. For thin oils.",
        pressure=_MEDIUM_PRESSURE,
        viscosity=_THIN,
        made_for=("thick",),
    ),
    # The book prints these flows in L/s, which would take 500 kW.
    PumpType(
        "Roller",
        "For crop sprays, even corrosive ones.",
        flows=(30 * _LPM, 260 * _LPM),
        pressure=2000e3,
        from_book=_FLOW_AND_PRESSURE,
        viscosity=_THIN,
        made_for=("pressure",),
    ),
    PumpType(
        "Flexible rotor",
        "Primes itself. For foods, brines and chemicals.",
        lift=6,
        flows=(0, 400 * _LPM),
        pressure=400e3,
        from_book=("pressure",),
        viscosity=_MEDIUM,
        made_for=("thick", "lift"),
    ),
    PumpType(
        "Peristaltic",
        "Only its tube touches the liquid. For dosing.",
        flows=(0, 1.5 * _LPM),
        pressure=170e3,
        from_book=_FLOW_AND_PRESSURE,
        viscosity=_MEDIUM,
        made_for=("dosing",),
    ),
    PumpType(
        "Cam and piston",
        "Several plungers give a fairly even flow.",
        flows=(0, 400 * _LPM),
        pressure=3900e3,
        from_book=("pressure",),
        viscosity=_MEDIUM,
        made_for=("pressure",),
    ),
    PumpType(
        "Piston or plunger",
        "Reaches the highest pressures. Its flow pulses.",
        viscosity=_MEDIUM,
        solids=("slurry",),
        made_for=("pressure", "dosing"),
    ),
    PumpType(
        "Diaphragm",
        "Has no sliding seal, so it takes sludge and corrosives. Its flow pulses.",
        flows=(0, 1000 * _LPM),
        pressure=_MEDIUM_PRESSURE,
        viscosity=_MEDIUM,
        solids=_DIRTY,
        made_for=("solids", "dosing"),
    ),
    PumpType(
        "Air lift",
        "Has no moving part in the water, but is inefficient.",
        lift=60,
        flows=(120 * _LPM, 960 * _LPM),
        pressure=590e3,
        from_book=_FLOW_AND_PRESSURE,
        viscosity=_WATERY,
        solids=("abrasive",),
        needs="It needs compressed air, water as deep as the lift, and an open outlet.",
        water_only=True,
        rare_site=True,
    ),
    PumpType(
        "Hydraulic ram",
        "Runs without power.",
        lift=0,
        flows=(0, 200 * _LPM),
        pressure=1200e3,
        viscosity=_WATERY,
        needs="It needs a stream above it, with many times the flow.",
        water_only=True,
        rare_site=True,
    ),
)


def is_like_water(liquid: Liquid) -> bool:
    """Whether a liquid that is known only by its figures may be taken for water."""
    return abs(liquid.specific_gravity - 1) < 0.05 and liquid.viscosity < 2e-3


def screen_pump_types(duty: ScreeningDuty) -> tuple[list[PumpType], list[PumpType]]:
    """The kinds that are a good fit, and those that are only possible. The simplest are first."""
    able = [kind for kind in PUMP_TYPES if not any(kind.objections(duty))]
    good = [kind for kind in able if not any(kind.reservations(duty))]
    return good, [kind for kind in able if kind not in good]


def with_pump_lowered(duty: ScreeningDuty) -> ScreeningDuty:
    """The duty with the pump low enough to have ample NPSH, and not above the liquid."""
    return replace(duty, suction_lift=min(duty.boiling_lift - 2 * LOW_NPSH, 0.0))
