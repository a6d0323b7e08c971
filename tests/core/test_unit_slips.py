"""A number in the wrong unit is questioned if it was given in Python, and only then."""

import re
from dataclasses import replace
from math import nan

import numpy as np
import pint
import pytest
from pytest import approx

import pumpbook
from pumpbook import InputError, PumpbookWarning, liquids, piping, pumps
from pumpbook import systems as s
from pumpbook.io import read_network, read_project
from pumpbook.liquids import Bingham, Liquid, find_liquid, water
from pumpbook.network import Link, Network, Node
from pumpbook.piping import Friction, Pipe, PipeRun
from pumpbook.pumps import RPM, DisplacementPump, PumpCurve, RotodynamicPump, Station

pytestmark = pytest.mark.filterwarnings("error::pumpbook.PumpbookWarning")

WATER = water(293.15)
PIPE = Pipe(0.1, 4.6e-5)
RUN = PipeRun(PIPE, 100, WATER)
FLOWS, HEADS = [0, 0.01, 0.02], [40, 36, 24]
CURVE = PumpCurve.from_points(FLOWS, HEADS, [0, 0.7, 0.6], npsh_required=[1, 2, 4])
PUMP = RotodynamicPump(CURVE)
GEARS = DisplacementPump(rated_speed=500 * RPM, displacement=3e-4, relief_pressure=1e6, slip=0.05)
STATION = Station([PUMP, replace(PUMP, speed_ratio=0.9)])
LENGTH = s.PipeLength(pipe=PIPE, length=100)
LINE = s.Line(elements=[LENGTH], destination=s.Destination(level=10))
SYSTEM = s.System(liquid=WATER, supply=s.Supply(level=0), pump_elevation=0, discharge=LINE)
CONDITIONS = s.PipeConditions(PIPE, 0.1, 0.1, WATER, Friction())
NETWORK = Network(
    nodes=[Node.reservoir("R", elevation=50), Node.junction("J", demand=0.01)],
    links=[Link.pipe("P", "R", "J", length=100, diameter=0.1, roughness=4.6e-5)],
    formula="colebrook",
)
IN_MM = Link.pipe("P", "R", "J", length=100, diameter=0.1, roughness=0.045)


@pytest.mark.parametrize(
    ("slip", "name", "remedy"),
    [
        (lambda: Liquid(972, 0.00035, 47.4), "vapor_pressure", "kPa"),
        (lambda: Liquid(740, 0.0005, 55), "vapor_pressure", "kPa"),
        (lambda: Liquid(998, 1.0), "viscosity", "cP"),
        (lambda: Liquid(972, 0.35, 47_400), "viscosity", "cP"),
        (lambda: Liquid(998, 1e-6), "viscosity", "m²/s"),
        (lambda: Liquid(62.4, 0.001), "density", "lb/ft³"),
        (lambda: Liquid(0.85123456, 0.01), "density", "specific gravity"),
        (lambda: replace(WATER, specific_heat=4.18), "specific_heat", "kJ"),
        (lambda: replace(WATER, bulk_modulus=2.2), "bulk_modulus", "GPa"),
        (lambda: replace(WATER, temperature=20), "temperature", "°C"),
        (lambda: liquids.blend_viscosity(10, 1e-5, 0.5), "first", "cSt"),
        (lambda: Pipe(0.1, 0.045), "roughness", "millimetres"),
        (lambda: Pipe(15), "diameter", "millimetres"),
        (lambda: Pipe(0.1, wall=6), "wall", "millimetres"),
        (lambda: Pipe(0.1, modulus=200), "modulus", "GPa"),
        (lambda: Pipe(0.1, marked_rating=1600), "marked_rating", "kPa"),
        (lambda: Friction(ageing=10), "ageing", "fraction"),
        (lambda: RUN.head_loss(2), "flow", "L/s"),
        (lambda: RUN.state(36), "flow", "m³/h"),
        (lambda: RUN.bore_for(36, 5), "flow", "m³/h"),
        (lambda: piping.valve_loss_coefficient(50, kv=40), "diameter", "millimetres"),
        (lambda: piping.size_control_valve(0.01, 5, 4, WATER), "inlet_pressure", "bar"),
        (lambda: piping.size_control_valve(36, 5e5, 4e5, WATER), "flow", "m³/h"),
        (lambda: PumpCurve.from_points([0, 30, 60], HEADS), "flow", "gpm"),
        (lambda: replace(PUMP, rated_diameter=210), "rated_diameter", "millimetres"),
        (lambda: replace(GEARS, rated_speed=500), "rated_speed", "RPM"),
        (lambda: replace(GEARS, relief_pressure=10), "relief_pressure", "bar"),
        (lambda: replace(GEARS, displacement=0.3), "displacement", "litres"),
        *((lambda p=p: p.power(0.001, 1), "density", "gravity") for p in (PUMP, GEARS, STATION)),
        (lambda: pumps.hydraulic_power(36, 30, 998), "flow", "m³/h"),
        (lambda: pumps.shaft_power(0.01, 30, 1, 0.7), "density", "gravity"),
        (lambda: pumps.specific_speed(1450 * RPM, 500, 30), "flow", "gpm"),
        (lambda: pumps.npsh_available(101.3, 2339, 998, -3, 0.5), "surface_pressure", "kPa"),
        (lambda: pumps.npsh_available(101_300, 47.4, 972, -3, 0.5), "vapor_pressure", "kPa"),
        (lambda: pumps.minimum_submergence(0.1, 275), "inlet_diameter", "millimetres"),
        (lambda: pumps.select_motor(12.6), "shaft_power", "kW"),
        (lambda: pumps.scaled_head(30, 90), "ratio", "110% is 1.1"),
        (lambda: pumps.viscous_correction(0.03, 77, 300, 120), "kinematic_viscosity", "cSt"),
        (lambda: s.Operation(price_per_kwh=0.2, running_time=4000), "running_time", "hours"),
        (lambda: s.Operation(price_per_kwh=0.2, profile=[(0.01, 4000)]), "profile", "hours"),
        (lambda: s.Operation(price_per_kwh=0.2, profile=[(36, 1e7)]), "profile", "m³/h"),
        (lambda: s.Criteria(motor_margin=10), "motor_margin", "fraction"),
        (lambda: s.Criteria(allowable_region=(0.5, 130)), "allowable_region", "ratio"),
        (lambda: s.Criteria(npsh_rule=(130, 1)), "npsh_rule", "ratio"),
        (lambda: s.Assumptions(speed=1450), "speed", "RPM"),
        (lambda: s.PercentageAllowance(share=30), "share", "fraction"),
        (lambda: s.Supply(level=0, pressure=-0.5), "pressure", "bar"),
        (lambda: s.Destination(level=0, pressure=300), "pressure", "kPa"),
        (lambda: s.Destination(level=0, nozzle_diameter=8), "nozzle_diameter", "millimetres"),
        (lambda: s.SizeChange(inlet_diameter=50), "inlet_diameter", "millimetres"),
        (lambda: s.ControlValve(pressure_setting=3), "pressure_setting", "bar"),
        (lambda: s.ControlValve(flow_setting=36), "flow_setting", "m³/h"),
        (lambda: s.Equipment(pressure_drop=20, rated_flow=0.01), "pressure_drop", "kPa"),
        (lambda: s.Equipment(head_loss=2, rated_flow=50), "rated_flow", "m³/h"),
        (lambda: s.DrawOff(flow=5), "flow", "L/s"),
        (lambda: replace(LENGTH, loss_factor=120), "loss_factor", "ratio"),
        (lambda: replace(SYSTEM, atmosphere=1013), "atmosphere", "kPa"),
        (lambda: s.Study(system=SYSTEM, design_flow=36), "design_flow", "m³/h"),
        (lambda: s.solve_system(SYSTEM, design_flow=36), "design_flow", "m³/h"),
        (lambda: pumpbook.solve(SYSTEM, design_flow=36), "design_flow", "m³/h"),
        (lambda: Node.junction("J", demand=5), 'demand of junction "J"', "L/s"),
        (lambda: NETWORK.replace_node("J", demand=5), 'demand of junction "J"', "L/s"),
        (lambda: NETWORK.replace_link("P", roughness=0.045), 'roughness of pipe "P"', "milli"),
        (lambda: replace(NETWORK, links=[IN_MM]), "links", "millimetres"),
        (lambda: replace(NETWORK, kinematic_viscosity=1), "kinematic_viscosity", "cSt"),
        (lambda: replace(NETWORK, vapor_pressure=2.3), "vapor_pressure", "kPa"),
        (lambda: Link.pump("P", "A", "B", curve=[(60, 30)]), 'curve of pump "P"', "m³/h"),
        (lambda: Link.pump("P", "A", "B", power=15), 'power of pump "P"', "kW"),
        (
            lambda: Link.valve("V", "A", "B", kind="prv", diameter=0.1, setting=3e5),
            'setting of valve "V"',
            "Liquid.head",
        ),
    ],
)
def test_a_slip_gives_one_warning_at_the_callers_line(slip, name, remedy):
    with pytest.warns(PumpbookWarning, match=f"^{name}: .*{re.escape(remedy)}") as caught:
        slip()
    assert [each.filename for each in caught] == [__file__]


@pytest.mark.parametrize(
    "given",
    [(870, 0.04, 10), (961, 0.98), (1260, 1.4, 0.01), (13_546, 0.0015, 0.17), (71, 1.3e-5, 1e5)],
    ids=["oil", "castor oil", "glycerol", "mercury", "hydrogen"],
)
def test_a_real_liquid_is_not_doubted(given):
    assert Liquid(*given).density == given[0]


def test_a_power_in_kilowatts_is_refused_as_less_than_the_water_gains():
    # 999 kg/m³ × 9.807 m/s² × 0.01 m³/s × 36 m
    with pytest.raises(InputError, match=r"power: 5 W .* the 3527 W .* For kW"):
        PumpCurve.from_points(FLOWS, HEADS, power=[3, 5, 7])


def odd_project():
    project = pumpbook.example("tank-transfer")
    project["supply"]["pressure"] = "2 Pa"
    return project


def test_a_value_with_its_unit_is_not_doubted():
    result = pumpbook.solve(odd_project())
    assert all((result.tables, result.curves, result.working))
    found = pumpbook.calculate("pipe-friction", flow="30 m3/s", diameter="15 m")
    assert found.results["velocity"] == approx(30 / (np.pi * 7.5**2))
    (curve,) = pumpbook.read_curves(b"Q [m3/s],H [m]\n0,40\n30,36\n60,24").curves
    assert curve.pump_curve().head(30) == approx(36)
    network = read_network(b"[JUNCTIONS]\nCity 10 9000\n[OPTIONS]\nUnits LPS")
    assert network.replace_node("City", elevation=12).node("City").demand == approx(9)


def test_replace_doubts_only_what_it_changes():
    supply = read_project(odd_project()).system.supply
    assert replace(supply, level=3).pressure == approx(2)
    with pytest.warns(PumpbookWarning, match="3 Pa"):
        replace(supply, pressure=3)


READINGS = [
    *(CURVE.head, CURVE.efficiency, CURVE.npsh_required, STATION.head, STATION.flows),
    *(method for p in (PUMP, GEARS) for method in (p.head, p.efficiency, p.npsh_required)),
    *(lambda flow, p=p: p.power(flow, 998) for p in (PUMP, GEARS, STATION)),
]
NOT_NEGATIVE = [
    *(*READINGS, RUN.fitting_k, CONDITIONS.velocity, CONDITIONS.pipe_flow),
    pumps.viscous_correction(0.03, 77, 300, 1e-4).head_factor,
]


@pytest.mark.parametrize("method", [*NOT_NEGATIVE, WATER.head, WATER.pressure, PUMP.flow_at])
def test_a_method_refuses_what_is_not_one_number(method):
    for bad in (nan, "3", None, np.ones(2), pint.Quantity(3, "m")):
        with pytest.raises(InputError, match="one finite number"):
            method(bad)


@pytest.mark.parametrize("method", NOT_NEGATIVE)
def test_a_method_refuses_a_negative_flow(method):
    with pytest.raises(InputError, match="at least 0"):
        method(-1.0)


@pytest.mark.parametrize("read", READINGS)
def test_a_reading_past_the_end_of_a_curve_is_warned_of(read):
    with pytest.warns(PumpbookWarning, match="past the end of the curve") as caught:
        read(0.1)
    assert [each.filename for each in caught] == [__file__]


def test_a_curve_is_read_to_its_end_with_no_warning():
    assert PUMP.last_flow == approx(0.001**0.5)  # H = 40 - 40,000 Q²
    assert (PUMP.head(PUMP.last_flow), CURVE.head(PUMP.last_flow)) == approx((0, 0), abs=1e-6)


def test_a_fit_that_falls_below_zero_before_the_head_does_is_warned_of():
    curve = PumpCurve.from_points(FLOWS, HEADS, [0, 0.7, 0.4])  # η = 120 Q - 5000 Q²
    with pytest.warns(PumpbookWarning, match="below zero"):
        assert curve.efficiency(0.03) == approx(-0.9)


@pytest.mark.parametrize(
    ("liquid", "remedy"),
    [
        (Liquid(900, 0.2), "Give its speed and efficiencies"),
        (Liquid(1020, None, behavior=Bingham(10, 0.1)), "Ask the maker"),
    ],
)
def test_a_pump_says_when_it_cannot_be_corrected_for_a_liquid(liquid, remedy):
    (warning,) = PUMP.for_liquid(liquid).warnings
    assert remedy in warning
    assert PUMP.for_liquid(liquid).for_liquid(WATER) == PUMP


def test_a_blank_cell_of_a_data_frame_is_no_value():
    with_nan = PumpCurve.from_points(FLOWS, HEADS, np.array([nan, 0.7, 0.6]))
    assert with_nan == PumpCurve.from_points(FLOWS, HEADS, [None, 0.7, 0.6])


def test_a_curve_from_a_file_is_told_how_to_become_a_pump():
    file = pumpbook.read_curves(b"Q [m3/h],H [m]\n0,40\n30,36\n60,24")
    for given in (file, file.curves[0]):
        with pytest.raises(InputError, match=r"\.pump_curve\(\)"):
            RotodynamicPump(given)


def test_replace_supplies_a_property_that_is_not_on_file():
    molasses = find_liquid("cane-molasses", 293.15).changed(density=None)
    assert replace(molasses, density=1400).density == 1400


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"suction": [LENGTH, s.ControlValve(flow_setting=0.01)]}, "suction.2"),
        (
            {
                "discharge": replace(
                    LINE, elements=[LENGTH, s.ControlValve(flow_setting=1e-3), s.DrawOff(flow=2e-3)]
                )
            },
            "discharge.2.flow_setting",
        ),
    ],
)
def test_an_error_in_solving_names_the_argument_as_python_does(changes, field):
    with pytest.raises(InputError) as caught:
        s.solve_system(replace(SYSTEM, **changes), design_flow=0.01)
    assert caught.value.field == field
