"""The form in which the reader confirms what each chosen curve of a data sheet is."""

from dataclasses import dataclass

from markupsafe import Markup

from pumpbook.errors import InputError
from pumpbook.io.curves.curve import Curve
from pumpbook.io.curves.model import MEANINGS, PLOTTED
from pumpbook.io.curves.pdf.choice import ChosenCurve
from pumpbook_site.markup import Child, button, join, tag
from pumpbook_site.pages.workbench.curve_controls import (
    LONGEST_NAME,
    SETTINGS,
    family_toggle,
    labelled,
    select,
    unit_select,
)
from pumpbook_site.pages.workbench.curve_use import family_changes, family_owner
from pumpbook_site.pages.workbench.sheet_choice import (
    DETAILS,
    SheetChoice,
)
from pumpbook_site.pages.workbench.sheet_page import (
    axis_title,
    badge,
    curve_title,
)
from pumpbook_site.pages.workbench.tool import ToolHost
from pumpbook_site.pages.workbench.traced_curve import NOUNS
from pumpbook_site.widgets.results import notices

_MOST_OFFERS = 3


@dataclass(frozen=True)
class SheetForm:
    host: ToolHost
    choice: SheetChoice

    def _row(self, chosen: ChosenCurve) -> Markup:
        drawn, index = chosen.drawn, self.choice.page.curves.index(chosen.drawn)
        axes = self.choice.chart_of(drawn).value_axes
        name = f"the {NOUNS.get(chosen.meaning, 'unknown')} curve"
        of = f"of {name}"

        def question(kind: str, ask: str, options: dict[str, str], answer: str) -> Markup:
            listed = {"": ask} | options if not answer else options
            more = {
                "aria_label": f"{kind.title()} {of}",
                "aria_invalid": None if answer else "true",
            }
            return select(f"{kind}-{index}", listed.items(), answer, **more)

        meanings = {name: MEANINGS[name] for name in PLOTTED}
        titles = {str(number): f"Axis {axis_title(axis)}" for number, axis in enumerate(axes)}
        on_axis = str(axes.index(chosen.axis)) if chosen.axis in axes else ""
        unit = {"aria_label": f"Unit {of}", "aria_invalid": None if chosen.unit else "true"}
        return tag(
            "li",
            badge(chosen),
            question("meaning", "What is it?", meanings, chosen.meaning),
            unit_select(f"unit-{index}", chosen.meaning, chosen.unit, **unit)
            if chosen.meaning
            else None,
            button("×", "remove", index, ".icon.quiet", aria_label=f"Remove {name}"),
            tag("p.note", "Read where the contours cross the head curve.")
            if drawn.percentages
            else tag("div.axis", question("axis", "On which axis?", titles, on_axis)),
            self._doubt(chosen),
        )

    def _doubt(self, chosen: ChosenCurve) -> Child:
        """It stops being a warning once the reader has corrected the curve."""
        if not (doubt := chosen.drawn.doubt):
            return None
        if self.choice.flow_unit or chosen != ChosenCurve.as_found(chosen.drawn):
            return tag("p.note", f"Before your correction: {doubt}")
        return notices([doubt], self.host.units)

    def curves(self) -> Markup:
        curves = enumerate(self.choice.page.curves)
        others = [(str(n), curve_title(c, n + 1)) for n, c in curves if not self.choice.of(c)]
        fields: list[Child] = []
        if head := self.choice.head:
            axis = head.drawn.flow_axis
            unit = self.choice.flow_unit or axis.unit
            box = unit_select("flow-unit", "flow", unit, aria_invalid=None if unit else "true")
            fields.append(labelled(f"Flow axis {axis_title(axis)}", "flow-unit", box))
        if others:
            listed = select("add", [("", "Choose…"), *others], "")
            fields.append(labelled("Choose a curve from the list", "add", listed))
        return tag(
            "div.part",
            tag("h2", "Chosen curves"),
            tag("ul.chosen-curves", map(self._row, self.choice.chosen))
            if self.choice.chosen
            else tag("p.note", "None yet. Tap one on the page."),
            notices(self.choice.unchosen(), self.host.units),
            tag("div.fields.single", fields),
        )

    def _detail(self, name: str, fault: InputError | None) -> Markup:
        text, is_wrong = self.choice.text_of(name), bool(fault and fault.field == name)
        box = tag(
            "input",
            type="text",
            autocomplete="off",
            name=name,
            id=f"field-{name}",
            maxlength=LONGEST_NAME,
            value=text,
            aria_invalid="true" if is_wrong else None,
        )
        is_bare = name != "name" and not any(map(str.isalpha, text))
        unit = tag("span.unit", self.choice.bare_unit(name).symbol) if is_bare else None
        offers = [each for each in self.choice.offers(name) if each != text]
        buttons = [
            button(each, name, each, aria_label=f"{DETAILS[name]}: {each}")
            for each in offers[:_MOST_OFFERS]
        ]
        control = join(
            tag("div.box", box, unit),
            tag("p.error", self.host.units.say(fault.problem)) if fault and is_wrong else None,
            tag("p.note", "The only one in the sheet's text. Check it.")
            if self.choice.supposed(name)
            else None,
            tag("div.offers", tag("span.note", "In the sheet:"), buttons) if buttons else None,
        )
        return labelled(DETAILS[name], name, control)

    def _family(self, curve: Curve, family: list[Curve]) -> Child:
        """A typed impeller or speed may contradict the other curves, which is said at once."""
        is_on = self.choice.keeps_family
        is_retyped = any(name in self.choice.typed for name in SETTINGS)
        changes = family_changes(curve, family) if family and is_on and is_retyped else []
        return family_toggle(curve, family, is_on=is_on), notices(changes[:2], self.host.units)

    def pump(
        self, path: str, fault: InputError | None, curve: Curve | None, family: list[Curve]
    ) -> Markup:
        forms = self.host.project.forms
        pumps = {
            path: f"In place of {forms[path].entry('name').value or f'pump {number}'}"
            for number, path in enumerate(forms.items("pumps"), 1)
        }
        details = DETAILS
        if family_owner(self.host, path):
            details = {name: label for name, label in DETAILS.items() if name != "name"}
            pumps, family = {path: "Among the pump's other curves"} | pumps, []
        place = path if path in pumps else ""
        places = select("pump", [*pumps.items(), ("", "As a new pump")], place)
        return tag(
            "div.part",
            tag("h2", "The pump"),
            tag(
                "div.fields.single",
                (self._detail(name, fault) for name in details),
                self._family(curve, family) if curve else None,
                labelled("Use it", "pump", places) if pumps else None,
            ),
            tag("div.actions", button("Use this curve", "use", disabled=bool(fault), id="use-too")),
        )
