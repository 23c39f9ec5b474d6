"""Standard output and error that are UTF-8 in a file or a pipe, and whose loss does not end the work."""

import errno
import io
import os
import sys
from typing import Any, TextIO

_NO_READER = (errno.EPIPE, errno.EINVAL, errno.EBADF)  # Windows gives EINVAL for a closed pipe


class _Outlet(io.FileIO):
    """Drops all that follows a failed write."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        if self.failure is None:
            try:
                return super().write(data)
            except OSError as error:
                self.failure = error
        return len(data)


def prepare() -> None:
    """Replace both streams, where they are the process's own."""
    sys.stdout, sys.stderr = _guarded(sys.stdout, sys.__stdout__), _guarded(sys.stderr, sys.__stderr__)


def lost_output() -> OSError | None:
    """Why standard output is incomplete, unless that is because nobody was reading it."""
    sys.stdout.flush()
    failure = getattr(getattr(getattr(sys.stdout, "buffer", None), "raw", None), "failure", None)
    return failure if failure and failure.errno not in _NO_READER else None


def _guarded(stream: TextIO | None, own: TextIO | None) -> TextIO:
    if stream is None:
        return io.TextIOWrapper(io.BufferedWriter(_Outlet(os.devnull, "w")), "utf-8", "replace")
    if stream is not own or not isinstance(stream, io.TextIOWrapper):
        return stream
    if stream.isatty():
        stream.reconfigure(errors="replace")
        return stream
    stream.flush()
    outlet = io.BufferedWriter(_Outlet(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(outlet, "utf-8", "replace", line_buffering=True)
