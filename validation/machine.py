"""The machine that a figure was measured on."""

import platform
import re
from pathlib import Path

from girderlab.base.workers import usable_cores


def machine() -> str:
    """Processor, cores, system and Python, in words."""
    description = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*:\s*(.+)", description.read_text()) if description.exists() else None
    processor = named[1] if named else platform.processor() or platform.machine()
    return f"{processor} ({usable_cores()} cores, {platform.system()}, Python {platform.python_version()})"
