"""Times the reading of a 12-page data sheet, as a ratio to the PDF library's bare walk of it.

Run it with `PYTHONPATH=tests .venv/bin/python benchmarks/data_sheets.py [sheet.pdf ...]`.
"""

import random
import sys
from collections.abc import Callable
from pathlib import Path
from time import process_time

from playa.document import Document

from pumpbook import read_curves
from support import data_sheets as sheets

TARGET = 3.0


def generated_sheet() -> bytes:
    """Four pages of charts, four of text and four of dimension drawings."""
    chance = random.Random(1)
    words = "Stainless steel casing with a mechanical seal, for liquids up to 120 °C"
    prose = "".join(sheets.text(60, 780 - 12 * row, words) for row in range(60))
    corners = ((chance.uniform(60, 500), chance.uniform(100, 700)) for _ in range(2500))
    drawing = "".join(sheets.line([(x, y), (x + 9, y + 4), (x + 12, y)]) for x, y in corners)
    charts = [sheets.selector_page(), sheets.family_page()]
    return sheets.pdf_file(*charts * 2, *[prose, drawing] * 4)


def walk(content: bytes) -> None:
    document = Document(content)
    for page in document.pages:
        for _ in page.flatten():
            pass


def seconds(work: Callable[[bytes], object], content: bytes) -> float:
    times = []
    for _ in range(3):
        start = process_time()
        work(content)
        times.append(process_time() - start)
    return min(times)


def main() -> int:
    files = {name: Path(name).read_bytes() for name in sys.argv[1:]}
    ratios = []
    for name, content in (files or {"Generated, 12 pages": generated_sheet()}).items():
        bare, whole = seconds(walk, content), seconds(read_curves, content)
        ratios.append(whole / bare)
        print(f"{name}: {whole:.2f} s, {ratios[-1]:.1f} × the bare walk (target {TARGET:g})")
    return int(max(ratios) > TARGET)


if __name__ == "__main__":
    sys.exit(main())
