"""The colours of the map: nodes by pressure and links by velocity."""

from itertools import pairwise
from math import ceil, floor, log10
from typing import NamedTuple

from markupsafe import Markup

from pumpbook.arrays import Floats, Indexes, np
from pumpbook.network.devices import SHUT
from pumpbook.network.model import Network
from pumpbook.network.solution import NetworkSolution
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook_site.markup import join, tag

_COLOURS = 5


def round_limits(low: float, high: float) -> list[float]:
    """At most four round values that divide a range.

    >>> round_limits(290, 580), round_limits(0, 1.2)
    ([300.0, 400.0, 500.0], [0.25, 0.5, 0.75, 1.0])
    """
    span = max(high - low, 0.2 * abs(high), 0.01)
    decade = 10.0 ** floor(log10(span / _COLOURS))
    for step in (decade * each for each in (1, 2, 2.5, 5, 10, 20)):
        counts = range(floor(low / step) + 1, ceil(high / step))
        if len(counts) < _COLOURS:
            break
    return [count * step for count in counts] or [ceil(high / step) * step or step]


class ColourScale:
    """Sorts values into a few colours with round limits, which a few extremes do not affect.

    `prefix` and a shade from 0 to 4 make a CSS class.
    """

    def __init__(
        self, title: str, prefix: str, sample: Floats, quantity: Quantity, units: UnitSystem
    ) -> None:
        self.title, self.prefix = f"{title} ({units.label(quantity)})", prefix
        self._per_si = units.number(1.0, quantity)
        ordered = np.sort(sample) * self._per_si if len(sample) else np.zeros(1)
        extremes = len(ordered) // 50
        self._limits = round_limits(ordered.item(extremes), ordered.item(-1 - extremes))
        self._shades = np.linspace(0, _COLOURS - 1, len(self._limits) + 1).round().astype(np.intp)

    def shades(self, values: Floats) -> Indexes:
        return self._shades[np.searchsorted(self._limits, values * self._per_si, side="right")]

    def key(self) -> Markup:
        limits = [plain_number(limit, 5).replace("-", "−") for limit in self._limits]
        between = (f"{low} to {high}" for low, high in pairwise(limits))
        labels = (f"Under {limits[0]}", *between, f"{limits[-1]} or more")
        entries = (
            tag("li", tag(f"i.{self.prefix}{shade}"), label)
            for shade, label in zip(self._shades, labels, strict=True)
        )
        return tag(f"div.key.key-{self.prefix}", tag("strong", self.title), tag("ul", entries))


class Colours(NamedTuple):
    """The CSS class of each node and of each link, and the key to them."""

    nodes: list[str]
    links: list[str]
    key: Markup


def colours_of(network: Network, solution: NetworkSolution | None, units: UnitSystem) -> Colours:
    if solution is None:
        return Colours(["plain"] * len(network.nodes), ["plain"] * len(network.links), Markup())
    is_live = np.array([node.kind == "junction" for node in network.nodes]) & ~solution.is_cut_off
    # The low pressure at a pump's inlet would stretch the key for all the rest.
    inlets = {solution.link(pump).start for pump in solution.pumps}
    is_typical = is_live & [node.id not in inlets for node in network.nodes]
    pressure = ColourScale("Pressure", "p", solution.pressures[is_typical], q.GAUGE_PRESSURE, units)
    velocity = ColourScale("Velocity", "v", solution.velocities, q.VELOCITY, units)
    shades = zip(pressure.shades(solution.pressures).tolist(), is_live, strict=True)
    speeds = velocity.shades(solution.velocities).tolist()
    return Colours(
        [f"p{shade}" if live else "plain" for shade, live in shades],
        [
            "shut" if state in SHUT else "plain" if link.kind == "pump" else f"v{shade}"
            for shade, state, link in zip(speeds, solution.states, network.links, strict=True)
        ],
        join(pressure.key(), velocity.key()),
    )
