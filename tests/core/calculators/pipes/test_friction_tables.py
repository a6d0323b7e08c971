from math import log10, pi, sqrt

import pytest
from pytest import approx

from pumpbook import calculate
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.catalogue import pipes
from pumpbook.piping.friction import Friction, pipe_flow
from pumpbook.piping.pipe import Pipe
from pumpbook.units.constants import FOOT, GPM, INCH
from support.printed import agrees, printed_rows, share_agreeing
from support.values import si

WATER = Liquid(999, 999 * 1.13e-6, name="Water at 60 °F")
COOL = {"density": "999 kg/m3", "viscosity": "1.13 cSt"}
STEEL_ROUGHNESS = 0.00015 * FOOT


def table(**inputs):
    return calculate("friction-table", **inputs).outcome.tables[0].rows


def gradient(flow, pipe, method="colebrook"):
    return pipe_flow(flow, pipe, WATER, Friction(method)).gradient


def conveyors(number, kind, sizes):
    """Our loss and the printed one, for each cell of a Hazen-Williams table."""
    rows, pairs = printed_rows(f"conveyors_{number}"), []
    flows = "; ".join(row[0] for row in rows) + " L/s"
    for column, size in enumerate(sizes.split(), 1):
        ours = table(pipe=kind, size=size, method="hazen-williams", flows=flows)
        pairs += [
            (100 * found[2], row[column])
            for found, row in zip(ours, rows, strict=True)
            if column < len(row) and row[column]
        ]
    return pairs


@pytest.mark.parametrize(
    ("number", "kind", "sizes", "cells", "share"),
    [
        (13, "steel", "0.5 0.75 1 1.25 1.5 2 2.5 3 4 5 6", 224, 0.99),
        (14, "copper", "0.5 0.625 0.75 1 1.25 1.5 2 2.5 3 4 6", 208, 0.98),
        (17, "hose", "0.625 0.75 1 1.25 1.5 2 2.5 3 4 5 6", 211, 0.995),
    ],
)
def test_hazen_williams_tables_of_liquid_conveyors(number, kind, sizes, cells, share):
    pairs = conveyors(number, kind, sizes)
    assert len(pairs) == cells
    assert share_agreeing(pairs) >= share - 0.005


def test_misprint_polyethylene_table_is_for_a_c_of_140():
    pairs = conveyors(15, "polyethylene-insert", "0.5 0.75 1 1.25 1.5 2 2.5 3 4")
    assert share_agreeing(pairs) >= 0.825
    assert share_agreeing(pairs[:100]) >= 0.98


def test_misprint_aluminum_table_is_not_for_a_c_of_130():
    assert share_agreeing(conveyors(16, "aluminum", "2 3 4 5 6 7 8 10")) >= 0.965


@pytest.mark.parametrize("speed", [1, 2, 3])
def test_aluminum_roughness_includes_its_couplers(speed):
    for tube in pipes("aluminum", "usual").values():
        flow = speed * pi / 4 * tube.diameter**2
        assert gradient(flow, tube) == approx(gradient(flow, tube, "hazen-williams"), rel=0.2)


def test_small_pipe_tables_of_the_data_book():
    for size, gpm, velocity, velocity_head, loss in printed_rows("data_book_friction"):
        (row,) = table(size=size, flows=f"{gpm} gpm", **COOL)
        assert agrees(row[1] / FOOT, velocity)
        assert agrees(row[4] / FOOT, velocity_head)
        # We bridge Re 2000 to 4000, where the book jumps from one law to the other.
        assert agrees(100 * row[2], loss, 0.2 if row[7] == "transitional" else 0.02)


def test_water_tables_of_chaurette():
    pairs = [
        (100 * gradient(float(gpm) * GPM, Pipe(float(bore) * INCH, float(feet) * FOOT)), loss)
        for bore, feet, gpm, loss in printed_rows("chaurette_water")
    ]
    assert len(pairs) > 400
    assert share_agreeing(pairs, 0.03) >= 0.99


def at_velocity(velocity, bore):
    flow = si(velocity) * pi / 4 * si(bore) ** 2
    return gradient(flow, Pipe(si(bore), STEEL_ROUGHNESS), "swamee-jain")


def test_fixed_velocity_tables_of_chaurette():
    rows = printed_rows("chaurette_velocity")
    misses = [row for row in rows if not agrees(at_velocity(*row[:2]), row[2])]
    assert misses == [["5 ft/s", "8.125 in", "0.009"], ["5 ft/s", "13.5 in", "0.052"]]


def test_misprint_loss_in_14_inch_pipe_is_not_ten_times_high():
    assert at_velocity("5 ft/s", "13.5 in") == approx(0.0052, abs=5e-5)


@pytest.mark.parametrize(("litres", "speed"), [(11.8, 1.5), (23.6, 3), (35.3, 4.5)])
def test_misprint_metric_flows_obey_continuity(litres, speed):
    assert table(diameter="100 mm", flows=f"{litres} L/s")[0][1] == approx(speed, rel=0.003)


@pytest.mark.parametrize(
    ("bore", "psi", "gpm"),
    [(0.311, 30, "1.3"), (0.527, 40, "6.3"), (0.995, 50, "38"), (1.6, 70, "160")],
)
def test_flow_from_pressure_table_of_chaurette(bore, psi, gpm):
    given = {"diameter": f"{bore} in", "length": "100 ft", "method": "swamee-jain", **COOL}
    flow = calculate("pipe-flow", head_loss=f"{2.31 * psi} ft", **given).results["flow"]
    assert agrees(flow / GPM, gpm)


@pytest.mark.parametrize(("size", "per_foot"), [("1", 0.06856), ("3/4", 0.2296)])
def test_pt06_pt07_house_lines(size, per_foot):
    given = {"flow": "10 gpm", "size": size, "length": "30 ft", "ageing": "30 %", **COOL}
    loss = calculate("pipe-friction", **given).results["head_loss"]
    assert loss == approx(1.3 * 30 * FOOT * per_foot, rel=0.002)


def test_pt14_velocity():
    assert table(size="2-1/2", flows="105 gpm")[0][1] == approx(si("7.036 ft/s"), rel=1e-3)


def test_misprint_swamee_jain_takes_roughness_and_bore_in_one_unit():
    given = {"size": "2-1/2", "roughness": "0.00015 ft", "method": "swamee-jain", **COOL}
    assert table(flows="149 gpm", **given)[0][6] == approx(0.0203, abs=5e-5)


def test_misprint_reynolds_number_is_dimensionless():
    given = {"given": "pipe", "flow": "10 L/s", "diameter": "100 mm", **COOL}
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
    *curves, marker = calculation.outcome.charts[0].series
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
    given = {"flow": "500 gpm", "length": "100 ft", "velocity_limit": "10 ft/s", **COOL}
    (sizes,) = calculate("compare-sizes", **given).outcome.tables
    assert sizes.rows[sizes.marked[0]][0] == "5 in (DN 125)"
    losses = {row[0]: row[3] / FOOT for row in sizes.rows}
    # Chaurette reads 13.1 and 1.64 from the Cameron tables.
    assert (losses["4 in (DN 100)"], losses["6 in (DN 150)"]) == approx((13.1, 1.64), rel=0.01)


def test_a_flow_too_great_for_every_size_is_flagged():
    given = {"flow": "1 m3/s", "length": "10 m", "pipe": "hose"}
    assert "Even the largest" in calculate("compare-sizes", **given).warnings[0]
