"""Small projects for tests."""

from pumpbook.io.examples import example_project
from pumpbook.io.project.editing import set_text
from pumpbook.io.project.forms import ProjectForms
from pumpbook.io.project.solving import solve_project
from pumpbook.units import SI


def solved(document, units=SI):
    return solve_project(ProjectForms(document)).result(units)


def changed(document, edits):
    """A project, or the example of that name, with text typed into fields by path."""
    document = example_project(document) if isinstance(document, str) else document
    for path, text in edits.items():
        document = set_text(document, path, text, SI)
    return document


def verdicts(project):
    """Each check's status by its id, less any pump's number."""
    return {check.id.partition(":")[0]: check.status for check in reversed(project.solution.checks)}


def pump(head, flows=(0, 50, 100, 150), **fields):
    """A pump with `head(flow)` in m and m³/h."""
    return {**fields, "points": [{"flow": f"{q} m³/h", "head": f"{head(q)} m"} for q in flows]}


def loss(coefficient):
    """An element that loses `coefficient` × flow², in m and m³/h."""
    return {"kind": "equipment", "drop": f"{coefficient * 1e4} m", "rated_flow": "100 m³/h"}


# So wide and short that it loses nothing and has no velocity head.
IDEAL_PIPE = {"kind": "pipe", "length": "1e-6 m", "diameter": "20 m"}


def quadratic_system(static, friction, *pumps, flow=100, **parts):
    """The system `static + friction × flow²`, in m and m³/h."""
    return {
        "duty": {"flow": f"{flow} m³/h"},
        "supply": {"level": "0 m"},
        "station": {"elevation": "0 m"},
        "pumps": list(pumps),
        "discharge": [loss(friction), IDEAL_PIPE],
        "destination": {"level": f"{static} m", "exit_k": "0"},
        **parts,
    }


def per_hour(flow):
    return flow * 3600
