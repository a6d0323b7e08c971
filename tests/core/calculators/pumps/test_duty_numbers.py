import pytest

from pumpbook import calculate


def chaurette(**more):
    return calculate(
        "specific-speed", units="us", **{"flow": 500, "head": 97, "speed": 1780} | more
    )


def test_th10_specific_speed():
    results = chaurette().results
    assert results["specific_speed_us"] == pytest.approx(1287.7, rel=1e-4)
    assert chaurette(speed=1750).results["specific_speed_us"] == pytest.approx(1266, rel=1e-3)
    assert chaurette().to_dict()["words"]["impeller_type"] == "Radial"


def test_type_number_is_dimensionless_not_as_the_data_book_prints_it():
    assert chaurette().results["type_number"] == pytest.approx(1287.7 / 2733, rel=1e-4)


def test_th11_the_limit_applies_to_required_npsh_not_available():
    found = chaurette(npsh_required=6, npsh_available=15.4)
    assert found.results["available_suction_speed_us"] == pytest.approx(5120, rel=1e-3)
    assert found.results["suction_specific_speed_us"] == pytest.approx(10_382, rel=1e-3)
    assert "suction specific speed is above" in found.warnings[0]


def test_th12_thoma_number():
    assert chaurette(head=96.12, npsh_available=14.87).results["thoma_number"] == pytest.approx(
        0.155, abs=5e-4
    )


def test_double_suction_halves_the_eye_flow_and_stages_share_the_head():
    results = chaurette(
        pump_type="double-suction", flow=1000, head=194, stages=2, npsh_required=6
    ).results
    assert results["specific_speed_us"] == pytest.approx(1287.7 * 2**0.5, rel=1e-4)
    assert results["type_number"] == pytest.approx(1287.7 / 2733, rel=1e-4)
    assert results["suction_specific_speed_us"] == pytest.approx(10_382, rel=1e-3)


def test_efficiency_is_near_chaurettes_chart_reading():
    results = chaurette().results
    assert results["average_efficiency"] < 0.77 < results["best_efficiency"] < 0.80


def test_no_efficiency_outside_the_fits():
    found = chaurette(flow=20)
    assert "average_efficiency" not in found.results
    assert "No efficiency" in found.warnings[0]


def test_th13_only_lost_power_heats_the_liquid():
    def rise(efficiency):
        found = calculate(
            "temperature-rise", units="us", head=97, efficiency=efficiency, specific_heat=1
        )
        return 1.8 * found.results["temperature_rise"]

    assert rise(71.3) == pytest.approx(0.0502, rel=2e-3)
    assert rise(100) == 0


def test_minimum_flow_closes_the_energy_balance():
    results = calculate(
        "temperature-rise",
        shutoff_power=200,
        shutoff_head=900,
        allowed_rise=8,
        density=950,
        specific_heat=4.2,
    ).results
    assert 950 * results["minimum_flow"] * (4200 * 8 + 9.80665 * 900) == pytest.approx(200e3)
