"""A sample pump that is drawn through a project's duty, until the reader has a maker's curve.

It is no product. Every figure here is our own assumption, but for the efficiency of a pump that is
large enough for the fits of `pumps.attainable_efficiency`.
"""

from dataclasses import dataclass, replace
from math import ceil, sqrt

from pumpbook.errors import Message
from pumpbook.io.jobs.job import Answers
from pumpbook.io.project.assembly import assemble
from pumpbook.io.project.forms import ProjectForms
from pumpbook.io.project.library import as_pump
from pumpbook.io.project.schema import Document
from pumpbook.liquids.liquid import Liquid
from pumpbook.pumps import RPM, attainable_efficiency
from pumpbook.pumps.displacement import THICK, viscous_speed_share
from pumpbook.pumps.performance import specific_speed
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.pumps.suction import USUAL_SUCTION_SPECIFIC_SPEED_LIMIT
from pumpbook.systems.analysis import Analysis, analyse
from pumpbook.systems.solution import SystemSolution
from pumpbook.units import quantities as q
from pumpbook.units import table
from pumpbook.units.constants import GRAVITY
from pumpbook.units.system import rounded

_US = table.SPECIFIC_SPEED["US"]
_NAME = "Sample pump"
DUTY_LABELS = _DUTY, _PRESSURE = "Duty to ask for", "That head as a pressure"
# Induction motors of 2 to 12 poles, on 50 Hz and on 60 Hz [rpm].
_SPEEDS = {"si": (2900, 1450, 960, 730, 480), "us": (3500, 1750, 1170, 880, 580)}
_SPECIFIC_SPEEDS = _US.to_si(600), _US.to_si(4500)
_MOST_STAGES = 60
_SHARES = (0.0, 0.4, 0.7, 1.0, 1.3, 1.6)
# A little over, so that rounding the points cannot leave it short of the duty.
_SPARE_HEAD = 1.005
# At the fastest speed. The suction specific speed alone would promise too much of a small pump [m].
_LEAST_NPSH = 2.5
_NPSH_MARGIN = 1.5
_SMALL_PUMP_EXPONENT = 0.16
_LEAST_EFFICIENCY = 0.15
_LEAST_RELIEF = 3e5


@dataclass(frozen=True)
class Sample:
    """The kind of pump to draw.

    `pump_type` is a class of `attainable_efficiency`. `rise` is how far its shut-off head is over
    the duty's, as a share. `mechanism` asks for a displacement pump, which may have a given
    `capacity` at full speed. `settings` go into its part.
    """

    pump_type: str = "end-suction"
    rise: float = 0.25
    is_slow: bool = False
    is_multistage: bool = True
    mechanism: str = ""
    capacity: float | None = None
    has_standby: bool = False
    is_sold_by_pressure: bool = False
    settings: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Duty:
    """What a project asks of its pump in its hardest case."""

    flow: float
    head: float
    npsh_available: float | None
    liquid: Liquid


def analysed(document: Document) -> Analysis:
    """The project as entered, solved without its cases."""
    return analyse(assemble(ProjectForms(document)))


def duty_of(document: Document) -> Duty:
    solution = SystemSolution(assemble(ProjectForms(document)))
    designs = [analysis.design for _, analysis in solution.cases]
    known = [each.npsh_available for each in designs if each.npsh_available is not None]
    head, base = max(each.total_head for each in designs), solution.base
    return Duty(
        base.design_flow + base.design.bypassed, head, min(known, default=None), base.system.liquid
    )


def _npsh_required(speed: float, fastest: float, flow: float) -> float:
    usual = (speed * sqrt(flow) / USUAL_SUCTION_SPECIFIC_SPEED_LIMIT) ** (4 / 3) / GRAVITY
    return max(float(usual), _LEAST_NPSH * speed / fastest)


def _speed(sample: Sample, duty: Duty, speeds: list[float]) -> float:
    """The fastest that suits the duty and its suction. If none does, the checks will say so."""
    usual = speeds[sample.is_slow :]
    able = [s for s in usual if specific_speed(s, duty.flow, duty.head) <= _SPECIFIC_SPEEDS[1]]
    # Only one step slower: a still slower pump would hide a suction that needs mending.
    able = able[:2] or usual[-1:]
    room = duty.npsh_available
    fed = (
        s
        for s in able
        if room is None or _NPSH_MARGIN * _npsh_required(s, speeds[0], duty.flow) <= room
    )
    return next(fed, able[-1])


def _efficiency(sample: Sample, flow: float, stage_speed: float) -> float:
    least = attainable_efficiency.PUMP_TYPES[sample.pump_type].least_flow
    within = min(max(stage_speed, _SPECIFIC_SPEEDS[0]), _SPECIFIC_SPEEDS[1])
    average = attainable_efficiency.average_efficiency(sample.pump_type, max(flow, least), within)
    return max(float(average * min(flow / least, 1.0) ** _SMALL_PUMP_EXPONENT), _LEAST_EFFICIENCY)


def _on_water(answers: Answers, sample: Sample, duty: Duty) -> Document:
    """A centrifugal pump whose best efficiency on water is at the duty."""
    speeds = [each * RPM for each in _SPEEDS[answers.units.preset]]
    speed, stages = _speed(sample, duty, speeds), 1
    whole = specific_speed(speed, duty.flow, duty.head)
    if sample.is_multistage:
        stages = min(ceil((_SPECIFIC_SPEEDS[0] / whole) ** (4 / 3)), _MOST_STAGES)
    best = _efficiency(sample, duty.flow, whole * stages**0.75)
    npsh = _npsh_required(speed, speeds[0], duty.flow)

    def point(share: float) -> Document:
        head = _SPARE_HEAD * duty.head * (1 + sample.rise * (1 - share**2))
        values = {
            "flow": answers.written(share * duty.flow, q.FLOW),
            "head": answers.written(head, q.HEAD),
            "efficiency": answers.written(best * share * (2 - share), q.EFFICIENCY, 3),
            "npsh_required": answers.written(npsh * (0.6 + 0.4 * share**2), q.HEAD, 3),
        }
        return {name: text for name, text in values.items() if share or name != "npsh_required"}

    return {
        "rated_speed": answers.written(speed, q.SPEED),
        **({"stages": str(stages)} if stages > 1 else {}),
        **dict(sample.settings),
        "points": [point(share) for share in _SHARES],
    }


def _centrifugal(answers: Answers, sample: Sample, duty: Duty) -> Document:
    """It is drawn again, larger, for what it loses on a thick liquid or a slurry."""
    on_water, part = duty, _on_water(answers, sample, duty)
    for _ in range(4):
        tested = as_pump(part)
        assert isinstance(tested, RotodynamicPump)
        pump = tested.for_liquid(duty.liquid)
        if not (pump.correction or pump.solids):
            break
        flow = duty.flow / (pump.correction.flow_factor if pump.correction else 1.0)
        kept = pump.head(on_water.flow * duty.flow / flow) / tested.head(on_water.flow)
        on_water = replace(duty, flow=flow, head=duty.head / kept)
        part = _on_water(answers, sample, on_water)
    return part


def _displacement(answers: Answers, sample: Sample, duty: Duty) -> Document:
    """A metering pump runs at 70% of its speed, to leave room either way."""
    mechanism, liquid = sample.mechanism or "rotary", duty.liquid
    rated, share, slip = 120 * RPM, 0.7, 0.02
    if sample.capacity:
        share = min((1 - slip) * duty.flow / sample.capacity + slip, 1.0)
    if mechanism == "rotary":
        viscosity = liquid.kinematic_viscosity if liquid.is_newtonian else 1.0
        rated, share, slip = 500 * RPM, 0.9 * viscous_speed_share(viscosity), 0.05
    working = max(liquid.pressure(duty.head), 1e3)
    swept = (sample.capacity or 0.0) / (1 - slip) or 1.002 * duty.flow / (share - slip)
    return {
        "kind": "displacement",
        "mechanism": mechanism,
        "speed": answers.written(share, q.PERCENTAGE),
        "displacement": answers.written(swept / (rated / (60 * RPM)), q.VOLUME),
        "full_speed": answers.written(rated, q.SPEED),
        "slip": answers.written(slip, q.PERCENTAGE),
        "slip_pressure": answers.written(max(working, _LEAST_RELIEF), q.PRESSURE_DIFFERENCE),
        "relief_pressure": answers.written(
            max(1.25 * working, _LEAST_RELIEF), q.PRESSURE_DIFFERENCE, 2
        ),
        "mechanical_efficiency": "50 %",
        "npsh_required": answers.written(_LEAST_NPSH, q.HEAD, 2),
    }


def with_sample_pump(answers: Answers, document: Document, sample: Sample) -> Document:
    """The project with a pump for its hardest case. A line that needs no head gets none."""
    duty, answers.sample = duty_of(document), sample
    liquid = duty.liquid
    is_thick = liquid.is_newtonian and liquid.kinematic_viscosity > THICK
    if duty.head <= 0 and not sample.mechanism:
        return document
    order = Message(
        "{flow} at {head}",
        flow=rounded(duty.flow, q.FLOW, 3),
        head=rounded(duty.head, q.HEAD, 3),
    )
    leading = [(_DUTY, order)]
    if sample.is_sold_by_pressure:
        rise = rounded(liquid.pressure(duty.head), q.PRESSURE_DIFFERENCE, 3)
        leading.append((_PRESSURE, Message("{rise}", rise=rise)))
    answers.found[:0] = leading
    draw = _displacement if sample.mechanism or is_thick else _centrifugal
    pump = {"name": _NAME, "is_sample": "yes", **draw(answers, sample, duty)}
    standby = pump | {"name": "Standby", "running": "no"}
    return document | {"pumps": [pump, standby] if sample.has_standby else [pump]}
