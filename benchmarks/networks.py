"""Times the network solver beside EPANET's C engine and WNTR's own simulator, in one run.

Run it with the dev extra installed: python benchmarks/networks.py
"""

import os
import platform
import sys
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from pathlib import Path

import wntr

from pumpbook.io.epanet.reading import parse_network
from pumpbook.network.solution import solve_network

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.epanet import LIBRARY_NETWORKS, Engine
from support.networks import town

ACCURACY = 1e-6
Stages = tuple[float, float]


def timed(work: Callable[[], object]) -> tuple[float, object]:
    """Processor time, which other work on the machine disturbs less than it does the clock."""
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def ours(path: Path) -> Stages:
    reading, network = timed(lambda: parse_network(path.read_bytes()))
    return reading, timed(lambda: solve_network(network))[0]


def epanet(path: Path) -> Stages:
    with Engine(path, ACCURACY) as engine:
        return timed(engine.read)[0], timed(engine.solve)[0]


def wntr_simulator(path: Path) -> Stages:
    reading, model = timed(lambda: wntr.network.WaterNetworkModel(str(path)))
    model.options.time.duration = 0
    return reading, timed(lambda: wntr.sim.WNTRSimulator(model).run_sim(convergence_error=True))[0]


def best(run: Callable[[Path], Stages], path: Path, repeats: int) -> Stages:
    readings, solvings = zip(*(run(path) for _ in range(repeats)), strict=True)
    return min(readings), min(solvings)


def peak_memory(path: Path) -> int:
    """Of Python and numpy. SuperLU's own workspace is not traced."""
    tracemalloc.start()
    ours(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def compare(path: Path) -> None:
    own = best(ours, path, 7)
    print(f"\n{path.name}, {len(parse_network(path.read_bytes()).links)} links")
    print("| Program | Read (ms) | Solve (ms) | Solve ÷ pumpbook's | Both ÷ pumpbook's |")
    others = ("EPANET 2.2", best(epanet, path, 7)), ("WNTR", best(wntr_simulator, path, 2))
    for name, (reading, solving) in (("pumpbook", own), *others):
        ratios = f"{solving / own[1]:.2f} | {(reading + solving) / sum(own):.2f}"
        print(f"| {name} | {1000 * reading:.0f} | {1000 * solving:.0f} | {ratios} |")


def scale(path: Path) -> None:
    print("\n| Links | Read and solve (ms) | µs a link | Peak (MB) | Bytes a link |")
    for size in (1000, 3000, 10_000, 30_000):
        path.write_text(town(size))
        links = len(parse_network(path.read_bytes()).links)
        seconds, peak = sum(best(ours, path, 5)), peak_memory(path)
        print(
            f"| {links} | {1000 * seconds:.0f} | {1e6 * seconds / links:.0f} "
            f"| {peak / 1e6:.1f} | {peak / links:.0f} |"
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    compare(LIBRARY_NETWORKS / "Net6.inp")
    with tempfile.TemporaryDirectory() as folder:
        scale(Path(folder, "town.inp"))
