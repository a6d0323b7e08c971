"""Standard pipe, by kind, wall and nominal size."""

from dataclasses import replace
from functools import cache

from pumpbook.piping.kinds import KINDS as KINDS
from pumpbook.piping.kinds import SOURCE as SOURCE
from pumpbook.piping.kinds import Kind as Kind
from pumpbook.piping.kinds import Schedule as Schedule
from pumpbook.piping.materials import MATERIALS, WALL_SOURCE, Material
from pumpbook.piping.pipe import NominalSize, Pipe, bore_area
from pumpbook.units.constants import INCH

_SMALL_DN = {
    0.125: 6,
    0.25: 8,
    0.375: 10,
    0.5: 15,
    0.75: 20,
    1: 25,
    1.25: 32,
    1.5: 40,
    2: 50,
    2.5: 65,
    3: 80,
    3.5: 90,
}


def size_name(nominal: float) -> str:
    """A nominal size in inches, as a fraction.

    >>> size_name(1.25), size_name(0.75), size_name(4)
    ('1-1/4', '3/4', '4')
    """
    return NominalSize(nominal).id


def nominal_diameter(nominal: float, kind: str = "steel") -> int | None:
    """The DN that matches a nominal size in inches, if there is one."""
    if kind == "hydraulic-tube":
        return None
    return round(25 * nominal) if nominal >= 4 else _SMALL_DN.get(nominal)


def size_label(nominal: float, kind: str = "steel") -> str:
    """A nominal size in inches, with its metric name.

    >>> size_label(1.5), size_label(0.5, "hydraulic-tube")
    ('1-1/2 in (DN 40)', '1/2 in (12.7 mm)')
    """
    dn = nominal_diameter(nominal, kind)
    return f"{size_name(nominal)} in ({f'DN {dn}' if dn else f'{25.4 * nominal:.1f} mm'})"


def label_of(pipe: Pipe) -> str:
    """A catalogue pipe's size, with its match in the other system if it has one.

    >>> label_of(pipes("pe100", "sdr-11")[63]), label_of(pipes("steel-bs1387", "heavy")[50])
    ('63 mm', 'DN 50 (2 in)')
    """
    if pipe.size is None or pipe.nominal is None:
        return str(pipe.size or pipe.name)
    if pipe.size.unit == "in":
        return size_label(pipe.nominal, pipe.kind or "")
    return f"{pipe.size} ({NominalSize(pipe.nominal)})"


def _of_material(wall: Material, material: str, diameter: float) -> Pipe:
    return Pipe(
        diameter,
        wall.roughness,
        hazen_williams_c=wall.hazen_williams_c,
        material=material,
        modulus=wall.modulus,
    )


def pipe_of_bore(kind: str, diameter: float) -> Pipe:
    """A pipe with the surface and stiffness of a kind, and any bore."""
    return _of_material(KINDS[kind].wall_material, KINDS[kind].material, diameter)


def modulus_source(pipe: Pipe) -> str:
    """Where a pipe's elastic modulus is from."""
    return KINDS[pipe.kind].modulus_source if pipe.kind else WALL_SOURCE


def section_name(outside: float, wall: float) -> str:
    """An outside diameter and a wall, as they are written in millimetres.

    >>> section_name(0.032, 0.003)
    '32 × 3.0 mm'
    """
    return f"{round(outside * 1000, 2):g} × {round(wall * 1000, 2)} mm"


def pipe_of_section(kind: str, outside: float, wall: float) -> Pipe:
    """A pipe of a kind's material, with an outside diameter and wall that it does not list."""
    return replace(
        pipe_of_bore(kind, outside - 2 * wall),
        name=f"{section_name(outside, wall)} {KINDS[kind].noun.removeprefix('lined ')}",
        outside_diameter=outside,
        wall=wall,
        kind=kind,
    )


def pipe_of_inside(kind: str, bore: float) -> Pipe:
    """A pipe of a kind's material that is known by its bore alone."""
    name = f"{round(bore * 1000, 3):g} mm ID {KINDS[kind].noun}"
    return replace(pipe_of_bore(kind, bore), name=name, kind=kind)


def metric_kind(kind: str) -> str | None:
    """The metric catalogue of an inch kind's material. Steel has the same sizes in both."""
    material = KINDS[kind].material
    if KINDS[kind].unit != "in" or material in ("steel", "galvanized"):
        return None
    return next((n for n, k in KINDS.items() if k.material == material and k.unit != "in"), None)


def _inches(size: NominalSize) -> float | None:
    if size.unit != "DN":
        return size.number if size.unit == "in" else None
    return next((n for n, dn in _SMALL_DN.items() if dn == size.number), size.number / 25)


@cache
def pipes(kind: str, schedule: str) -> dict[float, Pipe]:
    """A wall's pipes, smallest first, by the number of the size in the kind's own unit.

    >>> round(pipes("steel", "40")[4].diameter / INCH, 3)
    4.026
    >>> pipes("pe100", "sdr-11")[63].name
    '63 mm PE100 SDR 11'
    """
    family = KINDS[kind]
    series, scale = family.schedules[schedule], INCH if family.unit == "in" else 0.001
    listed = {}
    for number, (bore, outside, wall, lining) in series.sizes().items():
        size = NominalSize(number, family.unit)
        section = section_name(outside * scale, wall * scale) if outside and wall else ""
        name = family.name.format(size=size, section=section, wall=series.short, noun=family.noun)
        listed[number] = replace(
            pipe_of_bore(kind, bore * scale),
            name=" ".join(name.split()),
            outside_diameter=outside and outside * scale,
            wall=wall and wall * scale,
            lining=lining * scale,
            kind=kind,
            schedule=schedule,
            nominal=_inches(size),
            size=size,
        )
    return listed


def mass_per_length(pipe: Pipe) -> float | None:
    """Mass of the empty pipe, with plain ends and no lining [kg/m], where it is known.

    >>> round(mass_per_length(pipes("copper", "L")[2]), 2)
    2.61
    """
    material = KINDS[pipe.kind].wall_material if pipe.kind else MATERIALS.get(pipe.material or "")
    if material is None or material.density is None or pipe.outside_diameter is None:
        return None
    inside = bore_area(pipe.diameter + 2 * pipe.lining)
    return material.density * (bore_area(pipe.outside_diameter) - inside)
