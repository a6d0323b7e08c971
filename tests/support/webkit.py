"""WebKit, which is Safari's engine, driven on a virtual screen."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from selenium import webdriver

SETTINGS = {
    # Selenium would otherwise look for drivers, and report its use, over the network.
    "SE_OFFLINE": "true",
    "SE_AVOID_STATS": "true",
    # WebKit takes this as en-US, so the site starts in US units on any machine.
    "LC_ALL": "C",
    # This is the stack that Safari gives a worker.
    "JSC_maxPerThreadStackUsage": "524288",
}


@contextmanager
def virtual_screen():
    """The name of a new display."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x900x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        try:
            yield f":{screen.stdout.readline().strip()}"
        finally:
            screen.terminate()


@contextmanager
def webkit(patience):
    """A Selenium driver with a fresh profile. A script may run for `patience` seconds."""
    if sys.platform != "linux":
        pytest.skip("WebKit's driver is packaged only for Linux.")
    program = shutil.which("WebKitWebDriver")
    browser = next(Path("/usr/lib").glob("*/webkit*gtk-*/MiniBrowser"), None)
    assert program, "Install webkit2gtk-driver, xvfb and xauth."
    with virtual_screen() as display, pytest.MonkeyPatch.context() as patch:
        for name, value in (SETTINGS | {"DISPLAY": display}).items():
            patch.setenv(name, value)
        options = webdriver.WebKitGTKOptions()
        options.binary_location = str(browser or "")
        options.add_argument("--automation")
        service = webdriver.WebKitGTKService(program, log_output=os.devnull)
        with webdriver.WebKitGTK(options=options, service=service) as driver:
            driver.set_script_timeout(patience)
            driver.command_executor.client_config.timeout = patience + 10
            yield driver
