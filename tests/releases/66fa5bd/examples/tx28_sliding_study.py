"""What would have kept the Tx28 from sliding? Four changes, by analysis and by check. Prints a Markdown table."""

from pathlib import Path

import girderlab

TESTED = girderlab.load_girder(Path(__file__).with_name("tx28.toml"))


def more_end_bars(data: dict) -> None:
    data["stirrups"][1]["spacing"] = "2.5, 9@4"


def closer_stirrups(data: dict) -> None:
    data["stirrups"][0]["spacing"] = "2.5, 29@4, 4@12"


def end_block(data: dict) -> None:
    data["zones"] = [{"x": x, "y": [6.75, 24.2], "width": 32} for x in ([0, 48], [312, 360])]


def longer_overhang(data: dict) -> None:
    """The span and its stirrups stay as they are."""
    data["girder"]["length"] = 360 + 2 * 24
    data["stirrups"][0]["spacing"] = "2.5, 18@4, 10@12"
    for plate in data["supports"] + data["loads"]:
        plate["x"] += 24


CHANGES = {
    "As tested": lambda data: None,
    "No. 6 end bars over 38 in, not 14": more_end_bars,
    "Stirrups at 4 in, not 12, up to the load": closer_stirrups,
    "End block, 48 in long and 32 wide": end_block,
    "Overhang of 36 in, not 12": longer_overhang,
}


def row(name: str) -> str:
    data = TESTED.to_dict()
    CHANGES[name](data)
    girder = girderlab.girder_from_dict(data)
    analysis = girderlab.analyze(girder).to_dict()
    checks = girderlab.check(girder, nominal=True).to_dict()["checks"]
    sliding = min(check["load_at_capacity"] for check in checks if check["id"] == "horizontal-shear")
    peak = f"{analysis['peak_load']:.0f}" if analysis["status"] == "peak-passed" else "no peak"
    return f"| {name} | {peak} | {analysis['failure_mode'] or ''} | {sliding:.0f} |"


if __name__ == "__main__":
    print("| Girder | Analysis: peak load, kip | Analysis: mode | Check: sliding load, kip |\n|---|---|---|---|")
    for change in CHANGES:
        print(row(change), flush=True)
