"""Everything that the methods need to know about one load case, gathered for each section along the girder."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.codes.research import inomata1969_shear as inomata
from girderlab.model.girder import Girder
from girderlab.model.reinforcement import strand_lines, unbonded_ends
from girderlab.sectional.section import layered
from girderlab.sectional.section.flexure import (
    Bending,
    Flexure,
    Ultimate,
    bending_strength,
    design_strengths,
    governing_section,
    ultimate,
)
from girderlab.sectional.section.layers import Cutter, Layers
from girderlab.sectional.section.loading import BESIDE, LoadCase, stations
from girderlab.sectional.section.prestress import StrandStress
from girderlab.sectional.section.properties import Section, sections
from girderlab.sectional.section.stirrups import Reach, Stirrups, reaches, stirrups_at


@dataclass(frozen=True, eq=False)
class Place:
    """Where each section lies, and its forces. Shears and moments are positive in the sense that the pattern gives."""

    x: Floats
    sagging: Bools
    shearing: Floats
    clear: Floats  # from the face of the nearest support; negative over it
    unloaded: Floats  # from that face to the first load that rules out a direct path to the support
    face: Floats  # the x of that face
    end_span: Bools  # whether that support is a simple end, and the section is on its inner side
    Vd: Floats
    Md: Floats
    V_unit: Floats
    M_unit: Floats
    peak_Md: Floats  # the largest moments of this sign anywhere
    peak_M_unit: Floats


@dataclass(frozen=True, eq=False)
class Site:
    """The sections of one load case. Some methods read the cracking moment d/2, or d, towards the lower moment."""

    place: Place
    section: Section
    half_back: Section
    full_back: Section
    stirrups: Stirrups
    deepest: Floats  # the largest d of the sections that bend the same way
    plastic_moment: Floats  # Inomata's cracking moment
    plastic_depth: Floats  # of its tension zone
    tie: Floats  # what the steel of the tension half holds at the nominal moment
    rows: tuple[Floats, Floats, Floats]  # x, and each line's height and share of `tie`, whichever sections are picked
    bending: Bending
    european: Section  # with the prestress built up over lpt2
    hung: bool
    single_span: bool
    debonded: bool
    dead_load_in_fpc: bool


@dataclass(frozen=True, eq=False)
class Demand:
    """The sections under a load: a number, one for each section, or rows of those."""

    site: Site
    load: Floats | float
    dead_factor: Floats | float = 1.0
    design: bool = False  # with resistance factors and the codes' caps on material strengths

    @cached_property
    def V(self) -> Floats:
        return self.dead_factor * self.site.place.Vd + self.load * self.site.place.V_unit

    @cached_property
    def M(self) -> Floats:
        return self.dead_factor * self.site.place.Md + self.load * self.site.place.M_unit

    @cached_property
    def arm(self) -> Floats:
        """Mmax/Vi: moment over shear, of all but the unfactored dead load."""
        place, load, extra = self.site.place, np.maximum(self.load, 1e-3), self.dead_factor - 1
        moment, shear = extra * place.Md + load * place.M_unit, extra * place.Vd + load * place.V_unit
        return np.clip(np.abs(moment) / np.maximum(np.abs(shear), 1e-12), 1e-3, 1e9)

    @cached_property
    def face_tension(self) -> Floats:
        """The elastic stress at the tension face."""
        stresses = self.site.section.stresses
        return (self.M - self.site.place.Md) / stresses.S + stresses.fd - stresses.fpe

    @property
    def fpc(self) -> Floats:
        stresses = self.site.section.stresses
        return np.maximum(stresses.fpc_prestress + stresses.fpc_dead * self.site.dead_load_in_fpc, 0.0)


@dataclass(frozen=True, eq=False)
class Survey:
    """One load case, its sections and its flexural strength."""

    case: LoadCase
    site: Site
    limit: Ultimate

    @cached_property
    def flexure(self) -> Flexure:
        return governing_section(self.site.place.x, self.case, self.limit)


def survey(
    girder: Girder,
    case: LoadCase,
    stresses: list[StrandStress],
    *,
    at: float | None = None,
    design: bool = False,
    dead_load_in_fpc: bool = True,
    code: str | None = None,
    every_method: bool = True,
) -> Survey:
    """Cut the girder wherever a method could govern, and at `at`.

    With a `code` it is for that code's checks. Without `every_method`, only that code's method may read it.
    """
    cutter, spread = Cutter(girder, stresses, case.frame.extent, design, code), reaches(girder)
    changes = [x for reach in spread for x in reach[:2]]
    x = stations(girder, case, changes, [*_first_sections(cutter, case), *([] if at is None else [at])])
    bending, shearing = case.bending(x), case.shearing(x)
    layers = cutter.layers(x)
    section = sections(girder, layers, case, bending, shearing)
    limit = ultimate(design_strengths(layers) if design and code == "ec2" else layers, case)
    d, in_tension = section.chord.d, section.chord.in_tension_half
    forces = layers.steel.area * np.maximum(limit.state.steel_stress, 0.0) * in_tension

    def other(cutter: Cutter, back: Floats | float = 0.0) -> Section:
        if not every_method:
            return section
        nearer = np.clip(x - shearing * bending * back, *case.frame.extent)
        return sections(girder, cutter.layers(nearer), case, bending, shearing)

    place, read_at = _place(case, x), _clear_of_loads(case, x, d / 2)
    if code:
        read_at = _poorest_towards_support(girder, spread, place, section, read_at)
    site = Site(
        place,
        section,
        other(cutter, d / 2),
        other(cutter, d),
        stirrups_at(girder, spread, read_at, shearing),
        np.where(bending > 0, d[bending > 0].max(initial=0.0), d[bending < 0].max(initial=0.0)),
        *(_plastic_cracking(limit.sections.whole, layers) if every_method else (0 * x, 0 * x)),
        tie=forces.sum(axis=1),
        rows=(x, layers.steel.y, forces),
        bending=bending_strength(limit, in_tension),
        european=other(replace(cutter, code="ec2")),
        hung=case.hung,
        single_span=len(case.frame.supports) == len(case.frame.simple_ends),
        debonded=any(max(unbonded_ends(girder, line)) for line in strand_lines(girder)),
        dead_load_in_fpc=dead_load_in_fpc,
    )
    return Survey(case, site, limit)


def _poorest_towards_support(girder: Girder, spread: list[Reach], place: Place, section: Section, x: Floats) -> Floats:
    """The length before the first section is not checked, so that section counts only stirrups that run on through it.

    They may stop one spacing short of the bearing's face.
    """
    chord, side = section.chord, np.sign(place.x - place.face)
    first = (place.clear > 0) & (place.clear <= 1.01 * np.maximum(np.maximum(chord.d, chord.dv), girder.depth / 2))
    own, x = stirrups_at(girder, spread, x, place.shearing), x.copy()
    for index in np.flatnonzero(first & (place.clear > own.spacing / 2)):
        start = place.face[index] + side[index] * (own.spacing[index] / 2 + BESIDE)
        trials = np.array([x[index], *np.linspace(start, place.x[index], 16)])
        there = stirrups_at(girder, spread, trials, np.full(len(trials), place.shearing[index]))
        x[index] = trials[(there.rate * there.fy).sum(axis=1).round(6).argmin()]
    return x


def _first_sections(cutter: Cutter, case: LoadCase) -> list[float]:
    """The sections h/2, d, dv and the centroid's height from each support's faces, where the codes begin to check."""
    faces = np.array([support.extent for support in case.frame.supports]).ravel()
    away, depth = np.tile([-1.0, 1.0], len(faces) // 2), cutter.girder.depth
    found = list(faces + away * depth / 2)
    for name in ("d", "dv"):
        x = faces + away * 0.8 * depth
        for _ in range(2):
            x = np.clip(x, *case.frame.extent)
            section = sections(cutter.girder, cutter.layers(x), case, case.bending(x), case.shearing(x))
            x = faces + away * getattr(section.chord, name)
        found += list(x)
    return [*found, *(faces + away * (depth - section.stresses.web_depth))]


def _clear_of_loads(case: LoadCase, x: Floats, reach: Floats) -> Floats:
    """Where to read the stirrups: the crack that ends under a concentrated load crosses those `reach` before it."""
    if not len(case.points):
        return x
    point = case.points[np.abs(x[:, None] - case.points).argmin(axis=1)]
    rising = case.shearing(x) * case.bending(x) * (point - x) > 0
    return np.where(rising & (np.abs(point - x) < reach), point - np.sign(point - x) * reach, x)


def _place(case: LoadCase, x: Floats) -> Place:
    centres, halves = np.array([(support.x, support.length / 2) for support in case.frame.supports]).T
    nearest = np.abs(x[:, None] - centres).argmin(axis=1)
    side = np.sign(x - centres[nearest])
    points = np.array([*case.points, *(load.x for load, _ in case.standing_points)])
    ahead = side[:, None] * (points - centres[nearest][:, None])
    unloaded = np.where(ahead > BESIDE, ahead, np.inf).min(axis=1, initial=np.inf) - halves[nearest]
    bending, shearing = case.bending(x), case.shearing(x)
    dead, unit = case.dead.moment(x), case.pattern.moment(x)
    inward = np.array([case.frame.simple_ends.get(support, 0) for support in case.frame.supports])
    return Place(
        x=x,
        sagging=bending > 0,
        shearing=shearing,
        clear=np.abs(x - centres[nearest]) - halves[nearest],
        unloaded=0 * x if case.hung else unloaded,
        face=centres[nearest] + side * halves[nearest],
        end_span=inward[nearest] * side > 0,
        Vd=shearing * case.dead.shear(x),
        Md=bending * dead,
        V_unit=shearing * case.pattern.shear(x),
        M_unit=bending * unit,
        peak_Md=np.where(bending > 0, dead.max(), -dead.min()),
        peak_M_unit=np.where(bending > 0, unit.max(), -unit.min()),
    )


def _plastic_cracking(fibres: layered.Fibres, layers: Layers) -> tuple[Floats, Floats]:
    """Inomata's cracking moment, with linear compression and a uniform tension, and the depth of that tension."""
    ft = inomata.tensile_strength(fck=inomata.CHARACTERISTIC * layers.fc)
    limit = np.asarray(inomata.CRACKING_STRAIN * ft / layers.modulus)

    def law(fibres: layered.Fibres, strain: Floats) -> Floats:
        # The tension rises within a fiftieth of its strain, so that no fibre jumps as the neutral axis passes it.
        return np.asarray(fibres.modulus * np.minimum(strain, 0.0) + ft * np.clip(50 * strain / limit + 0.5, 0.0, 1.0))

    state = layered.at_tension(replace(fibres, offset=0 * fibres.offset), limit, law)
    return state.moment, np.minimum(state.origin / state.curvature - fibres.y.min(axis=1), fibres.depth)
