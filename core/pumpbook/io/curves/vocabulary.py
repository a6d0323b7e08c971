"""The words of a column's heading: its quantity in several languages, its unit and its factor."""

import re
import unicodedata
from difflib import get_close_matches
from functools import lru_cache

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
HEIGHTS = (table.LENGTH["m"], table.LENGTH["ft"])
# Energy per unit of mass, which a project takes as metres.
SPECIFIC_ENERGY = Unit("J/kg", 1 / GRAVITY)
UNITS: dict[str, tuple[Unit, ...]] = {
    "flow": (*table.FLOW.units, *(table.FLOW[symbol] for symbol in ("L/d", "mL/min", "mL/s"))),
    "head": (*HEIGHTS, *(table.LENGTH[s] for s in ("cm", "mm", "in")), *PRESSURES, SPECIFIC_ENERGY),
    "efficiency": (PERCENT, FRACTION),
    "power": tuple(table.POWER[symbol] for symbol in ("kW", "hp", "W", "metric hp")),
    "npsh_required": (*HEIGHTS, *PRESSURES[:3]),
    "diameter": tuple(table.LENGTH[symbol] for symbol in ("mm", "in", "cm", "m")),
    "speed": (RPM,),
}

_DIMENSIONS = {
    "flow": table.FLOW,
    "mass_flow": table.MASS_FLOW,
    "efficiency": table.FRACTION,
    "power": table.POWER,
    "diameter": table.LENGTH,
    "speed": table.ROTATIONAL_SPEED,
}
_LONGEST_RUN = 5
_LONGEST_JOINED = 7
# "Pump C (m)" is not in cm, nor "Head (m)" over "m" in mm. The rest are likelier to be words.
_NO_UNIT = re.compile(
    r"[cdm] m3?\b|[cdh] l|[km] lp|m gal\w* (?!d|per d)|i gpm|(a ?t ?[dg]?|m ?t|p ?c|c ?mm|gps)$",
    re.IGNORECASE,
)
_GARBLED_CUBE = re.compile(r"(?<![a-zA-Z])m(?:Â³|[?\ufffdüł]{1,2})(?=/)")

# Without accents, and in order of precedence: "NPSH head" is NPSH, "system head" is not the
# pump's, and "discharge head" is a head though "discharge" is a flow.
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
    "flow": ("q", "qv", "qp", "vdot", "rate"),
    "head": ("h", "hm", "ht", "δh"),
    "power": ("p",),
    "efficiency": ("e",),
    "speed": ("n",),
    "diameter": ("d",),
    "other": ("t",),
    "x": ("x",),
    "y": ("y",),
}
# What a digitiser's X and Y are, unless other headings name the flow and the head.
AXES = {"x": "flow", "y": "head"}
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

_TEN_TO = r"10(?: ?(?:\^|\*\*) ?[({]?[-−–+]?\d[)}]?|[-−–]\d|⁻?[¹²³⁴⁵⁶])|1e[+-]?0?\d"
_ROUND = r"1(?:[,. ]?000){1,2}|10{1,5}|0[.,]0{0,3}1"
# A factor has a sign before it, is a power of ten, is a word, or stands before a `unit`.
_FACTOR = re.compile(
    rf"(?<![\d.])(?<!\d )(?:(?<![a-z])x|(?<=gpm)x|[×*·/]) ?({_TEN_TO}|{_ROUND})(?![\d.,])"
    rf"|(?<![\w.])({_TEN_TO})(?!\d)(?: ?[x×*·])?"
    r"|\b(hundred|thousand|million)s?\b(?: of)?"
    rf"|(?:(?<=[(\[])|(?<=\bin )|(?<=, ))({_ROUND})(?:'?s)?(?: of| ?[x×*])? ?(?=(?P<unit>[^)\]]+))",
    re.IGNORECASE,
)
_FACTOR_WORDS = {"hundred": 1e2, "thousand": 1e3, "million": 1e6}


def to_si(number: float, unit: Unit, density: float | None = None) -> float:
    """The number in SI. A pressure is converted to a head."""
    weight = (density or REFERENCE_DENSITY) * GRAVITY if unit in PRESSURES else 1
    return unit.to_si(number) / weight


def written_words(text: str) -> list[str]:
    """Words without accents. They keep their case, which tells ML from mL.

    >>> written_words("Débit_max [m³/h]")
    ['Debit', 'max', 'm3', 'h']
    """
    plain = _GARBLED_CUBE.sub("m3", text).replace("Î·", "η").replace("ł", "l")
    letters = (c for c in unicodedata.normalize("NFKD", plain) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+|%", "".join(letters))


def words_of(text: str) -> list[str]:
    return [word.casefold() for word in written_words(text)]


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
    """The unit that these words spell: one of UNITS, or any flow. A slash may have been lost."""
    text, is_flow = " ".join(run), meaning.endswith("flow")
    if not (is_flow or meaning in UNITS) or _NO_UNIT.match(text):
        return None
    if (meaning, text.lower()) == ("efficiency", FRACTION.symbol):
        return FRACTION
    # In P_kgcm2 the slash was inside a word. But "litres" is not litre/s.
    parts = run if is_flow or len(text) > _LONGEST_JOINED else "".join(run)
    slashed = (f"{''.join(parts[:cut])}/{''.join(parts[cut:])}" for cut in range(1, len(parts)))
    find = _DIMENSIONS[meaning].find if meaning in _DIMENSIONS else _as_head
    units = filter(None, map(find, (text, *slashed)))
    return next((unit for unit in units if is_flow or unit in UNITS[meaning]), None)


def find_unit(meaning: str, text: str) -> tuple[Unit | None, str]:
    """The longest run of words that spells a unit, and the other words.

    >>> unit, rest = find_unit("flow", "Q (imp. gal/min)")
    >>> unit.symbol, rest
    ('imp gpm', 'Q')
    """
    words = tuple(written_words(text))
    for length in range(min(len(words), _LONGEST_RUN), 0, -1):
        # From the right, as "Head in m" is not in inches.
        for start in range(len(words) - length, -1, -1):
            if unit := _spelled(meaning, words[start : start + length]):
                return unit, " ".join(words[:start] + words[start + length :])
    return None, " ".join(words)


@lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    return text.lower() == "hz" or any(spelled_unit(meaning, text) for meaning in UNITS)


def spelled_unit(meaning: str, text: str) -> Unit | None:
    """The unit, if the text is nothing else."""
    plain = {'"': "in", "″": "in", "”": "in", "'": "ft", "′": "ft"}.get(text.strip(), text)
    run = tuple(written_words(plain))
    return _spelled(meaning, run) if 0 < len(run) <= _LONGEST_RUN else None


_MEANINGS = {word: meaning for meaning, text in _WORDS.items() for word in words_of(text)}


@lru_cache(maxsize=4096)
def meaning_of(word: str, *, fuzzy: bool = False) -> str:
    """What one word means. A `fuzzy` search allows for misspelling and joined words.

    >>> meaning_of("tdh"), meaning_of("effeciency", fuzzy=True), meaning_of("heat")
    ('head', 'efficiency', '')
    """
    word = word.casefold()
    found = _MEANINGS.get(word) or _MEANINGS.get(word.rstrip("0123456789"), "")
    if found or not fuzzy:
        return found
    for whole, meaning in _MEANINGS.items():
        is_part = whole in word if whole >= "\u1100" else len(whole) > 3 and word.endswith(whole)
        if is_part or (len(word) > 3 and (whole[0], sorted(whole)) == (word[0], sorted(word))):
            return meaning
    if len(word) < _SHORTEST_MISSPELT:
        return {"hed": "head", "flw": "flow", "flo": "flow"}.get(word, "")
    close = get_close_matches(word, [each for each in _MEANINGS if each[0] == word[0]], 1, 0.8)
    return _MEANINGS[close[0]] if close else ""


def split_joined(word: str) -> list[str]:
    """The words that one is made of. Of a quantity against flow, only the quantity is kept.

    >>> split_joined("headxflow"), split_joined("npshflow"), split_joined("maxflow")
    (['head'], ['npsh', 'flow'], ['maxflow'])
    """
    for cut in range(0 if meaning_of(word) else min(len(word), 20)):
        first, rest = word[:cut], word[cut:]
        second = re.sub("(?i)^(x|vs)", "", rest)
        flows = [each in ("q", "Q") or meaning_of(each) == "flow" for each in (first, second)]
        other = second if flows[0] else first
        if any(flows) and meaning_of(other) not in ("", "flow", "name"):
            return [first, second] if second == rest else [other]
    return [word]


def meaning_of_words(text: str, *, fuzzy: bool = False) -> str:
    """The meaning of a heading's words taken together."""
    words = words_of(text)
    found = {meaning_of(word, fuzzy=fuzzy) for word in words}
    if "npsh_required" in found and "a" in words:
        return "other"
    named = next((meaning for meaning in _WORDS if meaning in found), "")
    letters = (word.rstrip("0123456789") for word in words)
    symbol = next((each for word in letters for each, own in _SYMBOLS.items() if word in own), "")
    # "Pump H" and "Q, impeller 2" are a head and a flow.
    if symbol in ("flow", "head", "x", "y") and named in ("name", "diameter", "speed"):
        return symbol
    return named or symbol


def split_factor(text: str) -> tuple[float, str]:
    """What the numbers are to be multiplied by, and the heading without it.

    >>> split_factor("Q (10^-3 m3/s)"), split_factor("Flow (1000 gpm)"), split_factor("H 4x10")
    ((0.001, 'Q (  m3/s)'), (1000.0, 'Flow ( gpm)'), (1.0, 'H 4x10'))
    """
    for match in _FACTOR.finditer(text):
        before, after = text[: match.start()], text[match.end() :]
        # X100 or 10-4 is a model, unless it is in a flow's heading or after a bracket or a unit.
        is_placed = re.search(r"(?i)^(q\b|flow|capacity)|[(\[] ?$", before)
        follows_unit = is_unit(re.split(r"[ (\[]", before.rstrip())[-1])
        is_model = re.fullmatch(r"X\d+|10-\d", match[0]) and not (is_placed or follows_unit)
        if not is_model and (not match["unit"] or is_unit(match["unit"])):
            return _factor_value(next(filter(None, match.groups())).lower()), f"{before} {after}"
    return 1.0, text


def _factor_value(text: str) -> float:
    if re.fullmatch(_TEN_TO, text):
        exponent = re.sub("[−–]", "-", unicodedata.normalize("NFKC", text[2:]))
        return float("1e" + re.sub(r"[^-\d]", "", exponent))
    digits = text.replace(",", ".") if text[0] == "0" else re.sub(r"\D", "", text)
    return _FACTOR_WORDS.get(text) or float(digits)
