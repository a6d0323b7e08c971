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
        # xlrd would follow a ring of short sectors for ever.
        file = xlrd.compdoc.CompDoc(data, log)
        links = [e.first_SID for e in file.dirlist if e.etype == 2 and 0 < e.tot_size < 4096]
        links += [sector for sector in file.SSAT if sector > 0]
        if len(set(links)) < len(links) or file.min_size_std_stream != 4096:
            raise InputError("file", DAMAGED)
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
    for each in book:
        sheet = Sheet(each.name, is_hidden=bool(each.visibility))
        for index in range(each.nrows):
            row = enumerate(zip(each.row_types(index), each.row_values(index), strict=True))
            sheet.add_row(
                index + 1, {i: as_text[k](value) for i, (k, value) in row if k in as_text}
            )
        book.unload_sheet(each.number)
        yield sheet
