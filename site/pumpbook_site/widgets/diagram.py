"""A diagram as SVG, for a page or as a file of its own."""

import re
from collections.abc import Callable, Collection
from functools import partial
from importlib.resources import files

from markupsafe import Markup

from pumpbook.calculators.declaration import Calculator
from pumpbook.calculators.unsolved import Solved, as_typed, last_good
from pumpbook.forms import Form
from pumpbook.report.diagrams import LINE_HEIGHT, Diagram, Group, Label, Shape
from pumpbook.report.label_placing import with_labels_placed
from pumpbook.units import UnitSystem
from pumpbook_site.charts import theme
from pumpbook_site.markup import Child, file_text, join, tag
from pumpbook_site.widgets.canvas import Canvas, Priority


def diagram_part(canvas: Canvas, draw: Callable[[], Diagram], *, is_stale: bool) -> Markup:
    """A calculator's diagram. `diagram.js` highlights in it the field that has the focus."""

    def content() -> Markup:
        try:
            return diagram_svg(with_labels_placed(draw(), canvas.units), canvas.units)
        except Exception:
            # The answer is sound, and must not be lost for the sake of its picture.
            return tag("p.note", "A fault in pumpbook kept the diagram from being drawn.")

    return canvas.part(
        "diagram",
        "figure.block.diagram",
        content,
        Priority.MAIN_CHART,
        data_diagram=True,
        data_module="diagram",
        data_stale=is_stale,
    )


def unsolved_diagram_part(
    canvas: Canvas,
    calculator: Calculator,
    form: Form,
    faulty: Collection[str],
    solved: Solved | None,
) -> Markup:
    """While an input is at fault: what is typed if it can be drawn, or else a greyed diagram."""
    try:
        typed = as_typed(calculator, form, faulty)
    except Exception:
        # The field's own error must not be lost for the sake of its picture.
        typed = None
    if typed is None:
        return diagram_part(canvas, partial(last_good, calculator, form, solved), is_stale=True)
    return diagram_part(canvas, lambda: typed, is_stale=False)


def diagram_svg(diagram: Diagram, units: UnitSystem, *more: Child, **attributes: object) -> Markup:
    """The drawing, with `more` on top of its shapes."""
    own = {
        "viewBox": f"0 {diagram.top:g} {diagram.width:g} {diagram.height:g}",
        "role": "img",
        "aria_label": units.say(diagram.description),
    }
    shapes = (_shape(each, units) for each in diagram.shapes)
    return tag("svg.drawing", shapes, more, **own | attributes)


def _shape(shape: Shape, units: UnitSystem) -> Markup:
    if isinstance(shape, Group):
        inside = join(_shape(each, units) for each in shape.shapes)
        return tag("g", inside, data_fields=" ".join(shape.fields)) if shape.fields else inside
    if isinstance(shape, Label):
        element = f"text.{shape.style}" if shape.style else "text"
        return join(
            tag(element, words, x=f"{shape.x:.1f}", y=f"{shape.y + LINE_HEIGHT * row:.1f}")
            for row, words in enumerate(units.say(shape.text).split("\n"))
        )
    return tag(f"path.{shape.style}", d=shape.outline)


def diagram_file(diagram: Diagram, units: UnitSystem) -> str:
    """The drawing on white. Its colours are written out, since few programs know CSS variables."""
    folder = files("pumpbook_site") / "static" / "css"
    site, drawing = ((folder / f"{name}.css").read_text("utf-8") for name in ("site", "drawing"))
    # The light colours come first, so they are the last to be put in.
    colours = dict(reversed(re.findall(r"(--[\w-]+): (#\w+);", site)))
    rules = re.sub(r"var\((--[\w-]+)\)", lambda found: colours[found[1]], drawing)
    picture = tag(
        "svg",
        tag("style", rules),
        tag("rect", width="100%", height="100%", fill="white"),
        diagram_svg(diagram, units, width=diagram.width, height=diagram.height),
        xmlns="http://www.w3.org/2000/svg",
        width=diagram.width,
        height=diagram.height,
        font_family=theme.FONT,
    )
    return file_text(picture)
