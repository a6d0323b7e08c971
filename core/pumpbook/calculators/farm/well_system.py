"""The pump, pipes and pressure tank for a home on a well."""

from dataclasses import replace
from typing import Any

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome, PageLink
from pumpbook.calculators.farm.diagrams import well_diagram
from pumpbook.calculators.pipes.sizing import METRIC_OUTPUT, with_metric_alternative
from pumpbook.errors import Message, Text
from pumpbook.field import wells
from pumpbook.field.wells import WellDesign, WellPipe, WellSite
from pumpbook.forms import (
    Choice,
    Count,
    Field,
    Number,
    Option,
    Values,
    grouped,
    is_one_of,
    options_of,
)
from pumpbook.forms.fields import starting_with
from pumpbook.forms.pipe import catalogue_fields, catalogue_pipes
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.io.project import storage
from pumpbook.io.project.schema import Document
from pumpbook.piping.catalogue import KINDS
from pumpbook.report import Column, Output, Table, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import PSI
from pumpbook.units.numbers import plain_number
from pumpbook.units.system import rounded

Found = dict[str, float | Text | None]
_AUTOMATIC = "best"
_JET_PRESSURE = rounded(wells.JET_PRESSURE, q.GAUGE_PRESSURE, 2)


def _design_from(values: Values) -> WellDesign:
    cut_in, cut_out = wells.SWITCHES.get(values["switch"], (values["cut_in"], values["cut_out"]))
    site = WellSite(
        flow=values["flow"] or values["fixtures"] * wells.FLOW_PER_FIXTURE,
        water_depth=values["water_depth"],
        drawdown=values["drawdown"],
        inlet_submergence=values["setting"],
        distance=values["distance"],
        height=values["height"],
        cut_in=cut_in,
        cut_out=cut_out,
        fitting_allowance=values["fitting_allowance"],
        velocity_limit=values["velocity_limit"],
        atmosphere=atmosphere_from(values),
        casing=values["casing"],
    )

    def sizes(wall: str | None) -> wells.PipeSizes:
        return catalogue_pipes({"pipe": values["pipe"], "schedule": wall})

    pump = None if values["pump"] == _AUTOMATIC else values["pump"]
    if values["schedule"] != _AUTOMATIC:
        return wells.design_well(site, sizes(values["schedule"]), pump=pump)
    return wells.design_well(site, sizes(None), map(sizes, KINDS[values["pipe"]].schedules), pump)


def _calculate(values: Values) -> Outcome:
    design, work = _design_from(values), Working()
    site = design.site
    found = _explain_head(work, design, values) | _explain_tank(work, site, values["run_time"])
    at_tap = site.least_tap_pressure(values["tap_height"])
    work.given(z_tap=(values["tap_height"], q.LENGTH))
    work.step("Least at the top tap", "p_tap = p_on - rho * g * z_tap", at_tap, q.GAUGE_PRESSURE)
    found |= {
        "pump": Message(
            "{kind}, for {flow} at {head}",
            kind=wells.WELL_PUMPS[design.pump],
            flow=rounded(site.flow, q.SMALL_FLOW, 3),
            head=rounded(design.head, q.HEAD, 3),
        ),
        "reason": _reason(design, is_automatic=values["pump"] == _AUTOMATIC),
        "main_pipe": design.main_pipe.pipe.name,
        "bore": design.main_pipe.pipe.diameter,
        "suction_pipe": design.suction.pipe.name
        if design.suction and not design.is_at_tank
        else None,
        "delivery_pipe": design.delivery.pipe.name if design.is_at_tank else None,
        "inlet_depth": site.inlet_depth,
        "tap_pressure": at_tap,
    }
    warnings = (
        _pump_warnings(design)
        + _rating_warnings(design, values)
        + _downhill_warnings(design)
        + _supply_warnings(site.flow, values["well_yield"], at_tap)
    )
    link = PageLink(
        "Open in the workbench", "workbench", {"project": storage.pack(_project(design, values))}
    )
    unused = ["casing"] if values["pump"].endswith("jet") else []
    tables = [_head_table(design)]
    return Outcome(found, work.steps, warnings, tables=tables, links=[link], unused=unused)


def _head_table(design: WellDesign) -> Table:
    parts = [
        ("Lifting the water to the tank", design.site.lift),
        ("Pressure in the tank", design.site.water.head(design.site.mean_pressure)),
        ("Friction in pipe and fittings", design.friction),
    ]
    if design.wellhead_controls:
        parts = [
            ("Lifting the water to the wellhead", design.site.pumping_depth),
            ("Friction in the well's pipe", design.well_friction),
        ]
    rows = (*parts, ("Total head", design.head))
    columns = Column("Part"), Column("Head", q.HEAD, 3)
    return Table("Where the head goes", columns, rows, marked=(len(parts),))


def _explain_head(work: Working, design: WellDesign, values: Values) -> Found:
    site = design.site
    work.given(
        z_water=(values["water_depth"], q.LENGTH),
        s=(values["drawdown"], q.LENGTH),
        z_tank=(values["height"], q.LENGTH),
        p_on=(site.cut_in, q.GAUGE_PRESSURE),
        p_off=(site.cut_out, q.GAUGE_PRESSURE),
        rho=(site.water.density, q.DENSITY),
    )
    note = "" if values["flow"] else "One US gallon a minute for each tap or appliance."
    work.step("Flow", "Q", site.flow, q.SMALL_FLOW, note=note)
    work.step("Lift", "z = z_water + s + z_tank", site.lift, q.HEAD)
    note = "By Darcy-Weisbach and Colebrook, with the fittings. The workbench shows each step."
    work.step("Friction", "h_f", design.friction, q.HEAD, note=note)
    equation = "z + (p_on + p_off) / (2 * rho * g) + h_f"
    stopping = "z + p_off / (rho * g)"
    if design.wellhead_controls:
        work.step("Head to reach the tank", f"H_tank = {equation}", design.tank_head, q.HEAD)
        work.step("Friction in the well's pipe", "h_w", design.well_friction, q.HEAD)
        equation = "max(H_tank, z_water + s + h_w)"
    if values["height"] < 0:
        stopping = f"max({stopping}, z_water + s)"
    work.step("Total head", f"H = {equation}", design.head, q.HEAD, source=sources.TUTORIAL)
    work.step("Head to stop the pump", f"H_off = {stopping}", site.cut_out_head, q.HEAD)
    return {"flow": site.flow, "head": design.head, "cut_out_head": site.cut_out_head}


def _explain_tank(work: Working, site: WellSite, run_time: float) -> Found:
    tank = site.pressure_tank(run_time)
    work.given(
        p_air=(tank.precharge, q.GAUGE_PRESSURE),
        p_atm=(site.atmosphere, q.ABSOLUTE_PRESSURE),
        t=(run_time, q.MINUTES),
    )
    work.step(
        "Usable share of the tank",
        "x = (p_air + p_atm) * (1 / (p_on + p_atm) - 1 / (p_off + p_atm))",
        tank.usable_share,
        q.PERCENTAGE,
        source=wells.TANK_SOURCE,
    )
    work.step("Tank size", "V = Q * t / x", tank.volume, q.VOLUME)
    return {
        "tank_volume": tank.volume,
        "usable_volume": tank.usable_volume,
        "precharge": tank.precharge,
    }


def _reason(design: WellDesign, *, is_automatic: bool) -> Text:
    """Why this kind of pump is chosen, and where it stands."""
    if not is_automatic:
        place = "by the tank" if design.is_at_tank else "at the well"
        return f"Your choice. It stands {place}." if design.suction else "Your choice."
    if design.is_at_tank:
        return "The water is near enough to suck up, so the pump can stand by the tank."
    is_shallow = design.suction_lift <= design.site.greatest_suction_lift
    if is_shallow and design.jet_pressure > wells.JET_PRESSURE:
        return Message(
            "A jet pump would have to give {needed}, and about {most} is its limit.",
            needed=Measure(design.jet_pressure, q.GAUGE_PRESSURE),
            most=_JET_PRESSURE,
        )
    if design.suction and design.suction_lift_at_tank <= design.site.greatest_suction_lift:
        return "Stand it at the well, safe from frost. By the tank it would rely on a siphon."
    if design.suction:
        return Message(
            "Stand it at the well, safe from frost. By the tank it would have to suck up {needed} "
            "with friction, and {most} is its limit. A submersible would also do.",
            needed=Measure(design.suction_lift_at_tank, q.HEAD),
            most=Measure(design.site.greatest_suction_lift, q.HEAD),
        )
    if design.pump == "deep-jet":
        return "The water is too far to suck up, and the casing too narrow for a submersible."
    jet = " A deep-well jet would do, but uses more power." if design.deep_jet_would_do else ""
    return f"The water is too far to suck up.{jet}"


def _pump_warnings(design: WellDesign) -> list[Text]:
    casing, warnings = design.site.casing, list[Text]()
    if design.suction and design.suction_lift > design.site.greatest_suction_lift:
        text = Message(
            "A shallow-well jet draws up {most} here, and this needs {needed} with friction. "
            "Choose a submersible or a deep-well jet.",
            most=Measure(design.site.greatest_suction_lift, q.HEAD),
            needed=Measure(design.suction_lift, q.HEAD),
        )
        warnings.append(text)
    if design.pump != "submersible" and design.jet_pressure > wells.JET_PRESSURE:
        text = Message(
            "The jet pump must give {needed} to stop at the switch, and about {most} is the limit "
            "of a household one. Choose a submersible or a multistage pump.",
            needed=Measure(design.jet_pressure, q.GAUGE_PRESSURE),
            most=_JET_PRESSURE,
        )
        warnings.append(text)
    if design.pump == "deep-jet" and design.site.highest_lift > wells.DEEP_JET_LIFT:
        text = Message(
            "A jet pump is a poor choice past {most} of lift. Ask about a slim submersible.",
            most=Measure(wells.DEEP_JET_LIFT, q.HEAD),
        )
        warnings.append(text)
    if design.pump == "submersible" and casing and casing < wells.SUBMERSIBLE_CASING:
        text = Message(
            "A usual submersible needs a casing of {least}. Ask for a slim one{other}.",
            least=Measure(wells.SUBMERSIBLE_CASING, q.DIAMETER),
            other=", or use a jet" if design.deep_jet_would_do else "",
        )
        warnings.append(text)
    return warnings


def _rating_warnings(design: WellDesign, values: Values) -> list[Text]:
    rating = design.delivery.rating
    if not (rating and design.is_over_rating):
        return []
    can_thicken = values["schedule"] not in (_AUTOMATIC, None)
    text = Message(
        "The pipe must hold up to {pressure} and is rated for {rating}. Choose {remedy}.",
        pressure=Measure(design.greatest_pressure, q.GAUGE_PRESSURE),
        rating=Measure(rating, q.GAUGE_PRESSURE),
        remedy="a heavier wall" if can_thicken else "a stronger kind of pipe",
    )
    return [text]


def _downhill_warnings(design: WellDesign) -> list[Text]:
    warnings: list[Text] = []
    if design.wellhead_controls:
        text = Message(
            "The wellhead sets the head: raising the water to it takes {head}, and the fall from "
            "there is more than the tank needs. The pipe at the wellhead will be under vacuum, so "
            "fit a vacuum-relief valve there.",
            head=Measure(design.wellhead_head, q.HEAD),
        )
        warnings.append(text)
    if design.site.siphons:
        text = Message(
            "The tank is {fall} below the water in the well, so a siphon through the stopped pump "
            "could raise it past the switch's pressure. Fit a pressure-reducing valve before it.",
            fall=Measure(-design.site.lift, q.LENGTH),
        )
        warnings.append(text)
    return warnings


def _supply_warnings(flow: float, well_yield: float | None, at_tap: float) -> list[Text]:
    warnings: list[Text] = []
    if well_yield and flow > well_yield:
        warnings.append(
            "The pump would draw more than the well gives, and could run dry. Pump at the well's "
            "yield into a storage tank, and feed the house from that."
        )
    if at_tap < wells.LEAST_TAP_PRESSURE:
        text = Message(
            "The top tap gets under {least} before the pump starts. Set the switch higher.",
            least=Measure(wells.LEAST_TAP_PRESSURE, q.GAUGE_PRESSURE),
        )
        warnings.append(text)
    return warnings


def _project(design: WellDesign, values: Values) -> Document:
    """The same system as a project for the workbench."""
    site = design.site

    def metres(length: float) -> str:
        return f"{plain_number(length, 8)} m"

    def pipe(name: str, sized: WellPipe, length: float, **more: str) -> dict[str, Any]:
        schedule = sized.pipe.schedule if values["schedule"] == _AUTOMATIC else values["schedule"]
        wall = {"schedule": schedule} if schedule else {}
        chosen = {"pipe": values["pipe"], **wall, "size": sized.size}
        return {"kind": "pipe", "name": name, "length": metres(length), **chosen, **more}

    share = f"{plain_number(100 * site.fitting_allowance)} %"
    fittings = {"kind": "percentage", "name": "Fittings and valves", "share": share}
    in_well = pipe("Pipe in the well", design.well_pipe, site.inlet_depth, end_elevation="0 m")
    to_house = pipe("Pipe to the house", design.main_pipe, site.distance)
    if design.is_at_tank:
        suction = [in_well, to_house, fittings]
        discharge = [pipe("Pipe to the tank", design.delivery, wells.PIPE_BESIDE_TANK), fittings]
    elif design.suction:
        suction, discharge = [in_well, fittings], [to_house, fittings]
    else:
        suction, discharge = [], [in_well, to_house, fittings]
    inlet = {"inlet_elevation": metres(-site.inlet_depth)} if suction else {}
    vented = {"high_points": "vented"} if design.wellhead_controls else {}
    return {
        "about": {
            "name": f"Well supply, {wells.WELL_PUMPS[design.pump].lower()} pump",
            "notes": "Heights are from the ground at the well. The tank is midway between "
            "the switch's pressures. Add the curve of the pump that you are offered.",
        },
        "duty": {
            "flow": f"{plain_number(60_000 * site.flow, 8)} L/min",
            "altitude": metres(values["altitude"]),
        },
        "liquid": {"temperature": f"{wells.WATER_CELSIUS} °C"},
        "supply": {"level": metres(-site.pumping_depth), **inlet},
        "suction": suction,
        "station": {"elevation": metres(design.elevation)},
        "discharge": discharge,
        "destination": {
            "kind": "pressurized",
            "level": metres(site.height),
            "pressure": f"{plain_number(site.mean_pressure / 1000, 8)} kPa",
            "exit_k": "0",
            **vented,
        },
    }


def _length_field(name: str, label: str, example: str, help: str, least: float = 0) -> Number:
    return Number(name, label, q.LENGTH, minimum=least, maximum=5000, example=example, help=help)


def _switch_field(name: str, label: str, example: str) -> Number:
    return Number(
        name,
        label,
        q.GAUGE_PRESSURE,
        minimum=5 * PSI,
        maximum=2e6,
        example=example,
        when=is_one_of("switch", "other"),
    )


def _pipe_fields() -> tuple[Field, ...]:
    kind, wall = starting_with(catalogue_fields(), pipe="polyethylene-insert", schedule=_AUTOMATIC)
    assert isinstance(wall, Choice)
    return kind, replace(
        wall, options=lambda values: (_AUTOMATIC_OPTION, *wall.options_for(values))
    )


_AUTOMATIC_OPTION = Option(_AUTOMATIC, "Automatic")
_PUMP_OPTIONS = (_AUTOMATIC_OPTION, *options_of(wells.WELL_PUMPS))
_SWITCH_OPTIONS = (
    *(
        Option(
            name,
            f"{on / PSI:.0f} to {off / PSI:.0f} psi ({on / 1e3:.0f} to {off / 1e3:.0f} kPa)",
            aliases=(name.replace("-", "/"),),
        )
        for name, (on, off) in wells.SWITCHES.items()
    ),
    Option("other", "Other"),
)
_ASSUMPTIONS = (
    Number(
        "run_time", "Shortest pump run", q.MINUTES, above=0, default="1 min", help="Ask the maker."
    ),
    Number("setting", "Inlet under water by", q.LENGTH, above=0, maximum=500, default="2 m"),
    Number("fitting_allowance", "Fittings add", q.PERCENTAGE, minimum=0, maximum=5, default="30 %"),
    Number("velocity_limit", "Fastest in the pipe", q.VELOCITY, above=0, default="5 ft/s"),
    ALTITUDE,
)

CALCULATOR = Calculator(
    id="well-system",
    title="Home and well sizing",
    topic="farm",
    summary="The pump, pipes and pressure tank to ask for, to supply a home from a well.",
    explanation=(
        "Ask for a pump that gives the flow at the head shown, and whose greatest head is well "
        "above that needed to stop it; otherwise the switch never turns it off.\n\n"
        "The driller's report gives the water level, the drawdown and the yield. Use the levels "
        "of the dry season. The tank is a bladder type, sized so that the pump does not start "
        "too often. If the pump that you buy gives more flow, enter that flow and size it again."
    ),
    valid_range=(
        "One house on cold water. The pipe is the smallest that keeps to the velocity limit and "
        "loses under a tenth of the head. Its wall is the usual one, or the lightest that holds "
        "the pressure, with nothing added for surge. Add for filters and softeners. "
        "A deep-well jet needs "
        "a second pipe, sized by its maker. Local rules may ask for more."
    ),
    sources=(
        f"{sources.TUTORIAL}, section 13",
        f"{sources.CONVEYORS}, 4.20 and 4.21",
        wells.TANK_SOURCE,
    ),
    inputs=(
        *grouped(
            "1. How much water?",
            Count(
                "fixtures",
                "Taps and appliances",
                maximum=200,
                example="10",
                help="Count toilets and showers too.",
                overridden_by=("flow",),
            ),
            Number("flow", "Or the flow wanted", q.SMALL_FLOW, minimum=1e-6, optional=True),
        ),
        *grouped(
            "2. The well",
            _length_field("water_depth", "Depth to water", "15 m", "With the pump off."),
            _length_field("drawdown", "Drop when pumping", "4 m", "The drawdown."),
            Number(
                "well_yield",
                "The well's yield",
                q.SMALL_FLOW,
                above=0,
                optional=True,
                help="If known.",
            ),
            Number("casing", "Casing width", q.DIAMETER, above=0, optional=True, help="If known."),
        ),
        *grouped(
            "3. The house",
            replace(
                _length_field("distance", "Well to tank", "30 m", "Along the pipe."), minimum=0.1
            ),
            _length_field("height", "Tank above the well", "2 m", "Negative if lower.", least=-500),
            Number("tap_height", "Top tap above tank", q.LENGTH, minimum=0, default="5 m"),
        ),
        *grouped(
            "4. The pressure switch",
            Choice("switch", "Starts and stops at", _SWITCH_OPTIONS, default="30-50"),
            _switch_field("cut_in", "Pump starts at", "250 kPa"),
            _switch_field("cut_out", "Pump stops at", "400 kPa"),
        ),
        *grouped(
            "5. Pipe and pump",
            *_pipe_fields(),
            Choice("pump", "Kind of pump", _PUMP_OPTIONS, default=_AUTOMATIC),
            *(replace(each, advanced=True) for each in _ASSUMPTIONS),
        ),
    ),
    outputs=(
        Output("pump", "Pump to ask for", primary=True),
        Output("tank_volume", "Pressure tank, at least", q.VOLUME, primary=True, figures=3),
        Output("main_pipe", "Pipe from well to house", primary=True),
        Output("reason", "Why"),
        Output("bore", "Bore of the pipe to the house", q.DIAMETER),
        METRIC_OUTPUT,
        Output("suction_pipe", "Pipe down the well"),
        Output("delivery_pipe", "Pipe from pump to tank"),
        Output("flow", "Flow", q.SMALL_FLOW, figures=3),
        Output("head", "Total head", q.HEAD, figures=3),
        Output("cut_out_head", "Head to stop the pump", q.HEAD, figures=3),
        Output("inlet_depth", "Depth of its inlet", q.LENGTH, figures=3),
        Output("usable_volume", "Water between starts", q.VOLUME, figures=3),
        Output("precharge", "Air in the empty tank", q.GAUGE_PRESSURE, figures=3),
        Output("tap_pressure", "Least at the top tap", q.GAUGE_PRESSURE, figures=3),
    ),
    function=with_metric_alternative(_calculate, "main_pipe"),
    diagram=well_diagram,
)
