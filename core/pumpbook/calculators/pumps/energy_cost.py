"""A pump's energy and its cost over a year."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.pumps.pump_inputs import (
    DRIVE_EFFICIENCY,
    EFFICIENCY,
    LONGEST_YEAR,
    MOTOR_EFFICIENCY,
    PRICE,
)
from pumpbook.errors import InputError
from pumpbook.forms import Number, NumberList, Values, grouped
from pumpbook.forms.liquid import liquid_fields, liquid_from
from pumpbook.pumps import economics
from pumpbook.pumps.economics import ENERGY_PER_VOLUME, MONEY, annual_energy, energy_cost
from pumpbook.pumps.motors import electric_power
from pumpbook.pumps.performance import shaft_power
from pumpbook.report import Column, Output, Table, Working
from pumpbook.report.liquids import explain_liquid
from pumpbook.units import quantities as q

_LISTS = ("flow", "head", "efficiency", "hours")
_MOST_DUTIES = 12
_COLUMNS = (
    Column("Flow", q.FLOW),
    Column("Head", q.HEAD),
    Column("Efficiency", q.EFFICIENCY, 3),
    Column("Time", q.HOURS),
    Column("Electric power", q.ELECTRIC_POWER),
    Column("Energy", q.ENERGY),
    Column("Cost", MONEY),
)


def _calculate(values: Values) -> Outcome:
    liquid, price, duties = liquid_from(values, "density"), values["price"], _duties(values)
    motor, drive = values["motor_efficiency"], values["drive_efficiency"]
    work = Working(c=(price, q.NUMBER), kWh=(economics.KILOWATT_HOUR, q.ENERGY))
    explain_liquid(work, liquid, values, "density")
    work.given(eta_motor=(motor, q.EFFICIENCY), eta_drive=(drive, q.EFFICIENCY))
    rows, profile = [], []
    for number, (flow, head, efficiency, time) in enumerate(duties, 1):
        drawn = electric_power(shaft_power(flow, head, liquid.density, efficiency), motor, drive)
        work.given(
            Q=(flow, q.FLOW),
            H=(head, q.HEAD),
            eta=(efficiency, q.EFFICIENCY),
            **{f"t_{number}": (time, q.HOURS)},
        )
        work.step(
            f"Electric power at duty {number}",
            f"P_{number} = rho * g * Q * H / (eta * eta_motor * eta_drive)",
            drawn,
            q.ELECTRIC_POWER,
        )
        profile.append((drawn, time))
        rows.append(
            (flow, head, efficiency, time, drawn, drawn * time, energy_cost(drawn * time, price))
        )

    energy, volume = annual_energy(profile), sum(flow * time for flow, _, _, time in duties)
    cost = energy_cost(energy, price)
    terms = " + ".join(f"P_{number} * t_{number}" for number in range(1, len(duties) + 1))
    work.step("Energy a year", f"E = {terms}", energy, q.ENERGY)
    work.step("Cost a year", "C = c * E / kWh", cost, MONEY)
    work.given(V=(volume, q.VOLUME))
    work.step("Energy per volume", "e = E / V", energy / volume, ENERGY_PER_VOLUME)
    results: dict[str, float | None] = {
        "annual_cost": cost,
        "annual_energy": energy,
        "specific_energy": energy / volume,
    }
    warnings = [*liquid.warnings]
    if values["energy_saved"] is not None:
        results |= _saving(work, values, cost)
        if results["payback"] is None:
            warnings.append(
                "Nothing is saved, so the change never pays back. Check the price and the saving."
            )
    total = ("Total", None, None, sum(time for _, time in profile), None, energy, cost)
    table = Table("Duty by duty", _COLUMNS, (*rows, total), marked=(len(rows),))
    return Outcome(results, work.steps, warnings, tables=[table] if len(rows) > 1 else [])


def _duties(values: Values) -> list[tuple[float, ...]]:
    """Flow, head, efficiency and time of each duty. A single value serves them all."""
    count = max(len(values[name]) for name in _LISTS)
    for name in _LISTS:
        # A single time could be meant for each duty or for all of them together.
        if len(values[name]) != count and (name == "hours" or len(values[name]) > 1):
            raise InputError(name, f"There are {count} duties. Give a value for each.")
    if sum(values["hours"]) > LONGEST_YEAR * (1 + 1e-9):
        raise InputError("hours", "These add up to more than a year. Give at most 8784 h in all.")
    return list(zip(*(values[name] * (count // len(values[name])) for name in _LISTS), strict=True))


def _saving(work: Working, values: Values, cost: float) -> dict[str, float | None]:
    saving = cost * values["energy_saved"]
    work.given(
        s=(values["energy_saved"], q.PERCENTAGE),
        I=(values["investment"], MONEY),
        yr=(economics.YEAR, q.YEARS),
    )
    work.step("Saving a year", "S = s * C", saving, MONEY)
    payback = economics.simple_payback(values["investment"], saving)
    if payback is not None:
        work.step("Simple payback", "t = I / S * yr", payback, q.YEARS)
    return {"annual_saving": saving, "payback": payback}


CALCULATOR = Calculator(
    id="energy-cost",
    title="Energy cost",
    topic="energy",
    summary="What a pump costs to run for a year, and how soon a saving pays back.",
    explanation=(
        "Give one duty, or several with the hours spent at each. A single "
        "flow, head or efficiency serves every duty.\n\n"
        "Use the head that the pump makes, including what a throttling valve then wastes. Costs "
        "are in the currency of the price."
    ),
    valid_range=(
        "A flat price, with no demand charges. Motor and drive efficiencies are taken as "
        "constant, though both fall at light load."
    ),
    sources=(sources.DATA_BOOK,),
    inputs=(
        NumberList(
            "flow",
            "Flows",
            q.FLOW,
            above=0,
            most=_MOST_DUTIES,
            example="115; 80 m³/h",
            heading="Flow",
            lone_value="each",
        ),
        NumberList(
            "head",
            "Total heads",
            q.HEAD,
            above=0,
            most=_MOST_DUTIES,
            example="30; 34 m",
            heading="Total head",
            lone_value="each",
        ),
        NumberList(
            "efficiency",
            "Pump efficiencies",
            q.EFFICIENCY,
            above=EFFICIENCY.above,
            maximum=1,
            most=_MOST_DUTIES,
            example="72; 65 %",
            heading="Pump efficiency",
            lone_value="each",
        ),
        NumberList(
            "hours",
            "Running times a year",
            q.HOURS,
            above=0,
            most=_MOST_DUTIES,
            example="2500; 3500 h",
            heading="Time a year",
        ),
        PRICE,
        MOTOR_EFFICIENCY,
        DRIVE_EFFICIENCY,
        *grouped(
            "Payback",
            Number(
                "energy_saved",
                "Energy a change saves",
                q.PERCENTAGE,
                minimum=0,
                maximum=1,
                optional=True,
            ),
            Number(
                "investment",
                "Cost of the change",
                MONEY,
                minimum=0,
                example="4000",
                when=lambda values: values["energy_saved"] is not None,
            ),
        ),
        *liquid_fields("density"),
    ),
    outputs=(
        Output("annual_cost", "Cost a year", MONEY, primary=True),
        Output("annual_energy", "Energy a year", q.ENERGY, primary=True),
        Output("payback", "Simple payback", q.YEARS, primary=True, figures=2),
        Output("annual_saving", "Saving a year", MONEY),
        Output("specific_energy", "Energy per volume", ENERGY_PER_VOLUME, figures=3),
    ),
    function=_calculate,
)
