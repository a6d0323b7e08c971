"""The Panel component behind every page, and its link to the browser's copy of the document."""

import json
from typing import Any, Protocol

import param
from bokeh.core.serialization import Serializer
from bokeh.document import Document
from bokeh.document.events import DocumentChangedEvent, DocumentPatchedEvent
from panel.pane import Bokeh
from panel.reactive import ReactiveHTML

from pumpbook_site.browser import Reply
from pumpbook_site.charts.figure import ChartPool

BROWSER = "browser"  # marks the changes that came from there, so they are not echoed back


class Pages(Protocol):
    """What the component needs of a `Session`."""

    def handle(self, events: list[dict[str, Any]]) -> Reply: ...

    def replace_reply(self, unsent: Reply, error: Exception) -> Reply: ...


class LiveBook(ReactiveHTML):  # type: ignore[misc]
    """Answers each `request` with a `reply`, and keeps the charts in step with it.

    The page's script places the charts among its own HTML, so the template only declares them.
    Both parameters wrap JSON text: Bokeh would be slow to walk the objects, and Panel would
    sanitise a bare string. The serial number makes two equal requests differ.
    """

    # Not sent, because Panel's sanitiser of strings is a compiled library that we do not ship.
    name = param.String(default="LiveBook", precedence=-1)
    request = param.Dict(default={})
    reply = param.Dict(default={})
    charts = param.List(default=[])

    _template = '<div id="charts">${charts}</div>'

    def __init__(self, pages: Pages) -> None:
        super().__init__()
        self._pages = pages
        self._pool = ChartPool()
        self.param.watch(self._answer, "request")

    @property
    def _linked_properties(self) -> tuple[str, ...]:
        # Panel would listen only for what the template sets.
        return ("request",)

    def _answer(self, _: object) -> None:
        reply = self._pages.handle(json.loads(self.request["json"]))
        try:
            content = self._show(reply)
        except Exception as error:
            # The edit that led here must still be stored, and be there to undo.
            content = self._show(self._pages.replace_reply(reply, error))
        self.reply = {"serial": self.request["serial"], "json": content}

    def _show(self, reply: Reply) -> str:
        """Update the charts, and return the reply as JSON."""
        shown = self._pool.show(reply.plots, dark=reply.dark)
        if added := self._pool.charts[len(self.charts) :]:
            self.charts = [*self.charts, *(Bokeh(chart.figure) for chart in added)]
        content = {"message": reply.message, "charts": [chart.description() for chart in shown]}
        return json.dumps(content, allow_nan=False)


class Bridge:
    """The worker's end of the document: takes the browser's patch, returns Python's.

    Panel's own link posts each change by itself. One patch per edit is quicker, and the page
    never paints a chart that is half updated.
    """

    def __init__(self, pages: Pages) -> None:
        self._document = Document()
        self._root = LiveBook(pages).get_root(self._document)
        self._document.add_root(self._root)
        self._changes: list[DocumentPatchedEvent] = []
        self._document.on_change(self._collect)

    def document_json(self) -> str:
        """The whole document, from which the browser makes its copy."""
        return json.dumps(self._document.to_json(deferred=False))

    def exchange(self, patch: str) -> str:
        self._document.apply_json_patch(json.loads(patch), setter=BROWSER)
        models = self._document.models
        serializer = Serializer(references=models.synced_references, deferred=False)
        events = serializer.encode(self._changes)
        self._changes.clear()  # only now: changes made before an exception go with the next patch
        models.flush_synced(lambda model: not serializer.has_ref(model))
        return json.dumps({"events": events})

    def request_patch(self, serial: int, events: list[dict[str, Any]]) -> str:
        """The patch that a browser sends for `events`, to drive the bridge without one."""
        change = {
            "kind": "ModelChanged",
            "model": self._root.data.ref,
            "attr": "request",
            "new": Serializer().encode({"serial": serial, "json": json.dumps(events)}),
        }
        return json.dumps({"events": [change]})

    def _collect(self, event: DocumentChangedEvent) -> None:
        if isinstance(event, DocumentPatchedEvent) and event.setter != BROWSER:
            self._changes.append(event)
