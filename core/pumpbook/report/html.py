"""A result as HTML, for a notebook. It sets no colour, so it suits a light or a dark theme."""

from collections.abc import Iterable, Sequence
from html import escape

from pumpbook.report.contents import Contents
from pumpbook.report.tables import Table
from pumpbook.report.text import check_rows, shown_groups, shown_value, step_lines
from pumpbook.units import UnitSystem

# A notebook keeps its output in its file, so a long table is cut short.
_MOST_ROWS = 50
_CELL = "padding:.2em .8em .2em 0;vertical-align:top;font-variant-numeric:tabular-nums"


def notebook_view(contents: Contents) -> str:
    """The headline results and the warnings are open. All else is folded."""
    units, groups = contents.units, shown_groups(contents)
    headlines = [output for group in groups.values() for output in group if output.primary]
    parts = [f"<p><strong>{escape(contents.title)}</strong></p>"]
    parts.append(_rows([(each.label, shown_value(each, contents)) for each in headlines]))
    if warnings := contents.warnings:
        parts.append(f"<p>Warnings</p>{_list(warnings)}")
    for title, outputs in groups.items():
        rows = [(each.label, shown_value(each, contents), each.name) for each in outputs]
        parts.append(_fold(title, _rows(rows)))
    parts.append(_fold("Inputs", _rows(contents.echoes)))
    if contents.checks:
        parts.append(_fold("Checks", _rows(check_rows(contents))))
    parts += [_fold(table.title, _table(table, units)) for table in contents.tables()]
    for title, steps in contents.working().items():
        items = ("<br>".join(map(escape, step_lines(step, units))) for step in steps)
        listed = "".join(f"<li>{item}</li>" for item in items)
        heading = title if title == "Working" else f"Working: {title}"
        parts.append(_fold(heading, listed and f"<ol>{listed}</ol>"))
    # These classes stop a notebook from reading a $ in users' text as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _fold(title: str, body: str) -> str:
    return body and f"<details><summary>{escape(title)}</summary>{body}</details>"


def _list(items: Sequence[str]) -> str:
    listed = "".join(f"<li>{escape(item)}</li>" for item in items[:_MOST_ROWS])
    return f"<ul>{listed}</ul>{_left_out(len(items))}"


def _left_out(count: int) -> str:
    return f"<p>{count - _MOST_ROWS} more are not shown.</p>" if count > _MOST_ROWS else ""


def _row(cells: Iterable[str], element: str, numeric: Sequence[int]) -> str:
    aligned = (
        ("right" if number in numeric else "left", cell) for number, cell in enumerate(cells)
    )
    written = (
        f'<{element} style="{_CELL};text-align:{side}">{escape(cell)}</{element}>'
        for side, cell in aligned
    )
    return f"<tr>{''.join(written)}</tr>"


def _rows(
    rows: Sequence[Sequence[str]], headings: Sequence[str] = (), numeric: Sequence[int] = ()
) -> str:
    head = f"<thead>{_row(headings, 'th', numeric)}</thead>" if headings else ""
    body = "".join(_row(row, "td", numeric) for row in rows[:_MOST_ROWS])
    table = f'<div style="overflow-x:auto"><table>{head}<tbody>{body}</tbody></table></div>'
    return body and table + _left_out(len(rows))


def _table(table: Table, units: UnitSystem) -> str:
    headings = [column.heading(units) for column in table.columns]
    numeric = [number for number, column in enumerate(table.columns) if column.quantity]
    note = f"<p>{escape(units.say(table.note))}</p>" if table.note else ""
    return _rows(table.text_rows(units), headings, numeric) + note
