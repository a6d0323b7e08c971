"""What leads the workbench's results, and the tabs under it."""

import html
import re

import pytest
from pytest import approx

from pumpbook.io.examples import EXAMPLE_PROJECTS
from pumpbook.io.jobs.starting import JOBS
from pumpbook.report.system_results import distinct_results
from pumpbook_site.pages.handbook.article import anchor
from pumpbook_site.pages.handbook.chapters import read_chapter
from pumpbook_site.widgets.results import check_element_id
from pumpbook_site.widgets.terms import TERMS
from support.pages import Reader


def sentence(reader):
    shown = re.search('id="specification">(.*?)</p>', reader.html)[1]
    assert f'data-copy="{shown}"' in reader.html
    return html.unescape(shown)


def open_tab(reader):
    (name,) = re.findall(r'aria-controls="panel-(\w+)" aria-selected="true"', reader.html)
    return name


def test_the_sentence_gives_the_books_duty_and_not_the_operating_point():
    # The data book's example asks for 200 gpm at 296 ft. This adds 10 ft of lift.
    reader = Reader("workbench", "example=tank-transfer&units=us")
    assert sentence(reader).startswith("Required duty: 200 gpm at 296 ft total head (TDH), ")
    assert "200 gpm at 306 ft" in sentence(reader.type("destination.level", "299"))
    assert "Operating flow 191 gpm" in reader.text


def test_a_sentence_that_is_out_of_date_cannot_be_copied():
    reader = Reader("workbench")
    is_disabled = re.compile('data-copy="[^"]*" disabled').search
    assert not is_disabled(reader.html)
    assert is_disabled(reader.type("destination.level", "high").html)


@pytest.mark.parametrize("name", [*EXAMPLE_PROJECTS, *JOBS])
def test_every_named_result_and_check_is_in_the_page_once(name):
    reader = Reader("workbench", f"example={name}")
    project = reader.session.page.project
    found = distinct_results(project.solved.solution, project.solved.found)
    numbers = [key for key, value in found.items() if isinstance(value, int | float)]
    assert sorted(re.findall(r'data-result="(\w+)"', reader.html)) == sorted(numbers)
    for check in project.checks(project.solved):
        assert html.unescape(reader.html).count(f' id="{check_element_id(check)}"') == 1
    assert sentence(reader).startswith("Required duty: ")
    assert ("example answer" in sentence(reader)) == (name in JOBS)


def test_only_the_open_tab_has_its_tables_and_the_choice_survives_an_edit():
    reader = Reader("workbench")
    assert open_tab(reader) == "pump"
    titles = {
        "head": "Head by category",
        "piping": "Pressure at every point",
        "operation": "Greatest shaft power",
        "working": "Source:",
    }
    for tab in titles:
        reader.type("_open.details", tab).type("destination.level", "299")
        assert open_tab(reader) == tab
        assert [name for name, title in titles.items() if title in reader.text] == [tab]
    assert open_tab(reader.type("_open.details", "no such tab")) == "pump"
    assert open_tab(Reader("workbench", "example=blank")) == "head"


def test_a_failure_is_said_once_with_its_remedy_before_the_curves():
    reader = Reader("workbench", "example=industrial").type("supply.level", "2780 ft")
    attention = reader.html.partition('id="checks"')[2].partition('id="passed"')[0]
    assert "Lower the pump" in attention
    assert reader.html.count("<strong>Cavitation</strong>") == 1
    assert reader.html.index('id="checks"') < reader.html.index('data-part="curves"')
    assert "mend what fails: cavitation" in sentence(reader)


@pytest.mark.parametrize("job", ["fire-pump", "booster", "dosing-line"])
def test_a_trade_that_thinks_in_pressure_gets_it_in_the_headline(job):
    reader = Reader("workbench", f"example={job}")
    bar = reader.html.partition('id="answer"')[2].partition("</section>")[0]
    assert {"pressure_rise", "design_pressure_rise"} <= set(re.findall(r'result="(\w+)"', bar))
    density = reader.session.page.project.solved.solution.base.system.liquid.density
    found = reader.results
    assert found["design_pressure_rise"] == approx(density * 9.80665 * found["total_head"])


def test_results_have_three_figures_but_a_conversion_and_a_download_keep_theirs():
    reader = Reader("workbench", "example=tank-transfer&units=us").type("_open.details", "head")
    assert "Operating flow 200 gpm Operating head 296 ft" in reader.text
    assert "Total head 296 100" in reader.text
    number = re.search(r'data-value="(\d+)" aria-label="Download Head by', reader.html)[1]
    assert re.search(
        r"Total head,296\.\d\d", reader.press("_csv", number).message["download"]["text"]
    )
    converter = Reader("head-pressure")
    assert re.search(r'class="value">[\d.]{5}<', converter.html.partition('result="head"')[2][:80])


def test_each_marked_term_has_an_entry_in_the_glossary_that_leads_on():
    nodes = [node for node in read_chapter("glossary").walk() if node.kind in ("dt", "dd")]
    linked = {
        anchor(term)
        for term, text in zip(nodes[::2], nodes[1::2], strict=True)
        if any(node.kind == "link" for node in text.walk())
    }
    assert {f"term-{key}" for key in TERMS} <= linked
    assert 'data-term="npsh-available-npsha"' in Reader("npsh-available").html
