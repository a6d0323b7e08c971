"""One tap follows a line, on pictures that are drawn from known formulas."""

import pytest
from PIL import ImageOps
from pytest import approx

from pumpbook.errors import InputError
from pumpbook.io.curves.following import follow_line
from support.chart_pictures import (
    BOTTOM,
    LEFT,
    RIGHT,
    Line,
    as_jpeg,
    chart,
    photographed,
    pixel,
    values,
)


def head(flow):
    return 0.83 - 0.7 * flow**2


HEAD = Line(head)
TRIMS = [Line(lambda flow, k=k: k * k * head(flow / k), end=0.9 * k) for k in (0.95, 0.85)]
EFFICIENCY = Line(lambda flow: 0.75 * (2 * flow / 0.65 - (flow / 0.65) ** 2))
# It crosses the head curve at a flow of 0.5, and at 11 degrees.
SHALLOW = Line(lambda flow: head(0.5) - 0.38 * (flow - 0.5), start=0.2)
LABELS = [(0.6, head(0.6), "209 mm"), (0.945, head(0.9), "Model A")]
ON_GRID = Line(lambda flow: 0.8 - 0.6 * flow**2, width=1.5)
TO_FRAME = Line(lambda flow: 0.85 - 0.85 * (flow / 0.6) ** 3, end=0.6, width=2)
CORNERED = Line(lambda flow: min(0.86 - 0.1 * flow, 1.26 - 1.1 * flow))
BLUE = Line(head, colour="#0050a0", width=2)
SHORT = Line(head, start=0.2, end=0.7)
ENVELOPE = Line(lambda flow: head(0.7) + 0.8 * (flow - 0.7), start=0.7)

# The line to follow, and how its picture is made.
PICTURES = {
    "black on a black grid": (HEAD, lambda: chart([HEAD], "black", 1.5, 20)),
    "starts along a grid line": (ON_GRID, lambda: chart([ON_GRID], "black", 1.5)),
    "ends on the frame": (TO_FRAME, lambda: chart([TO_FRAME])),
    "ends in the open": (SHORT, lambda: chart([SHORT, EFFICIENCY], "#888")),
    "among its family": (HEAD, lambda: chart([*TRIMS, EFFICIENCY, HEAD], "#888", cells=40)),
    "a shallow crossing": (HEAD, lambda: chart([SHALLOW, HEAD])),
    "broken by labels": (HEAD, lambda: chart([*TRIMS, HEAD], labels=LABELS)),
    "dashed": (HEAD, lambda: chart([EFFICIENCY, Line(head, dash=(14, 8))], "black")),
    "dotted": (HEAD, lambda: chart([EFFICIENCY, Line(head, dash=(5, 5))])),
    "partly bold": (HEAD, lambda: chart([Line(head, width=1), Line(head, 0.3, 0.8, width=4)])),
    "turns a corner": (CORNERED, lambda: chart([CORNERED])),
    "ends on an envelope": (SHORT, lambda: chart([SHORT, ENVELOPE])),
    "another colour goes on": (SHORT, lambda: chart([Line(head, colour="red"), SHORT])),
    "a poor JPEG": (BLUE, lambda: as_jpeg(chart([EFFICIENCY, BLUE], "#888"), 25)),
    "a photograph": (HEAD, lambda: photographed(chart([*TRIMS, EFFICIENCY, HEAD], "black"))),
    "a white grid": (BLUE, lambda: chart([BLUE], "white", cells=20, paper="#fc8")),
    "a dark screen": (HEAD, lambda: ImageOps.invert(chart([EFFICIENCY, HEAD]))),
    "turned a little": (HEAD, lambda: chart([HEAD], "black").rotate(0.4, fillcolor="white")),
}


def followed(image, tap):
    return follow_line(image.tobytes(), image.width, tap, 20, (LEFT, RIGHT), (LEFT, BOTTOM))


@pytest.mark.parametrize("name", PICTURES)
def test_a_line_is_followed_to_both_ends_within_one_percent(name):
    line, make = PICTURES[name]
    x, y = pixel(0.32, line.formula(0.32))
    places = followed(make(), (x + 3, y - 4))
    assert max(map(line.miss, places)) < 0.01
    assert [values(places[end])[0] for end in (0, -1)] == approx([line.start, line.end], abs=0.01)
    assert 8 <= len(places) <= 30


@pytest.mark.parametrize("tap", [(0.25, 0.25), (0.25, 0.3), (0.2, 0.35), (0.5, 0), (2, 2)])
def test_paper_grid_and_frame_are_not_followed(tap):
    with pytest.raises(InputError, match="No line was found"):
        followed(chart([HEAD], "black", 1.5), pixel(*tap))


@pytest.mark.parametrize("size", [(1, 1), (1, 60), (60, 1), (300, 200)])
def test_a_blank_picture_has_no_line(size):
    with pytest.raises(InputError, match="No line was found"):
        follow_line(bytes(3 * size[0] * size[1]), size[0], (0, 0), 20, (0, 100))
