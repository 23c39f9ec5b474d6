"""The long-term loss of prestress at midspan, line by line, by either of AASHTO's methods."""

from dataclasses import dataclass

import numpy as np

from girderlab.base.calculation import Line
from girderlab.base.units import KSI
from girderlab.codes.aashto import losses as aashto
from girderlab.model.girder import Girder
from girderlab.model.loading import Losses, WaitStage
from girderlab.model.statics import statics

HUMIDITY = 70.0  # per cent, where the file gives none
LOW_RELAXATION = 0.875  # fpy/fpu: midway between stress-relieved strand and low-relaxation strand


@dataclass(frozen=True)
class Resultant:
    """All strands of one precast piece together, at its middle `x`. `fcgp` is the compression beside them."""

    x: float
    area: float
    e: float
    initial: float
    after_release: float
    fcgp: float
    modulus: float
    fpy: float
    fpu: float

    @property
    def low_relaxation(self) -> bool:
        return self.fpy > LOW_RELAXATION * self.fpu


def humidity(girder: Girder) -> float:
    """That of `[losses]` or the first `wait` stage, else the default."""
    waits = (stage.humidity for stage in girder.stages if isinstance(stage, WaitStage))
    return girder.losses.humidity if girder.losses else next(waits, HUMIDITY)


def is_refined(girder: Girder) -> bool:
    return girder.losses is not None and girder.losses.method == "refined"


def long_term_loss(girder: Girder, strands: Resultant) -> tuple[Line, ...]:
    """The last line is the loss."""
    if girder.losses and is_refined(girder):
        return _refined(girder, girder.losses, strands)
    fci, H, Ag = girder.girder.concrete.strength(at_release=True), humidity(girder), girder.outline.area
    Pi, gh, gst = strands.area * strands.initial, aashto.humidity_factor(H=H), aashto.strength_factor(fci=fci)
    relaxed = aashto.STRESS_RELIEVED if girder.losses and not strands.low_relaxation else aashto.RELAXATION
    rest = f" + {relaxed / KSI:g} ksi"
    numbers = f"(10·{girder.show(Pi, 'force')}/({girder.show(Ag, 'area')}) + 12 ksi)·{gh:.4g}·{gst:.4g}"
    loss = aashto.long_term_loss(Pi=Pi, Ag=Ag, fci=fci, H=H, relaxed=relaxed)
    return (
        Line("γh", "1.7 − 0.01·H", f"1.7 − 0.01·{H:g}", gh, "none"),
        Line("γst", "5/(1 + f'ci/(1 ksi))", f"5/(1 + {girder.show(fci, 'stress')}/(1 ksi))", gst, "none"),
        Line("ΔfpLT", "(10·Pi/Ag + 12 ksi)·γh·γst" + rest, numbers + rest, loss, "stress"),
    )


def composite_section(girder: Girder) -> tuple[float, float, float]:
    """The area, the height of the centroid and the inertia, with the slab transformed to the girder's concrete."""
    outline, deck = girder.outline, girder.deck
    if deck is None:
        return outline.area, outline.centroid, outline.inertia
    slab = deck.width * deck.thickness * deck.concrete.elastic_modulus() / girder.girder.concrete.elastic_modulus()
    area, arm = outline.area + slab, girder.depth - deck.thickness / 2 - outline.centroid
    inertia = outline.inertia + slab * deck.thickness**2 / 12 + outline.area * slab / area * arm**2
    return area, outline.centroid + slab / area * arm, inertia


def _refined(girder: Girder, losses: Losses, strands: Resultant) -> tuple[Line, ...]:
    """5.9.3.4, without the gains from elastic bending and from the shrinkage of the deck."""
    outline, concrete, frame = girder.outline, girder.girder.concrete, statics(girder)
    heights, widths = np.transpose(outline.points)
    thickness = outline.area / (widths[0] + widths[-1] + 2 * np.hypot(np.diff(heights), np.diff(widths) / 2).sum())
    terms = {"fci": concrete.strength(at_release=True), "thickness": float(thickness), "H": losses.humidity}
    ti, td, tf = girder.girder.age, losses.deck_age, losses.final_age
    early, whole, late = (aashto.creep_coefficient(loaded=a, age=b, **terms) for a, b in ((ti, td), (ti, tf), (td, tf)))
    dried, final = (aashto.shrinkage_strain(days=age - ti, **terms) for age in (td, tf))
    Ep, e, Aps, fcgp = strands.modulus, strands.e, strands.area, max(strands.fcgp, 0.0)
    n, (Ac, centroid, Ic) = Ep / concrete.elastic_modulus(at_release=True), composite_section(girder)
    ec = e + centroid - outline.centroid
    Kid = aashto.section_coefficient(n=n, Aps=Aps, A=outline.area, Ig=outline.inertia, e=e, creep=whole)
    Kdf = aashto.section_coefficient(n=n, Aps=Aps, A=Ac, Ig=Ic, e=ec, creep=whole)
    low = strands.low_relaxation
    SR, CR = dried * Ep * Kid, n * fcgp * early * Kid
    R1 = aashto.relaxation(fpt=strands.after_release, fpy=strands.fpy, low=low)
    bare = float(frame.on_girder.moment(strands.x) - frame.self_weight.moment(strands.x))
    fcd = -(SR + CR + R1) * Aps * (1 / outline.area + e**2 / outline.inertia)
    fcd -= bare * e / outline.inertia + float(frame.on_composite.moment(strands.x)) * ec / Ic
    SD, CD = (
        (final - dried) * Ep * Kdf,
        (n * fcgp * (whole - early) + Ep / concrete.elastic_modulus() * fcd * late) * Kdf,
    )
    return (
        Line("V/S", "the girder's area over its perimeter", "", float(thickness), "length"),
        Line("ψ(td, ti)", f"the creep from {ti:g} to {td:g} days", "", early, "none"),
        Line("ψ(tf, ti)", f"from {ti:g} to {tf:g} days", "", whole, "none"),
        Line("ψ(tf, td)", f"from {td:g} to {tf:g} days", "", late, "none"),
        Line("εbid", "the shrinkage until the deck is cast", "", dried, "none"),
        Line("εbdf", "the shrinkage after that", "", final - dried, "none"),
        Line("fcg", "fcgp at the centroid of all strands", "", fcgp, "stress"),
        Line("Kid", "1/(1 + Ep/Eci·Aps/Ag·(1 + Ag·e²/Ig)·(1 + 0.7·ψ(tf, ti)))", "", Kid, "none"),
        Line("Kdf", "the same for the composite section", "", Kdf, "none"),
        Line("ΔfpSR", "εbid·Ep·Kid", "", SR, "stress"),
        Line("ΔfpCR", "Ep/Eci·fcg·ψ(td, ti)·Kid", "", CR, "stress"),
        Line("ΔfpR1", f"fpt/{30 if low else 7}·(fpt/fpy − 0.55)", "", R1, "stress"),
        Line("ΔfpSD", "εbdf·Ep·Kdf", "", SD, "stress"),
        Line("Δfcd", "the change of fcg from those losses, the deck and the permanent loads", "", fcd, "stress"),
        Line("ΔfpCD", "(Ep/Eci·fcg·(ψ(tf, ti) − ψ(td, ti)) + Ep/Ec·Δfcd·ψ(tf, td))·Kdf", "", CD, "stress"),
        Line("ΔfpLT", "ΔfpSR + ΔfpCR + ΔfpSD + ΔfpCD + 2·ΔfpR1", "", max(SR + CR + SD + CD + 2 * R1, 0.0), "stress"),
    )
