"""The inputs that describe a displacement pump, shared by calculators and the workbench."""

from pumpbook.forms import Choice, Number, Option, Values, is_one_of
from pumpbook.pumps.displacement import MECHANISMS
from pumpbook.units import quantities as q


def is_reciprocating(values: Values) -> bool:
    return values["mechanism"] not in (None, "rotary")


MECHANISM = Choice(
    "mechanism",
    "Mechanism",
    tuple(Option(name, each.label) for name, each in MECHANISMS.items()),
    default="rotary",
)
DISPLACEMENT = Number(
    "displacement",
    "Volume per turn",
    q.VOLUME,
    minimum=1e-9,
    maximum=10,
    example="0.5 L",
    help="Of the whole pump.",
)
SLIP = Number("slip", "Slip", q.PERCENTAGE, minimum=0, maximum=0.9, default="5 %")
SLIP_PRESSURE = Number(
    "slip_pressure",
    "Slip is at pressure",
    q.PRESSURE_DIFFERENCE,
    minimum=1e3,
    optional=True,
    advanced=True,
)
SLIP_VISCOSITY = Number(
    "slip_viscosity",
    "Slip is at viscosity",
    q.DYNAMIC_VISCOSITY,
    above=0,
    optional=True,
    advanced=True,
    help="Blank: this liquid's.",
    when=is_one_of("mechanism", "rotary"),
)
MECHANICAL_EFFICIENCY = Number(
    "mechanical_efficiency",
    "Mechanical efficiency",
    q.EFFICIENCY,
    above=0.01,
    maximum=1,
    default="70 %",
    help="Assumed. Far less on thick liquids.",
)
SOFTNESS = Number(
    "softness",
    "Liquid factor, K",
    minimum=1,
    maximum=3,
    default="1.4",
    advanced=True,
    help="Assumed, for water. More for liquids that compress more.",
    when=is_reciprocating,
)
