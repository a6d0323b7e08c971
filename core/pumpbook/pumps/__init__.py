"""Pumps, their curves and their duty, in SI."""

from pumpbook.pumps.curve import PumpCurve
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.pumps.station import Station

__all__ = ["DisplacementPump", "PumpCurve", "RotodynamicPump", "Station"]
