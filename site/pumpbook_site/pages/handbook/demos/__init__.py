"""The live demonstrators: a schematic with sliders, beside a chart."""

from pumpbook_site.pages.handbook.demos import one_pump, suction, three_pumps

# By route.
DEMOS = {
    demo.calculator.id: demo
    for demo in (
        one_pump.SYSTEM_CURVE,
        one_pump.PUMP_ON_SYSTEM,
        one_pump.CONTROL_VALVE,
        three_pumps.PARALLEL,
        three_pumps.SERIES,
        suction.NPSH,
    )
}
