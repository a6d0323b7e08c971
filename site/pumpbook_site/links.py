"""The fragment of a link: `name=value&...`, with the command's names and values."""

from collections.abc import Mapping
from urllib.parse import parse_qsl, quote, urlencode

from pumpbook.errors import InputError, quoted

LONGEST_FRAGMENT = 500_000
MOST_NAMES = 200


def read_fragment(fragment: str) -> dict[str, str]:
    """The names and values in the fragment of a link."""
    if len(fragment) > LONGEST_FRAGMENT or fragment.count("&") >= MOST_NAMES:
        raise InputError("link", "It is too long to be a pumpbook link. Ask for the link again.")
    named: dict[str, str] = {}
    # A fragment with no = is an anchor, not a set of inputs.
    for name, value in parse_qsl(fragment, keep_blank_values=True) if "=" in fragment else ():
        if named.setdefault(name, value) != value:
            raise InputError("link", f"It gives {quoted(name)} twice. Remove one.")
    return named


def write_fragment(named: Mapping[str, str]) -> str:
    """Names and values as the fragment of a link.

    >>> write_fragment({"flow": "500 gpm", "size": "1-1/2"})
    'flow=500%20gpm&size=1-1/2'
    """
    return urlencode(named, safe="/,:", quote_via=quote, errors="replace")
