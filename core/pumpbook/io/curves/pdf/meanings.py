"""What each line of a plot can be, by its labels, its colour, its shape and the axes' reach."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from pumpbook.errors import quoted
from pumpbook.io.curves.model import PLOTTED
from pumpbook.io.curves.pdf.charts import Plot
from pumpbook.io.curves.pdf.details import diameter_in, label_details, speeds_in, spelled_out
from pumpbook.io.curves.pdf.geometry import Point, crossings, height_at, spaced
from pumpbook.io.curves.pdf.labels import is_in_order, labels_of
from pumpbook.io.curves.pdf.lines import Line, PlotLines
from pumpbook.io.curves.pdf.model import ChartAxis, DrawnCurve
from pumpbook.io.curves.pdf.text import Word
from pumpbook.io.curves.pdf.titles import TitledRow, read_title
from pumpbook.io.curves.vocabulary import to_si

_NOT_A_CURVE = re.compile(
    r"system|anlage|npsh ?a\b|npsh av|\blimit|\bmcsf|min\w*\.? flow|scfm|air cons|toleran", re.I
)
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


def _is_setting(label: str) -> bool:
    details = label_details(label)
    return bool(details.diameter or details.speed)


def _read_labels(candidate: Candidate, labels: Sequence[Word], *, by_speed: bool) -> None:
    """A lone "n = 2900" is for the whole chart, unless its curves are told apart `by_speed`."""
    curve, ends = candidate.curve, (candidate.line.points[0], candidate.line.points[-1])
    # An impeller or a speed says more than the name of the quantity does.
    for label in sorted(labels, key=lambda label: not _is_setting(label.text)):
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
        elif by_speed and speeds_in(text):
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
        candidate = Candidate(
            line, plot, DrawnCurve(tuple(line.points), plot.flow.axis, of_markers=line.of_markers)
        )
        candidate.axes = [axis for axis in plot.values if _reaches(candidate, axis)]
        if not line.is_straight or line.box.width > 0.25 * plot.box.width:
            found.append(candidate)
    labels = labels_of([each.line for each in found], lines, phrases, plot.box)
    speeds = {speed for own in labels.values() for word in own for speed in speeds_in(word.text)}
    for each in found:
        _read_labels(each, labels[each.line], by_speed=len(speeds) > 1)
        each.curve.label = spelled_out(each.curve.label, phrases)
        colour = each.line.pen.colour
        if each.line.pen.is_coloured:
            each.axes = [axis for axis in each.axes if colour in axis.colours] or each.axes
        shaped = [a for a in each.axes if _has_shape(a.axis.meaning, each.values(a.axis))]
        if not shaped:
            each.doubt("It has not the shape of a pump's curve on any axis of its chart.")
        each.axes = shaped
    _tell_heads_from_others(found)
    _settle_heads(plot, lines, found)
    _doubt_system_curves(lines, found)
    return found


def _doubt_system_curves(lines: PlotLines, found: Sequence[Candidate]) -> None:
    """A system curve with no label is a parabola from zero flow, and its duty is usually marked."""
    heads = [each for each in found if each.meaning == "head" and not each.curve.doubt]
    for each in (each for each in found if heads and each.axes and not each.is_labelled):
        points = each.values(heads[0].axes[0].axis)
        (first, low), (last, high) = points[0], points[-1]
        misses = (abs(low + (high - low) * (q / last) ** 2 - h) for q, h in points)
        if first > 0.02 * last or high <= low or max(misses) > 0.04 * (high - low):
            continue
        duties = (
            (x, height_at(head.line.points, x))
            for head in heads
            for x in crossings(each.line.points, head.line.points)
        )
        is_marked = any(lines.is_marked(duty) for duty in duties)
        # An NPSH may have this shape, but a power hardly ever has.
        each.axes = [] if is_marked else each.on("npsh_required")
        if not each.axes:
            each.doubt("It rises with the square of the flow, as a system curve does.")


def _is_beside_bolder(each: Candidate, other: Candidate) -> bool:
    own, bold = each.line, other.line
    ends = (abs(a - b) for a, b in zip(own.box.span(False), bold.box.span(False), strict=True))
    if own.pen.boldness >= 0.6 * bold.pen.boldness or max(ends) > 0.1 * bold.box.width:
        return False
    heads, bold_heads = (c.values(c.axes[0].axis) for c in (each, other))
    return all(abs(h - height_at(bold_heads, q)) < 0.12 * bold_heads[0][1] for q, h in heads)


def _tell_heads_from_others(found: Sequence[Candidate]) -> None:
    ends = {each: each.values(own[0].axis) for each in found if (own := each.on("head"))}
    falling = [each for each, points in ends.items() if points[-1][1] < 0.85 * points[0][1]]
    for each in ends if falling else ():
        # A power may rise and then fall to just below where it began.
        if each not in falling and each.on("power") and _bulge(ends[each]) > 0.5:
            each.axes = [axis for axis in each.axes if axis not in each.on("head")]
    falling = [each for each in ends if each.on("head")]
    rest = [each for each in found if each.axes and each not in falling]
    taken = {axis for each in rest for axis in each.axes}
    for each in falling:
        # A falling line is a head, unless another axis would then have no line at all.
        others = {axis for axis in each.axes if axis not in each.on("head")}
        if len(falling) == 1 or not others or (others <= taken and len(rest) >= len(taken)):
            each.axes = each.on("head")


def _settle_heads(plot: Plot, lines: PlotLines, found: Sequence[Candidate]) -> None:
    heads = [each for each in found if each.meaning == "head" and not each.curve.doubt]
    full = [each for each in heads if each.starts_at_left and not each.line.is_straight]
    pens = {each.line.pen for each in full if not each.line.pen.dash}
    for each in heads:
        is_usual = each.line.pen in pens if pens else not each.line.pen.dash
        points = each.values(each.axes[0].axis)
        is_arched = is_usual and _bulge(points) > 0.03
        # Lines of equal power, or of equal use of air, are labelled too, but they are hollow.
        is_contour = each.line.pen.dash or (full and _bulge(points) < -0.05)
        is_named = bool(each.curve.label) and not is_contour
        is_part = points[0][0] > 0.12 * points[-1][0] and not _is_setting(each.curve.label)
        if each.line.is_straight and (full or not each.starts_at_left):
            each.doubt("It is straight, and may only mark a limit.")
        elif is_part and lines.turns_at_end(each.line):
            each.doubt("It is the edge of a field, as on a chart of a whole range of pumps.")
        elif not each.curve.label and any(_is_beside_bolder(each, other) for other in heads):
            each.doubt("It runs beside a bolder curve, and may be its tolerance or its shadow.")
        elif not (each.starts_at_left or is_named or is_arched or len(heads) == 1):
            each.doubt("It does not start near zero flow, and may be a contour or part of a curve.")
        elif each.line.pen.dash and pens and not each.curve.label:
            each.doubt("It is dashed and has no label, and may only mark a limit.")
        elif each.line.box.width < 0.15 * plot.box.width and not (is_named or each.starts_at_left):
            each.doubt("It is short, and may be only part of a curve.")
    _check_labels([each for each in heads if not each.curve.doubt])


def _check_labels(heads: Sequence[Candidate]) -> None:
    """Drops labels that repeat, and all if a larger impeller, speed or voltage gives less head."""
    sized = []
    counts = Counter(each.curve.label for each in heads)
    for each in (each for each in heads if counts[each.curve.label] > 1):
        each.curve.label = ""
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
    _read_bare_diameters(heads)
    for each in heads if len(heads) > 1 else ():
        if not each.curve.details.variant:
            each.curve.note = "No label tells it from the curves beside it. Check which it is."


def _read_bare_diameters(heads: Sequence[Candidate]) -> None:
    """Labels such as 185 and /170 are impellers if the heads go with their squares."""
    matches = [re.fullmatch(r"(/ ?)?(\d{1,3}(?:[.,]\d{1,3})?)", each.curve.label) for each in heads]
    sizes = [diameter_in(match[2], is_diameter=True) if match else None for match in matches]
    known = [size for size in sizes if size and 0.07 < size.si < 0.8]
    if len(known) < max(len(heads), 3) or len({size.unit for size in known}) > 1:
        return
    # Frequencies and shares of full speed go with their squares too, but they are round.
    is_round = all(size.number <= 120 and not size.number % 5 for size in known)
    tops = (max(head for _, head in each.values(each.axes[0].axis)) for each in heads)
    shares = [top / size.si**2 for top, size in zip(tops, known, strict=True)]
    spread = max(size.si for size in known) / min(size.si for size in known)
    if not is_round and spread > 1.12 and max(shares) / min(shares) < spread**0.4:
        for each, size in zip(heads, known, strict=True):
            text = f"{size.number:g} {size.unit.symbol}"
            each.curve.details = label_details(text)
            each.curve.note = (
                f"Its label, {quoted(each.curve.label)}, is taken as a {text} impeller."
            )


def contour_label(text: str) -> tuple[float, bool] | None:
    """The efficiency that a label may give, and whether it has a per cent sign."""
    match = _PERCENTAGE.fullmatch(text)
    return (float(match[1].replace(",", ".")), bool(match[2])) if match else None


def has_setting(label: str) -> bool:
    """Whether a label gives a voltage, a frequency or a share of full speed."""
    return bool(_SETTING.search(label))
