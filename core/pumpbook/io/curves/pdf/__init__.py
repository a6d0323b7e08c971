"""Pump curves from makers' data sheets in PDF.

`document` opens the file, and `marks` lists what a page draws: its `text` and its `paths`. Rows of
numbers become `axes`, which are given `titles` and grouped into `charts`. A chart's strokes and
`markers` become `lines`, which get `labels`, `meanings` and `links` to their head curves. `choice`
turns chosen curves into a `Curve`, and `reading` chooses all that are certain.

Importing this package, `model` or `choice` does not import the PDF library.
"""

LARGEST_PDF = 30_000_000
MOST_PAGES = 200
# Bytes of drawing, fonts and structure, once unpacked. Pictures are never unpacked.
LARGEST_UNPACKED = 60_000_000
LARGEST_PAGE = 8_000_000
MOST_OPERATIONS = 200_000
MOST_POINTS = 400_000
DEEPEST_FORM = 16
MOST_FAULTY_PAGES = 5


def is_pdf(content: bytes | str) -> bool:
    """Whether this is the start of a PDF file. A few stray bytes may come before its header.

    >>> is_pdf(b"%PDF-1.7"), is_pdf(b"Flow,Head")
    (True, False)
    """
    if not isinstance(content, bytes) or content.startswith(b"PK\x03\x04"):
        return False
    return content.startswith(b"%PDF-") or any(b"%%PDF-%d." % n in content[:1024] for n in (1, 2))
