"""Values that take their meaning from the rest of the form."""

import json

import pytest
from pytest import approx

from pumpbook import InputError, calculate, solve
from pumpbook.calculators.completing import read_form
from pumpbook.calculators.registry import all_calculators
from pumpbook.forms import Form, Number
from pumpbook.forms.editing import edited
from pumpbook.units import SI
from pumpbook.units import quantities as q

G = 9.80665
LINE = {"length": "100 m", "size": "3"}
STOCK = {"flow": "300 gpm", "diameter": "8 in", "length": "100 ft"}


def about(name, done):
    return " ".join(text for text in done.warnings if text.startswith(f"{name}:"))


def test_a_mass_flow_is_read_at_the_liquids_density():
    done = calculate("pipe-friction", flow="36 t/h", density="SG 1.84", viscosity="25 cP", **LINE)
    assert done.inputs["flow"] == approx(10 / (1.84 * 999.017))
    assert "at the liquid's density of 1838 kg/m³" in about("flow", done)


def test_hot_water_is_lighter():
    # IAPWS-95 gives 971.8 kg/m³ at 80 °C.
    done = calculate("pump-power", flow="10 kg/s", head="3 bar", temperature="80 oC")
    assert done.inputs["flow"] == approx(10 / 971.8, rel=1e-4)
    assert done.inputs["head"] == approx(3e5 / (971.8 * G), rel=1e-4)


@pytest.mark.parametrize(("density", "head"), [("998 kg/m3", 30), ("1500 kg/m3", 20)])
def test_a_water_column_is_a_plain_height_only_of_cold_water(density, head):
    done = calculate("pump-power", head="30 mWC", density=density)
    assert done.inputs["head"] == approx(head)
    assert bool(about("head", done)) == (head != 30)


def test_with_no_liquid_water_is_assumed_and_said():
    done = calculate("specific-speed", flow="4000 lb/hr", head="100 psi", speed="1750 rpm")
    assert done.inputs["head"] == approx(231 * 0.3048, rel=1e-3)
    assert "assuming water" in about("flow", done)
    assert "assuming water" in about("head", done)


def test_a_list_has_one_remark():
    done = calculate("operating-point", pump_flow="0; 50; 100 t/h", pump_head="5; 4.5; 3 bar")
    assert done.inputs["pump_head"] == approx([bar * 1e5 / (999.017 * G) for bar in (5, 4.5, 3)])
    assert about("pump_head", done).count("is read as") == 1


def test_a_makers_curve_is_for_water_whatever_is_pumped():
    curve = {"pump_flow": "0; 40; 80; 120 m3/h", "pump_head": "5; 4.8; 4.2; 3 bar"}
    done = calculate("pump-field-test", **curve, density="1200 kg/m3")
    assert done.inputs["pump_head"][0] == approx(5e5 / (999.017 * G))


def test_a_slurrys_mass_flow_is_that_of_the_mixture():
    slurry = {"solids_density": "2650 kg/m3", "solids_by_weight": "30 %", "temperature": "20 C"}
    done = calculate("deposit-velocity", flow="180 t/h", **slurry)
    assert done.inputs["flow"] == approx(50 * (0.3 / 2650 + 0.7 / 998.2), rel=1e-4)


def test_a_property_of_the_liquid_may_be_typed_as_its_head():
    done = calculate("npsh-available", temperature="20 C", vapor_pressure="0.5 m")
    assert done.inputs["vapor_pressure"] == approx(0.5 * 998.2 * G, rel=1e-4)


@pytest.mark.parametrize("temperature", ["warm", "900 C"])
def test_a_faulty_liquid_is_named(temperature):
    with pytest.raises(InputError, match="temperature"):
        calculate("pipe-friction", flow="36 t/h", temperature=temperature, **LINE)


def test_a_project_reads_them_too(tmp_path):
    def solved(flow):
        path = tmp_path / "acid.json"
        project = {
            "format": "pumpbook-project",
            "version": 1,
            "liquid": {"density": "1500 kg/m3", "viscosity": "5 cP"},
            "duty": {"flow": flow},
            "supply": {"level": "0 m"},
            "station": {"elevation": "0 m"},
            "destination": {"level": "10 mtr"},
            "discharge": [{"kind": "pipe", "length": "300 LF", "size": "3"}],
        }
        path.write_text(json.dumps(project))
        return solve(path)

    by_mass = solved("45 t/h")
    assert by_mass.results == approx(solved("30 m3/h").results)
    assert any("duty.flow: 45 t/h is read as 30 m³/h" in text for text in by_mass.warnings)


def test_a_fraction_in_a_per_cent_field_is_queried():
    done = calculate("paper-stock", consistency=0.04, **STOCK)
    assert done.inputs["consistency"] == approx(0.0004)
    assert "4 % may be meant" in about("consistency", done)


@pytest.mark.parametrize(
    ("calculator", "name", "text", "is_queried"),
    [
        ("paper-stock", "consistency", "0.04 %", False),
        ("paper-stock", "consistency", "0.5", False),
        ("pump-field-test", "gauge_accuracy", "0.25", False),
        ("pump-field-test", "gauge_accuracy", "0.016", True),
        ("economic-pipe-size", "escalation", "0.5", False),
        ("economic-pipe-size", "discount_rate", "0.08", True),
        ("pipe-friction", "ageing", "0", False),
        ("pipe-friction", "ageing", "1", False),
        ("pipe-friction", "ageing", "0.15", True),
        ("oil-blend", "first_share", "0.7", True),
    ],
)
def test_a_small_per_cent_passes_where_it_is_usual(calculator, name, text, is_queried):
    assert bool(about(name, calculate(calculator, **{name: text}))) == is_queried


@pytest.mark.parametrize("text", ["0.9", "1.1"])
def test_a_page_keeps_the_query(text):
    form = Form([Number("speed", "Speed", q.PERCENTAGE, default="100 %")], {})
    assert form.retyped(edited(form, "speed", text, SI)).entry("speed").parsed.remark


@pytest.mark.parametrize(
    ("speed", "new_speed", "ratio", "grounds"),
    [
        ("50 Hz", "45 Hz", 0.9, "assuming 2 poles"),
        ("1450 rpm", "45 Hz", 0.9, "1450 rpm as the speed at 50 Hz"),
        ("3500", "45 hertz", 0.75, "3500 rpm as the speed at 60 Hz"),
        ("1500 rpm", "45 Hz 4-pole", 0.9, "with no slip"),
        ("60 Hz, 6 poles", "45 Hz", 0.75, "assuming 6 poles"),
    ],
)
def test_a_frequency_is_read_by_the_other_speed(speed, new_speed, ratio, grounds):
    done = calculate("affinity", speed=speed, new_speed=new_speed)
    assert done.results["speed_ratio"] == approx(ratio)
    assert grounds in about("new_speed", done)


def test_a_frequency_alone_is_refused_with_the_remedy():
    with pytest.raises(InputError, match=r'speed: .*rpm, or add the poles, as in "45 Hz, 4 poles"'):
        calculate("specific-speed", speed="45 Hz")
    with pytest.raises(InputError, match=r"new_speed: .*depends on the motor"):
        calculate("affinity", speed="2200 rpm", new_speed="45 Hz")


def test_every_flow_head_and_pressure_of_every_calculator_says_how_it_was_converted():
    others = {"flow": "20 t/h", "head": "0.3 bar", "pressure": "12 m"}
    for calculator in all_calculators().values():
        for field in calculator.inputs:
            if isinstance(field, Number) and (text := others.get(field.quantity.family)):
                typed = {**calculator.example, field.name: text}
                entry = read_form(calculator, typed, SI).entry(field.name)
                if entry.parsed and not field.also:
                    assert "kg/m³" in str(entry.parsed.remark), (calculator.id, field.name)
                assert "unit" not in str(entry.error), (calculator.id, field.name)
