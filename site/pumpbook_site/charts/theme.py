"""The colours and sizes that the Bokeh and SVG charts share. Sizes are CSS pixels."""

from dataclasses import dataclass

from pumpbook_site.charts.plot import Plot


@dataclass(frozen=True)
class Theme:
    """The colours of a chart on a light page, or on a dark one."""

    palette: tuple[str, ...]
    neutral: str
    text: str
    grid: str
    background: str

    def colour(self, index: int) -> str:
        return self.neutral if index < 0 else self.palette[index % len(self.palette)]


# Hues after Okabe and Ito's colour-blind-safe set, shifted until each is legible as text.
LIGHT = Theme(
    palette=("#0b6ea8", "#c04f00", "#007d5a", "#ad4c87", "#8a6800", "#332288"),
    neutral="#636e77",
    text="#3d4850",
    grid="#e0e5e9",
    background="#ffffff",
)
DARK = Theme(
    palette=("#56b4e9", "#ff8f4d", "#35c79b", "#e79ac5", "#f0e442", "#c4bcff"),
    neutral="#9aa6af",
    text="#c3ccd3",
    grid="#323c44",
    background="#1a2229",
)

FONT = "system-ui, sans-serif"
FONT_SIZE = 12
TICK_FONT_SIZE = 11
LINE_WIDTHS = {"line": 2, "dashed": 2, "dotted": 2, "thin": 1, "contour": 0.8}
DASHES = {"dashed": (7, 5), "dotted": (2, 4)}
DIAMETERS = {"points": 6, "marker": 12}
AREA_OPACITY = 0.16
SHADE_OPACITY = 0.1
MOST_X_TICKS = 7

# The margins are fixed so that the frames of stacked charts line up.
TOP = 12
LEFT = 64
RIGHT = 16
BOTTOM = 44
NARROWEST = 320  # labels are placed for a chart this wide, and so fit any wider one


def height(plot: Plot) -> int:
    """The height of the whole chart, with its margins. chart.css has the same."""
    return 174 if plot.stacked else 356


def most_y_ticks(plot: Plot) -> int:
    return 5 if plot.stacked else 8


def frame_height(plot: Plot) -> int:
    """The height of the frame, which is the area between the margins."""
    return height(plot) - TOP - BOTTOM
