"""TOML as it comes out of Notepad, Word and e-mail, with the line of every key."""

import re
import tomllib
from dataclasses import dataclass
from itertools import islice
from typing import Any

from girderlab.base import limits
from girderlab.base.errors import InputError, Problem, shown

SHORT_FILE = 100_000  # characters; a longer file was not typed by hand, and is not mended

_ENDS_VALUE = r"(?=[ \t]*(?:[,\]}#=]|$))"
_STRING = r'''"""(?:\\.|[^\\])*?"""(?!")|\'\'\'.*?\'\'\'(?!')|"(?:\\.|[^"\\\n])*"|'[^'\n]*\''''
_STRING_OR_COMMENT = re.compile(rf'{_STRING}|#[^\n]*|"[^\n]{{1000,}}', re.DOTALL)
_SLIPS = re.compile(
    rf"""(?P<kept>\#[^\n]* | (?:{_STRING.replace(" ", "[ ]")})(?=[ \t]*(?:[,\]}}\#=.]|$)))
    | ["“”„«](?P<double>[^\n]{{0,500}}?)["“”»]{_ENDS_VALUE}
    | ['‘’‚](?P<single>[^\n]{{0,500}}?)['‘’]{_ENDS_VALUE}
    | (?P<truth>\b(?:True|TRUE|False|FALSE)\b)
    | (?P<point>(?<![\w.])\.(?=\d))
    | (?P<tail>(?<=\d)\.{_ENDS_VALUE})
    | (?P<minus>[−–])
    | (?P<space>[^\S\n\t ]|[\u200b\u200e\u200f])""",
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
_INCH_MARKS = re.compile(r"""(?m)^([ \t]*[\w.-]+[ \t]*=[ \t]*)"((?:[^"#\n]|(?<=[\d¼-¾⅛-⅞])")+)"(?=[ \t]*(?:#|$))""")
_WINDOWS_PATH = re.compile(r'(?im)^([ \t]*(?:girder\.)?mesh[ \t]*=[ \t]*")([^"\n]*)"')


@dataclass(frozen=True)
class Document:
    """A file's tables, and the line of each key, spelt as in errors."""

    data: dict[str, Any]
    lines: dict[str, int]


def parse_toml(text: str, file: str = "") -> Document:
    """Read TOML. A file that is not valid is mended where its meaning is plain, and else refused line by line."""
    text = _WINDOWS_PATH.sub(lambda match: match[1] + re.sub(r"\\+", "/", match[2]) + '"', text)
    bare = _blanked(text)
    _refuse_deep_nesting(bare, file)
    try:
        data = tomllib.loads(text)
    except ValueError:
        if len(text) < SHORT_FILE:
            text = _SLIPS.sub(_mended, _INCH_MARKS.sub(lambda match: match[1] + _quoted(match[2]), text))
        bare = _blanked(text)
        _refuse_deep_nesting(bare, file)
        data = _parse_or_list_faults(text, file)
    _refuse_ambiguous_commas(bare, file)
    return Document(data, _key_lines(text, bare))


def line_of(key: str, lines: dict[str, int]) -> int | None:
    """The line of a key, or else of the nearest table that holds it."""
    key = _folded(key)
    while key:
        # A table typed with single brackets where double ones are due has no number.
        if line := lines.get(key) or lines.get(key.replace("[1]", "", 1)):
            return line
        key = key[: max(key.rfind("."), key.rfind("["), 0)]
    return None


def _folded(key: str) -> str:
    return re.sub(r"[\"' ]", "", key.lower().replace("-", "_"))


def _blanked(text: str) -> str:
    """The text with its strings and comments struck out, every other character staying in its place."""
    return _STRING_OR_COMMENT.sub(lambda m: re.sub(r"[^\n]", " " if m[0][0] == "#" else "~", m[0]), text)


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _refuse_deep_nesting(bare: str, file: str) -> None:
    depth = 0
    for match in re.finditer(rf"[\[\]{{}}]|(?:\.[ \t]*[\w~-]+[ \t]*){{{limits.NESTING}}}", bare):
        depth = max(0, depth + {"[": 1, "{": 1, "]": -1, "}": -1}.get(match[0], limits.NESTING + 1))
        if depth > limits.NESTING:
            cause = f"is nested more deeply than the limit of {limits.NESTING} levels"
            raise InputError([Problem("", cause, _line_at(bare, match.start()))], file)


def _quoted(text: str) -> str:
    return '"' + re.sub(r'(?<!\\)"', r'\\"', text) + '"'


def _mended(match: re.Match[str]) -> str:
    match match.lastgroup:
        case "double" | "single":
            return _quoted(match[match.lastgroup])
        case "truth":
            return match[0].lower()
    return {"point": "0.", "tail": ".0", "minus": "-", "space": " "}.get(match.lastgroup or "", match[0])


def _parse_or_list_faults(text: str, file: str) -> dict[str, Any]:
    """Strike out each faulty line in turn, so that one run reports them all."""
    lines, problems = text.split("\n"), []
    attempts = limits.PROBLEMS_SHOWN if len(text) < SHORT_FILE else 1
    for _ in range(attempts):
        try:
            data = tomllib.loads("\n".join(lines))
        except ValueError as error:
            place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)$", str(error))
            number = int(place[1]) if place and place[1] else len(text.rstrip().split("\n"))
            number = _opening_line(lines, number)
            line = lines[number - 1]
            pair = re.match(r"\s*([\w.-]+)\s*=\s*(.*)", line)
            cause = str(error)[: place.start() if place else 80]
            problems.append(Problem(pair[1] if pair else "", _syntax_cure(cause, line, pair), number))
            if not pair or _depth(_blanked(line)):
                break  # what follows cannot be judged
            lines[number - 1] = ""
        else:
            if not problems:
                return data
            break
    raise InputError(problems, file)


def _depth(bare: str) -> int:
    return bare.count("[") + bare.count("{") - bare.count("]") - bare.count("}")


def _opening_line(lines: list[str], number: int) -> int:
    """An unclosed bracket is noticed only at the next key or table: blame the line that opened it."""
    bare = _blanked("\n".join(lines[:number])).split("\n")
    if _depth("".join(bare[:-1])) > 0 and re.match(r"\s*(?:[\w.-]+\s*=|\[+[a-z]|$)", bare[-1]):
        opened = [i for i, line in enumerate(bare[:-1], 1) if _depth(line) > 0]
        return opened[-1]
    return number


def _syntax_cure(cause: str, line: str, pair: re.Match[str] | None) -> str:
    bare = _blanked(line)
    if "overwrite" in cause.lower() or "duplicate" in cause.lower():
        return "is given twice in one table. Remove one, or start a new table above it"
    if "twice" in cause and (name := line.strip().strip("[]")):
        return f"the table is given twice. Tables that repeat take double brackets: [[{name}]]"
    if _depth(bare) > 0:
        return "a bracket or brace is not closed. A { table } must end on the line where it starts"
    if not pair:
        return f"{shown(line.strip())} is not valid TOML ({cause.lower()}). Write `key = value`; comments start with #"
    value = pair[2].split(" #")[0].strip()
    if re.fullmatch(r"[-+]?\d+,\d+", value):
        return f"{shown(value)} has a comma. Write numbers with a decimal point and no thousands separator"
    if value and value[0] not in "\"'[{":
        quoted = value.replace('"', '\\"')
        return f"text, and numbers with units, go in quotes: {shown(f'{pair[1]} = ' + chr(34) + quoted + chr(34))}"
    if not value:
        return "has no value"
    return f"{shown(value)} is not valid TOML ({cause.lower()}). Check its commas, and put text and units in quotes"


def _refuse_ambiguous_commas(bare: str, file: str) -> None:
    """In [2,5, 6,5] the tight commas may be decimal commas, yet TOML would read four numbers."""
    lists = re.finditer(r"\[[^\[\]{}]*\]", bare)
    mixed = (m for m in lists if re.search(r"(?<![\d.])\d+,\d+(?![\d.])", m[0]) and re.search(r",[ \t]+\S", m[0]))
    cure = "Use decimal points, no thousands separators, and a space after every comma"
    problems = [
        Problem("", f"the commas in {shown(match[0])} are ambiguous. {cure}", _line_at(bare, match.start()))
        for match in islice(mixed, limits.PROBLEMS_SHOWN)
    ]
    if problems:
        raise InputError(problems, file)


def _key_lines(text: str, bare: str) -> dict[str, int]:
    found: dict[str, int] = {}
    counts: dict[str, int] = {}
    table, key, depth, items = "", "", 0, 0
    for number, (line, blank) in enumerate(zip(text.split("\n"), bare.split("\n"), strict=True), 1):
        if depth:
            # Within a long list, each line that opens with a bracket or brace starts its next items.
            for _ in re.findall(r"\{[^{}]*\}|\[[^\[\]]*\]", blank) if depth == 1 else []:
                items += 1
                found.setdefault(f"{key}[{items}]", number)
        elif header := re.match(r"\s*(\[\[?)([^\]]+)\]", blank):
            table = _table_key(_folded(line[slice(*header.span(2))]), header[1] == "[[", counts)
            found.setdefault(table, number)
            found.setdefault(re.sub(r"\[\d+\]$", "", table), number)
        elif "=" in blank:
            key = f"{table}.{_folded(line[: blank.index('=')].strip())}".lstrip(".")
            items = len(re.findall(r"\{[^{}]*\}|\[[^\[\]]*\]", blank))
            found.setdefault(key, number)
        depth += _depth(blank)
    return found


def _table_key(name: str, repeats: bool, counts: dict[str, int]) -> str:
    """ "stages.loads" becomes "stages[2].loads[1]", counting the tables seen so far."""
    key = ""
    parts = name.split(".")
    for index, part in enumerate(parts, 1):
        key = f"{key}.{part}".lstrip(".")
        if repeats and index == len(parts):
            counts[key] = counts.get(key, 0) + 1
        if key in counts:
            key = f"{key}[{counts[key]}]"
    return key
