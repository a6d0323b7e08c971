"""Offers metric pipe to a reader in SI whose answer is an inch size."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import wraps

from pumpbook.calculators.declaration import Outcome
from pumpbook.errors import InputError
from pumpbook.forms import Form, Values
from pumpbook.forms.pipe import metric_reading
from pumpbook.piping.kinds import KINDS
from pumpbook.piping.marking import split_schedule
from pumpbook.piping.search import is_metric
from pumpbook.report import Output

Function = Callable[[Values], Outcome]

METRIC_OUTPUT = Output("metric_pipe", "For metric pipe")


def offering_metric(function: Function, result: str = "pipe") -> Function:
    """A calculation that chooses a size, and names it in `result`, with the offer added.

    Typed words that cover both catalogues bring a warning. A default brings METRIC_OUTPUT.
    """

    @wraps(function)
    def calculate(values: Values) -> Outcome:
        outcome = function(values)
        if not (isinstance(values, Form) and is_metric(values.units)):
            return outcome
        if (metric := metric_reading(values)) is None:
            return outcome
        wall = KINDS[metric.kind].schedules.get(split_schedule(metric.schedule)[0])
        words = f"{metric.kind} {wall.short}".strip() if wall else metric.kind
        offer = f'set pipe to "{words}"'
        with suppress(InputError):
            other = function(values.retyped({**values.typed, "pipe": words, "schedule": ""}))
            if other.results.get(result) and len(other.warnings) <= len(outcome.warnings):
                offer += f", which gives {other.results[result]}"
        if values.typed.get("pipe", "").strip():
            noun = KINDS[values["pipe"]].noun
            warning = f"These are inch sizes of {noun}. For metric pipe, {offer}."
            return replace(outcome, warnings=[*outcome.warnings, warning])
        if values["pipe"] != values.fields["pipe"].default:
            return outcome
        return replace(outcome, results={**outcome.results, METRIC_OUTPUT.name: f"S{offer[1:]}."})

    return calculate
