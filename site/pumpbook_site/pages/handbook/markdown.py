"""Parses a chapter's Markdown into a tree of nodes. docs/handbook.md describes what it may hold.

This module checks a chapter's form. The build then checks the names that it uses.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.deflist import deflist_plugin

from pumpbook_site.pages.handbook.chapters import CORRECTION_HEADINGS, ChapterError, TextNode

_DIRECTIVES = "chart, contents, data-table, example, figure, formula, shortcut, sources and tools"
_REFUSED = {
    "h1": "A chapter has one title. Begin a heading with ##.",
    **dict.fromkeys(("h4", "h5", "h6"), "Begin a heading with ## or ###."),
    "hr": "The handbook has no rules across the page. Use a heading.",
    "img": "The handbook has no picture files. Use a figure.",
    "code": "This line is indented as code. Remove the spaces before it.",
}
_UNSAFE = TextNode("strong", ("Unsafe:",))
_SETTING = re.compile(r"(?P<name>\w+): +(?P<value>.+)")
_INPUT = re.compile(r"(?P<name>\w+) *= *(?P<value>.+)")
_EQUATION = re.compile(r"(?P<text>[^:]+=[^:]+)")
_SYMBOL = re.compile(r"(?P<symbol>\w+)(?: \((?P<quantity>\w+)\))?: +(?P<meaning>.+)")
_SOURCE = re.compile(r"(?P<name>\w+)(?P<place>,.+)?")
_TOOL = re.compile(r"(?P<route>[\w/-]+)")


def _read_value(state: StateInline, silent: bool) -> bool:
    """The markdown-it rule for `{head 3 m}`. A brace that is not closed gives an empty value."""
    if state.src[state.pos] != "{":
        return False
    end = state.src.find("}", state.pos, state.posMax)
    if not silent:
        state.push("value", "", 0).content = state.src[state.pos + 1 : max(end, 0)]
    state.pos = max(end, state.pos) + 1
    return True


# With html off, a tag in a text stays text.
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table").use(deflist_plugin)
_MARKDOWN.inline.ruler.push("value", _read_value)


def parse_chapter(path: Path) -> TextNode:
    """The tree of a Markdown file. Raises ChapterError at the first mistake in its form."""
    return _ChapterParser(path).chapter()


class _ChapterParser:
    """Turns markdown-it's syntax tree into text nodes. `line` follows the place in the file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.line = 1
        try:
            self.source = path.read_text("utf-8-sig")
        except UnicodeDecodeError as error:
            self.line += error.object.count(b"\n", 0, error.start)
            raise self._mistake("Save the file as UTF-8.") from error

    def _mistake(self, problem: str, line: int | None = None) -> ChapterError:
        return ChapterError(self.path, line or self.line, problem)

    def chapter(self) -> TextNode:
        blocks = SyntaxTreeNode(_MARKDOWN.parse(self.source)).children
        if [block.tag for block in blocks[:2]] != ["h1", "p"]:
            raise self._mistake("Begin with a # title, and then a paragraph that describes it.")
        heading = {"title": self._plain(blocks[0]), "description": self._plain(blocks[1])}
        return TextNode("chapter", self._nodes(blocks[2:]), heading)

    def _plain(self, block: SyntaxTreeNode) -> str:
        match self._nodes(block.children):
            case (str(words),):
                return words
        raise self._mistake("Write the title and the description in plain words, with no marks.")

    def _nodes(self, syntax: Sequence[SyntaxTreeNode]) -> tuple[TextNode | str, ...]:
        """The nodes for some syntax, with neighbouring words joined."""
        nodes: list[TextNode | str] = []
        for node in (node for each in syntax for node in self._convert(each) if node):
            if isinstance(node, str) and nodes and isinstance(nodes[-1], str):
                nodes[-1] += node
            else:
                nodes.append(node)
        return tuple(nodes)

    def _convert(self, syntax: SyntaxTreeNode) -> Sequence[TextNode | str]:
        if syntax.map:
            self.line = syntax.map[0] + 1
        line = self.line
        match syntax.type:
            case "text":
                return [syntax.content]
            case "softbreak" | "hardbreak":
                self.line += 1
                return [" " if syntax.type == "softbreak" else TextNode("br")]
            case "value":
                if not syntax.content.strip():
                    raise self._mistake(r"Write a value as {head 3 m}, or a plain brace as \{.")
                self.line += syntax.content.count("\n")
                return [TextNode("value", (), {"text": " ".join(syntax.content.split())}, line)]
            case "code_inline":
                return [TextNode("math", (), {"text": syntax.content}, line)]
            case "link":
                target = self._link_target(str(syntax.attrs["href"]))
                return [TextNode("link", self._nodes(syntax.children), target, line)]
            case "fence":
                return [self._directive(syntax)]
            case "table":
                return [self._table(syntax)]
        if syntax.tag in _REFUSED:
            raise self._mistake(_REFUSED[syntax.tag])
        children = self._nodes(syntax.children)
        # markdown-it hides the paragraphs of a list that has no blank lines.
        if syntax.type == "inline" or syntax.hidden:
            return children
        settings = {name: str(value) for name, value in syntax.attrs.items()}
        return [TextNode(syntax.tag, children, settings, line)]

    def _link_target(self, address: str) -> dict[str, str]:
        if address.startswith(("https://", "http://")):
            return {"url": address}
        if chapter := re.fullmatch(r"(?:\./)?([\w-]+)\.md", address):
            return {"route": f"handbook/{chapter[1]}", "fragment": ""}
        if page := re.fullmatch(r"/([\w/-]*?)/?(?:#(.*=.*))?", address):
            return {"route": page[1], "fragment": page[2] or ""}
        raise self._mistake(
            f'The link "{address}" cannot be followed. Link to a chapter as npsh.md, to a page '
            "as /water/ or /water/#temperature=60, or to another site with https://."
        )

    def _table(self, syntax: SyntaxTreeNode) -> TextNode:
        table = TextNode("table", self._nodes(syntax.children))
        head, *rows = (node for node in table.walk() if node.kind == "tr")
        headings = tuple(cell.text for cell in head.parts("th"))
        lines = self.source.split("\n")
        for row in rows:
            # markdown-it would drop extra cells, and fill in missing ones, without a word.
            cells = re.split(r"(?<!\\)\|", lines[row.line - 1].strip("> \t").strip("|"))
            if len(cells) != len(headings):
                raise self._mistake(
                    f"Give this row {len(headings)} cells, as its table has.", row.line
                )
        for style, labels in CORRECTION_HEADINGS.items():
            if headings == ("Place", *labels):
                return TextNode("corrections", tuple(map(_correction, rows)), {"style": style})
        return table

    def _directive(self, fence: SyntaxTreeNode) -> TextNode:
        """A fenced block. Its first word says what it is, and each line within says one thing."""
        kind, line = fence.info.strip(), self.line
        body = dict(enumerate(map(str.strip, fence.content.split("\n")), line + 1))
        children: Sequence[TextNode | str] = ()
        settings: dict[str, str] = {}
        match kind:
            case "contents":
                form = "nothing"
            case "chart" | "data-table":
                form, settings = "name: value", self._settings(body, line, "name")
            case "figure":
                form = "name: value"
                self.line = next((n for n in body if body[n].startswith("caption:")), line)
                settings = self._settings(body, line, "name", "caption")
                (caption,) = SyntaxTreeNode(_MARKDOWN.parseInline(settings.pop("caption"))).children
                children = self._nodes(caption.children)
            case "example":
                form = "name: value, or input = value"
                settings = self._settings(body, line, "title", "id", "calculator", "show")
                children = _take(body, _INPUT, "input")
            case "formula" | "shortcut":
                form = "an equation, or symbol (quantity): meaning"
                children = [*_take(body, _EQUATION, "equation"), *_take(body, _SYMBOL, "symbol")]
            case "sources":
                form, children = "NAME, place", _take(body, _SOURCE, "source")
            case "tools":
                form, children = "one page's name", _take(body, _TOOL, "tool")
            case _:
                raise self._mistake(f'There is no directive "{kind}". There are {_DIRECTIVES}.')
        for number, text in body.items():
            if text:
                raise self._mistake(
                    f"This line is not understood. A line of {kind} holds {form}.", number
                )
        return TextNode(kind, tuple(children), settings, line)

    def _settings(self, body: dict[int, str], line: int, *names: str) -> dict[str, str]:
        """Takes the `name: value` lines from `body`. Each name must be there once."""
        found: dict[str, str] = {}
        for node in _take(body, _SETTING, "setting"):
            name = node.settings["name"]
            if name in found or name not in names:
                raise self._mistake(f"Give each of these once: {', '.join(names)}.", node.line)
            found[name] = node.settings["value"]
        if missing := [name for name in names if name not in found]:
            raise self._mistake(f'Add a line that begins "{missing[0]}: ".', line)
        return found


def _take(body: dict[int, str], pattern: re.Pattern[str], kind: str) -> list[TextNode]:
    """A node for each line that matches, which is then removed from `body`."""
    matches = {number: pattern.fullmatch(text) for number, text in body.items()}
    nodes = [TextNode(kind, (), m.groupdict(""), number) for number, m in matches.items() if m]
    for node in nodes:
        del body[node.line]
    return nodes


def _correction(row: TextNode) -> TextNode:
    """A row of a table of printed errors. Its place may begin with **Unsafe:**."""
    place, *cells = row.parts("td")
    if place.children[:1] != (_UNSAFE,):
        return TextNode("correction", (place, *cells), line=row.line)
    rest = list(place.children[1:])
    if rest and isinstance(rest[0], str):
        rest[0] = rest[0].lstrip()
    place = replace(place, children=tuple(rest))
    return TextNode("correction", (place, *cells), {"unsafe": "yes"}, row.line)
