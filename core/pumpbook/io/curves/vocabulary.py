"""The words of a column's heading: its quantity in several languages, its unit and its factor."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from functools import cache, lru_cache

from pumpbook.units import table
from pumpbook.units.compound import WATER_MARK
from pumpbook.units.constants import GRAVITY, REFERENCE_DENSITY
from pumpbook.units.table import Unit

FRACTION = Unit("fraction", 1)
PERCENT = table.FRACTION["%"]
RPM = table.ROTATIONAL_SPEED["rpm"]
# A speed with no unit that is below this is a frequency or a percentage.
SLOWEST_RPM = 200
PRESSURES = tuple(
    table.PRESSURE[symbol]
    for symbol in ("bar", "kPa", "psi", "MPa", "Pa", "mbar", "kgf/cm²", "atm")
)
_SMALL_FLOWS = tuple(table.FLOW[symbol] for symbol in ("L/d", "mL/min", "mL/s"))
# Energy per unit of mass, which a project takes as metres.
SPECIFIC_ENERGY = Unit("J/kg", 1 / GRAVITY)
UNITS: dict[str, tuple[Unit, ...]] = {
    "flow": (*table.FLOW.units, *_SMALL_FLOWS),
    "head": (
        *(table.LENGTH[symbol] for symbol in ("m", "ft", "cm", "mm", "in")),
        *PRESSURES,
        SPECIFIC_ENERGY,
    ),
    "efficiency": (PERCENT, FRACTION),
    "power": tuple(table.POWER[symbol] for symbol in ("kW", "hp", "W", "metric hp")),
    "npsh_required": (table.LENGTH["m"], table.LENGTH["ft"], *PRESSURES[:3]),
    "diameter": tuple(table.LENGTH[symbol] for symbol in ("mm", "in", "cm", "m")),
    "speed": (RPM,),
}

# A column's unit is one of those above, but for a flow's, which may be any.
_DIMENSIONS = {
    "flow": table.FLOW,
    "mass_flow": table.MASS_FLOW,
    "head": table.LENGTH,
    "efficiency": table.FRACTION,
    "power": table.POWER,
    "npsh_required": table.LENGTH,
    "diameter": table.LENGTH,
    "speed": table.ROTATIONAL_SPEED,
}
# In a heading these are more likely to be words, or part of a pump's name.
_NO_UNITS = frozenset(("at", "atd", "atg", "mt", "pc", "cmm", "gps"))
_LONGEST_RUN = 5
_LONGEST_JOINED = 7
# "Pump C (m)" is not in cm, nor "Head (m)" over "m" in mm.
_FALSE_PREFIX = re.compile(r"[cdm] m3?\b|[cdh] l|[km] lp|m gal\w* (?!d|per d)|i gpm")
_GARBLED_CUBE = re.compile(r"(?<![a-zA-Z])m(?:Â³|[?\ufffdüł]{1,2})(?=/)")

# In order of precedence: "NPSH head" is NPSH, "system head" is not the pump's, and
# "discharge head" is a head though "discharge" is a flow.
_WORDS = {
    "other": """npsha npshav npshavail npshd npshdisp available avail disponible disponivel
        disponibile vorhanden vorh margin system sys systeme sistema anlage anlagenkennlinie
        impianto reseau static friction loss losses drop suction inlet intake velocity specific
        time timestamp date datetime year month day hour zeit datum fecha temp temperature torque
        current amps voltage volts length distance elevation level depth price cost error
        uncertainty residual deviation tolerance vibration noise viscosity age index factor
        week sales count score rank population amount quantity weight""",
    "density": "sg density dichte densidad densite densita rho ρ",
    "npsh_required": """npsh npshr npshreq npshre npshrequired npsherf anpa haltedruckhohe
        汽蚀 кавитационный""",
    "efficiency": """efficiency eff effy effic effi eta η wirkungsgrad rendement rendimiento
        rendimento eficiencia efficienza efficacite sprawnosc verim verimi verkningsgrad кпд
        效率 効率""",
    "power": """power pwr pow bhp bkw horsepower shaft leistung wellenleistung leistungsbedarf
        leistungsaufnahme puissance potencia potenza vermogen moc guc gucu effekt мощность
        功率 動力 電力""",
    "head": """head heads tdh tph hd lift height pressure press dp δp deltap forderhohe
        foerderhoehe hohe druck hauteur hmt pression altura carga cabeza presion pressao amt adt
        prevalenza altezza pressione opvoerhoogte druk wysokosc podnoszenia basma yukseklik
        tryckhojd напор давление 扬程 揚程 양정""",
    "flow": """flow flows flowrate capacity cap discharge delivery forderstrom foerderstrom
        fordermenge foerdermenge volumenstrom durchfluss menge debit caudal gasto flujo capacidad
        vazao portata debiet capaciteit przeplyw wydajnosc debi flode подача расход
        производительность 流量 吐出量 유량""",
    "speed": """speed drehzahl vitesse velocidad velocita rotacao giri toerental obroty frequency
        freq frequenz hz частота 转速 回転""",
    "diameter": """diameter diam dia impeller trim rotor ø φ d2 laufrad laufraddurchmesser
        durchmesser diametre roue diametro impulsor rodete girante waaier srednica диаметр 叶轮""",
    "name": """name model pump curve series dataset type id tag product pumpe typ modell
        bezeichnung pompe modele bomba modelo pompa modello насос модель 型号""",
}
# A letter counts only where no word does.
_SYMBOLS = {
    "q": "flow",
    "qv": "flow",
    "qp": "flow",
    "vdot": "flow",
    "rate": "flow",
    "h": "head",
    "hm": "head",
    "ht": "head",
    "δh": "head",
    "p": "power",
    "e": "efficiency",
    "n": "speed",
    "d": "diameter",
    "t": "other",
    "x": "x",
    "y": "y",
}
# What marks a power or an efficiency as that of the motor, of the whole set, or of the liquid.
# These are parts of words, as German, Dutch, Swedish and Chinese join theirs.
_OF_MOTOR = r"""\bp[ ]?(1|el)\b|\belec\b|el[ey]?[ckt]?tr[iyo]|eleffekt|mot(o|eu)r|wire|silnik|электр
    |двигат|电机|电动|电功|電動|電力|モータ"""
NOT_OF_SHAFT = {
    "power": re.compile(
        rf"""{_OF_MOTOR}|\bp[ ]?(hyd?r?|h|u)\b|whp|water|wasser|agua|acqua|\beau\b|fluid|liquid
        |h?[iy]dr(au|o)l|useful|\butile?\b|nutz|nuttig|uzytecz|гидравл|полезн|水力|水動力|水功|有效""",
        re.VERBOSE,
    ),
    "efficiency": re.compile(
        rf"""{_OF_MOTOR}|overall|\btot|\bges\b|gesamt|global|ag+regat|gr(ou|u)pp?[eo]|conjunto|calkowit
        |complessiv|toplam|genel|общ|агрегат|机组|总|総合|volum|m[ea](c|ch|cc|k)ani|vfd|drive|wasser""",
        re.VERBOSE,
    ),
}
OF_SHAFT = re.compile(r"\b(p2|bhp|bkw|eje|eixo|arbre|albero|вал\w?)\b|shaft|brake|wellen|轴|軸")
# What may be said of a motor's power as well as of a pump's.
TAKEN_IN = re.compile(
    r"input|cons[ou]m|supply|mains|total|aufnahme|aufgenom|opgenom|entrada|entree|ingresso|pobo?r"
    r"|pobier|giris|потребл|输入|入力|消費"
)
# Words that say nothing of which curve a column belongs to.
_FILLER = """total dynamic differential diff required req requis requerido erf r in en em of at de
    da del la per rate volumetric volume vol manometrica manometrique totale developed brake
    absorbed absorbee hydraulic value p2 us vs versus"""
FILLER = frozenset(_FILLER.split())
_SHORTEST_MISSPELT = 5

_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−–", "-0123456789--")
_POWER_OF_TEN = r"10 ?(?:\^|\*\*) ?[({]?[-−–+]?\d[)}]?|10[-−–]\d|10⁻?[¹²³⁴⁵⁶]|1e[+-]?0?\d"
_ROUND = r"1(?:[,. ]?000){1,2}|10{1,5}|0[.,]0{0,3}1"
_FACTOR_WITH_SIGN = re.compile(
    rf"(?<![\d.])(?<!\d )(?:(?<![a-z])x|(?<=gpm)x|[×*·/]) ?({_POWER_OF_TEN}|{_ROUND})(?![\d.,])"
    rf"|(?<![\w.])({_POWER_OF_TEN})(?!\d)(?: ?[x×*·])?",
    re.IGNORECASE,
)
_FACTOR_BEFORE_UNIT = re.compile(
    rf"(?:(?<=[(\[])|(?<=\bin )|(?<=, ))({_ROUND}|k)(?:'?s)?(?: of| ?[x×*])? ?(?=([^)\]]+))",
    re.I,
)
_FACTOR_WORDS = {"hundred": 1e2, "thousand": 1e3, "million": 1e6, "k": 1e3}
_FACTOR_IN_WORDS = re.compile(r"\b(hundred|thousand|million)s?\b(?: of)?", re.IGNORECASE)


def to_si(number: float, unit: Unit, density: float | None = None) -> float:
    """The number in SI. A pressure is converted to a head."""
    weight = (density or REFERENCE_DENSITY) * GRAVITY if unit in PRESSURES else 1
    return unit.to_si(number) / weight


class _Word(str):
    """A lower-case word that keeps how it was `written`, to tell ML from mL."""

    __slots__ = ("written",)
    written: str

    def __new__(cls, written: str) -> "_Word":
        word = super().__new__(cls, written.casefold())
        word.written = written
        return word


def words_of(text: str) -> list[str]:
    """Lower-case words without accents.

    >>> words_of("Débit_max [m³/h]")
    ['debit', 'max', 'm3', 'h']
    """
    plain = _GARBLED_CUBE.sub("m3", text).replace("Î·", "η").replace("ł", "l")
    plain = unicodedata.normalize("NFKD", plain)
    plain = "".join(c for c in plain if not unicodedata.combining(c))
    return [_Word(word) for word in re.findall(r"[^\W_]+|%", plain)]


def _as_head(text: str) -> Unit | None:
    """The unit of head that the text spells. A column of water is read as a plain height."""
    if table.SPECIFIC_ENERGY.find(text) is table.SPECIFIC_ENERGY["J/kg"]:
        return SPECIFIC_ENERGY
    if height := table.LENGTH.find(re.sub(r"(?i)(?<=.)(l ?c|c ?l)$", "", text)):
        return height
    unit = table.PRESSURE.find(text) or table.PRESSURE.find(re.sub(r"(?i)(?<=..) ?[gd]$", "", text))
    if unit and unit.symbol.endswith(WATER_MARK):
        return table.LENGTH.find(unit.symbol.removesuffix(WATER_MARK))
    # No pump's curve is in millipascals.
    return unit and (table.PRESSURE.with_other_prefix(unit) or unit)


@lru_cache(maxsize=8192)
def _spelled(meaning: str, run: tuple[str, ...]) -> Unit | None:
    """The unit that these words spell. A slash may have stood between any two of them."""
    text = " ".join(run)
    if _FALSE_PREFIX.match(text.lower()) or "".join(run).lower() in _NO_UNITS:
        return None
    if meaning == "efficiency" and text.lower() == FRACTION.symbol:
        return FRACTION
    # Names such as P_kgcm2 lose their slash altogether. But "litres" is not litre/s.
    parts = run if meaning.endswith("flow") or len(text) > _LONGEST_JOINED else "".join(run)
    slashed = (f"{''.join(parts[:cut])}/{''.join(parts[cut:])}" for cut in range(1, len(parts)))
    find = _as_head if meaning in ("head", "npsh_required") else _DIMENSIONS[meaning].find
    units = filter(None, map(find, (text, *slashed)))
    return next(
        (unit for unit in units if meaning.endswith("flow") or unit in UNITS[meaning]), None
    )


def find_unit(meaning: str, words: Sequence[str]) -> tuple[Unit | None, list[str]]:
    """The longest run of words that spells a unit, and the other words.

    >>> unit, rest = find_unit("flow", words_of("Q (imp. gal/min)"))
    >>> unit.symbol, rest
    ('imp gpm', ['q'])
    """
    written = tuple(getattr(word, "written", word) for word in words)
    for length in range(min(len(words), _LONGEST_RUN) if meaning in _DIMENSIONS else 0, 0, -1):
        # From the right, as "Head in m" is not in inches.
        for start in range(len(words) - length, -1, -1):
            if unit := _spelled(meaning, written[start : start + length]):
                return unit, [*words[:start], *words[start + length :]]
    return None, list(words)


@lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    return text.lower() == "hz" or any(spelled_unit(meaning, text) for meaning in UNITS)


def spelled_unit(meaning: str, text: str) -> Unit | None:
    """The unit, if the text is nothing else."""
    plain = {'"': "in", "″": "in", "”": "in", "'": "ft", "′": "ft"}.get(text.strip(), text)
    run = tuple(getattr(word, "written", word) for word in words_of(plain))
    return _spelled(meaning, run) if meaning in UNITS and 0 < len(run) <= _LONGEST_RUN else None


@cache
def _meanings() -> dict[str, str]:
    return {word: meaning for meaning, text in _WORDS.items() for word in words_of(text)}


@lru_cache(maxsize=4096)
def meaning_of(word: str, *, fuzzy: bool = False) -> str:
    """What one word means. A `fuzzy` search allows for misspelling and joined words.

    >>> meaning_of("tdh"), meaning_of("effeciency", fuzzy=True), meaning_of("heat")
    ('head', 'efficiency', '')
    """
    known = _meanings()
    if found := known.get(word) or known.get(word.rstrip("0123456789")):
        return found
    if not fuzzy:
        return ""
    for whole, meaning in known.items():
        is_ideogram = whole[0] >= "\u1100"
        if (is_ideogram and whole in word) or (len(whole) > 3 and word.endswith(whole)):
            return meaning
        if len(whole) == len(word) > 3 and sorted(whole) == sorted(word) and whole[0] == word[0]:
            return meaning
    if len(word) < _SHORTEST_MISSPELT:
        return {"hed": "head", "flw": "flow", "flo": "flow"}.get(word, "")
    close = get_close_matches(word, [each for each in known if each[0] == word[0]], 1, 0.8)
    return known[close[0]] if close else ""


def split_joined(word: str) -> list[str]:
    """The words that one is made of. Of a quantity against flow, only the quantity is kept.

    >>> split_joined("headxflow"), split_joined("npshflow"), split_joined("maxflow")
    (['head'], ['npsh', 'flow'], ['maxflow'])
    """
    for cut in range(0 if meaning_of(word) else min(len(word), 20)):
        first, rest = word[:cut], word[cut:]
        second = re.sub("^(x|vs)", "", rest)
        flows = [each == "q" or meaning_of(each) == "flow" for each in (first, second)]
        other = second if flows[0] else first
        if any(flows) and meaning_of(other) not in ("", "flow", "name"):
            return [first, second] if second == rest else [other]
    return [word]


def meaning_of_words(words: list[str], *, fuzzy: bool = False) -> str:
    """The meaning of a heading's words taken together."""
    found = {meaning_of(word, fuzzy=fuzzy) for word in words}
    if "npsh_required" in found and "a" in words:
        return "other"
    named = next((meaning for meaning in _WORDS if meaning in found), "")
    symbol = next(filter(None, map(symbol_of, words)), "")
    # "Pump H" and "Q, impeller 2" are a head and a flow.
    if symbol in ("flow", "head", "x", "y") and named in ("name", "diameter", "speed"):
        return symbol
    return named or symbol


def symbol_of(word: str) -> str:
    return _SYMBOLS.get(word.rstrip("0123456789"), "")


def _factor_value(text: str) -> float:
    plain = text.lower().translate(_SUPERSCRIPTS)
    if plain in _FACTOR_WORDS:
        return _FACTOR_WORDS[plain]
    if plain.startswith(("0", "1e")):
        return float(plain.replace(",", "."))
    if re.fullmatch(_POWER_OF_TEN, text):
        return 10.0 ** int(re.sub(r"[^-\d]", "", plain[2:]))
    return float(re.sub(r"\D", "", plain))


def split_factor(text: str) -> tuple[float, str]:
    """What the numbers are to be multiplied by, and the heading without it.

    >>> split_factor("Q (10^-3 m3/s)"), split_factor("Flow (1000 gpm)"), split_factor("H 4x10")
    ((0.001, 'Q (  m3/s)'), (1000.0, 'Flow ( gpm)'), (1.0, 'H 4x10'))
    """
    match = next((m for m in _FACTOR_WITH_SIGN.finditer(text) if not _is_model_name(m)), None)
    match = match or _FACTOR_IN_WORDS.search(text)
    match = match or next(
        (m for m in _FACTOR_BEFORE_UNIT.finditer(text) if is_unit(m[2]) and not _is_prefix(m)), None
    )
    if not match:
        return 1.0, text
    return _factor_value(match[1] or match[2]), f"{text[: match.start()]} {text[match.end() :]}"


def _is_model_name(match: re.Match[str]) -> bool:
    """Whether X100 or the like is a model name. After a unit or a bracket it is a factor."""
    before = match.string[: match.start()].rstrip()
    is_placed = before.endswith(("(", "[")) or is_unit(re.split(r"[ (\[]", before)[-1])
    is_flow = bool(re.match(r"q\b|flow|capacity", match.string, re.IGNORECASE))
    return bool(re.fullmatch(r"X\d+|10-\d", match[0])) and not (is_placed or is_flow)


def _is_prefix(match: re.Match[str]) -> bool:
    """Whether the match is a unit's prefix, as the k of kW is, and not a factor."""
    return match[1] in "kK" and is_unit(f"k{match[2]}")
