"""The public names of liquids, piping and pumps, used and misused as a script would."""

import doctest
import inspect
import pickle
import re
import warnings
from dataclasses import replace
from math import nan, pi
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from pumpbook import liquids, piping, pumps
from pumpbook.errors import InputError, PumpbookWarning
from pumpbook.liquids import Bingham, Liquid, PowerLaw, find_liquid, list_liquids, water
from pumpbook.liquids.library import LIBRARY
from pumpbook.piping import Friction, Pipe, PipeRun, find_pipe, list_pipes
from pumpbook.pumps import RPM, DisplacementPump, PumpCurve, RotodynamicPump, Station

pytestmark = pytest.mark.filterwarnings("error::pumpbook.errors.PumpbookWarning")

WATER = water(293.15)
PIPE = Pipe(0.1, 4.6e-5)
RUN = PipeRun(PIPE, 100, WATER, fittings={"elbow-90": 2})
POINTS = {"flow": [0, 0.02, 0.03, 0.04], "head": [40, 36, 31, 24]}
CURVE = PumpCurve.from_points(**POINTS, efficiency=[None, 0.7, 0.76, 0.72])
PUMP = RotodynamicPump(CURVE, rated_speed=2900 * RPM)
GEARS = {"rated_speed": 50.0, "displacement": 3e-4, "relief_pressure": 1e6, "slip": 0.05}
GEAR_PUMP = DisplacementPump(**GEARS)
STATION = Station([PUMP, replace(PUMP, speed_ratio=0.9)])
VALVE = {"flow": 0.01, "inlet_pressure": 5e5, "outlet_pressure": 4e5, "liquid": WATER}
SUCTION = {"surface_pressure": 1e5, "vapor_pressure": 2e3, "density": 1e3, "suction_loss": 1}
DUTY = {"flow": 0.03, "head": 30}
with pytest.warns(PumpbookWarning, match="millimetres"):
    ROUGHER_THAN_WIDE = Pipe(0.02, 0.045)

# Each call with arguments that work.
CALLS = [
    (Liquid, {"density": 900, "viscosity": 0.1, "vapor_pressure": 100}),
    (PowerLaw, {"consistency": 2, "index": 0.5}),
    (Bingham, {"yield_stress": 10, "plastic_viscosity": 0.1}),
    (water, {"temperature": 300}),
    (find_liquid, {"name": "glycerol", "temperature": 300, "concentration": 0.3}),
    (liquids.water_boiling_point, {"pressure": 1e5}),
    (liquids.atmospheric_pressure, {"altitude": 100}),
    (liquids.blend_viscosity, {"first": 1e-4, "second": 1e-5, "first_share": 0.5}),
    (liquids.oil_viscosity, {"temperature": 330, "viscosity_40": 46e-6, "viscosity_100": 7e-6}),
    (Pipe, {"diameter": 0.1, "roughness": 1e-5, "hazen_williams_c": 130, "material": "pvc"}),
    (Friction, {"method": "fixed", "fixed_factor": 0.02, "ageing": 0.1, "fitting_method": "2k"}),
    (PipeRun, {"pipe": PIPE, "length": 9, "liquid": WATER, "friction": Friction(), "k": 1}),
    (RUN.head_loss, {"flow": 0.01}),
    (RUN.warnings, {"flow": 0.01}),
    (RUN.flow_for, {"head_loss": 2}),
    (RUN.bore_for, {"flow": 0.01, "head_loss": 2}),
    (find_pipe, {"description": "2 in sch 40 PVC"}),
    (list_pipes, {"description": "sch 40 PVC"}),
    (piping.friction_factor, {"reynolds": 1e5, "relative_roughness": 0, "method": "colebrook"}),
    (piping.fitting_coefficient, {"fitting": "exit", "pipe": PIPE, "reynolds": 9, "method": "2k"}),
    (piping.size_change_coefficient, {"inlet": 0.1, "outlet": 0.2, "angle": 1}),
    (piping.valve_loss_coefficient, {"diameter": 0.1, "kv": 100}),
    (piping.pressure_rating, {"pipe": PIPE, "temperature": 300}),
    (piping.WallDesign, {"grade": "316", "allowable_stress": 1e8, "joint_factor": 1}),
    (piping.WallDesign, {"mill_tolerance": 0.1, "corrosion_allowance": 0.001}),
    (piping.flange_rating, {"flange_class": "150", "temperature": 300, "material": "steel"}),
    (piping.size_control_valve, VALVE | {"style": "ball", "recovery_factor": 0.7}),
    (PumpCurve.from_points, POINTS | {"fit": "cubic"}),
    (RotodynamicPump, {"curve": CURVE, "speed_ratio": 1, "trim_ratio": 1, "stages": 2}),
    (DisplacementPump, GEARS | {"mechanism": "triplex", "mechanical_efficiency": 0.8}),
    (Station, {"pumps": [PUMP], "arrangement": "series"}),
    *((each.head, {"flow": 0.001}) for each in (PUMP, GEAR_PUMP, STATION)),
    *((each.power, {"flow": 0.001, "density": 900}) for each in (PUMP, GEAR_PUMP, STATION)),
    *((each.efficiency, {"flow": 0.001}) for each in (PUMP, GEAR_PUMP)),
    *((each.for_liquid, {"liquid": WATER}) for each in (PUMP, GEAR_PUMP)),
    (pumps.shaft_power, DUTY | {"density": 1000, "efficiency": 0.7}),
    (pumps.specific_speed, DUTY | {"speed": 150}),
    (pumps.viscous_correction, DUTY | {"speed": 150, "kinematic_viscosity": 1e-4}),
    (lambda **given: pumps.npsh_available(level=-2, **given), SUCTION),
    (pumps.minimum_submergence, {"flow": 0.1, "inlet_diameter": 0.3}),
    (pumps.select_motor, {"shaft_power": 5e3, "standard": "nema", "speed": 180}),
    (pumps.scaled_flow, {"flow": 0.1, "ratio": 0.9}),
    (pumps.scaled_power, {"power": 900, "ratio": 0.9}),
]
EACH_ARGUMENT = [
    pytest.param(call, given, name, id=f"{call.__qualname__}-{name}")
    for call, given in CALLS
    for name in given
]


@pytest.mark.parametrize(("call", "given", "name"), EACH_ARGUMENT)
def test_an_impossible_argument_is_refused_by_name(call, given, name):
    call(**given)
    for bad in ("nonsense", nan, -1000.0, object()):
        with pytest.raises(InputError) as caught:
            call(**given | {name: bad})
        assert caught.value.field == name


@pytest.mark.parametrize(("call", "given", "name"), EACH_ARGUMENT)
@pytest.mark.parametrize("blank", [0, None])
def test_zero_or_none_gives_a_real_result_or_is_questioned(call, given, name, blank):
    try:
        result = call(**given | {name: blank})
    except (InputError, PumpbookWarning):
        return
    assert not re.search(r"\b(nan|inf)\b|\dj\)", repr(result))


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: water(20), "If you mean 20 °C, give 293.15 K"),
        (lambda: find_liquid("propylene-glycol", -10, 0.4), "If you mean -10 °C"),
        (lambda: find_liquid("propylene-glycol", 290, 40), "30% is 0.3"),
        (lambda: find_liquid("propylene-glycol", 290), "needs a concentration"),
        (lambda: find_liquid("ethanol", 290, 0.4), "not a solution"),
        (lambda: find_liquid("tolulene", 290), 'Did you mean "toluene"'),
        (lambda: find_liquid("glycol", 290), '"ethylene-glycol" or "propylene-glycol"'),
        (lambda: liquids.oil_viscosity(330, 46, 6.8), "1 cSt is 1e-6"),
        (lambda: liquids.oil_viscosity(330, 7e-6, 46e-6), "thins as it warms"),
        (lambda: Friction("hazen_williams"), 'Did you mean "hazen-williams"'),
        (lambda: Friction("fixed"), "needs a Darcy friction factor"),
        (lambda: Friction(fixed_factor=0.02), "does not use it"),
        (lambda: Friction(ageing=15), "15% is 0.15"),
        (lambda: replace(RUN, fittings={"elbow90": 1}), 'Did you mean "elbow-90"'),
        (lambda: replace(RUN, fittings={"elbow-90": -1}), "whole number"),
        (lambda: replace(RUN, fittings="elbow-90"), "with their counts"),
        (lambda: replace(RUN, pipe=ROUGHER_THAN_WIDE).head_loss(0.01), "would close the pipe"),
        (lambda: PipeRun(PIPE, 0, WATER).flow_for(1), "loses no head"),
        (lambda: RUN.head_loss(1e200), "too large or too small"),
        (lambda: RUN.flow_for(1e300), "too large or too small"),
        (lambda: replace(PUMP, running="no"), "True or False"),
        (lambda: RUN.bore_for(1e-15, 1e6), "smallest possible bore"),
        (lambda: list_pipes("2 in sch 40 PVC"), "with no size"),
        (lambda: piping.size_change_coefficient(0.1, 0.2, 30), "math.radians"),
        (lambda: piping.valve_loss_coefficient(0.1, kv=1, cv=1), "not both"),
        (lambda: PumpCurve.from_points(**POINTS, efficiency=[0, 70, 76, 72]), "75% is 0.75"),
        (lambda: PumpCurve.from_points(**POINTS, power=[1, 2]), "2 values for 4 flows"),
        (lambda: PumpCurve([(0, 40), (0.1, 30)]), "from_points"),
        (lambda: pumps.shaft_power(0.01, 10, 1000, 75), "75% is 0.75"),
        (lambda: replace(PUMP, speed_ratio=90), "90% is 0.9"),
        (lambda: Station(PUMP), "even if there is only one"),
        (lambda: Station([replace(PUMP, running=False)]).head(0.01), "No pump is running"),
    ],
)
def test_a_likely_mistake_is_refused_with_its_remedy(mistake, words):
    with pytest.raises(InputError, match=re.escape(words)):
        mistake()


@pytest.mark.parametrize(
    ("doubtful", "words"),
    [
        (lambda: Liquid(0.85, 0.01), "specific gravity"),
        (lambda: Pipe(102.3), "millimetres"),
        (lambda: piping.pressure_rating(PIPE, 40), "273.15"),
        (lambda: RotodynamicPump(CURVE, rated_speed=1450), "RPM"),
        (lambda: DisplacementPump(**GEARS | {"rated_speed": 1450}), "RPM"),
        (lambda: pumps.specific_speed(2900, 0.03, 30), "RPM"),
        (lambda: pumps.npsh_available(0, 2339, 998, 1, 0), "It is absolute"),
        (lambda: liquids.oil_viscosity(330, 220e-6, 6.8e-6), "unlikely to be of one oil"),
        (lambda: find_pipe("4 in"), "No material or wall is named, so 4 in sch 40 steel"),
        (lambda: find_pipe("63 mm PE100"), "No wall is named"),
        (lambda: find_pipe("DN50 sch 40 pvc"), "DN 50 is read as 2 in sch 40 PVC"),
        (lambda: find_pipe("63 mm PE100 SDR17 PN16"), "the lower rating is used"),
        (lambda: list_pipes("PE100"), "No wall is named"),
    ],
)
def test_a_doubt_is_a_python_warning_at_the_callers_line(doubtful, words):
    with pytest.warns(PumpbookWarning, match=words) as caught:
        doubtful()
    assert caught[0].filename == __file__


def test_a_fast_pump_whose_speed_was_converted_is_not_doubted():
    assert replace(PUMP, rated_speed=15_000 * RPM).speed == approx(500 * pi)


@pytest.mark.parametrize(("name", "label"), list_liquids().items())
def test_every_listed_liquid_is_found_by_its_id_and_by_its_name(name, label):
    entry = LIBRARY[name]
    state = 273.15 + entry.usual_celsius, entry.usual_concentration or None
    assert find_liquid(name, *state) == find_liquid(label.upper(), *state)
    assert find_liquid(name, *state).name.startswith(label)


def test_a_liquids_caution_reaches_the_warnings_of_its_run():
    run = replace(RUN, liquid=find_liquid("cane-molasses", 293.15))
    assert "Molasses varies" in str(run.warnings(0.001)[0])


def test_a_power_law_liquid_of_index_one_loses_what_hagen_poiseuille_gives():
    liquid = Liquid(1000, None, behavior=PowerLaw(2.0, 1))
    loss = PipeRun(PIPE, 10, liquid).head_loss(0.001)
    assert liquid.pressure(loss) == approx(128 * 2.0 * 10 * 0.001 / (pi * 0.1**4))


def test_fittings_may_be_a_dict_pairs_or_ids():
    assert replace(RUN, fittings=[["elbow-90", 2]]) == RUN
    twice = replace(RUN, fittings=["elbow-90", "elbow-90"])
    assert twice.head_loss(0.01) == approx(RUN.head_loss(0.01))


def test_a_valve_loses_one_bar_at_a_flow_of_its_kv():
    cold = water(288.71)
    run = PipeRun(PIPE, 0, cold, k=piping.valve_loss_coefficient(PIPE.diameter, kv=72))
    assert cold.pressure(run.head_loss(72 / 3600)) == approx(1e5, rel=1e-4)


def test_listed_pipes_rise_in_size_and_keep_a_marked_rating():
    listed = list_pipes("PE100 SDR11 PN10")
    assert [pipe.diameter for pipe in listed] == sorted(pipe.diameter for pipe in listed)
    assert {piping.pressure_rating(pipe, 293.15).pressure for pipe in listed} == {1e6}


def test_arrays_and_lists_give_the_same_curve():
    arrays = {name: np.array(values) for name, values in POINTS.items()}
    assert PumpCurve.from_points(**arrays) == PumpCurve.from_points(**POINTS)


def test_a_station_from_a_list_is_hashable():
    assert len({Station([PUMP, PUMP]), Station((PUMP, PUMP))}) == 1


def test_a_pump_says_where_its_methods_are_out_of_range():
    assert PUMP.warnings == ()
    assert "too deep" in str(replace(PUMP, trim_ratio=0.7).warnings[0])
    assert "too viscous" in str(PUMP.for_liquid(Liquid(900, 20)).warnings[0])


@pytest.mark.parametrize(
    "thing",
    [
        find_liquid("cane-molasses", 293.15),
        Liquid(1000, None, behavior=Bingham(10, 0.1)),
        find_pipe("110 mm PE100 SDR17"),
        piping.pressure_rating(find_pipe("110 mm PE100 SDR17")),
        piping.size_control_valve(**VALVE),
        pumps.select_motor(5000),
        PUMP.for_liquid(Liquid(900, 0.1)),
        *(RUN, RUN.state(0.01), CURVE, GEAR_PUMP, STATION),
    ],
    ids=lambda thing: type(thing).__name__,
)
def test_an_object_pickles_and_has_a_short_repr(thing):
    assert pickle.loads(pickle.dumps(thing)) == thing
    assert len(repr(thing)) < 300


@pytest.mark.parametrize(
    ("package", "name"),
    [(each, name) for each in (liquids, piping, pumps) for name in each.__all__ if name != "RPM"],
)
def test_an_example_runs_with_only_the_public_names_of_its_package(package, name):
    public = {each: getattr(package, each) for each in package.__all__}
    text = inspect.getdoc(public[name])
    example = doctest.DocTestParser().get_doctest(text, public, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert (failed, bool(tried)) == (0, True)


@pytest.mark.parametrize("page", ["liquids", "pipes", "fittings", "pumps"])
def test_the_python_in_the_docs_runs_with_no_warning(page):
    text = (Path(__file__).parents[2] / "docs" / f"{page}.md").read_text(encoding="utf-8")
    code = "\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
    assert code
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        exec(code, {})
    assert not caught
