"""Sums of money as they are written. Money is a plain number, in any currency."""

import re

from pumpbook.units import table
from pumpbook.units.compound import normalize_spelling

# The families of quantity that may be typed with a currency.
FAMILIES = ("money", "cost per length", "energy price")

_CODES = (
    "usd|eur|gbp|cad|aud|nzd|chf|sek|nok|dkk|pln|czk|inr|pkr|cny|rmb|jpy|krw|sgd|myr|idr|php|thb"
    "|zar|kes|ngn|egp|aed|sar|brl|mxn|clp|cop|ars|rs|kr|zł|dollars?|euros?|pounds?|rupees?|pesos?"
)
_CURRENCY = re.compile(
    rf"(?:(?<![a-z])(?:us|ca?|au?|nz|r))?[$€£¥₹₩₱₦₺₽]|(?<![a-z])(?:{_CODES})(?![a-z])\.?",
    re.IGNORECASE,
)
_PRICE_UNIT = re.compile(r"(c|¢|ct|cents?|p|pence)?(?:/(.+))?", re.IGNORECASE)


def without_currency(text: str) -> str:
    """The text with no sign or name of a currency.

    >>> without_currency("$0.15/kWh"), without_currency("4000 EUR")
    ('0.15/kWh', '4000')
    """
    return _CURRENCY.sub(" ", text).strip()


def price_factor(spelled: str) -> float | None:
    """What turns a price in this unit into one per kWh, or None if it is no such unit.

    >>> price_factor("per kWh"), price_factor("c/kWh"), price_factor("/MWh")
    (1.0, 0.01, 0.001)
    """
    match = _PRICE_UNIT.fullmatch(normalize_spelling(spelled))
    if not match:
        return None
    # On an electricity bill, a unit is a kilowatt-hour.
    energy = table.ENERGY.find("kWh" if (match[2] or "unit").lower() == "unit" else match[2])
    if energy is None:
        return None
    return (0.01 if match[1] else 1.0) * table.ENERGY["kWh"].factor / energy.factor
