"""The diagram of a pressure as a column of liquid."""

from pumpbook.calculators.declaration import Results
from pumpbook.calculators.sketching import (
    given,
    guide,
    height,
    showing,
    sketch,
    to_page,
    worded,
)
from pumpbook.forms import Values
from pumpbook.report import symbols as s
from pumpbook.report.diagrams import Diagram
from pumpbook.units import quantities as q


def head_diagram(values: Values, results: Results) -> Diagram:
    head = results["head"]
    gauge, surface = to_page([0, head], 22, 134, span=30, gap=30)
    if values["head"] is None:
        reading = given("{}", values, "pressure")
        rise = worded("Head\n{}", head, q.HEAD, is_exact=True)
    else:
        reading = worded("{}", results["gauge_pressure"], q.GAUGE_PRESSURE, is_exact=True)
        rise = given("Head\n{}", values, "head")
    if head >= 0:
        description = "The liquid in an open column stands as high above a gauge as its head."
        column = s.tank(170, surface - 12, 28, gauge + 12, surface)
    else:
        description = "A vacuum holds up a column of liquid, from an open surface to the gauge."
        basin = s.tank(156, surface - 8, 56, surface + 20, surface)
        tube = s.line(170, surface + 10, 170, gauge - 8, 198, gauge - 8, 198, surface + 10)
        column = showing("", basin, s.box(170, gauge - 8, 28, surface + 10 - gauge), tube)
    return sketch(
        description,
        column,
        s.line(144, gauge, 170, gauge),
        showing("pressure", s.gauge(140, gauge, gauge), s.label(126, gauge + 4, reading, "end")),
        guide(170, 226, gauge),
        guide(198, 226, surface),
        height("head", 226, gauge, surface, rise),
        height=160,
    )
