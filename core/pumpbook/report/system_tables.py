"""The tables of a solved system: its lines, pumps, cases and costs."""

from pumpbook import sources
from pumpbook.errors import Message, Text
from pumpbook.piping.pipe import mean_velocity, velocity_head
from pumpbook.pumps.duty import PumpDuty
from pumpbook.pumps.economics import MONEY
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.report import Column, Table
from pumpbook.report.pump_curves import residual_table
from pumpbook.report.tables import Cell
from pumpbook.systems.analysis import inlet_npsh
from pumpbook.systems.balance import Balance, ElementFlow, LineFlow, controls
from pumpbook.systems.checks.suction import tightest_npsh
from pumpbook.systems.elements import CATEGORIES
from pumpbook.systems.energy import Strategy
from pumpbook.systems.solution import SystemSolution
from pumpbook.systems.states import BASE_CASE, State
from pumpbook.units import Measure
from pumpbook.units import quantities as q


def head_parts(balance: Balance) -> dict[str, float]:
    """What makes up the pump head, along the main path to the point that controls it."""
    system, end = balance.system, balance.controlling_point
    lift = "Lift to the high point" if balance.crest else "Lift"
    parts = {
        lift: end.elevation - system.supply.level,
        "Tank pressures": system.liquid.head(end.pressure - system.supply.pressure),
        **dict.fromkeys(CATEGORIES.values(), 0.0),
    }
    for element_flow in balance.upstream:
        parts[CATEGORIES[element_flow.element.category]] += element_flow.loss
    if balance.crest:
        parts["Velocity head there"] = velocity_head(end.velocity)
    else:
        parts[CATEGORIES["exit"]] = balance.main_path[-1].exit_loss
    return {name: head for name, head in parts.items() if abs(head) > 1e-9 or name == lift}


def category_table(balance: Balance) -> Table:
    parts, total = head_parts(balance), balance.total_head
    if total > balance.head:
        parts["More to fill the siphon"] = total - balance.head
    # Shares mean nothing once a fall offsets the losses.
    has_shares = min(parts.values()) >= 0 < total
    rows = tuple(
        (name, head, head / total if has_shares else None)
        for name, head in (*parts.items(), ("Total head", total))
    )
    columns = (Column("Part"), Column("Head", q.HEAD), Column("Share", q.PERCENTAGE, 3))
    note: Text = "Losses after the high point do not count." if balance.crest else ""
    if balance.discharge.branches:
        note = Message(
            "On the way to the end of {name}.", name=balance.main_path[-1].route.line.name
        )
    return Table(f"Head by category, at the {balance.where}", columns, rows, note, (len(rows) - 1,))


def _row(element_flow: ElementFlow) -> tuple[Cell, ...]:
    element, conditions = element_flow.element, element_flow.placed.conditions
    k = factor = reynolds = None
    if element_flow.flow:
        k = element.coefficient(element_flow.flow, conditions)
    if element.own_pipe and element_flow.flow:
        state = conditions.pipe_flow(element_flow.flow)
        factor, reynolds = state.friction_factor, state.reynolds
    bore = conditions.pipe.diameter
    loss, flow, velocity = element_flow.loss, element_flow.flow, element_flow.velocity
    return element.name, loss, flow, bore, velocity, reynolds, factor, k


def element_table(balance: Balance) -> Table:
    rows: list[tuple[Cell, ...]] = []
    totals = []
    for line in balance.lines:
        if not line.element_flows:
            continue
        for element_flow in line.element_flows:
            rows.append(_row(element_flow))
            if element_flow.spare_fall:
                rows.append(("Spare fall, running part full", element_flow.spare_fall, *[None] * 6))
        if (end := line.route.line.destination) and end.exit_k:
            name = "Velocity head at the outlet" if end.is_free else "Exit"
            bore = line.route.exit_bore
            velocity = mean_velocity(line.delivered, bore)
            rows.append(
                (name, line.exit_loss, line.delivered, bore, velocity, None, None, end.exit_k)
            )
        totals.append(len(rows))
        rows.append((f"{line.route.line.name}, in all", line.loss, *[None] * 6))
    columns = (
        Column("Element"),
        Column("Loss", q.HEAD, 3),
        Column("Flow", q.FLOW),
        Column("Bore", q.DIAMETER),
        Column("Velocity", q.VELOCITY, 3),
        Column("Re", q.NUMBER, 3),
        Column("Darcy f", q.NUMBER, 3),
        Column("K", q.NUMBER, 3),
    )
    return Table(
        f"Loss in each element, at the {balance.where}", columns, tuple(rows), marked=tuple(totals)
    )


def pressure_table(balance: Balance) -> Table:
    points, atmosphere = balance.points, balance.system.atmosphere
    columns = (
        Column("Point"),
        Column("Pressure", q.GAUGE_PRESSURE, 3),
        Column("Absolute", q.ABSOLUTE_PRESSURE, 3),
        Column("Elevation", q.LENGTH, 5),
        Column("Hydraulic grade", q.HEAD, 5),
        Column("Energy grade", q.HEAD, 5),
    )
    rows = tuple(
        (p.name, p.pressure, p.pressure + atmosphere, p.elevation, p.head, p.energy_head)
        for p in points
    )
    marked = tuple(i for i, point in enumerate(points) if point.id.startswith("pump."))
    note = Message("The atmosphere is at {air}.", air=Measure(atmosphere, q.ABSOLUTE_PRESSURE))
    return Table(f"Pressure at every point, at the {balance.where}", columns, rows, note, marked)


def branch_table(balance: Balance) -> Table | None:
    def row(line: LineFlow) -> tuple[Cell, ...]:
        inlet = line.element_flows[0].inlet
        return (
            line.route.line.name,
            line.flow,
            line.flow / (balance.flow or 1),
            inlet.pressure,
            line.loss,
        )

    columns = (
        Column("Branch"),
        Column("Flow", q.FLOW),
        Column("Share", q.PERCENTAGE, 3),
        Column("Inlet pressure", q.GAUGE_PRESSURE, 3),
        Column("Loss", q.HEAD, 3),
    )
    rows = tuple(map(row, balance.discharge.walk()))[1:]
    return Table("Branches", columns, rows) if rows else None


def control_table(balance: Balance) -> Table | None:
    rows = tuple(
        (
            control.element_flow.element.name,
            control.element_flow.flow,
            control.element_flow.loss,
            control.element_flow.inlet.pressure,
            control.duty.cv if control.duty else None,
            control.duty.kv if control.duty else None,
            control.authority,
            {True: "Yes", False: "No", None: "Not known"}[control.duty.choked]
            if control.duty
            else None,
        )
        for control in controls(balance)
    )
    columns = (
        Column("Valve"),
        Column("Flow", q.FLOW),
        Column("Drop", q.HEAD, 3),
        Column("Inlet pressure", q.GAUGE_PRESSURE, 3),
        Column("Cv", q.NUMBER, 3),
        Column("Kv", q.NUMBER, 3),
        Column("Authority", q.PERCENTAGE, 2),
        Column("Choked"),
    )
    note = (
        "Cv and Kv are at this opening. Authority is the valve's share of all losses on its path."
    )
    return Table("Control valves", columns, rows, note) if rows else None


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
        rows.append((name, stage.duty.flow, stage.duty.head, None, power, None, None, None))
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
            each.motor.name if each.motor else "Beyond the list",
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
    return Table("Motors", columns, rows, note) if rows else None


def fit_tables(solution: SystemSolution) -> list[Table]:
    """Residuals of each distinct curve."""
    curves = {
        pump.curve: pump.name
        for pump in reversed(solution.study.station.pumps)
        if isinstance(pump, RotodynamicPump)
    }
    return [
        residual_table(f"{title} fit, {name}", fit, title, quantity)
        for curve, name in reversed(curves.items())
        for title, fit, quantity in (
            ("Head", curve.head, q.HEAD),
            ("Efficiency", curve.efficiency, q.EFFICIENCY),
            ("Power", curve.power, q.POWER),
            ("NPSH", curve.npsh_required, q.HEAD),
        )
        if fit
    ]


def state_table(solution: SystemSolution) -> Table | None:
    def row(state: State) -> tuple[Cell, ...]:
        case, tightest = state.analysis, tightest_npsh(state.analysis)
        is_unmet = case.station.running and not case.duty
        head = case.station.head(case.duty.flow) if case.duty else case.design.head
        return (
            state.name or BASE_CASE,
            None if is_unmet else case.shown.flow,
            None if is_unmet else head,
            case.power,
            None if is_unmet else inlet_npsh(case.solver, case.shown.flow),
            tightest and tightest[0] - tightest[1],
            case.design.total_head if state.kind == "case" and len(solution.cases) > 1 else None,
            ", ".join(dict.fromkeys(c.title for c in state.checks if c.is_warning)) or "None",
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
    rows = list(map(row, solution.states))
    kept = [i for i in range(len(columns)) if any(each[i] is not None for each in rows)]
    cells = tuple(tuple(each[i] for i in kept) for each in rows)
    return Table("Every state checked", tuple(columns[i] for i in kept), cells)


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
            Column("Throttling runs"),
        ),
        tuple((*row, *(power(each, row) for each in use.strategies), names(row)) for row in rows),
    )
    return [options, profile]


def design_tables(solution: SystemSolution) -> list[Table]:
    design = solution.base.design
    return [category_table(design), element_table(design)]


def duty_tables(solution: SystemSolution) -> list[Table]:
    """Those that appear as the system grows past one pump and one line."""
    tables = (
        pump_table(solution),
        staging_table(solution),
        branch_table(solution.base.shown),
        control_table(solution.base.shown),
        state_table(solution),
        motor_table(solution),
        uncertainty_table(solution),
        *energy_tables(solution),
    )
    return list(filter(None, tables))
