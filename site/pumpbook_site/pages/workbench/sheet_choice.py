"""The curves that the reader has chosen on a page of a data sheet, and the pump that they give."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

from pumpbook.errors import InputError, Text
from pumpbook.io.curves.curve import Curve, amount_text
from pumpbook.io.curves.model import PLOTTED, Amount, CurveDetails
from pumpbook.io.curves.pdf.choice import ChosenCurve, chosen_curve
from pumpbook.io.curves.pdf.geometry import Box, Point, distance_to_line
from pumpbook.io.curves.pdf.model import (
    ChartAxis,
    DrawnCurve,
    OfferedDetails,
    SheetChart,
    SheetPage,
)
from pumpbook.io.curves.source_picture import SourceAxis, SourcePicture
from pumpbook.io.curves.vocabulary import UNITS
from pumpbook.units.table import Unit
from pumpbook_site.pages.workbench.curve_controls import (
    LONGEST_NAME,
    bare_unit,
    read_setting,
)
from pumpbook_site.pages.workbench.curve_use import family_among, without_settings
from pumpbook_site.pages.workbench.traced_curve import NOUNS

DETAILS = {"name": "Model", "speed": "Tested speed", "diameter": "Tested impeller"}
# Room around the charts, in points.
_MARGIN = 10


def region_of(page: SheetPage, charts: list[SheetChart]) -> Box:
    """The part of a page that shows these charts with their axes. With none, it is all of it."""
    whole = Box(0, 0, page.width, page.height)
    boxes = [chart.region for chart in charts]
    return Box.joining(boxes).grown(_MARGIN).within(whole) if boxes else whole


@dataclass
class SheetChoice:
    """`chosen` has at most one curve of each meaning, and one whose meaning is still to be given.

    `offered` is from the whole sheet's text.
    `typed` holds the `DETAILS` that the reader has typed in place of those that were found.
    A correction outlasts the choice of another head curve.
    """

    page: SheetPage
    offered: OfferedDetails
    chosen: list[ChosenCurve] = field(default_factory=list)
    flow_unit: Unit | None = None
    typed: dict[str, str] = field(default_factory=dict)
    keeps_family: bool = True
    _last_head: DrawnCurve | None = None
    _corrected: dict[DrawnCurve, ChosenCurve] = field(default_factory=dict)
    _axis_units: dict[tuple[ChartAxis | None, str], Unit | None] = field(default_factory=dict)

    @property
    def head(self) -> ChosenCurve | None:
        return next((each for each in self.chosen if each.meaning == "head"), None)

    def of(self, drawn: DrawnCurve) -> ChosenCurve | None:
        return next((each for each in self.chosen if each.drawn is drawn), None)

    def chart_of(self, drawn: DrawnCurve) -> SheetChart:
        return next(chart for chart in self.page.charts if drawn in chart.curves)

    def nearest(self, place: Point, reach: float) -> DrawnCurve | None:
        """The curve that a tap means. Contours have only points, which lie on their head curve."""
        lines = (curve for curve in self.page.curves if not curve.percentages)
        near = [(distance_to_line(place, curve.points), curve) for curve in lines]
        distance, curve = min(near, key=lambda each: each[0], default=(0, None))
        return curve if distance <= reach else None

    def add(self, drawn: DrawnCurve) -> None:
        """Choose a curve. A head curve brings its own efficiency, power and NPSH."""
        new = self._reading(drawn)
        self._put(new)
        if new.meaning == "head":
            # Of two that may be its power, say, the certain one is put last, and so is kept.
            for each in sorted(self.page.companions(drawn), key=lambda each: not each.doubt):
                if (companion := self._reading(each)).meaning not in ("", "head"):
                    self._put(companion)

    def _reading(self, drawn: DrawnCurve) -> ChosenCurve:
        """The curve as it was found, with the reader's corrections of it, its like and its axis."""
        likes = (
            replace(each, drawn=drawn)
            for each in reversed(self._corrected.values())
            if each.meaning == drawn.meaning and _is_like(drawn, each.drawn)
        )
        read = self._corrected.get(drawn) or next(likes, ChosenCurve.as_found(drawn))
        return replace(read, unit=self._axis_units.get((read.axis, read.meaning), read.unit))

    def _leave_head(self, old: DrawnCurve, new: DrawnCurve) -> None:
        """What was typed for one head curve holds for another, unless their labels differ in it."""
        before, after = _found_texts(old.details), _found_texts(new.details)
        self.typed = {name: x for name, x in self.typed.items() if before[name] == after[name]}
        self.chosen = [c for c in self.chosen if c.drawn is old or new in c.drawn.heads]
        if old.flow_axis.unit != new.flow_axis.unit:
            self.flow_unit = None

    def remove(self, drawn: DrawnCurve) -> None:
        self.chosen = [each for each in self.chosen if each.drawn is not drawn]

    def _put(self, new: ChosenCurve) -> None:
        if new.meaning == "head":
            if self._last_head and self._last_head is not new.drawn:
                self._leave_head(self._last_head, new.drawn)
            self._last_head = new.drawn
        kept = [c for c in self.chosen if c.meaning != new.meaning and c.drawn is not new.drawn]
        self.chosen = sorted([*kept, new], key=lambda each: (*PLOTTED, "").index(each.meaning))

    def set_meaning(self, old: ChosenCurve, meaning: str) -> None:
        axes = self.chart_of(old.drawn).value_axes
        fitting = [axis for axis in (old.axis, *axes) if axis and axis.meaning == meaning]
        only = axes[0] if len(axes) == 1 else None
        self.set_axis(replace(old, meaning=meaning), next(iter(fitting), old.axis or only))

    def set_axis(self, old: ChosenCurve, axis: ChartAxis | None) -> None:
        unit = self._axis_units.get((axis, old.meaning), axis.unit) if axis else old.unit
        is_fitting = unit in UNITS.get(old.meaning, ())
        self._correct(replace(old, axis=axis, unit=unit if is_fitting else None))

    def set_unit(self, old: ChosenCurve, unit: Unit | None) -> None:
        if old.axis:
            self._axis_units[old.axis, old.meaning] = unit
        self._correct(replace(old, unit=unit))

    def _correct(self, new: ChosenCurve) -> None:
        self._corrected.pop(new.drawn, None)  # so that the newest is last
        self._corrected[new.drawn] = new
        self._put(new)

    def unchosen(self) -> list[Text]:
        """Names each quantity that is drawn against the head curve's flows, but is not chosen."""
        if not (head := self.head):
            return []
        flows = head.drawn.flow_axis
        drawn = {c.meaning for c in self.page.curves if c.flow_axis is flows}
        lacking = drawn - {each.meaning for each in self.chosen}
        return [
            f"No {NOUNS[name]} curve is chosen. Tap one if it holds for your pump."
            for name in PLOTTED
            if name in lacking
        ]

    def text_of(self, detail: str) -> str:
        found = _found_texts(self.head.drawn.details)[detail] if self.head else ""
        return self.typed.get(detail, found or self.supposed(detail))

    def supposed(self, detail: str) -> str:
        """The sheet's only speed or impeller, for a curve whose chart and label state none."""
        if not self.head or detail in self.typed or _found_texts(self.head.drawn.details)[detail]:
            return ""
        # Several head curves are at several diameters or speeds, so one figure cannot serve all.
        heads = [c.details for c in self.page.curves if c.meaning == "head"]
        is_shared = len(heads) < 2 or (detail == "speed" and all(c.diameter for c in heads))
        is_open = is_shared and detail != "name" and not self.head.drawn.details.variant
        offers = self.offers(detail)
        return offers[0] if len(offers) == 1 and is_open else ""

    def offers(self, detail: str) -> list[str]:
        """What the sheet's text gives for a detail, the nearest to the head curve first."""
        offered = self.page.offered + self.offered
        if self.head:
            offered = self.chart_of(self.head.drawn).offered + offered
        if detail == "name":
            return list(offered.names)
        return [*map(amount_text, offered.speeds if detail == "speed" else offered.diameters)]

    def bare_unit(self, detail: str) -> Unit:
        """The unit of a speed or diameter that is typed without one. It is the sheet's own."""
        head = self.head
        if head and detail == "diameter":
            offered = self.chart_of(head.drawn).offered + self.page.offered
            if stated := head.drawn.details.diameter or next(iter(offered.diameters), None):
                return stated.unit
        return bare_unit(detail, head.unit if head else None)

    def amount(self, detail: str) -> Amount | None:
        """The speed or diameter in its box."""
        try:
            return read_setting(detail, self.text_of(detail), self.bare_unit(detail))
        except InputError as error:
            raise InputError(detail, error.problem) from error

    def curve(self) -> tuple[Curve, list[Text], list[Curve]]:
        """The curve, its warnings and its family. Until there is one, an InputError says why."""
        head = self.head
        if any(not each.meaning for each in self.chosen):
            raise InputError("", "Say what the curve that you tapped shows, or remove it.")
        if head is None:
            raise InputError("", "Tap your pump's head curve.")
        found, warnings = chosen_curve(head, self.chosen[1:], flow_unit=self.flow_unit)
        speed, diameter = self.amount("speed"), self.amount("diameter")

        def corrected(curve: Curve) -> Curve:
            """A correction holds for each curve of the family that had the same figure."""
            own, old = curve.facts, found.facts
            facts = replace(
                own,
                name=self.text_of("name").strip()[:LONGEST_NAME],
                variant="",
                speed=speed if own.speed == old.speed else own.speed,
                diameter=diameter if own.diameter == old.diameter else own.diameter,
            )
            return replace(curve, facts=facts)

        family = family_among(self._other_heads(head), found)
        return corrected(found), [*warnings, *self._strays(head)], [*map(corrected, family)]

    def _strays(self, head: ChosenCurve) -> list[Text]:
        return [
            f"The {NOUNS[each.meaning]} curve seems to belong to another head curve. "
            "Check its label on the page."
            for each in self.chosen[1:]
            if each.drawn.heads and head.drawn not in each.drawn.heads
        ]

    def _other_heads(self, head: ChosenCurve) -> list[Curve]:
        """The chart's other head curves, read as the reader has said that the chosen ones are."""

        def alike(drawn: DrawnCurve) -> ChosenCurve | None:
            likes = (each for each in self.chosen if _is_like(drawn, each.drawn))
            return next((replace(each, drawn=drawn) for each in likes), None)

        curves = []
        for drawn in self.chart_of(head.drawn).curves:
            other = alike(drawn)
            if other and other.meaning == "head" and drawn is not head.drawn:
                with_it = {c.meaning: c for c in map(alike, self.page.companions(drawn)) if c}
                with suppress(InputError):
                    curves.append(
                        chosen_curve(other, [*with_it.values()], flow_unit=self.flow_unit)[0]
                    )
        return curves

    @property
    def picture_region(self) -> Box:
        """What is kept with the pump: the charts of the chosen curves."""
        return region_of(self.page, [self.chart_of(each.drawn) for each in self.chosen])

    def picture(self, image: str) -> SourcePicture | None:
        """`image` shows the `picture_region`. There is none if the flow axis stands upright."""
        assert self.head
        flow = self.head.drawn.flow_axis
        unit = self.flow_unit or flow.unit
        if flow.is_vertical or not unit:
            return None
        axes = {"flow": SourceAxis(flow.scale, unit)}
        for each in self.chosen:
            if each.axis and each.unit and _is_in_line(each.drawn.flow_axis, flow):
                axes[each.meaning] = SourceAxis(each.axis.scale, each.unit)
        return SourcePicture.of_region(image, self.picture_region, axes)


def _is_like(drawn: DrawnCurve, model: DrawnCurve) -> bool:
    """Whether it was found to be the same kind of curve, and is in no further doubt."""
    is_same_kind = (drawn.meaning, drawn.axis) == (model.meaning, model.axis)
    return is_same_kind and drawn.doubt in ("", model.doubt)


def _found_texts(details: CurveDetails) -> dict[str, str]:
    parts = (without_settings(text, details) for text in (details.name, details.variant))
    name = ", ".join(filter(None, parts))
    speed, diameter = amount_text(details.speed), amount_text(details.diameter)
    return {"name": name, "speed": speed, "diameter": diameter}


def _is_in_line(axis: ChartAxis, other: ChartAxis) -> bool:
    """Whether two flow axes put each flow at the same place, to within a point."""
    return axis.unit == other.unit and all(
        abs(other.scale.distance_of(value) - at) < 1
        for at, value in axis.scale.ticks
        if value > 0 or not other.scale.is_logarithmic
    )
