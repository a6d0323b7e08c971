"""The one result of calculators, systems and networks."""

import copy
import json
import pickle
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pint
import pytest
from bokeh.plotting import figure
from pytest import approx

import pumpbook
from pumpbook import InputError, PumpbookWarning, Result
from pumpbook.calculators.calculation import run
from pumpbook.calculators.registry import all_calculators
from pumpbook.io.examples import EXAMPLE_NETWORKS, EXAMPLE_PROJECTS, FOLDER
from pumpbook.units import SI

GPM, FOOT = 231 * 0.0254**3 / 60, 0.3048
MAKERS = {
    **{name: lambda name=name: pumpbook.calculate(name) for name in all_calculators()},
    **{f"{n}.json": lambda n=n: pumpbook.solve(pumpbook.example(n)) for n in EXAMPLE_PROJECTS},
    **{f"{n}.inp": lambda n=n: pumpbook.solve(FOLDER / f"{n}.inp") for n in EXAMPLE_NETWORKS},
    "sweep": lambda: pumpbook.calculate("water", temperature=np.array(["20 C", "80 C"])),
}


def transfer():
    return pumpbook.solve(pumpbook.example("tank-transfer"))


@pytest.mark.parametrize("name", MAKERS)
def test_every_result_pickles_whole_and_has_a_short_repr(name):
    result = MAKERS[name]()
    assert type(result) is Result
    assert len(repr(result)) < 250
    views = str(result), result.working, result._repr_html_(), json.dumps(result.to_dict())
    curves = {title: list(chart) for title, chart in result.curves.items()}
    tables = {title: pd.DataFrame(columns).shape for title, columns in result.tables.items()}
    again = pickle.loads(pickle.dumps(result))
    assert again == result != pumpbook.calculate("water", temperature="3 C")
    assert (str(again), again.working, again._repr_html_(), json.dumps(again.to_dict())) == views
    assert {title: list(chart) for title, chart in again.curves.items()} == curves
    assert {title: pd.DataFrame(each).shape for title, each in again.tables.items()} == tables
    assert result.result_units.keys() == result.results.keys()


def test_curves_are_arrays_in_si():
    """The data book's pump is 380 − 0.06 Q − 0.0018 Q² in ft and gpm, on 265 ft of lift."""
    curves = transfer().curves["Pump and system curves"]
    flow, head = curves["Pump"]
    assert head / FOOT == approx(380 - 0.06 * flow / GPM - 0.0018 * (flow / GPM) ** 2)
    assert curves["Pump, points"][0] / GPM == approx([0, 150, 200, 300])
    assert transfer().curve_units["Pump and system curves"] == ("m³/s", "m")
    assert curves["System"][1][0] / FOOT == approx(265)


def test_tables_are_read_by_column():
    table = transfer().tables["Loss in each element, at the design flow"]
    valve, pipe = map(table["Element"].index, ("Gate valve", "Suction pipe"))
    assert (table["K"][valve], table["Bore"][pipe]) == approx((0.17, 4.026 * 0.0254))
    assert table["Darcy f"][valve] is np.ma.masked
    assert pumpbook.calculate("friction-table").table_units.popitem()[1]["Head loss"] == "m/m"


def test_a_wrong_name_is_answered_with_the_right_one():
    with pytest.raises(KeyError, match='Did you mean "total_head"'):
        transfer().results["totalhead"]
    with pytest.raises(InputError, match='Did you mean "Efficiency"'):
        transfer().plot("efficency")
    with pytest.raises(InputError, match="no chart"):
        pumpbook.calculate("unit-converter").plot()


def test_the_working_shows_the_formula_and_its_numbers():
    working = pumpbook.calculate("pipe-friction", flow="20 L/s", diameter="100 mm").working
    assert "v = 4 * Q / (pi * D**2) = 2.546 m/s" in working
    assert "Q = 0.02 m³/s, D = 0.1 m" in working


def test_a_plot_is_a_bokeh_figure_in_the_units_asked_for():
    own, metric = transfer().plot(), transfer().plot("NPSH", units="si")
    assert isinstance(own, figure)
    assert (own.xaxis.axis_label, metric.yaxis.axis_label) == ("Flow (gpm)", "NPSH (m)")


@pytest.mark.parametrize(
    ("library", "extra", "call"),
    [("bokeh", "plot", lambda: transfer().plot()), ("panel", "app", lambda: pumpbook.app("water"))],
)
def test_a_missing_library_names_the_extra_to_install(monkeypatch, library, extra, call):
    for name in list(sys.modules):
        if name.startswith(("pumpbook_site.notebook.", f"{library}.")):
            monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(ImportError, match=rf"needs {library}.*pumpbook\[{extra}\]"):
        call()


def test_users_text_stays_text_in_the_notebook_view():
    project = pumpbook.example("tank-transfer")
    project["about"]["name"] = project["suction"][0]["name"] = "<img src=x>"
    view = pumpbook.solve(project)._repr_html_()
    assert "<img" not in view
    assert view.count("&lt;img src=x&gt;") > 2


def test_a_dict_is_solved_as_its_file_is_and_is_left_unchanged():
    project = pumpbook.example("industrial")
    before = copy.deepcopy(project)
    assert pumpbook.solve(project).to_dict() == pumpbook.solve(FOLDER / "industrial.json").to_dict()
    assert project == before
    project["duty"].clear()
    assert pumpbook.example("industrial") == before


def test_a_dict_takes_pint_quantities_and_warns_of_bare_numbers():
    project = pumpbook.example("tank-transfer")
    del project["format"], project["version"]
    project["duty"]["flow"] = pint.UnitRegistry()("10 L/s")
    project["supply"]["level"] = 30.0
    with pytest.warns(PumpbookWarning, match=r"supply\.level in ft") as caught:
        results = pumpbook.solve(project).results
    assert (results["design_flow"], results["static_head"]) == approx((0.01, 259 * FOOT))
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("source", "field"),
    [
        ({"dutty": {}}, "dutty"),
        ({"duty": {"flow": np.ones(3)}}, "duty.flow"),
        ({"duty": {"flow": pint.UnitRegistry()("3 kW")}}, "duty.flow"),
        ({"version": 2}, "version"),
        ({3: 4}, "3"),
        (None, "source"),
    ],
)
def test_a_bad_source_is_refused_by_its_field(source, field):
    with pytest.raises(InputError) as caught:
        pumpbook.solve(source)
    assert caught.value.field == field


def test_every_file_in_the_examples_folder_is_listed():
    listed = {f"{name}.json" for name in EXAMPLE_PROJECTS} | {f"{n}.inp" for n in EXAMPLE_NETWORKS}
    assert {path.name for path in FOLDER.iterdir()} == listed
    assert not FOLDER.is_symlink()
    with pytest.raises(InputError, match='Did you mean "industrial"'):
        pumpbook.example("industral")


def test_a_fault_of_ours_is_not_blamed_on_the_units():
    broken = replace(all_calculators()["water"], function=lambda values: int("x"))
    with pytest.raises(ValueError, match="invalid literal") as caught:
        run(broken, {}, SI)
    assert not isinstance(caught.value, InputError)
