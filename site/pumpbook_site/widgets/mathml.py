"""Formulas of the working, set as MathML."""

import ast
from collections.abc import Callable

from markupsafe import Markup

from pumpbook.report.working import parse
from pumpbook.units.numbers import plain_number
from pumpbook_site.markup import join, tag

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lam mu nu xi pi rho sigma tau phi psi "
    "omega Delta Sigma Phi"
)
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκλμνξπρστφψωΔΣΦ", strict=True))
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
# Markup, and how tightly it binds.
_Typeset = tuple[Markup, int]


def symbol(name: str) -> Markup:
    """A name from a formula, with Greek letters and any subscript.

    >>> symbol("rho_w")
    Markup('<msub><mi>ρ</mi><mtext>w</mtext></msub>')
    """
    base, _, subscript = name.partition("_")
    if base == "Delta" and subscript:
        return tag("mrow", tag("mi", "Δ", mathvariant="normal"), symbol(subscript))
    letter = tag("mi", _GREEK.get(base, base))
    words = ",".join(_GREEK.get(word, word) for word in subscript.split("_"))
    return tag("msub", letter, tag("mtext", words)) if subscript else letter


def amount(number: str, unit: str = "") -> Markup:
    digits, _, exponent = number.replace("-", "−").partition("e")
    power = (
        join(tag("mo", "×"), tag("msup", tag("mn", "10"), tag("mn", exponent)))
        if exponent
        else None
    )
    return tag(
        "mrow", tag("mn", digits), power, tag("mtext.unit", f"\u00a0{unit}") if unit else None
    )


def _bracket(inner: Markup, marks: str = "()") -> Markup:
    return tag("mrow", tag("mo", marks[0]), inner, tag("mo", marks[1]))


def _typeset(node: ast.expr, term: Callable[[str], _Typeset], times: str) -> _Typeset:
    def inner(child: ast.expr, least: int = _SUM) -> Markup:
        markup, binding = _typeset(child, term, times)
        return markup if binding >= least else _bracket(markup)

    match node:
        case ast.Constant(value=int() | float() as value):
            text = plain_number(value, 7)
            return amount(text), _PRODUCT if "e" in text else _ATOM
        case ast.Name(id=name):
            return (symbol(name), _ATOM) if name == "pi" else term(name)
        case ast.UnaryOp(operand=operand):
            return tag("mrow", tag("mo", "−"), inner(operand, _POWER)), _PRODUCT
        case ast.BinOp(left=left, op=ast.Div(), right=right):
            return tag("mfrac", inner(left), inner(right)), _POWER
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            return tag("msup", inner(left, _ATOM), inner(right)), _POWER
        case ast.BinOp(left=left, op=ast.Mult(), right=right):
            first = right.left if isinstance(right, ast.BinOp) else right
            sign = tag("mo", "×" if isinstance(first, ast.Constant | ast.UnaryOp) else times)
            return tag("mrow", inner(left, _PRODUCT), sign, inner(right, _PRODUCT)), _PRODUCT
        case ast.BinOp(left=left, op=op, right=right):
            sign = tag("mo", "+" if isinstance(op, ast.Add) else "−")
            return tag("mrow", inner(left), sign, inner(right, _PRODUCT)), _SUM
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument]):
            return tag("msqrt", inner(argument)), _POWER
        case ast.Call(func=ast.Name(id="abs"), args=[argument]):
            return _bracket(inner(argument), "||"), _ATOM
        case ast.Call(func=ast.Name(id=name), args=arguments):
            listed = tag("mo", ",").join(map(inner, arguments))
            title = symbol("log_10" if name == "log10" else name)
            return tag("mrow", title, _bracket(listed)), _POWER
    raise SyntaxError(f"not part of the formula language: {ast.unparse(node)}")


def with_symbols(expression: str) -> Markup:
    return _typeset(parse(expression), lambda name: (symbol(name), _ATOM), "·")[0]


def with_numbers(expression: str, terms: dict[str, tuple[str, str]]) -> Markup:
    """The expression with each term's number and unit put in."""

    def term(name: str) -> _Typeset:
        number, unit = terms[name]
        binding = _SUM if number.startswith("-") else _PRODUCT if unit or "e" in number else _ATOM
        return amount(number, unit), binding

    return _typeset(parse(expression), term, "×")[0]


def math(*parts: Markup | None) -> Markup:
    return tag("math", parts, displaystyle="true")


EQUALS = tag("mo", "=")
