"""Pydantic's findings, reworded for the person who typed the file."""

import re
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from girderlab.base.errors import Problem, shown, suggestion

_BOUNDS = {
    "greater_than": ("gt", "must be greater than"),
    "greater_than_equal": ("ge", "must be at least"),
    "less_than": ("lt", "must be less than"),
    "less_than_equal": ("le", "must be at most"),
}
_EXPECTED = {
    "int": "a whole number",
    "float": "a bare number",
    "finite": "a finite number",
    "bool": "true or false",
    "string": "text in quotes",
    "tuple": "a list in square brackets",
    "list": "a list in square brackets",
    "model": "a table, such as { key = value }",
    "dict": "a table, such as { key = value }",
}
_CURES = {
    "units": 'Put `units = "us"` (in, kip, ksi) or `units = "si"` (mm, kN, MPa) at the top of the file',
    "supports": "Give a [[supports]] table for each bearing",
    "concrete": "Add `concrete = { fc = ... }`",
    "rows": "Each row is [y, count]",
    "widths": "Each point is [y, width]",
    "path": "Each point is [x, y]",
}


def problems_of(error: ValidationError, data: Mapping[str, Any]) -> list[Problem]:
    """One problem for each fault."""
    found = [(_key(item["loc"], data), item) for item in error.errors()]
    problems = []
    for key, item in found:
        # A list whose items were refused is not also too short.
        if item["type"] == "too_short" and any(other.startswith(f"{key}[") for other, _ in found):
            continue
        cause = _cause(item)
        cure = _CURES.get(re.sub(r"\[\d+\]", "", key).rpartition(".")[2])
        if cure and item["type"] != "value_error" and not (key.startswith("supports[") or "Did you" in cause):
            cause = f"{cause}. {cure}"
        problems.append(Problem(f"{key}.kind" if item["type"].startswith("union_tag") else key, cause))
    return list(dict.fromkeys(problems))


def _key(location: tuple[int | str, ...], data: Any) -> str:
    """The path in the file, without the names that pydantic gives to the members of a union."""
    key = ""
    for index, part in enumerate(location):
        last = index == len(location) - 1
        if isinstance(part, int):
            key, data = f"{key}[{part + 1}]", data[part] if isinstance(data, list) and part < len(data) else None
        elif isinstance(data, Mapping) and (part.isidentifier() if last else part in data and part != data.get("kind")):
            key, data = f"{key}.{part}", data.get(part)
    return key.lstrip(".")


def _cause(item: Mapping[str, Any]) -> str:
    kind, context, value = item["type"], item.get("ctx", {}), item["input"]
    if kind == "value_error":
        return str(context["error"])
    if kind in ("missing", "union_tag_not_found"):
        return "is missing"
    if kind in _BOUNDS:
        name, words = _BOUNDS[kind]
        return f"{words} {context[name]:g}"
    if kind in ("literal_error", "union_tag_invalid"):
        choices = re.findall(r"'([^']*)'", context.get("expected") or context["expected_tags"])
        typed = context.get("tag", value)
        return f"{shown(typed)} is not known. {suggestion(str(typed), choices)}" if choices else item["msg"]
    if kind == "too_short":
        return f"needs at least {context['min_length']} {'entry' if context['min_length'] == 1 else 'entries'}"
    if kind == "too_long":
        return f"has too many entries; the limit is {context['max_length']:,}"
    if kind == "string_too_long":
        return f"is longer than the limit of {context['max_length']:,} characters"
    if expected := _EXPECTED.get(kind.split("_")[0]):
        return f"must be {expected}" + ("" if isinstance(value, list | dict) else f", not {shown(value)}")
    return item["msg"]
