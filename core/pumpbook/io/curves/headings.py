"""What a column's heading says, and what the lines above a table say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import takewhile

from pumpbook.io.curves.model import PLOTTED, Amount, CurveDetails, SheetRow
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
    words_of,
    written_words,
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
    r"(?<=[A-Za-z][a-z]{2})(?=[A-Z])|(?<=^[QH])(?=gpm|lps|lpm|m3|ft|m$)|(?<=η)(?=p|tot|ges)"
    r"|(?<=\b[kK])(?=(?i:gp[mhd]|lp[smh]|bpd))"
)
_NO_TITLE = re.compile(rf"^```|^[\W_]*$|{IMPERIAL_GALLONS.pattern}", re.IGNORECASE)
_MODEL = re.compile(r"(?!(?i:curve|test|n[or])\b).*(\d|\b[A-Z]$)")
_LIMITS = frozenset(words_of("max min maximum minimum"))
_PARTS = frozenset(words_of("eye pipe nozzle outlet inlet suction discharge flange shaft"))
_MEASURED = ("flow", *PLOTTED)
_STATED = ("speed", "diameter", "density")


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
    matches = list(_SETTING.finditer(text))
    facts = CurveDetails(variant=", ".join(match[0].replace("_", " ") for match in matches))
    for match in matches:
        if (found := numeral(match[1])) and found.read("."):
            # 1.450 is 1450 rpm, but 1.125 is an impeller's size in inches.
            low, high = sorted(map(found.read, ".,"))
            if spelled_unit("speed", match[2]):
                facts = replace(facts, speed=Amount(high, RPM))
            elif unit := spelled_unit("diameter", match[2]):
                facts = replace(facts, diameter=Amount(low, unit))
    return facts


def with_own_details(shared: CurveDetails, own: CurveDetails) -> CurveDetails:
    """Details that are shared, with one curve's own. At 60 Hz or 80%, a shared speed is not its."""
    is_retimed = re.search(r"hz|(?<!100)(?<!100 )%", own.variant, re.IGNORECASE)
    return replace(shared, speed=None if is_retimed else shared.speed).updated(own)


def heading_words(text: str) -> str:
    """A heading's first words, with any that were joined taken apart."""
    words = written_words(_MISSING_SPACE.sub(" ", text))[:16]
    return " ".join(part for word in words for part in split_joined(word))


@lru_cache(maxsize=4096)
def read_heading(text: str, *, fuzzy: bool = True) -> Heading:
    """The meaning and unit of a column, and which curve it belongs to.

    >>> heading = read_heading("TDH_ft @ 1750 rpm")
    >>> heading.meaning, heading.unit.symbol, heading.tag.speed.number
    ('head', 'ft', 1750.0)
    """
    factor, bare = split_factor(_GRAVITY.sub("sg", _SETTING.sub(" ", text)))
    words = heading_words(bare if words_of(bare) else _SETTING.sub(" ", text))
    meaning, is_vague = _meaning(words, fuzzy)
    unit, rest = find_unit(meaning, words)
    plain = words.casefold()
    if meaning == "power" and "bkw" in plain.split():
        unit = unit or table.POWER["kW"]
    if find_unit(meaning, re.sub(r"(?i)\b(in|bhp|horsepower)\b", "", rest))[0] not in (None, unit):
        unit = None
    if meaning == "flow" and "k" in words_of(rest):
        factor, rest = 1000 * factor, re.sub(r"(?i)\bk\b", "", rest)
    if meaning not in ("flow", "head", "power", "npsh_required"):
        factor = 1.0
    elif unit is table.FLOW["m³/s"] and factor >= 1000:
        # No pump passes thousands of m³/s: "Q × 10³" heads numbers that have been multiplied.
        factor = 1 / factor
    of_motor = meaning in NOT_OF_SHAFT and bool(NOT_OF_SHAFT[meaning].search(plain))
    of_motor = of_motor and not (meaning == "power" and OF_SHAFT.search(plain))
    tag = read_settings(text)
    tag = tag if tag.variant else CurveDetails(variant=_own_words(rest, text, fuzzy))
    return Heading(meaning, unit, tag, is_vague, of_motor, factor)


def _meaning(words: str, fuzzy: bool) -> tuple[str, bool]:
    """What a heading's words or else its unit mean, and whether only the unit shows it."""
    # Flow units go first, as the h of m³/h is not a head.
    flow_unit, rest = find_unit("flow", words)
    meaning = meaning_of_words(rest) or meaning_of_words(rest, fuzzy=fuzzy)
    is_worded = any(map(meaning_of, rest.split()))
    if flow_unit and not (is_worded and meaning == "other"):
        return "flow", False
    if meaning in ("flow", "diameter", "density", "other") or (meaning in PLOTTED and is_worded):
        return meaning, False
    for candidate in (meaning, "speed", "head", "power", "efficiency"):
        unit, others = find_unit(candidate, words)
        if unit and (candidate == meaning or unit.symbol not in ("in", "cm", "mm")):
            return candidate, not meaning and not FILLER.issuperset(words_of(others))
    return meaning, False


def _own_words(words: str, heading: str, fuzzy: bool) -> str:
    """What tells one curve from another, such as the number in H1 or "Head 200"."""
    own = (re.sub(r"(?i)^([qhxy]|\D{2,})(?=\d)", "", word) for word in words.split())
    unknown = (w for w in own if not (w.lower() in FILLER or meaning_of_words(w, fuzzy=fuzzy)))
    variant = " ".join(unknown)
    for decimal in re.findall(r"\d+[.,]\d+", heading):
        variant = variant.replace(re.sub("[.,]", " ", decimal), decimal)
    return variant


def quantity_named(cell: str) -> str:
    """The quantity, such as "flow", that the cell is a heading for, or "" if there is none."""
    if len(cell) > 80 or numeral(cell):
        return ""
    meaning = read_heading(cell, fuzzy=False).meaning
    return meaning if meaning in (*_MEASURED, "x", "y") else ""


def _keys_and_values(row: SheetRow) -> list[tuple[str, str]]:
    """The keys and values in a line such as `Speed: 1450 rpm` or `Model,X1,Speed,1450,rpm`."""
    pairs: list[tuple[str, str]] = []
    for part in filter(None, map(str.strip, re.split("[:=]", ":".join(row.filled[:12])))):
        if pairs and (not pairs[-1][1] or is_unit(part)):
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
    meaning = "" if heading.tag.variant else heading.meaning
    if meaning == "name":
        return len(row.filled) <= 2
    is_worded = 2 * sum(map(bool, map(numeral, row.filled))) <= len(row.filled)
    return meaning in _STATED and is_worded and not any(map(quantity_named, row.filled[1:]))


def _detail(key: str, value: str) -> CurveDetails:
    """What one key and its value say. A key with no value is a title or a sentence."""
    heading, words = read_heading(key, fuzzy=False), set(words_of(key))
    if heading.meaning == "name" and value and not heading.tag.variant:
        is_kind = {"type", "curve", "id"} & words and len(words) > 1
        return CurveDetails(name="" if is_kind else value)
    if gravity := _STATED_GRAVITY.search(_GRAVITY.sub("sg", key)):
        return CurveDetails(density=_density(gravity[1]))
    if heading.meaning == "density" and value:
        return CurveDetails(density=None if _LIMITS & words else _density(value))
    found = numeral(value.lstrip("Øø⌀ "))
    if heading.meaning not in _STATED or not found:
        return _title_details(f"{key} {value}")
    unit = spelled_unit(heading.meaning, found.unit) if found.unit else heading.unit
    low, high = sorted(map(found.read, ".,"))
    if low <= 0 or words & (_LIMITS if heading.meaning == "speed" else _LIMITS | _PARTS):
        return CurveDetails()
    if heading.meaning == "speed":
        is_rpm = (unit or not found.unit) and high >= SLOWEST_RPM
        return CurveDetails(speed=Amount(high, RPM)) if is_rpm else CurveDetails(variant=value)
    return CurveDetails(diameter=Amount(low, unit)) if unit else CurveDetails("", f"{key} {value}")


def _density(text: str) -> float | None:
    """A density or a specific gravity, in whichever reading is a liquid's."""
    number, written = re.findall(r"([\d.,' ]*)(.*)", text)[0]
    found, unit = numeral(number.strip()), table.DENSITY.find(written)
    sizes = [unit.factor] if unit else [REFERENCE_DENSITY, 1]
    densities = (found.read(mark) * size for mark in ".," for size in sizes if found)
    return next((density for density in densities if 400 < density < 3000), None)


def _title_details(text: str) -> CurveDetails:
    """What a title such as "Z-40 impeller 250 mm" says. Any other size in it may be a nozzle's."""
    stated, words = read_settings(text), re.findall(r"[^\s,]*\w[^\s,]*", _SETTING.sub(" ", text))
    before = [*takewhile(lambda word: "diameter" not in map(meaning_of, words_of(word)), words)]
    around = words_of(" ".join(words[max(len(before) - 1, 0) :][:3]))
    if (words and before == words) or _PARTS.intersection(around):
        return CurveDetails(speed=stated.speed)
    is_model = stated.variant and _MODEL.match(" ".join(before))
    return replace(stated, name=" ".join(before) if is_model else "")


def read_details(rows: Sequence[SheetRow]) -> CurveDetails:
    """What the lines above a table say. A title names the pump if nothing else does."""
    facts, titles = CurveDetails(), []
    for pairs in map(_keys_and_values, rows):
        for key, value in pairs:
            stated = _detail(key, value)
            if stated.variant:
                titles.append(stated.name)
                stated = replace(stated, name="")
            elif pairs == [(key, "")] and not _NO_TITLE.search(key):
                titles.append(key[:80])
            facts = facts.updated(stated)
    return CurveDetails(name=next(filter(None, titles), "")).updated(facts)


def stated_units(rows: Sequence[SheetRow]) -> dict[str, Unit]:
    """Units given above a table, as in `Flow unit: gpm` or `Units: m3/h, m`."""
    stated: dict[str, Unit] = {}
    for row in rows:
        text = ",".join(row.filled[:12])
        parts = [f"{k} {v}" for k, v in _keys_and_values(row) if quantity_named(k) and is_unit(v)]
        if re.search(r"\b(units?|in|einheit\w*|unites?|unidades?)\b", text, re.IGNORECASE):
            parts = re.split(r"[,;]| and ", text)[11::-1] + parts
        if not any(map(numeral, re.split("[,:=] ?", text))):
            read = (read_heading(part, fuzzy=False) for part in parts)
            stated |= {h.meaning: h.unit for h in read if h.unit and h.meaning in _MEASURED}
    return stated
