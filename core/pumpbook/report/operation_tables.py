"""The tables of how a system's pumps run: each pump, its motor, the cases and the costs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from pumpbook import sources
from pumpbook.errors import Message, Text, sentences
from pumpbook.pumps.curve import PumpCurve
from pumpbook.pumps.duty import PumpDuty
from pumpbook.pumps.economics import MONEY
from pumpbook.pumps.pump import Pump, RotodynamicPump
from pumpbook.report import Column, Table
from pumpbook.report.pump_curves import residual_table
from pumpbook.report.system_results import motor_name
from pumpbook.report.tables import Cell
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.cases import sets_own_flow, shuts_a_way
from pumpbook.systems.checks.suction import tightest_npsh
from pumpbook.systems.checks.supplies import loop_top
from pumpbook.systems.energy import Strategy
from pumpbook.systems.line_flow import LineFlow
from pumpbook.systems.solution import SystemSolution
from pumpbook.systems.states import BASE_CASE, State
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.quantities import Quantity

_PUMP_COLUMNS = (
    Column("Flow", q.FLOW),
    Column("Head", q.HEAD),
    Column("Efficiency", q.EFFICIENCY, 3),
    Column("Power", q.POWER, 3),
    Column("NPSH required", q.HEAD, 3),
    Column("NPSH available", q.HEAD, 3),
    Column("Of best flow", q.PERCENTAGE, 3),
)


def _pump_cells(duty: PumpDuty) -> tuple[Cell, ...]:
    suction = duty.npsh_required, duty.npsh_available
    return duty.flow, duty.head, duty.efficiency, duty.power, *suction, duty.share_of_best


def pump_table(solution: SystemSolution) -> Table | None:
    def row(duty: PumpDuty) -> tuple[Cell, ...]:
        pump = duty.pump
        cells = (pump.name, *_pump_cells(duty))
        if isinstance(pump, RotodynamicPump):
            return *cells, pump.specific_speed(duty.flow), pump.suction_specific_speed(duty.flow)
        return *cells, None, None

    if len(solution.study.station.pumps) < 2 or not solution.base.pumps:
        return None
    speeds = (Column(name, q.SPECIFIC_SPEED) for name in ("Specific speed", "Suction sp. speed"))
    columns = (Column("Pump"), *_PUMP_COLUMNS, *speeds)
    return Table("Each running pump", columns, tuple(map(row, solution.base.pumps)))


def staging_table(solution: SystemSolution) -> Table | None:
    rows: list[tuple[Cell, ...]] = []
    marked = []
    for stage in solution.stages:
        marked.append(len(rows))
        name = f"{len(stage.station.running)} running"
        if stage.duty is None:
            rows.append((f"{name}: no operating point", *[None] * 7))
            continue
        power = stage.station.power(stage.duty.flow, solution.base.system.liquid.density)
        rows.append((name, stage.duty.flow, stage.duty.pump_head, None, power, None, None, None))
        rows += [(duty.pump.name, *_pump_cells(duty)) for duty in stage.pumps]
    columns = (Column("Pumps"), *_PUMP_COLUMNS)
    note = "Pumps are started in the order listed."
    return (
        Table("From one pump to all", columns, tuple(rows), note, tuple(marked)) if rows else None
    )


def motor_table(solution: SystemSolution) -> Table | None:
    rows = tuple(
        (
            each.pump.name,
            each.greatest_power,
            motor_name(each) if each.motor or each.pump.motor else "Beyond the list",
            each.where,
        )
        for each in solution.drives
    )
    power = Column("Greatest shaft power", q.POWER, 3)
    columns = (Column("Pump"), power, Column("Motor"), Column("Worst state"))
    note = Message(
        "For the whole curve and every state, with a margin of {margin}; on torque if slowed.",
        margin=Measure(solution.study.criteria.motor_margin, q.PERCENTAGE),
    )
    if all(each.pump.motor for each in solution.drives):
        note = Message("For the whole curve and every state. The checks test each motor.")
    return Table("Motors", columns, rows, note) if rows else None


def _named_curves(pump: Pump) -> list[tuple[PumpCurve, tuple[str, Text]]]:
    """Each curve that a pump uses, with its name, and its impeller or speed if it has a family."""
    if not isinstance(pump, RotodynamicPump):
        return []
    if pump.blend is None:
        return [(pump.curve, (pump.name, ""))]
    return [
        (each.curve, (f"{pump.name}, {which}", Message("For {label}.", label=each.label)))
        for each in pump.blend.used
        for which in [f"other curve {each.number}" if each.number else "main curve"]
    ]


def fit_tables(solution: SystemSolution) -> list[Table]:
    """Residuals of each distinct curve. Of a family, those of the curves that some case uses."""
    in_cases = (pump for _, case in solution.cases for pump in case.station.pumps)
    pumps = (*solution.study.station.pumps, *(p for p in in_cases if getattr(p, "family", ())))
    curves = dict(reversed([pair for pump in pumps for pair in _named_curves(pump)]))
    return [
        replace(table, note=sentences(setting, table.note))
        for curve, (name, setting) in reversed(curves.items())
        for title, fit, quantity in (
            ("Head", curve.head, q.HEAD),
            ("Efficiency", curve.efficiency, q.EFFICIENCY),
            ("Power", curve.power, q.POWER),
            ("NPSH", curve.npsh_required, q.HEAD),
        )
        if fit
        for table in [residual_table(f"{title} fit, {name}", fit, title, quantity)]
    ]


def _pump_head(case: Analysis) -> float:
    """On the pumps' curves, so with any head that is throttled away."""
    heads = [duty.head for duty in case.pumps]
    return (sum if case.station.in_series else max)(heads) if heads else case.design.pump_head


def _warnings(state: State) -> str:
    return ", ".join(dict.fromkeys(c.title for c in state.checks if c.is_warning)) or "None"


def drive_table(solution: SystemSolution) -> Table | None:
    def row(case: Analysis) -> tuple[Cell, ...]:
        flow, running = case.shown.flow, case.station.running
        efficiency = case.station.efficiency(flow, case.system.liquid.density)
        return flow, running[0].speed_ratio, len(running), _pump_head(case), efficiency, case.power

    if not solution.part_loads:
        return None
    columns = (
        Column("Flow", q.FLOW),
        Column("Speed", q.PERCENTAGE, 3),
        Column("Pumps running", q.NUMBER),
        *_PUMP_COLUMNS[1:4],
    )
    note = (
        "The last row is the operating point. In the others, the flow is throttled after the "
        "sensor, and the pumps that take least power run."
    )
    rows = tuple(map(row, (*solution.part_loads, solution.base)))
    return Table("The drive at part flows", columns, rows, note)


def _ways(case: Analysis) -> list[LineFlow]:
    """Its branches and its circuits."""
    return list(case.shown.discharge.walk())[1:]


def case_table(solution: SystemSolution) -> Table | None:
    """A column for each case. Rows that say nothing are left out."""
    states = [state for state in solution.states if state.kind == "case"]
    cases = [state.analysis for state in states]
    if len(cases) < 2:
        return None

    def row(
        title: str, quantity: Quantity, value: Callable[[Analysis], float | None]
    ) -> tuple[Cell, ...]:
        found = map(value, cases)
        return title, *(None if each is None else Measure(each, quantity) for each in found)

    def if_different(cells: tuple[Cell, ...]) -> tuple[Cell, ...]:
        return cells if len(set(cells[1:])) > 1 else ("",)

    def margin(case: Analysis) -> float | None:
        tightest = tightest_npsh(case)
        return tightest and tightest[0] - tightest[1]

    def efficiency(case: Analysis) -> float | None:
        density = case.system.liquid.density
        return case.station.efficiency(case.duty.flow, density) if case.duty else None

    def speed(case: Analysis) -> float | None:
        return max((pump.speed_ratio for pump in case.station.running), default=None)

    def design_head(case: Analysis) -> float | None:
        return None if shuts_a_way(case) and sets_own_flow(case) else case.design.total_head

    def top_pressure(case: Analysis) -> float | None:
        top = loop_top(case.shown)
        return top.pressure if top else None

    def flow_in(id: str, case: Analysis) -> float:
        return sum(line.flow for line in _ways(case) if line.route.line.id == id)

    ways = {each.route.line.id: each.route.line.name for case in cases for each in _ways(case)}
    running = (", ".join(pump.name for pump in case.station.running) or "None" for case in cases)
    rows = (
        if_different(("Pumps running", *running)),
        if_different(row("Speed", q.PERCENTAGE, speed)),
        row("Operating flow", q.FLOW, lambda case: case.duty.flow if case.duty else None),
        row("Operating head", q.HEAD, lambda case: case.duty.pump_head if case.duty else None),
        row("Efficiency", q.EFFICIENCY, efficiency),
        row("Shaft power", q.POWER, lambda case: case.power),
        row("Pump outlet pressure", q.GAUGE_PRESSURE, lambda case: case.shown.pump_outlet.pressure),
        row("Top of the loop", q.GAUGE_PRESSURE, top_pressure),
        *(row(name, q.FLOW, partial(flow_in, id)) for id, name in ways.items()),
        row("NPSH available", q.HEAD, lambda case: case.shown.npsh_available),
        row("NPSH margin", q.HEAD, margin),
        if_different(row("Design flow", q.FLOW, lambda case: case.design.flow)),
        row("Design head (TDH)", q.HEAD, design_head),
        ("Warnings", *map(_warnings, states)),
    )
    columns = (Column("Case"), *(Column(name) for name, _ in solution.cases))
    kept = tuple(each for each in rows if any(cell is not None for cell in each[1:]))
    return Table("Cases side by side", columns, kept, units_by_row=True)


def state_table(solution: SystemSolution) -> Table | None:
    def row(state: State) -> tuple[Cell, ...]:
        case, tightest = state.analysis, tightest_npsh(state.analysis)
        is_unmet = case.station.running and not case.duty
        head = _pump_head(case)
        return (
            state.name or BASE_CASE,
            None if is_unmet else case.shown.flow,
            None if is_unmet else head,
            case.power,
            None if is_unmet else case.shown.npsh_available,
            tightest and tightest[0] - tightest[1],
            case.design.total_head if state.kind == "case" and len(solution.cases) > 1 else None,
            _warnings(state),
        )

    if len(solution.states) < 2:
        return None
    columns = (
        Column("State"),
        Column("Flow", q.FLOW),
        Column("Head", q.HEAD),
        Column("Power", q.POWER, 3),
        Column("NPSH available", q.HEAD, 3),
        Column("NPSH margin", q.HEAD, 3),
        Column("Head at design flow", q.HEAD),
        Column("Warnings"),
    )
    return Table("Every state checked", columns, tuple(map(row, solution.states))).without_blanks()


def uncertainty_table(solution: SystemSolution) -> Table | None:
    if (found := solution.uncertainty) is None:
        return None
    name, quantity = ("Flow", q.FLOW) if found.is_flow else ("Head", q.HEAD)
    rows = tuple(
        (
            driver.name,
            low,
            high,
            "{:+.0%} to {:+.0%}".format(*sorted((driver.favourable - 1, driver.adverse - 1))),
            "Published" if driver.is_published else "Assumed",
        )
        for driver, low, high in found.effects
    )
    note = Message(
        "The likely range adds these as independent errors. With all at their limits at once it "
        "is {low} to {high}. Published scatter is from {source}, Table 32(c).",
        low=Measure(found.extreme[0], quantity),
        high=Measure(found.extreme[1], quantity),
        source=sources.DATA_BOOK,
    )
    changes = (Column(f"{name} {way}", quantity, 2) for way in ("down", "up"))
    columns = (Column("Input"), *changes, Column("Scatter"), Column("Basis"))
    return Table("What drives the uncertainty", columns, rows, note)


def energy_tables(solution: SystemSolution) -> list[Table]:
    if (use := solution.energy) is None:
        return []
    options = Table(
        "Ways to deliver the duty",
        (
            Column("Method"),
            Column("Energy a year", q.ENERGY),
            Column("Cost a year", MONEY),
            Column("Saving a year", MONEY, 3),
            Column("Payback", q.YEARS, 2),
            Column("Setting"),
        ),
        tuple((s.name, s.energy, s.cost, s.saving, s.payback, s.remark) for s in use.strategies),
        "Trimming and variable speed open the main line's throttling and control valves. A fixed "
        "allowance stays. Each row of a profile runs the pumps that are fit for it and take least "
        "power. With no profile, they pump the same volume at the design flow. Motor and drive "
        "efficiencies are taken as the same at every load.",
    )
    throttling = use.strategies[0]

    def power(strategy: Strategy, row: tuple[float, float]) -> float | None:
        return dict(zip(strategy.profile, strategy.powers, strict=False)).get(row)

    def names(row: tuple[float, float]) -> str:
        held = dict(zip(throttling.profile, throttling.rows, strict=False)).get(row)
        return ", ".join(pump.name for pump in held.station.running) if held else ""

    rows = [*throttling.profile]
    rows += dict.fromkeys(r for each in use.strategies for r in each.profile if r not in rows)
    powers = (Column(strategy.name, q.ELECTRIC_POWER, 3) for strategy in use.strategies)
    profile = Table(
        "Electric power over the duty profile",
        (
            Column("Flow", q.FLOW),
            Column("Time a year", q.HOURS),
            *powers,
            Column(f"{throttling.name} runs"),
        ),
        tuple((*row, *(power(each, row) for each in use.strategies), names(row)) for row in rows),
    )
    return [options, profile]
