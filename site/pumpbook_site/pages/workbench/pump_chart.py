"""The workbench's pump chart, and what the reader has asked it to show."""

from markupsafe import Markup

from pumpbook.report.system_charts import head_chart, panel_charts
from pumpbook.systems.solution import SystemSolution
from pumpbook_site.pages.page import EventHandler
from pumpbook_site.pages.workbench.sliders import SteadyAxes
from pumpbook_site.pages.workbench.tool import ToolHost
from pumpbook_site.widgets.canvas import Canvas

# The page passes on the actions and the controls whose names start so.
CHART = "chart."


class PumpChart(EventHandler):
    def __init__(self, host: ToolHost) -> None:
        self.host = host
        self._axes = SteadyAxes()

    def render(self, solution: SystemSolution, canvas: Canvas) -> Markup:
        head = head_chart(solution)
        steadied = self._axes.steadied(head, is_dragging=self.host.browser.is_dragging)
        return canvas.charts([steadied, *panel_charts(solution, head)])
