"""A laboratory test: its girder file, and what was measured."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from girderlab.base.units import INCH, KIP
from girderlab.fem.confidence.traits import kind_of
from girderlab.model.files.reading import girder_from_dict
from girderlab.model.girder import Girder
from girderlab.validation.programmes.rows import notes, packaged_rows

Tables = dict[str, Any]


@dataclass(frozen=True)
class Reading:
    """A gauge's measured value, in mm, at `load` in `stage`. Deflections count from the start of that stage."""

    gauge: str
    value: float
    load: float | None = None  # None: at the end of the stage
    stage: int | None = None  # None: the last


@dataclass(frozen=True, eq=False)
class Specimen:
    """Loads are in N: the sum of the applied loads, held ones included and self-weight apart."""

    programme: str
    name: str
    data: Tables  # the girder file
    test: float
    test_mode: str  # a failure mode of the analysis, or "shear" or "transition" where the source says no more
    unscored: str = ""  # the source's reason for leaving it out of the statistics
    half: str = ""  # of the Illinois beams, by turns. It means nothing to the model, and stays for scripts that read it
    series: str = ""  # the tests that one laboratory made alike; by default the whole programme
    response2000: float | None = None  # that program's published prediction
    flexural_cracking_load: float | None = None
    diagonal_cracking_load: float | None = None
    yield_load: float | None = None
    release_stirrup_stress: float | None = None
    release_crack_width: float | None = None  # none was wider
    readings: tuple[Reading, ...] = ()
    twin: str = ""  # the same beam, cast in one piece

    @property
    def scored(self) -> bool:
        return not self.unscored

    @property
    def fitted(self) -> bool:
        """Whether the constants of the critical crack were fitted on its series."""
        return self.series in notes("calibration").get(self.programme, ())

    @cached_property
    def girder(self) -> Girder:
        return girder_from_dict(self.data, self.name)

    @property
    def kind(self) -> str:
        """One of `traits.KINDS`, by how the test ended."""
        return kind_of(self.girder, self.test_mode)


def packaged_readings(programme: str, name: str) -> tuple[Reading, ...]:
    """The deflections and crack widths of one specimen."""
    return tuple(
        Reading(
            gauge=row.text("gauge"),
            value=row.number("value_in") * INCH,
            load=row.scaled("load_kip", KIP),
            stage=int(row.number("stage")) if row.text("stage") else None,
        )
        for row in packaged_rows(f"{programme}-readings")
        if row.text("specimen") == name
    )


def tidy(value: Any) -> Any:
    """Tables as a person would type them: six digits, and no key that has nothing in it."""
    if isinstance(value, dict):
        return {key: tidy(item) for key, item in value.items() if item is not None and item != []}
    if isinstance(value, list | tuple):
        return [tidy(item) for item in value]
    if isinstance(value, float):
        rounded = float(f"{value:.6g}")
        return int(rounded) if rounded.is_integer() else rounded
    return value
