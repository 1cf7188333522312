"""Reading and writing model files. The content, more than the name, decides how a file is read."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..algebra.arithmetic import LimitError
from ..algebra.parsing import Context
from ..errors import EquivcheckError
from ..files import write_atomically
from .json_models import json_text, model_to_json, read_json
from .source import Reading
from .tables import located, make_context

MAX_FILE_BYTES = 64 * 2**20

# What comes along with pasted text: a Markdown fence, a MATLAB, Octave or Julia prompt, a terminal's colours.
_PASTED = re.compile(r"^```\w*[ \t]*$|^(>>|octave:\d+>|julia>)|\x1b\[[0-9;]*m", re.MULTILINE)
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


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise EquivcheckError("no such file") from None
    except (OSError, ValueError) as error:
        raise EquivcheckError(f"cannot read the file: {getattr(error, 'strerror', error)}") from None
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"the file is over the limit of {MAX_FILE_BYTES // 2**20} MiB")
    return data


def _read(data: bytes, suffix: str, context: Context, model: str | None) -> Reading:
    if not data:
        raise EquivcheckError("the file is empty")
    if suffix == ".npz" or data.startswith((b"PK\3\4", b"\x93NUMPY")):
        from .arrays import read_npz

        return Reading(read_npz(data, context))
    if suffix == ".mat" or data.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT", b"\x89HDF")):
        from .arrays import read_mat

        return Reading(read_mat(data, context))
    text = _PASTED.sub("", decode(data))
    if not text.strip():
        raise EquivcheckError("the file is empty")
    if suffix == ".json" or text.lstrip().startswith("{"):
        return Reading(read_json(text, context))
    from .scripts import read_script

    return read_script(text, context, suffix, model)


def read_file(path: str | os.PathLike[str], context: Context, model: str | None = None) -> Reading:
    with located(os.fspath(path)):
        return _read(_content(Path(path)), Path(path).suffix.lower(), context, model)


def load(
    path: str | os.PathLike[str],
    values: Mapping[str, Any] | None = None,
    rationalize: Any = None,
    model: str | None = None,
) -> Any:
    """The model in a JSON, ``.mat`` or ``.npz`` file, or in MATLAB, Octave or Julia text.

    ``values`` fills symbols, and overrides a script's own constants. With ``rationalize``, each decimal
    becomes the simplest fraction within that absolute tolerance. A transfer matrix loads as a
    ``RationalMatrix``, and ``P`` as a ``PolyMatrix``. ``model`` names the variable that holds the model,
    in a file with several.
    """
    return read_file(path, make_context(values, rationalize), model).model


def save(
    model: Any, path: str | os.PathLike[str], transformation: Mapping[str, Any] | None = None
) -> list[str]:
    """Write a model file in the format that the suffix names, and return notes on what it had to round.

    ``transformation`` holds matrices and text that are kept beside the model and passed over on reading.
    """
    suffix = Path(path).suffix.lower()
    extra = dict(transformation or {})
    notes: list[str] = []
    content: str | bytes
    with located(os.fspath(path)):
        if suffix in (".json", ""):
            content = json_text(model_to_json(model) | ({"transformation": extra} if extra else {})) + "\n"
        elif suffix in (".m", ".txt"):
            from .matlab_output import script_text

            content = script_text(model, extra)
        elif suffix == ".mat":
            from .matlab_output import mat_bytes

            content, notes = mat_bytes(model, extra)
        else:
            raise EquivcheckError(f"cannot write {suffix} files; use .json, .m or .mat")
    write_atomically(path, content)
    return notes
