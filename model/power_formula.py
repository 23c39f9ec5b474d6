"""The stress-strain curve of prestressing steel: the power formula of Devalapura and Tadros (1992).

Beam theory and the compiled finite elements share it, so it is plain arithmetic on numbers or arrays.
"""

from typing import Any

PCI_SHARPNESS = 7.36
YIELD_STRAIN = 0.01  # at which fpy is measured (ASTM A416)


def power_curve(linear: Any, knee: Any, hardening: Any, sharpness: Any) -> tuple[Any, Any]:
    """The stress, and the slope over the modulus, where elastic steel would be at the stress `linear`.

    The asymptotes meet at about `knee`; `hardening` is the final slope over the modulus.
    """
    bend = 1.0 + (linear / knee) ** sharpness
    share = (1.0 - hardening) * bend ** (-1.0 / sharpness)
    return linear * (hardening + share), hardening + share / bend
