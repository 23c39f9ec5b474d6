"""Reruns of some specimens with one thing changed, to show what the answers depend on."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from girderlab.base.errors import InputError
from girderlab.model.girder import Analysis
from girderlab.validation.programmes.rows import notes
from girderlab.validation.programmes.specimen import Specimen, tidy
from girderlab.validation.screen import choose
from girderlab.validation.specimens import specimens

DEFAULT = "default"


@dataclass(frozen=True)
class Study:
    """For each labelled change, the same specimens in the same order. The first is the one to compare with."""

    name: str
    variants: dict[str, list[Specimen]]


def studies(names: Iterable[str]) -> list[Study]:
    """The studies with these names, of which "all" stands for every one."""
    wanted = set(names)
    if unknown := wanted - {*STUDIES, "all"}:
        raise InputError.at("--study", f"{min(unknown)!r} is not one of {', '.join(STUDIES)}, all")
    return [Study(name, variants()) for name, variants in STUDIES.items() if wanted & {name, "all"}]


def _chosen(study: str) -> list[Specimen]:
    names = notes("studies")[study]["specimens"]
    return [specimen for specimen in specimens() if [specimen.programme, specimen.name] in names]


def _with_settings(specimen: Specimen, **settings: Any) -> Specimen:
    return replace(specimen, data=specimen.data | {"analysis": tidy(settings)})


def _mesh() -> dict[str, list[Specimen]]:
    def sized(specimen: Specimen, rows: int) -> Specimen:
        girder = specimen.girder
        return _with_settings(specimen, element_size=girder.unit_system.out(girder.depth / rows, "length"))

    chosen = _chosen("mesh")
    return {DEFAULT: chosen} | {f"depth/{rows}": [sized(one, rows) for one in chosen] for rows in (9, 18, 36)}


def _steps() -> dict[str, list[Specimen]]:
    step, tolerance = {"step_scale": 0.5}, {"tolerance": Analysis.model_fields["tolerance"].default / 3}
    changes = {"half the step": step, "a third of the tolerance": tolerance, "both": step | tolerance}
    chosen = _chosen("steps")
    return {DEFAULT: chosen} | {
        label: [_with_settings(specimen, **settings) for specimen in chosen] for label, settings in changes.items()
    }


def _convergence() -> dict[str, list[Specimen]]:
    def finer(specimen: Specimen) -> Specimen:
        girder = specimen.girder
        return _with_settings(specimen, element_size=girder.unit_system.out(0.6 * girder.element_size, "length"))

    chosen = choose(specimens())
    return {
        DEFAULT: chosen,
        "elements 0.6 times the size": list(map(finer, chosen)),
        "tolerance 0.002, step_scale 0.5": [_with_settings(one, tolerance=0.002, step_scale=0.5) for one in chosen],
    }


def _losses() -> dict[str, list[Specimen]]:
    def lossier(specimen: Specimen) -> Specimen:
        strands = [table | {"effective_stress": 0.8 * table["initial_stress"]} for table in specimen.data["strands"]]
        return replace(specimen, data=specimen.data | {"strands": strands})

    chosen = [specimen for specimen in specimens(notes("studies")["losses"]["programme"]) if specimen.scored]
    return {DEFAULT: chosen, "20 % loss": list(map(lossier, chosen))}


def _mechanisms() -> dict[str, list[Specimen]]:
    from girderlab.fem.materials.mechanisms import MECHANISMS

    quick = [specimen for specimen in specimens() if specimen.scored and "stages" not in specimen.data]
    thinned = notes("studies")["mechanisms"]["thinned"]
    chosen = [specimen for index, specimen in enumerate(quick) if specimen.programme not in thinned or index % 3 == 0]
    return {DEFAULT: chosen} | {
        f"without {name}": [_with_settings(specimen, without=[name]) for specimen in chosen] for name in MECHANISMS
    }


STUDIES: dict[str, Callable[[], dict[str, list[Specimen]]]] = {
    "mesh": _mesh,
    "steps": _steps,
    "convergence": _convergence,
    "losses": _losses,
    "mechanisms": _mechanisms,
}
