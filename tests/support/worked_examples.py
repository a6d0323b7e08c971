"""The worked examples of the four source books, as the tests assert and docs/validation.md shows.

A recomputed value is the same example worked without pumpbook, and without the book's early
rounding or misprint.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import pi

from pumpbook import calculate
from pumpbook.io.examples import example_project
from pumpbook.piping.ratings import plastic_pressure
from pumpbook.report.system_tables import head_parts
from pumpbook.units import US
from pumpbook.units.quantities import SPECIFIC_SPEED
from pumpbook.units.table import ENERGY
from support.printed import COOL_WATER, number, rounding
from support.projects import changed, solved
from support.values import si

# From the units' definitions, so that a fault in pumpbook's own table cannot cancel itself.
FOOT, POUND_FORCE = 0.3048, 0.45359237 * 9.80665
IN_SI = {
    **dict.fromkeys(["", "m", "m/s", "s", "N·m", "cal"], 1),
    **dict.fromkeys(["ft", "ft/s"], FOOT),
    **dict.fromkeys(["%", "ft/100 ft"], 0.01),
    **dict.fromkeys(["mm", "L/s"], 0.001),
    "in": 0.0254,
    "gpm": 231 * 0.0254**3 / 60,
    "m³/h": 1 / 3600,
    "psi": POUND_FORCE / 0.0254**2,
    "kPa": 1000,
    "hp": 550 * FOOT * POUND_FORCE,
    "°F": 5 / 9,  # A difference of temperature.
}


@dataclass(frozen=True)
class Figure:
    """One number of an example. A tolerance is in per cent, or 0 for half of the last digit."""

    what: str
    in_si: float
    unit: str
    printed: str | None
    within: float = 0
    recomputed: str | None = None
    recomputed_within: float = 0
    misprint: bool = False
    remark: str = ""

    @property
    def value(self):
        """pumpbook's value, in the book's unit."""
        return self.in_si / IN_SI[self.unit]

    def is_near(self, text, percent):
        allowed = percent / 100 * abs(number(text)) or rounding(text)
        return abs(self.value - number(text)) <= allowed * (1 + 1e-9)


@dataclass(frozen=True)
class WorkedExample:
    id: str
    place: str
    subject: str
    figures: Callable[[], list[Figure]]


EXAMPLES = []
NOT_REPRODUCED = {
    "HI-03": "It reads the Reynolds number of kerosene at 175 °F from a chart (Section III A). "
    "Our copy of the book lacks the chart, and pumpbook has no kerosene."
}


def worked(example_id, place, subject):
    """Register a function that yields an example's figures."""

    def register(figures):
        EXAMPLES.append(WorkedExample(example_id, place, subject, cache(lambda: list(figures()))))

    return register


def results(calculator, **inputs):
    return calculate(calculator, **inputs).results


# Hydraulic Institute, Engineering Data Book


@worked("HI-01", "II B", "Slurry of 35% solids by weight, of SG 2.2, in a liquid of SG 1.2")
def _():
    given = {"liquid_density": "1.2 SG", "solids_density": "2.2 SG", "solids_by_weight": "35 %"}
    gravity = results("slurry-mixture", **given)["specific_gravity"]
    yield Figure("Specific gravity", gravity, "", "1.43", recomputed="1.4270")


@worked("HI-02", "II B", "100 short tons an hour of solids of SG 2.7, at 30% by weight in water")
def _():
    given = {"solids_rate": "100 short ton/h", "solids_density": "2.7 SG"}
    found = results("slurry-mixture", solids_by_weight="30 %", **given)
    yield Figure("Specific gravity", found["specific_gravity"], "", "1.23", recomputed="1.2329")
    remark = "The book rounds the specific gravity first."
    yield Figure("Flow of slurry", found["flow"], "gpm", "1084", 0.5, "1081.0", remark=remark)


def paper_stock():
    given = {"flow": "1100 gpm", "diameter": "6.065 in", "length": "100 ft", "consistency": "2 %"}
    return results("paper-stock", **given)


@worked("HI-04", "III E", "1100 gpm of 2% paper stock in a 6.065 in bore")
def _():
    yield Figure("Velocity", paper_stock()["velocity"], "ft/s", "12.22", recomputed="12.216")


@worked("HI-05", "III E", "Flow regions of that paper stock")
def _():
    found = paper_stock()
    plug, drag = found["plug_limit"], found["drag_reduction_velocity"]
    yield Figure("Velocity at the end of region 1", plug, "ft/s", "1.61", recomputed="1.612")
    yield Figure("Velocity at the start of region 3", drag, "ft/s", "10.56", recomputed="10.556")
    yield Figure("Region", found["region"], "", "3")


@worked("HI-06", "III E", "Friction of that paper stock")
def _():
    found = paper_stock()
    short = found["short_water_gradient"]
    yield Figure("Loss by the book's short formula", short, "ft/100 ft", "4.85", 0.5, "4.864")
    remark = "pumpbook shows the short formula but uses this, which is higher."
    what = "Loss of water in smooth pipe, by Colebrook"
    yield Figure(what, found["gradient"], "ft/100 ft", None, recomputed="5.56", remark=remark)


@worked("HI-07", "VI A", "1255 ft of 4 in pipe between tanks at 24 and 289 ft; f = 0.02, K = 3.79")
def _():
    found = solved(example_project("tank-transfer")).results
    yield Figure("Static head", found["static_head"], "ft", "265", recomputed="265.000")
    per_flow_squared = found["friction_head"] / 200**2
    yield Figure(
        "Friction head ÷ (flow in gpm)²", per_flow_squared, "ft", "0.000775", 0.2, "0.0007759"
    )


@worked("HI-08", "VI A", "The same system in metric units")
def _():
    metric = {
        "supply.level": "7.315 m",
        "destination.level": "88.09 m",
        "suction.1.length": "2.52 m",
        "discharge.3.length": "380 m",
        "duty.flow": "45 m3/h",
    }
    found = solved(changed("tank-transfer", metric)).results
    yield Figure("Static head", found["static_head"], "m", "80.77", recomputed="80.7750")
    per_flow_squared = found["friction_head"] / 45**2
    yield Figure(
        "Friction head ÷ (flow in m³/h)²", per_flow_squared, "m", "0.00459", 0.2, "0.004584"
    )


@worked("HI-09", "VI A, Table 6.1", "The system of HI-07 at 200 gpm")
def _():
    fixed, colebrook = (
        solved(changed("tank-transfer", {"friction.method": method})).results["total_head"]
        for method in ("fixed", "colebrook")
    )
    yield Figure("Total head", fixed, "ft", "296", 0, "296.04", 0.005)
    yield Figure("Total head with f by Colebrook", colebrook, "ft", None, 0, "294.95", 0.005)


@worked("HI-10", "VI B, Example 1", "A pump is slowed from 1740 to 1566 rpm")
def _():
    heads = "213; 206; 198; 190; 183; 176; 168; 159; 147; 135; 117; 98 ft"
    flows = "; ".join(map(str, range(0, 2201, 200))) + " gpm"
    duty = {"flow": "1800 gpm", "head": "135 ft", "speed": "1740 rpm", "new_speed": "1566 rpm"}
    found = calculate("affinity", pump_flow=flows, pump_head=heads, **duty)
    curve = found.solution.outcome.tables[0].rows
    yield Figure("Shut-off head, from 213 ft", curve[0][3], "ft", "173", recomputed="172.5")
    yield Figure("Flow, from 200 gpm", curve[1][2], "gpm", "180")
    yield Figure("Flow, from 400 gpm", curve[2][2], "gpm", "360")
    yield Figure("Duty head, from 135 ft", found.results["new_head"], "ft", None, 0, "109.35")


@worked("HI-11", "VI B, Example 2", "A 10.625 in impeller at 2000 gpm is trimmed from 80 to 67 ft")
def _():
    given = {"diameter": "10.625 in", "flow": "2000 gpm", "head": "80 ft", "new_head": "67 ft"}
    found = results("impeller-trim", known="point", step="0.125 in", **given)
    yield Figure("Diameter", found["new_diameter"], "in", "9.72", recomputed="9.723")
    yield Figure("Flow", found["new_flow"], "gpm", None, recomputed="1830.3")
    yield Figure("Diameter, rounded up", found["rounded_diameter"], "in", "9.75")
    yield Figure("Flow at 9.75 in", found["rounded_flow"], "gpm", "1835", recomputed="1835.3")
    yield Figure("Head at 9.75 in", found["rounded_head"], "ft", None, recomputed="67.37")


@worked("HI-12", "VI B, Example 2", "The same trim in metric units")
def _():
    given = {"diameter": "270 mm", "flow": "454.2 m³/h", "head": "24.38 m", "new_head": "20.42 m"}
    found = results("impeller-trim", known="point", **given)
    yield Figure("Diameter", found["new_diameter"], "mm", "247", recomputed="247.1")
    remark = "The book's flow comes from the ratio 9.75/10.625."
    yield Figure("Flow", found["new_flow"], "m³/h", "416.8", 0.5, "415.7", remark=remark)


@worked("HI-13", "VI C, Table 6.3", "A pump curve H = a + bQ + cQ² is fitted to four points")
def _():
    fit = solved(example_project("tank-transfer")).solution.base.station.pumps[0].curve.head
    terms = {"a": "380", "b, with Q in gpm": "-0.06", "c, with Q in gpm": "-0.0018"}
    for power, (name, printed) in enumerate(terms.items()):
        coefficient = fit.function.coefficients[power] * IN_SI["gpm"] ** power
        yield Figure(name, coefficient, "ft", printed, 0.0001)


@worked("HI-14", "VI C", "The pump of HI-13 on the system of HI-07")
def _():
    found = solved(example_project("tank-transfer")).results
    yield Figure("Operating flow", found["flow"], "gpm", "200", 0, "199.97")
    yield Figure("Operating head", found["head"], "ft", "296", 0, "296.03", 0.005)


@worked("HI-15", "VI C", "The same, with the upper tank 10 ft fuller")
def _():
    found = solved(changed("tank-transfer", {"destination.level": "299 ft"})).results
    yield Figure("Operating flow", found["flow"], "gpm", "190.6", 0, "190.59")
    yield Figure("Operating head", found["head"], "ft", None, 0, "303.18")


def specific_speeds(**more):
    duty = {"flow": "500 gpm", "head": "97 ft", "speed": "1780 rpm"}
    return results("specific-speed", **duty | more)


@worked("HI-16", "VI D", "Specific speed in gpm and ft, and in m³/s and m")
def _():
    found = specific_speeds()
    ratio = found["specific_speed_us"] / found["specific_speed_metric"]
    yield Figure("Their ratio", ratio, "", "51.6", recomputed="51.645")


@worked("HI-17", "VI D", "An NPSH test of a pump that gives 200 ft")
def _():
    points = {"npsh_available": "30; 20; 12; 10; 9 ft", "head": "200; 200; 196; 192; 170 ft"}
    remark = "The book reads NPSH3 from a chart, and that is not checked."
    head = results("npsh3", **points)["reduced_head"]
    yield Figure("Head after a 3% drop", head, "ft", "194", 0.0001, remark=remark)


# Chaurette, Centrifugal Pump Systems


@worked("PT-01", "9", "Pressure in other units")
def _():
    remark = "The book gives two figures."
    yield Figure("60 psi", si("60 psi"), "kPa", "410", 1, "413.7", remark=remark)
    yield Figure("35 psi", si("35 psi"), "kPa", "240", 1, "241.3", remark=remark)


@worked("PT-02", "9", "40 psi of water at 60 °F")
def _():
    head = results("head-pressure", pressure="40 psi", temperature="60 °F")["head"]
    yield Figure("Head", head, "ft", "92", recomputed="92.36")


@worked("PT-03", "10", "600 ft·lbf in other units")
def _():
    remark = "The book rounds the force and the distance first."
    yield Figure("Work", ENERGY["ft·lbf"].to_si(600), "N·m", "814", 0.1, "813.5", remark=remark)


@worked("PT-04", "10", "The same work as heat")
def _():
    heat = ENERGY["cal"].from_si(ENERGY["ft·lbf"].to_si(600))
    remark = "A calorie is 3.086 ft·lbf, not 324."
    yield Figure("Heat", heat, "cal", "1.8", recomputed="194.4", misprint=True, remark=remark)


@worked("PT-05", "10", "A supply 10 ft below the pump and an outlet 15 ft above it")
def _():
    levels = {"supply.level": "-10 ft", "station.elevation": "0 ft", "destination.level": "15 ft"}
    head = solved(changed("house", levels)).results["static_head"]
    yield Figure("Static head", head, "ft", "25", 0.0001)


def house_pipe(size):
    """The gradient, and the loss with 30% added for fittings."""
    given = {"flow": "10 gpm", "size": size, "length": "30 ft", **COOL_WATER}
    with_fittings = results("pipe-friction", ageing="30 %", **given)
    return results("pipe-friction", **given)["gradient"], with_fittings["head_loss"]


@worked("PT-06", "13", "A house's suction line: 10 gpm in 30 ft of 1 in steel pipe")
def _():
    gradient, loss = house_pipe("1")
    yield Figure("Loss in 1 ft of pipe", gradient * FOOT, "ft", "0.068", 1, "0.06856", 0.02)
    remark = "The book has 30 × 0.068 = 2.4, for 2.04."
    what = "Loss, with 30% for fittings"
    yield Figure(what, loss, "ft", "3.1", recomputed="2.67", misprint=True, remark=remark)


@worked("PT-07", "13", "Its discharge line: 30 ft of 3/4 in steel pipe")
def _():
    gradient, loss = house_pipe("3/4")
    yield Figure("Loss in 1 ft of pipe", gradient * FOOT, "ft", "0.23", 0, "0.2296", 0.02)
    yield Figure("Loss, with 30% for fittings", loss, "ft", "9", 0, "8.96", 0.1)


@worked("PT-08", "13", "Both lines, and a lift of 35 ft")
def _():
    design = solved(example_project("house")).solution.base.design
    remark = "The book leaves out the velocity head at the tap, which the workbench counts."
    what, head = (
        "Total head, less the jet's velocity head",
        design.head - design.discharge.exit_loss,
    )
    yield Figure(what, head, "ft", "47", 0, "46.63", 0.1, remark=remark)
    yield Figure("Total head", design.head, "ft", "47")


@worked("PT-09", "15", "10 ft of water of 62.3 lb/ft³")
def _():
    found = results("head-pressure", given="head", head="10 ft", density="62.3 lb/ft3")
    yield Figure("Pressure below it", found["gauge_pressure"], "psi", "4.3", recomputed="4.326")


@worked("PT-10", "15", "A pump gives 100 ft of total head, with a suction lift of 15 ft")
def _():
    found = results("gauge-readings", head="100 ft", flow="20 gpm", level="-15 ft", density="1 SG")
    yield Figure("Discharge head", found["discharge_head"], "ft", "85", 0.0001)
    yield Figure("Discharge pressure", found["discharge_pressure"], "psi", "37", 0, "36.81", 0.1)


def steel_pipe(flow="149 gpm", **more):
    pipe = {"diameter": "2.469 in", "length": "50 ft", "roughness": "0.00015 ft"}
    return results("pipe-friction", flow=flow, **pipe, **COOL_WATER, **more)


@worked("PT-11", "Appendix B", "149 gpm of water of 1.13 cSt in a 2.469 in bore")
def _():
    found = steel_pipe()
    yield Figure("Velocity", found["velocity"], "ft/s", "9.98", recomputed="9.985")
    yield Figure("Reynolds number", found["reynolds"], "", "169,000", 0.1, "168,900", 0.01)


@worked("PT-12", "Appendix B", "Friction in 50 ft of that pipe, in new steel")
def _():
    found, exact = steel_pipe(method="swamee-jain"), steel_pipe(method="colebrook")
    factor, loss = found["friction_factor"], found["head_loss"]
    yield Figure("Friction factor, by Swamee-Jain", factor, "", "0.02031", 0, "0.020313")
    remark = "The book's own terms give 7.64 ft."
    yield Figure("Loss, by Swamee-Jain", loss, "ft", "7.67", 0.5, "7.648", remark=remark)
    factor, loss = exact["friction_factor"], exact["head_loss"]
    yield Figure("Friction factor, by Colebrook", factor, "", None, recomputed="0.020172")
    yield Figure("Loss, by Colebrook", loss, "ft", None, recomputed="7.595")


@worked("PT-13", "Appendix C", "An elbow of K = 0.85 at 10 ft/s")
def _():
    found = steel_pipe(f"{10 * FOOT * pi / 4 * (2.469 * IN_SI['in']) ** 2} m3/s", k="0.85")
    yield Figure("Loss", found["fitting_loss"], "ft", "1.3", recomputed="1.321")


@worked("PT-14", "Appendix D", "105 gpm in a 2.469 in bore")
def _():
    velocity = steel_pipe("105 gpm")["velocity"]
    remark = "The printed velocity is that of 149 gpm, from PT-11."
    yield Figure("Velocity", velocity, "ft/s", "9.98", 0, "7.036", misprint=True, remark=remark)


@worked("PT-15", "Appendix E", "1 psi of water of 62.34 lb/ft³")
def _():
    head = results("head-pressure", pressure="1 psi", density="62.34 lb/ft3")["head"]
    yield Figure("Head", head, "ft", "2.31", recomputed="2.3099")


# Chaurette, Total Head, N.P.S.H. and Other Calculation Examples


@cache
def plant():
    return solved(example_project("industrial"))


def in_plant(name):
    """The flow through the plant's element of that name."""
    flows = plant().solution.base.design.element_flows
    return next(each for each in flows if each.placed.element.name == name)


def plant_losses(*parts):
    losses = head_parts(plant().solution.base.design)
    return sum(losses[part] for part in parts)


BORES = "The book takes bores of exactly 6 and 4 in."
COLD = "The book reads friction from tables for water at 60 °F."


@worked("TH-01", "Table 1", "Velocities in the plant's pipes")
def _():
    for what, pipe, printed, recomputed in [
        ("500 gpm in 6 in", "L1", "5.67", "5.55"),
        ("500 gpm in 4 in", "L5", "12.76", "12.60"),
        ("400 gpm in 4 in", "L6", "10.21", "10.08"),
    ]:
        yield Figure(what, in_plant(pipe).velocity, "ft/s", printed, 2.5, recomputed, remark=BORES)


@worked("TH-02", "Table 1", "Friction in all 216 ft of pipe")
def _():
    yield Figure("Loss", plant_losses("Pipe friction"), "ft", "16.71", 6, "15.84", remark=COLD)


@worked("TH-03", "Table 2", "The entrance, elbows, butterfly valves, tee and exit")
def _():
    loss = plant_losses("Fittings", "Exit")
    yield Figure("Loss", loss, "ft", "12.12", 3, "11.80", 0.08, remark=BORES)


@worked("TH-04", "Table 3", "A filter of 3 psi, a heat exchanger of 5 psi and a valve of 10 ft")
def _():
    yield Figure("Filter's loss", in_plant("Filter").loss, "ft", "7.07", 0.3, "7.06")
    yield Figure("Exchanger's loss", in_plant("Heat exchanger").loss, "ft", "11.78", 0.3, "11.77")
    loss = plant_losses("Equipment", "Control valves")
    yield Figure("Loss of all three", loss, "ft", "28.86", 0.3, "28.83")


@worked("TH-05", "Table 4", "A check valve of Cv 590 at 500 gpm")
def _():
    yield Figure("Loss", plant_losses("Valves by Cv or Kv"), "ft", "1.65", 1, "1.658")


@worked("TH-06", "Table 5", "All those losses, and a lift of 38 ft")
def _():
    head = plant().results["total_head"]
    remark = "The differences of TH-02 and TH-03 add up."
    yield Figure("Total head", head, "ft", "97.34", 1.5, "96.12", remark=remark)


@worked("TH-07", "Table 6", "The pump, at an efficiency of 71.3%")
def _():
    yield Figure("Shaft power", plant().results["design_shaft_power"], "hp", "16.9", 1.5, "16.71")
    duty = {"flow": "500 gpm", "head": "97.3 ft", "density": "0.98 SG", "efficiency": "71.3 %"}
    power = results("pump-power", **duty)["shaft_power"]
    yield Figure("The same from the book's 97.3 ft", power, "hp", "16.9", 0, "16.89", 0.1)


@worked("TH-08", "Part 2", "Heads of water at 150 °F, at an altitude of 2800 ft")
def _():
    system = plant().solution.base.design.system
    air, vapor = map(system.liquid.head, (system.atmosphere, system.liquid.vapor_pressure))
    yield Figure("Air pressure", system.atmosphere, "psi", "13.3", recomputed="13.269")
    yield Figure("Its head", air, "ft", "31.35", 0.5, "31.22")
    remark = "The book takes 3.6 psi, where the steam tables give 3.72."
    yield Figure("Vapour pressure's head", vapor, "ft", "8.47", 4, "8.76", remark=remark)


@worked("TH-09", "Table 11", "The suction line, with the pump 1 ft below the supply")
def _():
    npsh = plant().results["design_npsh_available"]
    remark = "The book's terms add up to 15.22 ft, and include those of TH-08."
    yield Figure("NPSH available", npsh, "ft", "15.4", 0, "14.87", misprint=True, remark=remark)


@worked("TH-10", "Equation 9a", "Specific speed at 1780 rpm and 500 gpm")
def _():
    yield Figure("At 97 ft", specific_speeds()["specific_speed_us"], "", "1287", 0.1, "1287.7")
    ours = US.number(plant().results["design_specific_speed"], SPECIFIC_SPEED)
    yield Figure("At the 96.12 ft of TH-06", ours, "", None, recomputed="1297")


@worked("TH-11", "Equation 10a", "Suction specific speed")
def _():
    found = specific_speeds(npsh_available="15.4 ft")["available_suction_speed_us"]
    yield Figure("On the 15.4 ft of NPSH available", found, "", "5120")
    ours = US.number(plant().results["design_suction_specific_speed"], SPECIFIC_SPEED)
    remark = "This is the usual basis, and the one that pumpbook checks."
    yield Figure("On the 6 ft of NPSH required", ours, "", None, 0, "10,382", remark=remark)


@worked("TH-12", "Equation 11a", "NPSH available over total head")
def _():
    thoma, remark = plant().results["design_thoma"], "The book uses the misprint of TH-09."
    yield Figure("Thoma number", thoma, "", "0.16", 4, "0.155", remark=remark)


@worked("TH-13", "Equation 12a", "Water is warmed by a pump of 97 ft and 71.3% efficiency")
def _():
    given = {"head": "97 ft", "efficiency": "71.3 %", "specific_heat": "1 Btu/(lb·°F)"}
    rise = results("temperature-rise", **given)["temperature_rise"]
    remark = "The book's formula turns all the power into heat, not only the part that is lost."
    yield Figure("Temperature rise", rise, "°F", "0.17", 0, "0.0502", misprint=True, remark=remark)


@worked("TH-14", "Part 5, method 1", "The control valve's inlet, worked from the supply")
def _():
    yield Figure("Pressure", in_plant("Control valve").inlet.pressure, "psi", "2.34", 1, "2.329")


@worked("TH-15", "Part 5, method 2", "The same inlet, worked back from the outlet")
def _():
    # The valve is 5 ft above the tank's surface. Its velocity head cancels the exit loss.
    head = in_plant("Control valve").loss + in_plant("L7").loss - 5 * FOOT
    yield Figure("Pressure head", head, "ft", "5.51", 1, "5.481")


# Agriculture Canada, Liquid Conveyors


@worked("LC-01", "2.8", "PVC pipe of 60.325 mm outside, with a wall of 2.311 mm")
def _():
    rating = plastic_pressure(13.79e6, 60.325 / 2.311)
    yield Figure("Rating, at a stress of 13.79 MPa", rating, "kPa", "1100", 0.5, "1098.7")


@worked("LC-02", "4.22", "A hydraulic ram: 190 L/min falls 9 m and lifts 20 L/min by 15 m")
def _():
    flows = {"drive_flow": "190 L/min", "delivered_flow": "20 L/min"}
    efficiency = results("hydraulic-ram", fall="9 m", lift="15 m", **flows)["efficiency"]
    yield Figure("Efficiency", efficiency, "%", None, 0, "17.5", remark="20 × 15 / (190 × 9).")


def single_line(flow):
    return solved(
        {
            "duty": {"flow": flow},
            "friction": {"method": "hazen-williams"},
            "supply": {"level": "0 m"},
            "suction": [{"kind": "pipe", "length": "84 m", "size": "DN 32"}],
            "station": {"elevation": "1 m"},
            "discharge": [{"kind": "pipe", "length": "55 m", "size": "DN 25"}],
            "destination": {"level": "80 m", "exit_k": "0"},
        }
    )


def equivalent_length(**run):
    return results("equivalent-length", **run)["equivalent_length"]


@worked("LC-03", "5.3", "Suction: 75 m of 32 mm steel pipe, an elbow, a foot valve and a strainer")
def _():
    length = equivalent_length(
        size="DN 32", length="75 m", fittings="elbow-90; foot-valve; strainer"
    )
    yield Figure("Equivalent length", length, "m", "84.0", 0.1)
    loss = single_line("1.5 L/s").solution.base.design.suction.loss
    remark = "This is more than the air's pressure can supply to a pump that lifts."
    yield Figure("Loss in 84 m at 1.5 L/s", loss, "m", "12.8", 0, "12.78", remark=remark)


@worked("LC-04", "5.3", "Discharge: 50 m of 25 mm steel pipe, an elbow and a check valve")
def _():
    length = equivalent_length(size="DN 25", length="50 m", fittings="elbow-90; check-valve")
    yield Figure("Equivalent length", length, "m", "55.0", 0.15)
    loss = single_line("1.5 L/s").solution.base.design.discharge.loss
    yield Figure("Loss in 55 m at 1.5 L/s", loss, "m", "31.8", 0, "31.81")


@worked("LC-05", "5.3", "The system curve of those two lines")
def _():
    for flow, printed, within, recomputed in [
        (0.5, "5.9", 1.5, "5.83"),
        (1.0, "21.1", 0.5, "21.04"),
        (1.5, "44.6", 0, "44.58"),
        (2.0, "76.0", 0, "75.96"),
        (2.5, "114.9", 0.1, "114.83"),
    ]:
        friction = single_line(f"{flow} L/s").results["total_head"] - 80
        what, slack = f"Friction head at {flow} L/s", 0.1 if flow < 1 else 0.025
        yield Figure(what, friction, "m", printed, within, recomputed, slack)


def branched(flow):
    return changed("branches", {"liquid.density": "1000 kg/m3", "duty.flow": f"{flow} L/s"})


def one_branch(index, flow):
    """The book has equal flows in both branches, so the other's flow is drawn off."""
    document = branched(2 * flow)
    branch = document["destination"]["branches"][index]
    elements = [{"kind": "draw-off", "flow": f"{flow} L/s"}, *branch["discharge"]]
    project = solved(document | {"discharge": elements, "destination": branch["destination"]})
    return project.solution.base.design


@worked("LC-06", "5.4", "Two branches of 32 mm steel pipe, each at 2 L/s")
def _():
    first, second = (one_branch(index, 2).discharge.loss for index in (0, 1))
    yield Figure("Loss in branch 1, of 143.4 m", first, "m", "37.1", 0.5, "37.16")
    yield Figure("Loss in branch 2, of 86.7 m", second, "m", "22.5", 0, "22.47")


@worked("LC-07", "5.4", "Branch 2 ends in a tank at 300 kPa")
def _():
    head = results("head-pressure", pressure="300 kPa", density="1000 kg/m3")["head"]
    remark = "The book has 300 / 9.8 = 30.4, for 30.6."
    yield Figure("Pressure head", head, "m", "30.4", 0, "30.59", misprint=True, remark=remark)


@worked("LC-08", "5.4", "Their shared suction: 4 L/s in 10 m of 50 mm steel pipe")
def _():
    yield Figure("Loss", one_branch(0, 2).suction.loss, "m", "1.3", 0, "1.307", 0.1)


@worked("LC-09", "5.4", "Total head through each branch, with equal flows in both")
def _():
    printed = [["83.8", "110.8", "153.3", "209.8"], ["52.3", "68.8", "94.7", "129.2"]]
    recomputed = [["83.66", "111.47", "154.51", "211.86"], ["52.18", "69.36", "95.97", "131.41"]]
    remark = "The book charges half of the suction loss to each branch. Each bears all of it."
    for index in (0, 1):
        for flow, (book, own) in enumerate(zip(printed[index], recomputed[index], strict=True), 1):
            what, head = f"Branch {index + 1} at {flow} L/s", one_branch(index, flow).head
            yield Figure(what, head, "m", book, 2, own, 0.01, remark=remark if flow == 2 else "")


@worked("LC-10", "5.4", "Both branches are open, and share 5.537 L/s")
def _():
    design = solved(branched(5.537)).solution.base.design
    first, second = (branch.flow for branch in design.discharge.branches)
    remark = "The book gives only the method."
    yield Figure("Flow in branch 1", first, "L/s", None, recomputed="2.000", remark=remark)
    yield Figure("Flow in branch 2", second, "L/s", None, recomputed="3.537")
    remark = "The workbench's example adds 0.1 m of pipe before the tee."
    yield Figure("Total head", design.head, "m", None, 0, "112.5", 0.1, remark=remark)


# The book's 1480 m/s of sound, its ratio of moduli of 0.010 and its bore of 19 walls.
HAMMER = {
    "velocity": "2.41 m/s",
    "density": "1000 kg/m³",
    "bulk_modulus": "2.1904 GPa",
    "diameter": "95 mm",
    "wall": "5 mm",
    "pipe_modulus": "219.04 GPa",
    "length": "800 m",
}


@worked("LC-11", "5.16", "Water hammer: a valve stops 2.41 m/s in 800 m of steel pipe")
def _():
    found = results("water-hammer", **HAMMER)
    speed, rise = found["wave_speed"], found["head_rise"]
    remark = "The book writes 1480 / √1.19 and prints 1420 / √1.19."
    yield Figure("Wave speed", speed, "m/s", "1301.7", 0, "1356.7", misprint=True, remark=remark)
    remark = "It follows from the wave speed."
    yield Figure("Rise in head", rise, "m", "320", 0, "333.4", misprint=True, remark=remark)
    yield Figure("Round trip of the wave", found["critical_time"], "s", None, recomputed="1.179")
