"""The questions that jobs share, and the lines that are built from their answers."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pumpbook.errors import InputError
from pumpbook.forms import Field, Number
from pumpbook.forms.fittings import FITTING_LIST
from pumpbook.forms.pipe import HAZEN_WILLIAMS_C
from pumpbook.forms.site import ALTITUDE
from pumpbook.io.jobs.job import LIQUID_FIELDS, Answers
from pumpbook.io.jobs.pipe_question import MAIN_PIPE, PipeQuestion
from pumpbook.io.project.element_kinds import HIGHEST, LOWEST
from pumpbook.io.project.schema import Document
from pumpbook.piping import catalogue
from pumpbook.piping.description import describe
from pumpbook.piping.marking import split_schedule
from pumpbook.piping.matching import Match, match_pipe
from pumpbook.piping.pipe import Pipe, mean_velocity
from pumpbook.piping.run import PipeRun, deposit_velocity
from pumpbook.piping.velocity_limits import LINE_SERVICES
from pumpbook.systems.elements import is_viscous_liquid
from pumpbook.units import quantities as q
from pumpbook.units.constants import INCH

# These are our own choices. A suggested pipe runs at up to this share of its service's limit, which
# leaves room for a pump that gives more than the design flow.
_SHARE_OF_LIMIT = 0.8
_OVER_THE_LEAST = 1.15
# It loses no more than this, or than a quarter of the lift [m].
_MOST_FRICTION = 8.0
_MOST_SUCTION_FRICTION = 0.5
_NEARLY = 0.95
_SMALLEST_BORE = 0.012
# Below this, the flow through a fitting may not be turbulent [m³/s].
_TRICKLE = 3e-4
_UNCOMMON_INCHES = (3.5, 5.0, 7.0)
_LENGTH_BESIDE_THE_PUMP = 2.0


def flow(label: str = "Flow", **more: Any) -> Number:
    return Number("flow", label, q.FLOW, minimum=1e-9, maximum=1000, **more)


def height(name: str, label: str, minimum: float = LOWEST / 2, **more: Any) -> Number:
    return Number(name, label, q.LENGTH, minimum=minimum, maximum=HIGHEST / 2, **more)


def length(name: str, label: str, **more: Any) -> Number:
    return Number(name, label, q.LENGTH, above=0, maximum=1e6, **more)


def pressure(name: str, label: str, minimum: float = 0, **more: Any) -> Number:
    return Number(name, label, q.GAUGE_PRESSURE, minimum=minimum, maximum=1e8, **more)


def drop(name: str, label: str, **more: Any) -> Number:
    return Number(name, label, q.PRESSURE_DIFFERENCE, minimum=0, maximum=1e8, **more)


def pipe(si: str, us: str, label: str = "Pipe") -> PipeQuestion:
    about = "A whole pipe, or only its material. With no size, one is suggested."
    return PipeQuestion(MAIN_PIPE, label, (), optional=True, help=about, usual=(si, us))


def other_pipe(name: str, label: str) -> PipeQuestion:
    about = "Blank: one is suggested, of the same material."
    return PipeQuestion(name, label, (), optional=True, help=about)


def folded(*fields: Field) -> tuple[Field, ...]:
    """Questions that wait in a fold."""
    return tuple(replace(each, advanced=True) for each in fields)


def liquid(*leading: str) -> tuple[Field, ...]:
    """The liquid's fields. With the names in `leading`, the rest wait in a fold."""
    return tuple(
        replace(each, advanced=each.name not in leading) if leading else each
        for each in LIQUID_FIELDS
    )


USUAL = folded(
    FITTING_LIST,
    replace(HAZEN_WILLIAMS_C, help="Blank: friction is by Darcy, for new pipe."),
    replace(ALTITUDE, group="", help=""),
)
WATER = folded(*LIQUID_FIELDS)
SUCTION_PIPE = folded(
    other_pipe("suction_pipe", "Suction pipe"),
    replace(FITTING_LIST, name="suction_fittings", label="Suction fittings, after the inlet"),
)
SUCTION = (
    *folded(
        length("suction_length", "Suction's length", optional=True, help="Blank: a short one.")
    ),
    *SUCTION_PIPE,
)
HIGH_POINT = folded(
    height("high_point", "High point on the way", optional=True, help="From the same datum."),
    length(
        "high_point_distance",
        "Its distance along the pipe",
        example="10 m",
        when=lambda values: values["high_point"] is not None,
    ),
)


def _listed(match: Match) -> list[Pipe]:
    wall = split_schedule(match.schedule)[0] or catalogue.KINDS[match.kind].usual_schedule
    if wall not in catalogue.KINDS[match.kind].schedules:
        wall = catalogue.KINDS[match.kind].usual_schedule
    sizes = catalogue.pipes(match.kind, wall).values()
    return [each for each in sizes if each.nominal not in _UNCOMMON_INCHES]


def _smallest_fit(runs: Sequence[PipeRun], flow: float, limits: tuple[float, ...]) -> Pipe:
    """The smallest that is neither too fast nor loses too much, unless solids would settle in it.

    `limits` are the least and the greatest velocity, and the greatest loss.
    """
    least, greatest, most_loss = limits
    chosen = runs[0]
    for run in runs:
        velocity = mean_velocity(flow, run.pipe.diameter)
        if velocity < _OVER_THE_LEAST * max(deposit_velocity(run) or 0.0, least):
            break
        chosen = run
        if velocity <= greatest and run.head_loss(flow) <= most_loss:
            break
    return chosen.pipe


class Lines:
    """Builds a job's lines for one flow, with pipes that suit its service."""

    def __init__(self, answers: Answers, flow: float, service: str) -> None:
        self.answers, self.flow, self.service = answers, flow, service
        self.limits = LINE_SERVICES[service]
        typed = answers.text("flow") if "flow" in answers.form else ""
        self._flow_text = typed or answers.worked_out("Design flow", flow, q.FLOW, 6)

    def _material(self, question: str) -> Match:
        """The pipe or the material that was typed, or else the usual material."""
        field = self.answers.form.fields[question]
        assert isinstance(field, PipeQuestion)
        main: Match | None = self.answers[MAIN_PIPE]
        # No catalogue has a tube this narrow, so the other lines are of that same tube.
        tube = main if main and main.pipe and main.pipe.diameter < _SMALLEST_BORE else None
        return self.answers[question] or tube or field.material(self.answers.form)

    def _suggested(self, material: Match, run: float, limits: tuple[float, ...], at: float) -> Pipe:
        """A flow that is too large for the material's catalogue goes in steel."""
        pipes = [each for each in _listed(material) if each.diameter >= _SMALLEST_BORE]
        if not pipes or mean_velocity(at, pipes[-1].diameter) > limits[1] / _SHARE_OF_LIMIT:
            steel = _listed(match_pipe("steel", "STD"))
            pipes += [p for p in steel if p.diameter > INCH + (pipes[-1].diameter if pipes else 0)]
        runs = [PipeRun(each, run, self.answers.liquid) for each in pipes]
        return _smallest_fit(runs, at, limits)

    def pipe(
        self,
        name: str,
        run: float,
        *,
        question: str = MAIN_PIPE,
        most_loss: float = _MOST_FRICTION,
        greatest: float | None = None,
        share: float = 1.0,
    ) -> Document:
        """A pipe of this length, which carries a `share` of the flow."""
        answers, match = self.answers, self._material(question)
        if match.pipe:
            # A bare size is of the job's usual pipe, which a project would not know.
            text = answers.text(question) or answers.text(MAIN_PIPE)
            size = text if describe(text).names or not match.pipe.size else match.pipe.name
        else:
            least = self.limits.least if question == MAIN_PIPE else 0.0
            limits = least, _SHARE_OF_LIMIT * (greatest or self.limits.greatest), most_loss
            suggested, main = (
                self._suggested(match, run, limits, share * self.flow),
                answers[MAIN_PIPE],
            )
            # A suction is by custom no narrower than the delivery.
            if question == "suction_pipe" and share == 1 and main and main.pipe:
                wide = (p for p in _listed(match) if p.diameter >= _NEARLY * main.pipe.diameter)
                suggested = max(suggested, next(wide, suggested), key=lambda each: each.diameter)
            size = suggested.name
            answers.found.append((name, size))
        pipe = {"kind": "pipe", "name": name, "length": answers.length(run), "size": size}
        coefficient = answers.text("hazen_williams_c")
        return pipe | ({"hazen_williams_c": coefficient} if coefficient else {})

    def fittings(self, question: str = "fittings") -> list[Document]:
        return [fitting(name, count) for name, count in self.answers[question]]

    def main(self, name: str, lift: float, **sizing: Any) -> list[Document]:
        """The fittings and the main pipe, which is in two parts if it has a high point."""
        answers, whole = self.answers, self.answers["length"]
        sizing.setdefault("most_loss", max(_MOST_FRICTION, lift / 4))
        main = self.pipe(name, whole, **sizing)
        if answers.form.get("high_point") is None:
            return [*self.fittings(), main]
        if (distance := answers["high_point_distance"]) >= whole:
            raise InputError("high_point_distance", "This is past the end of the pipe. Give less.")
        top = {"length": answers.length(distance), "end_elevation": answers.text("high_point")}
        rest = {"name": f"{name}, after the high point", "length": answers.length(whole - distance)}
        return [*self.fittings(), main | top, main | rest]

    def suction(self, rise: float, *before: Document, share: float = 1.0) -> list[Document]:
        """From the supply to a pump that stands `rise` above it. A lift has a foot valve."""
        run = self.answers["suction_length"] or abs(rise) + _LENGTH_BESIDE_THE_PUMP
        line = self.pipe(
            "Suction pipe",
            run,
            question="suction_pipe",
            most_loss=_MOST_SUCTION_FRICTION,
            greatest=self.limits.greatest_suction,
            share=share,
        )
        inlet = before or [fitting("foot-valve-hinged" if rise > 0 else "entrance")]
        return [*inlet, line, *self.fittings("suction_fittings")]

    def equipment(self, name: str, question: str) -> list[Document]:
        """What loses the drop that was given, at the design flow."""
        if not self.answers[question]:
            return []
        rated = self.answers.written(self.flow, q.FLOW, 6)
        loss = self.answers.text(question)
        return [{"kind": "equipment", "name": name, "drop": loss, "rated_flow": rated}]

    def delivered(self) -> Document:
        """A destination that is a point in the pipe, at its height and its pressure."""
        place = {"level": self.answers.text("height"), "pressure": self.answers.text("pressure")}
        return {"kind": "pressurized", **place, "exit_k": "0"}

    def project(self, pump_elevation: float, **parts: Any) -> Document:
        """The parts that every job has, with its own `parts`."""
        answers = self.answers
        criteria = {
            "line_service": self.service,
            "motor_standard": "nema" if answers.units.preset == "us" else "iec",
        }
        duty = {"flow": self._flow_text}
        if answers.form.entry("altitude").state == "given":
            duty["altitude"] = answers.text("altitude")
        friction = {"method": "hazen-williams"} if answers["hazen_williams_c"] else {}
        if self.flow < _TRICKLE or is_viscous_liquid(answers.liquid):
            friction["fitting_method"] = "3k"
        return {
            "duty": duty,
            "liquid": answers.liquid_part,
            "friction": friction,
            "station": {"elevation": answers.length(pump_elevation)},
            **parts,
            "criteria": criteria | parts.get("criteria", {}),
        }


def fitting(name: str, count: int = 1) -> Document:
    return {"kind": "fitting", "fitting": name} | ({"count": str(count)} if count > 1 else {})


def case(name: str, changed: str, value: str) -> Document:
    """A case in which one input differs."""
    return {"name": name, "changes": [{"input": changed, "value": value}]}
