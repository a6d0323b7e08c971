"""How a viscous liquid lowers a centrifugal pump's water performance, after ANSI/HI 9.6.7."""

from dataclasses import dataclass
from math import inf, log10, sqrt

from pumpbook import unit_slips
from pumpbook.errors import Message, Text, check_number
from pumpbook.pumps.performance import specific_speed
from pumpbook.unit_slips import check_given_number, check_speed, warn_of_unit
from pumpbook.units import Measure, table
from pumpbook.units import quantities as q

SOURCE = "Method of ANSI/HI 9.6.7, with its constants from secondary sources"
LARGEST_PARAMETER = 40.0
LARGEST_VISCOSITY = 4000e-6
# Water just above freezing, in m²/s.
WATER_LIKE_VISCOSITY = 1.8e-6
LARGEST_SPECIFIC_SPEED = table.SPECIFIC_SPEED["US"].to_si(3000)

# The units that the correlation is fitted in.
FLOW_UNIT = table.FLOW["m³/h"].factor
VISCOSITY_UNIT = table.KINEMATIC_VISCOSITY["cSt"].factor
SPEED_UNIT = table.ROTATIONAL_SPEED["rpm"].factor


@dataclass(frozen=True)
class ViscousCorrection:
    """Factors on a centrifugal pump's water curve for a viscous liquid, from `viscous_correction`.

    Attributes
    ----------
    parameter : The method's parameter B. The factors are those for B limited to 1 to 40.
    warnings : Where the method is outside its range. `str()` gives each as a sentence.
    is_water_like : The liquid is no thicker than cold water, so every factor is 1.
    flow_factor, efficiency_factor, head_factor : Multiply the figures on water.

    >>> from pumpbook.pumps import RPM
    >>> correction = viscous_correction(110 / 3600, 77, 2950 * RPM, 120e-6)
    >>> round(110 * correction.flow_factor, 1), round(77 * correction.head_factor(1.0), 1)
    (103.2, 72.2)
    """

    parameter: float
    warnings: tuple[Text, ...] = ()
    is_water_like: bool = False

    @property
    def in_range(self) -> bool:
        """Whether B is below 40, where the method ends."""
        return self.is_water_like or self.parameter < LARGEST_PARAMETER

    @property
    def limited_parameter(self) -> float:
        """B as the factors use it, from 1 to 40."""
        return 1.0 if self.is_water_like else min(max(self.parameter, 1.0), LARGEST_PARAMETER)

    @property
    def flow_factor(self) -> float:
        """C_Q, the viscous flow over the water flow."""
        return float(2.71 ** (-0.165 * log10(self.limited_parameter) ** 3.15))

    @property
    def efficiency_factor(self) -> float:
        """C_η, the viscous efficiency over the water efficiency."""
        held = self.limited_parameter
        return float(held ** (-0.0547 * held**0.69))

    def head_factor(self, flow_over_best: float) -> float:
        """C_H, the viscous head over the water head, at a share of the best-efficiency flow."""
        if not (isinstance(flow_over_best, float) and 0.0 <= flow_over_best < inf):
            check_given_number("flow_over_best", flow_over_best, minimum=0)
        return max(1 - (1 - self.flow_factor) * float(max(flow_over_best, 0.0) ** 0.75), 0.0)

    def from_water(self, flow: float, head: float) -> tuple[float, float]:
        """The best-efficiency flow and head on the liquid, from those on water."""
        return flow * self.flow_factor, head * self.head_factor(1)

    def to_water(self, flow: float, head: float) -> tuple[float, float]:
        """The best-efficiency flow and head on water, from those on the liquid."""
        return flow / self.flow_factor, head / self.head_factor(1)


def viscous_correction(
    flow: float, head: float, speed: float, kinematic_viscosity: float
) -> ViscousCorrection:
    """The factors by which a viscous liquid lowers a centrifugal pump's flow, head and efficiency.

    It is for Newtonian liquids up to 4000 cSt, radial impellers, and B below 40. Outside that
    range, the result has warnings. `RotodynamicPump.for_liquid` applies the correction to a whole
    curve.

    Parameters
    ----------
    flow : At best efficiency on water [m³/s].
    head : Per stage, at best efficiency on water [m].
    speed : Such as `2950 * RPM` [rad/s].
    kinematic_viscosity : 1 cSt is 1e-6 [m²/s].

    References
    ----------
    ANSI/HI 9.6.7, with its constants from secondary sources.

    The standard's first example is 110 m³/h and 77 m at 2950 rpm, on 120 cSt:

    >>> from pumpbook.pumps import RPM
    >>> found = viscous_correction(110 / 3600, 77, 2950 * RPM, 120e-6)
    >>> round(found.parameter, 2), round(found.flow_factor, 3), round(found.efficiency_factor, 3)
    (5.52, 0.938, 0.738)
    """
    check_number("flow", flow, "m³/s", above=0)
    check_number("head", head, "m", above=0)
    check_speed("speed", speed)
    check_number("kinematic_viscosity", kinematic_viscosity, "m²/s", above=0)
    warn_of_unit("flow", flow, unit_slips.FLOW)
    warn_of_unit("kinematic_viscosity", kinematic_viscosity, unit_slips.KINEMATIC_VISCOSITY)
    size = (flow / FLOW_UNIT) ** 0.375 * (speed / SPEED_UNIT) ** 0.25
    parameter = 16.5 * sqrt(kinematic_viscosity / VISCOSITY_UNIT) * head**0.0625 / size
    if kinematic_viscosity <= WATER_LIKE_VISCOSITY:
        return ViscousCorrection(parameter, is_water_like=True)
    warnings = _range_warnings(parameter, kinematic_viscosity)
    if parameter > 1 and specific_speed(speed, flow, head) > LARGEST_SPECIFIC_SPEED:
        warnings.append(
            Message(
                "The viscous correction is for radial impellers, with a specific speed under "
                "{limit}. This pump is above that: ask its maker for the corrected curve.",
                limit=Measure(LARGEST_SPECIFIC_SPEED, q.SPECIFIC_SPEED),
            )
        )
    return ViscousCorrection(parameter, tuple(warnings))


def correction_for_duty(flow: float, head: float, kinematic_viscosity: float) -> ViscousCorrection:
    """The first estimate for a pump not yet chosen, from the viscous flow and head per stage.

    Choose a pump whose water duty is the flow and the head, each over `flow_factor`.

    >>> round(correction_for_duty(100 / 3600, 70, 120e-6).flow_factor, 3)
    0.934
    """
    size = (flow / FLOW_UNIT) ** 0.25 * head**0.125
    parameter = 2.80 * sqrt(kinematic_viscosity / VISCOSITY_UNIT) / size
    if kinematic_viscosity <= WATER_LIKE_VISCOSITY:
        return ViscousCorrection(parameter, is_water_like=True)
    return ViscousCorrection(parameter, tuple(_range_warnings(parameter, kinematic_viscosity)))


def _range_warnings(parameter: float, kinematic_viscosity: float) -> list[Text]:
    warnings: list[Text] = []
    if parameter >= LARGEST_PARAMETER:
        warnings.append(
            Message(
                "The liquid is too viscous for the correction: its parameter B is {parameter}, "
                "and the method ends at 40. The figures are those for 40, so the pump will do "
                "worse than shown. Warm the liquid or use a positive-displacement pump.",
                parameter=Measure(parameter, q.NUMBER),
            )
        )
    if kinematic_viscosity > LARGEST_VISCOSITY * (1 + 1e-9):
        warnings.append(
            Message(
                "The viscous correction holds up to {limit}. Ask the maker for test results.",
                limit=Measure(LARGEST_VISCOSITY, q.KINEMATIC_VISCOSITY),
            )
        )
    return warnings
