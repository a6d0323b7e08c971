import json
import random
import re

import pytest
from pytest import approx

import pumpbook
from pumpbook.cli import main
from pumpbook.errors import InputError
from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.epanet.writing import format_network
from pumpbook.io.examples import EXAMPLE_NETWORKS, example_network
from support.epanet import assert_agrees, epanet
from support.networks import RandomNetwork

PLAIN = """[TITLE]
Château
[JUNCTIONS]
Tür 10 5 ; a comment
[RESERVOIRS]
R 50
[PIPES]
P R Tür 1000 100 120
[OPTIONS]
Units LPS
"""


@pytest.fixture
def solve(tmp_path):
    def solve(data):
        path = tmp_path / "model.txt"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return pumpbook.solve(path)

    return solve


@pytest.mark.parametrize(
    "data",
    [
        PLAIN,
        PLAIN.encode("latin-1"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace("\n", "\r\n") + "\x1a",
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(" ", "\t\t").replace("[", "  ["),
        re.sub(r"\[\w+\]|Units LPS", lambda match: match[0].lower(), PLAIN),
        PLAIN.replace("Tür", '"Tür"').replace("1000", "1.0E+03"),
        PLAIN.replace("120", "120 cv"),
        PLAIN + "[END]\n[PIPES]\nnot read",
        "Exported on Monday\n" + PLAIN,
    ],
)
def test_a_file_is_read_however_it_was_saved(solve, data):
    # Hazen-Williams in SI: 10.667 L Q^1.852 / (C^1.852 D^4.871).
    head = 50 - 10.667 * 1000 * (0.005 / 120) ** 1.852 / 0.1**4.871
    solved = solve(data)
    assert solved.nodes["Tür"]["head"] == approx(head, abs=1e-3)
    assert solved.nodes["Tür"]["pressure"] == approx((head - 10) * 9801.5, rel=1e-4)
    assert solved.links["P"]["flow"] == approx(0.005)
    assert solved.warnings == ()


@pytest.mark.parametrize(
    "more",
    [
        "Headloss D-W\nViscosity 0.00002\n",
        "Headloss D-W\nViscosity 20\n",
        "Pattern day\n[PATTERNS]\nday 1 2\nday 3\n[TIMES]\nPattern Start 300 MIN\n",
        "[DEMANDS]\nTür 1\nTür 2 ;two categories\n",
        "[PIPES]\nQ R Tür 900 80 9\n[STATUS]\nQ Closed\n[CONTROLS]\nlink Q open at time 0:00\n",
    ],
)
def test_options_mean_what_they_do_to_epanet(tmp_path, more):
    (path := tmp_path / "a.inp").write_text(PLAIN.replace("120", "40") + more, "latin-1")
    assert_agrees(pumpbook.solve(path).to_dict(), epanet(path))


@pytest.mark.parametrize(
    ("more", "phrase"),
    [
        ("[RULES]\nRULE night\nIF SYSTEM TIME > 1\nTHEN LINK P STATUS IS CLOSED", 'rule "night"'),
        ("Demand Model PDA", "pressure-driven demand"),
        ("Backflow Allowed No", "backflow"),
        ("[LEAKAGE]\nP 1 0", "leakage"),
        ("[DEMNDS]\nTür 9", '"[DEMNDS]" is unknown'),
        ("Unts GPM", '"Unts" on line 11 is unknown'),
    ],
)
def test_what_is_not_modelled_is_named_even_after_saving(solve, more, phrase):
    (warning,) = solve(PLAIN + more).warnings
    assert phrase in warning
    (saved,) = solve(format_network(parse_network(PLAIN + more))).warnings
    assert saved == warning


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("R 50", "Tür 50", 'line 6: The id is already used by junction "Tür"'),
        ("R Tür", "R X", 'line 8: There is no node "X"'),
        ("R Tür", "r Tür", 'write "R"'),
        ("10 5", "10,5 5", 'line 4: The elevation "10,5" is not a number'),
        ("10 5", "10 nan", "not a number"),
        ("10 5", "10 1e99", "too large"),
        ("10 5", "10 5 week", 'no pattern "week"'),
        (" 120", "", 'line 8: "P" has no roughness'),
        (" 100 ", " -100 ", "diameter is not above zero"),
        ("LPS", "buckets", 'flow unit "buckets" is unknown'),
        ("LPS", "LPS\nHeadloss D-W", "not a C factor"),
        ("LPS", "LPS\n[PUMPS]\nU R Tür HEAD C\n[CURVES]\n" + "C 1 1\n" * 201, "over 200 points"),
        ("LPS", "LPS\n[PIPES]\n" + "x\n" * 50_000, "more than 50,000 links"),
        ("LPS", "LPS" + "\n" * 1_000_000, "over 1,000,000 lines"),
        ("LPS", "LPS" + " " * 20_000_000, "over 20 MB"),
    ],
    ids=lambda text: text[:24],
)
def test_a_fault_is_named(solve, old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        solve(PLAIN.replace(old, new))


def test_the_command_prints_a_network_and_refuses_a_binary_one(tmp_path, capsys):
    (path := tmp_path / "a.inp").write_text(PLAIN, "utf-8")
    assert main(["solve", str(path), "--units", "us"]) == 0
    assert re.search(r"supply +79\.25 gpm", capsys.readouterr().out)
    (path := tmp_path / "a.net").write_bytes(b"\x06\x09<EPANET2>\x03\xff")
    assert main(["solve", str(path)]) == 2
    assert "File, Export, Network" in capsys.readouterr().err


@pytest.mark.parametrize("name", EXAMPLE_NETWORKS)
def test_writing_and_reading_again_changes_nothing(name):
    again = parse_network(format_network(example_network(name)))
    assert (again.nodes, again.links) == (example_network(name).nodes, example_network(name).links)


def mangled(text, rng):
    junk = ("", "0", "-1", "1e14", "1e-300", "inf", "[", '"', ";", "\x00", "CV", "J1", "12:", "²")
    lines = [line.split() for line in text.splitlines() if line.strip()]
    for _ in range(rng.randint(1, 3)):
        words, way = rng.choice([line for line in lines if line]), rng.random()
        if way < 0.7:
            words[rng.randrange(len(words))] = rng.choice(junk)
        elif way < 0.85:
            del words[rng.randrange(len(words)) :]
        else:
            lines.insert(rng.randrange(len(lines)), list(words))
    return "\n".join(map(" ".join, lines))


def test_mangled_text_gives_a_finite_answer_or_an_input_error(solve):
    rng, answered = random.Random(6), 0
    texts = [
        *map(format_network, map(example_network, EXAMPLE_NETWORKS)),
        *(str(RandomNetwork(s)) for s in range(9)),
    ]
    for _ in range(600):
        try:
            solved = solve(mangled(rng.choice(texts), rng))
        except InputError as error:
            assert "\n" not in str(error)  # noqa: PT017
        else:
            json.dumps(solved.to_dict(), allow_nan=False)
            answered += 1
    assert 30 < answered < 570


LOOPED = """[JUNCTIONS]
A 0 5
B 0 8
[RESERVOIRS]
R 50
[PIPES]
1 R A 500 150 120
2 A B 500 100 120
10 A B 700 100 120
30 A B 900 100 120
Pa R B 900 80 120
Pb R B 900 80 120 0 CV
Pc R B 600 80 120
[OPTIONS]
Units LPS
"""


@pytest.mark.parametrize(
    "more",
    [
        "[DEMANDS]\nMULTIPLY 2",
        "Demand Multiplier 3\n[DEMANDS]\nA 4\nmultiply 2",
        "[DEMANDS]\nMULTIPLY 2\n[OPTIONS]\nDemand Multiplier 3",
        "[STATUS]\n2 10 Closed",
        "[STATUS]\nPa Pb Closed",
    ],
)
def test_multiply_and_ranges_are_read_as_epanet_reads_them(solve, tmp_path, more):
    solved = solve(LOOPED + more + "\n").to_dict()
    assert_agrees(solved, epanet(tmp_path / "model.txt"))
    assert solved["links"] != solve(LOOPED).to_dict()["links"]


@pytest.mark.parametrize(
    ("comment", "phrase"),
    [("NPSH Pmup C", 'There is no pump "Pmup"'), ("VAPOUR 2339", '"VAPOUR" on line 11 is unknown')],
)
def test_a_comment_of_ours_that_cannot_be_used_is_named(solve, comment, phrase):
    (warning,) = solve(f"{PLAIN};pumpbook {comment}").warnings
    assert phrase in warning


@pytest.mark.parametrize(
    "comment",
    ["VAPOR_PRESSURE 2.3 kPa", "SERVICE oil", "NPSH_RULE 0.5 1", "ALLOWABLE_REGION 50 130"],
)
def test_a_wrong_value_in_a_comment_of_ours_is_refused_by_line(solve, comment):
    with pytest.raises(InputError, match="line 11: "):
        solve(f"{PLAIN};pumpbook {comment}")
