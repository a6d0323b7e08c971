"""The sheets of an Excel 97 to 2003 workbook, through xlrd."""

import io
from collections.abc import Iterator

import xlrd

from pumpbook.errors import InputError
from pumpbook.io.curves import model
from pumpbook.io.curves.model import DAMAGED, ENCRYPTED, Sheet, WorkbookNumber, check_limit


def xls_sheets(data: bytes) -> Iterator[Sheet]:
    # An xlsx workbook that has a password is kept in the same kind of file.
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("file", ENCRYPTED)
    log = io.StringIO()
    if data.startswith(xlrd.compdoc.SIGNATURE):
        _refuse_rings(xlrd.compdoc.CompDoc(data, log))
    try:
        book = xlrd.open_workbook(file_contents=data, logfile=log, on_demand=True, ragged_rows=True)
    except xlrd.XLRDError as error:
        raise InputError("file", ENCRYPTED if "encrypted" in str(error) else DAMAGED) from error
    check_limit(book.nsheets, model.MOST_SHEETS, "sheets")
    as_text = {
        xlrd.XL_CELL_TEXT: str,
        xlrd.XL_CELL_NUMBER: WorkbookNumber.of,
        xlrd.XL_CELL_ERROR: xlrd.error_text_from_code.__getitem__,
    }
    lines = 0
    for each in book:
        lines += each.nrows
        check_limit(lines, model.MOST_ELEMENTS, "rows, with the blank ones")
        sheet = Sheet(each.name, is_hidden=bool(each.visibility))
        for index in filter(each.row_len, range(each.nrows)):
            row = enumerate(zip(each.row_types(index), each.row_values(index), strict=True))
            sheet.add_row(
                index + 1, {i: as_text[k](value) for i, (k, value) in row if k in as_text}
            )
        book.unload_sheet(each.number)
        yield sheet


def _refuse_rings(file: xlrd.compdoc.CompDoc) -> None:
    """xlrd would follow a ring of a small workbook's sectors for ever."""
    for entry in file.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < file.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise InputError("file", DAMAGED)
                seen.add(sector)
                sector = file.SSAT[sector]
