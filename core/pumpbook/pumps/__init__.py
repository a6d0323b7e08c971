"""Pumps: their curves, power, suction, viscous correction and motors.

Every value is one float in coherent SI: m³/s, m, W, Pa and rad/s. An efficiency is a fraction.
Write a speed as `1450 * RPM`. A `PumpCurve` is fitted to a maker's points. A `RotodynamicPump`
runs that curve at a speed and trim, and a `Station` joins pumps in parallel or in series:

>>> curve = PumpCurve.from_points(flow=[0, 0.02, 0.04], head=[40, 36, 24])
>>> pump = RotodynamicPump(curve, rated_speed=1450 * RPM, speed_ratio=0.9)
>>> round(pump.head(0.018), 2)
29.16
>>> round(Station([pump, pump]).head(0.036), 2)
29.16

`pumpbook.systems` finds where pumps run on a system. Input that cannot be used raises
`pumpbook.InputError`.
"""

from pumpbook.pumps.affinity import scaled_flow, scaled_head, scaled_power
from pumpbook.pumps.curve import PumpCurve
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.maker_curves import MakerCurve
from pumpbook.pumps.motors import InstalledMotor, Motor, select_motor
from pumpbook.pumps.own_piping import Bypass
from pumpbook.pumps.performance import RPM, hydraulic_power, shaft_power, specific_speed
from pumpbook.pumps.pump import Pump, RotodynamicPump
from pumpbook.pumps.station import Station
from pumpbook.pumps.suction import minimum_submergence, npsh_available
from pumpbook.pumps.viscous import ViscousCorrection, viscous_correction

__all__ = [
    "RPM",
    "Bypass",
    "DisplacementPump",
    "InstalledMotor",
    "MakerCurve",
    "Motor",
    "Pump",
    "PumpCurve",
    "RotodynamicPump",
    "Station",
    "ViscousCorrection",
    "hydraulic_power",
    "minimum_submergence",
    "npsh_available",
    "scaled_flow",
    "scaled_head",
    "scaled_power",
    "select_motor",
    "shaft_power",
    "specific_speed",
    "viscous_correction",
]
