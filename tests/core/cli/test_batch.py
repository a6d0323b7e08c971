"""`pumpbook calc ID --batch rows.csv`."""

import csv
import io
import json

import pytest
from pytest import approx

from pumpbook.cli import main

# Hydraulic power is ρ g Q H, so 36 m³/h against 50 m takes 4.903 kW at 1000 kg/m³.
KILOWATTS = 9.80665 * 0.01 * 50


@pytest.fixture
def batch(tmp_path, capsys):
    def run(content, *arguments, calculator="pump-power", delimiter=","):
        path = tmp_path / "rows.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        shared = ["density=1000 kg/m3", "efficiency=70 %"] if calculator == "pump-power" else []
        code = main(["calc", calculator, "--batch", str(path), *shared, *arguments])
        out, err = capsys.readouterr()
        run.printed = out
        if "--json" in arguments:
            return code, json.loads(out), err
        return (
            code,
            list(csv.DictReader(io.StringIO(out.removeprefix("\ufeff")), delimiter=delimiter)),
            err,
        )

    return run


def power(row):
    return float(row["hydraulic_power (kW)"].replace(",", "."))


def test_results_are_added_and_a_bad_row_does_not_stop_the_rest(batch):
    text = "Tag,flow,head\nP1,36,50\nP2,lots,50\nP3,36,\n,,\nP4,10 L/s,100 m\nP5,1,2,3\n"
    code, rows, err = batch(text)
    assert code == 0
    assert [row["Tag"] for row in rows] == ["P1", "P2", "P3", "", "P4", "P5"]
    assert (power(rows[0]), power(rows[4])) == approx((KILOWATTS, 2 * KILOWATTS))
    errors = [row["error"].partition(":")[0][:23] for row in rows]
    assert errors == ["", "flow", "head", "", "", "This row has more cells"]
    assert rows[1]["hydraulic_power (kW)"] == ""
    assert rows[5][None] == ["3"]
    assert 'the columns "Tag"' in err
    assert "3 of 5 rows have an error" in err


@pytest.mark.parametrize(
    "content",
    [
        "Flow (L/s),Total head [m]\n10,50\n",
        "Flow,Unit,Head,Unit\n10,L/s,50,m\n",
        "Size,Line Size,Stock No,Design Pressure (barg),Unit,flow,head\n3x2-8,4,1,10,U1,36,50\n",
        "Flow L/s,head_ft\n10,164.0419948\n",
        '"flow, L/s",head in m\nabout 10,50\n',
        "flow （L/s）,head\nca. 10,50\n",
        "flow (gpm), head\n36 m3/h, 50\n",
        "\ufeffflow,head\r\n36,50\r\n\r\n",
        "flow\thead\n36\t50\n".encode("utf-16"),
        "flow (m³/h),head\r36,50".encode("cp1252"),
        '\n"flow","head",\n"36","50",\n',
    ],
)
def test_sheets_as_programs_save_them(batch, content):
    delimiter = "\t" if content[:1] == b"\xff" else ","
    _, (row,), _ = batch(content, delimiter=delimiter)
    assert (power(row), row["error"]) == (approx(KILOWATTS), "")


def test_title_rows_and_a_row_of_units_are_kept(batch):
    text = "Pump list, March\nHead,J. Smith\n\nTag,Flow,Head\n-,L/s,(m)\nP1,10,50\n"
    _, (answer,), err = batch(text, "--json")
    assert answer["results"]["hydraulic_power"] == approx(1000 * KILOWATTS)
    assert "the rows above the headings" in err
    assert [row["Pump list"] for row in batch(text)[1]] == ["Head", "Tag", "-", "P1"]


def test_a_sheet_with_decimal_commas_is_answered_with_them(batch):
    _, (row,), _ = batch("sep=;\nflow;head\n3,600;500,0\n", delimiter=";")
    assert row["hydraulic_power (kW)"] == "4,903325"


@pytest.mark.parametrize("delimiter", [";", "\t"])
def test_one_clear_decimal_comma_settles_the_whole_sheet(batch, delimiter):
    text = "flow;head\n1,800;1.000\n36,0;50\n".replace(";", delimiter)
    _, rows, _ = batch(text, delimiter=delimiter)
    assert [row["hydraulic_power (kW)"] for row in rows] == ["4,903325"] * 2


def test_a_point_that_may_part_thousands_is_not_guessed_at(batch):
    _, (doubtful, plain), _ = batch("flow;head\n36;1.200\n36;50\n", delimiter=";")
    assert doubtful["error"].endswith("Write 1200 or 1,200.")
    assert plain["hydraulic_power (kW)"] == "4,903325"


@pytest.mark.parametrize(
    ("encoding", "has_mark"), [("utf-8", False), ("utf-8-sig", True), ("cp1252", True)]
)
def test_a_sheet_from_excel_goes_back_with_a_byte_order_mark(batch, encoding, has_mark):
    _, (row,), err = batch("Pump,flow,head\nSüd,36,50\n".encode(encoding))
    assert (row["Pump"], batch.printed.startswith("\ufeff")) == ("Süd", has_mark)
    assert ("not UTF-8" in err) == (encoding == "cp1252")


def test_a_sheet_with_its_results_can_be_run_again(batch):
    batch("Pump no,flow,head\n1,36,50\n")
    _, (row,), _ = batch(batch.printed)
    assert float(row["hydraulic_power_result (kW)"]) == approx(KILOWATTS)


def test_mixed_decimal_marks_settle_nothing(batch):
    _, rows, _ = batch("flow;head\n36.0;2.375\n36,0;2,375\n36,0;50.0\n", delimiter=";")
    assert ["one decimal mark" in row["error"] for row in rows] == [True, True, False]
    assert power(rows[2]) == approx(KILOWATTS)


def test_a_heading_may_hold_a_datum_or_a_pipes_unit(batch):
    _, (valve,), _ = batch("Inlet pressure bar(a)\n6\n", "--json", calculator="control-valve")
    _, (pipe,), _ = batch("Size_in\n4\n", "--json", calculator="pipe-friction")
    assert valve["inputs"]["inlet_pressure"] == approx(6e5 - 101325)
    assert pipe["results"]["bore"] == approx(4.026 * 0.0254)


def test_a_rows_own_value_beats_the_shared_one(batch):
    _, rows, _ = batch("flow,head,density\n36,50,\n36,50,1200\n")
    assert list(map(power, rows)) == approx([KILOWATTS, 1.2 * KILOWATTS])


def test_results_follow_the_units_and_json_is_in_si(batch):
    _, (row,), _ = batch("flow,head\n36 m3/h,50 m\n", "--units", "us")
    assert float(row["hydraulic_power (hp)"]) == approx(KILOWATTS / 0.7456999)
    _, (good, bad), _ = batch("flow,head\n36,50\n-1,50\n", "--json")
    assert good["results"]["hydraulic_power"] == approx(1000 * KILOWATTS)
    assert bad["error"].startswith("flow: ")


def test_a_borrowed_value_is_a_warning_or_under_strict_an_error(batch):
    (loose,), (strict,) = batch("flow\n36\n")[1], batch("flow\n36\n", "--strict")[1]
    assert "taken from the example: head" in loose["warnings"]
    assert "Strict mode" in strict["error"]


def test_no_heading_is_written_twice(batch):
    _, (row,), _ = batch("flow,head,hydraulic_power (kW),error\n36,50,old,mine\n")
    assert (row["hydraulic_power (kW)"], row["error"], row["error_result"]) == ("old", "mine", "")
    assert float(row["hydraulic_power_result (kW)"]) == approx(KILOWATTS)


def test_users_text_is_never_a_formula(batch):
    _, (row,), _ = batch('=tag,level,altitude\n"=1+1",\'-3 m,-20\n', calculator="npsh-available")
    assert (row["'=tag"], row["level"], row["altitude"]) == ("'=1+1", "'-3 m", "-20")
    assert row["error"] == ""


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no cases"),
        ("flow,head\n", "no cases"),
        ("36,50\n1,2\n", "No heading names an input"),
        ("flow,heads\n36,50\n", "Did you mean head"),
        ("flow,head,Temp (°C)\n36,50,90\n", "Did you mean temperature"),
        ("flow,head,Water temp.\n36,50,90\n", "Did you mean temperature"),
        ("flow (gpm),head\nL/s,m\n10,50\n", "whole unit in one place"),
        ("flow,Flow (gpm)\n36,50\n", "Two columns"),
        ('flow,head\n36,50\n"36,50\n1,2\n', "line 3"),
        (b"PK\x03\x04....", "Save its sheet as CSV"),
        pytest.param("flow\n" + "1\n" * 20_001, "Split the file", id="rows"),
        pytest.param("flow" + ",x" * 200 + "\n1\n", "Split the file", id="columns"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused(batch, content, words):
    code, rows, err = batch(content)
    assert (code, rows, err.count("\n")) == (2, [], 1)
    assert words in err
