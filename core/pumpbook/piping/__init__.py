"""Pipes, fittings, valves and their head loss, in SI."""

from pumpbook.piping.friction import Friction
from pumpbook.piping.matching import find_pipe
from pumpbook.piping.pipe import Pipe

__all__ = ["Friction", "Pipe", "find_pipe"]
