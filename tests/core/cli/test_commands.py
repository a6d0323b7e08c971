import json

import pytest
from pytest import approx

from pumpbook.cli import main
from pumpbook.io.examples import EXAMPLE_PROJECTS, example_project
from pumpbook.io.project import storage
from support.values import si

CONTRACT = {
    "water": ("temperature", "density dynamic_viscosity vapor_pressure"),
    "pipe-friction": (
        "flow diameter length roughness k density viscosity",
        "head_loss pressure_drop velocity reynolds friction_factor",
    ),
    "pipe-flow": ("head_loss diameter length roughness k density viscosity", "flow"),
    "pipe-size": ("head_loss flow length roughness k density viscosity", "diameter"),
    "operating-point": (
        "pump_flow pump_head static_head friction_head friction_flow pumps arrangement",
        "flow head",
    ),
    "npsh-available": (
        "surface_pressure vapor_pressure density level suction_loss",
        "npsh_available",
    ),
    "affinity": ("flow head power speed new_speed", "new_flow new_head new_power"),
    "viscous-correction": (
        "flow head efficiency speed density viscosity",
        "viscous_flow viscous_head viscous_efficiency shaft_power",
    ),
    "water-hammer": (
        "velocity density bulk_modulus diameter wall pipe_modulus length closure_time",
        "wave_speed pressure_rise",
    ),
}


@pytest.fixture
def run(capsys):
    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return (code, *capsys.readouterr())

    return run


def test_the_promised_names_are_listed(run):
    listed = {each["id"]: each for each in json.loads(run("list", "--json")[1])}
    for name, (inputs, results) in CONTRACT.items():
        assert set(inputs.split()) <= set(listed[name]["inputs"])
        assert set(results.split()) <= set(listed[name]["results"])


def test_json_is_si_whatever_the_units(run):
    code, out, _ = run("calc", "water", "--units", "us", "temperature=60", "--json")
    data = json.loads(out)
    assert (code, data["warnings"]) == (0, [])
    assert data["inputs"] == {"temperature": approx(288.70556)}
    assert data["results"]["density"] == approx(999.02, rel=1e-4)


def test_strict_refuses_to_borrow(run):
    assert json.loads(run("calc", "pump-power", "flow=50", "--json")[1])["borrowed"] == [
        "head",
        "efficiency",
    ]
    code, out, error = run("calc", "pump-power", "flow=50", "--strict")
    assert (code, out) == (2, "")
    assert "Give head, efficiency" in error


def test_a_project_says_what_it_borrows_and_what_is_not_checked(run, tmp_path):
    path = tmp_path / "oil.json"
    project = {
        "duty": {"flow": "5 m³/h"},
        "liquid": {"liquid": "petroleum-oil"},
        "supply": {"level": "2 m"},
        "station": {"elevation": "0 m"},
        "discharge": [{"kind": "pipe", "length": "20 m", "size": "2"}],
        "destination": {"level": "9 m"},
    }
    path.write_text(storage.dumps(project), encoding="utf-8")
    assert "liquid.oil_density" in json.loads(run("solve", path, "--json")[1])["borrowed"]
    assert "\n  not checked  " in run("solve", path)[1]
    code, out, error = run("solve", path, "--strict")
    assert (code, out) == (2, "")
    assert "liquid.oil_density" in error


def test_text_echoes_every_input_and_a_doubtful_one_twice(run):
    _, out, _ = run(
        "calc", "pipe-friction", "flow=1,200", "length=50", "size=8", "--units", "us", "--working"
    )
    for expected in (
        "1200 gpm",
        "50 ft",
        "20 °C",
        "colebrook",
        "is read as 1200 gpm",
        "Re = rho * v",
    ):
        assert expected in out


def test_a_table_prints_as_csv(run):
    code, out, _ = run("calc", "roughness-table", "--csv")
    assert code == 0
    assert "0.04572" in out


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["calc", "watr"], "Did you mean water?"),
        (["calc", "water", "temp=20"], "temp: There is no input of this name"),
        (
            ["calc", "water", "temperature=hot\nor cold"],
            'temperature: "hot or cold" is not a number',
        ),
        (["calc", "water", "temperature=900", "--units", "us"], "32 °F"),
        (["calc", "water", "temperature="], "temperature: This is needed"),
        (["calc", "water", "temperature=20", "temperature=30"], "given twice"),
        (["calc", "pipe-friction", "flow=500", "gpm"], "quote a value with a space"),
        (["calc", "water", "--units", "metric"], "Use us or si"),
        (["calc", "water", "--jsno"], "unrecognized"),
        (["solve", "no-such-file"], "Cannot open no-such-file"),
        (["solve", __file__], "file"),
        (["serve", "--port", "70000"], "--port"),
        ([], "--help"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(run, arguments, expected):
    code, out, err = run(*arguments)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert expected in err


def test_a_project_is_known_by_its_content(run, tmp_path):
    path = tmp_path / "system.json.txt"
    path.write_text(storage.dumps(example_project("tank-transfer")), encoding="utf-16")
    data = json.loads(run("solve", path, "--json")[1])
    assert data["links"]["pump"]["flow"] == approx(si("199.97 gpm"), rel=5e-5)
    assert data["nodes"]["destination"]["head"] == approx(si("289 ft"))
    assert "200.0 gpm" in run("solve", path)[1]


@pytest.mark.parametrize("name", EXAMPLE_PROJECTS)
def test_every_example_prints(run, tmp_path, name):
    path = tmp_path / "project"
    path.write_text(storage.dumps(example_project(name)), encoding="utf-8")
    code, out, _ = run("solve", path, "--units", "si")
    assert code == 0
    assert "total_head" in out
