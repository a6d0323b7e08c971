"""Checks of the highest steady pressure against the ratings of the pipes and their flanges."""

from collections.abc import Iterator
from typing import NamedTuple

from pumpbook.errors import Message, Text, sentences
from pumpbook.piping.flanges import flange_rating
from pumpbook.piping.ratings import PressureRating, derating_of
from pumpbook.systems.analysis import Analysis
from pumpbook.systems.checks.check import Check, Status
from pumpbook.systems.line_flow import ElementFlow, LineFlow
from pumpbook.units import Measure
from pumpbook.units.quantities import GAUGE_PRESSURE

# Our own threshold. No pump's shut-off head is likely to be twice its working head.
_AMPLE = 0.5
# Our own threshold. Warm metal and its joints still hold this share of their cold rating.
_FAR_BELOW = 0.25
_USUAL_FLANGES = "150"


class _Load(NamedTuple):
    """The most that a pipe sees. `reduced` is the last reducing valve, and the most it passes."""

    pipe: ElementFlow
    pressure: float
    is_pumped: bool
    reduced: tuple[str, float] | None = None


def _loads(analysis: Analysis) -> Iterator[_Load]:
    """Running, at rest, or with the pumps at full speed against a valve shut at the far end."""
    balance, station, liquid = analysis.shown, analysis.fastest, analysis.system.liquid
    supply = analysis.system.supply_head
    added = station.bare.peak_head if station.running else max(analysis.design.total_head, 0.0)
    is_pumped = bool(station.running or added)

    def under(pipe: ElementFlow, head: float) -> float:
        closed = liquid.pressure(head - pipe.placed.heights[0])
        return max(closed, *(point.pressure for point in pipe.points))

    def follow(line: LineFlow, head: float, valve: tuple[str, float] | None) -> Iterator[_Load]:
        # A full line at rest also bears the head of the liquid that it has lifted.
        ends = (path[-1].route for path in line.paths())
        lifted = max((end.destination_head for end in ends if end.line.destination), default=head)
        for index, each in enumerate(line.element_flows):
            head = max(head, each.placed.heights[1])
            if each.element.own_pipe:
                reduced = valve and (valve[0], under(each, valve[1]))
                yield _Load(each, under(each, max(head, lifted)), is_pumped, reduced)
            for circuit in line.circuits.get(index, ()):
                yield from follow(circuit, max(head, lifted), valve)
            if (held := each.element.held_pressure) is not None:
                valve = each.element.name, each.outlet.elevation + liquid.head(held)
        for branch in line.branches:
            yield from follow(branch, head, valve)

    fed = [
        balance.suction,
        *(leg.suction for leg in balance.legs[: 1 if balance.is_series else None]),
    ]
    for line in (balance.suction, *(line for leg in balance.legs for line in leg.lines)):
        if any(line is each for each in fed):
            pipes = (each for each in line.element_flows if each.element.own_pipe)
            yield from (_Load(each, under(each, supply), is_pumped=False) for each in pipes)
        else:
            yield from follow(line, supply + added, None)
    yield from follow(balance.discharge, supply + added, None)


def checks(analysis: Analysis) -> list[Check]:
    station, temperature = analysis.station, analysis.system.liquid.temperature
    knows_shut_off = bool(station.running) and station.knows_shut_off
    worst: dict[str, Check] = {}
    for load in _loads(analysis):
        element, found = load.pipe.element, []
        is_guessed = load.is_pumped and not knows_shut_off
        wall, joints = element.wall_rating(temperature), element.joint_rating(temperature)
        # Steel is rated far above most duties, and then an unknown shut-off head decides nothing.
        if wall and not (wall.assumed and is_guessed and load.pressure < _AMPLE * wall.pressure):
            found.append(_against(load, wall, is_guessed, are_flanges=False))
        if joints:
            found.append(_against(load, joints, is_guessed, are_flanges=True))
        elif wall and wall.assumed:
            found += _unknown_flanges(load, temperature)
        for check in found:
            if check.id not in worst or check.is_worse_than(worst[check.id]):
                worst[check.id] = check
    return list(worst.values())


def _unknown_flanges(load: _Load, temperature: float | None) -> Iterator[Check]:
    usual = flange_rating(_USUAL_FLANGES, temperature, load.pipe.pipe.material)
    if 0 < usual.pressure < load.pressure:
        text = Message(
            "{name} sees up to {pressure}, and flanges of class {usual} hold only {rating}. Its "
            "joints are not checked. Give its flange class, if it has flanges.",
            name=load.pipe.element.name,
            pressure=Measure(load.pressure, GAUGE_PRESSURE),
            usual=_USUAL_FLANGES,
            rating=Measure(usual.pressure, GAUGE_PRESSURE),
        )
        yield Check("flanges", "Flanges", "not checked", text, -load.pressure)


def _against(load: _Load, rating: PressureRating, is_guessed: bool, *, are_flanges: bool) -> Check:
    pressure, reduced = load.pressure, load.reduced
    status: Status = "warn" if rating.warnings else "pass"
    is_metal = derating_of(load.pipe.pipe) is None
    if rating.warnings and is_metal and pressure < _FAR_BELOW * rating.pressure:
        status = "note"
    seen, when = pressure, ", shut-off included" if load.is_pumped else ""
    remedy: Text = ""
    if reduced and reduced[1] <= rating.pressure < pressure:
        status, seen, when = "warn", reduced[1], ""
        remedy = Message(
            "If {valve} fails open or leaks, it would see {pressure}. Fit a relief valve.",
            valve=reduced[0],
            pressure=Measure(pressure, GAUGE_PRESSURE),
        )
    elif pressure > rating.pressure:
        stronger = "a higher class" if are_flanges else "a heavier wall"
        status, remedy = "fail", f"Use {stronger}, or fit a relief valve."
        when = " with a valve shut, by estimate" if is_guessed else when
    elif is_guessed:
        status, when = "warn" if status == "warn" else "not checked", ""
        remedy = "Its pressure at shut-off is not checked. Give a pump's head at zero flow."
    fact = Message(
        "{name} sees up to {pressure}{when}, and {what} rated for {rating}.",
        name=load.pipe.element.name,
        pressure=Measure(seen, GAUGE_PRESSURE),
        when=when,
        what="its flanges are" if are_flanges else "is",
        rating=Measure(rating.pressure, GAUGE_PRESSURE),
    )
    text = sentences(fact, remedy, *rating.warnings, rating.assumed)
    id, title = ("flanges", "Flanges") if are_flanges else ("rating", "Pipe rating")
    # The pipe that is nearest its rating speaks for them all.
    margin = -pressure / max(rating.pressure, 1.0)
    return Check(id, title, status, text, margin, place=load.pipe.element.id)
