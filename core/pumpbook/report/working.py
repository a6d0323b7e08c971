"""The working: each formula, the numbers put in, the result and the source.

A formula is a Python expression, so that it can be both shown and checked.
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from math import isclose

from pumpbook.errors import Text
from pumpbook.units import SI, Measure, UnitSystem
from pumpbook.units.constants import GRAVITY
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import ACCELERATION, NUMBER, Quantity
from pumpbook.units.table import Unit

FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "log10": math.log10,
    "ln": math.log,
    "exp": math.exp,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "abs": abs,
    "min": min,
    "max": max,
}
_OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}


@cache
def parse(expression: str) -> ast.expr:
    return ast.parse(expression, mode="eval").body


@cache
def symbols(expression: str) -> tuple[str, ...]:
    """The variables of an expression.

    >>> symbols("4 * Q / (pi * sqrt(D))")
    ('Q', 'D')
    """
    names = sorted(
        (node for node in ast.walk(parse(expression)) if isinstance(node, ast.Name)),
        key=lambda node: node.col_offset,
    )
    return tuple(dict.fromkeys(n.id for n in names if n.id not in FUNCTIONS and n.id != "pi"))


def evaluate(expression: str, numbers: Mapping[str, float]) -> float:
    """
    >>> evaluate("sqrt(2 * a) + b**2", {"a": 8, "b": 3})
    13.0
    """

    def value(node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.Name(id=name):
                return math.pi if name == "pi" else numbers[name]
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -value(operand)
            case ast.BinOp(left=left, op=op, right=right):
                return _OPERATORS[type(op)](value(left), value(right))
            case ast.Call(func=ast.Name(id=name), args=arguments):
                return FUNCTIONS[name](*map(value, arguments))
        raise SyntaxError(f"not part of the formula language: {ast.unparse(node)}")

    return value(parse(expression))


def coherent_unit(quantity: Quantity, preset: str) -> Unit:
    dimension = quantity.dimension
    return dimension[dimension.coherent_us] if preset == "us" else dimension.units[0]


@dataclass(frozen=True)
class Step:
    """`symbol = expression`. With no expression, the value was looked up or solved for."""

    title: Text
    symbol: str
    expression: str
    terms: tuple[tuple[str, Measure], ...]
    result: Measure
    source: str = ""
    note: Text = ""

    def numbers(self, preset: str) -> dict[str, float]:
        """The terms in the preset's coherent units."""
        return {
            name: coherent_unit(term.quantity, preset).from_si(term.value)
            for name, term in self.terms
        }

    def written_terms(self, preset: str) -> dict[str, tuple[str, str]]:
        """Each term's number and unit, with figures enough to reproduce the result."""
        numbers = self.numbers(preset)
        return {
            name: (plain_number(numbers[name], 5), coherent_unit(term.quantity, preset).symbol)
            for name, term in self.terms
        }

    def written_result(self, preset: str) -> tuple[str, str]:
        unit = coherent_unit(self.result.quantity, preset)
        return plain_number(unit.from_si(self.result.value), 4), unit.symbol

    def holds_in(self, preset: str) -> bool:
        """Whether the expression gives the result in the preset's coherent units."""
        result = coherent_unit(self.result.quantity, preset).from_si(self.result.value)
        try:
            value = evaluate(self.expression, self.numbers(preset))
        except (ArithmeticError, ValueError):
            return False
        return isclose(value, result, rel_tol=1e-6, abs_tol=1e-12)

    def preset_for(self, units: UnitSystem) -> str:
        """The reader's preset, unless the formula has SI constants built in."""
        return units.preset if not self.expression or self.holds_in(units.preset) else SI.preset


class Working:
    """Collects steps. A symbol, once given or found, can be used by later formulas.

    >>> from pumpbook.units.quantities import HEAD, VELOCITY
    >>> work = Working(v=(3.0, VELOCITY))
    >>> work.step("Velocity head", "h_v = v**2 / (2 * g)", 0.4588723, HEAD)
    >>> work.steps[0].holds_in("us")
    True
    """

    def __init__(self, **given: tuple[float, Quantity]) -> None:
        self._known = {"g": Measure(GRAVITY, ACCELERATION)}
        self._steps: list[Step] = []
        self.given(**given)

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._steps)

    def given(self, **given: tuple[float, Quantity]) -> None:
        self._known.update({name: Measure(*pair) for name, pair in given.items()})

    def step(
        self,
        title: Text,
        equation: str,
        value: float,
        quantity: Quantity = NUMBER,
        *,
        source: str = "",
        note: Text = "",
    ) -> None:
        """Record `symbol = expression` with the value that the core found, or a lone symbol."""
        symbol, _, expression = (part.strip() for part in equation.partition("="))
        result = self._known[symbol] = Measure(value, quantity)
        names = symbols(expression) if expression else ()
        terms = tuple((name, self._known[name]) for name in names)
        self._steps.append(Step(title, symbol, expression, terms, result, source, note))
