"""The diagram of a tube's section and span."""

from pumpbook.calculators.declaration import Results
from pumpbook.calculators.sketching import (
    clamp,
    failure,
    given,
    showing,
    sketch,
    width,
)
from pumpbook.forms import Values
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import Diagram


def tube_diagram(values: Values, results: Results) -> Diagram:
    outside, span = values["outside_diameter"], values["span"]
    wall, half = clamp(72 * values["wall"] / outside, 3, 33), clamp(8 * span, 30, 96)
    left, right = 246 - half, 246 + half
    return sketch(
        "A tube in section, and full of water between two supports.",
        showing(
            "wall",
            s.circle(62, 74, 36, "wall"),
            s.circle(62, 74, 36 - wall, "liquid.edged"),
            s.arrow(62, 22, 62, 38, "mark"),
            s.label(62, 16, given("Wall {}", values, "wall"), "marked.middle"),
        ),
        width("outside_diameter", 26, 98, 120, given("Outside {}", values, "outside_diameter")),
        s.box(left - 8, 68, 2 * half + 16, 10, "liquid.edged"),
        *(s.polygon(x, 78, x - 8, 92, x + 8, 92, style="wall") for x in (left, right)),
        width("span", left, right, 104, given("Span {}", values, "span")),
        failure((246, 73), "Bends for good", (246, 56)) if span > results["longest_span"] else None,
        height=148,
    )
