"""The compile cache may be damaged, stale or unwritable. A small kernel stands for the solver's."""

import re
import shutil

import numba
import pytest
from helpers.commands import launch
from helpers.inputs import EXAMPLES

from girderlab.fem.kernels import compiling


def double(x):
    return 2 * x


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """That of a cache which holds `double` for whole numbers."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(compiling, "cache_folder", compiling.cache_folder.__wrapped__)
    assert compiling.kernel(double)(2) == 4
    return compiling.cache_folder()


def was_cached(x=3):
    kernel = compiling.kernel(double)
    assert kernel(x) == 2 * x
    return bool(kernel.stats.cache_hits)


@pytest.mark.parametrize("kind", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda data: data[: len(data) // 2], lambda data: data[:20] + bytes(90) + data[110:]],
    ids=["empty", "cut short", "overwritten"],
)
def test_a_damaged_file_is_compiled_again_once(folder, kind, damage):
    assert was_cached()
    (file,) = folder.rglob(f"*.{kind}")
    file.write_bytes(damage(file.read_bytes()))
    assert [was_cached(), was_cached()] == [False, True]


def test_code_for_other_types_is_never_run_in_place_of_the_right_one(folder):
    was_cached(0.5)
    first, second = sorted(folder.rglob("*.nbc"))
    shutil.copy(first, second)
    assert not was_cached(0.25)


def test_a_cache_that_becomes_unwritable_is_done_without(folder):
    kernel = compiling.kernel(double)
    shutil.rmtree(folder)
    folder.write_text("in the way")
    assert kernel(1.5) == 3
    assert not was_cached()


def test_another_cpu_setting_or_source_gets_another_folder(folder, monkeypatch, tmp_path):
    folders = {folder}
    (tmp_path / "more.py").write_text("edited")
    for change in (
        (compiling, "get_host_cpu_features", lambda: "+sse2"),
        (numba.config, "CPU_NAME", "generic"),
        (compiling, "SOURCES", (*compiling.SOURCES, tmp_path / "more.py")),
    ):
        monkeypatch.setattr(*change)
        folders.add(compiling.cache_folder())
    assert len(folders) == 4


def test_the_key_holds_every_module_that_a_kernel_takes_code_from():
    text = "".join(source.read_text(encoding="utf-8") for source in compiling.SOURCES)
    imports = re.findall(r"from girderlab\.([\w.]+) import \(?\s*(\w+)", text)
    used = {name if module in ("model", "fem.kernels") else module.rpartition(".")[2] for module, name in imports}
    assert used - {source.stem for source in compiling.SOURCES} == {"arrays", "errors"}  # types and messages


def test_a_disabled_compiler_gets_a_plain_message():
    done = launch("analyze", EXAMPLES / "si.toml", environment={"NUMBA_DISABLE_JIT": "1"})
    assert done.returncode == 2 and done.stderr.startswith(b"NUMBA_DISABLE_JIT: is set")
