"""The model, speed and impeller diameter that a sheet's text gives."""

import re
from collections.abc import Iterator, Sequence

from pumpbook.io.curves.model import Amount, CurveDetails
from pumpbook.io.curves.pdf.model import OfferedDetails
from pumpbook.io.curves.pdf.text import Word
from pumpbook.io.curves.vocabulary import RPM, SLOWEST_RPM, spelled_unit
from pumpbook.units import table

_RPM = r"(?:r\.?p\.?m\b|(?:r|[u1]|tr|rev|giri|obr|об)\.? ?/ ?(?:min|мин)|min(?:⁻¹|-1|\^-1)|/min)"
_REVOLUTIONS = r"(?<![\d.,/-])(?<!\d[-–] )(?<!\d [-–] )(\d[ .,]?\d{3}|\d{3,5})(?![\d/-])"
_SPEED = re.compile(
    rf"{_REVOLUTIONS} ?[\[(]?{_RPM}|(?<!\d )(?<!\d){_RPM}[\])]? ?[:=]? ?{_REVOLUTIONS}"
    rf"|(?:\bn|\bspeed) ?[=≈~:] ?{_REVOLUTIONS}$",
    re.IGNORECASE,
)
_SIZE = r"(\d{1,4}(?:[.,]\d{1,4})?)(?:[ -](\d{1,2})/(\d{1,2})|([¼½¾⅛⅜⅝⅞]))?"
_LENGTH = r"(mm|inch(?:es)?|in\b|\"|''|″|”)"
_DIAMETER = re.compile(rf"(?<![\w.,/-])([Øø∅φΦ]|D2? ?=|dia\.?)? ?{_SIZE} ?{_LENGTH}?", re.I)
_IMPELLER = re.compile(
    r"impeller|\bimp\.? dia|\btrim\b|laufrad|roue|girante|rodete|impulsor|waaier", re.I
)
_OF_IMPELLER = re.compile(r"dia|imp|inch|max|min|rated|design|curve|head|power|npsh|eff", re.I)
_FRACTIONAL = re.compile(rf"[Øø]? ?{_SIZE} ?(?:in\b\.?|\"|''|″|”)(?: ?dia\.?)?", re.IGNORECASE)
_NOT_RATED = re.compile(
    r"\b(max|min(?![⁻^-])(?<!/min)|synchron|eye|width|specific|nss?\b)", re.IGNORECASE
)
_NAME_KEY = re.compile(
    r"(?:pump |product )?(?:model|modell|modèle|modelo|modello|type?|tipo|name|size|pumpentyp)"
    r"(?: no\.?)?(?: ?: ?| |$)(.*)",
    re.IGNORECASE,
)
_AFTER_NAME = re.compile(rf",? (?:speed:? |at |@ ?)?(?:\d{{3,4}} ?{_RPM})", re.IGNORECASE)
_MODEL = re.compile(r"[A-Z][\w-]* ?[A-Z]*\d|\d[A-Z]{1,4}\b|\dx\d")
_NO_MODEL = re.compile(
    r"\b(ISO|EN|DIN|IEC|ANSI|AISI|ASTM|IP|DN|PN|Page|Fig)\b|=|\bISO\d|©"
    r"|\d{4}/\d|, \d{5} |\d\.\d+\.\d",
    re.I,
)
_FRACTIONS = dict(zip("⅛¼⅜½⅝¾⅞", range(1, 8), strict=True))
# No impeller is as many inches across as this, and hardly any is as few millimetres.
_INCHES_BELOW = 40
_MOST_OFFERED = 8


def speeds_in(text: str) -> list[Amount]:
    """Each speed that is stated, unless as a range.

    >>> [each.number for each in speeds_in("n = 2.900 min⁻¹, motor 2840-2870 rpm")]
    [2900.0]
    """
    numbers = (float(re.sub(r"\D", "", "".join(found))) for found in _SPEED.findall(text))
    return [Amount(number, RPM) for number in numbers if number >= SLOWEST_RPM]


def diameter_in(text: str, *, is_diameter: bool = False) -> Amount | None:
    """A size that has Ø or a unit of length. If it `is_diameter`, it needs neither.

    >>> diameter_in('9 1/2"').number, diameter_in("Ø219").unit.symbol, diameter_in("219")
    (9.5, 'mm', None)
    """
    for sign, digits, top, bottom, fraction, symbol in _DIAMETER.findall(text):
        number = float(digits.replace(",", ".")) + _FRACTIONS.get(fraction, 0) / 8
        number += int(top) / int(bottom) if top and int(bottom) else 0
        if number and (sign or symbol or is_diameter):
            stated = re.search(rf"[\[(]{_LENGTH}", text)
            symbol = (symbol or (stated[1] if stated else "")).replace("''", "in")
            usual = table.LENGTH["in" if number < _INCHES_BELOW else "mm"]
            return Amount(number, spelled_unit("diameter", symbol) or usual)
    return None


def label_details(label: str) -> CurveDetails:
    """What a curve's label says of it. A size with other words may be a port's or a solid's.

    >>> label_details('9½" DIA.').variant, label_details('3" discharge').diameter
    ('9.5 in', None)
    """
    speed, diameter = next(iter(speeds_in(label)), None), diameter_in(label)
    words = re.findall(r"[^\W\d_¼½¾⅛⅜⅝⅞]{3,}", _SPEED.sub("", label))
    others = [word for word in words if not _OF_IMPELLER.match(word)]
    is_model_only = "Ø" in label.upper() and all(
        len(word) < 5 and word.isupper() for word in others
    )
    if others and not (_IMPELLER.search(label) or is_model_only):
        diameter = None
    if diameter and _FRACTIONAL.fullmatch(label):
        label = f"{diameter.number:g} {diameter.unit.symbol}"
    return CurveDetails(variant=label, speed=speed, diameter=diameter)


def spelled_out(label: str, phrases: Sequence[Word]) -> str:
    """What a number or a letter stands for, if one line such as "2 = XP 40" says so."""
    if len(label) > 2 or not label.isalnum():
        return label
    entries = (re.fullmatch(rf"{label} ?(?:[=:)]|[-–] ) ?(\S.{{2,40}})", p.text) for p in phrases)
    found = {entry[1] for entry in entries if entry}
    return found.pop() if len(found) == 1 else label


def _statements(phrases: Sequence[Word]) -> Iterator[tuple[Word, str]]:
    """Each phrase, with the text to its right if it may be the key of a value in a table."""
    for index, key in enumerate(phrases):
        is_key = _IMPELLER.search(key.text) or _NAME_KEY.fullmatch(key.text)
        is_key = is_key or re.search(rf"speed|drehzahl|vitesse|{_RPM}", key.text, re.IGNORECASE)
        beside = [
            other
            for other in (phrases[max(index - 25, 0) : index + 25] if is_key else ())
            if other.angle == key.angle
            and abs(other.base - key.base) < 0.7 * key.size
            and 0 < other.start - key.end < 28 * key.size
        ]
        beside.sort(key=lambda other: other.start)
        count = 1 + any(len(each.text) < 7 for each in beside[1:2])
        has_value = bool(re.search(r"\d\d", key.text))
        yield key, " ".join([key.text, *(each.text for each in beside[:count] if not has_value)])


def offered_in(phrases: Sequence[Word]) -> OfferedDetails:
    """A name that follows a word such as "Model" comes first, then those in the largest type."""
    stated, titles, speeds = [], [], []
    diameters: list[Amount] = []
    for phrase, text in _statements(phrases):
        if len(text) > 160:
            continue
        if not _NOT_RATED.search(text):
            speeds += speeds_in(text)
            if key := _IMPELLER.search(text):
                is_diameter = bool(re.search(r"dia|durchm|trim|Ø", text, re.IGNORECASE))
                found = diameter_in(text[key.end() :], is_diameter=is_diameter)
                diameters += filter(None, [found])
        name = _NAME_KEY.fullmatch(text)
        if name and is_model(name[1]):
            stated.append(_AFTER_NAME.split(name[1])[0])
        elif is_model(phrase.text) and not speeds_in(text):
            titles.append(phrase)
    usual = sorted(phrase.size for phrase in phrases)[len(phrases) // 2] if phrases else 0
    large = [each for each in titles if each.size > 1.15 * usual or len(phrases) < 6]
    names = [*stated, *(each.text for each in sorted(large, key=lambda each: -each.size))]
    return OfferedDetails(
        tuple(dict.fromkeys(names))[:_MOST_OFFERED],
        tuple(dict.fromkeys(speeds))[:_MOST_OFFERED],
        tuple(dict.fromkeys(diameters))[:_MOST_OFFERED],
    )


def is_model(text: str) -> bool:
    """Whether text looks like a pump's name, which has capitals and figures."""
    # Terminals and dimensions are marked as in "L1 L2".
    is_short = (
        3 < len(text) <= 60
        and not re.fullmatch(r"([A-Z]\d ?)+", text)
        and "\ufffd" not in text
        and ":" not in text
    )
    return is_short and bool(_MODEL.search(text)) and not _NO_MODEL.search(text)
