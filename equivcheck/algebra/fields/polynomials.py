"""Divisors and degrees of polynomials over either field. Over Q they accept FLINT's bare type too."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from flint import acb, acb_poly, arb, ctx, fmpq_poly

from ...errors import UndecidedError
from .branch import current
from .rationals import Polynomial, polynomial
from .symbolic import enclosure, formal_degree, from_parts, parts, ring_holding
from .tower import POLYNOMIAL, Value, public
from .work import common_factor, factors, product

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
    found = [(f / f.leading_coefficient(), int(power)) for f, power in fmpq_poly(p).factor()[1]]
    return public(sorted(found, key=lambda pair: (pair[0].degree(), pair[0].coeffs())))


def written_factors(p: Value) -> list[tuple[Value, int]]:
    """Monic factors of a nonzero p with their multiplicities, shortest first.

    They are irreducible as formulas. For some values of the variables they may split, or share a root.
    """
    if isinstance(p := monic(p), fmpq_poly):
        return irreducible_factors(p)
    ring = ring_holding([p])
    found = [(f, power) for f, power in factors(parts(p, ring)[0]) if f.degrees()[0]]
    return [(monic(from_parts(ring, f, ring.one, POLYNOMIAL)), power) for f, power in found]


def coprime_factors(polynomials: Iterable[Value]) -> list[Value]:
    """Monic polynomials without repeated or common roots, of whose powers each of the given is a product."""
    pending = [f for p in polynomials for f, _ in written_factors(p)]
    found: list[Value] = []
    while pending:
        if (f := pending.pop(0)).degree() < 1:
            continue
        if (shared := f.gcd(f.derivative())).degree() > 0:
            pending += [shared, f // shared]
        elif (k := next((k for k, g in enumerate(found) if f.gcd(g).degree() > 0), None)) is None:
            found.append(f)
        else:
            shared = f.gcd(g := found.pop(k))
            pending += [shared, f // shared, g // shared]
    return found


def enclosed_roots(p: Value, bits: int) -> list[acb]:
    """Boxes round the roots of a squarefree polynomial without parameters, to so many bits of each."""
    coefficients = p.coeffs()
    if not coefficients[0]:
        return [acb(0), *enclosed_roots(p.right_shift(1), bits)]
    for precision in (4 * bits, 16 * bits, 64 * bits):
        with ctx.workprec(precision), suppress(ValueError):
            boxes = acb_poly(list(map(enclosure, coefficients))).roots(arb(2) ** (-precision // 2), precision)
            if all(z.rad() < abs(z) * arb(2) ** -bits for z in boxes):
                return boxes
    raise UndecidedError(f"the roots of {p:.200} lie too close to tell apart")


def common_multiple(polynomials: Sequence[Value]) -> Value:
    """A common multiple of nonzero polynomials that takes no test. Over Q it is the least."""
    if over_q(polynomials):
        return lcm(polynomials)
    ring = ring_holding(polynomials)
    result = ring.one
    for top, _ in (parts(p, ring) for p in polynomials):
        result = product(result, top / common_factor(result, top))
    return from_parts(ring, result, ring.one, POLYNOMIAL)
