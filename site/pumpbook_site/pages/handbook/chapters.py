"""The handbook's chapters: their order, and each one's text as a tree of nodes.

A chapter is a Markdown file in `text/`. The build parses it and ships the tree as JSON, so the
browser needs no Markdown parser.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

TEXT_FOLDER = Path(__file__).parent / "text"
PARTS = {
    "The system": (
        "pressure-head-and-flow",
        "static-head",
        "friction",
        "viscosity",
        "system-curves",
    ),
    "The pump": (
        "pump-curves",
        "operating-point",
        "affinity",
        "parallel-and-series",
        "control-valves",
        "npsh",
    ),
    "Choosing": (
        "specific-speed",
        "pump-types",
        "pipe-materials",
        "slurries",
        "water-hammer",
        "selecting-a-pump",
    ),
    "Reference": ("questions", "glossary", "printed-errors"),
}
ORDER = tuple(name for names in PARTS.values() for name in names)
# The headings that make a table a list of printed errors, after "Place", by its style.
CORRECTION_HEADINGS = {
    "errors": ("Printed", "Right", "How we know"),
    "traps": ("Printed", "Take care", "How we know"),
    "doubts": ("Printed", "Perhaps", "Why we doubt it"),
}


class ChapterError(Exception):
    """A mistake in a chapter's file. The message gives the file, the line and the remedy."""

    def __init__(self, path: Path, line: int, problem: str) -> None:
        super().__init__(f"{path}:{line}: {problem}")


@dataclass(frozen=True)
class TextNode:
    """A part of a chapter, such as a paragraph, a link or a worked example.

    `kind` is an HTML tag, or a name of the handbook's own. `line` is its place in the Markdown
    file, which the shipped JSON leaves out.
    """

    kind: str
    children: tuple["TextNode | str", ...] = ()
    settings: Mapping[str, str] = field(default_factory=dict)
    line: int = field(default=0, compare=False)

    def parts(self, kind: str) -> list["TextNode"]:
        """The children of one kind."""
        return [each for each in self.children if isinstance(each, TextNode) and each.kind == kind]

    def walk(self) -> Iterator["TextNode"]:
        """This node and every node within it, in reading order."""
        yield self
        for child in self.children:
            if isinstance(child, TextNode):
                yield from child.walk()

    @property
    def text(self) -> str:
        """The words within it, without their marks."""
        return "".join(each if isinstance(each, str) else each.text for each in self.children)

    def to_json(self) -> str:
        """The tree, with each node as `[kind, settings, child, ...]`.

        >>> TextNode("p", ("A ", TextNode("em", ("pump",)))).to_json()
        '["p",{},"A ",["em",{},"pump"]]'
        """
        return json.dumps(
            self,
            default=lambda node: [node.kind, node.settings, *node.children],
            ensure_ascii=False,
            separators=(",", ":"),
        )

    @classmethod
    def from_json(cls, text: str) -> "TextNode":
        def node(kind: str, settings: dict[str, str], *children: Any) -> TextNode:
            return cls(
                kind, tuple(c if isinstance(c, str) else node(*c) for c in children), settings
            )

        return node(*json.loads(text))


@cache
def read_chapter(name: str) -> TextNode:
    """A chapter's tree. Its settings are `title` and `description`."""
    parsed = TEXT_FOLDER / f"{name}.json"
    if parsed.is_file():
        return TextNode.from_json(parsed.read_text("utf-8"))
    # Imported here, because the browser's bundle has the JSON and leaves the parser out.
    from pumpbook_site.pages.handbook.markdown import parse_chapter

    return parse_chapter(parsed.with_suffix(".md"))


def chapter_title(name: str) -> str:
    return read_chapter(name).settings["title"]
