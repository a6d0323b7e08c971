"""The text, paths and pictures that a page draws.

playa parses the page, and keeps its fonts and graphics state. Paths are taken here, since most of
a page is paths that need not be parsed, and since playa does not follow clipping.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from math import atan2, cos, degrees, hypot, radians, sin, sqrt
from typing import Any
from zlib import crc32

from playa.color import Color, ColorSpace
from playa.content import ImageObject, TextObject, XObjectObject
from playa.interp import LazyInterpreter
from playa.page import Page
from playa.parser import ObjectParser
from playa.pdftypes import ContentStream, PSKeyword, literal_name, resolve1

from pumpbook.errors import InputError
from pumpbook.io.curves import pdf
from pumpbook.io.curves.pdf.geometry import Box
from pumpbook.io.curves.pdf.paths import Matrix, PaintedPath, Pen, subpaths
from pumpbook.io.curves.pdf.text import WORD_GAP, Colour, Word

_PATH = re.compile(rb"((?:[-+.\d\s]*+(?<=\s)(?:re|[mlcvyh])(?=\s))++)(?:\s++([SsfFBbn]\*?)(?=\s))?")
_BUILDING = frozenset((b"m", b"l", b"c", b"v", b"y", b"re", b"h"))
_PAINTING = frozenset((b"S", b"s", b"f", b"F", b"f*", b"B", b"B*", b"b", b"b*", b"n"))
# Letters of the Symbol font that files often leave untranslated, and other forms of Ø.
_SYMBOLS = str.maketrans("\uf068\uf0c6\uf044∅⌀\xa0\xad−", "ηØΔØØ --")
_GREEK = str.maketrans("hÆD", "ηØΔ")
_MOST_WORDS = 30_000
_BLACK = (0.0, 0.0, 0.0)


@dataclass
class PageMarks:
    fragments: list[Word] = field(default_factory=list)
    paths: list[PaintedPath] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)


def displayed(page: Page) -> tuple[Matrix, Box]:
    """The matrix that takes the file's coordinates to the page as displayed, and that page."""
    crop = Box(*page.cropbox).within(Box(*page.mediabox))
    left, low, right, high = crop = crop if crop.area else Box(*page.mediabox)
    matrix = {
        90: (0, 1, 1, 0, -low, -left),
        180: (-1, 0, 0, 1, right, -low),
        270: (0, -1, -1, 0, high, right),
    }.get(page.rotate, (1, 0, 0, -1, -left, high))
    unit = resolve1(page.attrs.get("UserUnit"))
    scale = unit if isinstance(unit, int | float) and unit > 0 else 1
    a, b, c, d, e, f = (scale * number for number in matrix)
    size = (crop.height, crop.width) if page.rotate in (90, 270) else (crop.width, crop.height)
    return (a, b, c, d, e, f), Box(0, 0, scale * size[0], scale * size[1])


def read_marks(page: Page) -> PageMarks:
    matrix, box = displayed(page)
    walk = _PageWalk(page)
    walk.run(page.streams, LazyInterpreter(page, [], ctm=matrix), box, ())
    return walk.marks


def _too_much(what: str) -> InputError:
    return InputError("", f"It has {what}. Take a picture of the chart, and trace that.")


class _PageWalk:
    def __init__(self, page: Page) -> None:
        self.page, self.marks = page, PageMarks()
        self.operations = self.size = 0
        self.contents: dict[int | None, bytes] = {}
        self.hidden_layers = set()
        with suppress(KeyError, TypeError):
            layers: Any = resolve1(page.doc.catalog["OCProperties"])
            settings: Any = resolve1(layers["D"])
            hidden: Any = resolve1(settings["OFF"])
            self.hidden_layers = {getattr(each, "objid", -1) for each in hidden}

    def _content(self, streams: Iterable[ContentStream]) -> bytes:
        parts = []
        for stream in streams:
            if stream.objid not in self.contents:
                self.contents[stream.objid] = stream.buffer
            parts.append(self.contents[stream.objid])
            self.size += len(parts[-1]) + 200
            if self.size > pdf.LARGEST_PAGE:
                raise _too_much(f"over {pdf.LARGEST_PAGE // 10**6} MB of drawing")
        return b"\n".join(parts) + b"\n"

    def _operations(self, content: bytes) -> Iterator[tuple[bytes, Any]]:
        """Each operator with its operands. A run of path operators comes whole, as its bytes."""
        parser = ObjectParser(content, self.page.doc)
        operands: list[Any] = []
        while True:
            # An operand costs about as much as an operator, and there may be no end to them.
            self.operations += 1
            if self.operations > 4 * pdf.MOST_OPERATIONS:
                raise _too_much(f"over {pdf.MOST_OPERATIONS:,} drawing operations")
            if not operands and (path := _PATH.match(content, parser.tell())):
                self.operations += 3
                parser.seek(path.end())
                yield b"path", path[1]
                if path[2]:
                    yield path[2], []
            elif (token := next(parser, None)) is None:
                return
            elif isinstance(token[1], PSKeyword):
                self.operations += max(3 - len(operands), 0)
                yield token[1].name, (token[1], operands)
                operands = []
            elif hasattr(token[1], "rawdata"):
                yield b"picture", None
            else:
                operands.append(token[1])

    def run(
        self,
        streams: Iterable[ContentStream],
        state: LazyInterpreter,
        clip: Box,
        forms: tuple[int | None, ...],
    ) -> None:
        """Add the marks of a page, or of a form that lies within the given forms."""
        path: list[bytes] = []
        clips: list[Box] = []
        hidden = [False]
        is_clipping = False
        for name, given in self._operations(self._content(streams)):
            if name == b"path":
                path.append(given)
            elif name in _BUILDING:
                numbers = (b"%f" % each for each in given[1] if isinstance(each, int | float))
                path += [*numbers, name]
            elif name in (b"W", b"W*"):
                is_clipping = True
            elif name in _PAINTING:
                source, path = b" ".join(path), []
                if name != b"n" and not hidden[-1]:
                    self._paint(source, name, state, clip)
                if is_clipping and (shapes := subpaths(source, state.ctm)):
                    clip = clip.within(Box.joining(map(Box.around, shapes)))
                    self.operations += sum(map(len, shapes))
                is_clipping = False
            elif name == b"picture":
                self._add_picture(state.ctm, clip)
            elif name in (b"BDC", b"BMC"):
                hidden.append(hidden[-1] or self._is_hidden(given[1], state))
            elif name == b"EMC":
                hidden = hidden[:-1] or [False]
            elif given:
                if name == b"q":
                    clips.append(clip)
                elif name == b"Q" and clips:
                    clip = clips.pop()
                keyword, state.argstack = given
                try:
                    drawn = state.operate(keyword)
                except (TypeError, ValueError, KeyError, IndexError, AssertionError):
                    # Viewers pass over a faulty operator too.
                    continue
                if isinstance(drawn, TextObject):
                    self._show(drawn, state, Box(0, 0, 0, 0) if hidden[-1] else clip)
                elif isinstance(drawn, ImageObject):
                    self._add_picture(state.ctm, clip)
                elif isinstance(drawn, XObjectObject) and not hidden[-1]:
                    self._enter(drawn, state, clip, forms)

    def _is_hidden(self, operands: list[Any], state: LazyInterpreter) -> bool:
        with suppress(KeyError, TypeError, IndexError):
            if self.hidden_layers:
                layers: Any = resolve1(state.resources["Properties"])
                layer = layers[literal_name(operands[1])]
                return getattr(layer, "objid", None) in self.hidden_layers
        return False

    def _enter(
        self, form: XObjectObject, outer: LazyInterpreter, clip: Box, forms: tuple[int | None, ...]
    ) -> None:
        if form.stream.objid in forms or len(forms) >= pdf.DEEPEST_FORM:
            raise _too_much(f"drawings within drawings, over {pdf.DEEPEST_FORM} deep")
        if getattr(form.stream.get("OC"), "objid", None) in self.hidden_layers:
            return
        self.operations += 40
        resources = outer.resources if form.resources is None else form.resources
        state = LazyInterpreter(self.page, [], resources, ctm=form.ctm, gstate=form.gstate)
        window = clip.within(Box(*form.bbox)) if "BBox" in form.stream else clip
        self.run([form.stream], state, window, (*forms, form.stream.objid))

    def _add_picture(self, matrix: Matrix, clip: Box) -> None:
        self.marks.pictures.append(Box.around(subpaths(b"0 0 1 1 re", matrix)[0]).within(clip))

    def _paint(self, source: bytes, operator: bytes, state: LazyInterpreter, clip: Box) -> None:
        style, (a, b, c, d, _, _) = state.graphicstate, state.ctm
        is_stroked = operator[:1] in b"SsBb" and style.salpha > 0
        if is_stroked:
            scale = sqrt(abs(a * d - b * c))
            dash = tuple(round(each * scale, 1) for each in style.dash.dash)
            is_solid = len(dash) == 2 and not dash[1]
            width = round(style.linewidth * scale, 2)
            colour = _colour(style.scolor, style.scs)
            if style.salpha < 0.5:
                colour = tuple(round(1 - style.salpha * (1 - each), 2) for each in colour)
            pen = Pen(colour, width, () if is_solid else dash)
        elif operator[:1] not in b"Ss" and style.nalpha > 0:
            pen = Pen(_colour(style.ncolor, style.ncs), 0)
        else:
            return
        closing = b" h" if operator[:1] in b"sb" else b""
        self.marks.paths.append(PaintedPath(source + closing, state.ctm, clip, pen, is_stroked))

    def _show(self, shown: TextObject, state: LazyInterpreter, clip: Box) -> None:
        """Add the runs of letters that one operator shows, and move past them."""
        style = state.graphicstate
        if not style.font or not style.fontsize:
            return
        runs, advance = _letter_runs(shown)
        x, y = state.textstate.glyph_offset
        state.textstate.glyph_offset = (x + advance * style.fontsize * style.scaling / 100, y)
        a, b, c, d, e, f = shown.matrix
        em, angle = hypot(a, b), round(degrees(atan2(b, a))) % 360
        size = abs(a * d - b * c) / em if em else 0
        if not 0.5 < size < 500:
            return
        along, across = cos(radians(angle)), sin(radians(angle))
        start, base = e * along + f * across, f * along - e * across
        colour, window = _colour(style.ncolor, style.ncs), clip.grown(size)
        for text, first, last in runs:
            if clip.area and window.holds((e + a * first, f + b * first)):
                plain = text.translate(_GREEK) if "Symbol" in style.font.fontname else text
                ends = start + first * em, start + last * em
                word = Word(plain.translate(_SYMBOLS), angle, *ends, base, size, colour)
                self.marks.fragments.append(word)
        if len(self.marks.fragments) > _MOST_WORDS:
            raise _too_much(f"over {_MOST_WORDS:,} pieces of text")


def _letter_runs(shown: TextObject) -> tuple[list[tuple[str, float, float]], float]:
    """Each run of letters with where it starts and ends, and the whole advance, in ems."""
    style, font = shown.gstate, shown.font
    spacing = style.charspace / style.fontsize
    word_spacing = 0 if font.multibyte else style.wordspace / style.fontsize
    runs, text, start, end, at = [], "", 0.0, 0.0, 0.0
    for item in shown.args:
        if not isinstance(item, bytes):
            at -= item / 1000
            continue
        for code, letter in font.decode(item[:5000]):
            is_blank, width = letter.isspace(), font.hdisp(code)
            if text and (is_blank or not -0.3 < at - end < WORD_GAP):
                runs.append((text, start, end))
                text = ""
            if not is_blank:
                # A letter that cannot be told must not leave its neighbours to pass as a number.
                known = letter if letter and letter.isprintable() else "\ufffd"
                known = letter if "\uf000" < letter < "\uf100" or letter == "\xad" else known
                text, start, end = text + known, start if text else at, at + width
            at += width + spacing + (word_spacing if code == 32 else 0)
    return [*runs, (text, start, end)] if text else runs, at


def _colour(colour: Color, space: ColorSpace) -> Colour:
    """Red, green and blue. A named ink or a pattern gets numbers that only tell it from others."""
    values = colour.values
    if colour.pattern or space.name in ("Separation", "DeviceN", "Indexed", "Lab"):
        ink = str(space.spec[1]) if isinstance(space.spec, list) and len(space.spec) > 1 else ""
        if space.name == "Separation" and re.search(r"\b(Black|All)\b", ink):
            return (round(1 - values[0], 2),) * 3
        code = crc32(f"{ink}{colour}".encode())
        return 0.0, 0.3 + code % 256 / 400, code // 256 % 256 / 256
    if len(values) == 4:
        values = tuple((1 - each) * (1 - values[3]) for each in values[:3])
    rounded = tuple(round(each, 2) for each in values)
    return rounded if len(values) == 3 else rounded * 3 if len(values) == 1 else _BLACK
