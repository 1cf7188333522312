"""Telling cases apart. Printed text cannot: two closures, or two objects of one class, may print alike."""

import hashlib
import marshal
from dataclasses import fields, is_dataclass
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

from ...algebra import BaseMatrix, RationalFunction
from ..values import as_integers

_PLAIN = {type(None), bool, int, float, complex, str, bytes, range, Fraction, Decimal}
_EXACT = (fmpz, fmpq, fmpq_poly, RationalFunction)


class _Opaque(Exception):
    pass


def _state(value: Any) -> dict[str, Any]:
    """A value's fields and attributes, but for those that it computes from the others."""
    named = {f.name: getattr(value, f.name, None) for f in fields(value)} if is_dataclass(value) else {}
    return named | {
        name: part
        for name, part in getattr(value, "__dict__", {}).items()
        if not isinstance(getattr(type(value), name, None), cached_property)
    }


def _spelled(value: Any) -> str:
    kind = type(value)
    if kind is int:
        return hex(value)  # decimal text is limited in length
    if kind in _PLAIN or isinstance(value, Enum):
        return repr(value)
    if isinstance(value, BaseMatrix):
        numbers = as_integers(value) or value.to_strings()
        content = marshal.dumps((value.shape, numbers), 2).decode("latin-1")  # later versions note sharing
        content += f" {getattr(value, 'sample_time', None)}"
    elif isinstance(value, _EXACT):
        content = str(value)
    elif kind is dict:
        content = _spelled(list(value.items()))
    elif kind in (set, frozenset):
        content = ",".join(sorted(map(_spelled, value)))
    elif kind is list or (isinstance(value, tuple) and not _state(value)):
        content = ",".join(map(_spelled, value))
    elif is_dataclass(value) and not isinstance(value, type):
        content = _spelled(_state(value))
    else:
        raise _Opaque
    return f"{kind.__module__}.{kind.__qualname__}({content})"


def identity(case: Any) -> str | None:
    """A text that no other case has; None if the case holds something that cannot be looked into."""
    try:
        return _spelled(case)
    except (_Opaque, RecursionError):
        return None


def fingerprint(text: str) -> int:
    """64 bits that tell texts apart, the same in every process."""
    digest = hashlib.blake2b(text.encode("utf-8", "backslashreplace"), digest_size=8).digest()
    return int.from_bytes(digest, signed=True)
