"""The tables that the books print, as the tests assert and docs/validation.md shows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from math import pi
from pathlib import Path

from pytest import approx

from pumpbook import calculate
from pumpbook.piping.catalogue import KINDS, mass_per_length, pipes
from pumpbook.piping.dimensions import TUBE_WALLS
from pumpbook.piping.ratings import pressure_rating
from pumpbook.units.constants import FOOT, GPM, INCH
from support.values import si

_FOLDER = Path(__file__).parents[1] / "core" / "piping" / "printed"
COOL_WATER = {"density": "999 kg/m3", "viscosity": "1.13 cSt"}


def printed_rows(name):
    lines = (_FOLDER / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return [line.split(",") for line in lines[1:]]


def number(printed):
    return float(printed.replace(",", ""))


def rounding(printed):
    """Half a unit of the last printed digit."""
    return 0.5 * 10 ** -len(printed.partition(".")[2])


@dataclass(frozen=True)
class Excepted:
    """A cell that must disagree. pumpbook must match `recomputed`, or else be `within` per cent."""

    cell: str
    reason: str
    recomputed: str | None = None
    within: float = 0


@dataclass(frozen=True)
class PrintedTable:
    """`read` yields each cell's name, pumpbook's value and the printed text.

    A cell agrees within `percent`, plus half of the `step` that the book rounds to. That step is
    the last printed digit unless given.
    """

    id: str
    place: str
    subject: str
    unit: str
    read: Callable[[], Iterator[tuple[str, float, str]]]
    count: int
    percent: float
    step: float | None = None
    exceptions: tuple[Excepted, ...] = ()
    remark: str = ""

    @cached_property
    def cells(self):
        return {name: (value, printed) for name, value, printed in self.read()}

    def agrees(self, value, printed):
        half_step = self.step / 2 if self.step else rounding(printed)
        return abs(value - number(printed)) <= half_step + self.percent / 100 * number(printed)


def friction_rows(**inputs):
    return calculate("friction-table", **inputs).solution.outcome.tables[0].rows


def small_pipe(column, factor):
    for size, gpm, *printed in printed_rows("data_book_friction"):
        (row,) = friction_rows(size=size, flows=f"{gpm} gpm", **COOL_WATER)
        velocity_head_loss = (row[1], row[4], row[2])
        yield f"{size} in at {gpm} gpm", factor * velocity_head_loss[column], printed[column]


def steel_walls():
    for size, _, schedule, wall in printed_rows("data_book_walls"):
        kind = "stainless" if schedule in KINDS["stainless"].schedules else "steel"
        if (size, schedule) != ("32", "5S"):
            pipe = pipes(kind, schedule)[float(size)]
            yield f"{size} in, schedule {schedule}", pipe.wall / INCH, wall


def water_tables(*sizes):
    """The losses of Chaurette's tables, for the bores between two sizes in inches."""
    for bore, roughness, gpm, loss in printed_rows("chaurette_water"):
        if sizes[0] < float(bore) < sizes[1]:
            pipe = {"diameter": f"{bore} in", "roughness": f"{roughness} ft"}
            (row,) = friction_rows(flows=f"{gpm} gpm", **pipe, **COOL_WATER)
            yield f"{bore} in at {gpm} gpm", 100 * row[2], loss


TUTORIAL_PIPE = {"roughness": "0.00015 ft", "method": "swamee-jain", **COOL_WATER}


def fixed_velocities():
    for velocity, bore, loss in printed_rows("chaurette_velocity"):
        flow = si(velocity) * pi / 4 * si(bore) ** 2
        (row,) = friction_rows(diameter=bore, flows=f"{flow} m3/s", **TUTORIAL_PIPE)
        yield f"{bore} at {velocity}", row[2], loss


def flows_from_pressure():
    for bore, *flows in printed_rows("chaurette_flow"):
        for psi, gpm in zip(range(30, 71, 10), flows, strict=True):
            given = {"diameter": f"{bore} in", "length": "100 ft", "head_loss": f"{2.31 * psi} ft"}
            flow = calculate("pipe-flow", **given, **TUTORIAL_PIPE).results["flow"]
            yield f"{bore} in at {psi} psi", flow / GPM, gpm


def conveyors_walls():
    for outside, schedule, wall in printed_rows("conveyors_3"):
        listed = {round(p.outside_diameter / INCH, 3): p for p in pipes("steel", schedule).values()}
        yield f"{outside} in, schedule {schedule}", listed[float(outside)].wall / INCH, wall


def kilopascals(pipe):
    return pressure_rating(pipe, si("23 °C")).pressure / 1000


def tube_ratings():
    tubes = [tube for wall in TUBE_WALLS for tube in pipes("hydraulic-tube", wall).values()]
    rows = printed_rows("conveyors_4")
    assert len(tubes) == len(rows)
    for outside, wall, printed in rows:
        wanted = approx((float(outside) / 1000, float(wall) / 1000), abs=2e-5)
        (tube,) = (each for each in tubes if (each.outside_diameter, each.wall) == wanted)
        yield f"{outside} × {wall} mm", kilopascals(tube), printed


def copper_masses():
    for outside, *cells in printed_rows("conveyors_5"):
        size = round(float(outside) / 25.4 - 0.125, 3)
        for series, mass in zip("KLM", cells[3:], strict=False):
            yield f"{size} in, type {series}", mass_per_length(pipes("copper", series)[size]), mass


def pvc_ratings():
    for size, row in zip(pipes("pvc", "40"), printed_rows("conveyors_8_9"), strict=False):
        for schedule, printed in zip(("40", "80"), row[4:], strict=True):
            yield (
                f"{size} in, schedule {schedule}",
                kilopascals(pipes("pvc", schedule)[size]),
                printed,
            )


def hazen_williams(table, kind, sizes, bores=None):
    """`sizes` are the columns in inches, with "-" for one to skip. `bores` replace the pipes'."""
    for column, size in enumerate(sizes.split(), 1):
        if size == "-":
            continue
        rows = printed_rows(f"conveyors_{table}")
        cells = {row[0]: row[column] for row in rows if column < len(row) and row[column]}
        pipe = {"diameter": bores[size]} if bores else {"size": size}
        flows = "; ".join(cells) + " L/s"
        ours = friction_rows(pipe=kind, method="hazen-williams", flows=flows, **pipe)
        for (flow, printed), row in zip(cells.items(), ours, strict=True):
            yield f"{size} in at {flow} L/s", 100 * row[2], printed


LARGE_POLYETHYLENE = (15, "polyethylene-insert", "- - - - - - 2.5 3 4")
FITTED_BORES = {"2.5": "62.22 mm", "3": "77.68 mm", "4": "102.03 mm"}
BRIDGED = (
    "Transitional flow. The book uses the {} law. pumpbook bridges the two laws between Reynolds "
    "numbers of 2000 and 4000."
)
SCALED = "Misprint. Loss goes as flow^1.852, and the same column has {} at {} L/s."
SLIPPED = "Misprint. The schedule's label is on the wrong row; ASME B36.10M has this wall."
OFF_RULE = "It is 2.6% under the rule that the other cells follow. It may be coarsely rounded."
WATER = "By Colebrook, for water of 1.13 cSt."

TABLES = [
    PrintedTable(
        "HI-T1",
        "Tables 3.2 and 3.3",
        "Velocity in 1/8 and 1/4 in steel pipe",
        "ft/s",
        partial(small_pipe, 0, 1 / FOOT),
        count=43,
        percent=0.5,
        remark="The second row that Table 3.3 heads 0.2 gpm is read as 0.25, as its cells show.",
    ),
    PrintedTable(
        "HI-T2",
        "Tables 3.2 and 3.3",
        "Velocity head in those pipes",
        "ft",
        partial(small_pipe, 1, 1 / FOOT),
        count=43,
        percent=1,
    ),
    PrintedTable(
        "HI-T3",
        "Tables 3.2 and 3.3",
        "Friction of water in those pipes",
        "ft/100 ft",
        partial(small_pipe, 2, 100),
        count=43,
        percent=1,
        exceptions=(
            Excepted("1/8 in at 0.2 gpm", BRIDGED.format("laminar"), within=7),
            Excepted("1/8 in at 0.3 gpm", BRIDGED.format("turbulent"), within=20),
            Excepted("1/4 in at 0.4 gpm", BRIDGED.format("turbulent"), within=20),
        ),
    ),
    PrintedTable(
        "HI-T4",
        "IV A",
        "Walls of steel and stainless pipe",
        "in",
        steel_walls,
        count=264,
        percent=0,
        step=0.00202,
        exceptions=(
            Excepted("14 in, schedule 10", SLIPPED, "0.250"),
            Excepted("36 in, schedule 30", SLIPPED, "0.625"),
            Excepted("36 in, schedule 40", SLIPPED, "0.750"),
        ),
        remark="Left out: walls with no schedule, and a 32 in 5S that pumpbook does not list.",
    ),
    PrintedTable(
        "PT-T1",
        "Table 1",
        "Flow through 100 ft of pipe at 30 to 70 psi",
        "gpm",
        flows_from_pressure,
        count=25,
        percent=1.5,
        remark="By Swamee-Jain, for steel and 1.13 cSt. The book states no basis.",
    ),
    PrintedTable(
        "PT-T2",
        "Table 2 and Appendix A",
        "Friction at six fixed velocities",
        "ft/ft",
        fixed_velocities,
        count=84,
        percent=1,
        exceptions=(
            Excepted(
                "13.5 in at 5 ft/s",
                "Misprint: a zero is lost. The cells above it are 0.007 and 0.0058.",
                "0.0052",
            ),
        ),
        remark="On the same basis. The metric tables' flows are misprinted, and are not used.",
    ),
    PrintedTable(
        "PT-T3",
        "13",
        "Friction of water in 3/4 and 1 in steel pipe",
        "ft/100 ft",
        partial(water_tables, 0, 2),
        count=113,
        percent=2,
        remark=WATER,
    ),
    PrintedTable(
        "TH-T1",
        "Figures 6 and 7",
        "Friction of water in 4 and 6 in iron and steel pipe",
        "ft/100 ft",
        partial(water_tables, 2, 7),
        count=296,
        percent=2,
        remark=f"{WATER} The last rows of both tables are garbled in our copy, and are left out.",
    ),
    PrintedTable(
        "LC-T1",
        "Table 3",
        "Walls of steel pipe",
        "in",
        conveyors_walls,
        count=71,
        percent=0,
        step=0.00202,
    ),
    PrintedTable(
        "LC-T2",
        "Table 4",
        "Ratings of hydraulic tube",
        "kPa",
        tube_ratings,
        count=72,
        percent=1.5,
        step=100,
        exceptions=(Excepted("25.40 × 1.24 mm", OFF_RULE, "8416"),),
        remark="The table follows 2 × 86.2 MPa × wall / outside diameter.",
    ),
    PrintedTable(
        "LC-T3", "Table 5", "Mass of copper tube", "kg/m", copper_masses, count=43, percent=1
    ),
    PrintedTable(
        "LC-T4",
        "Table 9",
        "Ratings of PVC pipe",
        "kPa",
        pvc_ratings,
        count=36,
        percent=0,
        step=80,
        remark="The ratings were rounded to 10 psi, which is 69 kPa, and then to 10 kPa.",
    ),
    PrintedTable(
        "LC-T5",
        "Table 13",
        "Friction in steel pipe, by Hazen-Williams",
        "m/100 m",
        partial(hazen_williams, 13, "steel", "0.5 0.75 1 1.25 1.5 2 2.5 3 4 5 6"),
        count=224,
        percent=1,
        exceptions=(
            Excepted("5 in at 9.5 L/s", SCALED.format(65.7, 100), "0.84"),
            Excepted("5 in at 10 L/s", SCALED.format(65.7, 100), "0.92"),
        ),
    ),
    PrintedTable(
        "LC-T6",
        "Table 14",
        "Friction in copper tube",
        "m/100 m",
        partial(hazen_williams, 14, "copper", "0.5 0.625 0.75 1 1.25 1.5 2 2.5 3 4 6"),
        count=208,
        percent=1,
    ),
    PrintedTable(
        "LC-T7",
        "Table 15",
        "Friction in polyethylene pipe, to 2 in",
        "m/100 m",
        partial(hazen_williams, 15, "polyethylene-insert", "0.5 0.75 1 1.25 1.5 2"),
        count=103,
        percent=1,
        remark="The table is headed C = 130, but its cells follow C = 140, which pumpbook uses.",
    ),
    PrintedTable(
        "LC-T8",
        "Table 15",
        "The same in 2-1/2, 3 and 4 in, with fitted bores",
        "m/100 m",
        partial(hazen_williams, *LARGE_POLYETHYLENE, FITTED_BORES),
        count=82,
        percent=1,
        exceptions=(
            Excepted("4 in at 50 L/s", SCALED.format(24.4, 45), "29.7"),
            Excepted("4 in at 85 L/s", SCALED.format(70.8, 80), "79.2"),
        ),
        remark="The book gives no bores. These columns fit 62.22, 77.68 and 102.03 mm. "
        "pumpbook's own pipes are wider, and lose 1 to 4% less.",
    ),
    PrintedTable(
        "LC-T9",
        "Table 16",
        "Friction in aluminium irrigation pipe",
        "m/100 m",
        partial(hazen_williams, 16, "aluminum", "2 3 4 5 6 7 8 10"),
        count=198,
        percent=2,
        remark="The table is headed C = 130, but loses about 22% more. pumpbook's C is fitted "
        "to it, so this is not an independent check.",
    ),
    PrintedTable(
        "LC-T10",
        "Table 17",
        "Friction in hose",
        "m/100 m",
        partial(hazen_williams, 17, "hose", "0.625 0.75 1 1.25 1.5 2 2.5 3 4 5 6"),
        count=211,
        percent=1,
    ),
]
