"""The kinds of pipe on file. Some inch series are declared here; the rest are files in data/."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cache, partial
from importlib.resources import files
from typing import Any, NamedTuple

from pumpbook import sources
from pumpbook.piping import dimensions
from pumpbook.piping.materials import MATERIALS, WALL_SOURCE, Derating, Material
from pumpbook.piping.pipe import SizeUnit
from pumpbook.units.constants import PSI, ZERO_CELSIUS

SOURCE = "ASME B36.10M and B36.19M, through the fluids library"
_MEAN_BORE = "The wall is the least allowed; the bore is at the middle of the wall's tolerance."


@dataclass(frozen=True)
class Schedule:
    """One wall series. `short` goes into a pipe's name, and `also` holds its other names.

    Its pressure rating is `rating` [Pa], or follows from `mark`: an SDR, or a series in psi.
    `caveats` pairs a name or a wall that may be typed with what the reader is then told.
    """

    label: str
    short: str
    sizes: Callable[[], dimensions.Sizes]
    mark: float | None = None
    rating: float | None = None
    also: tuple[str, ...] = ()
    caveats: tuple[tuple[str, str], ...] = ()


class LowerGrade(NamedTuple):
    """A grade or standard that sells the same walls for a fifth less pressure, from `least_size`.

    A name that holds `unless` rules it out. If it `is_usual`, a wall alone always brings a remark.
    """

    name: str
    unless: str
    least_size: float = 0.0
    is_usual: bool = False


@dataclass(frozen=True)
class Kind:
    """A kind of pipe: one material in one series of sizes, with its walls.

    `noun` goes into a pipe's name by the pattern `name`. `note` says what a buyer should know.
    `names` mean this kind first, and `also` mean it if the size or wall says so. `properties`
    replace those of the material. `stress` rates a plastic wall that has no listed rating.
    A kind that `is_rare` is taken only for words that no common kind answers to, or by name.
    """

    label: str
    noun: str
    material: str
    schedules: Mapping[str, Schedule]
    usual_schedule: str
    source: str
    note: str = ""
    _: KW_ONLY
    unit: SizeUnit = "in"
    name: str = "{size} {wall} {noun}"
    names: tuple[str, ...] = ()
    also: tuple[str, ...] = ()
    properties: Material | None = None
    modulus_source: str = WALL_SOURCE
    stress: float | None = None
    rating_source: str = ""
    derating: Derating | None = None
    is_rare: bool = False
    lesser: LowerGrade | None = None

    @property
    def wall_material(self) -> Material:
        return self.properties or MATERIALS[self.material]


def _schedules(
    names: str, sizes: Callable[[str], dimensions.Sizes], table: str = "{}"
) -> dict[str, Schedule]:
    return {
        name: Schedule(
            f"Schedule {name}" if name[0].isdigit() else name,
            f"sch {name}" if name[0].isdigit() else name,
            partial(sizes, table.format(name)),
            also=(f"sch {name[:-1]}",) if name[0].isdigit() and name[-1] == "S" else (),
        )
        for name in names.split()
    }


def _ratios(ratios: str, standard: str, classes: str) -> dict[str, Schedule]:
    return {
        f"sdr-{ratio}": Schedule(
            f"SDR {ratio}",
            f"SDR {ratio}",
            partial(dimensions.plastic, f"DR{ratio.replace('.', '')}{standard}"),
            float(ratio),
            also=(f"class {psi}",),
        )
        for ratio, psi in zip(ratios.split(), classes.split(), strict=True)
    }


_VINYL_RATIOS = _ratios("41 32.5 26 21 17 13.5", "D2241", "100 125 160 200 250 315")
_PE_RATIOS = "32.5 26 21 17 13.5 11 9 7.3 7"
_GALVANIZED = ("galvanised", "galv", "galvanized iron", "galvanised iron")

INCH_KINDS = {
    "steel": Kind(
        "Steel",
        "steel",
        "steel",
        _schedules("5 10 20 30 40 60 80 100 120 140 160 STD XS XXS", dimensions.iron_pipe_sizes),
        "40",
        SOURCE,
        names=(
            "carbon steel",
            "mild steel",
            "black steel",
            "black iron",
            "CS",
            "MS",
            "A53",
            "A106",
        ),
        also=("IPS",),
    ),
    "galvanized": Kind(
        "Galvanized steel",
        "galvanized steel",
        "galvanized",
        _schedules("40 80", dimensions.iron_pipe_sizes),
        "40",
        SOURCE,
        names=_GALVANIZED,
        also=("GI", "steel", "IPS"),
    ),
    "stainless": Kind(
        "Stainless steel",
        "stainless steel",
        "stainless",
        _schedules("5S 10S 40S 80S", dimensions.iron_pipe_sizes),
        "40S",
        SOURCE,
        names=("SS", "inox", "304", "304L", "316", "316L"),
        also=("IPS",),
    ),
    "copper": Kind(
        "Copper tube",
        "copper",
        "copper",
        {t: Schedule(f"Type {t}", f"type {t}", partial(dimensions.copper, t)) for t in "KLM"},
        "L",
        f"ASTM B88, through {sources.CONVEYORS}, Table 5",
        names=("Cu", "ASTM B88"),
        also=("CTS",),
    ),
    "pvc": Kind(
        "PVC",
        "PVC",
        "pvc",
        _schedules("40 80 120", dimensions.plastic, "{}D1785") | _VINYL_RATIOS,
        "40",
        "ASTM D1785 and D2241, through the fluids library",
        _MEAN_BORE,
        names=("ASTM D1785", "ASTM D2241"),
        also=("uPVC", "PVC-U", "IPS"),
    ),
    "cpvc": Kind(
        "CPVC",
        "CPVC",
        "cpvc",
        _schedules("40 80", dimensions.plastic, "S{}F441IPS") | _VINYL_RATIOS,
        "80",
        "ASTM F441, and the SDR sizes of ASTM D2241, through the fluids library",
        _MEAN_BORE,
        names=("PVC-C",),
        also=("IPS",),
    ),
    "polyethylene": Kind(
        "Polyethylene, PE4710",
        "polyethylene",
        "polyethylene",
        _ratios(_PE_RATIOS, "F2619IPS", "63 80 100 125 160 200 250 317 333"),
        "sdr-11",
        "The iron pipe sizes of ASTM F2619, through the fluids library",
        f"{_MEAN_BORE} Pipe marked PE3408 or PE3608 holds a fifth less pressure.",
        names=("PE", "HDPE", "polythene", "PE4710"),
        also=("poly", "IPS"),
        lesser=LowerGrade("PE3408", "4710"),
    ),
    "polyethylene-3408": Kind(
        "Polyethylene by SDR, PE3408",
        "PE3408",
        "polyethylene",
        _ratios(_PE_RATIOS, "F2619IPS", "51 64 80 100 128 160 200 254 267"),
        "sdr-11",
        "The iron pipe sizes of ASTM F2619, through the fluids library",
        _MEAN_BORE,
        names=("PE3408", "PE3608"),
        also=("PE", "HDPE", "polyethylene", "polythene", "poly", "IPS"),
        stress=800 * PSI,
        rating_source="PE3608, with the design stress of the Plastics Pipe Institute",
        is_rare=True,
    ),
    "polyethylene-insert": Kind(
        "Polyethylene, insert-fitted",
        "polyethylene",
        "polyethylene",
        {
            f"series-{psi}": Schedule(
                f"Series {psi}", f"series {psi}", dimensions.insert_pipe, psi, also=(f"{psi} psi",)
            )
            for psi in (50, 75, 100, 125, 160, 200)
        },
        "series-100",
        f"{sources.CONVEYORS}, section 2.8, with the bores behind its Table 15",
        "The bore is that of schedule 40 steel. The wall depends on the resin, and is not on file.",
        names=("poly",),
        also=("PE", "HDPE", "polyethylene", "polythene", "IPS"),
    ),
    "ductile-iron": Kind(
        "Ductile iron",
        "ductile iron",
        "ductile-iron",
        {
            f"class-{n}": Schedule(f"Class {n}", f"class {n}", partial(dimensions.ductile_iron, n))
            for n in range(50, 57)
        },
        "class-52",
        "AWWA C151 thickness classes, through AMERICAN's pipe manual, Table 3-12",
        "The bore is that of the iron. For lined pipe, add the words cement lined.",
        names=("ductile", "unlined"),
        also=("DI", "DIP", "DIPS"),
    ),
    "aluminum": Kind(
        "Aluminium irrigation tube",
        "aluminium tube",
        "aluminum",
        {"usual": Schedule("Usual wall", "", dimensions.aluminum)},
        "usual",
        f"{sources.CONVEYORS}, section 2.4, with assumed walls that fit its Table 16",
        "The size is the outside diameter. Walls vary by maker: these are assumed.",
        names=("aluminium",),
    ),
    "hose": Kind(
        "Hose, smooth bore",
        "hose",
        "rubber",
        {"usual": Schedule("Any wall", "", dimensions.hose)},
        "usual",
        f"{sources.CONVEYORS}, Table 17",
        "The size is the bore. Wall, weight and rating are the maker's.",
        names=("layflat", "PVC layflat", "rubber"),
    ),
    "hydraulic-tube": Kind(
        "Hydraulic tube, steel",
        "hydraulic tube",
        "drawn-steel",
        {
            wall: Schedule(
                f"{wall} in ({float(wall) * 25.4:.2f} mm)",
                f"× {wall} in",
                partial(dimensions.hydraulic_tube, wall),
            )
            for wall in dimensions.TUBE_WALLS
        },
        "0.065",
        f"SAE J1065, through {sources.CONVEYORS}, Table 4",
        "The size is the outside diameter.",
        names=("hydraulic",),
    ),
}


def _sections(data: Mapping[str, Any]) -> dimensions.Sizes:
    """A data file's sizes in one wall. The outside is the size itself, unless it is listed."""
    if "thickness" not in data:
        return {float(size): dimensions.Section(bore) for size, bore in data["bore"].items()}
    sections = {}
    for size, wall in data["thickness"].items():
        lining = data.get("lining", {}).get(size, 0.0)
        taken = 2 * (wall + lining) + wall * data.get("wall_tolerance", 0.0)
        outside = data.get("outside", {}).get(size, float(size))
        if "bore" in data:
            outside = data["bore"][size] + taken
        sections[float(size)] = dimensions.Section(outside - taken, outside, wall, lining)
    return sections


def _filed_schedule(name: str, data: Mapping[str, Any]) -> Schedule:
    wall = data["walls"][name]
    label, also, rating = wall["label"], tuple(wall.get("also", ())), None
    if bar := data.get("ratings_bar", {}).get(name):
        also, rating = (*also, f"PN {bar}"), bar * 1e5
        label += f" (PN {bar})" if label.startswith("SDR") else ""
    elif psi := data.get("ratings_psi", {}).get(name):
        also, rating = (*also, f"class {psi}"), psi * PSI
    short = wall.get("short", wall["label"])
    caveats = tuple((data.get("caveats", {}) | wall.get("caveats", {})).items())
    sizes = partial(_sections, {**data, **wall})
    return Schedule(label, short, sizes, rating=rating, also=also, caveats=caveats)


def _filed_kind(data: Mapping[str, Any]) -> Kind:
    """One kind of a data file, whose own keys are laid over those that the file's kinds share."""
    own = {name: data[name] for name in ("density", "hazen_williams_c") if name in data}
    own |= {"modulus": data["modulus_mpa"] * 1e6} if "modulus_mpa" in data else {}
    if "roughness_mm" in data:
        own |= {"roughness": data["roughness_mm"] / 1000, "source": data["roughness_source"]}
    derating = None
    if table := data.get("derating"):
        temperatures = tuple(ZERO_CELSIUS + celsius for celsius in table["celsius"])
        derating = Derating(temperatures, tuple(table["factors"]), table["source"])
    plain = ("unit", "name", "note", "modulus_source", "rating_source", "is_rare")
    return Kind(
        data["label"],
        data["noun"],
        data["material"],
        {name: _filed_schedule(name, data) for name in data["walls"]},
        data["usual_wall"],
        data["source"],
        names=tuple(data.get("names", ())),
        also=tuple(data.get("also", ())),
        properties=replace(MATERIALS[data["material"]], **own),
        stress=data["stress_mpa"] * 1e6 if "stress_mpa" in data else None,
        derating=derating,
        lesser=LowerGrade(**data["lesser"]) if "lesser" in data else None,
        **{name: data[name] for name in plain if name in data},
    )


@cache
def _all_kinds() -> dict[str, Kind]:
    kinds = dict(INCH_KINDS)
    found = (files("pumpbook.piping") / "data").iterdir()
    for file in sorted((f for f in found if f.name.endswith(".json")), key=lambda f: f.name):
        data = json.loads(file.read_bytes())
        kinds |= {name: _filed_kind(data | own) for name, own in data["kinds"].items()}
    return kinds


class _Kinds(Mapping[str, Kind]):
    """Every kind by its id. The data files are read when one of them is first needed."""

    def __getitem__(self, name: str) -> Kind:
        return INCH_KINDS.get(name) or _all_kinds()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(_all_kinds())

    def __len__(self) -> int:
        return len(_all_kinds())


KINDS: Mapping[str, Kind] = _Kinds()
