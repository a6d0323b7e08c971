"""The user's pump library, ranked against the design duty."""

from collections.abc import Iterator
from dataclasses import replace

from markupsafe import Markup

from pumpbook.errors import InputError, Message
from pumpbook.io.project import editing, library
from pumpbook.io.project.assembly import pump_at
from pumpbook.io.project.schema import Document
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.systems.selection import Candidate, rank
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.workbench.open_project import PUMP_KEY, new_key
from pumpbook_site.pages.workbench.tool import Tool, ToolHost, tool_heading
from pumpbook_site.widgets.canvas import Canvas


def keep_pump(host: ToolHost, path: str) -> None:
    if not isinstance(pump_at(host.project.forms, path, "Pump"), RotodynamicPump):
        raise InputError("", "The library holds pumps with a curve. Give this one its points.")
    text = library.dumps(editing.node_at(host.project.document, path))
    if text not in host.browser.store.values():
        host.browser.save(new_key(PUMP_KEY), text)
    host.browser.tell("The pump is in your library.")


class LibraryTool(Tool):
    def __init__(self, host: ToolHost, argument: str = "") -> None:
        super().__init__(host, argument)
        if host.project.errors:
            raise InputError("", "Pumps are ranked against the duty. Mend the marked input first.")
        self.deleted: tuple[str, str] | None = None

    def _records(self) -> Iterator[tuple[Document | None, RotodynamicPump | str]]:
        """Each pump's record and the pump, or None and the key of a record that is damaged."""
        samples = {f"sample.{i}": library.dumps(p) for i, p in enumerate(library.sample_pumps())}
        own = {k: text for k, text in self.host.browser.store.items() if k.startswith(PUMP_KEY)}
        for key, text in (own | samples).items():
            try:
                record = library.loads(text)
                pump = library.as_pump(record)
            except InputError:
                pump = None
            yield (
                (record, replace(pump, id=key))
                if isinstance(pump, RotodynamicPump)
                else (None, key)
            )

    def _ranked(self) -> list[Candidate]:
        assert self.host.project.solved
        pumps = [pump for _, pump in self._records() if not isinstance(pump, str)]
        solution = self.host.project.solved.solution
        return rank(pumps, solution.base, solution.cases[1:])

    def on_action(self, action: str, value: str) -> None:
        browser = self.host.browser
        if action in ("use", "also"):
            self._use(value, replaces=action == "use")
        elif action == "restore" and self.deleted:
            browser.save(*self.deleted)
        elif action == "download" and value in browser.store:
            browser.download("damaged pump", "json", browser.store[value])
        elif action == "delete" and value in browser.store:
            self.deleted = (value, browser.store[value])
            browser.save(value, None)
            browser.tell("Pump deleted.", "Undo", "restore")

    def _use(self, key: str, *, replaces: bool) -> None:
        record = next((r for r, p in self._records() if r and getattr(p, "id", "") == key), None)
        if record is None:
            return
        trim = next(each.trim for each in self._ranked() if each.pump.id == key)
        record |= {"trim": f"{plain_number(100 * trim, 5)} %"} if replaces and trim < 0.999 else {}
        project = self.host.project
        project.change(
            editing.with_list(
                project.document, "pumps", lambda old: [record] if replaces else [*old, record]
            )
        )
        self.host.close_tool()
        self.host.browser.tell("The pump is now in the project.", "Undo", "undo")

    def _row(self, candidate: Candidate) -> Markup:
        units, pump, duty = self.host.units, candidate.pump, candidate.duty
        figures = []
        if duty:
            figures = [
                f"{label} {units.format(value, quantity, 3)}"
                for label, value, quantity in (
                    ("Impeller", candidate.trim, q.PERCENTAGE),
                    ("efficiency", duty.efficiency, q.EFFICIENCY),
                    ("power", duty.power, q.POWER),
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
                if pump.id.startswith(PUMP_KEY)
                else None,
            ),
        )

    def render(self, canvas: Canvas) -> Markup:
        assert self.host.project.solved
        design, ranked = self.host.project.solved.solution.base.design, self._ranked()
        duty = Message(
            "Ranked for one pump giving {flow} at {head}, at its tested speed, trimmed to suit. "
            "Use replaces the project's pumps. To add your own, press Keep in library on a pump.",
            flow=Measure(design.flow, q.FLOW),
            head=Measure(design.head, q.HEAD),
        )
        suitable = [self._row(each) for each in ranked if each.duty]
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
            for _, key in self._records()
            if isinstance(key, str)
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
                tag("ul.rows", (self._row(each) for each in ranked if not each.duty), damaged),
                id="rejected",
            ),
        )


TOOL = LibraryTool
