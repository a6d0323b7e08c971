"""Arguments and exit codes: 0 for an answer, 2 for bad input, 1 for a failed build."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import pumpbook
from pumpbook.calculators.calculation import run
from pumpbook.calculators.declaration import Calculator
from pumpbook.calculators.registry import all_calculators, find_calculator
from pumpbook.cli import batch, curves, listings
from pumpbook.cli.case_sheet import read_cases
from pumpbook.errors import InputError, quoted
from pumpbook.io.examples import example_text
from pumpbook.units import SI, UnitSystem


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError("", f"{' '.join(message.split())}. See `{self.prog} --help`.")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="pumpbook", description="The pump and piping data book that calculates.")
    parser.add_argument("--version", action="version", version=f"pumpbook {pumpbook.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    listing = commands.add_parser("list", help="list the calculators, or one calculator's inputs")
    listing.add_argument("id", nargs="?")
    listing.set_defaults(action=_list)

    calc = commands.add_parser("calc", help="run a calculator")
    calc.add_argument("id")
    calc.add_argument("inputs", nargs="*", metavar="name=value")
    calc.add_argument("--working", action="store_true", help="show each step")
    calc.add_argument("--csv", action="store_true", help="print the tables as CSV")
    calc.add_argument(
        "--batch",
        type=Path,
        metavar="FILE",
        help="add results to a CSV file with a case in each row",
    )
    calc.set_defaults(action=_calc)

    solve = commands.add_parser("solve", help="solve a project or an EPANET .inp file")
    solve.add_argument("file", type=Path)
    solve.set_defaults(action=_solve)

    example = commands.add_parser("example", help="print an example project, or list the examples")
    example.add_argument("name", nargs="?")
    example.set_defaults(action=_example)

    curve = commands.add_parser("curve", help="read pump curves from a table, a workbook or a PDF")
    curves.add_arguments(curve)

    for command in (calc, solve):
        command.add_argument(
            "--strict", action="store_true", help="refuse to borrow example or sample values"
        )
    for command in (calc, solve, curve):
        command.add_argument("--units", help="us or si, with any overrides: us,flow:L/s")
    for command in (listing, calc, solve, curve):
        command.add_argument("--json", action="store_true", help="print JSON, in coherent SI")

    build = commands.add_parser("build", help="build the site into a folder")
    build.add_argument("directory", type=Path)
    serve = commands.add_parser("serve", help="build the site and serve it on this machine")
    serve.add_argument("--port", type=int, default=8000)
    for command in (build, serve):
        command.set_defaults(action=_site)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A console that lacks ³ or ° must not stop the answer.
            stream.reconfigure(errors="replace")
    units = SI
    try:
        parser = _parser()
        # Inputs may come after an option, which argparse leaves over.
        options, left = parser.parse_known_args(arguments)
        if left and (options.command != "calc" or any(word.startswith("-") for word in left)):
            parser.error(f"unrecognized arguments: {' '.join(left)}")
        if left:
            options.inputs += left
        units = UnitSystem.parse(getattr(options, "units", None) or "si")
        return int(options.action(options, units) or 0)
    except InputError as error:
        print(f"pumpbook: {error.in_units(units.say)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Stop Python from flushing into the pipe at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _print_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))


def _print_file(content: str) -> None:
    """A file is UTF-8, so that no character is lost to the console's code page."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    print(content, end="")


def _list(options: argparse.Namespace, units: UnitSystem) -> None:
    calculators = [find_calculator(options.id)] if options.id else list(all_calculators().values())
    if options.json:
        _print_json([calculator.to_dict() for calculator in calculators])
    else:
        print(listings.describe(calculators[0]) if options.id else listings.listing(calculators))


def _calc(options: argparse.Namespace, units: UnitSystem) -> None:
    calculator = find_calculator(options.id)
    typed: dict[str, str] = {}
    for pair in options.inputs:
        name, equals, value = pair.partition("=")
        if not equals:
            remedy = 'Write name=value, and quote a value with a space: flow="500 gpm".'
            raise InputError("", f"{quoted(pair)} is not an input. {remedy}")
        if name in typed:
            raise InputError(quoted(name).strip('"'), "This is given twice. Give it once.")
        typed[name] = value
    if options.batch:
        _batch(options, calculator, typed, units)
        return
    result = run(calculator, typed, units, strict=options.strict)
    if options.json:
        _print_json(result.to_dict())
    elif options.csv:
        if not (tables := result.solution.outcome.tables):
            raise InputError("--csv", f"{calculator.id} has no table. Leave this option out.")
        for warning in result.warnings:
            print(f"Warning: {warning}", file=sys.stderr)
        print("\n".join(table.to_csv(units) for table in tables).replace("\r\n", "\n"), end="")
    else:
        print(f"{result}\n\n{result.working}" if options.working and result.working else result)


def _batch(
    options: argparse.Namespace, calculator: Calculator, shared: dict[str, str], units: UnitSystem
) -> None:
    if options.working:
        raise InputError("--working", "A batch has no working. Run one case alone to see it.")
    if calculator.is_table:
        raise InputError("--batch", f"{calculator.id} is a table. Use --csv to print it.")
    sheet = read_cases(options.batch, calculator)
    answers = list(batch.run_cases(sheet, calculator, shared, units, strict=options.strict))
    if options.json:
        _print_json(answers)
    else:
        _print_file(batch.with_results(sheet, calculator, answers, units))
    for doubt in sheet.doubts():
        print(doubt, file=sys.stderr)
    if failed := sum("error" in answer for answer in answers):
        cases = sum(map(bool, answers))
        print(f"{failed} of {cases} rows have an error, and no results.", file=sys.stderr)


def _solve(options: argparse.Namespace, units: UnitSystem) -> None:
    result = pumpbook.solve(options.file, units=options.units, strict=options.strict)
    if options.json:
        _print_json(result.to_dict())
    else:
        print(result)


def _example(options: argparse.Namespace, units: UnitSystem) -> None:
    if options.name is None:
        print(listings.example_listing())
    else:
        _print_file(example_text(options.name))


def _site(options: argparse.Namespace, units: UnitSystem) -> int:
    if options.command == "serve" and not 0 <= options.port <= 65535:
        raise InputError("--port", "Give a port from 0 to 65535.")
    try:
        from pumpbook_build import commands
        from pumpbook_build.errors import BuildError
    except ModuleNotFoundError as error:
        remedy = "Install pumpbook again with the site extra, as in: pip install '.[site]'"
        raise InputError(options.command, f"This needs {error.name}. {remedy}") from error
    try:
        if options.command == "build":
            commands.build(options.directory)
        else:
            commands.serve(options.port)
    except BuildError as error:
        print(f"pumpbook: {error}", file=sys.stderr)
        return 1
    return 0
