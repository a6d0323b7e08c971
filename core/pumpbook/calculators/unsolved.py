"""What a calculator's diagram shows while an input is at fault."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial

from pumpbook.calculators.calculation import evaluate
from pumpbook.calculators.completing import read_form
from pumpbook.calculators.declaration import Calculator, Results
from pumpbook.calculators.sketching import Figure
from pumpbook.errors import Message
from pumpbook.forms import Form, Number, Values
from pumpbook.report.diagrams import Diagram, Group, Label, Shape
from pumpbook.units import SI

Draw = Callable[[Values, Results], Diagram]
Solved = tuple[Form, Results]

_SOLVED_EXAMPLES: dict[str, Solved] = {}


@dataclass(frozen=True)
class _DrawnUnsolved:
    signed: tuple[str, ...]
    draw: Draw

    def __call__(self, values: Values, results: Results) -> Diagram:
        return self.draw(values, results)


def drawn_unsolved(*signed: str) -> Callable[[Draw], Draw]:
    """Declare that a diagram needs no results, and can draw these inputs with the wrong sign."""
    return partial(_DrawnUnsolved, signed)


def as_typed(calculator: Calculator, form: Form, faulty: Collection[str]) -> Diagram | None:
    """The inputs as they stand, with the `faulty` ones in red, or None if they cannot be drawn."""
    draw = calculator.diagram
    if not isinstance(draw, _DrawnUnsolved):
        return None
    inputs = tuple(
        replace(each, minimum=None, above=None)
        if isinstance(each, Number) and each.name in draw.signed
        else each
        for each in calculator.inputs
    )
    values = read_form(replace(calculator, inputs=inputs), form.typed, form.units)
    if values.errors:
        return None

    def marked(shape: Shape, is_faulty: bool = False) -> Shape:
        if isinstance(shape, Group):
            is_faulty = is_faulty or any(name in faulty for name in shape.fields)
            return Group(tuple(marked(each, is_faulty) for each in shape.shapes), shape.fields)
        if is_faulty and isinstance(shape, Label):
            return shape._replace(style=f"{shape.style}.failed.strong")
        return shape

    diagram = draw(values, {})
    return replace(diagram, shapes=tuple(map(marked, diagram.shapes)))


def last_good(calculator: Calculator, form: Form, solved: Solved | None) -> Diagram:
    """The last diagram, or else the example's, with "?" for each figure that no longer holds."""
    assert calculator.diagram
    earlier, results = solved or _solved_example(calculator)

    def blanked(part: object) -> object:
        if isinstance(part, Message):
            return Message(part.template, **{name: blanked(each) for name, each in part.values})
        if not isinstance(part, Figure):
            return part
        holds = part.field and form.entry(part.field).value == earlier[part.field]
        return part if holds else "?"

    def checked(shape: Shape) -> Shape:
        if isinstance(shape, Group):
            return Group(tuple(map(checked, shape.shapes)), shape.fields)
        if isinstance(shape, Label) and isinstance(text := blanked(shape.text), Message):
            return shape._replace(text=text)
        return shape

    diagram = calculator.diagram(earlier, results)
    return replace(diagram, shapes=tuple(map(checked, diagram.shapes)))


def _solved_example(calculator: Calculator) -> Solved:
    if calculator.id not in _SOLVED_EXAMPLES:
        form = read_form(calculator, calculator.example, SI)
        _SOLVED_EXAMPLES[calculator.id] = form, evaluate(calculator, form).results
    return _SOLVED_EXAMPLES[calculator.id]
