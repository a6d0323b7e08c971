"""The drawing that leads the workbench, and what touching it does.

The form can do all of it too, so the places to touch are hidden from a screen reader.
"""

import json
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from math import dist, floor, log10
from typing import TYPE_CHECKING

from markupsafe import Markup

from pumpbook.errors import InputError
from pumpbook.io.project import editing
from pumpbook.io.project.new_items import kinds_for
from pumpbook.report.diagrams import Box
from pumpbook.report.schematic.drawing import Schematic, marked_checks, schematic
from pumpbook.report.schematic.layout import Point, Surface
from pumpbook.report.schematic.parts import PUMPS
from pumpbook.report.symbols import box, line, polygon
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.check import Check
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.markup import Child, button, tag
from pumpbook_site.pages.page import EventHandler
from pumpbook_site.pages.workbench.questions import JOB, WHOLE_SYSTEM
from pumpbook_site.shelves import project_name
from pumpbook_site.widgets.canvas import Canvas, Priority
from pumpbook_site.widgets.diagram import diagram_file
from pumpbook_site.widgets.forms import control_id
from pumpbook_site.widgets.results import check_element_id
from pumpbook_site.widgets.schematic import schematic_picture, symbol_key

if TYPE_CHECKING:
    from pumpbook_site.pages.workbench.page import WorkbenchPage

# The page passes on the actions and the controls whose names start so.
DRAWING = "drawing."
_FINGER = 44
_ENDS = ("start", "end")
# What is most often put into a pipe: the kind of element, and the fitting if it is one.
_USUAL = {
    "Gate valve": "fitting:gate-valve",
    "Check valve": "fitting:swing-check",
    "Elbow": "fitting:elbow-90",
    "Strainer": "fitting:strainer",
    "Equipment": "equipment",
    "Throttling valve": "throttle",
    "Air valve": "air-valve",
}
_QUESTIONS_ENDED = "You are now editing the whole system, not the job's answers."
_GONE = "That part is no longer in the system. Tap the drawing again."


class SystemDrawing(EventHandler):
    """`touched` is the path of the part that was last tapped. A pipe is tapped near one `end`."""

    def __init__(self, page: "WorkbenchPage") -> None:
        self.page = page
        self.touched = ""
        self.end = ""
        self._picture = Markup()
        self._is_held = self._has_ended_questions = False

    # Events

    def on_input(self, name: str, text: str) -> None:
        """A level is being dragged."""
        page = self.page
        had_questions = page.project.started
        page.on_input(self._question_for(name) or name, text)
        self._is_held, self.end = True, ""
        if had_questions and not page.project.started:
            self._has_ended_questions = True

    def on_action(self, action: str, value: str) -> None:
        end, self.end = self.end, ""
        if action == "download":
            self._download()
        elif action == "dropped":
            self.page.project.history.last_field = ""  # so that each drag is undone by itself
            self._say_if_questions_ended()
        elif action == "close":
            self.touched = ""
        elif action in _ENDS:
            self._touch(value)
            self.end = action
        elif action == "edit":
            self._edit(value)
        elif action == "insert":
            self._insert(value, end)
        elif action == "choose":
            self._edit(self.touched)
            self.page.expanded.chooser = owner = self.touched.rpartition(".")[0]
            self.page.browser.focus(f"add-{owner}")

    def deselect(self) -> None:
        """Another button may have given the touched path to another part."""
        self.touched = self.end = ""

    def _question_for(self, path: str) -> str:
        """The job's question whose answer is the destination's level, if it has one."""
        project = self.page.project
        if project.started and path == "destination.level":
            answers, level = project.started.answers, project.document["destination"].get("level")
            for name in ("lift", "height"):
                if name in answers.form and answers.text(name) == level:
                    return f"{JOB}.{name}"
        return ""

    def _say_if_questions_ended(self) -> None:
        if self._has_ended_questions:
            self.page.browser.offer_undo(_QUESTIONS_ENDED)
        self._has_ended_questions = False

    def _touch(self, path: str) -> None:
        project = self.page.project
        if path != PUMPS and path not in project.forms.forms:
            raise InputError("", _GONE)
        drawn = project.last_solved
        if project.errors and drawn and drawn.forms.forms.keys() != project.forms.forms.keys():
            raise InputError("", "The drawing is out of date. Correct the marked input first.")
        self.touched = path
        self.page.expanded.show(path)

    def _edit(self, path: str) -> None:
        page = self.page
        self._touch(path)
        if page.project.started and not page.shows_whole_system:
            page.browser.notify("This is the whole system's form.", "Back to the job", WHOLE_SYSTEM)
        page.shows_whole_system = True
        if path == PUMPS:
            page.browser.focus("add-pumps")
        elif path.rpartition(".")[2].isdecimal():
            page.browser.focus(f"item-{path}")
        else:
            shown = (each for each in page.project.forms[path].entries if each.state != "hidden")
            page.browser.focus(control_id(f"{path}.{next(shown).field.name}"))

    def _insert(self, choice: str, end: str) -> None:
        page, (kind, _, fitting) = self.page, choice.partition(":")
        project, had_questions = page.project, page.project.started
        if not (end and self.touched in project.forms.forms and choice in self._choices().values()):
            raise InputError("", _GONE)
        owner, number = editing.split_path(self.touched)
        # Nothing can follow a lateral.
        after = number - (end == "start" or project.forms[self.touched]["kind"] == "lateral")
        added = f"{owner}.{after + 1}"
        document = editing.add(project.document, owner, kind, page.units, after)
        project.change(
            editing.with_text(document, f"{added}.fitting", fitting) if fitting else document
        )
        self._edit(added)
        page.browser.offer_undo(f"Inserted. {_QUESTIONS_ENDED}" if had_questions else "Inserted.")

    def _choices(self) -> dict[str, str]:
        forms = self.page.project.forms
        kinds = kinds_for(self.touched.rpartition(".")[0], is_closed_loop=forms.is_closed_loop)
        return {name: each for name, each in _USUAL.items() if each.partition(":")[0] in kinds}

    def _download(self) -> None:
        page = self.page
        solved = page.project.require_solved("The drawing is out of date.")
        drawn = schematic(solved.solution.base, page.project.checks(solved), page.units)
        name = f"{project_name(page.project.document)} drawing"
        page.browser.download(name, "svg", diagram_file(drawn.diagram, page.units))

    # The page

    def render(self, canvas: Canvas) -> Markup:
        """The drawing does not wait for the checks. Until they are made, it has the last marks."""
        project = self.page.project
        known, solved = project.solver or project.last_solved, project.last_solved
        if known is None:
            return Markup()
        checks = marked_checks(project.checks(solved)) if solved else []
        self._is_held &= self.page.browser.is_dragging
        return canvas.part(
            "drawing",
            "div",
            lambda: self._figure(known.solution.base, checks, canvas.units),
            Priority.MAIN_CHART,
            # A change of this has the page's parts drawn again, once the checks are made.
            data_marks=" ".join(f"{c.status}:{c.id}:{c.place}" for c in checks) or None,
        )

    def _figure(self, analysis: Analysis, checks: Sequence[Check], units: UnitSystem) -> Markup:
        # The drawing keeps still under a finger that drags a level.
        if not self._is_held:
            self._picture = schematic_picture(
                analysis, checks, units, lambda drawn: self._overlay(drawn, units)
            )
        save = button(
            "↓ SVG", f"{DRAWING}download", "", ".quiet", aria_label="Download the drawing as SVG"
        )
        hint = "Tap a part to edit it, or a pipe to insert into it. Drag a ↕ to move a level."
        return tag(
            "figure.block.system-drawing",
            self._picture,
            symbol_key(analysis),
            self._insertion(analysis),
            tag("figcaption.bar", tag("p.note", "Not to scale. ", tag("span.touch", hint)), save),
            data_module="drawing",
            aria_label="The system",
        )

    def _insertion(self, analysis: Analysis) -> Markup | None:
        elements = analysis.system.elements if self.end else ()
        pipe = next((each for each in elements if each.id == self.touched), None)
        if pipe is None or self.page.project.errors:
            return None
        title = tag("strong", pipe.name)
        edit = button("Edit this pipe", f"{DRAWING}edit", pipe.id)
        close = button("×", f"{DRAWING}close", "", ".icon.quiet", aria_label="Close")
        choices = (button(name, f"{DRAWING}insert", each) for name, each in self._choices().items())
        ends = (
            button(end.title(), DRAWING + end, pipe.id, aria_pressed=str(end == self.end).lower())
            for end in _ENDS
        )
        where = "start" if pipe.outlet_count else tag("div.segments", ends)
        return tag(
            "div.insertion",
            tag("div.bar", title, tag("div.tools", edit, close)),
            tag("div.basis", "Or insert at its ", where),
            tag("div.actions", choices, button("Other…", f"{DRAWING}choose")),
            role="group",
            aria_label=f"Insert into {pipe.name}",
        )

    def _overlay(self, drawn: Schematic, units: UnitSystem) -> Child:
        """The places to touch. Where they overlap, the last one is on top."""
        places = {id: place for id, place in drawn.layout.places.items() if place.id == id}

        def spot(style: str, outline: str, action: str, id: str) -> Markup:
            is_touched = id == self.touched and style != "area"
            element = f"path.{style}.touched" if is_touched else f"path.{style}"
            return tag(
                element, d=outline, role="button", data_action=DRAWING + action, data_value=id
            )

        def spots() -> Iterator[Markup]:
            for id, place in places.items():
                if place.kind == "pipe":
                    for end, half in zip(_ENDS, _halves(place.line), strict=True):
                        yield spot("along", line(*chain(*half)).outline, end, id)
            for id, words in drawn.labels:
                action = "end" if places[id].kind == "pipe" else "edit"
                yield spot("area", _outline(words), action, id)
            for id, place in sorted(places.items(), key=lambda each: each[1].kind != "end"):
                if place.kind != "pipe":
                    grown = max(_FINGER - (place.box.bottom - place.box.top), 8) / 2
                    yield spot("area", _outline(place.box, 3, grown), "edit", id)
                    if id == self.touched:
                        yield spot("over", _outline(place.box, 3, 3), "edit", id)

        marks = (
            tag(
                "path.area",
                d=_outline(Box(mark.x, mark.y, mark.x, mark.y), 11, 11),
                role="button",
                data_jump=check_element_id(mark.checks[0]),
                data_check=mark.checks[0].id,
            )
            for mark in drawn.marks
        )
        handles = (_handle(each, drawn, units) for each in drawn.layout.surfaces)
        return tag("g.spots", spots(), handles, marks, aria_hidden="true")


def _halves(points: Sequence[Point]) -> tuple[list[Point], list[Point]]:
    left = sum(dist(*ends) for ends in pairwise(points)) / 2
    for index, ((x, y), (to_x, to_y)) in enumerate(pairwise(points), 1):
        length = dist((x, y), (to_x, to_y))
        if length >= left > 0:
            middle = x + (to_x - x) * left / length, y + (to_y - y) * left / length
            return [*points[:index], middle], [middle, *points[index:]]
        left -= length
    return list(points), list(points)


def _outline(around: Box, wider: float = 0, taller: float = 0) -> str:
    width, height = around.right - around.left, around.bottom - around.top
    return box(
        around.left - wider, around.top - taller, width + 2 * wider, height + 2 * taller
    ).outline


def _handle(surface: Surface, drawn: Schematic, units: UnitSystem) -> Markup:
    """`data-stops` pairs distances down from the handle with the levels there, lowest first."""
    scale, (x, y) = drawn.layout.scale, surface.handle
    reach = 100 / scale.rate
    levels = [scale.elevations[0] - reach, *scale.elevations, scale.elevations[-1] + reach]
    stops = [
        [round(scale(each) - scale(surface.level), 1), round(units.number(each, q.LENGTH), 4)]
        for each in levels
    ]
    return tag(
        "g.handle",
        tag("circle.grip", cx=f"{x:.1f}", cy=f"{y:.1f}", r=_FINGER // 2 - 4),
        tag("circle.knob", cx=f"{x:.1f}", cy=f"{y:.1f}", r=8),
        tag("path.solid", d=polygon(x - 4, y - 1, x, y - 6, x + 4, y - 1).outline),
        tag("path.solid", d=polygon(x - 4, y + 1, x, y + 6, x + 4, y + 1).outline),
        data_level=f"{DRAWING}{surface.id}.{surface.field}",
        data_stops=json.dumps(stops),
        data_step=10 ** floor(log10(units.number(3 / scale.rate, q.LENGTH))),
        data_unit=units.label(q.LENGTH),
        role="button",
        data_action=f"{DRAWING}edit",
        data_value=surface.id,
    )
