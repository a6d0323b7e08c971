"""Values sorted into a few colour classes with round limits, and the key that explains them."""

from itertools import pairwise
from math import ceil, floor, log10

import numpy as np
from markupsafe import Markup

from pumpbook.network.sparse import Floats, Indexes
from pumpbook.units import UnitSystem
from pumpbook.units.numbers import plain_number
from pumpbook.units.quantities import Quantity
from pumpbook_site.markup import tag

CLASSES = 5


def round_limits(low: float, high: float) -> list[float]:
    """At most four round values that divide a range.

    >>> round_limits(290, 580), round_limits(0, 1.2)
    ([300.0, 400.0, 500.0], [0.25, 0.5, 0.75, 1.0])
    """
    span = max(high - low, 0.2 * abs(high), 0.01)
    decade = 10.0 ** floor(log10(span / CLASSES))
    for step in (decade * each for each in (1, 2, 2.5, 5, 10, 20)):
        counts = range(floor(low / step) + 1, ceil(high / step))
        if len(counts) < CLASSES:
            break
    return [count * step for count in counts] or [ceil(high / step) * step or step]


class ColourScale:
    """`prefix` and a shade from 0 to 4 make a CSS class. A few extremes do not set the limits."""

    def __init__(
        self, title: str, prefix: str, sample: Floats, quantity: Quantity, units: UnitSystem
    ) -> None:
        self.title, self.prefix = f"{title} ({units.label(quantity)})", prefix
        self._per_si = units.number(1.0, quantity)
        ordered = np.sort(sample) * self._per_si if len(sample) else np.zeros(1)
        extremes = len(ordered) // 50
        self._limits = round_limits(ordered.item(extremes), ordered.item(-1 - extremes))
        self._shades = np.linspace(0, CLASSES - 1, len(self._limits) + 1).round().astype(np.intp)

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
