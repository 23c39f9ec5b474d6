"""Cases for the parallel runner. Its processes import them by name."""

import os
import threading
from pathlib import Path


def square_or_fail(number):
    if number == 2:
        os._exit(9)
    if number == 4:
        raise ValueError("four")
    return number**2


def blas_threads(_):
    import scipy.linalg  # noqa: F401
    from threadpoolctl import threadpool_info

    return {library["num_threads"] for library in threadpool_info()}


def never_ends(marker):
    Path(marker).touch()
    threading.Event().wait()
