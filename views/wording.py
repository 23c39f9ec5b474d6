"""The words for an analysis's outcome, the same on every picture and in the report."""

from itertools import takewhile

from girderlab.fem.results import WHEN, Result
from girderlab.model.girder import Girder

_MODES = {
    "flexure": "in flexure",
    "horizontal-shear": "by horizontal shear",
    "web-crushing": "by web crushing",
    "diagonal-tension": "by diagonal tension",
    "shear-compression": "by shear compression",
    "anchorage": "by loss of anchorage",
    "bearing": "in bearing",
}
STAGES = {
    "release": "At release",
    "losses": "After losses",
    "cast": "After casting",
    "permanent": "Under permanent loads",
    "wait": "After waiting",
    "supports": "On the new supports",
}


def name(girder: Girder) -> str:
    return girder.title or (girder.path.stem if girder.path else "Girder")


def verdict(result: Result) -> str:
    """One sentence. Only a peak that was passed is given as a capacity."""
    show = result.girder.unit_system.show
    highest = max((step.load for step in result.steps), default=0.0)
    if result.status == "peak-passed" and result.peak_load is not None:
        mode = _MODES[result.failure.mode] if result.failure else ""
        return f"Fails at {show(result.peak_load, 'force')} {mode}".strip()
    if result.failed_stage:
        return f"Fails {WHEN[result.failed_stage]}"
    if result.status == "load-reached":
        return f"Carries {show(highest, 'force')}; not loaded to failure" if highest > 0 else "No load was applied"
    return "No capacity was found: the analysis did not converge"


def firsts(result: Result) -> list[tuple[str, str | None]]:
    """The first cracks and first yield: the load, or the earlier stage, or None if there was none."""
    rows = []
    for name, event, load in (
        ("First diagonal crack", "diagonal", result.diagonal_cracking_load),
        ("First flexural crack", "flexural", result.flexural_cracking_load),
        ("First yield", "yield", result.yield_load),
    ):
        under = None if load is None else result.girder.unit_system.show(load, "force")
        if stage := result.first_stages.get(event):
            under = WHEN[stage] + (f", under {under}" if load else "")
        rows.append((name, under))
    return rows


def cambers(result: Result) -> list[tuple[str, str]]:
    """Camber and the widest crack after each stage between release and the first load."""
    show, rows = result.girder.unit_system.show, []
    for step in takewhile(lambda one: one.stage in STAGES, result.stage_ends[1:]):
        if step.camber is not None and step.max_crack_width is not None:
            facts = f"camber {show(step.camber, 'length', 3)}, widest crack {show(step.max_crack_width, 'length', 2)}"
            rows.append((STAGES[step.stage], facts))
    return rows
