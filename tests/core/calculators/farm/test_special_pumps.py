import pytest
from pytest import approx

from pumpbook import InputError, calculate
from support.values import si

GEAR = {"displacement": "0.5 L", "speed": "400 rpm", "pressure": "600 kPa"}
FEED_LINE = {"flow": "30 L/min", "suction_length": 2, "discharge_length": 12}
MOLASSES = FEED_LINE | {"pump": "38-mm"}
TALLOW = FEED_LINE | {"displacement": "0.1 L"}


@pytest.mark.parametrize(
    ("duty", "first"),
    [
        ({"flow": 100, "head": 30}, "Volute centrifugal"),
        ({"flow": 10, "head": 200}, "Multistage diffuser"),
        ({"flow": 0.4, "head": 40}, "Regenerative turbine"),
        ({"flow": 5000, "head": 3, "suction_lift": -1}, "Axial-flow"),
        ({"flow": 3, "head": 60, "suction_lift": 30}, "Submersible"),
        ({"flow": 2, "head": 30, "liquid": "cane-molasses"}, "Internal gear"),
        ({"flow": 5, "head": 20, "viscosity": "3000 cP", "solids": "soft"}, "Lobe"),
        ({"flow": 60, "head": 12, "solids": "stringy"}, "Chopper"),
        ({"flow": 1, "head": 3000}, "Piston or plunger"),
        ({"flow": 9, "head": 30, "solids": "stringy", "suction_lift": 20}, "None"),
    ],
)
def test_first_choice_of_pump(duty, first):
    found = calculate("pump-type", **duty).solution.outcome
    assert found.results["first_choice"] == first
    reasons = [str(why) for table in found.tables for _, why in table.rows]
    assert len(reasons) == 22
    assert all(reasons)


def screened(**duty):
    found = calculate("pump-type", **duty)
    tables = {table.title: dict(table.rows) for table in found.solution.outcome.tables}
    return found, tables.get("Good fits", {}), tables["Ruled out"]


def test_clean_water_is_not_offered_pumps_made_for_something_else():
    _, good, _ = screened(flow=50, head=30)
    assert list(good) == ["Volute centrifugal"]
    assert "50 m³/h at 30 m" in str(good["Volute centrifugal"])


def test_propane_needs_a_flooded_suction_and_no_water_pump():
    found, good, out = screened(flow=3, head=40, liquid="propane")
    assert not good
    assert "closed tank" in found.warnings[0]
    assert "Set the pump lower" in found.warnings[1]
    _, good, out = screened(flow=3, head=40, liquid="propane", suction_lift=-3)
    assert "Regenerative turbine" in good
    assert all("water only" in str(out[name]) for name in ("Hydraulic ram", "Jet", "Submersible"))


def test_hot_water_cannot_be_lifted():
    found, _, out = screened(flow=50, head=30, suction_lift=4, temperature=95)
    assert found.solution.outcome.results["first_choice"] == "None"
    assert "would boil" in str(out["Volute centrifugal"])
    assert "volute" in found.warnings[-1]


def test_the_default_efficiency_is_doubted_on_a_thick_liquid():
    given = GEAR | {"rated_speed": 1000, "viscosity": "5000 cSt", "density": 1400}
    assert "30 to 40%" in calculate("displacement-pump", **given).warnings[0]
    assert not calculate("displacement-pump", **given, mechanical_efficiency=70).warnings


def test_roller_pumps_are_in_litres_a_minute():
    suitable, *_ = calculate("pump-type", flow="100 L/min", head=150).solution.outcome.tables
    assert "Roller" in [name for name, _ in suitable.rows]


def test_table_32_gear_pump_flow_and_power():
    given = {"displacement": "0.3 L", "speed": 100, "pressure": 520, "slip": "0 %"}
    found = calculate("displacement-pump", **given, mechanical_efficiency="30 %").results
    assert found["flow"] == approx(si("30 L/min"))
    assert found["shaft_power"] == approx(870, rel=5e-3)
    assert found["relief_pressure"] == approx(1.15 * 520e3)


def test_slip_rises_with_pressure_and_falls_with_viscosity():
    given = {"slip": "10 %", "slip_pressure": 300, "slip_viscosity": "20 cP", "viscosity": "80 cP"}
    found = calculate("displacement-pump", **GEAR, **given).results
    assert found["flow"] == approx(0.95 * si("200 L/min"))


@pytest.mark.parametrize(
    ("centistokes", "limit"), [(50, 500), (850, 400), (1350, 350), (8500, 200)]
)
def test_table_20_speed_limit(centistokes, limit):
    given = {"density": 900, "viscosity": f"{centistokes} cSt", "mechanical_efficiency": 40}
    found = calculate("displacement-pump", **GEAR, rated_speed=500, **given)
    assert found.results["speed_limit"] == approx(si(f"{limit} rpm"))
    assert bool(found.warnings) == (limit < 400)


def test_acceleration_head_agrees_with_the_formula_in_us_units():
    line = {"suction_length": "10 ft", "suction_diameter": "3 in", "npsh_spare": "10 ft"}
    given = GEAR | {"displacement": "0.2 gal", "speed": "300 rpm"}
    found = calculate("displacement-pump", mechanism="triplex", **given, **line)
    feet = 10 * (0.4085 * 60 / 3**2) * 300 * 0.066 / (1.4 * 32.174)
    assert found.results["acceleration_head"] == approx(feet * 0.3048, rel=1e-3)
    assert "knock" in found.warnings[0]


@pytest.mark.parametrize(
    ("given", "verdict"),
    [
        ({}, "Not checked: give the NPSH required and available"),
        ({"npsh_required": 3}, "Not checked: give the NPSH available"),
        ({"npsh_available": 9}, "Not checked: give the NPSH required"),
        ({"npsh_available": 4}, "Too little"),
        ({"npsh_required": 3, "npsh_available": 7}, "Too little"),
        ({"npsh_required": 3, "npsh_available": 8}, "Enough"),
    ],
)
def test_the_npsh_check_includes_the_acceleration_head_and_needs_evidence(given, verdict):
    # 1 m/s in 3 m of pipe at 300 rpm: 3 × 1 × 300 × 0.066 / (1.4 g) is 4.33 m.
    pump = GEAR | {"displacement": "1.5708 L", "speed": "300 rpm", "mechanism": "triplex"}
    found = calculate("displacement-pump", **pump, suction_length=3, suction_diameter=100, **given)
    assert found.solution.outcome.results["npsh_check"] == verdict
    assert bool(found.warnings) == (verdict != "Enough")
    if "npsh_required" in given:
        assert found.results["npsh_needed"] == approx(7.33, abs=0.01)


def test_a_thick_liquid_with_no_rated_speed_is_not_checked():
    thick = {"density": 900, "viscosity": "2200 cSt", "mechanical_efficiency": 40}
    (warning,) = calculate("displacement-pump", **GEAR, **thick).warnings
    assert warning.startswith("The speed is not checked")


def test_an_outlet_below_the_pump_does_not_pay_for_the_suction_lift():
    found = calculate("tallow-line", **TALLOW, level=-3, rise=-8)
    assert found.results["discharge_pressure"] == 0
    assert found.results["shaft_power"] > 0.0005 * 890 * 9.80665 * 3 / 0.4
    assert not found.solution.outcome.warnings


def test_a_head_below_the_suction_lift_is_questioned():
    found = calculate("pump-type", flow=20, head=2, suction_lift=4)
    assert "less than the suction lift" in found.warnings[0]


@pytest.mark.parametrize(
    ("lift", "depth", "air", "kilopascals"),
    [
        (12, 12, 3.7, 120),
        (18, 36, 3.0, 355),
        (30, 60, 4.0, 590),
        (42, 85, 4.7, 835),
        (60, 60, 7.9, 590),
    ],
)
def test_table_23_air_lift(lift, depth, air, kilopascals):
    found = calculate("air-lift", flow="8 L/s", lift=lift, submergence=depth).results
    assert found["air_flow"] == approx(0.008 * air)
    assert found["air_pressure"] == approx(1000 * kilopascals, rel=0.025)
    assert [found[name] for name in ("casing", "rising_pipe", "air_line")] == [0.15, 0.1, 0.038]


def test_an_air_lift_off_the_tables_gives_no_figures_for_them():
    found = calculate("air-lift", flow="30 L/s", lift=20, submergence=10)
    assert found.results["least_submergence"] == approx(30)
    assert not {"air_flow", "casing"} & set(found.results)
    assert len(found.warnings) == 3


def test_lc02_ram():
    site = {"drive_flow": 190, "fall": 9, "lift": 15}
    measured = calculate("hydraulic-ram", **site, delivered_flow=20).results
    assert measured["efficiency"] == approx(0.175, abs=5e-4)
    assert calculate("hydraulic-ram", **site).results["flow"] == approx(si("75.24 L/min"))
    with pytest.raises(InputError, match="delivered_flow"):
        calculate("hydraulic-ram", **site, delivered_flow=150)


def test_molasses_friction_is_not_the_misprinted_millionth():
    given = MOLASSES | {"discharge_length": 100, "discharge_size": "4"}
    found = calculate("molasses-line", **given).results
    assert found["discharge_loss"] / 1000 == approx(4.074e9 * 15.51 * 0.5 / 102.26**4, rel=1e-3)


@pytest.mark.parametrize(
    ("flow", "lengths", "sizes"),
    [(5, (1, 1), ("2", "1-1/4")), (30, (2, 12), ("4", "4")), (80, (6, 15), ("6", "5"))],
)
def test_table_33_pipe_sizes(flow, lengths, sizes):
    suction, discharge = lengths
    found = calculate(
        "molasses-line", flow=flow, suction_length=suction, discharge_length=discharge
    )
    names = (found.solution.outcome.results[f"{side}_pipe"] for side in ("suction", "discharge"))
    assert tuple(name.split()[0] for name in names) == sizes


def test_beyond_table_33_the_pressure_limit_sizes_the_pipe():
    # By Hagen-Poiseuille, 200 m of 4 in loses 578 kPa, and of 5 in 234.
    found = calculate("molasses-line", **(MOLASSES | {"discharge_length": 200}))
    assert found.solution.outcome.results["discharge_pipe"].startswith("5 in")


def test_table_32_speed_and_power_on_molasses():
    found = calculate("molasses-line", **(MOLASSES | {"flow": 96, "pump": "50-mm"})).results
    assert found["speed"] == approx(si("150 rpm"))
    assert found["shaft_power"] == approx(1310 + 560)
    assert found["least_rated_speed"] == approx(si("600 rpm"))


@pytest.mark.parametrize(
    ("given", "centistokes"),
    [
        ({"temperature": 35}, 11_000),
        ({"temperature": 5}, 4 * 7920),
        ({"temperature": 5, "basis": "high-brix"}, 5 * 4 * 7920),
        ({"temperature": 5, "basis": "measured", "viscosity": 3000}, 3000),
        ({"basis": "measured", "viscosity": 3000, "measured_temperature": 25}, 6000),
    ],
)
def test_cold_doubles_the_viscosity_of_molasses_every_five_degrees(given, centistokes):
    found = calculate("molasses-line", **MOLASSES, **given)
    assert found.results["kinematic_viscosity"] == approx(centistokes * 1e-6)
    assert all(step.holds_in("si") for step in found.solution.outcome.steps if step.expression)


def test_tallow_thickens_as_it_cools():
    found = [calculate("tallow-line", **TALLOW, temperature=t).results for t in (40, 50, 90)]
    cool, stored, hot = (1e6 * each["kinematic_viscosity"] for each in found)
    assert cool > stored
    assert (stored, hot) == approx((35, 12), rel=1e-3)


def test_table_30_viscosity_with_temperature():
    found = calculate("molasses-line", **MOLASSES, basis="sample", temperature=30)
    assert found.results["kinematic_viscosity"] == approx(990e-6)
    with pytest.raises(InputError, match="temperature"):
        calculate("molasses-line", **MOLASSES, basis="sample", temperature=5)


@pytest.mark.parametrize(
    ("calculator", "given", "words"),
    [
        ("molasses-line", MOLASSES | {"temperature": 10}, "hard to pump"),
        ("molasses-line", MOLASSES | {"temperature": 40}, "above 38 °C"),
        ("molasses-line", MOLASSES | {"suction_size": "2"}, "starve"),
        ("tallow-line", TALLOW | {"temperature": 45}, "may set"),
        ("tallow-line", TALLOW | {"temperature": 95}, "Overheating"),
    ],
)
def test_limits_of_feed_lines(calculator, given, words):
    (warning,) = map(str, calculate(calculator, **given).solution.outcome.warnings)
    assert words in warning


def test_tallow_takes_the_viscosities_given():
    given = {"temperature": 90, "hot_viscosity": "20 cSt", "discharge_size": "1"}
    found = calculate("tallow-line", **TALLOW, **given).results
    assert found["discharge_loss"] == approx(4.074e9 * 0.0178 * 0.5 / 26.64**4 * 120, rel=2e-3)


@pytest.mark.parametrize("size", ["2”", "2 inch", "50NB", "2in sch 40 steel"])
def test_a_feed_line_reads_a_size_as_the_pipe_picker_does(size):
    found = calculate("tallow-line", **TALLOW, discharge_size=size)
    assert found.results["bore"] == approx(si("2.067 in"), rel=1e-3)


def test_a_feed_line_refuses_another_kind_of_pipe():
    with pytest.raises(InputError, match="schedule 40 steel"):
        calculate("tallow-line", **TALLOW, discharge_size="2 in PVC")
