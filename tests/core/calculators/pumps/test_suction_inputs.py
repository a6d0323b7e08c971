"""A maker's heads on another liquid, and a supply at its boiling point."""

import pytest
from pytest import approx

from pumpbook import calculate
from pumpbook.calculators.registry import all_calculators
from pumpbook.forms import on_water
from pumpbook.io.project.forms import ProjectForms

ACID = {"density": "SG 1.84", "vapor_pressure": "1 kPa"}
MAKERS = ("npsh_required", "least_margin", "pump_npsh", "pump_head", "shutoff_head")


def test_npsh_required_is_the_same_head_on_any_liquid():
    done = calculate("suction-lift", suction_loss=0.5, npsh_required="3 mWC", **ACID)
    assert done.results["lift_without_margin"] == approx(100_325 / (1838.2 * 9.80665) - 3.5, 1e-4)


def test_every_calculator_takes_a_makers_head_on_water():
    fields = [(c.id, f) for c in all_calculators().values() for f in c.inputs if f.name in MAKERS]
    assert [(name, f.name) for name, f in fields if f.density is not on_water] == []


def test_a_project_does_too():
    forms = ProjectForms(
        {
            "liquid": ACID | {"viscosity": "25 cP"},
            "duty": {"npsh_required": "3 mWC"},
            "criteria": {"service": "custom", "npsh_margin": "3 mWC"},
            "pumps": [
                {"kind": "displacement", "npsh_required": "3 mWC"},
                {"points": [{"head": "3 mWC", "npsh_required": "3 mWC"}]},
            ],
        }
    )
    heads = [forms[path]["npsh_required"] for path in ("duty", "pumps.1", "pumps.2.points.1")]
    heads += [forms["criteria"]["npsh_margin"], forms["pumps.2.points.1"]["head"]]
    assert heads == approx([3] * 5)


def is_stated(done):
    return any("taken as saturated" in str(step.note) for step in done.solution.outcome.steps)


# Water at 240 °F boils at 24.97 psia, which is 1% over 10 psig.
DEAERATOR = {"suction_loss": 0.5, "temperature": "240 F"}


def test_a_saturated_supply_has_only_its_level():
    done = calculate("npsh-available", level=3, surface_pressure="10 psig", **DEAERATOR)
    assert done.results["npsh_available"] == approx(3 - 0.5)
    assert is_stated(done)
    assert not done.solution.outcome.warnings


def test_a_saturated_supply_gives_no_lift():
    done = calculate("suction-lift", npsh_required=2, surface_pressure="10 psig", **DEAERATOR)
    assert done.results["lift_without_margin"] == approx(-2.5)
    assert is_stated(done)


def test_a_gauge_below_a_saturated_supply_does_not_boil():
    done = calculate("gauge-readings", head=50, level=0.6, supply_pressure="10 psig", **DEAERATOR)
    assert is_stated(done)
    assert not done.warnings


@pytest.mark.parametrize(("pressure", "boils"), [("9 psig", True), ("11 psig", False)])
def test_only_a_slight_excess_is_rounding(pressure, boils):
    done = calculate("npsh-available", level=3, surface_pressure=pressure, **DEAERATOR)
    assert any("boils in the tank" in each for each in done.warnings) == boils
    assert not is_stated(done)
