"""The pump and piping data book that calculates.

`calculate` runs any calculator of the site, and `solve` solves a pumped system or a network.
Both give a `Result`. The engineering beneath them is in six packages, which work in coherent SI:
`liquids`, `piping`, `pumps`, `systems`, `network` and `io`.

The names in `__all__`, here and in those packages, are public. All others may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from pumpbook.errors import InputError, PumpbookWarning

if TYPE_CHECKING:
    from pumpbook import io, liquids, network, piping, pumps, systems  # noqa: F401
    from pumpbook.calculators.api import app, calculate
    from pumpbook.io.curves.reading import read_curves
    from pumpbook.io.examples import example
    from pumpbook.io.solving import solve
    from pumpbook.report.result import Result

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "PumpbookWarning",
    "Result",
    "app",
    "calculate",
    "example",
    "read_curves",
    "solve",
]

# These load on first use, so that the engineering can be imported without forms or reports.
_PACKAGES = ("liquids", "piping", "pumps", "systems", "network", "io")
_HOMES = {
    "Result": "report.result",
    "app": "calculators.api",
    "calculate": "calculators.api",
    "example": "io.examples",
    "read_curves": "io.curves.reading",
    "solve": "io.solving",
}

if not TYPE_CHECKING:  # A type checker would take any misspelt name to be valid.

    def __getattr__(name: str) -> object:
        if name in _PACKAGES:
            return import_module(f"{__name__}.{name}")
        if name in _HOMES:
            return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_PACKAGES, "__version__"]
