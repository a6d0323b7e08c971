from math import log10, pi, sqrt

import pytest
from pytest import approx

from pumpbook import calculate
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.catalogue import pipes
from pumpbook.piping.friction import Friction, pipe_flow
from pumpbook.units.constants import FOOT, GPM
from support.printed import COOL_WATER

WATER = Liquid(999, 999 * 1.13e-6, name="Water at 60 °F")


def table(**inputs):
    return calculate("friction-table", **inputs).solution.outcome.tables[0].rows


def gradient(flow, pipe, method="colebrook"):
    return pipe_flow(flow, pipe, WATER, Friction(method)).gradient


@pytest.mark.parametrize("speed", [1, 2, 3])
def test_aluminum_roughness_includes_its_couplers(speed):
    for tube in pipes("aluminum", "usual").values():
        flow = speed * pi / 4 * tube.diameter**2
        assert gradient(flow, tube) == approx(gradient(flow, tube, "hazen-williams"), rel=0.2)


@pytest.mark.parametrize(("litres", "speed"), [(11.8, 1.5), (23.6, 3), (35.3, 4.5)])
def test_misprint_metric_flows_obey_continuity(litres, speed):
    assert table(diameter="100 mm", flows=f"{litres} L/s")[0][1] == approx(speed, rel=0.003)


def test_misprint_swamee_jain_takes_roughness_and_bore_in_one_unit():
    given = {"size": "2-1/2", "roughness": "0.00015 ft", "method": "swamee-jain", **COOL_WATER}
    assert table(flows="149 gpm", **given)[0][6] == approx(0.0203, abs=5e-5)


def test_misprint_reynolds_number_is_dimensionless():
    given = {"given": "pipe", "flow": "10 L/s", "diameter": "100 mm", **COOL_WATER}
    reynolds = calculate("moody-chart", **given).results["reynolds"]
    assert reynolds == approx(0.01 * 0.1 / (1.13e-6 * pi / 4 * 0.1**2))


def moody(reynolds, roughness):
    return calculate("moody-chart", reynolds=reynolds, relative_roughness=roughness)


def test_misprint_colebrook_divides_roughness_by_3_7():
    factor = moody(1e5, 0.01).results["friction_factor"]
    assert 1 / sqrt(factor) == approx(-2 * log10(0.01 / 3.7 + 2.51 / (1e5 * sqrt(factor))))


def test_misprint_smooth_pipe_follows_blasius_with_its_fourth_root():
    assert moody(1e5, 0).results["friction_factor"] == approx(0.0178, rel=0.015)


def test_misprint_laminar_pressure_drop_is_not_a_million_times_low():
    (row,) = table(diameter="50 mm", flows="1 L/s", density="1410", viscosity="15 Pa s")
    assert row[3] / 10 == approx(4.074e9 * 15 * 1 / 50**4, rel=1e-3)


@pytest.mark.parametrize("reynolds", [10, 3000, 1e5, 1e9])
def test_moody_chart_marks_the_point_within_its_curves(reynolds):
    calculation = moody(reynolds, 0.002)
    *curves, marker = calculation.solution.outcome.charts[0].series
    assert marker.points[0] == approx((reynolds, calculation.results["friction_factor"]))
    drawn = [x for curve in curves for x, _ in curve.points]
    assert min(drawn) < reynolds < max(drawn)
    assert bool(calculation.warnings) == (reynolds == 3000)


def test_table_flows_are_round_in_the_readers_units():
    assert {100, 250, 600} <= {round(row[0] / GPM, 9) for row in table(size="4", units="us")}
    assert {10, 25, 60} <= {round(row[0] * 3600, 9) for row in table(size="4")}


def test_ageing_adds_to_the_pipe_and_not_to_its_fittings():
    given = {"flow": "50 m3/h", "length": "100 m", "size": "4", "k": 5}
    new, old = (calculate("pipe-friction", ageing=age, **given).results for age in (0, 15))
    assert old["pipe_loss"] == approx(1.15 * new["pipe_loss"])
    assert old["fitting_loss"] == approx(new["fitting_loss"])


def test_sizes_side_by_side_mark_the_smallest_within_the_limit():
    given = {"flow": "500 gpm", "length": "100 ft", "velocity_limit": "10 ft/s", **COOL_WATER}
    (sizes,) = calculate("compare-sizes", **given).solution.outcome.tables
    assert sizes.rows[sizes.marked[0]][0] == "5 in (DN 125)"
    losses = {row[0]: row[3] / FOOT for row in sizes.rows}
    # Chaurette reads 13.1 and 1.64 from the Cameron tables.
    assert (losses["4 in (DN 100)"], losses["6 in (DN 150)"]) == approx((13.1, 1.64), rel=0.01)


def test_a_flow_too_great_for_every_size_is_flagged():
    given = {"flow": "1 m3/s", "length": "10 m", "pipe": "hose"}
    assert "Even the largest" in calculate("compare-sizes", **given).warnings[0]
