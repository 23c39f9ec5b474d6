"""One run of the validation: specimens and studies together."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import islice

from girderlab.validation.programmes.specimen import Specimen
from girderlab.validation.replay import Replay, replay_all
from girderlab.validation.specimens import PROGRAMMES
from girderlab.validation.studies import Study

StudyResult = dict[str, list[Replay]]  # by the label of the change


@dataclass(frozen=True)
class Campaign:
    replays: list[Replay]
    studies: dict[str, StudyResult] = field(default_factory=dict)

    @property
    def packaged(self) -> list[Replay]:
        """Without the specimens of outside tables."""
        return [replay for replay in self.replays if replay.specimen.programme in PROGRAMMES]

    @property
    def distinct(self) -> list[Replay]:
        """Without the tables whose beams stand in another too."""
        return [replay for replay in self.replays if replay.specimen.programme not in ("size-series", "curve")]

    @property
    def programmes(self) -> dict[str, list[Replay]]:
        return by_programme(self.replays)


def by_programme(replays: Sequence[Replay]) -> dict[str, list[Replay]]:
    groups: dict[str, list[Replay]] = {}
    for replay in replays:
        groups.setdefault(replay.specimen.programme, []).append(replay)
    return groups


def run_campaign(
    specimens: Sequence[Specimen],
    studies: Sequence[Study] = (),
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Campaign:
    variants = [specimen for study in studies for group in study.variants.values() for specimen in group]
    replays = iter(replay_all(specimens, variants, workers=workers, scheduler=scheduler, progress=progress))
    return Campaign(
        list(islice(replays, len(specimens))),
        {
            study.name: {label: list(islice(replays, len(group))) for label, group in study.variants.items()}
            for study in studies
        },
    )
