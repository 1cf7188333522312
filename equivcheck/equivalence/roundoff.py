"""Noticing when a no may come only from round-off in decimal inputs. This advises; it never decides."""

from collections.abc import Iterator, Sequence
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

from ..algebra import BaseMatrix, Matrix, RationalFunction, RationalMatrix
from ..errors import SingularError
from ..systems.model import Model, StateModel
from ..systems.rosenbrock import SystemMatrix
from ..systems.statespace import StateSpace
from .result import Reason
from .transfer import LARGE

_DIGITS = 9  # agreement to this many digits counts as round-off
_LONG_DECIMAL = 10**7  # the least share of twos and fives in the denominator of a long decimal
_POWER_OF_TEN = fmpz(10) ** 30
_POINTS = (fmpq(3, 23), fmpq(37, 23), fmpq(401, 23))


def roundoff_note(first: Any, second: Any, reason: Reason) -> str:
    """Advice for two inequivalent models that hold long decimals and nearly agree; otherwise nothing."""
    if not any(map(_is_long_decimal, _numbers((first, second)))):
        return ""
    if (type(first) is type(second) or isinstance(first, RationalMatrix)) and _nearly_equal(first, second):
        what = "the entries of the two models"
    elif any(isinstance(x, StateModel) and x.order > LARGE for x in (first, second)):
        return ""
    elif _nearly_equal(_responses(first), _responses(second)):
        what = "the two transfer matrices, at three test points,"
    elif _nearly_equal(reason.first, reason.second) and not _responses(first):
        what = "the two values"
    elif _nearly_equal(_spectrum(first), _spectrum(second)):
        what = "the two characteristic polynomials"
    else:
        return ""
    return (
        f"{what} agree to {_DIGITS} digits or more, so the difference may be only round-off. Decimals are "
        "taken exactly as written; --rationalize replaces them by simple fractions nearby."
    )


def _is_long_decimal(x: fmpq) -> bool:
    return x.q > 1 and (x.p * x.q).gcd(_POWER_OF_TEN) >= _LONG_DECIMAL


def _parts(value: Any) -> Sequence[Any]:
    if isinstance(value, Model):
        return list(value.matrices().values())
    if isinstance(value, Matrix):
        return value.flint.entries()
    if isinstance(value, BaseMatrix):
        return [x for row in value for x in row]
    if isinstance(value, RationalFunction):
        return value.num, value.den
    if isinstance(value, fmpq_poly):
        return value.coeffs()
    return value if isinstance(value, (tuple, list)) else ()


def _numbers(value: Any) -> Iterator[fmpq]:
    for part in _parts(value):
        if isinstance(part, fmpq):
            yield part
        else:
            yield from _numbers(part)


def _paired(x: Any, y: Any) -> list[tuple[fmpq, fmpq]] | None:
    """The corresponding numbers of two values, or None if the values are built differently."""
    if isinstance(x, fmpq) and isinstance(y, fmpq):
        return [(x, y)]
    if isinstance(x, fmpq_poly) and isinstance(y, fmpq_poly):
        return [(x[k], y[k]) for k in range(max(len(x), len(y)))]
    if len(_parts(x)) != len(_parts(y)) or getattr(x, "shape", 0) != getattr(y, "shape", 0):
        return None
    pairs = []
    for found in map(_paired, _parts(x), _parts(y)):
        if found is None:
            return None
        pairs += found
    return pairs


def _nearly_equal(x: Any, y: Any) -> bool:
    """Whether two values differ, but by little in comparison with their largest number."""
    pairs = _paired(x, y)
    if not pairs:
        return False
    return 0 < max(abs(a - b) for a, b in pairs) * 10**_DIGITS <= max(abs(a) for a, _ in pairs)


def _responses(model: Any) -> list[Matrix]:
    """The transfer matrix at the test points; nothing for a model that has none, or has a pole there."""
    try:
        if isinstance(model, RationalMatrix):
            return [model(point) for point in _POINTS]
        if not isinstance(model, Model) or not all((P := SystemMatrix.from_model(model)).W.shape):
            return []
        return [P.V(x) @ Matrix.from_flint(P.T(x).flint.solve(P.U(x).flint)) + P.W(x) for x in _POINTS]
    except (SingularError, ZeroDivisionError):
        return []


def _spectrum(model: Any) -> fmpq_poly | None:
    """The characteristic polynomial of a matrix or a pair, which has no transfer matrix to go by."""
    is_pair = isinstance(model, StateSpace) and not (model.inputs and model.outputs)
    return model.A.charpoly() if is_pair else None
