"""A rating typed beside a wall, as in `2 in SDR 11 160 psi`. The wall alone sets the bore.

The input `schedule` carries the rating after the wall, as in `sdr-11, marked 160 psi`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isclose

from pumpbook.errors import Message, Text
from pumpbook.piping import catalogue
from pumpbook.piping.description import (
    SIZE_SYSTEMS,
    Description,
    Mark,
    kinds_named,
    known_names,
    read_wall,
)
from pumpbook.piping.kinds import KINDS
from pumpbook.piping.pipe import Pipe, hoop_pressure
from pumpbook.piping.ratings import rating_basis
from pumpbook.piping.search import find_candidates, name_and_bore
from pumpbook.units import Measure
from pumpbook.units import quantities as q
from pumpbook.units.constants import PSI

_MARKED = ", marked "
_BAR = 1e5
# Printed ratings are rounded, as far as PN 6 is from PN 6.3.
_ROUNDING = 0.051
# Our own limit on the hoop stress of a marking, on a wall that has no rating on file.
_MOST_STRESS = 20_000 * PSI
_PLASTICS = ("pvc", "cpvc", "polyethylene", "plastic")


def _certainty(mark: Mark) -> int:
    """How surely a mark is a rating: from 0, through a class and a pressure, to a marking."""
    if mark.scale not in ("pn", "class") or isinstance(mark.value, str) or not mark.value:
        return 0
    return 3 if mark.is_marking else 2 if mark.scale == "pn" or mark.is_psi else 1


def without_rating(parts: Sequence[Description]) -> tuple[list[Description], Mark | None]:
    """The parts less the rating, if there is one beside a wall. The first part's wall stands."""
    places = [(n, mark) for n, part in enumerate(parts) for mark in part.marks]
    by_certainty = sorted(places, key=lambda place: _certainty(place[1]))
    for n, mark in reversed(by_certainty):
        others = [(m, other) for m, other in places if other is not mark]
        if not others or others[0][0] > n or _certainty(mark) < (1 if others[0][0] == n else 2):
            continue
        if all((o.scale, _certainty(o)) != (mark.scale, _certainty(mark)) for _, o in others):
            kept = [tuple(each for each in part.marks if each is not mark) for part in parts]
            return [replace(part, marks=k) for part, k in zip(parts, kept, strict=True)], mark
    return list(parts), None


def _as_pressure(kind: str, mark: Mark) -> Mark | None:
    """The class of a plastic is in psi, or in bar if it is metric. That of a metal is neither."""
    if mark.scale == "pn" or mark.is_psi:
        return mark
    if KINDS[kind].material not in _PLASTICS:
        return None
    return Mark("pn", mark.value) if KINDS[kind].unit == "mm" else mark


def _pressure(mark: Mark) -> float:
    return float(mark.value) * (_BAR if mark.scale == "pn" else PSI)


def _printed(mark: Mark) -> str:
    return f"PN {mark.value:g}" if mark.scale == "pn" else f"{mark.value:g} psi"


def _on_file(pipe: Pipe) -> float | None:
    basis = rating_basis(pipe)
    return basis.pressure if basis else None


def _is_too_high(pipe: Pipe, mark: Mark) -> bool:
    most = _on_file(pipe)
    if most is None and pipe.wall and pipe.outside_diameter:
        most = hoop_pressure(_MOST_STRESS, pipe.wall, pipe.outside_diameter)
    return most is not None and _pressure(mark) > most * (1 + _ROUNDING)


def _too_high_remark(weak: Pipe, mark: Mark, is_one_of_many: bool) -> Text:
    if (listed := _on_file(weak)) is None:
        template = (
            "{marking} is not used for {name}{others}: it is too high to be that wall's working "
            "pressure. It may be the strength of the material, or a test pressure."
        )
    else:
        template = (
            "{marking} is more than the {listed} on file for {name}{others}, so the lower rating "
            "is used. Check the wall and the grade."
        )
    return Message(
        template,
        marking=_printed(mark),
        listed=Measure(listed or 0, q.GAUGE_PRESSURE),
        name=weak.name,
        others=" or any weaker size that may be chosen" if is_one_of_many else "",
    )


def with_marking(pipe: Pipe, mark: Mark | None) -> Pipe:
    """The pipe rated as it is marked, unless that is the rating on file or is above it."""
    if mark is None or _is_too_high(pipe, mark):
        return pipe
    if isclose(_pressure(mark), _on_file(pipe) or 0, rel_tol=0.005):
        return pipe
    name = pipe.name
    if (pipe.schedule or "").startswith("pn-"):
        section = catalogue.section_name(pipe.outside_diameter or 0, pipe.wall or 0)
        name = f"{section} {KINDS[pipe.kind or ''].noun}"
    return replace(pipe, name=name + _MARKED + _printed(mark), marked_rating=_pressure(mark))


def split_schedule(schedule: str | None) -> tuple[str, Mark | None]:
    """The wall and the marking in a value of the input `schedule`.

    >>> split_schedule("sdr-11, marked PN 10"), split_schedule("40")
    (('sdr-11', Mark(scale='pn', value=10.0)), ('40', None))
    """
    wall, _, printed = (schedule or "").partition(_MARKED)
    return wall, read_wall(printed, known_names()).marks[0] if printed else None


def wall_label(kind: str, schedule: str) -> str:
    """A value of the input `schedule`, for reading."""
    wall, joint, printed = schedule.partition(_MARKED)
    listed = KINDS[kind].schedules.get(wall)
    return (listed.label if listed else wall) + joint + printed


def apply_marking(
    kind: str, wall: str, pipe: Pipe | None, rating: Mark | None
) -> tuple[str, Pipe | None, Text]:
    """The schedule and pipe with this rating, and a remark if it is not used.

    With no pipe, the rating is held against every size in the wall.
    """
    if rating is None:
        return wall, pipe, ""
    if (mark := _as_pressure(kind, rating)) is None:
        remark = (
            f"Class {rating.value:g} is not used, as it is not a pressure on {KINDS[kind].noun}. "
            "To rate the pipe, give its marking in psi or bar."
        )
        return wall, pipe, remark
    pipes = [pipe] if pipe else list(catalogue.pipes(kind, wall).values())
    if any(with_marking(each, mark).marked_rating for each in pipes):
        wall += _MARKED + _printed(mark)
    if weak := next((each for each in pipes if _is_too_high(each, mark)), None):
        return wall, pipe, _too_high_remark(weak, mark, is_one_of_many=pipe is None)
    return wall, pipe and with_marking(pipe, mark), ""


def lower_grade_rating(pipe: Pipe, typed: Description) -> tuple[float, str] | None:
    """A lower rating that this wall is also sold under, if the words leave it open; a warning."""
    kind, listed = KINDS[pipe.kind or ""], _on_file(pipe)
    if not (kind.lesser and listed and pipe.size and pipe.size.number >= kind.lesser.least_size):
        return None
    if any(map(_certainty, typed.marks)) or any(kind.lesser.unless in n for n in typed.names):
        return None
    fifth_less = 0.8 * listed
    steps = (wall.rating for wall in kind.schedules.values() if wall.rating)
    lower = next((step for step in steps if isclose(step, fifth_less, rel_tol=0.07)), fifth_less)
    is_metric = kind.unit == "mm"
    mark = Mark("pn", round(lower / _BAR, 1)) if is_metric else Mark("class", round(lower / PSI))
    return lower, (
        f"This wall is rated as {pipe.name}, but {kind.lesser.name} pipe with the same wall is "
        f"only {_printed(mark)}. Add the rating that is marked on the pipe to its size."
    )


def marking_remarks(pipe: Pipe, typed: Description, rating: Mark | None) -> Iterator[Text]:
    """A remark where the wall is commonly sold under a lower rating, or another pipe has both."""
    lesser = KINDS[pipe.kind or ""].lesser
    if lesser and lesser.is_usual and typed.marks and (found := lower_grade_rating(pipe, typed)):
        yield found[1]
    if not (rating and typed.names) or rating.is_marking or set(typed.words) & set(SIZE_SYSTEMS):
        return
    tubes = find_candidates(kinds_named(typed.names, ["cts"]), typed.sizes, typed.marks)
    if tubes and tubes[0].fit.reading == "inches" and tubes[0].pipe.kind != pipe.kind:
        yield Message(
            'This is read as {pipe}. If you mean {other}, type "{name}". To keep this pipe, add '
            "IPS.",
            pipe=name_and_bore(pipe),
            other=name_and_bore(tubes[0].pipe),
            name=tubes[0].pipe.name,
        )
