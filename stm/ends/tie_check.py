"""The strength of an end's bottom tie, row by row."""

from dataclasses import replace

from girderlab.stm.checks import Check, area, force, step, stress
from girderlab.stm.ends.end_region import End
from girderlab.stm.ends.tie_steel import Held


def tie_check(end: End, member: str, rows: list[Held], anchorage: bool) -> Check:
    """The capacity of one length of the tie, with no demand as yet. `anchorage` marks the length at the bearing."""
    rules, show = end.rules, end.girder.show
    steps = [
        step(
            f"{row.line.role}s at y = {show(row.y)}, bonded for {show(row.bonded)}",
            "{A}·{f}",
            force(row.force),
            A=area(row.line.area),
            f=stress(row.stress),
        )
        for row in rows
    ]
    # ACI 318 takes prestress as a load, which has no resistance factor. The bond that anchors it keeps one.
    as_load = rules.name == "aci318-19" and not anchorage
    pushed = sum(row.line.area * row.prestress for row in rows) if as_load else 0.0
    strands, bars = (sum(row.force for row in rows if row.line.role == role) for role in ("strand", "bar"))
    capacity = pushed + rules.phi("strand") * (strands - pushed) + rules.phi("bars") * bars
    terms = {"strands": force(strands), "bars": force(bars), "Pe": force(pushed)}
    formula = "{Pe} + {φp}·({strands} − {Pe}) + {φ}·{bars}" if pushed else "{φp}·{strands} + {φ}·{bars}"
    steps.append(step("Fr", formula, force(capacity), φp=rules.phi("strand"), φ=rules.phi("bars"), **terms))

    used = {"strand": strands > 0, "bars": bars > 0, "strand factor": strands > 0 and not rules.nominal}
    doubts = [f"Unverified: {words}." for topic, words in rules.unverified.items() if used.get(topic)]
    notes = (*dict.fromkeys(_bond_note(end, row) for row in rows if row.line.role == "strand"), *doubts)
    name, source = ("tie-anchorage", rules.source("anchorage")) if anchorage else ("tie", rules.source("tie"))
    assumed = tuple({f"{row.line.key} is fully anchored, as the file says": 0 for row in rows if row.line.anchored})
    check = Check(name, f"Tie {member}", source, 0.0, capacity, "force", tuple(steps), notes, bool(doubts), member)
    return replace(check, assumed=assumed)


def _bond_note(end: End, row: Held) -> str:
    show, prestress = end.girder.show, end.prestress[row.line.group]
    lt, ld, fps = end.rules.bond(row.line, prestress, end.girder.girder.concrete, end.girder.depth)
    gain = f"{show(prestress.effective, 'stress')} over {show(lt)}, and {show(fps, 'stress')} by {show(ld)}"
    return f"In {row.line.key}, bond builds up {gain}."
