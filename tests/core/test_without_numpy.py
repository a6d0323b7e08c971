"""The browser starts with no compiled package, so nearly everything must run without them."""

import subprocess
import sys
from textwrap import dedent

import numpy as np
import pytest

from pumpbook.forms import Number
from pumpbook.forms.python_values import as_text
from pumpbook.units.quantities import LENGTH

BLOCK = """
import sys

class Blocker:
    error = ModuleNotFoundError

    def find_spec(self, name, path=None, target=None):
        if name in ("numpy", "scipy", "bokeh", "panel", "param"):
            raise self.error(name)

blocker = Blocker()
sys.meta_path.insert(0, blocker)
"""
# In the browser a missing package raises what no `except ImportError` can hide.
INTERRUPT = """
import fluids

class Fetch(BaseException):
    pass

blocker.error = Fetch
"""


def run_blocked(program):
    command = [sys.executable, "-c", BLOCK + INTERRUPT + dedent(program)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_every_module_imports():
    run_blocked("""
        import pumpbook, pumpbook_site.session
        from pumpbook.discovery import submodules

        assert len(list(submodules(pumpbook))) > 100
    """)


def test_every_calculator_runs_with_each_of_its_choices():
    run_blocked("""
        from pumpbook import InputError
        from pumpbook.calculators.calculation import run
        from pumpbook.calculators.registry import all_calculators
        from pumpbook.forms import Choice, Tally, Toggle
        from pumpbook.units import SI

        def choices(field):
            if isinstance(field, Toggle):
                return ["yes", "no"]
            is_listed = isinstance(field, Choice | Tally) and not callable(field.options)
            return [option.id for option in field.options] if is_listed else []

        needing = set()
        for calculator in all_calculators().values():
            changes = [{f.name: each} for f in calculator.inputs for each in choices(f)]
            # A trip takes a second, and its long lists are the pickers that others have too.
            if calculator.id == "pump-trip":
                changes = [{f.name: each} for f in calculator.inputs for each in choices(f)[:5]]
            for change in [{}, *changes]:
                try:
                    run(calculator, {**calculator.example, **change}, SI).to_dict()
                except InputError:
                    assert change
                except Fetch:
                    needing.add(calculator.id)
        assert needing == {"valve-closure"}, needing
    """)


def test_every_example_is_solved_reported_and_exported():
    run_blocked("""
        import pumpbook
        from pumpbook.io.epanet.export import export_project
        from pumpbook.io.examples import EXAMPLE_PROJECTS
        from pumpbook.report.system_charts import duty_charts
        from pumpbook.units import SI

        for name in EXAMPLE_PROJECTS:
            result = pumpbook.solve(pumpbook.example(name))
            assert str(result) and result.to_dict() and result._repr_html_()
            assert duty_charts(result.solution)
            assert export_project(result.solution.base, name, SI).text
    """)


def test_plain_numbers_from_python_need_no_numpy():
    run_blocked("""
        import pumpbook

        result = pumpbook.calculate(
            "pipe-friction", units="coherent", flow=0.01, liquid="custom", density=900,
            viscosity=0.01, size="4", length=10,
        )
        assert str(result) and repr(result) and result.results and result.to_dict()
    """)


def test_numpy_loads_after_an_import_that_was_interrupted():
    run_blocked("""
        from pumpbook.arrays import np

        try:
            np.zeros
        except Fetch:
            sys.meta_path.remove(blocker)
        assert blocker not in sys.meta_path
        assert np.zeros is sys.modules["numpy"].zeros
    """)


@pytest.mark.parametrize("number", [0.0, 1.0, -0.025, 1 / 3, 0.1 + 0.2, 1e22, 5e-324, float("nan")])
def test_a_number_is_written_as_numpy_writes_it(number):
    expected = np.format_float_scientific(number, trim="-")
    assert as_text(Number("x", "x", LENGTH), number, coherent=True) == f"{expected} m"
