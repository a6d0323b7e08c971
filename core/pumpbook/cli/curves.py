"""The `curve` command."""

import argparse
import json
from pathlib import Path

from pumpbook.errors import InputError
from pumpbook.io.curves.preview import curve_table
from pumpbook.io.curves.reading import MARKS, UNIT_ARGUMENTS, MissingUnitsError, read_curves
from pumpbook.report import text
from pumpbook.units import UnitSystem


def _flag(argument: str) -> str:
    return "--" + argument.replace("_", "-")


def add_arguments(command: argparse.ArgumentParser) -> None:
    command.add_argument("file", type=Path, help="a table, a workbook or a PDF data sheet")
    for argument, examples in UNIT_ARGUMENTS.values():
        command.add_argument(_flag(argument), metavar="U", help=f"if not in the file: {examples}")
    command.add_argument("--decimal", choices=MARKS, help="the mark, if 1,200 could be 1.2")
    command.set_defaults(action=_curve)


def _curve(options: argparse.Namespace, units: UnitSystem) -> None:
    names = [*(argument for argument, _ in UNIT_ARGUMENTS.values()), "decimal"]
    try:
        found = read_curves(options.file, **{name: getattr(options, name) for name in names})
    except MissingUnitsError as error:
        wanted = (UNIT_ARGUMENTS[meaning] for meaning in error.meanings)
        flags = " and ".join(f"{_flag(name)} (such as {examples})" for name, examples in wanted)
        raise InputError("", f"{error.reason} Give {flags}.") from error
    except InputError as error:
        field = _flag(error.field) if error.field in names else error.field
        raise InputError(field, error.problem) from error
    if options.json:
        print(json.dumps(found.to_dict(), indent=2, allow_nan=False))
        return
    lines = []
    for number, curve in enumerate(found.curves, 1):
        title = "".join(c if c.isprintable() else " " for c in curve.label) or f"Curve {number}"
        lines += text.table_lines(curve_table(curve, title), units)
    warnings = [(units.say(warning),) for warning in found.warnings]
    print("\n".join([*lines[1:], *text.section_lines("Warnings", text.aligned_lines(warnings))]))
