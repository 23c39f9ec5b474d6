"""Bringing a file's keys and choices to their one spelling, guided by the tables that it is to fill."""

import re
import unicodedata
from collections.abc import Mapping
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from girderlab.base import limits
from girderlab.base.errors import Problem, nearest, shown

# Other names for the same thing. They are refused like any unknown key, but with the right name offered.
SYNONYMS = {
    "f'c": "fc",
    "f'ci": "fci",
    "e": "modulus",
    "ec": "modulus",
    "es": "modulus",
    "ep": "modulus",
    "fpi": "initial_stress",
    "eci": "modulus_at_release",
    "class": "kind",
    "fpe": "effective_stress",
    "fse": "effective_stress",
    "span": "length",
    "size": "bar",
    "number": "count",
    "density": "unit_weight",
    "name": "title",
    "bearings": "supports",
    "slab": "deck",
}
_SPELT_OTHERWISE = {"center": "centre", "gages": "gauges"}


def respell(kind: Any, value: Any, problems: list[Problem], key: str = "", depth: int = 0) -> Any:
    """A copy of `value` in plain lists and dictionaries, with keys and choices in their own spelling.

    An unknown key is added to `problems`. It is left out, or stands in for the missing key that it resembles,
    so that the rest can still be checked.
    """
    if depth > limits.NESTING:
        problems.append(Problem(key, f"is nested more deeply than the limit of {limits.NESTING} levels"))
        return None
    value = value.tolist() if hasattr(value, "tolist") else value
    options = _options(kind)
    tables = [option for option in options if isinstance(option, type) and issubclass(option, BaseModel)]
    sequence = next((get_args(option) for option in options if get_origin(option) in (tuple, list)), None)
    if tables and not sequence and isinstance(value, list | tuple) and len(value) == 1:
        value = value[0] if isinstance(value[0], Mapping) else value  # [[deck]] for [deck]
    if sequence and not tables and isinstance(value, Mapping):
        value = [value]  # [strands] for [[strands]]
    if isinstance(value, Mapping):
        if tables:
            return _table(_chosen(tables, value), value, problems, key, depth)
        inner = next((get_args(option)[1] for option in options if get_origin(option) in (dict, Mapping)), Any)
        return {name: respell(inner, item, problems, f"{key}.{name}", depth + 1) for name, item in value.items()}
    if isinstance(value, list | tuple):
        kinds = [part for part in sequence or (Any,) if part is not Ellipsis]
        return [
            respell(kinds[min(i, len(kinds) - 1)], item, problems, f"{key}[{i + 1}]", depth + 1)
            for i, item in enumerate(value)
        ]
    if isinstance(value, str):
        choices = [choice for option in options if get_origin(option) is Literal for choice in get_args(option)]
        return next((choice for choice in choices if squashed(str(choice)) == squashed(value)), value)
    return value


def squashed(name: str) -> str:
    """A name without its case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_\-‐‑–]", "", unicodedata.normalize("NFKC", name).casefold())


def _options(kind: Any) -> list[Any]:
    """The plain types that an annotation allows."""
    if get_origin(kind) is Annotated:
        return _options(get_args(kind)[0])
    if get_origin(kind) in (Union, UnionType):
        return [option for part in get_args(kind) for option in _options(part)]
    return [kind]


def _chosen(tables: list[type[BaseModel]], value: Mapping[Any, Any]) -> type[BaseModel] | None:
    """Of several tables, the one that the `kind` key names."""
    if len(tables) == 1:
        return tables[0]
    named = next((squashed(str(item)) for name, item in value.items() if squashed(str(name)) == "kind"), "")
    kinds = {get_args(table.model_fields["kind"].annotation): table for table in tables if "kind" in table.model_fields}
    return next((table for names, table in kinds.items() if named in map(squashed, names)), None)


def _table(
    table: type[BaseModel] | None, value: Mapping[Any, Any], problems: list[Problem], key: str, depth: int
) -> dict[str, Any]:
    if table is None:
        return {str(name).lower(): respell(Any, item, problems, key, depth + 1) for name, item in value.items()}
    kinds = {field.alias or name: field.annotation for name, field in table.model_fields.items()}
    known = {squashed(name): name for name in kinds} | {a: b for a, b in _SPELT_OTHERWISE.items() if b in kinds}
    absent = set(kinds) - {known.get(squashed(str(name))) for name in value}
    result: dict[str, Any] = {}
    for typed, item in value.items():
        name = known.get(squashed(str(typed)))
        place = f"{key}.{name or shown(typed).strip('`')}".lstrip(".")
        if name is None:
            name = _meant(str(typed), list(kinds))
            cure = f"Did you mean `{name}`?" if name else f"The keys here are {', '.join(kinds)}"
            if typed in ("units", "title", "format") and key:
                name, cure = None, "Move it to the top of the file, above the first table"
            problems.append(Problem(place, f"unknown key. {cure}"))
            if name not in absent:
                continue
        if name in result:
            problems.append(Problem(place, "is given twice, in different spellings. Keep one"))
        elif item is not None and name is not None:
            result[name] = respell(kinds[name], item, problems, f"{key}.{name}".lstrip("."), depth + 1)
    return result


def _meant(typed: str, keys: list[str]) -> str | None:
    synonym = SYNONYMS.get(typed.lower().replace("’", "'"))
    return synonym if synonym in keys else nearest(typed, keys)
