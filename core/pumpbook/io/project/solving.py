"""Solves a project's forms."""

from collections.abc import Mapping
from dataclasses import dataclass

from pumpbook.errors import InputError, Text, all_finite, overflow_refused
from pumpbook.io.project.assembly import assemble
from pumpbook.io.project.forms import ProjectForms
from pumpbook.report.result import Result
from pumpbook.report.solutions import system_result
from pumpbook.report.system_results import named_results
from pumpbook.systems.solution import SystemSolution
from pumpbook.units import UnitSystem

UNUSED = "This is not used with the other inputs given. Remove it, or change what overrides it."


@dataclass(frozen=True)
class SolvedProject:
    """A project's forms beside their solution. A page shows it in any units, and edits them."""

    forms: ProjectForms
    solution: SystemSolution
    found: Mapping[str, float | Text]

    def result(self, units: UnitSystem) -> Result[SystemSolution]:
        forms = self.forms
        return system_result(
            self.solution,
            self.found,
            units,
            title=forms["about"]["name"],
            remarks=input_remarks(forms),
            borrowed=forms.borrowed,
        )


def input_remarks(forms: ProjectForms) -> list[tuple[str, object]]:
    """By path: how doubtful inputs were read, and which were borrowed or not used."""
    samples = [(path, _sample_note(forms, path)) for path in forms.borrowed]
    return [*forms.remarks, *samples, *((path, UNUSED) for path in forms.unused)]


def _sample_note(forms: ProjectForms, path: str) -> str:
    owner, _, name = path.rpartition(".")
    value = forms[owner].fields[name].default_text(forms[owner])
    return f"This was not given, so {value} is taken from a sample product."


def solve_project(forms: ProjectForms, *, strict: bool = False) -> SolvedProject:
    """With `strict`, a project that would borrow a sample product's value is refused."""
    if strict and not forms.errors and (missing := forms.borrowed):
        problem = f"Strict mode takes nothing from a sample product. Give {', '.join(missing)}."
        raise InputError(missing[0], problem)
    with overflow_refused():
        solution = SystemSolution(assemble(forms))
        return SolvedProject(forms, solution, all_finite(named_results(solution)))
