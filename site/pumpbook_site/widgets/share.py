"""Ways to share a page: its link, an iframe snippet and a QR code."""

from markupsafe import Markup

from pumpbook_site.links import write_fragment
from pumpbook_site.markup import button, tag
from pumpbook_site.pages.page import Page

# What the largest QR code holds, in bytes.
LONGEST_FOR_QR = 2953
_QUIET_ZONE = 4


def page_url(page: Page, **more: str) -> str:
    fragment = write_fragment(page.link() | more)
    folder = f"{page.route}/" if page.route else ""
    return f"{page.browser.site_url}{folder}{'#' if fragment else ''}{fragment}"


def iframe_snippet(page: Page) -> str:
    source = page_url(page, embed="1")
    frame = tag("iframe", src=source, title=page.title, width="100%", height=720, style="border:0")
    return str(frame)


def qr_code(text: str) -> Markup | None:
    """As SVG; None if the text is too long for one."""
    import segno  # only those who share need wait for it

    if len(text.encode()) > LONGEST_FOR_QR:
        return None
    # Scoring all eight masks takes seconds in the browser for a long link, and any one scans.
    rows = segno.make_qr(text, error="L", mask=2).matrix
    path = "".join(
        f"M{x + _QUIET_ZONE} {y + _QUIET_ZONE}h1v1h-1z"
        for y, row in enumerate(rows)
        for x, is_dark in enumerate(row)
        if is_dark
    )
    size = len(rows) + 2 * _QUIET_ZONE
    return tag(
        "svg",
        tag("rect", width=size, height=size, fill="#fff"),
        tag("path", d=path, fill="#000"),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {size} {size}",
        shape_rendering="crispEdges",
        role="img",
        aria_label="QR code of the link",
    )


def share_dialog(page: Page) -> Markup:
    url = page_url(page)
    code = qr_code(url)
    return tag(
        "dialog.share",
        tag(
            "div.bar",
            tag("h2", "Share", id="share-title"),
            button("×", "_dismiss", style=".icon.quiet", aria_label="Close"),
        ),
        tag("p.note", "The link holds every input. Nothing is sent to a server."),
        tag("p.note", note) if (note := page.link_note()) else None,
        tag("div.box", tag("input", type="text", value=url, readonly=True, aria_label="Link")),
        tag(
            "div.actions",
            tag("button.main", "Copy link", type="button", data_copy=url),
            tag("button", "Copy iframe snippet", type="button", data_copy=iframe_snippet(page)),
            button("Download QR code", "_qr") if code else None,
        ),
        tag("p.note", id="copied", role="status", data_keep=True),
        code or tag("p.note", "This link is too long for a QR code. Share the file instead."),
        id="share",
        aria_labelledby="share-title",
    )
