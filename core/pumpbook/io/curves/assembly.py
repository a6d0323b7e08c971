"""Turns a table whose columns have meanings and units into curves."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from pumpbook.errors import InputError, Text, quoted
from pumpbook.io.curves import model
from pumpbook.io.curves.curve import Curve, CurvePoints, Point
from pumpbook.io.curves.headings import (
    IMPERIAL_GALLONS,
    read_heading,
    read_settings,
    stated_units,
    with_own_details,
)
from pumpbook.io.curves.model import (
    GROUPING,
    PLOTTED,
    Amount,
    CurveColumn,
    CurveDetails,
    CurveTable,
    SheetRow,
    check_limit,
)
from pumpbook.io.curves.numerals import is_dash, is_gap, is_shut_off, numeral
from pumpbook.io.curves.pairing import Pair
from pumpbook.io.curves.vocabulary import RPM, SLOWEST_RPM, spelled_unit, to_si, words_of
from pumpbook.units.numbers import plain_number
from pumpbook.units.table import FLOW

_NOT_ON_CURVE = re.compile(
    r"\b(rated|duty|design|operating|guarantee\w*|required|specified|selected|nominal|bep|"
    r"max(imum)?|min(imum)?|median|betriebspunkt|nennpunkt|auslegung\w*)\b",
    re.IGNORECASE,
)
_MOST_SUMMARY_ROWS = 6

# A traced point may stray below zero by this share of the largest value.
_NEGATIVE_TOLERANCE = 0.02
_ROUND_OFF = 1e-9
_LIST = (
    "This is a list of pumps: each row is of another pump, size or speed. Give points on one curve."
)


def apply_factors(table: CurveTable) -> None:
    """Multiply each column by any factor in its heading, as in "gpm × 1000"."""
    for column in table.columns:
        factor = read_heading(column.heading).factor
        if factor != 1:
            column.numbers = [n and float(f"{n * factor:.12g}") for n in column.numbers]
            if column.values:
                table.remarks.append(
                    f"The numbers under {column.title} are multiplied by {plain_number(factor)}."
                )


def read_shut_off(table: CurveTable) -> None:
    """Read a word such as "closed", or a dash beside the least flow, as zero flow."""
    flows, heads = table.having("flow"), table.having("head")
    for flow in flows if heads else ():
        least = min(flow.values, default=0)
        # Under a column of heads, a dash means a head that the pump cannot reach.
        leads = len(flows) == 1 and flow.position < heads[0].position and least > 0
        for index, cell in enumerate(flow.cells):
            is_first = leads and least in flow.numbers[max(index - 1, 0) : index + 2]
            is_end = index in (0, len(flow.cells) - 1)
            if is_shut_off(cell) or (is_dash(cell) and is_first and is_end):
                flow.numbers[index] = 0.0
                table.remarks.append(
                    f"{quoted(cell)} on line {flow.lines[index]} is taken as zero flow."
                )


def drop_summary_rows(table: CurveTable, text_rows: Sequence[SheetRow]) -> None:
    """Remove rows such as "Rated" or "Max" at the foot, if they stand apart from the curve."""
    flow = next(iter(table.having("flow")), None)
    for _ in range(_MOST_SUMMARY_ROWS):
        if not flow or len(flow.lines) < 4 or flow.numbers[-1] is None:
            return
        *_, before, line = flow.lines
        captions = [" ".join(row.filled) for row in text_rows if before < row.line < line]
        label = _summary_label(table, -1) or next(filter(_NOT_ON_CURVE.search, captions), "")
        if not label:
            return
        end = len(flow.lines) - 1
        while end > max(3, len(flow.lines) - _MOST_SUMMARY_ROWS) and _summary_label(table, end - 1):
            end -= 1
        run = [number for number in flow.numbers[end - 2 :] if number is not None]
        steps = [b - a for a, b in pairwise(run)]
        is_in_order = all(step > 0 for step in steps) or all(step < 0 for step in steps)
        gaps = [b - a for a, b in pairwise(flow.lines)]
        if is_in_order and max(gaps[end - 1 :]) <= gaps[0]:
            return
        table.remarks.append(
            f"Line {line} is left out: {quoted(label)} is not taken as a point of the curve."
        )
        for column in table.columns:
            column.cells, column.numbers = column.cells[:-1], column.numbers[:-1]
            column.lines = column.lines[:-1]


def _summary_label(table: CurveTable, index: int) -> str:
    """The cell that marks this row as a duty point or a summary, or "" if none does."""
    for column in table.columns:
        cell = column.cells[index]
        if _NOT_ON_CURVE.search(cell) and column.cells.count(cell) == 1:
            return cell
    return ""


def apply_notes(table: CurveTable, above: Sequence[SheetRow]) -> None:
    """Apply a note that says Imperial gallons, and warn of one that contradicts a heading."""
    stated = stated_units(above)
    texts = (" ".join(row.filled) for row in above)
    note = next((t for t in texts if IMPERIAL_GALLONS.search(t) or re.search(r"\bUS gal", t)), "")
    # "For Imperial gallons, multiply by 0.833" says that these are not.
    is_imperial = note and not re.search(r"\d|\bU\.?S\b|convert|multiply|divide", note, re.I)
    for column in table.having("flow", *PLOTTED):
        unit, other = column.unit, stated.get(column.meaning)
        if is_imperial and unit and unit.symbol in ("gpm", "gph", "gpd", "MGD", "mgd"):
            is_us = any(word.startswith("us") for word in words_of(column.heading))
            if unit.symbol == "gpm" and not is_us:
                column.unit = FLOW["imp gpm"]
                said = f"{column.title} is read in Imperial gallons, as {quoted(note)} says."
            else:
                said = f"{column.title} is read in US gallons, against {quoted(note)}. Check which."
            table.remarks.append(said)
        elif unit and other and other != unit and column.meaning != "efficiency":
            table.remarks.append(
                f"{column.title} is read in {unit.symbol}, but a note says {other.symbol}. "
                "Check which."
            )


def assemble(
    table: CurveTable, curve_columns: list[dict[str, Pair]]
) -> tuple[list[Curve], list[Text]]:
    """The table's curves, and remarks on what was left out."""
    remarks: list[Text] = []
    groups = _row_groups(table)
    if len(groups) == len(curve_columns) == 1 and (
        runs := _restarted_runs(*curve_columns[0]["head"])
    ):
        facts = next(iter(groups))
        groups = {replace(facts, variant=f"Curve {n}"): run for n, run in enumerate(runs, 1)}
        remarks.append(f"The flow starts again, so the rows are read as {len(runs)} curves.")
    check_limit(len(groups) * len(curve_columns), model.MOST_CURVES, "curves")
    curves = []
    for group, rows in groups.items():
        for pairs in curve_columns:
            flow, head = pairs["head"]
            tag = flow.tag.updated(head.tag)
            if len(curve_columns) == 1:
                tag = replace(tag, variant="")
            elif group.variant or not tag.variant:
                own = tag.variant or head.heading or head.title
                tag = replace(tag, variant=_listed(group.variant, own))
            traces = {name: _points(pair, rows, remarks) for name, pair in pairs.items()}
            traces = {n: each for n, each in traces.items() if any(v for _, v in each.points)}
            curve = Curve(traces, _curve_details(table.facts, group.updated(tag)))
            if "head" in traces and len({q for q, _ in traces["head"].points}) > 1:
                curves.append(curve)
            elif curve.label:
                remarks.append(f"{quoted(curve.label)} is left out: it has under two points.")
    if not curves:
        problem = "A curve needs heads at two or more flows. Add the other points."
        raise InputError("", _LIST if len(groups) > 1 else problem)
    return curves, remarks


def _listed(*texts: str) -> str:
    return ", ".join(filter(None, texts))


def _curve_details(shared: CurveDetails, own: CurveDetails) -> CurveDetails:
    """A curve's details. What set its table apart, such as a sheet's name, stays in its name."""
    facts, setting = with_own_details(shared, own), read_settings(shared.variant)
    is_replaced = (setting.speed and own.speed) or (setting.diameter and own.diameter)
    kept = shared.variant if own.variant and not is_replaced else ""
    return replace(facts, name=_listed(facts.name, kept))


def _row_details(column: CurveColumn, pump: str) -> Iterator[CurveDetails]:
    """What a column says of each row's curve. A blank continues the cell above."""
    steps = sorted(set(column.values))
    level = {value: value for value in steps}
    if column.meaning == "speed" and len(steps) > 1 and steps[0] >= SLOWEST_RPM:
        # A measured speed drifts with the load, and is still one curve.
        runs = [[steps[0]]]
        is_drift = steps[-1] < 1.15 * steps[0] and 2 * len(steps) > len(column.values)
        for low, high in pairwise(steps):
            runs += [] if is_drift or high < 1.02 * low else [[]]
            runs[-1].append(high)
        level = {value: float(round(median(run))) for run in runs for value in run}
    facts = CurveDetails()
    for cell, number in zip(column.cells, column.numbers, strict=True):
        if column.meaning == "name" and cell:
            name = cell
            if number is not None and read_heading(column.heading).meaning != "name":
                # Under "Voltage (V)", 24 is "Voltage 24 V".
                key, unit_text = (*re.split(r" ?[][()]", column.heading), "")[:2]
                name = _listed(pump, f"{key} {cell} {unit_text}".strip())
            facts = replace(read_heading(cell, fuzzy=False).tag, name=name, variant="")
        elif number is not None and number > 0:
            number = level[number]
            written = numeral(cell)
            is_rpm = column.meaning == "speed" and number >= SLOWEST_RPM
            unit = column.unit or (RPM if is_rpm else None)
            suffix = unit.symbol if unit else written.unit if written else ""
            text = f"{plain_number(number, 6)} {suffix}"
            variant = text if suffix else f"{column.heading} {text}".strip()
            amount = Amount(number, unit) if unit else None
            diameter, speed = (None, amount) if column.meaning == "speed" else (amount, None)
            facts = CurveDetails("", variant, diameter, speed)
        elif not is_gap(cell):
            facts = read_heading(cell, fuzzy=False).tag.updated(CurveDetails(variant=cell))
        yield facts


def _row_groups(table: CurveTable) -> dict[CurveDetails, list[int] | None]:
    """The rows of each curve of a long table. None stands for all rows."""
    pump = table.facts.name if len(table.having("name")) == 1 else ""
    columns = [_row_details(column, pump) for column in table.having(*GROUPING)]
    groups: dict[CurveDetails, list[int]] = {}
    for index, row in enumerate(zip(*columns, strict=False)):
        facts = CurveDetails()
        for each in row:
            facts = facts.updated(each)
        name = " ".join(each.name for each in row if each.name)
        variant = ", ".join(each.variant for each in row if each.variant)
        groups.setdefault(replace(facts, name=name, variant=variant), []).append(index)
        if len(groups) > model.MOST_CURVES:
            if 2 * len(groups) > index + 2:
                raise InputError("", _LIST)
            break
    if len(groups) < 2:
        only = next(iter(groups), CurveDetails())
        return {replace(only, variant="") if only.speed or only.diameter else only: None}
    return dict(groups)


def _restarted_runs(flow: CurveColumn, head: CurveColumn) -> list[list[int]]:
    """The rows of each curve, in a table whose flow starts again for every curve."""
    rows = [
        (index, q, h)
        for index, (q, h) in enumerate(zip(flow.numbers, head.numbers, strict=False))
        if q is not None and h is not None
    ]
    sign = 1 if len(rows) > 1 and rows[1][1] > rows[0][1] else -1
    runs = [rows[:1]]
    for before, row in pairwise(rows):
        runs += [[]] if sign * row[1] < sign * before[1] else []
        runs[-1].append(row)
    if len(runs) < 2 or min(map(len, runs)) < 3:
        return []
    if any(sign * b[0][1] > sign * (a[0][1] + a[-1][1]) / 2 for a, b in pairwise(runs)):
        return []
    heads = [h for _, _, h in sorted(rows, key=lambda row: (row[1], row[2]))]
    climb = sum(max(b - a, 0) for a, b in pairwise(heads))
    return [[index for index, _, _ in run] for run in runs] if climb > 0.15 * max(heads) else []


def _number(column: CurveColumn, index: int, largest: float, remarks: list[Text]) -> float | None:
    """A cell's number in its column's unit, or None if it cannot be used."""
    if index >= len(column.cells):
        return None
    cell, number = column.cells[index], column.numbers[index]
    written = numeral(cell)
    if number is not None and written and written.unit and column.unit:
        own = spelled_unit(column.meaning, written.unit)
        first = column.cell_unit
        if own is None:
            number = None
        elif first and own != first:
            number = to_si(number, own) / to_si(1, first)
    place = f"{quoted(cell)} on line {column.lines[index]}"
    if number is None:
        if not is_gap(cell):
            remarks.append(f"{place} is left out: it is not a number for {column.title}.")
    elif number < -_NEGATIVE_TOLERANCE * largest:
        remarks.append(f"{place} is left out: it is negative.")
        return None
    return number if number is None or number > _ROUND_OFF * largest else 0.0


def _points(pair: Pair, rows: Sequence[int] | None, remarks: list[Text]) -> CurvePoints:
    flow, column = pair
    assert flow.unit
    assert column.unit
    largest = [max(each.values, default=0) for each in pair]
    points: set[Point] = set()
    needs_flow = column.meaning == "head" and not flow.tag.variant
    for index in range(len(column.cells)) if rows is None else rows:
        q = _number(flow, index, largest[0], remarks)
        value = _number(column, index, largest[1], remarks)
        if q is not None and value is not None:
            points.add((q, value))
        elif value is not None and needs_flow and is_gap(flow.cells[index]):
            remarks.append(f"Line {flow.lines[index]} is left out: it has no flow.")
    check_limit(len(points), model.MOST_POINTS, "points on one curve")
    if blanks := _zeros_for_blanks(column.meaning, points):
        remarks.append(f"Zeros under {column.title} are left out, as standing for blanks.")
    shut_off = [value for q, value in points - blanks if not q and column.meaning == "head"]
    if shut_off and min(shut_off) < 0.95 * max(shut_off):
        remarks.append(f"{flow.title} is zero at several heads. Blank those that are not shut-off.")
    return CurvePoints(tuple(sorted(points - blanks)), flow.unit, column.unit)


def _zeros_for_blanks(meaning: str, points: set[Point]) -> set[Point]:
    """The zeros that cannot be values. A head is zero only at run-out, and so is an efficiency."""
    zeros = {point for point in points if not point[1]}
    last = max((flow for flow, value in points if value), default=0)
    beyond = {point for point in zeros if point[0] > last}
    run_out = beyond if len(beyond) == 1 else set()
    return zeros - {"head": run_out, "efficiency": {(0, 0), *run_out}}.get(meaning, set())
