"""A network built, solved and read in Python."""

import pickle
import random
from dataclasses import replace
from math import inf, isfinite, nan

import numpy as np
import pytest
from pytest import approx

from pumpbook import InputError
from pumpbook.liquids import Liquid, water
from pumpbook.liquids.liquid import PowerLaw
from pumpbook.network import Link, Network, Node, solve_network
from pumpbook.network.solution import system_curve
from pumpbook.report.network import link_table, named_results, pump_charts

PIPE = {"length": 1000, "diameter": 0.1, "roughness": 120}
NODES = [Node.reservoir("R", elevation=50), Node.junction("J", elevation=10, demand=0.005)]
LINE = Network(nodes=NODES, links=[Link.pipe("P", "R", "J", **PIPE)])
TOWN = Network(
    nodes=[
        *NODES,
        Node.junction("K", elevation=5, emitter=0.001, x=1.5, y=2),
        Node.junction("L", demand=0.002),
        Node.tank("T", elevation=70, level=2, highest_level=4, diameter=6),
    ],
    links=[
        Link.pump(
            *("U", "R", "J"),
            curve=[[0, 40], [0.02, 30], [0.04, 0]],
            efficiency=[[0.005, 0.4], [0.02, 0.7], [0.03, 0.6]],
            npsh_required=np.array([[0.005, 2], [0.03, 4]]),
            speed_ratio=0.95,
        ),
        Link.pipe("P", "J", "T", **PIPE, k=2, status="check"),
        Link.valve("V", "J", "K", kind="prv", setting=20, diameter=0.05),
        Link.valve("G", "J", "L", kind="gpv", curve=[(0, 0), (0.004, 10)], diameter=0.05),
    ],
).with_liquid(water(293.15))


def hazen_williams(diameter):
    return 10.667 * 1000 * (0.005 / 120) ** 1.852 / diameter**4.871


def test_results_are_read_by_id():
    solution, loss = solve_network(LINE), hazen_williams(0.1)
    assert solution.head_loss("P") == approx(loss, abs=1e-3)
    assert solution.head("J") == approx(50 - loss, abs=1e-3)
    assert solution.pressure("J") == approx((40 - loss) * 9801.5, rel=1e-4)
    assert (solution.flow("P"), solution.outflow("R")) == approx((0.005, -0.005))
    assert solution.velocity("P") == approx(0.6366, abs=1e-4)


def test_each_kind_of_part_does_what_its_arguments_say():
    solution = solve_network(TOWN)
    assert (solution.head("T"), solution.head("K")) == approx((72, 25))
    assert solution.flow("V") == approx(0.001 * 20**0.5)
    assert solution.head_loss("G") == approx(5)
    duty = solution.pumps["U"]
    assert duty.head == approx(40 * 0.95**2 - 25_000 * duty.flow**2)
    assert solution.state("V") == "active"


def test_a_variant_is_one_call_and_leaves_the_original_alone():
    wider = LINE.replace_link("P", diameter=0.15)
    assert solve_network(wider).head_loss("P") == approx(hazen_williams(0.15), abs=1e-3)
    assert solve_network(LINE.replace_node("J", demand=0)).head("J") == approx(50)
    assert (LINE.link("P").diameter, LINE.node("J").demand) == (0.1, 0.005)
    assert TOWN.replace_link("U", speed_ratio=0.8).link("U").speed_ratio == 0.8


def test_lists_become_tuples():
    pump = Link("U", "pump", "R", "J", setting=1, curve=[[0.005, 30]])
    network = Network(nodes=NODES, links=[pump], npsh_rule=[1.2, 1])
    assert hash(network) == hash(replace(network, nodes=tuple(NODES), npsh_rule=(1.2, 1)))
    assert solve_network(network).head("J") == approx(80)


def test_a_solution_pickles_and_has_a_short_repr():
    solution = solve_network(TOWN)
    assert repr(solution) == "<NetworkSolution: 5 nodes, 4 links, 0 warnings>"
    assert repr(TOWN) == "<Network: 5 nodes, 4 links>"
    again = pickle.loads(pickle.dumps(solution))
    assert (again.network, again.checks, again.pumps) == (TOWN, solution.checks, solution.pumps)
    assert again.pressure("K") == solution.pressure("K")


@pytest.mark.parametrize("item", [*TOWN.nodes, *TOWN.links], ids=lambda item: item.id)
def test_the_repr_of_a_part_is_the_call_that_makes_it(item):
    assert eval(repr(item)) == item


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: replace(LINE, formula="hazen_williams"), 'formula: .*"hazen-williams"'),
        (lambda: replace(LINE, density=-1), "density: -1 kg/m³"),
        (lambda: replace(LINE, efficiency=75), "efficiency: .*fraction"),
        (lambda: replace(LINE, service="oil"), "service: "),
        (lambda: replace(LINE, nodes=LINE.links), "nodes: .*Node.junction"),
        (lambda: replace(LINE, links=LINE.links[0]), "links: .*Link.pipe"),
        (lambda: Node.junction(7), "id: This is 7"),
        (lambda: Node.junction("J", demand="5 L/s"), 'demand of junction "J": .*m³/s'),
        (lambda: Node.reservoir("R", elevation=nan), 'elevation of reservoir "R"'),
        (lambda: TOWN.replace_node("T", level=5), 'tank "T": Its level is not between'),
        (lambda: LINE.replace_link("P", diameter=100), 'diameter of pipe "P": .*millimetres'),
        (lambda: LINE.replace_link("P", length=0), 'length of pipe "P"'),
        (lambda: LINE.replace_link("P", status="shut"), 'status of pipe "P": .*closed'),
        (lambda: LINE.replace_link("P", diamter=0.2), 'pipe "P": .*Did you mean "diameter"'),
        (lambda: LINE.replace_node("R", demand=1), 'reservoir "R": "demand" is not'),
        (lambda: LINE.replace_link("p", k=1), 'no link "p". Did you mean "P"'),
        (lambda: TOWN.replace_link("U", power=500), "both a head curve and a power"),
        (lambda: TOWN.replace_link("U", efficiency=0.7), 'efficiency of pump "U": .*points'),
        (lambda: TOWN.replace_link("U", efficiency=[(0.02, 70)]), "fraction"),
        (lambda: TOWN.replace_link("U", curve=[(0, 1, 2)]), "A point has 3 numbers"),
        (lambda: TOWN.replace_link("U", speed_ratio=-1), 'speed_ratio of pump "U"'),
        (lambda: Link.valve("V", "R", "J", kind="PRV", diameter=0.1), 'Did you mean "prv"'),
        (lambda: Link.valve("V", "R", "J", kind="prv", diameter=0.1), 'setting of valve "V"'),
        (lambda: TOWN.replace_link("G", setting=3), 'valve "G": "setting" is not'),
        (lambda: LINE.with_liquid(Liquid(1000, 1, behavior=PowerLaw(2, 0.5))), "Newtonian"),
        (lambda: solve_network("loop.inp"), "network: .*pumpbook.io"),
        (lambda: solve_network(LINE).head("P"), 'no node "P"'),
        (lambda: solve_network(replace(LINE, nodes=[NODES[0], Node("J", "juction")])), "junction"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(("formula", "roughness"), [("hazen-williams", 0.05), ("manning", 120)])
def test_a_roughness_for_another_formula_is_warned_of(formula, roughness):
    network = replace(LINE, formula=formula).replace_link("P", roughness=roughness)
    assert any("roughness of pipe" in each for each in solve_network(network).warnings)


def spoiled(rng):
    """The town with one to three values changed, past the checks that its parts were made with."""
    numbers = (0, -1, 1e-300, 1e-12, 1e-5, 0.5, 3, 1e6, 1e14, 1e300, inf, nan)
    junk = (*numbers, None, "", "open", "closed", "pump", "fcv", "tank", "J", [], [1], True)
    walls = {"hazen-williams": 120, "manning": 0.011, "darcy-weisbach": 1e-4, "colebrook": 1e-4}
    formula = rng.choice(list(walls))
    network = replace(TOWN, formula=formula).replace_link("P", roughness=walls[formula])
    for _ in range(rng.randint(1, 3)):
        group = rng.choice(["nodes", "links", "links", "curve", "option"])
        if group == "option":
            names = "density", "kinematic_viscosity", "specific_heat", "atmosphere", "efficiency"
            network = replace(network, **{rng.choice(names): rng.choice(numbers)})
        elif group == "curve":
            place, name = rng.choice(
                [(0, "curve"), (0, "efficiency"), (0, "npsh_required"), (3, "curve")]
            )
            points = [list(point) for point in getattr(TOWN.links[place], name)]
            rng.choice(points)[rng.randrange(2)] = rng.choice(numbers)
            links = list(network.links)
            links[place] = links[place]._replace(**{name: points})
            network = replace(network, links=links)
        else:
            items = list(getattr(network, group))
            place = rng.randrange(len(items))
            name = rng.choice(items[place]._fields[:14])
            items[place] = items[place]._replace(**{name: rng.choice(rng.choice([numbers, junk]))})
            network = replace(network, **{group: items})
    return network


def outcome(seed):
    try:
        solution = solve_network(spoiled(random.Random(seed)))
        figures = [*solution.pressures, *solution.flows, *named_results(solution).values()]
        said = " ".join(solution.warnings)
    except InputError:
        return "refused"
    assert all(isfinite(each) for each in figures if isinstance(each, float)), seed
    assert " nan" not in said, seed
    assert link_table(solution).rows
    for pump in solution.pumps if seed % 5 == 0 else ():
        assert pump_charts(solution, pump, system_curve(solution, pump))
    return "solved"


@pytest.mark.filterwarnings("ignore::pumpbook.PumpbookWarning")
def test_any_values_give_a_finite_answer_or_an_input_error():
    assert 50 < [outcome(seed) for seed in range(600)].count("solved") < 550
