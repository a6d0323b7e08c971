"""Stands in for the site's pages, so that the runtime can be tested apart from them."""

from pumpbook_site.browser import Reply
from support.plots import marked_up, moody, pump_stack


class Session:
    def handle(self, events):
        wanted = events[-1]
        stacks = {
            "pump": pump_stack(wanted.get("static_head", 40.0)),
            "others": (moody(), marked_up()),
        }
        plots = stacks[wanted["show"]]
        return Reply({"events": events, "charts": len(plots)}, plots, wanted.get("dark", False))

    def replace_reply(self, unsent, error):
        raise error
