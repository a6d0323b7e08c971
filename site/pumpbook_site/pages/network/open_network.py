"""The network on the page: its edits, their undoing, its saving and its solution."""

from pumpbook.errors import InputError
from pumpbook.io.epanet.reading import parse_network
from pumpbook.io.epanet.writing import format_network
from pumpbook.io.examples import EXAMPLE_NETWORKS, FIRST_NETWORK, example_network
from pumpbook.network.model import Network
from pumpbook.network.solution import (
    NetworkSolution,
    SystemCurve,
    solve_network,
    system_curve,
)
from pumpbook_site.browser import Browser

# Each holds .inp text: the network, the reader's last one before it, and one from the workbench.
NETWORK_KEY = "pumpbook.network"
PREVIOUS_KEY = "pumpbook.network.previous"
EXPORT_KEY = "pumpbook.network.export"
UNDO_STEPS = 50


class OpenNetwork:
    """`solution` is the last good one, and is stale while there is an `error`.

    A step of `past` may still be the text that was stored.
    """

    def __init__(self, browser: Browser) -> None:
        self.browser, self.network, self.edited = browser, example_network(FIRST_NETWORK), ""
        previous = browser.store.get(PREVIOUS_KEY)
        self.past: list[Network | str] = [previous] if previous else []
        self.future: list[Network | str] = []
        self.solution: NetworkSolution | None = None
        self.error: InputError | None = None
        self._solved: Network | None = None
        self._curves: dict[str, SystemCurve] = {}
        self.is_damaged = False
        if NETWORK_KEY in browser.store:
            try:
                self.network = parse_network(browser.store[NETWORK_KEY])
            except InputError:
                self.is_damaged = True

    def solve(self) -> None:
        """Left until it is asked for, so that a batch of edits is solved once."""
        if self._solved is not self.network:
            self._solved = self.network
            try:
                self.solution, self.error, self._curves = solve_network(self.network), None, {}
            except InputError as error:
                self.error = error

    def system_curve(self, pump: str) -> SystemCurve:
        assert self.solution
        if pump not in self._curves:
            self._curves[pump] = system_curve(self.solution, pump)
        return self._curves[pump]

    def change(self, network: Network, edited: str = "") -> None:
        """Make an edit. Keystrokes in one field, named by `edited`, undo as one."""
        if network != self.network:
            self._remember(edited)
            self._keep(network)

    def _remember(self, edited: str = "") -> None:
        if not (edited and edited == self.edited):
            self.past = [*self.past[1 - UNDO_STEPS :], self.network]
        self.future, self.edited = [], edited

    def open(self, network: Network) -> None:
        """In place of the reader's own, which can be had back even after a reload."""
        stored = self.browser.store.get(NETWORK_KEY)
        is_own = stored and stored not in (
            format_network(example_network(name)) for name in EXAMPLE_NETWORKS
        )
        if is_own and stored != format_network(network):
            self.browser.save(PREVIOUS_KEY, stored)
            self.browser.tell("This replaces the network that you had open.", "Undo", "undo")
        self.solution = self._solved = None
        self.change(network)

    def step(self, source: list[Network | str], target: list[Network | str]) -> None:
        if source:
            found = source.pop()
            network = parse_network(found) if isinstance(found, str) else found
            target.append(self.network)
            self.edited, self.solution, self._solved = "", None, None
            self._keep(network)

    def _keep(self, network: Network) -> None:
        self.network, self.is_damaged = network, False
        self.browser.save(NETWORK_KEY, format_network(network))

    def follow_other_tab(self) -> None:
        if text := self.browser.store.get(NETWORK_KEY):
            network = parse_network(text)
            self._remember()
            self.network, self.solution = network, None
