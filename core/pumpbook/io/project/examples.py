"""The example projects that ship with pumpbook."""

from functools import cache
from importlib.resources import files

from pumpbook.io.project import storage
from pumpbook.io.project.schema import Document

# Ids are file names, and appear in links.
EXAMPLES = {
    "tank-transfer": "Tank transfer, 200 gpm",
    "industrial": "Industrial hot water, 500 gpm",
    "house": "House supply, 10 gpm",
    "speed-and-trim": "Speed and trim",
    "parallel-pumps": "Unequal pumps in parallel",
    "over-a-hill": "Polyethylene main over a hill",
    "series-pumps": "Multistage pumps in series",
    "branches": "Two branches",
    "control-valve": "Flow control valve",
    "envelope": "Cases and uncertainty",
    "viscous-oil": "Viscous oil",
    "gear-pump": "Gear pump on heavy oil",
    "energy": "Throttle, trim or drive",
    "blank": "Blank system",
}
FIRST = "tank-transfer"


@cache
def example(name: str) -> Document:
    return storage.loads((files("pumpbook.io") / "examples" / f"{name}.json").read_bytes())
