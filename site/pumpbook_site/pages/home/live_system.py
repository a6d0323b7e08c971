"""One of the workbench's examples, solved and drawn, with two of its inputs on sliders."""

from functools import lru_cache

from markupsafe import Markup

from pumpbook.forms import Form, Number
from pumpbook.forms.editing import edited
from pumpbook.io.examples import example_project
from pumpbook.io.project import editing, storage
from pumpbook.io.project.forms import ProjectForms
from pumpbook.io.project.schema import Document
from pumpbook.io.project.solving import ProjectSolver
from pumpbook.report.system_results import OUTPUTS
from pumpbook.systems.checks import all_checks
from pumpbook.systems.checks.check import SEVERITY, Check
from pumpbook.units import SI, UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.markup import Child, join, tag
from pumpbook_site.pages.page import EventHandler, Page
from pumpbook_site.widgets import results
from pumpbook_site.widgets.canvas import Canvas, Priority
from pumpbook_site.widgets.example_controls import ExampleControls
from pumpbook_site.widgets.schematic import schematic_picture

_EXAMPLE = "speed-and-trim"
# The limits leave room, since other units round a slider's ends.
_FIELDS = (
    Number("level", "Delivery level", q.LENGTH, slider=(10, 45), minimum=9, maximum=46),
    Number("speed", "Pump speed", q.PERCENTAGE, slider=(0.7, 1.1), minimum=0.5, maximum=1.1),
)
_PATHS = {"level": "destination.level", "speed": "pumps.1.speed"}
_START = {"level": "26 m", "speed": "100 %"}
_HEADLINES = ("flow", "head", "shaft_power")
# The text of each input, by its name.
Setting = tuple[tuple[str, str], ...]


@lru_cache(maxsize=4)
def _document(setting: Setting) -> Document:
    document = example_project(_EXAMPLE)
    for name, text in setting:
        document = editing.set_text(document, _PATHS[name], text, SI)
    return document


# The start's solution and drawing are in the snapshot, so opening the page works nothing out.
@lru_cache(maxsize=4)
def _solver(setting: Setting) -> ProjectSolver:
    return ProjectSolver(ProjectForms(_document(setting)))


@lru_cache(maxsize=4)
def _checks(setting: Setting) -> list[Check]:
    """Without their remedies, which take further solving."""
    return all_checks(_solver(setting).solution.base)


@lru_cache(maxsize=4)
def _picture(setting: Setting, units: UnitSystem) -> Markup:
    return schematic_picture(_solver(setting).solution.base, _checks(setting), units)


class LiveSystem(EventHandler):
    """`setting` holds the last good inputs, whose results are stale while `form` has an error."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.form = Form(_FIELDS, _START)
        self.setting: Setting = tuple(_START.items())
        self._edited = ""

    def on_input(self, name: str, text: str) -> None:
        if name in self.form:
            self.form = self.form.retyped(edited(self.form, name, text, self.page.units))
            self._edited = name
            if not self.form.errors:
                self.setting = tuple(self.form.typed.items())

    def render(self, canvas: Canvas) -> Markup:
        is_stale = bool(self.form.errors)
        return tag(
            "section.live-system.block",
            results.answer_bar_in_parts(
                canvas, lambda: self._answer(canvas.units), lambda: None, is_stale
            ),
            canvas.part(
                "drawing",
                "div.results",
                lambda: _picture(self.setting, canvas.units),
                Priority.MAIN_CHART,
                data_stale=is_stale,
            ),
            canvas.part("inputs", "div", self._controls, Priority.INPUTS),
            # Last, so that a longer sentence cannot move a slider from under a finger.
            canvas.part("verdict", "div.verdict-line", lambda: self._verdict(canvas.units)),
            aria_label="An example to try",
        )

    def _answer(self, units: UnitSystem) -> Child:
        found = _solver(self.setting).headlines
        if "flow" not in found:
            return tag("div", tag("dt", OUTPUTS["flow"].label), tag("dd.value", "No flow"))
        return join(results.readout(OUTPUTS[name], found, units) for name in _HEADLINES)

    def _verdict(self, units: UnitSystem) -> Markup:
        worst = max(_checks(self.setting), key=lambda check: SEVERITY[check.status])
        if self.form.errors:
            note = tag("p.note.fail", "These results are out of date. Correct the marked input.")
        elif worst.is_warning:
            note = tag(f"p.note.{worst.status}", f"{worst.title}: ", units.say(worst.sentence))
        else:
            note = tag("p.note", "No check fails. Try the sliders.")
        return join(note, self._link())

    def _link(self) -> Markup:
        is_changed = dict(self.setting) != _START
        source = f"project={storage.pack(_document(self.setting))}" if is_changed else ""
        href = f"workbench/#{source or f'example={_EXAMPLE}'}"
        return tag("a", "Open this system", href=href)

    def _controls(self) -> Markup:
        controls = ExampleControls(
            self.page.units,
            edited=self._edited,
            unread=self.page.unread,
            picked_units=self.page.browser.field_units,
            example_text=_START.__getitem__,
        )
        return controls.form(self.form)
