"""Results as text for a terminal."""

from collections.abc import Iterable, Mapping, Sequence

from pumpbook.calculators.calculation import Calculation
from pumpbook.calculators.declaration import Calculator
from pumpbook.calculators.registry import TOPICS
from pumpbook.forms import Choice, Entry, Field, Number, Tally
from pumpbook.forms.editing import LinkedChoice
from pumpbook.io.epanet.solving import SolvedNetwork
from pumpbook.io.examples import EXAMPLE_NETWORKS, EXAMPLE_PROJECTS
from pumpbook.io.project.solving import SolvedProject
from pumpbook.report import Output, Step, Table
from pumpbook.report.network import OUTPUTS, link_table, node_table, pump_table
from pumpbook.report.system_results import GROUPS, distinct_results
from pumpbook.report.system_tables import design_tables, duty_tables, pressure_table
from pumpbook.units import UnitSystem
from pumpbook.units.system import join_unit

# A longer cell is a sentence, which runs on instead of widening every row.
_WIDEST_COLUMN = 44


def aligned_lines(rows: Sequence[Sequence[str]], right: Iterable[int] = ()) -> list[str]:
    # Control characters in users' names must not reach the terminal.
    rows = [["".join(c if c.isprintable() else " " for c in cell) for cell in row] for row in rows]
    widths = [
        max((len(cell) for cell in column if len(cell) <= _WIDEST_COLUMN), default=0)
        for column in zip(*rows, strict=True)
    ]
    numeric = set(right)
    return [
        "  "
        + "  ".join(
            cell.rjust(widths[i]) if i in numeric else cell.ljust(widths[i])
            for i, cell in enumerate(row)
        ).rstrip()
        for row in rows
    ]


def section_lines(title: str, lines: Sequence[str]) -> list[str]:
    return ["", title, *lines] if lines else []


def listing(calculators: Sequence[Calculator]) -> str:
    lines = []
    for topic, title in TOPICS.items():
        rows = [(c.id, c.summary) for c in calculators if c.topic == topic]
        lines += section_lines(title, aligned_lines(rows))
    return "\n".join([*lines[1:], "", "`pumpbook list ID` shows a calculator's inputs."])


def example_listing() -> str:
    projects = section_lines("Projects", aligned_lines(list(EXAMPLE_PROJECTS.items())))
    networks = section_lines("EPANET networks", aligned_lines(list(EXAMPLE_NETWORKS.items())))
    return "\n".join([*projects[1:], *networks, "", "`pumpbook example NAME` prints one."])


def _hint(field: Field) -> str:
    parts = [field.label]
    if isinstance(field, Number) and field.quantity.si:
        parts.append(f"in {' or '.join(dict.fromkeys((field.quantity.si, field.quantity.us)))}")
    if isinstance(field, Choice | Tally) and not callable(field.options):
        parts.append(f"from: {' '.join(option.id for option in field.options)}")
    if isinstance(field.default, str) and field.default:
        parts.append(f"{'sample' if field.sample else 'default'} {field.default}")
    elif field.example:
        parts.append(f"such as {field.example}")
    return ", ".join([*parts, "optional"] if field.optional else parts)


def describe(calculator: Calculator) -> str:
    return "\n".join(
        [
            f"{calculator.title}. {calculator.summary}",
            *section_lines(
                "Inputs", aligned_lines([(f.name, _hint(f)) for f in calculator.inputs])
            ),
            *section_lines(
                "Results", aligned_lines([(o.name, o.label) for o in calculator.outputs])
            ),
            *section_lines("Valid range", [f"  {calculator.valid_range}"]),
        ]
    )


def _echo(entry: Entry, done: Calculation) -> tuple[str, str]:
    assert entry.parsed
    units, notes = done.form.units, ["default"] if entry.state == "default" else []
    if notes and isinstance(entry.field, LinkedChoice) and (by := entry.field.set_by(done.form)):
        notes = [f"from {by}"]
    if entry.field.name in done.borrowed:
        notes = ["from a sample" if entry.is_sample else "from the example"]
    if len(readings := entry.parsed.readings) == 1:
        reading = readings[0]
        if reading.label != units.label(reading.quantity):
            notes.insert(0, units.format(reading.value, reading.quantity))
    return entry.field.name, entry.parsed.text + (f"  ({', '.join(notes)})" if notes else "")


def _results(
    outputs: Iterable[Output],
    found: Mapping[str, object],
    units: UnitSystem,
    title: str = "Results",
) -> list[str]:
    rows = [
        (output.name, join_unit(*output.show(found[output.name], units)), output.label)
        for output in outputs
        if found.get(output.name) is not None and not output.repeats
    ]
    return section_lines(title, aligned_lines(rows))


def table_lines(table: Table, units: UnitSystem) -> list[str]:
    rows = [[column.heading(units) for column in table.columns], *table.text_rows(units)]
    numeric = [i for i, column in enumerate(table.columns) if column.quantity]
    note = [f"  {units.say(table.note)}"] if table.note else []
    return section_lines(table.title, [*aligned_lines(rows, numeric), *note])


def _step(step: Step, units: UnitSystem) -> list[str]:
    preset = step.preset_for(units)
    result = units.format(step.result.value, step.result.quantity)
    terms = ", ".join(
        f"{name} = {join_unit(*written)}" for name, written in step.written_terms(preset).items()
    )
    equation = " = ".join(filter(None, (step.symbol, step.expression, result)))
    details = (terms and f"with {terms}", units.say(step.note), step.source)
    return [f"  {units.say(step.title)}: {equation}", *(f"      {d}" for d in details if d)]


def calculation(done: Calculation, working: bool) -> str:
    units, outcome = done.form.units, done.outcome
    steps = [line for step in outcome.steps for line in _step(step, units)] if working else []
    return "\n".join(
        [
            done.calculator.title,
            *section_lines("Inputs", aligned_lines([_echo(entry, done) for entry in done.used])),
            *_results(done.calculator.outputs, outcome.results, units),
            *section_lines("Warnings", aligned_lines([(warning,) for warning in done.warnings])),
            *(line for table in outcome.tables for line in table_lines(table, units)),
            *section_lines("Working", steps),
        ]
    )


def solution(solved: SolvedProject | SolvedNetwork) -> str:
    return _network(solved) if isinstance(solved, SolvedNetwork) else _project(solved)


def _network(solved: SolvedNetwork) -> str:
    units, solution = solved.units, solved.solution
    tables = (pump_table(solution), node_table(solution), link_table(solution))
    return "\n".join(
        [
            aligned_lines([(solution.network.title or "Pipe network",)])[0].strip(),
            *_results(OUTPUTS, solved.found, units),
            *section_lines("Warnings", aligned_lines([(warning,) for warning in solved.warnings])),
            *(line for table in tables if table.rows for line in table_lines(table, units)),
        ]
    )


def _project(solved: SolvedProject) -> str:
    units, solution = solved.units, solved.solution
    tables = [*design_tables(solution), *duty_tables(solution), pressure_table(solution.base.shown)]
    checks = [(check.status, check.title, units.say(check.sentence)) for check in solution.checks]
    checks += [("note", path, units.say(remark)) for path, remark in solved.remarks]
    found = distinct_results(solution, solved.found)
    return "\n".join(
        [
            aligned_lines([(solved.forms["about"]["name"],)])[0].strip(),
            *(
                line
                for title, outputs in GROUPS.items()
                for line in _results(outputs, found, units, title)
            ),
            *section_lines("Checks", aligned_lines(checks)),
            *(line for table in tables for line in table_lines(table, units)),
        ]
    )
