"""Take the pictures in docs/pictures, by following docs/sizing.md in the built site.

Run with the dev extra and Chromium installed: python scripts/take_pictures.py
"""

import io
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import FloatRect, Page, expect, sync_playwright

from pumpbook_build.assemble import assemble

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from support.browser import chromium_path, serving, watched_page  # noqa: E402
from support.pages import settled  # noqa: E402
from support.sizing import STEPS, Enter, Press  # noqa: E402

PATIENCE = 240_000  # ms
# After each step: the picture's name, the elements that it spans, and its margin in pixels.
PICTURES = {
    3: ("pipes", ['#inputs h2:text-is("Discharge line")', '[id="row-discharge.2"]'], 12),
    4: ("head", ['#results section:has(h2:has-text("Head by category"))'], 4),
    7: ("curves", ["#chart-0"], 0),
    8: ("warning", ["#checks"], 4),
    11: (
        "report",
        ['.sheet :text("Pump system calculation")', '.sheet dl:has-text("Operating flow")'],
        12,
    ),
}


def save(page: Page, name: str, clip: FloatRect | None = None) -> None:
    page.mouse.move(0, 0)
    page.wait_for_timeout(1500)  # Charts are drawn after the answer, and give no sign when done.
    picture = Image.open(io.BytesIO(page.screenshot(clip=clip))).convert("RGB")
    palette = picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    palette.save(ROOT / "docs" / "pictures" / f"{name}.png", optimize=True)


def around(page: Page, selectors: list[str], margin: int) -> FloatRect:
    boxes = [box for each in selectors if (box := page.locator(each).first.bounding_box())]
    left, top = min(box["x"] for box in boxes), min(box["y"] for box in boxes)
    width = max(box["x"] + box["width"] for box in boxes) - left + 2 * margin
    height = max(box["y"] + box["height"] for box in boxes) - top + 2 * margin
    return {"x": left - margin, "y": top - margin, "width": width, "height": height}


def make(page: Page, move: Enter | Press) -> None:
    if isinstance(move, Enter):
        box = page.locator(f'[name="{move.field}"]').first
        if not box.is_visible():
            page.locator("details", has=box).last.locator("summary").first.click()
        box.fill(move.text)
        box.blur()
    else:
        value = f'[data-value="{move.value}"]' if move.value else ""
        page.locator(f'[data-action="{move.action}"]{value}').first.click()
    settled(page)


def take_pictures(page: Page) -> None:
    page.set_viewport_size({"width": 1280, "height": 1215})
    page.goto("workbench/")
    expect(settled(page).locator("#chart-0 canvas").first).to_be_visible()
    save(page, "workbench")
    # Tall enough that nothing scrolls.
    page.set_viewport_size({"width": 1100, "height": 2600})
    for number, moves in STEPS.items():
        for move in moves:
            make(page, move)
        if number in PICTURES:
            name, selectors, margin = PICTURES[number]
            save(page, f"sizing-{name}", around(page, selectors, margin))


def main() -> None:
    expect.set_options(timeout=PATIENCE)
    with serving(assemble()) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        with watched_page(
            browser, server.url, service_workers="block", device_scale_factor=1.5
        ) as page:
            take_pictures(page)


if __name__ == "__main__":
    main()
