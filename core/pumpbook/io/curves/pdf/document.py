"""A data sheet, opened from its bytes and read a page at a time."""

from itertools import islice

from playa.page import Page

from pumpbook.errors import InputError
from pumpbook.io.curves import pdf
from pumpbook.io.curves.pdf.guards import Allowance, BoundedDocument, guarded
from pumpbook.io.curves.pdf.marks import displayed, read_marks
from pumpbook.io.curves.pdf.model import OfferedDetails, SheetPage
from pumpbook.io.curves.pdf.page import page_from

_FEWER_PAGES = "Print only the pages with the curve to a new PDF."


class DataSheet:
    """A PDF file. One that is too large, encrypted or damaged is refused with an InputError."""

    def __init__(self, content: bytes) -> None:
        if len(content) > pdf.LARGEST_PDF:
            raise InputError("", f"This PDF is over {pdf.LARGEST_PDF // 10**6} MB. {_FEWER_PAGES}")
        if not pdf.is_pdf(content):
            raise InputError("", "This file is not a PDF. Choose the maker's data sheet.")
        # The library would read what is left, and a page with its drawing lost looks empty.
        if content.rfind(b"startxref") <= content.rfind(b" 0 obj"):
            raise InputError("", "This PDF is damaged: its end is missing. Download it again.")
        self._allowance = Allowance()
        self._read: dict[int, SheetPage] = {}
        with guarded(self._allowance, "This PDF is damaged."):
            self._document = BoundedDocument(content, self._allowance)
            self._pages = list(islice(self._document.pages.page_objects, pdf.MOST_PAGES + 1))
            if not self._pages:
                raise ValueError("No page was found.")
        if len(self._pages) > pdf.MOST_PAGES:
            raise InputError("", f"This PDF has over {pdf.MOST_PAGES} pages. {_FEWER_PAGES}")

    @property
    def page_count(self) -> int:
        return len(self._pages)

    @property
    def offered(self) -> OfferedDetails:
        """The details on all the pages that have been read."""
        return sum((self._read[index].offered for index in sorted(self._read)), OfferedDetails())

    def read_page(self, index: int) -> SheetPage:
        """A page, counted from 0. One that cannot be read has a `fault`, and no charts."""
        if index not in self._read:
            self._read[index] = self._page(index)
        return self._read[index]

    def _page(self, index: int) -> SheetPage:
        (number, attributes), width, height = self._pages[index], 612.0, 792.0
        try:
            if sum(bool(page.fault) for page in self._read.values()) >= pdf.MOST_FAULTY_PAGES:
                raise InputError("", f"Too many other pages could not be read. {_FEWER_PAGES}")
            with guarded(self._allowance, "It is damaged."):
                page = Page(self._document, number, attributes, None, index)
                _, _, width, height = displayed(page)[1]
                marks = read_marks(page)
            return page_from(marks, index, width, height)
        except InputError as error:
            return SheetPage(index, width, height, fault=str(error.problem))
