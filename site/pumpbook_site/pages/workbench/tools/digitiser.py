"""The digitiser: traces a pump curve from a picture, which stays with the page's script."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from math import dist, isfinite
from typing import Any

from markupsafe import Markup

from pumpbook.errors import InputError
from pumpbook.io.curves.model import PLOTTED
from pumpbook.io.curves.picture import Place
from pumpbook.io.curves.preview import curve_charts
from pumpbook.io.curves.vocabulary import PERCENT
from pumpbook.units.numbers import plain_number
from pumpbook_site.history import History
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.workbench.curve_controls import labelled, unit_named, unit_select
from pumpbook_site.pages.workbench.curve_use import use_curve
from pumpbook_site.pages.workbench.tool import Tool, ToolHost, tool_heading
from pumpbook_site.pages.workbench.traced_curve import NOUNS, TracedCurve, TracingStep
from pumpbook_site.store import Draft
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.forms import undo_buttons
from pumpbook_site.widgets.results import notices

LARGEST_PICTURE = 40_000_000
MOST_TAPS = 100
_STEPS: list[TracingStep] = [
    ("flow", "axis"),
    *((q, part) for q in PLOTTED for part in ("axis", "curve")),
]
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?")
_NUDGES = {"←": "left", "↑": "up", "↓": "down", "→": "right"}


def _title(quantity: str) -> str:
    return NOUNS[quantity][0].upper() + NOUNS[quantity][1:]


def _numbers(text: str) -> list[float]:
    """The numbers that the script sent with commas between them, or none if any is not a number."""
    parts = text.split(",")
    numbers = [float(part) for part in parts] if all(map(_NUMBER.fullmatch, parts)) else []
    return numbers if all(map(isfinite, numbers)) else []


def _place(pair: Any) -> Place:
    x, y = pair
    return float(x), float(y)


class DigitiserTool(Tool):
    """The script reports taps and drags in the picture's own pixels, and draws the marks.

    It stores the picture under the number `picture`. The rest of the tracing is kept as a draft.
    """

    def __init__(self, host: ToolHost, argument: str = "") -> None:
        super().__init__(host, argument)
        self.is_picture_lost = False
        self._replaced: dict[str, Any] = {}
        try:
            self._resume(self.kept.read())
        except (AttributeError, LookupError, TypeError, ValueError):
            self.picture = 0
            self._start(None)

    @property
    def kept(self) -> Draft:
        return self.host.browser.store.draft("tracing")

    def _resume(self, kept: dict[str, Any]) -> None:
        self.picture, self.is_picture_lost = int(kept["picture"]), False
        self._start(_place(kept["size"]))
        self.traced = TracedCurve(
            {_STEPS[step]: tuple(map(_place, places)) for step, places in kept["marks"]},
            {(quantity, index): str(text) for quantity, index, text in kept["typed"]},
            {quantity: unit_named(quantity, symbol) for quantity, symbol in kept["units"].items()},
        )
        self.history = History(self.traced.marks)
        self.step = _STEPS[kept["step"]]
        self.selected = len(self.places) - 1
        self._replaced = dict(kept["replaced"])

    def _keep(self) -> None:
        traced = self.traced
        if self.size:
            self.kept.write(
                picture=self.picture,
                replaced=self._replaced,
                size=self.size,
                step=_STEPS.index(self.step),
                marks=[(_STEPS.index(step), places) for step, places in traced.marks.items()],
                typed=[(*mark, text) for mark, text in traced.typed.items()],
                units={quantity: unit.symbol for quantity, unit in traced.units.items() if unit},
            )

    def _start(self, size: Place | None) -> None:
        self.size, self.step, self.selected = size, _STEPS[0], -1
        self.traced = TracedCurve(units={"efficiency": PERCENT})
        self.history = History(self.traced.marks)

    @property
    def places(self) -> list[Place]:
        """The marks of the present step."""
        return list(self.traced.marks.get(self.step, ()))

    def _put(self, index: int, place: Place | None, *, is_nudge: bool = False) -> None:
        """Add, move or remove a mark of this step. A run of nudges to one mark is undone as one."""
        assert self.size
        places = self.places
        if place:
            place = (min(max(place[0], 0), self.size[0]), min(max(place[1], 0), self.size[1]))
        places[index : index + 1] = [place] if place else []
        marks = self.traced.marks | {self.step: tuple(places)}
        self.history.record(marks, f"{self.step} {index}" if is_nudge else "")
        self.traced.marks = marks
        self.selected = min(index, len(places) - 1)

    def _show_history(self) -> None:
        """After an undo or a redo, go to the step whose marks it changed."""
        before, after = self.traced.marks, self.history.current
        changed = (step for step in _STEPS if before.get(step) != after.get(step))
        self.step, self.traced.marks = next(changed, self.step), after
        self.selected = len(self.places) - 1

    def _tap(self, place: Place) -> None:
        places = self.places
        if self.step[1] == "axis" and len(places) == 2:
            self._put(min((0, 1), key=lambda index: dist(places[index], place)), place)
        elif len(places) == MOST_TAPS:
            raise InputError("", f"A curve takes {MOST_TAPS} points at most. Move one instead.")
        else:
            self._put(len(places), place)

    def _mark(self, action: str, numbers: list[float]) -> None:
        places, selected = self.places, self.selected
        match action, numbers:
            case "tap", [x, y]:
                self._tap((x, y))
            case "move", [index, x, y] if 0 <= index < len(places):
                self._put(int(index), (x, y))
            case "select", [index] if places:
                self.selected = int(index) % len(places)
            case "nudge", [x, y] if places:
                moved = (places[selected][0] + x, places[selected][1] + y)
                self._put(selected, moved, is_nudge=True)
            case "remove-mark", _ if places:
                self._put(selected, None)

    def on_action(self, action: str, value: str) -> None:
        if action == "use":
            use_curve(self.host, self.argument, self.traced.curve()[0])
            self.kept.discard()
        else:
            self._trace(action, value)
            self._keep()

    def _set_aside(self) -> dict[str, Any]:
        """The present tracing, to come back to. It is empty if there are no marks."""
        return self.kept.read() | {"replaced": {}} if any(self.traced.marks.values()) else {}

    def _take_picture(self, width: float, height: float, picture: float = 0) -> None:
        if not (self.is_picture_lost and self.size == (width, height)):
            if tracing := self._set_aside():
                self._replaced = tracing
                text = "The new picture replaces your tracing."
                self.host.browser.notify(text, "Undo", "old-picture")
            self._start((width, height))
        self.picture, self.is_picture_lost = int(picture), False

    def _trace(self, action: str, value: str) -> None:
        numbers, step = _numbers(value), value.partition(":")[::2]
        if action == "picture" and len(numbers) in (2, 3) and min(numbers) > 0:
            self._take_picture(*numbers)
        elif action == "old-picture" and self._replaced:
            self._resume(self._replaced | {"replaced": self._set_aside()})
        elif action == "picture-lost":
            self.is_picture_lost = True
        elif action == "picture":
            limit = f"{LARGEST_PICTURE / 1e6:g} MB"
            raise InputError(
                "", f"That picture cannot be shown. Give a PNG or JPEG of up to {limit}."
            )
        elif action == "step" and step in _STEPS:
            self.step = (step[0], step[1])
            self.selected = len(self.places) - 1
        elif action == "next" and self.step[1] == "axis":
            self.traced.check_axis(self.step[0])
            self._trace("step", ":".join(_STEPS[_STEPS.index(self.step) + 1]))
        elif action in ("undo-mark", "redo-mark"):
            if self.history.undo() if action == "undo-mark" else self.history.redo():
                self._show_history()
        elif self.size:
            self._mark(action, numbers)

    def on_input(self, name: str, text: str) -> None:
        quantity, _, part = name.partition("-")
        if quantity in NOUNS and part == "unit":
            self.traced.units[quantity] = unit_named(quantity, text)
        elif quantity in NOUNS and part in ("1", "2"):
            self.traced.typed[quantity, int(part) - 1] = text
        self._keep()

    def tour(self) -> Iterator[None]:
        yield
        self.on_action("picture", "800,600")
        yield

    def _is_done(self, step: TracingStep) -> bool:
        if step[1] == "curve":
            return len(self.traced.marks.get(step, ())) > 1
        with suppress(InputError):
            self.traced.check_axis(step[0])
            return True
        return False

    def _step_button(self, step: TracingStep) -> Markup:
        return button(
            f"{_title(step[0])} {step[1]}{' ✓' * self._is_done(step)}",
            "step",
            ":".join(step),
            aria_pressed=str(step == self.step).lower(),
        )

    def _prompt(self) -> str:
        (quantity, part), count = self.step, len(self.places)
        noun = NOUNS[quantity]
        if self.is_picture_lost:
            return "The picture was not kept, but your marks were. Press New picture to open it."
        if part == "axis":
            return (
                f"Tap a numbered tick near the start of the {noun} axis.",
                f"Tap a numbered tick near the far end of the {noun} axis.",
                "Type the values at the two marks, and choose their unit.",
            )[count]
        units = self.traced.units
        if not count:
            return f"Tap along the {noun} curve, from end to end. Six to ten points are enough."
        try:
            flow, value = map(plain_number, self.traced.read(quantity, self.places[self.selected]))
        except InputError as error:
            return str(error.problem)
        across, up = (unit.symbol for unit in (units["flow"], units[quantity]) if unit)
        return f"Point {self.selected + 1} of {count} is {value} {up} at {flow} {across}."

    def _axis_fields(self, quantity: str) -> Markup:
        faults = {}
        for index in (0, 1):
            try:
                self.traced.value(quantity, index)
            except InputError as error:
                if self.traced.typed.get((quantity, index), "").strip():
                    faults[index] = error.problem

        def value(index: int) -> Markup:
            name, text = f"{quantity}-{index + 1}", self.traced.typed.get((quantity, index), "")
            box = tag(
                "input",
                type="text",
                inputmode="decimal",
                autocomplete="off",
                name=name,
                id=f"field-{name}",
                value=text,
                aria_invalid="true" if index in faults else None,
            )
            return labelled(f"At mark {index + 1}", name, tag("div.box", box))

        name = f"{quantity}-unit"
        unit = labelled("Unit", name, unit_select(name, quantity, self.traced.units.get(quantity)))
        return join(
            tag("div.fields.axis", value(0), value(1), unit),
            notices(list(faults.values()), self.host.units, "fail"),
        )

    def _controls(self) -> Markup:
        quantity, part = self.step
        following = _STEPS[_STEPS.index(self.step) + 1] if part == "axis" else None
        return tag(
            "section.inputs",
            tag(
                "div.part",
                tag("h2", f"{_title(quantity)} axis"),
                self._axis_fields(quantity),
                tag("p.note", "The scale must be even, not logarithmic."),
                tag(
                    "div.actions",
                    button(f"Next: {NOUNS[following[0]]} {following[1]}", "next"),
                ),
            )
            if following
            else None,
            tag(
                "div.part",
                tag("h2", "Steps"),
                tag("div.segments.stages", map(self._step_button, _STEPS[:3])),
                tag("p.note", "If the picture has these too, each against its own axis:"),
                tag("div.segments.stages.optional", map(self._step_button, _STEPS[3:])),
            ),
        )

    def _picture(self) -> Markup:
        def script_button(label: str, command: str, name: str) -> Markup:
            return tag("button.icon", label, type="button", data_do=command, aria_label=name)

        marks = [
            {"at": place, "axis": step[1] == "axis", "index": index, "live": step == self.step}
            for step, places in self.traced.marks.items()
            for index, place in enumerate(places)
        ]
        chooser = tag("input.unseen", type="file", accept="image/*")
        tools = tag(
            "div.actions",
            tag(
                "div.actions",
                script_button("−", "out", "Zoom out"),
                script_button("+", "in", "Zoom in"),
            ),
            tag(
                "div.actions", (script_button(k, way, f"Nudge {way}") for k, way in _NUDGES.items())
            ),
            tag("div.actions", undo_buttons(self.history, "undo-mark", "redo-mark")),
            button("Remove", "remove-mark", style=".quiet", disabled=not self.places),
            button("Last tracing", "old-picture", style=".quiet") if self._replaced else None,
            tag("label.button", "New picture", chooser),
        )
        invitation = tag(
            "div.awaited",
            tag("label.button.main", "Open a picture or photo", chooser),
            tag("p.note", "Or paste or drop a screenshot. It stays on this device."),
            tag("p.note", "A photo may be turned, but take it from directly above the page."),
        )
        return tag(
            "section.block.tracer",
            tag("p.prompt", self._prompt(), role="status", id="prompt") if self.size else None,
            tag(
                "div.picture",
                id="picture",
                data_keep=True,
                hidden=not self.size or self.is_picture_lost,
            ),
            tools if self.size else invitation,
            id="tracer",
            data_picture=self.picture,
            data_module="digitiser",
            data_marks=json.dumps(marks),
            data_selected=self.selected,
        )

    def render(self, canvas: Canvas) -> Markup:
        try:
            curve, warnings = self.traced.curve()
            preview = join(notices(warnings, canvas.units), canvas.charts(curve_charts(curve)))
        except InputError as error:
            curve, preview = None, tag("p.note", "Still to do: ", canvas.units.say(error.problem))
        use = button("Use this curve", "use", style=".main", disabled=not curve)
        return join(
            tool_heading("Trace a pump curve", use),
            tag(
                "div.columns.tracing",
                self._picture(),
                (self._controls(), tag("div.outputs", preview)) if self.size else None,
            ),
        )


TOOL = DigitiserTool
