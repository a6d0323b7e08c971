"""The user's pump library, ranked against the design duty."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from markupsafe import Markup

from pumpbook.errors import InputError, Message, Text
from pumpbook.io.project import editing, library
from pumpbook.io.project.assembly import pump_at
from pumpbook.io.project.schema import Document, node_at
from pumpbook.pumps.adjustment import impeller_size
from pumpbook.pumps.blended_curve import named
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.pumps.station import Station
from pumpbook.report.pump_family import setting_name
from pumpbook.systems.selection import Candidate, Selection, rank
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.workbench.tool import Tool, ToolHost, tool_heading
from pumpbook_site.store import PUMP_FORMAT
from pumpbook_site.widgets.canvas import Canvas

_NEEDS_DUTY = "Pumps are ranked against the duty."


def keep_pump(host: ToolHost, path: str) -> None:
    """Put the project's pump at `path` in the library."""
    if not isinstance(pump_at(host.project.forms, path, "Pump"), RotodynamicPump):
        raise InputError("", "The library holds pumps with a curve. Give this one its points.")
    host.browser.store.add_pump(node_at(host.project.document, path))
    host.browser.notify("The pump is in your library.")


class LibraryPump(NamedTuple):
    """A pump in the library, as it is written in a project and as it is calculated."""

    document: Document
    pump: RotodynamicPump


class Verdict(NamedTuple):
    """How a pump does at the best of the maker's speeds. `speed` is blank for the main curve's."""

    candidate: Candidate
    speed: str


class LibraryTool(Tool):
    def __init__(self, host: ToolHost, argument: str = "") -> None:
        super().__init__(host, argument)
        host.project.require_solved(_NEEDS_DUTY)
        self._restore: Callable[[], None] | None = None

    def _read_library(self) -> tuple[dict[str, LibraryPump], list[str]]:
        """The reader's pumps and the samples by key, and the keys of those that cannot be read."""
        texts = {key: record.text or "" for key, record in self.host.browser.store.pumps.items()}
        for number, sample in enumerate(library.sample_pumps()):
            texts[f"sample.{number}"] = PUMP_FORMAT.dumps(sample)
        pumps = {}
        for key, text in texts.items():
            with suppress(InputError):
                document = PUMP_FORMAT.read(text)
                if isinstance(pump := library.as_pump(document), RotodynamicPump):
                    pumps[key] = LibraryPump(document, replace(pump, id=key))
        return pumps, [key for key in texts if key not in pumps]

    def _judged(self, pumps: Mapping[str, LibraryPump]) -> dict[str, Verdict]:
        project = self.host.project
        solution = project.require_solved(_NEEDS_DUTY).solution
        selection, found = Selection(solution.base, solution.cases[1:]), {}

        def judge(document: Document) -> Candidate:
            try:
                stations = library.as_stations(project.forms, document, len(solution.cases))
                return selection.judge(stations)
            except InputError as error:
                is_bypass = error.field.endswith("bypass_flow")
                return Candidate("Too small for the bypass." if is_bypass else error.problem)

        for key, (document, pump) in pumps.items():
            tried = {"": judge(document)}
            for speed in () if solution.base.system.drive else self._other_speeds(pump):
                tried[speed] = judge(document | {"speed": speed})
            best = rank(tried)[0]
            found[key] = Verdict(tried[best], best)
        return found

    def _other_speeds(self, pump: RotodynamicPump) -> list[str]:
        """Those of the maker's other curves, as they would be typed."""
        ratios, rated = pump.curves.speeds if pump.curves else [], pump.rated_speed or 0.0
        return [self.host.units.as_input(rated * each, q.SPEED, 6) for each in ratios if each != 1]

    def on_action(self, action: str, value: str) -> None:
        browser = self.host.browser
        record = browser.store.pumps.get(value)
        if action in ("use", "also"):
            self._use(value, replaces=action == "use")
        elif action == "restore" and self._restore:
            self._restore()
        elif action == "download" and record:
            browser.download("damaged pump", "json", record.text or "")
        elif action == "delete" and record:
            self._restore = record.delete()
            browser.notify("Pump deleted.", "Undo", "restore")

    def _use(self, key: str, *, replaces: bool) -> None:
        pumps, _ = self._read_library()
        if key not in pumps:
            return
        document = pumps[key].document
        candidate, speed = self._judged({key: pumps[key]})[key]
        trim = candidate.trim
        document |= {"speed": speed} if replaces and speed else {}
        if replaces and abs(trim - 1) > 0.001:
            size = impeller_size(Station([pumps[key].pump]), trim)
            document |= {"trim": self._as_typed(size)}
        project = self.host.project
        if replaces:
            project.change(editing.with_pumps_replaced(project.document, document))
        else:
            project.change(editing.insert(project.document, "pumps", document))
        self.host.close_tool()
        self.host.browser.offer_undo("The pump is now in the project.")

    def _as_typed(self, size: Measure) -> str:
        if size.quantity is q.PERCENTAGE:
            return f"{plain_number(100 * size.value, 5)} %"
        return self.host.units.as_input(size.value, size.quantity, 5)

    def _impeller(self, pump: RotodynamicPump, trim: float) -> str:
        """Its size, and how the maker's curves give it."""
        units, size = self.host.units, impeller_size(Station([pump]), trim)
        blend = replace(pump, trim_ratio=trim).blend
        name = units.say(setting_name(Station([pump]), "trim", trim))
        if not blend or size.quantity is q.PERCENTAGE:
            diameter = f" ({name})" if pump.rated_diameter else ""
            return f"Impeller {units.format(trim, q.PERCENTAGE, 3)}{diameter}"
        labels = " and ".join(units.say(each.label) for each in named(blend.head.weighted))
        origin = f"by the affinity rules from {labels}"
        if blend.is_between_impellers:
            origin = f"interpolated between the maker's {labels}"
        elif blend.is_as_published:
            origin = "the maker's own curve"
        return f"Impeller {name} ({origin})"

    def _row(self, pump: RotodynamicPump, verdict: Verdict) -> Markup:
        candidate, speed = verdict
        units, duty = self.host.units, candidate.duty
        figures = []
        if duty:
            ratio = duty.pump.speed_ratio if speed else 1.0
            figures = [self._impeller(replace(pump, speed_ratio=ratio), candidate.trim)]
            figures += [f"speed {speed}"] if speed else []
            figures += [
                f"{label} {units.format(value, quantity, 3)}"
                for label, value, quantity in (
                    ("efficiency", duty.efficiency, q.EFFICIENCY),
                    ("power", candidate.power, q.POWER),
                    ("NPSH margin", duty.npsh_margin, q.HEAD),
                )
                if value is not None
            ]
        detail = " ".join(
            [units.say(candidate.remark), *([", ".join(figures) + "."] if figures else [])]
        )
        has_pumps = bool(self.host.project.forms.items("pumps"))
        return tag(
            "li.row.listed",
            tag("span.title", pump.name, tag("span.detail", detail)),
            tag(
                "div.actions",
                button(
                    "Use", "use", pump.id, "" if duty else ".quiet", aria_label=f"Use {pump.name}"
                ),
                button("Add", "also", pump.id, ".quiet", aria_label=f"Add {pump.name}")
                if has_pumps
                else None,
                button("Delete", "delete", pump.id, ".quiet", aria_label=f"Delete {pump.name}")
                if pump.id in self.host.browser.store.pumps
                else None,
            ),
        )

    def _basis(self) -> Text:
        """What the pumps are ranked for, and what Use does."""
        project = self.host.project
        forms, design = project.forms, project.require_solved(_NEEDS_DUTY).solution.base.design
        places, drive = forms.items("pumps"), design.system.drive
        count = sum(bool(forms[path]["running"]) for path in places)
        several = f"{count} like pumps in {forms['station']['arrangement']}, together"
        return Message(
            "Ranked for {pumps} giving {flow} at {head}, at {speed}, trimmed to suit. "
            "The Use button {use}. To add your own pump to this list, press Keep in library on "
            "that pump.",
            speed="the drive's greatest speed"
            if drive and drive.greatest_speed < 1
            else "the tested speed"
            if drive
            else "a tested speed",
            pumps=several if count > 1 else "one pump",
            flow=Measure(design.flow, q.FLOW),
            head=Measure(design.pump_head, q.HEAD),
            use="replaces each of the project's pumps"
            if places[1:]
            else "makes it the project's pump",
        )

    def render(self, canvas: Canvas) -> Markup:
        duty, (pumps, unreadable) = self._basis(), self._read_library()
        judged = self._judged(pumps)
        ranked = rank({key: each.candidate for key, each in judged.items()})
        rows = [(judged[k].candidate.duty, self._row(pumps[k].pump, judged[k])) for k in ranked]
        suitable = [row for meets, row in rows if meets]
        damaged = (
            tag(
                "li.row.listed",
                tag("span.title", "A pump that cannot be opened"),
                tag(
                    "div.actions",
                    button("Download", "download", key),
                    button("Delete", "delete", key),
                ),
            )
            for key in unreadable
        )
        return join(
            tool_heading("Pump library"),
            tag("p.note", canvas.units.say(duty)),
            tag(
                "section.block",
                tag("h2", "Suitable"),
                tag("ol.rows", suitable)
                if suitable
                else tag("p", "None of these pumps meets the duty."),
                id="suitable",
            ),
            tag(
                "section.block",
                tag("h2", "Rejected"),
                tag("ul.rows", (row for meets, row in rows if not meets), damaged),
                id="rejected",
            ),
        )


TOOL = LibraryTool
