"""What is warned of, what is refused, and the command."""

import json
import random
from contextlib import suppress

import pytest
from pytest import approx

from pumpbook import InputError, read_curves
from pumpbook.cli.commands import main
from pumpbook.io.curves.preview import curve_charts
from pumpbook.io.project import library
from support.workbooks import workbook

HEAD = "Q l/s,H m\n"
SHEET = {"A": [["Q l/s", "H m"], [0, 40], [10, 36], [20, 25]]}
WARNED = {
    "give an efficiency of": "Q l/s,H m,Eff,kW\n10,36,60,7.9\n20,25,70,9.4\n30,10,50,7.9",
    "best efficiency of": "Q l/s,H m,kW\n0,40,1\n10,36,2\n20,25,3",
    "no pump does": "Q l/s,H m,Eff\n0,40,0\n10,36,80\n20,25,99",
    "efficiency is left out": "Q l/s,H m,Eff\n0,40,0\n10,36,80\n20,25,700",
    "stray from a smooth curve": HEAD + "0,40\n5,39\n10,3.6\n15,31\n20,25",
    "does not fall": HEAD + "0,40\n10,40\n20,40",
    "Check the units": "Q m3/s,H m\n0,40\n100,36\n200,25",
    '"3O" on line 3 is left out': HEAD + "0,40\n10,3O\n15,28\n20,25",
    '"4O" on line 2 is left out': HEAD + "0,4O\n10,36\n15,28\n20,25",
    '"ca. 30" on line 5 is left out': HEAD + "0,40\n10,36\n20,25\nca. 30,5",
    "line 2 is left out: it is negative": HEAD + "-9,41\n0,40\n10,36\n20,25",
    "Line 3 is left out: it has no flow": HEAD + "0,40\n,38\n10,36\n20,25",
    "disagree": "Q l/s,H m,H ft\n0,40,40\n10,36,36\n20,25,25",
    "not the pump's own power": "Q l/s,H m,P1 kW\n0,40,4\n10,36,6\n20,25,8",
    "subtract the suction": "Q l/s,Discharge pressure (bar)\n0,4\n10,3.6\n20,2.5",
    "one stage": "Q l/s,Head per stage (m)\n0,40\n10,36\n20,25",
    "hardly differ": HEAD + "50.1,30.2\n50.3,30\n49.9,30.3",
    "straight line": HEAD + "0,40\n20,25",
}


@pytest.mark.parametrize("words", WARNED)
def test_warns(words):
    assert words in " ".join(map(str, read_curves(WARNED[words].encode()).warnings))


REFUSED = [
    ("No table of numbers", ""),
    ("No table of numbers", "Dear Sir,\nthe curve is attached."),
    ("not a pump curve", "year,population\n1990,5\n2000,6\n2010,7"),
    ("is a head", "Time (s),Flow (l/s)\n0,9\n10,7\n20,4"),
    ("is a head", "Flow (gpm),Head loss (ft)\n10,1\n20,4\n30,9"),
    ("is a head", "Flow (gpm),NPSHr (ft)\n10,1\n20,4\n30,9"),
    ("rises with the flow", HEAD + "0,10\n10,14\n20,26"),
    ("not lie along a curve", HEAD + "".join(f"{i},{i * 37 % 11}\n" for i in range(60))),
    ("another pump", "Model,Max flow gpm,Max head ft\nA,10,50\nB,20,45\nC,40,40"),
    ("Line 3 has more numbers", "Q l/s  H m\n0  40\n1 000  36\n2 000  25"),
    ("two or more flows", HEAD + "10,30"),
    ("Line 4 has more numbers", HEAD + "0,40\n500,36\n1,000,25"),
    ("may be 1200 or 1.2", "Q l/s;H m\n0;40\n1,200;36\n2,400;25"),
    ("unit is stated for the flow or head", "Q,H\n0,40\n10,36"),
    ("is a mass flow", "Q (kg/s),H m\n0,40\n10,36"),
    ("is a mass flow", "Flow (t/h),H m\n0,40\n10,36"),
    ("unit is stated for the head", "Q l/s,H (m)\n,ft\n0,40\n10,36"),
    ("unit is stated for the power", "Q l/s,H m,Power\n0,40,3\n10,36,5"),
    ("beyond any pump's", HEAD + "0,4e9\n10,3e9"),
    ("digitiser", b"\x89PNG\r\n"),
    ("damaged", b"\xd0\xcf\x11\xe0\xa1"),
    ("damaged", workbook(SHEET)[:300]),
    ("over 5 MB", b"1" * 5_000_001),
    ("over 20,000 rows", HEAD + "1,2\n" * 20_001),
    ("over 200 columns", "1," * 300),
    ("over 5,000 points", HEAD + "".join(f"{i},{9000 - i}\n" for i in range(5001))),
    ("over 200 curves", "pump," + HEAD + "".join(f"{i},0,9\n{i},5,4\n" for i in range(201))),
    ("unpacks to over 20 MB", workbook(SHEET, {"xl/sharedStrings.xml": " " * 20_000_001})),
    ("damaged", workbook(SHEET, {"xl/workbook.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'})),
]


@pytest.mark.parametrize(("words", "content"), REFUSED, ids=[words for words, _ in REFUSED])
def test_refuses(words, content):
    with pytest.raises(InputError, match=words):
        read_curves(content.encode() if isinstance(content, str) else content)


SEEDS = (
    *WARNED.values(),
    "Model: X\nSpeed;1.450;rpm\nD mm;Q;H;eta;P2;NPSH\n;m³/h;bar;%;kW;m\n"
    "200;0;4,1;;2;\n;36;3,6;60;6;2\n;72;2,5;70;7;3\n180;0;3;;2;\n;36;2,5;55;4,5;2\n",
    "Head,,Eff,\nX,Y,X,Y\n0,40,5,50\n10,36,20,70\n20,25,,\n",
    "Q m3/h  0   40  80\nH m     32  30  24\n",
    "Q l/s   H m   Eff\n0       40\n10      36    60\n\n2600 rpm\n0       30\n10      26    50\n",
)
SCRAPS = (
    *',;\t\n"-.#%:={}\0 ٣²',
    "1e999",
    "1e-320",
    "0",
    "nan",
    "9" * 400,
    " rpm",
    "<b>",
    "Q",
    "H m",
)


def test_mangled_files_give_finite_curves_or_our_error():
    chance, read = random.Random(7), 0
    for _ in range(1500):
        text = chance.choice(SEEDS)
        for _ in range(chance.randint(1, 5)):
            at = chance.randrange(len(text) + 1)
            scrap = chance.choice((*SCRAPS, "", text[chance.randrange(len(text) + 1) :][:20]))
            text = text[:at] + scrap + text[at + chance.choice((0, 0, 1, 2, 8)) :]
        try:
            found = read_curves(text.encode(), flow_unit="L/s", head_unit="m", power_unit="kW")
        except InputError:
            continue
        json.dumps(found.to_dict(), allow_nan=False)
        for curve in found.curves:
            assert curve_charts(curve)
            assert library.as_pump(curve.project_fields()), text
        read += 1
    assert read > 500


def test_mangled_workbooks_give_curves_or_our_error():
    chance, whole = random.Random(7), workbook(SHEET)
    for _ in range(500):
        data = bytearray(whole)
        data[chance.randrange(4, len(data))] = chance.randrange(256)
        with suppress(InputError):
            assert read_curves(bytes(data)).curves[0].columns()["head"] == [40, 36, 25]


def test_the_command(tmp_path, capsys):
    path = tmp_path / "curve.xlsx"
    path.write_text("Q,H\n20,25\n0,40\n10,36\n")
    assert main(["curve", str(path)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "--flow-unit" in line
    assert "--head-unit" in line

    assert main(["curve", str(path), "--flow-unit", "acres", "--head-unit", "m"]) == 2
    assert capsys.readouterr().err.startswith("pumpbook: --flow-unit: ")

    arguments = ["curve", str(path), "--flow-unit", "L/s", "--head-unit", "ft"]
    assert main([*arguments, "--json"]) == 0
    curve = {"flow": [0, 0.01, 0.02], "head": approx([12.192, 10.9728, 7.62])}
    assert json.loads(capsys.readouterr().out) == {"curves": [curve], "warnings": []}

    assert main([*arguments, "--units", "us"]) == 0
    assert capsys.readouterr().out.split()[-2:] == ["317.0", "25.00"]


def test_a_stated_unit_is_kept():
    found = read_curves(f"{HEAD}0,40\n10,36\n20,25".encode(), flow_unit="gpm")
    assert found.curves[0].columns()["flow"] == [0, 0.01, 0.02]
    assert "as stated, not gpm" in found.warnings[0]
