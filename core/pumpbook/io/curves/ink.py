"""The ink on an upright picture of a chart: where lines cut each column, and which are grid."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any, NamedTuple

from pumpbook.arrays import Floats, np

Colour = tuple[float, float, float]
# Dark marks taller than this many pixels are background, and so are pale lines thinner than that.
_TALLEST_CUT, _PALE_LINE = 49, 7
# The least share of the paper's light that ink takes away.
_FAINTEST = 0.09
# Grid lines are looked for in this many strips, of which they must cross this share.
_STRIPS, _GRID_SHARE = 32, 0.72
_STEEPEST_GRID = 0.04


class Cut(NamedTuple):
    """Where a line passes through one column of pixels.

    `weight` is the pixels of solid ink that it amounts to, and `colour` is the share of that which
    is taken from red, green and blue. It `is_grid` if a grid line accounts for all of it.
    """

    middle: float
    top: float
    bottom: float
    weight: float
    colour: Colour
    is_grid: bool


def _spread(values: Any, window: int, pick: Callable[..., Any]) -> Any:
    """The greatest or least value in a window of rows about each row."""
    values, reach = (
        values[np.clip(np.arange(len(values) + window - 1) - window // 2, 0, len(values) - 1)],
        1,
    )
    while reach < window:
        step = min(reach, window - reach)
        values, reach = pick(values[step:], values[:-step]), reach + step
    return values


def _ranked(values: Any, share: float = 0.5) -> Any:
    """A quantile of the rows. numpy's own imports modules that the site does not ship."""
    return np.sort(values, 0)[int(share * (len(values) - 1))]


def _without_dark(values: Any, window: int) -> Any:
    return _spread(_spread(values, window, np.maximum), window, np.minimum)


class Ink:
    """The cuts in every `stride`th column of a picture, which is given as rows of RGB bytes.

    Ink is measured against the paper just above and below it, so uneven light does not matter, and
    upright lines vanish. Grid lines are those that run level between the columns `across`.
    """

    def __init__(self, pixels: bytes, width: int, across: tuple[float, float], stride: int) -> None:
        image = np.frombuffer(pixels, np.uint8).reshape(-1, width, 3)[:, ::stride]
        self.stride, self.height, self.count = stride, image.shape[0], image.shape[1]
        first, last = sorted(min(max(round(x / stride), 0), self.count - 1) for x in across)
        sample = image[::3, first : last + 1 : 3].max(2).ravel()
        darkest, usual, palest = (int(_ranked(sample, share)) for share in (0.01, 0.5, 0.997))
        is_on_black = usual < 100 and palest - usual > 2 * (usual - darkest)
        image = 255 - image if is_on_black else np.ascontiguousarray(image)
        paper = _without_dark(255 - _without_dark(255 - image, _PALE_LINE), _TALLEST_CUT)
        self._taken = (paper.astype(np.float32) - image) / (paper + np.float32(25))
        self.darkness = np.maximum(self._taken @ np.array([0.35, 0.4, 0.25], np.float32), 0)
        light = paper[:, :, 1].T
        self._is_hidden = light < 0.7 * _without_dark(light, 9)
        self._find_cuts()
        self._mark_grid(first, last)
        self._cuts: dict[int, list[Cut]] = {}

    def _find_cuts(self) -> None:
        dark = np.pad(self.darkness.T, ((0, 0), (1, 1)))
        # Most of a chart is bare paper, so this is its noise.
        faintest = max(_FAINTEST, 3 * float(_ranked(dark[::3, ::3].ravel(), 0.6)))
        # A faint fringe, such as JPEG leaves, must not join a line to its neighbour.
        is_ink = dark > np.maximum(faintest, 0.35 * _spread(dark.T, 5, np.maximum).T)
        edges = np.flatnonzero(np.diff(is_ink.ravel())) + 1
        starts, ends = edges[::2], edges[1::2]
        rows = np.arange(self.height + 2) - 0.5

        def total(values: Any) -> Floats:
            sums: Floats = np.add.reduceat(values, edges)[::2] if len(edges) else values[:0]
            return sums

        self._column, top = np.divmod(starts, self.height + 2)
        self._top, self._bottom = top - 1.0, top - 1.0 + ends - starts
        self._weight = total(dark.ravel())
        self._middle = total((dark * rows).ravel()) / self._weight
        taken = np.pad(self._taken.transpose(1, 0, 2), ((0, 0), (1, 1), (0, 0))).reshape(-1, 3)
        colour = np.maximum(total(taken), 1e-6)
        self._colour = colour / colour.sum(1, keepdims=True)

    def _level_lines(self, first: int, last: int) -> list[tuple[float, float]]:
        """The row at the middle column, and the rise for each column, of each long level line."""
        inside = (first <= self._column) & (self._column <= last)
        strips = (self._column[inside] - first) * _STRIPS // (last + 1 - first)
        counts = np.zeros((self.height + 1, _STRIPS))
        np.add.at(counts, (self._middle[inside].astype(int), strips), 1)
        near = counts + np.roll(counts, 1, 0) + np.roll(counts, -1, 0)
        crosses = np.minimum(near / max(0.25 * (last - first) / _STRIPS, 1), 1) + 1e-4 * counts
        span = (last - first) * self.stride
        most = round(_STEEPEST_GRID * span) + 1
        rises, places = np.arange(-most, most + 1), (np.arange(_STRIPS) + 0.5) / _STRIPS - 0.5
        padded, shares = (
            np.pad(crosses, ((most, most), (0, 0))),
            np.zeros((len(rises), len(counts))),
        )
        for strip, place in enumerate(places):
            shifts = most + np.rint(rises * place).astype(int)
            shares += padded[shifts[:, None] + np.arange(len(counts)), strip] / _STRIPS
        best, rise = shares.max(0), rises[shares.argmax(0)] / max(last - first, 1)
        rows = np.flatnonzero((best > _GRID_SHARE) & (best == _spread(best, 5, np.maximum)))
        # A flat curve is long and straight too, but it slopes against the rest.
        usual = _ranked(rise[rows]) if len(rows) else 0
        return [
            (row + 0.5, rise[row]) for row in rows if abs(rise[row] - usual) < 0.015 * self.stride
        ]

    def _mark_grid(self, first: int, last: int) -> None:
        self._is_grid = np.zeros(len(self._column), bool)
        order = np.argsort(self._middle)
        middles, lines = self._middle[order], []
        for row, rise in self._level_lines(first, last):
            reach = abs(rise) * self.count + 3
            near = order[slice(*np.searchsorted(middles, (row - reach, row + reach)))]
            along = row + rise * (self._column[near] - (first + last) / 2)
            if len(on := near[abs(self._middle[near] - along) < 2.2]):
                lines.append((on, _ranked(self._weight[on]), _ranked(self._colour[on])))
        usual = _ranked([colour for _, _, colour in lines] or [[1 / 3] * 3])
        for on, weight, colour in lines:
            if min(abs(colour - usual).sum(), abs(colour - 1 / 3).sum()) < 0.2:
                self._is_grid[on[self._weight[on] < 1.3 * weight + 0.1]] = True

    def cuts(self, column: int, top: float, bottom: float) -> list[Cut]:
        """The cuts in a column that reach between two rows."""
        if column not in self._cuts:
            own = slice(*np.searchsorted(self._column, (column, column + 1)))
            facts = (
                self._middle,
                self._top,
                self._bottom,
                self._weight,
                self._colour,
                self._is_grid,
            )
            self._cuts[column] = list(map(Cut, *(each[own].tolist() for each in facts)))
        cuts = self._cuts[column]
        start = bisect_left(cuts, top, key=lambda cut: cut.bottom)
        return cuts[start : bisect_left(cuts, bottom, start, key=lambda cut: cut.top)]

    def is_hidden(self, column: int, row: float) -> bool:
        """Whether an upright line would hide a curve here."""
        return bool(self._is_hidden[column, min(max(int(row), 0), self.height - 1)])
