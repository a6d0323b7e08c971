"""Energy and money. Money is a plain number, in whatever currency the prices are in."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import expm1, log1p

from pumpbook.piping.run import PipeRun
from pumpbook.pumps.motors import electric_power
from pumpbook.pumps.performance import shaft_power
from pumpbook.units import table
from pumpbook.units.constants import FOOT, POUND_FORCE, US_GALLON
from pumpbook.units.quantities import Quantity
from pumpbook.units.table import Dimension, Unit

KILOWATT_HOUR = table.ENERGY["kWh"].factor
YEAR = table.TIME["yr"].factor

MONEY = Quantity("money", table.NUMBER, "", "")
_PER_LENGTH = (Unit("per m", 1, "/m|per metre"), Unit("per ft", 1 / FOOT, "/ft|per foot"))
MONEY_PER_LENGTH = Quantity(
    "cost per length", Dimension("cost per length", "per ft", _PER_LENGTH), "per m", "per ft"
)
_PER_VOLUME = (
    Unit("J/m³", 1),
    Unit("kWh/m³", KILOWATT_HOUR),
    Unit("kWh/1000 gal", KILOWATT_HOUR / (1000 * US_GALLON)),
    Unit("ft·lbf/ft³", POUND_FORCE / FOOT**2),
)
ENERGY_PER_VOLUME = Quantity(
    "energy per volume",
    Dimension("energy per volume", "ft·lbf/ft³", _PER_VOLUME),
    "kWh/m³",
    "kWh/1000 gal",
)


def annual_energy(profile: Iterable[tuple[float, float]]) -> float:
    """Energy in a year [J], from pairs of electric power [W] and time run in the year [s].

    >>> annual_energy([(10_000, 3600), (5000, 7200)]) / KILOWATT_HOUR
    20.0
    """
    return sum(power * time for power, time in profile)


def energy_cost(energy: float, price_per_kwh: float) -> float:
    """The cost of `energy` [J]."""
    return energy / KILOWATT_HOUR * price_per_kwh


def simple_payback(investment: float, annual_saving: float) -> float | None:
    """Time for the savings to repay an investment [s], with no interest. None if they never do.

    >>> simple_payback(3000, 1200) / YEAR
    2.5
    """
    return investment / annual_saving * YEAR if annual_saving > 0 else None


def present_worth_factor(rate: float, life: float, escalation: float = 0.0) -> float:
    """What a cost of 1 a year, paid at each year's end for `life` [s], is worth today.

    `rate` is the yearly discount rate. The cost is at today's prices and grows by `escalation`
    a year. Interest tables give 6.1446 for ten years at 10%:

    >>> round(present_worth_factor(0.10, 10 * YEAR), 4)
    6.1446
    """
    net_rate, years = net_discount_rate(rate, escalation), life / YEAR
    return -expm1(-years * log1p(net_rate)) / net_rate if net_rate else years


def net_discount_rate(rate: float, escalation: float) -> float:
    """The discount rate that is left once prices rise by `escalation` a year."""
    return (rate - escalation) / (1 + escalation)


def scaled_cost(cost: float, size_ratio: float, exponent: float) -> float:
    """The cost of another size, by a power law through one known cost."""
    return float(cost * size_ratio**exponent)


@dataclass(frozen=True)
class PipeCost:
    """What one run of pipe costs over its life.

    `power` is the electric power that its friction takes [W], and `annual_cost` is the cost of
    that for a year. `energy_cost` is the present worth of all the years.
    """

    run: PipeRun
    power: float
    pipe_cost: float
    annual_cost: float
    energy_cost: float

    @property
    def total(self) -> float:
        """The life-cycle cost."""
        return self.pipe_cost + self.energy_cost


@dataclass(frozen=True, kw_only=True)
class PipeCostBasis:
    """The prices and the duty on which sizes of pipe are compared.

    Parameters
    ----------
    flow : One steady flow [m³/s].
    running_time : In a year [s].
    installed_cost : Of one metre of pipe with a bore of `cost_diameter` [m].
    cost_exponent : The cost of pipe grows as its bore to this power.
    worth_factor : From `present_worth_factor`.
    """

    flow: float
    running_time: float
    price_per_kwh: float
    pump_efficiency: float
    motor_efficiency: float
    installed_cost: float
    cost_diameter: float
    cost_exponent: float
    worth_factor: float

    def cost_of(self, run: PipeRun) -> PipeCost:
        """The cost of laying a run and of pumping against its friction."""
        head = run.head_loss(self.flow)
        shaft = shaft_power(self.flow, head, run.liquid.density, self.pump_efficiency)
        power = electric_power(shaft, self.motor_efficiency)
        annual = energy_cost(power * self.running_time, self.price_per_kwh)
        size_ratio = run.pipe.diameter / self.cost_diameter
        pipe_cost = scaled_cost(self.installed_cost * run.length, size_ratio, self.cost_exponent)
        return PipeCost(run, power, pipe_cost, annual, annual * self.worth_factor)
