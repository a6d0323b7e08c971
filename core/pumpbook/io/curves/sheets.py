"""A file or pasted text as sheets of cells. Its format is recognised by its content."""

import csv
import re
from collections.abc import Sequence
from contextlib import suppress

from pumpbook.errors import InputError
from pumpbook.io.curves import model
from pumpbook.io.curves.headings import quantity_named
from pumpbook.io.curves.model import Sheet, check_limit, tidy
from pumpbook.io.curves.numerals import is_gap, numeral
from pumpbook.io.curves.vocabulary import FILLER, is_unit, meaning_of, words_of
from pumpbook.io.text import check_size, decode, is_unicode

_LONGEST_SPACED_LINE = 8_000
_SPACES = " "
# The first of these wins a tie: "0,5 320,5" is two numbers, not three.
_SEPARATORS = ("\t", ";", "|", _SPACES, ",", ":")
_WORKBOOK = re.compile(rb"PK\x03\x04|\xd0\xcf\x11\xe0|\x09[\0\2\4\x08][\4-\x10]\0")
_PICTURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8|RIFF....WEBP|II\*\0|MM\0\*|BM....\0|\0...ftyp", re.S
)
_TRACE = "To trace its curve, open the workbench's digitiser with Trace a picture."
_CODE_PAGES = ("cp1251", "cp1250", "gb18030", "cp932", "cp850", "mac-roman")
_EASTERN_WORD = re.compile(r"\b([А-Я]?[а-я]{3,}|[А-Я]{3,}|[\u4e00-\u9fff]{2,})\b")
_COMMENT = re.compile(r"\s*(?:#+(?![^\s,;]+!|[A-Z]+\?|N/A|[#,;\t])|//|%(?= ?[A-Za-z])|!)\s*")
_SAMPLE = 200


def read_sheets(content: bytes | str) -> list[Sheet]:
    """The sheets of a workbook or a web page, or the one sheet of a text."""
    check_size(len(content), model.LARGEST_FILE)
    if isinstance(content, bytes) and _WORKBOOK.match(content):
        from pumpbook.io.curves.workbooks import read_workbook

        return read_workbook(content)
    if isinstance(content, bytes) and _PICTURE.match(content):
        raise InputError("file", f"This is a picture. {_TRACE}")
    text = content if isinstance(content, str) else _decoded(content)
    start = text[:2000].lstrip("\ufeff \t\r\n").lower()
    if re.match(r'\{\s*"|\[\s*[\[{]', start):
        raise InputError("file", "This is JSON. Save its flows and heads as columns of a CSV file.")
    if re.match(r"<(\?xml|!|(svg|html|head>\s*<|body|meta|style|div|table|workbook)\b)", start):
        if re.search(r"<svg\b", start) and not re.search(r"<(html|table)\b", start):
            raise InputError("file", f"This is an SVG picture. {_TRACE}")
        from pumpbook.io.curves.web_tables import read_web_tables

        return read_web_tables(text)
    return [_text_sheet(text)]


def _decoded(data: bytes) -> str:
    """Text in whichever code page makes most sense of its headings, and then of its names."""
    texts = [decode(data)]
    for code_page in () if is_unicode(data) else _CODE_PAGES:
        with suppress(UnicodeDecodeError, LookupError):
            texts.append(data.decode(code_page))

    def sense(text: str) -> tuple[int, bool]:
        words = words_of(text[:2000])
        known = sum(bool(meaning_of(word, fuzzy=word[0] >= "\u1100")) for word in words)
        return known + words.count("м3"), bool(_EASTERN_WORD.search(text[:2000]))

    return max(texts, key=sense) if len(texts) > 1 else texts[0]


def _text_sheet(text: str) -> Sheet:
    lines = []
    for number, line in _lines(text):
        comment = _COMMENT.match(line)
        # A comment may hold the headings, but a point in one has been struck out.
        if not comment:
            lines.append((number, re.sub(r"(?<=\d)\s{1,40}(#|//) .*", "", line)))
        elif not re.match(r"[\d.,;\s-]+$", line[comment.end() :][:400]):
            lines.append((number, line[comment.end() :]))
    lines = [(n, line) for n, line in lines if not re.fullmatch(r"sep=.|[-=+|:_*\s]*", line)]
    separator = _separator([line for _, line in lines])
    sheet = Sheet("", separator=separator)
    if separator == _SPACES:
        _add_spaced_rows(sheet, lines)
        return sheet
    check_limit(text.count(separator), 5 * model.MOST_CELLS, "cells")
    for number, line in lines:
        cells = _split(line, separator)
        if len(cells) == 1 and separator != ":" and len(sheet.rows) < _SAMPLE:
            # Headings are sometimes typed above pasted numbers with another separator.
            others = (_split(line, other) for other in ("\t", ";", ","))
            cells = next(
                (c for c in others if sum(map(bool, map(quantity_named, c[:9]))) > 1), cells
            )
        sheet.add_row(number, dict(enumerate(cells)))
    return sheet


def _lines(text: str) -> list[tuple[int, str]]:
    """Numbered lines that are not blank. A quoted cell may run over a few."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = re.sub("[\ufeff\u200b\x1a]", "", text).strip("\0")
    if "\0" in text:
        raise InputError("file", "This is not text or a workbook. Give a CSV, text or xlsx file.")
    check_limit(text.count("\n"), 3 * model.MOST_ROWS, "lines")
    lines: list[tuple[int, str]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if lines and number - lines[-1][0] < 4 and '"' in line:
            start, before = lines[-1]
            if before.count('"') % 2 and re.search(r'(^|[,;\t])"[^",;\t][^"]*$', before[-400:]):
                lines[-1] = (start, f"{before} {line}")
                continue
        if line.strip(" \t,;"):
            lines.append((number, line))
    check_limit(len(lines), model.MOST_ROWS, "rows")
    return lines


def _separator(lines: Sequence[str]) -> str:
    """The separator that splits most lines cleanly into numbers."""
    numeric = [line[:2000] for line in lines if re.search(r"\d", line[:2000])]
    sample = numeric[:: len(numeric) // _SAMPLE + 1]

    def score(separator: str) -> int:
        total = 0
        for line in sample:
            cells = _split(line, separator)
            others = [cell for cell in cells if not numeral(cell)]
            is_clean = not any(re.fullmatch(r"[\d.,;| -]*\d[\d.,;| -]*", c) for c in others)
            total += (len(cells) - len(others) >= 2) * (3 if is_clean else 2)
        return total

    return max(_SEPARATORS, key=score)


def _split(line: str, separator: str) -> list[str]:
    if separator == _SPACES:
        return [text for text, _, _ in _spaced(line)]
    cells = line.split(separator)
    if '"' in line:
        with suppress(csv.Error):
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [tidy(cell) for cell in cells]


def _spaced(line: str) -> list[tuple[str, int, int]]:
    """Cells and where they start and end. A unit stays with its number."""
    cells: list[tuple[str, int, int]] = []
    for match in re.finditer(r'"[^"]*"|[^ \t]+', line[:_LONGEST_SPACED_LINE].expandtabs()):
        text = tidy(match[0].strip('"') if match[0].startswith('"') else match[0])
        if cells and not text[:1].isdigit() and numeral(joined := f"{cells[-1][0]} {text}"):
            cells[-1] = (joined, cells[-1][1], match.end())
        else:
            cells.append((text, *match.span()))
    return cells


def _add_spaced_rows(sheet: Sheet, lines: Sequence[tuple[int, str]]) -> None:
    """Add the rows of a table aligned with spaces. A missing cell is found by its position."""
    check_limit(sum(len(line.split()) for _, line in lines), model.MOST_CELLS, "cells")
    longest = max((len(line.rstrip()) for _, line in lines), default=0)
    check_limit(longest, _LONGEST_SPACED_LINE, "characters in a line")
    split = [(number, line, _spaced(line)) for number, line in lines]

    def is_numeric(cells: list[tuple[str, int, int]]) -> bool:
        numbers = sum(bool(numeral(text)) or is_gap(text) for text, _, _ in cells)
        return numbers >= 2 and 2 * numbers > len(cells)

    words = sum(not is_numeric(cells) for _, _, cells in split)
    check_limit(words, model.MOST_TEXT_ROWS, "lines of text")
    widest = max((cells for _, _, cells in split if is_numeric(cells)), key=len, default=[])
    check_limit(len(widest), model.MOST_COLUMNS, "columns")
    check_limit(len(widest) * len(split), model.MOST_CELLS, "cells")
    for number, line, cells in split:
        texts = [text for text, _, _ in cells]
        if not is_numeric(cells) and not all(map(is_unit, texts)):
            texts = _spaced_headings(line, len(widest))
        elif len(cells) < len(widest) and "  " in line:
            places = [
                min(range(len(widest)), key=lambda i: abs(sum(widest[i][1:]) - start - end))
                for _, start, end in cells
            ]
            if len(set(places)) == len(places):
                placed = dict(zip(places, texts, strict=True))
                texts = [placed.get(index, "") for index in range(len(widest))]
        sheet.add_row(number, dict(enumerate(texts)))


def _spaced_headings(line: str, width: int) -> list[str]:
    """Words gathered into as many headings as there are columns, where that can be done."""
    wide = [tidy(cell) for cell in re.split(r"\s{2,}|\t", line.strip())]
    words = _split(line, _SPACES)
    gathered: list[str] = []
    for word in words[: 4 * model.MOST_COLUMNS]:
        last = quantity_named(gathered[-1]) if gathered else ""
        is_open = bool(gathered) and set(words_of(gathered[-1])) <= FILLER
        is_new = quantity_named(word) not in ("", last) and not is_unit(word)
        is_inside = bool(gathered) and gathered[-1].count("(") > gathered[-1].count(")")
        if gathered and (is_open or is_inside or not (is_new or word.lower() == "total")):
            gathered[-1] += f" {word}"
        else:
            gathered.append(word)
    if re.search("[:=]", line):
        return wide
    for cells in (wide, gathered):
        if len(cells) == width:
            return cells
    # Some programs leave the column of row numbers without a heading.
    is_worded = width - 1 <= len(words) <= width and any(map(quantity_named, words))
    return words if is_worded else wide
