"""Running specimens through the analysis and the hand methods."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from girderlab.base.workers import run_cases
from girderlab.validation.hand_methods import Estimate, HandMethods, hand_methods
from girderlab.validation.prediction import Prediction, summarise
from girderlab.validation.programmes.specimen import Specimen

FINITE_ELEMENTS = "Finite elements"


@dataclass(frozen=True)
class Replay:
    """A test beside what was predicted for it."""

    specimen: Specimen
    prediction: Prediction
    hand: HandMethods = field(default_factory=HandMethods)

    def estimate(self, method: str | None = None) -> Estimate:
        """That of the finite elements, or of the hand method with this id."""
        if method is None:
            return Estimate(FINITE_ELEMENTS, self.prediction.load, self.prediction.mode)
        return self.hand.estimates.get(method, Estimate(method))


def predict(specimen: Specimen) -> Prediction:
    from girderlab.fem.analysis import solve

    return summarise(solve(specimen.girder), specimen.readings)


def replay_all(
    specimens: Sequence[Specimen],
    variants: Sequence[Specimen] = (),
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[Replay]:
    """The specimens by every method, then the variants by finite elements. Like girder files are analysed once.

    An analysis that breaks is a prediction with no peak, and never a gap in the list.
    """
    distinct = {_key(specimen): specimen for specimen in (*variants, *specimens)}
    histories_first = sorted(distinct.values(), key=lambda specimen: "stages" not in specimen.data)
    jobs = [(False, specimen) for specimen in histories_first] + [(True, specimen) for specimen in specimens]
    predictions: dict[str, Prediction] = {}
    by_hand: dict[int, HandMethods] = {}
    for done, outcome in enumerate(run_cases(_run, jobs, workers=workers, scheduler=scheduler), 1):
        (hand, specimen), value = jobs[outcome.index], outcome.value
        if hand:
            by_hand[id(specimen)] = value if isinstance(value, HandMethods) else HandMethods(error=outcome.error or "")
        else:
            failed = Prediction("not-converged", f"The analysis broke: {outcome.error}")
            predictions[_key(specimen)] = value if isinstance(value, Prediction) else failed
        if progress:
            progress(done, len(jobs))
    return [
        Replay(specimen, predictions[_key(specimen)], by_hand.get(id(specimen), HandMethods()))
        for specimen in (*specimens, *variants)
    ]


def _key(specimen: Specimen) -> str:
    return json.dumps([specimen.programme, specimen.name, specimen.data], sort_keys=True)


def _run(job: tuple[bool, Specimen]) -> Prediction | HandMethods:
    hand, specimen = job
    return hand_methods(specimen.girder) if hand else predict(specimen)
