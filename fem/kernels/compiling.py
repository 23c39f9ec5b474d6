"""Compiling kernels with numba, and keeping the compiled code between runs."""

import hashlib
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.codegen import get_host_cpu_features
from numba.core.runtime import rtsys

from girderlab.base.errors import InputError
from girderlab.model import power_formula

if numba.config.DISABLE_JIT:
    raise InputError.at("NUMBA_DISABLE_JIT", "is set, but the solver exists only as compiled code. Unset it")

F = TypeVar("F", bound=Callable[..., Any])

# Sums may be reordered and fused, but NaN and infinity keep their meaning: the solver tests for them.
_OPTIONS: dict[str, Any] = {"fastmath": {"contract", "reassoc", "arcp", "nsz"}, "error_model": "numpy"}
# No kernel allocates, so none needs to count references. Each wrapper that is left out saves time in compiling.
_OPTIONS |= {"_nrt": False, "no_cfunc_wrapper": True}
_SETTINGS = ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "BOUNDSCHECK")
SOURCES = (*sorted(Path(__file__).parent.glob("*.py")), Path(power_formula.__file__))


class _SealedFiles(IndexDataCacheFile):
    """Each file of compiled code ends in its checksum, and holds its own key: the index alone is not trusted."""

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (key, data))

    def load(self, key: Any) -> Any:
        saved_key, data = super().load(key) or (None, None)
        return data if saved_key == key else None

    def _load_index(self) -> Any:
        with suppress(Exception):  # unpickling a damaged file can raise nearly anything
            return super()._load_index()
        return {}

    def _dump(self, value: Any) -> bytes:
        data = super()._dump(value)
        return bytes(data + hashlib.sha256(data).digest())

    def _load_data(self, name: str) -> Any:
        data = Path(self._data_path(name)).read_bytes()
        return pickle.loads(data) if hashlib.sha256(data[:-32]).digest() == data[-32:] else None


class _ForgivingCache(FunctionCache):
    """What cannot be read is compiled again, and what cannot be written is done without."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _SealedFiles(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: Any, target: Any) -> Any:
        """numba would first import all that it needs for compiling, which takes as long as a small analysis."""
        rtsys.initialize(target)
        with suppress(OSError):
            return self._load_overload(signature, target)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


@cache
def cache_folder() -> Path | None:
    """A writable folder named after all that shapes a kernel, since numba misses edits to a callee in another file."""
    settings = [getattr(numba.config, name, None) for name in _SETTINGS]
    tools = numba.__version__, llvmlite.__version__, sys.version, get_host_cpu_features(), settings
    digest = hashlib.sha256(os.fsencode(f"{tools} {Path(__file__).parent}"))
    for source in SOURCES:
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
    compiled, folder = numba.njit(nogil=True, **_OPTIONS)(function), cache_folder()
    if folder:
        users_own, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        with suppress(OSError, RuntimeError):  # which numba raises if it finds no folder to write in
            compiled._cache = _ForgivingCache(function)
        numba.config.CACHE_DIR = users_own
    return cast(F, compiled)


def part(function: F) -> F:
    """A compiled function that kernels call, and that LLVM merges into them."""
    return cast(F, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def routine(function: F) -> F:
    """A compiled function that kernels call, and that is too long to merge into each of them."""
    return cast(F, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))
