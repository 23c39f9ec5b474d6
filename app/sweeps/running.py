"""Running a sweep's cases, and saving each as it arrives, so that a rerun does only what is missing or changed."""

import hashlib
import json
from collections.abc import Callable
from contextlib import closing
from copy import deepcopy
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import girderlab
from girderlab.base.errors import InputError
from girderlab.base.folder import deliver_text
from girderlab.base.workers import run_cases
from girderlab.model.files.reading import girder_from_dict
from girderlab.model.girder import Girder
from girderlab.sweeps import keys
from girderlab.sweeps.measures import Command, Row, measure
from girderlab.sweeps.plan import Plan
from girderlab.sweeps.sampling import Case
from girderlab.sweeps.scatter import scattered

FORMAT = 1
JOURNAL = "sweep-cases.jsonl"
_PROGRAM: dict[Command, tuple[str, ...]] = {
    "analyze": ("base", "model", "codes", "sectional", "meshes", "fem"),
    "check": ("base", "model", "codes", "sectional", "stm"),
    "shear": ("base", "model", "codes", "sectional"),
}


@dataclass(frozen=True)
class Job:
    """All that a worker needs for one case. It reads no file, unless the girder names a mesh."""

    command: Command
    options: dict[str, Any]
    tables: dict[str, Any]
    path: str
    case: Case
    version: str

    def varied(self) -> dict[str, Any]:
        """The girder's tables with the case's keys set."""
        tables = deepcopy(self.tables)
        for key, value in self.case.changes.items():
            try:
                keys.assign(tables, key, value)
            except ValueError as error:
                raise InputError.at(key, str(error)) from None
        return tables

    def girder(self) -> Girder:
        girder = girder_from_dict(self.varied(), self.path)
        return girder_from_dict(scattered(girder, self.case.factors), self.path) if self.case.factors else girder


@dataclass(frozen=True)
class Run:
    """One row for each case, in the cases' order, and how many were run rather than found saved."""

    rows: list[Row]
    computed: int
    notes: tuple[str, ...] = ()


def run_job(job: Job) -> Row:
    """One case. A girder that is refused is a result like any other, and is saved."""
    if job.version != girderlab.__version__:
        raise RuntimeError(f"the worker has girderlab {girderlab.__version__}, and the sweep {job.version}")
    try:
        return measure(job.command, job.girder(), job.options)
    except InputError as error:
        return {"status": "refused", "reason": _causes(error)}


def run_sweep(
    plan: Plan,
    cases: list[Case],
    folder: Path,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int], None] = lambda done: None,
) -> Run:
    """Run the cases that `folder` does not hold. A crash is a row too, but is not saved, so a rerun tries it again."""
    sweep, path, version = plan.sweep, str(Path(plan.girder.file).resolve()), str(girderlab.__version__)
    tables = plan.girder.to_dict()
    jobs = [Job(sweep.command, sweep.options, tables, path, case, version) for case in cases]
    _refuse_if_none_is_a_girder(jobs)
    program = _program_digest(sweep.command)
    names = [_name(job, program) for job in jobs]
    notes = [] if _is_journal(folder / JOURNAL) else deliver_text(folder / JOURNAL, "")
    rows = _saved(folder / JOURNAL)
    missing = list({name: job for name, job in zip(names, jobs, strict=True) if name not in rows}.items())
    progress(len(cases) - len(missing))
    outcomes = run_cases(run_job, [job for _, job in missing], workers=workers, scheduler=scheduler)
    with (folder / JOURNAL).open("a", encoding="utf-8", newline="\n") as journal, closing(outcomes):
        for count, outcome in enumerate(outcomes, 1):
            name = missing[outcome.index][0]
            rows[name] = outcome.value or {"status": "crashed", "reason": outcome.error}
            if outcome.value:
                # The line break comes first, so that a line cut short by a kill cannot spoil the next.
                journal.write("\n" + json.dumps({"format": FORMAT, "case": name, "row": outcome.value}))
                journal.flush()
            progress(len(cases) - len(missing) + count)
    return Run([rows[name] for name in names], len(missing), tuple(notes))


def _causes(error: InputError) -> str:
    return "; ".join(map(str, error.problems))


def _refuse_if_none_is_a_girder(jobs: list[Job]) -> None:
    faults = []
    for job in jobs[:200]:
        try:
            job.girder()
        except InputError as error:
            faults.append(_causes(error))
        else:
            return
    if len(faults) == len(jobs):
        raise InputError.at("vary", f"no case gives a girder that can be used. In the first, {faults[0]}")


def _program_digest(command: Command) -> str:
    """Of the source and the data that the command uses, so that an edited program runs its cases again."""
    root = Path(girderlab.__path__[0])
    digest = hashlib.sha256((root / "analysis.py").read_bytes())
    for package in (*_PROGRAM[command], "sweeps"):
        files = Path(import_module(f"girderlab.{package}").__path__[0]).rglob("*")
        for source in sorted(file for file in files if file.suffix in (".py", ".json", ".csv", ".toml")):
            digest.update(source.read_bytes())
    return digest.hexdigest()


def _name(job: Job, program: str) -> str:
    """A digest of everything that a case's result depends on."""
    tables: Any
    try:
        tables = job.varied()
        mesh = Path(job.path).parent / str(tables["girder"]["mesh"])
        content = hashlib.sha256(mesh.read_bytes()).hexdigest()
    except InputError:
        tables, content = [job.tables, job.case.changes], ""
    except (KeyError, TypeError, OSError):
        content = ""
    described = [job.version, program, job.command, job.options, tables, job.case.factors, content]
    return hashlib.sha256(json.dumps(described, sort_keys=True, default=str).encode()).hexdigest()[:24]


def _is_journal(path: Path) -> bool:
    """Whether a sweep wrote this file, or had begun to."""
    return path.is_file() and (bool(_saved(path)) or b'{"format"'.startswith(path.read_bytes().lstrip()[:9]))


def _saved(journal: Path) -> dict[str, Row]:
    """The rows of earlier runs. A line that cannot be read is a case to do again."""
    rows = {}
    for line in journal.read_bytes().splitlines():
        try:
            entry = json.loads(line)
            if entry["format"] == FORMAT and "status" in entry["row"]:
                rows[entry["case"]] = dict(entry["row"])
        except (ValueError, KeyError, TypeError):
            continue
    return rows
