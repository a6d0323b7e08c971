"""A project with any values that its forms accept is solved, or is refused by a field's path."""

import random
from math import isfinite

import pytest
from pytest import approx

from pumpbook.errors import InputError
from pumpbook.forms import Number
from pumpbook.io.examples import example_project
from pumpbook.io.project.forms import ProjectForms, join
from pumpbook.systems.readings import FieldReading, compare
from pumpbook.units import SI
from support.projects import changed, pump, quadratic_system, solved
from support.reports import every_report

PROJECTS = ("branches", "control-valve", "energy", "gear-pump", "over-a-hill", "series-pumps")


def at_limits(document, dice, count):
    """With some of its numbers at the least or the most that their fields accept."""
    limits = [
        (join(path, field.name), f"{SI.number(limit, field.quantity):g} {SI.label(field.quantity)}")
        for path, form in ProjectForms(document).forms.items()
        if ".points." not in path
        for entry in form.entries
        if type(field := entry.field) is Number and entry.parsed
        for limit in (field.minimum, field.maximum)
        if limit is not None
    ]
    return changed(document, dict(dice.sample(limits, count)))


@pytest.mark.parametrize("name", PROJECTS)
def test_values_at_their_limits_give_finite_reports_or_a_named_error(name):
    dice, reports = random.Random(name), []
    for _ in range(10):
        document = at_limits(example_project(name), dice, 4)
        try:
            reports.append(every_report(solved(document).solution))
        except InputError as error:
            field = error.field
        else:
            continue
        assert field.partition(".")[0] in document
    assert len(reports) >= 5
    for report in reports:
        cells = [cell for table in report["tables"] for row in table.rows for cell in row]
        cells += [x for c in report["charts"] for s in c.series for xy in s.points for x in xy]
        assert all(isfinite(cell) for cell in cells if isinstance(cell, float))


def test_a_valve_whose_drop_is_lost_in_round_off_is_not_sized():
    # The narrow pipe takes so much head that the allowance changes no pressure.
    narrow = {"kind": "pipe", "length": "1000 m", "diameter": "0.1 mm", "roughness": "0 mm"}
    line = [{"kind": "allowance", "drop": "1 mm"}, narrow]
    solution = solved(quadratic_system(10, 0, discharge=line)).solution
    valves = next(each for each in every_report(solution)["tables"] if "valves" in each.title)
    assert valves.rows[0][2] == approx(0.001)
    assert valves.rows[0][4] is None


def test_a_reading_far_from_the_tested_speed_is_not_compared():
    curve = pump(lambda flow: 40 - 0.001 * flow**2, rated_speed="100 rpm")
    base = solved(quadratic_system(10, 0.002, curve)).solution.base
    compared = compare(base, FieldReading(day=1, head=30, flow=0.02, speed=1e4))
    assert (compared.flow, compared.share) == (0.02, None)
