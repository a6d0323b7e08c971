"""The drawing of a system says what the model says, and can be read."""

import re
from itertools import combinations

import pytest

from pumpbook.io.jobs.starting import JOBS, new_project
from pumpbook.report.diagrams import Box, label_box, labels_in
from pumpbook.report.schematic.drawing import NARROW, WIDE, schematic
from pumpbook.units import SI, US
from support.projects import changed, solved
from support.random_systems import systems_to_draw


def drawn(example, edits=None, units=SI, width=WIDE):
    solution = solved(changed(example, edits or {})).solution
    return schematic(solution.base, solution.checks, units, width)


def words(found):
    return [label.text for label in labels_in(found.diagram.shapes)]


def height_of(found, id):
    """Upwards, of a level or of the middle of a part."""
    surfaces = [each.handle[1] for each in found.layout.surfaces if each.id == id]
    box = found.layout.places[id].box
    return -(surfaces[0] if surfaces else (box.top + box.bottom) / 2)


def test_every_example_and_200_random_systems_are_legible_and_whole():
    systems = systems_to_draw()
    assert len(systems) >= 229
    for name, analysis, checks in systems:
        for width, units in ((NARROW, SI), (NARROW, US), (WIDE, US)):
            found = schematic(analysis, checks, units, width)
            diagram, layout = found.diagram, found.layout
            boxes = [label_box(label, units) for label in labels_in(diagram.shapes)]
            # Lines of one label touch, to within rounding.
            boxes = [Box(b.left, b.top + 0.01, b.right, b.bottom) for b in boxes]
            assert not any(a.overlaps(b) for a, b in combinations(boxes, 2)), name
            assert not any(a.overlaps(b) for a in boxes for b in layout.bodies), name
            for box in (*boxes, *layout.bodies):
                assert 0 <= box.left <= box.right <= diagram.width, name
                assert diagram.top <= box.top <= box.bottom <= diagram.top + diagram.height, name
            assert not re.search(r"\b(nan|inf)\b", repr(diagram.shapes)), name
            assert {each.id for each in analysis.system.elements} <= layout.places.keys(), name
            marked = [check for mark in found.marks for check in mark.checks]
            assert all(check in marked for check in checks if check.status == "fail"), name
            assert name.startswith("seed") or diagram.width == width, name


def test_the_data_book_s_transfer_is_dimensioned_as_printed():
    # From +24 ft to +289 ft, 200 gpm at a total head of 296 ft.
    shown = words(drawn("tank-transfer", units=US))
    assert {"+24 ft", "+289 ft", "Static head", "265 ft", "200 gpm, TDH 296 ft"} <= set(shown)


@pytest.mark.parametrize("width", [NARROW, WIDE])
@pytest.mark.parametrize(
    ("supply", "pump", "destination"), [(2, 0, 20), (-3, 0, 20), (30, 0, 5), (0, 3, -4), (1, 0, -9)]
)
def test_what_is_higher_is_drawn_higher(supply, pump, destination, width):
    levels = {"supply": supply, "pumps.1": pump, "destination": destination}
    edits = {"supply.level": supply, "station.elevation": pump, "destination.level": destination}
    found = drawn("speed-and-trim", {k: f"{v} m" for k, v in edits.items()}, width=width)
    assert sorted(levels, key=levels.get) == sorted(levels, key=lambda id: height_of(found, id))


def test_an_outlet_above_the_liquid_is_drawn_there_and_sets_the_static_head():
    edits = {"destination.level": "20 m", "destination.outlet_elevation": "23 m"}
    found = drawn("speed-and-trim", edits | {"supply.level": "2 m"})
    assert -found.layout.end_heights["destination"] > height_of(found, "destination")
    assert {"Pipe ends +23 m", "21 m"} <= set(words(found))


def test_a_pressure_is_told_apart_from_the_rise():
    edits = {"supply.level": "2 m", "destination.level": "12 m", "destination.kind": "pressurized"}
    # 98 kPa is 10.0 m of cold water.
    shown = words(drawn("speed-and-trim", edits | {"destination.pressure": "98 kPa"}))
    assert {"20 m", "Rise 10 m", "Pressure 10 m"} <= set(shown)


def test_a_submersible_pump_is_in_its_well_under_the_pumping_level():
    found = drawn("borehole-laterals")
    well, pump = (found.layout.places[id].box for id in ("supply", "pumps.1"))
    assert well.left < pump.left < pump.right < well.right
    assert height_of(found, "pumps.1") < height_of(found, "supply")


def test_a_crest_sets_the_static_head():
    # The supply is at -2 m and the hill at 48 m.
    assert {"High point", "+48 m", "50 m"} <= set(words(drawn("over-a-hill")))


@pytest.mark.parametrize(
    ("example", "edits", "topic", "id"),
    [
        ("speed-and-trim", {"supply.level": "-9 m"}, "cavitation", "pumps.1"),
        ("speed-and-trim", {"suction.2.size": "2"}, "suction-velocity", "suction.2"),
        (
            "branches",
            {"destination.branches.1.destination.level": "300 m"},
            "dry",
            "destination.branches.1.destination",
        ),
    ],
)
def test_a_check_is_marked_where_it_happens(example, edits, topic, id):
    found = drawn(example, edits)
    (mark,) = (each for each in found.marks if topic in [check.topic for check in each.checks])
    near = Box(mark.x - 9, mark.y - 9, mark.x + 9, mark.y + 9)
    assert near.overlaps(found.layout.places[id].box)


def test_a_system_that_passes_has_no_marks():
    assert not drawn("tank-transfer").marks


def test_hundreds_of_elements_still_fit_a_phone():
    document = changed("speed-and-trim", {})
    pipe = next(each for each in document["discharge"] if each["kind"] == "pipe")
    more = [pipe | {"length": "1 m"}, {"kind": "fitting", "fitting": "gate-valve"}] * 150
    found = drawn(document | {"discharge": [*more, *document["discharge"]]}, width=NARROW)
    assert found.diagram.width == NARROW


def test_branches_that_are_left_out_are_counted():
    document = changed("branches", {})
    split = document["destination"] | {"branches": [document["destination"]["branches"][1]] * 11}
    assert "and 3 more" in words(drawn(document | {"destination": split}))


def test_a_booster_draws_from_a_main_or_from_an_open_break_tank():
    for pressure, name in (("150 kPa", "Main"), ("0 kPa", "Supply")):
        document = new_project(JOBS["booster"], {"supply_pressure": pressure}, SI)
        assert name in words(drawn(document))
        assert ("maximum_lift" in solved(document).results) == (name == "Supply")
