"""A programme's section: its source and inputs, and every specimen beside its predictions."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from girderlab.validation.document import Block, Heading, PageOnly, Table, figures, number, percent
from girderlab.validation.replay import Replay
from girderlab.validation.report import measurements
from girderlab.validation.report.accuracy import method_titles
from girderlab.validation.specimens import description
from girderlab.validation.statistics import ratio, scatter

FEW = 4  # specimens that fit side by side
DEPTH_BANDS = (0, 400, 800, 1100, 10_000)  # mm


def introduction(programme: str) -> Iterator[Block]:
    notes = description(programme)
    yield Heading(notes["title"])
    yield notes["about"]
    if "citation" in notes:
        yield f"Source: {notes['citation']}"
    tagged = [f"- **{tag.capitalize()}.** {text}" for tag in ("reported", "derived") for text in notes.get(tag, ())]
    yield PageOnly("\n".join([*tagged, "- **Assumed.**", *(f"  - {text}" for text in notes["assumed"])]))


def listing(replays: Sequence[Replay]) -> Iterator[Block]:
    yield from _specimens(replays)
    yield from measurements.staging(replays)
    yield from measurements.release(replays)
    yield from measurements.readings(replays)
    yield from _every_check(replays) if len(replays) <= FEW else _every_method(replays)


def by_depth(replays: Sequence[Replay]) -> Iterator[Block]:
    """For an outside table, whose rows are not ours to publish."""
    rows = []
    for low, high in pairwise(DEPTH_BANDS):
        band = [replay for replay in replays if low < replay.specimen.girder.depth <= high]
        for words, with_stirrups in (("with", True), ("without", False)):
            group = [replay for replay in band if bool(replay.specimen.girder.stirrups) == with_stirrups]
            if group:
                depths = sorted({round(replay.specimen.girder.depth) for replay in group})
                found = scatter(ratio(replay.specimen.test, replay.prediction.load) for replay in group)
                span = f"{depths[0]} to {depths[-1]}" if len(depths) > 1 else str(depths[0])
                counts = [str(len(group)), str(len(group) - found.count)]
                rows.append([span, words, *counts, number(found.mean), percent(found.cov), number(found.lowest)])
    yield Table(["Depth, mm", "Stirrups", "Tests", "No peak", "Mean", "COV", "Lowest"], rows)


def _specimens(replays: Sequence[Replay]) -> Iterator[Block]:
    units = replays[0].specimen.girder.unit_system
    extra = [key for key in measurements.LOADS if any(getattr(replay.specimen, key) for replay in replays)]
    rows = []
    for replay in replays:
        specimen, prediction = replay.specimen, replay.prediction
        marks = "†" * specimen.fitted + "‡" * (not specimen.scored)
        rows.append(
            [
                f"{specimen.name} {marks}".strip(),
                figures(units.out(specimen.test, "force")),
                figures(units.out(prediction.load, "force")) if prediction.load else "no peak",
                number(ratio(specimen.test, prediction.load)),
                specimen.test_mode,
                prediction.mode or "",
                *(_other_load(getattr(specimen, key), getattr(prediction, key)) for key in extra),
            ]
        )
    calibration = " † In a fitted series." * any(replay.specimen.fitted for replay in replays)
    yield f"Total applied load, in {units.label('force')}. The other numbers are test/predicted.{calibration}"
    headings = ["Specimen", "Test", "Predicted", "Ratio", "Test mode", "Predicted mode"]
    yield Table([*headings, *(measurements.LOADS[key] for key in extra)], rows)
    if remarks := [[replay.specimen.name, remark] for replay in replays for remark in _remarks(replay)]:
        yield Table(["Specimen", "Remark"], remarks)


def _other_load(measured: float | None, predicted: float | None) -> str:
    return number(ratio(measured, predicted)) or ("missed" if measured else "")


def _remarks(replay: Replay) -> Iterator[str]:
    if not replay.specimen.scored:
        yield f"‡ Not scored. {replay.specimen.unscored}."
    if not replay.prediction.load:
        yield f"No peak. {replay.prediction.message}"
    if replay.hand.error:
        yield f"No hand methods. {replay.hand.error}"


def _method_ratio(replay: Replay, method: str) -> str:
    return number(ratio(replay.specimen.test, replay.estimate(method).load))


def _both_ratios(replay: Replay, method: str) -> str:
    middle = ratio(replay.specimen.test, replay.estimate(method).mid_span_load)
    return _method_ratio(replay, method) + (f" ({middle:.2f})" if middle else "")


def _every_method(replays: Sequence[Replay]) -> Iterator[Block]:
    methods = method_titles(replays)
    rows = [[replay.specimen.name, *(_method_ratio(replay, method) for method in methods)] for replay in replays]
    if methods:
        yield Table(["Specimen", *methods], rows, folded="Test/predicted by each hand method; blank outside its range")


def _every_check(replays: Sequence[Replay]) -> Iterator[Block]:
    names = [replay.specimen.name for replay in replays]
    rows = [
        [title, *(_both_ratios(replay, method) for replay in replays)]
        for method, title in method_titles(replays).items()
    ]
    if rows := [row for row in rows if any(row[1:])]:
        yield "Test/predicted by each hand method, at its weakest section (and at the middle of the shear span)."
        yield Table(["Method", *names], rows)
    if all(replay.specimen.test_mode == "flexure" for replay in replays):
        return
    titles = {name: check.title for replay in replays for name, check in replay.hand.checks.items()}
    rows = [[title, *(_check_ratio(replay, name) for replay in replays)] for name, title in titles.items()]
    if rows:
        yield (
            "The end checks of AASHTO LRFD at the left end, without factors: the test load over the load that reaches "
            "the check, or (in brackets) demand over capacity where the load plays no part. Above 1 is not met."
        )
        yield Table(["Check", *names], sorted(rows, key=lambda row: (row[1].startswith("("), row[0])))


def _check_ratio(replay: Replay, name: str) -> str:
    if (check := replay.hand.checks.get(name)) is None:
        return ""
    if check.load is None:
        return "" if check.ratio is None else f"({check.ratio:.2f})"
    return number(ratio(replay.specimen.test, check.load)) or "under dead load"
