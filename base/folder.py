"""Putting a set of files into a results folder all at once, and never over a file that is not ours.

A hidden list in the folder names each file that was put there, with its checksum. Only a file that is on the list, and
unchanged, is ever replaced or removed. Any other file that is in the way moves to a new folder `earlier-N`.
"""

import json
import shutil
import zlib
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path
from tempfile import mkdtemp
from types import TracebackType
from typing import Literal, Self

LIST = ".girderlab-files.json"

Earlier = Literal["stay", "remove", "set aside"]


class Delivery:
    """A block that writes files into `draft`. If it ends well they all move to `folder`; if not, nothing changes.

    `earlier` says what becomes of the files of earlier deliveries. Afterwards, `notes` tells of any that were moved.
    """

    def __init__(self, folder: Path, earlier: Earlier = "stay") -> None:
        self.folder = folder
        self.earlier = earlier
        self.notes: list[str] = []

    def __enter__(self) -> Self:
        self.folder.mkdir(parents=True, exist_ok=True)
        self._work = Path(mkdtemp(prefix=".girderlab-part-", dir=self.folder))
        self.draft = self._work / "new"
        self.draft.mkdir()
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        try:
            if error is None:
                self._deliver()
        finally:
            shutil.rmtree(self._work, ignore_errors=True)

    def _deliver(self) -> None:
        ours = _unchanged(self.folder)
        new = {
            file.relative_to(self.draft).as_posix(): _checksum(file) for file in self.draft.rglob("*") if file.is_file()
        }
        staying = {name: ours[name] for name in ours.keys() - new.keys()} if self.earlier == "stay" else {}
        (self.draft / LIST).write_text(json.dumps({"format": 1, "files": staying | new}), encoding="utf-8")

        leaving = sorted(ours.keys() - staying.keys()) + [LIST] * (self.folder / LIST).is_file()
        kept = sorted(name for name in new.keys() - ours.keys() if (self.folder / name).exists())
        if self.earlier == "set aside":
            kept, leaving = kept + leaving, []
        aside = next(path for number in count(1) if not (path := self.folder / f"earlier-{number}").exists())
        _move_all(
            [(self.folder / name, aside / name) for name in kept]
            + [(self.folder / name, self._work / "old" / name) for name in leaving]
            + [(self.draft / name, self.folder / name) for name in [*sorted(new), LIST]]
        )
        if kept:
            what = "The earlier results" if self.earlier == "set aside" else ", ".join(kept[:3]) + "…" * (len(kept) > 3)
            self.notes.append(f"{what} would have been overwritten; now in {aside}.")


def _checksum(file: Path) -> int:
    return zlib.crc32(file.read_bytes())


def _unchanged(folder: Path) -> dict[str, int]:
    """The listed files that are inside the folder and still as they were delivered."""
    try:
        listed = dict(json.loads((folder / LIST).read_text(encoding="utf-8"))["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}
    inside = {name: file for name in listed if (file := folder / name).resolve().is_relative_to(folder.resolve())}
    return {name: listed[name] for name, file in inside.items() if file.is_file() and _checksum(file) == listed[name]}


def _move_all(moves: Iterable[tuple[Path, Path]]) -> None:
    """Make every move or none. On Windows one fails if, say, a spreadsheet holds the old curve open."""
    begun: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            with suppress(OSError):
                if not source.exists():
                    target.replace(source)
        raise
