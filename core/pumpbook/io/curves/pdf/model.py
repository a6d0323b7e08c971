"""What is found in a data sheet.

Places are in points on the page as it is displayed, from its top left corner, with y downward.
"""

from dataclasses import dataclass, field

from pumpbook.io.curves.model import Amount, CurveDetails
from pumpbook.io.curves.pdf.geometry import Box, Point
from pumpbook.io.curves.ticks import TickScale
from pumpbook.units.table import Unit


@dataclass(frozen=True, eq=False)
class ChartAxis:
    """A row or column of numbers, which lie in `box`.

    `meaning` is "flow", one of PLOTTED, or "" if it is anything else or is unknown. The scale's
    distances are y if the axis `is_vertical`, and otherwise x. Its numbers include any factor in
    the title. `of_motor` marks a power or efficiency that is not the shaft's.
    """

    title: str
    meaning: str
    unit: Unit | None
    scale: TickScale
    is_vertical: bool
    box: Box
    of_motor: bool = False

    def value_at(self, point: Point) -> float:
        return self.scale.value_at(point[self.is_vertical])


@dataclass(eq=False)
class DrawnCurve:
    """A line on a chart, by rising flow.

    `meaning` is one of PLOTTED, or "" for a line that is unknown or is not the pump's, such as a
    system curve or the motor's power. `doubt` is a sentence, and is empty only if the curve is
    certain. `heads` are the head curves that an efficiency, power or NPSH belongs to. `note` is a
    warning that goes with the curve when it is used.

    An efficiency that was read from contours has no axis. Its points are where they cross the head
    curve, and `percentages` has the efficiency at each. A curve is `of_markers` if only its points
    are drawn.
    """

    points: tuple[Point, ...]
    flow_axis: ChartAxis
    axis: ChartAxis | None = None
    meaning: str = ""
    label: str = ""
    details: CurveDetails = field(default_factory=CurveDetails)
    doubt: str = ""
    heads: tuple["DrawnCurve", ...] = ()
    note: str = ""
    percentages: tuple[float, ...] = ()
    of_markers: bool = False


@dataclass(frozen=True)
class OfferedDetails:
    """The model names, speeds and impeller diameters in some text, the likeliest first."""

    names: tuple[str, ...] = ()
    speeds: tuple[Amount, ...] = ()
    diameters: tuple[Amount, ...] = ()

    def __add__(self, other: "OfferedDetails") -> "OfferedDetails":
        return OfferedDetails(
            tuple(dict.fromkeys(self.names + other.names)),
            tuple(dict.fromkeys(self.speeds + other.speeds)),
            tuple(dict.fromkeys(self.diameters + other.diameters)),
        )


@dataclass(frozen=True, eq=False)
class SheetChart:
    """One plot. Stacked plots are separate charts, which may share a flow axis.

    `box` is its frame, and `region` also holds all of its axes and their titles.
    """

    box: Box
    region: Box
    flow_axis: ChartAxis
    value_axes: tuple[ChartAxis, ...]
    curves: tuple[DrawnCurve, ...]
    offered: OfferedDetails = OfferedDetails()


@dataclass(frozen=True, eq=False)
class SheetPage:
    """One page, counted from 0.

    `untraced` says why a page may hold a chart that only the tracer can read: "scan", "picture" or
    "outlines", for numbers that are drawn as shapes. `fault` is a sentence, if it cannot be read.
    """

    index: int
    width: float
    height: float
    charts: tuple[SheetChart, ...] = ()
    offered: OfferedDetails = OfferedDetails()
    untraced: str = ""
    fault: str = ""

    @property
    def curves(self) -> list[DrawnCurve]:
        return [curve for chart in self.charts for curve in chart.curves]

    def companions(self, head: DrawnCurve) -> list[DrawnCurve]:
        """The efficiency, power and NPSH curves that are believed to belong to a head curve."""
        return [curve for curve in self.curves if head in curve.heads]
