"""The text of an input file, however it was saved."""

import codecs
import re
import warnings
from pathlib import Path

from girderlab.base import limits
from girderlab.base.errors import InputError, InputWarning

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "is a workbook, Word file or archive. Save it as plain text (a table as CSV)",
    b"\xd0\xcf\x11\xe0": "is an Excel or Word file. Save it as plain text (a table as CSV)",
    b"%PDF": "is a PDF file, not plain text",
    b"{\\rtf": "is rich text. Save it as plain text",
}


def read_bytes(path: Path, limit: int) -> bytes:
    """A file of at most `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError.at("", _why_unreadable(path, error), str(path)) from None
    if len(data) > limit:
        raise InputError.at("", f"is larger than the limit of {limit / 1e6:g} MB", str(path))
    return data


def read_text(path: Path, limit: int = limits.FILE_BYTES) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with every line ending as "\\n"."""
    data = read_bytes(path, limit)
    for start, cause in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError.at("", cause, str(path))
    text = re.sub(r"\r{0,2}\n|\r", "\n", _decode(data, path)).replace("\ufeff", "").rstrip("\x1a\0")
    text = re.sub(r"\A```\w*(?=\n)|(?<=\n)```\s*\Z", "", text)  # copied from a web page, fence and all
    if "\0" in text:
        raise InputError.at("", "is not a text file", str(path))
    if not text.strip():
        raise InputError.at("", "is empty", str(path))
    return text


def _why_unreadable(path: Path, error: Exception) -> str:
    if isinstance(error, FileNotFoundError):
        with_suffix = path.with_name(f"{path.name}.txt")  # as Notepad saves it
        return f"does not exist, but {with_suffix.name} does" if with_suffix.exists() else "does not exist"
    if isinstance(error, IsADirectoryError | PermissionError) and path.is_dir():
        return "is a folder, not a file"
    return f"cannot be read: {getattr(error, 'strerror', None) or error}"


def _decode(data: bytes, path: Path) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeError:
        if encoding:
            raise InputError.at("", f"is damaged {encoding.upper()} text. Save it again as UTF-8", str(path)) from None
    # Digits, keys and units are the same in every Windows code page, so a wrong guess can only garble a name.
    message = f"{path} is not UTF-8 and is read as Windows-1252. If its accented letters look wrong, save it as UTF-8."
    warnings.warn(message, InputWarning, stacklevel=2)
    # A file that was edited in two programs may be UTF-8 but for a few bytes.
    mixed = data.decode("utf-8", errors="surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), mixed)


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16, every other byte of Latin text is zero."""
    even, odd = data[:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else None
