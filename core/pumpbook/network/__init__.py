"""Pipe networks in steady flow: loops, several sources, pumps and control valves.

Use this package where pipes form loops or have more than one source. For one pump station and its
line, with fittings, sizing and more checks, use `pumpbook.systems`. To read or write an EPANET
file, use `pumpbook.io`. Every number is in coherent SI, and pressures are gauge.

A pump lifts water from a well to a tower, past a farm that draws 5 L/s:

>>> network = Network(
...     nodes=[
...         Node.reservoir("Well", elevation=0),
...         Node.junction("Farm", elevation=2, demand=0.005),
...         Node.reservoir("Tower", elevation=25),
...     ],
...     links=[
...         Link.pump("Pump", "Well", "Farm", curve=[(0, 40), (0.02, 30), (0.04, 0)]),
...         Link.pipe("Main", "Farm", "Tower", length=600, diameter=0.15, roughness=130),
...     ],
... )
>>> solution = solve_network(network)
>>> round(solution.flow("Pump"), 4), round(solution.pressure("Farm"), -3)
(0.0211, 263000.0)

A variant is one call:

>>> slower = solve_network(network.replace_link("Pump", speed_ratio=0.9))
>>> round(slower.flow("Pump"), 4)
0.0152

Read `solution.checks` before you rely on the figures. The attributes and methods that the
docstrings name are public, and the others may change.
"""

from pumpbook.network.model import Link, Network, Node
from pumpbook.network.solution import NetworkSolution, solve_network

__all__ = ["Link", "Network", "NetworkSolution", "Node", "solve_network"]
