"""Marks the trade's words in a label, so that a tap shows their definition from the glossary."""

import re
from functools import lru_cache

from markupsafe import Markup

from pumpbook_site.markup import join, tag

# The words in a label, by the id of their entry in the glossary. The first that matches is used.
TERMS = {
    "total-head-tdh": r"(?:total|design) head(?: \(TDH\))?|operating head",
    "npsh-available-npsha": r"NPSH available(?: \(NPSHa\))?",
    "npsh-required-npshr-npsh3": r"NPSH required(?: \(NPSHr\))?",
    "npsh-margin": r"NPSH margin|NPSH to provide|margin over required",
    "best-efficiency-point-bep": r"BEP|best-efficiency",
    "maximum-suction-lift": r"maximum (?:suction )?lift",
    "suction-lift": r"suction lift",
    "operating-point": r"operating flow",
    "design-flow": r"^design flow$",
    "pressure-rise": r"(?:design )?pressure rise",
    "shaft-power": r"shaft power",
    "hydraulic-power": r"hydraulic power",
    "shut-off-head": r"shut-off head",
    "churn": r"churn",
    "static-head": r"static head",
    "head-loss": r"head loss",
    "suction-specific-speed": r"suction specific speed",
    "specific-speed": r"specific speed",
    "thoma-number": r"Thoma number",
    "submergence": r"submergence(?= needed)|minimum submergence",
    "acceleration-head": r"acceleration head",
    "drawdown": r"drawdown",
    "reynolds-number": r"Reynolds number",
    "friction-factor": r"friction factor",
    "equivalent-length": r"equivalent length",
    "k-loss-coefficient": r"loss coefficient",
    "cv-and-kv": r"^[CK]v",
    "authority": r"authority",
    "deposit-velocity": r"deposit velocity",
    "vapour-pressure": r"vapour pressure",
    "specific-gravity-sg": r"specific gravity",
    "bulk-modulus": r"bulk modulus",
}
_PATTERNS = {key: re.compile(rf"\b(?:{words})(?!\w)", re.I) for key, words in TERMS.items()}


@lru_cache(maxsize=1024)
def with_term(label: str) -> Markup:
    """The label, with its term marked. The page's script makes the mark a button.

    >>> print(with_term("Flow at BEP"))
    Flow at <span data-term="best-efficiency-point-bep">BEP</span>
    """
    for key, pattern in _PATTERNS.items():
        if found := pattern.search(label):
            term = tag("span", found[0], data_term=key)
            return join(label[: found.start()], term, label[found.end() :])
    return join(label)
