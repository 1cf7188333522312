"""Divisors and degrees of polynomials over either field. Over Q they accept FLINT's bare type too."""

from collections.abc import Iterable, Sequence

from flint import fmpq_poly

from ...errors import UndecidedError
from .branch import current
from .rationals import Polynomial, polynomial
from .symbolic import formal_degree, from_parts, parts, ring_holding
from .tower import POLYNOMIAL, Value, public
from .work import common_factor, product

ZERO, ONE = fmpq_poly(0), fmpq_poly(1)


def over_q(polynomials: Iterable[Value]) -> bool:
    return set(map(type, polynomials)) <= {fmpq_poly, Polynomial}


def monic(p: Value) -> Value:
    """``p`` divided by its leading coefficient; zero stays zero."""
    p = polynomial(p)
    return p.truncate(p.degree() + 1) / p.leading_coefficient() if p else p


def highest_degree(polynomials: Sequence[Value]) -> int:
    """The largest degree, or −1. Only the likeliest polynomial's leading coefficient is tested."""
    if over_q(polynomials):
        return max(map(fmpq_poly.degree, polynomials), default=-1)
    bounds = list(map(formal_degree, polynomials))
    ring, degree = ring_holding(polynomials), max(bounds)
    leading = [parts(p[degree], ring)[0] for p, bound in zip(polynomials, bounds) if bound == degree]
    return degree if current().any_nonzero(ring, leading) else -1


def gcd(polynomials: Iterable[Value]) -> Value:
    """The monic greatest common divisor; zero if every polynomial is zero."""
    result, pending = ZERO, iter(polynomials)
    for p in pending:
        if not isinstance(p, fmpq_poly):
            return _symbolic_gcd([result, p, *pending])
        result = result.gcd(p)
        if result.is_one():
            break
    return result


def _symbolic_gcd(polynomials: list[Value]) -> Value:
    """The common factor as written, times the gcd of the cofactors, which are taken simplest first."""
    ring, branch = ring_holding(polynomials), current()
    tops = [top for p in polynomials if not branch.vanishes(ring, top := parts(p, ring)[0])]
    shared, rest = ring.zero, Polynomial()
    for top in tops:
        shared = common_factor(shared, top)
    for top in sorted((top / shared for top in tops), key=lambda p: (p.degrees()[0], branch.doubt(ring, p))):
        rest = rest.gcd(from_parts(ring, top, ring.one, POLYNOMIAL))
        if rest.degree() == 0:
            break
    return monic(from_parts(ring, shared, ring.one, POLYNOMIAL)) * rest


def lcm(polynomials: Iterable[Value]) -> Value:
    """The monic least common multiple of nonzero polynomials."""
    result = ONE
    for p in polynomials:
        if p.degree() > 0 and not (over_q((p, result)) and p == result):
            result *= p // gcd((result, p))
    return result / result.leading_coefficient()


def irreducible_factors(p: Value) -> list[tuple[Value, int]]:
    """The monic irreducible factors of ``p`` over Q with their multiplicities, lowest degree first."""
    if (p := monic(p)).degree() < 2:
        return [(p, 1)] if p.degree() == 1 else []
    if not isinstance(p, fmpq_poly):
        current().cannot_follow("it factors a polynomial over Q")
        raise UndecidedError(f"how {p:.200} factors over Q depends on the values in its coefficients")
    factors = [(f / f.leading_coefficient(), int(power)) for f, power in fmpq_poly(p).factor()[1]]
    return public(sorted(factors, key=lambda pair: (pair[0].degree(), pair[0].coeffs())))


def common_multiple(polynomials: Sequence[Value]) -> Value:
    """A common multiple of nonzero polynomials that takes no test. Over Q it is the least."""
    if over_q(polynomials):
        return lcm(polynomials)
    ring = ring_holding(polynomials)
    result = ring.one
    for top, _ in (parts(p, ring) for p in polynomials):
        result = product(result, top / common_factor(result, top))
    return from_parts(ring, result, ring.one, POLYNOMIAL)
