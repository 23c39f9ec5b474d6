"""A fixed screen of about fifty tests from all sets, for comparing two versions of the model in a minute or two.

python -m girderlab.validation.screen [TABLE.csv ...] --save before.json
python -m girderlab.validation.screen [TABLE.csv ...] --against before.json
"""

import argparse
import json
import sys
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from girderlab.base.errors import InputError
from girderlab.base.workers import run_cases
from girderlab.base.writing import write_text
from girderlab.validation.replay import predict
from girderlab.validation.specimens import Specimen, select
from girderlab.validation.statistics import ratio, scatter

MOVED = 0.03  # a ratio that changes by more is listed
Screen = dict[str, dict[str, dict[str, Any]]]  # by programme and specimen: the ratio and the mode


def choose(specimens: Sequence[Specimen]) -> list[Specimen]:
    """Evenly spaced tests of each programme: four of a small one, up to twelve of a large one."""
    chosen = []
    for _, group in groupby((one for one in specimens if one.scored), lambda one: one.programme):
        tests = list(group)
        count = min(len(tests), max(4, min(len(tests) // 7, 12)))
        chosen += [tests[(2 * k + 1) * len(tests) // (2 * count)] for k in range(count)]
    return chosen


def run(specimens: Sequence[Specimen], workers: int | None = None) -> Screen:
    found: Screen = {}
    for outcome in sorted(run_cases(predict, specimens, workers=workers), key=lambda outcome: outcome.index):
        test, prediction = specimens[outcome.index], outcome.value
        entry = {"ratio": prediction and ratio(test.test, prediction.load), "mode": prediction and prediction.mode}
        found.setdefault(test.programme, {})[test.name] = entry
    return found


def compare(now: Screen, before: Screen) -> Iterator[str]:
    """Each programme's mean, COV and lowest test/predicted, then the tests that moved."""
    for programme, tests in now.items():
        earlier = {name: entry for name, entry in before.get(programme, {}).items() if name in tests}
        yield f"{programme:16} {_figures(tests)}" + (f"   was {_figures(earlier)}" if earlier else "")
        for name, old in earlier.items():
            new = tests[name]
            if old["mode"] != new["mode"] or abs((new["ratio"] or 0) - (old["ratio"] or 0)) > MOVED:
                yield f"  {name:22} {_outcome(new):26} was {_outcome(old)}"


def _figures(tests: dict[str, dict[str, Any]]) -> str:
    found = scatter(entry["ratio"] for entry in tests.values())
    return f"{found.count:2} of {len(tests):2}: {found.mean or 0:.2f}, {found.cov or 0:5.1%}, {found.lowest or 0:.2f}"


def _outcome(entry: dict[str, Any]) -> str:
    return f"{entry['ratio']:.2f} {entry['mode']}" if entry["ratio"] else "no peak"


def main() -> None:
    parser = argparse.ArgumentParser(description="Replay a fixed screen of tests, and compare it with an earlier one.")
    parser.add_argument("tables", nargs="*", help="Tables of further beams, as `girderlab validate` reads them.")
    parser.add_argument("--save", type=Path, help="Keep this version's results in a new file.")
    parser.add_argument("--against", type=Path, help="The file that another version saved.")
    parser.add_argument("--workers", type=int)
    options = parser.parse_args()
    if options.save and options.save.exists():
        sys.exit(f"{options.save} exists already.")
    try:
        before = json.loads(options.against.read_text(encoding="utf-8")) if options.against else {}
        now = run(choose(select(["all", *options.tables], sample=sys.maxsize)), options.workers)
        print(*compare(now, before), sep="\n")
        if options.save:
            write_text(options.save, json.dumps(now, indent=1))
    except (InputError, OSError, json.JSONDecodeError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
