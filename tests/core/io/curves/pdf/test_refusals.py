"""Files that are damaged, too large or only pictures."""

import json
import random
import zlib
from contextlib import suppress

import pytest

from pumpbook.cli import main
from pumpbook.errors import InputError
from pumpbook.io.curves import pdf
from pumpbook.io.curves.pdf.document import DataSheet
from pumpbook.io.curves.pdf.reading import read_pdf
from support import data_sheets as sheets
from support.data_sheets import pdf_file, stream

FORM = "/Subtype/Form/BBox[0 0 595 842]"


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"%PDF-1.4\nnothing", "damaged"),
        (lambda: sheets.selector_sheet()[:300], "damaged"),
        (lambda: sheets.selector_sheet()[:-500], "its end is missing"),
        (lambda: b"%PDF-1.4" + bytes(pdf.LARGEST_PDF), "over 30 MB"),
        (lambda: pdf_file(*[""] * 201), "over 200 pages"),
        (lambda: pdf_file("", trailer="/Encrypt<</Filter/Adobe.PubSec>>"), "encrypted"),
        (lambda: pdf_file("/X0 Do", forms=[stream("/X0 Do", FORM)]), "over 16 deep"),
        (lambda: pdf_file(" " * 8_000_001), "over 8 MB of drawing"),
        (sheets.scanned_sheet, "Page 1 is a scan"),
        (
            lambda: pdf_file(
                sheets.Plot().content
                + "".join(sheets.line([(90, y), (490, y)]) for y in range(450, 730, 40))
            ),
            "drawn as shapes",
        ),
    ],
)
def test_a_refusal_names_its_cause(make, words):
    with pytest.raises(InputError, match=words):
        read_pdf(make(), {})


def test_a_stream_that_unpacks_without_end_is_refused():
    bomb = stream(
        zlib.compress(zlib.compress(bytes(70_000_000), 1)), FORM + "/Filter[/Fl/Fl]", packed=False
    )
    with pytest.raises(InputError, match="unpacks to over 60 MB"):
        read_pdf(pdf_file("/X0 Do", forms=[bomb]), {})


def test_an_index_that_unpacks_without_end_is_refused():
    index = stream(zlib.compress(bytes(70_000_000), 1), "/Type/XRef/Filter/Fl", packed=False)
    with pytest.raises(InputError, match="unpacks to over 60 MB"):
        DataSheet(b"%PDF-1.5\n1 0 obj\n" + index + b"\nendobj\nstartxref\n9\n%%EOF")


def test_a_font_that_names_billions_of_letters_is_refused():
    font = "<</Subtype/Type0/Encoding/Identity-H/DescendantFonts[<</W[0 4000000000 500]>>]>>"
    form = stream("BT /G 9 Tf <0001> Tj ET", f"{FORM}/Resources<</Font<</G{font}>>>>")
    with pytest.raises(InputError, match="unpacks to over 60 MB"):
        read_pdf(pdf_file("/X0 Do", forms=[form]), {})


def test_one_overloaded_page_leaves_the_others(monkeypatch):
    monkeypatch.setattr(pdf, "MOST_OPERATIONS", 3000)
    curves, warnings = read_pdf(pdf_file("q Q " * 3000, sheets.family_page()), {})
    assert len(curves) == 3
    assert "Page 1 cannot be read. It has over 3,000 drawing operations" in str(warnings[0])


def test_reading_stops_after_several_faulty_pages():
    content = pdf_file(*["/X0 Do"] * 8, forms=[stream("/X0 Do", FORM)])
    with pytest.raises(InputError, match="Page 6, and 2 more, cannot be read"):
        read_pdf(content, {})


def test_damage_gives_a_result_or_a_refusal_and_prints_nothing(capfd):
    chance, page = random.Random(1), sheets.selector_page().split(" ")
    for _ in range(12):
        words = [chance.choice(page) if chance.random() < 0.01 else word for word in page]
        content = bytearray(pdf_file(" ".join(words)))
        with suppress(InputError):
            read_pdf(bytes(content), {})
        content[chance.randrange(10, 500)] = chance.randrange(256)
        with suppress(InputError):
            DataSheet(bytes(content)).read_page(0)
    assert capfd.readouterr() == ("", "")


def test_the_command_reads_a_pdf(tmp_path, capsys):
    (path := tmp_path / "sheet.pdf").write_bytes(sheets.family_sheet())
    main(["curve", str(path), "--json"])
    curves = json.loads(capsys.readouterr().out)["curves"]
    assert [curve["head"][0] for curve in curves] == pytest.approx([50, 40.5, 32], abs=0.1)
