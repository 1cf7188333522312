"""JSON, the native form of a model."""

from __future__ import annotations

import json
import re
import warnings
from collections.abc import Mapping
from typing import Any

from ..algebra import BaseMatrix, zeros
from ..algebra.arithmetic import LimitError
from ..algebra.parsing import Context, plain_spelling, quoted
from ..errors import EquivcheckError
from ..systems.time_base import in_variable, sample_time_of
from .keys import KEY_GUIDE, KEYS, lone_symbol, model_from_parts, parts_of
from .source import ReadingNote
from .tables import MAX_SIZE, check_size, located, make_context

MAX_VALUES = 10_000_000  # in one file

_HUGE_ROW = re.compile(r'"(\w{1,3})"\s*:\s*\[[\[\s]*+[^\[\]]{10000000,}+')
_WRAPPERS = ("system", "model")
_NEAR_SAMPLE_TIME = re.compile(r"dt|t_?s|sampl(e|ing)[_ -]?(time|period)|(is_)?discrete", re.IGNORECASE)
_LOOKS_NUMERIC = re.compile(r"\s*[-+(\[]*\.?[0-9][-+*/^().,;\[\]0-9eEsz\s]*")
_NEAR_A_KEY = re.compile(r"(?!dt$)[a-ew](.|[_ -].*|mat.*)|(mat(rix)?[_ -]?)[a-ew]", re.IGNORECASE)


def model_to_json(model: Any) -> dict[str, Any]:
    """The model as a JSON document, every entry an exact string.

    >>> model_to_json(model_from_json({"a": [[0.5]], "b": ["1/3"]}))
    {'A': [['1/2']], 'B': [['1/3']]}
    """
    parts, sample_time = parts_of(model), sample_time_of(model)
    document: dict[str, Any] = {key: M.to_strings() for key, M in parts.items()}
    for key in parts.keys() & {"G", "P"}:
        if lone_symbol(parts[key]):
            document[key][0][0] += " + 0*s"
    if sample_time is not None:
        for key, rows in document.items():
            document[key] = [[in_variable(x, sample_time) for x in row] for row in rows]
        document["sample_time"] = str(sample_time)
    if columns := {key: M.ncols for key, M in parts.items() if M.ncols and not M.nrows}:
        document["columns"] = columns
    return document


def model_from_json(document: Any, values: Mapping[str, Any] | None = None, rationalize: Any = None) -> Any:
    """The model in a JSON document that is already decoded. The options are those of ``load``."""
    return read_document(document, make_context(values, rationalize))


def _holds_numbers(key: str, value: Any) -> bool:
    """Whether what stands under an unknown key may be a matrix under a mistyped one."""
    if isinstance(value, (list, tuple)):
        return any(
            _LOOKS_NUMERIC.fullmatch(x) if isinstance(x, str) else not isinstance(x, dict) for x in value
        )
    return hasattr(value, "shape") or bool(
        _NEAR_A_KEY.fullmatch(key) and _LOOKS_NUMERIC.fullmatch(str(value))
    )


def _parts(document: Mapping[Any, Any]) -> dict[str, Any]:
    parts: dict[str, Any] = {}
    for spelling, value in document.items():
        name = plain_spelling(str(spelling)).strip()
        key = "sample_time" if name.lower() == "sample_time" else KEYS.get(name.lower())
        if key in ("N", "P", "T") and "A" in document and isinstance(value, (str, int, float)):
            continue  # a count of states or outputs, or a sampling period
        if key is None and _holds_numbers(name, value):
            raise EquivcheckError(
                f"unknown key {quoted(name)}: the matrices must be named {KEY_GUIDE}; "
                'other numbers can go inside an object such as "notes"'
            )
        if key in parts:
            raise EquivcheckError(f"{key} is given twice, in two spellings")
        if key and value is not None:
            parts[key] = value
    return parts


def _note_other_periods(document: Mapping[Any, Any]) -> None:
    """Only "sample_time" makes a model discrete, since a "dt" is as often the step of a simulation."""
    for key, value in document.items():
        is_set = isinstance(value, (str, int, float)) and str(value) not in ("0", "0.0", "False")
        if is_set and _NEAR_SAMPLE_TIME.fullmatch(str(key)):
            note = f'"{key}" is passed over; a model in discrete time needs "sample_time"'
            warnings.warn(note, ReadingNote, stacklevel=1)


def _note_values(document: Mapping[Any, Any], model: Any) -> None:
    """Numbers under a parameter's name, at the top or in an object such as "parameters", do not fill it."""
    tables = [document, *(x for x in document.values() if isinstance(x, Mapping))]
    given = {key for table in tables for key, x in table.items() if not isinstance(x, (list, Mapping))}
    names = {name for M in parts_of(model).values() for name in M.parameters()}
    if passed := sorted(given & names):
        note = (
            f"the file's value of {', '.join(passed)} is passed over; fill a parameter with --set NAME=VALUE"
        )
        warnings.warn(note, ReadingNote, stacklevel=1)


def read_document(document: Any, context: Context) -> Any:
    if not isinstance(document, Mapping):
        raise EquivcheckError(
            'a model in JSON is an object with named matrices, such as {"A": [[0, 1], [2, 3]]}'
        )
    inner = [x for key, x in document.items() if str(key).lower() in _WRAPPERS and isinstance(x, Mapping)]
    if inner and not any(str(key).lower() in KEYS for key in document):
        document = {key: x for key, x in document.items() if key == "sample_time"} | dict(inner[0])
    parts = _parts(document)
    if "sample_time" not in parts:
        _note_other_periods(document)
    columns = document.get("columns")
    for key, count in columns.items() if isinstance(columns, Mapping) else ():
        if not (re.fullmatch("[0-9]{1,9}", str(count)) and int(count) <= MAX_SIZE):
            raise EquivcheckError(f'"columns" must give {quoted(key)} a whole number from 0 to {MAX_SIZE}')
        if isinstance(parts.get(key), list) and not parts[key]:
            parts[key] = zeros(0, int(count))
    model = model_from_parts(parts, context)
    _note_values(document, model)
    return model


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise EquivcheckError(f"the key {quoted(key)} is given twice")
        result[key] = value
    return result


def _decoded(text: str) -> Any:
    """Numbers stay as typed, so that none passes through a float."""
    try:
        return json.loads(
            text,
            parse_float=str,
            parse_int=str,
            parse_constant=str,
            object_pairs_hook=_without_repeats,
            strict=False,
        )
    except RecursionError:
        raise LimitError("the JSON is nested too deeply") from None


def _syntax_hint(text: str, at: int) -> str:
    rest, before = text[at:].lstrip(), text[:at].rstrip()
    if not rest:
        return "the file ends too soon"
    if re.match(r",\s*[\]}]", rest) or (before.endswith(",") and rest[0] in "]}"):
        return "JSON allows no comma before a closing bracket"
    if rest.startswith(("//", "/*", "#", "%")):
        return 'JSON has no comments; use a key such as "note"'
    if rest[0] == ";":
        return "a matrix in JSON is a list of rows, such as [[1, 2], [3, 4]]"
    if rest[0] in "'/*^(.+" or rest[0].isalpha():
        return 'keys, and entries other than plain numbers, go in double quotes, as in "1/3"'
    return f"unexpected {quoted(rest.splitlines()[0])}"


def _check_before_decoding(text: str) -> None:
    """Decoding takes up to 30 bytes for each character, so what is far too large is refused first."""
    for row in _HUGE_ROW.finditer(text):
        if key := KEYS.get(row[1].lower()):
            with located(key):
                check_size(1, text.count(",", *row.span()))
    if len(text) > MAX_VALUES and sum(map(text.count, ",:[{")) > MAX_VALUES:
        raise LimitError(f"the file is over the limit of {MAX_VALUES} values")


def read_json(text: str, context: Context) -> Any:
    """The model in JSON text."""
    _check_before_decoding(text)
    try:
        try:
            document = _decoded(text)
        except json.JSONDecodeError:  # perhaps for a Unicode minus, curly quotes or a no-break space
            text = re.sub(r"[^\S\n ]", " ", plain_spelling(text))
            document = _decoded(text)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise EquivcheckError(f"{place}: not valid JSON: {_syntax_hint(text, error.pos)}") from None
    return read_document(document, context)


def json_text(value: Any, indent: str = "") -> str:
    """JSON with each row of a matrix on one line. Matrices may stand in ``value`` as they are."""
    inner = indent + "  "
    if isinstance(value, BaseMatrix):
        value = value.to_strings()
    if isinstance(value, Mapping) and value:
        lines, brackets = [f"{json.dumps(key)}: {json_text(x, inner)}" for key, x in value.items()], "{}"
    elif isinstance(value, list) and len(value) > 1 and isinstance(value[0], (list, Mapping)):
        lines, brackets = [json_text(x, inner) for x in value], "[]"
    else:
        return json.dumps(value)
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{brackets[1]}"
