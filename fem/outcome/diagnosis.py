"""How and where the girder failed. Each function recognises one mode; the first that does so names the failure."""

from dataclasses import replace

import numpy as np

from girderlab.base.arrays import Floats
from girderlab.fem.outcome.collapse import Collapse
from girderlab.fem.readings.cracking import STEEPEST, yield_strains
from girderlab.fem.results import CriticalCrack, Failure

PULLED_IN = 0.5  # mm of end slip under load, by the peak
YIELDING = 0.95  # of its yield stress: strand has no sharp yield point
HINGE = 0.03  # strain of the tension steel at the peak
CRUSHED = 0.3  # mm by which a band of the top has shortened once it has plainly crushed
GIVING_WAY, NEARLY_CRUSHED, PLAINLY = 0.5, 0.6, 3.0  # of the strain at peak stress
STRUT = 0.4  # of fc: concrete that crushes under less was destroyed by its crack, and not by compression
THIN_WEB = 0.5  # of fc: about the most that a cracked web between flanges carries
CUT = 1.0  # mm: the width of a crack that has cut through the compression chord
CHORD = 0.75  # of the depth: the compression chord lies above


def _shortening(c: Collapse) -> Floats:
    """Of each element of the compression chord that was crushing at the peak."""
    crushing = (c.heights > CHORD) & (c.peak.crushing > 1)
    return np.asarray(-c.peak.strain[:, 0] * np.ptp(c.body.mesh.corners[:, :, 0], axis=1) * crushing)


def _has_crushed(c: Collapse) -> bool:
    """Whether the compression chord had plainly crushed by the peak."""
    return bool(_shortening(c).max() > CRUSHED or c.peak.crushing[c.heights > CHORD].max(initial=0.0) > PLAINLY)


def _rupture(c: Collapse) -> Failure | None:
    broken = c.broken & c.tension_steel
    if not broken.any() or (c.peak.steel_strain / yield_strains(c.body))[broken].max() < 1:
        return None
    if _has_crushed(c):
        return None
    evidence = f"The tension steel yielded, reached a strain of {c.peak.steel_strain[broken].max():.1%} and then broke."
    return Failure("flexure", c.at_segment(c.peak.steel_strain * broken), evidence)


def _anchorage(c: Collapse) -> Failure | None:
    body, line = c.body, c.body.segments.line
    strand, area = body.of_segments(lambda one: one.role == "strand"), body.of_segments(lambda one: one.area)
    last = np.diff(line, append=-1) != 0
    slip = np.abs(c.peak.steel_slip - c.unloaded.steel_slip)
    for ends in (strand & np.roll(last, 1), strand & last):
        if ends.any() and (mean := float(np.average(slip[ends], weights=area[ends]))) > PULLED_IN:
            evidence = f"By the peak the load had pulled the strands {c.show(mean)} in from their ends."
            return Failure("anchorage", c.at_segment(slip * ends), evidence)
    # With perfect bond, a strand that has run out of development length stretches well below its yield stress.
    stretch = c.peak.steel_strain - c.peak.steel_stress / body.of_segments(lambda one: one.modulus)
    short = strand & (stretch > 0.003) & (c.peak.steel_stress < 0.8 * body.of_segments(lambda one: one.fy))
    if short.any():
        return Failure(
            "anchorage", c.at_segment(stretch * short), "The strands reached the most that bond can develop."
        )
    return None


def _bearing(c: Collapse) -> Failure | None:
    x, y = c.body.mesh.centres.T
    upright = c.peak.stress[:, 1] < c.peak.stress[:, 0]
    for plate, level in c.plates:
        size = min(plate.length, c.depth / 3) + np.sqrt(c.body.mesh.areas) / 2
        under = upright & (np.abs(x - plate.x) < plate.length / 2 + size / 2) & (np.abs(y - level) < size)
        if (share := c.share(c.crushing, under)) > 0.5:
            evidence = f"{share:.0%} of the crushing after the peak was against this plate."
            return Failure("bearing", c.centre(c.crushing * under), evidence)
    return None


def _yielding(c: Collapse) -> Failure | None:
    stressed = np.max(c.peak.steel_stress / c.body.of_segments(lambda line: line.fy) * c.tension_steel, initial=0)
    chord = c.heights > CHORD
    crushed = _shortening(c)
    crushed_after = c.share(c.crushing, chord) > 0.5
    if stressed >= YIELDING and (_has_crushed(c) or crushed_after):
        evidence = f"The tension steel was at {stressed:.0%} of its yield stress at the peak, and the {c.face} crushed."
        return Failure("flexure", c.centre(c.crushing * chord if crushed_after else crushed**4), evidence)
    return None


def _hinge(c: Collapse) -> Failure | None:
    """Whichever crack ends it, a girder whose steel has stretched so far has given all the warning of flexure."""
    strain = c.peak.steel_strain * c.tension_steel
    if strain.max(initial=0.0) < HINGE:
        return None
    evidence = f"The tension steel had stretched by {strain.max():.1%} when the hinge at its crack gave way."
    return Failure("flexure", c.at_segment(strain), evidence)


def _flexure(c: Collapse) -> Failure | None:
    chord = c.heights > CHORD
    crushed_after = c.share(c.crushing, chord) > 0.5
    weights = c.crushing * chord if crushed_after else c.opening
    place = c.centre(weights)
    web = (np.abs(c.body.mesh.centres[:, 0] - place[0]) < c.depth) & (c.heights > 0.2) & (c.heights < 0.6)
    state = c.peak if crushed_after else c.end
    if c.share(state.crack_width * web, np.abs(state.crack_angle) < STEEPEST) > 0.6:
        return None
    if crushed_after:
        evidence = f"The {c.face} crushed at upright cracks, before the tension steel had yielded."
        return Failure("flexure", place, evidence)
    if c.share(c.opening, np.abs(c.end.crack_angle) > STEEPEST) > 0.5:
        return Failure("flexure", place, "An upright crack opened, and too little steel crosses it to regain the load.")
    return None


def _stirrup_rupture(c: Collapse) -> Failure | None:
    stirrups = c.broken & c.body.of_segments(lambda line: line.role == "stirrup")
    # Any stirrup breaks once the girder falls apart. It was the cause only if it was well on its way at the peak.
    if not (stirrups & (c.peak.steel_strain > 0.5 * c.body.of_segments(lambda line: line.rupture_strain))).any():
        return None
    return Failure("diagonal-tension", c.centre(c.opening), "An inclined crack widened until stirrups broke.")


def _horizontal_shear(c: Collapse) -> Failure | None:
    junction, (x, y) = c.body.girder.outline.junction, c.body.mesh.centres.T
    if junction is None:
        return None
    slide = np.abs(c.growth[:, 2]) * (c.end.crack_width > 0 if c.critical_crack else c.end.crushing > 1)
    slide *= np.abs(x - c.centre(slide)[0]) < 4 * c.depth  # one end at a time
    band = (y > junction - 0.06 * c.depth) & (y < junction + 0.18 * c.depth)
    opens = not c.critical_crack and slide[band].sum() < 2 * np.maximum(c.growth[band, 1], 0).sum()
    if c.share(slide, band) < 0.7 or opens:
        return None
    slide = slide * band
    length = np.sqrt(12 * np.cov(x, aweights=slide + 1e-30, ddof=0))
    if length < 1.5 * c.depth:
        return None
    when = "In the last step" if c.critical_crack else "After the peak"
    evidence = (
        f"{when} the web slid {c.show(float(slide.sum() / length))} relative to the bottom flange, "
        f"along a level band about {c.show(float(length))} long in the web."
    )
    row = np.abs(y - y[slide.argmax()]) < np.sqrt(c.body.mesh.areas) / 2
    return Failure("horizontal-shear", c.centre(slide * row), evidence)


def _inclined(c: Collapse) -> Failure:
    chord, place, girder = c.heights > CHORD, c.centre(c.opening), c.body.girder
    near = np.abs(c.body.mesh.centres[:, 0] - place[0]) < 1.5 * c.depth
    # The last step may come early or late in a collapse. A thin web that has begun to give way goes on to crush.
    web_gives = bool(girder.outline.junction) and c.end.crushing[near & ~chord].max(initial=0.0) > GIVING_WAY
    if (share := c.share(c.crushing, chord)) > 0.5 and (not web_gives or c.end.crushing[chord].max() > PLAINLY):
        evidence = f"{share:.0%} of the crushing after the peak was in the {c.face}, at the head of an inclined crack."
        return Failure("shear-compression", c.centre(c.crushing * chord), evidence)
    usage = float(np.average(c.usage, weights=c.crushing * ~chord + 1e-30))
    if usage > STRUT:
        evidence = f"The cracked web crushed, under an inclined compression of {usage:.2f} fc at the peak."
        return Failure("web-crushing", c.centre(c.crushing * ~chord), evidence)
    if girder.stirrups and c.end.crack_width[near & (c.heights > 0.85)].max(initial=0.0) > CUT:
        evidence = f"Stirrups held an inclined crack, until it cut through the {c.face}."
        return Failure("shear-compression", place, evidence)
    if web_gives:
        return Failure("web-crushing", place, "An inclined crack ran open, and the thin web beside it then gave way.")
    evidence = f"An inclined crack ran open while the web around it carried a compression of only {usage:.2f} fc."
    return Failure("diagonal-tension", place, evidence)


def _exhausted(c: Collapse, crack: CriticalCrack) -> str:
    carried, names = sum(crack.shares.values()), {"head": "the concrete at its head"}
    parts = (f"{names.get(name, name)} {share / carried:.0%}" for name, share in crack.shares.items() if share > 0)
    foot, head = c.show(crack.foot[0]), c.show(crack.head[0])
    return f"The inclined crack from x = {foot} to {head} reached its semi-empirical limit: {', '.join(parts)}."


def _at_the_limit(c: Collapse, crack: CriticalCrack) -> Failure:
    """What is nearest to giving way along the critical crack."""
    (left, right), x = sorted((crack.foot[0], crack.head[0])), c.body.mesh.centres[:, 0]
    in_chord, in_web = ((x > left) & (x < right) & part for part in (c.heights > CHORD, abs(c.heights - 0.5) < 0.25))
    chord, web = (float(c.end.crushing[part].max(initial=0.0)) for part in (in_chord, in_web))
    usage = float(c.usage[in_web].max(initial=0.0))
    middle, evidence = ((left + right) / 2, c.depth / 2), _exhausted(c, crack)
    if other := _anchorage(c) or _horizontal_shear(c):
        return replace(other, evidence=f"{evidence} {other.evidence}")
    if web > max(chord, NEARLY_CRUSHED):
        return Failure("web-crushing", middle, f"{evidence} The web beside it was about to crush.")
    if c.body.girder.outline.junction and usage > THIN_WEB:
        return Failure("web-crushing", middle, f"{evidence} The thin web beside it carried {usage:.2f} fc.")
    if chord > NEARLY_CRUSHED or crack.shares["head"] > sum(crack.shares.values()) / 2:
        return Failure("shear-compression", middle, evidence)
    return Failure("diagonal-tension", middle, evidence)


def diagnose(collapse: Collapse) -> Failure:
    """The mode, the place and a sentence of evidence."""
    if collapse.critical_crack:
        return _at_the_limit(collapse, collapse.critical_crack)
    for recognise in (_rupture, _bearing, _yielding, _anchorage, _flexure, _hinge, _stirrup_rupture, _horizontal_shear):
        if failure := recognise(collapse):
            return failure
    return _inclined(collapse)
