"""One pump as installed: its curve moved by speed, trim, stages and the liquid's viscosity."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import KW_ONLY, MISSING, dataclass, fields, replace
from functools import cached_property
from math import inf, sqrt
from typing import Self

from pumpbook import unit_slips
from pumpbook.errors import InputError, Text, as_tuple, check_count, check_number, check_type
from pumpbook.liquids.liquid import Liquid
from pumpbook.liquids.slurry import Slurry
from pumpbook.numerics import Polynomial, find_root, highest_point, spaced
from pumpbook.pumps.affinity import scaled_head, scaled_npsh
from pumpbook.pumps.blended_curve import BlendedCurve
from pumpbook.pumps.curve import PumpCurve, curve_remedy
from pumpbook.pumps.maker_curves import CurveSet, MakerCurve, curve_set
from pumpbook.pumps.motors import InstalledMotor
from pumpbook.pumps.own_piping import Bypass, OwnLosses
from pumpbook.pumps.performance import specific_speed
from pumpbook.pumps.setting_limits import speed_cautions, trim_cautions
from pumpbook.pumps.solids import SolidsEffect, solids_effect
from pumpbook.pumps.viscous import WATER_LIKE_VISCOSITY, ViscousCorrection, viscous_correction
from pumpbook.unit_slips import check_speed, warn_of_unit
from pumpbook.units.constants import REFERENCE_DENSITY

# A ratio as large as this is a percentage.
_MOST_RATIO = 20
_AS_FRACTION = "It is a fraction, so 90% is 0.9."


def is_within(flow: float, span: tuple[float, float] | None) -> bool:
    return span is not None and span[0] * (1 - 1e-9) <= flow <= span[1] * (1 + 1e-9)


def check_flow(flow: float) -> None:
    """Raise an InputError for a flow that is negative, beyond round-off, or is not a number."""
    if not (isinstance(flow, float) and -1e-9 < flow < inf):
        check_number("flow", flow, "m³/s", minimum=0)


@dataclass(frozen=True, kw_only=True, repr=False)
class Pump(ABC):
    """The base class of `RotodynamicPump` and `DisplacementPump`.

    A pump cannot be changed, so use `dataclasses.replace` for a variant. Every `flow` is in m³/s.
    Outside `data_span` the results are extrapolated. Past `last_flow` they have no meaning, and
    raise a `PumpbookWarning`.

    Parameters
    ----------
    id : Tells pumps apart in a system's results.
    name : Used in messages.
    running : False for a pump that stands by.
    rated_speed : The speed that the data are for, such as `1450 * RPM` [rad/s].
    rated_frequency : Of the supply that gives that speed [Hz]. Give it to see speeds in Hz.
    speed_ratio : The running speed over the rated speed, as a fraction.
    head_factor : Scales the head, to apply a tolerance.
    minimum_flow : The least that its maker allows, at the rated speed [m³/s].
    bypass : A minimum-flow line. A `Station` then delivers less than its pumps pass.
    motor : The one that is installed. A system's checks then test it, and choose none.
    casing_pressure : The most gauge pressure that its casing may hold [Pa].
    is_sample : Its figures are made up to suit a duty, and are no product's. A check says so.
    own_losses : Of its own piping. The solver sets this from a system's `pump_piping`.

    Methods
    -------
    head, efficiency, power, npsh_required, flow_at : Read its curves.
    speed, best_flow, data_span, last_flow : Properties of the pump as it is set.
    for_liquid : The same pump on another liquid.

    >>> from dataclasses import replace
    >>> pump = RotodynamicPump(PumpCurve.from_points(flow=[0, 0.04], head=[40, 24]))
    >>> isinstance(pump, Pump), round(replace(pump, speed_ratio=0.5).head(0), 6)
    (True, 10.0)
    """

    id: str = ""
    name: str = "Pump"
    running: bool = True
    rated_speed: float | None = None
    rated_frequency: float | None = None
    speed_ratio: float = 1.0
    head_factor: float = 1.0
    minimum_flow: float | None = None
    bypass: Bypass | None = None
    motor: InstalledMotor | None = None
    casing_pressure: float | None = None
    is_sample: bool = False
    own_losses: OwnLosses | None = None

    def __post_init__(self) -> None:
        if self.rated_speed is not None:
            check_speed("rated_speed", self.rated_speed)
        check_number("rated_frequency", self.rated_frequency, "Hz", above=0, optional=True)
        check_number("speed_ratio", self.speed_ratio, above=0, below=_MOST_RATIO, hint=_AS_FRACTION)
        check_number("head_factor", self.head_factor, above=0, below=_MOST_RATIO, hint=_AS_FRACTION)
        if self.running not in (True, False):
            raise InputError("running", "Give True or False.")
        check_number("minimum_flow", self.minimum_flow, "m³/s", above=0, optional=True)
        warn_of_unit("minimum_flow", self.minimum_flow, unit_slips.FLOW)
        check_number("casing_pressure", self.casing_pressure, "Pa", above=0, optional=True)
        warn_of_unit("casing_pressure", self.casing_pressure, unit_slips.PRESSURE_LIMIT)
        if self.bypass is not None:
            check_type("bypass", self.bypass, Bypass)
        if self.motor is not None:
            check_type("motor", self.motor, InstalledMotor, "Give an InstalledMotor.")

    def __repr__(self) -> str:
        """The class, with those of its fields that are not at their defaults."""
        values = ((each, getattr(self, each.name)) for each in fields(self))
        given = [(each, x) for each, x in values if each.default is MISSING or x != each.default]
        parts = (
            f"{each.name}={x:.6g}" if isinstance(x, float) else f"{each.name}={x!r}"
            for each, x in sorted(given, key=lambda pair: pair[0].default is not MISSING)
        )
        return f"{type(self).__name__}({', '.join(parts)})"

    def _check_flow(self, flow: float) -> None:
        if not (isinstance(flow, float) and 0.0 <= flow <= self.last_flow):
            check_flow(flow)
            unit_slips.warn_past_end(flow, self.last_flow)

    @abstractmethod
    def head(self, flow: float) -> float:
        """Total head at a flow [m]."""

    @abstractmethod
    def efficiency(self, flow: float) -> float | None:
        """Efficiency at a flow, as a fraction, or None if it is not known."""

    @abstractmethod
    def power(self, flow: float, density: float) -> float | None:
        """Shaft power at a flow and a `density` in kg/m³ [W], or None if it is not known."""

    @abstractmethod
    def npsh_required(self, flow: float) -> float | None:
        """NPSH required at a flow [m], or None if it is not known."""

    @abstractmethod
    def for_liquid(self, liquid: Liquid) -> Self:
        """A copy of this pump as it performs on a liquid."""

    @property
    @abstractmethod
    def last_flow(self) -> float:
        """The flow at which the curve ends [m³/s]."""

    @property
    def peak_flow(self) -> float:
        """The flow of highest head, which is zero unless the curve droops [m³/s]."""
        return 0.0

    @property
    def best_flow(self) -> float | None:
        """The flow of best efficiency [m³/s], or None if it is not known."""
        return None

    @property
    def data_span(self) -> tuple[float, float]:
        """The flows between which the head is not extrapolated [m³/s]."""
        return 0.0, self.last_flow

    @property
    def knows_shut_off(self) -> bool:
        """Whether the head at zero flow rests on data."""
        return True

    @property
    def knees(self) -> tuple[float, ...]:
        """The flows at the corners and ends of the curve, which a chart must include [m³/s]."""
        return self.peak_flow, *self.data_span

    @property
    def working_span(self) -> tuple[float, float]:
        """The flows between which the pump may run [m³/s]."""
        return self.data_span

    @property
    def speed(self) -> float | None:
        """The running speed [rad/s], or None if the rated speed is not known."""
        return self.rated_speed and self.rated_speed * self.speed_ratio

    @property
    def power_span(self) -> tuple[float, float] | None:
        """The flows between which the power is not extrapolated [m³/s]."""
        return self.data_span

    @property
    def npsh_span(self) -> tuple[float, float] | None:
        """The flows between which the NPSH required is not extrapolated [m³/s]."""
        return self.data_span

    def power_curve(self, density: float) -> list[tuple[float, float]]:
        """Pairs of flow and shaft power over all the flows at which it may run, if it is known."""
        if not self.power_span:
            return []
        ends = (*self.working_span, *self.power_span)
        flows = spaced(min(ends), min(max(ends), self.last_flow), 21)
        return [(flow, self.power(flow, density) or 0.0) for flow in flows]

    def is_like(self, other: "Pump") -> bool:
        """Whether another is the same pump at the same settings, running or not."""
        return self.likeness == other.likeness

    @cached_property
    def likeness(self) -> tuple[object, ...]:
        """All that like pumps have in common."""
        names = (each.name for each in fields(self) if each.compare)
        own = ("id", "name", "running")
        return type(self), *(getattr(self, name) for name in names if name not in own)

    def flow_at(self, head: float) -> float:
        """The flow at a `head` in metres, on the falling curve; zero if it is too high [m³/s]."""
        if not (isinstance(head, float) and -inf < head < inf):
            check_number("head", head, "m")
        lowest, highest = self.head_range
        if head > highest:
            return 0.0
        return self.last_flow if head <= lowest else self._falling_flow(head)

    @cached_property
    def head_range(self) -> tuple[float, float]:
        """The head at the end of the curve, and at its peak [m]."""
        return self.head(self.last_flow), self.head(self.peak_flow)

    def _falling_flow(self, head: float) -> float:
        return find_root(lambda flow: self.head(flow) - head, self.peak_flow, self.last_flow)


@dataclass(frozen=True, repr=False)
class RotodynamicPump(Pump):
    """A centrifugal, mixed-flow or axial pump: a curve, moved by the affinity rules.

    It also takes the arguments of `Pump`, such as `rated_speed` and `speed_ratio`. Its `warnings`
    say where the curve, the affinity rules or the viscous correction are outside their range.

    Parameters
    ----------
    curve : Its performance on water, as tested.
    rated_diameter : The impeller diameter that was tested [m].
    trim_ratio : The impeller's diameter over that tested. Below 0.75 the rules fail.
    family : The maker's curves for other impellers or speeds, as up to 15 of `MakerCurve` in any
        order. The pump follows them, and is interpolated between them. `trim_ratio` and
        `speed_ratio` stay shares of `rated_diameter` and `rated_speed`, and may exceed 1.
    stages : The number of stages.
    curve_stages : How many stages the curve is for. For a curve of the whole pump, give `stages`.
    double_suction : Whether the impeller has two eyes.
    corrects_viscosity : Whether `for_liquid` corrects the curve. That needs a `rated_speed`, and
        efficiency or power data with a peak.
    head_ratio, efficiency_ratio : On a slurry, as shares of the head and the efficiency on water.
        `for_liquid` applies them. If only one is given, the other is taken to be the same.
    estimates_solids : Whether `for_liquid` estimates those two ratios for a settling slurry.
    correction, solids, viscous_warning : The corrections in use, or why a liquid that needs one
        has none. `for_liquid` sets them.

    Attributes
    ----------
    warnings : Where a method is outside its range.

    References
    ----------
    The affinity rules, in the Hydraulic Institute's Engineering Data Book. ANSI/HI 9.6.7, from
    secondary sources.

    Half the speed gives half the flow at a quarter of the head:

    >>> curve = PumpCurve.from_points(flow=[0, 0.02, 0.04], head=[40, 36, 24])
    >>> round(RotodynamicPump(curve, speed_ratio=0.5).head(0.01), 6)
    9.0
    """

    curve: PumpCurve
    _: KW_ONLY
    rated_diameter: float | None = None
    trim_ratio: float = 1.0
    family: Sequence[MakerCurve] = ()
    stages: int = 1
    curve_stages: int = 1
    double_suction: bool = False
    corrects_viscosity: bool = True
    head_ratio: float | None = None
    efficiency_ratio: float | None = None
    estimates_solids: bool = False
    correction: ViscousCorrection | None = None
    solids: SolidsEffect | None = None
    viscous_warning: str = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        check_type("curve", self.curve, PumpCurve, curve_remedy(self.curve))
        check_number("rated_diameter", self.rated_diameter, "m", above=0, optional=True)
        warn_of_unit("rated_diameter", self.rated_diameter, unit_slips.BORE)
        check_number("trim_ratio", self.trim_ratio, above=0, below=_MOST_RATIO, hint=_AS_FRACTION)
        check_count("stages", self.stages)
        check_count("curve_stages", self.curve_stages)
        for name in ("head_ratio", "efficiency_ratio"):
            ratio = getattr(self, name)
            check_number(name, ratio, above=0, maximum=1, optional=True, hint=_AS_FRACTION)
            if ratio and self.estimates_solids:
                raise InputError(
                    name, "The ratios are to be estimated. Give them, or ask for that."
                )
        if self.family or not isinstance(self.family, tuple):
            self._check_family()

    def _check_family(self) -> None:
        remedy = "Give a list of MakerCurve(curve, diameter=..., speed=...)."
        family = as_tuple("family", self.family, remedy)
        for each in family:
            check_type("family", each, MakerCurve, remedy)
        object.__setattr__(self, "family", family)
        # Curves that contradict one another are refused now, and not at their first use.
        _ = self.curves

    @cached_property
    def curves(self) -> CurveSet | None:
        """The main curve with its family, or None if it has no family."""
        if not self.family:
            return None
        return curve_set(self.curve, self.rated_diameter, self.rated_speed, tuple(self.family))

    @cached_property
    def blend(self) -> BlendedCurve | None:
        """What its family gives at this trim and speed, or None if it has no family."""
        curves = self.curves
        return BlendedCurve(curves, self.trim_ratio, self.speed_ratio) if curves else None

    @cached_property
    def basis(self) -> PumpCurve | BlendedCurve:
        """The curve that the affinity rules take to this trim and speed."""
        return self.blend or self.curve

    @property
    def warnings(self) -> tuple[Text, ...]:
        """Where a method is outside its range. `str()` gives each as a sentence."""
        return (
            *self.basis.warnings,
            *(self.blend.loans() if self.blend else ()),
            *speed_cautions(self.curves, self.trim_ratio, self.speed_ratio),
            *trim_cautions(self.curves, self.trim_ratio, self.speed_ratio),
            *(self.correction.warnings if self.correction else ()),
            *(self.solids.warnings if self.solids else ()),
            *filter(None, [self.viscous_warning]),
        )

    @cached_property
    def _flow_scale(self) -> float:
        viscous = self.correction.flow_factor if self.correction else 1.0
        return self.speed_ratio * self.trim_ratio * viscous

    @cached_property
    def _head_scale(self) -> float:
        affinity = scaled_head(1.0, self.speed_ratio * self.trim_ratio)
        solids = self.solids.head_ratio if self.solids else 1.0
        return affinity * solids * self.head_factor * self.stages / self.curve_stages

    @cached_property
    def _efficiency_scale(self) -> float:
        viscous = self.correction.efficiency_factor if self.correction else 1.0
        return viscous * (self.solids.efficiency_ratio if self.solids else 1.0)

    def rated_flow(self, flow: float) -> float:
        """The flow on the published curve that corresponds to `flow` [m³/s]."""
        check_flow(flow)
        return flow / self._flow_scale

    def head(self, flow: float) -> float:
        # Solvers call this thousands of times, so the usual flow skips the call of the check.
        if not (isinstance(flow, float) and 0.0 <= flow <= self.last_flow):
            self._check_flow(flow)
        rated = flow / self._flow_scale
        head = self._head_scale * self.basis.head.at(rated)
        return head * self._viscous_head(rated) if self.correction else head

    @cached_property
    def _parabola(self) -> tuple[float, float, float] | None:
        """The head's coefficients in flow, where it is a parabola that opens downwards."""
        function = self.curve.head.function
        if (
            self.correction
            or self.family
            or not isinstance(function, Polynomial)
            or len(function.coefficients) != 3
        ):
            return None
        a, b, c = (
            self._head_scale * x / self._flow_scale**i for i, x in enumerate(function.coefficients)
        )
        return (a, b, c) if c < 0 else None

    def _falling_flow(self, head: float) -> float:
        # Parallel pumps ask this thousands of times, so the usual curve skips the search.
        if self._parabola is None:
            return super()._falling_flow(head)
        a, b, c = self._parabola
        root = sqrt(max(b * b - 4 * c * (a - head), 0.0))
        return 2 * (a - head) / (root - b) if b < 0 else (b + root) / (-2 * c)

    def _viscous_head(self, rated_flow: float) -> float:
        if self.correction and self.basis.best_flow:
            return max(self.correction.head_factor(rated_flow / self.basis.best_flow), 0.0)
        return 1.0

    def efficiency(self, flow: float) -> float | None:
        self._check_flow(flow)
        on_water = self.basis.efficiency_at(flow / self._flow_scale)
        return on_water and on_water * self._efficiency_scale

    def power(self, flow: float, density: float) -> float | None:
        self._check_flow(flow)
        check_number("density", density, "kg/m³", above=0)
        warn_of_unit("density", density, unit_slips.DENSITY)
        rated = flow / self._flow_scale
        on_water = self.basis.power_at(rated)
        if on_water is None:
            return None
        scale = self._flow_scale * self._head_scale * self._viscous_head(rated)
        return on_water * scale / self._efficiency_scale * density / REFERENCE_DENSITY

    def npsh_required(self, flow: float) -> float | None:
        self._check_flow(flow)
        rated = self.basis.npsh_required_at(flow / self.speed_ratio)
        return rated and scaled_npsh(rated, self.speed_ratio)

    @cached_property
    def last_flow(self) -> float:
        """The flow at which the curve ends, at this speed and trim [m³/s]."""
        return self.basis.last_flow * self._flow_scale

    @cached_property
    def peak_flow(self) -> float:
        """The flow of highest head, at this speed and trim [m³/s]."""
        scaled = self.basis.peak_flow * self._flow_scale
        return highest_point(self.head, 0, scaled) if scaled and self.correction else scaled

    @property
    def best_flow(self) -> float | None:
        return self.basis.best_flow and self.basis.best_flow * self._flow_scale

    @property
    def data_span(self) -> tuple[float, float]:
        first, last = self.basis.head.span
        return first * self._flow_scale, last * self._flow_scale

    @property
    def knows_shut_off(self) -> bool:
        return self.basis.knows_shut_off

    @property
    def working_span(self) -> tuple[float, float]:
        """The flows at which it may run: all its points, or an assumed curve's usual range."""
        first, last = self.basis.working_span
        return first * self._flow_scale, last * self._flow_scale

    @property
    def power_span(self) -> tuple[float, float] | None:
        span = self.basis.power_span
        return span and (span[0] * self._flow_scale, span[1] * self._flow_scale)

    @property
    def npsh_span(self) -> tuple[float, float] | None:
        span = self.basis.npsh_span
        return span and (span[0] * self.speed_ratio, span[1] * self.speed_ratio)

    @property
    def is_corrected(self) -> bool:
        """Whether its curve is moved for a viscous liquid or for solids."""
        return bool(self.correction or self.solids)

    @property
    def on_water(self) -> Self:
        """This pump without its corrections for the liquid."""
        if not (self.is_corrected or self.viscous_warning):
            return self
        return replace(self, correction=None, solids=None, viscous_warning="")

    def for_liquid(self, liquid: Liquid) -> Self:
        """A copy of this pump with its curve corrected for a liquid's viscosity and solids.

        Its `correction` is None if the liquid needs none, is not Newtonian, or if the pump lacks a
        rated speed or a flow of best efficiency. Its `warnings` tell of the last two.
        """
        check_type("liquid", liquid, Liquid, "Give a Liquid, such as water(293.15).")
        plain = self.on_water
        best, speed = plain.best_flow, plain.speed
        solids = self._solids_effect(liquid)
        pump = replace(plain, solids=solids) if solids else plain
        if not (self.corrects_viscosity and liquid.is_newtonian and best and speed):
            warning = pump.why_uncorrected(liquid)
            return replace(pump, viscous_warning=warning) if warning else pump
        head = plain.head(best) / self.stages
        correction = viscous_correction(best, head, speed, liquid.kinematic_viscosity)
        return replace(pump, correction=correction) if correction.limited_parameter > 1 else pump

    def _solids_effect(self, liquid: Liquid) -> SolidsEffect | None:
        if either := self.head_ratio or self.efficiency_ratio:
            return SolidsEffect(either, self.efficiency_ratio or either, ())
        if self.estimates_solids and isinstance(liquid.behavior, Slurry):
            diameter = self.rated_diameter and self.rated_diameter * self.trim_ratio
            return solids_effect(liquid.behavior, diameter)
        return None

    def why_uncorrected(self, liquid: Liquid) -> str:
        """Why the curve cannot be corrected for a liquid that needs it, or else empty."""
        if not liquid.is_newtonian:
            if self.solids:
                return ""
            return (
                "The pump curve is for water and is not corrected for this liquid. Ask the maker "
                "for its head and efficiency ratios"
                + (", or have them estimated." if isinstance(liquid.behavior, Slurry) else ".")
            )
        lacks_data = self.corrects_viscosity and not (self.speed and self.best_flow)
        is_known = liquid.known("viscosity") and liquid.known("density")
        if lacks_data and is_known and liquid.kinematic_viscosity > 2 * WATER_LIKE_VISCOSITY:
            return "The pump curve is not corrected for viscosity. Give its speed and efficiencies."
        return ""

    def specific_speed(self, flow: float) -> float | None:
        """The type number at best efficiency, or else at `flow`. None with no rated speed."""
        pump = self.on_water
        flow = pump.best_flow or flow
        if not (self.speed and flow > 0 and pump.head(flow) > 0):
            return None
        return specific_speed(self.speed, flow, pump.head(flow) / self.stages)

    def suction_basis(self, flow: float) -> tuple[float, float | None]:
        """Flow per eye and required NPSH, at the full diameter's best efficiency if known."""
        full = replace(self, trim_ratio=self.curves.trims[-1]) if self.curves else self
        best = full.basis.best_flow
        largest = full.trim_ratio if self.curves else 1.0
        flow = best * self.speed_ratio * largest if best else flow
        return flow / (2 if self.double_suction else 1), full.npsh_required(flow)

    def suction_specific_speed(self, flow: float) -> float | None:
        """The dimensionless suction specific speed, on the flow per eye. None if unknown."""
        eye_flow, required = self.suction_basis(flow)
        if not (self.speed and required and eye_flow > 0):
            return None
        return specific_speed(self.speed, eye_flow, required)
