"""Inputs that pick from named options."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from difflib import get_close_matches
from functools import lru_cache
from typing import Any, NamedTuple

from pumpbook.errors import InputError, quoted
from pumpbook.forms.fields import Context, Field, Parsed, Values


@dataclass(frozen=True)
class Option:
    """One choice. Its `id` goes into links and files, so it never changes."""

    id: str
    label: str
    group: str = ""
    aliases: tuple[str, ...] = ()


class Meaning(NamedTuple):
    """The option that some words stand for.

    With a `caveat` the reading is an assumption, and the user is told both. `implies` pairs the
    names of other fields with what the words say of them.
    """

    id: str
    caveat: str = ""
    implies: tuple[tuple[str, str], ...] = ()


# Reads words that are no option's name. It may refuse them with an InputError of its own.
Interpreter = Callable[[str], Meaning | None]

_MOST_LISTED = 40
_MOST_SUGGESTED = 6
# Of the letters in two words. Below this, a likeness is chance: MEG is not methane.
_MISSPELLING = 0.8
_COUNT_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_COUNTS = {"a": 1, "an": 1, **{word: n for n, word in enumerate(_COUNT_WORDS, 1)}}
_PIECES = r"(?:off|nos?|nr|pcs?|pieces?|ea|each)\b\.?"
_COUNTED = tuple(
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"\(?(?P<count>[0-9]{{1,4}})(?: ?{_PIECES} ?|\)? ?[x×*-] ?|\)? )(?P<name>.+)",
        rf"(?P<count>{'|'.join(_COUNTS)}) (?P<name>.+)",
        rf"(?P<name>.+?)(?: x| ?[×*:=(]| qty\.?:?| -) ?(?P<count>[0-9]{{1,4}})(?: ?{_PIECES})?\)?",
    )
)


def options_of(labels: Mapping[Any, str]) -> tuple[Option, ...]:
    """An option for each id and its label."""
    return tuple(Option(*pair) for pair in labels.items())


@lru_cache(maxsize=2048)
def _key(text: str) -> str:
    return re.sub(r"[\s_-]+", "-", re.sub(r"(?<=\D) ?(?=\d)|(?<=\d) ?(?=[a-z])", " ", text.lower()))


def _names(option: Option) -> tuple[str, ...]:
    return (option.id, option.label, *option.aliases)


def _named(text: str, options: Sequence[Option]) -> Meaning | None:
    """The option of which this is the id, the label or an alias."""
    wanted = _key(text)
    found = next((option for option in options if option.id == text), None) or next(
        (option for option in options if wanted in map(_key, _names(option))), None
    )
    return Meaning(found.id) if found else None


def _meant(
    name: str, text: str, options: Sequence[Option], interpret: Interpreter | None
) -> Meaning | None:
    try:
        meaning = _named(text, options) or (interpret(text) if interpret else None)
    except InputError as error:
        raise InputError(name, error.problem) from error
    return meaning if meaning and any(option.id == meaning.id for option in options) else None


def _counted(
    name: str, text: str, options: Sequence[Option], interpret: Interpreter | None
) -> tuple[Meaning, int | None] | None:
    """An option and its count, if one is given. The 90 of `90 elbow` is part of the name."""
    if meaning := _meant(name, text, options, interpret):
        return meaning, None
    for match in filter(None, (pattern.fullmatch(text) for pattern in _COUNTED)):
        if meaning := _meant(name, match["name"], options, interpret):
            return meaning, _COUNTS.get(match["count"].lower()) or int(match["count"])
    return None


def _remark(text: str, meaning: Meaning) -> str:
    return meaning.caveat and f"{quoted(text)} is read as {meaning.id}. {meaning.caveat}"


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]{3,}", text.lower())) - {"and", "the", "its", "from"}


def _suggestions(text: str, options: Sequence[Option]) -> list[str]:
    """The options that share the most telling words with the text, allowing for misspelling."""
    words = {option.id: _words(" ".join(_names(option))) for option in options}
    known, scores = set().union(*words.values()), dict.fromkeys(words, 0.0)
    for typed in sorted(_words(text[:80])):
        for word in get_close_matches(typed, known, 1, _MISSPELLING):
            having = [name for name in words if word in words[name]]
            for name in having:
                scores[name] += 1 / len(having)
    best = max(scores.values(), default=0)
    return [name for name, score in scores.items() if score and score == best][:_MOST_SUGGESTED]


def _refusal(name: str, text: str, options: Sequence[Option], remedy: str = "") -> InputError:
    ids, close = [option.id for option in options], _suggestions(text, options)
    sentences = [f"{quoted(text)} is not a choice here."]
    if close and len(ids) > _MOST_SUGGESTED:
        sentences.append(f"Did you mean {' or '.join(close)}?")
    if len(ids) <= _MOST_LISTED:
        sentences.append(f"Use {', '.join(ids)}.")
    elif not close:
        sentences.append(f"Use {', '.join(ids[:_MOST_SUGGESTED])}, ….")
    return InputError(name, " ".join([*sentences, remedy]).strip())


@dataclass(frozen=True)
class Choice(Field):
    """One option, as its id. The options may depend on other fields.

    Where the default is not among the options, the first one stands in for it. Words that name no
    option go to `interpret`. A wrong choice is answered by its entry in `hints`, or else by the
    options and the `remedy`. A count before the name, as in `4 elbows`, implies the field named
    in `counted_in`.
    """

    options: Sequence[Option] | Callable[[Values], Sequence[Option]] = ()
    _: KW_ONLY
    interpret: Interpreter | None = None
    counted_in: str = ""
    hints: Mapping[str, str] = field(default_factory=dict, hash=False)
    remedy: str = ""

    def options_for(self, values: Values) -> Sequence[Option]:
        return self.options(values) if callable(self.options) else self.options

    def default_text(self, values: Values) -> str:
        wanted = super().default_text(values)
        ids = [option.id for option in self.options_for(values)]
        return wanted if not wanted or wanted in ids else ids[0]

    def parse(self, text: str, context: Context) -> Parsed:
        options, count = self.options_for(context.values), None
        if self.counted_in:
            meaning, count = _counted(self.name, text, options, self.interpret) or (None, None)
        else:
            meaning = _meant(self.name, text, options, self.interpret)
        if meaning is None:
            if hint := self._hint(text, options):
                raise InputError(self.name, f"{quoted(text)} is not a choice here. {hint}")
            raise _refusal(self.name, text, options, self.remedy)
        implies = meaning.implies + (() if count is None else ((self.counted_in, str(count)),))
        return Parsed(meaning.id, meaning.id, _remark(text, meaning), implies=implies)

    def _hint(self, text: str, options: Sequence[Option]) -> str:
        """The hint for a name in the text, unless the text is plainly one option misspelt."""
        typed = _key(text)
        within = [name for name in self.hints if f"-{_key(name)}-" in f"-{typed}-"]
        name = max(within, key=len, default="")
        if not name or (_key(name) != typed and len(_suggestions(text, options)) == 1):
            return ""
        return self.hints[name]


@dataclass(frozen=True)
class Toggle(Field):
    """Yes or no, as a bool."""

    _: KW_ONLY
    default: str | Callable[[Values], str] = "no"

    def parse(self, text: str, context: Context) -> Parsed:
        options = (
            Option("yes", "Yes", aliases=("true", "on", "1")),
            Option("no", "No", aliases=("false", "off", "0")),
        )
        if (chosen := _named(text, options)) is None:
            raise _refusal(self.name, text, options)
        return Parsed(chosen.id == "yes", chosen.id)


@dataclass(frozen=True)
class Tally(Field):
    """Counted options, such as `2 elbow-90; gate-valve`, as pairs of id and count.

    Items are parted by semicolons, commas, line ends or "and". Words that name no option go to
    `interpret`.
    """

    options: Sequence[Option] = ()
    _: KW_ONLY
    default: str | Callable[[Values], str] = "none"
    interpret: Interpreter | None = None

    longest_text = 2000

    def parse(self, text: str, context: Context) -> Parsed:
        counts: dict[str, int] = {}
        remarks = []
        for item in self._items("" if _key(text) == "none" else text):
            if (found := self._read(item)) is None:
                raise _refusal(self.name, item, self.options)
            meaning, count = found
            counts[meaning.id] = counts.get(meaning.id, 0) + (1 if count is None else count)
            remarks.append(_remark(item, meaning))
            if count is None and re.search(r"[^s]s$", item.lower()):
                remarks.append(f"{quoted(item)} has no count, so one {meaning.id} is taken.")
        pairs = tuple((name, count) for name, count in counts.items() if count)
        return Parsed(pairs, self.write(pairs), " ".join(filter(None, dict.fromkeys(remarks))))

    def _read(self, item: str) -> tuple[Meaning, int | None] | None:
        return _counted(self.name, item, self.options, self.interpret)

    def _items(self, text: str) -> Iterator[str]:
        """A comma or an "and" stays inside an item that it belongs to, as in `tee, branch`."""
        for line in re.split(r"[;\r\n]", text):
            item, *rest = re.split(r"(,? and |,|[&+])", " ".join(line.split()), flags=re.IGNORECASE)
            for joint, part in zip(rest[::2], rest[1::2], strict=True):
                if self._continues((item + joint + part).strip(), joint, part.strip()):
                    item += joint + part
                else:
                    yield from filter(None, [item.strip()])
                    item = part
            yield from filter(None, [item.strip()])

    def _continues(self, whole: str, joint: str, part: str) -> bool:
        if not part:
            return False
        if self._read(part) and joint == ",":
            # Two items, unless together they are one option's label.
            return bool(_counted(self.name, whole, self.options, None))
        return bool(self._read(whole))

    @staticmethod
    def write(pairs: Sequence[tuple[str, int]]) -> str:
        return "; ".join(f"{count} {name}" for name, count in pairs) or "none"
