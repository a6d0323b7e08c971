"""A traced picture stays with its pump, and the fitted curve is drawn on its lines."""

import base64
import io
import json
import re
from functools import cache
from math import log10

import jsonschema
import numpy as np
import pytest
from PIL import Image
from pytest import approx

from pumpbook import InputError
from pumpbook.io.curves.source_picture import SourceAxis, SourcePicture
from pumpbook.io.curves.ticks import TickScale
from pumpbook.io.curves.vocabulary import spelled_unit
from pumpbook.io.project import storage
from pumpbook.io.project.json_schema import project_schema
from pumpbook.io.project.pictures import picture_fields
from pumpbook_site.store import Store
from support.chart_pictures import Line, chart, from_an_angle, pixel
from support.pages import Reader
from support.tracing import Tracer, data_address

BLANK = data_address(Image.new("RGB", (400, 300), "white"), "png")
PICTURE = {
    "image": BLANK,
    "flow": {"ticks": [[0.0, 0.0], [400.0, 0.02]]},
    "head": {"ticks": [[0.0, 150.0], [300.0, 0.0]]},
}


def head(flow):
    return 0.83 - 0.7 * flow**2


@cache
def drawn_chart():
    return chart([Line(head, width=4)], grid=None)


def traced(head_unit="ft", full_head=450, image=None, place=pixel):
    tracer = Tracer(image or drawn_chart())
    if image:
        corners = (place(x, y) for x in (0, 1) for y in (0, 1))
        tracer.press("step", "picture:corners").tap(*corners)
    tracer.axis("flow", "gpm", {400 * x: place(x, 0) for x in (0, 1)})
    tracer.axis("head", head_unit, {full_head * y: place(0, y) for y in (0, 1)}).press("next")
    return tracer.tap(*(place(flow, head(flow)) for flow in (0, 0.3, 0.6, 0.88))).use()


def fitted_places(text):
    places = re.search(r'points="([^"]*)"[^>]*data-role="fit"', text)[1]
    return np.array([place.split(",") for place in places.split()], float)


def share_on_ink(text):
    """The share of the drawn fit that lies on dark pixels of the picture behind it."""
    data = base64.b64decode(re.search(r'<image href="data:image/jpeg;base64,([^"]*)', text)[1])
    xs, ys = fitted_places(text).astype(int).T
    return (np.array(Image.open(io.BytesIO(data)).convert("L"))[ys, xs] < 128).mean()


@pytest.mark.parametrize(("unit", "full_head"), [("ft", 450), ("bar", 14)])
def test_the_fit_lies_on_the_makers_line_in_any_units(unit, full_head):
    tracer = traced(unit, full_head)
    assert share_on_ink(tracer.press("_units", "si").html) == 1
    assert share_on_ink(tracer.type("pumps.1.speed", "95 %").press("tool", "report").html) == 1
    assert share_on_ink(tracer.press("download").message["download"]["text"]) == 1


def test_a_photograph_is_kept_straightened():
    image, place = from_an_angle(drawn_chart())
    assert share_on_ink(traced(image=image, place=place).html) == 1


def test_the_fit_follows_an_edit_of_the_points_and_survives_a_fault():
    tracer = traced()
    assert share_on_ink(tracer.type("pumps.1.points.2.head", "300 ft").html) < 0.3
    assert "has no curve to draw" in tracer.type("pumps.1.points.2.head", "x").text


def test_the_picture_stays_through_reload_library_file_and_archive():
    tracer = traced()
    picture = tracer.pump["picture"]
    assert share_on_ink(Reader("workbench", store=dict(tracer.store)).html) == 1
    text = tracer.press("save").message["download"]["text"]
    assert storage.loads(text)["pumps"][0]["picture"] == picture
    jsonschema.validate(json.loads(text), json.loads(project_schema()))
    store = Store()
    archive = tracer.press("keep-pump", "pumps.1").session.browser.store.export_archive()
    store.import_archive(json.loads(archive))
    assert [record.read()["picture"] for record in store.pumps.values()] == [picture]
    (key,) = tracer.session.browser.store.pumps
    tracer.press("chart.remove-picture", "pumps.1")
    assert "source-picture" not in tracer.html
    assert tracer.press("tool", "library").press("use", key).pump["picture"] == picture


def test_another_curve_drops_the_picture_and_undo_brings_it_back():
    tracer = traced().press("tool", "curve:pumps.1")
    tracer.type("text", "Q gpm,H ft\n0,350\n150,325\n300,240").press("use")
    assert "picture of the old curve was removed" in tracer.text
    assert "picture" not in tracer.pump
    assert share_on_ink(tracer.press("undo").html) == 1


def test_a_link_leaves_the_picture_out():
    tracer = traced()
    link = tracer.copied("Copy link")
    assert len(link) < 2500
    (pump,) = storage.unpack(re.search("project=([^&]*)", link)[1])["pumps"]
    assert pump == {name: value for name, value in tracer.pump.items() if name != "picture"}
    assert "the whole project but its pictures" in tracer.press("tool", "report").text


def project_text(picture, count=1, **more):
    points = [{"flow": f"{q} L/s", "head": f"{100 - q * q / 4} m"} for q in (0, 10, 16)]
    pumps = [{"points": points, "picture": picture}] * count
    return storage.dumps({"duty": {"flow": "10 L/s"}, "pumps": pumps, **more})


def test_the_fit_is_drawn_on_logarithmic_axes():
    tracer = Tracer(drawn_chart())
    tracer.axis("flow", "gpm", {10: pixel(0, 0), 1000: pixel(1, 0)}).type("flow-logarithmic", "yes")
    tracer.axis("head", "ft", {0: pixel(0, 0), 450: pixel(0, 1)}).press("next")
    tracer.tap(*(pixel(log10(q) / 2 - 0.5, 0.8 - (q / 500) ** 2) for q in (10, 100, 400))).use()
    (left, _), (right, _) = tracer.pump["picture"]["flow"]["ticks"]
    shares = (fitted_places(tracer.html)[:, 0] - left) / (right - left)
    assert shares == approx(np.log10(np.linspace(10, 400, len(shares))) / 2 - 0.5, abs=0.002)


def test_a_region_of_a_page_whose_y_runs_up():
    axes = {
        "flow": SourceAxis(TickScale(((100, 0), (300, 72))), spelled_unit("flow", "m3/h")),
        "head": SourceAxis(TickScale(((500, 0), (650, 150))), spelled_unit("head", "m")),
    }
    assert picture_fields(SourcePicture.of_region(BLANK, (100, 650, 300, 500), axes)) == PICTURE


@pytest.mark.parametrize(
    ("place", "change"),
    [
        (".image", {"image": "https://example.org/a.png"}),
        (".image", {"image": "data:image/svg+xml;base64,PHN2Zz48L3N2Zz4="}),
        (".image", {"image": "data:image/png;base64,PHN2Zz48L3N2Zz4="}),
        (".image", {"image": BLANK + '" onload="alert(1)'}),
        (".image", {"image": BLANK.rstrip("=") + "A" * 130_000}),
        (".image", {"image": data_address(Image.new("1", (5000, 10)), "png")}),
        (".image", {"image": "data:image/jpeg;base64,/9j/4AAA"}),
        (".image", {"image": ["a"]}),
        (".flow", {"flow": {"ticks": [[0, 0]]}}),
        (".flow", {"flow": {"ticks": [[0, 0], [1, "nan"]]}}),
        (".flow", {"flow": {"ticks": [[0, 0], [1, 1]], "logarithmic": True}}),
        (".head", {"head": "<b>"}),
        ("", {"link": "a"}),
    ],
)
def test_a_file_with_anything_but_a_small_picture_is_refused(place, change):
    with pytest.raises(InputError) as raised:
        storage.loads(project_text(PICTURE | change))
    assert raised.value.field == f"pumps.1.picture{place}"


def test_pictures_do_not_count_against_the_size_of_a_project():
    largest = PICTURE | {"image": BLANK.rstrip("=").ljust(120_022, "A")}
    text = project_text(largest, 12) + " " * 1_900_000
    assert len(storage.loads(text)["pumps"]) == 12
    with pytest.raises(InputError, match="over 2 MB"):
        storage.loads(text + " " * 100_000)
