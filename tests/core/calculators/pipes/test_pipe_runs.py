import pytest
from pytest import approx

from pumpbook import InputError, calculate
from support.values import si

# Chaurette, Centrifugal Pump Systems, appendix B.
TUTORIAL = {
    "diameter": "2.469 in",
    "length": "50 ft",
    "roughness": "0.00015 ft",
    "density": "999 kg/m3",
    "viscosity": "1.13 cSt",
}
OIL = {"length": "10 m", "density": "900 kg/m3", "viscosity": "0.5 Pa s"}
# Hagen-Poiseuille: 128 μ L Q / (π D⁴) for that oil at 1 L/s in a 50 mm bore.
OIL_DROP = 128 * 0.5 * 10 * 0.001 / (3.141592653589793 * 0.05**4)
OIL_HEAD = f"{OIL_DROP / (900 * 9.80665)} m"


def test_laminar_loss_is_hagen_poiseuille():
    results = calculate("pipe-friction", flow="1 L/s", diameter="50 mm", **OIL).results
    assert results["pressure_drop"] == approx(OIL_DROP)


def test_laminar_flow_for_a_head():
    results = calculate("pipe-flow", head_loss=OIL_HEAD, diameter="50 mm", **OIL).results
    assert results["flow"] == approx(0.001)


def test_laminar_bore_for_a_head():
    results = calculate("pipe-size", head_loss=OIL_HEAD, flow="1 L/s", **OIL).results
    assert results["diameter"] == approx(0.05)
    assert results["next_diameter"] == approx(si("2.067 in"))


def test_turbulent_flow_for_a_head():
    results = calculate("pipe-flow", head_loss="7.595 ft", **TUTORIAL).results
    assert results["flow"] == approx(si("149 gpm"), rel=1e-4)


def test_turbulent_bore_for_a_head():
    given = {name: text for name, text in TUTORIAL.items() if name != "diameter"}
    results = calculate("pipe-size", flow="149 gpm", head_loss="7.595 ft", **given).results
    assert results["diameter"] == approx(si("2.469 in"), rel=1e-4)


def test_lc03_hazen_williams():
    given = {"flow": "1.5 L/s", "size": "DN 32", "length": "84 m", "method": "hazen-williams"}
    assert calculate("pipe-friction", **given).results["head_loss"] == approx(12.78, rel=1e-3)


@pytest.mark.parametrize("size", ["1-1/2", "1 1/2", "1.5", "1 1/2 in", '1.5"', "DN40", "NPS 1.5"])
def test_sizes_are_known_by_their_usual_names(size):
    assert calculate("pipe-friction", size=size).inputs["size"] == "1-1/2"


def test_no_flow_loses_nothing():
    assert calculate("pipe-friction", flow=0, **TUTORIAL).results["head_loss"] == 0
    assert calculate("pipe-flow", head_loss=0, **TUTORIAL).results["flow"] == 0


def test_transition_is_flagged():
    calculation = calculate("pipe-friction", flow="2.6 gpm", **TUTORIAL)
    assert "between laminar and turbulent" in calculation.warnings[0]


def test_hazen_williams_on_oil_is_flagged():
    given = {"flow": "1 L/s", "size": "2", "method": "hazen-williams", **OIL}
    assert any("cool water only" in text for text in calculate("pipe-friction", **given).warnings)


def test_flow_beyond_the_catalogue_still_gets_its_bore():
    calculation = calculate("pipe-size", flow="20 m3/s", head_loss="1 m", length="1 km")
    assert "next_diameter" not in calculation.results
    assert "No pipe" in calculation.warnings[0]


def test_roughness_in_the_wrong_unit_is_refused():
    with pytest.raises(InputError, match="roughness: The roughness would close the pipe"):
        calculate("pipe-friction", flow="149 gpm", **{**TUTORIAL, "roughness": "0.15 ft"})


def test_omitted_and_unused_inputs_are_said():
    warnings = calculate("pipe-friction", flow="1 L/s", diameter="30 mm", size="2").warnings
    assert warnings == (
        "Not given, so taken from the example: length = 100 m.",
        "Not used with the other inputs given: size.",
    )


@pytest.mark.parametrize(
    ("calculator", "roughness"), [("pipe-size", "60 mm"), ("compare-sizes", "1 m")]
)
def test_roughness_that_leaves_no_bore_to_choose_is_refused(calculator, roughness):
    with pytest.raises(InputError, match="roughness: The"):
        calculate(calculator, flow="1 L/s", length="10 m", roughness=roughness)
