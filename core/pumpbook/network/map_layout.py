"""Places on a map for the nodes that have none."""

from cmath import exp
from collections import deque

from pumpbook.arrays import Flags, Floats, Indexes, np
from pumpbook.network.model import Network
from pumpbook.network.sparse import hops

_PIVOTS = 20
# About how long a link is on a map that has no scale of its own.
_LINK_LENGTH = 100.0
# Up to this many nodes, the distance between every pair is fitted.
_SMALL = 200
_GOLDEN_ANGLE = 2.39996


def places(network: Network) -> Floats:
    """A row of x and y for each node. Those that are given are kept, unless all are the same."""
    index = network.node_index
    starts = np.array([index[link.start] for link in network.links], dtype=np.intp)
    ends = np.array([index[link.end] for link in network.links], dtype=np.intp)
    given = np.array([(node.x, node.y) for node in network.nodes], dtype=float).reshape(-1, 2)
    is_placed = ~np.isnan(given).any(axis=1)
    if is_placed.sum() > 1 and not np.ptp(given[is_placed], axis=0).any():
        is_placed[:] = False
    if is_placed.all():
        return given
    if len(given) == 1:
        return np.zeros((1, 2))
    if 2 * is_placed.sum() >= len(given):
        return _beside_neighbors(given, starts, ends)
    found = _LINK_LENGTH * _from_distances(len(given), starts, ends)
    source = next((i for i, node in enumerate(network.nodes) if node.kind != "junction"), 0)
    found *= (-1 if found[source, 0] > 0 else 1, 1)
    return _fitted(found, given, is_placed) if is_placed.any() else found


def _fitted(found: Floats, given: Floats, is_placed: Flags) -> Floats:
    """The layout, moved, turned and scaled to suit the few nodes that have a place."""
    spots, known = found @ (1, 1j), given[is_placed] @ (1, 1j)
    spots -= spots[is_placed].mean()
    spread = (np.abs(spots[is_placed]) ** 2).sum()
    turn = np.vdot(spots[is_placed], known - known.mean()) / spread if spread else 1
    spots = spots * (turn or 1) + known.mean()
    spots[is_placed] = known
    return np.column_stack((spots.real, spots.imag))


def _beside_neighbors(given: Floats, starts: Indexes, ends: Indexes) -> Floats:
    """Each node with no place goes a typical link's length from one that has."""
    spots = given[:, 0] + 1j * given[:, 1]
    lengths = np.abs(spots[starts] - spots[ends])
    lengths = lengths[lengths > 0]
    step = 0.7 * lengths.mean() if len(lengths) else _LINK_LENGTH
    neighbors: list[list[int]] = [[] for _ in spots]
    for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
        neighbors[start].append(end)
        neighbors[end].append(start)
    is_placed = ~np.isnan(spots)
    waiting, middle = deque(np.flatnonzero(is_placed).tolist()), spots[is_placed].mean()
    while waiting:
        node = waiting.popleft()
        for other in neighbors[node]:
            if not is_placed[other]:
                spots[other] = spots[node] + step * exp(1j * _GOLDEN_ANGLE * other)
                is_placed[other] = True
                waiting.append(other)
    turns = np.arange(1, (~is_placed).sum() + 1)
    spots[~is_placed] = middle + step * np.sqrt(turns) * np.exp(1j * _GOLDEN_ANGLE * turns)
    return np.column_stack((spots.real, spots.imag))


def _from_distances(size: int, starts: Indexes, ends: Indexes) -> Floats:
    """Classical scaling of the number of links to some far-apart nodes (pivot MDS)."""
    columns = [hops(size, starts, ends, [0])[0]]
    nearest = columns[0]
    for _ in range(min(_PIVOTS, size) - 1):
        columns.append(hops(size, starts, ends, [int(nearest.argmax())])[0])
        nearest = np.minimum(nearest, columns[-1])
    squares = np.column_stack(columns) ** 2
    centered = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    vectors, values, _ = np.linalg.svd(centered, full_matrices=False)
    found: Floats = vectors[:, :2] * np.sqrt(values[:2])
    return _relaxed(found, hops(size, starts, ends, list(range(size)))) if size <= _SMALL else found


def _relaxed(found: Floats, distances: Floats) -> Floats:
    """Stress majorisation, which spreads out the branches that scaling lays on one another."""
    spots = found[:, 0] + 1j * found[:, 1]
    spots *= distances.max() / (2 * np.abs(spots).max())
    spots += 0.1 * np.exp(1j * _GOLDEN_ANGLE * np.arange(len(spots)))
    weights = (distances > 0) / np.maximum(distances, 1) ** 2
    for _ in range(120):
        apart = spots[:, None] - spots
        wanted = spots + distances * apart / np.maximum(np.abs(apart), 1e-9)
        spots = 0.2 * spots + 0.8 * (weights * wanted).sum(axis=1) / weights.sum(axis=1)
    spots -= spots.mean()
    # Turned so that its longest way lies across the page.
    spots *= np.exp(-0.5j * np.angle((spots**2).sum()))
    return np.column_stack((spots.real, spots.imag))
