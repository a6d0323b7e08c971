"""The tables of HTML or of SpreadsheetML 2003, which pump selectors often export as "xls"."""

from html.parser import HTMLParser

from pumpbook.errors import InputError
from pumpbook.io.curves import model
from pumpbook.io.curves.model import Sheet, WorkbookNumber, check_limit

_UNSEEN = ("script", "style", "title", "comment", "xml", "documentproperties", "worksheetoptions")
_LINES = ("p", "div", "br", "caption", "h1", "h2", "h3", "h4")


def read_web_tables(text: str) -> list[Sheet]:
    """One sheet for a web page, or each worksheet. Text outside a table is a row of one cell."""
    check_limit(text.count("<"), model.MOST_ELEMENTS, "parts in this file")
    parser = _TableParser()
    try:
        # An unfinished tag is dropped, as some versions of the parser are slow to close on one.
        parser.feed(f"{text}<tr>")
    except InputError:
        raise
    except (AssertionError, ValueError) as error:
        raise InputError("file", "This HTML or XML is damaged. Save it as xlsx or CSV.") from error
    if parser.is_open or not parser.has_cells:
        problem = "This is HTML or XML with no whole table. Save its table as xlsx or CSV."
        raise InputError("file", problem)
    return model.limited(sheet for sheet in parser.sheets if sheet.rows)


class _TableParser(HTMLParser):
    """`spans` has, for each column, the last line that a merged cell covers."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets, self.unseen = [Sheet("")], ""
        self.cells: dict[int, str] = {}
        self.spans: dict[int, int] = {}
        self.line = self.column = self.next_column = 0
        self.has_cells = self.is_open = self.is_number = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        given = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        self.unseen = self.unseen or (tag if tag in _UNSEEN else "")
        if tag in ("tr", "row", "worksheet") or (tag in _LINES and not self.next_column):
            self._end_row()
            self.line += tag in ("tr", "row")
        if tag == "worksheet":
            self.sheets.append(Sheet(given.get("name", "")))
            self.line, self.spans = 0, {}
        elif tag in ("td", "th", "cell"):
            self._start_cell(given)
        elif tag == "data":
            self.is_number = given.get("type") == "Number"
        elif tag in _LINES:
            self.handle_data(" ")
        elif tag == "sup":
            self.handle_data("^")

    def _start_cell(self, given: dict[str, str]) -> None:
        self.column = int(given["index"]) - 1 if "index" in given else self.next_column
        while self.spans.get(self.column, -1) >= self.line:
            self.column += 1
        self.next_column = self.column + int(given.get("colspan") or 1)
        self.next_column += int(given.get("mergeacross", 0))
        if (down := int(given.get("rowspan") or 1)) > 1:
            covered = range(self.column, min(self.next_column, model.MOST_COLUMNS))
            self.spans |= dict.fromkeys(covered, self.line + down - 1)
        self.has_cells = self.is_open = True

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        self.unseen = "" if tag == self.unseen else self.unseen
        if tag == "data" and self.is_number and self.column in self.cells:
            self.cells[self.column] = WorkbookNumber.of(self.cells[self.column])
        elif tag == "table":
            self._end_row()
            self.is_open, self.spans = False, {}

    def handle_data(self, data: str) -> None:
        before = self.cells.get(self.column, "")
        if self.unseen == "worksheetoptions":
            self.sheets[-1].is_hidden |= data in ("SheetHidden", "SheetVeryHidden")
        elif not (self.unseen or isinstance(before, WorkbookNumber)):
            self.cells[self.column] = f"{before}{data}".lstrip()[: model.LONGEST_CELL]

    def _end_row(self) -> None:
        self.sheets[-1].add_row(self.line, self.cells)
        self.cells, self.column, self.next_column = {}, 0, 0
