"""The answer for generic values of the parameters, with what it takes to be nonzero."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from ..fields import Value
from ..fields.branch import Branch, Widest, is_splitting, under
from ..fields.functions import written_terms
from ..fields.symbolic import from_parts, parts, ring_holding
from ..fields.tower import NUMBER
from ..fields.work import bounded, factors
from .conditions import Condition, Region, Sign, primitive, reading_order

T = TypeVar("T")


def assume_not_zero(branch: Branch, p: Value) -> None:
    """Narrow the branch to where a nonzero polynomial in s is defined, and is not zero for every s.

    Over the reals, its coefficients do not all vanish exactly if the sum of their squares does not.
    """
    branch.adopt(ring_holding([p]))
    ring = branch.ring
    top, bottom = parts(p, ring)
    branch.assume_nonzero(ring, bottom)
    for f, _ in factors(top):
        coefficients = [primitive(c) for c in ring.slices(f) if c]
        if not any(c.is_constant() for c in coefficients):
            squares = sum((c * c for c in coefficients), start=ring.zero)
            branch.assume_nonzero(ring, squares if len(coefficients) > 1 else coefficients[0])


def assume_defined(branch: Branch, values: Iterable[Value]) -> None:
    """Narrow the branch to where no denominator of these exact values vanishes."""
    for value in values:
        if getattr(value, "is_symbolic", False):
            top, bottom = written_terms(value)
            branch.adopt(ring := ring_holding([top]))
            branch.assume_nonzero(ring, parts(top, ring)[1])
            assume_not_zero(branch, bottom)


def assumed_nonzero(branch: Branch) -> tuple[Value, ...]:
    """The polynomials that the branch takes to be nonzero, but for those that the simpler ones keep so."""
    known, kept = Branch(), []
    known.adopt(ring := branch.ring)
    for zero in sorted((Condition(primitive(f), Sign.ZERO) for f in branch.nonzero), key=reading_order):
        if Region(known).may_meet([zero]):
            kept.append(from_parts(ring, zero.polynomial, ring.one, NUMBER))
            known.assume_nonzero(ring, zero.polynomial)
    return tuple(kept)


def generically(compute: Callable[[], T], inputs: Iterable[Value] = ()) -> tuple[T, tuple[Value, ...]]:
    """What ``compute`` gives for generic parameters, and the polynomials that must not vanish for it.

    They include the denominators of ``inputs``. ``compute`` must use no result that was cached earlier.
    Within a proof it runs on the proof's own branch, and nothing is assumed.

    >>> from equivcheck import Matrix
    >>> M = Matrix("k, 1/m; 1, 2")
    >>> rank, nonzero = generically(M.rank, M[0])
    >>> rank, list(map(str, nonzero))
    (2, ['m', '2*k*m - 1'])
    """
    if is_splitting():
        return compute(), ()
    branch = Widest()
    with bounded():
        assume_defined(branch, inputs)
        with under(branch):
            result = compute()
        return result, assumed_nonzero(branch)
