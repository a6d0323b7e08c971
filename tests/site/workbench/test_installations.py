"""The editor's parts for real installations, and the pump trip, as a reader uses them."""

import json
import re

import pytest
from pytest import approx

from pumpbook.io.project.new_items import kinds_for
from pumpbook_site.pages.workbench.tools import trip
from support.pages import Reader


def example(name, tool=""):
    return Reader("workbench", f"example={name}" + f"&tool={tool}" * bool(tool))


def saved(reader):
    (text,) = (text for key, text in reader.store.items() if key.startswith("pumpbook.project."))
    return json.loads(text)


@pytest.mark.parametrize("kind", ["wet-well", "well", "town-main", "saturated", "closed-loop"])
def test_another_supply_can_be_tried_and_left_with_nothing_lost(kind):
    reader = Reader("workbench")
    before = reader.results["flow"]
    assert "Kind of supply" in reader.type("supply.kind", kind).text
    assert "aria-invalid" not in reader.html
    assert reader.type("supply.kind", "tank").results["flow"] == before


# A size change needs a pipe after it.
ADDED = sorted({*kinds_for("discharge", is_closed_loop=False)} - {"size-change"})


@pytest.mark.parametrize("kind", ADDED)
def test_each_kind_of_element_is_added_ready_to_solve(kind):
    reader = Reader("workbench").press("unfold", "discharge").press("add", f"discharge:{kind}")
    assert (reader.message["state"], saved(reader)["discharge"][-1]["kind"]) == ("ready", kind)


def test_an_element_is_added_inside_a_circuit_and_its_holder_stays_open():
    circuit = "discharge.3.circuits.1.elements"
    reader = (
        example("balanced-circuits").press("unfold", "discharge.3").press("add", f"{circuit}:k")
    )
    before = reader.results["flow"]
    assert f'name="{circuit}.6.k"' in reader.html
    assert reader.type(f"{circuit}.6.k", "50").results["flow"] != before
    assert "Add a circuit" in reader.press("remove", f"{circuit}.6").text


def test_a_standby_is_a_stopped_copy_that_changes_no_duty():
    reader = Reader("workbench")
    before = reader.results["flow"]
    first, second = saved(reader.press("standby", "pumps.1"))["pumps"]
    assert (second["running"], second["points"]) == ("no", first["points"])
    assert reader.results["flow"] == before


def test_a_case_follows_the_element_that_it_changes():
    reader = Reader("workbench").press("add", "cases").press("unfold", "cases.1.changes")
    assert 'value="discharge.3.length"' in reader.html
    reader.type("cases.1.changes", "discharge.3.length").type("cases.1.changes.1.value", "2000")
    assert "Cases side by side" in reader.type("_open.details", "operation").text
    changes = saved(reader.press("up", "discharge.3"))["cases"][0]["changes"]
    assert changes == [{"input": "discharge.2.length", "value": "2000 ft"}]


def test_a_trip_runs_only_when_it_is_asked_for(monkeypatch):
    runs, steps = [], trip.trip_steps
    monkeypatch.setattr(trip, "trip_steps", lambda solved: runs.append(1) or steps(solved))
    reader = example("rising-main", "trip").type("trip.inertia", "0.3 kg m2")
    assert (runs, "Not run yet" in reader.text) == ([], True)
    assert reader.press("run").results["inertia"] == approx(0.3)
    assert "changed since this run" in reader.type("trip.inertia", "9 kg m2").text
    assert (len(runs), reader.results["inertia"]) == (1, approx(0.3))
    assert "Moment of inertia 9.00" in reader.press("tool", "report").text


def test_a_trip_that_cannot_run_marks_its_field():
    reader = example("rising-main", "trip").type("trip.relief_valve", "yes")
    reader.type("trip.relief_pressure", "1 bar").type("trip.relief_diameter", "50 mm").press("run")
    assert "would be open while the pumps run" in reader.text
    assert "aria-invalid" in reader.html


def test_a_trip_counts_among_the_checks_until_the_inputs_change():
    reader = example("rising-main", "trip").type("trip.vessel", "none").press("run")
    assert 'data-status="warn"' in reader.html
    assert "After a power cut: The column separates" in reader.press("close-tool").text
    assert "not been run on these inputs" in reader.type("duty.flow", "125").text
    assert "After a power cut" in reader.press("tool", "report").text


def test_a_trip_can_start_from_the_state_of_most_flow():
    busiest = "At the on level, 2 pumps running"
    reader = example("rising-main", "trip").type("trip.vessel", "size").press("run")
    assert f"The case “{busiest}” has" in reader.text
    assert ("Vessel needed:" in reader.text, "Not proved" in reader.text) == (True, False)
    before = reader.results["sized_gas_volume"]
    assert reader.type("trip.case", busiest).press("run").results["sized_gas_volume"] > before
    assert "The case “" not in reader.text


def test_a_line_with_no_air_valves_is_not_asked_for_their_orifices():
    assert "Orifice for air in" in example("rising-main", "trip").text
    assert "Orifice for air in" not in example("borehole-laterals", "trip").text


def test_a_library_pump_takes_the_place_of_the_duty_pump_and_of_its_standby():
    reader = example("rising-main").press("keep-pump", "pumps.1").press("tool", "library")
    key = re.search(r'data-action="use" data-value="([^"]+)"', reader.html)[1]
    duty, standby = saved(reader.press("use", key))["pumps"]
    assert (standby["running"], standby["points"]) == ("no", duty["points"])
    assert duty["discharge"] == standby["discharge"] != []
