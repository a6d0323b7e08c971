"""Turns a project's forms into the study that the solver takes."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from pumpbook.errors import InputError, Message
from pumpbook.forms import Form
from pumpbook.forms.liquid import has_temperature_data, is_custom, liquid_from
from pumpbook.forms.pipe import friction_from
from pumpbook.io.project.cases import changed_forms
from pumpbook.io.project.destinations import destination_from
from pumpbook.io.project.element_kinds import ELEMENT_KINDS
from pumpbook.io.project.forms import ProjectForms, at, join
from pumpbook.io.project.pumps import drive_speed, pump_from
from pumpbook.io.project.schema import CASE_LIQUID, LIQUID_NEEDS
from pumpbook.io.project.supplies import supply_from
from pumpbook.liquids.liquid import Liquid
from pumpbook.pumps.pump import Pump
from pumpbook.pumps.station import Station
from pumpbook.pumps.suction import is_near_boiling
from pumpbook.systems.circuits import Circuit
from pumpbook.systems.destinations import LoopReturn
from pumpbook.systems.drive import PressureDrive
from pumpbook.systems.elements import Element
from pumpbook.systems.model import Line, PumpPiping, System
from pumpbook.systems.study import Assumptions, Criteria, Operation, Scatter, Study
from pumpbook.systems.supplies import SaturatedVessel

# Where the model's name for a field is not the project's.
_PROJECT_PATHS = {
    "design_flow": "duty.flow",
    "allowable_region": "criteria.allowable_high",
    "profile": "energy.profile",
}
_BEYOND_THE_SYSTEM = ("pumps", "design_flow", "criteria", "assumptions")


def assemble(forms: ProjectForms) -> Study:
    """The study that a project describes. An error names its field by its path in the project."""
    _require_all_open(forms)
    study = _study(forms)
    paths = enumerate(forms.items("cases"), 1)
    with _in_project_terms():
        return replace(
            study,
            cases=[
                (forms[path]["name"] or f"Case {n}", _case(forms, study, path)) for n, path in paths
            ],
            scatter=_scatter(forms["uncertainty"]),
            operation=_operation(forms),
        )


def _require_all_open(forms: ProjectForms) -> None:
    """The system as entered is whole, so that its valves are set and its top is checked on all."""
    for path, form in forms.forms.items():
        if (
            "open" in form.typed
            and form.entry("open").value is False
            and not forms.is_set_aside(path)
        ):
            raise InputError(join(path, "open"), "Leave it open here, and shut it in a case.")


@contextmanager
def _in_project_terms() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.field not in _PROJECT_PATHS:
            raise
        raise InputError(_PROJECT_PATHS[error.field], error.problem) from error


def _study(forms: ProjectForms) -> Study:
    """All of it that a case can change."""
    if errors := forms.errors:
        raise errors[0]
    assumed = ("efficiency", "speed", "npsh_required", "head_ratio")
    with _in_project_terms():
        station, without_curves = station_from(forms)
        return Study(
            system=_system(forms, station),
            pumps=station,
            design_flow=forms["duty"]["flow"],
            criteria=_criteria(forms["criteria"]),
            assumptions=Assumptions(**{name: forms["duty"][name] for name in assumed}),
            pumps_without_curves=without_curves,
        )


def element_from(form: Form, path: str, circuits: Sequence[Circuit] = ()) -> Element:
    """The element of one form. If it has no name, it is named by what it is."""
    more = {"circuits": circuits} if form["kind"] == "circuits" else {}
    with at(path):
        element = ELEMENT_KINDS[form["kind"]].build(form, **more)
    return element.named(path, element.name or element.default_name)


def element_at(forms: ProjectForms, path: str) -> Element:
    if forms[path]["kind"] != "circuits":
        return forms.built(path, partial(element_from, path=path))
    circuits = [
        Circuit(id=item, name=name, elements=_elements(forms, f"{item}.elements"))
        for item, name in _open_ways(forms, join(path, "circuits"), "Circuit").items()
    ]
    return element_from(forms[path], path, circuits)


def _open_ways(forms: ProjectForms, path: str, kind: str) -> dict[str, str]:
    """The names of the circuits or branches that are open. Each keeps its number if others shut."""
    items = forms.items(path)
    names = {item: forms[item]["name"] or "" for item in items if forms[item]["open"]}
    if len(names) == len(items):
        return names
    if not names:
        raise InputError(join(items[-1], "open"), f"Every {kind.lower()} is shut. Open one.")
    steps = rf"{path.rpartition('.')[2]}\.(\d+)"
    return {
        item: name or f"{kind} {'.'.join(re.findall(steps, item))}" for item, name in names.items()
    }


def _elements(forms: ProjectForms, path: str) -> list[Element]:
    return [element_at(forms, item) for item in forms.items(path)]


def _line(forms: ProjectForms, owner: str = "", name: str = "") -> Line:
    """The discharge, or the branch at the path `owner`."""
    path, end = join(owner, "discharge"), join(owner, "destination")
    form, elements = forms[end], _elements(forms, path)
    if forms.is_closed_loop:
        return Line(id=path, elements=elements, destination=LoopReturn())
    is_tee = form["kind"] == "split"
    branches = _open_ways(forms, join(end, "branches"), "Branch") if is_tee else {}
    if is_tee and not branches:
        raise InputError(join(end, "kind"), "This tee has no branches. Add one.")
    return Line(
        id=path,
        name=name,
        elements=elements,
        destination=None if is_tee else destination_from(form),
        branches=[_line(forms, *branch) for branch in branches.items()],
        high_points=form["high_points"],
    )


def _liquid(form: Form) -> Liquid:
    """A custom liquid's temperature is kept, to rate the pipe."""
    liquid = liquid_from(form, *LIQUID_NEEDS)
    return liquid if liquid.temperature else liquid.changed(temperature=form["temperature"])


def _system(forms: ProjectForms, station: Station) -> System:
    pump_elevation = forms["station"]["elevation"]
    with at("liquid"):
        liquid = forms.built("liquid", _liquid)
    with at("supply"):
        supply = supply_from(forms["supply"], pump_elevation)
    with at("drive"):
        drive = _drive(forms["drive"], station)
    return System(
        liquid=liquid,
        supply=supply,
        suction=_elements(forms, "suction"),
        pump_elevation=pump_elevation,
        pump_piping=list(_pump_piping(forms, station)),
        drive=drive,
        discharge=_line(forms),
        friction=friction_from(forms["friction"]),
        atmosphere=forms.atmosphere,
        calibration=forms["friction"]["calibration"],
    )


def _drive(form: Form, station: Station) -> PressureDrive | None:
    if not form["enabled"]:
        return None
    speeds = {name: drive_speed(form, name, station) for name in ("least_speed", "greatest_speed")}
    pressure = form["pressure"] or form["difference"]
    return PressureDrive(pressure=pressure, sensor=form["sensor"], **speeds)


def _pump_piping(forms: ProjectForms, station: Station) -> Iterator[PumpPiping]:
    """Until any pump has a curve, those that are to run share the design flow equally."""
    paths = forms.items("pumps")
    counted = [pump.id for pump in station.pumps] or [p for p in paths if forms[p]["running"]]
    lines = {
        p: [_elements(forms, join(p, side)) for side in ("suction", "discharge")] for p in counted
    }
    for path, (suction, discharge) in lines.items():
        if suction or discharge or (not station.pumps and any(map(any, lines.values()))):
            name = forms[path]["name"] or pump_name(paths.index(path) + 1, len(paths))
            yield PumpPiping(pump=path, suction=suction, discharge=discharge, name=name)


def pump_at(forms: ProjectForms, path: str, fallback_name: str) -> Pump | None:
    """None while it has no curve."""

    def points(owner: str) -> list[Form]:
        return [forms[item] for item in forms.items(join(owner, "points"))]

    family = [(forms[item], points(item)) for item in forms.items(join(path, "family"))]
    with at(path):
        pump = pump_from(forms[path], points(path), fallback_name, family)
    return replace(pump, id=path) if pump else None


def pump_name(number: int, count: int) -> str:
    return f"Pump {number}" if count > 1 else "Pump"


def station_from(forms: ProjectForms) -> tuple[Station, tuple[str, ...]]:
    """With the names of the pumps that are left out for want of a curve."""
    paths, pumps, without_curves = forms.items("pumps"), [], []
    for number, path in enumerate(paths, 1):
        name = forms[path]["name"] or pump_name(number, len(paths))
        if pump := pump_at(forms, path, name):
            pumps.append(pump)
        else:
            without_curves.append(name)
    if hertz := forms["drive"].entry("rated_frequency").value:
        pumps = [replace(pump, rated_frequency=pump.rated_frequency or hertz) for pump in pumps]
    return Station(tuple(pumps), forms["station"]["arrangement"]), tuple(without_curves)


def _case(forms: ProjectForms, entered: Study, path: str) -> System | Study:
    """A system, unless the case changes more than the system."""
    study, own = entered, forms
    if changes := forms.items(join(path, "changes")):
        own = changed_forms(forms, changes)
        try:
            study = _study(own)
        except InputError as error:
            blamed = next((c for c in changes if forms[c]["input"] == error.field), None)
            problem = Message("Then {field}: {problem}", field=error.field, problem=error.problem)
            raise InputError(
                join(blamed or changes[-1], "value"), error.problem if blamed else problem
            ) from error
    with at(path):
        system = _with_own_fields(study.system, forms[path], own["liquid"])
    if _follows_boiling_point(own, entered.system, system):
        supply = SaturatedVessel(
            level=system.supply.level, inlet_elevation=system.supply.inlet_elevation
        )
        system = replace(system, supply=supply)
    if all(getattr(study, name) == getattr(entered, name) for name in _BEYOND_THE_SYSTEM):
        return system
    with at(path):
        return replace(study, system=system)


def _follows_boiling_point(forms: ProjectForms, entered: System, case: System) -> bool:
    """A closed tank that is entered at its boiling point stays at it, hotter or cooler."""
    pressure = entered.supply.pressure
    return (
        forms["supply"].entry("kind").state == "default"
        and pressure != 0
        and case.supply.pressure == pressure
        and is_near_boiling(entered.atmosphere + pressure, entered.liquid.vapor_pressure)
        and case.liquid.vapor_pressure not in (None, entered.liquid.vapor_pressure)
    )


def _with_own_fields(system: System, form: Form, liquid: Form) -> System:
    """With the levels, the ageing and the liquid that a case gives in fields of its own."""
    for name in ("supply_level", "destination_rise"):
        if form[name] is not None and system.supply.is_closed:
            raise InputError(name, "A closed loop has no such level. Clear this.")
    if (level := form["supply_level"]) is not None:
        system = replace(system, supply=system.supply.standing_at(level))
    if form["ageing"] is not None:
        system = replace(system, friction=replace(system.friction, ageing=form["ageing"]))
    if changes := {name: form.entry(name).typed for name in CASE_LIQUID if form[name] is not None}:
        is_hotter = (form["temperature"] or 0.0) > (system.liquid.temperature or 0.0)
        if is_hotter and "vapor_pressure" not in changes:
            changes["vapor_pressure"] = ""  # one typed for the cooler liquid would be unsafe
        liquid = liquid.retyped({**liquid.typed, **changes})
        is_stated = is_custom(liquid) and "viscosity" in changes
        if "temperature" in changes and not (has_temperature_data(liquid) or is_stated):
            problem = "This liquid has no data by temperature. Give its viscosity too."
            raise InputError("temperature", problem)
        try:
            system = replace(system, liquid=_liquid(liquid))
        except InputError as error:
            raise InputError(error.field.removeprefix("liquid."), error.problem) from error

    def raised(line: Line) -> Line:
        end = line.destination
        return replace(line, destination=end and replace(end, level=end.level + rise))

    rise = form["destination_rise"]
    return replace(system, discharge=system.discharge.changed(raised)) if rise else system


def _criteria(form: Form) -> Criteria:
    is_own_rule = form["service"] == "custom"
    return Criteria(
        max_suction_velocity=form["suction_velocity"],
        max_discharge_velocity=form["discharge_velocity"],
        min_velocity=form["least_velocity"],
        allowable_region=(form["allowable_low"], form["allowable_high"]),
        max_temperature_rise=form["temperature_rise"],
        service=Criteria.service if is_own_rule else form["service"],
        npsh_rule=(form["npsh_ratio"], form["npsh_margin"]) if is_own_rule else None,
        motor_standard=form["motor_standard"],
        motor_margin=form["motor_margin"],
        line_service=form["line_service"],
    )


def _scatter(form: Form) -> Scatter | None:
    if not form["enabled"]:
        return None
    return Scatter(
        is_flanged=form["joints"] == "flanged",
        roughness=form["roughness"],
        other_losses=form["other"],
        pump_head=form["pump_head"],
    )


def _operation(forms: ProjectForms) -> Operation | None:
    form = forms["energy"]
    if not form["enabled"]:
        return None
    rows = [forms[row] for row in forms.items("energy.profile")]
    return Operation(
        price_per_kwh=form["price"],
        running_time=form["time"],
        profile=[(row["flow"], row["time"]) for row in rows],
        motor_efficiency=form["motor_efficiency"],
        drive_efficiency=form["drive_efficiency"],
        trim_cost=form["trim_cost"],
        drive_cost=form["drive_cost"],
    )
