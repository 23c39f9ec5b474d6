"""How each code lets bond build up the stress in a strand or a bar, and the strength that it lets steel count for."""

import math
from dataclasses import replace

from girderlab.codes.aashto import flexure as aashto_flexure
from girderlab.codes.aashto import shear as aashto_shear
from girderlab.codes.aashto import stm as aashto_stm
from girderlab.codes.aci import flexure as aci_flexure
from girderlab.codes.aci import shear as aci_shear
from girderlab.codes.aci import stm as aci_stm
from girderlab.codes.europe import ec2_concrete, ec2_shear, ec2_stm, ec2_strand
from girderlab.model.concrete import Concrete, density_factor, is_lightweight
from girderlab.model.reinforcement import Points, SteelLine
from girderlab.sectional.section.prestress import StrandStress

PLAIN_BAR = 2.0  # times the development length of a deformed one
BAR_FY = {"aashto": aashto_flexure.DESIGN_FY, "aci318-19": aci_flexure.DESIGN_FY, "ec2": ec2_concrete.DESIGN_FY}
STIRRUP_FY = {"aashto": aashto_shear.DESIGN_FY, "aci318-19": aci_shear.DESIGN_FY, "ec2": ec2_concrete.DESIGN_FY}


def capped(line: SteelLine, most_fy: float) -> SteelLine:
    """A bar or stirrup that counts for no more than a code's highest fy."""
    return line if line.role == "strand" or line.fy <= most_fy else replace(line, fy=most_fy)


def light_weight(concrete: Concrete) -> float:
    """The unit weight of a lightweight concrete, and zero for any other."""
    return concrete.unit_weight * is_lightweight(concrete.unit_weight)


def european_tension(fck: float, light: float, design: bool) -> float:
    """fctd. `light` is as from `light_weight`."""
    fctd = ec2_strand.design_tensile_strength(fck=fck, gamma_c=ec2_shear.GAMMA_C if design else 1.0)
    sustained = ec2_concrete.LIGHTWEIGHT_SUSTAINED if light and design else 1.0
    return fctd * sustained * float(ec2_concrete.density_factor(unit_weight=light))


def european_lengths(
    line: SteelLine, prestress: StrandStress, concrete: Concrete, fps: float, design: bool
) -> tuple[float, float]:
    """lpt2, and the length lbpd that anchors a stress `fps`."""
    eta_p1, eta_p2, alpha_2 = (2.7, 1.4, 0.25) if line.surface == "wire" else (3.2, 1.2, 0.19)
    strengths = concrete.strength(at_release=True), min(concrete.fc, ec2_strand.BOND_STRENGTH_CAP)
    young, mature = (european_tension(fck, light_weight(concrete), design) for fck in strengths)
    fbpt, fbpd = (
        ec2_strand.transfer_bond(fctd=young, eta_p1=eta_p1),
        ec2_strand.anchorage_bond(fctd=mature, eta_p2=eta_p2),
    )
    lpt = ec2_strand.transmission_length(
        db=line.diameter, sigma_pm0=prestress.after_release, fbpt=fbpt, alpha_2=alpha_2
    )
    lpt2 = line.transfer_length or 1.2 * max(lpt, 0.0)
    stresses = {"sigma_pd": fps, "sigma_pm": prestress.effective}
    return lpt2, ec2_strand.anchorage_length(lpt2=lpt2, db=line.diameter, fbpd=fbpd, alpha_2=alpha_2, **stresses)


def bar_length(code: str, db: float, fy: float, fc: float, light: float, design: bool) -> float:
    """The development length of a straight deformed bar."""
    if code == "aashto":
        return aashto_stm.bar_development_length(db=db, fy=fy, fc=fc, lam=density_factor(light))
    if code == "aci318-19":
        return aci_stm.bar_development_length(db=db, fy=fy, fc=fc, lightweight=bool(light))
    fctd = european_tension(min(fc, ec2_strand.BOND_STRENGTH_CAP), light, design)
    return ec2_stm.bar_anchorage_length(db=db, fyd=fy / (ec2_shear.GAMMA_S if design else 1.0), fctd=fctd)


def developed(code: str, line: SteelLine, path: Points, along: float, fc: float, light: float, design: bool) -> float:
    """The share of its yield force that a bar has gained `along` its `path`. AASHTO credits a standard hook."""
    if line.anchored:
        return 1.0
    if line.surface == "unbonded":
        return 0.0
    straight = bar_length(code, line.diameter, line.fy, fc, light, design)
    share = along / (straight * (1.0 if line.surface == "deformed" else PLAIN_BAR))
    if len(path) > 2 and code == "aashto" and line.surface == "deformed":
        tail, next_piece = math.dist(*path[:2]), math.dist(*path[1:3])
        if math.dist(path[0], path[2]) <= 1.01 * math.hypot(tail, next_piece) and tail >= 12 * line.diameter:
            hook = aashto_stm.hook_development_length(db=line.diameter, fy=line.fy, fc=fc, lam=density_factor(light))
            share = max(share, (along - tail) / hook)
    return min(max(share, 0.0), 1.0)
