"""Set up a checkout and serve, build or test it. Needs only Python 3.11 or newer."""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / "python"
STAMP = VENV / "installed-pins"
CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
WEBKIT_PACKAGES = ("webkit2gtk-driver", "xvfb", "xauth")
_FIRST_BUILD = "tests/browser/test_built_site.py"
LINTERS = [("ruff", "check"), ("ruff", "format", "--check"), ("mypy",), ("lint-imports",)]
TESTS = [
    ("pytest", _FIRST_BUILD),  # alone, so that the site is built once and the rest find it cached
    ("pytest", "--numprocesses=auto", "--maxprocesses=4", "--ignore=tests/browser"),
    ("pytest", "--numprocesses=2", "--dist=loadfile", "tests/browser", f"--ignore={_FIRST_BUILD}"),
]


def succeeds(*command: str | Path) -> bool:
    return subprocess.run(command, cwd=ROOT, check=False).returncode == 0


def say(text: str) -> None:
    print(f"==> {text}", flush=True)


def install(extra: str) -> None:
    """Make the virtual environment, unless it already holds these pins."""
    pins = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    # An editable install points at its checkout, so a moved checkout is installed again.
    digest = hashlib.sha256(pins + bytes(ROOT)).hexdigest()
    if STAMP.exists() and STAMP.read_text() in (f"{extra} {digest}", f"dev {digest}"):
        return
    say("Creating .venv")
    try:
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not create .venv ({error}). On Debian or Ubuntu, install python3-venv.")
    say("Installing Python packages (a few minutes, once)")
    if not succeeds(PYTHON, "-m", "pip", "install", "-c", "constraints.txt", "-e", f".[{extra}]"):
        sys.exit("Could not install the Python packages. Check the network and run this again.")
    STAMP.write_text(f"{extra} {digest}")


def has_chromium() -> bool:
    return bool(os.environ.get("PUMPBOOK_CHROMIUM")) or any(map(shutil.which, CHROMIUM_NAMES))


def install_with_apt(*packages: str) -> bool:
    if not shutil.which("apt-get"):
        return False
    # With -n, sudo fails rather than ask for a password.
    apt = ("apt-get",) if os.geteuid() == 0 else ("sudo", "-n", "apt-get")
    return (
        bool(shutil.which(apt[0]))
        and succeeds(*apt, "update", "-qq")
        and succeeds(*apt, "install", "-y", "-qq", "--no-install-recommends", *packages)
    )


def ensure_chromium() -> None:
    if has_chromium():
        return
    say("Installing Chromium")
    # Debian's package comes first because it brings the system libraries too.
    if install_with_apt("chromium") and has_chromium():
        return
    if succeeds(PYTHON, "-m", "playwright", "install", "chromium"):
        return
    sys.exit("Could not install Chromium. Install it, or set PUMPBOOK_CHROMIUM to its path.")


def has_webkit() -> bool:
    return all(map(shutil.which, ("WebKitWebDriver", "Xvfb")))


def ensure_webkit() -> None:
    """WebKit is Safari's engine. Its driver is packaged only for Linux."""
    if sys.platform != "linux" or has_webkit():
        return
    say("Installing WebKit")
    if not install_with_apt(*WEBKIT_PACKAGES):
        packages = " ".join(WEBKIT_PACKAGES)
        say(f"Could not install WebKit, so its tests will fail. Install these: {packages}")


def install_browsers_with_apt() -> None:
    """The usual way to get both, which needs no Python packages and so need not wait for them."""
    packages = [] if has_chromium() else ["chromium"]
    packages += [] if has_webkit() else WEBKIT_PACKAGES
    if packages and shutil.which("apt-get"):
        say("Installing the browsers")
        install_with_apt(*packages)


def lint(tool: str, *arguments: str) -> subprocess.CompletedProcess[bytes]:
    command = [str(SCRIPTS / tool), *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, check=False)


def test(pytest_arguments: list[str]) -> int:
    """Run every check even after one fails. Arguments mean: only pytest, with these."""
    failed = []
    # Installing, linting and the first build each use one core, so two go at a time.
    with ThreadPoolExecutor(1) as aside:
        browsers = aside.submit(install_browsers_with_apt)
        install("dev")
        browsers.result()
        ensure_chromium()
        ensure_webkit()
        linting = {} if pytest_arguments else {each: aside.submit(lint, *each) for each in LINTERS}
        for tool, *arguments in [("pytest", *pytest_arguments)] if pytest_arguments else TESTS:
            say(title := " ".join([tool, *arguments]))
            if not succeeds(SCRIPTS / tool, *arguments):
                failed.append(title)
            while linting:
                say(title := " ".join(linter := next(iter(linting))))
                done = linting.pop(linter).result()
                print((done.stdout + done.stderr).decode(errors="replace"), flush=True)
                if done.returncode:
                    failed.append(title)
    say(f"Failed: {', '.join(failed)}" if failed else "Everything passed")
    return 1 if failed else 0


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - the one file that an older Python may run
        sys.exit("pumpbook needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, dest="command")
    commands.add_parser("serve", help="build the site and serve it").add_argument("--port")
    commands.add_parser("build", help="build the site into a folder").add_argument("directory")
    commands.add_parser("test", help="run every check, or only pytest with the arguments given")
    parser.parse_args(arguments)
    install("site")
    command = [str(SCRIPTS / "pumpbook"), *arguments]
    if os.name != "nt":
        os.execv(command[0], command)  # so that stopping this process stops the server
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
