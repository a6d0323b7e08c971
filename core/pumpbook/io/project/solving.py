"""A solved project, as the library and the command give it."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import isfinite
from types import MappingProxyType
from typing import Any

from pumpbook.errors import InputError, Message, Text
from pumpbook.io.project.assembly import assemble
from pumpbook.io.project.forms import ProjectForms
from pumpbook.report.system_results import named_results
from pumpbook.systems.solution import SystemSolution
from pumpbook.systems.states import BASE_CASE, State
from pumpbook.units import UnitSystem

UNUSED = "This is not used with the other inputs given. Remove it, or change what sets it aside."


@dataclass(frozen=True)
class SolvedProject:
    """Numbers are in coherent SI; `units` is for the wording of warnings."""

    forms: ProjectForms
    solution: SystemSolution
    found: Mapping[str, float | Text]
    units: UnitSystem

    @property
    def results(self) -> Mapping[str, float]:
        return MappingProxyType({k: v for k, v in self.found.items() if isinstance(v, int | float)})

    @property
    def borrowed(self) -> tuple[str, ...]:
        """The inputs that were left blank, and were taken from a sample product."""
        return tuple(self.forms.borrowed)

    @property
    def remarks(self) -> list[tuple[str, object]]:
        """By path: how doubtful inputs were read, and which were borrowed or not used."""
        samples = [(path, _sample_note(self.forms, path)) for path in self.forms.borrowed]
        return [*self.forms.remarks, *samples, *((path, UNUSED) for path in self.forms.unused)]

    @property
    def warnings(self) -> tuple[str, ...]:
        remarks = [Message("{path}: {text}", path=p, text=text) for p, text in self.remarks]
        faults = [c.sentence for c in self.solution.checks if c.is_warning]
        return tuple(map(self.units.say, (*remarks, *faults)))

    @property
    def nodes(self) -> dict[str, dict[str, Any]]:
        """At the operating point, or at the design flow if there is none."""
        return {
            point.id: {
                "name": point.name,
                "head": point.head,
                "pressure": point.pressure,
                "elevation": point.elevation,
                "energy_head": point.energy_head,
            }
            for point in self.solution.base.shown.points
        }

    @property
    def links(self) -> dict[str, dict[str, Any]]:
        base = self.solution.base
        links = {"pump": {"name": "All pumps", "flow": base.shown.flow, "head": base.shown.head}}
        for duty in base.pumps:
            links[duty.pump.id] = {"name": duty.pump.name, "flow": duty.flow, "head": duty.head}
        for element_flow in base.shown.element_flows:
            links[element_flow.placed.element.id] = {
                "name": element_flow.placed.element.name,
                "flow": element_flow.flow,
                "velocity": element_flow.velocity,
                "head_loss": element_flow.loss,
                "bore": element_flow.placed.conditions.pipe.diameter,
            }
        return links

    def to_dict(self) -> dict[str, Any]:
        """What `pumpbook solve --json` prints."""
        return {
            "nodes": self.nodes,
            "links": self.links,
            "results": dict(self.results),
            "warnings": list(self.warnings),
            "borrowed": list(self.borrowed),
            "at": self.solution.base.shown.where,
            "checks": [
                {"title": c.title, "status": c.status, "text": self.units.say(c.sentence)}
                for c in self.solution.checks
            ],
            "states": list(map(self._state, self.solution.states)),
            "motors": [
                {
                    "pump": drive.pump.name,
                    "greatest_power": drive.greatest_power,
                    "state": self.units.say(drive.where),
                    "motor": drive.motor and drive.motor.name,
                    "rated_power": drive.motor and drive.motor.power,
                }
                for drive in self.solution.drives
            ],
        }

    def _state(self, state: State) -> dict[str, Any]:
        duty, keys = (
            state.analysis.duty,
            ("flow", "head", "power", "npsh_required", "npsh_available"),
        )
        return {
            "name": self.units.say(state.name or BASE_CASE),
            "flow": duty and duty.flow,
            "pumps": {
                each.pump.id: {key: getattr(each, key) for key in keys}
                for each in state.analysis.pumps
            },
        }


def _sample_note(forms: ProjectForms, path: str) -> str:
    owner, _, name = path.rpartition(".")
    value = forms[owner].fields[name].default_text(forms[owner])
    return f"This was not given, so {value} is taken from a sample product."


def solve_project(forms: ProjectForms, units: UnitSystem, *, strict: bool = False) -> SolvedProject:
    if strict and not forms.errors and (missing := forms.borrowed):
        problem = f"Strict mode takes nothing from a sample product. Give {', '.join(missing)}."
        raise InputError(missing[0], problem)
    beyond = InputError("", "These values are beyond what can be calculated. Check their units.")
    try:
        solution = SystemSolution(assemble(forms))
        found = named_results(solution)
    except InputError:
        raise
    except (ArithmeticError, ValueError) as error:
        raise beyond from error
    if not all(isfinite(value) for value in found.values() if isinstance(value, float)):
        raise beyond
    return SolvedProject(forms, solution, found, units)
