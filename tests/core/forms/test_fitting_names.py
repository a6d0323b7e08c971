"""Lists of fittings, as people write them."""

import pytest
from pytest import approx

from pumpbook import InputError, calculate
from pumpbook.forms import Form
from pumpbook.forms.fittings import FITTING_LIST, FITTING_OPTIONS
from pumpbook.io.project.element_kinds import ELEMENT_KINDS


def read(text):
    entry = Form([FITTING_LIST], {"fittings": text}).entry("fittings")
    if entry.error:
        raise entry.error
    return entry.parsed


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("4 90° elbows", "4 elbow-90"),
        ("4 x 90 degree elbows", "4 elbow-90"),
        ("4x90deg ells", "4 elbow-90"),
        ("4-90º PVC elbows", "4 elbow-90"),
        ("(4) standard 90° elbows", "4 elbow-90"),
        ("four 90s", "4 elbow-90"),
        ("90° elbow x 4", "4 elbow-90"),
        ("90° elbows (4)", "4 elbow-90"),
        ("4 nos. 90 deg. elbow", "4 elbow-90"),
        ("90 elbow", "1 elbow-90"),
        ("45 degree elbow", "1 elbow-45"),
        ("45 elbow-90", "45 elbow-90"),
        ("90 elbow-90", "90 elbow-90"),
        ("45 couplings", "45 coupling"),
        ("2 45° bends", "2 elbow-45"),
        ("3 long-radius elbows", "3 elbow-90-long"),
        ("3 elbows, 90°, long radius", "3 elbow-90-long"),
        ("2 flanged 90 elbows", "2 elbow-90-flanged"),
        ("2 tees (line flow), 1 tee, branch", "2 tee-run; 1 tee-branch"),
        ("2 gate valves, fully open, a union and 3 couplers", "2 gate-valve; 1 union; 3 coupling"),
        ("sluice valve + swing check valve & strainer", "1 gate-valve; 1 swing-check; 1 strainer"),
        ("Ball Valves: 2\nunions: 3", "2 ball-valve; 3 union"),
        ("2 elbow-90, elbow-90,gate-valve;; 0 exit,", "3 elbow-90; 1 gate-valve"),
        ("globe valve, angle valve", "1 globe-valve; 1 angle-valve"),
        ("foot-valve, strainer", "1 foot-valve; 1 strainer"),
        ("bell mouth inlet; pipe exit", "1 entrance-bellmouth; 1 exit"),
    ],
)
def test_plain_words_are_read_without_a_remark(text, meant):
    assert (read(text).text, read(text).remark) == (meant, "")


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("1 tee", "1 tee-branch"),
        ("6 elbows", "6 elbow-90"),
        ("check valve", "1 swing-check"),
        ("2 non-return valves", "2 swing-check"),
        ("NRV", "1 swing-check"),
        ("spring check valve", "1 lift-check"),
        ("foot valve and strainer", "1 foot-valve"),
        ("foot valve with strainer", "1 foot-valve"),
        ("Y-strainer", "1 strainer"),
        ("2 isolation valves", "2 gate-valve"),
        ("flanged tee, run", "1 tee-run"),
        ("unions", "1 union"),
        ("90 elbows", "1 elbow-90"),
    ],
)
def test_doubtful_words_say_which_fitting_was_taken(text, meant):
    assert read(text).text == meant
    assert meant.split()[1] in read(text).remark


@pytest.mark.parametrize("option", FITTING_OPTIONS, ids=lambda option: option.id)
def test_every_label_and_id_reads_as_itself(option):
    for name in (option.id, option.label):
        assert read(f"2 {name}; exit").value[0][0] == option.id


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("2 in gate valve", "size"),
        ('2" gate valve', "size"),
        ("50 mm elbow", "size"),
        ("gate valve, half open", "fully open"),
        ("gate valve 1/2 open", "fully open"),
        ("1 reducer", "size-change"),
        ("ball check valve", "No loss is on file"),
        ("2 valves", "gate-valve"),
        ("2 30° elbows", "elbow-45"),
        ("22.5° bend", "elbow-45"),
        ("2.5 elbows", "elbow-90"),
        ("-2 elbows", "elbow-90"),
        ("1,000 couplings", "coupling"),
        ("2 buterfly valves", "Did you mean butterfly-valve?"),
    ],
)
def test_what_is_not_on_file_is_refused(text, remedy):
    with pytest.raises(InputError, match=r"^fittings: ") as raised:
        read(text)
    assert remedy in str(raised.value)


def test_a_projects_fitting_takes_the_same_words_and_a_count():
    kind = ELEMENT_KINDS["fitting"]
    element = kind.build({**Form(kind.fields, {"fitting": "4 90° elbows"}), "name": None})
    assert (element.fitting, element.count) == ("elbow-90", 4)
    form = Form(kind.fields, {"fitting": "2 non-return valves", "count": "3"})
    assert (form["fitting"], form["count"]) == ("swing-check", 3)
    assert "not the 2" in str(form.entry("count").parsed.remark)


def test_equivalent_lengths_take_the_same_words():
    # Liquid Conveyors, Table 24, at 1 in: 1.58, 3.35, 1.83 and 4.27 m.
    fittings = "2 90° elbows, NRV, foot valve and strainer"
    found = calculate("equivalent-length", size="1", length="0 m", fittings=fittings)
    assert found.results["fitting_length"] == approx(2 * 1.58 + 3.35 + 1.83 + 4.27)


@pytest.mark.parametrize(
    ("fittings", "k"),
    # A 2 in strainer is 6.10 m of pipe, or 120 bores, and Crane's factor there is 0.019.
    [("union", 0.04), ("10 couplings", 0.4), ("strainer", 120 * 0.019)],
)
def test_strainers_and_joints_have_their_published_loss(fittings, k):
    found = calculate("fitting-loss", size="2", flow="15 m3/h", fittings=fittings)
    assert found.results["k"] == approx(k, rel=0.03)
    assert found.results["bore"] == approx(2.067 * 0.0254, rel=0.001)
