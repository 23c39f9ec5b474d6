"""A concrete, and the defaults that follow from its strength."""

import math

from girderlab.base.units import FOOT, INCH, POUND
from girderlab.model.fields import AggregateSize, ConcreteModulus, ConcreteStrength, Strength, Table, UnitWeight

STRONGEST_IN_TENSION = 64.0  # MPa: stronger concrete is no stronger in tension; Model Code 2010 caps √fc at 8 in shear

PCF = POUND / FOOT**3
LIGHTWEIGHT = 135 * PCF  # AASHTO LRFD 5.2 and ACI 318-19, 19.2.4: below this, concrete is lightweight


def density_factor(unit_weight: float) -> float:
    """λ of AASHTO LRFD 5.4.2.8 and ACI 318-19, Table 19.2.4.1(a). Weightless concrete stands for normal weight."""
    return min(max(0.0075 * unit_weight / PCF, 0.75), 1.0) if unit_weight else 1.0


def is_lightweight(unit_weight: float) -> bool:
    return 0 < unit_weight < LIGHTWEIGHT


class Concrete(Table):
    """`ft` and `modulus` are those at the test; at release both scale with √(fci/fc), unless it is given."""

    fc: ConcreteStrength
    fci: ConcreteStrength | None = None
    ft: Strength | None = None
    modulus: ConcreteModulus | None = None
    modulus_at_release: ConcreteModulus | None = None
    aggregate: AggregateSize = 0.75 * INCH
    unit_weight: UnitWeight = 150 * PCF

    def strength(self, at_release: bool = False) -> float:
        """Cylinder strength. Without `fci`, the concrete is as strong at release as at the test."""
        return self.fci if at_release and self.fci else self.fc

    def elastic_modulus(self, at_release: bool = False) -> float:
        """As given, or 4700 √fc; if lightweight, times (w/144 lb/ft³)^1.5 (ACI 318-19, 19.2.2.1)."""
        if at_release and self.modulus_at_release:
            return self.modulus_at_release
        light = (self.unit_weight / (144 * PCF)) ** 1.5 if is_lightweight(self.unit_weight) else 1.0
        return (self.modulus or 4700 * math.sqrt(self.fc) * light) * self._maturity(at_release)

    def tensile_strength(self, at_release: bool = False) -> float:
        """As given, or 0.45 λ √fc: the stress at which the webs of the Illinois beams cracked (Olesen et al. 1965)."""
        now, at_test = (math.sqrt(min(fc, STRONGEST_IN_TENSION)) for fc in (self.strength(at_release), self.fc))
        return (self.ft or 0.45 * density_factor(self.unit_weight) * at_test) * now / at_test

    def _maturity(self, at_release: bool) -> float:
        return math.sqrt(self.strength(at_release) / self.fc)
