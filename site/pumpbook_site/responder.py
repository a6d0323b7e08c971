"""Answers the page's script in stages: the headline first, and then only what has changed.

The worker has one thread, and hears of a keystroke only while Python is not running. So an answer
is made in short steps, and a newer request drops what is left of the one before.

A request has `events`; `in_view`, the names of the parts on screen; `live`, the numbers of the
charts that Bokeh is showing; and `is_typing`, if the reader is typing or dragging.

A message has `stale`, the parts that are still to come, and may have:

    answers   true in the first message after a request
    is_new    true if nothing that was sent before is on the page any more
    html      the page around its parts
    parts     the content of parts, by name
    plots     the charts, by number, each as JSON text for `pumpbook_site.live`
    state     "ready" or "error", in the last message

and the rest of a `Reply`'s message.
"""

import json
from collections.abc import Callable, Collection, Iterator
from time import monotonic
from typing import Any

from pumpbook_site.charts.plot import Plot, plot_to_json
from pumpbook_site.session import Session
from pumpbook_site.widgets.canvas import PagePart, Priority

# Times are in seconds.
# Half-typed text is often no value at all, so its error waits for a pause in the typing.
TYPING_PAUSE = 0.3
# The main chart is drawn even if the reader has moved on, or it would not follow a drag.
LONGEST_UNINTERRUPTED = 0.4
# The rest then waits, which leaves the processor to the browser and to Bokeh as they paint.
PAINTING_PAUSE = 0.04

Pauses = Iterator[float]


class Responder:
    """Takes requests as JSON, and passes each message to `post` as JSON."""

    def __init__(self, post: Callable[[str], object]) -> None:
        self.session = Session()
        self._post = post
        self._steps: Pauses | None = None
        self._is_answered = True
        self._is_typing = False
        self._in_view: Collection[str] = ()
        self._live: Collection[int] = ()
        self._edited: set[str] = set()
        self._message: dict[str, Any] = {}
        self._due: list[PagePart] = []
        self._outline = self._state = ""
        # What the page has been sent. The outline is under the empty name.
        self._shown: dict[str, str] = {}
        self._shown_plots: dict[int, Plot] = {}
        self._shows_error = False

    def receive(self, request_json: str) -> None:
        """Take a request. One with no `events` says only that other parts are on screen."""
        request = json.loads(request_json)
        self._in_view = request.get("in_view", ())
        if "events" not in request:
            return
        events = request["events"]
        self.session.waiting += events
        self._steps, self._is_answered, self._message["answers"] = None, False, True
        self._is_typing, self._live = request.get("is_typing", False), request.get("live", ())
        self._edited |= {event["name"] for event in events if event["type"] == "input"}
        if any(event["type"] == "open" for event in events):
            self._shown, self._live = {}, ()

    def step(self) -> float | None:
        """Do the next step. Return the pause before the one after it, or None if all is done.

        If a step is cut short because it needs a download, the next one starts the answer again.
        """
        if self._is_answered:
            return None
        steps, self._steps = self._steps or self._answer(), None
        pause = next(steps, None)
        self._steps, self._is_answered = steps, pause is None
        return pause

    def _answer(self) -> Pauses:
        interruptible_from = monotonic() + LONGEST_UNINTERRUPTED
        self.session.take_events()
        self.session.page.work()
        self._lay_out()
        if self._is_typing and self._state == "error" and not self._shows_error:
            self._send(is_last=False)
            yield TYPING_PAUSE
        try:
            self._send_headline()
            while self._has_main_chart_due() and monotonic() < interruptible_from:
                self._advance()
            pause = PAINTING_PAUSE
            while self._due:
                yield pause
                pause = 0
                self._advance()
        except Exception as error:
            self._lay_out(error)
            self._send_headline()

    def _lay_out(self, error: Exception | None = None) -> None:
        """Draw the page around its parts. All of them are then due."""
        message = self.session.reply(error, defers=True, live=self._live).message
        self._outline, self._state = message.pop("html"), message.pop("state")
        store = self._message.get("store", {}) | message.pop("store", {})
        self._message |= message | ({"store": store} if store else {})
        self._due = list(self.session.canvas.parts)

    def _send_headline(self) -> None:
        """Send the outline with the parts that cannot wait. On a new page, none can."""
        page = self.session.page
        is_new = self._shown.keys() != {"", *(part.name for part in self._due)}
        if is_new and page.has_work and not page.shows_progress:
            page.finish_work()
            self._lay_out()
        # A button may move the focus into the inputs, and its answer is a change to them.
        first = (Priority.HEADLINE,) if self._is_typing else (Priority.HEADLINE, Priority.INPUTS)
        urgent = (part for part in self._due if is_new or part.priority in first)
        drawn = self._draw([part for part in urgent if part.draw or not page.shows_progress])
        if is_new:
            self._shown, self._shown_plots, self._message["is_new"] = {}, {}, True
        self._shows_error = self._state == "error"
        self._show({"": self._outline} | drawn)

    def _has_main_chart_due(self) -> bool:
        charts = (part for part in self._due if part.priority == Priority.MAIN_CHART)
        return any(part.name in self._in_view for part in charts)

    def _advance(self) -> None:
        """Draw the most urgent part, or else do a step of the page's work."""
        page = self.session.page
        part = min(self._due, key=lambda each: (each.name not in self._in_view, each.priority))
        if part.draw and (part.name in self._in_view or not page.has_work):
            self._show(self._draw([part]))
        elif page.work():
            due, state = {each.name for each in self._due}, self._state
            self._lay_out()
            if self._state == state and self._outline == self._shown[""]:
                self._due = [each for each in self._due if each.name in due]
            else:
                self._send_headline()  # the work has found an error
        elif not page.has_work:
            raise RuntimeError(f"The page has no more work to do, but cannot draw {part.name}.")

    def _draw(self, parts: list[PagePart]) -> dict[str, str]:
        return {part.name: str(self.session.canvas.draw(part)) for part in parts}

    def _show(self, drawn: dict[str, str]) -> None:
        """Send those of the `drawn` parts, and of the charts, that the page does not have."""
        changed = {}
        for name, html in drawn.items():
            # A control that was edited is sent back even if it is the same, which resets it.
            edited = {each for each in self._edited if f' name="{each}"' in html}
            self._edited -= edited
            if edited or html != self._shown.get(name):
                changed[name] = self._shown[name] = html
        if "" in changed:
            self._message["html"] = changed.pop("")
        plots = {
            number: plot
            for number, plot in self.session.canvas.plots.items()
            if plot != self._shown_plots.get(number)
        }
        self._shown_plots |= plots
        self._message["parts"] = changed
        self._message["plots"] = {number: plot_to_json(plot) for number, plot in plots.items()}
        self._due = [part for part in self._due if part.name not in drawn]
        self._send(is_last=not self._due)

    def _send(self, *, is_last: bool) -> None:
        message, self._message = self._message, {}
        message["stale"] = [part.name for part in self._due]
        if is_last:
            message["state"], self._edited = self._state, set()
        self._post(json.dumps(message))
