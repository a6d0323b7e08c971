"""The calculation sheet: on the page to print, or as one self-contained file."""

from collections.abc import Iterator, Sequence
from datetime import date
from importlib.resources import files

from markupsafe import Markup

import pumpbook
from pumpbook.errors import InputError, sentences
from pumpbook.io.project.input_tables import input_tables
from pumpbook.io.project.pictures import has_pictures
from pumpbook.io.project.solving import SolvedProject, trip_steps
from pumpbook.report.operation_tables import fit_tables
from pumpbook.report.pump_family import changed_settings
from pumpbook.report.solutions import checks_with_trip
from pumpbook.report.system_charts import branch_chart, duty_charts, profile_chart
from pumpbook.report.system_results import GROUPS, distinct_results
from pumpbook.report.system_tables import design_tables, duty_tables, pressure_table
from pumpbook.report.system_working import methods
from pumpbook.steps import finish
from pumpbook.systems.checks.check import Check
from pumpbook_site.links import write_fragment
from pumpbook_site.markup import Child, button, fold, html_document, join, tag
from pumpbook_site.pages.workbench.results import specification_text, unused_inputs, working_steps
from pumpbook_site.pages.workbench.source_pictures import picture_sections
from pumpbook_site.pages.workbench.tool import Tool, ToolHost, tool_heading
from pumpbook_site.pages.workbench.tools.trip import trip_findings
from pumpbook_site.shelves import project_name
from pumpbook_site.widgets import results
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.forms import Controls
from pumpbook_site.widgets.schematic import schematic_picture, symbol_key

_NEEDS_RESULTS = "A report needs results that are up to date."
_STYLES = ("site", "results", "sheet", "chart", "drawing", "schematic")


def _chapter(title: str, *children: Child) -> Markup:
    return tag("section.chapter", tag("h2.chapter-title", title), children)


def _title_block(solved: SolvedProject) -> Markup:
    about = solved.forms["about"]
    cells = {
        "Client or site": about["client"],
        "Reference": about["reference"],
        "Calculated": f"{date.today().isoformat()}, pumpbook {pumpbook.__version__}",
        "Prepared by": about["prepared_by"],
        "Checked by": about["checked_by"],
        "Signature and date": "",
    }
    return tag(
        "header",
        tag("p.note", "Pump system calculation"),
        tag("h1", about["name"]),
        tag("dl.title-block", (tag("div", tag("dt", k), tag("dd", v)) for k, v in cells.items())),
        tag("p.notes", about["notes"]) if about["notes"] else None,
    )


def _sheet(
    solved: SolvedProject,
    checks: Sequence[Check],
    canvas: Canvas,
    link: str,
    trip: Child,
    duty: str,
    pinned: Child,
) -> Markup:
    units, solution, base = canvas.units, solved.solution, solved.solution.base
    found = distinct_results(solution, solved.found)
    figures = (
        tag("div.group", tag("h3", title), listed)
        for title, outputs in GROUPS.items()
        if (listed := results.readouts(outputs, found, units))
    )
    scale = f"At the {base.shown.where}. Not to scale."
    pump_tables, pictures = fit_tables(solution), picture_sections(solved.forms)
    but = " but its pictures" if has_pictures(solved.forms.document) else ""
    operation = duty_tables(solution)
    charts = [*duty_charts(solution), *filter(None, [branch_chart(base, base.shown)])]
    return tag(
        "article.sheet",
        _title_block(solved),
        _chapter(
            "System",
            tag("p", duty),
            (tag("p", tag("strong", units.say(each))) for each in changed_settings(base.station)),
            schematic_picture(base, checks, units),
            symbol_key(base),
            tag("p.note", scale),
        ),
        _chapter("Results", figures),
        _chapter("Checks", (results.check_list(checks, units), unused_inputs(solved))),
        _chapter("Curves", canvas.charts(charts)),
        _chapter("Before and after", pinned) if pinned else None,
        _chapter("Operation", map(canvas.table, operation)) if operation else None,
        _chapter("Inputs", map(canvas.table, input_tables(solved.forms))),
        _chapter("Losses", map(canvas.table, design_tables(solution))),
        _chapter(
            "Profile",
            canvas.charts([profile_chart(base.shown)]),
            canvas.table(pressure_table(base.shown)),
        ),
        _chapter("Pump trip", trip) if trip else None,
        _chapter("Pump data", pictures, map(canvas.table, pump_tables)) if pump_tables else None,
        _chapter("Working", working_steps(solved, units)),
        _chapter(
            "Methods",
            tag("ul", (tag("li", units.say(method)) for method in methods(solution))),
            tag(
                "p",
                tag("a", "Open this calculation in pumpbook", href=link),
                f". The link holds the whole project{but}:",
            ),
            tag("p.address", link),
        ),
    )


class ReportTool(Tool):
    def __init__(self, host: ToolHost, argument: str = "") -> None:
        super().__init__(host, argument)
        host.project.require_solved(_NEEDS_RESULTS)

    def _article(self) -> Markup:
        host = self.host
        try:
            solved = host.project.require_solved(_NEEDS_RESULTS)
        except InputError as error:
            return tag("p.error", host.units.say(error.problem))
        link = f"{host.browser.site_url}workbench/#{write_fragment(host.link())}"
        canvas = Canvas(host.units, paper=True)
        trip = self._trip(solved, canvas)
        checks = checks_with_trip(solved.solution, host.project.current_trip if trip else None)
        duty = specification_text(host.project, solved, host.units)
        return _sheet(
            solved, checks, canvas, link, trip, duty, host.pinned_comparison(solved.solution)
        )

    def _trip(self, solved: SolvedProject, canvas: Canvas) -> Markup | None:
        """The pump trip, which is run again only if the project has changed since the last."""
        project = self.host.project
        if not solved.forms.wants_trip:
            return None
        try:
            trip = project.current_trip or finish(trip_steps(solved))
        except InputError as error:
            return results.notices(
                [sentences("It is not worked out.", error.problem)], canvas.units
            )
        project.last_trip = project.trip_inputs, trip
        return trip_findings(trip, canvas)

    def on_action(self, action: str, value: str) -> None:
        if action == "download":
            name, folder = (
                project_name(self.host.project.document),
                files("pumpbook_site") / "static" / "css",
            )
            styles = "".join((folder / f"{each}.css").read_text("utf-8") for each in _STYLES)
            head = tag(
                "head",
                tag("meta", charset="utf-8"),
                tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
                tag("title", name),
                # These are the site's own files, and a browser does not unescape a style sheet.
                tag("style", Markup(styles)),
            )
            text = html_document(head, tag("body", self._article()))
            self.host.browser.download(name, "html", text)

    def tour(self) -> Iterator[None]:
        self.on_action("download", "")
        yield

    def render(self, canvas: Canvas) -> Markup:
        project = self.host.project
        faults = {error.field: error.problem for error in project.errors}
        controls = Controls(canvas.units, faults).under("about")
        form = controls.form(project.forms["about"], skip=["units"])
        return join(
            tag(
                "div.framing",
                tool_heading(
                    "Report",
                    button("Download HTML", "download"),
                    button("Print", "_print", style=".main"),
                ),
                fold("title-block", "Edit the title block", form, style=".block"),
            ),
            self._article(),
        )


TOOL = ReportTool
