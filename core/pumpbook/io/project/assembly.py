"""Turns a project's forms into the study that the solver takes."""

from collections import Counter
from dataclasses import replace

from pumpbook.errors import InputError, Message
from pumpbook.forms import Form
from pumpbook.forms.liquid import has_temperature_data, is_custom, liquid_from
from pumpbook.forms.pipe import friction_from
from pumpbook.io.project.element_kinds import ELEMENT_KINDS
from pumpbook.io.project.forms import ProjectForms, at, join
from pumpbook.io.project.pumps import pump_from
from pumpbook.io.project.schema import CASE_LIQUID, LEAP_YEAR, LIQUID_NEEDS
from pumpbook.liquids.liquid import Liquid
from pumpbook.piping.friction import hazen_williams_c
from pumpbook.pumps.displacement import DisplacementPump
from pumpbook.pumps.pump import Pump
from pumpbook.pumps.station import Station
from pumpbook.pumps.suction import is_saturated
from pumpbook.systems.elements import Element, PipeLength
from pumpbook.systems.model import (
    Assumed,
    Criteria,
    Destination,
    Line,
    Running,
    Scatter,
    Study,
    Supply,
    System,
)
from pumpbook.units import Measure
from pumpbook.units.quantities import GAUGE_PRESSURE


def assemble(forms: ProjectForms) -> Study:
    if errors := forms.errors:
        raise errors[0]
    system, duty, criteria = _system(forms), forms["duty"], forms["criteria"]
    cases = (_case(forms, system, path, n) for n, path in enumerate(forms.items("cases"), 1))
    station, curveless = _station(forms)
    return Study(
        system=_if_saturated(system),
        design_flow=duty["flow"],
        station=_with_assumptions(station, system, duty["npsh_required"]),
        criteria=_criteria(criteria),
        assumed=Assumed(
            efficiency=duty["efficiency"], speed=duty["speed"], npsh_required=duty["npsh_required"]
        ),
        motor_standard=criteria["motor_standard"],
        motor_margin=criteria["motor_margin"],
        curveless=curveless,
        cases=tuple((name, _if_saturated(case)) for name, case in cases),
        scatter=_scatter(forms["uncertainty"]),
        running=_running(forms),
    )


def element_from(form: Form, path: str) -> Element:
    kind = ELEMENT_KINDS[form["kind"]]
    element = kind.build(form)
    return replace(element, id=path, name=form["name"] or element.name or kind.label)


def _elements(forms: ProjectForms, path: str) -> tuple[Element, ...]:
    elements = []
    for item in forms.items(path):
        with at(item):
            elements.append(element := element_from(forms[item], item))
            if isinstance(element, PipeLength) and forms["friction"]["method"] == "hazen-williams":
                hazen_williams_c(element.pipe)
    return _told_apart(elements)


def _told_apart(elements: list[Element]) -> tuple[Element, ...]:
    """Pipes of one name in a line are numbered, so that a warning can say which it means."""
    pipes = [each for each in elements if isinstance(each, PipeLength)]
    counts = Counter(pipe.name for pipe in pipes)
    names = {p.id: f"{p.name} (pipe {n})" for n, p in enumerate(pipes, 1) if counts[p.name] > 1}
    return tuple(replace(e, name=names[e.id]) if e.id in names else e for e in elements)


def _tank_pressure(forms: ProjectForms, path: str) -> float:
    pressure: float = forms[path]["pressure"] or 0.0
    if pressure < -forms.atmosphere * (1 + 1e-9):
        vacuum = Measure(-forms.atmosphere, GAUGE_PRESSURE)
        problem = Message("This is below a full vacuum. Give at least {vacuum}.", vacuum=vacuum)
        raise InputError(join(path, "pressure"), problem)
    return pressure


def _line(forms: ProjectForms, owner: str, name: str, inherited: str = "unknown") -> Line:
    """A branch whose high points are not known takes those of the line before its tee."""
    path, end = join(owner, "discharge"), join(owner, "destination")
    form, elements = forms[end], _elements(forms, path)
    high_points = inherited if form["high_points"] == "unknown" else form["high_points"]
    line = Line(id=path, name=name, elements=elements, high_points=high_points)
    if form["kind"] == "split":
        items = forms.items(join(end, "branches"))
        if not items:
            raise InputError(join(end, "kind"), "This tee has no branches. Add one.")
        prefix = f"{name}." if owner else "Branch "
        branches = (
            _line(forms, item, forms[item]["name"] or f"{prefix}{number}", high_points)
            for number, item in enumerate(items, 1)
        )
        return replace(line, branches=tuple(branches))
    destination = Destination(
        id=end,
        level=form["level"],
        pressure=_tank_pressure(forms, end),
        is_free=form["kind"] == "free",
        outlet_elevation=form["outlet_elevation"],
        exit_k=1.0 if form["exit_k"] is None else form["exit_k"],
        nozzle=form["nozzle"],
    )
    return replace(line, destination=destination)


def _liquid(form: Form) -> Liquid:
    """A custom liquid's temperature is kept, to rate the pipe."""
    liquid = liquid_from(form, *LIQUID_NEEDS)
    return liquid if liquid.temperature else liquid.changed(temperature=form["temperature"])


def _system(forms: ProjectForms) -> System:
    with at("liquid"):
        liquid = _liquid(forms["liquid"])
    supply = forms["supply"]
    return System(
        liquid=liquid,
        supply=Supply(
            level=supply["level"],
            pressure=_tank_pressure(forms, "supply"),
            inlet_elevation=supply["inlet_elevation"],
        ),
        suction=_elements(forms, "suction"),
        pump_elevation=forms["station"]["elevation"],
        discharge=_line(forms, "", "Discharge"),
        friction=friction_from(forms["friction"]),
        atmosphere=forms.atmosphere,
        calibration=forms["friction"]["calibration"],
    )


def pump_at(forms: ProjectForms, path: str, fallback_name: str) -> Pump | None:
    """None while it has no curve."""
    points = [forms[item] for item in forms.items(join(path, "points"))]
    with at(path):
        pump = pump_from(forms[path], points, fallback_name)
    return replace(pump, id=path) if pump else None


def pump_name(number: int, count: int) -> str:
    return f"Pump {number}" if count > 1 else "Pump"


def _station(forms: ProjectForms) -> tuple[Station, tuple[str, ...]]:
    """With the names of the pumps that are left out for want of a curve."""
    paths, pumps, curveless = forms.items("pumps"), [], []
    for number, path in enumerate(paths, 1):
        name = forms[path]["name"] or pump_name(number, len(paths))
        if pump := pump_at(forms, path, name):
            pumps.append(pump)
        else:
            curveless.append(name)
    return Station(tuple(pumps), forms["station"]["arrangement"]), tuple(curveless)


def _with_assumptions(station: Station, system: System, npsh: float | None) -> Station:
    """A displacement pump's slip is for the liquid as entered, so that a hot case slips more."""
    viscosity = system.liquid.viscosity if system.liquid.is_newtonian else None

    def completed(pump: Pump) -> Pump:
        if not isinstance(pump, DisplacementPump):
            return pump
        return replace(
            pump,
            slip_viscosity=pump.slip_viscosity or viscosity,
            npsh=npsh if pump.npsh is None else pump.npsh,
        )

    return station.changed(completed)


def _if_saturated(system: System) -> System:
    tank = system.atmosphere + system.supply.pressure
    if not is_saturated(tank, system.liquid.vapor_pressure):
        return system
    return replace(system, liquid=system.liquid.changed(vapor_pressure=tank), is_saturated=True)


def _case(forms: ProjectForms, system: System, path: str, number: int) -> tuple[str, System]:
    form = forms[path]
    if form["supply_level"] is not None:
        system = replace(system, supply=replace(system.supply, level=form["supply_level"]))
    if form["ageing"] is not None:
        system = replace(system, friction=replace(system.friction, ageing=form["ageing"]))
    if changes := {name: form.entry(name).typed for name in CASE_LIQUID if form[name] is not None}:
        is_hotter = (form["temperature"] or 0.0) > (system.liquid.temperature or 0.0)
        if is_hotter and "vapor_pressure" not in changes:
            changes["vapor_pressure"] = ""  # one typed for the cooler liquid would be unsafe
        liquid = forms["liquid"].retyped({**forms["liquid"].typed, **changes})
        with at(path):
            is_stated = is_custom(liquid) and "viscosity" in changes
            if "temperature" in changes and not (has_temperature_data(liquid) or is_stated):
                problem = "This liquid has no data by temperature. Give its viscosity under More."
                raise InputError("temperature", problem)
            system = replace(system, liquid=_liquid(liquid))

    def raised(line: Line) -> Line:
        end = line.destination
        rise = form["destination_rise"] or 0.0
        return replace(line, destination=end and replace(end, level=end.level + rise))

    return form["name"] or f"Case {number}", replace(
        system, discharge=system.discharge.changed(raised)
    )


def _criteria(form: Form) -> Criteria:
    if form["allowable_high"] < 1:
        raise InputError("criteria.allowable_high", "Give 100 % or more, to take in the best flow.")
    is_own_rule = form["service"] == "custom"
    return Criteria(
        suction_velocity=form["suction_velocity"],
        discharge_velocity=form["discharge_velocity"],
        allowable=(form["allowable_low"], form["allowable_high"]),
        temperature_rise=form["temperature_rise"],
        least_velocity=form["least_velocity"],
        service=form["service"],
        npsh_rule=(form["npsh_ratio"], form["npsh_margin"]) if is_own_rule else None,
    )


def _scatter(form: Form) -> Scatter | None:
    if not form["enabled"]:
        return None
    return Scatter(
        flanged=form["joints"] == "flanged",
        roughness=form["roughness"],
        other=form["other"],
        pump_head=form["pump_head"],
    )


def _running(forms: ProjectForms) -> Running | None:
    form = forms["energy"]
    if not form["enabled"]:
        return None
    profile = tuple(
        (forms[row]["flow"], forms[row]["time"]) for row in forms.items("energy.profile")
    )
    if sum(time for _, time in profile) > LEAP_YEAR:
        raise InputError("energy.profile", "These times add up to over a year. Shorten them.")
    return Running(
        time=form["time"],
        price=form["price"],
        motor_efficiency=form["motor_efficiency"],
        drive_efficiency=form["drive_efficiency"],
        profile=profile,
        trim_cost=form["trim_cost"],
        drive_cost=form["drive_cost"],
    )
