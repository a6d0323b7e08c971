"""The network that is open on the page: its edits, history, saving and solution."""

from functools import partial

from pumpbook.errors import InputError
from pumpbook.io.examples import EXAMPLE_NETWORKS, FIRST_NETWORK, example_network
from pumpbook.network.model import Network
from pumpbook.network.solution import NetworkSolution, SystemCurve, solve_network, system_curve
from pumpbook_site.history import History
from pumpbook_site.store import NETWORK_FORMAT, Store, UnreadableRecordError

# Fewer than for a project, since a network may have tens of thousands of links.
UNDO_STEPS = 50


class OpenNetwork:
    """A network that is being edited. Every edit is saved, and can be undone.

    `solution` is the last good one, and is out of date while there is an `error`. While the stored
    network cannot be read, `unreadable` says why. Saving then moves it to the previous network's
    record, so that it is not lost.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self.solution: NetworkSolution | None = None
        self.error: InputError | None = None
        self._solved: Network | None = None
        self._curves: dict[str, SystemCurve] = {}
        previous = store.previous_network.text
        self.history = History(
            self._read_stored() or example_network(FIRST_NETWORK),
            UNDO_STEPS,
            partial(NETWORK_FORMAT.read, previous) if previous else None,
        )

    @property
    def network(self) -> Network:
        return self.history.current

    def solve(self) -> None:
        """Bring the solution up to date. Edits do not call this, so a batch is solved once."""
        if self._solved is not self.network:
            try:
                self.solution, self.error, self._curves = solve_network(self.network), None, {}
            except InputError as error:
                self.error = error
            self._solved = self.network

    def system_curve(self, pump: str) -> SystemCurve:
        assert self.solution
        if pump not in self._curves:
            self._curves[pump] = system_curve(self.solution, pump)
        return self._curves[pump]

    def change(self, network: Network, field: str = "") -> None:
        """Make an edit. A run of edits to one `field` is undone as one."""
        # Written first, so that a network on which writing fails is not taken up.
        text = NETWORK_FORMAT.dumps(network)
        if self.history.record(network, field):
            self._save(text)

    def replace(self, network: Network) -> bool:
        """Open another network, and say whether it replaces the reader's own work.

        That work becomes the previous network, which Undo brings back even after a reload.
        """
        stored = self.store.network.text
        not_own = (network, *map(example_network, EXAMPLE_NETWORKS))
        is_own = stored is not None and stored not in map(NETWORK_FORMAT.dumps, not_own)
        if stored and is_own:
            self.store.previous_network.write_text(stored)
        self._forget_solution()
        self.change(network)
        return is_own

    def undo(self) -> None:
        """Raises UnreadableRecordError if it reaches a previous network that cannot be read."""
        if self.history.undo():
            self._after_undo_or_redo()

    def redo(self) -> None:
        if self.history.redo():
            self._after_undo_or_redo()

    def follow_other_tab(self) -> None:
        """Take up the network that another tab saved. If that cannot be read, this one stays."""
        if (network := self._read_stored()) and self.history.record(network):
            self._forget_solution()

    def _after_undo_or_redo(self) -> None:
        self._forget_solution()
        self._save(NETWORK_FORMAT.dumps(self.network))

    def _forget_solution(self) -> None:
        """The last solution may be of quite another network, so it is not shown as out of date."""
        self.solution = self._solved = None

    def _read_stored(self) -> Network | None:
        self.unreadable: UnreadableRecordError | None = None
        try:
            return None if self.store.network.text is None else self.store.network.read()
        except UnreadableRecordError as error:
            self.unreadable = error
            return None

    def _save(self, text: str) -> None:
        if self.unreadable and (stored := self.store.network.text):
            self.store.previous_network.write_text(stored)
        self.unreadable = None
        self.store.network.write_text(text)
