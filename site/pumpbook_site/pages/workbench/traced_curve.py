"""The marks that were made on a picture, and the pump curve that they give."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import asin, degrees, floor, log10

from pumpbook.errors import InputError, Text, quoted
from pumpbook.io.curves.curve import Curve, CurvePoints, Point, checked
from pumpbook.io.curves.model import PLOTTED
from pumpbook.io.curves.pdf.geometry import distance_to_line, distance_to_segment
from pumpbook.io.curves.picture import (
    Calibration,
    Framing,
    PictureAxis,
    Place,
    Projection,
    box_around,
    straightened,
)
from pumpbook.io.curves.source_picture import LONGEST_SIDE, SourceAxis, SourcePicture
from pumpbook.io.curves.ticks import TickScale
from pumpbook.io.curves.vocabulary import PERCENT, spelled_unit
from pumpbook.units.numbers import plain_number, read_numeral
from pumpbook.units.table import Unit

NOUNS = {
    "flow": "flow",
    "head": "head",
    "efficiency": "efficiency",
    "power": "power",
    "npsh_required": "NPSHr",
}
# A point may stray below zero, or a crossing from the head curve, by this share of an axis.
_STRAY = 0.03
# Axes this many degrees out of square move a far point by about 2% of an axis.
_SKEWED = 1.0
# A followed line that starts this near to zero flow starts there, under the ink of the frame.
_AT_SHUT_OFF = 0.006
# A line is followed in a picture whose flow axis is about this long, and whose sides are no longer.
_FOLLOWED_AXIS, _LONGEST_FOLLOWED = 900, 1700

# What is being marked: a quantity's "axis" or "curve", or one of the two steps below.
TracingStep = tuple[str, str]
CORNERS: TracingStep = ("picture", "corners")
CROSSINGS: TracingStep = ("contour", "crossings")


def _rounded(value: float, axis: PictureAxis, noun: str) -> float:
    """The value to about a thousandth of its axis, which is as finely as a picture can be read."""
    span = value if axis.is_logarithmic else max(axis.values) - min(axis.values)
    if value < -_STRAY * span:
        raise InputError("", f"A point lies below zero {noun}. Move it, or check that axis.")
    return max(round(value, 3 - floor(log10(span or 1))), 0.0) + 0.0


@dataclass(frozen=True)
class TracedCurve:
    """The marks made on a picture of this `size`, in its own pixels, and the curve that they give.

    `typed` holds the value at each mark of an axis, and at each crossing of a contour, by the first
    word of its step and the mark's index. It also holds the curve's name, diameter and speed, at
    index 0. `logarithmic` names the axes that are so.
    """

    size: Place
    marks: Mapping[TracingStep, tuple[Place, ...]] = field(default_factory=dict)
    typed: Mapping[tuple[str, int], str] = field(default_factory=dict)
    units: Mapping[str, Unit | None] = field(default_factory=lambda: {"efficiency": PERCENT})
    logarithmic: frozenset[str] = frozenset()

    @classmethod
    def on_scales(
        cls, size: Place, scales: Mapping[str, TickScale], units: Mapping[str, Unit]
    ) -> "TracedCurve":
        """A pump's kept picture with its axes marked, from their `scales` of pixels to SI."""
        left, bottom = (min(scales[x].ticks, key=lambda t: t[1])[0] for x in ("flow", "head"))
        marks, typed = {}, {}
        for name, scale in scales.items():
            places = ((at, bottom) if name == "flow" else (left, at) for at, _ in scale.ticks)
            marks[name, "axis"] = tuple(places)
            for index, (_, value) in enumerate(scale.ticks):
                typed[name, index] = f"{units[name].from_si(value):.6g}"
        logarithmic = frozenset(name for name, scale in scales.items() if scale.is_logarithmic)
        return cls(size, marks, typed, {"efficiency": PERCENT, **units}, logarithmic)

    def places(self, step: TracingStep) -> tuple[Place, ...]:
        return self.marks.get(step, ())

    def with_places(self, step: TracingStep, places: Sequence[Place]) -> "TracedCurve":
        return replace(self, marks={**self.marks, step: tuple(places)})

    def without_mark(self, step: TracingStep, index: int) -> "TracedCurve":
        """The mark's value goes with it, and each later mark keeps its own."""
        places, typed = self.places(step), dict(self.typed)
        if step[1] != "curve":
            typed = {
                (name, each - (name == step[0] and each > index)): text
                for (name, each), text in typed.items()
                if (name, each) != (step[0], index)
            }
        return replace(self, typed=typed).with_places(step, places[:index] + places[index + 1 :])

    @cached_property
    def view(self) -> Framing:
        """The picture as it is read: straightened, if it has four sound corners."""
        if len(corners := self.places(CORNERS)) == 4:
            with suppress(InputError):
                return straightened(corners, self.size)
        return Framing(Projection(), self.size)

    def check_corners(self) -> None:
        corners = self.places(CORNERS)
        if 0 < len(corners) < 4:
            raise InputError("", "Mark all four corners of the chart's frame, or remove them.")
        if corners:
            straightened(corners, self.size)

    def text(self, name: str, index: int) -> str:
        return self.typed.get((name, index), "").strip()

    def value(self, name: str, index: int) -> float:
        """The number that was typed for a mark of an axis, or for a crossing."""
        is_crossing, text = name == CROSSINGS[0], self.text(name, index)
        quantity = "efficiency" if is_crossing else name
        noun, unit = NOUNS[quantity], PERCENT if is_crossing else self.units.get(name)
        mark = f"crossing {index + 1}" if is_crossing else f"mark {index + 1} of the {noun} axis"
        if not text:
            raise InputError("", f"Type the {noun} at {mark.replace(f'the {noun}', 'its')}.")
        try:
            numeral = read_numeral(text[:40])
        except InputError as error:
            raise InputError("", f"At {mark}, {error.problem}") from error
        typed = f"At {mark}, {quoted(text)}"
        if numeral.rest and spelled_unit(quantity, numeral.rest) != unit:
            remedy = "Type a percentage." if is_crossing else "Choose the unit below it."
            raise InputError("", f"{typed} is not a plain number. {remedy}")
        if numeral.doubtful:
            raise InputError("", f"{typed} could be read two ways. Write it without a comma.")
        if is_crossing and not 1 <= numeral.value <= 100:
            raise InputError("", f"{typed} is not a percentage. Type one from 1 to 100.")
        if numeral.value and not 1e-9 < abs(numeral.value) < 1e9:
            raise InputError("", f"{typed} is not a possible {noun}. Check it.")
        return numeral.value

    def axis(self, quantity: str) -> PictureAxis:
        """The axis in the straightened picture. An InputError says what it still needs."""
        places, noun = self.places((quantity, "axis")), NOUNS[quantity]
        if len(places) < 2:
            raise InputError("", f"Mark two points on the {noun} axis.")
        values = tuple(self.value(quantity, index) for index in range(len(places)))
        if self.text(quantity, len(places)):
            mark = f"mark {len(places) + 1} of the {noun} axis"
            raise InputError("", f"There is a value for {mark}. Tap its tick, or clear it.")
        if not self.units.get(quantity):
            raise InputError("", f"Choose the unit of the {noun} axis.")
        axis = PictureAxis(
            tuple(map(self.view.projection, places)), values, quantity in self.logarithmic
        )
        problem = ""
        if len(set(values)) < len(values):
            marks = "both marks" if len(values) == 2 else "two marks"
            problem = f"has the same value at {marks}. Correct one."
        elif axis.is_crowded:
            problem = "has two marks in one place. Move them far apart."
        elif axis.is_logarithmic and min(values) <= 0:
            problem = "is set as logarithmic, so its values must be above zero. Mark other ticks."
        else:
            try:
                axis.scale()
            except InputError:
                problem = "has values that do not rise from one end to the other. Check each mark."
        if problem:
            raise InputError("", f"The {noun} axis {problem}")
        return axis

    def doubt(self, quantity: str) -> str:
        """What the reader should know about a sound axis that is not shown to be even."""
        axis, start = self.axis(quantity), f"The {NOUNS[quantity]} axis"
        scale, count = axis.scale(), len(axis.places)
        for number, place in enumerate(axis.places, 1):
            if distance_to_segment(place, *axis.ends) > _STRAY * axis.length:
                return f"{start} has marks that are out of line, such as mark {number}. Check them."
        if count == 2:
            assumed = "evenly logarithmic" if axis.is_logarithmic else "even"
            return f"{start} has two marks, so it is assumed to be {assumed}. A third checks that."
        if scale.is_even:
            start_at, *inner, end_at = (distance for distance, _ in scale.ticks)
            if any(0.15 < (each - start_at) / (end_at - start_at) < 0.85 for each in inner):
                return ""
            return f"{start} has marks only near its ends. Add one near the middle, to check it."
        if min(axis.values) > 0 and TickScale(scale.ticks, not axis.is_logarithmic).is_even:
            if axis.is_logarithmic:
                return f"{start} looks even, not logarithmic. If it is, switch off Logarithmic."
            return f"{start} looks logarithmic. If it is, switch on Logarithmic."
        if count > 3:
            return (
                f"{start} is uneven, so it is read between its {count} marks. "
                "Check that each is right, and that every numbered tick has one."
            )
        low, (distance, value), high = scale.ticks
        even = plain_number(TickScale((low, high), axis.is_logarithmic).value_at(distance), 3)
        return (
            f"{start} is uneven: on an even one, mark {axis.values.index(value) + 1} would be "
            f"{even}, not {plain_number(value)}. If it is right, mark every tick and grid line."
        )

    @cached_property
    def _calibrations(self) -> dict[str, Calibration]:
        return {}

    def calibration(self, quantity: str) -> Calibration:
        if quantity not in self._calibrations:
            self._calibrations[quantity] = Calibration(self.axis("flow"), self.axis(quantity))
        return self._calibrations[quantity]

    def read(self, quantity: str, place: Place) -> tuple[float, float]:
        """The flow and value at a place, in the axes' units."""
        calibration = self.calibration(quantity)
        across, up = calibration.read(self.view.projection(place))
        flow = _rounded(across, calibration.horizontal, "flow")
        return flow, _rounded(up, calibration.vertical, NOUNS[quantity])

    def _upright(self, quantity: str) -> Projection:
        return self.view.projection.then(self.calibration(quantity).upright)

    def by_flow(self, quantity: str) -> list[Place]:
        """The marks of a curve, from the least flow to the greatest."""
        return sorted(self.places((quantity, "curve")), key=self._upright(quantity))

    def _points(self, quantity: str) -> list[Point]:
        points = {self.read(quantity, place) for place in self.places((quantity, "curve"))}
        if quantity == "efficiency":
            per_percent = PERCENT.to_si(1) / (self.units.get(quantity) or PERCENT).to_si(1)
            for index, place in enumerate(self.places(CROSSINGS)):
                efficiency = self.value(CROSSINGS[0], index) * per_percent
                points.add((self.read("head", place)[0], efficiency))
        return sorted(points)

    def _stray_crossings(self) -> Iterator[str]:
        upright, reach = self._upright("head"), _STRAY * self.axis("flow").length
        line = [upright(place) for place in self.by_flow("head")]
        for number, place in enumerate(map(upright, self.places(CROSSINGS)), 1):
            if distance_to_line(place, line) > reach:
                yield f"Crossing {number} is not on the head curve. Move it to where they meet."

    def curve(self) -> tuple[Curve, list[Text]]:
        """The curve and its warnings. Until it is complete, an InputError says what to do next."""
        self.check_corners()
        self.calibration("head")
        traces, flow_unit = {}, self.units["flow"]
        for quantity in PLOTTED:
            if (points := self._points(quantity)) and flow_unit:
                unit = self.units.get(quantity) or PERCENT
                traces[quantity] = CurvePoints(tuple(points), flow_unit, unit)
        if "head" not in traces or len({flow for flow, _ in traces["head"].points}) < 2:
            raise InputError("", "Tap the head curve, which needs two or more points.")
        curve, warnings = checked(Curve(traces))
        return curve, [*self._stray_crossings(), *warnings]

    def axis_doubts(self) -> Iterator[str]:
        """What may make every point wrong, however well the curve was followed."""
        yield from filter(None, map(self.doubt, self._axes_in_use))
        if skew := self.skew_doubt():
            yield skew

    def skew_doubt(self) -> str:
        """A picture that is only turned keeps its axes square, so a skew is a slip or a slant."""
        (a, b), (c, d) = self.axis("flow").direction, self.axis("head").direction
        if (angle := degrees(asin(min(abs(a * c + b * d), 1)))) < _SKEWED:
            return ""
        return (
            f"The axes are {plain_number(angle, 2)}° out of square. Zoom in to check the marks at "
            "their ends. If the picture was taken at an angle, straighten it."
        )

    @property
    def _axes_in_use(self) -> list[str]:
        return ["flow", *(each for each in PLOTTED if self.places((each, "curve")))]

    def framing_to_follow(self, quantity: str) -> Framing:
        """The upright part of the picture in which a quantity's curve may lie."""
        calibration = self.calibration(quantity)
        marks = (*calibration.horizontal.places, *calibration.vertical.places)
        left, top, right, bottom = box_around(map(calibration.upright, marks), 0.75)
        (x, y), length = calibration.origin, calibration.horizontal.length
        box = (max(left, x - length / 30), top, right, min(bottom, y + length / 30))
        scale = min(_FOLLOWED_AXIS / length, 2)
        return self.view.cropped(calibration.upright, box, scale, _LONGEST_FOLLOWED)

    def followed(
        self, quantity: str, framing: Framing, pixels: bytes, tap: Place, reach: float
    ) -> list[Place]:
        """A curve's marks, once the line at a tap on these pixels replaces those at its flows."""
        from pumpbook.io.curves.following import follow_line  # only those who trace need it

        upright, onto = self._upright(quantity), framing.projection
        flows = [onto(place)[0] for place in self.places(("flow", "axis"))]
        origin = upright.inverse.then(onto)(self.calibration(quantity).origin)
        width, across = int(framing.size[0]), (min(flows), max(flows))
        line = follow_line(pixels, width, tap, reach, across, origin)
        if abs(line[0][0] - origin[0]) < _AT_SHUT_OFF * (across[1] - across[0]):
            line[0] = origin[0], line[0][1]
        first, last = line[0][0] - 5, line[-1][0] + 5
        kept = (p for p in self.places((quantity, "curve")) if not first <= onto(p)[0] <= last)
        return sorted((*kept, *map(onto.inverse, line)), key=upright)

    def framing_to_keep(self) -> Framing:
        """The upright chart, with room for its numbers."""
        upright, names = self._upright("head"), self._axes_in_use
        places = (p for name in names for k in ("axis", "curve") for p in self.places((name, k)))
        box = box_around(map(upright, places), 0.13)
        return self.view.cropped(self.calibration("head").upright, box, 2, LONGEST_SIDE)

    def source_picture(self, framing: Framing, image: str) -> SourcePicture:
        """The picture to keep with the pump, from an image that was made to this framing."""
        axes = {}
        for name in self._axes_in_use:
            places = map(framing.projection, self.places((name, "axis")))
            scale = self.axis(name).scale(x if name == "flow" else y for x, y in places)
            axes[name] = SourceAxis(scale, self.units[name] or PERCENT)
        return SourcePicture.of_region(image, (0, 0, *framing.size), axes)
