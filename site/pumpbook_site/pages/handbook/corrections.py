"""Entries of the page of printed errors: `place | printed | right | how we know`."""

import re

from markupsafe import Markup

from pumpbook_site.markup import join, tag
from pumpbook_site.pages.handbook.source import Block

LABELS = {
    "errors": ("Printed", "Right", "How we know"),
    "traps": ("Printed", "Take care", "How we know"),
    "doubts": ("Printed", "Perhaps", "Why we doubt it"),
}
_UNSAFE = "! "


def _scripted(text: str) -> Markup:
    """
    >>> _scripted("v_max = C^1.45.")
    Markup('v<sub>max</sub> = C<sup>1.45</sup>.')
    """
    parts = re.split(r"([\^_]−?\w+(?:\.\d+)?)", text)
    return join(
        tag("sup" if part[0] == "^" else "sub", part[1:]) if index % 2 else part
        for index, part in enumerate(parts)
    )


def corrections(block: Block) -> Markup:
    def entry(line: str) -> Markup:
        place, *parts = line.removeprefix(_UNSAFE).split(" | ")
        is_unsafe = line.startswith(_UNSAFE)
        return tag(
            "li.unsafe" if is_unsafe else "li",
            tag("h4", place, " ", tag("span.badge", "Unsafe") if is_unsafe else None),
            (
                tag("p", tag("span.role", label), " ", tag("span", _scripted(text)))
                for label, text in zip(LABELS[block.kind], parts, strict=True)
            ),
        )

    return tag(f"ul.corrections.{block.kind}", map(entry, block.lines))
