"""The few questions of a job, which stand in place of the editor until the system is edited."""

from dataclasses import replace

from markupsafe import Markup

from pumpbook.io.jobs.sample_pump import DUTY_LABELS
from pumpbook.io.jobs.starting import StartedJob
from pumpbook_site.links import write_fragment
from pumpbook_site.markup import button, join, tag
from pumpbook_site.pages.workbench.curve_controls import sheet_opener
from pumpbook_site.widgets.canvas import Canvas, Priority
from pumpbook_site.widgets.forms import Controls

# The controls of the questions are named under this, as those of a project's part are.
JOB = "job"
WHOLE_SYSTEM = "whole-system"


def job_questions(started: StartedJob, controls: Controls, canvas: Canvas) -> Markup:
    answers = started.answers
    marked = [f"{JOB}.{name}" for name in answers.assumed]
    controls = replace(controls, borrowed=marked).under(JOB)

    def questions() -> Markup:
        return join(
            tag("h2", "The job"),
            tag("p.note", "A dashed box holds an example. Type your own value over it."),
            controls.form(answers.form),
            _calculator_link(started, canvas),
        )

    return tag(
        "div.inputs.questions",
        canvas.part("questions", "section.part", questions, Priority.INPUTS),
        canvas.part("found", "section.part", lambda: _found(started, canvas), Priority.INPUTS),
        id="inputs",
    )


def _calculator_link(started: StartedJob, canvas: Canvas) -> Markup | None:
    if (calculator := started.answers.job.calculator) is None:
        return None
    typed = started.answers.form.typed
    named = {name: typed[answer] for name, answer in calculator.inputs.items() if answer in typed}
    fragment = write_fragment(named | {"units": canvas.units.preset})
    href = f"{canvas.root}{calculator.id}/#{fragment}"
    return tag("a.calculator", f"{calculator.label} →", href=href)


def _found(started: StartedJob, canvas: Canvas) -> Markup:
    rows = [
        tag("div", tag("dt", label), tag("dd", canvas.units.say(value)))
        for label, value in started.found
        if label not in DUTY_LABELS  # the sentence for a supplier gives these
    ]
    return join(
        (tag("h2", "Worked out"), tag("dl.readouts", rows)) if rows else None,
        sheet_opener(),
        tag("p.note", "To type a pump's curve, or more pipes and valves, edit the whole system."),
        tag(
            "div.actions",
            button("Edit the whole system", WHOLE_SYSTEM, "yes", disabled=bool(started.errors)),
        ),
    )


def back_to_questions() -> Markup:
    return tag(
        "div.part",
        button("← The job's questions", WHOLE_SYSTEM, "", ".quiet"),
        tag("p.note", "An edit here replaces the questions. Undo brings them back."),
    )
