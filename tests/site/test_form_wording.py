"""How a page speaks of its inputs."""

import re

import pytest

from pumpbook.calculators.registry import all_calculators
from pumpbook.forms import Form, Number
from pumpbook_site.widgets.forms import overridden_note
from support.pages import Reader


def test_the_note_names_the_other_inputs_as_part_of_a_sentence():
    labels = {"flow": "Or the flow", "rise": "Flow to return, ΔT", "npsh": "NPSH required"}
    others = [Number(name, label) for name, label in labels.items()]
    own = Number("own", "Own", overridden_by=tuple(labels))
    form = Form([own, *others], dict.fromkeys(labels, "1"))
    assert overridden_note(form, form.entry("own")) == (
        "To use this, clear the flow or flow to return, ΔT or NPSH required."
    )


def test_an_unused_input_is_named_by_its_label():
    reader = Reader("pump-field-test", "pump_flow=&pump_head=&curve_speed=2900")
    assert "Not used with the other inputs given: Curve speed." in reader.text


@pytest.mark.parametrize("route", [name for name, c in all_calculators().items() if c.inputs])
def test_a_page_opened_by_a_link_shows_no_code_names(route):
    inputs = all_calculators()[route].inputs
    reader = Reader(route, f"{inputs[0].name}={inputs[0].example}".replace("%", "%25"))
    assert not {field.name for field in inputs} & set(re.findall(r"[a-z]+_\w+", reader.text))


def test_metric_pipe_is_offered_in_the_words_of_its_list():
    reader = Reader("well-system")
    label, option = re.search(r'Set ([\w ]+) to "(.+?)"', reader.text).groups()
    assert f">{label}</label>" in reader.html
    assert f">{option}</option>" in reader.html


def test_a_default_in_other_units_has_three_figures():
    # 2 m is 6.562 ft.
    assert 'placeholder="6.56"' in Reader("well-system", "units=us").html
