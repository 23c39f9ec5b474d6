"""Work done beside this process by a copy of it, which need not import anything again.

Only Linux forks safely. Elsewhere, on one core, or if the copy fails in any way, the work is done here instead.
"""

import multiprocessing
import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, Generic, Self, TypeVar

from girderlab.base.workers import usable_cores

Answer = TypeVar("Answer")


class Beside(Generic[Answer]):
    """Starts `job` at once; the `with` block's end stops it. The job may call its argument to wait for what is given.

    It must change nothing and print nothing, and what it is given and answers must be picklable.
    """

    def __init__(self, job: Callable[[Callable[[], Any]], Answer], fork: bool = True) -> None:
        self._job, self._given = job, None
        self._copy: Any = None
        able = sys.platform == "linux" and hasattr(os, "memfd_create") and usable_cores() > 1
        if fork and able and not multiprocessing.current_process().daemon:
            # Python warns of other threads, such as BLAS's. The copy touches nothing of theirs.
            with suppress(OSError), warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                # A large value passes through memory several times quicker than down the line.
                self._parcel = os.fdopen(os.memfd_create("parcel"), "w+b")
                self._line, theirs = multiprocessing.Pipe()
                with theirs:
                    copy = multiprocessing.get_context("fork").Process(target=self._work, args=[theirs])
                    copy.start()
                self._copy = copy

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._copy:
            self._copy.kill()
            self._copy.join()
            self._line.close()
            with suppress(OSError):  # what could not be written before is tried once more
                self._parcel.close()

    def give(self, value: Any) -> None:
        """Without waiting for the job to ask."""
        self._given = value
        if self._copy:
            try:
                pickle.dump(value, self._parcel, pickle.HIGHEST_PROTOCOL)
                self._parcel.flush()
                self._line.send(None)
            except Exception:
                self._copy.kill()  # or it would wait for ever

    def answer(self) -> Answer:
        if self._copy:
            with suppress(EOFError, OSError):
                answer: Answer
                answer, raised = self._line.recv()
                for message in raised:
                    warnings.warn(message, stacklevel=2)
                return answer
        return self._job(lambda: self._given)

    def _receive(self, line: Connection) -> Any:
        line.recv()
        self._parcel.seek(0)
        return pickle.load(self._parcel)

    def _work(self, line: Connection) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        self._line.close()  # so that the line fails, rather than waits, once the first process has gone
        with suppress(Exception), warnings.catch_warnings(record=True) as raised:
            line.send((self._job(lambda: self._receive(line)), [str(one.message) for one in raised]))
