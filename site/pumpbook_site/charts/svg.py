"""Charts drawn as SVG, for print and until Bokeh takes over.

Positions across the chart are percentages, and those down it are pixels. So the chart fills any
width while its text keeps its size. Colours are light, unless the site's style sheet darkens them.
"""

from collections.abc import Iterator

from markupsafe import Markup

from pumpbook.report.charts import GREY
from pumpbook_site.charts import theme
from pumpbook_site.charts.labels import place_labels
from pumpbook_site.charts.plot import Plot, Trace
from pumpbook_site.charts.scales import Scale, drawable_runs, tick_text, x_scale, y_scale
from pumpbook_site.charts.theme import DARK, LIGHT
from pumpbook_site.markup import tag

ANCHORS = {"left": "start", "center": "middle", "right": "end"}
CURVES_WIDTH = 1000  # the curves are drawn this wide, and then stretched to fit the frame
# Hides the lines that run under a label. chart.css gives it the page's colour.
_HALO = {
    "stroke": LIGHT.background,
    "stroke_width": "6.5",
    "stroke_linejoin": "round",
    "paint_order": "stroke",
}


def render_svg(plot: Plot) -> Markup:
    """The plot as an SVG element. Pass a stack through `share_x` first, so that its axes agree."""
    x, y, height = x_scale(plot), y_scale(plot), theme.frame_height(plot)
    curves = tag(
        "svg",
        (_curve(t, x, y, height) for t in plot.traces if t.style not in theme.DIAMETERS),
        width="100%",
        height=height,
        viewBox=f"0 0 {CURVES_WIDTH} {height}",
        preserveAspectRatio="none",
    )
    # The margins are padding, which makes 100% the width of the frame.
    style = (
        f"display:block;box-sizing:border-box;width:100%;height:{theme.height(plot)}px;"
        f"padding:{theme.TOP}px {theme.RIGHT}px {theme.BOTTOM}px {theme.LEFT}px;"
        f"overflow:visible;font:{theme.FONT_SIZE}px {theme.FONT}"
    )
    return tag(
        "svg",
        _shades(plot, x, height),
        _axes(plot, x, y, height),
        curves,
        _labels(plot, x, y, height),
        (_dots(t, x, y, height) for t in plot.traces if t.style in theme.DIAMETERS),
        xmlns="http://www.w3.org/2000/svg",
        role="img",
        aria_label=plot.title,
        style=style,
    )


def _colour(light: str, dark: str) -> dict[str, str]:
    """The attributes that fill a shape. On a dark page, site.css gives it the dark colour."""
    return {"color": light, "style": f"--dark:{dark}", "fill": "currentColor"}


def _palette_colour(index: int) -> dict[str, str]:
    return _colour(LIGHT.colour(index), DARK.colour(index))


def _shades(plot: Plot, x: Scale, height: int) -> Iterator[Markup]:
    for shade in plot.shades:
        start, end = x.span(shade.start, shade.end)
        yield tag(
            "rect",
            x=f"{start:.2%}",
            width=f"{end - start:.2%}",
            height=height,
            opacity=theme.SHADE_OPACITY,
            **_palette_colour(shade.colour),
        )


def _axes(plot: Plot, x: Scale, y: Scale, height: int) -> Iterator[Markup]:
    across = [(f"{x.fraction(tick):.2%}", tick_text(tick)) for tick in x.ticks(theme.MOST_X_TICKS)]
    most = theme.most_y_ticks(plot)
    down = [(f"{(1 - y.fraction(t)) * height:.1f}", tick_text(t)) for t in y.ticks(most)]
    yield tag(
        "g",
        (tag("line", x1=at, x2=at, y2=height) for at, _ in across),
        (tag("line", x2="100%", y1=at, y2=at) for at, _ in down),
        stroke="currentColor",
        **_colour(LIGHT.grid, DARK.grid),
    )
    yield tag(
        "g",
        tag("line", y2=height),
        tag("line", x2="100%", y1=height, y2=height),
        stroke="currentColor",
        **_palette_colour(GREY),
    )
    ticks = tag(
        "g",
        (tag("text", text, x=at, y=height + 16) for at, text in across),
        (tag("text", text, x=-6, y=at, dy=4, text_anchor="end") for at, text in down),
        font_size=theme.TICK_FONT_SIZE,
    )
    middle = f"{-height / 2:g}"
    yield tag(
        "g",
        tag("text", plot.x.caption, x="50%", y=height + 36),
        tag("text", plot.y.caption, transform="rotate(-90)", x=middle, y=14 - theme.LEFT),
        ticks,
        text_anchor="middle",
        **_colour(LIGHT.text, DARK.text),
    )


def _curve(trace: Trace, x: Scale, y: Scale, height: int) -> Markup:
    path = "".join(
        "M" + " ".join(f"{across * CURVES_WIDTH:.1f},{(1 - up) * height:.1f}" for across, up in run)
        for run in drawable_runs(trace, x, y)
    )
    colour = _palette_colour(trace.colour)
    if trace.style == "area":
        return tag("path", d=path, fill_opacity=theme.AREA_OPACITY, **colour)
    return tag(
        "path",
        d=path,
        fill_opacity=0,
        stroke="currentColor",
        stroke_width=theme.LINE_WIDTHS[trace.style],
        stroke_dasharray=" ".join(map(str, theme.DASHES.get(trace.style, ()))) or "none",
        stroke_linejoin="round",
        vector_effect="non-scaling-stroke",
        **colour,
    )


def _dots(trace: Trace, x: Scale, y: Scale, height: int) -> Markup:
    radius = f"{theme.DIAMETERS[trace.style] / 2:g}"
    circles = (
        tag("circle", cx=f"{across:.2%}", cy=f"{(1 - up) * height:.1f}", r=radius)
        for run in drawable_runs(trace, x, y)
        for across, up in run
        if 0 <= across <= 1 and 0 <= up <= 1
    )
    return tag("g", circles, **_palette_colour(trace.colour))


def _labels(plot: Plot, x: Scale, y: Scale, height: int) -> Iterator[Markup]:
    for label in place_labels(plot, x, y):
        yield tag(
            "text",
            label.text,
            x=f"{label.x:.2%}",
            dx=f"{label.offset:g}",
            y=f"{(1 - label.y) * height + 4 - label.rise:.1f}",
            text_anchor=ANCHORS[label.align],
            **_palette_colour(label.colour) | (_HALO if label.is_backed else {}),
        )
