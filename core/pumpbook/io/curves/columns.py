"""Gives each column its likeliest meaning and unit. Every guess leaves a remark."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations, groupby, islice, pairwise
from statistics import median

from pumpbook.io.curves.headings import Heading, heading_words, read_heading
from pumpbook.io.curves.model import GROUPING, MEANINGS, PLOTTED, CurveColumn, CurveTable, Question
from pumpbook.io.curves.numerals import numeral
from pumpbook.io.curves.vocabulary import (
    FRACTION,
    OF_SHAFT,
    PERCENT,
    PRESSURES,
    TAKEN_IN,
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
_RATING = frozenset(words_of("max maximum maximo maxima rated nominal"))
_ELECTRICAL = (
    re.compile(r"volt|^[uv] v$|spannung|\btens[ia]|напряж|[电電][压圧]"),
    re.compile(r"current|^i a$|\bamp|\bstrom|corr?ie?nte|courant|\bток|[电電]流"),
)
# What the preview asks of a doubtful column, and its answers for using it and for leaving it out.
_QUESTIONS = {
    "flow": ("What is {}?", "The pump's flow", "Something else: leave it out"),
    "head": ("What is {}?", "The head that the pump adds", "Something else: leave it out"),
    "power": ("Which power is {}?", "Shaft power (P2)", "Electrical or hydraulic: leave it out"),
    "efficiency": ("Which efficiency is {}?", "The pump's own", "Overall or other: leave it out"),
}
# Of the columns for one quantity, only the surest are used.
_SURE, _LIKELY, _POSSIBLE, _UNLIKELY = range(4)

Headings = Mapping[int, Heading]


def guess_columns(table: CurveTable) -> None:
    """Give every column of the table its likeliest meaning and unit."""
    headings = {c.position: _from_cells(c, read_heading(c.heading)) for c in table.columns}
    _guess_by_heading(table, headings)
    _find_own_flows(table, headings)
    _settle_doubts(table, headings)
    _guess_by_elimination(table, headings)
    _drop_repeats(table)
    _drop_constant_columns(table)
    _find_names(table, headings)
    for column in table.columns:
        heading = headings[column.position]
        if column.meaning == "head" and {"stage", "stufe"} & _words(column):
            column.remark = f"{column.title} is for one stage. Give the pump its number of stages."
        elif column.meaning or column.remark or not column.heading:
            continue
        elif column.values and not heading.meaning:
            column.remark = f"{column.title} is not a heading that is known, so it is not used."
        elif heading.meaning in PLOTTED and not _is_numeric(column):
            column.remark = f"{column.title} is not used: its cells are not numbers."
    _subtract_gauges(table)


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
    """Fill in a unit that is missing, from the main flow, the head or the efficiency."""
    flow, head, efficiency = (
        next((c for c in table.having(meaning) if c.unit), None)
        for meaning in ("flow", "head", "efficiency")
    )
    if not (head and head.unit):
        return
    lenders = [(column, flow) for column in table.having("flow") if column.series]
    if head.unit.symbol in ("m", "ft"):
        lenders += [(column, head) for column in table.having("npsh_required")]
    for column, lender in lenders:
        if not column.unit and lender and lender.unit:
            column.unit, taken = lender.unit, f"{lender.unit.symbol}, as the {lender.meaning} is"
            column.remark = f"{column.title} has no unit. It is taken in {taken}."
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
        sizes = ["diameter"] if is_constant else []
        for meaning in ("flow", "speed", *sizes, "head", "power", "efficiency"):
            if unit := _cell_unit(column, meaning):
                return Heading(meaning, unit, heading.tag)
    return heading


def _guess_by_heading(table: CurveTable, headings: Headings) -> None:
    is_named = {"flow", "head"} <= {each.meaning for each in headings.values() if not each.vague}
    axes = {} if is_named else {"x": "flow", "y": "head"}
    for column in table.columns:
        heading = headings[column.position]
        column.tag = heading.tag.updated(column.tag)
        meaning = axes.get(heading.meaning, heading.meaning)
        if meaning in GROUPING or (meaning in MEANINGS and _is_numeric(column)):
            set_meaning(column, meaning)


def _find_own_flows(table: CurveTable, headings: Headings) -> None:
    """Find the columns of flow that are for one series alone, such as "NPSHr flow"."""

    def names_flow(column: CurveColumn) -> bool:
        words = _words(column) - {"discharge", "delivery"}
        is_against = {"y", "vs", "versus"} & words
        return not is_against and ("q" in words or "flow" in map(meaning_of, words))

    for column in table.having(*PLOTTED):
        is_beside_series = not all(map(names_flow, table.having(column.meaning)))
        if names_flow(column) and is_beside_series and not headings[column.position].unit:
            set_meaning(column, "flow")
    for column in table.having("flow"):
        named = (meaning_of(word) for word in heading_words(column.heading))
        column.series = next((each for each in named if each in PLOTTED), "")


def _settle_doubts(table: CurveTable, headings: Headings) -> None:
    """Leave a doubtful column out if there is a surer one. Otherwise ask about it."""
    plain = [" ".join(heading_words(c.heading)) for c in table.columns if not c.meaning]
    meters = sum(any(map(each.search, plain)) for each in _ELECTRICAL)
    for meaning, (text, used, unused) in _QUESTIONS.items():
        if meaning == "efficiency" and table.having("power"):
            meters = 0  # The check of the efficiency against the shaft's power will tell.
        doubts = {c: _doubt(c, headings[c.position], meters) for c in table.having(meaning)}
        best = min((rank for rank, _ in doubts.values()), default=_SURE)
        for column, (rank, warning) in doubts.items():
            if rank > best or rank == _UNLIKELY:
                column.meaning = ""
            if rank == best != _SURE:
                choices = {meaning: used, "": unused}
                question = Question(text.format(column.title), choices, column.meaning, warning)
                column.questions["meaning"] = question
            if rank == best != _SURE or headings[column.position].of_motor:
                column.remark = warning


def _doubt(column: CurveColumn, heading: Heading, meters: int) -> tuple[int, str]:
    """How sure a column's meaning is, and why. `meters` counts a voltage and a current by it."""
    title, meaning, plain = column.title, column.meaning, " ".join(heading_words(column.heading))
    is_of_pump = bool(OF_SHAFT.search(plain)) or "name" in map(meaning_of, plain.split())
    is_open = meaning in ("power", "efficiency") and not is_of_pump
    if heading.of_motor:
        return _UNLIKELY, f"{title} is not used: it is not the pump's own {meaning}."
    if is_open and meters == 2:
        reason = "beside a voltage and a current, it is likely to include the motor"
        return _UNLIKELY, f'{title} is not used: {reason}. If it does not, add "shaft" to it.'
    if heading.vague and meaning == "efficiency":
        return _UNLIKELY, f"{title} is not used: it is not clear what it is a percentage of."
    if heading.vague:
        return _POSSIBLE, f"{title} is taken as the {meaning}, from its unit."
    if not column.unit and (_SHARE.search(column.heading) or is_mass_flow(column)):
        kind = "mass flow" if is_mass_flow(column) else "percentage"
        return _LIKELY, f"{title} is a {kind}, but is read in the unit given."
    if is_open and meaning == "power" and (meters or TAKEN_IN.search(plain)):
        advice = "If it is what the motor draws, leave it out."
        return _LIKELY, f"{title} is taken as the power at the shaft. {advice}"
    if meaning == "head" and _OUTLET & _words(column):
        advice = "If it is a gauge reading, subtract the suction reading first."
        return _LIKELY, f"{title} is taken as the head that the pump adds. {advice}"
    return _SURE, ""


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
        # In a row of pumps, D, E and P1 are names, and not a diameter, an efficiency or a power.
        letters = [
            c for c in table.columns if c is not known and re.fullmatch(r"[A-Z]\d?", c.heading)
        ]
        for column in [*free, *(letters if len(letters) > 1 else [])]:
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


def _subtract_gauges(table: CurveTable) -> None:
    """Replace an outlet gauge by its difference from an inlet gauge that has the same zero."""
    heads = table.having("head")
    if len(heads) != 1 or not _OUTLET & _words(outlet := heads[0]):
        return
    for inlet in table.columns:
        words, unit = _words(inlet), find_unit("head", words_of(inlet.heading))[0]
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
        cells = ["" if number is None else f"{number:.6g}" for number in numbers]
        position, heading = table.columns[-1].position + 1, "Discharge less suction"
        head = CurveColumn(position, heading, cells, outlet.lines, numbers, "head", outlet.unit)
        head.remark = (
            f"The head is {outlet.title} less {inlet.title}. Any difference in the gauges' "
            "heights or in the pipes' velocity heads is not included."
        )
        outlet.meaning, outlet.remark, outlet.questions = "", "", {}
        table.columns.append(head)
        return


def _drop_repeats(table: CurveTable) -> None:
    """Of one quantity in two units, keep the fuller column, and a head before a pressure."""
    for first, second in combinations(table.having("flow", *PLOTTED), 2):
        if not (first.meaning and first.meaning == second.meaning and first.unit and second.unit):
            continue
        if first.unit == second.unit or first.series != second.series:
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
    """Leave out a rated flow or head that is the same in every row."""
    for meaning in ("flow", "head"):
        columns = table.having(meaning)
        if any(len(set(column.values)) > 1 for column in columns):
            for column in columns:
                column.meaning = meaning if len(set(column.values)) > 1 else ""


def _find_names(table: CurveTable, headings: Headings) -> None:
    """Find the columns that name each row's curve. A name must repeat over several points."""
    is_rated = all(_RATING & _words(column) for column in table.having("flow", "head"))
    for column in table.columns:
        repeats = 2 * len(set(filter(None, column.cells))) <= len(column.cells)
        stated = headings[column.position].meaning
        if column.meaning == "name" and not repeats:
            # Points may each have a name, but a list of models is no curve.
            lists_pumps = is_rated or {"model", "pump", "product"} & _words(column)
            column.meaning = "name" if lists_pumps else ""
        elif not column.meaning and stated in ("", "other") and repeats and _is_key(table, column):
            column.meaning = "name"


def _words(column: CurveColumn) -> set[str]:
    return set(heading_words(column.heading))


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
    """Whether the flow starts again wherever it changes, or it tells apart rows of one flow."""
    if {"stages", "stage", "stufen", "stufenzahl", "etapas"} & _words(column):
        return bool(column.values)
    flows = table.having("flow")[:1]
    keys = [each.cells for each in (*flows, *table.having(*GROUPING))]
    if not flows or not all(column.cells):
        return False
    without, within = (len(set(zip(*c, strict=True))) for c in (keys, [*keys, column.cells]))
    is_needed = within == len(column.cells) >= 1.5 * without if column.values else within > without
    is_voltage = _ELECTRICAL[0].search(" ".join(heading_words(column.heading)))
    if is_needed and (is_voltage or not read_heading(column.heading).meaning):
        return True
    rows = groupby(zip(column.cells, flows[0].numbers, strict=True), lambda row: row[0])
    runs = [[flow for _, flow in run if flow is not None] for _, run in rows]
    if len(runs) != len(set(column.cells)) or len(runs) < 2 or min(map(len, runs)) < 2:
        return False
    restarts = all((a[-1] - a[0]) * (b[0] - a[-1]) < 0 for a, b in pairwise(runs))
    return restarts and not table.having(*GROUPING)
