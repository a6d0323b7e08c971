"""Every reported duty closes its balances, with each loss worked out afresh here."""

from math import pi

import pytest
from fluids.friction import Colebrook
from pytest import approx

from pumpbook.report.system_charts import branch_chart, duty_charts, profile_chart
from pumpbook.report.system_tables import duty_tables
from support.projects import solved
from support.random_systems import random_project

G = 9.80665


def darcy_factor(reynolds, roughness):
    if reynolds <= 2000:
        return 64 / reynolds
    turbulent = Colebrook(max(reynolds, 4000), roughness)
    return 0.032 + (turbulent - 0.032) * min((reynolds - 2000) / 2000, 1)


def check_line(line, head, plain, viscosity):
    flow = line.flow
    for index, element_flow in enumerate(line.element_flows):
        part = plain[element_flow.placed.element.id]
        assert element_flow.flow == approx(flow, rel=1e-6, abs=1e-12)
        velocity = flow / (pi * part["bore"] ** 2 / 4)
        k = part.get("k", 0)
        if "length" in part and flow > 1e-15:
            factor = darcy_factor(velocity * part["bore"] / viscosity, 5e-5 / part["bore"])
            k = factor * part["length"] / part["bore"]
        if index in line.route.crests and line.delivered:
            # A vented crest is never under vacuum, and head spills only where it is at zero.
            spare = head - element_flow.inlet.elevation - velocity**2 / (2 * G)
            assert spare == approx(0, abs=1e-6) if element_flow.spare_fall else spare > -1e-6
        head -= k * velocity**2 / (2 * G) + element_flow.throttled + element_flow.spare_fall
        flow -= part.get("drawn", 0)
        # A valve never passes its setting, and closes only to hold it.
        for name, found in (("flow", flow), ("pressure", element_flow.outlet.pressure)):
            if name in part:
                assert found <= part[name] * (1 + 1e-6)
                assert element_flow.throttled < 1e-6 or found == approx(part[name], rel=1e-6)
    if line.branches:
        assert sum(branch.flow for branch in line.branches) == approx(flow, rel=1e-6, abs=1e-12)
        for branch in line.branches:
            check_line(branch, head, plain, viscosity)
        return
    needed = line.route.line.destination.level + (flow / (pi * part["bore"] ** 2 / 4)) ** 2 / (
        2 * G
    )
    if flow > 1e-12:
        assert head == approx(needed, rel=1e-6, abs=1e-6)
    else:
        assert head <= max(needed, line.element_flows[0].inlet.elevation) + 1e-6


@pytest.mark.parametrize("first_seed", range(0, 300, 50))
def test_energy_and_mass_balance(first_seed):
    duties = 0
    for seed in range(first_seed, first_seed + 50):
        document, plain, curves = random_project(seed)
        solution = solved(document).solution
        viscosity = solution.base.system.liquid.kinematic_viscosity
        check_line(solution.base.design.discharge, solution.base.design.head, plain, viscosity)
        stages = [(stage.station, stage.duty, stage.pumps) for stage in solution.stages]
        for station, duty, pumps in stages or [
            (solution.base.station, solution.base.duty, solution.base.pumps)
        ]:
            if duty is None:
                continue
            duties += 1
            check_line(duty.discharge, duty.head, plain, viscosity)
            flows = [each.flow for each in pumps]
            heads = [curve(flow) for curve, flow in zip(curves, flows, strict=False)]
            if station.in_series:
                assert flows == approx([duty.flow] * len(flows))
                assert sum(heads) == approx(duty.head, rel=1e-6), seed
                continue
            assert sum(flows) == approx(duty.flow, rel=1e-6), seed
            for flow, head in zip(flows, heads, strict=True):
                assert (
                    head == approx(duty.head, rel=1e-6) if flow else head <= duty.head * (1 + 1e-6)
                ), seed
    assert duties > 50


@pytest.mark.parametrize("seed", range(1000, 1040))
def test_any_solution_can_be_drawn(seed):
    document = random_project(seed)[0] | {
        "cases": [{"ageing": "20 %"}],
        "uncertainty": {"enabled": "yes"},
    }
    solution = solved(document).solution
    base = solution.base
    charts = [*duty_charts(solution), profile_chart(base.shown), branch_chart(base, base.shown)]
    points = [point for chart in charts if chart for each in chart.series for point in each.points]
    assert all(abs(x) < 1e9 and abs(y) < 1e9 for x, y in points)
    assert duty_tables(solution)
