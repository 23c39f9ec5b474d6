"""The concrete's stresses in the bare girder, at release and while it is lifted, at its top and soffit."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.codes.aashto import flexure as aashto
from girderlab.codes.aci import flexure as aci
from girderlab.codes.europe import ec2_concrete
from girderlab.model import layout
from girderlab.model.concrete import density_factor
from girderlab.model.girder import Girder
from girderlab.model.reinforcement import as_released, strand_lines
from girderlab.model.statics import release_moment, statics, weight_patches
from girderlab.sectional.methods.working import Working
from girderlab.sectional.results import Check
from girderlab.sectional.section.actions import Resting
from girderlab.sectional.section.bond import european_tension, light_weight
from girderlab.sectional.section.layers import Cutter, Elastic
from girderlab.sectional.section.prestress import strand_stresses

SECTIONS = 101
SOURCES = {
    "aashto": ("AASHTO LRFD 5.9.2.3.1a", "AASHTO LRFD 5.9.2.3.1b"),
    "aci318-19": ("ACI 318-19, 24.5.3.1", "ACI 318-19, 24.5.3.2"),
    "ec2": ("EN 1992-1-1:2004, Eq. 5.42", "EN 1992-1-1:2004, 7.1(2) and 7.3.2"),
}


@dataclass(frozen=True, eq=False)
class Limit:
    """One stress against its limit, at the fibre of each section that comes nearest to it."""

    girder: Girder
    id: str
    title: str
    source: str
    situation: str
    x: Floats
    terms: dict[str, Floats]  # P, M, y, f'ci, the stress f and its limit; for tension, also T and the bars' Tr
    formula: str
    by_bars: Bools  # where the bars take the whole tension, which lifts the limit on the stress
    unverified: bool = False

    def worst(self, among: Bools) -> Check | None:
        """The check at the worst of some sections."""
        if not among.any():
            return None
        terms = self.terms
        need, have = (np.where(self.by_bars, terms.get(a, 0.0), terms[b]) for a, b in (("T", "f"), ("Tr", "limit")))
        ratios = np.where(among, need / have, -np.inf)
        at, working = int((ratios >= ratios.max() - 1e-9).argmax()), Working(self.girder.unit_system)
        working.line("P", "the prestress after elastic shortening, so far as it is transferred", terms["P"][at])
        working.line("Mg", "from the girder's own weight", terms["M"][at], "moment")
        working.line("y", "the height of the fibre", terms["y"][at], "length")
        working.line("f", "on the uncracked concrete", terms["f"][at], "stress")
        if "T" in terms:
            working.line("T", "the force of the tension zone", terms["T"][at])
            working.line("Tr", "what the developed bars in that zone may hold", terms["Tr"][at])
        working.line("f'ci", "the strength at that time", terms["fci"][at], "stress")
        working.line("limit", self.formula, terms["limit"][at], "stress")
        sides = max(float(need[at]), 0.0), float(have[at])
        fresh = self.girder.girder.concrete.fci is None
        assumed = ("the concrete is as strong at release as at the test, since the file gives no `fci`",) * fresh
        return Check(
            *(self.id, self.title, self.source, True, float(self.x[at]), *sides),
            kind="force" if self.by_bars[at] else "stress",
            lines=tuple(working.lines),
            unverified=self.unverified,
            assumed=assumed + ("lifting adds no impact, tilt or pull of inclined slings",) * self.id.startswith("lift"),
            situation=self.situation,
        )


def stress_limits(girder: Girder, code: str, resting: tuple[Resting, ...]) -> Iterator[Limit]:
    """With any temporary strands, and then once they are cut, which is taken to happen on the last supports."""
    yield from _limits(as_released(girder), code, resting)
    if girder.temporary_strands:
        yield from _limits(girder, code, (resting[-1]._replace(young=False),), cut=True)


def _limits(girder: Girder, code: str, resting: tuple[Resting, ...], cut: bool = False) -> Iterator[Limit]:
    """On the end faces, where camber puts the girder, and on each set of supports. None without prestress."""
    stresses = [each.released() for each in strand_stresses(girder)]
    if not any(each.effective > 0 for each in stresses):
        return
    cutter = Cutter(girder, stresses, (0.0, girder.length), code=code, at_release=True)
    body = _Bare(girder, code, cutter, x := _sections(cutter, resting))
    if not cut:
        yield from body.limits("release", "on its end faces", release_moment(girder, x), young=True)
    weight = weight_patches(girder)[layout.PRECAST]
    for number, (supports, lifted, young) in enumerate(resting):
        bearings = statics(girder.model_copy(update={"supports": supports, "stages": ()})).bearings
        places = " and ".join(girder.show(support.x) for support in bearings.supports)
        places += ", once the temporary strands are cut" * cut
        kind = "lifting" if lifted or number else "release"
        yield from body.limits(kind, f"on supports at {places}", bearings.carry(weight, joined=False).moment(x), young)


def _sections(cutter: Cutter, resting: tuple[Resting, ...]) -> Floats:
    """Evenly spread, and wherever the prestress, the section or the moment has a corner."""
    girder, corners = cutter.girder, [support.x for each in resting for support in each.supports]
    for line in strand_lines(girder):
        lt = cutter.transfer_length(line)
        corners += [x for x, _ in line.path] + [line.path[0][0] + lt, line.path[-1][0] - lt]
    corners += [x for zone in girder.zones for x in zone.x or ()]
    corners += [x for hole in girder.openings for x in (*hole.box[:2], sum(hole.box[:2]) / 2)]
    x = np.unique([*np.linspace(0, girder.length, SECTIONS), *np.add.outer(corners, [-0.02, 0.02]).ravel()])
    return x[np.any([(start < x) & (x < end) for start, end in layout.pieces(girder)], axis=0)]


class _Bare:
    """The precast concrete, less its openings, with the prestress and the bars that it has at release."""

    def __init__(self, girder: Girder, code: str, cutter: Cutter, x: Floats) -> None:
        self.girder, self.code, self.x, self.layers = girder, code, x, cutter.layers(x)
        layers, steel = self.layers, self.layers.steel
        self.present = layers.precast & layers.solid
        self.section = Elastic.of(layers.area * layers.modulus * self.present, layers.y)
        self.forces = steel.area * steel.prestress
        self.kinds = layout.concrete_at(girder, x[:, None], layers.y)
        inside = (steel.y <= girder.outline.height) & [line.role == "bar" and not line.part for line in steel.lines]
        held = (aashto if code == "aashto" else aci).release_bar_stress(fy=steel.each("fy"))
        self.bars = steel.area * inside * held * steel.available / steel.strength
        reach = max(map(cutter.transfer_length, strand_lines(girder))) + 1.0
        self.at_end = (np.abs(x[:, None] - np.ravel(layout.pieces(girder))).min(axis=1) <= reach)[:, None]

    def _strain(self, y: Floats, moment: Floats) -> Floats:
        return self.section.prestrain(y, self.forces, self.layers.steel.y) + self.section.strain(y, moment)

    def limits(self, kind: str, situation: str, moment: Floats, young: bool) -> Iterator[Limit]:
        layers, code = self.layers, self.code
        concretes = layout.concretes(self.girder)
        fci = np.array([concrete.strength(young) for concrete in concretes])[self.kinds]
        lam = np.array([density_factor(concrete.unit_weight) for concrete in concretes])[self.kinds]
        stress = layers.modulus * self._strain(layers.y, moment) * self.present
        tension = (layers.area * np.maximum(stress, 0.0)).sum(axis=1)
        held = (self.bars * (self._strain(layers.steel.y, moment) > 0)).sum(axis=1)
        reinforced = (held >= tension) & (held > 0)
        if code == "aashto":
            most, crushing = aashto.RELEASE_COMPRESSION * fci, "0.65·{f'ci}"
            least = aashto.release_tension(fci=fci, lam=lam, reinforced=reinforced[:, None])
            cracking = "0.24·λ·√f'ci in ksi if Tr ≥ T, else 0.0948·λ·√f'ci and at most 0.2 ksi"
        elif code == "aci318-19":
            most, crushing = (
                aci.release_compression(fci=fci, at_end=self.at_end),
                "0.6·f'ci, or 0.7·f'ci within lt of an end",
            )
            least = aci.release_tension(fci=fci, lam=lam, at_end=self.at_end)
            cracking = "3·λ·√f'ci in psi, or twice that within lt of an end; it may be passed if Tr ≥ T"
        else:
            most, crushing, cracking = (
                ec2_concrete.RELEASE_COMPRESSION * fci,
                "0.6·{f'ci}",
                "fctm; it may be passed if Tr ≥ T",
            )
            means = [european_tension(k.strength(young), light_weight(k), design=False) / 0.7 for k in concretes]
            least = np.array(means)[self.kinds]
        when = "at release" if kind == "release" else "while it is lifted"
        for name, sign, limit, formula, source in zip(
            ("compression", "tension"), (-1, 1), (most, least), (crushing, cracking), SOURCES[code], strict=True
        ):
            fibre = np.where(self.present, sign * stress / limit, -np.inf).argmax(axis=1)[:, None]
            picked = {"y": layers.y, "f": sign * stress, "fci": fci, "limit": np.broadcast_to(limit, fci.shape)}
            terms = {key: np.take_along_axis(each, fibre, axis=1)[:, 0] for key, each in picked.items()}
            terms |= {"P": self.forces.sum(axis=1), "M": moment}
            terms |= {"T": tension, "Tr": held} if sign > 0 else {}
            by_bars = (held * terms["f"] > tension * terms["limit"]) & (sign > 0 and code != "aashto") & (held > 0)
            labels = f"{kind}-{name}", f"Concrete {name} {when}", source, situation
            yield Limit(self.girder, *labels, self.x, terms, formula, by_bars, unverified=sign > 0 and code == "ec2")
