"""A system whose pump has the maker's curves for several impellers."""

import pytest
from pytest import approx

from pumpbook import InputError
from pumpbook.io.project import library, storage
from pumpbook.io.project.forms import ProjectForms
from pumpbook.io.project.solving import solve_project
from pumpbook.network.from_system import network_of
from pumpbook.report.pump_family import changed_settings, family_chart, family_notes
from pumpbook.systems import PowerCut
from pumpbook.systems.selection import Selection
from pumpbook.systems.target_duty import setting_for
from pumpbook.units import SI
from support.families import family_pump, head, needing, points
from support.projects import per_hour, quadratic_system
from support.reports import every_report


def solve(document):
    return solve_project(ProjectForms(storage.loads(storage.dumps(document)))).solution


def reported(document):
    report = every_report(solve(document))
    return report | {"checks": " ".join(report["checks"])}


def test_the_duty_is_on_the_interpolated_curve_and_the_report_says_so():
    solution = solve(needing(230, family_pump(trim="230 mm")))
    report = every_report(solution)
    assert per_hour(report["results"]["flow"]) == approx(90)
    origin = "interpolated between the maker's curves for 200 mm and 250 mm."
    assert origin in " ".join(report["checks"])
    assert origin in SI.say(*changed_settings(solution.base.station))
    assert "weighted by nearness" in " ".join(report["methods"])
    notes = [SI.say(each.note) for each in report["tables"] if each.title.startswith("Head fit")]
    assert [note[:11] for note in notes] == ["For 200 mm.", "For 250 mm."]


@pytest.mark.parametrize(
    "fields",
    [
        {"trim": "200 mm"},
        {"trim": "170 mm", "speed": "130 %"},
        {"trim": "220 mm", "stages": "2", "curve_for": "stage", "speed": "80 %"},
    ],
)
def test_the_working_gives_its_own_results(fields):
    pump = family_pump(**fields)
    slow = [{"flow": f"{q} m³/h", "head": f"{h} m"} for q, h in ((0, 12), (40, 10), (70, 7))]
    pump["family"].append({"speed": "1450 rpm", "points": slow})
    report = reported(
        needing(
            200, pump, liquid={"liquid": "custom", "density": "900 kg/m³", "viscosity": "50 cP"}
        )
    )
    steps = [step for steps in report["working"].values() for step in steps]
    assert all(step.holds_in("si") and step.holds_in("us") for step in steps if step.expression)
    assert any("Head on the maker's curve for" in SI.say(step.title) for step in steps)


def test_a_larger_impeller_than_the_main_one_is_advised():
    document = needing(
        240, family_pump(175, (200, 250)), flow=60, energy={"enabled": "yes", "price": "0.1"}
    )
    solution = solve(document)
    report = every_report(solution)
    assert report["results"]["required_diameter"] == approx(0.24)
    target = setting_for(solution.base, "trim", 60 / 3600, head(250, 60))
    assert (target.ratio, target.obstacle, target.cautions) == (approx(250 / 175), "", ())
    assert "larger than" in setting_for(solution.base, "trim", 60 / 3600, head(260, 60)).obstacle
    assert (
        "An impeller of 215 mm meets it."
        in reported(needing(215, family_pump(200, (250,))))["checks"]
    )


def test_a_deep_trim_is_advised_within_the_maker_s_curves():
    document = needing(
        180, family_pump(trim="200 mm"), flow=70, energy={"enabled": "yes", "price": "0.1"}
    )
    solution = solve(document)
    assert "A trim to 180 mm, or a speed of" in " ".join(every_report(solution)["checks"])
    assert "Impeller at 180 mm." in [SI.say(each.remark) for each in solution.energy.strategies]
    assert "trim" not in [check.topic for check in solution.checks]


def test_the_motor_and_the_export_follow_the_maker_s_curve():
    alone = {"rated_speed": "2900 rpm", "points": points(200)}
    own, whole = (solve(needing(200, each)) for each in (alone, family_pump(trim="80 %")))
    assert whole.drives[0].greatest_power == approx(own.drives[0].greatest_power)
    exported = next(x for x in network_of(whole.base, "Test").links if x.kind == "pump").curve
    assert [h for _, h in exported] == approx([head(200, 3600 * q) for q, _ in exported], abs=1e-6)


def test_at_a_maker_s_other_mains_speed_the_motor_is_a_direct_one():
    slow = {"rated_speed": "1450 rpm", "points": points(250, speed=0.5)}
    both = family_pump(speed="1450 rpm", family=[{"speed": "1450 rpm", "points": slow["points"]}])
    systems = (quadratic_system(8, 0.001, each, flow=45) for each in (slow, both))
    own, whole = (solve(each).drives[0].motor for each in systems)
    assert whole == own


@pytest.mark.parametrize("main", [250, 200])
@pytest.mark.parametrize(("mm", "remark"), [(240, "duty."), (190, "below the maker's smallest")])
def test_the_library_ranks_on_the_family(main, mm, remark):
    document = needing(mm, family_pump(), flow=0.4 * mm)
    kept = library.loads(library.dumps(family_pump(main, {250, 200} - {main})))
    stations = library.as_stations(ProjectForms(document), kept)
    found = Selection(solve(document).base).judge(stations)
    assert remark in SI.say(found.remark)
    assert found.trim * main == approx(mm, rel=1e-6 if mm > 200 else 0.015)


def test_the_chart_s_family_is_the_maker_s():
    solution = solve(needing(230, family_pump(trim="230 mm")))
    series = {SI.say(each.label): each for each in family_chart(solution, "trim").series}
    thin = {name: each.points for name, each in series.items() if each.style == "thin"}
    assert set(thin) == {"250 mm", "200 mm", "175 mm"}
    assert [h for _, h in thin["175 mm"]] == approx(
        [head(175, 3600 * q) for q, _ in thin["175 mm"]]
    )
    notes = " ".join(map(SI.say, family_notes(solution.base, "trim")))
    assert "are the maker's own" in notes
    assert "loss" not in notes


def test_an_error_names_its_curve_and_an_empty_curve_is_reported():
    pump = family_pump()
    pump["family"] = [{"diameter": "240 mm"}, {"diameter": "270 mm", "points": points(200)}]
    with pytest.raises(InputError, match=r"pumps\.1\.family\.2\.diameter"):
        solve(needing(230, pump))
    assert ProjectForms(needing(230, pump)).unused == ["pumps.1.family.1.diameter"]
    with pytest.raises(InputError, match="100 at most"):
        solve(needing(230, pump | {"family": [{"points": [{}] * 101}]}))


def rising_main(pump, level):
    return {
        "format": "pumpbook-project",
        "version": 1,
        "duty": {"flow": "90 m³/h"},
        "supply": {"level": "0 m"},
        "station": {"elevation": "0 m"},
        "pumps": [pump],
        "discharge": [{"kind": "pipe", "length": "500 m", "size": "6"}],
        "destination": {"kind": "submerged", "level": f"{level} m"},
    }


def with_slow_curve(**fields):
    return family_pump(family=[{"speed": "1450 rpm", "points": points(250, 0.5)}], **fields)


@pytest.mark.parametrize(
    ("pump", "alone", "level"),
    [
        (family_pump(trim="200 mm"), {"rated_speed": "2900 rpm", "points": points(200)}, 18),
        (
            with_slow_curve(speed="1450 rpm"),
            {"rated_speed": "1450 rpm", "points": points(250, 0.5)},
            9,
        ),
    ],
)
def test_a_trip_on_one_of_the_maker_s_curves_is_that_of_a_pump_with_that_curve(pump, alone, level):
    ours, expected = (
        solve(rising_main(each, level)).pump_trip(PowerCut(wave_speed=1000))
        for each in (pump, alone)
    )
    assert ours.trip.pumps.inertia == approx(expected.trip.pumps.inertia, rel=1e-4)
    assert ours.lowest_head == approx(expected.lowest_head, abs=0.02)
    assert ours.highest_head == approx(expected.highest_head, abs=0.02)


def test_a_family_of_speeds_is_advised_in_rpm():
    checks = reported(needing(250, with_slow_curve(speed="2600 rpm")))["checks"]
    assert "A speed of 2900 rpm meets it." in checks
