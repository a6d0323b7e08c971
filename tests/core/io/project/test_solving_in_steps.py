"""A project is solved in steps, and read again after an edit, with the same results."""

import gc
import pickle
import random
import weakref

import pytest
from pytest import approx

from pumpbook import InputError
from pumpbook.io.examples import EXAMPLE_PROJECTS, example_project
from pumpbook.io.project import editing
from pumpbook.io.project.assembly import assemble
from pumpbook.io.project.forms import ProjectForms
from pumpbook.io.project.solving import ProjectSolver, solve_project
from pumpbook.report.system_charts import duty_charts, head_chart, panel_charts
from pumpbook.systems import checks, states
from pumpbook.systems.solver import SystemSolver
from pumpbook.units import SI, US
from support.projects import changed

HEADLINES = (
    *("flow", "head", "shaft_power", "npsh_margin", "total_head"),
    *("design_flow", "design_shaft_power", "design_npsh_available"),
    *("pressure_rise", "design_pressure_rise"),
)
BIG_STUDY = example_project("parallel-pumps") | {
    "cases": [{"supply_level": "1 m"}, {"temperature": "50 °C"}],
    "uncertainty": {"enabled": "yes"},
    "energy": {
        "enabled": "yes",
        "price": "0.1",
        "profile": [{"flow": f"{flow} m³/h", "time": "1000 h"} for flow in (60, 120)],
    },
}
PROJECTS = {name: example_project(name) for name in EXAMPLE_PROJECTS} | {"big": BIG_STUDY}


def finished(solver):
    while not solver.solved:
        solver.step()
    return solver.solved


@pytest.fixture
def work(monkeypatch):
    """A list that grows with each balance that is solved, and each state that is checked."""
    done = []

    def count(owner, name):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *args: done.append(name) or original(*args))

    count(SystemSolver, "with_pumps")
    count(SystemSolver, "at_flow")
    count(checks, "flow_checks")
    count(states, "flow_checks")
    return done


@pytest.mark.parametrize("name", PROJECTS)
def test_headlines_come_first_then_the_curves_then_the_rest(name, work):
    solver = ProjectSolver(ProjectForms(PROJECTS[name]))
    headlines = dict(solver.headlines)
    assert not solver.has_curves
    while not solver.has_curves:
        solver.step()
    assert solver.solved is None
    work.clear()
    head = head_chart(solver.solution)
    assert [head, *panel_charts(solver.solution, head)] == duty_charts(solver.solution)
    assert not work
    found = finished(solver).found
    assert headlines == {name: found[name] for name in HEADLINES if name in found}


def test_a_step_solves_or_checks_about_one_state(work):
    solver, counts = ProjectSolver(ProjectForms(BIG_STUDY)), []
    while not solver.solved:
        work.clear()
        solver.step()
        counts.append(len(work))
    assert sum(counts) > 50
    assert max(counts) <= 3


@pytest.mark.parametrize("steps", [0, 2, 20, 45])
def test_parts_may_be_read_between_steps(steps):
    expected = solve_project(ProjectForms(BIG_STUDY))
    solver = ProjectSolver(ProjectForms(BIG_STUDY))
    for _ in range(steps):
        solver.step()
    early = solver.solution.checks
    assert finished(solver).found == {
        name: approx(value, rel=1e-8) if isinstance(value, float) else value
        for name, value in expected.found.items()
    }
    assert solver.solution.checks is early
    assert [str(c.sentence) for c in early] == [str(c.sentence) for c in expected.solution.checks]


def test_a_step_after_the_last_does_nothing():
    solver = ProjectSolver(ProjectForms(PROJECTS["energy"]))
    solved = finished(solver)
    solver.step()
    assert solver.solved is solved
    assert pickle.loads(pickle.dumps(solved.solution)).flow == solved.found["flow"]


@pytest.mark.parametrize("error", [InputError("x", "No."), OverflowError()])
def test_an_error_in_a_step_is_raised_again_and_never_gives_half_an_answer(monkeypatch, error):
    def refuse(*args):
        raise error

    solver = ProjectSolver(ProjectForms(BIG_STUDY))
    with monkeypatch.context() as patch:
        patch.setattr(SystemSolver, "with_pumps", refuse)
        for _ in range(3):
            with pytest.raises(InputError):
                finished(solver)
        assert not solver.has_curves
    assert finished(solver).found == solve_project(ProjectForms(BIG_STUDY)).found


def test_a_faulty_input_is_refused_at_once():
    with pytest.raises(InputError, match=r"destination\.level"):
        ProjectSolver(ProjectForms(changed("house", {"destination.level": "high"})))


# Each of these is read through the units, the atmosphere or the density, or changes one of them.
LINKED_EDITS = {
    "about.units": ["si", "us"],
    "duty.altitude": ["", "2000 m", "900", "10 kPa", "high"],
    "duty.flow": ["30 t/h", "120"],
    "liquid.temperature": ["", "70 °C", "60", "hot"],
    "liquid.density": ["", "1200 kg/m³", "-1"],
    "liquid.vapor_pressure": ["", "0.5 m", "-90 kPa(g)"],
    "supply.pressure": ["", "1.5 bar(a)", "3 m", "5"],
    "destination.pressure": ["", "2 bar(a)", "4 m"],
}


def random_edit(dice, document, forms):
    """The document after one edit. Bare numbers are left bare, as a file may have them."""
    path = dice.choice([path for path, form in forms.forms.items() if form.fields])
    chance = dice.random()
    if chance < 0.15:
        path = dice.choice(["discharge", "suction", "pumps", "cases"])
        if not (items := forms.items(path)):
            return editing.add(document, path, "pipe" if path in ("discharge", "suction") else "")
        item = dice.choice(items)
        if chance < 0.05:
            return editing.move(document, item, 1)
        return (editing.remove if len(items) > 2 else editing.duplicate)(document, item)
    if chance < 0.55:
        place = dice.choice(list(LINKED_EDITS))
        (path, name), text = place.split("."), dice.choice(LINKED_EDITS[place])
    else:
        name = dice.choice(list(forms[path].typed or forms[path].fields))
        text = dice.choice(["", "7", "55", "?", forms[path].fields[name].example])
        if name in ("kind", "units"):
            return document
    return editing.with_part(document, path, lambda node: node | {name: text})


def reading(forms):
    entries = {
        (path, entry.field.name): (entry.state, entry.typed, entry.value, str(entry.error))
        for path, form in forms.forms.items()
        for entry in form.entries
    }
    try:
        study = assemble(forms)
    except InputError as error:
        study = str(error)
    remarks = [(path, str(remark)) for path, remark in forms.remarks]
    return entries, study, remarks, forms.atmosphere, forms.errors != [] or forms.unused


@pytest.mark.parametrize("seed", range(8))
def test_reused_forms_read_as_fresh_ones_do(seed):
    dice = random.Random(seed)
    document = example_project(("parallel-pumps", "branches", "envelope", "industrial")[seed % 4])
    forms = ProjectForms(document)
    for _ in range(40):
        edited = random_edit(dice, document, forms)
        forms = ProjectForms(edited, forms)
        found = reading(forms)
        assert found == reading(ProjectForms(edited))
        # Most faulty edits are undone, so that there is usually a study to compare.
        if not isinstance(found[1], str) or dice.random() < 0.1:
            document = edited
        else:
            forms = ProjectForms(document, forms)


def test_only_the_edited_part_is_read_again():
    document = example_project("parallel-pumps")
    before = ProjectForms(document)
    first = assemble(before)
    edited = editing.set_text(document, "pumps.1.speed", "90", US, before["pumps.1"])
    assert edited == editing.set_text(document, "pumps.1.speed", "90", US)
    after = ProjectForms(edited, before)
    assert [path for path in after.forms if after[path] is not before[path]] == ["pumps.1"]
    second = assemble(after)
    assert second.system.suction[1] is first.system.suction[1]
    assert second.station.pumps[0].curve is first.station.pumps[0].curve


@pytest.mark.parametrize("fault", [{}, {"supply.level": "?"}, {"liquid.temperature": "?"}])
def test_old_forms_are_not_kept_alive(fault):
    document, forms, old = changed("parallel-pumps", fault), None, []
    for level in range(20, 30):
        document = editing.set_text(
            document, "destination.level", str(level), SI, forms and forms["destination"]
        )
        forms = ProjectForms(document, forms)
        old += [weakref.ref(forms), weakref.ref(forms["destination"])]
        if not forms.errors:
            solve_project(forms)
    gc.collect()
    assert [each() for each in old[:-4] if each() is not None] == []
