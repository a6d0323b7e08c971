"""The calculators' diagrams are legible, and true to their values."""

import random
import re
from itertools import combinations

import pytest
from pytest import approx

from pumpbook import InputError
from pumpbook.calculators.calculation import evaluate
from pumpbook.calculators.completing import read_form
from pumpbook.calculators.registry import all_calculators
from pumpbook.calculators.sketching import sketch, to_page
from pumpbook.calculators.unsolved import as_typed, last_good
from pumpbook.forms import Choice, Count, Number, Toggle
from pumpbook.report import symbols
from pumpbook.report.diagrams import Group, label_box, labels_in, strokes_in
from pumpbook.report.label_placing import with_labels_placed
from pumpbook.units import SI, US

CALCULATORS = all_calculators()
DRAWN = [name for name, each in CALCULATORS.items() if each.diagram]
EXTREMES = ["0", "1e-12", "0.01", "1e3", "1e300", "-1e9"]
CASES = 60
# Each of its answers is a simulation.
FEWER_CASES = {"valve-closure": 10, "pump-trip": 10}


def form_of(name, **changes):
    calculator = CALCULATORS[name]
    typed = {each.name: each.example for each in calculator.inputs if each.example} | changes
    form = read_form(calculator, typed, SI)
    shown = {key: text for key, text in typed.items() if form.entry(key).state != "hidden"}
    return read_form(calculator, shown, SI)


def drawn(name, **changes):
    calculator, form = CALCULATORS[name], form_of(name, **changes)
    return calculator.diagram(form, evaluate(calculator, form).results)


def groups_in(shapes):
    for shape in shapes:
        if isinstance(shape, Group):
            yield shape
            yield from groups_in(shape.shapes)


def dimension(diagram, field):
    """The start and the end of the line that measures an input."""
    shapes = [each for each in groups_in(diagram.shapes) if field in each.fields]
    return next(each for each in strokes_in(shapes) if each.style == "mark").corners


def words(diagram, field, units=SI):
    shapes = [each for each in groups_in(diagram.shapes) if field in each.fields]
    return " ".join(units.say(each.text) for each in labels_in(shapes)).replace("\n", " ")


def pump_height(diagram):
    """The y of the tip of the pump's triangle."""
    triangles = (each.corners for each in strokes_in(diagram.shapes) if each.style == "solid")
    return next(each[1][1] for each in triangles if each and each[0][0] == each[2][0])


def surface_height(diagram):
    return next(each for each in strokes_in(diagram.shapes) if each.style == "flow").corners[0][1]


def variations(name):
    calculator, dice = CALCULATORS[name], random.Random(name)
    form = read_form(calculator, calculator.example, SI)
    own = [each for each in calculator.inputs if each.group not in ("Liquid", "Pipe", "Friction")]
    named = {field for each in groups_in(drawn(name).shapes) for field in each.fields}
    for _ in range(FEWER_CASES.get(name, CASES)):
        changes = {}
        for field in own:
            if isinstance(field, Toggle):
                changes[field.name] = dice.choice(["yes", "no"])
            elif isinstance(field, Choice) and dice.random() < 0.7:
                changes[field.name] = dice.choice(field.options_for(form)).id
            elif isinstance(field, Count) and dice.random() < 0.3:
                changes[field.name] = str(dice.randint(1, 5))
            elif type(field) is Number and dice.random() < (0.5 if field.name in named else 0.1):
                changes[field.name] = varied(field, form, dice)
        yield changes


def varied(field, form, dice):
    if dice.random() < 0.2:
        return dice.choice([*EXTREMES, ""])
    parsed = form.entry(field.name).parsed
    usual, unit = (parsed.readings[0].number, parsed.readings[0].label) if parsed else (2, "")
    is_signed = field.above is None and (field.minimum is None or field.minimum < 0)
    sign = dice.choice([-1, 1]) if is_signed else 1
    return f"{sign * (usual or 2) * 10 ** dice.uniform(-0.8, 0.8):.4g} {unit}"


def assert_legible(name, diagram, case):
    inputs = {each.name for each in CALCULATORS[name].inputs}
    assert {field for each in groups_in(diagram.shapes) for field in each.fields} <= inputs
    for stroke in strokes_in(diagram.shapes):
        assert not re.search("nan|inf", stroke.outline), case
        for x, y in stroke.corners:
            assert 0 <= x <= diagram.width, (case, stroke)
            assert 0 <= y <= diagram.height, (case, stroke)
    for units in (SI, US):
        labels = list(labels_in(with_labels_placed(diagram, units).shapes))
        assert not any(re.search(r"\b(nan|inf|None)\b", each.text) for each in labels), case
        boxes = [label_box(each, units) for each in labels]
        for box in boxes:
            assert 0 <= box.left < box.right <= diagram.width, case
            assert 0 <= box.top < box.bottom <= diagram.height, case
        assert not any(one.overlaps(other) for one, other in combinations(boxes, 2)), case


@pytest.mark.parametrize("name", DRAWN)
def test_a_diagram_is_legible_and_keeps_its_size_for_any_values(name):
    example, count = drawn(name), 0
    assert_legible(name, example, "the example")
    for changes in variations(name):
        try:
            diagram = drawn(name, **changes)
        except InputError as error:
            form, calculator = form_of(name, **changes), CALCULATORS[name]
            unsolved = as_typed(calculator, form, [error.field])
            assert_legible(name, unsolved or last_good(calculator, form, None), changes)
            continue
        count += 1
        assert_legible(name, diagram, changes)
        assert diagram.height == example.height
    assert count >= 3


@pytest.mark.parametrize("name", ["npsh-available", "gauge-readings", "molasses-line"])
def test_a_negative_level_puts_the_surface_below_the_pump(name):
    def depth(level):
        diagram = drawn(name, level=level)
        return surface_height(diagram) - pump_height(diagram)

    assert depth("-3") > depth("-0.01") > depth("0") == 0 > depth("0.01") > depth("3")


def test_a_pump_that_cannot_lift_is_drawn_below_the_surface():
    cold, hot = drawn("suction-lift"), drawn("suction-lift", temperature="98 °C")
    assert pump_height(cold) < surface_height(cold)
    assert pump_height(hot) > surface_height(hot)


@pytest.mark.parametrize(
    ("name", "field"),
    [
        ("siphon", "crest"),
        ("hose-flow", "rise"),
        ("tallow-line", "rise"),
        ("valve-closure", "rise"),
        ("well-system", "height"),
        ("pump-field-test", "suction_height"),
        ("pump-field-test", "discharge_height"),
        ("gauge-readings", "discharge_height"),
    ],
)
def test_a_signed_height_is_drawn_and_worded_on_its_side_of_the_datum(name, field):
    for text, side in (("3.048 m", "above"), ("-3.048 m", "below")):
        diagram = drawn(name, **{field: text})
        (_, datum), (_, end) = dimension(diagram, field)
        assert (end < datum) == (side == "above")
        assert f"3.048 m {side}" in words(diagram, field)
        assert f"10 ft {side}" in words(diagram, field, US)


@pytest.mark.parametrize(
    ("name", "field", "less", "more"),
    [
        ("air-lift", "lift", "10", "30"),
        ("air-lift", "submergence", "20", "50"),
        ("hydraulic-ram", "fall", "2", "8"),
        ("siphon", "fall", "1", "6"),
        ("submergence", "depth", "0.3", "0.8"),
        ("well-system", "drawdown", "2", "12"),
        ("orifice-meter", "throat", "30 mm", "70 mm"),
        ("horizontal-discharge", "drop", "50 mm", "150 mm"),
        ("size-change", "inlet_diameter", "40 mm", "90 mm"),
        ("peak-demand", "height", "5", "25"),
    ],
)
def test_a_greater_value_has_a_longer_dimension(name, field, less, more):
    def length(text):
        (_, start), (_, end) = dimension(drawn(name, **{field: text}), field)
        return abs(end - start)

    assert length(more) > length(less) > 0


@pytest.mark.parametrize("shape", ["horizontal", "vertical", "sphere", "rectangular"])
def test_a_tank_is_filled_to_its_level(shape):
    diagram = drawn("tank-volume", shape=shape, diameter="2 m", height="2 m", level="0.5 m")
    wall = next(each for each in strokes_in(diagram.shapes) if each.style == "ink")
    top, floor = min(y for _, y in wall.corners), max(y for _, y in wall.corners)
    assert (floor - surface_height(diagram)) / (floor - top) == approx(0.25, abs=0.005)


def test_a_wet_well_shows_its_levels_in_order():
    # 90 m³/h at 10 starts needs 2.25 m³, and 60 m³/h more needs 1.5 m³.
    levels = {"stop_level": "100 m", "floor_level": "99.5 m"}
    diagram = drawn("wet-well", area="1.5 m²", combined_flow="150 m³/h", **levels)
    downward = [SI.say(each.text) for each in sorted(labels_in(diagram.shapes), key=lambda a: a.y)]
    expected = ["Assist 102.50 m", "Start 101.50 m", "Stop 100 m", "Floor 99.5 m"]
    assert [text for text in downward if text in expected] == expected


def failures(diagram):
    failed = (each for each in labels_in(diagram.shapes) if "failed" in each.style)
    return [SI.say(each.text).replace("\n", " ") for each in failed]


def has_jet(diagram):
    return any(each.style == "flow.dashed" for each in strokes_in(diagram.shapes))


# Each case has the words in the drawing, and words of the warning that they stand for.
FAILURES = [
    ("gauge-readings", {"level": "-45 ft"}, "Liquid boils", "would boil"),
    ("npsh-available", {"level": "-12 m"}, "Boils before the pump", "boils before"),
    ("npsh-available", {"npsh_required": "9 m"}, "Cavitates", "will cavitate"),
    ("npsh-available", {"temperature": "230 °F"}, "Boils in the tank", "boils in the tank"),
    ("suction-lift", {"temperature": "230 °F"}, "Boils in the tank", "boils in the tank"),
    ("submergence", {"depth": "0.1 m"}, "Too shallow: it may draw air", "air"),
    ("wet-well", {"inflow": "600 gpm"}, "Overflows", "will overflow"),
    ("siphon", {"crest": "9.9 m"}, "Too high", "Lower the crest"),
    ("siphon", {"fall": "28 m", "crest": "1 m"}, "Flow too fast", "too fast"),
    ("siphon", {"fall": "200 ft", "length": "50 ft"}, "Pipe too short", "after the crest"),
    ("siphon", {"crest_distance": "1 m"}, "Pipe too short", "before the crest"),
    ("hose-flow", {"rise": "80 m"}, "No flow", "Nothing flows"),
    ("air-lift", {"submergence": "2 m"}, "Too shallow", "too near the surface"),
    ("hydraulic-ram", {"fall": "0.3 m"}, "Too little fall", "needs a fall"),
    ("molasses-line", {"level": "-6 m"}, "Starves", "will starve"),
    ("tallow-line", {"rise": "200 m"}, "Pressure too high", "over the usual"),
    ("well-system", {"well_yield": "1 gpm"}, "May run dry", "run dry"),
    ("well-system", {"tap_height": "20 m"}, "Weak tap", "top tap gets under"),
    ("well-system", {"pump": "shallow-jet"}, "Too deep for this jet", "draws up"),
    ("solar-pump", {"well_yield": "0.1 gpm"}, "May run dry", "running dry"),
    ("aluminum-tube", {"span": "30 m"}, "Bends for good", "bend for good"),
    ("horizontal-discharge", {"distance": "100 mm"}, "May not run full", "full"),
    ("pump-field-test", {"pump_npsh": "9; 9; 9; 9 m"}, "Cavitates", "NPSH"),
    ("valve-closure", {"rating": "1 bar"}, "Over its rating", "is rated for"),
    (
        "valve-closure",
        {"closure_time": "0.1 s", "velocity": "3 m/s"},
        "Column separates",
        "would separate",
    ),
    ("pump-trip", {"rating": "1 bar"}, "Over its rating", "rated"),
]


@pytest.mark.parametrize(("name", "changes", "mark", "warning"), FAILURES)
def test_what_fails_is_marked_in_the_diagram(name, changes, mark, warning):
    outcome = evaluate(CALCULATORS[name], form_of(name, **changes))
    assert warning in " ".join(map(SI.say, outcome.warnings))
    diagram = drawn(name, **changes)
    assert mark in " ".join(failures(diagram))
    assert_legible(name, diagram, changes)


@pytest.mark.parametrize("name", DRAWN)
def test_nothing_is_marked_without_a_warning(name):
    assert not failures(drawn(name)) or evaluate(CALCULATORS[name], form_of(name)).warnings


def test_no_gauge_is_drawn_reading_beyond_a_vacuum():
    labels = labels_in(drawn("gauge-readings", level="-45 ft").shapes)
    assert not any("−" in US.say(each.text) for each in labels)


def test_an_assist_pump_that_keeps_up_stops_the_overflow():
    assert not failures(drawn("wet-well", inflow="120 m³/h", combined_flow="150 m³/h"))


def test_a_low_crest_is_not_blamed_for_a_pipe_that_is_too_short():
    diagram = drawn("siphon", fall="200 ft", length="50 ft", crest="5 ft")
    assert failures(diagram) == ["Pipe too short"]


def test_a_broken_siphon_delivers_nothing():
    assert has_jet(drawn("siphon"))
    assert not has_jet(drawn("siphon", crest="40 ft", crest_distance="20 m"))


def test_a_negative_fall_is_drawn_uphill():
    diagram = as_typed(CALCULATORS["siphon"], form_of("siphon", fall="-4 ft"), ["fall"])
    (_, surface), (_, outlet) = dimension(diagram, "fall")
    assert outlet < surface
    assert words(diagram, "fall", US) == "Fall −4 ft"
    assert "Outlet not below supply" in failures(diagram)
    assert not has_jet(diagram)


@pytest.mark.parametrize(
    ("name", "field"),
    [
        ("hydraulic-ram", "fall"),
        ("hydraulic-ram", "lift"),
        ("air-lift", "lift"),
        ("air-lift", "drawdown"),
        ("air-lift", "submergence"),
        ("well-system", "water_depth"),
        ("well-system", "drawdown"),
    ],
)
def test_a_height_with_the_wrong_sign_is_drawn_the_wrong_way_and_in_red(name, field):
    def rise(diagram):
        (_, start), (_, end) = dimension(diagram, field)
        return end - start

    wrong = as_typed(CALCULATORS[name], form_of(name, **{field: "-4 m"}), [field])
    assert rise(wrong) * rise(drawn(name, **{field: "4 m"})) < 0
    assert any("−4 m" in each for each in failures(wrong))
    assert_legible(name, wrong, field)


def test_inputs_that_clash_are_drawn_as_they_are_typed():
    form = form_of("pump-field-test", discharge_pressure="-10 psig")
    diagram = as_typed(CALCULATORS["pump-field-test"], form, ["discharge_pressure"])
    assert words(diagram, "discharge_pressure", US) == "Discharge gauge −10 psig"


def test_the_last_good_diagram_shows_no_figure_that_has_changed():
    calculator, half_typed = CALCULATORS["npsh-available"], form_of("npsh-available", level="-1")
    form = form_of("npsh-available", level="-1x")
    assert as_typed(calculator, form, ["level"]) is None
    for solved in ((half_typed, evaluate(calculator, half_typed).results), None):
        diagram = last_good(calculator, form, solved)
        assert words(diagram, "level") == "Surface ? below pump"
        assert words(diagram, "suction_loss") == "Loss 0.5 m"
        assert "NPSH available ?" in [SI.say(each.text) for each in labels_in(diagram.shapes)]


def test_npsh_is_written_on_the_suction_side():
    diagram = drawn("npsh-available", npsh_required="3 m")
    pump = [each.corners for each in strokes_in(diagram.shapes) if each.style == "solid"][-1]
    labels = [each for each in labels_in(diagram.shapes) if "NPSH" in str(each.text)]
    assert [label_box(each, US).right < pump[0][0] for each in labels] == [True, True]


def test_the_scale_parts_close_levels_and_joins_equal_ones():
    assert to_page([0, 1e-9, 1e9, 0], 0, 100, gap=10) == approx([100, 90, 0, 100])
    assert to_page([-1e308, 1e308], 0, 100) == [100, 0]


def test_a_label_is_moved_off_a_pipe_and_a_clear_one_stays():
    labels = symbols.label(100, 104, "On the pipe"), symbols.label(100, 40, "Clear")
    diagram = sketch("", symbols.pipe(0, 100, 360, 100), *labels)
    moved, clear = labels_in(with_labels_placed(diagram, SI).shapes)
    assert not label_box(moved, SI).top < 100 < label_box(moved, SI).bottom
    assert clear == labels[1]
