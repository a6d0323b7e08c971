"""A building's peak demand for water, and the pressure that its booster must add."""

import re
from dataclasses import replace

from pumpbook.calculators.declaration import Calculator, Outcome, PageLink
from pumpbook.calculators.duties.diagrams import booster_diagram
from pumpbook.calculators.duties.inputs import any_given
from pumpbook.calculators.duties.workbench_links import Copied, copied, job_link, written
from pumpbook.duties import buildings
from pumpbook.duties.buildings import FIXTURES
from pumpbook.errors import InputError, Message, Text
from pumpbook.forms import Choice, Count, Meaning, Number, Option, Tally, Values, grouped
from pumpbook.forms.naming import Named
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.report.charts import GREY
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import GRAVITY, REFERENCE_DENSITY

Found = dict[str, float]
_FLOW = replace(q.FLOW, si="L/s")
_FLUSHES = (
    Option("tank", "Flush tanks", aliases=("tanks", "flush tank", "cistern", "cisterns")),
    Option("valve", "Flush valves", aliases=("valves", "flush valve", "flushometer")),
)
# The trade's words for each part of an id, replaced in this order.
_SYNONYMS = {
    r"(?:with )?(?:flush(?:ometer)? valves?|flushometers?|fv|valves?)": "valve",
    r"(?:with )?(?:flush )?(?:tanks?|cisterns?)|private": "",
    r"bathroom groups?|bathrooms?": "bathroom",
    r"water closets?|wcs?|toilets?": "toilet",
    r"lavator(?:y|ies)|lavs?|(?:wash ?|hand ?)?basins?|bathroom sink": "basin",
    r"bath ?tubs?|baths": "bath",
    r"clothes washers?|washers?": "washing machine",
    r"laundry (?:trays?|sinks?)": "laundry tub",
    r"mop sinks?": "service sink",
    r"drinking": "",
}
_BY_WORDS = {frozenset(name.split("-")): name for name in FIXTURES}


def _fixture_meant(text: str) -> Meaning | None:
    plain = " ".join(re.findall(r"[^\W_]+", text[:80].lower()))
    for pattern, word in _SYNONYMS.items():
        plain = re.sub(rf"\b(?:{pattern})\b", word, plain)
    words = frozenset(word.removesuffix("s") for word in plain.split())
    if words == {"sink"}:
        return Meaning("kitchen-sink", "For a wash basin, use basin.")
    if words == {"urinal"}:
        return Meaning("public-urinal-valve", "With a flush tank, use public-urinal.")
    name = _BY_WORDS.get(words) or _BY_WORDS.get(words | {"public"})
    return Meaning(name) if name else None


def _calculate(values: Values) -> Outcome:
    work, has_valves = Working(), values["flush"] == "valve"
    units, tables = values["fixture_units"], []
    if units is None:
        units = _explain_fixtures(work, values)
        tables = [_fixture_table(values, units)]
    try:
        flow = buildings.peak_demand(units, has_valves)
    except InputError as error:
        raise InputError("fixtures" if tables else error.field, error.problem) from error
    note = f"Read from the curve for flush {values['flush']}s, at {units:g} fixture units."
    work.step(
        "Demand of the fixtures", "Q_f", flow, _FLOW, source=buildings.CURVE_SOURCE, note=note
    )
    chart, found = _chart(units, flow, has_valves), {"fixture_units": units} if tables else {}
    if steady := values["continuous_flow"]:
        work.given(Q_c=(steady, _FLOW))
        found["fixture_flow"] = flow
        flow += steady
        work.step("Peak demand", "Q = Q_f + Q_c", flow, _FLOW)
    warnings = _mixture_warnings(values)
    if units < (first := buildings.hunter_curve(has_valves)[0][0]):
        warnings.append(f"The curve starts at a load of {first:g}, whose demand is given here.")
    if values["height"] is not None or values["supply_pressure"] is not None:
        found |= _explain_boost(work, values)
        warnings += _boost_warnings(values, found)
    links = [_link(values, flow)]
    return Outcome({"flow": flow, **found}, work.steps, warnings, [chart], tables, links)


def _link(values: Values, flow: float) -> PageLink:
    """The losses that were given take in the fittings. The riser's own friction is added."""
    answers = {name: copied(values, name) for name in ("supply_pressure", "height")}
    if values["losses"] is not None:
        answers["equipment_drop"] = copied(values, "losses")
        answers["length"] = Copied("losses", written(max(values["height"], 1.0), q.LENGTH))
        answers["fittings"] = Copied("losses", "none")
    pressure = copied(values, "outlet_pressure")
    return job_link("booster", flow=written(flow, _FLOW), pressure=pressure, **answers)


def _explain_fixtures(work: Working, values: Values) -> float:
    if not values["fixtures"]:
        problem = Message(
            "Add the fixtures{how}. Or give {other}.",
            how=Named(", as in 2 toilet; 2 basin", ""),
            other=Named("fixture_units", "the fixture units"),
        )
        raise InputError("fixtures", problem)
    each, repeats = buildings.total_fixture_units(values["fixtures"]), values["repeats"]
    work.step("Load of the list", "F_1", each, source=buildings.FIXTURE_SOURCE)
    work.given(n=(repeats, q.NUMBER))
    work.step("Fixture units", "F = n * F_1", repeats * each)
    return float(repeats * each)


def _mixture_warnings(values: Values) -> list[Text]:
    """A toilet in an office is often typed with no "public", which halves its load."""
    names = [name for name, _ in values["fixtures"] or ()]
    private = [FIXTURES[name].label for name in names if f"public-{name}" in FIXTURES]
    if not private or not any(name.startswith("public") for name in names):
        return []
    return [
        f"These are counted as in a home or a hotel room: {'; '.join(private)}. If many people "
        "share them, choose the public kind, which counts for more."
    ]


def _fixture_table(values: Values, total: float) -> Table:
    counts = [(FIXTURES[name], count * values["repeats"]) for name, count in values["fixtures"]]
    rows = [(each.label, count, float(each.units), count * each.units) for each, count in counts]
    columns = (
        Column("Fixture"),
        Column("Number", q.NUMBER),
        Column("Units each", q.NUMBER, 2),
        Column("Fixture units", q.NUMBER),
    )
    note = "For an office, a school or a shop, choose the public fixtures."
    return Table("The load", columns, (*rows, ("Total", None, None, total)), note, (len(rows),))


def _explain_boost(work: Working, values: Values) -> Found:
    height, supply = values["height"], values["supply_pressure"]
    if height is None:
        raise InputError("height", "The boost needs this too. Give the top outlet's height.")
    if supply is None:
        problem = "The boost needs this too. Give it, or 0 for a tank at the pump's level."
        raise InputError("supply_pressure", problem)
    outlet, losses = values["outlet_pressure"], values["losses"] or 0.0
    needed = buildings.pressure_needed(height, outlet, losses)
    work.given(
        z=(height, q.LENGTH),
        rho=(REFERENCE_DENSITY, q.DENSITY),
        p_out=(outlet, q.GAUGE_PRESSURE),
        p_loss=(losses, q.PRESSURE_DIFFERENCE),
        p_in=(supply, q.GAUGE_PRESSURE),
    )
    work.step("Needed at the pump", "p = rho * g * z + p_out + p_loss", needed, q.GAUGE_PRESSURE)
    boost = max(needed - supply, 0.0)
    head = boost / (REFERENCE_DENSITY * GRAVITY)
    work.step("Boost", "p_boost = max(p - p_in, 0)", boost, q.PRESSURE_DIFFERENCE)
    work.step("Head of the booster", "H = p_boost / (rho * g)", head, q.HEAD)
    return {"discharge_pressure": needed, "boost_pressure": boost, "head": head}


def _boost_warnings(values: Values, found: Found) -> list[Text]:
    warnings: list[Text] = []
    if values["losses"] is None:
        warnings.append(
            "No losses are counted. Give those of the pipes, meter, backflow preventer and "
            "filters at the peak flow."
        )
    if not found["boost_pressure"]:
        warnings.append("With these figures the supply's own pressure is enough, with no booster.")
    elif found["discharge_pressure"] > buildings.MOST_AT_A_FIXTURE:
        text = Message(
            "Taps near the pump's level would get over {most}. Give the lower floors "
            "pressure-reducing valves, or a zone of their own.",
            most=Measure(buildings.MOST_AT_A_FIXTURE, q.GAUGE_PRESSURE),
        )
        warnings.append(text)
    return warnings


def _chart(units: float, flow: float, has_valves: bool) -> Chart:
    end = min(max(2 * units, 20.0), buildings.MOST_FIXTURE_UNITS)

    def curve(label: str, valves: bool) -> Series:
        points = [point for point in buildings.hunter_curve(valves) if point[0] < end]
        points.append((end, buildings.peak_demand(end, valves)))
        return Series(label, tuple(points), colour=0 if valves == has_valves else GREY)

    return Chart(
        "Hunter's curve",
        Axis("Fixture units", low=0),
        Axis("Demand", _FLOW, low=0),
        (curve("Flush tanks", False), curve("Flush valves", True), Series.marker("", units, flow)),
    )


def _usual_flush(values: Values) -> str:
    has_valve = any(FIXTURES[name].has_flush_valve for name, _ in values["fixtures"] or ())
    return "valve" if has_valve else "tank"


_HAS_BOOST = any_given("height", "supply_pressure")

CALCULATOR = Calculator(
    id="peak-demand",
    title="Peak demand and booster",
    topic="duty",
    summary="A building's peak flow from its fixtures, and the pressure that a booster must add.",
    explanation=(
        "The taps of a building are never all open at once. Each fixture counts for some fixture "
        "units, and Hunter's curve turns their sum into a likely peak flow. Flush valves draw "
        "more than flush tanks. Add hoses, irrigation and cooling towers as a continuous flow.\n\n"
        "The booster must lift the water to the top outlet, leave a pressure there and overcome "
        "the losses. The supply's lowest pressure does part of that work."
    ),
    valid_range=(
        "Up to 5000 fixture units, of the US kind, for hot and cold water together. European "
        "loading units are not the same. The curve dates from 1940, and is well above the real "
        "peak of fixtures that save water, so choose pumps that also run well at low flow. It "
        "may be too low where all are used at once, as in a stadium. Local rules may differ."
    ),
    sources=(buildings.CURVE_SOURCE, buildings.FIXTURE_SOURCE),
    inputs=(
        Tally(
            "fixtures",
            "Fixtures",
            tuple(
                Option(name, each.label, "Public" if name.startswith("public") else "In a home")
                for name, each in FIXTURES.items()
            ),
            example="2 bathroom; 1 kitchen-sink; 1 dishwasher; 1 washing-machine",
            interpret=_fixture_meant,
            overridden_by=("fixture_units",),
        ),
        Count(
            "repeats",
            "Homes or floors like this",
            default="1",
            example="24",
            maximum=5000,
            overridden_by=("fixture_units",),
        ),
        Number("fixture_units", "Or the fixture units", q.FIXTURE_UNITS, above=0, optional=True),
        Choice("flush", "Toilets mostly have", _FLUSHES, default=_usual_flush),
        Number("continuous_flow", "Continuous flow", _FLOW, minimum=0, optional=True),
        *grouped(
            "Booster",
            Number(
                "height",
                "Top outlet above the pump",
                q.LENGTH,
                minimum=0,
                maximum=1000,
                optional=True,
                example="25 m",
            ),
            Number(
                "supply_pressure",
                "Lowest supply pressure",
                q.GAUGE_PRESSURE,
                minimum=-80e3,
                optional=True,
                example="200 kPa",
                help="At the pump, at the peak flow.",
            ),
            Number(
                "outlet_pressure",
                "Wanted at the top outlet",
                q.GAUGE_PRESSURE,
                minimum=0,
                default="30 psi",
                help="An assumption. Ask the fixture's maker.",
                when=_HAS_BOOST,
            ),
            Number(
                "losses",
                "Losses on the way",
                q.PRESSURE_DIFFERENCE,
                minimum=0,
                optional=True,
                example="60 kPa",
                help="Pipes, valves, meters and filters.",
                when=_HAS_BOOST,
            ),
        ),
    ),
    outputs=(
        Output("flow", "Peak demand", _FLOW, primary=True, figures=3),
        Output("boost_pressure", "Boost", q.PRESSURE_DIFFERENCE, primary=True, figures=3),
        Output("head", "Head of the booster", q.HEAD, figures=3),
        Output("discharge_pressure", "Pressure needed at the pump", q.GAUGE_PRESSURE, figures=3),
        Output("fixture_units", "Fixture units", q.NUMBER),
        Output("fixture_flow", "Demand of the fixtures", _FLOW, figures=3),
    ),
    function=_calculate,
    diagram=booster_diagram,
)
