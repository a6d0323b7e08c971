"""Nothing typed into a calculator is dropped without a word."""

import random

import pytest

from pumpbook import InputError
from pumpbook.calculators.calculation import run
from pumpbook.calculators.completing import complete, read_form
from pumpbook.calculators.registry import all_calculators
from pumpbook.forms import Choice, Count, Number, NumberList, Tally, Toggle
from pumpbook.units import SI

pytestmark = pytest.mark.parametrize("calculator", all_calculators().values(), ids=lambda c: c.id)

# Far enough apart that a limit, or a value that is only compared, changes the answer too.
NUMBERS = ["2", "40", "0.3", "900", "0.02", "95", "7", "1.1", "3e4", "0.8", "15", "250", "1e-4"]
FACTORS = [1.07, 0.93, 0.5, 3]
DESCRIBED_LIQUIDS = ["petroleum-oil", "stock", "slurry", "bingham", "power-law"]
SIMULATIONS = ("valve-closure", "pump-trip")  # each run takes far longer than any other
ROUNDS = 2


def candidates(field, form):
    """Texts that a reader might type into the field."""
    entry = form.entry(field.name)
    if entry.state in ("hidden", "overridden"):
        return []
    if isinstance(field, Toggle):
        return ["yes", "no"]
    if isinstance(field, Tally):
        return [option.id for option in field.options[:4]]
    if isinstance(field, Choice):
        ids = [option.id for option in field.options_for(form)]
        return random.Random(1).sample(ids, min(len(ids), 8))
    if isinstance(field, Count):
        return ["2", "3", "7"]
    if not isinstance(field, Number):
        return []
    readings = entry.parsed.readings if entry.parsed else ()
    near = ["; ".join(f"{k * r.number:g} {r.label}" for r in readings) for k in FACTORS if readings]
    if isinstance(field, NumberList):
        count = len(readings or form.get("pump_flow") or "123")
        return near + ["; ".join([number] * count) for number in NUMBERS]
    return near + NUMBERS


def attempt(calculator, typed):
    try:
        return run(calculator, typed, SI)
    except InputError:
        return None


def answer(calculation):
    """All that is shown but the working, with every sentence written out."""
    outcome = calculation.solution.outcome
    drawn = [series.points for chart in outcome.charts for series in chart.series]
    tables = [(table.text_rows(SI), table.marked, SI.say(table.note)) for table in outcome.tables]
    words = calculation.to_dict().get("words")
    return repr((calculation.results, words, list(map(SI.say, outcome.warnings)), tables, drawn))


def is_reported(calculation, name):
    if any(warning.startswith(f"{name}: ") for warning in calculation.warnings):
        return True
    notes = (each for each in calculation.warnings if each.startswith("Not used"))
    return any(name in note.partition(": ")[2].rstrip(".").split(", ") for note in notes)


def is_dropped(calculator, typed, field):
    """Two values or more are taken, none is reported, and all give the same answer."""
    answers, taken = set(), 0
    for text in candidates(field, read_form(calculator, typed, SI)):
        if calculation := attempt(calculator, {**typed, field.name: text}):
            answers.add(answer(calculation))
            taken += 1
            if len(answers) > 1 or is_reported(calculation, field.name):
                return False
    return taken > 1


def forms(calculator):
    """The example, the least that it needs, and seeded changes to its choices and blanks."""
    dice, example = random.Random(calculator.id), calculator.example
    yield example
    if (least := {k: v for k, v in example.items() if not is_optional(calculator, k)}) != example:
        yield least
    for turn in range(1 if calculator.id in SIMULATIONS else ROUNDS):
        typed = dict(example)
        if turn % 2 and attempt(
            calculator, typed | (liquid := {"liquid": dice.choice(DESCRIBED_LIQUIDS)})
        ):
            typed |= liquid
        for field in calculator.inputs:
            is_open = field.optional or isinstance(field, Choice | Toggle)
            if dice.random() < 0.25 and is_open and field.name != "liquid":
                texts = candidates(field, read_form(calculator, typed, SI))
                text = (
                    "" if typed.get(field.name) and field.optional else dice.choice(texts or [""])
                )
                if attempt(calculator, {**typed, field.name: text}):
                    typed = complete(calculator, {**typed, field.name: text}, SI).typed
        yield typed


def is_optional(calculator, name):
    return next(field.optional for field in calculator.inputs if field.name == name)


def test_a_typed_value_changes_the_answer_or_is_reported_as_unused(calculator):
    dropped = {}
    for typed in forms(calculator):
        calculation = attempt(calculator, typed)
        if not (calculation and (calculation.solution.outcome.results or calculator.is_table)):
            continue
        for field in calculator.inputs:
            # Two names may mean one listed pipe, and the answer says which was used.
            is_named = field.name in ("pipe", "schedule") and not typed.get("diameter")
            if not is_named and is_dropped(calculator, typed, field):
                dropped.setdefault(field.name, dict(typed.items() - calculator.example.items()))
    assert not dropped, "Each of these is dropped when the example is changed as shown."


def test_a_value_that_does_not_apply_is_put_to_use_or_reported(calculator):
    form = read_form(calculator, calculator.example, SI)
    for entry in form.entries:
        name, text = entry.field.name, entry.field.example or entry.field.default
        if entry.state == "hidden" and text and isinstance(text, str):
            found = attempt(calculator, {**calculator.example, name: text})
            assert (
                not found or is_reported(found, name) or found.solution.form.entry(name).parsed
            ), name


def test_an_answer_that_uses_a_pipe_gives_its_bore(calculator):
    for typed in (
        forms(calculator) if {"pipe", "suction_size"} & {f.name for f in calculator.inputs} else ()
    ):
        calculation = attempt(calculator, typed)
        if calculation and calculation.results and not calculator.is_table:
            used = {entry.field.name for entry in calculation.solution.used}
            assert calculation.results.get("bore") or not {"pipe", "suction_size"} & used, typed


def test_the_example_typed_out_is_all_used(calculator):
    example = run(calculator, calculator.example, SI)
    in_full = {entry.field.name: entry.parsed.text for entry in example.solution.used}
    for done in (example, run(calculator, in_full, SI)):
        assert [each for each in done.warnings if each.startswith("Not used")] == []
