"""Everything that the methods need to know about one load case, gathered for each section along the girder."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from girderlab.base.arrays import Bools, Floats
from girderlab.codes.research import inomata1969_shear as inomata
from girderlab.model.girder import Girder
from girderlab.sectional.section import layered
from girderlab.sectional.section.flexure import Flexure, governing_section, ultimate
from girderlab.sectional.section.layers import Cutter, Layers
from girderlab.sectional.section.loading import BESIDE, LoadCase, stations
from girderlab.sectional.section.prestress import StrandStress
from girderlab.sectional.section.properties import Section, sections
from girderlab.sectional.section.stirrups import Stirrups, reaches, stirrups_at


@dataclass(frozen=True, eq=False)
class Place:
    """Where each section lies, and its forces. Shears and moments are positive in the sense that the pattern gives."""

    x: Floats
    sagging: Bools
    shearing: Floats
    clear: Floats  # from the face of the nearest support; negative over it
    unloaded: Floats  # from that face to the first load that rules out a direct path to the support
    end_span: Bools  # whether that support is the first or the last, and the section is on its inner side
    Vd: Floats
    Md: Floats
    V_unit: Floats
    M_unit: Floats
    peak_Md: Floats  # at the section where the pattern's moment of this sign is largest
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
    tie_profile: tuple[Floats, Floats]  # x and `tie` of the whole girder, whichever sections are picked
    hung: bool
    single_span: bool
    debonded: bool
    dead_load_in_fpc: bool


@dataclass(frozen=True, eq=False)
class Demand:
    """The sections under a load: a number, one for each section, or rows of those."""

    site: Site
    load: Floats | float
    dead_factor: float = 1.0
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
    flexure: Flexure


def survey(
    girder: Girder,
    case: LoadCase,
    stresses: list[StrandStress],
    *,
    at: float | None = None,
    design: bool = False,
    dead_load_in_fpc: bool = True,
) -> Survey:
    """Cut the girder wherever a method could govern, and at `at`."""
    cutter, spread = Cutter(girder, stresses, case.frame.extent, design), reaches(girder)
    changes = [x for reach in spread for x in reach[:2]]
    x = stations(girder, case, changes, [*_first_sections(cutter, case), *([] if at is None else [at])])
    bending, shearing = case.bending(x), case.shearing(x)
    layers = cutter.layers(x)
    section, limit = sections(girder, layers, case, bending, shearing), ultimate(layers, case)
    d = section.chord.d
    tie = (layers.steel.area * np.maximum(limit.state.steel_stress, 0.0) * section.chord.in_tension_half).sum(axis=1)

    def back(distance: Floats) -> Section:
        nearer = np.clip(x - shearing * bending * distance, *case.frame.extent)
        return sections(girder, cutter.layers(nearer), case, bending, shearing)

    site = Site(
        _place(case, x),
        section,
        back(d / 2),
        back(d),
        stirrups_at(girder, spread, _clear_of_loads(case, x, d / 2), shearing),
        np.where(bending > 0, d[bending > 0].max(initial=0.0), d[bending < 0].max(initial=0.0)),
        *_plastic_cracking(limit.sections.whole, layers),
        tie=tie,
        tie_profile=(x, tie),
        hung=case.hung,
        single_span=len(case.frame.supports) == 2,
        debonded=any(table.debond for table in girder.strands),
        dead_load_in_fpc=dead_load_in_fpc,
    )
    return Survey(case, site, governing_section(x, case, limit))


def _first_sections(cutter: Cutter, case: LoadCase) -> list[float]:
    """The sections h/2, d and dv from each support's faces, where the codes begin to check."""
    faces = np.array([support.extent for support in case.frame.supports]).ravel()
    away, depth = np.tile([-1.0, 1.0], len(faces) // 2), cutter.girder.depth
    found = list(faces + away * depth / 2)
    for name in ("d", "dv"):
        x = faces + away * 0.8 * depth
        for _ in range(2):
            x = np.clip(x, *case.frame.extent)
            chord = sections(cutter.girder, cutter.layers(x), case, case.bending(x), case.shearing(x)).chord
            x = faces + away * getattr(chord, name)
        found += list(x)
    return found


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
    ahead = side[:, None] * (case.points - centres[nearest][:, None])
    unloaded = np.where(ahead > BESIDE, ahead, np.inf).min(axis=1, initial=np.inf) - halves[nearest]
    bending, shearing = case.bending(x), case.shearing(x)
    dead, unit = case.dead.moment(x), case.pattern.moment(x)
    peak = np.where(bending > 0, unit.argmax(), unit.argmin())
    return Place(
        x=x,
        sagging=bending > 0,
        shearing=shearing,
        clear=np.abs(x - centres[nearest]) - halves[nearest],
        unloaded=0 * x if case.hung else unloaded,
        end_span=(nearest == 0) & (side > 0) | (nearest == len(centres) - 1) & (side < 0),
        Vd=shearing * case.dead.shear(x),
        Md=bending * dead,
        V_unit=shearing * case.pattern.shear(x),
        M_unit=bending * unit,
        peak_Md=bending * dead[peak],
        peak_M_unit=bending * unit[peak],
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
