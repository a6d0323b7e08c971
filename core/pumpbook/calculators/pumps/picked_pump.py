"""A pump from the library as the inputs of a calculator that takes a curve."""

from math import isclose
from typing import NamedTuple

from pumpbook.forms import Form, Number
from pumpbook.forms.fields import GAP, in_a_sentence
from pumpbook.forms.grid import is_column
from pumpbook.pumps.curve import CurveFit
from pumpbook.pumps.pump import RotodynamicPump
from pumpbook.units import UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number
from pumpbook.units.system import join_unit

# Rounding may move a point by this share, which is far less than any test's tolerance.
_ROUNDING = 1e-3


class PickedPump(NamedTuple):
    """The text of the inputs that a pump sets, and sentences on what it could not."""

    typed: dict[str, str]
    notes: list[str]


def takes_curve(form: Form) -> bool:
    return "pump_head" in form and is_column(form.fields["pump_head"])


def picked_pump(form: Form, pump: RotodynamicPump, fit: str, units: UnitSystem) -> PickedPump:
    """The pump as it was tested. `fit` is the kind of curve that was chosen for it."""
    curve, stages, notes = pump.curve, pump.stages / pump.curve_stages, []
    flows = [flow for flow, _ in curve.head.points]
    efficiencies = _at(flows, curve.efficiency or curve.power)
    if curve.power and not curve.efficiency:
        efficiencies = [
            v and curve.efficiency_at(f) for f, v in zip(flows, efficiencies, strict=True)
        ]
    values: dict[str, list[float | None]] = {
        "pump_flow": [*flows],
        "pump_head": [head * stages for _, head in curve.head.points],
        "pump_efficiency": efficiencies,
        "pump_npsh": _at(flows, curve.npsh_required),
        "diameter": [pump.rated_diameter] if "known" in form else [],
        # Beside a speed of the curve, `speed` is the one that was measured.
        "curve_speed" if "curve_speed" in form else "speed": [pump.rated_speed],
    }
    if pump.curves:
        main = next(each for each in pump.curves.members if not each.number)
        notes.append(
            f"This is its main curve, for {units.say(main.label)}. Its other curves are not used "
            "here. For another impeller or speed, the workbench follows them and is more exact."
        )
    if stages != 1:
        notes.append(f"The heads are for all {pump.stages} stages.")
    for name, points in (("pump_efficiency", curve.efficiency), ("pump_npsh", curve.npsh_required)):
        if name in form and points and {flow for flow, _ in points.points} - set(flows):
            label = in_a_sentence(form.fields[name].label.removeprefix("Curve "))
            notes.append(f"The column of {label} is read off its curve, at the flows of the heads.")
    if "pump_efficiency" in form and curve.power and not curve.efficiency:
        notes.append("The efficiencies are worked out from the powers.")
    # The speed change moves one point as well as the curve, and that point must be this pump's.
    if "new_speed" in form:
        best = curve.best_flow
        flow = best or flows[len(flows) // 2]
        power = curve.power_at(flow)
        values |= {
            "flow": [flow],
            "head": [curve.head.at(flow) * stages],
            "power": [power and power * stages],
            "npsh_required": _at([flow], curve.npsh_required),
        }
        which = "that of best efficiency, on water" if best else "the curve's middle one"
        notes.append(f"The point to move is {which}.")

    typed = {"fit": fit} if "fit" in form else {}
    lacking = []
    for name, numbers in values.items():
        if name not in form or not numbers:
            continue
        field = form.fields[name]
        assert isinstance(field, Number)
        if any(number is not None for number in numbers):
            typed[name] = _text(numbers, field.quantity, units)
        elif field.optional:
            typed[name] = ""
            lacking += [in_a_sentence(field.label)] if form.typed.get(name) else []
        else:
            notes.append(
                f"The pump's {in_a_sentence(field.label)} is not known. Check the one here."
            )
    if lacking:
        notes.append(f"Cleared, since the pump has none: {', '.join(lacking)}.")
    if left := _left_behind(pump, typed):
        notes.append(f"Not carried over, since there is no place for it here: {', '.join(left)}.")
    return PickedPump(typed, notes)


def _at(flows: list[float], fit: CurveFit | None) -> list[float | None]:
    """The maker's own figure at each flow, or the curve's between two. None outside them."""
    if fit is None:
        return [None] * len(flows)
    own, (first, last) = dict(fit.points), fit.span
    return [own.get(flow, fit.at(flow) if first <= flow <= last else None) for flow in flows]


def _text(numbers: list[float | None], quantity: q.Quantity, units: UnitSystem) -> str:
    shown = [None if n is None else units.number(n, quantity) for n in numbers]
    texts = [GAP if n is None else _rounded(n) for n in shown]
    # Two flows that are close must not become one.
    if quantity is q.FLOW and len(set(texts)) < len(set(shown)):
        texts = [GAP if n is None else plain_number(n, 8) for n in shown]
    last = max(row for row, number in enumerate(numbers) if number is not None)
    texts[last] = join_unit(texts[last], units.label(quantity))
    return "; ".join(texts)


def _rounded(number: float) -> str:
    """Three figures, or four if the number has just four or would move too far."""
    three, four = plain_number(number, 3), plain_number(number, 4)
    is_exact = isclose(float(four), number)
    return three if not is_exact and isclose(float(three), number, rel_tol=_ROUNDING) else four


def _left_behind(pump: RotodynamicPump, typed: dict[str, str]) -> list[str]:
    curve = pump.curve
    data = (
        ("efficiencies", curve.efficiency, "pump_efficiency"),
        ("powers", curve.power, "" if curve.efficiency else "pump_efficiency"),
        ("NPSH curve", curve.npsh_required, "pump_npsh"),
        ("speed", pump.rated_speed, "curve_speed" if "curve_speed" in typed else "speed"),
        ("impeller diameter", pump.rated_diameter, "diameter"),
        ("motor", pump.motor, ""),
        ("minimum flow", pump.minimum_flow, ""),
        ("casing's rating", pump.casing_pressure, ""),
        ("double suction", pump.double_suction, ""),
    )
    return [what for what, known, name in data if known and name not in typed]
