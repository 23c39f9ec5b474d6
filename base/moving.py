"""Moving a set of files within a folder, all or none, even if the process is killed on the way.

The moves are first noted in a hidden work folder. Whoever finds that folder abandoned undoes them.
"""

import json
import os
import shutil
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import mkdtemp

WORK = ".girderlab-part-"
_HELD, _PLAN = "held", "moves.json"

Move = tuple[Path, Path]


def checksum(file: Path) -> int:
    return zlib.crc32(file.read_bytes())


@contextmanager
def work_folder(folder: Path) -> Iterator[Path]:
    """A hidden folder inside `folder`, which other processes leave alone for as long as this one lives."""
    work = Path(mkdtemp(prefix=WORK, dir=folder))
    try:
        with (work / _HELD).open("wb", buffering=0) as held:
            _lock(held.fileno())
            held.write(b"1")  # until now, an empty file has said that the lock is yet to be taken
            yield work
    finally:
        _clear(work)


def move_all(moves: list[Move], work: Path) -> None:
    """The last move settles the matter: unless it is made, the others are undone when `work` is cleared.

    Only that one may land on a file. On Windows a move fails if, say, a spreadsheet holds the old curve open.
    """
    plan = [
        [*(str(path.relative_to(work.parent)) for path in move), checksum(move[0]) if work in move[0].parents else None]
        for move in moves
    ]
    (work / _PLAN).write_text(json.dumps(plan), encoding="utf-8")
    for source, target in moves:
        target.parent.mkdir(parents=True, exist_ok=True)
        source.replace(target)


def recover(folder: Path) -> None:
    """Put back what a killed process had begun to replace, and clear its drafts away."""
    for work in folder.glob(f"{WORK}*"):
        if not work.is_symlink() and _is_abandoned(work):
            _clear(work)


def remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _clear(work: Path) -> None:
    """If a file cannot be put back, the work folder stays, and the file in it."""
    with suppress(OSError):
        moves = _planned(work)
        if moves and os.path.lexists(moves[-1][0]):
            for source, target, ours in reversed(moves):
                was_made = os.path.lexists(target) and not os.path.lexists(source)
                if was_made and (ours is None or (target.is_file() and checksum(target) == ours)):
                    target.replace(source)
            for made in sorted({target.parent for _, target, _ in moves}, reverse=True):
                remove_if_empty(made)
        (work / _PLAN).unlink(missing_ok=True)
        shutil.rmtree(work)


def _planned(work: Path) -> list[tuple[Path, Path, int | None]]:
    """A plan that is cut short was never begun. One that leads out of the folder is not ours."""
    folder = work.parent
    try:
        moves = [(folder / one, folder / other, ours) for one, other, ours in json.loads((work / _PLAN).read_bytes())]
    except (FileNotFoundError, ValueError, TypeError):
        return []
    inside = all(path.parent.resolve().is_relative_to(folder.resolve()) for move in moves for path in move[:2])
    return moves if inside else []


def _is_abandoned(work: Path) -> bool:
    try:
        with (work / _HELD).open("r+b", buffering=0) as held:
            return bool(held.read(1)) and _lock(held.fileno())
    except OSError:
        return False


def _lock(descriptor: int) -> bool:
    """Whether the lock was free. The system lets go of it when the file is closed, or the process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            os.lseek(descriptor, 0, os.SEEK_SET)
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True
