"""The working of a solved system, and the methods that it rests on."""

from pumpbook import sources
from pumpbook.duties.fire import HYDRANT_EXPONENT
from pumpbook.errors import Message, Text, sentences
from pumpbook.field import surge
from pumpbook.liquids import atmosphere
from pumpbook.piping import control_valve, materials
from pumpbook.piping.friction import METHODS
from pumpbook.piping.pipe import velocity_head
from pumpbook.piping.run import PipeRun
from pumpbook.piping.velocity_limits import LINE_SERVICES
from pumpbook.pumps import displacement
from pumpbook.pumps.displacement import ACCELERATION_SOURCE, DisplacementPump
from pumpbook.pumps.duty import PumpDuty
from pumpbook.pumps.pump import Pump, RotodynamicPump
from pumpbook.pumps.regions import REGION_SOURCE
from pumpbook.pumps.solids import SOLIDS_SOURCE
from pumpbook.pumps.suction import MARGIN_SOURCE
from pumpbook.report import Step, Working
from pumpbook.report.pipes import explain_run
from pumpbook.report.pump_curves import explain_blend, explain_head
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.balance import Balance
from pumpbook.systems.checks.supplies import loop_top
from pumpbook.systems.line_flow import pipes_of
from pumpbook.systems.solution import SystemSolution
from pumpbook.systems.supplies import TownMain, Well
from pumpbook.units import quantities as q


def system_working(analysis: Analysis) -> dict[str, tuple[Step, ...]]:
    """Steps, under their headings."""
    parts = {"Total head at the design flow": _total_head(analysis)}
    worst = max(pipes_of(analysis.design.lines), key=lambda each: each.loss)
    work, system, element = Working(), analysis.system, worst.element
    run = PipeRun(worst.pipe, element.laid_length, system.liquid, system.friction)
    explain_run(work, run, worst.flow)
    title = f"Friction in {element.name}; other pipes follow the same steps"
    if element.outlet_count:
        title = f"Friction in {element.name} if all its flow ran to the end"
    parts[title] = work.steps
    if steps := _loop(analysis.shown):
        parts["Pressure at the top of the loop"] = steps
    if steps := _suction(analysis):
        parts["NPSH available"] = steps
    for duty in analysis.pumps[:1] if analysis.station.flow_multiple else analysis.pumps:
        parts[f"{duty.pump.name} at the operating point"] = _pump(analysis, duty)
    return parts


def _total_head(analysis: Analysis) -> tuple[Step, ...]:
    design, system = analysis.design, analysis.system
    path, liquid = design.main_path, system.liquid
    end, place = design.controlling_point, "the high point" if design.crest else "the destination"
    work = Working(
        Q=(design.flow, q.FLOW),
        z_1=(system.supply.level, q.LENGTH),
        z_2=(end.elevation, q.LENGTH),
        p_1=(system.supply.pressure, q.GAUGE_PRESSURE),
        p_2=(end.pressure, q.GAUGE_PRESSURE),
    )
    work.step(
        f"Density of {liquid.name.lower()}", "rho", liquid.density, q.DENSITY, source=liquid.source
    )
    equation = "H_static = z_2 - z_1 + (p_2 - p_1) / (rho * g)"
    note = "The loop ends where it starts." if system.supply.is_closed else f"Point 2 is {place}."
    work.step("Static head", equation, design.static_head, q.HEAD, note=note)
    terms = ["H_static", *_explain_drawdown(work, design), "h_suction", "h_discharge"]
    note = "The sum of its rows in the table of losses."
    work.step("Suction losses", "h_suction", path[0].loss, q.HEAD, note=note)
    losses = sum(line.loss for line in path[1:])
    if design.crest:
        losses = sum(p.loss for p in design.upstream) - path[0].loss + velocity_head(end.velocity)
        losses += design.loss_before_crest
        note = "Its rows in the table of losses up to the high point, and the velocity head there."
    work.step("Discharge losses", "h_discharge", losses, q.HEAD, note=note)
    if any(leg.lines for leg in design.legs):
        note = "Of all the pumps in series." if design.is_series else "Of the pump that loses most."
        work.step("Own piping", "h_own", design.pump_head - design.head, q.HEAD, note=note)
        terms.append("h_own")
    equation = f"H = {' + '.join(terms)}"
    is_filling = design.total_head > design.pump_head
    title = "Running head" if is_filling else "Total head"
    work.step(title, equation, design.pump_head, q.HEAD, source=sources.TOTAL_HEAD)
    if is_filling:
        top = max(design.crests, key=lambda crest: crest.filling_level)
        gas = liquid.pressure(top.gas_head)
        work.given(z_top=(top.elevation, q.LENGTH), p_top=(gas, q.GAUGE_PRESSURE))
        equation = "H_fill = z_top - z_1 + (p_top - p_1) / (rho * g)"
        note = "Filling the siphon takes more than running it, so this is the total head."
        work.step("Filling head", equation, design.total_head, q.HEAD, note=note)
    if design.head > 0:
        equation = "P_h" if design.legs else "P_h = rho * g * Q * H"
        note = "The sum of ρ g Q H for each pump, with its bypass." if design.legs else ""
        work.step("Hydraulic power", equation, design.hydraulic_power, q.POWER, note=note)
    return work.steps


def _explain_drawdown(work: Working, balance: Balance) -> list[str]:
    """The working must hold rho. Returns the symbol of the drawdown, if the supply has any."""
    supply, flow = balance.system.supply, balance.suction.flow - balance.bypassed
    if not isinstance(supply, Well | TownMain):
        return []
    work.given(Q_drawn=(flow, q.FLOW), Q_t=(supply.test_flow, q.FLOW))
    if isinstance(supply, TownMain):
        work.given(p_t=(supply.residual_pressure, q.GAUGE_PRESSURE))
        formula = f"(p_1 - p_t) / (rho * g) * (Q_drawn / Q_t)**{HYDRANT_EXPONENT}"
    elif supply.second_drawdown is None or supply.second_test_flow is None:
        work.given(s_t=(supply.drawdown, q.HEAD))
        formula = "s_t * Q_drawn / Q_t"
    else:
        work.given(s_t=(supply.drawdown, q.HEAD), s_u=(supply.second_drawdown, q.HEAD))
        work.given(Q_u=(supply.second_test_flow, q.FLOW))
        formula = "Q_drawn * (s_t / Q_t + (s_u / Q_u - s_t / Q_t) * (Q_drawn - Q_t) / (Q_u - Q_t))"
    work.step(
        supply.drop_name, f"s = {formula}", balance.supply_drop, q.HEAD, note="From its test."
    )
    return ["s"]


def _loop(balance: Balance) -> tuple[Step, ...]:
    if (top := loop_top(balance)) is None:
        return ()
    vessel, liquid = balance.system.supply, balance.system.liquid
    work = Working(
        p_fill=(vessel.pressure, q.GAUGE_PRESSURE),
        rho=(liquid.density, q.DENSITY),
        z_top=(top.elevation, q.LENGTH),
        z_1=(vessel.level, q.LENGTH),
    )
    lost = max(balance.system.supply_head - top.elevation - liquid.head(top.pressure), 0.0)
    note = "How far the running pump pulls the head there below the vessel's, at most."
    work.step("Fall while running", "h_run", lost, q.HEAD, note=note)
    equation = "p_top = p_fill - rho * g * (z_top - z_1 + h_run)"
    work.step("Pressure at the top", equation, top.pressure, q.GAUGE_PRESSURE)
    note = "The margin, over the greater of the air's pressure and the vapour pressure."
    work.step("Pressure wanted there", "p_want", top.wanted, q.GAUGE_PRESSURE, note=note)
    equation = "p_least = p_fill + p_want - p_top"
    work.step("Least fill pressure", equation, top.least_fill, q.GAUGE_PRESSURE)
    return work.steps


def _suction(analysis: Analysis) -> tuple[Step, ...]:
    system, balance = analysis.system, analysis.shown
    available = balance.npsh_available
    if available is None:
        return ()
    work = Working(
        rho=(system.liquid.density, q.DENSITY),
        p_1=(system.supply.pressure, q.GAUGE_PRESSURE),
        z_1=(system.supply.level, q.LENGTH),
        z_pump=(system.pump_elevation, q.LENGTH),
    )
    vapor_pressure = system.pumped_liquid.require("vapor_pressure")
    work.step(
        "Atmosphere", "p_atm", system.atmosphere, q.ABSOLUTE_PRESSURE, source=atmosphere.SOURCE
    )
    work.step("Vapour pressure", "p_v", vapor_pressure, q.ABSOLUTE_PRESSURE)
    drawdown = "".join(f" - {symbol}" for symbol in _explain_drawdown(work, balance))
    lost = balance.suction.loss + balance.suction_head - balance.inlet_head
    work.step(f"Suction losses at the {balance.where}", "h_suction", lost, q.HEAD)
    equation = f"NPSH_a = (p_atm + p_1 - p_v) / (rho * g) + z_1 - z_pump{drawdown} - h_suction"
    work.step("NPSH available", equation, available, q.HEAD, source=sources.DATA_BOOK)
    return work.steps


def _pump(analysis: Analysis, duty: PumpDuty) -> tuple[Step, ...]:
    pump, liquid = duty.pump, analysis.system.liquid
    work = Working(rho=(liquid.density, q.DENSITY))
    note = "Found by iteration, where the pumps' head equals the system's."
    work.step("Flow through the pump", "Q", duty.flow, q.FLOW, note=note)
    if isinstance(pump, RotodynamicPump):
        _explain_head(work, pump, duty)
    elif isinstance(pump, DisplacementPump):
        _explain_displacement(work, pump, duty)
    if duty.efficiency and duty.power:
        work.step("Efficiency", "eta", duty.efficiency, q.EFFICIENCY, note=_efficiency_origin(pump))
        work.step(
            "Shaft power",
            "P = rho * g * Q * H / eta",
            duty.power,
            q.POWER,
            source=sources.DATA_BOOK,
        )
    if duty.temperature_rise is not None:
        work.given(c_p=(liquid.require("specific_heat"), q.SPECIFIC_HEAT))
        work.step(
            "Temperature rise",
            "Delta_T = g * H * (1 - eta) / (c_p * eta)",
            duty.temperature_rise,
            q.TEMPERATURE_DIFFERENCE,
            note="Only the power that the pump loses becomes heat.",
        )
    if isinstance(pump, RotodynamicPump):
        _explain_numbers(work, pump, duty)
    return work.steps


def _efficiency_origin(pump: Pump) -> Text:
    if not (isinstance(pump, RotodynamicPump) and pump.blend):
        return "From the pump's data."
    way = "From the powers on the maker's curves, which are weighted as their heads are."
    return sentences(
        way if pump.blend.head.weighted[1:] else "From the maker's curve.", *pump.blend.loans()
    )


def _explain_displacement(work: Working, pump: DisplacementPump, duty: PumpDuty) -> None:
    work.given(V=(pump.displacement, q.VOLUME), omega=(pump.speed, q.SPEED))
    work.step("Head", "H", duty.head, q.HEAD, note="What the system needs at this flow.")
    work.step("Swept flow", "Q_0 = V * omega / (2 * pi)", pump.swept_flow, q.FLOW)
    slip = pump.slip_flow(duty.flow)
    work.step("Slip", "Q_slip", slip, q.FLOW, note="In proportion to the pressure.")
    if duty.flow < pump.relief_flow:
        relieved = pump.swept_flow - slip - duty.flow
        work.step("Through the relief valve", "Q_relief = Q_0 - Q_slip - Q", relieved, q.FLOW)
    if pump.acceleration_head:
        note = "Added to the required NPSH."
        work.step(
            "Acceleration head",
            "h_a",
            pump.acceleration_head,
            q.HEAD,
            source=ACCELERATION_SOURCE,
            note=note,
        )


def _explain_head(work: Working, pump: RotodynamicPump, duty: PumpDuty) -> None:
    rated, ratio = pump.rated_flow(duty.flow), pump.speed_ratio * pump.trim_ratio
    multiple = pump.stages / pump.curve_stages
    is_plain, blend = multiple == 1 and not pump.is_corrected, pump.blend
    if is_plain and blend and (own := blend.exact_curve):
        title = Message("Head on the maker's curve for {label}", label=own.label)
        explain_head(work, own.curve.head, duty.flow, "H", "Q", title)
        return
    if is_plain and ratio == 1 and not blend:
        explain_head(work, pump.curve.head, rated, "H", "Q")
        return
    work.given(
        n=(pump.speed_ratio, q.NUMBER), d=(pump.trim_ratio, q.NUMBER), z=(multiple, q.NUMBER)
    )
    flow_terms, head_terms = "n * d", "(n * d)**2" + (" * z" if multiple != 1 else "")
    if pump.correction and pump.basis.best_flow:
        source = "Viscous correction after ANSI/HI 9.6.7"
        head_factor = pump.correction.head_factor(rated / pump.basis.best_flow)
        work.step("Viscous flow factor", "C_Q", pump.correction.flow_factor, source=source)
        work.step("Viscous head factor", "C_H", head_factor, source=source)
        flow_terms, head_terms = f"{flow_terms} * C_Q", f"{head_terms} * C_H"
    if pump.solids:
        source = SOLIDS_SOURCE if pump.estimates_solids else "as given"
        work.step("Head ratio on the slurry", "HR", pump.solids.head_ratio, source=source)
        head_terms += " * HR"
    if pump.blend:
        explain_blend(work, pump.blend, rated, flow_terms)
        work.step("Head", f"H = {head_terms} * H_0", duty.head, q.HEAD, source="Affinity rules")
        return
    note = "n and d are the speed and diameter, as shares of those tested."
    work.step(
        "Matching flow on the tested curve", f"Q_0 = Q / ({flow_terms})", rated, q.FLOW, note=note
    )
    explain_head(work, pump.curve.head, rated, "H_0", "Q_0")
    work.step("Head", f"H = {head_terms} * H_0", duty.head, q.HEAD, source="Affinity rules")


def _explain_numbers(work: Working, pump: RotodynamicPump, duty: PumpDuty) -> None:
    if duty.npsh_available is not None and duty.head > 0:
        stage = duty.head / pump.stages
        work.given(NPSH_a=(duty.npsh_available, q.HEAD), H_stage=(stage, q.HEAD))
        work.step("Thoma number", "sigma = NPSH_a / H_stage", duty.npsh_available / stage)
    if not (pump.speed and (number := pump.specific_speed(duty.flow))):
        return
    on_water = pump.on_water
    flow = on_water.best_flow or duty.flow
    basis = "best efficiency" if pump.best_flow else "the duty, as best efficiency is not known"
    note = f"At {basis}. The formula gives the type number, shown here on the usual scale."
    work.given(
        omega=(pump.speed, q.SPEED),
        Q_b=(flow, q.FLOW),
        H_b=(on_water.head(flow) / pump.stages, q.HEAD),
    )
    equation = "N_s = omega * sqrt(Q_b) / (g * H_b)**0.75"
    work.step(
        "Specific speed", equation, number, q.SPECIFIC_SPEED, source=sources.DATA_BOOK, note=note
    )
    if suction := pump.suction_specific_speed(duty.flow):
        eye_flow, required = pump.suction_basis(duty.flow)
        work.given(Q_eye=(eye_flow, q.FLOW), NPSH_r=(required or 0.0, q.HEAD))
        equation = "N_ss = omega * sqrt(Q_eye) / (g * NPSH_r)**0.75"
        note = "On the required NPSH, not the available."
        work.step("Suction specific speed", equation, suction, q.SPECIFIC_SPEED, note=note)


def methods(solution: SystemSolution) -> list[str]:
    system, station = solution.base.system, solution.base.station
    elements, friction = system.elements, system.friction
    pumps = [pump for pump in station.running if isinstance(pump, RotodynamicPump)]
    service = LINE_SERVICES[solution.study.criteria.line_service]
    rated = elements if any(check.id in ("rating", "flanges") for check in solution.checks) else ()
    temperature = system.liquid.temperature
    ratings = [r for e in rated for r in (e.wall_rating(temperature), e.joint_rating(temperature))]
    used = {
        "Steady flow in full pipes, by an energy balance along each path and a mass balance at "
        f"each tee. {sources.TOTAL_HEAD}.": True,
        "A vented high point is at the pressure of the gas above it, and the pipe below it may run "
        "part full.": any(crest.is_vented for crest in solution.base.design.crests),
        f"{system.liquid.name}: {system.liquid.source}.": True,
        f"Air pressure: {atmosphere.SOURCE}.": True,
        f"Pipe friction: {METHODS[friction.method]}. Roughness: {materials.SOURCE}.": (
            system.liquid.is_newtonian
        ),
        "Pipe friction: the liquid's own method, as shown in the working.": (
            not system.liquid.is_newtonian
        ),
        **{method: True for element in elements if (method := element.method(friction))},
        "Branches and parallel pumps have check valves, so nothing flows backwards.": (
            bool(system.discharge.branches) or len(station.pumps) > 1
        ),
        f"Control valves: {control_valve.SOURCE}.": any(e.category == "control" for e in elements),
        f"Speed and trim: affinity rules, with efficiency unchanged. {sources.DATA_BOOK}.": any(
            not pump.family for pump in pumps
        ),
        "Speed and trim: the maker's curves on each side are moved to the setting by the affinity "
        "rules, and weighted by nearness. Outside them, the nearest is moved. "
        f"{sources.DATA_BOOK}.": (any(pump.family for pump in pumps)),
        f"Operating regions: {REGION_SOURCE}. NPSH margin: {MARGIN_SOURCE}.": bool(pumps),
        "Viscous correction: method of ANSI/HI 9.6.7, from secondary sources.": any(
            pump.correction for pump in pumps
        ),
        "Displacement pumps: slip in proportion to pressure. "
        f"Speed limits: {displacement.SPEED_SOURCE}.": len(pumps) < len(station.running),
        f"Surge, for a sudden stop: {surge.SOURCE}.": any(c.id == "surge" for c in solution.checks),
        f"Velocity limits: {service.source}.": service is not LINE_SERVICES["general"],
        f"Head and efficiency ratios: {SOLIDS_SOURCE}.": any(
            pump.solids and pump.estimates_solids for pump in pumps
        ),
        "A bypass returns to the supply. An orifice's flow follows the root of the pump's head.": (
            station.has_bypass
        ),
        **{f"Pressure rating: {rating.source}.": True for rating in ratings if rating},
        "A standard is named as a method's origin. No compliance with it is claimed.": True,
    }
    return [text for text, applies in used.items() if applies]
