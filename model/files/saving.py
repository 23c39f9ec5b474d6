"""Writing a girder, or any input file's tables, as TOML."""

import os
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import tomlkit

from girderlab.base.writing import write_text
from girderlab.model.girder import Girder

LINE_WIDTH = 120


def save_girder(girder: Girder, path: str | PathLike[str]) -> None:
    """Write a girder file that reads back as the same girder, with each value as it was typed. It replaces `path`."""
    path, data = Path(path), girder.to_dict()
    if girder.mesh_path and not Path(girder.girder.mesh or "").is_absolute():
        try:
            data["girder"]["mesh"] = Path(os.path.relpath(girder.mesh_path, path.parent)).as_posix()
        except ValueError:  # on another Windows drive
            data["girder"]["mesh"] = girder.mesh_path.resolve().as_posix()
    write_text(path, toml_text({"format": girder.format} | data))


def toml_text(data: Mapping[str, Any], header: str = "", comments: Mapping[str, str] | None = None) -> str:
    """Tables laid out as in the examples, under a comment `header`.

    `comments` go beside the keys that they name, which are spelt as in errors: `girder.length`, `strands[2]`.
    """
    notes = comments or {}
    sections = {key: value for key, value in data.items() if isinstance(value, Mapping) or _is_table_list(value)}
    lines = [f"# {_one_line(line)}".rstrip() for line in header.splitlines()]
    lines += _pairs({key: value for key, value in data.items() if key not in sections}, "", notes)
    for key, value in sections.items():
        name = tomlkit.key(key).as_string()
        if isinstance(value, Mapping):
            lines += ["", _noted(f"[{name}]", notes.get(key)), *_pairs(value, f"{key}.", notes)]
            continue
        for number, table in enumerate(value, 1):
            place = f"{key}[{number}]"
            lines += ["", _noted(f"[[{name}]]", notes.get(place)), *_pairs(table, f"{place}.", notes)]
    return "\n".join(lines) + "\n"


def _is_table_list(value: object) -> bool:
    return isinstance(value, list | tuple) and bool(value) and all(isinstance(item, Mapping) for item in value)


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _noted(line: str, comment: str | None) -> str:
    return f"{line}  # {_one_line(comment)}" if comment else line


def _pairs(table: Mapping[str, Any], prefix: str, notes: Mapping[str, str]) -> list[str]:
    lines = []
    for key, value in table.items():
        if value is None:
            continue
        line = f"{tomlkit.key(key).as_string()} = {_inline(value)}"
        if len(line) > LINE_WIDTH and isinstance(value, list | tuple):
            line = f"{tomlkit.key(key).as_string()} = [\n{_wrapped([_inline(item) for item in value])}\n]"
        lines.append(_noted(line, notes.get(f"{prefix}{key}")))
    return lines


def _wrapped(items: list[str]) -> str:
    lines = ["   "]
    for item in items:
        if lines[-1].strip() and len(lines[-1]) + len(item) + 2 > LINE_WIDTH:
            lines.append("   ")
        lines[-1] += f" {item},"
    return "\n".join(lines)


def _inline(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = [f"{tomlkit.key(key).as_string()} = {_inline(item)}" for key, item in value.items() if item is not None]
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, str):
        # tomlkit writes the escape character as \e, which only TOML 1.1 allows.
        return '"' + "\\u001b".join(tomlkit.string(part).as_string()[1:-1] for part in value.split("\x1b")) + '"'
    return tomlkit.item(value.item() if hasattr(value, "item") else value).as_string()
