"""What a column's heading says, and what the lines above a table say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from pumpbook.io.curves.model import GROUPING, PLOTTED, Amount, CurveDetails, SheetRow
from pumpbook.io.curves.numerals import numeral
from pumpbook.io.curves.vocabulary import (
    FILLER,
    NOT_OF_SHAFT,
    OF_SHAFT,
    RPM,
    SLOWEST_RPM,
    find_unit,
    is_unit,
    meaning_of,
    meaning_of_words,
    spelled_unit,
    split_factor,
    split_joined,
    symbol_of,
    words_of,
)
from pumpbook.units import table
from pumpbook.units.constants import REFERENCE_DENSITY
from pumpbook.units.table import Unit

_SETTING = re.compile(
    r"(?<![\d.,^/-])(\d+(?:[.,]\d+)?)[ _-]?"
    r"(mm|inch(?:es)?|in(?! (?:ft|feet|m)\b)|[\"″”]|rpm|r/min|[u1]/min|tr/min|min-1|hz|%)"
    r"(?![a-z/])",
    re.IGNORECASE,
)
IMPERIAL_GALLONS = re.compile(
    r"\b(imp(erial|\.)?|uk|british) ?(gal|gpm)|\bigpm|gallons are imp", re.I
)
_GRAVITY = re.compile(r"\b(spec(ific|\.)?[ _]?gr(avity|av)?|sp\.? ?gr|s\.g)\b\.?", re.IGNORECASE)
_STATED_GRAVITY = re.compile(r"\bsg (?:of )?(\d[.,]\d+)", re.IGNORECASE)
_MISSING_SPACE = re.compile(
    r"(?<=[a-z]{3})(?=[A-Z])|(?<=^[QH])(?=gpm|lps|lpm|m3|ft|m$)|(?<=η)(?=p|tot|ges)"
)
_MEASURED = ("flow", *PLOTTED)


@dataclass(frozen=True)
class Heading:
    """What a heading says of its column.

    `meaning` is one of MEANINGS, or "x", "y", "density" or "other". It is `vague` if it was
    guessed from the unit alone. `of_motor` marks a power or efficiency that is not the shaft's.
    """

    meaning: str = ""
    unit: Unit | None = None
    tag: CurveDetails = field(default_factory=CurveDetails)
    vague: bool = False
    of_motor: bool = False
    factor: float = 1.0


def read_settings(text: str) -> CurveDetails:
    """An impeller diameter or a speed, where it is written with its unit."""
    facts, matches = CurveDetails(), list(_SETTING.finditer(text))
    for match in matches:
        found = numeral(match[1])
        if found and found.point != 0 and spelled_unit("speed", match[2]):
            number = max(found.point or 0, found.comma or 0)
            facts = replace(facts, speed=Amount(number, RPM))
        elif found and found.point != 0 and (unit := spelled_unit("diameter", match[2])):
            facts = replace(facts, diameter=Amount(float(match[1].replace(",", ".")), unit))
    return replace(facts, variant=", ".join(match[0].replace("_", " ") for match in matches))


def with_own_details(shared: CurveDetails, own: CurveDetails) -> CurveDetails:
    """Details that are shared, with one curve's own. At 60 Hz or 80%, a shared speed is not its."""
    is_retimed = re.search(r"hz|(?<!100)(?<!100 )%", own.variant, re.IGNORECASE)
    return replace(shared, speed=None if is_retimed else shared.speed).updated(own)


def heading_words(text: str) -> list[str]:
    """A heading's first words, with any that were joined taken apart."""
    words = words_of(_MISSING_SPACE.sub(" ", text))[:16]
    return [part for word in words for part in split_joined(word)]


@lru_cache(maxsize=4096)
def read_heading(text: str, *, fuzzy: bool = True) -> Heading:
    """The meaning and unit of a column, and which curve it belongs to.

    >>> heading = read_heading("TDH_ft @ 1750 rpm")
    >>> heading.meaning, heading.unit.symbol, heading.tag.speed.number
    ('head', 'ft', 1750.0)
    """
    tag = read_settings(text)
    factor, bare = split_factor(_GRAVITY.sub("sg", _SETTING.sub(" ", text)))
    if not words_of(bare):
        factor, bare = 1.0, _SETTING.sub(" ", text)
    words = heading_words(bare)
    # Flow units go first, as the h of m³/h is not a head.
    unit, rest = find_unit("flow", words)
    meaning = meaning_of_words(rest) or (meaning_of_words(rest, fuzzy=True) if fuzzy else "")
    named_by_word = meaning in ("other", *PLOTTED) and any(map(meaning_of, rest))
    is_vague = False
    if unit and not (named_by_word and meaning == "other"):
        meaning = "flow"
    else:
        unit, rest = find_unit(meaning, words)
        if not unit and not named_by_word and meaning not in ("flow", "density", "other"):
            for candidate in ("speed", "head", "power", "efficiency"):
                found, others = find_unit(candidate, words)
                if found and found.symbol not in ("in", "cm", "mm") and meaning != "diameter":
                    is_vague = not meaning and any(w not in FILLER for w in others)
                    meaning, unit, rest = candidate, found, others
                    break
    if meaning == "power" and not unit and "bkw" in words:
        unit = table.POWER["kW"]
    second = find_unit(meaning, [w for w in rest if w not in ("in", "bhp", "horsepower")])[0]
    if second and second != unit:
        unit = None
    if meaning == "flow" and "k" in rest:
        factor, rest = 1000 * factor, [word for word in rest if word != "k"]
    if meaning not in ("flow", "head", "power", "npsh_required"):
        factor = 1.0
    elif unit and unit.symbol == "m³/s" and factor >= 1000:
        # No pump passes thousands of m³/s: "Q × 10³" heads numbers that have been multiplied.
        factor = 1 / factor
    if not tag.variant:
        # The number in H1 or "Head 200" tells one curve from another.
        own = (w.lstrip("qhxy") if symbol_of(w) else re.sub(r"^\D+(?=\d)", "", w) for w in rest)
        unknown = [w for w in own if w and w not in FILLER and not (meaning_of(w) or symbol_of(w))]
        written = {word.casefold(): word for word in re.findall(r"[^\W_]+", text)}
        kept = (written.get(w, w) for w in unknown if not meaning_of(w, fuzzy=fuzzy))
        variant = " ".join(kept)
        for decimal in re.findall(r"\d+[.,]\d+", text):
            variant = variant.replace(re.sub("[.,]", " ", decimal), decimal)
        tag = CurveDetails(variant=variant)
    plain = " ".join(words)
    of_motor = meaning in NOT_OF_SHAFT and bool(NOT_OF_SHAFT[meaning].search(plain))
    of_motor = of_motor and not (meaning == "power" and OF_SHAFT.search(plain))
    return Heading(meaning, unit, tag, is_vague, of_motor, factor)


def quantity_named(cell: str) -> str:
    """The quantity, such as "flow", that the cell is a heading for, or "" if there is none."""
    if not cell or len(cell) > 80 or numeral(cell):
        return ""
    meaning = read_heading(cell, fuzzy=False).meaning
    return meaning if meaning in (*_MEASURED, "x", "y") else ""


def _keys_and_values(row: SheetRow) -> list[tuple[str, str]]:
    """The keys and values in a line such as `Speed: 1450 rpm` or `Model,X1,Speed,1450,rpm`."""
    parts = [
        part
        for cell in row.filled[:12]
        for each in re.split("[:=]", cell)
        if (part := each.strip())
    ]
    pairs: list[tuple[str, str]] = []
    for part in parts:
        is_awaited = bool(pairs) and not pairs[-1][1]
        if pairs and (is_awaited or is_unit(part)):
            pairs[-1] = (pairs[-1][0], f"{pairs[-1][1]} {part}".strip())
        else:
            pairs.append((part, ""))
    return pairs


def is_detail_line(row: SheetRow) -> bool:
    """Whether a line is a key and its value, such as a model or a speed."""
    key, value = next(iter(_keys_and_values(row)), ("", ""))
    if not value or numeral(key) or key.startswith("#"):
        return False
    heading = read_heading(key, fuzzy=False)
    if heading.meaning == "name":
        return len(row.filled) <= 2 and not heading.tag.variant
    if any(map(quantity_named, row.filled[1:])):
        return False
    numbers = sum(bool(numeral(cell)) for cell in row.filled)
    is_setting = heading.meaning in (*GROUPING, "density") and not heading.tag.variant
    return is_setting and 2 * numbers <= len(row.filled)


def _detail(key: str, value: str) -> CurveDetails:
    heading, found = read_heading(key, fuzzy=False), numeral(value.lstrip("Øø⌀ "))
    if heading.meaning == "name" and value and not heading.tag.variant:
        is_kind = {"type", "curve", "id"} & set(words_of(key)) and len(words_of(key)) > 1
        return CurveDetails() if is_kind else CurveDetails(name=value)
    if not value and (gravity := _STATED_GRAVITY.search(_GRAVITY.sub("sg", key))):
        return _detail("sg", gravity[1])
    if heading.meaning not in ("speed", "diameter", "density") or not found:
        stated = read_settings(f"{key} {value}")
        # A size in a title may be a nozzle's.
        words = words_of(_SETTING.sub("", key))
        is_bare = not words or "diameter" in map(meaning_of, words)
        return stated if is_bare else CurveDetails(speed=stated.speed)
    readings = [each for each in (found.point, found.comma) if each is not None]
    low, high = min(readings), max(readings)
    if low <= 0 or {"max", "min", "maximum", "minimum", "eye"} & set(words_of(key)):
        return CurveDetails()
    if heading.meaning == "density":
        density = low * REFERENCE_DENSITY if low < 3 else low
        return CurveDetails(density=density if 400 < density < 3000 else None)
    unit = spelled_unit(heading.meaning, found.unit) if found.unit else heading.unit
    if heading.meaning == "speed":
        is_rpm = (unit or not found.unit) and high >= SLOWEST_RPM
        return CurveDetails(speed=Amount(high, RPM)) if is_rpm else CurveDetails(variant=value)
    if {"pipe", "nozzle", "outlet", "shaft"} & set(words_of(key)):
        return CurveDetails()
    return (
        CurveDetails(diameter=Amount(low, unit)) if unit else CurveDetails(variant=f"{key} {value}")
    )


def read_details(rows: Sequence[SheetRow]) -> CurveDetails:
    """What the lines above a table say. A title names the pump if nothing else does."""
    facts, title = CurveDetails(), ""
    for row in rows:
        pairs = _keys_and_values(row)
        for key, value in pairs:
            facts = facts.updated(_detail(key, value))
        if len(pairs) == 1 and not pairs[0][1] and not title:
            is_setting = _detail(*pairs[0]).variant or IMPERIAL_GALLONS.search(pairs[0][0])
            is_blank = not words_of(pairs[0][0]) or pairs[0][0].startswith("```")
            title = "" if is_setting or is_blank else pairs[0][0][:80]
    return CurveDetails(name=title).updated(facts)


def stated_units(rows: Sequence[SheetRow]) -> dict[str, Unit]:
    """Units given above a table, as in `Flow unit: gpm` or `Units: m3/h, m`."""
    stated = {}
    for row in rows:
        text = ",".join(row.filled[:12])
        if any(numeral(cell) for cell in re.split("[,:=] ?", text)):
            continue
        for meaning in _MEASURED:
            for key, value in _keys_and_values(row):
                if value and read_heading(key, fuzzy=False).meaning == meaning:
                    stated[meaning] = spelled_unit(meaning, value)
        if re.search(r"\b(units?|in|einheit\w*|unites?|unidades?)\b", text, re.IGNORECASE):
            for part in re.split(r"[,;]| and ", text)[:12]:
                heading = read_heading(part, fuzzy=False)
                if heading.unit and heading.meaning in _MEASURED:
                    stated[heading.meaning] = stated.get(heading.meaning) or heading.unit
    return {meaning: unit for meaning, unit in stated.items() if unit}
