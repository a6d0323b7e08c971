"""Everything kept on the device, as one file. Records go whole, damaged ones too."""

import json

from pumpbook.errors import InputError
from pumpbook.io.project import storage
from pumpbook_site.browser import UNITS_KEY, Browser
from pumpbook_site.pages.workbench.open_project import CURRENT_KEY, PROJECT_KEY, PUMP_KEY, new_key

FORMAT = "pumpbook-archive"
LARGEST_ARCHIVE = 20_000_000
MOST_RECORDS = 2000
_SETTINGS = (CURRENT_KEY, UNITS_KEY)


def export_all(browser: Browser) -> str:
    records = {key: text for key, text in sorted(browser.store.items()) if key not in _SETTINGS}
    return json.dumps({"format": FORMAT, "version": storage.VERSION, "records": records}, indent=1)


def import_all(browser: Browser, data: object) -> str:
    """Add an archive's records beside what is here, replacing nothing. Says what it did."""
    records = storage.check_header(data, FORMAT).get("records")
    if not isinstance(records, dict) or not all(isinstance(x, str) for x in records.values()):
        raise InputError("records", "This archive is damaged. Export it again.")
    if len(records) > MOST_RECORDS:
        raise InputError("records", f"An archive holds {MOST_RECORDS} items at most.")
    here, added, left = set(browser.store.values()), 0, []
    for key, text in records.items():
        prefix = next((each for each in (PROJECT_KEY, PUMP_KEY) if key.startswith(each)), "")
        if text in here or key in _SETTINGS or not key.startswith("pumpbook."):
            continue
        if key in browser.store and not prefix:
            left.append(key.split(".")[1])
            continue
        browser.save(new_key(prefix) if prefix else key, text)
        added += 1
    kept = f" This device already has a {left[0]}, so the archive's was left out." if left else ""
    return f"Added {added} of {len(records)} items; nothing was replaced.{kept}"
