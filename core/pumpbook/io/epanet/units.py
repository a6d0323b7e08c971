"""The units of a file, which all follow from its flow unit."""

from dataclasses import dataclass

from pumpbook.units import UnitSystem
from pumpbook.units.constants import DAY, FOOT, GPM, HOUR, IMPERIAL_GALLON, INCH, US_GALLON

# Each unit in m³/s; EPANET's rounded count of it in 1 ft³/s; and how a reader would see it.
FLOW_UNITS = {
    "CFS": (FOOT**3, 1.0, "us,flow:ft³/s"),
    "GPM": (GPM, 448.831, "us"),
    "MGD": (1e6 * US_GALLON / DAY, 0.64632, "us,flow:MGD"),
    "IMGD": (1e6 * IMPERIAL_GALLON / DAY, 0.5382, "us,flow:imp gpm"),
    "AFD": (43_560 * FOOT**3 / DAY, 1.9837, "us,flow:ft³/s"),
    "LPS": (1e-3, 28.317, "si,flow:L/s"),
    "LPM": (1e-3 / 60, 1699.0, "si,flow:L/min"),
    "MLD": (1e3 / DAY, 2.4466, "si,flow:ML/d"),
    "CMH": (1 / HOUR, 101.94, "si"),
    "CMD": (1 / DAY, 2446.6, "si,flow:m³/d"),
    "CMS": (1.0, 0.028317, "si,flow:m³/s"),
}
_PSI = FOOT / 0.4333
# In metres of water, by EPANET's factors.
PRESSURE_UNITS = {
    "PSI": _PSI,
    "KPA": _PSI / 6.895,
    "BAR": _PSI / 0.068948,
    "METERS": 1,
    "FEET": FOOT,
}


@dataclass(frozen=True)
class FileUnits:
    """The size in SI of each of a file's units. That of `pressure` is a head of its liquid."""

    flow: float
    flow_rounding: float
    length: float
    diameter: float
    roughness: float
    pressure: float
    power: float

    def setting(self, kind: str) -> float:
        """The unit of a link's setting."""
        if kind in ("prv", "psv", "pbv"):
            return self.pressure
        return self.flow if kind == "fcv" else 1.0

    def emitter(self, exponent: float) -> float:
        return float(self.flow / self.pressure**exponent)


def is_metric(flow_units: str) -> bool:
    return FLOW_UNITS[flow_units][2].startswith("si")


def file_units(
    flow_units: str, specific_gravity: float, has_rough_walls: bool, pressure_units: str = ""
) -> FileUnits:
    flow, per_cubic_foot, _ = FLOW_UNITS[flow_units]
    metric = is_metric(flow_units)
    length = 1.0 if metric else FOOT
    return FileUnits(
        flow=flow,
        flow_rounding=FOOT**3 / (per_cubic_foot * flow),
        length=length,
        diameter=1e-3 if metric else INCH,
        roughness=length / 1000 if has_rough_walls else 1.0,
        pressure=PRESSURE_UNITS[pressure_units or ("METERS" if metric else "PSI")]
        / specific_gravity,
        power=1000.0 if metric else 745.7,
    )


def shown_units(flow_units: str) -> UnitSystem:
    return UnitSystem.parse(FLOW_UNITS[flow_units][2])


def flow_units_for(units: UnitSystem) -> str:
    """The file unit nearest to what a reader sees."""
    shown = f"{units.preset},flow:{dict(units.overrides).get('flow')}"
    usual = "GPM" if units.preset == "us" else "CMH"
    return next((name for name, entry in FLOW_UNITS.items() if entry[2] == shown), usual)
