"""The sheets of a workbook. Those of xlsx are read here, and those of ods and xls by libraries."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree
from xml.parsers import expat

from pumpbook.errors import InputError
from pumpbook.io.curves import model
from pumpbook.io.curves.model import DAMAGED, Sheet, WorkbookNumber, check_limit


def read_workbook(data: bytes) -> list[Sheet]:
    """A library is imported only once its format is met, as the browser must fetch it."""
    if not data.startswith(b"PK"):
        from pumpbook.io.curves.xls import xls_sheets

        sheets = xls_sheets(data)
    else:
        with _damage_refused():
            archive = _Archive(data)
        sheets = _xlsx_sheets(archive)
        if "content.xml" in archive.names:
            from pumpbook.io.curves.ods import ods_sheets

            sheets = ods_sheets(archive.part)
    with _damage_refused():
        return model.limited(sheets)


@contextmanager
def _damage_refused() -> Iterator[None]:
    """The libraries raise errors of every class at damage."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError("file", DAMAGED) from error


class _Archive:
    """The zip file of a workbook. It counts what it unpacks, as stated sizes may be false."""

    def __init__(self, data: bytes) -> None:
        self.zip = zipfile.ZipFile(io.BytesIO(data))
        self.names = {name.lower().replace("\\", "/"): name for name in self.zip.namelist()}
        self.room, self.elements, self.depth = model.LARGEST_UNPACKED, 0, 0

    def part(self, path: str) -> bytes:
        """An XML part, once it is known to be within the limits."""
        member = self.zip.getinfo(self.names[path.lower()])
        # Other methods cannot be stopped part way.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("file", DAMAGED)
        with self.zip.open(member) as file:
            data = file.read(self.room + 1)
        self.room -= len(data)
        if self.room < 0:
            size = f"{model.LARGEST_UNPACKED / 1e6:g} MB"
            raise InputError("file", f"It unpacks to over {size}. Save the curve's sheet alone.")
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._enter, self._leave
        parser.StartDoctypeDeclHandler = self._refuse_entities
        parser.Parse(data, True)
        return data

    def tree(self, path: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.part(path))

    def _enter(self, name: str, attributes: dict[str, str]) -> None:
        check_limit(self.depth, 100, "levels in this workbook")
        self.elements, self.depth = self.elements + 1, self.depth + 1
        check_limit(self.elements, model.MOST_ELEMENTS, "parts in this workbook")

    def _leave(self, name: str) -> None:
        self.depth -= 1

    def _refuse_entities(self, name: str, system: object, public: object, has_subset: int) -> None:
        if has_subset:
            raise InputError("file", DAMAGED)


def _xlsx_sheets(archive: _Archive) -> Iterator[Sheet]:
    """openpyxl is not used, as it needs numpy in the browser and finds no sheet in Strict xlsx."""
    paths, strings = {}, []
    for link in archive.tree("xl/_rels/workbook.xml.rels"):
        kind, target = link.attrib["Type"], link.attrib["Target"]
        path = target[1:] if target.startswith("/") else f"xl/{target}"
        paths[link.attrib["Id"]] = path if kind.endswith("/worksheet") else ""
        if kind.endswith("/sharedStrings") and path.lower() in archive.names:
            strings = [_xlsx_text(each) for each in archive.tree(path).iterfind("{*}si")]
    listed = archive.tree("xl/workbook.xml").findall(".//{*}sheet")
    check_limit(len(listed), model.MOST_SHEETS, "sheets")
    for entry in listed:
        if path := next(paths[value] for key, value in entry.items() if key.endswith("}id")):
            sheet = Sheet(
                entry.attrib["name"], is_hidden="hidden" in entry.get("state", "").lower()
            )
            line = 0
            for row in archive.tree(path).iterfind(".//{*}row"):
                line = int(row.get("r", line + 1))
                sheet.add_row(line, _xlsx_cells(sheet, row, strings))
            yield sheet


def _xlsx_cells(sheet: Sheet, row: ElementTree.Element, strings: list[str]) -> dict[int, str]:
    cells: dict[int, str] = {}
    column = -1
    for cell in row.iterfind("{*}c"):
        letters = re.sub("[^A-Z]", "", cell.get("r", "")[:4])[::-1]
        place = sum((ord(letter) - ord("A") + 1) * 26**i for i, letter in enumerate(letters))
        column = place - 1 if place else column + 1
        parts = {part.tag.rpartition("}")[2]: part for part in cell}
        kind, value = cell.get("t", "n"), parts["v"].text if "v" in parts else ""
        value = _xlsx_text(parts["is"]) if "is" in parts else value
        if value and kind == "n":
            cells[column] = WorkbookNumber.of(value)
        elif value and kind != "b":
            cells[column] = strings[int(value)] if kind == "s" else value
        sheet.uncalculated += "f" in parts and not value and kind != "str"
    return cells


def _xlsx_text(string: ElementTree.Element) -> str:
    """Plain text and styled runs, without the guides to pronunciation."""
    return "".join(t.text or "" for path in ("{*}t", "{*}r/{*}t") for t in string.iterfind(path))
