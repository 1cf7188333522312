"""The text of a file, whatever saved it."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress

from ..algebra.arithmetic import LimitError
from ..errors import EquivcheckError

MAX_LINES = 5_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _from_code_page(data: bytes) -> str:
    """In the East Asian code pages, the second byte of a character can look like a backslash."""
    for encoding in ("cp932", "gbk") if re.search(rb"[\x81-\xfe]\\", data) else ():
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    return data.decode("cp1252", "replace")


def decode(data: bytes) -> str:
    """Text in any Unicode encoding or Windows code page, with its line ends made ``\\n``.

    A code page cannot be told from another, but only comments and names depend on which it is.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and 4 * data.rstrip(b"\0").count(0) > len(data):
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = _from_code_page(data.removeprefix(codecs.BOM_UTF8))
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise EquivcheckError(f"line {line} has a NUL byte, so this is neither text nor a .mat or .npz file")
    return text


def check_lines(text: str) -> None:
    """For the formats that are read line by line."""
    if text.count("\n") > MAX_LINES:
        raise LimitError(f"the file is over the limit of {MAX_LINES} lines")
