"""The bottom flange's hoops, and the limits on debonding."""

import math
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from girderlab.base.units import INCH, KSI, Kind
from girderlab.codes.aashto import ends as aashto_ends
from girderlab.codes.aashto import strand as aashto_strand
from girderlab.codes.aashto.ends import CONFINEMENT_DIAMETER, CONFINEMENT_SPACING
from girderlab.model.reinforcement import SteelLine
from girderlab.stm.checks import Amount, Check, area, force, length, number, step
from girderlab.stm.ends.end_region import HAIR, CannotCheck, DoesNotHold, End, Loading, Strength, bonded_from
from girderlab.stm.ends.release import AASHTO, stressed_strands
from girderlab.stm.ends.uprights import Crossing

STRAND_PITCH = 2 * INCH  # also the distance from the outermost strand to the flange's side
FLANGE_TIE_FACTOR = 0.9
HOW_TO_GIVE_HOOPS = "Give them as [[stirrups]] whose `y` lies within the bottom flange"


def hoops(end: End) -> Crossing:
    """The steel that passes the lowest strands: within the bottom flange if there is one, else any stirrup."""
    lowest = min(line.y_at(0.0) for line in end.strands)
    return end.uprights.spanning(lowest, lowest, at_release=True, below=end.girder.outline.junction or math.inf)


def confined_length(end: End) -> float:
    return min(aashto_ends.confined_length(d=end.girder.outline.height), end.length / 2)


def confinement(end: End) -> Check:
    """The widest gap between hoops of at least No. 3, against 6 in."""
    stressed_strands(end)
    reach, steel, show = confined_length(end), hoops(end), end.girder.show
    if end.girder.girder.voids:
        raise DoesNotHold("it is for open sections; in a box, the stirrups are anchored in the webs")
    if end.girder.outline.junction and not len(steel.within(end.face, end.face + reach).s):
        needed = f"No. 3 at {show(CONFINEMENT_SPACING)} over {show(reach)}"
        raise CannotCheck(f"the file shows no hoops round the strands. It needs {needed}. {HOW_TO_GIVE_HOOPS}")
    thick = steel.diameter >= 0.99 * CONFINEMENT_DIAMETER
    gap = Crossing(*(column[thick] for column in steel)).widest_gap(end.face, end.face + reach)
    steps = (
        step("confined length", "1.5·{h}", length(reach), h=length(end.girder.outline.height)),
        step("s", "the widest gap there between hoops of No. 3 or larger", length(gap)),
        step("s allowed", "", length(CONFINEMENT_SPACING)),
    )
    title, source = "Confinement of the strands", f"{AASHTO} 5.9.4.4.2"
    return Check(
        "confinement",
        title,
        source,
        gap,
        CONFINEMENT_SPACING,
        "length",
        steps,
        end.borrowed(AASHTO),
        basis=end.basis(AASHTO),
    )


def debonding(end: End) -> list[Check]:
    """The limits that an elevation can show; none if no strand is debonded."""
    sleeved = [line for line in end.strands if line.debond > 0]
    if not sleeved or end.is_cut:
        return []

    def limit(name: str, title: str, demand: tuple[str, float], allowed: tuple[str, float], kind: Kind) -> Check:
        steps = tuple(step(words, "", Amount(value, kind)) for words, value in (demand, allowed))
        notes = (*end.borrowed(AASHTO), "Check the pattern across the flange on the drawing.")
        source = f"{AASHTO} 5.9.4.3.3"
        return Check(
            f"debonding-{name}",
            f"Debonding, {title}",
            source,
            demand[1],
            allowed[1],
            kind,
            steps,
            notes,
            basis=end.basis(AASHTO),
        )

    in_row, debonded_in_row = (_counts(lines, [line.y_at(0.0) for line in lines]) for lines in (end.strands, sleeved))
    share = max(count / in_row[row] for row, count in debonded_in_row.items())
    ending = _counts(sleeved, [line.debond for line in sleeved])
    together = aashto_ends.sleeves_ending_together(debonded=ending.total())
    longest, span = max(line.debond for line in sleeved), end.span
    checks = [
        limit("row", "share of a row", ("largest share", share), ("allowed", aashto_ends.DEBONDED_IN_ROW), "none"),
        limit("section", "sleeves ending together", ("most", max(ending.values())), ("allowed", together), "none"),
        limit(
            "length", "sleeve length", ("longest", longest), ("0.2·span", aashto_ends.DEBONDED_LENGTH * span), "length"
        ),
    ]
    if len(ending) > 1:
        least = aashto_strand.transfer_length(db=max(line.diameter for line in sleeved))
        closest = min(later - earlier for earlier, later in pairwise(sorted(ending)))
        checks.append(limit("stagger", "gap between sleeve ends", ("60·db", least), ("closest", closest), "length"))
    return checks


def _counts(lines: list[SteelLine], places: list[float]) -> Counter[float]:
    counts: Counter[float] = Counter()
    for line, place in zip(lines, places, strict=True):
        counts[round(place, 2)] += round(line.count)
    return counts


def flange_tie_reach(end: End) -> float:
    return end.bearing_face + end.girder.outline.height / 4


def flange_tie(end: End, loading: Loading | None) -> Strength:
    """The tie across the bottom flange, over the bearing. `loading` serves only to word the refusal."""
    outline, reach = end.girder.outline, flange_tie_reach(end)
    end.require_whole(reach)
    if outline.junction is None or end.girder.girder.voids:
        raise DoesNotHold("it is for a girder with one web and a bottom flange")
    rows = [line for line in end.strands if bonded_from(line) <= end.bearing and line.y_at(0.0) < outline.junction]
    terms = _wing(end, rows, packed=False)
    if not terms["nf"]:
        raise DoesNotHold("no bonded strand lies in the wings of the flange")
    factor, packed = (_tie_factor(each) for each in (terms, _wing(end, rows, packed=True)))
    phi = 1.0 if end.rules.nominal else FLANGE_TIE_FACTOR
    steel = hoops(end).within(0, reach)
    across = steel._replace(area=steel.area / steel.legs)
    if not len(steel.s):
        needed = f"{factor:.2f} of the reaction"
        if loading:
            steel_needed = end.girder.show(factor * end.reaction(loading) / (phi * 60 * KSI), "area")
            needed += f", which takes {steel_needed} of Grade 60 within {end.girder.show(reach)} of the end"
        raise CannotCheck(f"the file shows no hoops in the flange. The tie carries {needed}. {HOW_TO_GIVE_HOOPS}")
    shown = {name: value if name in ("nf", "Nw") else length(value) for name, value in terms.items()}
    notes = ("The rule is from NCHRP Report 849, and is not in the 9th edition.",)
    assumed = (
        "the file does not place strands across the flange, so each row is spread evenly over its width, and a row of "
        f"one or two lies under the web. Packed about the web instead, the strands would give k = {packed:.2f}",
    )

    def strength(loading: Loading) -> list[Check]:
        reaction, capacity = end.reaction(loading), phi * across.yield_force()
        steps = (
            step("cb", "({bb}/2)·(1 − {nf}/{Nw})", length(terms["bb"] / 2 * (1 - terms["nf"] / terms["Nw"])), **shown),
            step("k", "({nf}/{Nw})·[{xp}/({hb} − {yp}) + ({xp} − cb)/{yp}]", number(factor), **shown),
            step("T", "{k}·{Vu}", force(factor * reaction), k=factor, Vu=force(reaction)),
            step("As", "one bar of each hoop, up to h/4 past the bearing", area(float(across.area.sum()))),
            step("Tr", "{φ}·{Asfy}", force(capacity), φ=phi, Asfy=force(across.yield_force())),
        )
        title, source = "Tie across the bottom flange", f"{AASHTO} (10th edition) 5.9.4.4.3"
        check = Check("flange-tie", title, source, factor * reaction, capacity, "force", steps, notes)
        return [replace(check, basis="research", assumed=assumed)]

    return strength


def _tie_factor(terms: dict[str, float]) -> float:
    return max(aashto_ends.flange_tie_factor(**terms), 0.0) if terms["nf"] else 0.0


def _wing(end: End, rows: list[SteelLine], packed: bool) -> dict[str, float]:
    """The terms of `flange_tie_factor`, with each row's strands either spread over its width or packed together."""
    outline, wing = end.girder.outline, []
    for y, count in _counts(rows, [line.y_at(0.0) for line in rows]).items():
        room = max(float(outline.width(y)) / 2 - STRAND_PITCH, 0.0)
        outermost = min(room, (count - 1) * STRAND_PITCH / 2) if packed or count <= 2 else room
        wing += [(x, y) for x in np.linspace(-outermost, outermost, count) if x > outline.web[0] / 2]
    xp, yp = np.mean(wing, axis=0) if wing else (0.0, 0.0)
    flange = float(outline.width(HAIR))
    bonded = sum(line.count for line in rows)
    bearing = min(end.support.width or flange, flange)
    return {
        "nf": len(wing),
        "Nw": bonded,
        "xp": float(xp),
        "yp": float(yp),
        "hb": outline.junction or 0.0,
        "bb": bearing,
    }
