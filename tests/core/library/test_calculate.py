"""`calculate`, given the values that a Python program has."""

import pickle
import warnings
from decimal import Decimal
from math import pi

import numpy as np
import pandas as pd
import pint
import pytest
from fluids.friction import Colebrook
from pytest import approx

from pumpbook import InputError, PumpbookWarning, calculate
from pumpbook.calculators.registry import all_calculators
from pumpbook.forms import Number
from pumpbook.liquids import Liquid, water

pytestmark = pytest.mark.filterwarnings("error::pumpbook.PumpbookWarning")

UNITS = pint.UnitRegistry()
PIPE = {
    "length": "100 m",
    "diameter": "100 mm",
    "roughness": "0.05 mm",
    "density": "1000 kg/m3",
    "viscosity": "1 cP",
}


def darcy_loss(flow, diameter=0.1):
    """Of PIPE, with the friction factor from the fluids library."""
    velocity = flow / (pi * diameter**2 / 4)
    factor = Colebrook(velocity * diameter / 1e-6, 0.05e-3 / diameter)
    return factor * 100 / diameter * velocity**2 / (2 * 9.80665)


def friction(**inputs):
    return calculate("pipe-friction", **(PIPE | inputs))


def test_a_result_feeds_the_next_call_in_coherent_units():
    loss = friction(flow="20 L/s").results["head_loss"]
    flow = calculate("pipe-flow", units="coherent", head_loss=loss, **PIPE).results["flow"]
    assert (loss, flow) == approx((darcy_loss(0.02), 0.02))


@pytest.mark.parametrize(
    "flow", [0.02, np.float32(0.02), np.array(0.02), Decimal("0.02"), "0.02", "about 0.02"]
)
def test_any_bare_number_is_si_in_coherent_units(flow):
    assert friction(flow=flow, units="coherent").inputs["flow"] == approx(0.02)


def test_a_kinematic_viscosity_keeps_its_meaning_in_the_next_call():
    """Laminar flow loses 128 ν L Q / (π g D⁴)."""
    viscosity = calculate("oil-viscosity").results["viscosity"]
    first = friction(flow=0.002, viscosity=viscosity, units="coherent")
    again = calculate("pipe-friction", units="coherent", **pickle.loads(pickle.dumps(first)).inputs)
    expected = 128 * viscosity * 100 * 0.002 / (pi * 9.80665 * 0.1**4)
    assert [each.results["head_loss"] for each in (first, again)] == approx([expected] * 2)
    assert type(first.to_dict()["inputs"]["viscosity"]) is float


def test_a_plain_viscosity_that_looks_kinematic_is_queried():
    with pytest.warns(PumpbookWarning, match="dynamic viscosity in Pa·s"):
        friction(flow=0.002, viscosity=1e-4, units="coherent")
    assert friction(flow=0.02, viscosity=1e-3, units="coherent").warnings == ()


def test_a_gauge_pressure_keeps_its_meaning_in_the_next_call():
    gauge = calculate("head-pressure", pressure="2 bar")
    assert gauge.result_units["gauge_pressure"] == "Pa(g)"
    pressure = gauge.results["gauge_pressure"]
    found = calculate("npsh-available", units="coherent", surface_pressure=pressure)
    assert found.inputs["surface_pressure"] == approx(2e5 + 101325)


def test_a_pressure_that_is_fed_to_a_head_goes_through_the_density():
    drop = friction(flow="20 L/s").results["pressure_drop"]
    flow = calculate("pipe-flow", units="coherent", head_loss=drop, **PIPE).results["flow"]
    assert flow == approx(0.02)


def test_a_liquid_refuses_a_kinematic_result_and_takes_a_cold_liquefied_gas():
    with pytest.raises(InputError, match="Multiply it by the density"):
        Liquid(900, calculate("oil-viscosity").results["viscosity"])
    assert Liquid(440, 1.2e-4, temperature=111.0).temperature == 111


def test_an_object_of_the_packages_is_refused_by_its_name():
    with pytest.raises(InputError, match="liquid: This is a Liquid"):
        calculate("pipe-friction", liquid=water(293.15))


def test_a_coherent_number_is_never_second_guessed():
    found = friction(flow=0.02, length=1.125, density=45, ageing=0.005, units="coherent")
    assert [found.inputs[name] for name in ("length", "density", "ageing")] == [1.125, 45, 0.005]
    assert not [text for text in found.warnings if "read as" in text]


@pytest.mark.parametrize("calculator", all_calculators().values(), ids=lambda each: each.id)
def test_every_example_is_the_same_in_si_numbers_and_in_pint_quantities(calculator):
    first = calculate(calculator.id, **calculator.example)
    # An input whose unit picks its quantity keeps its text.
    numeric = [f for f in calculator.inputs if isinstance(f, Number) and not f.also]
    floats = {f.name: first.inputs[f.name] for f in numeric if f.name in calculator.example}
    quantities = {
        f.name: UNITS.Quantity(floats[f.name], f.quantity.dimension.units[0].symbol)
        for f in numeric
        if f.name in floats and "per" not in f.quantity.si
    }
    for units, given in (("coherent", floats), ("us", quantities)):
        again = calculate(calculator.id, units=units, **(calculator.example | given))
        assert again.results == approx(first.results, rel=1e-9)


@pytest.mark.parametrize(
    ("units", "label", "flow"), [("si", "m³/h", 72 / 3600), ("us", "gpm", 72 * 6.30901964e-5)]
)
def test_a_bare_number_keeps_its_released_meaning_and_warns_the_caller(units, label, flow):
    with pytest.warns(PumpbookWarning, match=f'flow in {label}.*units="coherent"') as caught:
        assert friction(flow=72.0, units=units).inputs["flow"] == approx(flow)
    assert [each.filename for each in caught] == [__file__]


def test_a_number_that_has_no_unit_to_mistake_does_not_warn():
    assert calculate("pipe-friction", flow="9 L/s", size=4, k=2.5).inputs["k"] == 2.5


def test_none_is_an_input_that_is_not_given():
    assert friction(flow="20 L/s", k=None).to_dict() == friction(flow="20 L/s").to_dict()
    assert friction(flow=None).borrowed == ("flow",)
    with pytest.raises(InputError, match="Did you mean flow"):
        friction(flwo=None)


@pytest.mark.parametrize(
    ("calculator", "name", "quantity", "expected"),
    [
        ("pipe-friction", "flow", "500 gal/min", 500 * 231 * 0.0254**3 / 60),
        ("pipe-friction", "ageing", "15 percent", 0.15),
        ("pipe-friction", "viscosity", "32 cSt", 32e-6),
        ("water", "temperature", (212, "degF"), 373.15),
        ("specific-speed", "speed", "1450 rpm", 1450 * pi / 30),
    ],
)
def test_pint_quantities(calculator, name, quantity, expected):
    value = UNITS.Quantity(*quantity) if isinstance(quantity, tuple) else UNITS(quantity)
    assert calculate(calculator, **{name: value}).inputs[name] == approx(expected)


def test_a_pint_mass_flow_goes_through_the_density():
    assert friction(flow=UNITS("72 t/h")).inputs["flow"] == approx(0.02)


@pytest.mark.parametrize(
    ("calculator", "name", "quantity"),
    [
        ("pipe-friction", "flow", "3 kW"),
        ("pipe-friction", "flow", "3 m"),
        ("pipe-friction", "flow", "3 dimensionless"),
        ("pipe-friction", "ageing", "30 degree"),
        ("water", "temperature", "300 delta_degC"),
        ("specific-speed", "speed", "50 Hz"),
        ("specific-speed", "speed", "1450 / min"),
    ],
)
def test_a_pint_quantity_of_another_kind_is_refused(calculator, name, quantity):
    with pytest.raises(InputError) as caught:
        calculate(calculator, **{name: UNITS.Quantity(quantity)})
    assert caught.value.field == name


@pytest.mark.parametrize("flow", [float("nan"), float("inf"), 10**400, 1j, True, object(), [1, 2]])
def test_what_is_no_number_is_refused(flow):
    with pytest.raises(InputError) as caught:
        friction(flow=flow, units="coherent")
    assert caught.value.field == "flow"


def test_fittings_may_be_a_dict_or_a_list():
    for fittings in ({"elbow-90": 3, "gate-valve": 1}, ["3 elbow-90", "gate-valve"]):
        found = friction(flow="20 L/s", fittings=fittings)
        assert found.inputs["fittings"] == "3 elbow-90; 1 gate-valve"


FLOWS = np.linspace(0.005, 0.04, 8)


@pytest.mark.parametrize("flows", [FLOWS, pd.Series(FLOWS), FLOWS * 1000 * UNITS("L/s")])
def test_an_array_makes_a_sweep(flows):
    sweep = friction(flow=flows, units="coherent")
    assert type(sweep.results["head_loss"]) is np.ndarray
    assert sweep.results["head_loss"] == approx([darcy_loss(flow) for flow in FLOWS])
    assert (sweep.inputs["flow"], sweep.inputs["length"]) == (approx(FLOWS), 100)
    assert sweep.tables["Sweep"]["Head loss"] == approx(sweep.results["head_loss"])
    x, y = sweep.curves["Head loss"]["Head loss"]
    assert (x, y) == (approx(FLOWS), approx(sweep.results["head_loss"]))


def test_a_bare_array_warns_once():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert friction(flow=FLOWS * 3600).inputs["flow"] == approx(FLOWS)
    assert len(caught) == 1


def test_arrays_broadcast_to_a_grid():
    bores = np.array([0.08, 0.1, 0.15])
    grid = friction(flow=FLOWS[:, None], diameter=bores, units="coherent")
    expected = [[darcy_loss(flow, bore) for bore in bores] for flow in FLOWS]
    assert grid.results["head_loss"] == approx(np.array(expected))
    assert len(grid.curves["Head loss"]) == 3


def test_text_can_be_swept():
    sweep = calculate("pipe-friction", size=np.array(["2", "4"]))
    assert sweep.results["bore"] == approx([2.067 * 0.0254, 4.026 * 0.0254])
    assert list(sweep.words["pipe"]) == ["2 in sch 40 steel", "4 in sch 40 steel"]


PARABOLA = {"pump_flow": np.array([0, 0.01, 0.02]), "pump_head": [40, 36, 24]}


def test_a_point_with_no_answer_is_masked_and_explained():
    sweep = calculate(
        "operating-point",
        units="coherent",
        static_head=np.array([20, 50, 60]),
        friction_head=6,
        friction_flow=0.01,
        **PARABOLA,
    )
    flows = sweep.results["flow"]
    # 40 − 40 000 Q² = 20 + 60 000 Q²
    assert (flows[0], list(flows.mask)) == (approx((20 / 1e5) ** 0.5), [False, True, True])
    assert [text for text in sweep.warnings if text.startswith("At 2 of 3 points")]
    assert [text for text in sweep.warnings if "masked: flow" in text]
    assert sweep.to_dict()["results"]["flow"][1:] == [None, None]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"flow": np.array([0.01, -1])}, "At index 1"),
        ({"flow": np.array([0.01, np.nan])}, "At index 1"),
        ({"length": np.ones(2), "flow": np.ones(3)}, "differ in shape"),
        ({"flow": np.array([])}, "0 points"),
        ({"length": np.ones((1000, 1)), "flow": np.ones(1000)}, "1000000 points"),
        ({"flow": np.ma.masked_equal([1, 2], 2)}, "masked"),
    ],
)
def test_a_bad_sweep_is_refused(inputs, words):
    with pytest.raises(InputError, match=words):
        friction(units="coherent", **inputs)
