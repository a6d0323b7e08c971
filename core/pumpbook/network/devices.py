"""Links that can change state: check valves, pumps, control valves, and pipes at a tank's limit.

The conditions are those of EPANET 2.2, so that a model settles into the same state.
"""

from collections.abc import Callable
from math import copysign, inf

from pumpbook.network.model import Link, Network
from pumpbook.network.pumps import NetworkPump, along_segments, pump_of
from pumpbook.units.constants import FOOT

HEAD_TOLERANCE = 0.0005 * FOOT
FLOW_TOLERANCE = 0.0001 * FOOT**3
# Slopes of head against flow [s/m²]. A shut link leaks a trace, which gives a head to the nodes
# behind it, and no link is quite without loss.
SHUT_SLOPE = 1e8 / FOOT**2
LEAST_SLOPE = 1e-6 / FOOT**2
_LEAST_FLOW = 1e-9
_MOST_STALLS = 4

# A pump is "stalled" by too much head, and a link is "blocked" by a full or empty tank. A valve
# that cannot reach its setting is "unable", and stands open.
SHUT = ("closed", "stalled", "blocked")

Law = tuple[float, float]


def _tangent(function: Callable[[float], float], flow: float) -> Law:
    value = function(flow)
    return value, max((function(flow * (1 + 1e-6)) - value) / (flow * 1e-6), LEAST_SLOPE)


class Device:
    """A link that is always as its status says, unless a tank blocks it."""

    # Pressure valves are looked at after every iteration, and the others less often.
    is_checked_often = False

    def __init__(self, link: Link, network: Network) -> None:
        self.link = link
        self.state: str = "closed" if link.status == "closed" else "open"
        self.ends = [network.nodes[network.node_index[name]] for name in (link.start, link.end)]

    @property
    def k(self) -> float:
        return self.link.k

    def law(self, flow: float, plain_loss: float) -> Law | None:
        """Its loss and the slope of that while open, if they are not those of a pipe."""
        if self.link.system_loss is None:
            return None
        loss, slope = _tangent(self.link.system_loss, max(abs(flow), _LEAST_FLOW))
        return loss * flow / max(abs(flow), _LEAST_FLOW), slope

    def update_state(self, flow: float, upstream: float, downstream: float) -> bool:
        """Take the state that this flow and these heads call for. True if it has changed."""
        before = self.state
        if self.link.status != "closed":
            self.state = "open" if before == "blocked" else before
            self.state = self._next_state(flow, upstream, downstream)
            if self.state not in SHUT and self._is_blocked(flow, upstream - downstream):
                self.state = "blocked"
        return self.state != before

    def _next_state(self, flow: float, upstream: float, downstream: float) -> str:
        if self.link.status != "check":
            return self.state
        drop = upstream - downstream
        if flow < -FLOW_TOLERANCE or drop < -HEAD_TOLERANCE:
            return "closed"
        return "open" if drop > HEAD_TOLERANCE else self.state

    def _is_blocked(self, flow: float, drop: float) -> bool:
        for outward, tank in zip((1, -1), self.ends, strict=True):
            if tank.kind != "tank" or tank.diameter == 0:
                continue
            fills = outward * drop < -HEAD_TOLERANCE or outward * flow < -FLOW_TOLERANCE
            drains = outward * drop > HEAD_TOLERANCE and not fills
            if self.link.kind == "pump":
                fills, drains = outward < 0, outward > 0
            is_full = tank.level >= tank.highest_level - HEAD_TOLERANCE and not tank.overflows
            if (fills and is_full) or (drains and tank.level <= tank.lowest_level + HEAD_TOLERANCE):
                return True
        return False


class PumpDevice(Device):
    """A pump, which stalls if the head across it is more than it can give."""

    def __init__(self, link: Link, network: Network) -> None:
        super().__init__(link if link.setting else link._replace(status="closed"), network)
        self.pump = pump_of(link, network)
        self.has_curve = bool(link.curve or link.system_pump)
        self.span = (
            self.pump.curve_span if isinstance(self.pump, NetworkPump) else self.pump.data_span
        )
        self.was_starved = False
        self._stalls = 0

    def law(self, flow: float, plain_loss: float) -> Law:
        loss, slope = _tangent(lambda q: -self.pump.head(q), max(abs(flow), _LEAST_FLOW))
        if not self.has_curve:
            self.was_starved |= flow < FLOW_TOLERANCE
            return (loss, slope) if slope < SHUT_SLOPE else (-SHUT_SLOPE * flow, SHUT_SLOPE)
        # Turned about the shut-off point, so that reverse flow needs more than shut-off head.
        return (loss if flow >= 0 else -2 * self.pump.head(0) - loss), slope

    def _next_state(self, flow: float, upstream: float, downstream: float) -> str:
        # EPANET stops a pump at the first point of its curve. Where that would start and stop it
        # for ever, the curve is continued to zero flow.
        first = self.span[0] if self._stalls < _MOST_STALLS else 0.0
        highest = inf
        if self.has_curve:
            highest = self.pump.head(self.pump.peak_flow if self.link.system_pump else first)
        if downstream - upstream <= highest + HEAD_TOLERANCE:
            return "open"
        self._stalls += self.state == "open"
        return "stalled"


class ThrottleDevice(Device):
    """A valve whose setting is its loss coefficient."""

    @property
    def k(self) -> float:
        return self.link.setting if self.link.status == "active" else self.link.k


class BreakerValve(Device):
    """A valve that loses a fixed head, unless it would lose more when wide open."""

    def law(self, flow: float, plain_loss: float) -> Law | None:
        setting = self.link.setting if self.link.status == "active" else 0.0
        return (setting, LEAST_SLOPE) if setting > abs(plain_loss) else None


class CurveValve(Device):
    """A valve whose loss follows a curve."""

    def law(self, flow: float, plain_loss: float) -> Law:
        size = max(abs(flow), _LEAST_FLOW)
        loss, slope = _tangent(lambda q: along_segments(self.link.curve, q), size)
        return copysign(1, flow) * loss, slope


class FlowValve(Device):
    """A valve that limits the flow to its setting."""

    def __init__(self, link: Link, network: Network) -> None:
        super().__init__(link, network)
        self.state = link.status

    def law(self, flow: float, plain_loss: float) -> Law | None:
        is_active = self.state == "active"
        return (SHUT_SLOPE * (flow - self.link.setting), SHUT_SLOPE) if is_active else None

    def _next_state(self, flow: float, upstream: float, downstream: float) -> str:
        if self.link.status != "active":
            return self.state
        if upstream - downstream < -HEAD_TOLERANCE or flow < -FLOW_TOLERANCE:
            return "unable"
        return "active" if flow >= self.link.setting else self.state


class ImposedFlow(FlowValve):
    """Stands in for a pump, to find the head that the network asks of it."""

    def update_state(self, flow: float, upstream: float, downstream: float) -> bool:
        return False


class PressureValve(Device):
    """A valve that holds the head after it (reducing) or before it (sustaining)."""

    is_checked_often = True

    def __init__(self, link: Link, network: Network) -> None:
        super().__init__(link, network)
        self.state = link.status
        self.reduces = link.kind == "prv"
        self.held_head = self.ends[self.reduces].elevation + link.setting
        self.open_resistance = 0.0

    def _next_state(self, flow: float, upstream: float, downstream: float) -> str:
        if self.link.status != "active":
            return self.state
        # Heads as margins over the setting, signed so that both kinds of valve read alike.
        if self.reduces:
            free, held = upstream - self.held_head, downstream - self.held_head
        else:
            free, held = self.held_head - downstream, self.held_head - upstream
        if self.state == "closed":
            if upstream <= downstream + HEAD_TOLERANCE or held > -HEAD_TOLERANCE:
                return "closed"
            return "open" if free < -HEAD_TOLERANCE else "active"
        if flow < -FLOW_TOLERANCE:
            return "closed"
        if self.state == "active":
            return "open" if free - self.open_resistance * flow**2 < -HEAD_TOLERANCE else "active"
        return "active" if self.state == "open" and held > HEAD_TOLERANCE else self.state


_KINDS: dict[str, type[Device]] = {
    "pipe": Device,
    "pump": PumpDevice,
    "prv": PressureValve,
    "psv": PressureValve,
    "fcv": FlowValve,
    "tcv": ThrottleDevice,
    "pbv": BreakerValve,
    "gpv": CurveValve,
}


def device_for(link: Link, network: Network) -> Device:
    return _KINDS[link.kind](link, network)
