"""What keeps still while a slider is dragged: the slider's own ends, and the chart's axes."""

from dataclasses import replace

from pumpbook.forms import Entry, Number
from pumpbook.forms.editing import shown_quantity
from pumpbook.io.project.forms import ProjectForms
from pumpbook.report import Axis, Chart
from pumpbook.units import quantities as q
from pumpbook_site.widgets.forms import Slider, declared_slider

# A level slides this far up and down [m], or by half its height above the pump if that is more.
_LEAST_TRAVEL = 5.0
# A slider's ends are rounded, so it can reach a little beyond its range.
_ROUNDING = 0.02
# The fields that may hold the tested value of a speed or a trim, by what it is typed as.
_TESTED_VALUES = {
    q.SPEED: ("rated_speed", "full_speed"),
    q.FREQUENCY: ("rated_frequency",),
    q.DIAMETER: ("rated_diameter",),
}


class SliderRanges:
    """A level's range is kept until a level outside it is typed, so a drag does not move it."""

    def __init__(self) -> None:
        self._levels: dict[str, tuple[float, float]] = {}

    def slider(self, forms: ProjectForms, path: str, entry: Entry) -> Slider | None:
        """The slider of the control called `path`, if it has one."""
        owner, _, name = path.rpartition(".")
        if name == "level":
            return self._for_level(forms, owner, entry)
        declared = entry.field
        if not (isinstance(declared, Number) and declared.slider):
            return None
        reach = _reach(forms, owner, name, declared.slider)
        entry = replace(entry, field=replace(declared, slider=reach))
        quantity = shown_quantity(entry)
        for tested_name in _TESTED_VALUES.get(quantity, ()):
            if tested := forms[owner].entry(tested_name).value:
                low, high = (share * tested for share in reach)
                return Slider(low, high, quantity, f"{declared.label} slider")
        return declared_slider(path, entry)

    def _for_level(self, forms: ProjectForms, owner: str, entry: Entry) -> Slider:
        pump = forms["station"].entry("elevation").value or 0.0
        low, high = self._levels.get(owner) or _around(entry.value or 0.0, pump)
        slack = _ROUNDING * (high - low)
        if entry.value is not None and not low - slack <= entry.value <= high + slack:
            low, high = _around(entry.value, pump)
        self._levels[owner] = low, high
        tank = "supply" if owner == "supply" else "destination"
        return Slider(low, high, q.LENGTH, f"Level slider of the {tank}")


def _reach(
    forms: ProjectForms, pump: str, name: str, usual: tuple[float, float]
) -> tuple[float, float]:
    """A slider's usual range, widened to take in each of the maker's curves."""
    label = {"trim": "diameter", "speed": "speed"}.get(name)
    curves = forms.items(f"{pump}.family")
    if not (label and curves and (main := forms[pump].entry(f"rated_{label}").value)):
        return usual
    ratios = [value / main for each in curves if (value := forms[each].entry(label).value)]
    return min([usual[0], *ratios]), max([usual[1], *ratios])


def _around(level: float, pump_elevation: float) -> tuple[float, float]:
    travel = max(_LEAST_TRAVEL, abs(level - pump_elevation) / 2)
    return level - travel, level + travel


class SteadyAxes:
    """In a drag the axes may grow but not shrink, or they would move in place of the curves."""

    def __init__(self) -> None:
        self._last: Chart | None = None

    def steadied(self, chart: Chart, *, is_dragging: bool) -> Chart:
        if is_dragging and (last := self._last):
            chart = replace(chart, x=_covering(chart.x, last.x), y=_covering(chart.y, last.y))
        self._last = chart
        return chart


def _covering(axis: Axis, other: Axis) -> Axis:
    lows, highs = ((axis.low, other.low), (axis.high, other.high))
    return replace(
        axis, low=min(each or 0.0 for each in lows), high=max(each or 0.0 for each in highs)
    )
