"""Real installations. The expected values were worked out apart from pumpbook, or are derived."""

import pytest
from pytest import approx

from pumpbook.errors import InputError
from pumpbook.io.project.editing import without
from pumpbook.io.project.forms import ProjectForms
from pumpbook.io.project.solving import solve_project
from pumpbook.report.system_results import setting_to_apply
from pumpbook.units import SI
from support.installations import FOOT, G, check, document, job, level, said
from support.projects import (
    changed,
    loss,
    per_hour,
    pump,
    quadratic_system,
    solved,
    verdicts,
)


def test_npsh_required_passes_through_its_points():
    project = job("npsh-fit")
    assert project.results["npsh_required"] == approx(3.72, abs=0.01)
    assert verdicts(project)["cavitation"] == "fail"


def test_the_best_flow_is_where_the_points_put_it():
    assert per_hour(job("eff-fit").results["best_flow"]) == approx(112, abs=2)


def test_an_unknown_shut_off_is_not_checked():
    project = job("partial-curve")
    assert verdicts(project)["high-point"] == "not checked"
    assert "shut-off head is unknown" in said(project, "high-point")


def test_one_duty_point_gives_a_curve_that_is_marked_as_assumed():
    # A third more head at shut-off: 40 − 0.001 Q², on 10 + 0.002 Q².
    project = solved(quadratic_system(10, 0.002, pump(lambda q: 30, (100,))))
    assert per_hour(project.results["flow"]) == approx(100)
    assert any("assumed from one duty point" in warning for warning in project.warnings)


def test_the_motor_covers_the_head_curve_past_the_last_efficiency():
    assert job("motor-part-curve").results["greatest_power"] >= 11_700


def test_one_pump_alone_is_checked_and_sizes_the_motor():
    project = job("parallel-runout")
    alone = project.to_dict()["states"][1]["pumps"]["pumps.1"]
    assert alone["power"] == approx(16_300, rel=0.03)
    assert (alone["npsh_required"], alone["npsh_available"]) == approx((6.81, 6.47), rel=0.01)
    assert said(project, "cavitation").startswith("One pump alone: ")
    assert verdicts(project)["cavitation"] == "fail"
    assert [motor["motor"] for motor in project.to_dict()["motors"]] == ["18.5 kW"] * 2


def test_a_standby_pump_is_checked_alone_and_only_noted_beside_the_duty_pump():
    weak = pump(lambda q: 9 - 0.0001 * q**2, name="Standby", running="no")
    project = solved(quadratic_system(10, 0.002, pump(lambda q: 40 - 0.001 * q**2), weak))
    assert said(project, "crossing").startswith("Standby alone: No operating point")
    assert verdicts(project)["held-shut"] == "note"


def test_a_standby_pump_must_deliver_the_design_flow():
    weak = pump(lambda q: 30 - 0.001 * q**2, name="Standby", running="no")
    project = solved(quadratic_system(10, 0.002, pump(lambda q: 40 - 0.001 * q**2), weak))
    assert said(project, "design-flow").startswith("Standby alone: The pumps deliver 81.65")


def test_no_trim_is_priced_that_cannot_fill_the_siphon():
    wall = [loss(0.002), level(40, 36), level(9)]
    typical = {"points": [{"flow": "100 m3/h", "head": "30 m", "efficiency": "70 %"}]}
    typical["points"] += [{"flow": "0 m3/h", "head": "40 m"}]
    energy = {"enabled": "yes", "price": "1"}
    project = solved(quadratic_system(28, 0, typical, flow=30, discharge=wall, energy=energy))
    trimming = project.solution.energy.strategies[1]
    assert (trimming.saving, "cannot start" in str(trimming.remark)) == (None, True)


def test_the_energy_baseline_runs_only_pumps_that_are_fit():
    throttling, trimming, _ = job("parallel-energy").solution.energy.strategies
    assert [len(row.station.running) for row in throttling.rows] == [2, 2]
    assert trimming.saving > 0


def test_a_duty_row_is_checked_in_every_case():
    energy = {"enabled": "yes", "price": "1", "profile": [{"flow": "95 m3/h", "time": "1 h"}]}
    cases = [{"name": "High", "destination_rise": "10 m"}]
    system = quadratic_system(10, 0.002, pump(lambda q: 40 - 0.001 * q**2), energy=energy)
    assert "profile" not in verdicts(solved(system))
    assert said(solved(system | {"cases": cases}), "profile").startswith("High, duty row of 95")


def test_no_advice_lets_a_slurry_settle():
    project = job("slurry-advice")
    assert "Widening it alone is no cure" in said(project, "discharge-velocity")
    assert "Do not cut it" in said(project, "design-flow")
    assert check(project, "design-flow").rules_out == ("speed", "trim")


def test_no_advice_deepens_a_failure():
    # The wide suction settles at any flow that the pump can give, and worse at less.
    wide = [{"kind": "pipe", "length": "5 m", "diameter": "600 mm"}]
    project = solved(document("slurry-advice") | {"suction": wide})
    assert said(project, "deposit").startswith("Suction: ")
    assert "Do not cut it" in said(project, "design-flow")
    assert project.words["not_advised"] == "Speed, trim"


@pytest.mark.parametrize(("rise", "trim"), [(5, (34.2 / 40) ** 0.5), (12, None)])
def test_the_setting_to_apply_meets_every_case(rise, trim):
    # 40 d² − 6.4 = 10 + rise + 12.8.
    cases = [{"name": "High", "destination_rise": f"{rise} m"}]
    system = quadratic_system(10, 0.002, pump(lambda q: 40 - 0.001 * q**2), flow=80, cases=cases)
    project = solved(system)
    assert project.results["required_trim_ratio"] == approx((29.2 / 40) ** 0.5)
    assert project.results["all_cases_speed_ratio"] == approx(((29.2 + rise) / 40) ** 0.5)
    assert setting_to_apply(project.solution, project.results, "trim") == approx(trim)
    assert ("no_common_trim" in project.words) == (trim is None)


def test_advice_that_holds_is_given_with_its_figure():
    # 40 d² − 6.4 = 10 + 12.8.
    project = solved(quadratic_system(10, 0.002, pump(lambda q: 40 - 0.001 * q**2), flow=80))
    assert f"A trim to {100 * (29.2 / 40) ** 0.5:.1f} %" in said(project, "design-flow")


def test_a_hotter_case_does_not_keep_a_typed_vapour_pressure():
    liquid = {"density": "1000 kg/m3", "viscosity": "1 cP", "vapor_pressure": "2 kPa"}
    hot = [{"name": "Hot", "temperature": "90 °C", "viscosity": "0.3 cP"}]
    project = solved(quadratic_system(5, 0, liquid=liquid, cases=hot))
    assert said(project, "cavitation").startswith("Hot: Cavitation is not checked")


def test_a_caution_on_an_oversized_pump_outlasts_an_added_case():
    project = solved(document("deep-trim") | {"cases": [{"destination_rise": "20 m"}]})
    assert verdicts(project)["design-flow"] == "warn"


def test_a_hot_case_slips_more():
    (_, cold), (_, hot) = job("gear-hot-case").solution.cases
    assert [per_hour(case.duty.flow) for case in (cold, hot)] == approx([10.41, 6.94], abs=0.01)


@pytest.mark.parametrize(("name", "flow"), [("butterfly", 67.0), ("choked-throttle", 89.1)])
def test_choking_limits_the_flow(name, flow):
    project = job(name)
    assert per_hour(project.results["flow"]) == approx(flow, abs=0.06)
    assert "chokes" in said(project, "valve")


def test_the_makers_recovery_factor_beats_the_style_and_no_style_is_no_evidence():
    assert verdicts(job("butterfly", discharge__2__recovery_factor="0.95"))["valve"] == "pass"
    assert verdicts(job("butterfly", discharge__2__name="V1"))["valve"] == "not checked"


def test_an_allowance_does_not_stop_gravity():
    assert "Up to 32.8" in said(job("allowance-gravity"), "gravity")


def test_a_trickle_by_gravity_is_found_far_below_the_design_flow():
    # 1 mm of fall against 0.1 Q².
    assert "Up to 0.1 m³/h" in said(solved(quadratic_system(-0.001, 0.1, flow=500)), "gravity")


def test_an_assumed_npsh_takes_the_acceleration_head():
    project = job("pd-assumed-npsh")
    assert project.results["npsh_required"] == approx(14.8, abs=0.05)
    assert project.results["design_npsh_margin"] < 0
    assert verdicts(project)["cavitation"] == "fail"


def test_two_pumps_that_beat_in_step_double_the_acceleration_head():
    one = document("pd-assumed-npsh")
    states = solved(one | {"pumps": one["pumps"] * 2}).solution.states
    needs = [state.analysis.pumps[0].npsh_required for state in states]
    assert needs == approx([5 + 2 * 9.8, 5 + 9.8], abs=0.05)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("deep-trim", "a trim to 63 %"),
        ("slow-main", "only 0.25"),
        ("viscous-cv", "not fully turbulent at 3000"),
        ("prv-rating", "If Pressure control valve fails open"),
    ],
)
def test_cautions(name, words):
    project = job(name)
    assert any(words in warning for warning in project.warnings)
    assert "fail" not in verdicts(project).values()


def test_a_check_valve_that_barely_opens_is_a_warning():
    line = [
        {"kind": "pipe", "length": "5 m", "size": "6"},
        {"kind": "fitting", "fitting": "swing-check"},
    ]
    found = [verdicts(solved(quadratic_system(5, 0, flow=q, discharge=line))) for q in (20, 120)]
    assert [each.get("lift") for each in found] == ["warn", None]


def test_a_displacement_pump_meters_a_flow_downhill():
    project = job("pd-downhill")
    assert per_hour(project.results["flow"]) == approx(0.6 * 300 * 60 / 1000, rel=0.01)
    assert not project.warnings


def test_a_deaerator_within_rounding_is_saturated():
    project = job("deaerator")
    suction = project.solution.base.design.suction.loss
    assert project.results["design_npsh_available"] == approx(10 * FOOT - suction)
    assert not project.warnings
    assert verdicts(job("deaerator", liquid__temperature="250 F"))["vapour"] == "fail"


def test_npsh_available_counts_the_tank_pressure():
    liquid = {"density": "1000 kg/m3", "viscosity": "1 cP", "vapor_pressure": "1.325 kPa"}
    system = quadratic_system(50, 0, liquid=liquid, supply={"level": "2 m", "pressure": "150 kPa"})
    assert solved(system).results["design_npsh_available"] == approx(2 + 250 / G)


def test_stock_multiplies_the_losses_of_fittings():
    line = [{"kind": "pipe", "length": "1 m", "diameter": "200 mm"}, {"kind": "k", "k": "2"}]
    stock = {"liquid": "paper-stock", "consistency": "4 %"}
    project = solved(quadratic_system(0, 0, discharge=line, liquid=stock))
    multiplier, link = (
        project.solution.base.system.liquid.fitting_multiplier,
        project.links["discharge.2"],
    )
    assert multiplier > 1
    assert link["head_loss"] == approx(2 * multiplier * link["velocity"] ** 2 / (2 * G))


def test_energy_with_no_curve_takes_a_typical_one_and_says_so():
    project = job("energy-no-curve")
    throttling, _, variable = project.solution.energy.strategies
    # All friction, so half the flow takes an eighth of the power on a drive.
    assert variable.powers[0] == approx(variable.powers[1] / 8, rel=1e-3)
    water = project.results["hydraulic_power"]
    assert throttling.powers[1] == approx(water / 0.7 / 0.92, rel=1e-3)
    assert "assumed pump" in said(project, "energy")
    assert "assumed efficiency" in job("energy-no-curve", duty__efficiency="").warnings[-1]


def test_with_no_profile_a_trim_pumps_the_same_volume_for_less():
    throttling, trimming, _ = job("energy-no-profile").solution.energy.strategies
    ((flow, time),), ((cut, longer),) = throttling.profile, trimming.profile
    assert (per_hour(cut), cut * longer) == approx((70, flow * time))
    assert trimming.saving > 0


def test_what_is_set_aside_is_reported_and_can_be_cleared():
    project = job("pressure-ignored", destination__kind="submerged")
    assert project.results["total_head"] == approx(9.5, abs=0.05)
    assert project.warnings[0].startswith("destination.pressure: This is not used")
    typed = changed(document("pressure-ignored"), {"destination.kind": "submerged"})
    assert not solved(without(typed, ProjectForms(typed).unused)).warnings


def test_a_sample_value_is_borrowed_and_strict_refuses_it():
    forms = ProjectForms(quadratic_system(5, 0, liquid={"liquid": "slurry"}))
    borrowed = solve_project(forms).result(SI).to_dict()["borrowed"]
    assert "liquid.particle_size" in borrowed
    with pytest.raises(InputError, match="particle_size"):
        solve_project(forms, strict=True)
    assert (
        solve_project(ProjectForms(document("slurry-advice")), strict=True).result(SI).borrowed
        == ()
    )


@pytest.mark.parametrize(("tested", "ratio"), [("2900 rpm", 0.9), ("1770 rpm", 0.75)])
def test_a_speed_in_hertz_is_a_share_of_the_mains(tested, ratio):
    set_to = pump(lambda q: 40 - 0.001 * q**2, speed="45 Hz", rated_speed=tested)
    assert solved(quadratic_system(10, 0.002, set_to)).results["shut_off_head"] == approx(
        40 * ratio**2
    )


def test_a_speed_in_hertz_asks_for_the_mains_if_the_motor_does_not_tell():
    with pytest.raises(InputError, match="rated_frequency"):
        solved(quadratic_system(10, 0.002, pump(lambda q: 40 - 0.001 * q**2, speed="45 Hz")))
