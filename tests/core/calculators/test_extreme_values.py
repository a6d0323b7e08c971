"""Values that each field accepts, but that together are beyond a method."""

import pytest

from pumpbook import InputError, calculate


@pytest.mark.parametrize("pipe", ["0.1 mm", "32.5 mm"])
def test_a_nozzle_as_wide_as_its_pipe_is_refused(pipe):
    given = {"find": "diameter", "flow": "1.4 m³/s", "pressure": "1.1e-13 m"}
    with pytest.raises(InputError, match="pipe_diameter: The opening would be as wide as this"):
        calculate("nozzle-discharge", pipe_diameter=pipe, **given)


def test_a_trim_to_a_vanishing_flow_is_refused():
    with pytest.raises(InputError, match="new_flow: This is far too small for the curve"):
        calculate("impeller-trim", new_flow="1e-13 m³/s", new_head="1e13 m")


def test_a_field_test_against_a_curve_with_no_head_is_refused():
    with pytest.raises(InputError, match="pump_head: The curve gives no head at the measured"):
        calculate(
            "pump-field-test",
            pump_flow="0; 40; 80; 120 m³/h",
            pump_head="0; 0; 0; 2000 m",
            flow="0 m³/h",
        )
