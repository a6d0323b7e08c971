"""The example networks that ship with pumpbook."""

from functools import cache
from importlib.resources import files

from pumpbook.io.epanet.reading import read_network
from pumpbook.network.model import Network

# Ids are file names, and appear in links.
EXAMPLES = {
    "loop": "Pumped loop",
    "three-reservoirs": "Three reservoirs",
    "irrigation": "Irrigation laterals",
}
FIRST = "loop"


@cache
def example(name: str) -> Network:
    return read_network((files("pumpbook.io") / "examples" / f"{name}.inp").read_bytes())
