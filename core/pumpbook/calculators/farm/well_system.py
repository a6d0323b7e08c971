"""The pump, pipes and pressure tank for a home on a well."""

from dataclasses import replace

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome, PageLink
from pumpbook.calculators.farm.well_design import AUTOMATIC, WellDesign
from pumpbook.calculators.pipes.sizing import METRIC_OUTPUT, with_metric_alternative
from pumpbook.errors import Message, Text
from pumpbook.field import wells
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
from pumpbook.forms.pipe import catalogue_fields
from pumpbook.forms.site import ALTITUDE, atmosphere_from
from pumpbook.io.project import storage
from pumpbook.report import Column, Output, Table, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import PSI
from pumpbook.units.system import InUnits

Found = dict[str, float | Text | None]
_WEAK_TAP = 20 * PSI
_JET_PRESSURE = InUnits(lambda units: units.format(wells.JET_PRESSURE, q.GAUGE_PRESSURE, 2))


def _calculate(values: Values) -> Outcome:
    design, work = WellDesign(values), Working()
    found = _explain_head(work, design) | _explain_tank(work, design)
    at_tap = design.cut_in - design.water.pressure(values["tap_height"])
    work.given(z_tap=(values["tap_height"], q.LENGTH))
    work.step("Least at the top tap", "p_tap = p_on - rho * g * z_tap", at_tap, q.GAUGE_PRESSURE)
    found |= {
        "pump": Message(
            "{kind}, for {flow} at {head}",
            kind=wells.PUMPS[design.pump],
            flow=InUnits(lambda units: units.format(design.flow, q.SMALL_FLOW, 3)),
            head=InUnits(lambda units: units.format(design.head, q.HEAD, 3)),
        ),
        "reason": _reason(design),
        "main_pipe": design.main.pipe.name,
        "bore": design.main.pipe.diameter,
        "suction_pipe": design.suction.pipe.name
        if design.suction and not design.is_at_tank
        else None,
        "delivery_pipe": design.delivery.pipe.name if design.is_at_tank else None,
        "inlet_depth": design.inlet_depth,
        "tap_pressure": at_tap,
    }
    warnings = (
        _pump_warnings(design) + _downhill_warnings(design) + _supply_warnings(design, at_tap)
    )
    link = PageLink(
        "Open in the workbench", "workbench", {"project": storage.pack(design.project())}
    )
    unused = ["casing"] if values["pump"].endswith("jet") else []
    tables = [_head_table(design)]
    return Outcome(found, work.steps, warnings, tables=tables, links=[link], unused=unused)


def _head_table(design: WellDesign) -> Table:
    parts = [
        ("Lifting the water to the tank", design.lift),
        ("Pressure in the tank", design.water.head(design.pressure)),
        ("Friction in pipe and fittings", design.friction),
    ]
    if design.wellhead_controls:
        parts = [
            ("Lifting the water to the wellhead", design.depth),
            ("Friction in the well's pipe", design.well_friction),
        ]
    rows = (*parts, ("Total head", design.head))
    columns = Column("Part"), Column("Head", q.HEAD, 3)
    return Table("Where the head goes", columns, rows, marked=(len(parts),))


def _explain_head(work: Working, design: WellDesign) -> Found:
    values = design.values
    work.given(
        z_water=(values["water_depth"], q.LENGTH),
        s=(values["drawdown"], q.LENGTH),
        z_tank=(values["height"], q.LENGTH),
        p_on=(design.cut_in, q.GAUGE_PRESSURE),
        p_off=(design.cut_out, q.GAUGE_PRESSURE),
        rho=(design.water.density, q.DENSITY),
    )
    note = "" if values["flow"] else "One US gallon a minute for each tap or appliance."
    work.step("Flow", "Q", design.flow, q.SMALL_FLOW, note=note)
    work.step("Lift", "z = z_water + s + z_tank", design.lift, q.HEAD)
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
    work.step("Head to stop the pump", f"H_off = {stopping}", design.stopping_head, q.HEAD)
    return {"flow": design.flow, "head": design.head, "cut_out_head": design.stopping_head}


def _explain_tank(work: Working, design: WellDesign) -> Found:
    values, air = design.values, atmosphere_from(design.values)
    precharge = design.cut_in - wells.PRECHARGE_BELOW_CUT_IN
    share = wells.usable_share(precharge + air, design.cut_in + air, design.cut_out + air)
    drawn = design.flow * values["run_time"]
    work.given(
        p_air=(precharge, q.GAUGE_PRESSURE),
        p_atm=(air, q.ABSOLUTE_PRESSURE),
        t=(values["run_time"], q.MINUTES),
    )
    equation = "x = (p_air + p_atm) * (1 / (p_on + p_atm) - 1 / (p_off + p_atm))"
    work.step("Usable share of the tank", equation, share, q.PERCENTAGE, source=wells.TANK_SOURCE)
    work.step("Tank size", "V = Q * t / x", drawn / share, q.VOLUME)
    return {"tank_volume": drawn / share, "usable_volume": drawn, "precharge": precharge}


def _reason(design: WellDesign) -> Text:
    if design.values["pump"] != AUTOMATIC:
        place = "by the tank" if design.is_at_tank else "at the well"
        return f"Your choice. It stands {place}." if design.suction else "Your choice."
    if design.is_at_tank:
        return "The water is near enough to suck up, so the pump can stand by the tank."
    is_shallow = design.suction_lift <= design.greatest_lift
    if is_shallow and design.jet_pressure > wells.JET_PRESSURE:
        return Message(
            "A jet pump would have to give {needed}, and about {most} is its limit.",
            needed=Measure(design.jet_pressure, q.GAUGE_PRESSURE),
            most=_JET_PRESSURE,
        )
    if design.suction and design.lift_to_tank <= design.greatest_lift:
        return "Stand it at the well, safe from frost. By the tank it would rely on a siphon."
    if design.suction:
        return Message(
            "Stand it at the well, safe from frost. By the tank it would have to suck up {needed} "
            "with friction, and {most} is its limit. A submersible would also do.",
            needed=Measure(design.lift_to_tank, q.HEAD),
            most=Measure(design.greatest_lift, q.HEAD),
        )
    if design.pump == "deep-jet":
        return "The water is too far to suck up, and the casing too narrow for a submersible."
    jet = " A deep-well jet would do, but uses more power." if _jet_would_do(design) else ""
    return f"The water is too far to suck up.{jet}"


def _jet_would_do(design: WellDesign) -> bool:
    return design.jet_lift <= wells.DEEP_JET_LIFT and design.jet_pressure <= wells.JET_PRESSURE


def _pump_warnings(design: WellDesign) -> list[Text]:
    casing, warnings = design.values["casing"], list[Text]()
    if design.suction and design.suction_lift > design.greatest_lift:
        text = Message(
            "A shallow-well jet draws up {most} here, and this needs {needed} with friction. "
            "Choose a submersible or a deep-well jet.",
            most=Measure(design.greatest_lift, q.HEAD),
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
    if design.pump == "deep-jet" and design.jet_lift > wells.DEEP_JET_LIFT:
        text = Message(
            "A jet pump is a poor choice past {most} of lift. Ask about a slim submersible.",
            most=Measure(wells.DEEP_JET_LIFT, q.HEAD),
        )
        warnings.append(text)
    if design.pump == "submersible" and casing and casing < wells.SUBMERSIBLE_CASING:
        text = Message(
            "A usual submersible needs a casing of {least}. Ask for a slim one{other}.",
            least=Measure(wells.SUBMERSIBLE_CASING, q.DIAMETER),
            other=", or use a jet" if _jet_would_do(design) else "",
        )
        warnings.append(text)
    if (rating := design.delivery.rating) and not design.holds(design.delivery):
        can_thicken = design.values["schedule"] not in (AUTOMATIC, None)
        text = Message(
            "The pipe must hold up to {pressure} and is rated for {rating}. Choose {remedy}.",
            pressure=Measure(design.greatest_pressure(design.delivery), q.GAUGE_PRESSURE),
            rating=Measure(rating, q.GAUGE_PRESSURE),
            remedy="a heavier wall" if can_thicken else "a stronger kind of pipe",
        )
        warnings.append(text)
    return warnings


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
    if design.siphons:
        text = Message(
            "The tank is {fall} below the water in the well, so a siphon through the stopped pump "
            "could raise it past the switch's pressure. Fit a pressure-reducing valve before it.",
            fall=Measure(-design.lift, q.LENGTH),
        )
        warnings.append(text)
    return warnings


def _supply_warnings(design: WellDesign, at_tap: float) -> list[Text]:
    dry = (
        "The pump would draw more than the well gives, and could run dry. Pump at the well's "
        "yield into a storage tank, and feed the house from that."
    )
    weak = Message(
        "The top tap gets under {least} before the pump starts. Set the switch higher.",
        least=Measure(_WEAK_TAP, q.GAUGE_PRESSURE),
    )
    warnings: list[Text] = (
        [dry] if design.flow > (design.values["well_yield"] or design.flow) else []
    )
    return [*warnings, weak] if at_tap < _WEAK_TAP else warnings


def _length(name: str, label: str, example: str, help: str, least: float = 0) -> Number:
    return Number(name, label, q.LENGTH, minimum=least, maximum=5000, example=example, help=help)


def _switch(name: str, label: str, example: str) -> Number:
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
    kind, wall = starting_with(catalogue_fields(), pipe="polyethylene-insert", schedule=AUTOMATIC)
    assert isinstance(wall, Choice)
    return kind, replace(wall, options=lambda values: (_AUTOMATIC, *wall.options_for(values)))


_AUTOMATIC = Option(AUTOMATIC, "Automatic")
_PUMP_OPTIONS = (_AUTOMATIC, *options_of(wells.PUMPS))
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
            _length("water_depth", "Depth to water", "15 m", "With the pump off."),
            _length("drawdown", "Drop when pumping", "4 m", "The drawdown."),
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
            replace(_length("distance", "Well to tank", "30 m", "Along the pipe."), minimum=0.1),
            _length("height", "Tank above the well", "2 m", "Negative if lower.", least=-500),
            Number("tap_height", "Top tap above tank", q.LENGTH, minimum=0, default="5 m"),
        ),
        *grouped(
            "4. The pressure switch",
            Choice("switch", "Starts and stops at", _SWITCH_OPTIONS, default="30-50"),
            _switch("cut_in", "Pump starts at", "250 kPa"),
            _switch("cut_out", "Pump stops at", "400 kPa"),
        ),
        *grouped(
            "5. Pipe and pump",
            *_pipe_fields(),
            Choice("pump", "Kind of pump", _PUMP_OPTIONS, default=AUTOMATIC),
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
)
