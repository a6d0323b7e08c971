"""What one pump does at its operating point, in a line or in a network."""

from dataclasses import dataclass, field

from pumpbook.liquids.liquid import Liquid
from pumpbook.pumps.performance import temperature_rise
from pumpbook.pumps.pump import Pump


@dataclass(frozen=True)
class PumpDuty:
    """One pump at its operating point. A figure that its data cannot give is None.

    Attributes
    ----------
    pump : The pump, as it performs on the liquid.
    flow : Through this pump [m³/s].
    head : Added by this pump [m].
    efficiency : A fraction, from 0 to 1.
    power : At the shaft [W].
    npsh_required, npsh_available : At its inlet [m].
    temperature_rise : Of the liquid that passes through it [K].
    share_of_best, npsh_margin : Follow from those above.

    >>> import pumpbook
    >>> (duty,) = pumpbook.solve(pumpbook.example("tank-transfer")).solution.pump_duties
    >>> round(duty.flow, 4), round(duty.head, 1)  # the data book's 200 gpm at 296 ft
    (0.0126, 90.2)
    """

    pump: Pump = field(repr=False)
    flow: float
    head: float
    efficiency: float | None = None
    power: float | None = None
    npsh_required: float | None = None
    npsh_available: float | None = None
    temperature_rise: float | None = None

    @classmethod
    def at(
        cls, pump: Pump, flow: float, head: float, liquid: Liquid, npsh_available: float | None
    ) -> "PumpDuty":
        """The duty at this flow and head, with the other figures read from the pump's curves."""
        efficiency, rise = pump.efficiency(flow), None
        if efficiency and liquid.specific_heat:
            rise = temperature_rise(head, efficiency, liquid.specific_heat)
        power, required = pump.power(flow, liquid.density), pump.npsh_required(flow)
        return cls(pump, flow, head, efficiency, power, required, npsh_available, rise)

    @property
    def share_of_best(self) -> float | None:
        """The flow as a fraction of the best-efficiency flow."""
        return self.pump.best_flow and self.flow / self.pump.best_flow

    @property
    def npsh_margin(self) -> float | None:
        """NPSH available less NPSH required [m]."""
        if self.npsh_available is None or self.npsh_required is None:
            return None
        return self.npsh_available - self.npsh_required
