"""The checks of arguments that the public library shares."""

import pickle
from math import inf, nan

import numpy as np
import pint
import pytest

from pumpbook.errors import InputError, as_tuple, check_count, check_number, check_option


@pytest.mark.parametrize("value", ["3", None, nan, inf, True, 1j, [3], np.array([1.0, 2.0])])
def test_only_one_finite_real_is_a_number(value):
    with pytest.raises(InputError, match=r"^length: This is .*Give one finite number, in m"):
        check_number("length", value, "m")


def test_a_pint_quantity_is_told_how_to_become_si():
    with pytest.raises(InputError, match="to_base_units"):
        check_number("length", pint.Quantity(3, "ft"), "m")


@pytest.mark.parametrize("value", [1, 1.0, np.float32(1), np.int64(1)])
@pytest.mark.parametrize(("closed", "opened"), [("minimum", "above"), ("maximum", "below")])
def test_a_number_at_its_limit_passes_only_an_inclusive_one(value, closed, opened):
    check_number("x", value, **{closed: 1})
    with pytest.raises(InputError, match=f"Give a value {opened} 1"):
        check_number("x", value, **{opened: 1})


def test_a_misspelt_option_gets_the_closest_and_all_the_others():
    with pytest.raises(InputError, match=r'^fit: .*Did you mean "cubic"\? .*: linear, cubic\.$'):
        check_option("fit", "Cubik", ("linear", "cubic"))


@pytest.mark.parametrize("value", [0, 1.5, True, "2"])
def test_a_count_is_a_whole_number(value):
    with pytest.raises(InputError, match="whole number of at least 1"):
        check_count("stages", value)


@pytest.mark.parametrize("value", ["abc", 3.0, {1, 2}, np.array(3.0), None])
def test_what_has_no_order_of_items_is_not_a_sequence(value):
    with pytest.raises(InputError, match=r"Give a list\.$"):
        as_tuple("flow", value, "Give a list.")


def test_an_input_error_pickles():
    assert str(pickle.loads(pickle.dumps(InputError("flow", "Give one.")))) == "flow: Give one."
