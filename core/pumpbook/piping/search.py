"""The search of the pipe catalogue: candidates, suggestions, and remarks on a doubtful match."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from math import log
from typing import NamedTuple

from pumpbook.errors import InputError, Message, Text, quoted
from pumpbook.piping import catalogue
from pumpbook.piping.description import (
    EXAMPLES,
    Description,
    Mark,
    Size,
    SizeFit,
    describe,
    is_doubtful,
    is_hose,
    kinds_named,
    known_names,
    name_key,
    plain_text,
    read_wall,
    size_fit,
)
from pumpbook.piping.kinds import KINDS, Kind
from pumpbook.piping.pipe import Pipe
from pumpbook.units import Measure, UnitSystem
from pumpbook.units import quantities as q

_MOST_FOUND = 12
_COMMON_METRIC = ("pe100", "pvc-u", "copper-metric", "steel-bs1387")
_COMMON_INCH = ("steel", "pvc", "polyethylene", "copper")
_WORD = re.compile(r"\d+(?:[ -]\d+/\d*|[./]\d*)?|[a-z]+")


class PipeCandidate(NamedTuple):
    """A pipe that a description may mean. Candidates sort with the best first.

    `rank` is that of its size. `wall` is 0 for the wall that was asked for, or for the usual wall
    if none was. `place` is the position of its kind among those searched.
    """

    rank: int
    wall: int
    place: int
    fit: SizeFit
    pipe: Pipe


def find_candidates(
    kinds: Sequence[str], sizes: Sequence[Size], marks: Sequence[Mark]
) -> list[PipeCandidate]:
    """Every pipe that the sizes and wall can mean, best first."""
    found = []
    is_exact = any(mark.scale == "mm" for mark in marks)
    for place, kind in enumerate(kinds):
        for schedule in KINDS[kind].schedules:
            for pipe in catalogue.pipes(kind, schedule).values():
                fit = size_fit(sizes[0], pipe, is_first=not place, is_exact=is_exact)
                if not fit or not all(size_fit(size, pipe) for size in sizes[1:]):
                    continue
                if (wall := _wall_fit(marks, kind, schedule, pipe)) is None:
                    continue
                rank = fit.rank
                # A bare 40 is not taken as inches just because some other wall is that large.
                if wall and fit.reading == "inches" and is_doubtful(sizes[0]):
                    rank = 5
                # A measure that fits some odd wall or sister kind does so by chance.
                is_sister = fit.reading == "outside" and place and sizes[0].unit != "od"
                is_chance = is_sister or (fit.reading == "bore" and wall)
                if marks or not is_chance:
                    found.append(PipeCandidate(rank, wall, place, fit, pipe))
    return sorted(found, key=lambda each: each[:3])


def matching_walls(
    kinds: Sequence[str], marks: Sequence[Mark]
) -> Iterator[tuple[int, int, str, str]]:
    """The fit, place, kind and id of each wall that has these marks in any size."""
    for place, kind in enumerate(kinds):
        for schedule in KINDS[kind].schedules:
            if (fit := _wall_fit(marks, kind, schedule, None)) is not None:
                yield fit, place, kind, schedule


@cache
def wall_marks(kind: str, schedule: str) -> tuple[Mark, ...]:
    """The names of a wall, its own first."""
    series = KINDS[kind].schedules[schedule]
    texts = ("usual",) if schedule == "usual" else (series.short, *series.also)
    marks = [mark for text in texts for mark in read_wall(text, known_names()).marks]
    # A tube's wall in inches is also its id.
    return (*marks, *(read_wall(schedule, known_names()).marks if schedule[:2] == "0." else ()))


def _wall_fit(marks: Sequence[Mark], kind: str, schedule: str, pipe: Pipe | None) -> int | None:
    if not marks:
        # Where the usual wall is not made, the nearest thicker one stands in.
        order = list(KINDS[kind].schedules)
        step = order.index(schedule) - order.index(KINDS[kind].usual_schedule)
        return step if step >= 0 else len(order) - step
    fits = [_mark_fit(mark, kind, schedule, pipe) for mark in marks]
    return None if None in fits else max(fit or 0 for fit in fits)


def _mark_fit(mark: Mark, kind: str, schedule: str, pipe: Pipe | None) -> int | None:
    """0 for the wall's own name, 1 for another of its names, and 2 for a near one."""
    marks = wall_marks(kind, schedule)
    if mark.scale == "mm":
        if any(own.scale == "mm" and _is_near(mark.value, own.value, 0.004) for own in marks):
            return 0
        return 1 if pipe and _is_near(mark.value, (pipe.wall or 0) * 1000, 0.004) else None
    if not mark.scale:
        places = [place for place, own in enumerate(marks) if own.value == mark.value]
        if places:
            return 0 if places[0] == 0 or marks[places[0]].scale == "" else 1
        return _mark_fit(Mark("sdr", mark.value), kind, schedule, pipe)
    if mark in marks:
        return 0
    if mark.scale == "class" and KINDS[kind].unit == "mm" and Mark("pn", mark.value) in marks:
        return 1  # The class of metric plastic is in bar.
    # SDR 13.5 and 13.6 are one series, rounded two ways. So are PN 6 and 6.3.
    share = {"sdr": 0.02, "pn": 0.051}.get(mark.scale, 0.0)
    if any(own.scale == mark.scale and _is_near(mark.value, own.value, share) for own in marks):
        return 2
    if mark.scale == "sdr" and marks[0].scale == "pn" and pipe:
        ratio = (pipe.outside_diameter or 0) / (pipe.wall or 1)
        return 0 if _is_near(ratio, mark.value, 0.05) else None
    return None


def _is_near(first: float | str, second: float | str, share: float) -> bool:
    if isinstance(first, str) or isinstance(second, str):
        return False
    return abs(first - second) <= share * second


def search_pipes(text: str, *, metric: bool, kind: str = "") -> list[Pipe]:
    """Pipes that have every word typed, the last of which may be unfinished.

    The `kind` on show comes first, then pipe of the reader's own system.

    >>> search_pipes("63 pe", metric=True)[0].name
    '63 mm PE100 SDR 11'
    """
    words = _words(text)[:12]
    if not words:
        return []
    common = _COMMON_METRIC if metric else _COMMON_INCH
    found = []
    for name, family in KINDS.items():
        is_named = any(word.isalpha() and word in words for word in _words(family.noun))
        for schedule in family.schedules:
            known = _wall_words(name, schedule)
            left = [
                word
                for place, word in enumerate(words, 1)
                if word not in known
                and not (
                    (place == len(words) > 1 or word.isalpha())
                    and any(each.startswith(word) for each in known)
                )
            ]
            if len(left) > 1 or (left and left[0].isalpha()):
                continue
            for pipe in catalogue.pipes(name, schedule).values():
                sizes = _size_words(pipe)
                is_exact = any(word in sizes for word in left or words[:1])
                if is_exact or not left or (len(words) == 1 and sizes[0].startswith(left[0])):
                    order = (
                        not is_exact,
                        not is_named,
                        schedule != family.usual_schedule,
                        name != kind,
                        (family.unit == "in") == metric,
                        name not in common,
                    )
                    found.append((order, pipe))
    ranked = (pipe for _, pipe in sorted(found, key=lambda pair: pair[0]))
    return list({pipe.name: pipe for pipe in ranked}.values())[:_MOST_FOUND]


def _words(*texts: str) -> tuple[str, ...]:
    return tuple(w.replace(" ", "-") for w in _WORD.findall(plain_text(" ; ".join(texts))))


@cache
def _wall_words(kind: str, schedule: str) -> frozenset[str]:
    family, wall = KINDS[kind], KINDS[kind].schedules[schedule]
    names = (family.label, family.noun, *family.names, *family.also)
    unit = {"in": "inches dn nb", "mm": "mm dn od x", "DN": "mm dn nb inches"}[family.unit]
    ratio = "dr sdr" if "DR" in wall.label else ""
    return frozenset(_words(*names, wall.label, wall.short, *wall.also, unit, ratio, "pipe"))


def _size_words(pipe: Pipe) -> list[str]:
    """The numbers that name a pipe's size, its own first."""
    assert pipe.size
    if pipe.nominal is None:
        return [f"{pipe.size.number:g}"]
    dn = catalogue.nominal_diameter(pipe.nominal, pipe.kind or "")
    inches = [catalogue.size_name(pipe.nominal), f"{pipe.nominal:g}"]
    # On polyethylene a DN is the outside diameter, so inch pipe does not answer to one.
    metric = [str(dn)] if dn and pipe.material != "polyethylene" else []
    return metric + inches if pipe.size.unit == "DN" else inches + metric


def is_metric(units: UnitSystem) -> bool:
    return units.preset != "us" and units.label(q.DIAMETER) != "in"


def nearest_pipe(kind: str, schedule: str, like: Pipe) -> Pipe:
    """The pipe of this kind and wall with the nearest bore."""
    listed = catalogue.pipes(kind, schedule).values()
    return min(listed, key=lambda pipe: abs(log(pipe.diameter / like.diameter)))


def similar_pipes(pipe: Pipe, *, metric: bool) -> list[Pipe]:
    """Common pipes of other kinds with about the same bore."""
    kinds = (kind for kind in (_COMMON_METRIC if metric else _COMMON_INCH) if kind != pipe.kind)
    nearest = (nearest_pipe(kind, KINDS[kind].usual_schedule, pipe) for kind in kinds)
    return [each for each in nearest if 0.8 < each.diameter / pipe.diameter < 1.25]


def size_remarks(
    found: Sequence[PipeCandidate], size: Size, marks: Sequence[Mark]
) -> Iterator[Text]:
    """A remark wherever the best of these pipes was chosen for the reader."""
    best, typed = found[0], f"DN {size.number:g}" if size.unit == "DN" else f"{size.number:g}"
    typed += f" {size.unit}" if size.unit in ("in", "mm") else ""
    pipe = best.pipe
    taken = Message("{typed} is read as {pipe}.", typed=typed, pipe=name_and_bore(pipe))
    if metric := _metric_alternative(found, size, marks):
        yield Message(
            '{taken} If you mean {metric}, type "{name}". To keep this pipe, type "{kept}".',
            taken=taken,
            metric=name_and_bore(metric),
            name=metric.name,
            kept=pipe.name,
        )
    elif best.fit.is_guess:
        yield Message("{taken} Check that this is the pipe.", taken=taken)
    if best.wall and not marks and best.fit.reading != "bore":
        yield f"{pipe.size} is not listed in the usual wall, so {pipe.name} is assumed."
    grades = (f.pipe for f in found[1:] if f[:2] == best[:2] and f.pipe.size == pipe.size)
    other = next((p for p in grades if p.material == pipe.material and p.wall != pipe.wall), None)
    if other and any(mark.scale == "pn" for mark in marks):
        yield f"No grade is named, so {pipe.name} is assumed. It could also be {other.name}."


def word_remarks(kind: str, schedule: str, pipe: Pipe | None, typed: Description) -> Iterator[Text]:
    """A remark on each typed word that the chosen pipe may not match."""
    family = KINDS[kind]
    wall = family.schedules.get(schedule, family.schedules[family.usual_schedule])
    said = []
    for key, caveat in wall.caveats:
        is_named = name_key(key) in typed.names
        is_marked = any(mark in typed.marks for mark in describe(key).marks)
        # A colour, or the name of a family, leaves no doubt once the grade is named.
        is_vague = (is_named or key in typed.words) and kind not in typed.names
        if (is_marked or is_vague or (is_named and family.unit == "in")) and caveat not in said:
            said.append(caveat)
            yield caveat
    is_nominal = pipe and typed.sizes and typed.sizes[0].unit in ("in", "mm", "")
    has_series = any(mark.scale != "mm" for mark in typed.marks)
    is_steel = kind in ("steel", "stainless", "galvanized")
    if pipe and is_nominal and is_steel and "tube" in typed.words and not has_series:
        yield Message(
            "Its outside is {outside}. For tube that is named by its outside diameter, "
            "type that with the wall, as in 1 in OD x 0.065 or 25x1.5.",
            outside=Measure(pipe.outside_diameter or 0, q.DIAMETER),
        )


def name_and_bore(pipe: Pipe) -> Message:
    name = pipe.name
    if pipe.size and pipe.size.unit == "mm" and "×" not in name:
        name += f" ({catalogue.section_name(pipe.outside_diameter or 0, pipe.wall or 0)})"
    bore = Measure(pipe.diameter, q.DIAMETER)
    return Message("{name}, with a bore of {bore}", name=name, bore=bore)


def _metric_alternative(
    found: Sequence[PipeCandidate], size: Size, marks: Sequence[Mark]
) -> Pipe | None:
    """The metric pipe that may have been meant, where an inch one was taken."""
    best, kind = found[0], found[0].pipe.kind or ""
    if KINDS[kind].unit != "in":
        return None
    if best.fit.reading == "inches" and is_doubtful(size):
        return next((each.pipe for each in found if each.fit.reading != "inches"), None)
    if best.fit.reading != "DN":
        return None
    if is_hose(kind) and best.fit.is_guess:
        return catalogue.pipe_of_inside(kind, size.number / 1000)
    return _metric_equivalent(best.pipe, size, marks)


def _metric_equivalent(pipe: Pipe, size: Size, marks: Sequence[Mark]) -> Pipe | None:
    """The metric pipe of a DN, in the wall typed if it is made in that."""
    kind = catalogue.metric_kind(pipe.kind or "")
    if kind is None:
        return None
    walls = [wall_marks(pipe.kind or "", pipe.schedule or "")[:1]] if marks else []
    if KINDS[kind].unit == "DN":
        # The classes of inch iron are its own, so a typed one leaves no doubt.
        found = [] if marks else find_candidates([kind], [Size(size.number, "DN")], [Mark("k", 9)])
        return found[0].pipe if found else None
    for each in (Size(size.number, "mm"), Size(pipe.nominal or 0, "in")):
        for wall in (*walls, ()):
            if found := find_candidates([kind], [each], wall):
                return found[0].pipe
    return nearest_pipe(kind, KINDS[kind].usual_schedule, pipe)


def no_match_error(
    kinds: Sequence[str], typed: Mapping[str, Description], texts: Mapping[str, str]
) -> InputError:
    """The error when no pipe fits: about the wall if no kind has one like it, or else the size."""
    sizes = [size for each in typed.values() for size in each.sizes]
    marks = [mark for each in typed.values() for mark in each.marks]
    same_size = [each.pipe for each in find_candidates(kinds, sizes, ())] if sizes else []
    # The pipe to speak of is one that comes in walls of the sort typed.
    scales = {mark.scale for mark in marks}
    same_size.sort(key=lambda pipe: not scales & _scales(pipe.kind or ""))
    kind = KINDS[same_size[0].kind or "" if same_size else kinds[0]]
    is_thickness = bool(sizes) and all(mark.scale == "mm" for mark in marks)
    if marks and not is_thickness and not any(matching_walls(kinds, marks)):
        name = next(name for name, each in reversed(dict(typed).items()) if each.marks)
        choices = ", ".join(each.label for each in kind.schedules.values())
        problem = f"{quoted(texts[name])} does not give a wall that is listed for {kind.label}."
        if len(marks) > 1 and all(any(matching_walls(kinds, [mark])) for mark in marks):
            problem = f"{quoted(texts[name])} gives two walls that do not go together."
        alike = [each for each in kinds_named(()) if KINDS[each].material == kind.material]
        others = (
            find_candidates([each for each in alike if each not in kinds], sizes, marks)
            if sizes
            else []
        )
        hint = f" Or name another pipe, such as {others[0].pipe.name}." if others else ""
        return InputError(name, f"{problem} Use {choices}.{hint}")
    name = next(name for name, each in typed.items() if each.sizes)
    if len(sizes) > 1 and not same_size:
        return InputError(name, f"{quoted(texts[name])} gives more than one size. {EXAMPLES}")
    if sizes[0].unit in ("od", "id") and not same_size:
        return InputError(name, _unlisted_diameter_problem(texts[name], sizes[0], kind))
    choices = _size_choices(kinds, () if is_thickness else marks)
    if same_size:
        first = same_size[0]
        made = {p.schedule for p in same_size if (p.kind, p.size) == (first.kind, first.size)}
        walls = ", ".join(each.label for wall, each in kind.schedules.items() if wall in made)
        problem = f"{first.size} {kind.noun} is not listed in this wall. It comes in {walls}."
        return InputError(name, f"{problem} For this wall, use {choices}.")
    others = find_candidates(kinds_named(()), sizes, marks) or find_candidates(
        kinds_named(()), sizes, ()
    )
    metric = [each.pipe.name for each in others if each.fit.reading == "mm"]
    hint = f" Or name another pipe, such as {metric[0]}." if metric and sizes[0].unit else ""
    problem = f"{quoted(texts[name])} is not a listed size of {kind.noun}."
    return InputError(name, f"{problem} Use {choices}.{hint}")


def _size_choices(kinds: Sequence[str], marks: Sequence[Mark]) -> str:
    """The sizes in this wall: one list for each unit in which these kinds are sold."""
    lists: dict[str, str] = {}
    for _, _, kind, schedule in sorted(matching_walls(kinds, marks)):
        unit, listed = KINDS[kind].unit, catalogue.pipes(kind, schedule)
        numbers = ", ".join(catalogue.size_name(n) if unit == "in" else f"{n:g}" for n in listed)
        lists.setdefault(unit, f"DN {numbers}" if unit == "DN" else f"{numbers} {unit}")
    return "; or ".join(lists.values())


def _scales(kind: str) -> set[str]:
    return {mark.scale for wall in KINDS[kind].schedules for mark in wall_marks(kind, wall)}


def _unlisted_diameter_problem(text: str, size: Size, kind: Kind) -> str:
    if size.unit == "id":
        return (
            f"{quoted(text)} gives a bore that is not listed in this wall. Leave out the wall to "
            "use that bore, or leave out ID for the nominal size."
        )
    if kind.material == "rubber":
        return f"{quoted(text)} gives the outside. A hose is named by its bore, as in 15 mm hose."
    return (
        f"{quoted(text)} gives an outside diameter that is not listed for {kind.noun}. Add the "
        "wall's thickness, as in 1 in OD x 0.065 or 25x1.5, or leave out OD for the nominal size."
    )
