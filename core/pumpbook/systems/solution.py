"""A whole study, solved. The costlier parts are worked out when first asked for."""

from functools import cached_property

from pumpbook.errors import InputError, Message
from pumpbook.systems.advice import advised
from pumpbook.systems.analysis import Analysis, analyse
from pumpbook.systems.checks.check import SEVERITY
from pumpbook.systems.drives import Drive, size_drives
from pumpbook.systems.energy import EnergyUse, compare_strategies, energy_checks
from pumpbook.systems.model import Study
from pumpbook.systems.regulation import Stage, Targets, find_targets, staging
from pumpbook.systems.states import BASE_CASE, plant_states
from pumpbook.systems.uncertainty import Uncertainty, find_uncertainty


class SystemSolution:
    """`cases` and `states` start with the system as entered. `checks` are at their worst."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.base = analyse(study)
        self.cases: list[tuple[str, Analysis]] = [(BASE_CASE, self.base)]
        for name, system in study.cases:
            try:
                self.cases.append((name, analyse(study, system)))
            except InputError as error:
                problem = Message("In case {name}: {problem}", name=name, problem=error.problem)
                raise InputError(error.field, problem) from error
        self.states = plant_states(self.cases)
        checks = advised(self.states, self.cases)
        checks += energy_checks(self.base, self.energy) if study.running else []
        self.checks = sorted(checks, key=lambda check: -SEVERITY[check.status])

    @property
    def ruled_out(self) -> set[str]:
        """Of speed and trim, those that were tried and found unsafe."""
        return {means for check in self.checks for means in check.rules_out}

    @cached_property
    def targets(self) -> Targets:
        return find_targets(self.base)

    @cached_property
    def stages(self) -> list[Stage]:
        return staging(self.base) if len(self.study.station.pumps) > 1 else []

    @cached_property
    def drives(self) -> list[Drive]:
        return size_drives(self.states)

    @cached_property
    def uncertainty(self) -> Uncertainty | None:
        return find_uncertainty(self.base, self.study.scatter) if self.study.scatter else None

    @cached_property
    def energy(self) -> EnergyUse | None:
        running, others = self.study.running, [case for _, case in self.cases[1:]]
        return compare_strategies(self.base, running, others) if running else None
