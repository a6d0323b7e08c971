"""Reading a generated data sheet, and checking its curves against the formulas that drew them."""

import io

from pytest import approx

from pumpbook.io.curves.pdf.reading import read_pdf
from support.data_sheets import Plot, efficiency, head, npsh, power

FORMULAS = {"head": head, "efficiency": efficiency, "power": power, "npsh_required": npsh}
SI = {"head": 1, "efficiency": 0.01, "power": 1000, "npsh_required": 1}


def read(content):
    curves, warnings = read_pdf(content, {})
    return curves, " ".join(map(str, warnings))


def assert_follows(curve, *names, first=0, last=40, **formulas):
    """The curve has just these quantities, each within 1% of its own largest value."""
    formulas |= {name: FORMULAS[name] for name in names}
    assert set(curve.si) == set(formulas)
    for name, formula in formulas.items():
        flows = [3600 * flow for flow, _ in curve.si[name]]
        expected = [formula(flow) * SI[name] for flow in flows]
        assert [v for _, v in curve.si[name]] == approx(expected, abs=0.01 * max(expected))
        assert (flows[0], flows[-1]) == approx((first, last), abs=0.01 * last)
        assert 10 <= len(flows) <= 30


def head_plot(**options):
    plot = Plot(**options)
    plot.flow_axis()
    return plot, plot.axis("H [m]", range(0, 70, 10))


def figure():
    from matplotlib.figure import Figure

    return Figure(figsize=(8, 8))


def saved(drawn, font_type=3):
    from matplotlib import rc_context

    with rc_context({"pdf.fonttype": font_type}):
        drawn.savefig(file := io.BytesIO(), format="pdf")
    return file.getvalue()
