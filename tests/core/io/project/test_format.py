"""The published format. version-1.json is frozen: never edit it to make a test pass."""

import json
from pathlib import Path

import jsonschema
import pytest
from pytest import approx

import pumpbook
from pumpbook.io.examples import EXAMPLE_PROJECTS, example_project
from pumpbook.io.project import storage
from pumpbook.io.project.json_schema import project_schema
from support.values import si

FROZEN = Path(__file__).with_name("version-1.json")
PUBLISHED = Path(__file__).parents[4] / "docs" / "project.schema.json"
VALIDATOR = jsonschema.Draft202012Validator(json.loads(project_schema()))


def test_the_published_schema_is_current():
    assert PUBLISHED.read_text("utf-8") == project_schema()


@pytest.mark.parametrize("name", EXAMPLE_PROJECTS)
def test_examples_follow_the_schema(name):
    assert list(VALIDATOR.iter_errors(json.loads(storage.dumps(example_project(name))))) == []


def test_the_schema_refuses_what_the_reader_refuses():
    header = {"format": "pumpbook-project", "version": 1}
    for fault in ({"dooty": {}}, {"discharge": [{"kind": "k", "length": "1 m"}]}, {"version": 2}):
        assert not VALIDATOR.is_valid(header | fault)


def test_version_1_opens_whole():
    frozen = json.loads(FROZEN.read_bytes())
    assert VALIDATOR.is_valid(frozen)
    assert json.loads(storage.dumps(storage.loads(FROZEN.read_bytes()))) == frozen


def test_version_1_still_solves():
    """It is the data book's 200 gpm system, with one of everything else set to have no effect."""
    assert pumpbook.solve(FROZEN).results["flow"] == approx(si("199.97 gpm"), rel=1e-4)
