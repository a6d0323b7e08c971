"""Gives each column its likeliest meaning and unit. Every guess leaves a remark."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations, islice, pairwise
from statistics import median

from pumpbook.errors import quoted
from pumpbook.io.curves.headings import Heading, read_heading
from pumpbook.io.curves.model import (
    GROUPING,
    MEANINGS,
    PLOTTED,
    CurveColumn,
    CurveDetails,
    CurveTable,
)
from pumpbook.io.curves.numerals import numeral
from pumpbook.io.curves.vocabulary import (
    FRACTION,
    PERCENT,
    PRESSURES,
    find_unit,
    meaning_of,
    spelled_unit,
    to_si,
    words_of,
)
from pumpbook.numerics import interpolate
from pumpbook.pumps.performance import hydraulic_power
from pumpbook.units import table as units
from pumpbook.units.constants import REFERENCE_DENSITY
from pumpbook.units.table import Unit

_SHARE = re.compile(r"(?<![\d ]) ?%|^%|\bper ?cent", re.IGNORECASE)
_OUTLET = frozenset(words_of("discharge outlet"))
_INLET = frozenset(words_of("suction inlet intake"))
# With these, a suction column is no gauge reading, or has the other sign.
_NOT_A_GAUGE = frozenset(words_of("lift vacuum vac loss losses friction velocity static net npsh"))
_ABSOLUTE = frozenset(words_of("a abs absolute bara psia kpaa"))
_MOTOR_INPUT = frozenset(words_of("input consumption consumed supply mains"))

Headings = Mapping[int, Heading]


def guess_columns(table: CurveTable) -> None:
    """Give every column of the table its likeliest meaning and unit."""
    headings = {c.position: _from_cells(c, read_heading(c.heading)) for c in table.columns}
    _guess_by_heading(table, headings)
    _guess_by_elimination(table, headings)
    _resolve_similar_columns(table)
    _drop_repeats(table)
    _drop_constant_columns(table)
    _find_names(table, headings)
    for column in table.having("head"):
        if {"stage", "stufe"} & set(words_of(column.heading)):
            column.remark = f"{column.title} is for one stage. Give the pump its number of stages."
    for column in table.columns:
        is_unused = not column.meaning and not column.remark and column.values
        if is_unused and column.heading and not headings[column.position].meaning:
            column.remark = (
                f"{quoted(column.heading)} is not a heading that is known, so it is not used."
            )


def set_meaning(column: CurveColumn, meaning: str) -> None:
    """Set what a column holds, with the unit that its heading or cells state for that."""
    heading = read_heading(column.heading)
    stated = heading.unit if heading.meaning == meaning else None
    column.meaning, column.remark = meaning, ""
    column.cell_unit = _cell_unit(column, meaning)
    column.unit = column.cell_unit or stated
    if column.unit and column.unit.doubt:
        column.remark = f"{column.title}: {column.unit.doubt}"
    if meaning == "efficiency":
        # A spreadsheet holds 65 % as 0.65, whatever the heading says.
        is_fraction = max(column.values, default=0) <= 1 and not column.cell_unit
        column.unit = FRACTION if is_fraction else PERCENT


def infer_units(table: CurveTable) -> None:
    """Fill in the unit of NPSH from the head, and that of power from the efficiency."""
    flow, head, efficiency = (
        next((c for c in table.having(meaning) if c.unit), None)
        for meaning in ("flow", "head", "efficiency")
    )
    if not (head and head.unit):
        return
    for column in table.having("npsh_required"):
        if not column.unit and head.unit.symbol in ("m", "ft"):
            column.unit = head.unit
            column.remark = (
                f"{column.title} has no unit. It is taken in {head.unit.symbol}, as the head is."
            )
    for column in table.having("power"):
        if column.unit or not (flow and flow.unit and efficiency and efficiency.unit):
            continue
        rows = zip(flow.numbers, head.numbers, efficiency.numbers, column.numbers, strict=False)
        factors = [
            hydraulic_power(flow.unit.to_si(q), to_si(h, head.unit), REFERENCE_DENSITY)
            / efficiency.unit.to_si(e)
            / p
            for q, h, e, p in rows
            if q and h and e and p and q > 0 and min(e, p) > 1e-9
        ]
        for unit in (units.POWER[symbol] for symbol in ("kW", "hp", "W")):
            if factors and abs(median(factors) / unit.factor - 1) < 0.05:
                column.unit = unit
                column.remark = (
                    f"{column.title} has no unit. The efficiency shows it to be {unit.symbol}."
                )


def is_mass_flow(column: CurveColumn) -> bool:
    return column.meaning == "flow" and bool(find_unit("mass_flow", words_of(column.heading))[0])


def _from_cells(column: CurveColumn, heading: Heading) -> Heading:
    """The heading, or else the meaning that the unit in the column's cells suggests."""
    if heading.meaning in ("", "x", "y"):
        is_constant = len(set(column.values)) * 2 <= len(column.values)
        for meaning in (
            "flow",
            "speed",
            *("diameter",) * is_constant,
            "head",
            "power",
            "efficiency",
        ):
            if unit := _cell_unit(column, meaning):
                return Heading(meaning, unit, heading.tag)
    return heading


def _guess_by_heading(table: CurveTable, headings: Headings) -> None:
    named = {each.meaning for each in headings.values() if not each.vague and not each.of_motor}
    for column in table.columns:
        heading = headings[column.position]
        meaning = {"x": "flow", "y": "head"}.get(heading.meaning, heading.meaning)
        column.tag = heading.tag.updated(column.tag)
        if meaning not in MEANINGS or (meaning not in GROUPING and not _is_numeric(column)):
            continue
        if heading.of_motor:
            if meaning not in named:
                column.remark = f"{column.title} is not used: it is not the pump's own {meaning}."
        elif heading.vague and (meaning in named or meaning == "efficiency"):
            continue
        elif heading.meaning not in ("x", "y") or not {"flow", "head"} <= named:
            set_meaning(column, meaning)
            if heading.vague:
                column.remark = f"{column.title} is taken as the {meaning}, from its unit."


def _guess_by_elimination(table: CurveTable, headings: Headings) -> None:
    """Give meanings to columns that have no heading, or only a model, size or speed."""
    free = [
        column
        for column in table.columns
        if not column.meaning or (column.meaning in GROUPING and column.tag.variant)
        if _is_numeric(column) and headings[column.position].meaning in ("", *GROUPING)
    ]
    flows, heads = table.having("flow"), table.having("head")
    if not flows and not heads:
        is_bare = len(free) >= 2 and not any(column.heading for column in table.columns)
        # Two falling columns may be headed in a language that is not known.
        is_foreign = len(free) == len(table.columns) == 2 and _falls(*free)
        if is_bare or (is_foreign and not any(re.search(r"[(\[]", c.heading) for c in free)):
            _guess_by_position(table, free)
    elif not flows or not heads:
        known, meaning = (flows[0], "head") if flows else (heads[0], "flow")
        for column in free:
            if _falls(known, column):
                set_meaning(column, meaning)
                column.tag = replace(column.tag, variant=column.heading or column.tag.variant)
                column.remark = f"Columns that name no quantity are taken as {meaning}s."


def _guess_by_position(table: CurveTable, free: list[CurveColumn]) -> None:
    """With no headings, take the first column as the flow, unless only the second nears zero."""
    if len(free) > 2 and _is_count(free[0]) and not _falls(free[0], free[1]):
        free = free[1:]
    first, second, *rest = free
    is_rising = all(a <= b for a, b in pairwise(first.values))
    nears_zero = _spread_ratio(second) < _spread_ratio(first) - 0.15
    if nears_zero and (not is_rising or _starts_level(second, first)):
        first, second = second, first
    set_meaning(first, "flow")
    set_meaning(second, "head")
    taken = f"{first.title} is taken as the flow and {second.title} as the head"
    if rest and _is_peaked(rest[0]):
        set_meaning(rest[0], "efficiency")
        taken += f", with {rest[0].title} as the efficiency"
    first.remark = f"No heading says what the columns are, so {taken}."
    for column in rest:
        if not column.meaning:
            column.remark = f"Nothing says what {column.title} is, so it is not used."


def _resolve_similar_columns(table: CurveTable) -> None:
    for meaning in ("flow", "head", "power"):
        columns = table.having(meaning)
        odd = [c for c in columns if not c.unit and (_SHARE.search(c.heading) or is_mass_flow(c))]
        for column in odd:
            if len(odd) < len(columns):
                column.meaning = ""
            else:
                kind = "mass flow" if is_mass_flow(column) else "percentage"
                column.remark = f"{column.title} is a {kind}, but is read in the unit given."
    _prefer_shaft_power(table)
    _read_gauges(table)


def _prefer_shaft_power(table: CurveTable) -> None:
    """Leave out an "input power", which is often the motor's, if there is another power."""
    powers = table.having("power")
    inputs = [c for c in powers if _MOTOR_INPUT & _words(c) and not {"pump", "shaft"} & _words(c)]
    for column in inputs:
        if len(inputs) < len(powers):
            column.meaning = ""
        else:
            column.remark = (
                f"{column.title} is taken as the power at the shaft. If it is what the motor "
                "draws, leave it out."
            )


def _read_gauges(table: CurveTable) -> None:
    """Use a discharge gauge only if there is no head column, and then less any suction gauge."""
    heads = table.having("head")
    gauges = [column for column in heads if _OUTLET & _words(column)]
    for column in gauges:
        if len(gauges) < len(heads):
            column.meaning = ""
        elif len(gauges) == 1 and (difference := _gauge_difference(table, column)):
            column.meaning = ""
            table.columns.append(difference)
        else:
            column.tag = CurveDetails()
            column.remark = (
                f"{column.title} is taken as the head that the pump adds. "
                "If it is a gauge reading, subtract the suction reading first."
            )


def _gauge_difference(table: CurveTable, outlet: CurveColumn) -> CurveColumn | None:
    """The outlet gauge less the inlet gauge, if there is one that reads from the same zero."""
    for inlet in table.columns:
        words = _words(inlet)
        unit = find_unit("head", words_of(inlet.heading))[0]
        is_gauge = "head" in map(meaning_of, words) or unit in PRESSURES
        if not (_INLET & words and is_gauge and inlet.values) or _NOT_A_GAUGE & words:
            continue
        if bool(unit) != bool(outlet.unit) or (unit and unit.symbol in ("in", "mm")):
            continue
        if bool(_ABSOLUTE & words) != bool(_ABSOLUTE & _words(outlet)):
            continue
        density, ratio = table.facts.density, 1.0
        if unit and outlet.unit:
            ratio = to_si(1, unit, density) / to_si(1, outlet.unit, density)
        numbers = [
            None if high is None or low is None else high - ratio * low
            for high, low in zip(outlet.numbers, inlet.numbers, strict=True)
        ]
        return CurveColumn(
            table.columns[-1].position + 1,
            "Discharge less suction",
            ["" if number is None else f"{number:.6g}" for number in numbers],
            outlet.lines,
            numbers,
            "head",
            outlet.unit,
            remark=f"The head is {outlet.title} less {inlet.title}. Any difference in the gauges' "
            "heights or in the pipes' velocity heads is not included.",
        )
    return None


def _drop_repeats(table: CurveTable) -> None:
    """Of one quantity in two units, keep the fuller column, and a head before a pressure."""
    for first, second in combinations(table.having("flow", *PLOTTED), 2):
        if not (first.meaning and first.meaning == second.meaning and first.unit and second.unit):
            continue
        if first.unit == second.unit or first.lines != second.lines:
            continue
        if first.tag.variant and second.tag.variant and first.tag != second.tag:
            continue
        pairs = [(to_si(a, first.unit), to_si(b, second.unit)) for a, b in _points(first, second)]
        largest = max((abs(a) for a, _ in pairs), default=0)
        agree = all(abs(a - b) <= 0.03 * largest for a, b in pairs)
        kept, dropped = sorted((first, second), key=lambda c: (c.unit in PRESSURES, -len(c.values)))
        between = table.columns[table.columns.index(first) + 1 : table.columns.index(second)]
        if not agree and first.meaning == "flow" and any(c.meaning in PLOTTED for c in between):
            continue
        dropped.meaning = ""
        if not agree:
            dropped.remark = f"{kept.title} and {dropped.title} disagree. The first is used."


def _drop_constant_columns(table: CurveTable) -> None:
    """Leave out a constant rated flow or head, and a last flow column that nothing uses."""
    for meaning in ("flow", "head"):
        columns = table.having(meaning)
        if any(len(set(column.values)) > 1 for column in columns):
            for column in columns:
                column.meaning = meaning if len(set(column.values)) > 1 else ""
    used = table.having("flow", *PLOTTED)
    while len(table.having("flow")) > 1 and used[0].meaning == used[-1].meaning == "flow":
        used.pop().meaning = ""


def _find_names(table: CurveTable, headings: Headings) -> None:
    """Find the columns that name each row's curve. A name must repeat over several points."""
    for column in table.columns:
        texts = [cell for cell in column.cells if cell]
        repeats = 2 * len(set(texts)) <= len(column.cells)
        is_unheaded = not column.meaning and not headings[column.position].meaning
        if column.meaning == "name" and not repeats:
            # Points may each have a name, but a list of models is no curve.
            lists_pumps = {"model", "pump", "product"} & set(words_of(column.heading))
            column.meaning = "name" if lists_pumps else ""
        elif is_unheaded and not column.values and repeats and len(texts) == len(column.cells):
            flows = [flow.numbers for flow in table.having("flow")[:1]]
            restarts = any(len(set(each)) < len(each) for each in flows)
            column.meaning = "name" if restarts and not table.having(*GROUPING) else ""
        elif is_unheaded and repeats and column.values and _is_key(table, column):
            column.meaning = "name"


def _words(column: CurveColumn) -> set[str]:
    return set(words_of(column.heading))


def _cell_unit(column: CurveColumn, meaning: str) -> Unit | None:
    written = (found.unit for cell in column.cells if (found := numeral(cell)) and found.unit)
    return spelled_unit(meaning, next(written, ""))


def _is_numeric(column: CurveColumn) -> bool:
    written = (cell for cell in column.cells if any(map(str.isalnum, cell)))
    return 2 * len(column.values) >= len([*islice(written, 5)]) > 0


def _is_count(column: CurveColumn) -> bool:
    return column.values in ([*range(len(column.values))], [*range(1, len(column.values) + 1)])


def _spread_ratio(column: CurveColumn) -> float:
    return min(column.values) / (max(column.values) or 1)


def _starts_level(flow: CurveColumn, head: CurveColumn) -> bool:
    """Whether the points start at shut-off and stay nearly level, as a pump's do."""
    points = sorted(_points(flow, head))
    if len(points) < 3 or points[0][0] > 0:
        return False
    flows, heads = [q for q, _ in points], [h for _, h in points]
    return interpolate(flows[-1] / 2, flows, heads) > 0.8 * heads[0]


def _is_peaked(column: CurveColumn) -> bool:
    values = column.values
    peak = max(values)
    return (
        (30 <= peak <= 95 or 0.3 <= peak <= 0.95)
        and values[0] < 0.8 * peak > 0
        and values[-1] < peak
    )


def _points(first: CurveColumn, second: CurveColumn) -> list[tuple[float, float]]:
    both = zip(first.numbers, second.numbers, strict=False)
    return [(a, b) for a, b in both if a is not None and b is not None]


def _falls(flow: CurveColumn, column: CurveColumn) -> bool:
    points = sorted(_points(flow, column))
    return len(points) > 1 and points[-1][1] < points[0][1]


def _is_key(table: CurveTable, column: CurveColumn) -> bool:
    """Whether it counts stages, or is what tells apart the rows that have the same flow."""
    if {"stages", "stage", "stufen", "stufenzahl", "etapas"} & set(words_of(column.heading)):
        return True
    keys = [each.cells for each in (*table.having("flow")[:1], *table.having(*GROUPING))]
    without, within = (len(set(zip(*c, strict=True))) for c in (keys, [*keys, column.cells]))
    return bool(keys) and all(column.cells) and within == len(column.cells) >= 1.5 * without
