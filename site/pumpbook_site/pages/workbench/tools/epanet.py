"""The project as an EPANET file: to download, or to carry on with on the network page."""

from markupsafe import Markup

from pumpbook.io.epanet.writing import Export, export_project
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.network.open_network import EXPORT_KEY
from pumpbook_site.pages.workbench.open_project import project_name
from pumpbook_site.pages.workbench.tool import Tool, ToolHost, tool_heading
from pumpbook_site.widgets.canvas import Canvas
from pumpbook_site.widgets.results import notices


class EpanetTool(Tool):
    def __init__(self, host: ToolHost, argument: str = "") -> None:
        super().__init__(host, argument)
        self._export()

    def _export(self) -> Export | None:
        """Also stored, since the network page is reached by a plain link."""
        host, project = self.host, self.host.project
        if project.errors or not project.solved:
            return None
        export = export_project(
            project.solved.solution.base, project_name(project.document), host.units
        )
        host.browser.save(EXPORT_KEY, export.text)
        return export

    def on_action(self, action: str, value: str) -> None:
        if action == "download" and (export := self._export()):
            self.host.browser.download(project_name(self.host.project.document), "inp", export.text)

    def render(self, canvas: Canvas) -> Markup:
        title = "Export to EPANET"
        if (export := self._export()) is None:
            problem = "The system has an input to correct. Go back to the workbench first."
            return join(tool_heading(title), notices([problem], canvas.units, "fail"))
        onward = tag("a.button", "Open as a network", href=f"{canvas.root}network/#from=workbench")
        about = (
            "The file holds this system's pipes, pumps and levels. Open it in EPANET, or on the "
            "network page to add loops and more sources. The project here is not changed."
        )
        return join(
            tool_heading(title, onward, button("Download .inp", "download", style=".main")),
            tag(
                "section.block.prose",
                tag("p", about),
                tag("h3", "What the file cannot carry"),
                tag("ul.omissions", (tag("li", each) for each in export.omissions)),
            ),
        )


TOOL = EpanetTool
