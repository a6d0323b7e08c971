"""The colours of the map: nodes by pressure and links by velocity."""

from itertools import pairwise
from math import ceil, floor, log10
from typing import NamedTuple

from markupsafe import Markup

from pumpbook.arrays import Floats, Indexes, np
from pumpbook.network.devices import SHUT
from pumpbook.network.model import Network
from pumpbook.network.solution import NetworkSolution
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook_site.markup import join, tag

_COLOURS = 5
# The least range of one colour, so that a small difference does not look like a large one.
_PRESSURE_STEP = Measure(50e3, q.GAUGE_PRESSURE)
_VELOCITY_STEP = Measure(0.5, q.VELOCITY)


def round_limits(low: float, high: float, least: float) -> list[float]:
    """Four round values about a range, in equal steps of `least` or more.

    >>> round_limits(428, 432, 50), round_limits(0, 0.38, 0.5)
    ([350.0, 400.0, 450.0, 500.0], [0.5, 1.0, 1.5, 2.0])
    """
    decade = 10.0 ** floor(log10(max((high - low) / _COLOURS, least)))
    for step in (decade * each for each in (1, 2, 2.5, 5, 10, 20)):
        if step >= 0.999 * least and ceil(high / step) - floor(low / step) <= _COLOURS:
            break
    spare = _COLOURS - max(ceil(high / step) - floor(low / step), 1)
    first = floor(low / step) + 1 - spare // 2
    first = max(first, 1) if low >= 0 else first
    return [(first + count) * step for count in range(_COLOURS - 1)]


class ColourScale:
    """Sorts values into a few colours with round limits, which a few extremes do not affect.

    `prefix` and a shade from 0 to 4 make a CSS class.
    """

    def __init__(
        self, title: str, prefix: str, sample: Floats, least: Measure, units: UnitSystem
    ) -> None:
        quantity = least.quantity
        self.title, self.prefix = f"{title}, {units.label(quantity)}", prefix
        self._per_si = units.number(1.0, quantity)
        ordered = np.sort(sample) * self._per_si if len(sample) else np.zeros(1)
        extremes = len(ordered) // 50
        low, high = ordered.item(extremes), ordered.item(-1 - extremes)
        self._limits = round_limits(low, high, least.value * self._per_si)

    def shades(self, values: Floats) -> Indexes:
        return np.searchsorted(self._limits, values * self._per_si, side="right")

    def key(self) -> Markup:
        limits = [plain_number(limit, 5).replace("-", "−") for limit in self._limits]
        between = (f"{low} to {high}" for low, high in pairwise(limits))
        labels = (f"Under {limits[0]}", *between, f"{limits[-1]} or more")
        entries = (
            tag("li", tag(f"i.{self.prefix}{shade}"), label) for shade, label in enumerate(labels)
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
    pressure = ColourScale("Pressure", "p", solution.pressures[is_typical], _PRESSURE_STEP, units)
    velocity = ColourScale("Velocity", "v", solution.velocities, _VELOCITY_STEP, units)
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
