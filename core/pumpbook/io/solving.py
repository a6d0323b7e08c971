"""`solve`: a result from a file, a project's dict, or a system or network built in Python."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from pumpbook import unit_slips
from pumpbook.errors import InputError, all_finite, overflow_refused
from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.epanet.sections import LARGEST_FILE, is_network
from pumpbook.io.epanet.units import shown_units
from pumpbook.io.project import storage
from pumpbook.io.project.forms import ProjectForms, project_units
from pumpbook.io.project.schema import Document
from pumpbook.io.project.solving import solve_project
from pumpbook.io.text import decode, read_file
from pumpbook.network.model import Network
from pumpbook.network.solution import solve_network
from pumpbook.report.result import Result
from pumpbook.report.solutions import network_result, system_result
from pumpbook.report.system_results import named_results
from pumpbook.systems import Study, System, solve_system
from pumpbook.systems.study import Pumps
from pumpbook.unit_slips import warn_of_unit
from pumpbook.units import SI, UnitSystem


def solve(
    source: str | PathLike[str] | Mapping[str, Any] | System | Study | Network,
    /,
    *,
    pumps: Pumps = (),
    design_flow: float | None = None,
    units: str | None = None,
    strict: bool = False,
) -> Result[Any]:
    """Solve a pumped system or a pipe network. Its results are always in coherent SI.

    Parameters
    ----------
    source : The path of a project or of an EPANET file; a project as a dict; or a `System`,
        `Study` or `Network` that was built in Python.
    pumps : For a `System` or `Study`: one pump, a list of pumps in parallel, or a `Station`.
    design_flow : For a `System` or `Study`: the flow that is wanted [m³/s]. It is the operating
        point unless this is given.
    units : "si" or "us", for the wording of warnings and for charts. A file's own units are used
        unless this is given.
    strict : Refuse a project that would borrow a sample product's value.

    >>> import pumpbook
    >>> project = pumpbook.example("tank-transfer")
    >>> project["destination"]["level"] = "300 ft"
    >>> round(pumpbook.solve(project).results["static_head"], 2)  # 276 ft
    84.12
    """
    shown = UnitSystem.parse(str(units)) if units else None
    if isinstance(source, System | Study):
        warn_of_unit("design_flow", design_flow, unit_slips.FLOW)
        solution = solve_system(source, pumps=pumps, design_flow=design_flow)
        with overflow_refused():
            return system_result(solution, all_finite(named_results(solution)), shown or SI)
    if design_flow is not None or not (isinstance(pumps, tuple) and not pumps):
        problem = "This is only for a System or a Study. Put it into the project or network itself."
        raise InputError("pumps" if design_flow is None else "design_flow", problem)
    model = _read(Path(source)) if isinstance(source, str | PathLike) else source
    if isinstance(model, Network):
        return network_result(solve_network(model), shown or shown_units(model.flow_units))
    if not isinstance(model, Mapping):
        problem = "Give a file's path, a project's dict, a System, a Study or a Network."
        raise InputError("source", f"This is a {type(model).__name__}. {problem}")
    document = storage.from_python(model) if model is source else dict(model)
    solved = solve_project(ProjectForms(document), strict=strict)
    return solved.result(shown or project_units(document))


def _read(path: Path) -> Network | Document:
    """A file is known by its content. One that is neither is refused as what its name says."""
    data = read_file(path, LARGEST_FILE)
    text = decode(data)
    is_named_inp = path.suffix.lower() in (".inp", ".net")
    if is_network(text) or (is_named_inp and not text.lstrip().startswith("{")):
        return parse_network(text)
    return storage.loads(data)
