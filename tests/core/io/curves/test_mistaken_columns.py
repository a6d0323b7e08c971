"""Columns, cells and details that could be taken for something else, or for another curve's."""

import pytest
from pytest import approx

from pumpbook import InputError, read_curves
from support.workbooks import workbook

TOP, BODY = "Flow (m3/h),Head (m)", "0,40\n36,38\n72,32\n"
PRESSURES = "Flow (m3/h),Pressure (bar)\n0,4\n20,3.6\n40,2.4\n"
SHEET = [TOP.split(","), [0, 40], [36, 38], [72, 32]]
RPM = 0.10471976


def read(content, **options):
    found = read_curves(content.encode() if isinstance(content, str) else content, **options)
    return found.curves, " ".join(map(str, found.warnings))


def points(curve, name):
    return list(curve.traces[name].points)


def with_columns(headings, *columns):
    rows = zip(BODY.split(), *columns, strict=True)
    return f"{TOP},{headings}\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


NPSH = [(30, 2), (50, 3), (70, 5)]
FLOWS, VALUES = zip(*NPSH, strict=True)


@pytest.mark.parametrize(
    "text",
    [
        with_columns("NPSHr (m),NPSHr flow (m3/h)", VALUES, FLOWS),
        with_columns("NPSHr Flow,NPSHr (m)", FLOWS, VALUES),
        with_columns("NPSH (m),Q_npsh", VALUES, FLOWS),
        with_columns("npshflow,npsh_m", FLOWS, VALUES),
        with_columns("NPSH (m),Caudal NPSH (m3/h)", VALUES, FLOWS),
        with_columns("Q (m3/h),NPSH (m)", FLOWS, VALUES),
        "Flow (m3/h),NPSH flow (m3/h),Head (m),NPSH (m)\n0,30,40,2\n36,50,38,3\n72,70,32,5",
    ],
)
def test_a_series_has_its_own_flows(text):
    (curve,), said = read(text)
    assert points(curve, "npsh_required") == NPSH
    assert points(curve, "head") == [(0, 40), (36, 38), (72, 32)]
    assert "read against" not in said


def test_a_series_after_another_s_flows_keeps_the_main_ones():
    text = with_columns("Efficiency Flow,Efficiency,NPSHr (m)", FLOWS, [50, 70, 78], VALUES)
    (curve,), _ = read(text)
    assert points(curve, "efficiency") == [(30, 50), (50, 70), (70, 78)]
    assert points(curve, "npsh_required") == [(0, 2), (36, 3), (72, 5)]


@pytest.mark.parametrize(
    "text",
    [
        with_columns("NPSH (m),Flow (m3/h)", VALUES, FLOWS) + "100,20,,",
        with_columns("NPSH (m),Q2 (m3/h)", VALUES, FLOWS),
        "H m,Q m3/h,NPSH m,Q m3/h\n40,0,2,30\n38,36,3,50\n32,72,5,70",
    ],
)
def test_unnamed_flows_after_a_series_are_a_guess(text):
    (curve,), said = read(text)
    assert points(curve, "npsh_required") == NPSH
    assert "is read against the flows in column 4" in said


def test_a_speed_stays_with_its_pump():
    text = (
        f"Pump A at 1450 rpm\n{TOP}\n{BODY}\nImpeller 180 mm\n{TOP}\n{BODY}\nPump B\n{TOP}\n{BODY}"
    )
    curves, said = read(text)
    assert [curve.speed for curve in curves] == [approx(1450 * RPM), approx(1450 * RPM), None]
    assert 'No speed is stated for "Pump B"' in said
    curves, _ = read(workbook({"A": [["Speed: 1450 rpm"], *SHEET], "B": SHEET}))
    assert [curve.label for curve in curves] == ["A, 1450 rpm", "B"]


@pytest.mark.parametrize(
    "text",
    [
        f"Speed: 1450 rpm\n{TOP}\n{BODY}60 Hz\n{TOP}\n{BODY}",
        "Speed: 1450 rpm\nQ l/s,H 100 % (m),H 80 % (m)\n0,40,26\n9,36,22\n18,25,10",
    ],
)
def test_a_speed_does_not_hold_at_another_frequency(text):
    assert [curve.speed for curve in read(text)[0]] == [approx(1450 * RPM), None]


def test_a_sheets_name_overrules_the_cover():
    curves, _ = read(workbook({"Info": COVER, "200 mm": SHEET, "960 rpm": SHEET}))
    assert [c.label for c in curves] == ["Z-40, 200 mm, 1450 rpm", "Z-40, 960 rpm, 250 mm"]


@pytest.mark.parametrize("names", ["P1,P2", "C,D", "D,E"])
def test_columns_may_be_pumps_named_by_letters(names):
    curves, said = read(f"Flow (m3/h),{names}\n0,40,20\n36,38,19\n72,32,16", head_unit="m")
    assert [curve.name for curve in curves] == names.split(",")
    assert "taken as heads" in said


def test_voltages_may_alternate():
    curves, _ = read("Voltage (V),Q l/s,H m\n12,0,20\n24,0,70\n12,9,16\n24,9,60\n12,20,8\n24,20,40")
    assert [curve.name for curve in curves] == ["Voltage 12 V", "Voltage 24 V"]


def test_a_gravity_stays_with_its_pump():
    curves, _ = read(f"Model: Oil\nSpecific gravity: 0.8\n{PRESSURES}\nModel: Water\n{PRESSURES}")
    water = 4e5 / (999 * 9.80665)
    assert [curve.columns()["head"][0] for curve in curves] == approx([water / 0.8, water], 1e-4)


COVER = [["Model", "Z-40"], ["Speed", 1450, "rpm"], ["Impeller diameter", 250, "mm"], ["SG", 0.8]]
IN_BAR = [line.split(",") for line in PRESSURES.split("\n")]


@pytest.mark.parametrize(
    "sheets",
    [{"Info": COVER, "Points": IN_BAR}, {"Points": IN_BAR, "Info": COVER}, {"A": IN_BAR + COVER}],
)
def test_details_on_another_sheet_or_under_the_table_are_read(sheets):
    (curve,), _ = read(workbook(sheets))
    assert curve.label == "Z-40, 250 mm, 1450 rpm"
    assert curve.columns()["head"][0] == approx(51.04, abs=0.005)


def test_a_cover_does_not_speak_for_another_pump():
    (curve,), _ = read(workbook({"Info": COVER, "Points": [["Model", "Y-2"], *SHEET]}))
    assert curve.label == "Y-2"
    (curve,), _ = read(workbook({"Info": [*COVER[:2], ["Model", "Y"], ["Speed", 960]], "A": SHEET}))
    assert not curve.label


def test_details_stay_with_the_table_that_they_touch():
    curves, _ = read(f"A\n{TOP}\n{BODY}Speed: 1450 rpm\n\nB\n{TOP}\n{BODY}")
    assert [curve.label for curve in curves] == ["A, 1450 rpm", "B"]
    curves, _ = read(f"{TOP}\n{BODY}Speed: 1450 rpm\n\n{TOP}\n{BODY}Speed: 960 rpm")
    assert [curve.label for curve in curves] == ["1450 rpm", "960 rpm"]
    curves, _ = read("".join(f"Speed: {speed} rpm\n\n{TOP}\n{BODY}" for speed in (1450, 960)))
    assert [curve.label for curve in curves] == ["1450 rpm", "960 rpm"]


def test_details_apart_under_several_tables_are_warned_of():
    _, said = read(f"A\n{TOP}\n{BODY}B\n{TOP}\n{BODY}\nSpeed: 960 rpm")
    assert "Line 12 is not used" in said


@pytest.mark.parametrize(
    ("title", "name", "diameter"),
    [
        ("Z-40 Laufrad 250 mm", "Z-40, 250 mm", 0.25),
        ("Z-40, impeller 250 mm", "Z-40, 250 mm", 0.25),
        ("Bomba A rodete 250 mm", "Bomba A, 250 mm", 0.25),
        ("End suction pump with impeller 250 mm", "250 mm", 0.25),
        ("Inlet diameter: 100 mm", "", None),
        ("Shaft diameter: 40 mm", "", None),
    ],
)
def test_a_title_gives_the_model_and_only_the_impellers_size(title, name, diameter):
    (curve,), _ = read(f"{title}\n{TOP}\n{BODY}")
    assert (curve.name, curve.diameter) == (name, diameter)


@pytest.mark.parametrize("density", ["1200 kg/m3", "1.200 kg/m³", "1 200", "1.2 kg/l", "1200kg/m3"])
def test_a_density_may_have_its_unit(density):
    (curve,), _ = read(f"Densidad: {density}\n{PRESSURES}")
    assert curve.columns()["head"][0] == approx(4e5 / (1200 * 9.80665))


def test_a_table_that_runs_across_keeps_its_shut_off_and_its_other_rows():
    (curve,), _ = read("Flow (m3/h),-,36,72\nHead (m),40,38,32\nU (V),400,400,400\nI (A),10,15,20")
    assert points(curve, "head") == [(0, 40), (36, 38), (72, 32)]


def test_imperial_gallons_hold_for_the_later_tables():
    table = f"gpm,ft\n{BODY}"
    curves, _ = read(f"In Imperial gallons\n{table}B\n{table}In US gallons\n{table}")
    assert [curve.traces["head"].flow_unit.symbol for curve in curves] == ["imp gpm"] * 2 + ["gpm"]


def test_a_table_of_efficiency_joins_the_curve_of_its_speed():
    heads = "".join(f"{speed} rpm\n{TOP}\n{BODY}" for speed in (1450, 2900))
    rest = "".join(f"{n} rpm\nQ m3/h,Eff\n36,{e}\n72,70\n" for n, e in ((1450, 50), (2900, 60)))
    curves, _ = read(heads + rest)
    assert [points(curve, "efficiency")[0] for curve in curves] == [(36, 50), (36, 60)]


def test_tables_that_run_across_may_stand_one_under_another():
    curves, _ = read("Model: A\nQ l/s,0,5,9\nH m,9,8,5\nModel: B\nQ l/s,0,4,8\nH m,7,6,3")
    assert [(c.name, c.columns()["head"]) for c in curves] == [("A", [9, 8, 5]), ("B", [7, 6, 3])]


def test_a_note_between_two_tables_is_no_point():
    curves, said = read(f"{TOP}\n{BODY}Stages,3\n{TOP}\n{BODY}")
    assert (len(curves), said) == (2, "")


def test_each_curve_keeps_its_sheets_name():
    rows = [["Q m3/h", "Head 1450 rpm (m)", "Head 1750 rpm (m)"], [0, 40, 58], [36, 38, 55]]
    curves, _ = read(workbook({"One": rows, "Two": rows}))
    names = [f"{sheet}, {speed} rpm" for sheet in ("One", "Two") for speed in (1450, 1750)]
    assert [curve.name for curve in curves] == names


@pytest.mark.parametrize(
    ("key", "name"), [("Voltage (V)", "Voltage {} V"), ("viscosity", "viscosity {}")]
)
def test_each_curve_keeps_what_sets_it_apart(key, name):
    rows = "24,0,20\n24,10,16\n24,20,8\n48,0,70\n48,25,58\n48,40,30"
    curves, _ = read(f"Model: S1\n{key},Flow (L/min),Head (m)\n{rows}")
    assert [curve.name for curve in curves] == [f"S1, {name.format(n)}" for n in (24, 48)]


def test_a_measured_voltage_does_not_part_a_curve():
    (curve,), _ = read(f"Voltage,{TOP}\n231,0,40\n231,20,39\n230,40,36\n230,60,31")
    assert len(points(curve, "head")) == 4


@pytest.mark.parametrize("names", ["P1 P2", "D E", "H Q", "X Y", "N T", "Lift Power", "E1 E2"])
@pytest.mark.parametrize("is_merged", [False, True])
def test_a_pumps_name_is_no_heading(names, is_merged):
    rows = (
        f"{'' if is_merged and flow else name},{flow},{top - flow / 9}\n"
        for name, top in zip(names.split(), (40, 20), strict=True)
        for flow in (0, 36, 72)
    )
    curves, said = read(f"Pump,{TOP}\n{''.join(rows)}")
    assert [curve.name for curve in curves] == names.split()
    assert [curve.columns()["head"] for curve in curves] == [[40, 36, 32], [20, 16, 12]]
    assert not said


NOT_SHAFT = """Hydraulic power; Electrical power; Elektrische Leistung; Motorleistung;
    Nutzleistung; Puissance électrique; Puissance utile; Potencia eléctrica;
    Potencia del motor; Potência hidráulica; Potência elétrica; Potenza idraulica;
    Potenza elettrica; Elektrisch vermogen; Moc elektryczna; Moc silnika; Hidrolik güç;
    Elektrisk effekt; Электрическая мощность; Полезная мощность; 电机功率; 水動力; P_el; P hyd;
    Pel"""
SHAFT = """Potência mecânica; Potencia en el eje; Wellenleistung; Puissance absorbée;
    Pump input power; Motor shaft power; Мощность на валу; 轴功率; 軸動力; Asvermogen; Mil gücü;
    P2; Power"""
NOT_PUMPS = """Overall efficiency; Total efficiency; Wire-to-water efficiency;
    Volumetric efficiency; Gesamtwirkungsgrad; Motorwirkungsgrad; Rendement global;
    Rendimiento total; Rendimento do conjunto; Rendimento complessivo; Totaalrendement;
    Sprawność całkowita; Toplam verim; Totalverkningsgrad; КПД агрегата; 机组效率; 総合効率"""


def listed(text):
    return [each.strip() for each in text.split(";")]


@pytest.mark.parametrize("heading", listed(NOT_SHAFT))
def test_a_power_that_is_not_the_shafts_is_left_out(heading):
    (curve,), said = read(with_columns(f"{heading} (kW)", [5, 7, 9]))
    assert "power" not in curve.traces
    assert "not the pump's own power" in said


@pytest.mark.parametrize("heading", listed(SHAFT))
def test_the_shafts_power_is_taken_from_beside_others(heading):
    top = f"Potência hidráulica (kW),Leistungsaufnahme (kW),{heading} (kW)"
    (curve,), _ = read(with_columns(top, [0, 3.7, 6.3], [5, 7, 9], [4, 6.2, 8]))
    assert curve.columns()["power"] == [4000, 6200, 8000]


@pytest.mark.parametrize("heading", listed(NOT_PUMPS))
def test_an_efficiency_that_is_not_the_pumps_is_left_out(heading):
    (curve,), said = read(with_columns(f"{heading} (%)", [0, 51, 66]))
    assert "efficiency" not in curve.traces
    assert "not the pump's own efficiency" in said


@pytest.mark.parametrize("top", ["Voltage (V),Current (A),Power (W)", "V(V),I(A),P(W)"])
def test_a_power_beside_volts_and_amperes_is_the_motors(top):
    (curve,), said = read(with_columns(top, [400] * 3, [10, 15, 20], [4000, 6000, 8000]))
    assert "power" not in curve.traces
    assert "likely to include the motor" in said


@pytest.mark.parametrize("form", ["200_{}xflow", "flowx{}", "{}vsflow", "{} vs flow", "Qx{}"])
def test_joined_words_name_one_curves_series(form):
    top = ",".join(f"{form.format(each)}," for each in ("head", "power", "eff"))
    rows = "0,40,10,4.5,36,60\n36,38,40,6.3,60,75\n72,32,70,7.9,80,78"
    (curve,), _ = read(
        f"{top}\nX,Y,X,Y,X,Y\n{rows}", flow_unit="m3/h", head_unit="m", power_unit="kW"
    )
    assert points(curve, "power") == [(10, 4.5), (40, 6.3), (70, 7.9)]
    assert points(curve, "efficiency") == [(36, 60), (60, 75), (80, 78)]


def test_zeros_that_stand_for_blanks_are_gaps():
    top = "Efficiency (%),Power (kW),NPSHr (m)"
    (curve,), said = read(with_columns(top, [0, 0, 78], [0, 6.2, 8], [0, 0, 3.1]))
    found = curve.columns()
    assert (found["efficiency"], found["power"]) == ([0, None, 0.78], [None, 6200, 8000])
    assert found["npsh_required"] == [None, None, 3.1]
    assert said.count("Zeros under") == 3


def test_a_head_is_zero_only_at_run_out():
    (large, small), _ = read("Q l/s,H1 m,H2 m\n0,40,9\n10,36,5\n20,22,0\n30,0,0")
    assert (large.columns()["head"], small.columns()["head"]) == ([40, 36, 22, 0], [9, 5])
    _, said = read("Head (m),Flow (L/s)\n5,30\n10,22\n15,0\n20,0")
    assert "is zero at several heads" in said


@pytest.mark.parametrize(
    "error", ["#DIV/0!", "#REF!", "#NAME?", "#¡VALOR!", "#ЗНАЧ!", "Err:502", "####"]
)
@pytest.mark.parametrize("row", ["0,{}", "{},40"])
def test_a_failed_formula_is_warned_of(error, row):
    (curve,), said = read(f"{TOP}\n{row.format(error)}\n36,38\n72,32\n108,22")
    assert curve.columns()["head"] == [38, 32, 22]
    assert f'"{error}" on line 2 is left out' in said


@pytest.mark.parametrize("cell", ["#DIV/0!", "n/a", "", "about 0"])
def test_a_faulty_first_point_of_a_pump_named_p1_is_warned_of(cell):
    (curve,), said = read(f"Pump,{TOP}\nP1,{cell},40\nP1,36,38\nP1,72,32\nP1,108,22")
    assert curve.columns()["head"] == [38, 32, 22]
    assert "line 2 is left out" in said.lower()


def test_a_column_of_failed_formulas_is_warned_of():
    _, said = read(with_columns("Efficiency (%)", ["#REF!"] * 3))
    assert '"Efficiency (%)" is not used' in said


@pytest.mark.parametrize(("key", "count"), [("Model", 300), ("Model", 5), ("Type", 5)])
def test_a_catalogue_is_called_a_list_of_pumps(key, count):
    rows = "".join(f"M{n},{100 + 7 * n},{400 - n}\n" for n in range(count))
    with pytest.raises(InputError, match="a list of pumps"):
        read(f"{key},Max flow (L/min),Max head (m)\n{rows}")


def test_rows_that_may_be_other_pumps_are_refused_or_warned_of():
    rows = f"{TOP}\nAB 10,10,50\nAB 20,20,42\nAB 30,30,36"
    with pytest.raises(InputError, match="a list of pumps"):
        read(f"Modello,{rows}")
    assert "Check that they are of one pump" in read(f"Typ,{rows}")[1]
