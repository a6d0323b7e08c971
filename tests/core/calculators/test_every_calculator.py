"""What holds for every declared calculator."""

import json
import random
import re
from math import isfinite

import pytest

from pumpbook import InputError
from pumpbook.calculators.calculation import run
from pumpbook.calculators.completing import read_form
from pumpbook.calculators.registry import all_calculators
from pumpbook.forms import Choice, Count, Number, NumberList, Tally, Toggle
from pumpbook.units import SI, US

pytestmark = pytest.mark.parametrize("calculator", all_calculators().values(), ids=lambda c: c.id)

EXTREMES = ["0", "-1", "1e-12", "1e-6", "0.01", "1", "1e3", "1e6", "1e12", "1e300", "-1e9"]


def assert_sound(calculation):
    """Declared, finite, printable in both systems, and reproduced by its own working."""
    outcome = calculation.solution.outcome
    assert set(outcome.results) <= {
        output.name for output in calculation.solution.calculator.outputs
    }
    assert (
        calculation.results
        or calculation.to_dict().keys() - {"inputs", "results", "warnings", "borrowed"}
        or outcome.warnings
    )
    json.dumps(calculation.to_dict(), allow_nan=False)
    for step in outcome.steps:
        assert isfinite(step.result.value), step
    for chart in outcome.charts:
        assert all(isfinite(x) and isfinite(y) for s in chart.series for x, y in s.points), chart
    for units in (SI, US):
        texts = [units.say(warning) for warning in outcome.warnings]
        texts += [
            cell for table in outcome.tables for row in table.text_rows(units) for cell in row
        ]
        assert not any(re.search(r"\b(nan|inf)\b", text) for text in texts)


def assert_working_holds(calculation):
    for step in calculation.solution.outcome.steps:
        assert not step.expression or step.holds_in("si"), step


def test_declaration_is_complete(calculator):
    assert re.fullmatch("[a-z0-9-]+", calculator.id)
    assert all(
        [calculator.summary, calculator.explanation, calculator.valid_range, calculator.sources]
    )
    names = [field.name for field in calculator.inputs]
    assert len(set(names)) == len(names)
    assert not {"units", "embed", "strict"} & set(names), "these belong to links and calls"
    assert not calculator.is_table or {o.name for o in calculator.outputs} <= {"pipe", "bore"}


def test_example_gives_an_answer_with_its_working(calculator):
    calculation = run(calculator, calculator.example, SI)
    assert_sound(calculation)
    assert_working_holds(calculation)
    assert (
        calculation.solution.outcome.tables
        if calculator.is_table
        else calculation.solution.outcome.steps
    )


def test_example_is_the_same_in_either_unit_system(calculator):
    in_si, in_us = (run(calculator, calculator.example, units) for units in (SI, US))
    assert (in_si.inputs, in_si.results) == (in_us.inputs, in_us.results)


def test_stored_text_reads_back_to_the_same_answer(calculator):
    first = run(calculator, calculator.example, SI)
    stored = {entry.field.name: entry.parsed.text for entry in first.solution.used}
    assert dict(run(calculator, stored, US).results) == pytest.approx(dict(first.results))


def choices(field, form):
    if isinstance(field, Toggle):
        return ["yes", "no"]
    if isinstance(field, Tally):
        return [option.id for option in field.options]
    if isinstance(field, Choice) and form.entry(field.name).parsed:
        return [option.id for option in field.options_for(form)]
    return []


def attempt(calculator, typed):
    try:
        calculation = run(calculator, typed, SI)
    except InputError as error:
        assert str(error)  # noqa: PT017
        return None
    assert_sound(calculation)
    return calculation


def test_working_holds_for_every_choice(calculator):
    form = read_form(calculator, calculator.example, SI)
    for field in calculator.inputs:
        options = choices(field, form)
        for choice in options if len(options) <= 12 else random.Random(1).sample(options, 12):
            if calculation := attempt(calculator, {**calculator.example, field.name: choice}):
                assert_working_holds(calculation)


def test_extreme_input_gives_a_finite_result_or_our_own_error(calculator):
    numeric = [field for field in calculator.inputs if isinstance(field, Number | Count)]
    form = read_form(calculator, calculator.example, SI)
    dice = random.Random(calculator.id)

    def extreme(field, text):
        if isinstance(field, NumberList):
            return "; ".join(dice.choice([text, *EXTREMES]) for _ in field.example.split(";"))
        return text

    for field in numeric:
        if form.entry(field.name).state != "hidden":
            for text in EXTREMES:
                attempt(calculator, {**calculator.example, field.name: extreme(field, text)})
    for _ in range(40):
        typed = calculator.example
        for field in calculator.inputs:
            if dice.random() < 0.25 and (options := choices(field, form)):
                typed[field.name] = dice.choice(options)
            elif dice.random() < 0.2 and field in numeric:
                typed[field.name] = extreme(field, dice.choice(EXTREMES[:9]))
        attempt(calculator, typed)
