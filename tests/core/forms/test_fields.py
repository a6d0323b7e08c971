import pytest
from pytest import approx

from pumpbook.forms import Choice, Count, Form, Number, NumberList, Option, Tally, is_one_of
from pumpbook.forms.editing import edited
from pumpbook.units import SI, US
from pumpbook.units import quantities as q

OPTIONS = (Option("elbow-90", "90° elbow"), Option("exit", "Exit"))
FIELDS = (
    Number("length", "Length", q.LENGTH, above=0, example="3 m"),
    Count("count", "Count", default="1"),
    Choice("shape", "Shape", (Option("round", "Round"), Option("flat", "Flat")), default="round"),
    Number("width", "Width", q.LENGTH, example="2 m", when=is_one_of("shape", "flat")),
)


def read(field, text):
    return Form([field], {field.name: text}).entry(field.name)


def test_every_fault_is_found_at_once():
    errors = Form(FIELDS, {"lenght": "1", "count": "1.5", "shape": "square"}).errors
    assert [error.field for error in errors] == ["lenght", "length", "count", "shape"]
    assert "Did you mean length?" in str(errors[0])


def test_a_limit_is_stated_in_the_readers_units():
    error = read(Number("x", "X", q.TEMPERATURE, minimum=273.15), "-5 C").error
    assert US.say(error.problem) == "-5 °C is out of range. Give at least 32 °F."


@pytest.mark.parametrize(
    "text", ["0; 1,5; 3 ft", "0, 1.5, 3 ft", "0 ft; 18 in; 1 yd", "0\t1.5\t3 ft", "0;1.5;3ft;"]
)
def test_lists(text):
    assert read(NumberList("x", "X", q.LENGTH), text).value == approx((0, 0.4572, 0.9144))


@pytest.mark.parametrize("text", ["0,150,300 ft", "0 1 000", "0; 1 m; 3 ft", "1;" * 201])
def test_an_unclear_list_is_refused(text):
    assert read(NumberList("x", "X", q.LENGTH, fewest=2), text).error


def test_a_tally_adds_up():
    entry = read(Tally("x", "X", OPTIONS), "2 elbow-90; Exit, 3 x 90° elbow")
    assert entry.value == (("elbow-90", 5), ("exit", 1))


def test_very_long_text_is_refused_unread():
    assert "too long" in str(read(FIELDS[0], "1" * 10**6).error)


def test_an_edit_stores_the_unit_on_show():
    assert edited(Form(FIELDS, {}, SI), "length", "1,5", US) == {"length": "1,5 ft"}


def test_a_revealed_field_starts_from_its_example():
    assert edited(Form(FIELDS, {"length": "1 m"}), "shape", "flat", SI)["width"] == "2 m"
