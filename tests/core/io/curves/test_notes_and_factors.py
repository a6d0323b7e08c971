"""What stands in, beside and under a table, and could pass for part of its curve."""

import pytest
from pytest import approx

from pumpbook import InputError, read_curves
from support.workbooks import LINKS, MAIN, workbook

GPM, FOOT, PSI = 3.785411784e-3 / 60, 0.3048, 6894.757
TOP, BODY = "Flow (gpm),Head (ft)\n", "0,120\n100,116\n200,106\n300,90\n"
FLOWS, HEADS = [0, 100, 200, 300], [120, 116, 106, 90]
SHEET = [["Flow (gpm)", "Head (ft)"], *map(list, zip(FLOWS, HEADS, strict=True))]


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    found = read_curves(data, **options).to_dict()
    return found["curves"], " ".join(found["warnings"])


def table(top, *columns):
    return top + "\n" + "".join(",".join(map(str, r)) + "\n" for r in zip(*columns, strict=True))


def assert_is_the_curve(curve, flow_unit=GPM, head_unit=FOOT):
    assert curve["flow"] == approx([flow * flow_unit for flow in FLOWS])
    assert curve["head"] == approx([head * head_unit for head in HEADS], rel=2e-3)


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Flow (gpm x 1000)", 1000 * GPM),
        ("Flow (1000 gpm)", 1000 * GPM),
        ("Flow x100 (gpm)", 100 * GPM),
        ("Flow (thousands of gpm)", 1000 * GPM),
        ("Flow (kgpm)", 1000 * GPM),
        ("Q (10^-3 m3/s)", 1e-3),
        ("Q (×10⁻³ m³/s)", 1e-3),
        ("Q × 10³ (m³/s)", 1e-3),
        ("Q (1e-3 m3/s)", 1e-3),
    ],
)
def test_a_factor_in_a_heading_is_applied_and_told(heading, unit):
    (curve,), said = read(f"{heading},Head (ft)\n{BODY}", flow_unit="gpm")
    assert_is_the_curve(curve, unit)
    assert "multiplied by" in said


@pytest.mark.parametrize(
    "heading",
    ["Head 4x10 (ft)", "Head 6 x 4 x 10 (ft)", "Head (1000 rpm) ft", "Head 10-4 (ft)", "H X100 ft"],
)
def test_a_size_or_model_is_no_factor(heading):
    (curve,), _ = read(f"Flow (gpm),{heading}\n{BODY}")
    assert_is_the_curve(curve)


SAME = {
    "notes on the left": (
        "Model,X1,,Flow (gpm),Head (ft)\nSpeed,1750,,0,120\nStages,1,,100,116\n"
        ",,,200,106\n,,,300,90",
        "",
    ),
    "notes on the right": (
        "Flow (gpm),Head (ft),,Model,X1\n0,120,,Speed,1750\n100,116,,Rated flow,250\n"
        "200,106\n300,90",
        "",
    ),
    "shut-off": (TOP + BODY.replace("0", "Shut-off", 1), "line 2 is taken as zero flow"),
    "a dash": (TOP + BODY.replace("0", "–", 1), "line 2 is taken as zero flow"),
    "closed, last": (TOP + "300,90\n200,106\n100,116\nclosed valve,120", "line 5 is taken as zero"),
    "an unknown word": (TOP + "Start,121\n" + BODY, '"Start" on line 2 is left out'),
    "a duty": (TOP + BODY + "\nDuty point\n250,80", 'Line 8 is left out: "Duty point"'),
    "a duty, and a note": (TOP + BODY + "Duty point\n250,80\nISO 9906,2", '"Duty point"'),
    "a duty past the end": (TOP + BODY + "Duty point\n350,80", '"Duty point"'),
    "summaries": (
        table("No," + TOP[:-1], [1, 2, 3, 4], FLOWS, HEADS) + "Min,0,90\nMax,300,120",
        'Line 6 is left out: "Min"',
    ),
    "named points": (
        table("Point," + TOP[:-1], ["Shut-off", "Min", "Rated", "Max"], FLOWS, HEADS),
        "",
    ),
    "a share of BEP": (table("Flow (% of BEP)," + TOP[:-1], [0, 50, 100, 150], FLOWS, HEADS), ""),
    "a conversion note": ("For Imperial gallons multiply by 0.833\n" + TOP + BODY, ""),
    "a note against a heading": ("Flow unit: m3/h\n" + TOP + BODY, "but a note says m³/h"),
    "US against Imperial": ("In Imperial gallons\nUS gpm,Head (ft)\n" + BODY, "Check which"),
}


@pytest.mark.parametrize("name", SAME)
def test_the_curve_alone_is_read(name):
    content, words = SAME[name]
    (curve,), said = read(content)
    assert_is_the_curve(curve)
    assert words in said if words else not said


@pytest.mark.parametrize(
    ("top", "flow_unit", "head_unit"),
    [
        ("All flows in Imperial gallons\n" + TOP, 4.54609e-3 / 60, FOOT),
        ("Specific gravity: 1.2\nQ gpm,Pressure psi\n", GPM, PSI / (1200 * 9.80665)),
        ("Tested on brine of S.G. 1.2\nQ gpm,Pressure psi\n", GPM, PSI / (1200 * 9.80665)),
        ("Debiet (m3/u),Opvoerhoogte (mwk)\n", 1 / 3600, 1),
        ("Debi (m3/saat),Basma yüksekliği (mSS)\n", 1 / 3600, 1),
        ("Q (l/s),Y (J/kg)\n", 1e-3, 1 / 9.80665),
    ],
)
def test_units_and_stated_facts(top, flow_unit, head_unit):
    (curve,), _ = read(top + BODY)
    assert_is_the_curve(curve, flow_unit, head_unit)


def test_specific_energy_goes_into_a_project_as_metres():
    (curve,) = read_curves(b"Q l/s,Y J/kg\n0,98.0665\n5,80\n9,50").curves
    assert curve.project_fields()["points"][0]["head"] == "10 m"


def test_quoted_thousands():
    (curve,), _ = read(TOP + '0,120\n"1,000",116\n"2,000",106\n"3,000",90')
    assert_is_the_curve(curve, 10 * GPM)


def test_shaft_power_is_preferred_to_input_power():
    top = TOP[:-1] + ",Input power (kW),Shaft power (kW)"
    (curve,), _ = read(table(top, FLOWS, HEADS, [5, 6, 7, 8], [4, 5, 6, 7]))
    assert curve["power"] == [4000, 5000, 6000, 7000]


def test_the_suction_gauge_is_subtracted():
    top, outlet = "Q gpm,Suction (bar),Discharge pressure (kPa)", [170, 166, 146, 70]
    (curve,), said = read(table(top, FLOWS, [0.5, 0.5, 0.4, -0.2], outlet))
    assert_is_the_curve(curve, GPM, 1 / 9.80665)
    assert "less" in said
    _, said = read(table(top.replace("(bar)", "vacuum (bar)"), FLOWS, [0.2] * 4, outlet))
    assert "subtract the suction reading first" in said


@pytest.mark.parametrize("key", ["Stages", "Blade angle"])
def test_any_key_parts_a_long_table(key):
    heads = [each for head in HEADS for each in (head, 0.8 * head)]
    curves, _ = read(table(f"{key},{TOP[:-1]}", [5, 4] * 4, sorted(FLOWS * 2), heads))
    assert [curve["name"] for curve in curves] == [f"{key} 5", f"{key} 4"]
    assert_is_the_curve(curves[0])


@pytest.mark.parametrize(
    "content",
    [
        "GPM at total feet of head\nModel,HP,5,10,15,Shut-off\nA,0.3,43,34,-,14\nB,0.5,72,61,45,23",
        "Model,5 ft,10 ft,15 ft,Max head\nA (gpm),43,34,,14\nB (gpm),72,61,45,23",
    ],
)
def test_flows_at_each_head(content):
    (first, second), _ = read(content)
    assert (first["name"], second["name"]) == ("A", "B")
    assert first["flow"] == approx([0, 34 * GPM, 43 * GPM])
    assert second["head"] == approx([head * FOOT for head in (23, 15, 10, 5)])


def test_one_value_a_row():
    series, flows = ["head_ft"] * 4 + ["efficiency"] * 4, FLOWS * 2
    (curve,), _ = read(table("series,flow_gpm,value", series, flows, [*HEADS, 0, 48, 70, 66]))
    assert_is_the_curve(curve)
    assert curve["efficiency"] == approx([0, 0.48, 0.7, 0.66])


def test_a_hidden_sheet_is_left_out_and_named():
    listed = '<sheet name="Old" state="hidden" r:id="r1"/><sheet name="New" r:id="r2"/>'
    parts = {"xl/workbook.xml": f'<workbook xmlns:r="{LINKS}"><sheets>{listed}</sheets></workbook>'}
    (curve,), said = read(workbook({"Old": SHEET[:-1], "New": SHEET}, parts))
    assert_is_the_curve(curve)
    assert 'hidden sheet "Old" is left out' in said
    (curve,), said = read(workbook({"Old": SHEET, "New": [["Notes"]]}, parts))
    assert 'hidden sheet "Old" is read' in said


def test_formulas_without_results_are_named():
    row = "<row><c><v>0</v></c><c><f>120-A1</f><v/></c></row>"
    sheet = f'<worksheet xmlns="{MAIN}"><sheetData>{row * 3}</sheetData></worksheet>'
    with pytest.raises(InputError, match="without their results"):
        read(workbook({"A": SHEET}, {"xl/worksheets/sheet1.xml": sheet}))


@pytest.mark.parametrize(
    ("heading", "size"),
    [
        ("Flow (ML/d)", 1000 / 86_400),
        ("Flow (Ml/day)", 1000 / 86_400),
        ("Flow (mL/s)", 1e-6),
        ("Q (Imperial gallons per hour)", 4.54609e-3 / 3600),
        ("Pump C lpm", 1e-3 / 60),
        ("Pump M lps", 1e-3),
    ],
)
def test_a_flow_unit_is_composed_as_in_a_field(heading, size):
    (curve,) = read_curves(f"{heading},Head (mCE)\n0,40\n10,36\n20,25".encode()).curves
    assert curve.columns() == {"flow": approx([0, 10 * size, 20 * size]), "head": [40, 36, 25]}


def test_litres_are_not_litres_a_second():
    with pytest.raises(InputError, match="flow_unit"):
        read_curves(b"Flow (litres),Head (m)\n0,40\n10,36\n20,25")


def test_a_markdown_fence_is_no_name():
    assert not read_curves(f"```csv\n{TOP}{BODY}```\n".encode()).curves[0].name
