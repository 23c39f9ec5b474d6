"""How much more memory this process may take."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

CGROUPS, OWN_CGROUP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")
THREADS = 300e6  # bytes of address space that a second thread and its heap reserve


def available() -> float:
    """In bytes: the least that the machine, `ulimit`, and a container or batch system leave."""
    return max(min(psutil.virtual_memory().available, *_under_ulimit(), *_under_cgroups(), float("inf")), 0)


def _under_ulimit() -> Iterator[float]:
    if sys.platform == "linux":
        import resource

        used = psutil.Process().memory_info()
        for kind, taken in ((resource.RLIMIT_AS, used.vms + THREADS), (resource.RLIMIT_DATA, used.data)):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield limit - taken


def _under_cgroups() -> Iterator[float]:
    """A limit may be set on any group above ours. A group's cached files give way, so they do not count as used."""
    with suppress(OSError):
        for line in OWN_CGROUP.read_text(encoding="utf-8").splitlines():
            _, controllers, name = line.split(":", 2)
            if controllers not in ("", "memory"):
                continue
            limit, used = ("memory.limit_in_bytes", "total_rss") if controllers else ("memory.max", "anon")
            group = Path(name.lstrip("/"))
            for folder in (CGROUPS / controllers / one for one in (group, *group.parents)):
                with suppress(OSError, ValueError, KeyError):  # no limit is written as "max"
                    use = dict(map(str.split, (folder / "memory.stat").read_text(encoding="utf-8").splitlines()))
                    yield int((folder / limit).read_text(encoding="utf-8")) - int(use[used])
