"""What a hydraulic ram delivers, or how efficient a working one is."""

from pumpbook import sources
from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.farm.diagrams import ram_diagram
from pumpbook.errors import InputError, Message, Text
from pumpbook.field.lifts import (
    RAM_GREATEST_LIFT_RATIO,
    RAM_LEAST_FALL,
    RAM_SOURCE,
    ram_delivery,
    ram_efficiency,
)
from pumpbook.forms import Number, Values
from pumpbook.report import Output, Working
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import DAY


def _calculate(values: Values) -> Outcome:
    drive, fall, lift = values["drive_flow"], values["fall"], values["lift"]
    if lift <= fall:
        raise InputError("lift", "Water runs this high by gravity, so no ram is needed.")
    work = Working(Q=(drive, q.SMALL_FLOW), H=(fall, q.HEAD), h=(lift, q.HEAD))
    flow, efficiency = values["delivered_flow"], values["efficiency"]
    if flow is None:
        flow = ram_delivery(drive, fall, lift, efficiency)
        work.given(eta=(efficiency, q.EFFICIENCY))
        work.step("Flow delivered", "q = eta * Q * H / h", flow, q.SMALL_FLOW, source=RAM_SOURCE)
    else:
        efficiency = ram_efficiency(drive, fall, lift, flow)
        if efficiency > 1:
            raise InputError("delivered_flow", "The fall cannot raise this much. Check the flows.")
        work.given(q=(flow, q.SMALL_FLOW))
        work.step("Efficiency", "eta = q * h / (Q * H)", efficiency, q.EFFICIENCY)
    work.step("Flow spilt at the ram", "Q_waste = Q - q", drive - flow, q.SMALL_FLOW)

    warnings: list[Text] = []
    if fall < RAM_LEAST_FALL:
        text = "A ram needs a fall of {least} or more. Take the water from further upstream."
        warnings.append(Message(text, least=Measure(RAM_LEAST_FALL, q.HEAD)))
    if lift > RAM_GREATEST_LIFT_RATIO * fall and values["delivered_flow"] is None:
        warnings.append(
            f"The lift is over {RAM_GREATEST_LIFT_RATIO} times the fall, where efficiency drops "
            "sharply. Find more fall, or use the maker's figure."
        )
    results = {
        "flow": flow,
        "daily_volume": flow * DAY,
        "efficiency": efficiency,
        "waste_flow": drive - flow,
    }
    return Outcome(results, work.steps, warnings)


CALCULATOR = Calculator(
    id="hydraulic-ram",
    title="Hydraulic ram",
    topic="farm",
    summary="How much water a ram raises from a falling stream, with no power.",
    explanation=(
        "A ram lets water rush down a rigid drive pipe, then slams a valve shut. The hammer "
        "pushes a little of it far above the source, and the rest is spilt. It runs day and "
        "night, so a small flow fills a large tank.\n\n"
        "Measure both heights from the ram, and add the delivery pipe's friction to the lift."
    ),
    valid_range=(
        "Clean water and a steady supply. Efficiency is about 66% for a bought ram and 33% for "
        "a home-made one; the example in Liquid Conveyors manages only 18%."
    ),
    sources=(f"{sources.CONVEYORS}, section 4.22", RAM_SOURCE),
    inputs=(
        Number("drive_flow", "Flow into the ram", q.SMALL_FLOW, above=0, example="60 L/min"),
        Number("fall", "Fall to the ram", q.HEAD, above=0, example="3 m"),
        Number("lift", "Lift above the ram", q.HEAD, above=0, example="20 m"),
        Number(
            "efficiency",
            "Efficiency",
            q.EFFICIENCY,
            above=0.01,
            maximum=1,
            default="66 %",
            help="33% if home-made.",
            overridden_by=("delivered_flow",),
        ),
        Number(
            "delivered_flow",
            "Or the flow measured",
            q.SMALL_FLOW,
            above=0,
            optional=True,
            help="To find the efficiency.",
        ),
    ),
    outputs=(
        Output("flow", "Flow delivered", q.SMALL_FLOW, primary=True, figures=3),
        Output("daily_volume", "In a day", q.VOLUME, primary=True, figures=3),
        Output("efficiency", "Efficiency", q.EFFICIENCY, figures=3),
        Output("waste_flow", "Spilt at the ram", q.SMALL_FLOW, figures=3),
    ),
    function=_calculate,
    diagram=ram_diagram,
)
