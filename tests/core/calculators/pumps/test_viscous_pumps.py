import pytest

from pumpbook import InputError, calculate
from support.values import si

OIL = {"density": "0.9 SG", "viscosity": "120 cSt"}
PUMP = {"flow": 110, "head": 77, "efficiency": 68, "speed": 2950}


def test_first_example_of_the_standard():
    # The formulas give B = 5.52, C_Q = 0.938, C_eta = 0.738, and kW = Q H SG / (367 eta).
    found = calculate("viscous-correction", **PUMP, **OIL)
    assert found.results["viscous_flow"] == pytest.approx(si("103.2 m³/h"), rel=1e-3)
    assert found.results["viscous_head"] == pytest.approx(72.2, rel=1e-3)
    assert found.results["viscous_efficiency"] == pytest.approx(0.502, rel=1e-3)
    assert found.results["shaft_power"] == pytest.approx(36.4e3, rel=2e-3)
    assert not found.warnings


def test_dynamic_viscosity_gives_the_same():
    kinematic, dynamic = (
        calculate("viscous-correction", **PUMP, density=900, viscosity=each).results
        for each in ("120 cSt", "108 cP")
    )
    assert dict(dynamic) == pytest.approx(dict(kinematic))


def test_the_parameter_uses_the_head_per_stage():
    results = calculate("viscous-correction", **PUMP | {"head": 231}, stages=3, **OIL).results
    assert results["parameter"] == pytest.approx(5.52, abs=0.005)
    assert results["viscous_head"] == pytest.approx(3 * 72.2, rel=1e-3)


def test_the_selection_uses_the_head_per_stage():
    # The standard's second example has B = 5.70 for one stage of 70 m.
    found = calculate("viscous-selection", flow=100, head=280, stages=4, efficiency=68, **OIL)
    assert found.results["parameter"] == pytest.approx(5.70, abs=0.01)


@pytest.mark.parametrize("temperature", [1, 20, 80])
def test_a_small_pump_is_not_derated_on_water(temperature):
    duty = {"flow": 1, "head": 20, "efficiency": 35, "temperature": temperature}
    for found in (
        calculate("viscous-correction", **duty, speed=1450),
        calculate("viscous-selection", **duty),
    ):
        assert (found.results["flow_factor"], found.results["efficiency_factor"]) == (1, 1)
        assert all(step.holds_in("si") for step in found.solution.outcome.steps if step.expression)


@pytest.mark.parametrize("viscosity", ["1 cSt", "20000 cSt"])
def test_working_holds_where_the_parameter_is_held(viscosity):
    steps = calculate(
        "viscous-correction", **PUMP, density=900, viscosity=viscosity
    ).solution.outcome.steps
    assert all(step.holds_in("si") for step in steps if step.expression)


def test_selection_is_nearly_the_inverse_of_correction():
    results = calculate("viscous-selection", flow=103.2, head=72.2, efficiency=68, **OIL).results
    assert results["water_flow"] == pytest.approx(si("110 m³/h"), rel=0.01)
    assert results["water_head"] == pytest.approx(77, rel=0.01)


def test_efficiency_typed_as_a_fraction_is_refused():
    with pytest.raises(InputError, match="efficiency"):
        calculate("viscous-correction", **PUMP | {"efficiency": "0.68 %"}, **OIL)


def test_a_slurry_is_outside_the_method():
    warnings = calculate("viscous-correction", **PUMP, liquid="slurry").warnings
    assert any("Newtonian liquids only" in warning for warning in warnings)
