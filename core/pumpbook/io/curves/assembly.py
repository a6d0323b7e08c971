"""Turns a table whose columns have meanings and units into curves.

Its cells are read, less any rows that are no points. The rows are then grouped by the columns
that name a curve, or else where the flow starts again.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import pairwise, product
from statistics import median
from typing import Any, TypeVar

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
from pumpbook.io.curves.model import Amount, CurveColumn, CurveDetails, CurveTable, SheetRow
from pumpbook.io.curves.numerals import is_dash, is_gap, is_shut_off, numeral
from pumpbook.io.curves.pairing import Pair
from pumpbook.io.curves.vocabulary import RPM, SLOWEST_RPM, spelled_unit, to_si
from pumpbook.units.numbers import plain_number
from pumpbook.units.table import FLOW

_NOT_ON_CURVE = re.compile(
    r"\b(rated|duty|design|operating|guarantee\w*|required|specified|selected|nominal|bep|"
    r"max(imum)?|min(imum)?|median|betriebspunkt|nennpunkt|auslegung\w*)\b",
    re.IGNORECASE,
)
_MOST_SUMMARY_ROWS = 6
_T = TypeVar("_T")
# A traced point may stray below zero by this share of the largest value.
_NEGATIVE_TOLERANCE = 0.02
_ROUND_OFF = 1e-9
_LIST = (
    "This is a list of pumps: each row is of another pump, size or speed. Give points on one curve."
)


def read_numbers(table: CurveTable, mark: str) -> None:
    """Read each column's cells, multiplied by any factor in its heading, as in "gpm × 1000"."""
    for column in table.columns:
        factor = read_heading(column.heading).factor
        numbers = (found.read(mark) if found else None for found in map(numeral, column.cells))
        column.numbers = [n and float(f"{n * factor:.15g}") for n in numbers]
        if factor != 1 and column.values:
            said = f"The numbers under {column.title} are multiplied by {plain_number(factor)}."
            table.remarks.append(said)


def read_shut_off(table: CurveTable) -> None:
    """Read a word such as "closed", or a dash before rising flows, as zero flow."""
    order = [column.meaning for column in table.having("flow", "head")]
    # Under a column of heads, a dash means a head that the pump cannot reach.
    is_shared = "flow" not in order[1:]
    for flow in table.having("flow"):
        leads = is_shared and flow.numbers[1:2] == [min(flow.values, default=0)] != [0]
        for index, (cell, line) in enumerate(zip(flow.cells, flow.lines, strict=True)):
            if is_shut_off(cell) or (leads and index == 0 and is_dash(cell)):
                flow.numbers[index] = 0.0
                table.remarks.append(f"{quoted(cell)} on line {line} is taken as zero flow.")


def drop_summary_rows(table: CurveTable, text_rows: Sequence[SheetRow]) -> None:
    """Remove rows such as "Rated" or "Max" at the foot, from the first that leaves the curve."""
    for flow in table.having("flow")[:1]:
        lines, labels = flow.lines, {}
        points = [index for index in range(3, len(lines)) if flow.numbers[index] is not None]
        for index in reversed(points[-_MOST_SUMMARY_ROWS:]):
            texts = [c.cells[index] for c in table.columns if c.cells.count(c.cells[index]) == 1]
            texts += [r.text for r in text_rows if lines[index - 1] < r.line < lines[index]]
            if not (label := next(filter(_NOT_ON_CURVE.search, texts), "")):
                break
            labels[index] = label
        end = min((index for index in labels if _stands_apart(flow, index)), default=len(lines))
        for index in sorted(labels.keys() - range(end)):
            reason = f"{quoted(labels[index])} is not taken as a point of the curve"
            table.remarks.append(f"Line {lines[index]} is left out: {reason}.")
        for column in table.columns:
            del column.cells[end:], column.numbers[end:], column.lines[end:]


def _stands_apart(flow: CurveColumn, index: int) -> bool:
    """Whether a row comes after a gap in the lines, or its flow is out of order."""
    flows = [number for number in flow.numbers[index - 2 : index + 1] if number is not None]
    is_parted = flow.lines[index] - flow.lines[index - 1] > flow.lines[1] - flow.lines[0]
    return is_parted or sorted(set(flows)) not in (flows, flows[::-1])


def apply_notes(table: CurveTable, notes: Sequence[SheetRow]) -> None:
    """Apply a note that says Imperial gallons, and warn of one that contradicts a heading."""
    stated, texts = stated_units(notes), (row.text for row in notes)
    note = next((t for t in texts if IMPERIAL_GALLONS.search(t) or "US gal" in t), "")
    # "For Imperial gallons, multiply by 0.833" says that these are not.
    is_imperial = note and not re.search(r"\d|\bU\.?S\b|convert|multiply|divide", note, re.I)
    for column in table.having("flow", "head", "power", "npsh_required"):
        unit, other, said = column.unit, stated.get(column.meaning), ""
        if is_imperial and unit is FLOW["gpm"] and not re.search(r"(?i)(?<![a-z])us", column.title):
            column.unit, said = FLOW["imp gpm"], f"Imperial gallons, as {quoted(note)} says"
        elif is_imperial and unit and unit.symbol.lower() in ("gpm", "gph", "gpd", "mgd"):
            said = f"US gallons, against {quoted(note)}. Check which"
        elif unit and other and other != unit:
            said = f"{unit.symbol}, but a note says {other.symbol}. Check which"
        table.remarks += [f"{column.title} is read in {said}."] if said else []


def assemble(table: CurveTable, columns: list[dict[str, Pair]]) -> tuple[list[Curve], list[Text]]:
    """A curve for each group of rows and each set of columns, and remarks on what was left out."""
    remarks: list[Text] = []
    groups = _row_groups(table)
    if len(groups) == len(columns) == 1 and (runs := _restarted_runs(*columns[0]["head"])):
        groups = {replace(*groups, variant=f"Curve {n}"): run for n, run in enumerate(runs, 1)}
        remarks.append(f"The flow starts again, so the rows are read as {len(runs)} curves.")
    model.check_limit(len(groups) * len(columns), model.MOST_CURVES, "curves")
    curves = []
    for (group, rows), pairs in product(groups.items(), columns):
        flow, head = pairs["head"]
        tag = flow.tag.updated(head.tag)
        variant = (tag.variant or head.heading or head.title) if len(columns) > 1 else ""
        own = replace(group.updated(tag), variant=_listed(group.variant, variant))
        traces = {name: _points(pair, rows, remarks) for name, pair in pairs.items()}
        traces = {name: each for name, each in traces.items() if any(v for _, v in each.points)}
        curve = Curve(traces, _curve_details(table.facts, own))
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


def _levels(column: CurveColumn) -> dict[float, float]:
    """The speed that each measured one stands for. It drifts with the load, on one curve."""
    steps = sorted(set(column.values))
    if column.meaning != "speed" or len(steps) < 2 or steps[0] < SLOWEST_RPM:
        return {}
    is_drift = steps[-1] < 1.15 * steps[0] and 2 * len(steps) > len(column.values)
    runs = _split(steps, lambda low, high: not is_drift and high >= 1.02 * low)
    return dict(pair for run in runs for pair in product(run, [round(median(run))]))


def _split(items: list[_T], is_break: Callable[[_T, _T], bool]) -> list[list[_T]]:
    cuts = [index for index, pair in enumerate(pairwise(items), 1) if is_break(*pair)]
    return [items[start:end] for start, end in pairwise([0, *cuts, len(items)])]


def _row_details(column: CurveColumn, pump: str) -> Iterator[CurveDetails]:
    """What a column says of each row's curve. A blank continues the cell above."""
    facts, levels = CurveDetails(), _levels(column)
    for cell, number in zip(column.cells, column.numbers, strict=True):
        if column.meaning == "name" and cell:
            # Under "Voltage (V)", 24 is "Voltage 24 V".
            key, suffix = (*re.split(r" ?[][()]", column.heading), "")[:2]
            is_value = number is not None and read_heading(column.heading).meaning != "name"
            name = _listed(pump, f"{key} {cell} {suffix}".strip()) if is_value else cell
            facts = replace(read_settings(cell), name=name, variant="")
        elif number and number > 0 and (written := numeral(cell)):
            number = levels.get(number, number)
            is_rpm = column.meaning == "speed" and number >= SLOWEST_RPM
            unit = RPM if is_rpm else column.unit
            suffix, text = unit.symbol if unit else written.unit, plain_number(number, 6)
            variant = f"{text} {suffix}" if suffix else f"{column.heading} {text}".strip()
            amounts: dict[str, Any] = {column.meaning: unit and Amount(number, unit)}
            facts = CurveDetails(variant=variant, **amounts)
        elif not is_gap(cell):
            facts = replace(read_settings(cell), variant=cell)
        yield facts


def _row_groups(table: CurveTable) -> dict[CurveDetails, list[int] | None]:
    """The rows of each curve of a long table. None stands for all rows."""
    pump = table.facts.name if len(table.having("name")) == 1 else ""
    columns = [_row_details(column, pump) for column in table.having(*model.GROUPING)]
    groups: dict[CurveDetails, list[int]] = {}
    for index, row in enumerate(zip(*columns, strict=False)):
        name, variant = " ".join(e.name for e in row if e.name), _listed(*(e.variant for e in row))
        facts = replace(reduce(CurveDetails.updated, row), name=name, variant=variant)
        groups.setdefault(facts, []).append(index)
        if len(groups) > model.MOST_CURVES and 2 * len(groups) > index + 2:
            raise InputError("", _LIST)
        model.check_limit(len(groups), model.MOST_CURVES, "curves")
    only = next(iter(groups), CurveDetails())
    only = replace(only, variant="") if only.speed or only.diameter else only
    return dict(groups) if len(groups) > 1 else {only: None}


def _restarted_runs(flow: CurveColumn, head: CurveColumn) -> list[list[int]]:
    """The rows of each curve, in a table whose flow starts again for every curve."""
    both = enumerate(zip(flow.numbers, head.numbers, strict=False))
    rows = [(index, q, h) for index, (q, h) in both if q is not None and h is not None]
    sign = 1 if len(rows) > 1 and rows[1][1] > rows[0][1] else -1
    runs = _split(rows, lambda before, row: sign * row[1] < sign * before[1])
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
    if number is not None and (written := numeral(cell)) and written.unit:
        own = spelled_unit(column.meaning, written.unit)
        number = number * (to_si(1, own) / to_si(1, column.cell_unit or own)) if own else None
    if number is not None and number >= -_NEGATIVE_TOLERANCE * largest:
        return number if number > _ROUND_OFF * largest else 0.0
    if not is_gap(cell):
        reason = "negative" if number else f"not a number for {column.title}"
        remarks.append(f"{quoted(cell)} on line {column.lines[index]} is left out: it is {reason}.")
    return None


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
    model.check_limit(len(points), model.MOST_POINTS, "points on one curve")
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
