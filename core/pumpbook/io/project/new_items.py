"""What a new item of a project starts as. It works as it stands, so adding it breaks nothing."""

from contextlib import suppress

from pumpbook.errors import InputError
from pumpbook.forms import Field, Form
from pumpbook.forms.editing import round_example
from pumpbook.io.project.element_kinds import ELEMENT_KINDS, PIPE_FIELDS
from pumpbook.io.project.forms import ProjectForms
from pumpbook.io.project.schema import ELEMENTS, Document, listing_at, node_at
from pumpbook.units import SI, UnitSystem
from pumpbook.units import quantities as q
from pumpbook.units.numbers import plain_number

_PIPE_CHOICE = {field.name for field in PIPE_FIELDS}
_PIPES = ("pipe", "profile", "lateral")
_FOR_DISCHARGE = ("control-valve", "balancing-valve", "circuits", "lateral", "air-valve")
_PROFILE_LENGTH = 1000


def kinds_for(path: str, *, is_closed_loop: bool = False) -> list[str]:
    """The kinds of element that can stand in the line at a path."""
    left_out: tuple[str, ...] = ("lateral", "air-valve", "draw-off") if is_closed_loop else ()
    if path.endswith("elements"):
        left_out += ("lateral", "air-valve", "draw-off")
    elif path.startswith("pumps"):
        left_out += (*_FOR_DISCHARGE, "draw-off", "profile")
    elif path == "suction":
        left_out += _FOR_DISCHARGE
    return [kind for kind in ELEMENT_KINDS if kind not in left_out]


def starting_text(field: Field, units: UnitSystem) -> str:
    """What a needed field holds until it is typed in."""
    if field.name == "profile_units":
        return "ft" if units.label(q.LENGTH) == "ft" else "m"
    return round_example(field, units) if field.example else ""


def starting_on_level(supply: Form, units: UnitSystem) -> str:
    """For a new wet well: about a metre above the level at which its pumps stop."""
    off_level = units.number(supply.entry("level").value or 0.0, q.LENGTH)
    rise = float(plain_number(units.number(1.0, q.LENGTH), 1))
    return f"{plain_number(off_level + rise, 6)} {units.label(q.LENGTH)}"


def _nearest_pipe(document: Document, path: str) -> Document:
    """The choices of the last pipe in this line, or else of the main line's."""
    main = ("suction", "discharge") if path.endswith("suction") else ("discharge", "suction")
    lines = (node_at(document, each) or () for each in (path, *main))
    pipes = (item for line in lines for item in reversed(line) if item["kind"] in _PIPES)
    return {name: text for name, text in next(pipes, {}).items() if name in _PIPE_CHOICE}


def _profile(document: Document, units: UnitSystem) -> str:
    """An even slope from the pump to the destination."""
    forms = ProjectForms(document)
    ends = forms["station"].entry("elevation").value, forms["destination"].entry("level").value
    start, end = (plain_number(units.number(each or 0.0, q.LENGTH), 6) for each in ends)
    return f"0\t{start}\n{_PROFILE_LENGTH}\t{end}"


def _circuit(document: Document, units: UnitSystem, count: int) -> Document:
    """One of so many. In a closed loop it has a balancing valve, for its share of the flow."""
    elements, forms = [new_item(document, "discharge", "pipe", units)], ProjectForms(document)
    with suppress(InputError):
        if forms.is_closed_loop:
            flow = plain_number(units.number(forms["duty"]["flow"] / count, q.FLOW), 4)
            elements.append({"kind": "balancing-valve", "flow": f"{flow} {units.label(q.FLOW)}"})
    return {"elements": elements}


def _element(document: Document, path: str, kind: str, units: UnitSystem) -> Document:
    flow = document.get("duty", {}).get("flow")
    if kind == "profile":
        (choice,) = (each for each in ELEMENT_KINDS[kind].fields if each.name == "profile_units")
        profile = {"profile": _profile(document, units), choice.name: starting_text(choice, units)}
        return _nearest_pipe(document, path) | profile
    if kind in _PIPES:
        return _nearest_pipe(document, path)
    if kind in ("equipment", "control-valve", "balancing-valve") and flow:
        return {"rated_flow" if kind == "equipment" else "flow": flow}
    if kind == "circuits":
        return {"circuits": [_circuit(document, units, 2) for _ in range(2)]}
    return {"flow": "0 m³/h"} if kind == "draw-off" else {}


def new_item(document: Document, path: str, kind: str = "", units: UnitSystem = SI) -> Document:
    listing, item = listing_at(path), Document({"kind": kind} if kind else {})
    fields = listing.item.fields_for(item)
    item |= {f.name: starting_text(f, units) for f in fields if f.example and not f.when}
    if listing is ELEMENTS:
        item |= _element(document, path, kind, units)
    elif path.endswith("branches"):
        level = document.get("destination", {}).get("level", "20 m")
        pipe = new_item(document, "discharge", "pipe", units)
        item |= {"discharge": [pipe], "destination": {"level": level}}
    elif path.endswith("circuits"):
        item |= _circuit(document, units, len(node_at(document, path) or ()) + 1)
    elif path == "pumps" or path.endswith(".family"):
        item["points"] = [{}, {}, {}, {}]
    return item
