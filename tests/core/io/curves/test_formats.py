"""Each format of file: that it is read as xlsx is, within the same limits, or else is named."""

import random
import struct
import subprocess
import sys
from contextlib import suppress

import pytest
from pytest import approx

from pumpbook import InputError, read_curves
from support.data_sheets import pdf_file, selector_page
from support.workbooks import MAIN, ods_row, ods_workbook, workbook, xls_workbook, zipped

TOP = ["Flow (L/s)", "Head (m)"]
POINTS = [TOP, [0, 40], [1.125, 36.5], [2.25, 25]]
COLUMNS = {"flow": approx([0, 1.125e-3, 2.25e-3]), "head": [40, 36.5, 25]}


def spreadsheet_ml(sheets, hidden=()):
    def cell(index, value):
        kind = "String" if isinstance(value, str) else "Number"
        return f'<Cell ss:Index="{index}"><Data ss:Type="{kind}">{value}</Data></Cell>'

    text = '<?xml version="1.0"?>\n<Workbook><DocumentProperties><Author>Kim</Author>'
    text += '</DocumentProperties><Styles><Style ss:ID="a"><Font/></Style></Styles>'
    for name, rows in sheets.items():
        text += f'<Worksheet ss:Name="{name}"><Table>'
        for row in rows:
            text += (
                f"<Row>{''.join(cell(i, v) for i, v in enumerate(row, 1) if v is not None)}</Row>"
            )
        state = "<Visible>SheetHidden</Visible>" * (name in hidden)
        text += f"</Table><WorksheetOptions>{state}</WorksheetOptions></Worksheet>"
    return f"{text}</Workbook>".encode()


WRITERS = pytest.mark.parametrize("write", [xls_workbook, ods_workbook, spreadsheet_ml])


@WRITERS
def test_a_workbook_with_a_cover_a_hidden_sheet_and_a_failed_formula(write):
    sheets = {
        "Cover": [["Model", "Größe 4"], ["Speed", 1450, "rpm"]],
        "Old": [TOP, [0, 9], [1, 8], [2, 5]],
        "Curve": [[None, *row] for row in [*POINTS, [3, "#DIV/0!"]]],
    }
    found = read_curves(write(sheets, hidden=["Old"]))
    (curve,) = found.curves
    assert (curve.label, curve.columns()) == ("Größe 4, 1450 rpm", COLUMNS)
    assert [str(warning) for warning in found.warnings] == [
        'The hidden sheet "Old" is left out. Unhide it to read it.',
        '"#DIV/0!" on line 5 is left out: it is not a number for "Head (m)".',
    ]


@WRITERS
@pytest.mark.parametrize(
    ("words", "sheets"),
    [
        ("over 100 sheets", {f"P{n}": POINTS[:1] for n in range(101)}),
        ("over 200 columns", {"A": [[None] * 200 + [1]]}),
    ],
)
def test_limits_hold_in_every_format(write, words, sheets):
    with pytest.raises(InputError, match=words):
        read_curves(write(sheets))


def test_repeated_cells_and_rows_of_ods_keep_their_places():
    rows = [
        [*TOP, "NPSHr (m)"],
        ods_row([0, 40, 2], 3),
        ods_row([], 5),
        ods_row([9, 3], width=2),
        [12, "x1"],
    ]
    found = read_curves(ods_workbook({"A": rows}))
    assert found.curves[0].columns() == {
        "flow": approx([0, 0.009]),
        "head": [40, 3],
        "npsh_required": [2, 3],
    }
    assert "on line 11" in " ".join(map(str, found.warnings))


def test_a_web_page_named_xls():
    page = """<html><head><title>Export 7</title><style>td {color: red}</style></head><body>
    <h1>NB&nbsp;50 &amp; motor</h1><p>Speed: 1450 rpm</p>
    <table><tr><th rowspan=2>Flow<br>(10<sup>-3</sup> m<sup>3</sup>/s)<th colspan="2">Head (m)
    <tr><th>200 mm<th>180 mm
    <tr><td>0<td><p>40</p><td>32<tr><td>10<td><b>3</b>6.5<td>&nbsp;<tr><td>20<td>25<td>17
    </table></body></html>"""
    large, small = read_curves(page.encode()).curves
    assert large.label == "NB 50 & motor, 200 mm, 1450 rpm"
    assert large.columns() == {"flow": approx([0, 0.01, 0.02]), "head": [40, 36.5, 25]}
    assert small.columns() == {"flow": approx([0, 0.02]), "head": [32, 17]}


def test_inline_and_styled_text_in_strict_xlsx():
    runs = "<r><t>Head</t></r><r><t> (m)</t></r><rPh><t>ft</t></rPh>"
    rows = (
        f'<row><c t="inlineStr"><is><t>Q l/s</t></is></c><c t="inlineStr"><is>{runs}</is></c></row>'
    )
    rows += "".join(f"<row><c><v>{q}</v></c><c><v>{h}</v></c></row>" for q, h in POINTS[1:])
    strict = "http://purl.oclc.org/ooxml/spreadsheetml/main"
    sheet = f'<worksheet xmlns="{strict}"><sheetData>{rows}</sheetData></worksheet>'
    (curve,) = read_curves(workbook({"A": []}, {"xl/worksheets/sheet1.xml": sheet})).curves
    assert curve.columns() == COLUMNS


def locked_xls():
    """A FILEPASS record stands in for the record that follows the first."""
    data = bytearray(xls_workbook({"A": POINTS}))
    data[512 + 20 : 512 + 22] = struct.pack("<H", 0x2F)
    return bytes(data)


def ringed_xls():
    """The workbook is marked as small, and the first sector of small streams leads to itself."""
    data = bytearray(xls_workbook({"A": POINTS}))
    entry = data.index("Workbook".encode("utf-16-le"))
    data[entry + 116 : entry + 124] = struct.pack("<ii", 0, 100)
    # The root is given the sectors of the workbook, and the table of small sectors is one of zeros.
    data[entry - 12 : entry - 4] = struct.pack("<ii", 0, 512)
    data[60:68] = struct.pack("<ii", 7, 1)
    table = 512 * (1 + struct.unpack_from("<i", data, 76)[0])
    data[table + 24 : table + 28] = struct.pack("<i", -2)
    return bytes(data)


def ods_with(path, text):
    return ods_workbook({"A": POINTS}, replaced={path: text})


REFUSED = [
    ("over 20,000 rows", lambda: ods_workbook({"A": [ods_row([1, 2], 10**12)]})),
    ("about 20,000 cells", lambda: ods_workbook({"A": [[1] * 100] * 250})),
    ("over 200 columns", lambda: ods_workbook({"A": [ods_row([1], width=10**12)]})),
    ("over 100,000 cells", lambda: ods_workbook({"A": [ods_row([1], 10**6, 200)]})),
    ("unpacks to over 20 MB", lambda: ods_with("content.xml", " " * 20_000_001)),
    ("over 100 levels", lambda: ods_with("content.xml", "<a>" * 102)),
    ("damaged", lambda: ods_with("content.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')),
    ("damaged", lambda: ods_with("content.xml", f'<a xmlns="{MAIN}"><b></a>')),
    ("password", lambda: ods_with("META-INF/manifest.xml", "<a><encryption-data/></a>")),
    ("password", locked_xls),
    ("damaged", ringed_xls),
    ("password", lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")),
    ("damaged", lambda: xls_workbook({"A": POINTS})[:2000]),
    ("not an xlsx, xls or ods", lambda: zipped({"word/document.xml": "<a/>"})),
    ("no whole table", lambda: b"<html><table><tr><td>0<td>40<tr><td>10<td>3"),
    ("no whole table", lambda: b'<?xml version="1.0"?><pump><q>0</q><h>40</h></pump>'),
    ("This is JSON", lambda: b'{"flow_m3h":[0,36,72,108],"head_m":[40,38,32,22]}'),
    ("This is JSON", lambda: b"[\n[0, 40],\n[36, 38]]"),
    ("SVG picture.*Trace a picture", lambda: b'<?xml version="1.0"?>\n<svg><text>0</text></svg>'),
    ("a picture.*Trace a picture", lambda: b"RIFF\x10\0\0\0WEBPVP8 "),
]


@pytest.mark.parametrize(("words", "make"), REFUSED, ids=[words for words, _ in REFUSED])
def test_refuses(words, make):
    with pytest.raises(InputError, match=words):
        read_curves(make())


@WRITERS
def test_damaged_files_give_curves_or_our_error(write, capsys):
    chance, whole, read = random.Random(7), write({"A": POINTS}), 0
    for _ in range(150):
        data = bytearray(whole)
        data[chance.randrange(4, len(data))] = chance.randrange(256)
        with suppress(InputError):
            read += bool(read_curves(bytes(data)).curves)
    assert 0 < read < 150
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("Гном", "cp1251"),
        ("ЭЦВ 6", "cp1251"),
        ("离心泵", "gbk"),
        ("Größe", "cp1252"),
        ("élévation", "cp1252"),
    ],
)
def test_a_name_shows_the_code_page(name, code_page):
    text = "Model,Flow (m3/h),Head (m)\n" + "".join(f"{name},{q},{40 - q}\n" for q in (0, 9, 18))
    assert read_curves(text.encode(code_page)).curves[0].name == name


def test_only_a_pdf_may_be_larger_than_a_table(tmp_path):
    path, padding = tmp_path / "pump", b" " * 5_000_000
    path.write_bytes(pdf_file(selector_page(), trailer=f"/Padding({padding.decode()})"))
    assert read_curves(path).curves[0].columns()["head"][0] == approx(50, abs=0.5)
    path.write_bytes(b"Q l/s,H m\n0,9\n5,4" + padding)
    with pytest.raises(InputError, match="over 5 MB"):
        read_curves(path)


def test_text_is_read_without_the_libraries():
    program = """import sys, pumpbook
pumpbook.read_curves(b"Q l/s,H m\\n0,9\\n5,4")
print({"xlrd", "odf", "pdfminer", "html.parser"} & set(sys.modules))"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"
