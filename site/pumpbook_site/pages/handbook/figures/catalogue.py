"""Every figure, by the name that the text gives it."""

from collections.abc import Callable

from markupsafe import Markup

from pumpbook.units import UnitSystem
from pumpbook_site.pages.handbook.figures import heads, pipes, pumps

FIGURES: dict[str, Callable[[UnitSystem], Markup]] = {
    figure.__name__: figure for module in (heads, pipes, pumps) for figure in module.FIGURES
}
