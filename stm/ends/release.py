"""Splitting, bursting and spalling at release."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from girderlab.codes.aashto import ends as aashto_ends
from girderlab.codes.aashto.ends import SPLITTING_STRESS
from girderlab.codes.research import end_blocks
from girderlab.model.reinforcement import SteelLine
from girderlab.model.sections import Outline
from girderlab.stm.checks import Amount, Check, Step, area, force, length, step, stress
from girderlab.stm.ends.end_region import HAIR, CannotCheck, DoesNotHold, End, bonded_from, longest_transfer
from girderlab.stm.ends.uprights import Crossing

AASHTO = "AASHTO LRFD"
CUTS = 60  # level cuts through the end block, besides those at the strands


def stressed_strands(end: End, reach: float = HAIR) -> list[SteelLine]:
    """The strands whose bond starts within `reach` of the end face, or of the face of a dap."""
    lines = [line for line in end.strands if line.debond <= reach and end.initial_force(line) > 0]
    if end.is_cut:
        raise DoesNotHold("this end was cut off after release")
    if any(bonded_from(line) < end.face - HAIR for line in lines):
        raise CannotCheck("strands run on into the nib of the dap, for which there is no rule at release")
    if not lines:
        raise DoesNotHold("no prestressed strand is bonded at this end")
    return lines


def release_section(end: End) -> Outline:
    """The concrete that is there at release, one depth from the end face."""
    s, bands = end.face + end.girder.outline.height, np.array(list(pairwise(end.levels)))
    bands = bands[end.part(s, bands.mean(axis=1)) == 0]
    points = list(zip(bands.ravel().tolist(), end.width(s, np.add(bands, [HAIR, -HAIR])).ravel().tolist(), strict=True))
    if not points or points[0][0] > 0:
        raise DoesNotHold("the concrete at this end is cast after release")
    return Outline(tuple(points))


def is_slab(end: End) -> bool:
    """Whether the end is wider than it is deep, so that it splits across its width."""
    section = release_section(end)
    return section.web[0] > section.height


def _in_a_beam(end: End, reach: float = HAIR) -> list[SteelLine]:
    """The stressed strands, for a rule that was found on whole beams."""
    lines = stressed_strands(end, reach)
    if is_slab(end):
        raise DoesNotHold("the section is a slab, which splits across its width")
    if end.has_opening(end.face + max(end.girder.outline.height, longest_transfer(lines))):
        raise CannotCheck("an opening lies where the prestress spreads out. Use `girderlab analyze`")
    return lines


def web_levels(end: End) -> tuple[float, float]:
    """The heights between which steel must run to count at release: from the foot of the web to its middle."""
    section = release_section(end)
    _, low, high = section.web
    middle = (low + high) / 2
    return section.junction or min(section.height / 3, middle), middle


def web_steel(end: End) -> Crossing:
    """The legs in the web; in a slab, one bar of each stirrup, where it runs across."""
    steel = end.uprights.spanning(*web_levels(end), at_release=True)
    return steel._replace(area=steel.area / steel.legs) if is_slab(end) else steel


def splitting_reach(end: End) -> float:
    section = release_section(end)
    return aashto_ends.splitting_zone(h=max(section.height, section.web[0]))


def splitting(end: End, as_pgsuper: bool = False) -> Check:
    """`as_pgsuper` takes the prestress after transfer, and counts a share of the first bar beyond the zone."""
    lines, zone = stressed_strands(end), splitting_reach(end)
    prestress, counted = sum(map(end.initial_force, lines)), None
    if as_pgsuper:
        prestress = sum(line.area * end.prestress[line.group].after_release for line in lines)
        steel = web_steel(end)
        places, areas = steel._replace(fy=np.ones_like(steel.fy)).bundles()
        counted = aashto_ends.spread_steel(positions=(places - end.face).tolist(), areas=areas.tolist(), zone=zone)
    given = step("Pi", f"the bonded strands' force {'after' if as_pgsuper else 'before'} release", force(prestress))
    check = _demand(end, "splitting", "Splitting at release", AASHTO, [given, _four_per_cent(prestress)])
    assumed = ("each stirrup is closed, and one bar of it runs across the slab; h is the slab's width",) * is_slab(end)
    check = _resisted(end, check, (0.0, zone), "within h/4", counted)
    return replace(check, source=f"{AASHTO} 5.9.4.4.1", assumed=assumed)


def bursting(end: End) -> Check:
    """The same steel again, from h/4 to the transfer length."""
    start, transfer = splitting_reach(end), longest_transfer(_in_a_beam(end))
    if transfer <= start:
        raise DoesNotHold("the transfer length ends within h/4, where the splitting check covers it")
    prestress = sum(map(end.initial_force, stressed_strands(end, transfer - HAIR)))
    given = step("Pi", "the force before release of the strands whose bond starts within lt", force(prestress))
    whose = "O'Callaghan and Bayrak (2008)"
    check = _demand(end, "bursting", "Bursting at release", whose, [given, _four_per_cent(prestress)])
    return replace(_resisted(end, check, (start, transfer), "from h/4 to lt"), unverified=True)


def gergely_sozen(end: End, kind: str) -> Check:
    """The "spalling" or the "bursting" force, from the largest moment of that sign on a level cut."""
    forces = defaultdict[float, float](float)
    for line in _in_a_beam(end):
        forces[line.y_at(0.0)] += end.initial_force(line)
    section = release_section(end)
    rows, h = list(forces.items()), section.height
    cuts = np.union1d(np.linspace(0, h, CUTS + 1), list(forces))
    far_face = end_blocks.far_face_stress(section=section, forces=rows)
    moments = end_blocks.gergely_sozen_moments(section=section, forces=rows, stress=far_face, y=cuts)
    moments *= 1 if kind == "bursting" else -1
    moments[moments < 1e-9 * h * sum(forces.values())] = 0.0
    peak = Amount(float(moments.max()), "moment")
    tension = force(end_blocks.gergely_sozen_force(M=peak.value, h=h, z=h / 4))
    steps = [
        step("y", f"the level cut with the largest {kind} moment", length(float(cuts[moments.argmax()]))),
        step("M", "from the strands below it and the stress one depth away", peak),
        step("T", "{M}/({h} − {z})", tension, M=peak, h=length(h), z=length(h / 4)),
    ]
    title = f"{kind.capitalize()} by Gergely and Sozen"
    check = _demand(end, f"{kind}-gergely-sozen", title, "Gergely and Sozen (1967)", steps)
    notes = (*check.notes, "All the prestress is put on the end face, which overstates the force.")
    reach, words = (h, "within h") if kind == "bursting" else (h / 2, "within h/2")
    return replace(_resisted(end, check, (0.0, reach), words), notes=notes, unverified=kind == "spalling")


def marshall_mattock(end: End) -> Check:
    """The spalling steel within h/5."""
    lines, h = _in_a_beam(end), release_section(end).height
    prestress = sum(map(end.initial_force, lines))
    lt = prestress / sum(end.initial_force(line) / line.nominal_transfer_length for line in lines)
    needed = end_blocks.marshall_mattock_steel(Pi=prestress, h=h, lt=lt, fs=SPLITTING_STRESS) * SPLITTING_STRESS
    terms = {"Pi": force(prestress), "h": length(h), "lt": length(lt)}
    steps = [
        step("T, the spalling force", "0.0105·{Pi}·{h}/{lt}", force(needed / 2), **terms),
        step("As·fs needed, as the bars' mean stress is fs/2", "2·{T}", force(needed), T=force(needed / 2)),
    ]
    title = "Spalling by Marshall and Mattock"
    check = _demand(end, "spalling-marshall-mattock", title, "Marshall and Mattock (1962)", steps)
    notes = check.notes + ("With h/lt above 2 the rule is increasingly cautious.",) * (h > 2 * lt)
    return replace(_resisted(end, check, (0.0, h / 5), "within h/5"), notes=notes)


def _four_per_cent(prestress: float) -> Step:
    return step("T", "0.04·{Pi}", force(aashto_ends.splitting_force(Pi=prestress)), Pi=force(prestress))


def _demand(end: End, name: str, title: str, whose: str, steps: list[Step]) -> Check:
    """A check whose last step is its demand, with no capacity as yet."""
    return Check(
        name,
        title,
        whose,
        steps[-1].result.value,
        0.0,
        steps=tuple(steps),
        notes=end.borrowed(whose),
        basis=end.basis(whose),
    )


def _resisted(end: End, check: Check, zone: tuple[float, float], where: str, counted: float | None = None) -> Check:
    """Give a check the web's steel in a zone, at 20 ksi."""
    reach, zone = zone[1], (zone[0] + end.face, zone[1] + end.face)
    steel = float(web_steel(end).within(*zone).area.sum()) if counted is None else counted
    steps = (
        step("As", f"the steel {where} ({end.girder.show(reach)})", area(steel)),
        step("Pr", "{fs}·{As}", force(SPLITTING_STRESS * steel), fs=stress(SPLITTING_STRESS), As=area(steel)),
    )
    return replace(check, capacity=SPLITTING_STRESS * steel, steps=(*check.steps, *steps), zone=zone)


CHECKS: dict[str, tuple[str, Callable[[End], Check]]] = {
    "splitting": ("Splitting", splitting),
    "bursting": ("Bursting", bursting),
    "spalling-gergely-sozen": ("Gergely and Sozen", partial(gergely_sozen, kind="spalling")),
    "bursting-gergely-sozen": ("Gergely and Sozen", partial(gergely_sozen, kind="bursting")),
    "spalling-marshall-mattock": ("Marshall and Mattock", marshall_mattock),
}
