"""One curve, written in each of the ways that people and programs write it."""

import random

import pytest
from pytest import approx

from pumpbook import read_curves
from support.workbooks import workbook

FLOWS, HEADS = [0, 40, 80, 120], [32.5, 30, 24.5, 15]
GPM, FOOT = 3.785411784e-3 / 60, 0.3048


def rows(form, flows=FLOWS, heads=HEADS):
    return "".join(form.format(q=q, h=h) + "\n" for q, h in zip(flows, heads, strict=True))


def one(content, **options):
    data = content.encode() if isinstance(content, str) else content
    found = read_curves(data, **options).to_dict()
    (curve,) = found["curves"]
    return curve, " ".join(found["warnings"])


def assert_is_the_curve(curve):
    assert curve["flow"] == approx([flow / 3600 for flow in FLOWS])
    assert curve["head"] == approx(HEADS)


PLAIN = rows("{q},{h}")
GERMAN = rows("{q};{h}").replace(".", ",")
CLEAN = {
    "tabs": "Q (m^3/h)\tH (m)\r\n" + rows("{q}\t{h}\r"),
    "tabs to line up": "Flow (m3/h)\tHead (m)\n" + rows("{q}\t\t{h}"),
    "decimal commas": "Förderstrom [m³/h];Förderhöhe [m]\n" + GERMAN,
    "quoted decimal commas": '"Débit (m3/h)","HMT (mCE)"\n' + rows('"{q}","{h}"').replace(".", ","),
    "excel's hint": "sep=;\nCaudal (m3/h);Altura (m.c.a.)\n" + GERMAN,
    "spaces": "Flow (m3/h) Total head (m)\n" + rows("{q} {h}"),
    "spaces and decimal commas": "Q[m3/h] H[m]\n" + rows("{q}.0 {h}").replace(".", ","),
    "fixed width": "  Flow rate    Head\n  m3/h         m\n  -----  -----\n" + rows("{q:9}{h:10}"),
    "markdown": "| Flow (m³/h) | Head (m) |\n|---|---:|\n" + rows("| {q} | {h} |"),
    "suffixes": "Q_m3_h,H_m\n" + PLAIN,
    "camel case": "flowRateM3h,totalHeadM\n" + PLAIN,
    "run together": "Qm3h,Hm\n" + PLAIN,
    "slashes": "Q/(m3/h),H/m\n" + PLAIN,
    "powers": "Q [m3 h-1],H [m]\n" + PLAIN,
    "in": "Capacity in cubic metres per hour,TDH in metres\n" + PLAIN,
    "units below": "Capacity,TDH\n(m3/hr),(m)\n" + PLAIN,
    "three rows": "Portata,Prevalenza\nQ,H\nmc/h,m\n" + PLAIN,
    "units alone": "m3/h,m\n" + PLAIN,
    "units in cells": "Flow,Head\n" + rows("{q} m3/h,{h} m"),
    "units in cells, spaced": "Flow Head\n" + rows("{q} m3/h {h} m"),
    "units above": "Flow unit: m3/h\nHead unit: m\nFlow,Head\n" + PLAIN,
    "units in a comment": "# Units: m3/h, m\nFlow,Head\n" + PLAIN,
    "misspelt": "Capasity (m3/h),Haed (m)\n" + PLAIN,
    "damaged cube": "Q (mÂ³/h),H (m)\n" + PLAIN,
    "heading in a comment": "# made by a script\n# Q (m3/h),H (m)\n" + PLAIN + "#140,2\n",
    "line break in a heading": '"Flow\n(m3/h)","Head\n(m)"\n' + PLAIN,
    "head first": "Head (m),Flow (m3/h)\n" + rows("{h},{q}"),
    "falling": "Q m3/h,H m\n" + rows("{q},{h}", FLOWS[::-1], HEADS[::-1]),
    "unsorted": "Q m3/h,H m\n80,24.5\n0,32.5\n120,15\n40,30\n",
    "gaps": "Q m3/h,H m\n\n0,32.5\n20,nan\n,\n40,30\n60,#N/A\n80,24.5\n100,\n120,15\n140,-\n",
    "numbered": ",Q m3/h,H m\n0,0,32.5\n1,40,30\n2,80,24.5\n3,120,15\n",
    "numbered by R": '"Q_m3h" "H_m"\n"1" 0 32.5\n"2" 40 30\n"3" 80 24.5\n"4" 120 15\n',
    "named points": "Point,Q m3/h,H m\nShut-off,0,32.5\nMin flow,40,30\nBEP,80,24.5\nEnd,120,15",
    "notes": "Q m3/h,H m,Notes\n0,32.5,closed\n40,30,\n80,24.5,BEP\n120,15,\nSource: catalogue\n",
    "footer": "Point,Q m3/h,H m\n" + rows(",{q},{h}") + "Average,60,25.5\n",
    "repeated heading": "Q m3/h,H m\n0,32.5\n40,30\nQ m3/h,H m\n80,24.5\n120,15\n",
    "indented": ",,,\n,Pump data,,\n,Q m3/h,H m,\n" + rows(",{q},{h},"),
    "numbers above": "Test,2024,7\nOrder no.,1,5521\nQ m3/h,H m\n" + PLAIN,
    "duty above": "Rated flow,80,m3/h\nRated head,24.5,m\n\nQ m3/h,H m\n" + PLAIN,
    "ratings beside": "Q m3/h,H m,Min flow m3/h,Max head m,Q^2\n" + rows("{q},{h},9,33,{q}0"),
    "units twice": "Q (m3/h),H (m)\nm3/h,m\n" + PLAIN,
    "a letter before the unit": "Flow D (m3/h),Head C (m)\n" + PLAIN,
    "one unit below": "Q m3/h,H\n,m\n" + PLAIN,
    "full-width digits": "Q m3/h,H m\n" + PLAIN.replace("3", "３"),
    "system beside": "Q m3/h,System head (m),Pump head (m)\n" + rows("{q},1{q},{h}"),
    "two units": "Q gpm,Q m3/h,H m,H ft\n,0,32.5,107\n176,40,30,98\n352,80,24.5,80\n528,120,15,49",
    "spanning headings": "Flow,,Head,\nm3/h,l/s,m,bar\n0,0,32.5,3.19\n40,11.1,30,2.94\n"
    "80,22.2,24.5,2.4\n120,33.3,15,1.47",
    "across": "Q (m3/h),0,40,80,120\nH (m),32.5,30,24.5,15\n",
    "across, spaced": "Q m3/h 0 40 80 120\nH m 32,5 30 24,5 15\n",
    "across, two units": "Q\tm3/h\t0\t40\t80\t120\n\tl/min\t0\t667\t1333\t2000\n"
    "H\tm\t32.5\t30\t24.5\t15\n",
    "utf-16": ("Q (m³/h)\tH (m)\r\n" + rows("{q}\t{h}")).encode("utf-16"),
    "western": ("Vazão (m³/h);Altura manométrica (mca)\n" + GERMAN).encode("cp1252"),
    "russian": ("Подача, м3/ч;Напор, м\n" + GERMAN).encode("cp1251"),
    "polish": ("Wydajność [m3/h];Wysokość podnoszenia [m]\n" + GERMAN).encode("cp1250"),
    "chinese": ("流量(m3/h),扬程(m)\n" + PLAIN).encode("gbk"),
    "later sheet": workbook(
        {
            "Cover": [["Quotation"], ["Item", "Price"], [1, 950], [2, 120]],
            "Curve": [[], [None, "Q (m³/h)", "H (m)"], *([None, *p] for p in zip(FLOWS, HEADS))],  # noqa: B905
        }
    ),
}


@pytest.mark.parametrize("name", CLEAN)
def test_reads_without_a_doubt(name):
    curve, warnings = one(CLEAN[name])
    assert_is_the_curve(curve)
    assert not warnings


UNITLESS = {
    "bare": PLAIN,
    "a digitiser's": rows("{q}, {h}"),
    "a digitiser's, in Europe": rows("{q}; {h}").replace(".", ","),
    "head first": rows("{h},{q}"),
    "numbered": "1,0,32.5\n2,40,30\n3,80,24.5\n4,120,15\n",
    "head first, flow falling": rows("{h},{q}", FLOWS[::-1], HEADS[::-1]),
    "titled": "Model,X-200\n" + PLAIN,
    "x and y": "x,y\n" + PLAIN,
    "x and a name": "x,Curve1\n" + PLAIN,
    "discharge": "discharge,head\n" + PLAIN,
    "an unknown language": "Virtaama,Nostokorkeus\n" + PLAIN,
}


@pytest.mark.parametrize("name", UNITLESS)
def test_reads_with_the_units_given(name):
    assert_is_the_curve(one(UNITLESS[name], flow_unit="m3/h", head_unit="m")[0])


@pytest.mark.parametrize(
    ("heading", "factor"),
    [
        ("USGPM", GPM),
        ("Flow (Imp. gpm)", 4.54609e-3 / 60),
        ("Flow, gpm (UK)", 4.54609e-3 / 60),
        ("Gallons per hour", GPM / 60),
        ("Q l/s", 1e-3),
        ("Flow (litres/day)", 1e-3 / 86400),
        ("Flow (kL/h)", 1 / 3600),
        ("Pump D (m3/min)", 1 / 60),
        ("Pump I (gpm)", GPM),
        ("flow_lps", 1e-3),
        ("Q (l/m)", 1e-3 / 60),
        ("Q [dm³/s]", 1e-3),
        ("Flow (mL/min)", 1e-6 / 60),
        ("Flow (ML/d)", 1e3 / 86400),
        ("Flow (m3/min)", 1 / 60),
        ("Flow (cfs)", FOOT**3),
    ],
)
def test_flow_units(heading, factor):
    curve, _ = one(f"{heading};Head (ft)\n0;100\n1;90\n2;60")
    assert curve["flow"] == approx([0, factor, 2 * factor])
    assert curve["head"] == approx([30.48, 27.432, 18.288])


def test_a_makers_sheet():
    curve, warnings = one(
        "Performance data\nModel:,AB 3x4-10\nSpeed (rpm),1750\nImpeller diameter,9.5,in\n\n"
        "Capacity,TDH,Eff,BHP,NPSHa,NPSHr\nUS gpm,ft,%,hp,ft,ft\n"
        '0,100,,9,30,\n500,90,70,16.2,28,8\n"1,000",60,75,20.2,22,15\n'
    )
    assert curve == {
        "flow": approx([0, 500 * GPM, 1000 * GPM]),
        "head": approx([100 * FOOT, 90 * FOOT, 60 * FOOT]),
        "efficiency": approx([None, 0.7, 0.75]),
        "power": approx([6711.3, 12080.3, 15063.1], rel=1e-4),
        "npsh_required": approx([None, 8 * FOOT, 15 * FOOT]),
        "name": "AB 3x4-10",
        "diameter": approx(0.2413),
        "speed": approx(183.26, rel=1e-4),
    }
    assert not warnings


@pytest.mark.parametrize(
    "column", ["eta;0.6;0.75", "Efficiency (%);0.6;0.75", "η;60;75", "Effeciency;60%;75%"]
)
def test_efficiency_as_fraction_or_percent(column):
    heading, first, second = column.split(";")
    curve, _ = one(f"Q l/s,H m,{heading}\n10,30,{first}\n20,25,{second}")
    assert curve["efficiency"] == approx([0.6, 0.75])


def test_shaft_power_is_preferred_to_the_motors():
    curve, _ = one("Q l/s;H m;P1 [kW];P2 [kW]\n0;30;3;2,5\n10;27;4,6;4\n20;20;6,5;5,6")
    assert curve["power"] == approx([2500, 4000, 5600])


def test_efficiency_shows_the_unit_of_power():
    curve, warnings = one("Q gpm,H ft,Eff,Power\n0,100,0,9\n500,90,70,16.2\n1000,60,75,20.2")
    assert curve["power"][0] == approx(9 * 745.7)
    assert "shows it to be hp" in warnings


@pytest.mark.parametrize("heading", ["Pressure (psi)", "dP psid", "P [psi]", "PSI"])
def test_pressure_becomes_head(heading):
    curve, warnings = one(f"GPM,{heading}\n0,100\n10,80\n20,40")
    assert curve["head"][0] == approx(231 * FOOT, rel=1e-3)
    assert "Pressure is turned into head" in warnings


def test_pressure_uses_a_stated_gravity():
    curve, _ = one("SG: 0.8\nGPM,PSI\n0,100\n10,80\n20,40")
    assert curve["head"][0] == approx(231 * FOOT / 0.8, rel=1e-3)


def test_a_gap_in_spaced_columns_keeps_its_place():
    curve, _ = one("Q_lps   H_m   Eff   NPSHr_m\n0       30          2\n10      27    60    3\n")
    assert (curve["efficiency"], curve["npsh_required"]) == ([None, 0.6], [2, 3])


def test_cells_may_change_unit():
    curve, _ = one("Flow,Head\n0 L/s,30 m\n36 m3/h,80 ft\n20 L/s,15 m")
    assert (curve["flow"], curve["head"]) == (approx([0, 0.01, 0.02]), approx([30, 24.384, 15]))


def test_noisy_digitised_points():
    noise = random.Random(1)
    points = [(i / 4 + noise.gauss(0, 0.3), 40 - (i / 80) ** 2) for i in range(400)]
    text = "".join(f"{q}, {h + noise.gauss(0, 0.2)}\n" for q, h in [(-0.2, 40), *points])
    curve, warnings = one("Q (l/s),H (m)\n" + text)
    assert len(curve["flow"]) == 401
    assert curve["flow"] == sorted(curve["flow"])
    assert curve["flow"][0] == 0
    assert not warnings


@pytest.mark.parametrize(
    ("body", "flows", "is_doubted"),
    [
        ("0;32,5\n1.200;30\n2.400;20", [0, 1200, 2400], False),
        ("0;32,5\n1,200;30\n2,400;20", [0, 1.2, 2.4], False),
        ("0;32.5\n1,200;30\n2,400;20", [0, 1200, 2400], False),
        ("0;32\n1 200;30\n2'400;20", [0, 1200, 2400], False),
        ("600;32\n1.200;30\n2.400;20", [600, 1200, 2400], True),
        ("600;32\n1,200;30\n2,400;20", [600, 1200, 2400], True),
        ("0;32\n1.200;30\n2.400;20", [0, 1200, 2400], True),
        ("0;32\n1.125;30\n2.375;20", [0, 1.125, 2.375], True),
    ],
)
def test_the_decimal_mark_is_decided_for_the_file(body, flows, is_doubted):
    curve, warnings = one("Q l/s;H m\n" + body)
    assert curve["flow"] == approx([flow / 1000 for flow in flows])
    assert ("decimal mark" in warnings) == is_doubted


def test_a_workbooks_numbers_are_never_doubted():
    curve, warnings = one(workbook({"A": [["Q l/s", "H m"], [0, "32,5"], [1.125, 30], [2.25, 20]]}))
    assert (curve["flow"], curve["head"]) == (approx([0, 1.125e-3, 2.25e-3]), [32.5, 30, 20])
    assert not warnings


def test_a_curve_becomes_a_pump_curve_of_the_lowest_degree_that_follows_it():
    # H = 40 - 0.00003 Q³, with Q in L/s, which no parabola follows.
    points = "".join(f"{flow},{40 - 3e-5 * flow**3:g}\n" for flow in range(0, 101, 20))
    (curve,) = read_curves(f"Speed: 1450 rpm\nFlow (L/s),Head (m)\n{points}".encode()).curves
    assert curve.pump_curve().head.method == "cubic"
    assert curve.pump_curve().head(0.05) == approx(36.25)
    assert curve.pump_curve("interpolate").head.method == "interpolate"
    assert (curve.speed, curve.diameter) == (approx(151.84, abs=0.01), None)
