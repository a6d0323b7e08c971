"""Which rows of the workbench's editor are open."""

from dataclasses import dataclass

_LINES = ("suction", "discharge", "elements")


@dataclass
class ExpandedRows:
    """The paths of the rows that are open.

    Only one element and one pump are open at a time, which keeps the page short and quick to draw.
    An element stays open while one in its circuits is.
    """

    item: str = ""
    pump: str = "pumps.1"
    curve: str = ""
    chooser: str = ""
    long_grid: str = ""

    @staticmethod
    def _slot(path: str) -> str:
        owner, _, last = path.rpartition(".")
        if last in (*_LINES, "changes"):
            return "chooser"
        if owner == "pumps":
            return "pump"
        if owner.endswith(".family"):
            return "curve"
        return "item" if owner.endswith(_LINES) else "long_grid"

    def has(self, path: str) -> bool:
        slot = self._slot(path)
        opened: str = getattr(self, slot)
        return opened == path or (slot == "item" and opened.startswith(f"{path}."))

    def toggle(self, path: str) -> None:
        slot = self._slot(path)
        closed = _holder(path) if slot == "item" else ""
        setattr(self, slot, closed if self.has(path) else path)

    def show(self, path: str) -> None:
        """Open the row of an element or a pump, and that of the pump whose piping holds it."""
        if path.startswith("pumps."):
            self.pump = ".".join(path.split(".")[:2])
        if self._slot(path) == "item":
            self.item, self.chooser = path, ""

    def added(self, path: str) -> None:
        slot = self._slot(path)
        self.chooser = ""
        setattr(self, slot, path.rpartition(".")[0] if slot == "long_grid" else path)

    def removed(self, path: str) -> None:
        owner = path.rpartition(".")[0]
        if self._slot(path) == "curve":
            self.curve = ""
        elif self._slot(path) != "long_grid" or owner.endswith(("branches", "circuits")):
            self.item, self.chooser = _holder(path), ""
            self.pump = "" if owner == "pumps" else self.pump


def _holder(path: str) -> str:
    """The element whose circuits hold the item at a path, if there is one."""
    return path.rpartition(".circuits.")[0]
