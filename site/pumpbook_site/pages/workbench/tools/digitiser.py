"""The digitiser: traces a pump curve from a picture, which stays with the page's script."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any
from zlib import crc32

from markupsafe import Markup

from pumpbook.errors import InputError, Text
from pumpbook.io.curves.curve import Curve
from pumpbook.io.curves.picture import Framing, Place, Projection, square_onto
from pumpbook.io.curves.preview import curve_charts
from pumpbook.io.curves.source_picture import image_size
from pumpbook.io.project.pictures import PICTURE, scales_of
from pumpbook.io.project.schema import Document, node_at
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.workbench.curve_controls import SETTINGS, numbers_in, unit_named
from pumpbook_site.pages.workbench.curve_use import family_owner, use_as_other_curves, use_curve
from pumpbook_site.pages.workbench.source_pictures import drawn_units
from pumpbook_site.pages.workbench.tool import Tool, ToolHost, tool_heading
from pumpbook_site.pages.workbench.traced_curve import CORNERS, CROSSINGS, NOUNS, TracedCurve
from pumpbook_site.pages.workbench.traced_family import NAME, TracedFamily
from pumpbook_site.pages.workbench.tracing import HEAD_CURVE, MOST_MARKS, STEPS, Tracing
from pumpbook_site.pages.workbench.tracing_steps import prompt, step_controls
from pumpbook_site.store import Draft
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.forms import undo_buttons
from pumpbook_site.widgets.results import notices

LARGEST_PICTURE = 40_000_000

_NUDGES = {"←": "left", "↑": "up", "↓": "down", "→": "right"}
_KEYS = (
    "Enter adds a point, and the arrows move it (further with Shift). F follows the line under "
    "it, and a digit starts its value. Page Up and Page Down choose another, Delete removes it, "
    "and plus and minus zoom."
)


def _framing_text(framing: Framing) -> str:
    return ",".join(map(repr, (*framing.projection.matrix, *framing.size)))


def _framing(numbers: Sequence[float]) -> Framing:
    """The script says which framing it used, since the marks may have changed meanwhile."""
    return Framing(Projection(*numbers[:9]), (numbers[9], numbers[10]))


def _guides(tracing: Tracing) -> list[list[Place]]:
    """Lines to draw on the picture: the curve through its marks, or a grid between the corners."""
    traced, (quantity, part) = tracing.traced, tracing.step
    with suppress(InputError):
        if part in ("curve", "crossings"):
            drawn = quantity if part == "curve" else "head"
            return [each.by_flow(drawn) for each in tracing.family.members]
        if len(corners := traced.places(CORNERS)) == 4:
            frame, cells = square_onto(corners), 4 if tracing.step == CORNERS else 1
            shares = [index / cells for index in range(cells + 1)]
            level = [[frame((0, share)), frame((1, share))] for share in shares]
            return level + [[frame((share, 0)), frame((share, 1))] for share in shares]
    return []


class DigitiserTool(Tool):
    """The script reports taps and drags, draws the marks, and hands over pixels when asked.

    It stores the picture under the number `picture`. The rest of the tracing is kept as a draft.
    """

    def __init__(self, host: ToolHost, argument: str = "") -> None:
        super().__init__(host, argument)
        self.picture, self.is_picture_lost = 0, False
        self.tracing: Tracing | None = None
        self._replaced: dict[str, Any] = {}
        # The checksum of the picture, if it is one that a pump keeps.
        self._pump_image: object = None
        self._resume(self.kept.read())

    @property
    def kept(self) -> Draft:
        return self.host.browser.store.draft("tracing")

    @property
    def _pump_with_picture(self) -> Document | None:
        """The pump that is to gain other curves, if it has a picture to trace them on."""
        owner = family_owner(self.host, self.argument)
        pump = node_at(self.host.project.document, owner) if owner else {}
        return pump if PICTURE in pump else None

    def _curves(self, tracing: Tracing) -> tuple[list[Curve], list[Text]]:
        curves, warnings = tracing.family.curves()
        is_added = self.argument == f"{family_owner(self.host, self.argument)}.family"
        if is_added and not (curves[0].diameter or curves[0].speed):
            raise InputError("", "Type this curve's impeller, or its speed.")
        return curves, warnings

    def _resume(self, kept: dict[str, Any]) -> None:
        """Take up a draft, unless it is missing or damaged."""
        with suppress(AttributeError, LookupError, TypeError, ValueError, OverflowError):
            found = int(kept["picture"]), Tracing.from_draft(kept), dict(kept["replaced"])
            (self.picture, self.tracing, self._replaced), self.is_picture_lost = found, False
            self._pump_image = kept.get("pump_image")

    def _keep(self) -> None:
        if self.tracing:
            self.kept.write(
                picture=self.picture,
                replaced=self._replaced,
                pump_image=self._pump_image,
                **self.tracing.to_draft(),
            )

    def on_action(self, action: str, value: str) -> None:
        if action == "use":
            self._use(value)
        else:
            self._trace(action, value)
            self._keep()

    def _use(self, value: str) -> None:
        """The script gives the button its value: a framing, and the image that it made to that."""
        if not self.tracing:
            raise InputError("", "Open a picture, and trace its curve first.")
        curves, marks = self._curves(self.tracing)[0], self.tracing.family.merged
        doubts = list(marks.axis_doubts())
        if family_owner(self.host, self.argument):
            use_as_other_curves(self.host, self.argument, curves, doubts)
        else:
            framing, _, image = value.partition(" ")
            numbers = numbers_in(framing)
            picture = marks.source_picture(_framing(numbers), image) if len(numbers) == 11 else None
            use_curve(
                self.host, self.argument, curves[0], curves[1:], picture=picture, remarks=doubts
            )
        self.kept.discard()

    def _set_aside(self) -> dict[str, Any]:
        """The present tracing, to come back to. It is empty if there are no marks."""
        has_marks = self.tracing and any(self.tracing.traced.marks.values())
        return self.kept.read() | {"replaced": {}} if has_marks else {}

    def _take_picture(self, width: float, height: float, picture: float = 0) -> None:
        size = (width, height)
        if not (self.is_picture_lost and self.tracing and self.tracing.traced.size == size):
            if tracing := self._set_aside():
                self._replaced = tracing
                text = "The new picture replaces your tracing."
                self.host.browser.notify(text, "Undo", "old-picture")
            self.tracing = Tracing(TracedFamily((TracedCurve(size),)))
            self._pump_image = None
        self.picture, self.is_picture_lost = int(picture), False

    def _trace(self, action: str, value: str) -> None:
        numbers, step, tracing = numbers_in(value), value.partition(":")[::2], self.tracing
        if action == "picture" and len(numbers) in (2, 3) and min(numbers) > 0:
            self._take_picture(*numbers)
        elif action == "pump-picture" and len(numbers) == 3 and (pump := self._pump_with_picture):
            size, scales = image_size(pump[PICTURE]["image"]), scales_of(pump[PICTURE])
            self.is_picture_lost = False
            self._take_picture(*size, numbers[2])
            traced = TracedCurve.on_scales(size, scales, drawn_units(pump))
            self.tracing = Tracing(TracedFamily((traced,)), HEAD_CURVE)
            self._pump_image = crc32(pump[PICTURE]["image"].encode())
        elif action in ("picture", "pump-picture"):
            limit = f"{LARGEST_PICTURE / 1e6:g} MB"
            raise InputError(
                "", f"That picture cannot be shown. Give a PNG or JPEG of up to {limit}."
            )
        elif action == "pdf":
            text = "That is a PDF. Open it with Paste or import, which reads its curves."
            self.host.browser.notify(text, "Paste or import", "tool", f"curve:{self.argument}")
        elif action == "old-picture" and self._replaced:
            self._resume(self._replaced | {"replaced": self._set_aside()})
        elif action == "picture-lost":
            self.is_picture_lost = True
        elif tracing and action == "step" and step in STEPS:
            tracing.go_to((step[0], step[1]))
        elif tracing and action == "next":
            is_straightening = tracing.step == CORNERS and tracing.places
            tracing.go_on()
            if is_straightening:
                self.host.browser.notify("The picture is straightened to the blue frame.")
        elif tracing and action == "taps":
            tracing.choose_following(is_following=value == "line")
        elif tracing:
            tracing.mark(action, numbers)

    def on_file(self, name: str, filename: str, data: bytes) -> None:
        """Follow a line in RGB pixels. The `name` holds their framing, the tap and its reach."""
        numbers = numbers_in(name)
        if self.tracing and len(numbers) == 14 and len(data) == 3 * numbers[9] * numbers[10] > 0:
            x, y, reach = numbers[11:]
            self.tracing.follow(_framing(numbers), data, (x, y), reach)
            self._keep()

    def on_input(self, name: str, text: str) -> None:
        owner, _, part = name.partition("-")
        if not self.tracing or owner not in (*NOUNS, CROSSINGS[0], *SETTINGS, NAME):
            return
        traced = self.tracing.traced
        if part == "unit" and owner in NOUNS:
            self.tracing.change("", units={**traced.units, owner: unit_named(owner, text)})
        elif part == "logarithmic":
            others = traced.logarithmic - {owner}
            self.tracing.change("", logarithmic=others | {owner} if text == "yes" else others)
        elif part in map(str, range(1, MOST_MARKS + 1)):
            self.tracing.change(name, typed={**traced.typed, (owner, int(part) - 1): text})
        self._keep()

    def tour(self) -> Iterator[None]:
        yield
        self.on_action("picture", "800,600")
        yield

    def _for_script(self, tracing: Tracing) -> dict[str, object]:
        """What the script draws, in the picture as it is shown, and what it does with a tap."""
        traced, (owner, part), shown = tracing.traced, tracing.step, tracing.shown.projection
        marks = [
            {"at": shown(place), "part": step[1], "index": index, "live": step == tracing.step}
            for step, places in traced.marks.items()
            for index, place in enumerate(places)
            if (step == CORNERS) == (tracing.step == CORNERS)
        ]
        facts: dict[str, object] = {
            "marks": marks,
            "selected": tracing.selected,
            "box": f"field-{owner}-{tracing.selected + 1}",
            "part": part,
            "guides": [list(map(shown, line)) for line in _guides(tracing)],
            "shown": _framing_text(tracing.shown),
        }
        with suppress(InputError):
            if part == "curve":
                facts["toFollow"] = _framing_text(traced.framing_to_follow(owner))
                facts["isFollowing"] = tracing.is_following
        with suppress(InputError):
            facts["toKeep"] = _framing_text(tracing.family.merged.framing_to_keep())
        return facts

    def _picture_tools(self, tracing: Tracing, chooser: Markup) -> Markup:
        def script_button(label: str, command: str, name: str) -> Markup:
            return tag("button.icon", label, type="button", data_do=command, aria_label=name)

        return tag(
            "div.actions",
            tag(
                "div.actions",
                script_button("−", "out", "Zoom out"),
                script_button("+", "in", "Zoom in"),
            ),
            tag(
                "div.actions", (script_button(k, way, f"Nudge {way}") for k, way in _NUDGES.items())
            ),
            tag("div.actions", undo_buttons(tracing.history, "undo-mark", "redo-mark")),
            button("Remove", "remove-mark", style=".quiet", disabled=not tracing.places),
            button("Last tracing", "old-picture", style=".quiet") if self._replaced else None,
            self._pump_picture_button(),
            tag("label.button", "New picture", chooser),
        )

    def _pump_picture_button(self) -> Markup | None:
        """The script opens its image when it is pressed, or at once if there is no tracing."""
        if not (pump := self._pump_with_picture):
            return None
        image = pump[PICTURE]["image"]
        if self._pump_image == crc32(image.encode()) and not self.is_picture_lost:
            return None
        return tag("button", "Use the pump's picture", type="button", data_image=image)

    def _picture(self) -> Markup:
        tracing, chooser = self.tracing, tag("input.unseen", type="file", accept="image/*")
        said: Text = prompt(tracing) if tracing else ""
        if self.is_picture_lost:
            said = "The picture was not kept, but your marks were. Press New picture to open it."
        invitation = tag(
            "div.awaited",
            tag("label.button.main", "Open a picture or photo", chooser),
            self._pump_picture_button(),
            tag("p.note", "Or paste or drop a screenshot. It stays on this device."),
            tag("p.note", "A photo may be turned, or taken at an angle, if the page lies flat."),
        )
        return tag(
            "section.block.tracer",
            tag("p.prompt", self.host.units.say(said), role="status", id="prompt")
            if said
            else None,
            tag(
                "div.picture",
                id="picture",
                data_keep=True,
                hidden=not tracing or self.is_picture_lost,
            ),
            tag("p.note.keys", _KEYS, id="keys"),
            self._picture_tools(tracing, chooser) if tracing else invitation,
            id="tracer",
            data_picture=self.picture,
            data_module="digitiser",
            data_tracing=json.dumps(self._for_script(tracing) if tracing else {"marks": []}),
        )

    def render(self, canvas: Canvas) -> Markup:
        curves: list[Curve] = []
        tracing, beside = self.tracing, None
        if tracing:
            try:
                curves, warnings = self._curves(tracing)
                charts = curve_charts(curves[tracing.family.index])
                preview = join(notices(warnings, canvas.units), canvas.charts(charts))
            except InputError as error:
                preview = tag("p.note", "Still to do: ", canvas.units.say(error.problem))
            is_named = not family_owner(self.host, self.argument)
            beside = (
                step_controls(tracing, canvas.units, is_named=is_named),
                tag("div.outputs", preview),
            )
        count = len(tracing.family.members) if tracing else 1
        label = f"Use these {count} curves" if count > 1 else "Use this curve"
        use = button(label, "use", style=".main", disabled=not curves, id="use-tracing")
        return join(
            tool_heading("Trace a pump curve", use),
            tag("div.columns.tracing", self._picture(), beside),
        )


TOOL = DigitiserTool
