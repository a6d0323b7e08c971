"""The curves of one pump that are traced on one picture, each for an impeller or a speed."""

from dataclasses import dataclass, replace

from pumpbook.errors import InputError, Message, Text
from pumpbook.io.curves.curve import Curve, amount_text
from pumpbook.io.curves.model import Amount, CurveDetails
from pumpbook.pumps.maker_curves import MOST_CURVES, MakerCurve, curve_set
from pumpbook.units.table import Unit
from pumpbook_site.pages.workbench.curve_controls import (
    LONGEST_NAME,
    SETTINGS,
    bare_unit,
    read_setting,
)
from pumpbook_site.pages.workbench.traced_curve import CROSSINGS, TracedCurve, TracingStep

NAME = "name"
_OWN_TEXTS = (CROSSINGS[0], *SETTINGS)


def _is_own(step: TracingStep) -> bool:
    return step[1] == "curve" or step == CROSSINGS


def _on_axes_of(axes: TracedCurve, own: TracedCurve) -> TracedCurve:
    """One curve's own marks and texts, with all that the curves of a picture share."""
    return replace(
        axes,
        marks={step: places for step, places in axes.marks.items() if not _is_own(step)}
        | {step: places for step, places in own.marks.items() if _is_own(step)},
        typed={mark: text for mark, text in axes.typed.items() if mark[0] not in _OWN_TEXTS}
        | {mark: text for mark, text in own.typed.items() if mark[0] in _OWN_TEXTS},
    )


def setting_unit(traced: TracedCurve, setting: str) -> Unit:
    return bare_unit(setting, traced.units.get("head"))


def setting_of(traced: TracedCurve, setting: str) -> Amount | None:
    """The diameter or the speed that was typed for a curve."""
    return read_setting(setting, traced.text(setting, 0), setting_unit(traced, setting))


@dataclass(frozen=True)
class TracedFamily:
    """Curves that share their axes. The first is the main one, and that at `index` is in hand."""

    members: tuple[TracedCurve, ...]
    index: int = 0

    @property
    def current(self) -> TracedCurve:
        return self.members[self.index]

    def with_current(self, traced: TracedCurve) -> "TracedFamily":
        members = [_on_axes_of(traced, each) for each in self.members]
        members[self.index] = traced
        return replace(self, members=tuple(members))

    def with_another(self) -> "TracedFamily":
        if len(self.members) > MOST_CURVES:
            raise InputError("", f"A pump holds {MOST_CURVES} other curves at most.")
        blank = _on_axes_of(self.current, TracedCurve(self.current.size))
        return TracedFamily((*self.members, blank), len(self.members))

    def without_current(self) -> "TracedFamily":
        rest = self.members[: self.index] + self.members[self.index + 1 :]
        return TracedFamily(rest, max(self.index - 1, 0)) if rest else self

    @property
    def merged(self) -> TracedCurve:
        """The marks of every curve together, for framing the picture that is kept."""
        traced = self.current
        for step in {step for each in self.members for step in each.marks if step[1] == "curve"}:
            traced = traced.with_places(step, [p for m in self.members for p in m.places(step)])
        return traced

    def title(self, index: int) -> str:
        try:
            amounts = [setting_of(self.members[index], setting) for setting in SETTINGS]
        except InputError:
            amounts = []
        texts = (amount_text(each) for each in amounts if each)
        return ", ".join(texts) or f"Curve {index + 1}"

    def details(self, index: int) -> CurveDetails:
        """What was typed about a curve. A blank is the same as the first curve's."""
        traced = self.members[index]
        diameter, speed = (setting_of(traced, setting) for setting in SETTINGS)
        own = CurveDetails(traced.text(NAME, 0)[:LONGEST_NAME], diameter=diameter, speed=speed)
        if self.members[1:] and not (diameter or speed):
            raise InputError("", "Type this curve's impeller, or its speed.")
        return self.details(0).updated(own) if index else own

    def _about(self, index: int, text: Text) -> Text:
        if not self.members[1:]:
            return text
        return Message("{title}: {text}", title=self.title(index), text=text)

    def curves(self) -> tuple[list[Curve], list[Text]]:
        """The curves and their warnings. Until all are complete, an InputError says what to do."""
        self.current.check_corners()
        self.current.calibration("head")
        curves: list[Curve] = []
        warnings: list[Text] = []
        for index, traced in enumerate(self.members):
            try:
                curve, own = traced.curve()
                curves.append(replace(curve, facts=self.details(index)))
            except InputError as error:
                raise InputError("", self._about(index, error.problem)) from error
            warnings += (self._about(index, text) for text in own)
        return curves, [*self.merged.axis_doubts(), *warnings, *self._disagreements(curves)]

    def _disagreements(self, curves: list[Curve]) -> tuple[Text, ...]:
        """Curves that contradict one another are refused here, while their marks can be mended."""
        main, *others = curves
        if not others:
            return ()
        for setting, noun in SETTINGS.items():
            if not getattr(main, setting) and any(getattr(each, setting) for each in others):
                raise InputError("", self._about(0, f"Type its {noun}, as another curve has one."))
        family = (MakerCurve(c.pump_curve(), diameter=c.diameter, speed=c.speed) for c in others)
        try:
            return curve_set(main.pump_curve(), main.diameter, main.speed, tuple(family)).warnings
        except InputError as error:
            number = error.field.removeprefix("family.").partition(".")[0]
            index = int(number) if number.isdecimal() else 0
            raise InputError("", self._about(index, error.problem)) from error
