"""Links from the workbench to calculators, carrying the system's values."""

from markupsafe import Markup

from pumpbook.calculators.registry import all_calculators
from pumpbook.io.project.solving import SolvedProject
from pumpbook.systems.elements import PipeLength
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook_site.links import write_fragment
from pumpbook_site.markup import button, tag
from pumpbook_site.widgets.canvas import Canvas


def onward_links(solved: SolvedProject, canvas: Canvas) -> Markup:
    """For the discharge pipe that loses most."""
    units, base, forms = canvas.units, solved.solution.base, solved.forms

    def written(value: float, quantity: Quantity) -> str:
        return f"{plain_number(units.number(value, quantity), 6)} {units.label(quantity)}"

    element_flows = (p for line in base.design.discharge.walk() for p in line.element_flows)
    worst = max(
        (p for p in element_flows if isinstance(p.placed.element, PipeLength)), key=lambda p: p.loss
    )
    element = worst.placed.element
    values = {"flow": written(worst.flow, q.FLOW)} | {
        entry.field.name: entry.typed
        for form in (forms["liquid"], forms["friction"], forms["energy"], forms[element.id])
        for entry in form.entries
        if entry.state == "given"
    }
    if efficiency := solved.results.get("efficiency"):
        values["efficiency"] = written(efficiency, q.EFFICIENCY)

    def link(calculator_id: str) -> Markup:
        calculator = all_calculators()[calculator_id]
        named = {f.name: values[f.name] for f in calculator.inputs if f.name in values}
        href = f"{canvas.root}{calculator_id}/#{write_fragment(named | {'units': str(units)})}"
        return tag("li", tag("a", calculator.title, href=href))

    links = map(link, ("economic-pipe-size", "pipe-friction"))
    return tag(
        "section.block.prose",
        tag("h2", f"Look closer at {element.name}"),
        tag("ul.related", links),
        button("Export to EPANET", "tool", "epanet"),
    )
