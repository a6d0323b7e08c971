"""The head that a discharge needs against flow, as straight pieces between exact samples.

Lines in series add heads and branches add flows, so a tree of any depth is composed in one pass
with no nested iteration. The solver adds samples around its answer until the balances close.
"""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from pumpbook.errors import InputError
from pumpbook.numerics import interpolate
from pumpbook.piping.pipe import mean_velocity, velocity_head
from pumpbook.systems.layout import PlacedElement, Route

Points = list[tuple[float, float]]


@dataclass(frozen=True)
class HeadCurve:
    """Total head against flow. Head rises strictly; flow may stand still while a branch is shut."""

    flows: Sequence[float]
    heads: Sequence[float]

    @classmethod
    def through(cls, points: Points) -> "HeadCurve":
        heads = [points[0][1]]
        for _, head in points[1:]:
            heads.append(max(head, heads[-1] + 1e-14 * (1 + abs(head))))
        return cls([flow for flow, _ in points], heads)

    def head_at(self, flow: float) -> float:
        """The least head that drives `flow`."""
        return self.blend(self.heads, flow)

    def flow_at(self, head: float) -> float:
        return interpolate(head, self.heads, self.flows)

    def blend(self, values: Sequence[float], flow: float) -> float:
        """Interpolate values given at this curve's points."""
        i = bisect_left(self.flows, flow)
        if not 0 < i < len(values):
            return values[min(i, len(values) - 1)]
        share = (flow - self.flows[i - 1]) / (self.flows[i] - self.flows[i - 1])
        return values[i - 1] + (values[i] - values[i - 1]) * share


@dataclass(frozen=True)
class RouteCurves:
    """A route's curve at its inlet, with what is needed to share a flow among its branches.

    `beyond` is what would be needed at each crest and valve, were the rest of the line in control.
    """

    route: Route
    inlet: HeadCurve
    after_valves: dict[int, HeadCurve]
    beyond: dict[int, HeadCurve]
    tee: HeadCurve | None = None
    branches: tuple["RouteCurves", ...] = ()
    branch_flows: list[list[float]] = field(default_factory=list)

    def walk(self) -> Iterator["RouteCurves"]:
        yield self
        for branch in self.branches:
            yield from branch.walk()

    def shares(self, flow: float) -> list[float]:
        assert self.tee
        shares = [self.tee.blend(flows, flow - self.route.drawn) for flows in self.branch_flows]
        # Round-off must not open a branch that is shut.
        return [
            flows[0] if share - flows[0] < 1e-13 * flow else share
            for flows, share in zip(self.branch_flows, shares, strict=True)
        ]


def compose_curves(
    route: Route, top: float, samples: Callable[[Route], Collection[float]]
) -> RouteCurves:
    """The curves of a route up to the flow `top`, exact at each route's `samples`."""
    branches = tuple(compose_curves(branch, top, samples) for branch in route.branches)
    flows = sorted(flow for flow in samples(route) if route.least_flow <= flow <= top)
    tee, branch_flows = None, []
    if branches:
        heads = sorted({head for branch in branches for head in branch.inlet.heads})
        branch_flows = [[branch.inlet.flow_at(head) for head in heads] for branch in branches]
        tee = HeadCurve([sum(each) for each in zip(*branch_flows, strict=True)], heads)
        known = [(flow + route.drawn, head) for flow, head in zip(tee.flows, heads, strict=True)]
        added = [(flow, tee.head_at(flow - route.drawn)) for flow in flows if flow < known[-1][0]]
        points = _cut(sorted({*known, *added}), top)
    else:
        points = [(flow, route.destination_head + route.exit_loss(flow)) for flow in flows]

    after_valves, beyond, end = {}, {}, len(route.placed)
    for index in reversed(range(end)):
        placed = route.placed[index]
        if placed.element.is_regulating:
            points = _with_losses(points, route, index + 1, end)
            after_valves[index] = HeadCurve.through(points)
            points, end = _cut(points, _valve_limit(placed, points)), index + 1
        if index in route.controlling:
            points, end = _with_losses(points, route, index, end), index
            beyond[index] = HeadCurve.through(points)
            points = _at_least(points, [route.least_head(index, flow) for flow, _ in points])
    curve = HeadCurve.through(_with_losses(points, route, 0, end))
    return RouteCurves(route, curve, after_valves, beyond, tee, branches, branch_flows)


def _with_losses(points: Points, route: Route, start: int, end: int) -> Points:
    return [(flow, head + sum(route.losses(flow)[start:end])) for flow, head in points]


def _at_least(points: Points, floors: Sequence[float]) -> Points:
    """The higher of two curves. Without the corner where they cross, the solver creeps."""
    raised = [(points[0][0], max(points[0][1], floors[0]))]
    for ((start, before), low), ((end, after), high) in pairwise(zip(points, floors, strict=True)):
        if (before - low) * (after - high) < 0:
            share = (before - low) / (before - low - after + high)
            raised.append((start + share * (end - start), low + share * (high - low)))
        raised.append((end, max(after, high)))
    return raised


def _cut(points: Points, limit: float) -> Points:
    if limit >= points[-1][0]:
        return points
    curve = HeadCurve(*zip(*points, strict=True))
    return [*(point for point in points if point[0] < limit), (limit, curve.head_at(limit))]


def held_head(placed: PlacedElement, setting: float, flow: float) -> float:
    """Total head after a valve that holds the gauge pressure `setting`."""
    velocity = mean_velocity(flow - placed.drawn, placed.conditions.outlet_bore)
    return placed.elevations[1] + placed.conditions.liquid.head(setting) + velocity_head(velocity)


def _valve_limit(placed: PlacedElement, downstream: Points) -> float:
    """The most that a valve lets its line carry. A held pressure also fixes the flow."""
    valve = placed.element
    if valve.held_flow is not None:
        limit = valve.held_flow + placed.drawn
        if limit < downstream[0][0]:
            problem = "The draw-offs after this valve take more than this. Raise the setting."
            raise InputError(f"{valve.id}.flow", problem)
        return limit
    assert valve.held_pressure is not None
    last_flow, last_excess = downstream[0][0], 0.0
    for flow, head in downstream:
        excess = head - held_head(placed, valve.held_pressure, flow)
        if excess > 0:
            return last_flow + (flow - last_flow) * last_excess / (last_excess - excess)
        last_flow, last_excess = flow, excess
    return last_flow
