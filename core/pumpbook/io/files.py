"""The public functions that read a project, and read and write an EPANET file."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any

from pumpbook.errors import InputError, PumpbookWarning, check_type, overflow_refused
from pumpbook.io.epanet.export import export_project
from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.epanet.sections import LARGEST_FILE
from pumpbook.io.epanet.units import flow_units_for
from pumpbook.io.epanet.writing import check_writable, format_network, network_omissions
from pumpbook.io.text import as_path, read_file
from pumpbook.network import Network, NetworkSolution
from pumpbook.network.validation import check_parts
from pumpbook.systems import Study, SystemSolution
from pumpbook.units import SI, UnitSystem

if TYPE_CHECKING:
    from pumpbook.report.result import Result


def read_project(source: str | PathLike[str] | Mapping[str, Any], /) -> Study:
    """A workbench project as a `pumpbook.systems.Study`, to change or to pass to `solve_system`.

    A `PumpbookWarning` names each input that could be read in two ways, was taken from a sample
    product, or is not used.

    Parameters
    ----------
    source : The path of a project file of up to 2 MB, or a project as a dict.

    >>> import pumpbook
    >>> study = read_project(pumpbook.example("tank-transfer"))
    >>> round(study.system.supply.level, 3)  # 24 ft
    7.315
    """
    # A project is read through the forms, which the rest of this package does without.
    from pumpbook.io.project import storage
    from pumpbook.io.project.assembly import assemble
    from pumpbook.io.project.forms import ProjectForms, project_units
    from pumpbook.io.project.solving import input_remarks

    if isinstance(source, Mapping):
        document = storage.from_python(source)
    else:
        limit = storage.LARGEST_FILE + storage.ROOM_FOR_PICTURES
        document = storage.loads(read_file(as_path(source), limit))
    forms, units = ProjectForms(document), project_units(document)
    with overflow_refused():
        study = assemble(forms)
    for path, remark in input_remarks(forms):
        warnings.warn(f"{path}: {units.say(remark)}", PumpbookWarning, stacklevel=2)
    return study


def read_network(source: str | PathLike[str] | bytes, /) -> Network:
    """An EPANET .inp file as a `pumpbook.network.Network`, as it stands at time zero.

    What the file holds that is not modelled, such as rules, is in the network's `notes`, and is
    among the warnings of its solution.

    Parameters
    ----------
    source : A path, or the bytes of a file of up to 20 MB.

    References
    ----------
    The file is read as the engine of EPANET 2.2 reads it.

    >>> network = read_network(b"[JUNCTIONS]\\nFarm 10 5\\n[OPTIONS]\\nUnits LPS")
    >>> network.node("Farm")
    Node.junction('Farm', elevation=10.0, demand=0.005)
    """
    data = source if isinstance(source, bytes) else read_file(as_path(source), LARGEST_FILE)
    return parse_network(data)


def write_network(
    source: "Network | NetworkSolution | SystemSolution | Result[Any]",
    path: str | PathLike[str],
    /,
    *,
    units: str | None = None,
) -> tuple[str, ...]:
    """Write an EPANET 2.2 .inp file, and return a sentence for each thing that it cannot carry.

    The sentences are also in the file, as comments. The file holds one moment, with no patterns
    or rules, so do not write over the model that a network was read from.

    Parameters
    ----------
    source : A network, or the solution or `Result` of a network or a system. A system's fittings
        become one loss coefficient for each pipe, matched at its operating point.
    path : Of the file, which is written in UTF-8 and replaces any that is there.
    units : "si" for flows in m³/h, or "us" for gpm. By default a network keeps the units of its
        file or else has L/s, and a system has m³/h.

    >>> from tempfile import TemporaryDirectory
    >>> from pumpbook.network import Link, Network, Node
    >>> nodes = [Node.reservoir("R", elevation=50), Node.junction("J", demand=0.05)]
    >>> links = [Link.pipe("P", "R", "J", length=1000, diameter=0.2, roughness=100)]
    >>> with TemporaryDirectory() as folder:
    ...     notes = write_network(Network(nodes=nodes, links=links), f"{folder}/a.inp", units="us")
    ...     round(read_network(f"{folder}/a.inp").link("P").length, 6)
    1000.0
    """
    file = as_path(path)
    check_type("units", units or "", str, 'Give "si" or "us".')
    shown = UnitSystem.parse(units) if units else None
    model: Any = getattr(source, "solution", source)
    if isinstance(model, SystemSolution):
        export = export_project(model.base, file.stem, shown or SI)
        text, omissions = export.text, export.omissions
    else:
        network = model.network if isinstance(model, NetworkSolution) else model
        remedy = "Give a Network, or what solve or solve_system returns."
        check_type("source", network, Network, remedy)
        network = replace(network, flow_units=flow_units_for(shown)) if shown else network
        check_parts(network)
        check_writable(network)
        omissions = network_omissions(network)
        text = format_network(network, omissions)
    try:
        file.write_text(text, encoding="utf-8", errors="replace")
    except OSError as error:
        raise InputError(
            "file", f"Cannot write {file}: {error.strerror}. Check the path."
        ) from error
    return omissions
