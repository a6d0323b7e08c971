"""Write docs/api.md and docs/calculators.md from the docstrings and the declarations.

Run with the dev extra installed: python scripts/make_reference.py
"""

import inspect
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import is_dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

import pumpbook
from pumpbook.calculators.declaration import Calculator
from pumpbook.calculators.registry import TOPICS, all_calculators
from pumpbook.forms import Choice, Count, Field, Number, NumberList, Tally, Toggle
from pumpbook.forms.editing import LinkedChoice
from pumpbook.units import SI, US
from pumpbook.units.quantities import Quantity
from pumpbook.units.system import coherent_label

DOCS = Path(__file__).resolve().parents[1] / "docs"
PACKAGES = ("pumpbook", *(f"pumpbook.{name}" for name in pumpbook._PACKAGES))
WRITTEN_BY = "`python scripts/make_reference.py` writes this page from the code."
_LONGEST_LINE = 100
_MOST_OPTIONS_IN_A_CELL = 8


def own_classes(cls: type) -> list[type]:
    return [base for base in cls.__mro__ if base.__module__.startswith("pumpbook")]


def listed_names(cls: type, *sections: str) -> list[str]:
    """The names in these sections of the docstrings of a class and of its bases."""
    blocks = (
        block
        for base in own_classes(cls)
        for block in inspect.cleandoc(vars(base).get("__doc__") or "").split("\n\n")
        if block.partition("\n")[0] in sections
    )
    found = re.findall(r"^(\w+(?:, \w+)*) :", "\n".join(blocks), re.MULTILINE)
    return list(dict.fromkeys(name for names in found for name in names.split(", ")))


def public_members(cls: type) -> dict[str, Any]:
    """What is promised besides the parameters: the attributes and methods that are listed.

    Each is given with its method or property, or with None if it is a stored value.
    """
    # A base class comes last, because it holds the docstring that its subclasses follow.
    members = {name: member for base in own_classes(cls) for name, member in vars(base).items()}
    return {
        name: member
        if inspect.isfunction(getattr(member, "__func__", member)) or _is_property(member)
        else None
        for name in listed_names(cls, "Attributes", "Methods")
        for member in [members.get(name)]
    }


def _is_property(member: object) -> bool:
    return isinstance(member, property | cached_property)


def parameters(target: Any) -> list[str]:
    """Each parameter as it is written in a signature. A class has those that it documents."""
    if target is None or _is_property(target):
        return []
    listed = listed_names(target, "Parameters") if inspect.isclass(target) else None
    if listed == []:
        return []
    signature = inspect.signature(getattr(target, "__func__", target))
    kept = [each for each in signature.parameters.values() if listed is None or each.name in listed]
    written, kinds = [], [each.kind for each in kept]
    for number, each in enumerate(kept):
        is_first, is_last = each.kind not in kinds[:number], each.kind not in kinds[number + 1 :]
        if each.kind is each.KEYWORD_ONLY and is_first:
            written.append("*")
        name = str(each.replace(annotation=each.empty, default=each.empty))
        if name not in ("self", "cls") and not name.startswith("_"):
            written.append(name if each.default is each.empty else f"{name}={_default(each)}")
        if each.kind is each.POSITIONAL_ONLY and is_last:
            written.append("/")
    return written


def _default(parameter: inspect.Parameter) -> str:
    value = parameter.default
    if is_dataclass(value):
        return f"{type(value).__name__}()"
    return "..." if repr(value) == "<factory>" else repr(value).replace("'", '"')


def _call(name: str, target: Any) -> str:
    listed = parameters(target)
    if len(line := f"{name}({', '.join(listed)})") <= _LONGEST_LINE:
        return line
    return "\n".join([f"{name}(", *(f"    {each}," for each in listed), ")"])


def _markdown(docstring: str) -> Iterator[str]:
    """The paragraphs of a docstring: its sections as lists, and its examples as code."""
    for block in inspect.cleandoc(docstring).split("\n\n"):
        title, rule, body = (*block.split("\n", 2), "", "")[:3]
        if block.startswith(">>>"):
            yield f"```pycon\n{block}\n```"
        elif set(rule) != {"-"}:
            yield block
        elif re.match(r"[\w*]+(, \w+)*(\([^)]*\))? : ", body):
            items = (" ".join(item.split()) for item in re.split(r"\n(?=\S)", body))
            yield f"**{title}**"
            yield "\n".join("- " + re.sub(r"^([^:]+) :", r"`\1`:", item) for item in items)
        else:
            yield f"**{title}.** {body}"


def _entry(package: str, name: str) -> Iterator[str]:
    target = getattr(import_module(package), name)
    yield f"### {name}"
    if not callable(target):
        yield f"A constant, {target!r}."
        return
    if parameters(target) or not inspect.isclass(target):
        yield f"```text\n{_call(name, target)}\n```"
    yield from _markdown(target.__doc__)
    if not inspect.isclass(target):
        return
    bases = [base for base in target.__mro__[1:] if base.__name__ in import_module(package).__all__]
    if bases:
        base = bases[0].__name__
        yield f"It also has the parameters and members of [{base}](#{base.lower()})."
    inherited = {member for base in bases for member in public_members(base)}
    for member, value in public_members(target).items():
        if member not in inherited and (doc := value and getattr(value, "__func__", value).__doc__):
            arguments = "" if _is_property(value) else f"({joined(parameters(value))})"
            yield f"#### `{name}.{member}{arguments}`"
            yield from _markdown(doc)


def joined(items: Iterable[str]) -> str:
    return ", ".join(items)


def api_page() -> str:
    blocks = [
        "# API reference",
        "Every public name is here, and nothing else is public. Start with the "
        f"[tutorial](tutorial.md). {WRITTEN_BY}",
        "An example runs after `from pumpbook.PACKAGE import *`, and the tests run it so.",
    ]
    rows = (
        (f"[`{package}`](#{package.replace('.', '')})", joined(import_module(package).__all__))
        for package in PACKAGES
    )
    blocks.append(_table(("Package", "Names"), rows))
    for package in PACKAGES:
        module = import_module(package)
        blocks += [f"## {package}", *_markdown(module.__doc__ or "")]
        for name in module.__all__:
            is_repeated = package != "pumpbook" and name in pumpbook.__all__
            blocks += [f"`{name}` is [above](#{name})."] if is_repeated else _entry(package, name)
    return "\n\n".join(filter(None, blocks)) + "\n"


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (headings, ["---"] * len(headings), *rows)
    return "\n".join("| " + " | ".join(c.replace("|", "\\|") for c in row) + " |" for row in lines)


def _si_unit(quantity: Quantity) -> str:
    if quantity.si == "%":
        return "fraction"
    return coherent_label(quantity) or "number"


def _takes(field: Field) -> str:
    if isinstance(field, Number):
        quantity = field.quantity
        shown = " or ".join(dict.fromkeys(units.label(quantity) for units in (SI, US)))
        coherent = _si_unit(quantity)
        units = f"{shown}; {coherent}" if shown not in ("", coherent) else coherent
        return f"a list, in {units}" if isinstance(field, NumberList) else units
    if isinstance(field, Count):
        return f"{field.minimum} to {field.maximum}"
    if isinstance(field, Toggle):
        return "yes or no"
    if not isinstance(field, Choice | Tally):
        return "text"
    if callable(field.options):
        return "a choice that depends on other inputs"
    ids = [option.id for option in field.options]
    more = ", …" if len(ids) > _MOST_OPTIONS_IN_A_CELL else ""
    return (
        ("counts of " if isinstance(field, Tally) else "")
        + joined(ids[:_MOST_OPTIONS_IN_A_CELL])
        + more
    )


def _if_left_out(field: Field) -> str:
    is_linked = isinstance(field, LinkedChoice) and not (field.default or field.example)
    if callable(field.default) or is_linked:
        return "follows other inputs"
    if field.default:
        return f"{field.default} (a sample)" if field.sample is True else field.default
    if field.optional:
        return "optional"
    return f"needed, such as {field.example}" if field.example else "needed"


def _input_table(inputs: Iterable[Field]) -> str:
    rows = (
        (
            f"`{each.name}`{' *' if each.when else ''}",
            f"{each.label}. {each.help}" if each.help else each.label,
            _takes(each),
            _if_left_out(each),
        )
        for each in inputs
    )
    return _table(("Input", "Meaning", "Takes", "If left out"), rows)


def _shared_inputs() -> dict[str, list[Field]]:
    """The pickers, as pipe-friction declares them, by their headings."""
    groups: dict[str, list[Field]] = {}
    for field in all_calculators()["pipe-friction"].inputs:
        if field.group in ("Liquid", "Pipe", "Friction"):
            groups.setdefault(field.group, []).append(field)
    return groups


def _calculator(calculator: Calculator, shared: dict[str, list[Field]]) -> Iterator[str]:
    yield f"### {calculator.id}"
    yield f"**{calculator.title}.** {calculator.summary}"
    own, pickers = list(calculator.inputs), []
    for group, members in shared.items():
        usual = {_input_table([field]) for field in members}
        if len(same := [field for field in own if _input_table([field]) in usual]) > 3:
            own = [field for field in own if field not in same]
            pickers.append(f"[{group.lower()}](#{group.lower()}-inputs)")
    if own:
        yield _input_table(own)
    if pickers:
        yield f"It also takes the shared inputs for {' and '.join(pickers)}, where they apply."
    if calculator.is_table:
        yield "It gives a table."
    else:
        rows = (
            (f"`{o.name}`", o.label, _si_unit(o.quantity) if o.quantity else "text")
            for o in calculator.outputs
        )
        yield _table(("Result", "Meaning", "Unit"), rows)
    yield f"Range: {calculator.valid_range}"
    yield f"Sources: {'; '.join(calculator.sources)}."


def calculators_page() -> str:
    calculators, shared = all_calculators().values(), _shared_inputs()
    by_topic = {
        title: [each for each in calculators if each.topic == topic]
        for topic, title in TOPICS.items()
    }
    blocks = [
        "# Calculator reference",
        "An id names the calculator's page on the site, and is what `pumpbook calc` and "
        f"`pumpbook.calculate` take. {WRITTEN_BY}",
        'A value may be typed in [any unit](values.md). Under "Takes" are the units of a bare '
        'number with `si` or `us` and, after the semicolon, with `units="coherent"`. An input '
        "marked * applies only with certain choices. `pumpbook list ID` shows every input and "
        "option of one calculator. Results are in coherent SI, and one that does not apply is "
        "left out.",
        _table(
            ("Topic", "Calculators"),
            ((t, joined(f"[{c.id}](#{c.id})" for c in each)) for t, each in by_topic.items()),
        ),
        "## Shared inputs",
    ]
    for group, members in shared.items():
        blocks += [f"### {group} inputs", _input_table(members)]
    for title, members_of_topic in by_topic.items():
        blocks.append(f"## {title}")
        blocks += [block for each in members_of_topic for block in _calculator(each, shared)]
    return "\n\n".join(blocks) + "\n"


PAGES = {"api.md": api_page, "calculators.md": calculators_page}

if __name__ == "__main__":
    for file_name, write in PAGES.items():
        (DOCS / file_name).write_text(write(), "utf-8")
