"""Run one function over many cases, on local processes or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any, Generic, TypeVar

from girderlab.base.errors import InputError

Case = TypeVar("Case")
Value = TypeVar("Value")

THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")
CONNECT_SECONDS = 10
WAIT_SETTING, WAIT_SECONDS = "GIRDERLAB_WORKER_WAIT", 30  # for a scheduler that has no workers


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


def _prepare_process(lifeline: Connection) -> None:
    """One thread for arithmetic, Ctrl-C left to the parent, and no life once the parent lets go of the lifeline."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=[lifeline], daemon=True).start()
    from threadpoolctl import threadpool_limits

    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))  # for libraries that are yet to be loaded
    threadpool_limits(1)


def _end_with(lifeline: Connection) -> None:
    with suppress(EOFError, OSError):
        lifeline.recv()
    os._exit(1)


@contextmanager
def _ctrl_c_held() -> Iterator[None]:
    """A process that is started now is deaf to Ctrl-C while it loads, and so prints no traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _on_processes(
    function: Callable[[Case], Value], cases: list[tuple[int, Case]], workers: int
) -> Generator[Outcome[Value], None, None]:
    waiting = deque(cases)
    running: dict[Future[Outcome[Value]], tuple[int, ProcessPoolExecutor]] = {}
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)

    def new_process() -> ProcessPoolExecutor:
        """A pool of one: in a shared pool, the death of one process would fail the cases of all."""
        return ProcessPoolExecutor(1, context, _prepare_process, (lifeline,))

    def feed(process: ProcessPoolExecutor) -> None:
        if not waiting:
            process.shutdown(wait=False)
            return
        index, case = waiting[0]
        try:
            with _ctrl_c_held():
                running[process.submit(_attempt, function, index, case)] = index, process
        except BrokenExecutor:
            process.shutdown(wait=False)
            feed(new_process())
        else:
            waiting.popleft()

    try:
        for _ in range(workers):
            feed(new_process())
        while running:
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                index, process = running.pop(future)
                feed(process)
                if isinstance(error := future.exception(), BrokenExecutor):
                    yield Outcome(index, error="the process running this case died")
                else:
                    yield Outcome(index, error=_reason(error)) if error else future.result()
    finally:
        held.close()
        for _, process in running.values():
            process.shutdown(cancel_futures=True)


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError.at("--scheduler", 'needs Dask: pip install "girderlab[cluster]"') from None
    try:
        return Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError.at("--scheduler", f"no Dask scheduler answers at {scheduler}: {error}") from None


def _finished(client: Any, futures: list[Any], scheduler: str) -> Iterator[Any]:
    """Each future as it ends. Dask by itself would wait for ever on a scheduler that has no workers."""
    from distributed import as_completed

    try:
        patience = float(os.environ.get(WAIT_SETTING) or WAIT_SECONDS)
    except ValueError:
        raise InputError.at(WAIT_SETTING, "must be a number of seconds") from None
    queue, asked, idle_since = as_completed(futures, loop=client.loop), time.monotonic(), None
    while not queue.is_empty():
        if queue.has_ready():
            yield next(queue)
            continue
        time.sleep(0.02)
        if (now := time.monotonic()) < asked + 0.5:
            continue
        asked = now
        if _has_workers(client, scheduler):
            idle_since = None
        elif idle_since is None:
            idle_since = now
            warnings.warn(f"The scheduler at {scheduler} has no workers. Waiting {patience:g} s for one.", stacklevel=2)
        elif now > idle_since + patience:
            cure = f"Start some with `dask worker {scheduler}`, or set {WAIT_SETTING} to wait longer"
            raise InputError.at("--scheduler", f"{scheduler} had no workers for {patience:g} s. {cure}")


def _has_workers(client: Any, scheduler: str) -> bool:
    try:
        return bool(client.nthreads())
    except Exception:
        raise InputError.at("--scheduler", f"the connection to {scheduler} was lost") from None


def _on_cluster(
    function: Callable[[Case], Value], cases: list[tuple[int, Case]], scheduler: str
) -> Generator[Outcome[Value], None, None]:
    """Dask reruns the cases of a worker that dies, and gives up on a case that keeps killing its worker."""
    with _connect(scheduler) as client:
        from distributed import KilledWorker

        indices = {client.submit(_attempt, function, index, case, pure=False): index for index, case in cases}
        for future in _finished(client, list(indices), scheduler):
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
