"""The folders stay small enough to read. `.ci/lint` checks their imports."""

import tomllib
from collections import Counter

from helpers.inputs import ROOT


def test_no_folder_holds_more_than_sixteen_modules():
    folders = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["package-dir"].values()
    sizes = Counter(path.parent for name in folders for path in (ROOT / name).rglob("[!_]*.py"))
    assert len(sizes) > len(folders)
    assert {str(folder): size for folder, size in sizes.items() if size > 16} == {}
