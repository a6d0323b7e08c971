"""Drawing on the network's map, with the messages that its script sends. A pixel is one unit."""

import random
import re
from itertools import combinations, pairwise

import pytest
import wntr
from pytest import approx

import pumpbook
from pumpbook.io.epanet.reading import parse_network
from pumpbook_site.pages.network.marks import _frames_with_room, _Mark
from support.epanet import epanet
from support.networks import town
from support.pages import Reader

BENT = """[JUNCTIONS]\nA 10 0\nB 30 5\n[RESERVOIRS]\nR 90
[PIPES]\nFeed R A 50 100 130\nMain A B 1000 100 130 4 CV\n[OPTIONS]\nUnits LPS
[COORDINATES]\nR -200 0\nA 0 0\nB 400 0\n[VERTICES]\nMain 0 300\nMain 400 300"""


class Drawer(Reader):
    def __init__(self, text=None, fragment="new=1", store=None):
        super().__init__("network", fragment, store)
        if text:
            self.upload("network", "a.inp", text.encode())

    @property
    def network(self):
        return self.session.page.opened.network

    @property
    def stored(self):
        return parse_network(self.store[self.store["pumpbook.current-network"]])

    @property
    def spots(self):
        numbers = re.search(' data-nodes="([^"]*)"', self.html)[1].split()
        return list(zip(map(float, numbers[::2]), map(float, numbers[1::2]), strict=True))

    def tap(self, tool, *spots):
        self.press("draw", tool)
        for x, y in spots:
            self.press("tap", f"{x} {y} 1")
        return self

    def drag(self, tool, start, end):
        return self.press("draw", tool).press("drag", " ".join(map(str, (*start, *end, 1))))

    def give(self, field, text):
        return self.type(re.search(rf'name="(selected\.[\w.]+\.{field})"', self.html)[1], text)


def farm():
    drawer = Drawer().tap("reservoir", (100, 100)).tap("junction", (300, 100), (500, 100))
    drawer.tap("tank", (500, 400)).tap("pump", (100, 100), (300, 100))
    return drawer.tap("pipe", (300, 100), (500, 100)).drag("pipe", (500, 100), (500, 400))


def test_a_drawn_farm_opens_in_epanet_with_its_coordinates_and_pressures(tmp_path):
    drawer = farm().tap("select", (500, 100)).give("demand", "3").give("elevation", "6")
    drawer.tap("select", (200, 100)).give(r"curve\.0\.1", "50")
    (path := tmp_path / "farm.inp").write_text(drawer.press("save").message["download"]["text"])
    head = epanet(path).heads["J2"]
    assert drawer.results["lowest_pressure"] == approx((head - 6) * 9802, rel=1e-3)
    assert f"J2 {(head - 6) * 9.802:.0f} kPa" in drawer.text.replace("\xa0", " ")
    model = wntr.network.WaterNetworkModel(str(path))
    drawn = {"R1": (100, 100), "J1": (300, 100), "J2": (500, 100), "T1": (500, 400)}
    assert {name: tuple(node.coordinates) for name, node in model.nodes()} == drawn
    assert model.get_link("P1").get_pump_curve().points == [approx((0.01, 50))]


def test_each_gesture_is_saved_and_is_one_step_to_undo():
    drawer = farm().drag("select", (500, 400), (600, 300)).tap("valve", (400, 100)).press("delete")
    counts = []
    for _ in range(10):
        counts.append((len(drawer.stored.nodes), len(drawer.stored.links)))
        drawer.press("undo")
    assert counts == [
        (6, 4),
        (6, 5),
        (4, 3),
        (4, 3),
        (4, 2),
        (4, 1),
        *((n, 0) for n in (4, 3, 2, 1)),
    ]
    assert Drawer(fragment="", store=drawer.store).network.nodes == ()


def test_a_half_built_network_says_what_to_do_next_and_marks_where():
    drawer = Drawer()
    assert "put a reservoir on the map" in drawer.text
    assert "add a reservoir or a tank" in drawer.tap("junction", (300, 100)).text
    drawer.tap("reservoir", (100, 100))
    assert '"J1" is not joined to a reservoir or tank yet' in drawer.text
    assert ("Not finished yet" in drawer.text, drawer.html.count('"at-fault"')) == (True, 1)
    drawer.drag("pipe", (100, 100), (300, 100))
    assert (drawer.message["state"], drawer.html.count('"at-fault"')) == ("ready", 0)
    assert '"T1" is not joined to anything' in drawer.tap("tank", (100, 400)).text
    drawer.tap("valve", (300, 100), (100, 400))
    assert "It cannot set the pressure of tank" in drawer.text
    assert drawer.html.count('<path class="at-fault"') == 1


def loop():
    drawer = Drawer().tap("reservoir", (100, 300)).tap("junction", (300, 300))
    drawer.tap("pump", (100, 300), (300, 300))
    corners = (300, 300), (500, 450), (700, 300), (500, 150), (300, 300)
    for start, end in pairwise(corners):
        drawer.drag("pipe", start, end)
    return drawer


def is_alarmed(drawer):
    return bool(re.search(r'class="(flag )?(fail|warn)"', drawer.html))


def test_a_network_is_calm_until_something_draws_water():
    drawer = loop()
    assert "give it a demand, or add a tank" in drawer.text
    assert ("Not finished yet" in drawer.text, is_alarmed(drawer)) == (True, False)
    drawer.tap("select", (700, 300)).give("demand", "8")
    assert "Not finished yet" not in drawer.text
    drawer.tap("junction", (100, 100)).tap("pump", (100, 300), (100, 100))
    assert ('Nothing draws from pump "P2" yet' in drawer.text, is_alarmed(drawer)) == (True, False)
    assert is_alarmed(drawer.press("confirm"))
    assert "Nothing draws water yet" in Drawer(BENT.replace("B 30 5", "B 30 0")).text


def test_the_headline_says_what_it_covers_and_leads_there():
    drawer = Drawer(BENT.replace("A 10 0", "A 80 0").replace("Main", "B"))
    assert "Lowest pressure at a demand: B" in drawer.text
    assert re.search('lowest pressure at any junction is .*, at "A"', drawer.text)
    assert 'data-action="go-to" data-value="node B"' in drawer.html
    assert "<h3>Junction B</h3>" in drawer.press("go-to", "node B").html
    assert drawer.message["focus"] == "map-view"
    assert "<h3>Pipe B</h3>" in drawer.press("go-to", "link B").html
    assert "no longer in the network" in drawer.press("go-to", "node Z").text
    assert "Lowest pressure at junction A" in drawer.type("node.1.demand", "0").text


@pytest.mark.parametrize("flow", ["2", "6", "8"])
def test_like_values_get_like_colours_and_a_demand_is_shown(flow):
    drawer = loop().tap("select", (700, 300)).give("demand", flow)
    shades = [int(shade) for shade in re.findall(r'<path class="p(\d)"', drawer.html)]
    assert max(shades) - min(shades) <= 1
    # Each side takes half: at most 4 L/s in 100 mm, which is 0.51 m/s.
    assert re.findall(r'<path class="v(\d)"', drawer.html) == ["1" if flow == "8" else "0"]
    assert re.findall(r'class="reading demand"[^>]*>([\d.]+)', drawer.html) == [f"{flow}.00"]


def test_a_new_end_says_that_the_vertices_are_gone():
    drawer = Drawer(BENT).type("link.1.start", "R")
    assert 'vertices of pipe "Main"' in drawer.text
    assert len(drawer.press("undo").network.link("Main").bends) == 2
    assert "vertices" not in Drawer(BENT).type("link.0.end", "B").text


def test_a_saved_drawing_warns_of_assumed_values_off_the_page(tmp_path):
    drawer, path = farm(), tmp_path / "farm.inp"
    path.write_text(drawer.press("save").message["download"]["text"])
    assert 'assumed values at "J1", "J2", "R1"' in " ".join(pumpbook.solve(path).warnings)
    assert drawer.text.count("rest on assumed values") == 1
    path.write_text(re.sub(".*ASSUMED_(NODE|LINK).*", "", path.read_text()))
    assert "assumed values" not in " ".join(pumpbook.solve(path).warnings)


def test_a_split_pipe_keeps_its_length_its_loss_and_its_bends():
    drawer = Drawer(BENT)
    before = drawer.results["lowest_pressure"]
    drawer.tap("junction", (100, 305))  # 400 along a route of 1000
    first, second = drawer.stored.link("Main"), drawer.stored.link("L1")
    assert (first.length, first.bends, first.status) == (400, ((0, 300),), "check")
    assert (second.length, second.bends, second.status) == (600, ((400, 300),), "open")
    assert drawer.stored.node("J1").elevation == 18
    assert "its length is shared" in drawer.text
    assert drawer.results["lowest_pressure"] == approx(before)
    drawer.press("undo").type("find.map", "Main").press("halve")
    assert (drawer.spots[-1], drawer.stored.link("L1").bends) == ((200, 300), ((400, 300),))


def test_a_pump_goes_into_a_pipe_in_its_direction():
    network = Drawer(BENT).tap("pump", (200, 300)).stored
    ends = {link.id: (link.start, link.end) for link in network.links if link.id != "Feed"}
    assert ends == {"Main": ("A", "J1"), "P1": ("J1", "J2"), "L1": ("J2", "B")}
    assert network.link("Main").length + network.link("L1").length == approx(1000)


def test_moving_a_node_changes_no_link_and_not_the_frame():
    drawer = Drawer(BENT)
    links, frame = drawer.network.links, re.search('data-frame="[^"]*"', drawer.html)[0]
    drawer.drag("select", (400, 0), (700, -150))
    assert (drawer.spots[1], drawer.network.links) == ((700, -150), links)
    assert frame in drawer.html
    assert '"A" is already there' in drawer.drag("select", (700, -150), (2, 2)).text


@pytest.mark.parametrize("given", ["", "[COORDINATES]\nJ0-0 5 5\nJ3-3 900 40\n"])
def test_nodes_without_coordinates_stay_where_they_were_drawn(given):
    drawer = Drawer(given + town(30))
    before = drawer.spots
    assert not given or before[0] == (5, 5)
    assert drawer.drag("select", before[0], (-5000, 5000)).spots[1:] == before[1:]
    assert Drawer(fragment="", store=drawer.store).spots[1:] == before[1:]
    assert drawer.press("undo").spots == before
    assert drawer.type("node.0.x", "77").spots == [(77, before[0][1]), *before[1:]]
    assert drawer.press("undo").tap("select", before[0]).press("delete").spots == before[1:]


def test_deleting_a_node_names_its_links():
    drawer = farm().tap("select", (300, 100)).press("delete")
    assert 'Deleted junction "J1", with its links "P1" and "L1".' in drawer.text
    assert [link.id for link in drawer.stored.links] == ["L2"]


def test_a_starting_value_is_shown_as_assumed_until_it_is_given_or_kept():
    drawer = farm().tap("select", (400, 100))
    assert drawer.html.count('class="assumed"') == 3
    assert drawer.give("length", "100").stored.link("L1").assumed == ("diameter", "roughness")
    again = Drawer(fragment="", store=drawer.store).type("find.map", "L1")
    assert (again.html.count('class="assumed"'), "L1*" in again.text) == (2, True)
    assert "L1*" not in again.press("confirm").text
    assert again.network.replace_node("J1", elevation=3).node("J1").assumed == ()


def test_starting_values_are_round_in_us_units():
    drawer = Drawer(fragment="new=1&units=us").tap("pipe", (0, 0), (200, 0))
    assert re.search(r"L1\tJ1\tJ2\t300\t4\t", drawer.press("save").message["download"]["text"])


def test_the_form_follows_a_new_id_and_explains_a_bad_entry():
    drawer = farm().tap("select", (300, 100)).give("id", "<b>")
    assert "Junction <b>" in drawer.text
    assert "<b>" not in drawer.html
    assert drawer.give("elevation", "5 kg").text.count("unit of mass") == 1
    assert drawer.tap("select", (900, 900)).message["state"] == "ready"


@pytest.mark.parametrize("action", ["tap", "drag", "_map-view", "draw"])
def test_a_malformed_gesture_is_refused(action):
    drawer = Drawer()
    start = "" if action == "tap" else "0 0 "
    for text in (
        "",
        "1 2",
        "nan 2 1",
        "1 inf 1",
        "1e300 2 1",
        "1 2 0",
        "1 2 -1",
        "a b c",
        "1 " * 9,
    ):
        drawer.press(action, start + text)
        assert re.search("is not (a place on the map|an option)", drawer.text)
    assert drawer.store == {}


def test_a_large_network_is_labelled_where_the_reader_looks():
    drawer = Drawer(town(600))
    x, y = drawer.spots[0]
    assert ">J0-0</text>" not in drawer.html
    assert ">J0-0</text>" in drawer.press("_map-view", f"{x - 9} {y - 9} {x + 9} {y + 9} 1").html


def test_no_two_marks_overlap_at_any_zoom():
    rng = random.Random(1)

    def pair(low, high):
        return complex(rng.uniform(low, high), rng.uniform(low, high))

    marks = [_Mark(pair(0, 1), None, pair(5, 30), pair(-30, 30)) for _ in range(80)]
    least = _frames_with_room(marks)
    for width in (100, 300, 700, 1500, 20_000):
        shown = [mark for mark, each in zip(marks, least, strict=True) if each <= width]
        for a, b in combinations(shown, 2):
            gap, room = (a.spot - b.spot) * width + a.offset - b.offset, a.half + b.half
            assert abs(gap.real) >= room.real or abs(gap.imag) >= room.imag
    assert len(shown) == len(marks)


def test_any_run_of_gestures_leaves_a_network_that_can_be_opened_again():
    rng, drawer = random.Random(5), Drawer()
    tools = ("select", "junction", "reservoir", "tank", "pipe", "pump", "valve")
    for _ in range(70):
        spot = rng.randrange(0, 400, 25), rng.randrange(0, 300, 25)
        if rng.random() < 0.25:
            drawer.press(rng.choice(("delete", "undo", "reverse", "halve", "confirm")))
        elif drawer.spots and rng.random() < 0.4:
            drawer.drag(rng.choice(tools), rng.choice(drawer.spots), spot)
        else:
            drawer.tap(rng.choice(tools), spot)
        if drawer.session.page.record:
            stored, shown = (
                {x.id: (x.x, x.y) for x in n.nodes} for n in (drawer.stored, drawer.network)
            )
            assert stored == {name: approx(spot) for name, spot in shown.items()}
