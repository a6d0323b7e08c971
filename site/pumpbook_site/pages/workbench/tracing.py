"""A tracing that is under way: its marks, the step that it is at, and their undo history."""

from dataclasses import replace
from math import dist, isfinite
from typing import Any

from pumpbook.errors import InputError
from pumpbook.io.curves.model import PLOTTED
from pumpbook.io.curves.picture import Framing, Place, Projection
from pumpbook_site.history import History
from pumpbook_site.pages.workbench.curve_controls import unit_named
from pumpbook_site.pages.workbench.traced_curve import CORNERS, CROSSINGS, TracedCurve, TracingStep
from pumpbook_site.pages.workbench.traced_family import TracedFamily

HEAD_CURVE: TracingStep = ("head", "curve")
MOST_MARKS = 100
# A draft names a step by its place in this list, so a new one goes last.
STEPS: list[TracingStep] = [
    ("flow", "axis"),
    *((quantity, part) for quantity in PLOTTED for part in ("axis", "curve")),
    CORNERS,
    CROSSINGS,
]


def _place(pair: Any) -> Place:
    x, y = map(float, pair)
    if not isfinite(x + y):
        raise ValueError(pair)
    return x, y


def _from_draft(kept: dict[str, Any]) -> TracedCurve:
    return TracedCurve(
        _place(kept["size"]),
        {STEPS[step]: tuple(map(_place, places)) for step, places in kept["marks"]},
        {(str(name), int(index)): str(text) for name, index, text in kept["typed"]},
        {quantity: unit_named(quantity, symbol) for quantity, symbol in kept["units"].items()},
        frozenset(map(str, kept.get("logarithmic", ()))),
    )


def _marks_for_draft(traced: TracedCurve) -> dict[str, Any]:
    return {
        "marks": [(STEPS.index(step), places) for step, places in traced.marks.items()],
        "typed": [(*mark, text) for mark, text in traced.typed.items()],
    }


class Tracing:
    """Takes places in the picture as it is `shown`, and keeps them in the picture's own pixels.

    While it `is_following`, the next tap on a curve follows the whole line.
    """

    def __init__(self, family: TracedFamily, step: TracingStep = STEPS[0]) -> None:
        self.history = History(family)
        self._prefers_points = False
        self.go_to(step)

    @classmethod
    def from_draft(cls, kept: dict[str, Any]) -> "Tracing":
        before, after = (
            [_from_draft(kept | each) for each in kept.get(side, ())]
            for side in ("before", "after")
        )
        family = TracedFamily((*before, _from_draft(kept), *after), len(before))
        return cls(family.with_current(family.current), STEPS[kept["step"]])

    def to_draft(self) -> dict[str, Any]:
        traced, members, index = self.traced, self.family.members, self.family.index
        return _marks_for_draft(traced) | {
            "size": traced.size,
            "step": STEPS.index(self.step),
            "units": {quantity: unit.symbol for quantity, unit in traced.units.items() if unit},
            "logarithmic": sorted(traced.logarithmic),
            "before": list(map(_marks_for_draft, members[:index])),
            "after": list(map(_marks_for_draft, members[index + 1 :])),
        }

    @property
    def family(self) -> TracedFamily:
        return self.history.current

    @property
    def traced(self) -> TracedCurve:
        """The curve that is in hand."""
        return self.family.current

    def _record(self, traced: TracedCurve, field: str = "") -> None:
        self.history.record(self.family.with_current(traced), field)

    def _take_up(self, family: TracedFamily, field: str = "") -> None:
        self.history.record(family, field)
        self.go_to(HEAD_CURVE)

    @property
    def places(self) -> list[Place]:
        """The marks of the present step."""
        return list(self.traced.places(self.step))

    @property
    def shown(self) -> Framing:
        """The corners are marked on the picture as it was taken."""
        return Framing(Projection(), self.traced.size) if self.step == CORNERS else self.traced.view

    def go_to(self, step: TracingStep) -> None:
        self.step = step
        self.selected = len(self.places) - 1
        self.is_following = step[1] == "curve" and not (self.places or self._prefers_points)

    def go_on(self) -> None:
        """Go to the next step, if this one is complete."""
        if self.step == CORNERS:
            self.traced.check_corners()
            self.go_to(STEPS[0])
        elif self.step[1] == "axis":
            self.traced.axis(self.step[0])
            self.go_to(STEPS[STEPS.index(self.step) + 1])

    def choose_following(self, *, is_following: bool) -> None:
        self.is_following = is_following and self.step[1] == "curve"
        self._prefers_points = not is_following

    def change(self, field: str, **changes: Any) -> None:
        self._record(replace(self.traced, **changes), field)

    def _put(self, index: int, shown: Place, *, is_nudge: bool = False) -> None:
        """Add or move a mark of this step. A run of nudges to one mark is undone as one."""
        (x, y), (width, height) = self.shown.projection.inverse(shown), self.traced.size
        places = self.places
        places[index : index + 1] = [(min(max(x, 0), width), min(max(y, 0), height))]
        field = f"{self.step} {index}" if is_nudge else ""
        self._record(self.traced.with_places(self.step, places), field)
        self.selected, self.is_following = index, False

    def _tap(self, place: Place) -> None:
        places = self.places
        if self.step == CORNERS and len(places) == 4:
            self._put(min(range(4), key=lambda index: dist(places[index], place)), place)
        elif len(places) >= MOST_MARKS:
            raise InputError("", f"A step takes {MOST_MARKS} points at most. Move one instead.")
        else:
            self._put(len(places), place)

    def mark(self, action: str, numbers: list[float]) -> None:
        places, selected = self.places, self.selected
        match action, numbers:
            case "tap", [x, y]:
                self._tap((x, y))
            case "move", [index, x, y] if 0 <= index < len(places):
                self._put(int(index), (x, y))
            case "select", [index] if places:
                self.selected = int(index) % len(places)
            case "nudge", [across, down] if places:
                x, y = self.shown.projection(places[selected])
                self._put(selected, (x + across, y + down), is_nudge=True)
            case "remove-mark", _ if places:
                self._record(self.traced.without_mark(self.step, selected))
                self.go_to(self.step)
                self.selected = min(selected, self.selected)
            case "clear-marks", _ if places:
                traced = self.traced
                for _ in places:
                    traced = traced.without_mark(self.step, 0)
                self._record(traced)
                self.go_to(self.step)
            case "add-curve", _:
                self._take_up(self.family.with_another())
            case "remove-curve", _:
                self._take_up(self.family.without_current())
            case "choose-curve", [index] if 0 <= index < len(self.family.members):
                self._take_up(replace(self.family, index=int(index)), "curve")
            case "undo-mark" | "redo-mark", _:
                self._step_through_history(is_undo=action == "undo-mark")

    def follow(self, framing: Framing, pixels: bytes, tap: Place, reach: float) -> None:
        if self.step[1] == "curve":
            places = self.traced.followed(self.step[0], framing, pixels, tap, reach)
            if len(places) > MOST_MARKS:
                raise InputError("", f"A curve takes {MOST_MARKS} points at most. Remove some.")
            self._record(self.traced.with_places(self.step, places))
            self.go_to(self.step)

    def _step_through_history(self, *, is_undo: bool) -> None:
        """Undo or redo, and go to the step that it changed."""
        before = self.traced
        if self.history.undo() if is_undo else self.history.redo():
            changed = (s for s in STEPS if _entries(before, s) != _entries(self.traced, s))
            self.go_to(next(changed, self.step))


def _entries(traced: TracedCurve, step: TracingStep) -> object:
    """All that the reader has entered in one step."""
    name, part = step
    if part == "curve":
        return traced.places(step)
    typed = {mark: text for mark, text in traced.typed.items() if mark[0] == name}
    return traced.places(step), typed, traced.units.get(name), name in traced.logarithmic
