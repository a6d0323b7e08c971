import random
from math import pi

import pytest
from fluids import friction_factor

import pumpbook
from pumpbook.errors import InputError
from pumpbook.forms import Number
from pumpbook.io.jobs.starting import JOBS, answered, new_project, start, started_job
from pumpbook.io.project import storage
from pumpbook.units import SI, US
from support.projects import changed, solved, verdicts

G, GPM = 9.80665, 3.785411784e-3 / 60
SYSTEMS = pytest.mark.parametrize("units", [SI, US], ids=["si", "us"])
EACH_JOB = pytest.mark.parametrize("name", JOBS)


def project(name, units=SI, **typed):
    started = start(JOBS[name], typed, units)
    assert not started.errors
    return started.document


def results(name, units=SI, **typed):
    return solved(project(name, units, **typed)).results


def found(name, units=SI, **typed):
    started = start(JOBS[name], typed, units)
    return {label: started.answers.units.say(value) for label, value in started.found}


@EACH_JOB
@SYSTEMS
def test_a_job_starts_with_a_sample_pump_that_meets_its_duty_with_no_warning(name, units):
    result = solved(project(name, units))
    assert not result.warnings
    assert result.results["flow"] == pytest.approx(result.results["design_flow"], rel=0.02)
    assert verdicts(result)["sample"] == "note"


@EACH_JOB
def test_a_job_is_an_example_that_saves_and_solves(name):
    example = pumpbook.example(name)
    assert "answers" not in example["about"]
    assert pumpbook.solve(example).results["flow"] == results(name)["flow"]


@EACH_JOB
def test_the_first_screen_asks_for_a_handful(name):
    form = start(JOBS[name], {}, SI).answers.form
    assert 5 <= sum(e.state != "hidden" and not e.field.advanced for e in form.entries) <= 10


@EACH_JOB
@SYSTEMS
def test_every_number_that_is_asked_for_changes_the_project(name, units):
    usual = start(JOBS[name], {}, units)
    answers = usual.answers
    for key in answers.assumed:
        if isinstance(field := answers.form.fields[key], Number):
            text = answers.written(1.02 * answers[key], field.quantity, 6)
            other = answered(usual, key, text, units)
            parts = ({**each.document, "about": {}} for each in (usual, other))
            assert next(parts) != next(parts) or usual.found != other.found, key


@pytest.mark.parametrize(
    ("name", "question"),
    [
        ("transfer", "flow"),
        ("closed-loop", "heat_load"),
        ("booster", "flow"),
        ("sewage-lift", "flow"),
        ("solar-borehole", "daily_volume"),
        ("pool", "volume"),
        ("boiler-feed", "flow"),
        ("dosing-line", "flow"),
        ("fuel-unloading", "volume"),
        ("slurry-line", "solids_rate"),
    ],
)
@SYSTEMS
@pytest.mark.parametrize("scale", [0.2, 4])
def test_the_pipes_and_the_pump_follow_the_size_of_the_job(name, question, units, scale):
    answers = start(JOBS[name], {}, units).answers
    text = answers.written(scale * answers[question], answers.form.fields[question].quantity)
    result = solved(project(name, units, **{question: text}))
    statuses = verdicts(result)
    assert "fail" not in statuses.values()
    assert statuses["design-flow"] == "pass"
    assert statuses["discharge-velocity"] != "warn"


def test_a_transfer_needs_the_head_that_darcy_gives():
    typed = {"flow": "30 m3/h", "lift": "18 m", "length": "400 m", "fittings": "none"}
    document = project("transfer", pipe="90 mm PE100 SDR 11", **typed) | {"suction": []}
    bore = 0.090 - 2 * 0.0082
    velocity = 30 / 3600 / (pi * bore**2 / 4)
    factor = friction_factor(velocity * bore / 1.0034e-6, 1.5e-6 / bore)
    head = 18 + (factor * 400 / bore + 1) * velocity**2 / (2 * G)
    assert solved(document).results["total_head"] == pytest.approx(head, rel=0.01)


def test_flows_follow_from_each_trades_own_figures():
    def flow(name, **typed):
        return results(name, **typed)["design_flow"]

    heat = {"heat_load": "75000 Btu/h", "temperature_difference": "20 F", "temperature": "60 F"}
    assert flow("closed-loop", **heat) == pytest.approx(7.5 * GPM, rel=0.005)
    day = {"daily_volume": "1200 gal", "sun_hours": "4.9"}
    assert flow("solar-borehole", **day) == pytest.approx(1200 / 4.9 / 60 * GPM, rel=1e-4)
    assert flow("pool", volume="48 m3", turnover="8 h") == pytest.approx(6 / 3600, rel=1e-5)
    assert flow("fuel-unloading", volume="36 m3", time="1 h") == pytest.approx(0.01, rel=1e-5)
    heads = {"laterals": "3", "sprinklers": "8", "sprinkler_flow": "5 gpm"}
    assert flow("irrigation-zone", **heads) == pytest.approx(120 * GPM, rel=1e-5)
    # Each tonne of sand comes with three of water.
    sand = {"solids_rate": "100 t/h", "solids_by_weight": "25 %"}
    assert flow("slurry-line", **sand) == pytest.approx((100 / 2.65 + 300) / 3600, rel=0.004)


def test_a_wet_well_is_sized_to_keep_within_its_starts():
    document = project("sewage-lift", flow="56.8 L/s", starts_per_hour="15", well_diameter="2 m")
    volume = pi * float(document["supply"]["on_level"].split()[0])
    assert 3.408 < volume < 1.15 * 3.408
    assert verdicts(solved(document))["cycling"] == "pass"


def test_a_tall_loop_is_filled_for_its_top_and_its_height_costs_no_head():
    low, tall = (results("closed-loop", height=each) for each in ("3 m", "60 m"))
    assert tall["total_head"] == pytest.approx(low["total_head"])
    fill = float(found("closed-loop", height="60 m")["Fill pressure"].split()[0])
    least = 977.8 * G * 60 / 1000 + 27.6
    assert least < fill < 1.05 * least


def test_a_deaerator_gives_only_its_height_as_npsh_and_a_cool_tank_gives_more():
    assert 4.7 < results("boiler-feed", tank_level="5 m")["npsh_available"] < 5
    cool = results("boiler-feed", tank_level="5 m", temperature="80 C")["npsh_available"]
    assert cool == pytest.approx((101_325 - 47_414) / (971.8 * G) + 5, abs=0.2)


def test_the_feed_pump_can_feed_at_three_per_cent_over_the_safety_valve():
    result = solved(project("boiler-feed", pressure="10 bar", safety_valve="12 bar"))
    (_, usual), (_, lifting) = result.solution.cases
    rise = lifting.design.total_head - usual.design.total_head
    assert rise == pytest.approx((1.03 * 12 - 10) * 1e5 / (954.7 * G), rel=0.002)
    assert lifting.duty.flow == pytest.approx(usual.design_flow)


def test_the_duty_to_ask_for_is_that_of_the_hardest_case():
    typed = {"pressure": "10 bar", "safety_valve": "12 bar"}
    (_, _), (_, lifting) = solved(project("boiler-feed", **typed)).solution.cases
    order = found("boiler-feed", **typed)["Duty to ask for"]
    assert order == f"10.0 m³/h at {lifting.design.total_head:.0f} m"


@pytest.mark.parametrize(("text", "pounds"), [("60 BHP", 2070), ("8,000 square feet EDR", 1979)])
def test_feedwater_may_be_the_boilers_rating(text, pounds):
    flow = results("boiler-feed", flow=text, temperature="80 C")["design_flow"]
    assert flow == pytest.approx(pounds * 0.45359237 / 3600 / 971.8, rel=1e-3)


@pytest.mark.parametrize("text", ["3 per day", "3 times a day", "3/day", "8 hours"])
def test_a_turnover_is_a_time_or_so_many_a_day(text):
    flow = results("pool", volume="48 m3", turnover=text)["design_flow"]
    assert flow == pytest.approx(6 / 3600, rel=1e-5)


def test_a_low_pressure_boiler_starts_from_a_vented_tank_and_fails_nothing():
    typed = {"flow": "60 BHP", "pressure": "2 psig", "safety_valve": "15 psi"}
    document = project("boiler-feed", US, **typed)
    assert document["liquid"] == {"temperature": "180 °F"}
    assert "fail" not in verdicts(solved(document)).values()


def test_a_dosing_tube_serves_the_suction_too():
    result = solved(project("dosing-line", pipe="4x6 mm PE", flow="2 L/h"))
    bores = {each.pipe.diameter for each in result.solution.base.design.element_flows}
    assert sorted(bores) == pytest.approx([0.004])


def test_a_fire_main_loses_what_hazen_williams_gives_at_120():
    typed = {"flow": "2430 L/min", "length": "192.5 m", "pipe": "6 in", "fittings": "none"}
    typed["hazen_williams_c"] = "C=120"
    (riser,) = solved(project("fire-pump", **typed)).solution.base.design.discharge.element_flows
    loss = 10.67 * 192.5 * (2.43 / 60 / 120) ** 1.852 / 0.15405**4.8704
    assert riser.loss == pytest.approx(loss, rel=0.005)


def test_a_chosen_fire_pump_is_judged_on_its_own_points():
    curve = {"rated_pressure": "125", "churn_pressure": "190", "overload_pressure": "60"}
    statuses = verdicts(solved(project("fire-pump", US, **curve)))
    assert statuses["churn"] == statuses["overload"] == "fail"
    assert statuses["components"] == "warn"
    assert "sample" not in statuses


def test_a_fire_pump_may_not_lift_its_water():
    assert (
        verdicts(solved(project("fire-pump", source="tank", tank_level="-3")))["flooded"] == "warn"
    )


def test_many_laterals_need_the_head_that_a_few_longer_mains_would():
    typed = {"sprinklers": "100", "sprinkler_flow": "4 L/h", "spacing": "0.5 m", "pipe": "110"}
    typed |= {"suction_pipe": "160", "pressure": "1 bar", "length": "1 m", "lift": "1 m"}
    few, many = (results("irrigation-zone", laterals=n, **typed) for n in ("20", "21"))
    assert many["total_head"] == pytest.approx(few["total_head"], rel=0.005)
    assert many["design_flow"] == pytest.approx(21 * 400e-3 / 3600, rel=1e-5)


def test_like_laterals_are_remarked_on_once():
    checks = solved(project("irrigation-zone", laterals="6")).solution.checks
    assert sum(check.topic == "sprinklers" for check in checks) == 1


def test_a_bare_size_of_another_pipe_is_of_the_main_pipes_material():
    document = project("irrigation-zone", laterals="1", lateral_pipe="25 mm")
    assert "25 mm PE100" in document["discharge"][-1]["size"]


@pytest.mark.parametrize(
    ("typed", "material"),
    [
        ({"liquid": "gasoline"}, "steel"),
        ({"temperature": "90"}, "steel"),
        ({"liquid": "bleach"}, "PVC"),
        ({"liquid": "hydrochloric-acid", "temperature": "45"}, "CPVC"),
    ],
)
def test_the_suggested_material_gives_way_to_the_liquid(typed, material):
    assert material in project("transfer", **typed)["discharge"][-1]["size"]


@pytest.mark.parametrize(
    ("liquid", "pipe", "is_warning"),
    [("hydrochloric-acid", "steel", True), ("diesel", "HDPE", True), ("bleach", "PVC", False)],
)
def test_no_material_passes_for_a_chemical_or_a_fuel(liquid, pipe, is_warning):
    checks = solved(project("transfer", liquid=liquid, pipe=pipe)).solution.checks
    (check,) = (each for each in checks if each.id == "materials")
    assert (check.status, check.is_warning) == ("not checked", is_warning)


def test_a_data_sheet_keeps_the_fuels_vapour_pressure():
    sheet = {"density": "0.85 SG", "viscosity": "4.09 cSt"}
    assert verdicts(solved(project("fuel-unloading", **sheet)))["cavitation"] == "pass"
    assert "vapor_pressure" not in project("transfer", **sheet)["liquid"]


@pytest.mark.parametrize(
    ("name", "typed", "words"),
    [
        ("sewage-lift", {"inflow": "30 L/s"}, "more than one pump gives"),
        ("solar-borehole", {"well_yield": "10 L/min"}, "more than the source yields"),
        ("solar-borehole", {"efficiency": "90 %"}, "array may be too small"),
        ("closed-loop", {"temperature": "2 C"}, "reaches -3 °C"),
        ("fuel-unloading", {"liquid": "hfo-380"}, "temperature 50 °C"),
        ("solar-borehole", {}, "array power, at least"),
        ("solar-borehole", {"head": "110 m"}, "depth not checked"),
    ],
)
def test_what_a_job_finds_or_assumes_reaches_the_projects_notes(name, typed, words):
    assert words in project(name, **typed)["about"]["notes"]


def test_a_high_point_sets_the_head():
    crest = {"high_point": "40 m", "high_point_distance": "100 m"}
    assert results("transfer", lift="5 m", **crest)["total_head"] > 40


def test_a_supply_that_needs_no_pump_gets_none():
    document = project("booster", supply_pressure="7 bar")
    assert "pumps" not in document
    assert verdicts(solved(document))["gravity"] == "warn"


@pytest.mark.parametrize(
    ("viscosity", "kind"), [("120 cSt", "rotodynamic"), ("2000 cSt", "displacement")]
)
def test_the_sample_meets_the_duty_on_a_thick_liquid(viscosity, kind):
    document = project("transfer", density="900 kg/m3", viscosity=viscosity)
    assert document["pumps"][0].get("kind", "rotodynamic") == kind
    assert solved(document).results["flow"] == pytest.approx(20 / 3600, rel=0.02)


@pytest.mark.parametrize(
    ("name", "units", "typed", "size"),
    [
        ("transfer", SI, "63", "63 mm PE100 SDR 11"),
        ("sewage-lift", SI, "200", "200 mm PE100 SDR 17"),
        ("transfer", US, "2", "2 in sch 40 steel"),
        ("transfer", SI, "3 in sch 80 PVC", "3 in sch 80 PVC"),
        # 100 gpm runs at 6.7 ft/s in 2-1/2 in pipe, but loses over 8 m in 400 ft.
        ("transfer", US, "galvanized", "3 in sch 40 galvanized steel"),
    ],
)
def test_a_pipe_is_a_size_a_material_or_both(name, units, typed, size):
    assert project(name, units, pipe=typed)["discharge"][-1]["size"] == size


@pytest.mark.parametrize(
    ("name", "typed", "field"),
    [
        ("transfer", {"flow": "fast"}, "flow"),
        ("transfer", {"pipe": "bamboo"}, "pipe"),
        ("transfer", {"temperature": "900 C"}, "temperature"),
        ("transfer", {"high_point": "9 m", "high_point_distance": "5 km"}, "high_point_distance"),
        ("fire-pump", {"residual_pressure": "9 bar"}, "residual_pressure"),
        ("solar-borehole", {"pump_depth": "10 m"}, "pump_depth"),
        ("boiler-feed", {"safety_valve": "5 bar"}, "safety_valve"),
        ("slurry-line", {"liquid": "water"}, "flow"),
    ],
)
def test_a_faulty_answer_is_named_and_kept(name, typed, field):
    document = storage.loads(storage.dumps(new_project(JOBS[name], typed, SI)))
    started = started_job(document)
    assert [error.field for error in started.errors] == [field]
    assert started.answers.form.typed == typed


@EACH_JOB
def test_no_answer_gives_a_traceback(name):
    dice = random.Random(name)
    names = [field.name for field in JOBS[name].questions]
    texts = ["0", "-1", "1e-9", "1e9", "0.5", "3", "700", "<b>", "x" * 300]
    for _ in range(60):
        typed = {key: dice.choice(texts) for key in dice.sample(names[:18], 2)}
        started = start(JOBS[name], typed, SI)
        assert bool(started.errors) != bool(started.document)


def test_an_unknown_question_is_refused_by_name():
    with pytest.raises(InputError, match=r"flwo.*Did you mean flow"):
        start(JOBS["booster"], {"flwo": "3 L/s"}, SI)


def test_the_notes_say_what_was_assumed_and_what_was_not_used():
    notes = project("pool", flow="10 m3/h", volume="50 m3")["about"]["notes"]
    assert "return's length 20 m" in notes
    assert "Not used with the other answers: Pool's volume." in notes


@EACH_JOB
def test_answers_serve_after_a_save_but_not_once_the_system_is_edited(name):
    document = storage.loads(storage.dumps(new_project(JOBS[name], {"length": "77"}, US)))
    assert started_job(document).answers.form.typed == {"length": "77 ft"}
    assert started_job(changed(document, {"duty.flow": "1 L/s"})) is None


def test_a_suggested_suction_is_no_narrower_than_the_delivery_that_was_given():
    typed = {"flow": "8 m³/h", "pipe": "63 mm PE100 SDR 11", "suction_lift": "3 m"}
    suction = new_project(JOBS["transfer"], typed, SI)["suction"]
    assert [each["size"] for each in suction if each["kind"] == "pipe"] == ["63 mm PE100 SDR 11"]
