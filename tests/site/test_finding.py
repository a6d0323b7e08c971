import re
from itertools import product
from urllib.parse import urljoin

import pytest

from pumpbook_site.documents import ADDRESS_SETTING, static_documents
from pumpbook_site.page_registry import PAGES
from pumpbook_site.search import search
from pumpbook_site.widgets import mathml
from pumpbook_site.widgets.share import qr_code
from support.pages import Reader

WHEEL = "wheels/pumpbook-1-py3-none-any.whl"


@pytest.fixture(scope="module")
def documents():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(ADDRESS_SETTING, "https://example.org/book")
        return static_documents([], WHEEL)


@pytest.mark.parametrize(
    ("query", "route"),
    [
        ("TDH", "workbench"),
        ("head loss", "pipe-friction"),
        ("pressure drop", "pipe-friction"),
        ("cavitation", "npsh-available"),
        ("cavitation", "handbook/npsh"),
        ("vfd", "affinity"),
        ("surge", "water-hammer"),
        ("affinity laws", "affinity"),
        ("m3/h to gpm", "unit-converter"),
        ("psi to feet", "head-pressure"),
        ("npsh calculator", "npsh-available"),
        ("what is npsh", "handbook/npsh"),
        ("how to size a pump", "handbook/selecting-a-pump"),
        ("import curve", "workbench"),
        ("PRV", "control-valve"),
        ("moo", "moody-chart"),
        ("epanet", "network"),
        ("lift station", "wet-well"),
        ("btu to gpm", "heat-flow"),
        ("expansion tank", "heat-flow"),
        ("metering pump", "dosing"),
        ("cattle", "solar-pump"),
        ("hydrant test", "fire-flow"),
        ("WSFU", "peak-demand"),
        ("VFD payback", "drive-savings"),
    ],
)
def test_search_knows_other_names(query, route):
    assert route in [hit.route for hit in search(query)[:5]]


def test_search_is_on_every_page():
    reader = Reader("water").type("_find", "zzzz")
    assert "Nothing matches" in reader.text
    assert 'href="../moody-chart/"' in reader.type("_find", "moody").html


def test_every_page_has_its_own_title_and_description_and_is_in_the_sitemap(documents):
    pages = [documents[f"{route}/index.html".lstrip("/")] for route in PAGES]
    for pattern in ("<title>(.+?)</title>", 'name="description" content="(.+?)"'):
        assert len({re.search(pattern, page)[1] for page in pages}) == len(pages)
    assert "<loc>https://example.org/book/water/</loc>" in documents["sitemap.xml"]
    assert documents["sitemap.xml"].count("<loc>") == len(pages) + 1


def test_every_link_leads_to_a_page(documents):
    for path, text in documents.items():
        for href in re.findall(r'<a [^>]*?href="([^"#]+)', text) if path != "404.html" else ():
            target = urljoin(f"/{path}", href)[1:]
            assert target == WHEEL or f"{target}index.html" in documents, (path, href)


def test_every_page_begins_with_its_doctype(documents):
    pages = [text for path, text in documents.items() if path.endswith(".html")]
    assert {page.partition(" lang")[0] for page in pages} == {"<!doctype html>\n<html"}


def test_no_page_repeats_an_id_or_a_results_name(documents):
    for path, text in documents.items():
        # The template is the page again, in US units. Only one of the two is ever shown.
        for copy, name in product(text.split("<template"), ("id", "data-result")):
            found = re.findall(rf' {name}="([^"]+)"', copy)
            assert len(found) == len(set(found)), path


def test_a_qr_code_has_its_finder_patterns_and_a_limit():
    # Ten bytes fit the smallest code: 21 modules, with a quiet zone of 4 on each side.
    code = qr_code("http://a.b")
    assert 'viewBox="0 0 29 29"' in code
    assert all(f"M{x} {y}h" in code for x, y in ((4, 4), (24, 4), (4, 24)))
    assert qr_code("x" * 2953)
    assert qr_code("x" * 2954) is None


@pytest.mark.parametrize(
    ("expression", "shown"),
    [
        ("a - (b + c)", "a−(b+c)"),
        ("(a + b) * c", "(a+b)·c"),
        ("(a * b)**2", "(a·b)2"),
        ("-(a + b)", "−(a+b)"),
        ("Delta_p / rho", "Δpρ"),
    ],
)
def test_formulas_keep_their_brackets(expression, shown):
    assert re.sub("<[^>]+>", "", mathml.with_symbols(expression)) == shown


def test_a_negative_number_is_bracketed():
    assert (
        re.sub("<[^>]+>", "", mathml.with_numbers("a - b", {"a": ("1", ""), "b": ("-2", "")}))
        == "1−(−2)"
    )
