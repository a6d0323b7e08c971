"""Speed, trim, several pumps and control valves, against closed-form answers in m and m³/h."""

from math import log10, sqrt

import pytest
from pytest import approx

from support.projects import (
    IDEAL_PIPE,
    changed,
    loss,
    per_hour,
    pump,
    quadratic_system,
    solved,
    verdicts,
)


def strong(flow):
    return 40 - 0.001 * flow**2


def with_efficiency(record, best=100):
    for point in record["points"]:
        share = float(point["flow"].split()[0]) / best
        point["efficiency"] = f"{80 * share * (2 - share)} %"
        point["npsh_required"] = f"{2 + 2 * share**2} m"
    return record


@pytest.mark.parametrize(
    ("count", "arrangement", "flow"),
    [(1, "parallel", 100), (2, "parallel", 115.47), (2, "series", sqrt(70 / 0.004))],
)
def test_equal_pumps(count, arrangement, flow):
    document = quadratic_system(10, 0.002, *[pump(strong)] * count)
    results = solved(changed(document, {"station.arrangement": arrangement})).results
    assert per_hour(results["flow"]) == approx(flow, rel=1e-5)


def test_unequal_parallel_pumps_share_one_head():
    # At 30 m they give 100 and 50 m³/h.
    weak = pump(lambda flow: 35 - 0.002 * flow**2, (0, 50, 100))
    project = solved(quadratic_system(7.5, 0.001, pump(strong), weak))
    assert [per_hour(duty.flow) for duty in project.solution.base.pumps] == approx([100, 50])
    assert project.results["head"] == approx(30)
    alone = project.solution.stages[0].duty.flow
    assert per_hour(alone) == approx(sqrt(32.5 / 0.002))


def test_a_weak_pump_is_held_shut():
    project = solved(quadratic_system(10, 0.002, pump(strong), pump(strong, speed="80 %")))
    assert [per_hour(duty.flow) for duty in project.solution.base.pumps] == approx([100, 0])
    assert verdicts(project)["held-shut"] == "fail"


def test_a_stopped_pump_takes_no_part():
    project = solved(quadratic_system(10, 0.002, pump(strong), pump(strong, running="no")))
    assert per_hour(project.results["flow"]) == approx(100)


def test_speed_for_a_flow_allows_for_static_head():
    # Pump 50n² − 20q² on system 20 + 10q²: half flow needs √0.55, where affinity alone says 0.5.
    results = solved(
        quadratic_system(20, 0.001, pump(lambda q: 50 - 0.002 * q**2), flow=50)
    ).results
    assert results["required_speed_ratio"] == approx(0.7416, abs=5e-5)
    assert results["required_trim_ratio"] == approx(0.7416, abs=5e-5)
    assert results["stopping_speed_ratio"] == approx(sqrt(20 / 50))


def test_efficiency_and_npsh_move_with_speed():
    document = quadratic_system(10, 0.002, with_efficiency(pump(strong, speed="80 %")))
    project = solved(document)
    slowed = project.solution.base.station.pumps[0]
    assert per_hour(project.results["best_flow"]) == approx(80)
    assert slowed.efficiency(80 / 3600) == approx(0.8)
    assert slowed.npsh_required(80 / 3600) == approx(4 * 0.64)


def test_a_deep_trim_is_flagged_and_leaves_npsh_alone():
    project = solved(quadratic_system(10, 0.002, with_efficiency(pump(strong, trim="70 %"))))
    assert verdicts(project)["trim"] == "warn"
    assert project.solution.base.station.pumps[0].npsh_required(100 / 3600) == approx(4)


def test_stages_multiply_head_and_double_suction_halves_the_eye_flow():
    plain = with_efficiency(pump(strong, rated_speed="2900 rpm"))
    staged = plain | {"stages": "3", "curve_for": "stage", "double_suction": "yes"}
    one = solved(quadratic_system(10, 0.002, plain)).results
    three = solved(quadratic_system(30, 0.006, staged)).results
    assert three["flow"] == approx(one["flow"])
    assert three["shaft_power"] == approx(3 * one["shaft_power"])
    assert three["specific_speed"] == approx(one["specific_speed"])
    assert three["suction_specific_speed"] == approx(one["suction_specific_speed"] / sqrt(2))


def test_shaft_power_follows_density_and_head_does_not():
    document = quadratic_system(10, 0.002, with_efficiency(pump(strong)))
    results = solved(changed(document, {"liquid.density": "800 kg/m3"})).results
    assert results["head"] == approx(30)
    assert results["shaft_power"] == approx(800 * 9.80665 * (100 / 3600) * 30 / 0.8)


def test_efficiency_follows_from_a_power_column():
    record = pump(strong)
    for point, power in zip(record["points"], (6, 8, 10, 12), strict=True):
        point["power"] = f"{power} kW"
    results = solved(quadratic_system(10, 0.002, record)).results
    assert results["efficiency"] == approx(999.017 * 9.80665 * (100 / 3600) * 30 / 10_000)


def test_viscous_correction_moves_the_curve():
    """B and the three factors by the method's formulas, for 100 m³/h at 30 m, 2900 rpm, 120 cSt."""
    b = 16.5 * 120**0.5 * 30**0.0625 / (100**0.375 * 2900**0.25)
    flow_factor = 2.71 ** (-0.165 * log10(b) ** 3.15)
    document = quadratic_system(10, 0.002, with_efficiency(pump(strong, rated_speed="2900 rpm")))
    oil = {"liquid": "custom", "density": "900 kg/m3", "viscosity": "120 cSt"}
    corrected = solved(document | {"liquid": oil}).solution.base.station.pumps[0]
    best = flow_factor * 100 / 3600
    assert corrected.head(best) == approx(30 * flow_factor)
    assert corrected.efficiency(best) == approx(0.8 * b ** (-0.0547 * b**0.69))


@pytest.mark.parametrize(
    ("static", "cause"), [(45, "stays below the system curve"), (-200, "off the end of its curve")]
)
def test_no_crossing_is_a_result_with_its_cause(static, cause):
    project = solved(quadratic_system(static, 0.002, pump(strong)))
    assert "flow" not in project.results
    assert project.results["total_head"] == approx(static + 20)
    assert any(cause in warning for warning in project.warnings)


def test_a_drooping_curve_can_cross_twice():
    # 40 + 0.2q − 0.002q² = 43.2 at 20 and 80.
    project = solved(quadratic_system(43.2, 0, pump(lambda q: 40 + 0.2 * q - 0.002 * q**2)))
    assert list(map(per_hour, project.solution.base.crossings.flows)) == approx([20, 80])
    assert per_hour(project.results["flow"]) == approx(80)
    assert (verdicts(project)["crossing"], verdicts(project)["droop"]) == ("warn", "note")


def test_a_duty_beyond_the_points_is_marked():
    project = solved(quadratic_system(10, 0.002, pump(strong, (0, 30, 60))))
    assert per_hour(project.results["flow"]) == approx(100)
    assert verdicts(project)["extrapolated"] == "warn"


def test_flow_by_gravity_alone():
    project = solved(quadratic_system(-5, 0.002, pump(strong)))
    assert any("Up to 50 m³/h flows by gravity" in warning for warning in project.warnings)


def with_valve(**valve):
    return quadratic_system(10, 0, pump(strong)) | {"discharge": [valve, loss(0.002), IDEAL_PIPE]}


def test_a_throttle_loses_by_its_kv():
    # Half open, Kv 100 loses 1 bar of water at 100 m³/h.
    document = with_valve(kind="throttle", coefficient="200", scale="kv", opening="50 %")
    per_flow = 1e5 / (999.017 * 9.80665) / 1e4
    assert per_hour(solved(document).results["flow"]) == approx(sqrt(30 / (0.003 + per_flow)))


def test_a_flow_valve_burns_the_head_left_over():
    project = solved(with_valve(kind="control-valve", flow="60 m3/h"))
    assert per_hour(project.results["flow"]) == approx(60)
    assert project.links["discharge.1"]["head_loss"] == approx(36.4 - 17.2)


def test_a_pressure_valve_holds_the_pressure_after_it():
    document = with_valve(kind="control-valve", holds="pressure", pressure="15 mH2O")
    project = solved(changed(document, {"liquid.density": "1000 kg/m3"}))
    assert per_hour(project.results["flow"]) == approx(50)
    assert project.nodes["discharge.1"]["pressure"] == approx(15 * 9806.65)


def test_a_valve_set_out_of_reach_stands_open():
    project = solved(with_valve(kind="control-valve", flow="120 m3/h"))
    assert per_hour(project.results["flow"]) == approx(100)
    assert verdicts(project)["valve"] == "warn"


def test_a_valve_chokes_on_hot_water():
    document = with_valve(kind="control-valve", flow="5 m3/h")
    hot = {"liquid.temperature": "95 C", "destination.level": "0 m"}
    assert any("chok" in warning for warning in solved(changed(document, hot)).warnings)


def test_cases_show_each_check_at_its_worst():
    cases = [{"name": "Low", "supply_level": "-8 m"}, {"name": "High", "destination_rise": "-3 m"}]
    project = solved(quadratic_system(10, 0.002, with_efficiency(pump(strong)), cases=cases))
    flows = [per_hour(case.duty.flow) for _, case in project.solution.cases]
    assert flows == approx([sqrt(spare / 0.003) for spare in (30, 22, 33)])
    cavitation = next(check for check in project.solution.checks if check.id == "cavitation")
    assert (cavitation.status, cavitation.state) == ("fail", "Low")


def test_uncertainty_is_ranked_and_bounded():
    scatter = {"enabled": "yes", "other": "25 %", "pump_head": "5 %"}
    found = solved(
        quadratic_system(10, 0.002, pump(strong), uncertainty=scatter)
    ).solution.uncertainty
    assert [driver.name for driver, *_ in found.effects][:2] == [
        "Other fittings and equipment",
        "Pump head",
    ]
    extremes = [
        sqrt((40 * h - 10) / (0.001 * h + 0.002 * k)) for h, k in ((0.95, 1.25), (1.05, 0.75))
    ]
    assert list(map(per_hour, found.extreme)) == approx(extremes)
    assert found.extreme[0] < found.likely[0] < 100 / 3600 < found.likely[1] < found.extreme[1]


def test_a_flanged_check_valve_has_the_published_lopsided_scatter():
    effects = solved(changed("envelope", {})).solution.uncertainty.effects
    driver = next(driver for driver, *_ in effects if driver.name == "Swing check valve")
    assert (driver.favourable, driver.adverse) == approx((0.2, 3))


def test_energy_by_throttling_trimming_and_speed():
    """With no static head, 80% flow is 80% speed at best efficiency, and 0.512 of the power."""
    energy = {
        "enabled": "yes",
        "price": "0.1",
        "motor_efficiency": "90 %",
        "drive_efficiency": "95 %",
        "drive_cost": "1000",
        "profile": [{"flow": "80 m3/h", "time": "1000 h"}],
    }
    document = quadratic_system(0, 0.003, with_efficiency(pump(strong)), energy=energy)
    project = solved(changed(document, {"liquid.density": "1000 kg/m3"}))
    kilowatts = 9.80665 / 3600
    throttled = kilowatts * 80 * 33.6 / (0.8 * 0.8 * 1.2) / 0.9
    slowed = 0.512 * kilowatts * 100 * 30 / 0.8 / 0.9
    strategies = project.solution.energy.strategies
    assert [each.cost for each in strategies] == approx(
        [100 * throttled, 100 * slowed, 100 * slowed / 0.95]
    )
    years = 1000 / (100 * (throttled - slowed / 0.95))
    assert strategies[2].payback == approx(years * 365 * 86400)


def test_the_motor_covers_the_whole_curve():
    # 10.2 kW at the duty, and 11.9 kW at 150 m³/h.
    project = solved(quadratic_system(10, 0.002, with_efficiency(pump(strong))))
    assert project.words["motor"].startswith("15 kW")


def test_a_slowed_motor_is_rated_on_torque():
    # At half speed the most power is 11.9 / 8 kW, which is the torque of 11.9 / 4 kW at full speed.
    document = quadratic_system(2, 0.002, with_efficiency(pump(strong, speed="50 %")))
    assert solved(document | {"criteria": {"motor_margin": "0 %"}}).words["motor"] == "3 kW"


def test_a_profile_stops_the_pumps_that_it_does_not_need_and_checks_the_rest():
    rows = [{"flow": f"{flow} m3/h", "time": "1000 h"} for flow in (110, 80, 20)]
    energy = {"enabled": "yes", "price": "0.1", "profile": rows}
    project = solved(
        quadratic_system(10, 0.002, *[with_efficiency(pump(strong))] * 2, energy=energy)
    )
    rows = project.solution.energy.strategies[0].rows
    assert [len(row.station.running) for row in rows] == [2, 1, 1]
    assert [text for text in project.warnings if "Duty row of 20 m³/h" in text]


def test_no_trim_is_offered_that_would_enlarge_the_impeller():
    found = solved(quadratic_system(10, 0.002, pump(strong), flow=120))
    assert "required_trim_ratio" not in found.results
    assert found.words["no_trim"] == "No trim meets it"


def test_the_viscous_correction_takes_the_head_of_one_stage():
    staged = with_efficiency(pump(strong, stages="4", rated_speed="2950 rpm"))
    oil = {"density": "900 kg/m3", "viscosity": "120 cSt"}
    (found,) = solved(quadratic_system(5, 0.002, staged, liquid=oil)).solution.base.station.pumps
    best = per_hour(found.on_water.best_flow)
    parameter = 16.5 * 120**0.5 * (strong(best) / 4) ** 0.0625 / (best**0.375 * 2950**0.25)
    assert found.correction.parameter == approx(parameter)


def test_a_pump_in_series_is_fed_by_the_one_before():
    station = {"elevation": "0 m", "arrangement": "series"}
    pumps = [pump(strong)] * 2
    first, second = solved(quadratic_system(40, 0.002, *pumps, station=station)).solution.base.pumps
    assert second.npsh_available - first.npsh_available == approx(30)


@pytest.mark.parametrize(("margin", "motor"), [("25 %", "15 kW"), ("30 %", "18.5 kW")])
def test_the_motor_takes_its_margin(margin, motor):
    # The curve takes 11.9 kW at most.
    system = quadratic_system(10, 0.002, with_efficiency(pump(strong)))
    assert solved(system | {"criteria": {"motor_margin": margin}}).words["motor"] == motor
