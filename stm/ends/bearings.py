"""The concrete over each bearing."""

from girderlab.codes.europe import ec2_concrete
from girderlab.model import layout
from girderlab.stm.checks import Check, area, force, step, stress, worst
from girderlab.stm.ends.end_region import HAIR, End, Loading, Strength

UPLIFT = 1e-3  # of all the load: a pull on a bearing that is more than rounding


def own_supports(end: End) -> list[int]:
    """Those in this end's half of its piece, as indices into the girder's supports."""
    near = [i for i, each in enumerate(end.frame.supports) if 0 <= end.s(each.x) <= end.length / 2 + HAIR]
    return near or [end.outer]


def bearing(end: End) -> Strength:
    """The pressure on the most loaded of them."""
    rules, (share, phi) = end.rules, end.rules.bearing
    phi = 1.0 if rules.nominal else phi
    if rules.name == "ec2" and rules.light:
        share *= ec2_concrete.LIGHTWEIGHT_SUSTAINED

    def check(index: int, loading: Loading) -> Check:
        support = end.frame.supports[index]
        s, soffit = end.s(support.x), layout.soffit_at(end.girder, support.x)
        plate = end.plate(s, soffit + HAIR * bool(soffit), support.length, support.width)
        m = plate.confinement if rules.credits_confinement else 1.0
        fc, size = float(end.fc(s, soffit + HAIR)), plate.length * plate.width
        reaction = float(loading.dead * end.dead.reactions[index] + loading.live * end.pattern.reactions[index])
        capacity = phi * share * fc * size * m
        resisted = step("Pr", "{φ}·{k}·{fc}·{A}·{m}", force(capacity), φ=phi, k=share, fc=stress(fc), A=area(size), m=m)
        steps, source = (step("Ru", "", force(reaction)), resisted), rules.source("bearing")
        assumed = ("the bearing is as wide as the girder",) * (support.width is None)
        return Check(
            "bearing",
            "Concrete over the bearing",
            source,
            reaction,
            capacity,
            steps=steps,
            assumed=assumed,
            x=support.x,
        )

    return lambda loading: [worst(check(index, loading) for index in own_supports(end))]


def lifts_off(end: End, loading: Loading) -> bool:
    """Whether one of them would have to hold the girder down, with the least dead load."""
    dead = min(loading.dead, end.rules.load_factors.least_dead)
    reactions = dead * end.dead.reactions + loading.live * end.pattern.reactions
    return bool(reactions[own_supports(end)].min() < -UPLIFT * abs(reactions.sum()))
