"""Air pressure against the troposphere's closed form."""

import pytest
from pytest import approx

from pumpbook.forms.site import atmosphere_from
from pumpbook.liquids.atmosphere import atmospheric_pressure
from support.values import si


@pytest.mark.parametrize("altitude", [-610, 0, 500, 1500, 3000, 6000, 11_000])
def test_pressure_follows_the_standard_lapse_rate(altitude):
    geopotential = altitude * 6_356_766 / (6_356_766 + altitude)
    expected = 101_325 * (1 - 0.0065 * geopotential / 288.15) ** 5.25588
    assert atmospheric_pressure(altitude) == approx(expected, rel=1e-5)


def test_th08_site_at_2800_feet():
    assert atmospheric_pressure(si("2800 ft")) == approx(si("13.269 psi"), rel=1e-4)


def test_a_form_with_no_altitude_is_at_sea_level():
    assert atmosphere_from({}) == 101_325
