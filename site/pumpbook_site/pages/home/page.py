"""The home page: a system at work, the jobs, the reader's own shortcuts, and every calculator."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from pumpbook.calculators.declaration import Calculator
from pumpbook.calculators.registry import TOPICS, all_calculators
from pumpbook.errors import InputError
from pumpbook.io.jobs.starting import JOBS
from pumpbook_site import shortcuts
from pumpbook_site.browser import Browser
from pumpbook_site.markup import Child, button, join, tag
from pumpbook_site.pages.home.live_system import LiveSystem
from pumpbook_site.pages.page import Page
from pumpbook_site.widgets.canvas import Canvas

# The other things that people come to do, the page to start on, and what they will find there.
_TASKS = (
    ("Build any system", "workbench", "The workbench: pipes, valves and a maker's pump curve."),
    ("Solve a pipe network", "network", "Loops and several sources, or an EPANET file."),
    ("Test a running pump", "pump-field-test", "From gauge readings to its place on the curve."),
    ("Size a pipe", "pipe-size", "The smallest pipe for a flow and an allowed head loss."),
    ("Supply a home from a well", "well-system", "The pump, pipes and tank to ask for."),
    ("Learn how pumps work", "handbook", "The handbook: short pages and live demonstrations."),
)
_MOST_RECENT_CALCULATORS = 5
_MOST_RECENT_PROJECTS = 4


class HomePage(Page):
    title = "The pump and piping data book that calculates"
    description = (
        "Size a pump, find pipe friction and look up liquids and pipes. Every answer shows its "
        "working and has a link. It runs on your device, online or offline."
    )

    def __init__(self, browser: Browser) -> None:
        super().__init__(browser)
        self.system = LiveSystem(self)

    @property
    def has_fault(self) -> bool:
        return bool(self.system.form.errors)

    def on_input(self, name: str, text: str) -> None:
        self.system.on_input(name, text)

    def on_action(self, action: str, value: str) -> None:
        if action == "open":
            if (shelf := self.browser.shelf_of(value)) is None:
                raise InputError("", "That project is no longer on this device.")
            shelf.make_current(shelf.records[value])
            self.browser.effects["go"] = f"{shelf.route}/"

    def tour(self) -> Iterator[None]:
        yield
        self.on_input("speed", "50")
        yield

    def render(self, canvas: Canvas) -> Markup:
        ways = tag(
            "div.actions",
            tag("button.main", "Size a pump for a job", type="button", data_jump="jobs"),
            tag("button", "All calculators", type="button", data_jump="index"),
        )
        words = tag("div.pitch", tag("h1", self.title), tag("p", self.description), ways)
        jobs = (_card(job.title, f"workbench/#job={job.id}", job.summary) for job in JOBS.values())
        tasks = (_card(task, f"{route}/", about) for task, route, about in _TASKS)
        return join(
            tag("div.hero", words, self.system.render(canvas)),
            _section(
                "jobs",
                "Size a pump for a job",
                tag("p.note", "Answer a few questions. Get the duty, the checks and a report."),
                tag("ul.cards.jobs", jobs),
            ),
            _section("tasks", "Or start here", tag("ul.cards.tasks", tasks)),
            _section("shortcuts", "Pinned and recent", self._shortcuts()),
            _section("index", "All calculators and tables", tag("div.index", map(_topic, TOPICS))),
        )

    def _shortcuts(self) -> Markup:
        pinned = shortcuts.pinned_calculators(self.browser)
        recent = shortcuts.recent_calculators(self.browser)[:_MOST_RECENT_CALCULATORS]
        projects = self._projects()
        if not (pinned or recent or projects):
            text = (
                "The calculators and projects that you open are listed here, on this device only. "
                "To keep a calculator here, press Pin on its page."
            )
            return tag("p.note", text)
        hint = tag("p.note", "To keep a calculator here, press Pin on its page.")
        groups = {
            "Pinned": _links(pinned) if pinned else hint,
            "Recent calculators": _links(recent) if recent else None,
            "Recent projects": projects,
        }
        return tag(
            "div.shortcuts",
            (tag("div.block", tag("h3", name), each) for name, each in groups.items() if each),
        )

    def _projects(self) -> Markup | None:
        work, rows = shortcuts.recent_work(self.browser), []
        for shelf, record in work[:_MOST_RECENT_PROJECTS]:
            name, detail, is_readable = shelf.summarise(record.text or "")
            if is_readable:
                rows.append(button((name, tag("span.note", detail)), "open", record.key))
        rows.append(tag("a", "All projects", href="workbench/#tool=projects"))
        return tag("ul.links", (tag("li", row) for row in rows)) if work else None


def _section(name: str, title: str, *content: Child) -> Markup:
    return tag("section.topic", tag("h2", title), content, id=name)


def _card(title: str, address: str, summary: str) -> Markup:
    return tag("li", tag("a.card", tag("strong", title), tag("span", summary), href=address))


def _links(calculators: Sequence[Calculator]) -> Markup:
    links = (tag("a", each.title, href=f"{each.id}/", title=each.summary) for each in calculators)
    return tag("ul.links", (tag("li", link) for link in links))


def _topic(topic: str) -> Markup:
    members = [each for each in all_calculators().values() if each.topic == topic]
    return tag("div", tag("h3", TOPICS[topic]), _links(members))


PAGES = {HomePage.route: HomePage}
