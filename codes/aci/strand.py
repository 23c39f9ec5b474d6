"""Transfer and development of strand: ACI 318-19, 25.4.8. N, mm and MPa."""

from girderlab.base.units import PSI


def transfer_length(*, db: float, fse: float) -> float:
    """The first term of Eq. 25.4.8.1."""
    return fse / (3000 * PSI) * db


def development_length(*, db: float, fse: float, fps: float, debonded: bool = False) -> float:
    """Eq. 25.4.8.1, doubled for every debonded strand."""
    return (2 if debonded else 1) * (transfer_length(db=db, fse=fse) + (fps - fse) / (1000 * PSI) * db)
