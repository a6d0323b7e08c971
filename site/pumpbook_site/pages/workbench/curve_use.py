"""Gives a curve that was read or traced to a pump of the project."""

from pumpbook.io.curves.curve import Curve
from pumpbook.io.project import editing
from pumpbook.io.project.pumps import STAYS_IN_PLACE
from pumpbook.io.project.schema import PUMP, Document, node_at
from pumpbook_site.pages.workbench.tool import ToolHost

MOST_POINTS = PUMP.lists["points"].most
_TESTED = {"rated_speed": "speed", "rated_diameter": "impeller"}


def _without_samples(document: Document, fields: Document) -> Document:
    def replaced(pump: Document) -> Document:
        return {key: pump[key] for key in STAYS_IN_PLACE if key in pump} | fields

    return document | {
        "pumps": [replaced(p) if p.get("is_sample") else p for p in document["pumps"]]
    }


def use_curve(host: ToolHost, path: str, curve: Curve) -> None:
    """Give the curve to the pump at `path`, or to a new pump, as one edit that can be undone."""
    project, kept = host.project, curve.thinned(MOST_POINTS)
    fit = kept.simplest_fit
    fields = ({} if fit == "quadratic" else {"fit": fit}) | kept.project_fields()

    sentences = ["The curve is now in the project."]
    if path in project.forms.items("pumps"):
        old = {k: v for k, v in node_at(project.document, path).items() if k != "fit"}
        document = project.document
        if old.get("is_sample"):
            # Nothing that was made up for a sample may pass for the maker's, in any of its places.
            old, document = {}, _without_samples(document, fields)
        else:
            document = editing.with_part(document, path, lambda _: old | fields)
        project.change(document)
        if stale := [noun for key, noun in _TESTED.items() if key in old and key not in fields]:
            sentences.append(f"Check the tested {' and '.join(stale)}, kept from before.")
    else:
        project.change(editing.insert(project.document, "pumps", fields))
    host.close_tool()
    if kept is not curve:
        sentences.append(f"Its points were averaged down to the {MOST_POINTS} that a pump holds.")
    host.browser.offer_undo(" ".join(sentences))
