import math
import subprocess
import sys
from xml.etree import ElementTree

from pumpbook_site.charts.plot import Plot, PlotAxis, Shade, Trace
from pumpbook_site.charts.svg import render_svg
from support.plots import marked_up, pump_stack


def parsed(plot):
    return ElementTree.fromstring(render_svg(plot))


def texts(plot):
    return {text.text for text in parsed(plot).findall(".//{*}text")}


def test_axes_are_titled_and_curves_named():
    assert texts(pump_stack()[0]) >= {"Flow (gpm)", "Head (ft)", "100", "Pump", "Preferred"}


def test_a_marker_is_drawn_where_its_values_say():
    x, y = PlotAxis("", "", log=True, low=1, high=100), PlotAxis("", "", low=0, high=4)
    dot = parsed(Plot("", x, y, (Trace("", (10,), (3,), "marker"),))).find(".//{*}circle")
    assert (dot.get("cx"), float(dot.get("cy"))) == ("50.00%", 300 / 4)


def test_names_with_markup_stay_text():
    assert texts(marked_up()) >= {"<b>$$a$$</b> @x", r"$$x^2$$ <b>& (\(m\))"}
    assert parsed(marked_up()).get("aria-label") == '"><b>'


def test_values_that_cannot_be_drawn_are_left_out():
    axis = PlotAxis("", "", log=True)
    traces = (Trace("Odd", (0, 1, math.inf), (math.nan, 1, -1)), Trace("Empty", (), ()))
    svg = render_svg(Plot("", axis, axis, traces, (Shade("All", -math.inf, math.inf),)))
    assert "nan" not in svg
    assert "inf" not in svg


def test_it_does_not_import_bokeh():
    code = "import sys, pumpbook_site.charts.svg; print('bokeh' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
