"""Gives each column its likeliest meaning and unit. Every guess leaves a remark.

A heading gives the meaning. Of several columns for one quantity the surest are kept, and a doubt
becomes a question. Only if the flow or the head is then missing are the numbers looked at.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, groupby, pairwise
from statistics import median

from pumpbook.io.curves.headings import Heading, heading_words, read_heading
from pumpbook.io.curves.model import GROUPING, MEANINGS, PLOTTED, CurveColumn, CurveTable, Question
from pumpbook.io.curves.numerals import numeral
from pumpbook.io.curves.vocabulary import (
    AXES,
    FRACTION,
    HEIGHTS,
    OF_SHAFT,
    PERCENT,
    PRESSURES,
    TAKEN_IN,
    UNITS,
    find_unit,
    meaning_of,
    spelled_unit,
    to_si,
    words_of,
)
from pumpbook.pumps.performance import hydraulic_power
from pumpbook.units.constants import REFERENCE_DENSITY
from pumpbook.units.table import Unit

_SHARE = re.compile(r"(?<![\d ]) ?%|^%|\bper ?cent", re.IGNORECASE)
_OUTLET = frozenset(words_of("discharge outlet"))
_INLET = frozenset(words_of("suction inlet intake"))
# With these, a suction column is no gauge reading, or has the other sign.
_NOT_A_GAUGE = frozenset(words_of("lift vacuum vac loss losses friction velocity static net npsh"))
_ABSOLUTE = frozenset(words_of("a abs absolute bara psia kpaa"))
# These may name each point. Under any other name, such as "Model", each row is another pump.
_OF_POINTS = frozenset(words_of("name id tag type typ curve series dataset point punto punkt"))
_LETTER = re.compile(r"[A-Z]\d?")
_RATING = frozenset(words_of("max maximum maximo maxima rated nominal"))
_VOLTS = re.compile(r"volt|^[uv] v$|spannung|\btens[ia]|напряж|[电電][压圧]")
_AMPERES = re.compile(r"current|^i a$|\bamp|\bstrom|corr?ie?nte|courant|\bток|[电電]流")
# What the preview asks of a doubtful column, and its answers for using it and for leaving it out.
_QUESTIONS = {
    "flow": ("What is {}?", "The pump's flow", "Something else: leave it out"),
    "head": ("What is {}?", "The head that the pump adds", "Something else: leave it out"),
    "power": ("Which power is {}?", "Shaft power (P2)", "Electrical or hydraulic: leave it out"),
    "efficiency": ("Which efficiency is {}?", "The pump's own", "Overall or other: leave it out"),
}
# Of the columns for one quantity, only the surest are used. A constant one is a rated value.
_SURE, _LIKELY, _POSSIBLE, _CONSTANT, _UNLIKELY = range(5)


def guess_columns(table: CurveTable) -> None:
    """Give every column of the table its likeliest meaning and unit."""
    headings = {column: _heading(column) for column in table.columns}
    is_named = {"flow", "head"} <= {each.meaning for each in headings.values() if not each.vague}
    for column, heading in headings.items():
        column.tag = heading.tag.updated(column.tag)
        meaning = heading.meaning if is_named else AXES.get(heading.meaning, heading.meaning)
        if meaning in GROUPING or (meaning in MEANINGS and _is_numeric(column)):
            set_meaning(column, meaning)
        elif meaning in PLOTTED:
            column.remark = f"{column.title} is not used: its cells are not numbers."
        elif column.heading and column.values and not meaning:
            column.remark = f"{column.title} is not a heading that is known, so it is not used."
    _find_own_flows(table)
    _settle_doubts(table, headings)
    _guess_by_numbers(table, headings)
    _drop_repeats(table)
    _find_names(table, headings)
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
    known = {column.meaning: column for column in reversed(table.columns) if column.unit}
    for column in (each for each in table.columns if not each.unit):
        lender = known.get("flow" if column.series else "head", column)
        is_height = column.meaning == "npsh_required" and lender.unit in HEIGHTS
        if lender.unit and (column.series or is_height):
            column.unit, taken = lender.unit, f"{lender.unit.symbol}, as the {lender.meaning} is"
            column.remark = f"{column.title} has no unit. It is taken in {taken}."
        elif column.meaning == "power" and (unit := _power_unit(column, known)):
            column.unit, taken = unit, f"The efficiency shows it to be {unit.symbol}"
            column.remark = f"{column.title} has no unit. {taken}."


def _power_unit(power: CurveColumn, known: Mapping[str, CurveColumn]) -> Unit | None:
    """The unit in which a power agrees with the flow, the head and the efficiency."""
    flows, heads, efficiencies = (_in_si(known.get(m)) for m in ("flow", "head", "efficiency"))
    rows = zip(flows, heads, efficiencies, power.numbers, strict=False)
    filled = ([number or 0 for number in row] for row in rows)
    full = (row for row in filled if min(row) > 1e-9)
    factors = [hydraulic_power(q, h, REFERENCE_DENSITY) / e / p for q, h, e, p in full]
    factor = median(factors or [0])
    return next((unit for unit in UNITS["power"] if abs(factor / unit.factor - 1) < 0.05), None)


def _in_si(column: CurveColumn | None) -> list[float | None]:
    return [n and to_si(n, column.unit) for n in column.numbers] if column and column.unit else []


def is_mass_flow(column: CurveColumn) -> bool:
    return column.meaning == "flow" and bool(find_unit("mass_flow", column.heading)[0])


def _heading(column: CurveColumn) -> Heading:
    """What the heading says, or else the meaning that the unit in the column's cells suggests."""
    heading = read_heading(column.heading)
    sizes = ["diameter"] * (len(set(column.values)) * 2 <= len(column.values))
    for meaning in ("flow", "speed", *sizes, "head", "power", "efficiency"):
        if heading.meaning in ("", *AXES) and (unit := _cell_unit(column, meaning)):
            return Heading(meaning, unit, heading.tag)
    return heading


def _find_own_flows(table: CurveTable) -> None:
    """Find the columns of flow that are for one series alone, such as "NPSHr flow"."""
    plain = {column.meaning for column in table.columns if not _names_flow(column)}
    for column in table.having("flow", *plain.intersection(PLOTTED)):
        if _names_flow(column) and not read_heading(column.heading).unit:
            set_meaning(column, "flow")
        if column.meaning == "flow":
            named = map(meaning_of, _plain(column).split())
            column.series = next((each for each in named if each in PLOTTED), "")


def _names_flow(column: CurveColumn) -> bool:
    words = _words(column) - {"discharge", "delivery"}
    return not {"y", "vs", "versus"} & words and ("q" in words or "flow" in map(meaning_of, words))


def _settle_doubts(table: CurveTable, headings: Mapping[CurveColumn, Heading]) -> None:
    """Leave a doubtful column out if there is a surer one. Otherwise ask about it."""
    plain = [_plain(c) for c in table.columns if not c.meaning]
    meters = sum(any(map(each.search, plain)) for each in (_VOLTS, _AMPERES))
    for meaning, (text, used, unused) in _QUESTIONS.items():
        if meaning == "efficiency" and table.having("power"):
            meters = 0  # The check of the efficiency against the shaft's power will tell.
        doubts = {c: _doubt(c, headings[c], meters) for c in table.having(meaning)}
        best = min((rank for rank, _ in doubts.values()), default=_SURE)
        for column, (rank, warning) in doubts.items():
            column.meaning = meaning if rank == best != _UNLIKELY else ""
            if warning and (rank == best or headings[column].of_motor):
                column.remark = warning
            if warning and rank == best != _SURE:
                choices = {meaning: used, "": unused}
                question = Question(text.format(column.title), choices, column.meaning, warning)
                column.questions["meaning"] = question


def _doubt(column: CurveColumn, heading: Heading, meters: int) -> tuple[int, str]:
    """How sure a column's meaning is, and why. `meters` counts a voltage and a current by it."""
    title, meaning, plain = column.title, column.meaning, _plain(column)
    is_of_pump = bool(OF_SHAFT.search(plain)) or "name" in map(meaning_of, plain.split())
    is_open = meaning in ("power", "efficiency") and not is_of_pump
    if heading.of_motor:
        return _UNLIKELY, f"{title} is not used: it is not the pump's own {meaning}."
    if is_open and meters == 2:
        reason = "beside a voltage and a current, it is likely to include the motor"
        return _UNLIKELY, f'{title} is not used: {reason}. If it does not, add "shaft" to it.'
    if meaning in ("flow", "head") and len(set(column.values)) < 2:
        return _CONSTANT, ""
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
    if meaning == "head" and {"stage", "stufe"} & _words(column):
        return _SURE, f"{title} is for one stage. Give the pump its number of stages."
    return _SURE, ""


def _guess_by_numbers(table: CurveTable, headings: Mapping[CurveColumn, Heading]) -> None:
    """Find a missing flow or head among columns headed by nothing, or by a model, size or speed."""
    tagged = [column for column in table.having(*GROUPING) if column.tag.variant]
    free = [c for c in table.columns if (c in tagged or not headings[c].meaning) and _is_numeric(c)]
    flows, heads = table.having("flow"), table.having("head")
    if bool(flows) != bool(heads):
        known, meaning = (flows + heads)[0], "head" if flows else "flow"
        # In a row of pumps, D, E and P1 are names, and not a diameter, an efficiency or a power.
        letters = [c for c in table.columns if c is not known and _LETTER.fullmatch(c.heading)]
        for column in filter(partial(_falls, known), free + letters * (len(letters) > 1)):
            set_meaning(column, meaning)
            column.tag = replace(column.tag, variant=column.heading or column.tag.variant)
            column.remark = f"Columns that name no quantity are taken as {meaning}s."
    elif not flows and len(free) > 1:
        written = "".join(column.heading for column in table.columns)
        # Two falling columns may be headed in a language that is not known.
        if not written or (len(table.columns) == 2 and _falls(*free) and not {*"(["} & {*written}):
            _guess_by_position(free)


def _guess_by_position(free: list[CurveColumn]) -> None:
    """Take the first column as the flow, unless it counts the rows or only the next nears zero."""
    is_count = free[0].values[0] in (0, 1) and {b - a for a, b in pairwise(free[0].values)} == {1}
    is_numbered = is_count and len(free) > 2 and not _falls(*free[:2])
    first, second, *rest = free[1:] if is_numbered else free
    lowest = [min(each.values) / (max(each.values) or 1) for each in (first, second)]
    # Heads in rising order stay near their highest as the flows beside them fall to zero.
    is_level = lowest[1] == 0 and median(first.values) > 0.8 * max(first.values)
    if lowest[1] < lowest[0] - 0.15 and (is_level or first.values != sorted(first.values)):
        first, second = second, first
    set_meaning(first, "flow")
    set_meaning(second, "head")
    taken = f"{first.title} is taken as the flow and {second.title} as the head"
    first.remark = f"No heading says what the columns are, so {taken}."
    for column in rest:
        column.remark = f"Nothing says what {column.title} is. To use it, head the columns."


def _drop_repeats(table: CurveTable) -> None:
    """Of one quantity in two units, keep the fuller column, and a head before a pressure."""
    for first, second in combinations((c for c in table.having("flow", *PLOTTED) if c.unit), 2):
        is_alike = (first.meaning, first.series) == (second.meaning, second.series)
        is_apart = first.tag.variant and second.tag.variant and first.tag != second.tag
        if not (first.meaning and is_alike) or is_apart or first.unit == second.unit:
            continue
        pairs = _points(_in_si(first), _in_si(second))
        largest = max((abs(a) for a, _ in pairs), default=0)
        agree = all(abs(a - b) <= 0.03 * largest for a, b in pairs)
        between = table.columns[table.columns.index(first) : table.columns.index(second)]
        kept, dropped = sorted((first, second), key=lambda c: (c.unit in PRESSURES, -len(c.values)))
        if agree or first.meaning != "flow" or not any(c.meaning in PLOTTED for c in between):
            warning = f"{kept.title} and {dropped.title} disagree. The first is used."
            dropped.meaning, dropped.remark = "", "" if agree else warning


def _find_names(table: CurveTable, headings: Mapping[CurveColumn, Heading]) -> None:
    """Find the columns that name each row's curve. A name must repeat over several points."""
    is_rated = all(_RATING & _words(column) for column in table.having("flow", "head"))
    for column, heading in headings.items():
        repeats = 2 * len(set(filter(None, column.cells))) <= len(column.cells)
        is_unused = not column.meaning and heading.meaning in ("", "other")
        if column.meaning == "name" and not (repeats or is_rated) and _OF_POINTS & _words(column):
            doubt = f"Each row has its own {column.title}. Check that they are of one pump."
            has_models = not column.values and re.search(r"\d", "".join(column.cells))
            column.meaning, column.remark = "", doubt if has_models else ""
        elif is_unused and repeats and _is_key(table, column):
            set_meaning(column, "name")


def _subtract_gauges(table: CurveTable) -> None:
    """Replace an outlet gauge by its difference from an inlet gauge that has the same zero."""
    heads = table.having("head")
    if len(heads) != 1 or not _OUTLET & _words(outlet := heads[0]):
        return
    for inlet in (c for c in table.columns if c.values and _INLET & _words(c)):
        words, unit = _words(inlet), find_unit("head", inlet.heading)[0]
        is_gauge = unit in PRESSURES or "head" in map(meaning_of, words)
        is_vacuum = _NOT_A_GAUGE & words or (unit and unit.symbol in ("in", "mm"))
        zeros = {bool(_ABSOLUTE & each) for each in (words, _words(outlet))}
        if is_vacuum or not is_gauge or len(zeros) > 1 or bool(unit) != bool(outlet.unit):
            continue
        low, high = (to_si(1, u, table.facts.density) if u else 1 for u in (unit, outlet.unit))
        both = zip(outlet.numbers, inlet.numbers, strict=True)
        numbers = [None if a is None or b is None else a - b * low / high for a, b in both]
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


def _plain(column: CurveColumn) -> str:
    return heading_words(column.heading).casefold()


def _words(column: CurveColumn) -> set[str]:
    return set(_plain(column).split())


def _cell_unit(column: CurveColumn, meaning: str) -> Unit | None:
    written = (found.unit for cell in column.cells if (found := numeral(cell)) and found.unit)
    return spelled_unit(meaning, next(written, ""))


def _is_numeric(column: CurveColumn) -> bool:
    written = sum(any(map(str.isalnum, cell)) for cell in column.cells)
    return 2 * len(column.values) >= min(written, 5) > 0


def _points(xs: Sequence[float | None], ys: Sequence[float | None]) -> list[tuple[float, float]]:
    return sorted((x, y) for x, y in zip(xs, ys, strict=True) if x is not None and y is not None)


def _falls(flow: CurveColumn, column: CurveColumn) -> bool:
    points = _points(flow.numbers, column.numbers)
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
    if is_needed and (_VOLTS.search(_plain(column)) or not read_heading(column.heading).meaning):
        return True
    rows = groupby(zip(column.cells, flows[0].numbers, strict=True), lambda row: row[0])
    runs = [[flow for _, flow in run if flow is not None] for _, run in rows]
    if len(runs) != len(set(column.cells)) or len(runs) < 2 or min(map(len, runs)) < 2:
        return False
    restarts = all((a[-1] - a[0]) * (b[0] - a[-1]) < 0 for a, b in pairwise(runs))
    return restarts and not table.having(*GROUPING)
