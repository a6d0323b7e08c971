"""The drawing that leads the workbench, and what touching it does."""

from typing import TYPE_CHECKING

from markupsafe import Markup

from pumpbook_site.markup import tag
from pumpbook_site.pages.page import EventHandler
from pumpbook_site.widgets.canvas import Canvas

if TYPE_CHECKING:
    from pumpbook_site.pages.workbench.page import WorkbenchPage

# The page passes on the actions and the controls whose names start so.
DRAWING = "drawing."


class SystemDrawing(EventHandler):
    def __init__(self, page: "WorkbenchPage") -> None:
        self.page = page

    def render(self, canvas: Canvas) -> Markup:
        """The drawing, as parts of the page."""
        return canvas.part("drawing", "div", lambda: tag("figure.block", tag("svg", height=260)))
