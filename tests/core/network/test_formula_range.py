"""A network warns where Hazen-Williams or Chezy-Manning is used outside its range."""

from dataclasses import replace

import pytest

from pumpbook import InputError
from pumpbook.io import read_network
from pumpbook.liquids import Liquid, PowerLaw, water
from pumpbook.network import Link, Network, Node, solve_network
from pumpbook.piping import Friction, Pipe, PipeRun
from support.epanet import LIBRARY_NETWORKS

OIL = Liquid(900, 0.2)
NETWORK = Network(
    nodes=[Node.reservoir("R", elevation=50), Node.junction("J", demand=0.01)],
    links=[Link.pipe("P", "R", "J", length=100, diameter=0.1, roughness=130)],
)


@pytest.mark.parametrize("liquid", [OIL, water(353.15)])
def test_a_liquid_unlike_cool_water_gets_the_warning_of_a_pipe_run(liquid):
    run = PipeRun(Pipe(0.1, hazen_williams_c=130), 100, liquid, Friction("hazen-williams"))
    (warning,) = solve_network(NETWORK.with_liquid(liquid)).warnings
    assert warning in run.warnings(0.01)


def test_chezy_manning_is_warned_of_too():
    network = replace(NETWORK.replace_link("P", roughness=0.011), formula="manning")
    assert solve_network(network).warnings == ()
    assert "Chezy-Manning holds for cool" in solve_network(network.with_liquid(OIL)).warnings[0]


def test_darcy_weisbach_allows_for_viscosity_and_needs_no_warning():
    network = replace(NETWORK.replace_link("P", roughness=0), formula="colebrook")
    solution = solve_network(network.with_liquid(OIL))
    # Hagen-Poiseuille: 128 μ L Q / (π ρ g D⁴)
    assert (solution.head_loss("P"), solution.warnings) == (pytest.approx(9.23, abs=0.01), ())


def test_a_non_newtonian_liquid_is_refused():
    with pytest.raises(InputError, match="only Newtonian"):
        NETWORK.with_liquid(Liquid(1100, None, behavior=PowerLaw(2, 0.5)))


def test_the_viscosity_option_of_a_file_is_heeded():
    text = b"[RESERVOIRS]\nR 50\n[JUNCTIONS]\nJ 0 10\n[PIPES]\nP R J 100 100 130\n[OPTIONS]\n"
    solution = solve_network(read_network(text + b"Units LPS\nViscosity 200"))
    assert "ignores this liquid's viscosity" in solution.warnings[0]


def test_laminar_water_is_warned_of_only_where_its_loss_matters():
    trickle = NETWORK.replace_node("J", demand=1e-6)
    assert solve_network(trickle).warnings == ()
    (warning,) = solve_network(trickle.replace_link("P", diameter=0.004)).warnings
    assert 'pipe "P" is not turbulent' in warning


@pytest.mark.parametrize("name", ["Net1", "Net2", "Net3", "Net6", "ky4"])
def test_a_town_on_water_gets_no_such_warning(name):
    solution = solve_network(read_network(LIBRARY_NETWORKS / f"{name}.inp"))
    assert "formula" not in [check.id for check in solution.checks]
