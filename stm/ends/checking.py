"""Every check of both ends of a girder."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial

from girderlab.base.errors import InputError
from girderlab.base.quantities import quantity
from girderlab.model.girder import Girder
from girderlab.stm.checks import Check, NotChecked, load_at_capacity
from girderlab.stm.ends import detailing, release
from girderlab.stm.ends.end_models import end_models, strongest, typical_load
from girderlab.stm.ends.end_region import SIDES, DoesNotHold, End, Loading, Strength
from girderlab.stm.ends.end_report import EndChecks, EndResult
from girderlab.stm.ends.end_truss import TITLES
from girderlab.stm.ends.sliding import DeckJoint, WebSliding, shear_cap
from girderlab.stm.trusses.rules import chosen_rules

LARGEST_FORCE = 1e10  # N
TRUSS_IDS = [name for name in TITLES if name not in ("cct-back", "load-back", "top-chord")]


def check_girder(
    girder: Girder,
    *,
    load: float | str | None = None,
    reaction: float | str | None = None,
    code: str = "aashto",
    nominal: bool = False,
    smooth_joint: bool = False,
    pgsuper_splitting: bool = False,
) -> EndChecks:
    """Check both ends, at release and under load.

    `load` is the unfactored sum of the file's loads, and `reaction` a factored reaction for each end; either is in the
    file's units, or text with a unit. With neither, each check gives only the load at which it is reached. `nominal`
    drops the load and resistance factors. `smooth_joint` is for a girder whose top was not roughened under the deck.
    """
    if load is not None and reaction is not None:
        raise InputError.at("load", "give a load or a reaction, not both")
    rules = chosen_rules(code, nominal)
    applied, given_reaction = given_force(girder, "load", load), given_force(girder, "reaction", reaction)
    ends = {}
    for side in SIDES:
        review = _Review(End(girder, side, rules), applied, given_reaction)
        review.at_release(pgsuper_splitting)
        ends[str(side)] = review.under_load("smooth" if smooth_joint else "rough")
    return EndChecks(girder, rules, applied, given_reaction, ends)


check = check_girder  # its name in the public API


def given_force(girder: Girder, key: str, typed: float | str | None) -> float | None:
    """A force in the file's units, or with its own, in N."""
    if typed is None:
        return None
    try:
        value = quantity(typed, "force", girder.unit_system)
    except ValueError as error:
        raise InputError.at(key, str(error)) from None
    if not 0 <= value <= LARGEST_FORCE:
        raise InputError.at(key, f"must be between 0 and {girder.show(LARGEST_FORCE, 'force')}; downward is positive")
    return value


class _Review:
    """Gathers one end's checks, and the reasons for those that do not hold."""

    def __init__(self, end: End, load: float | None, reaction: float | None) -> None:
        self.end, self._load, self._reaction = end, load, reaction
        self.checks: list[Check] = []
        self.not_checked: list[NotChecked] = []

    @contextmanager
    def attempt(self, title: str, *ids: str) -> Iterator[None]:
        try:
            yield
        except DoesNotHold as reason:
            self.not_checked += [NotChecked(name, title, str(reason), self.end.name) for name in ids]

    def loading(self) -> Loading | None:
        if self._reaction is not None:
            return self.end.with_reaction(self._reaction)
        return None if self._load is None else self.end.factored(self._load)

    def at_release(self, as_pgsuper: bool) -> None:
        makers: dict[str, tuple[str, Callable[[End], Check]]] = {
            **release.CHECKS,
            "splitting": ("Splitting", partial(release.splitting, as_pgsuper=as_pgsuper)),
            "confinement": ("Confinement", detailing.confinement),
        }
        for name, (title, make) in makers.items():
            with self.attempt(title, name):
                self.checks.append(make(self.end))
        self.checks += detailing.debonding(self.end)

    def under_load(self, joint: str) -> EndResult:
        end, result = self.end, EndResult()
        with self.attempt("Sliding of the web", "horizontal-shear"):
            sliding = WebSliding(end)
            (rated_sliding,) = self._rate(sliding)
            result = replace(
                result, sliding=sliding.plane(self.loading() or end.factored(rated_sliding.load_at_capacity or 0))
            )
        with self.attempt("Shear cap", "shear-cap"):
            self._rate(shear_cap(end))
        if end.girder.deck:
            with self.attempt("Sliding under the deck", "deck-shear"):
                self._rate(DeckJoint(end, joint))
        with self.attempt("Tie across the flange", "flange-tie"):
            self._rate(detailing.flange_tie(end, self.loading()))
        with self.attempt("Strut-and-tie model", *TRUSS_IDS):
            model, capacity = strongest(end_models(end))
            rated = self._rate(lambda loading: model.checks(model.solve(loading)))
            governs = min(
                rated, key=lambda check: float("inf") if check.load_at_capacity is None else check.load_at_capacity
            )
            solution = model.solve(self.loading() or end.factored(capacity))
            result = replace(result, model=model, truss=solution, truss_capacity=capacity, truss_governs=governs.id)
        loading = None
        with self.attempt("Reaction"):
            loading = self.loading()
        return replace(
            result,
            reaction=loading and end.reaction(loading),
            checks=tuple(replace(check, end=end.name) for check in self.checks),
            not_checked=tuple(self.not_checked),
        )

    def _rate(self, strength: Strength) -> list[Check]:
        """Find the load at which each check is reached. With no load given, that is where the check is worked."""
        end, loading, guess = self.end, self.loading(), typical_load(self.end)

        @cache
        def at(load: float) -> dict[str, Check]:
            return {check.id: check for check in strength(end.factored(load))}

        def usage(name: str, load: float) -> float:
            return at(load)[name].usage if name in at(load) else 0.0

        given = {check.id: check for check in strength(loading)} if loading else {}
        rated = []
        for name, sample in (at(10 * guess) | given).items():
            reached = load_at_capacity(partial(usage, name), guess)
            if loading:
                check = given.get(name) or replace(sample, demand=0.0, steps=(), notes=("It is idle at this load.",))
            else:
                check = replace(at(reached or 0.0).get(name, sample), demand=None)
            rated.append(replace(check, load_at_capacity=reached))
        self.checks += rated
        return rated
