"""Where the roots of a polynomial lie, from its coefficients alone.

*Inside* is the open left half-plane, or in discrete time the open unit disc. The counts come from Cauchy
indices, as in the Routh–Hurwitz theorem. Euclid's algorithm finds those in spite of zero pivots and repeated
roots.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import Any, NamedTuple, TypeVar

from flint import arb, ctx, fmpq, fmpq_poly

from ..errors import EquivcheckError
from .constant import Matrix
from .fields import Rational, Value, monic, polynomial, s
from .fields.polynomials import written_factors

_Number = TypeVar("_Number", fmpq, arb)

_SMALL_DEGREE = 12  # up to here, exact remainders are as quick as balls


class RootLocation(NamedTuple):
    """How many roots lie inside, on and outside the stability boundary, with multiplicity."""

    inside: int
    boundary: int
    outside: int


def root_location(p: Any, discrete: bool = False) -> RootLocation:
    """Count the roots of a nonzero polynomial inside, on and outside the stability boundary.

    >>> root_location("(s + 1)*(s^2 + 4)^2*(s - 3)")
    RootLocation(inside=1, boundary=4, outside=1)
    >>> root_location("(2z - 1)*(z + 1)", discrete=True)
    RootLocation(inside=1, boundary=1, outside=0)
    """
    p = _nonzero(p)
    n = p.degree()
    q = _to_half_plane(p) if discrete else p
    degree = q.degree()
    # Up to a power of i, q(iω) = f(ω) − i g(ω). The common roots of f and g are those that q(−s) has too.
    terms = [q[k] * (-1) ** ((degree - k) // 2) for k in range(degree + 1)]
    f, g = (polynomial([c if (degree - k) % 2 == odd else 0 for k, c in enumerate(terms)]) for odd in (0, 1))
    excess, common = _cauchy_index(g, f)
    boundary = n - degree  # z = −1 has gone to infinity
    while common.degree() > 0:
        distinct, common = _cauchy_index(common.derivative(), common)
        boundary += distinct
    return RootLocation((n - boundary + excess) // 2, boundary, (n - boundary - excess) // 2)


def is_stable_polynomial(p: Any, discrete: bool = False) -> bool:
    """Whether every root lies in the open left half-plane, or with ``discrete`` in the open unit disc.

    >>> is_stable_polynomial("s^3 + 2s^2 + 3s + 5"), is_stable_polynomial("s^3 + 2s^2 + 3s + 6")
    (True, False)
    """
    return all(x > 0 for x in stability_conditions(p, discrete))


def stability_conditions(p: Any, discrete: bool = False) -> Iterator[Value]:
    """Numbers that are all positive exactly if p is stable.

    With parameters they are those of the Liénard–Chipart test, for each factor of p: every other coefficient
    and every other Hurwitz determinant.
    """
    p = monic(_nonzero(p))
    for f, _ in written_factors(p) if p.is_symbolic else [(p, 1)]:
        n, q = f.degree(), _to_half_plane(f) if discrete else f
        if any(not q[k].is_symbolic and q[k] <= 0 for k in range(n + 1)) or (
            not q.is_symbolic and root_location(q).inside < n
        ):
            yield Rational(0)
            return
        if q.is_symbolic:
            yield from (q[k] for k in (n, *range(0, n, 2)))
            hurwitz = Matrix(
                [[q[k] if (k := n - 1 + i - 2 * j) >= 0 else 0 for j in range(n)] for i in range(n)]
            )
            yield from (hurwitz[:k, :k].det() for k in range(1 + n % 2, n, 2))


def _nonzero(p: Any) -> fmpq_poly:
    p = polynomial(p)
    if not p:
        raise EquivcheckError("every number is a root of the zero polynomial, so its roots cannot be counted")
    return p


def _to_half_plane(p: fmpq_poly) -> fmpq_poly:
    """(1 − s)ⁿ p((1 + s)/(1 − s)): the unit disc becomes the left half-plane."""
    return reversal(p(2 * s - 1), p.degree())(1 - s)


def reversal(p: fmpq_poly, degree: int) -> fmpq_poly:
    """s^degree p(1/s)."""
    return polynomial([p[degree - k] for k in range(degree + 1)])


def _cauchy_index(g: fmpq_poly, f: fmpq_poly) -> tuple[int, fmpq_poly]:
    """The Cauchy index of a strictly proper g/f over the real line, and a greatest common divisor of f and g.

    Exact remainders grow long, so over Q they are first enclosed in balls. Only a remainder whose leading
    coefficient cancels to zero defeats every precision, and the common divisor is taken out beforehand.
    """
    if isinstance(f, fmpq_poly) and isinstance(g, fmpq_poly) and f.degree() > _SMALL_DEGREE:
        common = f.gcd(g)
        upper, lower = ((p // common).coeffs()[::-1] for p in (f, g))
        precision, limit = 256, 64 * len(upper) + 4 * max(p.numer().height_bits() for p in (f, g))
        while precision < 4 * limit:
            with ctx.workprec(precision), suppress(_Undecided):
                return _sturm(list(map(arb, upper)), list(map(arb, lower)), _ball_sign)[0], common
            precision *= 4
        return _sturm(upper, lower, _sign)[0], common
    index, last = _sturm(f.coeffs()[::-1], g.coeffs()[::-1], _sign)
    return index, polynomial(list(last[::-1]))


def _sturm(
    f: Sequence[_Number], g: Sequence[_Number], sign: Callable[[_Number], int]
) -> tuple[int, Sequence[_Number]]:
    """The Cauchy index of g/f and the last remainder, for coefficients listed from the highest power."""
    index, before = 0, sign(f[0])
    while g:
        if not (now := sign(g[0])):
            g = g[1:]
            continue
        index += before * now * ((len(f) - len(g)) % 2)
        while len(f) >= len(g):
            ratio = f[0] / g[0]
            f = [a - ratio * b for a, b in zip_longest(f[1:], g[1:], fillvalue=0)]
        f, g, before = g, [-a for a in f], now
    return index, f


def _sign(x: fmpq) -> int:
    return 0 if not x else 1 if x > 0 else -1


class _Undecided(Exception):
    """A ball holds zero and other numbers."""


def _ball_sign(x: arb) -> int:
    if not (x > 0 or x < 0 or x.is_zero()):
        raise _Undecided
    return (x > 0) - (x < 0)
