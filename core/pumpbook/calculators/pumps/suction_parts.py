"""What the NPSH and suction-lift calculators have in common."""

from collections.abc import Callable

from pumpbook.errors import Text
from pumpbook.forms import (
    Choice,
    Field,
    Form,
    Number,
    Option,
    Toggle,
    Values,
    grouped,
    is_one_of,
    on_water,
)
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.liquids.atmosphere import SOURCE
from pumpbook.pumps.suction import (
    MARGIN_SOURCE,
    SERVICES,
    is_saturated,
    npsh_margin_rule,
    npsh_wanted,
)
from pumpbook.report import Working
from pumpbook.units import quantities as q

NEEDS = ("density", "vapor_pressure")
VALID_RANGE = "Steady flow from a still surface, with no gas coming out of solution."
SUCTION_LOSS = Number("suction_loss", "Suction line loss", q.HEAD, minimum=0, example="0.5 m")
SUPPLY_FIELDS = grouped(
    "Supply",
    ALTITUDE,
    Number(
        "surface_pressure",
        "Pressure on the surface",
        q.ABSOLUTE_PRESSURE,
        minimum=0,
        optional=True,
        help="Absolute. Blank for an open tank.",
    ),
)


def margin_fields(when: Callable[[Values], bool] | None = None) -> tuple[Field, ...]:
    """The service that sets the NPSH margin, and the reader's own figures in its place."""
    services = tuple(Option(name, label) for name, label in SERVICES.items())
    return grouped(
        "Margin",
        Choice("service", "Service", services, default="general", when=when),
        Number(
            "suction_specific_speed",
            "Suction specific speed",
            q.SPECIFIC_SPEED,
            above=0,
            optional=True,
            when=is_one_of("service", "chemical", "paper-stock"),
            help="Blank takes the stricter margin.",
        ),
        Toggle(
            "in_preferred_region",
            "In the preferred region",
            default="yes",
            when=is_one_of("service", "chemical"),
        ),
        Number(
            "margin_ratio",
            "Own margin ratio",
            minimum=1,
            maximum=10,
            optional=True,
            advanced=True,
            when=when,
        ),
        Number(
            "least_margin",
            "Own least margin",
            q.HEAD,
            density=on_water,
            minimum=0,
            optional=True,
            advanced=True,
            when=when,
        ),
    )


def explain_surface(work: Working, values: Values) -> float:
    """The absolute pressure on the surface, put into the working as p_s."""
    pressure, source = values["surface_pressure"], "as given"
    if pressure is None:
        pressure, source = atmosphere_from(values), SOURCE
    work.step("Pressure on the surface", "p_s", pressure, q.ABSOLUTE_PRESSURE, source=source)
    return float(pressure)


def explain_saturation(work: Working, surface_pressure: float, vapor_pressure: float) -> float:
    """The vapour pressure to work with. A saturated supply's is put into the working as p_v."""
    if not is_saturated(surface_pressure, vapor_pressure):
        return vapor_pressure
    note = (
        "The supply is within rounding of its boiling point, so the liquid is taken as "
        "saturated: its vapour pressure is the pressure on the surface."
    )
    work.step("Vapour pressure used", "p_v", surface_pressure, q.ABSOLUTE_PRESSURE, note=note)
    return surface_pressure


def explain_wanted(work: Working, values: Values) -> float:
    """The NPSH to provide, put into the working as NPSH_w beside NPSH_r."""
    service, required = values["service"], values["npsh_required"]
    ratio, margin = npsh_margin_rule(
        service, values["suction_specific_speed"], bool(values["in_preferred_region"])
    )
    source = "assumed" if service == "general" else MARGIN_SOURCE
    if values["margin_ratio"] is not None:
        ratio, source = values["margin_ratio"], "as given"
    if values["least_margin"] is not None:
        margin, source = values["least_margin"], "as given"
    wanted = npsh_wanted(required, ratio, margin)
    work.given(NPSH_r=(required, q.HEAD), r=(ratio, q.NUMBER), M_min=(margin, q.HEAD))
    work.step(
        "NPSH to provide", "NPSH_w = max(r * NPSH_r, NPSH_r + M_min)", wanted, q.HEAD, source=source
    )
    return wanted


def unused_inputs(values: Values) -> list[str]:
    """The altitude is of no use beside an absolute pressure on the surface."""
    assert isinstance(values, Form)
    surface = values.entry("surface_pressure").parsed
    # A gauge pressure is made absolute with the site's atmosphere.
    return ["altitude"] if surface and not surface.remark else []


def boiling_warnings(surface_pressure: float, vapor_pressure: float) -> list[Text]:
    boils = (
        "The vapour pressure is above the pressure on the surface, so the liquid boils in "
        "the tank. For a closed vessel, give its absolute pressure."
    )
    return [boils] if vapor_pressure > surface_pressure * 1.001 else []
