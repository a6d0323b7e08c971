"""Reads every curve in a data sheet that is certain, and names what is not."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pumpbook.errors import InputError, Text, quoted
from pumpbook.io.curves.curve import NOUNS, Curve
from pumpbook.io.curves.model import MOST_CURVES, CurveDetails, check_limit
from pumpbook.io.curves.pdf.choice import ChosenCurve, chosen_curve
from pumpbook.io.curves.pdf.document import DataSheet
from pumpbook.io.curves.pdf.geometry import height_at
from pumpbook.io.curves.pdf.links import unit_doubt
from pumpbook.io.curves.pdf.meanings import has_setting
from pumpbook.io.curves.pdf.model import DrawnCurve, OfferedDetails, SheetPage
from pumpbook.io.curves.reading import MissingUnitsError, prefixed
from pumpbook.units.table import Unit

_CHOOSE = "To use what is left out, open the PDF in the workbench and choose it there."
_TRACE = "Open the PDF in the workbench, and trace it."
_UNTRACED = {
    "scan": "is a scan",
    "outlines": "may have a chart whose numbers are drawn as shapes",
    "picture": "has a picture, which may be a chart",
}


def read_pdf(content: bytes, given: Mapping[str, Unit]) -> tuple[list[Curve], list[Text]]:
    """The curves, and warnings. `given` has units, by meaning, for axes that state none."""
    sheet = DataSheet(content)
    pages = [sheet.read_page(index) for index in range(sheet.page_count)]
    found: list[tuple[Curve, SheetPage, list[Text]]] = []
    remarks: list[Text] = []
    for page in sorted(pages, key=lambda page: -sum(chart.box.area for chart in page.charts)):
        for head in (c for c in page.curves if c.meaning == "head" and _is_certain(c, given)):
            try:
                curve, own = _curve(page, head, given)
            except InputError as error:
                head.doubt = str(error.problem)
                continue
            # A sheet often shows its chart again, smaller.
            if not any(other is not page and _repeats(curve, kept) for kept, other, _ in found):
                found.append((curve, page, own))
                check_limit(len(found), MOST_CURVES, "curves")
    found.sort(key=lambda each: each[1].index)
    shown = {page for _, page, _ in found}
    for page in pages:
        is_repeat = page not in shown and any(not each.doubt for each in page.curves)
        remarks += () if is_repeat else _left_out(page, given)
    remarks += [_CHOOSE] * bool(remarks)
    remarks += _unread(pages, has_curves=bool(found))
    if not found:
        _ask_for_units(pages, given)
        nothing = f"No chart of head against flow was found in this PDF. If it has one: {_TRACE}"
        reasons = " ".join(map(str, remarks[:5]))
        raise InputError("", f"No curve in this PDF is certain. {reasons}" if remarks else nothing)
    if len(found) == 1:
        curve, own = _with_details(found[0][0], sheet.offered)
        return [curve], [*own, *found[0][2], *remarks]
    warnings: list[Text] = []
    for number, (curve, _, own) in enumerate(found, 1):
        subject = quoted(curve.label) if curve.label else f"Curve {number}"
        warnings += [prefixed(subject, text) for text in own]
    return [curve for curve, _, _ in found], [*warnings, *remarks]


def _ask_for_units(pages: Sequence[SheetPage], given: Mapping[str, Unit]) -> None:
    """Raises the error that names the missing units, if a head curve lacks nothing else."""
    for curve in (curve for page in pages for curve in page.curves if curve.meaning == "head"):
        if curve.axis and curve.doubt in (unit_doubt("flow"), unit_doubt("head")):
            unknown = [axis.meaning for axis in (curve.flow_axis, curve.axis) if not axis.unit]
            raise MissingUnitsError([meaning for meaning in unknown if meaning not in given])


def _is_certain(curve: DrawnCurve, given: Mapping[str, Unit]) -> bool:
    if curve.doubt not in ("", unit_doubt("flow"), unit_doubt(curve.meaning)):
        return False
    return all(axis.unit or axis.meaning in given for axis in (curve.flow_axis, curve.axis) if axis)


def _curve(
    page: SheetPage, head: DrawnCurve, given: Mapping[str, Unit]
) -> tuple[Curve, list[Text]]:
    drawn = [head, *(each for each in page.companions(head) if _is_certain(each, given))]
    chosen = [ChosenCurve.as_found(each) for each in drawn]
    stated = {"flow": head.flow_axis.unit} | {each.meaning: each.unit for each in chosen}
    chosen = [replace(each, unit=each.unit or given[each.meaning]) for each in chosen]
    curve, warnings = chosen_curve(chosen[0], chosen[1:], flow_unit=stated["flow"] or given["flow"])
    return curve, warnings + [
        f"The {NOUNS.get(name, name)} is read in {unit.symbol}, as stated, "
        f"not {given[name].symbol}."
        for name, unit in stated.items()
        if unit and given.get(name, unit) != unit
    ]


def _repeats(curve: Curve, other: Curve) -> bool:
    if curve.facts.variant != other.facts.variant or not curve.si.keys() <= other.si.keys():
        return False
    for name, points in curve.si.items():
        known, top = other.si[name], max(value for _, value in points)
        if abs(points[-1][0] - known[-1][0]) > 0.02 * known[-1][0]:
            return False
        if any(abs(height_at(known, flow) - value) > 0.02 * top for flow, value in points):
            return False
    return True


def _with_details(curve: Curve, offered: OfferedDetails) -> tuple[Curve, list[Text]]:
    """A sheet's only curve takes a speed or a diameter that the whole sheet states only once."""
    facts = curve.facts
    is_open = not facts.speed and not has_setting(facts.variant)
    stated = CurveDetails(
        speed=offered.speeds[0] if len(offered.speeds) == 1 and is_open else None,
        diameter=offered.diameters[0]
        if len(offered.diameters) == 1 and not facts.diameter
        else None,
    )
    return replace(curve, facts=facts.updated(stated)), [
        f"The {noun}, {amount.number:g} {amount.unit.symbol}, is taken from elsewhere in the "
        "sheet. Check that it is this curve's."
        for noun, amount in (("speed", stated.speed), ("impeller diameter", stated.diameter))
        if amount
    ]


def _left_out(page: SheetPage, given: Mapping[str, Unit]) -> Iterator[str]:
    doubts = Counter((c.doubt, c.label) for c in page.curves if not _is_certain(c, given))
    for (doubt, label), count in doubts.items():
        subject = f"The line {quoted(label)} is" if label else "A line is"
        subject = subject if count == 1 else f"{count} lines are"
        yield f"Page {page.index + 1}: {subject} left out. {doubt}"
    for chart in page.charts:
        read = {each.axis.meaning if each.axis else each.meaning for each in chart.curves}
        unread = {axis.meaning for axis in chart.value_axes} - read if "" not in read else set()
        for name in (name for name in NOUNS if name in unread):
            yield f"Page {page.index + 1}: No curve was found for the {NOUNS[name]} axis."


def _unread(pages: Sequence[SheetPage], *, has_curves: bool) -> Iterator[str]:
    for fault in dict.fromkeys(page.fault for page in pages if page.fault):
        numbers = [str(page.index + 1) for page in pages if page.fault == fault]
        others = f", and {len(numbers) - 1} more," * (len(numbers) > 1)
        yield f"Page {numbers[0]}{others} cannot be read. {fault}"
    for kind, text in _UNTRACED.items():
        numbers = [str(page.index + 1) for page in pages if page.untraced == kind]
        # Most sheets have a photograph of the pump.
        if numbers and not (has_curves and kind == "picture"):
            subject = "Page" if len(numbers) == 1 else "Each of pages"
            yield f"{subject} {', '.join(numbers)} {text}. {_TRACE}"
