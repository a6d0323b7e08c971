"""A duty that the reader drags or types, and the speed or the trim that reaches it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import hypot, isfinite

from markupsafe import Markup

from pumpbook.errors import InputError, Message, Text, overflow_refused
from pumpbook.forms import Form, Number
from pumpbook.io.project import editing
from pumpbook.io.project.schema import Document
from pumpbook.numerics import spaced
from pumpbook.pumps.adjustment import Means
from pumpbook.pumps.pump import Pump
from pumpbook.report import Series
from pumpbook.report.pump_family import TESTED_SETTINGS, known_curve, setting_name
from pumpbook.report.system_charts import up_to
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.solution import SystemSolution
from pumpbook.systems.target_duty import Setting, setting_for
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook.units.system import rounded
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.workbench.open_project import OpenProject

MEANS: tuple[Means, ...] = ("speed", "trim")
TARGET_FIELDS = (
    Number("flow", "Target flow", q.FLOW, above=0, example="50 m³/h"),
    Number("head", "Target head", q.HEAD, above=0, optional=True),
)
_COLOUR = 5
# The pumps run at the target if they come within this share of its flow.
_ON_TARGET = 0.005


def with_setting(
    project: OpenProject, pumps: Sequence[Pump], means: str, ratio: float, units: UnitSystem
) -> Document:
    """The project's document, with these pumps at one speed or one trim."""
    document = project.document
    for pump in pumps:
        if means in project.forms[pump.id]:
            text = _setting_text(pump, means, ratio, units)
            document = editing.set_text(document, f"{pump.id}.{means}", text, units)
    return document


def _setting_text(pump: Pump, means: str, ratio: float, units: UnitSystem) -> str:
    """As a drive would be set, or an impeller cut."""
    for name, quantity in TESTED_SETTINGS[means]:
        if tested := getattr(pump, name, None):
            return units.as_input(tested * ratio, quantity, 6)
    return f"{plain_number(100 * ratio, 6)} %"


def _is_sampled(analysis: Analysis, flow: float) -> bool:
    solver = analysis.solver
    return solver.least_flow <= flow <= min(solver.top, solver.most_flow)


def dragged_to(analysis: Analysis, text: str, units: UnitSystem) -> dict[str, str]:
    """The boxes' text for a drag. Near the system curve it keeps to that, with a blank head.

    `text` has the flow and the head in SI, and then how much of each counts as near.
    """
    try:
        flow, head, near_flow, near_head = numbers = list(map(float, text.split()))
    except ValueError:
        numbers = []
    if not (numbers and all(isfinite(each) and each > 0 for each in numbers)):
        raise InputError("", "The point could not be read. Type the target's flow and head.")

    def distance(at: float) -> float:
        return hypot((at - flow) / near_flow, (analysis.solver.system_head(at) - head) / near_head)

    flows = spaced(flow - near_flow, flow + near_flow, 11)
    nearest = min((x for x in flows if x > 0 and _is_sampled(analysis, x)), key=distance, default=0)
    if nearest and distance(nearest) <= 1:
        return {"flow": units.as_input(nearest, q.FLOW, 3)}
    return {"flow": units.as_input(flow, q.FLOW, 3), "head": units.as_input(head, q.HEAD, 3)}


@dataclass(frozen=True)
class DutyTarget:
    """A point, the settings that reach it, and where the pumps then run if that is elsewhere.

    `elsewhere` holds a flow and a head, or None if the pumps would have no operating point.
    """

    flow: float
    head: float
    settings: dict[Means, Setting]
    elsewhere: dict[Means, tuple[float, float] | None]

    @classmethod
    def read(cls, solution: SystemSolution, form: Form, *, is_dragging: bool) -> "DutyTarget":
        """In a drag the system is not solved again, so `elsewhere` stays empty."""
        base, flow, head = solution.base, form["flow"], form["head"]
        if head is None:
            is_quick = is_dragging and _is_sampled(base, flow)
            head = base.solver.system_head(flow) if is_quick else solution.system_head(flow)
            if head <= 0:
                raise InputError("flow", "The system passes this flow with no pump. Give more.")
        with overflow_refused():
            settings = {means: setting_for(base, means, flow, head) for means in MEANS}
        elsewhere: dict[Means, tuple[float, float] | None] = {}
        for means, setting in () if is_dragging else settings.items():
            if setting.station and not setting.obstacle:
                duty = base.variant(base.system, setting.station).duty
                if duty is None or abs(duty.flow - flow) > _ON_TARGET * flow:
                    elsewhere[means] = (duty.flow, duty.head) if duty else None
        return cls(flow, head, settings, elsewhere)

    @property
    def is_in_reach(self) -> bool:
        return any(not setting.obstacle for setting in self.settings.values())

    def series(self, end: float, preferred: Means | None) -> Iterator[Series]:
        """The target, and the curve through it. Speed and trim give much the same curve."""
        found = (each for each in self.settings.values() if each.station)
        shown = min(found, key=lambda s: (bool(s.obstacle), s.means != preferred), default=None)
        if shown and shown.station and shown.ratio:
            name = setting_name(shown.station, shown.means, shown.ratio)
            yield Series(name, up_to(known_curve(shown.station), end), "dashed", _COLOUR)
            if point := self.elsewhere.get(shown.means):
                yield Series.marker("Runs here", *point, _COLOUR)
        yield Series.marker("Target", self.flow, self.head, _COLOUR)

    def reading(self, units: UnitSystem) -> Markup:
        """A few words to show on the chart during a drag."""
        point = f"{units.format(self.flow, q.FLOW, 3)} at {units.format(self.head, q.HEAD, 3)}"
        lines = (
            tag(
                "span.beyond" if each.obstacle else "span",
                " ".join(_words(each, units)),
                " ✗" if each.obstacle else None,
            )
            for each in self.settings.values()
            if each.ratio
        )
        return join(tag("strong", point), join(lines) or tag("span.beyond", "Out of reach"))

    def _outcome(self, base: Analysis, setting: Setting) -> Text:
        """The flow and the power there, beside those of the present duty."""
        if not (base.duty and base.duty.flow and setting.station) or self.elsewhere:
            return ""
        share = f"{self.flow / base.duty.flow:.0%} of the present flow"
        power = setting.station.power(self.flow, base.system.liquid.density)
        if not (power and base.power):
            return f"That is {share}."
        return Message(
            "That is {share}, for {power} instead of {now}.",
            share=share,
            power=rounded(power, q.POWER, 3),
            now=rounded(base.power, q.POWER, 3),
        )

    def offers(self, base: Analysis, units: UnitSystem, action: str) -> Markup:
        """Each setting, with a button that sends `action` or else the reason against it."""
        rows = []
        for means, setting in self.settings.items():
            apply = button(f"Apply this {means}", action, means, id=f"apply-target-{means}")
            title, share = _words(setting, units)
            notes = (setting.obstacle or self._outcome(base, setting), *setting.cautions)
            rows.append(
                tag(
                    "li",
                    tag("span", tag("strong", title), " ", tag("span.hint", share)),
                    None if setting.obstacle else apply,
                    (tag("p.note", units.say(note)) for note in notes if note),
                )
            )
        said = {means: units.say(_crossing(point)) for means, point in self.elsewhere.items()}
        is_shared = len(set(said.values())) == 1
        warnings = {text if is_shared else f"By {means}: {text}": 0 for means, text in said.items()}
        return join(tag("ul.settings", rows), (tag("p.elsewhere", text) for text in warnings))


def _words(setting: Setting, units: UnitSystem) -> tuple[str, str]:
    """The setting in its own units, and then as a share if that adds anything."""
    title = setting.means.capitalize()
    if not (setting.station and setting.ratio):
        return title, ""
    name = units.say(setting_name(setting.station, setting.means, setting.ratio))
    share = f"{plain_number(100 * setting.ratio, 3)}%"
    return (f"{title} {share}", "") if "%" in name else (f"{title} {name}", f"({share})")


def _crossing(point: tuple[float, float] | None) -> Text:
    if point is None:
        return (
            "The pump would not run at the target: its curve would not cross the system curve. "
            "Choose a point on the system curve."
        )
    return Message(
        "The pump will not run at the target. It runs where the curves cross: {flow} at {head}. "
        "Choose a point on the system curve, or change the system too.",
        flow=rounded(point[0], q.FLOW, 3),
        head=rounded(point[1], q.HEAD, 3),
    )
