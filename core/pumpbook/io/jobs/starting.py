"""The list of jobs, and the project that a job's answers start.

A project remembers its job in `about.job`, and what was typed in `about.answers`. The answers are
a record: they serve only while the project is still the one that they build.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from pumpbook.errors import InputError, Text, closest_match, overflow_refused, quoted
from pumpbook.forms import Choice, Form, Tally
from pumpbook.forms.editing import with_unit, with_units
from pumpbook.forms.fields import in_a_sentence
from pumpbook.io.jobs import buildings, fire, industry, water
from pumpbook.io.jobs.job import Answers, Job
from pumpbook.io.jobs.sample_pump import with_sample_pump
from pumpbook.io.project import storage
from pumpbook.io.project.forms import project_units
from pumpbook.io.project.pumps import STAYS_IN_PLACE
from pumpbook.io.project.schema import PROJECT, Document
from pumpbook.units import UnitSystem

# Ids appear in links and files, so they never change.
JOBS = {
    job.id: job
    for job in (
        water.TRANSFER,
        buildings.CLOSED_LOOP,
        buildings.BOOSTER,
        water.SEWAGE_LIFT,
        water.IRRIGATION_ZONE,
        water.SOLAR_BOREHOLE,
        fire.FIRE_PUMP,
        buildings.POOL,
        industry.BOILER_FEED,
        industry.DOSING_LINE,
        industry.FUEL_UNLOADING,
        industry.SLURRY_LINE,
    )
}
_OF_THE_CURVE = ("speed", "trim", "stages", "rated_diameter", "family")
_PRESET = "units"
_NOTES, _ANSWERS = (f for f in PROJECT.parts["about"].fields if f.name in ("notes", "answers"))
_EDITED = "The system has been edited since, so what follows is how it began."


@dataclass(frozen=True)
class StartedJob:
    """A job with its answers. It has a `document` unless an answer has `errors`."""

    answers: Answers
    document: Document | None
    errors: tuple[InputError, ...]

    @property
    def record(self) -> dict[str, str]:
        """What the part `about` remembers of it."""
        typed = {_PRESET: self.answers.units.preset, **self.answers.form.typed}
        lines = (f"{name}={text}" for name, text in typed.items())
        return {"job": self.answers.job.id, "answers": "\n".join(lines)}

    @property
    def found(self) -> list[tuple[str, Text]]:
        return self.answers.found if self.document else []


def find_job(name: str) -> Job:
    if name not in JOBS:
        remedy = closest_match(name[:60], list(JOBS)) or f"Use {', '.join(JOBS)}."
        raise InputError("job", f"There is no job called {quoted(name)}. {remedy}")
    return JOBS[name]


def start(job: Job, typed: Mapping[str, str], units: UnitSystem) -> StartedJob:
    """Answer a job's questions. Bare numbers are in `units`, whose preset picks the rest."""
    lines = {name: " ".join(text.split()) for name, text in typed.items() if text.strip()}
    form = Form(list(Answers(job, {}, units.preset).form.fields.values()), lines, units)
    if any(name not in form for name in lines):
        unknown = form.errors[0]
        raise InputError(unknown.field, f"{quoted(unknown.field)}: {unknown.problem}")
    started = _started(job.id, tuple(with_units(form).items()), units.preset)
    if len(started.record["answers"]) > _ANSWERS.longest_text:
        raise InputError("", "These answers are too long. Shorten the last one.")
    return started


def answered(started: StartedJob, name: str, text: str, units: UnitSystem) -> StartedJob:
    """With one answer typed in. Its starting values stay those of the units that it began in."""
    answers = started.answers
    typed = {**answers.form.typed, name: with_unit(answers.form.entry(name), text, units)}
    return start(answers.job, typed, answers.units)


@lru_cache(maxsize=8)
def _started(name: str, typed: tuple[tuple[str, str], ...], preset: str) -> StartedJob:
    answers = Answers(JOBS[name], dict(typed), preset)
    if errors := answers.form.errors:
        return StartedJob(answers, None, tuple(errors))
    try:
        with overflow_refused():
            parts = answers.job.build(answers)
    except InputError as error:
        return StartedJob(answers, None, (_in_job_terms(error, answers),))
    about = {"name": answers.job.title, "units": str(answers.units), "job": name}
    kept = {key: part for key, part in parts.items() if part}
    document = {"about": about | {"notes": _notes(answers)}, **kept}
    return StartedJob(answers, storage.checked(document, PROJECT), ())


def _in_job_terms(error: InputError, answers: Answers) -> InputError:
    """An error in the project is laid on the question of the same name, if there is one."""
    name = error.field.rpartition(".")[2]
    name = {"size": "pipe", "level": "lift"}.get(name, name)
    is_asked = name in answers.form and answers.form.entry(name).state != "hidden"
    return InputError(name if is_asked else "", error.problem)


def _notes(answers: Answers) -> str:
    form = answers.form

    def stated(name: str) -> str:
        field, text = form.fields[name], answers.text(name)
        if isinstance(field, Choice):
            text = next((o.label for o in field.options_for(form) if o.id == text), text)
        label = in_a_sentence(field.label)
        return label if isinstance(field, Tally) else f"{label} {text}"

    units, notes = answers.units, [f"Started from the job “{answers.job.title}”."]
    found = [f"{in_a_sentence(label)} {units.say(value)}" for label, value in answers.found]
    for heading, items in (
        ("Not given, so assumed", list(map(stated, answers.assumed))),
        ("Worked out", found),
        ("Not used with the other answers", [form.fields[name].label for name in answers.unused]),
    ):
        notes += [f"{heading}: {'; '.join(items)}."] if items else []
    return " ".join([*notes, *map(units.say, answers.warnings)])[: _NOTES.longest_text]


def job_of(document: Document) -> Job | None:
    return JOBS.get(document.get("about", {}).get("job", ""))


def system_of(document: Document) -> Document:
    """All of a project that its job's answers decide."""
    return {name: part for name, part in document.items() if name not in ("about", "trip")}


def started_job(document: Document) -> StartedJob | None:
    """The project's job and answers, if they still describe it or have an error to mend."""
    job, record = job_of(document), document.get("about", {}).get("answers", "")
    if job is None or not record:
        return None
    typed = dict(line.partition("=")[::2] for line in record.splitlines())
    try:
        started = start(job, typed, job.units_in(typed.pop(_PRESET, "")))
    except InputError:
        return None
    is_current = started.document is None or system_of(started.document) == system_of(document)
    return started if is_current else None


def with_answers(document: Document, started: StartedJob) -> Document:
    """The project that the answers build, under its own name. With errors, only they change."""
    built = started.document or document
    about = built["about"] | document.get("about", {}) | started.record
    about |= {name: built["about"][name] for name in ("notes", "units") if name in built["about"]}
    return {"about": about, **system_of(built)} | {
        name: part for name, part in document.items() if name == "trip"
    }


def without_answers(document: Document) -> Document:
    about = {name: text for name, text in document["about"].items() if name != "answers"}
    return document | {"about": about}


def edited_by_hand(document: Document) -> Document:
    """Without its answers, and with notes that no longer claim to describe it."""
    document = without_answers(document)
    first, stop, rest = document["about"].get("notes", "").partition("”. ")
    if stop:
        document["about"]["notes"] = f"{first}{stop}{_EDITED} {rest}"[: _NOTES.longest_text]
    return document


def has_only_samples(document: Document) -> bool:
    """Whether a job's pumps are all still samples, and only one of them runs."""
    pumps = document.get("pumps", ())
    running = [each for each in pumps if each.get("running") != "no"]
    are_samples = all(each.get("is_sample") == "yes" for each in pumps)
    return job_of(document) is not None and are_samples and len(running) == 1


def with_sample_resized(document: Document) -> Document:
    """With its sample pump drawn again, for a system that has been edited by hand."""
    job, units = job_of(document), project_units(document)
    sample = job and start(job, {}, units).answers.sample
    if not (job and sample and has_only_samples(document)):
        raise InputError("", "Only a job's own sample pump can be resized.")
    with overflow_refused():
        drawn = with_sample_pump(Answers(job, {}, units.preset), document, sample)
    if drawn is document:
        raise InputError("", "This system needs no pump head at the design flow.")
    new: Document = drawn["pumps"][0]

    def resized(old: Document) -> Document:
        """All that was typed stays, unless it describes the old curve or another kind of pump."""
        is_alike = old.get("kind") == new.get("kind")
        kept = {k: v for k, v in old.items() if k not in _OF_THE_CURVE} if is_alike else {}
        return kept | new | {k: v for k, v in old.items() if k in ("name", *STAYS_IN_PLACE)}

    return document | {"pumps": list(map(resized, document["pumps"]))}


def new_project(job: Job, typed: Mapping[str, str], units: UnitSystem) -> Document:
    """A project for these answers. If one has an error, the system is the job's starting one."""
    usual = start(job, {}, units).document
    assert usual
    return with_answers(usual, start(job, typed, units))
