import pytest
from pytest import approx

from pumpbook.forms import Form, Number, basis_of
from pumpbook.units import quantities as q


def form(text, *bases):
    return Form([Number("share", "Share", q.PERCENTAGE, bases=bases)], {"share": text})


@pytest.mark.parametrize(
    ("basis", "texts"),
    [
        ("volume", ["30 % v/v", "30 vol%", "30% by volume", "30 vol.-%", "30 %(V/V)", "30 %vol"]),
        ("mass", ["30 wt%", "30 % w/w", "30 percent by weight", "30 wt. %", "30 % m/m"]),
        ("", ["30", "30 %"]),
    ],
)
def test_a_per_cent_keeps_its_basis(basis, texts):
    for text in texts:
        typed = form(text, "mass", "volume")
        for each in (typed, form(typed.entry("share").parsed.text, "mass", "volume")):
            assert (each["share"], basis_of(each, "share")) == (approx(0.3), basis)
            assert not each.entry("share").parsed.remark


def test_a_basis_is_never_ignored_without_a_word():
    assert "Give the per cent by mass" in str(form("30 % v/v", "mass").errors[0])
    assert "is not used" in str(form("30 % v/v").entry("share").parsed.remark)
