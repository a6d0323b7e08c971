"""Ranks candidate pumps against a system's design duty."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

from pumpbook.errors import Message, Text
from pumpbook.liquids.liquid import Liquid
from pumpbook.pumps.adjustment import adjusted, impeller_size, ratio_for, trim_range
from pumpbook.pumps.duty import PumpDuty
from pumpbook.pumps.pump import RotodynamicPump, is_within
from pumpbook.pumps.setting_limits import is_below_smallest, speed_cautions
from pumpbook.pumps.station import Station
from pumpbook.systems.analysis import Analysis, flushed, pump_duties
from pumpbook.systems.cases import sets_own_flow
from pumpbook.systems.checks import running_checks
from pumpbook.systems.checks.check import Check
from pumpbook.systems.checks.suction import npsh_for_criteria
from pumpbook.systems.pump_legs import in_own_piping
from pumpbook.systems.states import BASE_CASE, running_line_ups
from pumpbook.units import Measure
from pumpbook.units.quantities import FLOW, HEAD, PERCENTAGE

# A pump this little short of the head is not turned down for it.
_SHORTFALL = 0.005
_THIN_MARGIN = ("cavitation", "warn")
_NO_NPSH = "NPSH is not checked"
_DOUBTS = {
    ("region", "warn"): "it runs outside its preferred region",
    ("cavitation", "not checked"): _NO_NPSH,
}


@dataclass(frozen=True)
class Candidate:
    """A pump trimmed to the duty at the speed it is set to. With no `duty`, `remark` is why not.

    `duty` is that of the pump with least NPSH to spare, and `power` is that of all that run.
    """

    remark: Text
    duty: PumpDuty | None = None
    power: float | None = None
    trim: float = 1.0
    doubts: int = 0


@dataclass(frozen=True)
class _NamedCase:
    name: str
    analysis: Analysis

    @cached_property
    def line_failures(self) -> set[str]:
        """The ids of the checks that the line fails with no pump at all."""
        checks = running_checks(self.analysis.with_pumps(Station(())))
        return {check.id for check in checks if check.status == "fail"}

    def running(self, station: Station) -> Station:
        """Those pumps in their piping, and on this case's liquid."""
        liquid = self.analysis.system.liquid
        station = station.changed(lambda pump: pump.for_liquid(liquid))
        return in_own_piping(self.analysis.solver, station)


def rank(candidates: Mapping[str, Candidate]) -> list[str]:
    """Suitable pumps first: those with fewest doubts, then least power, then least trim."""

    def order(key: str) -> tuple[bool, int, float, float]:
        each = candidates[key]
        return each.duty is None, each.doubts, each.power or inf, -each.trim

    return sorted(candidates, key=order)


class Selection:
    """Judges pumps against a system and its other `cases`."""

    def __init__(self, analysis: Analysis, cases: Sequence[tuple[str, Analysis]] = ()) -> None:
        self._cases = [_NamedCase(name, case) for name, case in (("", analysis), *cases)]

    def judge(self, stations: Sequence[Station]) -> Candidate:
        """Like pumps are trimmed for their hardest case, and must be fit to run in every case.

        `stations` holds the pumps as each case sets them, starting with the system as entered.
        """
        cases, station = self._cases, stations[0]
        fitted = [
            (case, case.running(flushed(own, station, self._liquid, case.analysis.system.liquid)))
            for case, own in zip(cases, stations, strict=True)
        ]
        served = [
            (case, _with_largest_impeller(pumps, case.analysis.system.liquid))
            for (case, pumps), own in zip(fitted, stations, strict=True)
            if _must_serve(case.analysis, own, station)
        ]

        def difficulty(pair: tuple[_NamedCase, Station]) -> float:
            """The head that a case needs, as a share of what the pumps give in it."""
            design, pumps = pair[0].analysis.design, pair[1]
            head = pumps.head(design.flow) if design.flow <= pumps.last_flow else 0.0
            return design.head / head if head > 0 else inf

        hardest, pumps = max(served, key=difficulty)
        found = _trimmed(pumps, hardest.analysis)
        if found.duty is None:
            return replace(found, remark=_in_case(hardest.name, found.remark))
        doubts = list(_data_doubts(replace(_first(station), trim_ratio=found.trim)))
        doubts += ["best efficiency is not known"] if found.duty.share_of_best is None else []
        doubts += [_NO_NPSH] if found.duty.npsh_required is None else []
        for case, pumps in fitted:
            if _settings(pumps, "trim_ratio") == _settings(station, "trim_ratio"):
                pumps = adjusted(pumps, case.analysis.system.liquid, "trim", found.trim)
            for check in running_checks(case.analysis.with_pumps(pumps)):
                if doubt := _doubt(check, case):
                    doubts.append(doubt)
                elif check.status == "fail" or (check.id, check.status) == _THIN_MARGIN:
                    where = case.name or (BASE_CASE if len(cases) > 1 else "")
                    return Candidate(_in_case(where, check.text))
            doubts += _with_fewer_running(pumps, case)
        doubts = list(dict.fromkeys(doubts))
        remark = f"Meets the duty, but {' and '.join(doubts)}." if doubts else "Meets the duty."
        return replace(found, remark=_in_case(hardest.name, remark), doubts=len(doubts))

    @property
    def _liquid(self) -> Liquid:
        return self._cases[0].analysis.system.liquid


def _settings(station: Station, *names: str) -> list[object]:
    return [getattr(pump, name) for pump in station.pumps for name in names]


def _must_serve(case: Analysis, own: Station, entered: Station) -> bool:
    """Whether the trim as entered must give this case its design flow."""
    ratios = "speed_ratio", "trim_ratio"
    if not own.running or _settings(own, *ratios) != _settings(entered, *ratios):
        return False
    has_own_flow = case.study.design_flow != case.entered.design_flow
    return has_own_flow or (len(own.running) == len(entered.running) and not sets_own_flow(case))


def _in_case(name: str, text: Text) -> Text:
    return Message("{name}: {text}", name=name, text=text) if name else text


def _first(station: Station) -> RotodynamicPump:
    pump = station.running[0]
    assert isinstance(pump, RotodynamicPump)
    return pump


def _with_largest_impeller(station: Station, liquid: Liquid) -> Station:
    """The main curve may be for one of the maker's smaller impellers."""
    largest = trim_range(station)[1]
    return adjusted(station, liquid, "trim", largest) if largest > 1 else station


def _data_doubts(pump: RotodynamicPump) -> Iterator[str]:
    if pump.basis.is_assumed:
        yield "its curve is assumed from one point"
    if is_below_smallest(pump.curves, pump.trim_ratio):
        yield "its impeller is below the maker's smallest"
    if pump.curves and speed_cautions(pump.curves, pump.trim_ratio, pump.speed_ratio):
        yield "the maker gives no curve near this speed for that impeller"
    if pump.curves and pump.curves.warnings:
        yield "the maker's curves disagree with one another"


def _with_fewer_running(station: Station, case: _NamedCase) -> Iterator[str]:
    """A pump that shares the flow in parallel runs out along its curve when the others stop."""
    for fewer in () if station.in_series or not station.running else running_line_ups(station):
        if len(fewer.running) < len(station.running):
            for check in running_checks(case.analysis.with_pumps(fewer)):
                if check.status == "fail" and check.id not in case.line_failures:
                    yield f"it fails the {check.title.lower()} check when fewer pumps run"


def _doubt(check: Check, case: _NamedCase) -> str:
    """What a check leaves in doubt. A fault of the line itself turns no pump down."""
    if check.status == "fail" and check.id != "cavitation" and check.id in case.line_failures:
        return f"the line fails its {check.title.lower()} check at this flow with any pump"
    if check.id == "high-point" and check.is_pressing:
        return "it is not known to fill the line"
    return _DOUBTS.get((check.topic, check.status), "")


def _trimmed(station: Station, analysis: Analysis) -> Candidate:
    """The pumps trimmed to one case's duty, with no remark, or why they cannot serve there."""
    liquid, flow, solver = analysis.system.liquid, analysis.design.flow, analysis.solver
    head, pump = analysis.design.head, _first(station)

    def rejected(template: str, **values: object) -> Candidate:
        return Candidate(Message(template, **values))

    if head <= 0 < analysis.design.total_head:
        return rejected("The line siphons at this flow, so it needs a pump only to fill it.")
    if head <= 0:
        return rejected("The system needs no pump at this flow.")
    count = 1 if station.in_series else len(station.running)
    last = min(count * min(each.working_span[1] for each in station.piped), station.last_flow)
    if flow > last * (1 + 1e-9):
        return rejected("Too small: its curve ends at {last}.", last=Measure(last, FLOW))
    # The suction line also carries what these pumps' bypasses return, and not the present ones'.
    head += solver.suction_head(flow, analysis.design.bypassed)
    head -= solver.suction_head(flow, station.bypassed(flow))
    gives = Measure(station.head(flow) + analysis.design.pump_head - analysis.design.head, HEAD)
    if station.head(flow) < head * (1 - _SHORTFALL):
        return rejected("Too little head: {head} at this flow.", head=gives)
    trim = ratio_for(station, liquid, "trim", flow, head)
    deepest, largest = trim_range(station)
    if trim is None or trim < deepest:
        return rejected(
            "Too much head: {head} at this flow, more than a trim to {deepest} removes.",
            head=gives,
            deepest=impeller_size(station, deepest),
        )
    trim = min(trim, largest)
    station = adjusted(station, liquid, "trim", trim)
    duties = pump_duties(solver, station, flow)
    duty = min(duties, key=lambda each: inf if each.npsh_margin is None else each.npsh_margin)
    if not all(is_within(each.flow, each.pump.working_span) for each in duties):
        return rejected("Once trimmed, it would run beyond the points given.")
    filling = analysis.design.filling_head
    if pump.knows_shut_off and station.shut_off_head <= filling:
        return rejected(
            "Cannot fill the line: that takes {filling}, and {when}it gives {head} at shut-off.",
            filling=Measure(filling, HEAD),
            when="trimmed to the duty " if trim < largest * (1 - _SHORTFALL) else "",
            head=Measure(station.shut_off_head, HEAD),
        )

    least, most = analysis.study.criteria.allowable_region
    if (share := duty.share_of_best) is not None and not least <= share <= most:
        template = "Outside its allowable region, at {share} of best-efficiency flow."
        return rejected(template, share=Measure(round(share, 2), PERCENTAGE))
    wanted = duty.npsh_required and npsh_for_criteria(
        analysis.study.criteria, duty.npsh_required, duty
    )
    if wanted and duty.npsh_available is not None and duty.npsh_available < wanted:
        return rejected(
            "Needs {wanted} of NPSH with margin, and there is {available}.",
            wanted=Measure(wanted, HEAD),
            available=Measure(duty.npsh_available, HEAD),
        )
    return Candidate("", duty, station.power(flow, liquid.density), trim)
