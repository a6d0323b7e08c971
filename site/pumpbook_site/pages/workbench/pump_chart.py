"""The workbench's pump chart, and what the reader has asked it to show."""

from dataclasses import replace

from markupsafe import Markup

from pumpbook.errors import InputError, Message
from pumpbook.forms import Form
from pumpbook.forms.editing import edited
from pumpbook.io.project import editing
from pumpbook.io.project.pictures import PICTURE
from pumpbook.pumps.adjustment import Means
from pumpbook.report import Chart
from pumpbook.report.pump_family import family_chart, family_notes, setting_name
from pumpbook.report.system_charts import head_chart, panel_charts
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.solution import SystemSolution
from pumpbook.systems.target_duty import can_trim
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.page import EventHandler
from pumpbook_site.pages.workbench.duty_target import (
    MEANS,
    TARGET_FIELDS,
    DutyTarget,
    dragged_to,
    with_setting,
)
from pumpbook_site.pages.workbench.pinned import PinnedResult
from pumpbook_site.pages.workbench.sliders import SteadyAxes
from pumpbook_site.pages.workbench.tool import ToolHost
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.forms import Controls

# The page passes on the actions and the controls whose names start so.
CHART = "chart."
REMOVE_PICTURE = "remove-picture"
_FAMILIES = {"": "Off", "speed": "Speeds", "trim": "Trims"}
# The axes reach this far past a point that must be in view.
_MARGIN = 1.05


class PumpChart(EventHandler):
    """Shows a family of curves, a target duty and a pinned result, each only when asked."""

    def __init__(self, host: ToolHost) -> None:
        self.host = host
        self._axes = SteadyAxes()
        self._family: Means | None = None
        self._pinned: PinnedResult | None = None
        self._target: Form | None = None
        self._solution: SystemSolution | None = None

    def on_input(self, name: str, text: str) -> None:
        units = self.host.units
        if name == "point" and self._solution:
            self._target = Form(TARGET_FIELDS, dragged_to(self._solution.base, text, units))
        elif name in (form := self._target or Form(TARGET_FIELDS, {})):
            self._target = form.retyped(edited(form, name, text, units))

    def on_action(self, action: str, value: str) -> None:
        if action == "family":
            self._family = next((means for means in MEANS if means == value), None)
        elif action == "pin" and value:
            solved = self.host.project.require_solved("There is no result to pin.")
            self._pinned = PinnedResult.of(solved.solution)
        elif action == "pin":
            self._pinned = None
        elif action == "target" and not value:
            self._target = None
        elif action == "target" and self._solution and self._target is None:
            flow = self.host.units.as_input(self._solution.base.design.flow, q.FLOW, 4)
            self._target = Form(TARGET_FIELDS, {"flow": flow})
        elif action == "apply" and value in MEANS and self._target:
            self._apply(value, self._target)
        elif action == REMOVE_PICTURE and value in self.host.project.forms.items("pumps"):
            project = self.host.project
            project.change(editing.without(project.document, [f"{value}.{PICTURE}"]))
            self.host.browser.offer_undo("The picture is removed.")

    def _apply(self, means: Means, form: Form) -> None:
        project = self.host.project
        solution = project.require_solved(f"This {means} is out of date.").solution
        station = solution.base.station
        if not station.running:
            raise InputError("", "No pump is running. Start one first.")
        setting = DutyTarget.read(solution, form, is_dragging=False).settings[means]
        if setting.obstacle or setting.ratio is None:
            raise InputError("", setting.obstacle)
        project.change(
            with_setting(project, station.running, means, setting.ratio, self.host.units)
        )
        self._target = None
        name = setting_name(station, means, setting.ratio)
        done = Message("The {means} is now {name}.", means=means, name=name)
        self.host.browser.offer_undo(done)
        self.host.browser.focus("chart-target")

    def render(self, solution: SystemSolution, canvas: Canvas) -> Markup:
        self._solution, base, units = solution, solution.base, canvas.units
        is_dragging, has_pump = self.host.browser.is_dragging, bool(base.station.running)
        family = self._family if self._family in _families_of(base) else None
        form, target, fault = self._target if has_pump else None, None, None
        if form and not form.errors:
            try:
                target = DutyTarget.read(solution, form, is_dragging=is_dragging)
            except InputError as error:
                fault = error

        head = self._head_chart(solution, family, target)
        steadied = self._axes.steadied(head, is_dragging=is_dragging)
        notes = " ".join(map(units.say, family_notes(base, family))) if family else ""
        under = tag(
            "div.chart-panel",
            self._controls(base, family),
            self._target_panel(base, form, target, fault, units) if form else None,
            tag("p.note", notes) if notes else None,
            self.comparison(solution),
            id="chart-panel",
        )
        over = _handle(base, steadied, target, units) if has_pump else None
        return canvas.charts([steadied, *panel_charts(solution, head)], over, under)

    def comparison(self, solution: SystemSolution) -> Markup | None:
        return self._pinned.comparison(solution, self.host.units) if self._pinned else None

    def _head_chart(
        self, solution: SystemSolution, family: Means | None, target: DutyTarget | None
    ) -> Chart:
        chart = family_chart(solution, family) if family else head_chart(solution)
        pinned = self._pinned
        if not (pinned or target):
            return chart
        points = [pinned.point, *pinned.pump_curve[:1]] if pinned else []
        end, top = chart.x.high or 0.0, chart.y.high or 0.0
        # A dragged target is always in view. A typed one that is out of reach may be far away.
        if target and target.is_in_reach and (target.flow > end or target.head > top):
            points.append((target.flow, target.head))
        if (needed := _MARGIN * max((flow for flow, _ in points), default=0.0)) > end:
            end = needed
            chart = family_chart(solution, family, end) if family else head_chart(solution, end)
        top = max([top, *(_MARGIN * head for _, head in points)])
        series = (*(pinned.series(solution, end) if pinned else ()), *chart.series)
        if target:
            # These hold only at the present setting, and would crowd the target.
            kept = (each for each in series if each.label not in ("BEP", "As tested"))
            chart, series = replace(chart, regions=()), (*kept, *target.series(end, family))
        return replace(chart, y=replace(chart.y, high=top), series=series)

    def _controls(self, base: Analysis, family: Means | None) -> Markup:
        pin = button(
            "Unpin" if self._pinned else "Pin",
            CHART + "pin",
            "" if self._pinned else "on",
            ".quiet",
            id="chart-pin",
        )
        if not base.station.running:
            return tag("div.chart-controls", tag("p.note", "Pin this to compare a change."), pin)
        choices = (
            button(
                _FAMILIES[each],
                CHART + "family",
                each,
                aria_pressed=str(each == (family or "")).lower(),
            )
            for each in ("", *_families_of(base))
        )
        return tag(
            "div.chart-controls",
            tag("span.hint", "Family", aria_hidden="true"),
            tag("div.segments", choices, role="group", aria_label="Family of curves"),
            tag("p.note", "Drag the ring to find a speed or trim. Pin to compare a change."),
            button(
                "Target",
                CHART + "target",
                "" if self._target else "on",
                ".quiet",
                id="chart-target",
                aria_expanded=str(bool(self._target)).lower(),
            ),
            pin,
        )

    def _target_panel(
        self,
        base: Analysis,
        form: Form,
        target: DutyTarget | None,
        fault: InputError | None,
        units: UnitSystem,
    ) -> Markup:
        faults = {f"{CHART}flow": fault.problem} if fault else {}
        picked = self.host.browser.field_units
        controls = Controls(units, faults, prefix=CHART, picked_units=picked)
        hint = "Blank keeps to the system curve."
        if target and form["head"] is None:
            hint = f"On the system curve: {units.format(target.head, q.HEAD, 3)}"
        form = Form((TARGET_FIELDS[0], replace(TARGET_FIELDS[1], help=hint)), form.typed)
        offers = target.offers(base, units, CHART + "apply") if target else None
        return tag("div.target", controls.form(form), tag("div", offers, aria_live="polite"))


def _families_of(analysis: Analysis) -> tuple[Means, ...]:
    station = analysis.station
    return () if not station.running else MEANS if can_trim(station) else ("speed",)


def _handle(base: Analysis, chart: Chart, target: DutyTarget | None, units: UnitSystem) -> Markup:
    """The ring that duty.js lets the reader drag, and the words that are shown meanwhile."""
    flow, head = (target.flow, target.head) if target else (base.shown.flow, base.shown.head)
    end, low, high = chart.x.high or 1.0, chart.y.low or 0.0, chart.y.high or 1.0
    across, up = flow / end, (head - low) / (high - low)
    ring = tag(
        "button.ring",
        type="button",
        data_action=CHART + "target",
        data_value="on",
        aria_label="Move the duty point",
        style=f"left:{across:.2%};bottom:{up:.2%}",
    )
    layer = tag(
        "div",
        ring,
        id="duty-ring",
        data_module="duty",
        data_keep=True,
        data_at=f"{across:.5f} {up:.5f}",
        data_limits=f"{end!r} {low!r} {high!r}",
    )
    return join(layer, tag("p.reading", target.reading(units)) if target else None)
