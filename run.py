"""Run girderlab or its tests from this checkout, first making a virtual environment in .venv if need be.

python run.py analyze examples/tx28.toml     any girderlab command
python run.py test                           the tests; further arguments go to pytest
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extra: str) -> None:
    """Install the checkout with an extra, unless that was done since pyproject.toml last changed."""
    stamp = HOME / f"installed{extra}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing girderlab and its libraries into .venv. This takes a few minutes, once.", file=sys.stderr)
    if not any(HOME.glob("installed*")):  # or an earlier attempt was cut short
        venv.create(HOME, with_pip=True)
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", f".{extra}"]
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed: see pip's message above.")
    stamp.write_text(wanted)


def hand_over(*arguments: str) -> int:
    """Run a module in the environment, and leave Ctrl-C to it."""
    line = [str(PYTHON), "-m", *arguments]
    if os.name != "nt":
        os.execv(line[0], line)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(line)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("girderlab needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        install("[dev]")
        os.chdir(ROOT)
        return hand_over("pytest", "--numprocesses", "2", *arguments[1:])
    install("")
    return hand_over("girderlab", *arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
