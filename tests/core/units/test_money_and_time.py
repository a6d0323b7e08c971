"""Prices and running times as they are written on a bill or a data sheet."""

import pytest
from pytest import approx

from pumpbook import InputError, calculate
from pumpbook.io.project.forms import ProjectForms

DUTY = {"flow": 100, "head": 30, "efficiency": 70, "hours": 4000, "price": 0.1}


def cost(**typed):
    return calculate("energy-cost", **DUTY | typed)


@pytest.mark.parametrize(
    "text",
    [
        "$0.15/kWh",
        "0,15 €/kWh",
        "USD 0.15 per kWh",
        "US$0.15",
        "0.15/kwh",
        "Rs. 0.15/unit",
        "R$ 0,15",
        "15 c/kWh",
        "15p",
        "15 cents per kilowatt-hour",
        "15¢/kWh",
        "150 $/MWh",
        "£150 per MWh",
    ],
)
def test_prices(text):
    done = cost(price=text)
    assert done.inputs["price"] == approx(0.15)
    assert bool(done.warnings) == (not any(part in text for part in ("0.15", "0,15")))


def test_other_sums():
    for text in ("$4000", "4000 EUR", "€4k"):
        assert cost(energy_saved=10, investment=text).inputs["investment"] == 4000
    pipe = calculate("economic-pipe-size", installed_cost="$30/ft", hours="8 h/d").inputs
    assert (pipe["installed_cost"], pipe["hours"]) == approx((30 / 0.3048, 2920 * 3600))


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("8 h/day", [8 * 365]),
        ("8 hours a day", [8 * 365]),
        ("8 hrs daily", [8 * 365]),
        ("30 min per day", [365 / 2]),
        ("40 h/week", [40 * 365 / 7]),
        ("200 h/month", [2400]),
        ("4000 h/a", [4000]),
        ("8784 hours per year", [8784]),
        ("300 days/year", [7200]),
        ("24/7", [8760]),
        ("8 h/day, 5 days/week", [40 * 365 / 7]),
        ("8 h/day x 250 days", [2000]),
        ("8 h/d 5 d/week 48 weeks/year", [1920]),
        ("8; 10 h/day", [2920, 3650]),
        ("10 h/day, 180 days", [10 * 180]),
        ("10 h/day, for 180 days", [10 * 180]),
        ("180 days, 10 h/day", [10 * 180]),
        ("12 h/day, 26 weeks", [12 * 7 * 26]),
        ("8 h/day x 48 weeks", [8 * 7 * 48]),
        ("24/7, 6 months", [8760 / 2]),
        ("8 h/day, 5 days/week, 48 weeks", [8 * 5 * 48]),
        ("2000 h, 3000 h", [2000, 3000]),
        ("4 h/day, 6 h/day", [4 * 365, 6 * 365]),
        ("100 days, 200 days", [2400, 4800]),
        ("8 h/day, 100 days, 4 h/day, 200 days", [800, 800]),
    ],
)
def test_running_times(text, hours):
    flows = [100] * len(hours)
    done = cost(hours=text, flow=flows)
    assert done.inputs["hours"] == approx([3600 * each for each in hours])
    stored = done.solution.form.entry("hours").parsed.text
    assert cost(hours=stored, flow=flows).inputs["hours"] == approx(done.inputs["hours"])


def test_a_daily_time_says_how_it_became_a_year():
    assert cost(hours="8 h/day").warnings == (
        "hours: 8 h/d is read as 2920 h a year, taking a year as 365 days.",
    )
    assert "taking a week as 7 days" in cost(hours="12 h/day, 26 weeks").warnings[0]
    assert cost(hours="4000 h/yr").warnings == ()


@pytest.mark.parametrize(
    ("typed", "problem"),
    [
        ({"hours": "25 h/day"}, "at most 24 h/d"),
        ({"hours": "8 h/day x 9 days/week"}, "at most 7 d/week"),
        ({"hours": "8 h/day x 6 h/day"}, "is unclear"),
        ({"hours": "8 h/day, 5 days, 50 weeks"}, "is unclear"),
        ({"hours": "8 h/day, 5 days/week, 200 days"}, "is unclear"),
        ({"hours": "10 h, 180 days"}, "is unclear"),
        ({"hours": "-8 h/day"}, "out of range"),
        ({"hours": "-8 h/day x -5 d/week"}, "hours: "),
        ({"price": "$3/gal"}, "not a price of energy"),
        ({"price": "$"}, "not a number"),
    ],
)
def test_refusals(typed, problem):
    with pytest.raises(InputError, match=problem):
        cost(**typed)


def test_a_project_reads_them_too():
    typed = {"enabled": "yes", "price": "$0.15/kWh", "time": "8 h/day", "trim_cost": "500 EUR"}
    forms = ProjectForms({"energy": typed})
    energy = forms["energy"]
    assert (energy["price"], energy["time"], energy["trim_cost"]) == approx(
        (0.15, 2920 * 3600, 500)
    )
    assert "365 days" in str(dict(forms.remarks)["energy.time"])
