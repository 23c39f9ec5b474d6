"""Running any command, and reading the folder that it wrote."""

import os
import subprocess
import sys

from typer.testing import CliRunner

from girderlab.cli import build


def invoke(*words):
    """In this process. An InputError is raised, not printed."""
    return CliRunner().invoke(build(words[0]), list(map(str, words)), catch_exceptions=False)


def launch(*words, environment=None, **options):
    """In a process of its own. Both streams are kept as bytes, unless `options` say otherwise."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 600} | options
    line = [sys.executable, "-m", "girderlab", *map(str, words)]
    return subprocess.run(line, env=os.environ | (environment or {}), check=False, **options)


def contents(folder, hidden=False):
    """Every file under a folder, by its relative name."""
    files = (file for file in folder.rglob("*") if file.is_file() and (hidden or not file.name.startswith(".")))
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}
