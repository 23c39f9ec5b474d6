"""Compiling kernels with numba, and keeping the compiled code between runs."""

import hashlib
import os
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from girderlab.model import power_formula

F = TypeVar("F", bound=Callable[..., Any])

# Sums may be reordered and fused, but NaN and infinity keep their meaning: the solver tests for them.
_OPTIONS = {"fastmath": {"contract", "reassoc", "arcp", "nsz"}, "error_model": "numpy"}


@cache
def cache_folder() -> Path | None:
    """A writable folder named after the kernels' sources, since numba misses edits to a callee in another file."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version} {Path(__file__).parent}".encode())
    for source in [*sorted(Path(__file__).parent.glob("*.py")), Path(power_formula.__file__)]:
        digest.update(source.read_bytes())
    chosen = (os.environ.get(name) for name in ("NUMBA_CACHE_DIR", "LOCALAPPDATA", "XDG_CACHE_HOME"))
    try:
        folder = (
            Path(next(filter(None, chosen), None) or Path.home() / ".cache") / "girderlab" / digest.hexdigest()[:16]
        )
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return folder if os.access(folder, os.W_OK) else None


def needs_compiling() -> bool:
    """Whether the next analysis will have to compile the kernels first."""
    folder = cache_folder()
    return folder is None or not any(folder.glob("*/*.nbc"))


def kernel(function: F) -> F:
    """A compiled function that Python calls. It is cached on disk where that is possible."""
    folder = cache_folder()
    users_own, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        return cast(F, numba.njit(cache=folder is not None, nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = users_own


def part(function: F) -> F:
    """A compiled function that kernels call, and that LLVM merges into them."""
    return cast(F, numba.njit(forceinline=True, **_OPTIONS)(function))


def routine(function: F) -> F:
    """A compiled function that kernels call, and that is too long to merge into each of them."""
    return cast(F, numba.njit(**_OPTIONS)(function))
