"""Random stations with every kind of supply, piping and outlet, against two other solvers."""

from itertools import pairwise
from math import hypot, pi

import pytest
from pytest import approx

from pumpbook import InputError
from pumpbook.io.epanet.export import export_project
from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.project.forms import ProjectForms
from pumpbook.io.project.input_tables import input_tables
from pumpbook.network.from_system import network_of
from pumpbook.network.solution import solve_network
from pumpbook.report.system_tables import head_parts
from pumpbook.report.system_working import system_working
from pumpbook.systems import PowerCut
from pumpbook.systems.checks.outlets import outlets_of
from pumpbook.units import SI
from support.epanet import epanet
from support.projects import solved
from support.random_systems import random_station
from support.reports import every_report

G = 9.80665


def has_lateral(document):
    return document["discharge"][-1]["kind"] == "lateral"


@pytest.mark.parametrize("first_seed", range(0, 100, 25))
def test_the_network_solver_finds_the_same_duty_in_every_pump(first_seed):
    duties = 0
    for seed in range(first_seed, first_seed + 25):
        document = random_station(seed)
        base = solved(document).solution.base
        if not (base.duty and base.duty.flow > 0):
            continue
        duties += 1
        found = solve_network(network_of(base)).pumps.values()
        # The network lets a lateral's outlets differ, and joins a drawdown's points with chords.
        slack = 0.01 if has_lateral(document) else 2e-3 if base.system.supply.drop_name else 1e-5
        if any(outlets.spread > 0.2 for outlets in outlets_of(base.duty)):
            slack = 0.05
        running = [duty for duty in found if duty.pump.running]
        total = sum(duty.flow for duty in base.pumps)
        for theirs, ours in zip(running, base.pumps, strict=True):
            assert theirs.flow == approx(ours.flow, abs=slack * total), seed
            if ours.flow and not has_lateral(document):
                assert theirs.npsh_available == approx(ours.npsh_available, abs=0.02), seed
    assert duties > 15


@pytest.mark.parametrize("seed", range(300, 340))
def test_epanet_finds_the_duty_in_the_exported_file(seed, tmp_path):
    base = solved(random_station(seed)).solution.base
    export = export_project(base, "Random", SI)
    (path := tmp_path / "export.inp").write_text(export.text, "utf-8")
    flows, links = epanet(path).flows, parse_network(export.text).links
    pumps = [link.id for link in links if link.kind == "pump" and link.status == "open"]
    assert len(pumps) == len(base.station.running)
    if base.duty:
        # Swamee-Jain stands in for Colebrook, and straight lines for the pumps' curves.
        total = sum(duty.flow for duty in base.pumps)
        assert [flows[p] for p in pumps] == approx([d.flow for d in base.pumps], abs=0.02 * total)


def check_circuits(line):
    """The circuits share the flow, and each loses the same head in its own elements."""
    for index, circuits in line.circuits.items():
        around = line.element_flows[index]
        assert sum(each.flow for each in circuits) == approx(around.flow, rel=1e-8)
        for circuit in circuits:
            assert circuit.loss == approx(around.loss, rel=1e-6, abs=1e-6)


def check_profile(main, typed):
    """No vented point is under vacuum, and the grade falls only by friction unless it is slack."""
    points = [tuple(map(float, row.split()[:2])) for row in typed.splitlines()]
    length = sum(hypot(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(points))
    assert main.element.laid_length == approx(length)
    assert main.inlet.velocity == approx(main.flow / (pi * main.pipe.diameter**2 / 4))
    assert main.course[0].head == approx(main.inlet.head, abs=1e-6)
    assert main.course[-1].head == approx(main.outlet.head, abs=1e-6)
    for point, following in zip(main.course, main.course[1:], strict=False):
        friction = main.loss * (following.distance - point.distance) / length
        if point.is_slack:
            assert point.head - following.head > friction - 1e-9
        else:
            assert point.head - following.head == approx(friction, abs=1e-6)
    return [point for point in main.course if point.is_slack]


@pytest.mark.parametrize("first_seed", range(400, 520, 30))
def test_the_balances_close_and_all_can_be_shown(first_seed):
    for seed in range(first_seed, first_seed + 30):
        document = random_station(seed) | {"energy": {"enabled": "yes", "price": "0.2"}}
        solution = solved(document).solution
        base = solution.base
        assert sum(head_parts(base.design).values()) == approx(
            base.design.total_head, rel=1e-6
        ) or (base.design.total_head > base.design.pump_head), seed
        for balance in filter(None, (base.design, base.duty)):
            for line in balance.lines:
                check_circuits(line)
            for each in balance.discharge.element_flows:
                item = document["discharge"][int(each.element.id.split(".")[1]) - 1]
                if item["kind"] == "profile" and each.flow:
                    slack = check_profile(each, item["profile"])
                    assert bool(slack) == bool(each.spare_fall > 1e-7), seed
        for leg, duty in zip(base.duty.legs if base.duty else (), base.pumps, strict=False):
            assert leg.flow == approx(duty.flow)
            assert leg.head == approx(duty.head, rel=1e-6), seed
        if (drive := base.system.drive) and base.duty:
            speed = base.station.running[0].speed_ratio
            miss = base.duty.pump_outlet.pressure / drive.pressure - 1
            assert miss <= 1e-4 if speed == 1 else miss >= -1e-4, seed
            assert speed in (1, 0.3) or abs(miss) < 1e-4, seed
        for step in (step for steps in system_working(base).values() for step in steps):
            assert not step.expression or step.holds_in("si"), (seed, step)
        assert every_report(solution)
        assert input_tables(ProjectForms(document))


@pytest.mark.parametrize("seed", range(600, 630))
def test_a_trip_starts_from_the_steady_state_or_says_why_it_cannot(seed):
    solution = solved(random_station(seed)).solution
    duty = solution.base.duty
    if solution.base.system.supply.is_closed or not duty:
        with pytest.raises(InputError, match=r"closed loop|operating point"):
            solution.pump_trip(PowerCut(wave_speed=1000))
        return
    trip = solution.pump_trip(PowerCut(wave_speed=1000))
    start = trip.trip.history[0]
    assert (start.flow, start.head) == approx((duty.flow, duty.discharge.inlet_head), rel=1e-6)
    assert all(low <= high for _, low, high in trip.envelope)
    assert trip.lowest_head < start.head
