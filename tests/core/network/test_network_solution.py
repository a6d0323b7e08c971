"""Cases with a derived answer, the system curve, the messages and the map's layout."""

import subprocess
import sys
from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from pumpbook.errors import InputError
from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.examples import example_network
from pumpbook.network.map_layout import places
from pumpbook.network.model import Link, LinkControl, Network, Node
from pumpbook.network.solution import solve_network, system_curve
from support.networks import town

SOURCE, TAP = Node("R", "reservoir", 50), Node("J", demand=0.01)
CURVE = ((0.0, 40.0), (0.02, 30.0), (0.04, 0.0))  # 40 − 25 000 Q²


def pipe(name, start, end, **changes):
    return Link(name, "pipe", start, end, 100, 0.1, 120)._replace(**changes)


def valve(kind, start, end, setting):
    return Link("V", kind, start, end, diameter=0.1, status="active", setting=setting)


def pump(name, start, end, **changes):
    return Link(name, "pump", start, end, setting=1.0, curve=CURVE)._replace(**changes)


def solve(nodes, links, **options):
    return solve_network(Network(nodes=tuple(nodes), links=tuple(links), **options))


def said(solution):
    return " ".join(str(check.text) for check in solution.checks if check.is_warning)


def test_laminar_flow_is_poiseuilles():
    nodes = SOURCE, Node("S", "reservoir", 40)
    links = [pipe("P", "R", "S", roughness=0)]
    solution = solve(nodes, links, formula="colebrook", kinematic_viscosity=1e-3)
    assert solution.flows[0] == approx(pi * 9.80665 * 10 * 0.1**4 / (128 * 1e-3 * 100))


def test_a_network_at_rest_has_level_heads():
    links = pipe("1", "R", "A"), pipe("2", "A", "B"), pipe("3", "B", "R", diameter=0.3)
    solution = solve((SOURCE, Node("A"), Node("B")), links)
    assert solution.heads == approx(50)
    assert solution.flows == approx(0, abs=1e-8)


def test_a_parallel_pump_faces_the_system_less_its_neighbours_share():
    resistance = 8 * 20 / (9.81456 * pi**2 * 0.1**4)
    nodes = Node("S", "reservoir", 0), Node("J", elevation=2), Node("T", "reservoir", 10)
    solution = solve(nodes, (pump("A", "S", "J"), pump("B", "S", "J"), valve("tcv", "J", "T", 20)))
    duty = solution.pumps["A"]
    assert duty.flow == approx(sqrt(30 / (25_000 + 4 * resistance)), rel=1e-3)
    # Water at 20 °C has a vapour pressure of 2339 Pa.
    assert duty.npsh_available == approx((101_325 - 2339) / 9801.5 - 2, abs=1e-3)
    curve = system_curve(solution, "A")
    assert dict(curve.heads)[duty.flow] == approx(duty.head)
    for flow, head in curve.heads:
        other = sqrt(max(40 - head, 0) / 25_000)
        assert head == approx(10 + resistance * (flow + other) ** 2, rel=1e-3)


def test_a_pump_that_alone_feeds_demands_has_an_upright_system_curve():
    solution = solve((SOURCE, TAP), [pump("A", "R", "J")])
    assert solution.pumps["A"].head == approx(37.5)
    assert system_curve(solution, "A").is_fixed_flow


def test_a_pump_that_feeds_one_emitter_faces_its_square_law():
    solution = solve((Node("R", "reservoir", 0), Node("J", emitter=0.004)), [pump("A", "R", "J")])
    points = system_curve(solution, "A").heads
    assert len(points) > 20
    assert [head for _, head in points] == approx([(q / 0.004) ** 2 for q, _ in points], abs=1e-3)


@pytest.mark.parametrize(
    ("nodes", "links", "phrase"),
    [
        ((TAP, Node("K")), [pipe("P", "J", "K")], "Nothing fixes the head"),
        (
            (SOURCE, TAP, Node("X"), Node("Y")),
            [pipe("P", "R", "J"), pipe("Q", "X", "Y")],
            '"X" and "Y"',
        ),
        ((SOURCE, TAP, TAP), [pipe("P", "R", "J")], 'Two nodes have the id "J"'),
        ((SOURCE, TAP), [pipe("P", "R", "J")] * 2, 'Two links have the id "P"'),
        ((SOURCE, TAP), [pipe("P", "R", "Z")], 'pipe "P": There is no node "Z"'),
        ((SOURCE, TAP), [pipe("P", "J", "J")], "same node"),
        ((SOURCE, TAP), [pipe("P", "R", "J", status="closed")], 'at "J" is cut off.*"P"'),
        ((SOURCE, TAP), [pipe("P", "J", "R", status="check")], 'at "J" is cut off.*"P"'),
        ((SOURCE, TAP), [valve("fcv", "R", "J", 0.005)], 'valve "V".*more than its setting'),
        ((SOURCE, TAP), [valve("prv", "J", "R", 10)], 'cannot set the pressure of reservoir "R"'),
        ((SOURCE, TAP), [pump("A", "R", "J", curve=((0, 9), (1, 10)))], 'pump "A".*must fall'),
        ((SOURCE, TAP), [pump("A", "R", "J", curve=())], "neither a head curve nor a power"),
        ((SOURCE, TAP), [pipe("P", "R", "J", diameter=1e-200)], "beyond what can be calculated"),
    ],
)
def test_an_impossible_network_is_refused_by_name(nodes, links, phrase):
    with pytest.raises(InputError, match=phrase):
        solve(nodes, links)


def test_controls_that_fight_are_named_as_not_converging():
    links = pipe("P", "R", "J", length=1500), pipe("Boost", "R", "J")
    controls = (
        LinkControl("Boost", "closed", 0, "J", True, 45),
        LinkControl("Boost", "open", 0, "J", False, 40),
    )
    with pytest.raises(InputError, match=r'did not converge.*"Boost"'):
        solve((SOURCE, TAP), links, controls=controls)


@pytest.mark.parametrize(
    ("nodes", "links", "phrase"),
    [
        ([TAP._replace(elevation=60)], [pipe("P", "R", "J")], 'below atmospheric at "J"'),
        ([Node("J", elevation=60, emitter=1e-3)], [pipe("P", "R", "J")], "draws liquid in"),
        ([Node("T", "reservoir", 95)], [pump("A", "R", "T")], 'Pump "A" cannot deliver'),
        ([Node("T", "reservoir", 20)], [pump("A", "R", "T")], "its head is extrapolated"),
        ([TAP], [pump("A", "R", "J", npsh_required=((0, 1), (0.005, 2)))], "NPSH is extrapolated"),
        ([Node("J")], [pump("A", "R", "J")], "held shut and will overheat"),
        ([Node("J")], [pipe("P", "R", "J", status="closed")], 'cut off "J"'),
        ([TAP._replace(elevation=58)], [pump("A", "R", "J", npsh_required=((0, 4),))], "cavitate"),
        ([TAP, Node("K")], [pipe("P", "R", "K"), valve("psv", "K", "J", 49)], "cannot reach"),
    ],
)
def test_a_doubtful_answer_has_a_warning(nodes, links, phrase):
    assert phrase in said(solve((SOURCE, *nodes), links))


WEAK = Link.pump("B", "R", "J", curve=[(0.01, 10)])


@pytest.mark.parametrize(
    ("nodes", "links", "count"),
    [
        ([Node("J")], [], 1),
        ([Node("J")], [WEAK], 2),
        ([Node("J"), Node("K")], [pump("B", "J", "K")], 2),
        ([Node("J"), Node("K", demand=0.01)], [pipe("P", "R", "K")], 1),
        ([Node("J"), Node("T", "reservoir", 60)], [pipe("P", "J", "T", status="closed")], 0),
        ([Node("J"), Node("T", "reservoir", 200)], [pump("B", "J", "T")], 0),
    ],
)
def test_a_pump_is_told_to_get_an_outlet_only_if_it_has_none(nodes, links, count):
    text = said(solve((SOURCE, *nodes), [pump("A", "R", "J"), *links]))
    assert text.count("a demand, or add a tank") == count
    assert "faster" not in text
    assert not (count and "more head" in text)
    assert "shut" in text


def test_a_laid_out_grid_has_links_of_like_length_and_no_nodes_together():
    network = parse_network(town(60))
    spots, index = places(network) @ (1, 1j), network.node_index
    lengths = [abs(spots[index[link.start]] - spots[index[link.end]]) for link in network.links]
    gaps = np.abs(spots[:, None] - spots)[np.triu_indices(len(spots), 1)]
    assert max(lengths) < 2 * min(lengths)
    assert gaps.min() > 0.1 * min(lengths)


@pytest.mark.filterwarnings("ignore:links:pumpbook.PumpbookWarning")
def test_a_new_node_goes_beside_its_neighbour_and_moves_no_other():
    loop = example_network("loop")
    grown = replace(loop, nodes=(*loop.nodes, TAP), links=(*loop.links, pipe("P", "D", "J")))
    found = places(grown)
    assert found[:-1].tolist() == [[node.x, node.y] for node in loop.nodes]
    assert 100 < np.hypot(*(found[-1] - (300, 100))) < 400


def test_scipy_is_not_imported_until_a_network_is_solved():
    script = (
        "import sys, pumpbook, pumpbook.cli, pumpbook_site.session; print('scipy' in sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout == "False\n"


@pytest.mark.parametrize("bore", [2.5, 6])
def test_very_wide_pipes_share_a_flow_by_their_true_losses(bore):
    links = [
        pipe("short", "R", "J", length=30, diameter=bore),
        pipe("long", "R", "J", length=120, diameter=bore),
    ]
    short, long = solve([SOURCE, TAP], links).flows
    assert short / long == approx(4 ** (1 / 1.852), rel=1e-4)


@pytest.mark.parametrize("demand", [0, 0.001])
def test_low_pressure_speaks_of_a_demand_only_where_there_is_one(demand):
    nodes = [SOURCE, TAP, Node("top", elevation=55, demand=demand)]
    words = said(solve(nodes, [pipe("1", "R", "J"), pipe("2", "J", "top")]))
    assert 'below atmospheric at "top"' in words
    assert ("cannot be drawn" in words) == ("larger pipes" in words) == bool(demand)


def test_a_reservoir_that_no_link_reaches_changes_nothing():
    loop = example_network("loop")
    spare = replace(loop, nodes=(*loop.nodes, Node.reservoir("Spare", elevation=7)))
    assert solve_network(spare).heads.tolist() == approx([*solve_network(loop).heads, 7])
