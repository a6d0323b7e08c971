"""A misspelt option is refused, and is never taken for another."""

from dataclasses import replace

import pytest

from pumpbook import InputError
from pumpbook.field import feed_lines, gauges, metering, pump_types, wells
from pumpbook.liquids import water
from pumpbook.tanks.shapes import standard_head

WATER = water(293.15)
DUTY = pump_types.ScreeningDuty(0.01, 20, WATER, "none", 0, True, 101_325)
SITE = wells.WellSite(
    flow=6e-4,
    water_depth=15,
    drawdown=4,
    inlet_submergence=2,
    distance=30,
    height=2,
    cut_in=2e5,
    cut_out=3.5e5,
    fitting_allowance=0.3,
    velocity_limit=1.5,
)


@pytest.mark.parametrize(
    ("field", "call"),
    [
        ("kind", lambda: metering.DifferentialMeter("venturi", 0.1, 0.06)),
        ("taps", lambda: metering.DifferentialMeter("orifice", 0.1, 0.06, "flanged")),
        ("grade", lambda: feed_lines.molasses_design_viscosity("high_brix", 290)),
        ("side", lambda: feed_lines.molasses_pipe_size("inlet", 5e-4, 2)),
        ("side", lambda: feed_lines.size_feed_pipe("inlet", 5e-4, 2, 0, WATER)),
        ("pump", lambda: wells.design_well(SITE, {}, pump="jet")),
        ("solids", lambda: replace(DUTY, solids="sand")),
        ("phases", lambda: gauges.supply_power(400, 20, 0.85, phases=2)),
        ("name", lambda: standard_head("torispherical-asme", 2)),
        ("cone_depth", lambda: standard_head("conical", 2)),
    ],
)
def test_the_error_names_the_argument(field, call):
    with pytest.raises(InputError) as raised:
        call()
    assert raised.value.field == field
