"""What each line of a plot can be, by its labels, its colour, its shape and the axes' reach."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from pumpbook.errors import quoted
from pumpbook.io.curves.model import PLOTTED
from pumpbook.io.curves.pdf.charts import Plot
from pumpbook.io.curves.pdf.details import label_details
from pumpbook.io.curves.pdf.geometry import Point, height_at, spaced
from pumpbook.io.curves.pdf.labels import is_in_order, labels_of
from pumpbook.io.curves.pdf.lines import Line, PlotLines
from pumpbook.io.curves.pdf.model import ChartAxis, DrawnCurve
from pumpbook.io.curves.pdf.text import Word
from pumpbook.io.curves.pdf.titles import TitledRow, read_title
from pumpbook.io.curves.vocabulary import to_si

_NOT_A_CURVE = re.compile(r"system|anlage|npsh ?a\b|npsh av|\blimit|\bmcsf|min\w*\.? flow", re.I)
_POWER_VALUE = re.compile(r"[\d.,/ ½¼¾]+ ?(b?hp|kw|cv|ps)\.?", re.IGNORECASE)
_PERCENTAGE = re.compile(r"(?:(?:η|eta|eff\w*\.?) ?[=:]? ?)?(\d\d(?:[.,]\d)?) ?(%)?", re.I)
_READING = re.compile(
    r"\d ?(m³/h|m3/h|l/s|l/min|gpm|m|ft|°[CF])(?!\w)|^(Q|H|BEP|MEI) ?[=:≥>]", re.I
)
_SETTING = re.compile(r"\d ?(V|Volts?|VDC|Hz|%)(?!\w)", re.IGNORECASE)
_SYMBOL = re.compile(r"(P[12]?|Q?-?H|η|eta)( ?[\[(].*)?")


@dataclass(eq=False)
class Candidate:
    """A line while its meaning is settled. `axes` are those that it may still be read on."""

    line: Line
    plot: Plot
    curve: DrawnCurve
    axes: list[TitledRow] = field(default_factory=list)
    of_motor: bool = False
    is_labelled: bool = False

    def values(self, axis: ChartAxis) -> list[Point]:
        """Flows and values at even distances along the line, in SI where the units are known."""
        flow_axis, points = self.curve.flow_axis, spaced(self.line.points, 21)
        flow = flow_axis.unit.to_si(1) if flow_axis.unit else 1
        value = to_si(1, axis.unit) if axis.unit else 1
        return [(flow * flow_axis.value_at(p), value * axis.value_at(p)) for p in points]

    def on(self, meaning: str) -> list[TitledRow]:
        return [each for each in self.axes if each.axis.meaning == meaning]

    @property
    def meaning(self) -> str:
        return self.axes[0].axis.meaning if len(self.axes) == 1 else ""

    @property
    def starts_at_left(self) -> bool:
        first, last = (self.curve.flow_axis.value_at(self.line.points[end]) for end in (0, -1))
        return first < 0.12 * last or self.line.box.left < self.plot.box.left + 3

    def doubt(self, reason: str) -> None:
        self.curve.doubt = self.curve.doubt or reason


def _bulge(points: Sequence[Point]) -> float:
    """How far the middle of a curve stands above its chord, as a share of its range."""
    values = [value for _, value in points]
    middle = height_at(points, (points[0][0] + points[-1][0]) / 2)
    return (middle - (values[0] + values[-1]) / 2) / (max(values) - min(values) or 1)


def _has_shape(meaning: str, points: Sequence[Point]) -> bool:
    values = [value for _, value in points]
    first, last, top = values[0], values[-1], max(values)
    is_from_zero = points[0][0] < 0.02 * points[-1][0]
    if meaning == "head":
        climb = max(v - low for v, low in zip(values, accumulate(values, min), strict=True))
        return last < first and last < 0.97 * top and climb < 0.18 * top
    if meaning == "efficiency":
        is_humped = _bulge(points) > 0.08 and top > 1.02 * first
        return is_humped and top <= 1 and not (is_from_zero and first > 0.1 * top)
    if meaning == "npsh_required":
        return _bulge(points) < 0.05 and last > 0.9 * top
    return not (meaning == "power" and is_from_zero and first < 0.02 * top)


def _reaches(candidate: Candidate, axis: TitledRow) -> bool:
    (top, bottom), box = candidate.plot.reach(axis), candidate.line.box
    values = [axis.axis.scale.value_at(y) for y in (box.top, box.bottom)]
    return top <= box.top and box.bottom <= bottom and min(values) > -0.03 * max(values)


def _read_labels(candidate: Candidate, labels: Sequence[Word]) -> None:
    curve, ends = candidate.curve, (candidate.line.points[0], candidate.line.points[-1])
    for label in labels:
        text, heading = label.text, read_title(label.text)
        is_at_end = min(map(label.box.distance_to, ends)) < 3 * label.size
        if _NOT_A_CURVE.search(text):
            candidate.doubt(f"It is labelled {quoted(text)}, and so is not the pump's own curve.")
            candidate.axes = []
        elif _POWER_VALUE.fullmatch(text):
            if not candidate.starts_at_left:
                candidate.doubt(f"It may be a line of equal power, {quoted(text)}.")
            curve.label = curve.label or text
        elif _PERCENTAGE.fullmatch(text):
            if is_at_end and candidate.starts_at_left and text[0].isdigit():
                curve.label = curve.label or text
        elif heading.meaning in PLOTTED and not heading.vague and not text[0].isdigit():
            is_quantity = (
                _SYMBOL.fullmatch(text) or read_title(re.sub(r"\b\w\d*\b", "", text)).meaning
            )
            # A pump may be named P1 or H2.
            if is_quantity and (own := candidate.on(heading.meaning)) and "=" not in text:
                candidate.axes, candidate.is_labelled = own, True
                candidate.of_motor |= heading.of_motor
                curve.label = curve.label or text
            elif is_quantity and heading.meaning == "power" and not re.search(r"\d", text):
                candidate.doubt(f"It is labelled {quoted(text)}, but its chart has no such axis.")
            elif not is_quantity or re.fullmatch(r"P\d", text):
                curve.label = curve.label or text
        elif _READING.search(text) or re.match(r"[^Ø]{4,}=|n ?=", text):
            continue
        # A few words with no figure are more often a remark than a name.
        elif re.search(r"\d", text) or is_at_end or len(label.parts) < 3:
            curve.label = curve.label or text


def candidates_in(plot: Plot, lines: PlotLines, phrases: Sequence[Word]) -> list[Candidate]:
    """The lines of a plot that may be curves, from the highest down."""
    graphs = [
        each for each in lines.long if each.is_graph and each.box.width > 0.06 * plot.box.width
    ]
    found = []
    for line in sorted(graphs, key=lambda line: line.box.top):
        line.keep_rising()
        candidate = Candidate(line, plot, DrawnCurve(tuple(line.points), plot.flow.axis))
        candidate.axes = [axis for axis in plot.values if _reaches(candidate, axis)]
        if not line.is_straight or line.box.width > 0.25 * plot.box.width:
            found.append(candidate)
    labels = labels_of([each.line for each in found], lines.short, phrases, plot.box)
    for each in found:
        _read_labels(each, labels[each.line])
        colour = each.line.pen.colour
        if max(colour) - min(colour) > 0.15:
            each.axes = [axis for axis in each.axes if colour in axis.colours] or each.axes
        shaped = [a for a in each.axes if _has_shape(a.axis.meaning, each.values(a.axis))]
        if not shaped:
            each.doubt("It has not the shape of a pump's curve on any axis of its chart.")
        each.axes = shaped
    _settle_heads(plot, found)
    return found


def _settle_heads(plot: Plot, found: Sequence[Candidate]) -> None:
    falling = [each for each in found if each.on("head")]
    taken = {axis for each in found if each not in falling for axis in each.axes}
    for each in falling:
        # A falling line is a head, unless another axis would then have no line at all.
        if len(falling) == 1 or all(a in taken for a in each.axes if a not in each.on("head")):
            each.axes = each.on("head")
    heads = [each for each in falling if each.meaning == "head" and not each.curve.doubt]
    full = [each for each in heads if each.starts_at_left and not each.line.is_straight]
    pens = {each.line.pen for each in full if not each.line.pen.dash}
    for each in heads:
        is_named = bool(each.curve.label) and not each.line.pen.dash
        is_usual = each.line.pen in pens if pens else not each.line.pen.dash
        is_arched = is_usual and _bulge(each.values(each.axes[0].axis)) > 0.03
        if each.line.is_straight and (full or not each.starts_at_left):
            each.doubt("It is straight, and may only mark a limit.")
        elif not (each.starts_at_left or is_named or is_arched or len(heads) == 1):
            each.doubt("It does not start near zero flow, and may be a contour or part of a curve.")
        elif each.line.pen.dash and pens and not each.curve.label:
            each.doubt("It is dashed and has no label, and may only mark a limit.")
        elif each.line.box.width < 0.15 * plot.box.width and not (is_named or each.starts_at_left):
            each.doubt("It is short, and may be only part of a curve.")
    _check_labels([each for each in heads if not each.curve.doubt])


def _check_labels(heads: Sequence[Candidate]) -> None:
    """Drops the labels if a larger impeller, speed or voltage would give less head."""
    sized = []
    for each in heads:
        label = (
            "" if each.is_labelled and not re.search(r"\d", each.curve.label) else each.curve.label
        )
        details = each.curve.details = label_details(label)
        amount, setting = details.diameter or details.speed, _SETTING.search(label)
        if amount or (setting and re.match(r"\d", label)):
            sized.append((amount.si if amount else float(re.findall(r"\d+", label)[0]), each))
    kinds = {re.sub(r"[\d.,/ ]+", "", each.curve.label) for _, each in sized}
    if len(kinds) == 1 and not is_in_order([size for size, _ in reversed(sized)]):
        for _, each in sized:
            each.curve.label, each.curve.details = "", label_details("")
            each.curve.note = "Its label could not be told from those beside it. Check which it is."


def contour_label(text: str) -> tuple[float, bool] | None:
    """The efficiency that a label may give, and whether it has a per cent sign."""
    match = _PERCENTAGE.fullmatch(text)
    return (float(match[1].replace(",", ".")), bool(match[2])) if match else None


def has_setting(label: str) -> bool:
    """Whether a label gives a voltage, a frequency or a share of full speed."""
    return bool(_SETTING.search(label))
