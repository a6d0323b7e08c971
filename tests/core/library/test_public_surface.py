"""What the library promises. A line of public_surface.txt may only gain optional arguments."""

import doctest
import inspect
import re
import runpy
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import pumpbook

REFERENCE = runpy.run_path(str(Path(__file__).parents[3] / "scripts" / "make_reference.py"))
PACKAGES = REFERENCE["PACKAGES"]
PUBLIC = {
    f"{package}.{name}": getattr(import_module(package), name)
    for package in PACKAGES
    for name in import_module(package).__all__
}


def members(target):
    return REFERENCE["public_members"](target) if inspect.isclass(target) else {}


def surface():
    for name, target in PUBLIC.items():
        inherited = members(target.__mro__[1]) if inspect.isclass(target) else {}
        own = {key: each for key, each in members(target).items() if key not in inherited}
        named = {name: target} | {f"{name}.{key}": each for key, each in own.items()}
        for full_name, each in named.items():
            is_called = callable(each) or isinstance(each, classmethod)
            yield full_name + (f"({', '.join(REFERENCE['parameters'](each))})" if is_called else "")


def test_the_public_names_and_their_arguments_are_frozen():
    frozen = Path(__file__).with_name("public_surface.txt").read_text("utf-8").splitlines()
    assert sorted(surface()) == sorted(frozen)


@pytest.mark.parametrize("name", [name for name in PUBLIC if callable(PUBLIC[name])])
def test_a_public_name_is_documented_with_an_example_that_a_user_can_run(name):
    target, names = PUBLIC[name], {}
    exec(f"from {name.rpartition('.')[0]} import *", names)
    routines = filter(None, members(target).values())
    docs = [getattr(each, "__func__", each).__doc__ or "" for each in (target, *routines)]
    assert ">>>" in docs[0]
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for text in docs:
        runner.run(doctest.DocTestParser().get_doctest(text, names, name, None, None))
    assert runner.failures == 0


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isclass(PUBLIC[name])])
def test_a_class_has_what_its_docstring_lists(name):
    cls = PUBLIC[name]
    source = "".join(map(inspect.getsource, REFERENCE["own_classes"](cls)))
    for member in (*members(cls), *REFERENCE["listed_names"](cls, "Parameters")):
        assert hasattr(cls, member) or re.search(rf"self\.{member}\b|\b{member}: ", source), member


def loaded_by(code, *flags):
    script = f"{code}\nimport sys\nprint(*sys.modules)"
    done = subprocess.run(
        [sys.executable, *flags, "-c", script], capture_output=True, text=True, check=True
    )
    return done.stdout.split()


@pytest.mark.parametrize("package", PACKAGES[1:])
def test_a_package_loads_no_calculators_forms_or_reports(package):
    unwanted = ("pumpbook.calculators", "pumpbook.forms", "pumpbook.report", "pumpbook_", "scipy")
    assert [m for m in loaded_by(f"from {package} import *") if m.startswith(unwanted)] == []


def test_bokeh_and_panel_load_only_when_called_for():
    code = (
        "from pumpbook import *; solve(example('house'))._repr_html_(); calculate('water').curves"
    )
    assert not {"bokeh", "panel", "pandas", "pint", "pumpbook_site"} & set(loaded_by(code))


def test_it_works_without_docstrings_as_the_build_runs_it():
    code = "from pumpbook import *; calculate('water'); solve(example('house'))"
    assert "pumpbook.network" in loaded_by(code, "-OO")


def test_the_packages_are_attributes_of_the_top_level():
    assert set(dir(pumpbook)) >= {"liquids", "calculate"}
    assert "pumpbook.pumps" in loaded_by("import pumpbook; pumpbook.pumps.PumpCurve")
    with pytest.raises(AttributeError):
        pumpbook.calculte  # noqa: B018
