"""Asks what the job is, and opens its starting point."""

from markupsafe import Markup

from pumpbook.io.jobs.starting import JOBS
from pumpbook_site.markup import join, tag
from pumpbook_site.pages.workbench.tool import Tool, example_card, example_cards, tool_heading
from pumpbook_site.widgets.canvas import Canvas


class NewSystemTool(Tool):
    def on_action(self, action: str, value: str) -> None:
        if action == "example":
            self.host.open_example(value)
            self.host.close_tool()

    def render(self, canvas: Canvas) -> Markup:
        cards = [example_card(job.id, job.title, job.summary) for job in JOBS.values()]
        blank = example_card("blank", "Something else", "Two tanks and a pipe, to build on.")
        return join(
            tool_heading("What is the job?"),
            tag(
                "p.note", "Each asks for a few values, and gives a whole system with a sample pump."
            ),
            tag("ul.cards", cards, blank),
            example_cards(),
        )


TOOL = NewSystemTool
