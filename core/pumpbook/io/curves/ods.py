"""The sheets of an OpenDocument spreadsheet, through odfpy."""

import io
from collections.abc import Callable, Iterator
from typing import Any
from xml import sax

from odf import load, opendocument

from pumpbook.errors import InputError
from pumpbook.io.curves import model
from pumpbook.io.curves.model import ENCRYPTED, Sheet, WorkbookNumber, check_limit

# odfpy takes about two seconds for this many. A filled cell is two elements.
_MOST_ELEMENTS = 50_000
_TOO_LARGE = (
    f"This ods file has over {_MOST_ELEMENTS:,} parts, which is about 20,000 cells. "
    "Save it as xlsx or CSV, or keep only the curve that you need."
)


def ods_sheets(part: Callable[[str], bytes]) -> Iterator[Sheet]:
    """`part` unpacks one file of the archive, within the limits."""
    if b"encryption-data" in part("META-INF/manifest.xml"):
        raise InputError("file", ENCRYPTED)
    content = part("content.xml")
    if content.count(b"</") + content.count(b"/>") > _MOST_ELEMENTS:
        raise InputError("file", _TOO_LARGE)
    # odfpy's own `load` unpacks every part, with no limit, and passes over damage.
    document = opendocument.OpenDocument("", add_generator=False)
    document._parsing = "content.xml"
    parser, loader = sax.make_parser(), _RowLoader(document)
    parser.setFeature(sax.handler.feature_namespaces, True)
    parser.setContentHandler(loader)
    parser.parse(io.BytesIO(content))
    yield from loader.sheets


class _RowLoader(load.LoadParser):  # type: ignore[misc]
    """Takes each row as odfpy finishes it, so that a limit is met before the rest is loaded."""

    def __init__(self, document: Any) -> None:
        super().__init__(document)
        self.sheets: list[Sheet] = []
        self.hidden_styles: set[str] = set()
        self.sheet, self.line = Sheet(""), 1

    def endElementNS(self, tag: tuple[str, str], qname: str) -> None:  # noqa: N802
        element = self.parent if self.parse else None
        super().endElementNS(tag, qname)
        if element is None:
            return
        if tag[1] == "table-properties" and element.getAttribute("display") == "false":
            self.hidden_styles.add(element.parentNode.getAttribute("name"))
        elif tag[1] == "table-row":
            cells = _cells(self.sheet, element)
            repeats = int(element.getAttribute("numberrowsrepeated") or 1)
            for repeat in range(repeats if cells else 0):
                self.sheet.add_row(self.line + repeat, cells)
            self.line += repeats
        elif tag[1] == "table":
            self.sheet.name = element.getAttribute("name") or ""
            self.sheet.is_hidden = element.getAttribute("stylename") in self.hidden_styles
            self.sheets = model.limited([*self.sheets, self.sheet])
            self.sheet, self.line = Sheet(""), 1


def _cells(sheet: Sheet, row: Any) -> dict[int, str]:
    cells: dict[int, str] = {}
    column = 0
    for cell in (each for each in row.childNodes if each.tagName.endswith("table-cell")):
        given = {name: value for (_, name), value in cell.attributes.items()}
        text = " ".join(_text(each) for each in cell.childNodes if each.tagName == "text:p")
        # A formula that failed has a value of zero, and shows its error.
        if "value" in given and not text.startswith(("#", "Err:")):
            text = WorkbookNumber.of(given["value"])
        sheet.uncalculated += "formula" in given and not text and not cell.childNodes
        start, column = column, column + int(given.get("number-columns-repeated", 1))
        if model.tidy(text):
            check_limit(column, model.MOST_COLUMNS, "columns")
            cells |= dict.fromkeys(range(start, column), text)
    return cells


def _text(node: Any) -> str:
    """An element with no children is a space, a tab or a line break."""
    return getattr(node, "data", "") or "".join(map(_text, node.childNodes)) or " "
