"""Run one function over many cases, on local processes or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from girderlab.base.errors import InputError

Case = TypeVar("Case")
Value = TypeVar("Value")

THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")
CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Outcome(Generic[Value]):
    """What became of the case at `index`: its value, or the reason that it has none."""

    index: int
    value: Value | None = None
    error: str | None = None


def run_cases(
    function: Callable[[Case], Value],
    cases: Iterable[Case],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Generator[Outcome[Value], None, None]:
    """Yield one outcome for each case, as it finishes. An exception or a dead process fails that case alone.

    The function, the cases and the values must be picklable. `workers` local processes are used, by default one for
    each core; with 0 the cases run in this process. With `scheduler`, they run on that Dask scheduler's workers.
    """
    if workers is not None and workers < 0:
        raise InputError.at("--workers", f"must be 0 or more, not {workers}")
    numbered = list(enumerate(cases))
    if not numbered:
        return
    if scheduler:
        yield from _on_cluster(function, numbered, scheduler)
    elif workers == 0:
        yield from (_attempt(function, index, case) for index, case in numbered)
    else:
        yield from _on_processes(function, numbered, min(workers or usable_cores(), len(numbered)))


def usable_cores() -> int:
    """The cores that this process may run on, which under a batch system are fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _attempt(function: Callable[[Case], Value], index: int, case: Case) -> Outcome[Value]:
    try:
        return Outcome(index, function(case))
    except Exception as error:
        return Outcome(index, error=_reason(error))


def _reason(error: BaseException) -> str:
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"


def _prepare_process() -> None:
    """One thread for arithmetic, Ctrl-C left to the parent, and no life after the parent's."""
    from threadpoolctl import threadpool_limits

    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))  # for libraries that are yet to be loaded
    threadpool_limits(1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _new_process() -> ProcessPoolExecutor:
    """A pool of one: in a shared pool, the death of one process would fail the cases of all."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _prepare_process)


def _on_processes(
    function: Callable[[Case], Value], cases: list[tuple[int, Case]], workers: int
) -> Generator[Outcome[Value], None, None]:
    waiting = deque(cases)
    running: dict[Future[Outcome[Value]], tuple[int, ProcessPoolExecutor]] = {}

    def feed(process: ProcessPoolExecutor) -> None:
        if not waiting:
            process.shutdown(wait=False)
            return
        index, case = waiting[0]
        try:
            running[process.submit(_attempt, function, index, case)] = index, process
        except BrokenExecutor:
            process.shutdown(wait=False)
            feed(_new_process())
        else:
            waiting.popleft()

    try:
        for _ in range(workers):
            feed(_new_process())
        while running:
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                index, process = running.pop(future)
                feed(process)
                if isinstance(error := future.exception(), BrokenExecutor):
                    yield Outcome(index, error="the process running this case died")
                else:
                    yield Outcome(index, error=_reason(error)) if error else future.result()
    finally:
        for _, process in running.values():
            process.shutdown(wait=False, cancel_futures=True)


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError.at("--scheduler", 'needs Dask: pip install "girderlab[cluster]"') from None
    try:
        return Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError.at("--scheduler", f"no Dask scheduler answers at {scheduler}: {error}") from None


def _on_cluster(
    function: Callable[[Case], Value], cases: list[tuple[int, Case]], scheduler: str
) -> Generator[Outcome[Value], None, None]:
    """Dask reruns the cases of a worker that dies, and gives up on a case that keeps killing its worker."""
    with _connect(scheduler) as client:
        from distributed import KilledWorker, as_completed

        indices = {client.submit(_attempt, function, index, case, pure=False): index for index, case in cases}
        for future in as_completed(list(indices), loop=client.loop):
            index = indices.pop(future)
            try:
                outcome = future.result()
            except KilledWorker:
                outcome = Outcome(index, error="every worker that ran this case died")
            except Exception as error:
                if client.status != "running" or future.cancelled():
                    raise InputError.at("--scheduler", f"the connection to {scheduler} was lost") from None
                outcome = Outcome(index, error=_reason(error))
            future.release()
            yield outcome
