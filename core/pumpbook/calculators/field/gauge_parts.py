"""What the field test and the expected gauge readings have in common."""

from pumpbook.field.gauges import Tapping
from pumpbook.forms import Number, Values
from pumpbook.report import Working
from pumpbook.units import quantities as q

SIDES = ("suction", "discharge")


def height_field(side: str, example: str = "") -> Number:
    return Number(
        f"{side}_height",
        f"{side.title()} height",
        q.LENGTH,
        is_surveyed=True,
        minimum=-2000,
        maximum=2000,
        default="0 m",
        example=example,
        help="Gauge above pump.",
    )


def bore_field(side: str, example: str = "") -> Number:
    return Number(
        f"{side}_diameter",
        f"{side.title()} pipe bore",
        q.DIAMETER,
        minimum=1e-3,
        maximum=20,
        optional=True,
        example=example,
        help="At the gauge.",
    )


def tappings(values: Values) -> list[Tapping]:
    return [Tapping(values[f"{side}_height"], values[f"{side}_diameter"]) for side in SIDES]


def explain_tapping(work: Working, side: str, tapping: Tapping, flow: float) -> None:
    """Its height and velocity head, as z_s and h_vs for the suction. The working knows Q."""
    mark, title = side[0], f"{side.title()} velocity head"
    work.given(**{f"z_{mark}": (tapping.height, q.LENGTH)})
    if tapping.bore is None or flow == 0:
        work.step(title, f"h_v{mark}", 0.0, q.HEAD, note="Left out: it needs a bore and a flow.")
        return
    work.given(**{f"D_{mark}": (tapping.bore, q.DIAMETER)})
    equation = f"h_v{mark} = (4 * Q / (pi * D_{mark}**2))**2 / (2 * g)"
    work.step(title, equation, tapping.velocity_head(flow), q.HEAD)
