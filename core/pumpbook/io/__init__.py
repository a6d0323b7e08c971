"""Reads and writes files: pumpbook's projects, EPANET's networks and makers' pump curves.

Whatever units a file is in, what is read from it is in coherent SI. A file that cannot be used
raises `pumpbook.InputError`, which names the line or the field.

>>> import pumpbook
>>> from pumpbook.network import solve_network
>>> from pumpbook.systems import solve_system
>>> line = solve_system(read_project(pumpbook.example("tank-transfer")))
>>> from tempfile import TemporaryDirectory
>>> with TemporaryDirectory() as folder:
...     not_carried = write_network(line, f"{folder}/transfer.inp")
...     network = read_network(f"{folder}/transfer.inp")
>>> round(line.flow, 5), round(solve_network(network).flow("Pump"), 5)
(0.01262, 0.01262)
"""

from pumpbook.io.curves.reading import read_curves
from pumpbook.io.files import read_network, read_project, write_network

__all__ = ["read_curves", "read_network", "read_project", "write_network"]
