from math import pi, sqrt

import pytest
from fluids.flow_meter import differential_pressure_meter_solver
from pytest import approx

from pumpbook import InputError, calculate

G = 9.80665
# H = 50 − 0.002 Q², in m and m³/h, and most efficient at 80.
CURVE = {
    "pump_flow": "0; 40; 80; 120 m³/h",
    "pump_head": "50; 46.8; 37.2; 21.2 m",
    "pump_efficiency": "0; 60; 80; 60 %",
    "pump_npsh": "3; 3; 3; 3 m",
    "curve_speed": "2900 rpm",
}


def field_test(head, suction=0, **given):
    """A test on the curve above, with gauges that show this head in m."""
    gauges = {"suction_pressure": suction, "discharge_pressure": suction + head * G}
    liquid = {"density": "1000 kg/m³", "vapor_pressure": "2.3 kPa"}
    return calculate("pump-field-test", **(CURVE | gauges | liquid | given))


def causes(found):
    return [text.partition("?")[0] for text in found.warnings if "?" in text]


def metered(shaft_power):
    return {"power_reading": "meter", "electric_power": shaft_power, "motor_efficiency": "100 %"}


def test_expected_gauges_test_back_to_the_same_head_and_npsh():
    site = {"flow": 90, "suction_diameter": 125, "discharge_diameter": 80, "discharge_height": 0.7}
    site |= {"suction_height": -0.2, "altitude": 900, "temperature": 50}
    shown = calculate("gauge-readings", head=35, level=-3, suction_loss=0.8, **site).results
    gauges = {name: f"{shown[name]} Pa" for name in ("suction_pressure", "discharge_pressure")}
    found = calculate("pump-field-test", **gauges, **site).results
    npsh = calculate("npsh-available", level=-3, suction_loss=0.8, altitude=900, temperature=50)
    assert found["head"] == approx(35)
    assert found["npsh_available"] == approx(npsh.results["npsh_available"])


def test_head_counts_vacuum_heights_and_velocity():
    found = calculate(
        "pump-field-test",
        suction_pressure="10 inHg vac",
        discharge_pressure="300 kPa",
        discharge_height="0.5 m",
        flow="0.02 m³/s",
        suction_diameter="100 mm",
        discharge_diameter="50 mm",
        density="1000 kg/m³",
        power_reading="three-phase",
        voltage=400,
        current=20,
        power_factor=0.8,
        motor_efficiency="90 %",
    ).results
    head = (300_000 + 33_864) / (1000 * G) + 0.5 + (10.1859**2 - 2.5465**2) / (2 * G)
    assert found["head"] == approx(head, rel=1e-4)
    assert found["efficiency"] == approx(20 * G * head / (sqrt(3) * 8000 * 0.72), rel=1e-4)


def test_the_curve_is_moved_to_the_measured_speed():
    found = field_test(0.81 * 37.2, flow=72, speed="2610 rpm")
    assert found.results["head_gap"] == approx(0, abs=1e-9)
    assert not found.warnings


def test_flow_is_read_from_the_curve_with_the_gauges_range():
    spans = {"gauge_accuracy": "1 %", "discharge_range": 80 * G, "suction_range": 20 * G}
    found = field_test(37.2, **spans, **metered(80 / 3600 * G * 37.2 / 0.8)).results
    flows = [3600 * found[name] for name in ("flow_low", "flow", "flow_high")]
    assert flows == approx([sqrt(11.8 / 0.002), 80, sqrt(13.8 / 0.002)])
    assert 3600 * found["flow_from_power"] == approx(80)


def test_a_flat_curve_gives_no_flow():
    found = field_test(49)
    assert "flow" not in found.results
    assert found.results["flow_low"] == 0
    assert "too flat" in found.warnings[0]
    assert "above the whole curve" in field_test(60).warnings[0]


@pytest.mark.parametrize(
    ("head", "given", "expected"),
    [
        (30, {}, ["Wear", "Blockage", "Wrong speed"]),
        (30, {"speed": 2900, **metered(10.5)}, ["Wear", "Wrong rotation"]),
        (30, {"speed": 2900, **metered(8)}, ["Blockage", "Wrong rotation"]),
        (37.2, {"suction": -70}, ["Cavitation"]),
        (37.2, metered(13), ["Power"]),
        (45, {}, ["Readings", "Wrong speed"]),
        (48.2, {"flow": 30}, ["Off-design"]),
    ],
)
def test_likely_causes(head, given, expected):
    assert causes(field_test(head, **({"flow": 80} | given))) == expected


@pytest.mark.parametrize("lacking", ["pump_efficiency", "curve_speed"])
def test_a_thick_liquid_on_an_uncorrected_curve_is_the_first_cause(lacking):
    found = field_test(30, flow=80, viscosity="500 cSt", **{lacking: ""})
    assert "not corrected" in found.warnings[0]
    assert causes(found)[:2] == ["Viscosity", "Wear"]
    corrected = field_test(30, flow=80, viscosity="500 cSt")
    assert not any("iscosity" in text for text in corrected.warnings)


def test_the_example_is_two_gauges_and_a_head_curve():
    found = calculate("pump-field-test")
    assert set(found.solution.form.typed) == {
        "discharge_pressure",
        "suction_pressure",
        *list(CURVE)[:2],
    }
    assert not found.solution.outcome.warnings


@pytest.mark.parametrize(
    ("given", "shown"), [({"flow": 80}, ["verdict", "head_gap", "head"]), ({}, ["flow", "head"])]
)
def test_the_headline_does_not_repeat_a_flow_that_was_typed(given, shown):
    found = field_test(37.2, **given)
    primary = [each.name for each in found.solution.calculator.outputs if each.primary]
    assert [name for name in primary if name in found.solution.outcome.results] == shown


@pytest.mark.parametrize(
    ("reading", "is_doubted"),
    [
        ("10 inHg", True),
        ("250 mmHg", True),
        ("-10 inHg", False),
        ("10 inHg vac", False),
        ("35 inHg abs", False),
        ("5 psi", False),
    ],
)
def test_a_positive_reading_in_mercury_may_be_a_vacuum(reading, is_doubted):
    found = calculate("pump-field-test", discharge_pressure=300, suction_pressure=reading)
    assert any("minus sign" in text for text in found.warnings) == is_doubted


def test_the_speed_that_would_explain_a_gap():
    # 50 n² − 0.002 × 80² = 27.7 at n = 0.9.
    assert "at 2610 rpm" in field_test(27.7, flow=80).warnings[-1]


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({"suction_pressure": -120}, "suction_pressure"),
        ({"discharge_pressure": -5}, "discharge_pressure"),
        ({"suction_diameter": 100}, "discharge_diameter"),
        ({"speed": 1450, "curve_speed": ""}, "curve_speed"),
        ({"pump_npsh": "3; 4"}, "pump_npsh"),
    ],
)
def test_impossible_readings_name_their_field(given, field):
    with pytest.raises(InputError) as caught:
        field_test(37, **given)
    assert caught.value.field == field


@pytest.mark.parametrize(
    "given",
    [
        {"volume": "600 L"},
        {"method": "weight", "mass": "540 kg", "density": "900 kg/m³"},
        {"method": "round-tank", "tank_diameter": 2, "level_change": 0.6 / pi},
        {"method": "rectangular-tank", "tank_length": 3, "tank_width": 2, "level_change": 0.1},
    ],
)
def test_timed_flow(given):
    assert calculate("timed-flow", time="1 min", **given).results["flow"] == approx(0.01)


@pytest.mark.parametrize(
    ("bore", "inches", "printed"), [(52.50, 12, 250), (102.26, 12, 946), (154.05, 20, 3600)]
)
def test_horizontal_discharge_against_fig_28(bore, inches, printed):
    found = calculate("horizontal-discharge", diameter=bore, distance=f"{inches} in").results
    assert 60_000 * found["flow_low"] == approx(printed, rel=0.02)
    assert 60_000 * found["flow"] == approx(3.30e-4 * bore**2 * 25.4 * inches, rel=1e-3)


def test_pitot_tube():
    given = {"differential": f"{2 / G} m", "diameter": "100 mm"}
    assert calculate("pitot-tube", **given, position="mean").results["flow"] == approx(pi / 200)
    assert calculate("pitot-tube", **given).results["velocity"] == approx(2 * 49 / 60, rel=5e-3)


@pytest.mark.parametrize(
    ("given", "meter"),
    [
        ({"taps": "flange"}, "ISO 5167 orifice"),
        ({"taps": "corner"}, "ISO 5167 orifice"),
        ({"taps": "D"}, "ISO 5167 orifice"),
        ({"meter": "venturi-machined"}, "machined convergent venturi tube"),
    ],
)
def test_meters_agree_with_the_fluids_solver(given, meter):
    mass_flow = differential_pressure_meter_solver(
        D=0.1,
        D2=0.06,
        P1=1e6,
        P2=975e3,
        rho=1000,
        mu=1e-3,
        k=1e20,
        meter_type=meter,
        taps=given.get("taps"),
        epsilon_specified=1,
    )
    liquid = {"density": "1000 kg/m³", "viscosity": "1 cP"}
    found = calculate("orifice-meter", differential=25, diameter=100, throat=60, **liquid, **given)
    assert found.results["flow"] == approx(mass_flow / 1000, rel=1e-6)
    assert not found.warnings


def test_a_meter_outside_its_range_warns():
    assert (
        "Calibrate" in calculate("orifice-meter", differential=9, diameter=25, throat=9).warnings[0]
    )


PART_CURVE = {"pump_flow": "60; 90; 120", "pump_head": "46; 40; 31", "suction_pressure": 0}


def test_no_verdict_rests_on_an_extrapolated_shut_off():
    found = calculate("pump-field-test", **PART_CURVE, flow=0, discharge_pressure=400)
    assert found.solution.outcome.results["verdict"].startswith("Not checked")
    assert not any(warning.startswith("Wear") for warning in found.warnings)
    unmetered = calculate("pump-field-test", **PART_CURVE, discharge_pressure=600)
    assert "shut-off head is unknown" in unmetered.warnings[0]


@pytest.mark.parametrize(("flow", "verdict"), [(92, "Below its curve"), (40, "Not checked")])
def test_a_curve_of_one_point_judges_only_near_that_point(flow, verdict):
    point = PART_CURVE | {"pump_flow": 90, "pump_head": 40}
    found = calculate("pump-field-test", **point, flow=flow, discharge_pressure=300)
    assert found.solution.outcome.results["verdict"].startswith(verdict)
    assert "assumed from one duty point" in found.warnings[0]
