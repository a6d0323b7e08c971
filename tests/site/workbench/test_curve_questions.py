"""What the preview of an imported table asks, and what each answer does."""

from support.pages import Reader
from support.workbooks import xls_workbook

FAMILY = "Q gpm,H 10 in (ft),H 9 in (ft),NPSH ft\n0,400,324,5\n150,380,300,7\n300,300,220,12"


def pasted(text):
    return Reader("workbench").press("tool", "curve:pumps.1").type("text", text)


def used(reader):
    return reader.press("use").session.page.project.document["pumps"][0]


def column(pump, name):
    return [(point["flow"], point[name]) for point in pump["points"] if name in point]


def test_it_asks_which_power_a_column_is():
    text = "Q l/s,H m,Motor power (kW)\n0,40,4\n10,36,6\n20,25,8"
    reader = pasted(text)
    assert 'Which power is "Motor power (kW)"?' in reader.text
    assert "not the pump's own power" not in reader.text
    assert not column(used(reader), "power")
    reader = pasted(text).type("asked-meaning-2", "power")
    assert "Which power is" in reader.text
    assert column(used(reader), "power")[0] == ("0 L/s", "4 kW")


def test_it_asks_which_flows_a_series_has_and_keeps_the_answer():
    reader = pasted("Q l/s,H m,NPSH m,Q l/s\n0,40,2,5\n10,36,3,12\n20,25,5,18")
    assert 'Which flows does "NPSH m" go with?' in reader.text
    reader.type("asked-flow-2", "4").press("close-tool").press("tool", "curve:pumps.1")
    expected = [("5 L/s", "2 m"), ("12 L/s", "3 m"), ("18 L/s", "5 m")]
    assert column(used(reader), "npsh_required") == expected


def test_it_asks_which_curve_a_series_is_of():
    assert 'Which curve is "NPSH ft" of?' in pasted(FAMILY).text
    for answer, count in (("", 0), ("0", 3), ("1", 0), ("all", 3), ("no such", 0)):
        pump = used(pasted(FAMILY).type("asked-head-3", answer))
        assert len(column(pump, "npsh_required")) == count


def test_the_other_impellers_are_kept_unless_the_box_is_cleared():
    reader = pasted(FAMILY)
    assert "Keep the pump's other curve with it: 9 in" in reader.text
    assert [member["diameter"] for member in used(reader)["family"]] == ["9 in"]
    assert "family" not in used(pasted(FAMILY).type("family", "no"))


def test_an_old_workbook_is_opened():
    data = xls_workbook({"A": [["Q gpm", "H ft"], [0, 350], [150, 325.5], [300, 240]]})
    pump = used(pasted("").upload("curve", "a.xls", data))
    assert column(pump, "head")[1] == ("150 gpm", "325.5 ft")
