"""Minimal polynomial bases of right kernels, in Popov form. Three methods give the one basis.

Vectors are packed (see ``packed``), so the power t stands for the monomial s^(t // n) in entry t % n.
P has the given columns, of height m.
"""

from itertools import chain

from flint import fmpq_mat, fmpq_poly, nmod_poly

from ..fields import Value
from ..fields.polynomials import over_q
from ..fields.symbolic import formal_degree
from . import echelon
from .kronecker import pencil_kernel
from .modular import primes
from .packed import Reducer, pack, unpack
from .tables import Dense, Rows, dense

SMALL = 120  # up to this many coefficients, growth in an exact reduction costs less than a linear system


def _popov_basis(vectors: list[Value], height: int) -> list[Value]:
    reducer = Reducer(vectors, height)
    reducer.normalise()
    return sorted((v for v, _ in reducer.basis.values()), key=lambda v: v.degree())


def by_reduction(columns: Rows, m: int) -> list[Value]:
    """The column operations that give zero columns span the kernel."""
    return _popov_basis(Reducer(list(map(pack, columns)), m, record=True).relations, len(columns))


def pencil_of(rows: Rows, ncols: int) -> tuple[Dense, Dense]:
    """(E, A) with these the rows of sE − A."""
    return dense([[p[1] for p in row] for row in rows], ncols), dense(
        [[-p[0] for p in row] for row in rows], ncols
    )


def by_staircase(columns: Rows, m: int) -> list[Value]:
    E, A = pencil_of(columns, m)
    return _popov_basis(list(map(pack, pencil_kernel(E.transpose(), A.transpose()))), len(columns))


def _with_leading_terms(columns: list[fmpq_poly], m: int, leads: list[int]) -> list[fmpq_poly] | None:
    """Kernel vectors with these leading terms and no other term that one of them divides, if they exist."""
    if not leads:
        return []
    n = len(columns)
    first_lead = {t % n: t for t in leads}
    below = [t for t in range(leads[-1]) if t < first_lead.get(t % n, t + 1)]
    images = {t: columns[t % n].left_shift(t // n * m).coeffs() for t in below + leads}
    height = max(map(len, images.values()))

    def toeplitz(terms: list[int]) -> fmpq_mat:
        entries = [x for t in terms for x in images[t] + [0] * (height - len(images[t]))]
        return fmpq_mat(len(terms), height, entries).transpose()

    X = echelon.solve(toeplitz(below), toeplitz(leads))
    if X is None:
        return None
    vectors = []
    for lead, solution in zip(leads, X.transpose().tolist()):
        terms = {lead: -1, **{t: x for t, x in zip(below, solution) if x}}
        if max(terms) > lead:
            return None
        numerators, denominator = fmpq_mat([[terms.get(t, 0) for t in range(lead + 1)]]).numer_denom()
        vectors.append(-fmpq_poly(numerators.entries(), denominator))
    return vectors


def _leading_terms(columns: list[fmpq_poly], m: int, prime: int) -> list[int]:
    """The leading terms, ascending, of the kernel's Popov basis modulo a prime."""
    relations = Reducer([nmod_poly(v.numer(), prime) for v in columns], m, record=True).relations
    return sorted(v.degree() for v, _ in Reducer(relations, len(columns)).basis.values())


def by_linear_system(columns: Rows, m: int) -> list[fmpq_poly]:
    """Find the leading terms modulo a prime, then the coefficients from one block Toeplitz system over Q.

    The terms that no leading term divides have independent images modulo the prime, hence over Q. So if the
    system has a solution, every kernel vector reduces to zero by it; if not, the prime is unlucky.
    """
    packed, attempts = list(map(pack, columns)), primes()
    while True:
        vectors = _with_leading_terms(packed, m, _leading_terms(packed, m, next(attempts)))
        if vectors is not None:
            return vectors


def _degree(columns: Rows) -> int:
    return max(map(formal_degree, chain(*columns)), default=-1)


def is_small(columns: Rows, m: int) -> bool:
    return m * len(columns) * (_degree(columns) + 1) <= SMALL


def minimal_kernel_basis(columns: Rows, m: int) -> Rows:
    """The columns of the basis."""
    if not over_q(chain(*columns)):
        method = by_staircase if _degree(columns) <= 1 else by_reduction
    else:
        method = (
            by_reduction
            if is_small(columns, m)
            else by_staircase
            if _degree(columns) <= 1
            else by_linear_system
        )
    return [unpack(v, len(columns)) for v in method(columns, m)]


def minimal_indices(columns: Rows, m: int, total: int) -> tuple[int, ...]:
    """The right minimal indices of a wide P of full rank over Q, without a whole basis.

    Modulo a prime the kernel in each degree can only grow, so indices there whose sum is the right ``total``
    can only be spread too widely.
    That is ruled out by solving exactly for the vectors that fall short of the highest degree by two or more.
    """
    n = len(columns)
    if n - m == 1:
        return (total,)
    packed, attempts = list(map(pack, columns)), primes()
    while True:
        leads = _leading_terms(packed, m, next(attempts))
        indices = tuple(t // n for t in leads)
        short = [t for t in leads if t // n < indices[-1] - 1]
        plausible = len(indices) == n - m and sum(indices) == total
        if plausible and _with_leading_terms(packed, m, short) is not None:
            return indices
