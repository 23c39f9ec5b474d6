"""A whole run in order, for the terminal or as the validation page."""

from collections.abc import Iterator
from pathlib import Path

from girderlab.base.writing import write_text
from girderlab.validation.campaign import Campaign
from girderlab.validation.document import Block, Heading, PageOnly, escaped, to_markdown
from girderlab.validation.machine import machine
from girderlab.validation.report import accuracy, listing, measurements
from girderlab.validation.report.sensitivity import study_sections
from girderlab.validation.specimens import PROGRAMMES

PAGE = "validation.md"
FIGURE = "validation.png"
MARK = "<!-- Written by `girderlab validate`; changes made here are lost. -->"
USAGE = Path(__file__).with_name("usage.md.jinja")


def terminal_blocks(campaign: Campaign) -> Iterator[Block]:
    """The details first, so that the statistics are what stays on the screen."""
    for programme, replays in campaign.programmes.items():
        yield from listing.introduction(programme)
        yield from listing.listing(replays)
    yield from study_sections(campaign)
    if len(campaign.replays) > listing.FEW:
        yield from measurements.other_measurements(campaign)
        yield from accuracy.methods(campaign)
    if campaign.replays:
        yield from accuracy.summary(campaign)


def page_blocks(campaign: Campaign, command: str) -> Iterator[Block]:
    """Outside tables appear by their statistics alone."""
    seconds = sum(replay.prediction.seconds for replay in campaign.replays)
    yield PageOnly(MARK)
    yield Heading("Validation", 1)
    yield (
        "Laboratory tests, replayed as ordinary girder files with their load histories, on one default model. "
        "Nothing in the model knows a specimen, and no result is scaled."
    )
    yield PageOnly(f"![Test against predicted failure loads]({FIGURE})")
    yield from accuracy.summary(campaign)
    yield from measurements.other_measurements(campaign)
    yield from accuracy.methods(campaign)
    yield from accuracy.capacity_range(campaign)
    yield from study_sections(campaign)
    for programme, replays in campaign.programmes.items():
        yield from listing.introduction(programme)
        if programme == "curve":
            yield f"The beam: {escaped(replays[0].specimen.name)}."
        yield from listing.listing(replays) if programme in PROGRAMMES else listing.by_depth(replays)
    yield Heading("Running it")
    yield (
        f"This page is written by the command below. Apart from the studies, its {len(campaign.replays)} analyses "
        f"took {seconds:.0f} s of CPU on {machine()}."
    )
    yield f"```sh\n{command}\n```"
    yield USAGE.read_text(encoding="utf-8").strip()


def write_page(campaign: Campaign, folder: Path, command: str) -> list[Path]:
    from girderlab.validation.report.figure import write_figure

    write_text(folder / PAGE, to_markdown(page_blocks(campaign, command)))
    write_figure(campaign.packaged or campaign.replays, folder / FIGURE)
    return [folder / PAGE, folder / FIGURE]
