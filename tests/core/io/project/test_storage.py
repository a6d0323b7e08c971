import base64
import json
import random
import zlib
from math import isfinite

import pytest

from pumpbook import InputError
from pumpbook.forms import Count, Number
from pumpbook.io.examples import EXAMPLE_PROJECTS, example_project
from pumpbook.io.project import editing, storage
from pumpbook.io.project.element_kinds import ELEMENT_KINDS
from pumpbook.io.project.forms import walk
from support.projects import changed, solved

HEADER = {"format": "pumpbook-project", "version": 1}


def load(**parts):
    return storage.loads(json.dumps(HEADER | parts))


@pytest.mark.parametrize("name", EXAMPLE_PROJECTS)
def test_files_and_links_give_back_the_same_project(name):
    document = example_project(name)
    assert storage.loads(storage.dumps(document).encode()) == document
    assert storage.unpack(storage.pack(document)) == document


def test_faulty_values_are_kept():
    document = changed("house", {"duty.flow": "ten", "about.name": "\ud83d <b>"})
    assert storage.loads(storage.dumps(document).encode()) == document


def test_bare_numbers_take_the_projects_units_once_and_for_all():
    document = load(about={"units": "us"}, duty={"flow": 200}, uncertainty={"enabled": True})
    assert (document["duty"], document["uncertainty"]) == ({"flow": "200 gpm"}, {"enabled": "yes"})


def nested(depth):
    return {"kind": "split", "branches": [{"destination": nested(depth - 1)}]} if depth else {}


@pytest.mark.parametrize(
    ("parts", "field", "words"),
    [
        ({"version": 2}, "version", "newer pumpbook"),
        ({"format": "other"}, "format", "not a pumpbook project"),
        ({"duty": {"flo": "1"}}, "duty.flo", "Did you mean flow?"),
        ({"duty": []}, "duty", "must be an object"),
        ({"discharge": [{"kind": "hose"}]}, "discharge.1.kind", "Give one of"),
        ({"discharge": [{"kind": "k"}] * 501}, "discharge", "500 at most"),
        ({"destination": nested(7)}, "destination.branches", "6 deep"),
        ({"about": {"notes": "x" * 3_000_000}}, "file", "over 2 MB"),
    ],
)
def test_what_is_not_a_project_is_refused_by_place(parts, field, words):
    with pytest.raises(InputError, match=words) as raised:
        load(**parts)
    assert raised.value.field == field


@pytest.mark.parametrize(
    ("text", "words"),
    [('{\n"format": }', "line 2"), ('{"a":' + "[" * 100_000, "nested"), ('{"a":1,"a":2}', "twice")],
)
def test_damaged_text_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        storage.loads(text)


def test_a_link_that_is_cut_short_or_unpacks_too_large_is_refused():
    with pytest.raises(InputError, match="cut short"):
        storage.unpack(storage.pack(example_project("house"))[:-9])
    with pytest.raises(InputError, match="over 2 MB"):
        storage.unpack(base64.urlsafe_b64encode(zlib.compress(b" " * 10**8)).decode())


@pytest.mark.parametrize("kind", sorted(set(ELEMENT_KINDS) - {"size-change"}))
def test_a_new_element_works_as_it_stands(kind):
    document = editing.add(example_project("tank-transfer"), "discharge", kind)
    assert solved(document).links["discharge.5"]["flow"] > 0


def test_moving_and_removing_leave_the_original_alone():
    original = example_project("tank-transfer")
    document = editing.remove(editing.move(original, "discharge.1", 3), "discharge.4")
    assert [each["name"] for each in document["discharge"]] == [
        "Gate valve",
        "Rising main",
        "Swing check valve",
    ]
    assert len(original["discharge"]) == 4


def test_branches_are_kept_while_the_line_ends_elsewhere():
    away = changed("branches", {"destination.kind": "free"})
    assert not solved(away).solution.base.design.discharge.branches
    assert (
        solved(changed(away, {"destination.kind": "split"})).results
        == solved(example_project("branches")).results
    )


def assert_finite_or_refused(make):
    try:
        project = solved(make())
    except InputError:
        return
    json.dumps(project.to_dict(), allow_nan=False)
    assert all(map(isfinite, project.results.values()))


def test_mangled_files_give_a_finite_result_or_our_own_error():
    dice = random.Random(1)
    for _ in range(500):
        data = bytearray(
            storage.dumps(example_project(dice.choice(list(EXAMPLE_PROJECTS)))).encode()
        )
        for _ in range(dice.randint(1, 3)):
            at = dice.randrange(len(data))
            data[at : at + dice.randint(0, 4)] = dice.choice(
                [b"", b"0", b"-", b"e9", b"[]", b'"', b"\xff"]
            )
        assert_finite_or_refused(lambda data=data: storage.loads(bytes(data)))


@pytest.mark.parametrize("name", EXAMPLE_PROJECTS)
def test_extreme_values_give_a_finite_result_or_our_own_error(name):
    dice = random.Random(name)
    paths = [
        f"{path}.{field.name}"
        for path, part, node in walk(example_project(name))
        for field in part.fields_for(node)
        if isinstance(field, Number | Count)
    ]
    extremes = ["0", "-1", "1e-12", "1e-5", "0.3", "900", "1e6", "1e12", "1e300"]
    for _ in range(60):
        edits = {path: dice.choice(extremes) for path in dice.sample(paths, dice.randint(1, 2))}
        assert_finite_or_refused(lambda edits=edits: changed(name, edits))
