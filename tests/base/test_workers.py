from itertools import count
from unittest.mock import MagicMock

import pytest
from helpers.cases import blas_threads, square_or_fail

from girderlab import InputError
from girderlab.base import workers
from girderlab.base.workers import THREAD_VARIABLES, run_cases


def test_a_crash_and_an_exception_fail_their_own_cases_only():
    outcomes = sorted(run_cases(square_or_fail, range(7), workers=2), key=lambda outcome: outcome.index)
    assert [outcome.value for outcome in outcomes] == [0, 1, None, 9, None, 25, 36]
    assert "died" in outcomes[2].error
    assert outcomes[4].error == "ValueError: four"


def test_each_process_has_one_thread(monkeypatch):
    for name in THREAD_VARIABLES:
        monkeypatch.setenv(name, "2")
    assert [outcome.value for outcome in run_cases(blas_threads, [0])] == [{1}]


def test_no_workers_means_this_process():
    seen = []
    assert [outcome.index for outcome in run_cases(seen.append, "ab", workers=0)] == [0, 1]
    assert seen == ["a", "b"]


def test_a_negative_number_of_workers_is_refused():
    with pytest.raises(InputError, match="--workers"):
        list(run_cases(abs, [1], workers=-1))


def test_workers_that_arrive_within_the_wait_are_used(monkeypatch):
    """The clock is made up, and each look at it takes a second."""
    clock, ready = count(), iter([False] * 20 + [True])
    queue = MagicMock(is_empty=lambda: False, has_ready=lambda: next(ready), __next__=lambda _: "done")
    monkeypatch.setattr("distributed.as_completed", lambda *_, **__: queue)
    monkeypatch.setattr(workers, "time", MagicMock(monotonic=lambda: next(clock)))
    with pytest.warns(UserWarning, match="Waiting 30 s"):
        assert next(workers._finished(MagicMock(nthreads=dict), [], "scheduler")) == "done"
