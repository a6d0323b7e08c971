"""Results, warnings and working."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from markupsafe import Markup

from pumpbook.errors import Message, Text
from pumpbook.forms.naming import labelled
from pumpbook.report import Output, Step
from pumpbook.report.outputs import say_briefly
from pumpbook.systems.checks.check import Check
from pumpbook.units import UnitSystem
from pumpbook.units.numbers import format_number
from pumpbook_site.markup import Child, fold, join, tag
from pumpbook_site.widgets import mathml
from pumpbook_site.widgets.canvas import Canvas, Priority
from pumpbook_site.widgets.terms import with_term

_LONGEST_PHRASE = 36
_STATUS_WORDS = {
    "pass": "Pass",
    "note": "Note",
    "not checked": "Not checked",
    "warn": "Warning",
    "fail": "Fail",
}
Found = Mapping[str, object]


def readout(
    output: Output, found: Found, units: UnitSystem, *, is_named: bool = True
) -> Markup | None:
    """One result. A repeat of it on the same page is not `is_named`, so that names stay unique."""
    value = found.get(output.name)
    if value is None:
        return None
    shown = labelled(value) if isinstance(value, Message) else value
    text, unit = output.show(shown, units, brief=True)
    is_number = isinstance(value, int | float)
    return tag(
        "div"
        if is_number
        else "div.words.sentence"
        if len(text) > _LONGEST_PHRASE
        else "div.words",
        tag("dt", with_term(output.label)),
        tag(
            "dd",
            tag("span.value", text.replace("-", "−") if is_number else text),
            join(" ", tag("span.unit", unit)) if unit else None,
            data_result=output.name if is_named and is_number else None,
            data_si=repr(value) if is_named and is_number else None,
        ),
        hidden=output.repeats,
    )


def readouts(outputs: Iterable[Output], found: Found, units: UnitSystem) -> Markup | None:
    items = join(readout(output, found, units) for output in outputs)
    return tag("dl.readouts", items) if items else None


def answer_bar(items: Child, status: Child, *, is_stale: bool) -> Markup:
    """The headline results, which stay in view."""
    listed = join(items)
    return _bar(
        tag("dl", listed) if listed else None,
        tag("div.status", status) if status else None,
        is_stale=is_stale,
    )


def answer_bar_in_parts(
    canvas: Canvas, items: Callable[[], Child], status: Callable[[], Child] | None, is_stale: bool
) -> Markup:
    """The same bar for a page of the site. With no `status` yet, it follows the headline."""
    priority = Priority.HEADLINE if status else Priority.DETAIL
    return _bar(
        canvas.part("headline", "dl", items, Priority.HEADLINE),
        canvas.part("status", "div.status", status, priority),
        is_stale=is_stale,
    )


def _bar(*children: Child, is_stale: bool) -> Markup:
    return tag(
        "section.answer",
        children,
        id="answer",
        aria_label="Answer",
        aria_live="polite",
        data_stale=is_stale,
    )


def jump(target: str, style: str, *text: Child) -> Markup:
    """A button in the answer bar that scrolls to the element whose id is `target`."""
    return tag(f"button.flag.{style}", text, type="button", data_jump=target)


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as `2 warnings`."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def notices(texts: Sequence[Text], units: UnitSystem, style: str = "warn") -> Markup | None:
    """Sentences as a list of warnings, or of failures if `style` is `fail`."""
    items = [tag(f"li.{style}", units.say(labelled(text))) for text in texts]
    return tag("ul.notices", items, role="list") if items else None


def _step(step: Step, units: UnitSystem) -> Markup:
    preset, result = step.preset_for(units), step.result
    number = format_number(units.number(result.value, result.quantity))
    answer = mathml.amount(number, units.label(result.quantity))
    lines = [mathml.math(mathml.symbol(step.symbol), mathml.EQUALS, answer)]
    if step.expression:
        numbers = mathml.with_numbers(step.expression, step.written_terms(preset))
        coherent = step.written_result(preset)
        is_converted = coherent[1] != units.label(result.quantity) and (
            coherent[1] or result.quantity.si
        )
        lines = [
            mathml.math(
                mathml.symbol(step.symbol), mathml.EQUALS, mathml.with_symbols(step.expression)
            ),
            mathml.math(mathml.EQUALS, numbers),
            mathml.math(mathml.EQUALS, mathml.amount(*coherent)) if is_converted else Markup(),
            mathml.math(mathml.EQUALS, answer),
        ]
    remarks = " ".join(
        filter(None, (units.say(step.note), step.source and f"Source: {step.source}."))
    )
    return tag(
        "li",
        tag("span.step-title", units.say(step.title)),
        tag("div.equation", lines, tabindex=0 if step.expression else None),
        tag("p.note", remarks) if remarks else None,
    )


def steps(working: Sequence[Step], units: UnitSystem) -> Markup:
    """The working, with each step's formula set as MathML."""
    return tag("ol.steps", (_step(step, units) for step in working))


def check_element_id(check: Check) -> str:
    """The id of the check's item in a `checks_block`, for `data-jump`."""
    return "check-" + "_".join(check.id.split())


def check_list(
    checks: Sequence[Check], units: UnitSystem, among: Sequence[Check] = ()
) -> Markup | None:
    """Each check with its status, title and sentence. None if there are no checks.

    `among` is all the checks of the page. The first of them with each id has the element id.
    """
    firsts = {check.id: check for check in reversed(among)}
    items = [
        tag(
            f"li.{check.status.replace('not ', 'un')}",
            tag("span.verdict", _STATUS_WORDS[check.status]),
            tag("p", tag("strong", check.title), " ", say_briefly(check.sentence, units)),
            id=check_element_id(check) if firsts.get(check.id) is check else None,
        )
        for check in checks
    ]
    return tag("ul.checks", items, role="list") if items else None


def checks_block(checks: Sequence[Check], units: UnitSystem, *more: Child) -> Markup:
    """The checks that need attention, then `more`, then a fold that holds those that pass."""
    passed = [check for check in checks if check.status == "pass"]
    summary = f"{counted(len(passed), 'check')} passed"
    return tag(
        "section.block",
        tag("h2", "Checks"),
        check_list([check for check in checks if check.status != "pass"], units, checks),
        more,
        fold("passed", summary, check_list(passed, units, checks), style=".more")
        if passed
        else None,
        id="checks",
    )


def checks_status(checks: Sequence[Check], instead: str = "") -> Markup:
    """A link to the checks that counts those of the gravest kinds, or else says `instead`."""
    failed, warned, unmade = (
        sum(check.status == each for check in checks) for each in ("fail", "warn", "not checked")
    )
    words = [f"{failed} failed"] * bool(failed) + [counted(warned, "warning")] * bool(warned)
    style = "fail" if failed else "warn" if warned else "pass"
    if unmade and not (words or instead):
        words, style = [f"{unmade} not checked"], "unchecked"
    if not (words or instead) and any(check.topic == "sample" for check in checks):
        words, style = ["Sample passes"], "unchecked"
    return jump("checks", style, instead or ", ".join(words) or "Checks pass")
