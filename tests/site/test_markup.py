"""Text stays text in the HTML that `markup` builds."""

from xml.etree import ElementTree

import pytest
from markupsafe import Markup, escape

from pumpbook_site.markup import html_document, join, table_row, tag
from support.pages import Reader

TEXTS = ["plain", "a & b", "<b>", "1 > 0", '6" pipe', "6' pipe", "&amp;", "{0} %s"]


@pytest.mark.parametrize("text", TEXTS)
def test_text_is_escaped_as_markupsafe_escapes_it(text):
    safe = str(escape(text))
    assert join(text) == safe
    assert tag("p", [None, (text,)], title=text) == f'<p title="{safe}">{safe}</p>'
    assert table_row("tr.marked", ["td"], [text]) == tag("tr.marked", tag("td", text))


def test_markup_is_kept_as_a_child_and_escaped_as_an_attribute():
    bold = tag("b", "x")
    assert type(bold) is type(join(bold)) is Markup
    assert tag("p", bold, title=bold) == '<p title="&lt;b&gt;x&lt;/b&gt;"><b>x</b></p>'


def test_attributes_are_named_and_left_out():
    box = tag("input.a.b", for_="x", aria_label="", value=0, checked=True, hidden=False, id=None)
    assert box == '<input class="a b" for="x" aria-label="" value="0" checked>'


def test_a_document_starts_with_its_doctype():
    assert html_document(tag("head"), tag("body")).startswith('<!doctype html>\n<html lang="en">')
    report = Reader("workbench").press("tool", "report").press("download").message["download"]
    assert report["text"].startswith("<!doctype html>\n<html")


def test_a_downloaded_chart_is_well_formed_svg():
    text = Reader("workbench").press("_svg", "0-2").message["download"]["text"]
    names = [child.tag.rpartition("}")[2] for child in ElementTree.fromstring(text)]
    assert names == ["rect", "text", "svg", "svg"]
