"""Reading and writing model files. The content, more than the name, decides how a file is read."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from ..algebra.arithmetic import LimitError
from ..algebra.parsing import Context
from ..errors import EquivcheckError
from ..files import write_atomically
from .encodings import check_lines, decode
from .json_models import json_text, model_to_json, read_json
from .keys import bare_matrix
from .matrix_market import is_matrix_market, read_matrix_market
from .saved import MAX_FILE_BYTES, Unpacker, reading
from .source import Reading, ReadingNote
from .tables import located, make_context

# What comes along with pasted text. Each pattern starts with a literal, which makes the search fast.
_FENCE = re.compile(r"```(?<![^\n]```)\w*[ \t]*$", re.MULTILINE)
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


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


def _variables(variables: Mapping[str, Any], context: Context, name: str | None) -> Reading:
    from .scripts import read_variables

    return read_variables(variables, context, name)


def _only(model: Any, name: str | None) -> Reading:
    if name is not None:
        raise EquivcheckError("the file holds one model, which has no name; leave out --model")
    return Reading(model)


def _script(text: str, suffix: str, context: Context, name: str | None) -> Reading:
    from .printouts import PROMPT, as_scripts
    from .scripts.reader import read_script

    check_lines(text)
    scripts = [] if suffix in (".py", ".jl", ".tex", ".mo") else as_scripts(text, context, suffix == ".m")
    if not scripts:
        return read_script(PROMPT.sub("", text) if ">" in text else text, context, suffix, name)
    for script in scripts[:-1]:
        try:
            return read_script(script, context, ".m", name)
        except LimitError:
            raise
        except EquivcheckError:
            continue
    return read_script(scripts[-1], context, ".m", name)


def _note_other_matrices(path: Path) -> None:
    from .archives import market_name

    own = market_name(path.name) or ""
    with suppress(OSError):
        if own and any(market_name(x.name) == own[:-1] + "B" != own for x in path.parent.iterdir()):
            note = "it is one matrix; for the model with the B beside it, give their folder"
            warnings.warn(note, ReadingNote, stacklevel=1)


def _read(path: Path, context: Context, name: str | None) -> Reading:
    data, suffix = _content(path), path.suffix.lower()
    if data.startswith(b"\x1f\x8b"):
        with reading(".gz"):
            data, suffix = Unpacker(MAX_FILE_BYTES).inflated(data), Path(path.stem).suffix.lower()
    if not data:
        raise EquivcheckError("the file is empty")
    if suffix == ".npz" or data.startswith((b"PK\3\4", b"\x93NUMPY")):
        from .archives import archive_variables

        return _variables(archive_variables(data, context), context, name)
    if suffix == ".mat" or data.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT", b"\x89HDF")):
        from .mat_files import mat_variables

        return _variables(mat_variables(data, context), context, name)
    text = _FENCE.sub("", _COLOUR.sub("", decode(data)))
    if not text.strip():
        raise EquivcheckError("the file is empty")
    if suffix == ".mtx" or is_matrix_market(data):
        _note_other_matrices(path)
        return _only(bare_matrix(read_matrix_market(text, context)), name)
    if suffix == ".json" or (suffix != ".tex" and text.lstrip().startswith("{")):
        return _only(read_json(text, context), name)
    return _script(text, suffix, context, name)


def _folder(path: Path, context: Context, name: str | None) -> Reading:
    from .archives import market_variables

    try:
        files = {x.name: partial(_content, x) for x in sorted(path.iterdir()) if x.is_file()}
    except OSError as error:
        raise EquivcheckError(f"cannot read the folder: {error.strerror}") from None
    if not (variables := market_variables(files, context)):
        raise EquivcheckError(
            "cannot read a folder, unless it has Matrix Market files such as A.mtx and B.mtx"
        )
    return _variables(variables, context, name)


def read_file(path: str | os.PathLike[str], context: Context, name: str | None = None) -> Reading:
    """The model called ``name`` in a file, or else the one that the file means."""
    with located(os.fspath(path)):
        return (_folder if os.path.isdir(path) else _read)(Path(path), context, name)


def load(
    path: str | os.PathLike[str],
    values: Mapping[str, Any] | None = None,
    rationalize: Any = None,
    model: str | None = None,
) -> Any:
    """The model in a JSON, ``.mat``, ``.npz`` or Matrix Market file, a script, or a console's printout.

    ``values`` fills symbols, and overrides a script's own constants. With ``rationalize``, each decimal
    becomes the simplest fraction within that absolute tolerance. A transfer matrix loads as a
    ``RationalMatrix``, and ``P`` as a ``PolyMatrix``. ``model`` names the variable that holds the model,
    in a file with several.
    """
    return read_file(path, make_context(values, rationalize), model).model


def save(
    model: Any, path: str | os.PathLike[str], transformation: Mapping[str, Any] | None = None
) -> list[str]:
    """Write a model file in the format that the suffix names, and return notes on what will not read back.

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
    if len(content) > MAX_FILE_BYTES:
        advice = "; save the model without its transformation to read it again" if extra else ""
        notes.append(
            f"the file is over {MAX_FILE_BYTES // 2**20} MiB, the most that equivcheck reads{advice}"
        )
    write_atomically(path, content)
    return notes
