"""The duty of a system, in one sentence that a buyer can send to a supplier."""

from collections.abc import Iterator, Sequence
from functools import partial

from pumpbook.errors import Message, Text, listed, sentences
from pumpbook.forms.fields import in_a_sentence
from pumpbook.liquids.liquid import Bingham, Liquid, PowerLaw
from pumpbook.liquids.slurry import Slurry
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.motors import Motor, select_motor
from pumpbook.pumps.performance import hydraulic_power
from pumpbook.report.outputs import justified_figures
from pumpbook.report.system_results import is_rated_by_pressure
from pumpbook.systems.analysis import SHORTFALL, Analysis
from pumpbook.systems.cases import shuts_a_way
from pumpbook.systems.checks.check import Check
from pumpbook.systems.solution import SystemSolution
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import format_number, plain_number
from pumpbook.units.quantities import Quantity
from pumpbook.units.system import InUnits

# A liquid thicker than this is never taken for water [m²/s].
_WATERY = 2e-6
# Our own threshold for reminding a supplier that a curve on water needs correcting [m²/s].
_VISCOUS = 20e-6
_UNNAMED = ("Liquid", "Custom liquid")
_NO_MOTOR = "the supplier is to size the motor"


def supplier_sentence(solution: SystemSolution, checks: Sequence[Check] | None = None) -> Text:
    """The required duty in one sentence, followed by any that must be read with it.

    It gives the design flow, at the greatest head and the least NPSH of the cases at that flow.
    `checks` replaces the solution's own.
    """
    base = solution.base
    cases = {name: case for name, case in solution.cases if _is_same_duty(case, base)}
    name = max(cases, key=lambda each: cases[each].design.total_head)
    hardest, covered = cases[name], list(cases.values())
    remarks: list[Text] = []
    if hardest.design.total_head <= 0:
        duty = Message(
            "No pump head is needed for {flow} of {liquid}: the system has {spare} to spare.",
            flow=_figure(base.design.flow, q.FLOW),
            liquid=_liquids(covered),
            spare=_figure(abs(hardest.design.total_head), q.HEAD),
        )
    else:
        duty = Message(
            "{basis}: {flow} at {head}{pumps}, pumping {liquid}{loop}, with {npsh}; {motor}.",
            basis=_basis(base),
            flow=_flow(hardest),
            head=_head(hardest, covered),
            pumps=_pumps(base, hardest.design.total_head),
            liquid=_liquids(covered),
            loop=" round a closed loop" if base.system.supply.is_closed else "",
            npsh=_npsh(covered),
            motor=_motor_of_pumps(solution, hardest) or _motor_at_assumed_efficiency(base, covered),
        )
        if hardest.design.total_head > 1.001 * base.design.total_head:
            remarks.append(Message("The head is for the case “{name}”.", name=name))
        if any(_derates_a_pump(case.system.liquid) for case in covered):
            remarks.append("The duty is on this liquid, not on water.")
    if others := [name for name, case in solution.cases if not _is_same_duty(case, base)]:
        remarks.append(Message("Cases at other flows are left out: {names}.", names=listed(others)))
    return sentences(
        duty, *remarks, *_cautions(base, solution.checks if checks is None else checks)
    )


def _is_same_duty(case: Analysis, base: Analysis) -> bool:
    is_same_flow = abs(case.design.flow - base.design.flow) <= 1e-6 * base.design.flow
    return case is base or (is_same_flow and not shuts_a_way(case))


def _write(value: float, quantity: Quantity, units: UnitSystem) -> str:
    return units.as_input(value, quantity, justified_figures(units.number(value, quantity)))


def _figure(value: float, quantity: Quantity) -> InUnits:
    return InUnits(partial(_write, value, quantity))


def _basis(base: Analysis) -> str:
    if base.study.design_flow is not None:
        return "Required duty"
    return "Operating point, as no design flow is given" if base.duty else "Duty at an assumed flow"


def _flow(case: Analysis) -> object:
    flow, bypassed = _figure(case.design.flow, q.FLOW), case.design.bypassed
    if bypassed <= 0:
        return flow
    return Message("{flow} (plus {more} of bypass)", flow=flow, more=_figure(bypassed, q.FLOW))


def _head(hardest: Analysis, cases: Sequence[Analysis]) -> Text:
    head = _figure(hardest.design.total_head, q.HEAD)
    if not is_rated_by_pressure(cases[0]):
        return Message("{head} total head (TDH)", head=head)
    rise = max(case.system.liquid.pressure(case.design.total_head) for case in cases)
    return Message(
        "a pressure rise of {rise} ({head} TDH)",
        rise=_figure(rise, q.PRESSURE_DIFFERENCE),
        head=head,
    )


def _pumps(base: Analysis, head: float) -> Text:
    """How many pumps share the duty. Nothing is said of one centrifugal pump."""
    station = base.station
    count, standby = len(station.running), len(station.pumps) - len(station.running)
    is_displacement = all(isinstance(pump, DisplacementPump) for pump in station.running)
    if not count or (count == 1 and not (standby or is_displacement)):
        return ""
    kind = "positive-displacement pump" if is_displacement else "pump"
    spare = f" plus {standby} standby" if standby else ""
    if count == 1:
        return f" from one {kind}{spare}"
    if station.flow_multiple is None:
        return f" from {count} different {kind}s in {station.arrangement}{spare}"
    each = (head, q.HEAD) if station.in_series else (base.design.flow, q.FLOW)
    return Message(
        " from {pumps} ({each} each){spare}",
        pumps=f"{count} {kind}s in {station.arrangement}",
        each=_figure(each[0] / count, each[1]),
        spare=spare,
    )


def _liquids(cases: Sequence[Analysis]) -> Text:
    """Each liquid of the cases once, with its range of temperature."""
    by_name: dict[str, list[Liquid]] = {}
    for case in cases:
        by_name.setdefault(case.system.liquid.name, []).append(case.system.liquid)
    return listed([_liquid(name, states) for name, states in by_name.items()], " or ")


def _span(values: Sequence[float], quantity: Quantity) -> Text:
    ends = [min(values), max(values)] if max(values) > 1.002 * min(values) else values[:1]
    return listed([_figure(each, quantity) for each in ends], " to ")


def _liquid(name: str, states: Sequence[Liquid]) -> Text:
    words: list[Text] = ["a liquid" if name in _UNNAMED else in_a_sentence(name)]
    if temperatures := [each.temperature for each in states if each.temperature]:
        words += ["at", _span(temperatures, q.TEMPERATURE)]
    if not (name == "Water" and all(map(_is_like_water, states))):
        gravity = format_number(max(each.specific_gravity for each in states), 3)
        words.append(Message("({facts})", facts=listed([f"SG {gravity}", *_thickness(states)])))
    return listed(words, " ")


def _is_like_water(liquid: Liquid) -> bool:
    is_thin = liquid.is_newtonian and liquid.kinematic_viscosity < _WATERY
    return is_thin and 0.94 < liquid.specific_gravity < 1.01


def _derates_a_pump(liquid: Liquid) -> bool:
    return not liquid.is_newtonian or liquid.kinematic_viscosity > _VISCOUS


def _thickness(states: Sequence[Liquid]) -> Iterator[Text]:
    match states[0].behavior:
        case None:
            yield _span([each.kinematic_viscosity for each in states], q.KINEMATIC_VISCOSITY)
        case Slurry(particle_size=size):
            yield Message("median particle {size}", size=_figure(size, q.PARTICLE_SIZE))
        case Bingham(yield_stress=stress, plastic_viscosity=viscosity):
            yield Message(
                "yield stress {stress}, plastic viscosity {viscosity}",
                stress=_figure(stress, q.SHEAR_STRESS),
                viscosity=_figure(viscosity, q.DYNAMIC_VISCOSITY),
            )
        case PowerLaw(consistency=consistency, index=index):
            yield f"consistency {plain_number(consistency, 3)} Pa·sⁿ, flow index {index:.3g}"


def _npsh(cases: Sequence[Analysis]) -> Text:
    found = [case.design.npsh_available for case in cases]
    known = [each for each in found if each is not None]
    if len(known) < len(found):
        return "the NPSH available unknown for want of a vapour pressure"
    least = _figure(min(known), q.HEAD)
    if min(known) <= 0:
        return Message("no NPSH available ({least})", least=least)
    pumps = (pump for pump in cases[0].station.running if isinstance(pump, DisplacementPump))
    return Message(
        "{least} NPSH available{worst}{pulsing}",
        least=least,
        worst=" in the worst case" if min(known) < 0.999 * known[0] else "",
        pulsing=" before acceleration head" if any(p.acceleration_head for p in pumps) else "",
    )


def _rating(motor: Motor) -> str:
    """Without its frame, which goes with the speed of the pump that is offered."""
    return motor.name.partition(",")[0]


def _motor_of_pumps(solution: SystemSolution, hardest: Analysis) -> Text:
    """Empty unless every pump's power is known, and the pumps do meet the duty."""
    base, drives = solution.base, solution.drives
    least = (1 - SHORTFALL) * base.design.flow
    meets_duty = all(case.duty and case.duty.flow >= least for case in (base, hardest))
    if not meets_duty or len(drives) < len(base.station.pumps):
        return ""
    ratings: list[object] = []
    for drive in drives:
        if installed := drive.pump.motor:
            ratings.append(_figure(installed.power, q.POWER))
        elif drive.motor:
            ratings.append(_rating(drive.motor))
        else:
            power = _figure(max(each.greatest_power for each in drives), q.POWER)
            return Message("{rest}, for up to {power} at the shaft", rest=_NO_MOTOR, power=power)
    is_one_size = len(set(map(str, ratings))) == 1
    sizes = listed(ratings[:1] if is_one_size else ratings, " and ")
    if all(drive.pump.motor for drive in drives):
        one, many = "the installed motor is {sizes}", "the installed motors are {sizes}"
    elif any(drive.pump.is_sample for drive in drives):
        one = "judging by a sample pump, the motor is about {sizes}"
        many = "judging by a sample pump, the motors are about {sizes}"
    else:
        one = "the pump entered needs a motor of {sizes}"
        many = "the pumps entered need motors of {sizes}"
    template = one if len(drives) == 1 else many + (" each" if is_one_size else "")
    return Message(
        template + (" on a variable-speed drive" if base.system.drive else ""), sizes=sizes
    )


def _motor_at_assumed_efficiency(base: Analysis, cases: Sequence[Analysis]) -> Text:
    study, running = base.study, base.station.running
    efficiency, criteria = study.assumptions.efficiency, study.criteria
    if not efficiency or (len(running) > 1 and base.station.flow_multiple is None):
        return _NO_MOTOR
    given = max(
        hydraulic_power(each.flow + each.bypassed, each.total_head, each.system.liquid.density)
        for each in (case.design for case in cases)
        if each.total_head > 0
    )
    wanted = given / efficiency / max(len(running), 1) * (1 + criteria.motor_margin)
    if (motor := select_motor(wanted, criteria.motor_standard)) is None:
        return _NO_MOTOR
    return Message(
        "at an assumed efficiency of {efficiency}, {which} motor is at least {rating}",
        efficiency=_figure(efficiency, q.EFFICIENCY),
        which="each" if len(running) > 1 else "the",
        rating=_rating(motor),
    )


def _cautions(base: Analysis, checks: Sequence[Check]) -> Iterator[Text]:
    if base.design.flow < (base.study.design_flow or 0) * (1 - 1e-6):
        yield "Control valves hold the flow below the design flow."
    if base.study.pumps_without_curves:
        yield "A pump with no curve is not counted."
    if failed := list(dict.fromkeys(each.title for each in checks if each.status == "fail")):
        titles = listed([in_a_sentence(title) for title in failed])
        yield Message("Before ordering, mend what fails: {titles}.", titles=titles)
