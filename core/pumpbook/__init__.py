"""The pump and piping data book that calculates.

The names here are the public library. The modules beneath may change between releases.
"""

from pumpbook.calculators.calculation import calculate
from pumpbook.errors import InputError
from pumpbook.io.curves.reading import read_curves
from pumpbook.io.solving import solve

__version__ = "0.1.0"
__all__ = ["InputError", "calculate", "read_curves", "solve"]
