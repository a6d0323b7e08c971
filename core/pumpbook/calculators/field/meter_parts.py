"""What the Pitot tube and the orifice meter have in common."""

from pumpbook.forms import Number, Values
from pumpbook.liquids.liquid import Liquid
from pumpbook.report import Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import quantities as q

NEEDS = ("density", "viscosity")
BORE = Number("diameter", "Pipe bore", q.DIAMETER, minimum=1e-3, maximum=20, example="100 mm")


def differential_field(example: str) -> Number:
    return Number(
        "differential",
        "Difference read",
        q.PRESSURE_DIFFERENCE,
        also=(q.HEAD,),
        above=0,
        example=example,
        help="A pressure, or a height of this liquid with its unit.",
    )


def explain_differential(work: Working, values: Values, liquid: Liquid) -> float:
    """The reading as a head, put into the working as h beside rho, mu and D."""
    explain_liquid(work, liquid, values, *NEEDS)
    reading = values["differential"]
    work.given(D=(values["diameter"], q.DIAMETER), Delta_p=(reading.value, q.PRESSURE_DIFFERENCE))
    is_head = reading.quantity is q.HEAD
    head: float = reading.value if is_head else liquid.head(reading.value)
    work.step("Difference in head", "h" if is_head else "h = Delta_p / (rho * g)", head, q.HEAD)
    return head


def explain_reynolds(work: Working, values: Values, liquid: Liquid, velocity: float) -> float:
    """From the mean velocity, which the working knows as v."""
    reynolds: float = velocity * values["diameter"] / liquid.kinematic_viscosity
    work.step("Reynolds number", "Re = rho * v * D / mu", reynolds)
    return reynolds
