"""The title of each axis, and the quantity and unit that it names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf

from pumpbook.io.curves.headings import Heading, read_heading
from pumpbook.io.curves.model import PLOTTED
from pumpbook.io.curves.pdf.axes import NumberRow, tick_unit
from pumpbook.io.curves.pdf.geometry import gap
from pumpbook.io.curves.pdf.model import ChartAxis
from pumpbook.io.curves.pdf.text import Colour, Word
from pumpbook.io.curves.ticks import TickScale
from pumpbook.io.curves.vocabulary import FRACTION, PERCENT, is_unit, split_factor

_LONGEST_TITLE = 120
# Units of quantities that a chart may show beside the pump's own.
_OTHER_UNIT = re.compile(r"[\[(](A|V|°[CF]|K|Nm|s|dB\(?A?\)?|kWh/m³)[\])]|^cos ?(φ|phi)")
_LIST = re.compile(r"[,;&]| / | and | und |(?<=[)\]])/? ?(?=[^\W\d])")
_VALUE = re.compile(r"[=:] *\d|(?<![\w.,^/-])\d+([.,]\d+)? ?(%|[a-zA-Z\"])")


@dataclass(eq=False)
class TitledRow:
    """An axis with the numbers and words that it was read from.

    It `is_named` if a word or symbol gives its meaning, and not a unit alone.
    """

    row: NumberRow
    axis: ChartAxis
    phrases: list[Word]
    is_named: bool

    def mirrored(self) -> "TitledRow":
        """The axis on a page whose rightward and upward directions are exchanged."""
        row, words = self.row, [word.mirrored() for word in self.row.words]
        scale, line = row.scale.reversed(), (-row.line[1], -row.line[0])
        new = NumberRow(words, not row.is_vertical, scale, -row.side, line)
        axis = replace(
            self.axis, scale=self.axis.scale.reversed(), is_vertical=new.is_vertical, box=new.box
        )
        return TitledRow(new, axis, self.phrases, self.is_named)

    @property
    def colours(self) -> set[Colour]:
        return {word.colour for word in (*self.phrases, self.row.words[0])}


def read_title(text: str) -> Heading:
    """What a title or a label names. Misspelling is not allowed for, as most text is neither."""
    return read_heading(re.sub("[→↑►▶▲]", " ", text[:_LONGEST_TITLE]).strip(), fuzzy=False)


def _is_factor(text: str) -> bool:
    factor, rest = split_factor(text)
    return factor != 1 and not rest.strip(" ()[]")


def _can_be_title(phrase: Word) -> bool:
    text = phrase.text
    if len(text) > _LONGEST_TITLE or _is_factor(text):
        return len(text) <= _LONGEST_TITLE
    if _VALUE.search(split_factor(text)[1]) and not read_title(text).unit:
        return False
    if re.match(r"[Øø\d]", text) and not re.match(r"1/|10", text):
        return False
    meaning = read_title(text).meaning
    return meaning in ("flow", "speed", "other", *PLOTTED) or bool(_OTHER_UNIT.search(text))


def _past(phrase: Word, row: NumberRow) -> float:
    """How far a phrase is beyond the last number of a row, in ems."""
    return max(gap(phrase.box.span(row.is_vertical), row.box.span(row.is_vertical)), 0) / row.size


def _distance(phrase: Word, row: NumberRow) -> float:
    """How far a phrase is from where this row's title would be, in ems."""
    box, numbers, em = phrase.box, row.box, row.size
    sideways = not row.is_vertical
    across = gap(box.span(sideways), numbers.span(sideways)) / em
    own = numbers.span(row.is_vertical)
    whole = min(own[0], row.line[0]), max(own[1], row.line[1])
    beyond = max(gap(box.span(row.is_vertical), whole), 0) / em
    past = _past(phrase, row)
    is_inward = (box.centre[sideways] - numbers.centre[sideways]) * row.side > 0
    is_parallel = phrase.angle in ((90, 270) if row.is_vertical else (0,))
    if phrase.angle and not (is_parallel and row.is_vertical):
        return inf
    if across < -0.2:
        # In line with the numbers: at an end of them, or among them.
        is_wide = row.is_vertical and box.width > numbers.width + 5 * em
        return inf if beyond > 4.5 else 0.5 * beyond + 0.08 * past + 2 * is_wide
    if beyond > (0.5 if is_parallel and row.is_vertical else 3) or across > (4.5 if past else 6):
        return inf
    if past > 3 and gap(box.span(row.is_vertical), row.extent) > 3 * em:
        return inf
    if is_inward:
        # Only a title at the end of the axis stands on the side of the plot.
        return 3 + across + beyond if past and across < 1.5 and row.is_vertical else inf
    return 0.4 + 0.6 * max(across, 0) + beyond + 0.6 * past + (0 if is_parallel else 0.8)


def _pieces(phrase: Word, rows: Sequence[NumberRow]) -> Iterator[Word]:
    """The phrase, or its words if it heads several columns, as "[kPa] [m]" does."""
    spans = (row.box.span(False) for row in rows if row.is_vertical and _distance(phrase, row) < 3)
    is_shared = sum(gap(span, phrase.box.span(False)) < 0 for span in spans) > 1
    is_short = all(len(part.text) < 8 for part in phrase.parts) and 1 < len(phrase.parts) < 5
    yield from phrase.parts if is_shared and is_short and not phrase.angle else (phrase,)


def titled(rows: Sequence[NumberRow], phrases: Sequence[Word]) -> list[TitledRow]:
    """Gives each phrase that can be a title to the row that it stands best by."""
    near: dict[NumberRow, list[tuple[float, Word]]] = defaultdict(list)
    windows = [(row, row.box.grown(14 * row.size + row.line[1] - row.line[0])) for row in rows]
    for whole in phrases:
        close = [row for row, window in windows if window.within(whole.box).area]
        for phrase in _pieces(whole, close):
            distances = [(d, row) for row in close if (d := _distance(phrase, row)) < inf]
            # Stacked plots may share one line, so a far end of it gives way to a nearer row.
            if any(row.is_vertical and _past(phrase, row) < 5 for _, row in distances):
                distances = [
                    (d, r) for d, r in distances if not r.is_vertical or _past(phrase, r) < 5
                ]
            if distances and _can_be_title(phrase):
                is_flow = read_title(phrase.text).meaning == "flow"
                distance, row = min(
                    ((d + 2.5 * (row.is_vertical == is_flow), row) for d, row in distances),
                    key=lambda pair: pair[0],
                )
                near[row].append((distance, phrase))
    return [
        each
        for row in rows
        for each in _shared(_titled(row, [p for _, p in sorted(near[row], key=lambda n: n[0])]))
    ]


def _shared(whole: TitledRow) -> list[TitledRow]:
    """One axis for each quantity, if a title such as "Head (m), Power (kW)" names several."""
    parts = [part.strip() for part in _LIST.split(whole.axis.title)]
    meanings = {read_title(part).meaning for part in parts if not _is_unit_only(part)}
    if len(parts) < 2 or len(meanings.intersection(PLOTTED)) < len(parts):
        return [whole]
    return [replace(whole, axis=_axis(whole.row, part)) for part in parts]


def _title_phrases(candidates: Sequence[Word]) -> list[Word]:
    """The nearest phrase, and any others that add the name, unit or factor that it lacks."""
    chosen: list[Word] = []
    for phrase in candidates:
        before = read_title(" ".join(each.text for each in chosen))
        own, after = read_title(phrase.text), read_title(_title([*chosen, phrase]))
        is_unit_only = _is_unit_only(phrase.text)
        has_name = any(not _is_unit_only(each.text) for each in chosen)
        if not chosen or _is_factor(phrase.text):
            is_wanted = True
        elif has_name:
            adds_unit = not before.unit and after.unit and after.meaning == before.meaning
            is_wanted = bool(adds_unit) and (is_unit_only or own.meaning == before.meaning)
        else:
            is_wanted = not is_unit_only and after.meaning == own.meaning and bool(after.unit)
        chosen += [phrase] * is_wanted
    return chosen


def _is_unit_only(text: str) -> bool:
    bare = split_factor(text)[1].strip(" ()[]")
    return not bare or (is_unit(bare) and bare != "H") or bool(_OTHER_UNIT.fullmatch(text))


def _title(phrases: Sequence[Word]) -> str:
    ordered = sorted(phrases, key=lambda each: (_is_factor(each.text), _is_unit_only(each.text)))
    return " ".join(phrase.text for phrase in ordered)


def _titled(row: NumberRow, candidates: Sequence[Word]) -> TitledRow:
    phrases = _title_phrases(candidates)
    title = _title(phrases)
    if (unit := tick_unit(row.words[0].text)) and not read_title(title).unit:
        title = f"{title} [{unit}]" if title else unit
    named = {read_title(each.text).meaning for each in candidates if not _is_unit_only(each.text)}
    # An uneven column with two titles may be the numbers of two plots, run together.
    is_mixed = len(named.intersection(PLOTTED)) > 1 and not row.scale.is_even
    axis = _axis(row, title)
    axis = replace(axis, meaning="", unit=None) if is_mixed else axis
    return TitledRow(row, axis, phrases, not _is_unit_only(title))


def _axis(row: NumberRow, title: str) -> ChartAxis:
    heading = read_title(title)
    is_known = heading.meaning in ("flow", *PLOTTED) and not _OTHER_UNIT.search(title)
    meaning = heading.meaning if is_known else ""
    ticks = tuple((at, value * heading.factor) for at, value in row.scale.ticks)
    unit = heading.unit if meaning else None
    if meaning == "efficiency" and not unit:
        unit = PERCENT if max(value for _, value in ticks) > 1.5 else FRACTION
    scale = TickScale(ticks, row.scale.is_logarithmic)
    return ChartAxis(title, meaning, unit, scale, row.is_vertical, row.box, heading.of_motor)
