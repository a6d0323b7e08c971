"""Each page as a whole HTML file, which shows its example before Python starts."""

import base64
import hashlib
import os
import posixpath
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from markupsafe import Markup

from pumpbook.io.project.json_schema import project_schema
from pumpbook_site.browser import Browser, Device
from pumpbook_site.frame import brand, framed
from pumpbook_site.markup import Child, fold, join, tag
from pumpbook_site.page_registry import PAGES
from pumpbook_site.pages.page import Page
from pumpbook_site.widgets.canvas import Canvas

ADDRESS_SETTING = "PUMPBOOK_SITE_URL"
# Bokeh writes its styles inline. A traced picture is a blob. Nothing else leaves the site's folder.
POLICY = (
    "default-src 'none'; script-src 'self'; worker-src 'self'; connect-src 'self'; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; manifest-src 'self'; "
    "font-src 'self'; "
    "base-uri 'none'; form-action 'none'"
)
_STATIC = files("pumpbook_site") / "static"
_SUGGESTED_ROUTES = ("workbench", "network", "handbook")
# One file, since each further request would hold up those that start Python.
_ALL_STYLES = "static/css/all.css"
_BASE_STYLES = ("site", "frame", "forms", "results")


@dataclass(frozen=True)
class LicenceNotice:
    """One component, the name of its licence and that licence's full text."""

    name: str
    version: str
    licence: str
    text: str


def _styles() -> list[str]:
    """Every style sheet, with the general ones first."""
    found = {each.name.removesuffix(".css") for each in (_STATIC / "css").iterdir()}
    return [*_BASE_STYLES, *sorted(found - set(_BASE_STYLES))]


_IMPORT = re.compile(r'^import .* from "(.+)";\n', re.MULTILINE)


@cache
def _imports(script: str) -> list[str]:
    """The paths of all that a script imports, so that they are fetched together and not in turn."""
    found = []
    text = (_STATIC / "js" / script).read_text("utf-8")
    for path in _IMPORT.findall(text):
        found.append(posixpath.normpath(f"static/js/{path}"))
        found += _imports(path.removeprefix("./")) if path.startswith("./") else []
    return list(dict.fromkeys(found))


@cache
def _early_script() -> str:
    """early.js and its imports as one block, without their comments."""
    paths = [path.removeprefix("static/") for path in _imports("early.js")]
    text = "".join((_STATIC / path).read_text("utf-8") for path in (*paths, "js/early.js"))
    code = re.sub(r"(?m)^ *(//.*\n|/\*\*.*\*/\n|export )?", "", _IMPORT.sub("", text))
    return f'"use strict";{{{code}}}'


def _allowing(script: str, *sources: str) -> str:
    """The policy for a page that runs only this inline script, and those from `sources`."""
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    allowed = " ".join((*sources, f"'sha256-{digest}'"))
    return POLICY.replace("script-src 'self'", f"script-src {allowed}")


def _head(title: str, description: str, policy: str, *more: Child) -> Markup:
    return tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"{title} · pumpbook"),
        tag("meta", name="description", content=description),
        tag("meta", name="theme-color", content="#0b6e8a"),
        more,
    )


def _assets(root: str) -> Markup:
    return join(
        tag("link", rel="icon", href=f"{root}icon.svg"),
        tag("link", rel="manifest", href=f"{root}manifest.webmanifest"),
        tag("link", rel="stylesheet", href=root + _ALL_STYLES),
    )


def _document(head: Markup, body: Markup, **attributes: str) -> str:
    # Adding text to Markup would escape the text.
    return f"<!doctype html>\n{tag('html', head, body, lang='en', **attributes)}"


def _opened(route: str, preset: str) -> Page:
    """A page as a new reader finds it, whose locale has this system of units."""
    browser = Browser()
    browser.device = Device(locale_units=preset)
    page = PAGES[route](browser)
    page.open({})
    page.finish_work()
    return page


def _live_document(route: str) -> str:
    """The page in SI. It holds a copy in US units, which early.js shows to those who use them."""
    page, in_us = _opened(route, "si"), _opened(route, "us")
    root = page.root
    early = tag("script", Markup(_early_script()))  # a style sheet before it would delay it
    # The worker's own scripts go first, since its downloads wait for them.
    scripts = (
        tag("script", type="module", src=f"{root}static/js/page.js"),
        (
            tag("link", rel="modulepreload", href=root + path, fetchpriority="low")
            for path in _imports("page.js")
        ),
    )
    body = tag(
        "body",
        tag(
            "aside",
            tag("progress", max=1, value=0, aria_label="Loading"),
            tag("span", "Starting the calculators"),
            id="progress",
        ),
        tag("noscript", tag("p.banner", "This is the example. Turn on JavaScript to calculate.")),
        tag("div", id="banners", role="alert"),
        tag("div", framed(page, Canvas(page.units, root, static=True)), id="app"),
        tag(
            "template",
            framed(in_us, Canvas(in_us.units, root, static=True)),
            id="in-us-units",
            data_units=str(in_us.units),
        ),
        tag("p", tag("span", role="status"), tag("span"), id="offline"),
    )
    policy = _allowing(_early_script(), "'self'")
    head = _head(page.title, page.description, policy, early, _assets(root), scripts)
    return _document(
        head,
        body,
        data_state="loading",
        data_root=root,
        data_units=str(page.units),
        data_route=page.route,
        data_routes=" ".join(PAGES),
    )


def _licences(notices: Sequence[LicenceNotice], wheel: str) -> str:
    about = "pumpbook is free software under the MIT licence. It ships with this software."
    texts = (
        fold(
            f"licence-{index}", f"{each.name} {each.version}: {each.licence}", tag("pre", each.text)
        )
        for index, each in enumerate(notices)
    )
    library = tag(
        "section.block.prose",
        tag("h2", "pumpbook for Python"),
        tag(
            "p",
            "The code of this site is also a Python library and a command: ",
            tag("a", wheel.rpartition("/")[2], href=f"../{wheel}"),
            ". To install it, give that link's address to pip, or to micropip in JupyterLite.",
        ),
    )
    heading = tag("div.heading", tag("h1", "Licences"), tag("p", about))
    main = tag("main", heading, tag("div.block", texts), library)
    body = tag("body", tag("header.site", brand("../")), main)
    return _document(_head("Licences", about, POLICY, _assets("../")), body, data_state="ready")


def _not_found(pages: Sequence[Page]) -> str:
    """The 404 page. It is served at any depth, so it stands alone and finds the root by script."""
    script, style = (
        (_STATIC / name).read_text("utf-8") for name in ("js/not-found.js", "css/site.css")
    )
    links = (
        tag(
            "li",
            tag("a", page.title, href=f"../{page.route}/", data_route=page.route),
            hidden=page.route not in _SUGGESTED_ROUTES,
        )
        for page in pages
        if page.route
    )
    main = tag(
        "main",
        tag("h1", "There is no such page"),
        tag(
            "p",
            "The address may be mistyped. Try one of these, or ",
            tag("a", "see every calculator", href="../", data_route=""),
            ".",
        ),
        tag("ul", links),
    )
    layout = (
        "main{display:grid;gap:1rem;max-width:36rem;margin:auto;padding:3rem 1rem}li{margin:1rem 0}"
    )
    more = tag("link", rel="icon", href="data:,"), tag("style", Markup(style + layout))
    head = _head("No such page", "There is no page at this address.", _allowing(script), more)
    return _document(head, tag("body", main, tag("script", Markup(script))), data_state="error")


def _sitemap(address: str) -> str:
    folders = (f"{route}/".lstrip("/") for route in (*PAGES, "licences"))
    urls = (tag("url", tag("loc", f"{address.rstrip('/')}/{folder}")) for folder in folders)
    listing = tag("urlset", urls, xmlns="http://www.sitemaps.org/schemas/sitemap/0.9")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{listing}\n'


def static_documents(notices: Sequence[LicenceNotice], wheel: str) -> dict[str, str]:
    """Each document, by its path in the site. `wheel` is the path of pumpbook's wheel."""
    pages = [make(Browser()) for make in PAGES.values()]
    return {
        **{f"{route}/index.html".lstrip("/"): _live_document(route) for route in PAGES},
        "licences/index.html": _licences(notices, wheel),
        _ALL_STYLES: "".join((_STATIC / "css" / f"{n}.css").read_text("utf-8") for n in _styles()),
        "404.html": _not_found(pages),
        "sitemap.xml": _sitemap(os.environ.get(ADDRESS_SETTING, "")),
        "project.schema.json": project_schema(),
    }
