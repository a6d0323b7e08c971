"""Which flows each series is plotted against, and which curve it is of. Doubts become questions."""

from dataclasses import replace
from itertools import zip_longest

from pumpbook.errors import Text
from pumpbook.io.curves.model import PLOTTED, CurveColumn, CurveTable, Question

# A column of flows, and a column of what is plotted against them.
Pair = tuple[CurveColumn, CurveColumn]


def pair_columns(table: CurveTable) -> tuple[list[dict[str, Pair]], list[Text]]:
    """For each curve, its pair of columns for each quantity; and remarks on what is in doubt."""
    for column in table.columns:
        column.questions = {k: each for k, each in column.questions.items() if k == "meaning"}
    flows, heads = table.having("flow"), table.having("head")
    pairs = [(_flows_of(table, column), column) for column in table.having(*PLOTTED)]
    # One column of heads may serve a column of flows for each pump.
    if len(heads) == 1 and table.columns.index(heads[0]) < table.columns.index(flows[0]):
        paired = [flow for flow, _ in pairs]
        pairs += [(flow, heads[0]) for flow in flows if flow not in paired and not flow.series]
    curves = [{"head": pair} for pair in pairs if pair[1].meaning == "head"]
    remarks: list[Text] = []
    for meaning in PLOTTED[1:]:
        own = [pair for pair in pairs if pair[1].meaning == meaning]
        for index, pair in enumerate(own):
            in_turn = curves[index : index + 1] if len(own) == len(curves) else []
            for owner in _curves_of(pair, curves, in_turn):
                if (used := owner.setdefault(meaning, pair)[1]) is not pair[1]:
                    remarks.append(f"{pair[1].title} is not used, as {used.title} is.")
    for column in table.columns:
        unanswered = column.questions.keys() - {"meaning", *column.answers}
        remarks += [column.questions[subject].warning for subject in sorted(unanswered)]
    return curves, remarks


def _ask(column: CurveColumn, subject: str, question: Question) -> str:
    """Put a question for the preview, and return the answer that is in use."""
    if column.answers.get(subject) in question.choices:
        question = replace(question, taken=column.answers[subject])
    column.questions[subject] = question
    return question.taken


def _flows_of(table: CurveTable, column: CurveColumn) -> CurveColumn:
    """The column of flows that a series is plotted against."""
    every, heads = table.having("flow"), table.having("head")
    near = [flow for flow in every if flow.lines == column.lines] or every
    flows = [flow for flow in near if flow.series == column.meaning]
    flows = flows or [flow for flow in near if not flow.series] or near
    tagged = [flow for flow in flows if flow.tag.variant and flow.tag == column.tag]
    if len(tagged) == 1:
        return tagged[0]
    if column in heads and len(heads) == len(flows):
        return flows[heads.index(column)]
    order = [each for each in table.having("flow", *PLOTTED) if each in flows or each not in every]
    left = [each for each in order[: order.index(column)] if each in flows]
    taken = left[-1] if left else flows[0]
    # A column of flows with no series after it may be for a series before it.
    spare = [a for a, b in zip_longest(order, order[1:]) if a in flows and b in (None, *flows)]
    if len(flows) == 1 or not spare or (column in heads and len(left) < 2):
        return taken
    following = order[order.index(column) + 1 :][:1]
    taken = next((flow for flow in following if flow in spare), taken)
    labels = {str(each.position): f"Column {each.position}: {each.heading}" for each in flows}
    warning = (
        f"{column.title} is read against the flows in column {taken.position}. If it has others, "
        'name it in their heading, as in "NPSHr flow".'
    )
    text = f"Which flows does {column.title} go with?"
    answer = _ask(column, "flow", Question(text, labels, str(taken.position), warning))
    return flows[list(labels).index(answer)]


def _curves_of(
    pair: Pair, curves: list[dict[str, Pair]], in_turn: list[dict[str, Pair]]
) -> list[dict[str, Pair]]:
    """The curves that an efficiency, a power or an NPSH is of."""
    flow, column = pair
    tag = column.tag.variant
    named = [each for each in curves if tag and each["head"][1].tag.variant == tag]
    beside = [each for each in curves if each["head"][0] is flow]
    if sure := next((each for each in (named, beside, in_turn, curves) if len(each) == 1), None):
        return sure
    labels = {str(n): each["head"][1].heading or f"Curve {n + 1}" for n, each in enumerate(curves)}
    choices = {"": "None: leave it out", **labels, "all": "All of them"}
    warning = f"{column.title} is not used: it is not clear which curve it is of."
    text = f"Which curve is {column.title} of?"
    answer = _ask(column, "head", Question(text, choices, "", warning))
    return [each for key, each in zip(labels, curves, strict=True) if answer in (key, "all")]
