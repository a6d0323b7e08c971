"""Project files of real installations, and what their checks say."""

from pathlib import Path

from pumpbook.io.project import storage
from pumpbook.units import SI
from support.projects import IDEAL_PIPE, changed, solved

FOLDER = Path(__file__).parents[1] / "core" / "systems" / "installations"
FOOT, G = 0.3048, 9.80665


def document(name):
    return storage.loads((FOLDER / f"{name}.json").read_bytes())


def job(name, **edits):
    return solved(changed(document(name), {k.replace("__", "."): v for k, v in edits.items()}))


def check(project, topic):
    return next(each for each in project.solution.checks if each.id.startswith(topic))


def said(project, topic):
    return SI.say(check(project, topic).sentence)


def level(length, end=None):
    """A pipe that loses nothing."""
    return IDEAL_PIPE | {"length": f"{length} m"} | ({"end_elevation": f"{end} m"} if end else {})
