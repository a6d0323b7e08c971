"""Volume against level, with a dip table."""

from math import ceil, floor, log10

from pumpbook.calculators.declaration import Calculator, Outcome
from pumpbook.calculators.tanks.diagrams import tank_diagram
from pumpbook.errors import InputError, Message
from pumpbook.forms import Choice, Form, Number, Option, Values, grouped, is_one_of, options_of
from pumpbook.numerics import spaced
from pumpbook.report import Axis, Chart, Column, Output, Series, Table, Working
from pumpbook.tanks.shapes import (
    HEAD_TYPES,
    SOURCE,
    HorizontalTank,
    RectangularTank,
    SphericalTank,
    Tank,
    TankHead,
    VerticalTank,
    segment_area,
    standard_head,
)
from pumpbook.units import SI, Measure
from pumpbook.units import quantities as q

_MOST_ROWS = 400
_COLUMNS = (
    Column("Level", q.DIAMETER),
    Column("Volume", q.VOLUME, 5),
    Column("Room left", q.VOLUME, 5),
    Column("Full", q.PERCENTAGE, 3),
)
_SEGMENT = "R**2 * acos(1 - h / R) - (R - h) * sqrt(h * (2 * R - h))"


def _tank(values: Values) -> Tank:
    shape, diameter = values["shape"], values["diameter"]

    def head(name: str) -> TankHead:
        return standard_head(values[name], diameter, values["cone_depth"])

    if shape == "horizontal":
        return HorizontalTank(diameter, values["length"], head("ends"))
    if shape == "vertical":
        return VerticalTank(diameter, values["height"], head("bottom"), head("top"))
    if shape == "sphere":
        return SphericalTank(diameter)
    return RectangularTank(values["length"], values["width"], values["height"])


def _level(tank: Tank, values: Values) -> float:
    name = values["given"]
    most = Measure(tank.height, q.LENGTH) if name == "level" else Measure(tank.capacity, q.VOLUME)
    # A full tank's figure, typed back as shown, may be rounded up.
    if values[name] > most.value * 1.0005:
        raise InputError(name, Message("The tank is full at {most}. Give less.", most=most))
    given = min(values[name], most.value)
    return float(given) if name == "level" else tank.level(given)


def _explain(work: Working, tank: Tank, level: float) -> None:
    volume = tank.volume(level)
    if isinstance(tank, RectangularTank):
        work.given(L=(tank.length, q.LENGTH), W=(tank.width, q.LENGTH))
        work.step("Volume", "V = L * W * h", volume, q.VOLUME)
    elif isinstance(tank, SphericalTank):
        work.given(R=(tank.diameter / 2, q.LENGTH))
        work.step("Volume", "V = pi * h**2 * (R - h / 3)", volume, q.VOLUME)
    elif isinstance(tank, HorizontalTank):
        work.given(R=(tank.diameter / 2, q.LENGTH), L=(tank.length, q.LENGTH))
        area = segment_area(tank.diameter / 2, level)
        work.step("Wetted cross-section", f"A = {_SEGMENT}", area, q.AREA)
        work.step("In each end", "V_end", tank.end.lying_volume(level), q.VOLUME, source=SOURCE)
        work.step("Volume", "V = A * L + 2 * V_end", volume, q.VOLUME)
    elif isinstance(tank, VerticalTank):
        bottom, wetted, top = tank.wetted_parts(level)
        work.given(D=(tank.diameter, q.LENGTH))
        work.step("In the bottom", "V_bottom", bottom, q.VOLUME, source=SOURCE)
        work.step("Wetted height of the shell", "h_s", wetted, q.LENGTH)
        work.step("In the top", "V_top", top, q.VOLUME)
        work.step("Volume", "V = V_bottom + pi * D**2 * h_s / 4 + V_top", volume, q.VOLUME)


def _round_step(height: float, unit: float) -> float:
    """A round number of `unit` that gives 20 to 50 rows."""
    widest = height / 20 / unit
    decade = 10.0 ** floor(log10(widest))
    return max(n * decade for n in (1, 2, 5) if n * decade <= widest * (1 + 1e-9)) * unit


def _dip_table(tank: Tank, values: Values) -> Table:
    unit = (values.units if isinstance(values, Form) else SI).unit(q.DIAMETER).factor
    step = values["step"] or _round_step(tank.height, unit)
    count = ceil(tank.height / step - 1e-9)
    if count > _MOST_ROWS:
        least = Measure(tank.height / _MOST_ROWS * 1.001, q.DIAMETER)
        raise InputError(
            "step", Message("That is too many rows. Give {least} or more.", least=least)
        )
    levels = (*(i * step for i in range(count)), tank.height)
    volumes, full = map(tank.volume, levels), tank.capacity
    rows = tuple((h, v, full - v, v / full) for h, v in zip(levels, volumes, strict=True))
    return Table("Dip table", _COLUMNS, rows, "Levels are from the lowest point inside.")


def _calculate(values: Values) -> Outcome:
    tank = _tank(values)
    level = _level(tank, values)
    volume, full = tank.volume(level), tank.capacity
    work = Working(h=(level, q.LENGTH))
    if values["given"] == "volume":
        note = "Found by iteration. The steps below show that it holds the volume given."
        work.step("Level", "h", level, q.LENGTH, note=note)
    _explain(work, tank, level)
    series = (
        Series.of("", tank.volume, spaced(0, tank.height)),
        Series.marker("Your level", level, volume),
    )
    axes = Axis("Level", q.LENGTH, low=0), Axis("Volume", q.VOLUME, low=0)
    results = {
        "volume": volume,
        "level": level,
        "fraction_full": volume / full,
        "capacity": full,
        "room_left": full - volume,
        "full_level": tank.height,
    }
    chart = Chart("Volume against level", *axes, series)
    return Outcome(results, work.steps, charts=[chart], tables=[_dip_table(tank, values)])


def _size_field(name: str, label: str, example: str, *used_by: str, help: str = "") -> Number:
    when = is_one_of("shape", *used_by)
    return Number(
        name, label, q.LENGTH, minimum=0.001, maximum=1000, example=example, when=when, help=help
    )


def _head_field(name: str, label: str, shape: str) -> Choice:
    options = options_of(HEAD_TYPES)
    return Choice(name, label, options, default="flat", when=is_one_of("shape", shape))


CALCULATOR = Calculator(
    id="tank-volume",
    title="Tank volume and dip table",
    topic="tanks",
    summary="Volume against level for horizontal, vertical, spherical and rectangular tanks.",
    explanation=(
        "Use inside dimensions, and measure the level from the lowest point. The length or "
        "height of a round tank is that of its straight shell, without the heads.\n\n"
        "A tank on its side fills fastest at the middle: a quarter of the depth holds only a "
        "fifth of the volume."
    ),
    valid_range=(
        "A level tank with nothing inside it. Heads bulge outward, and a cone comes to a point. "
        "For trade, have the tank calibrated."
    ),
    sources=(SOURCE,),
    inputs=(
        *grouped(
            "Tank",
            Choice(
                "shape",
                "Shape",
                (
                    Option("horizontal", "Horizontal cylinder"),
                    Option("vertical", "Vertical cylinder"),
                    Option("sphere", "Sphere", aliases=("spherical",)),
                    Option("rectangular", "Rectangular"),
                ),
                default="horizontal",
            ),
            _size_field("diameter", "Inside diameter", "2 m", "horizontal", "vertical", "sphere"),
            _size_field(
                "length", "Length", "5 m", "horizontal", "rectangular", help="Without heads."
            ),
            _size_field("width", "Width", "2 m", "rectangular"),
            _size_field(
                "height", "Height", "3 m", "vertical", "rectangular", help="Without heads."
            ),
            _head_field("ends", "Ends", "horizontal"),
            _head_field("bottom", "Bottom", "vertical"),
            _head_field("top", "Top", "vertical"),
            Number(
                "cone_depth",
                "Depth of the cone",
                q.LENGTH,
                minimum=0.001,
                maximum=1000,
                example="0.5 m",
                when=lambda values: "conical" in (values["ends"], values["bottom"], values["top"]),
            ),
        ),
        *grouped(
            "Contents",
            Choice(
                "given",
                "Start from",
                (Option("level", "Level"), Option("volume", "Volume")),
                default="level",
            ),
            Number(
                "level",
                "Level",
                q.LENGTH,
                minimum=0,
                example="0.8 m",
                when=is_one_of("given", "level"),
            ),
            Number(
                "volume",
                "Volume",
                q.VOLUME,
                minimum=0,
                example="3000 L",
                when=is_one_of("given", "volume"),
            ),
            Number(
                "step",
                "Dip table step",
                q.DIAMETER,
                above=0,
                optional=True,
                advanced=True,
                help="Blank takes a round number.",
            ),
        ),
    ),
    outputs=(
        Output("volume", "Volume", q.VOLUME, primary=True, figures=5),
        Output("level", "Level", q.LENGTH, primary=True),
        Output("fraction_full", "Full", q.PERCENTAGE, primary=True, figures=3),
        Output("capacity", "Capacity", q.VOLUME, figures=5),
        Output("room_left", "Room left", q.VOLUME, figures=5),
        Output("full_level", "Level when full", q.LENGTH),
    ),
    function=_calculate,
    diagram=tank_diagram,
)
