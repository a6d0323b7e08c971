"""Gives a curve that was read or traced to a pump of the project, with the rest of its family."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isclose, log

from pumpbook.errors import InputError, Message, Text, quoted, sentences
from pumpbook.forms import Form
from pumpbook.io.curves.curve import Curve
from pumpbook.io.curves.model import CurveDetails
from pumpbook.io.curves.source_picture import SourcePicture
from pumpbook.io.project import editing
from pumpbook.io.project.pictures import PICTURE, picture_fields
from pumpbook.io.project.pumps import STAYS_IN_PLACE
from pumpbook.io.project.schema import PUMP, Document, node_at
from pumpbook.pumps.maker_curves import MOST_CURVES, SAME_SIZE, MakerCurve, curve_set
from pumpbook_site.pages.workbench.tool import ToolHost

MOST_POINTS = PUMP.lists["points"].most
_MOST_FAMILY_POINTS = PUMP.lists["family"].item.lists["points"].most
_TESTED = {"rated_speed": "speed", "rated_diameter": "impeller"}
_NEEDS_NO_CHECK = (*STAYS_IN_PLACE, *_TESTED, "name", "kind", "is_sample", "curve_for")
_SETTING_UNIT = r"""(?:mm|cm|inch(?:es)?|in|rpm|r/min|1/min|u/min|tr/min|min-1|min⁻¹|m)\b|["″]"""
_SETTING_WORD = r"[ø⌀∅]|(?<![a-z])(?:impeller|imp|diameter|dia|trim|speed|d2|d|n)(?![a-z])"
# What a reader calls a curve that has no name of its own.
_PLACEHOLDER = re.compile(r"\b(?:curve|sheet|table|column|page) ?\d+\b")


def without_settings(text: str, facts: CurveDetails) -> str:
    """The text without the curve's own diameter and speed.

    A bare number is kept, since 65-200 and 65-250 are two models. In 65-200/219 it is a diameter.
    """
    for amount in filter(None, (facts.diameter, facts.speed)):
        whole, _, part = f"{amount.number:g}".partition(".")
        whole = f"{whole[:-3]}[., ]?{whole[-3:]}" if whole[3:] else whole
        number = rf"(?<![\d.,]){whole}" + (rf"[.,]{part}0*" if part else r"(?:[.,]0+)?") + r"(?!\d)"
        marked = rf"(?:(?:{_SETTING_WORD})[ .:=_]*)+{number}(?:[ _]*(?:{_SETTING_UNIT}))?"
        pattern = rf"{marked}|{number}[ _]*(?:{_SETTING_UNIT})|^{number}$|(-\d+)/{number}"
        text = re.sub(pattern, r"\1", text, flags=re.IGNORECASE)
    return re.sub(r"\(\s*\)|\[\s*\]", "", text).strip(" ,;:-_/@")


def _identity(curve: Curve) -> object:
    """All that is known of which pump a curve is for, but for its impeller and its speed."""
    facts = curve.facts
    name, variant = (without_settings(x, facts).casefold() for x in (facts.name, facts.variant))
    words = re.findall(r"[^\W_]+", f"{name} {_PLACEHOLDER.sub('', variant)}")
    rest = replace(facts, name="", variant="", diameter=None, speed=None)
    return words, rest, curve.diameter is None, curve.speed is None


def _is_at_same_setting(first: Curve, second: Curve) -> bool:
    pairs = ((first.diameter, second.diameter), (first.speed, second.speed))
    return all(isclose(a or 0.0, b or 0.0, rel_tol=SAME_SIZE) for a, b in pairs)


def family_among(curves: Sequence[Curve], chosen: Curve) -> list[Curve]:
    """Those of a file's curves that are the chosen pump with another impeller or at another speed.

    A curve whose name differs in anything else is taken for another model or number of stages.
    If two of them share a setting, the file holds pumps that its names do not tell apart.
    """
    identity = _identity(chosen)
    alike = [chosen]
    for curve in curves:
        if _identity(curve) == identity:
            twin = next((each for each in alike if _is_at_same_setting(each, curve)), None)
            if twin is None:
                alike.append(curve)
            elif twin.traces["head"] != curve.traces["head"]:
                return []
    return alike[1:]


def _fields(curve: Curve) -> Document:
    fit = curve.simplest_fit
    return ({} if fit == "quadratic" else {"fit": fit}) | curve.project_fields()


def _member_fields(curve: Curve) -> Document:
    return {key.removeprefix("rated_"): x for key, x in _fields(curve).items() if key != "name"}


def _family_fields(chosen: Curve, family: Sequence[Curve]) -> tuple[list[Document], list[Text]]:
    """The curves that agree with the chosen one, as a project holds them, and what was changed."""

    def distance(curve: Curve) -> list[float]:
        pairs = ((curve.speed, chosen.speed), (curve.diameter, chosen.diameter))
        return [abs(log(own / main)) if own and main else 0.0 for own, main in pairs]

    nearest, main = sorted(family, key=distance), chosen.pump_curve()
    kept: list[Curve] = []
    members: tuple[MakerCurve, ...] = ()
    notes: list[Text] = []
    for given in nearest[:MOST_CURVES]:
        curve = given.thinned(_MOST_FAMILY_POINTS)
        try:
            member = MakerCurve(curve.pump_curve(), diameter=curve.diameter, speed=curve.speed)
            curve_set(main, chosen.diameter, chosen.speed, (*members, member))
        except InputError as error:
            name = quoted(curve.label) if curve.label else "A curve"
            notes.append(Message("{name} is left out. {why}", name=name, why=error.problem))
            continue
        kept, members = [*kept, curve], (*members, member)
        if curve is not given:
            notes.append(f"Its other curves were averaged down to {_MOST_FAMILY_POINTS} points.")
    if nearest[MOST_CURVES:]:
        notes.append(f"A pump holds {MOST_CURVES} other curves, so only the nearest are kept.")
    kept.sort(key=lambda curve: (curve.speed or 0.0, curve.diameter or 0.0), reverse=True)
    # A speed that they all share is left to the main curve, so that it is corrected in one place.
    shared = [
        name
        for name in ("speed", "diameter")
        if all(getattr(each, name) == getattr(chosen, name) for each in kept)
    ]
    fields = [{k: v for k, v in _member_fields(each).items() if k not in shared} for each in kept]
    return fields, list(dict.fromkeys(notes))


def family_changes(chosen: Curve, family: Sequence[Curve]) -> list[Text]:
    """What `use_curve` would leave out of the family, and why."""
    return _family_fields(chosen, family)[1]


def _installation(pump: Document) -> Document:
    return {key: pump[key] for key in STAYS_IN_PLACE if key in pump}


def _without_samples(document: Document, fields: Document) -> Document:
    pumps = [_installation(p) | fields if p.get("is_sample") else p for p in document["pumps"]]
    return document | {"pumps": pumps}


def _outdated_settings(old: Document, new: Document) -> list[str]:
    """A trim or a speed that would take the pump off the curve that was chosen from a family."""
    varied = {
        setting
        for pump in (old, new)
        for member in pump.get("family", ())
        for setting, name in (("trim", "diameter"), ("speed", "speed"))
        if member.get(name) not in (None, pump.get(f"rated_{name}"))
    }
    return [setting for setting in ("trim", "speed") if setting in varied and setting in old]


def _left_over(form: Form, rest: Document) -> Iterator[str]:
    """Names what a new curve takes over from the old pump, since it may be another model."""
    if tested := [noun for key, noun in _TESTED.items() if key in rest]:
        yield f"Check the tested {' and '.join(tested)}, kept from before."
    if form.entry("curve_for").value == "stage":
        yield "The curve is taken to be for one stage, as the pump's form says. Check that it is."
    others = (each for each in PUMP.fields if each.name not in _NEEDS_NO_CHECK)
    if labels := [each.label for each in others if each.name in rest]:
        yield f"Check what the pump has kept: {', '.join(labels)}."


def _over_old_pump(
    form: Form, old: Document, fields: Document, *, is_whole: bool
) -> tuple[Document, list[str]]:
    """The pump with its new curve, and what the reader must know of what went and what stayed."""
    if form.entry("kind").value == "displacement":
        return _installation(old) | fields, ["It replaces the displacement pump."]
    said, cleared = [], _outdated_settings(old, fields)
    if cleared:
        said.append(f"Its {' and '.join(cleared)} went back to 100%, to run on this curve.")
    if old.get("family") and "family" not in fields:
        said.append("The other curves of the old pump were removed.")
    if PICTURE in old and PICTURE not in fields:
        said.append("The picture of the old curve was removed.")
    blank = [key for key in _TESTED if key in old and key not in fields]
    if blank and is_whole and old.get("points"):
        nouns = " and ".join(_TESTED[key] for key in blank)
        said.append(f"The old curve's tested {nouns} went with it. Give the new one's, if known.")
        cleared += blank
    rest = {k: v for k, v in old.items() if k not in ("fit", "family", PICTURE, *cleared)}
    return rest | fields, [*said, *_left_over(form, {k: rest[k] for k in rest if k not in fields})]


def family_owner(host: ToolHost, path: str) -> str:
    """The pump, if `path` is that of its list of other curves or of one of them."""
    pump, is_family, number = path.partition(".family")
    forms = host.project.forms
    is_listed = is_family and pump in forms.items("pumps") and (not number or path in forms.forms)
    return pump if is_listed else ""


def use_as_other_curves(
    host: ToolHost, path: str, curves: Sequence[Curve], remarks: Sequence[Text]
) -> None:
    """The first replaces the curve at `path`, if there is one, and the rest are added.

    An impeller and a speed stay as they were typed, unless the curve states its own.
    """
    owner, document = family_owner(host, path), host.project.document
    kept = [curve.thinned(_MOST_FAMILY_POINTS) for curve in curves]
    added, family = list(map(_member_fields, kept)), f"{owner}.family"
    if path != family:
        first = added.pop(0)
        document = editing.with_part(
            document, path, lambda old: {k: v for k, v in old.items() if k != "fit"} | first
        )
    if len(host.project.forms.items(family)) + len(added) > MOST_CURVES:
        raise InputError("", f"A pump holds {MOST_CURVES} other curves at most. Remove some.")
    for fields in added:
        document = editing.insert(document, family, fields)
    host.project.change(document)
    host.close_tool()
    said = ["They are now among the pump's other curves."]
    if not kept[1:]:
        said = ["It is now one of the pump's other curves."]
    if kept != list(curves):
        said.append(f"The points were averaged down to {_MOST_FAMILY_POINTS}.")
    host.browser.offer_undo(sentences(*said, *remarks))


def use_curve(
    host: ToolHost,
    path: str,
    curve: Curve,
    family: Sequence[Curve] = (),
    *,
    picture: SourcePicture | None = None,
    remarks: Sequence[Text] = (),
    is_whole: bool = False,
) -> None:
    """Give the curve to the pump at `path`, or to a new pump, as one edit that can be undone.

    `family` holds the same pump's other curves, each with its diameter or its speed. If `path`
    is that of one of a pump's other curves, only that one is replaced. Otherwise the pump keeps
    the `picture` that the curves were read from. The reader is told any `remarks`. If the curve
    `is_whole`, a speed or a diameter that it lacks is not taken over from the curve it replaces.
    """
    if family_owner(host, path):
        use_as_other_curves(host, path, [curve], remarks)
        return
    project, kept = host.project, curve.thinned(MOST_POINTS)
    fields = _fields(kept)
    said: list[Text] = ["The curve is now in the project."]
    others, notes = _family_fields(kept, family) if family else ([], [])
    if others:
        # The pump can now be set to any of its curves, so it is not named after one of them.
        name = without_settings(fields.pop("name", ""), kept.facts)
        fields = ({"name": name} if name else {}) | fields | {"family": others}
        count = "other curve" if len(others) == 1 else f"{len(others)} other curves"
        said = [f"The curve is now in the project, with the pump's {count}."]
    if picture:
        fields[PICTURE] = picture_fields(picture, kept.facts.density)
        said.append("Its picture is under the charts.")

    if project.started:
        said.append("The whole system now replaces the job's questions.")
    if path in project.forms.items("pumps"):
        old = node_at(project.document, path)
        if old.get("is_sample"):
            # Nothing that was made up for a sample may pass for the maker's, in any of its places.
            project.change(_without_samples(project.document, fields))
        else:
            pump, changes = _over_old_pump(project.forms[path], old, fields, is_whole=is_whole)
            project.change(editing.with_part(project.document, path, lambda _: pump))
            said += changes
    else:
        project.change(editing.insert(project.document, "pumps", fields))
    host.close_tool()
    if kept is not curve:
        said.append(f"Its points were averaged down to the {MOST_POINTS} that a pump holds.")
    host.browser.offer_undo(sentences(*said, *notes, *remarks))
