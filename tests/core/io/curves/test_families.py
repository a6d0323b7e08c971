"""Files with several curves, and curves in several parts."""

import pytest
from pytest import approx

from pumpbook import read_curves
from support.workbooks import workbook

LARGE, SMALL = "0,40\n10,36\n20,25\n", "0,32\n10,28\n20,17\n"
WIDE = "0,40,32\n10,36,28\n20,25,17\n"
PAIRS = "0,40,0,32\n10,36,10,28\n20,25,20,17\n"


def long(first, second, blanks=False):
    return "".join(
        f"{'' if blanks and index else key},{line}\n"
        for key, lines in ((first, LARGE), (second, SMALL))
        for index, line in enumerate(lines.split())
    )


def sheet(lines):
    return [["Q l/s", "H m"], *([int(n) for n in line.split(",")] for line in lines.split())]


def curves(content, **units):
    data = content.encode() if isinstance(content, str) else content
    return read_curves(data, **units).to_dict()["curves"]


SIZES, SPEEDS = ("diameter", [0.2, 0.18]), ("speed", [303.69, 272.27])
FAMILIES = {
    "long": ("Impeller (mm),Q l/s,H m\n" + long(200, 180), SIZES),
    "long, merged cells": ("D mm,Q l/s,H m\n" + long(200, 180, blanks=True), SIZES),
    "long, units in cells": ("Rotor,Q l/s,H m\n" + long("200 mm", "180 mm"), SIZES),
    "long, speeds": ("RPM,Q l/s,H m\n" + long(2900, 2600), SPEEDS),
    "long, frequencies": ("Hz,Q l/s,H m\n" + long(50, 45), ("name", ["Hz 50", "Hz 45"])),
    "long, names": ("Curve_ID,Q l/s,H m\n" + long("A", "B"), ("name", ["A", "B"])),
    "long, numbers": ("pump,Q l/s,H m\n" + long(1, 2), ("name", ["1", "2"])),
    "long, unknown key": ("Kennung,Q l/s,H m\n" + long("A", "B"), ("name", ["A", "B"])),
    "long, no key": ("Q l/s,H m\n" + LARGE + SMALL, ("name", ["Curve 1", "Curve 2"])),
    "wide": ("Q l/s,Head 200 mm (m),Head 180 mm (m)\n" + WIDE, SIZES),
    "wide, suffixes": ("Q_lps,H_2900rpm_m,H_2600rpm_m\n" + WIDE, SPEEDS),
    "wide, sizes only": ("Q l/s,Ø200 mm,Ø180 mm\n" + WIDE, SIZES),
    "wide, sizes below": ("Q l/s,Head (m),\n,200 mm,180 mm\n" + WIDE, SIZES),
    "wide, head above": (",Head (m),\nQ l/s,2900 rpm,2600 rpm\n" + WIDE, SPEEDS),
    "wide, bare numbers": ("Q l/s,200,180\n" + WIDE, ("name", ["200", "180"])),
    "wide, numbered": ("Q l/s,H1 m,H2 m\n" + WIDE, ("name", ["1", "2"])),
    "wide, lettered": ("Q l/s,Pump A,Pump B\n" + WIDE, ("name", ["Pump A", "Pump B"])),
    "digitiser's pairs": ("200 mm,,180 mm,\nX,Y,X,Y\n" + PAIRS, SIZES),
    "named pairs": ("Big,,Small,\nX,Y,X,Y\n" + PAIRS, ("name", ["Big", "Small"])),
    "side by side": ("2900 rpm,,2600 rpm,\nQ,H,Q,H\nl/s,m,l/s,m\n" + PAIRS, SPEEDS),
    "stacked": (f"Impeller 200 mm\nQ l/s,H m\n{LARGE}\nImpeller 180 mm\nQ l/s,H m\n{SMALL}", SIZES),
    "stacked, one heading": (f"Q l/s,H m\n2900 rpm\n{LARGE}2600 rpm\n{SMALL}", SPEEDS),
    "stacked, titles": (
        f"Big\nQ l/s,H m\n{LARGE}Small\nQ l/s,H m\n{SMALL}",
        ("name", ["Big", "Small"]),
    ),
    "catalogue": (
        "Model,kW,Q l/s,0,10,20\nCM 4,7.5,H m,40,36,25\nCM 3,5.5,,32,28,17\n",
        ("name", ["CM 4", "CM 3"]),
    ),
    "sheets": (workbook({"200 mm": sheet(LARGE), "180 mm": sheet(SMALL)}), SIZES),
}


@pytest.mark.parametrize("name", FAMILIES)
def test_two_curves(name):
    content, (key, values) = FAMILIES[name]
    found = curves(content, flow_unit="L/s", head_unit="m")
    assert [curve["flow"] for curve in found] == [approx([0, 0.01, 0.02])] * 2
    assert [curve["head"] for curve in found] == [[40, 36, 25], [32, 28, 17]]
    assert [curve.get(key) for curve in found] == (
        values if key == "name" else approx(values, 1e-4)
    )


def test_a_flow_column_for_each_pump():
    found = curves("Head (m),A (l/s),B (l/s)\n10,30,20\n20,22,10\n30,10,\n")
    assert [curve["flow"] for curve in found] == [approx([0.01, 0.022, 0.03]), [0.01, 0.02]]


def test_each_efficiency_stays_with_its_head():
    found = curves("Q l/s,H 200mm m,H 180mm m,Eff 180mm,Eff 200mm\n10,36,28,55,60\n20,25,17,65,70")
    assert [curve["efficiency"] for curve in found] == [approx([0.6, 0.7]), approx([0.55, 0.65])]


def test_a_measured_speed_is_one_curve():
    (curve,) = curves("Speed rpm,Q l/s,H m\n1490,0,40\n1478,10,36\n1441,20,25\n")
    assert curve["speed"] == approx(1478 * 0.104720, rel=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        "Head,,Efficiency,\nX,Y,X,Y\n0,40,5,50\n10,36,20,70\n20,25,,\n",
        f"Q,H\n{LARGE}\nQ,Efficiency\n5,50\n20,70\n",
    ],
)
def test_quantities_at_their_own_flows(text):
    (curve,) = curves(text, flow_unit="L/s", head_unit="m")
    assert (curve["flow"], curve["head"]) == ([0, 0.01, 0.02], [40, 36, 25])
    assert curve["efficiency"] == approx([None, None, 0.7])
    assert curve["without_head"] == {"flow": [0.005], "efficiency": [0.5]}
