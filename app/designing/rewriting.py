"""The designed girder, as tables and as the user's own file with the new steel added."""

import os
import re
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit

from girderlab.base.errors import InputError
from girderlab.base.text import read_text
from girderlab.base.toml_reading import parse_toml
from girderlab.base.units import Kind
from girderlab.designing.search import EndSteel, Placed
from girderlab.designing.top_bars import TopBars
from girderlab.model.files.reading import girder_from_dict
from girderlab.model.files.saving import toml_text
from girderlab.model.girder import Girder
from girderlab.model.reinforcement import stirrup_lines

_HEADER = re.compile(r"""\s*\[\[?\s*["']?([A-Za-z][\w .-]*?)["']?\s*\]""")
_MESH = re.compile(r"""^(\s*mesh\s*=\s*)(".*?"|'.*?')""", re.IGNORECASE | re.MULTILINE)


class Edit(NamedTuple):
    """The `[[stirrups]]` tables to drop, counted from 0, and those to add, each with its comment."""

    dropped: frozenset[int]
    added: tuple[tuple[dict[str, Any], str], ...]
    bars: tuple[dict[str, Any], ...] = ()  # new `[[bars]]` tables


def spacing_text(girder: Girder, group: Placed) -> str:
    """As a girder file has it: "2, 3@2.5, 10@6"."""
    runs = [f"{count}@{_typed(girder, gap):g}" for count, gap in group.runs]
    return ", ".join([f"{_typed(girder, group.first):g}", *runs])


def _typed(girder: Girder, value: float, kind: Kind = "length") -> float:
    number = float(f"{girder.unit_system.out(value, kind):.9g}")
    return int(number) if number.is_integer() else number


def edit_of(girder: Girder, steel: dict[str, EndSteel], top: TopBars | None = None) -> Edit:
    """A table that loses some of its stirrups is added again with the rest. Like ends share one mirrored table."""
    gone: dict[int, list[float]] = {}
    for side, end in steel.items():
        for line in end.removed:
            s = line.path[0][0]
            gone.setdefault(line.group, []).append(s if side == "left" else girder.length - s)
    added, typed = [], girder.to_dict().get("stirrups", [])
    for group, places in sorted(gone.items()):
        xs = sorted(line.path[0][0] for line in stirrup_lines(girder) if line.group == group)
        if rest := [_typed(girder, x) for x in xs if min(abs(x - place) for place in places) > 1e-3]:
            table = {key: value for key, value in typed[group].items() if key not in ("x", "spacing", "mirror")}
            added.append((table | {"x": rest}, "as before, between the end zones"))
    left, right = (steel[side].placed if side in steel else () for side in ("left", "right"))
    for bars in left:
        place = {"spacing": spacing_text(girder, bars)} if bars.runs else {"x": [_typed(girder, bars.first)]}
        mirror, ends = ({"mirror": True}, "both ends") if bars in right else ({}, "left end")
        added.append((_table(girder, bars) | place | mirror, f"designed {bars.role}, {ends}"))
    for bars in (bars for bars in right if bars not in left):
        xs = [_typed(girder, girder.length - s) for s in bars.places[::-1]]
        added.append(
            (_table(girder, bars) | {"x": xs}, f"designed {bars.role}, right end: {spacing_text(girder, bars)}")
        )
    along = (
        [{"bar": top.size, "count": top.number, "fy": _typed(girder, top.fy, "stress"), "y": _typed(girder, top.y)}]
        if top
        else []
    )
    return Edit(frozenset(gone), tuple(added), tuple(along))


def _table(girder: Girder, group: Placed) -> dict[str, Any]:
    bar = group.bar
    levels = [_typed(girder, bar.low), _typed(girder, bar.high)]
    return {"bar": bar.size, "legs": bar.legs, "fy": _typed(girder, bar.fy, "stress"), "y": levels}


def edited(girder: Girder, edit: Edit) -> Girder:
    """The girder after the edit."""
    data = girder.to_dict()
    kept = [table for number, table in enumerate(data.get("stirrups", [])) if number not in edit.dropped]
    data |= {"bars": [*data.get("bars", []), *edit.bars]} if edit.bars else {}
    return girder_from_dict(data | {"stirrups": kept + [table for table, _ in edit.added]}, girder.path)


def file_text(girder: Girder, edit: Edit, heading: str, destination: Path) -> str:
    """The user's file, with the replaced tables turned into comments and the new ones at its end.

    If that would not read back as the design, as with inline tables, the file is laid out afresh under its comments.
    """
    source = read_text(girder.path) if girder.path and girder.path.is_file() else ""
    wanted = edited(girder, edit)
    comments = {f"stirrups[{number}]": comment for number, (_, comment) in enumerate(edit.added, 1)}
    text = f"{_commented_out(source, edit.dropped)}\n\n"
    text += toml_text({"stirrups": [table for table, _ in edit.added]}, heading, comments) if edit.added else ""
    text += toml_text({"bars": list(edit.bars)}, comments={"bars[1]": "designed top bars"}) if edit.bars else ""
    try:
        faithful = girder_from_dict(parse_toml(text).data, girder.path) == wanted
    except InputError:
        faithful = False
    if not faithful:
        remarks = re.findall(r"""^(?:[^#"'\n]|"[^"\n]*"|'[^'\n]*')*# ?(.*)""", source, re.MULTILINE)
        text = toml_text(wanted.to_dict(), "\n".join([*remarks, heading]))
    if girder.mesh_path:
        text = _MESH.sub(lambda match: match[1] + _mesh_from(girder.mesh_path or Path(), destination), text, count=1)
    return text


def _mesh_from(mesh: Path, destination: Path) -> str:
    try:
        return tomlkit.string(Path(os.path.relpath(mesh, destination.parent)).as_posix()).as_string()
    except ValueError:  # on another Windows drive
        return tomlkit.string(mesh.resolve().as_posix()).as_string()


def _commented_out(source: str, dropped: frozenset[int]) -> str:
    lines, number, inside = [], -1, False
    for line in source.splitlines():
        if header := _HEADER.match(line):
            is_stirrups = header[1].lower() == "stirrups"
            number += is_stirrups
            inside = is_stirrups and number in dropped
            if inside:
                lines.append("# Replaced by the design at the end of this file:")
            elif is_stirrups:
                line = line.replace(header[1], "stirrups", 1)
        lines.append(f"# {line}" if inside and line.strip() and not line.lstrip().startswith("#") else line)
    return "\n".join(lines).rstrip()
