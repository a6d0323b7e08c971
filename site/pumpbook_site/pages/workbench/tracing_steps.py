"""What the tracer asks for at each step: its prompt, its boxes and its buttons."""

from contextlib import suppress

from markupsafe import Markup

from pumpbook.errors import InputError, Text
from pumpbook.units import UnitSystem
from pumpbook.units.numbers import plain_number
from pumpbook_site.markup import Child, button, join, tag
from pumpbook_site.pages.workbench.curve_controls import (
    LONGEST_NAME,
    SETTINGS,
    labelled,
    unit_select,
)
from pumpbook_site.pages.workbench.traced_curve import (
    CORNERS,
    CROSSINGS,
    NOUNS,
    TracedCurve,
    TracingStep,
)
from pumpbook_site.pages.workbench.traced_family import NAME, setting_of, setting_unit
from pumpbook_site.pages.workbench.tracing import HEAD_CURVE, STEPS, Tracing
from pumpbook_site.widgets.results import notices

_NEEDED = STEPS[:3]
_OPTIONAL = [step for step in STEPS[3:] if step[0] in NOUNS]
_TITLES = {CORNERS: "Straighten a photograph", CROSSINGS: "Efficiency from contours"}


def _title(step: TracingStep) -> str:
    if step in _TITLES:
        return _TITLES[step]
    noun = NOUNS[step[0]]
    return f"{noun[0].upper()}{noun[1:]} {step[1]}"


def prompt(tracing: Tracing) -> Text:
    """The one thing to do next."""
    try:
        if tracing.step == CORNERS:
            return _corners_prompt(tracing)
        if tracing.step == CROSSINGS:
            return _crossings_prompt(tracing)
        return _axis_prompt(tracing) if tracing.step[1] == "axis" else _curve_prompt(tracing)
    except InputError as error:
        return error.problem


def _corners_prompt(tracing: Tracing) -> str:
    if (count := len(tracing.places)) < 4:
        return f"Tap the four corners of the chart's frame, in any order. {4 - count} to go."
    tracing.traced.check_corners()
    return "The blue grid should run with the chart's. Drag a corner if not, then press Straighten."


def _axis_prompt(tracing: Tracing) -> str:
    traced, quantity, count = tracing.traced, tracing.step[0], len(tracing.places)
    noun = NOUNS[quantity]
    if count < 3:
        return (
            f"Tap a numbered tick near the start of the {noun} axis.",
            f"Tap a numbered tick near the far end of the {noun} axis.",
            "Tap a third numbered tick, near the middle, to check that the scale is even.",
        )[count]
    if not any(traced.text(quantity, index) for index in range(count)):
        return "Type the value at each mark, and choose their unit."
    kind = "logarithmic" if quantity in traced.logarithmic else "even"
    doubt = traced.doubt(quantity) or (traced.skew_doubt() if quantity == "head" else "")
    return doubt or f"The {count} marks agree: the axis is {kind}. Press Next."


def _curve_prompt(tracing: Tracing) -> str:
    traced, quantity, places = tracing.traced, tracing.step[0], tracing.places
    noun = NOUNS[quantity]
    traced.calibration(quantity)
    if tracing.is_following and places:
        return f"Tap the {noun} curve where it is still to be followed."
    if tracing.is_following and tracing.family.index and quantity == "head":
        return "Tap the next head curve once, away from other lines. The axes stay as they are."
    if tracing.is_following:
        return f"Tap the {noun} curve once, away from other lines. It is followed to both ends."
    if not places:
        return f"Tap along the {noun} curve, from end to end. Six to ten points are enough."
    tracing.family.details(tracing.family.index)
    flow, value = map(plain_number, traced.read(quantity, places[tracing.selected]))
    across, up = (unit.symbol for unit in (traced.units["flow"], traced.units[quantity]) if unit)
    return (
        f"Point {tracing.selected + 1} of {len(places)} is {value} {up} at {flow} {across}. "
        "Drag a point to move it, or tap to add one."
    )


def _crossings_prompt(tracing: Tracing) -> str:
    traced, places = tracing.traced, tracing.places
    traced.calibration("head")
    if not places:
        return "Tap where an efficiency contour crosses the head curve."
    values = [traced.value(CROSSINGS[0], index) for index in range(len(places))]
    flow, unit = traced.read("head", places[tracing.selected])[0], traced.units["flow"]
    assert unit
    return (
        f"Crossing {tracing.selected + 1} is {plain_number(values[tracing.selected])} % at "
        f"{plain_number(flow)} {unit.symbol}. Tap the next one, on either side of the best."
    )


def _is_done(traced: TracedCurve, step: TracingStep) -> bool:
    count = len(traced.places(step))
    with suppress(InputError):
        if step == CORNERS:
            traced.check_corners()
        elif step == CROSSINGS:
            for index in range(count):
                traced.value(step[0], index)
        elif step[1] == "axis":
            traced.axis(step[0])
        return count > 1
    return False


def _box(
    traced: TracedCurve, label: str, mark: tuple[str, int], fault: Text | None, hint: str = ""
) -> Markup:
    name, is_name = f"{mark[0]}-{mark[1] + 1}", mark[0] == NAME
    box = tag(
        "input",
        type="text",
        inputmode="decimal" if mark[0] not in (NAME, "diameter") else None,
        maxlength=LONGEST_NAME if is_name else None,
        autocomplete="off",
        name=name,
        id=f"field-{name}",
        value=traced.typed.get(mark, ""),
        placeholder=hint or None,
        aria_invalid="true" if fault else None,
    )
    return labelled(label, name, tag("div.box", box), ".wide" * is_name)


def _value_boxes(tracing: Tracing, count: int, units: UnitSystem, *more: Child) -> Markup:
    """A box for the value at each of `count` marks, and what is wrong with any of them."""
    traced, owner, boxes, faults = tracing.traced, tracing.step[0], [], []
    for index in range(count):
        fault = None
        try:
            traced.value(owner, index)
        except InputError as error:
            fault = error.problem if traced.text(owner, index) else None
        label = f"Crossing {index + 1}, %" if tracing.step == CROSSINGS else f"At mark {index + 1}"
        boxes.append(_box(traced, label, (owner, index), fault))
        faults += [fault] if fault else []
    return join(tag("div.fields.axis", boxes, more), notices(faults, units, "fail"))


def _axis_controls(tracing: Tracing, units: UnitSystem) -> Child:
    traced, quantity = tracing.traced, tracing.step[0]
    name, following = f"{quantity}-unit", STEPS[STEPS.index(tracing.step) + 1]
    unit = labelled("Unit", name, unit_select(name, quantity, traced.units.get(quantity)))
    is_on = quantity in traced.logarithmic
    switch = tag("input", type="checkbox", name=f"{quantity}-logarithmic", checked=is_on)
    toggle = tag("div.field.scale", tag("label.toggle", switch, "Logarithmic"))
    onward, is_sound = f"Next: {NOUNS[following[0]]} {following[1]}", False
    with suppress(InputError):
        is_sound = not traced.doubt(quantity)
        onward = "Next, without a third mark" if len(tracing.places) == 2 else onward
    return (
        _value_boxes(tracing, max(len(tracing.places), 3), units, unit, toggle),
        tag("div.actions", button(onward, "next", style=".main" * is_sound)),
    )


def _family_controls(tracing: Tracing, units: UnitSystem, *, is_named: bool) -> Child:
    """Which impeller and speed the curve is for, and the way to the picture's other curves."""
    family, traced, boxes, faults = tracing.family, tracing.traced, [], []
    for setting, noun in SETTINGS.items():
        label, fault = f"{noun.capitalize()}, {setting_unit(traced, setting).symbol}", None
        try:
            setting_of(traced, setting)
        except InputError as error:
            faults.append(fault := error.problem)
        inherited = family.members[0].text(setting, 0) if family.index else ""
        hint = inherited if setting == "speed" or traced.text("speed", 0) else ""
        boxes.append(_box(traced, label, (setting, 0), fault, hint))
    if is_named:
        boxes.append(_box(traced, "Name of the pump", (NAME, 0), None))
    choices = [
        button(family.title(i), "choose-curve", str(i), aria_pressed=str(i == family.index).lower())
        for i in range(len(family.members))
    ]
    chooser = tag("div.segments.stages", choices, role="group", aria_label="The traced curves")
    is_traced = bool(traced.places(HEAD_CURVE))
    return tag(
        "div.part",
        tag("h2", "This curve is for"),
        chooser if choices[1:] else None,
        tag("div.fields.settings", boxes),
        notices(faults, units, "fail"),
        tag(
            "div.actions",
            button("Trace another impeller or speed", "add-curve", disabled=not is_traced),
            button("Remove this curve", "remove-curve", style=".quiet") if choices[1:] else None,
        ),
    )


def _step_controls(tracing: Tracing, units: UnitSystem) -> Child:
    count = len(tracing.places)
    if tracing.step == CORNERS:
        note = "Any rectangle on the page will do, but a large one is best. The page must be flat."
        go_on = button("Straighten" if count else "Leave it as it is", "next")
        return tag("p.note", note), tag("div.actions", go_on)
    if tracing.step == CROSSINGS:
        note = "Type the percentage of each contour, at its crossing with the head curve."
        return tag("p.note", note), _value_boxes(tracing, count, units)
    if tracing.step[1] == "axis":
        return _axis_controls(tracing, units)
    ways = (
        button(label, "taps", way, aria_pressed=str(tracing.is_following == follows).lower())
        for label, way, follows in (
            ("Follow a line", "line", True),
            ("Add a point", "point", False),
        )
    )
    return (
        tag("div.segments.stages.pair", ways, role="group", aria_label="What a tap does"),
        tag("div.actions", button("Clear these points", "clear-marks", disabled=not count)),
    )


def step_controls(tracing: Tracing, units: UnitSystem, *, is_named: bool) -> Markup:
    """The controls of the present step, and a button for each step. A new pump `is_named`."""
    is_on_curve = tracing.step[1] in ("curve", "crossings")

    def buttons(style: str, *steps: TracingStep) -> Markup:
        each = (
            button(
                f"{_title(step)}{' ✓' * _is_done(tracing.traced, step)}",
                "step",
                ":".join(step),
                aria_pressed=str(step == tracing.step).lower(),
            )
            for step in steps
        )
        return tag(f"div.segments.stages{style}", each)

    return tag(
        "section.inputs",
        tag("div.part", tag("h2", _title(tracing.step)), _step_controls(tracing, units)),
        _family_controls(tracing, units, is_named=is_named) if is_on_curve else None,
        tag(
            "div.part",
            tag("h2", "Steps"),
            buttons(".single", CORNERS),
            buttons("", *_NEEDED),
            tag("p.note", "If the picture has these too:"),
            buttons(".pair", *_OPTIONAL),
            buttons(".single", CROSSINGS),
        ),
    )
