"""Solves a file, whatever its name ends in."""

from os import PathLike
from pathlib import Path

from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.epanet.sections import LARGEST_FILE, is_network
from pumpbook.io.epanet.solving import SolvedNetwork
from pumpbook.io.epanet.units import shown_units
from pumpbook.io.project import storage
from pumpbook.io.project.forms import ProjectForms, project_units
from pumpbook.io.project.solving import SolvedProject, solve_project
from pumpbook.io.text import decode, read_file
from pumpbook.network.solution import solve_network
from pumpbook.units import UnitSystem


def solve(
    path: str | PathLike[str], /, *, units: str | None = None, strict: bool = False
) -> SolvedProject | SolvedNetwork:
    """Solve a project or an EPANET file. Warnings are worded in `units`, or else in its own.

    Either answer has `results`, `nodes`, `links`, `warnings` and `to_dict()`, in coherent SI.
    With `strict`, a project that would borrow a sample product's value is refused.
    """
    shown = UnitSystem.parse(units) if units else None
    data = read_file(Path(path), LARGEST_FILE)
    text = decode(data)
    # A file that is neither is refused as what its name says it is.
    is_named_inp = Path(path).suffix.lower() in (".inp", ".net")
    if is_network(text) or (is_named_inp and not text.lstrip().startswith("{")):
        network = parse_network(text)
        return SolvedNetwork(solve_network(network), shown or shown_units(network.flow_units))
    document = storage.loads(data)
    return solve_project(ProjectForms(document), shown or project_units(document), strict=strict)
