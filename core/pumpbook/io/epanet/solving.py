"""A solved network, as the library and the command give it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any

from pumpbook.errors import Text
from pumpbook.network.solution import NetworkSolution
from pumpbook.report.network import named_results, pump_results
from pumpbook.units import UnitSystem


@dataclass(frozen=True)
class SolvedNetwork:
    """Numbers are in coherent SI, under the file's own ids; `units` is for wording warnings."""

    solution: NetworkSolution
    units: UnitSystem

    @cached_property
    def found(self) -> Mapping[str, float | Text]:
        return named_results(self.solution)

    @property
    def results(self) -> Mapping[str, float]:
        return MappingProxyType({k: v for k, v in self.found.items() if isinstance(v, int | float)})

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self.units.say(c.sentence) for c in self.solution.checks if c.is_warning)

    @cached_property
    def nodes(self) -> dict[str, dict[str, Any]]:
        """`demand` is all that leaves the network there, so a source's is negative."""
        solution = self.solution
        columns = (
            each.tolist() for each in (solution.heads, solution.pressures, solution.outflows)
        )
        return {
            node.id: {
                "kind": node.kind,
                "head": head,
                "pressure": pressure,
                "elevation": node.elevation,
                "demand": demand,
            }
            for node, head, pressure, demand in zip(solution.network.nodes, *columns, strict=True)
        }

    @cached_property
    def links(self) -> dict[str, dict[str, Any]]:
        """`flow` and `head_loss` are from a link's first node to its second."""
        solution = self.solution
        columns = (each.tolist() for each in (solution.flows, solution.velocities, solution.drops))
        rows = zip(solution.links, solution.states, *columns, strict=True)
        links = {
            link.id: {
                "kind": link.kind,
                "state": state,
                "flow": flow,
                "velocity": velocity,
                "head_loss": drop,
            }
            for link, state, flow, velocity, drop in rows
        }
        for pump, duty in solution.pumps.items():
            known = {name: value for name, value in pump_results(duty).items() if value is not None}
            links[pump] |= known
        return links

    def to_dict(self) -> dict[str, Any]:
        """What `pumpbook solve --json` prints."""
        return {
            "nodes": self.nodes,
            "links": self.links,
            "results": dict(self.results),
            "warnings": list(self.warnings),
        }
