"""What the two viscous pump calculators have in common."""

from dataclasses import replace

from pumpbook.errors import Text
from pumpbook.forms import Values
from pumpbook.forms.liquid import liquid_fields
from pumpbook.liquids.liquid import Liquid
from pumpbook.pumps import viscous
from pumpbook.report import Output, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import quantities as q

NEEDS = ("density", "viscosity")
VALID_RANGE = (
    "Newtonian liquids up to 4000 cSt, radial impellers (US specific speed under 3000) and a "
    "parameter B under 40. Not for slurries, gels or paper stock. NPSH required rises too, and "
    "is not corrected here."
)
LIQUID_FIELDS = tuple(
    replace(field, example="petroleum-oil") if field.name == "liquid" else field
    for field in liquid_fields(*NEEDS)
)
FACTOR_OUTPUTS = (
    Output("parameter", "Parameter B", q.NUMBER, figures=3),
    Output("flow_factor", "Flow and head factor", q.NUMBER, figures=3),
    Output("efficiency_factor", "Efficiency factor", q.NUMBER, figures=3),
)


def start_working(values: Values, liquid: Liquid) -> Working:
    """The duty as Q, H and eta, and again in the correlation's units as Q_m, H_m and nu_m."""
    work = Working(
        Q=(values["flow"], q.FLOW),
        H=(values["head"], q.HEAD),
        eta=(values["efficiency"], q.EFFICIENCY),
        Q_m=(values["flow"] / viscous.FLOW_UNIT, q.NUMBER),
        H_m=(values["head"] / values["stages"], q.NUMBER),
        nu_m=(liquid.kinematic_viscosity / viscous.VISCOSITY_UNIT, q.NUMBER),
    )
    explain_liquid(work, liquid, values, *NEEDS)
    work.step(
        "Kinematic viscosity", "nu = mu / rho", liquid.kinematic_viscosity, q.KINEMATIC_VISCOSITY
    )
    return work


def explain_factors(
    work: Working, found: viscous.ViscousCorrection, efficiency: float
) -> dict[str, float]:
    """From B in the working to C_Q and eta_vis."""
    if found.held_parameter != found.parameter:
        note = "Up to 1 there is no correction." if found.in_range else "The method ends at 40."
        if found.is_water_like:
            note = "The liquid is no thicker than cold water, on which the pump was tested."
        work.step("Parameter used", "B", found.held_parameter, note=note)
    work.step("Flow and head factor", "C_Q = 2.71**(-0.165 * log10(B)**3.15)", found.flow_factor)
    work.step("Efficiency factor", "C_eta = B**(-0.0547 * B**0.69)", found.efficiency_factor)
    reduced = found.efficiency_factor * efficiency
    work.step("Viscous efficiency", "eta_vis = C_eta * eta", reduced, q.EFFICIENCY)
    return {
        "parameter": found.parameter,
        "flow_factor": found.flow_factor,
        "efficiency_factor": found.efficiency_factor,
        "viscous_efficiency": reduced,
    }


def warnings_for(liquid: Liquid, found: viscous.ViscousCorrection) -> list[Text]:
    outside = (
        "The viscous correction is for Newtonian liquids only. Do not rely on it for this one."
    )
    return [*([] if liquid.is_newtonian else [outside]), *liquid.warnings, *found.warnings]
