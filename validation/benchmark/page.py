"""The measurements in words and tables, for the terminal or as the speed page."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from girderlab.base.folder import deliver_text
from girderlab.validation.benchmark.parts import PARTS, REPEATS
from girderlab.validation.document import Block, Heading, Markup, PageOnly, Table, figures, number, percent, to_markdown

PAGE = "speed.md"
MARK = "<!-- Written by `girderlab benchmark`; changes made here are lost. -->"
COLUMNS = ("Elements", "Peak, kip", "Solve, s", "Iterations", "Factorisations", "Memory, MB")

Measured = dict[str, Any]


def blocks(found: Measured) -> Iterator[Block]:
    yield f"Measured on {found['machine']}. Solve times are CPU seconds on one thread, without start-up or meshing."
    if ratios := [[Markup(words), figures(value, 3)] for words, value in _ratios(found)]:
        yield Table(["In this run", "Ratio"], ratios)
        yield (
            "A solve's count of iterations is partly chance: a change in the last digit of an input moves it, and so "
            "these ratios, by a fifth or so."
        )
    for name, section in SECTIONS.items():
        if name in found:
            yield from section(found)


def _ratios(found: Measured) -> Iterator[tuple[str, float]]:
    if found.get("ratio"):
        yield "The peer's solve over girderlab's, for the Tx28 on 2 in elements", found["ratio"]
    if "tx28" in found and "tx70" in found:
        yield "The Tx70 over the Tx28, both on 2 in", found["tx70"]["solve_seconds"] / found["tx28"]["solve_seconds"]
    if "sizes" in found:
        seconds = {row["element_size"]: row["solve_seconds"] for row in found["sizes"]}
        yield "The Tx28 on 0.5 in over 2 in", seconds[0.5] / seconds[2]
    if run := found.get("output"):
        yield "`analyze --out` over bare `analyze`, by the clock", run["out"]["seconds"] / run["bare"]["seconds"]
    if "workers" in found:
        yield "The throughput of two workers over one", found["workers"]["speed_up"]
    if other := found.get("compiling", {}).get("beside"):
        yield "Compiling, over that of the other installation", found["compiling"]["seconds"] / other["seconds"]


def write_page(found: Measured, folder: Path, command: str) -> list[str]:
    ending: list[Block] = [
        Heading("Running it"),
        f"```sh\n{command}\n```",
        "Run it on an idle machine, and compare only figures from one run. "
        f"`--only` picks parts ({', '.join(f'`{name}`' for name in PARTS)}), `--json` prints the measurements, "
        "and `--out DIR` writes this page.",
        "`--peer` takes a Python script that analyses `examples/tx28.toml` in another program, and prints a line of "
        "JSON with `solve_seconds`, and optionally `status`, `peak_load` (kip) and `elements`. No peer is shipped: "
        "OpenSees, for one, restricts commercial use.",
        "`--beside` takes the Python of another installation of girderlab, such as that of the latest release.",
    ]
    text = to_markdown([PageOnly(MARK), Heading("Speed", 1), *blocks(found), *ending])
    return deliver_text(folder / PAGE, text, mark=MARK)


def _count(value: object) -> str:
    return f"{value:,.0f}" if isinstance(value, int | float) else ""


def _cells(timing: Measured) -> list[str]:
    peak = _count(timing["peak_load"]) or "no peak"
    rest = (_count(timing.get(key)) for key in ("iterations", "factorisations", "megabytes"))
    return [_count(timing["elements"]), peak, figures(timing["solve_seconds"], 3), *rest]


def _tx28(found: Measured) -> Iterator[Block]:
    timing, peer = found["tx28"], found.get("peer")
    yield Heading("One girder")
    yield f"The first Tx28 test on 2 in elements, from release to past the peak: the median of {REPEATS} runs."
    rows = [["girderlab", timing["status"], *_cells(timing)]]
    rows += [[found["peer_name"], str(peer["status"] or ""), *_cells(peer)]] if peer else []
    yield Table(["Program", "Ends with", *COLUMNS], rows)
    if peer and found["ratio"]:
        stops = " It stops at a set load, short of its own peak." * (peer["status"] == "load-reached")
        yield f"The peer is run once.{stops}"
    phases = sorted(timing["phases"].items(), key=lambda phase: -phase[1])
    shares = [[name, number(time, 3), percent(time / sum(timing["phases"].values()), 0)] for name, time in phases]
    yield Table(["Phase", "Seconds", "Share"], shares)


def _command(found: Measured) -> Iterator[Block]:
    run = found["command"]
    memory = f" and {_count(run['megabytes'])} MB" * bool(run["megabytes"])
    yield Heading("The whole command")
    yield (
        f"`girderlab analyze --no-pictures --out DIR` on the Tx28 with 2 in elements takes {run['seconds']:.2f} s by "
        f"the clock{memory}, once the kernels have been compiled."
    )


def _waits(wait: Measured) -> list[str]:
    return [number(wait["seconds"], 1), number(wait["cpu_seconds"], 1)]


def _output(found: Measured) -> Iterator[Block]:
    run = found["output"]
    yield Heading("Files and pictures")
    yield "`girderlab analyze examples/bridge.toml`, with every core. With one core, expect to wait for its CPU time."
    rows = [
        ["Bare", *_waits(run["bare"]), ""],
        [Markup("With `--out`"), *_waits(run["out"]), number(run["megabytes"], 1)],
    ]
    yield Table(["Command", "Clock, s", "CPU, s", "Written, MB"], rows)


def _compiling(found: Measured) -> Iterator[Block]:
    own, other = found["compiling"], found["compiling"].get("beside")
    yield Heading("The first run")
    yield "What an empty cache adds to an analysis. A second core compiles a share of the kernels."
    rows = [["This installation", *_waits(own)], *([[Markup("That of `--beside`"), *_waits(other)]] if other else [])]
    yield Table(["Compiling", "Clock, s", "CPU, s"], rows)


def _checks(found: Measured) -> Iterator[Block]:
    yield Heading("Hand calculations")
    yield f"Whole commands, start-up included: the median of {REPEATS} runs."
    yield Table(
        ["Command", "CPU, s"], [[Markup(f"`girderlab {line}`"), f"{k:.2f}"] for line, k in found["checks"].items()]
    )


def _sizes(found: Measured) -> Iterator[Block]:
    yield Heading("Element size")
    yield Table(["Tx28 element, in", *COLUMNS], [[f"{row['element_size']:g}", *_cells(row)] for row in found["sizes"]])


def _growth(found: Measured) -> Iterator[Block]:
    short, long = found["growth"][0], found["growth"][-1]
    yield Heading("Length")
    yield "The Tx28 on 2 in elements, weightless, with the same shear span and its far support moved away."
    yield Table(["Length", *COLUMNS], [[f"{row['times']} ×", *_cells(row)] for row in found["growth"]])
    words = (
        f"{long['times']} times the length takes {long['solve_seconds'] / short['solve_seconds']:.1f} times the time"
    )
    if short["megabytes"]:
        own = [row["megabytes"] - row["start_megabytes"] for row in (short, long)]
        words += f" and {long['megabytes'] / short['megabytes']:.1f} times the memory"
        words += f". Beyond the loaded libraries, memory grows from {own[0]:.0f} to {own[1]:.0f} MB"
    yield f"{words}."


def _tx70(found: Measured) -> Iterator[Block]:
    yield Heading("A long bridge girder")
    yield Table(["Girder", *COLUMNS], [["Tx70, 150 ft, with a deck, 2 in elements", *_cells(found["tx70"])]])
    one, two = found["tx70"], found["tx70"]["two_threads"]
    same = all(one[key] == two[key] for key in ("peak_load", "iterations"))
    yield (
        f"By the clock that is {one['clock_seconds']:.1f} s. A mesh this large uses a second core if there is one, and "
        f"then takes {two['clock_seconds']:.1f} s by the clock and {two['solve_seconds']:.1f} s of CPU, with "
        f"{'the same' if same else 'ANOTHER'} result. `OMP_NUM_THREADS=1` keeps it to one, as sweeps do."
    )
    yield (
        "A long girder costs more than its elements alone explain: it has many more cracks to run, element by element, "
        "and so takes more iterations. Longer steps and a looser tolerance gain nothing there."
    )


def _imported(found: Measured) -> Iterator[Block]:
    yield Heading("An irregular mesh")
    yield "The Tx28's 2 in grid with its nodes moved and numbered at random, as in an imported mesh."
    yield Table(COLUMNS, [_cells(found["imported"])])


def _kernels(found: Measured) -> Iterator[Block]:
    timings = found["kernels"]
    limit = timings["machine_gflops"]
    rows = []
    for name, kernel in timings["kernels"].items():
        rate = kernel["flops"] / kernel["seconds"] / 1e9 if kernel.get("flops") else None
        rows.append([name, figures(1e3 * kernel["seconds"], 3), number(rate, 1), percent(rate and rate / limit, 0)])
    yield Heading("Kernels")
    yield (
        f"One call of each, on the Tx28 with 2 in elements ({timings['unknowns']:,} unknowns). The limit is the "
        f"{limit:.0f} Gflop/s that one core reaches on a dense matrix product."
    )
    yield Table(["Kernel", "Milliseconds", "Gflop/s", "Of the limit"], rows)


def _workers(found: Measured) -> Iterator[Block]:
    run = found["workers"]
    one, two = run["seconds"]
    yield Heading("Two workers")
    yield (
        f"{run['cases']} analyses of the Tx28 take {one:.1f} s by the clock with one worker and {two:.1f} s with two, "
        "start-up included: the medians of runs that take turns. "
        f"The load-deflection curves {'are identical' if run['same_results'] else 'DIFFER'}."
    )


SECTIONS = dict(
    zip(
        PARTS,
        (_tx28, _command, _output, _compiling, _checks, _sizes, _growth, _tx70, _imported, _kernels, _workers),
        strict=True,
    )
)
