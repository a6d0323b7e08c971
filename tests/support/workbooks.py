"""Small xlsx, xls and ods files."""

import io
import zipfile
from xml.sax.saxutils import escape

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def workbook(sheets, replaced=None):
    """`sheets` has rows of text, numbers and None by sheet name. `replaced` has parts by path."""
    strings, parts = [], {}

    def cell(column, line, value):
        place = f"{chr(ord('A') + column)}{line}"
        if not isinstance(value, str):
            return "" if value is None else f'<c r="{place}"><v>{value!r}</v></c>'
        strings.append(f"<si><t>{escape(value)}</t></si>")
        return f'<c r="{place}" t="s"><v>{len(strings) - 1}</v></c>'

    listed = ""
    links = f'<Relationship Id="s" Type="{LINKS}/sharedStrings" Target="sharedStrings.xml"/>'
    for n, (name, rows) in enumerate(sheets.items(), 1):
        body = "".join(
            f'<row r="{line}">{"".join(cell(i, line, v) for i, v in enumerate(row))}</row>'
            for line, row in enumerate(rows, 1)
        )
        sheet = f'<worksheet xmlns="{MAIN}"><sheetData>{body}</sheetData></worksheet>'
        parts[f"xl/worksheets/sheet{n}.xml"] = sheet
        listed += f'<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>'
        links += f'<Relationship Id="r{n}" Type="{LINKS}/worksheet" '
        links += f'Target="worksheets/sheet{n}.xml"/>'
    parts |= {
        "xl/workbook.xml": f'<workbook xmlns:r="{LINKS}"><sheets>{listed}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
        "xl/sharedStrings.xml": f'<sst xmlns="{MAIN}">{"".join(strings)}</sst>',
    }
    return zipped(parts | (replaced or {}))


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, text in parts.items():
            archive.writestr(zipfile.ZipInfo(path), text, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def xls_workbook(sheets, hidden=()):
    """An Excel 97 workbook, written by xlwt."""
    import xlwt

    book, data = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name in hidden)
        for line, row in enumerate(rows):
            for column, value in enumerate(row):
                if value == "#DIV/0!":
                    sheet.row(line).set_cell_error(column, value)
                elif value is not None:
                    sheet.write(line, column, value)
    book.save(data)
    return data.getvalue()


def ods_row(values, repeats=1, width=1):
    """`width` repeats the last cell. The row ends in blank cells, as LibreOffice's rows do."""
    cells = []
    for index, value in enumerate(values, 1):
        count = width if index == len(values) else 1
        start = f'<table:table-cell table:number-columns-repeated="{count}"'
        if isinstance(value, int | float):
            start += f' office:value-type="float" office:value="{value}"'
            value = str(round(value))
        cells.append(f"{start}><text:p>{escape(value or '')}</text:p></table:table-cell>")
    blank = '<table:table-cell table:number-columns-repeated="16000"/>'
    start = f'<table:table-row table:number-rows-repeated="{repeats}">'
    return f"{start}{''.join(cells)}{blank}</table:table-row>"


def ods_workbook(sheets, hidden=(), replaced=None):
    """A row is a list of values, or its XML."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    tables = "".join(
        f'<table:table table:name="{name}" table:style-name="{"off" if name in hidden else "on"}">'
        + "".join(row if isinstance(row, str) else ods_row(row) for row in rows)
        + f"{ods_row([], 1_000_000)}</table:table>"
        for name, rows in sheets.items()
    )
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f"<office:document-content {spaces}><office:automatic-styles>"
        '<style:style style:name="off" style:family="table">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
        "</office:document-content>",
    }
    return zipped(parts | (replaced or {}))
