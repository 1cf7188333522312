"""The structure of a square matrix under similarity, without eigenvalues."""

from collections.abc import Iterator
from itertools import count
from math import isqrt
from operator import mul
from random import Random

from flint import fmpq_mat, fmpq_poly, fmpz_mat

from ..fields import ONE, Value, irreducible_factors, s
from ..fields.symbolic import formal_degree
from . import echelon, minors
from .krylov import characteristic_matrix, charpoly
from .tables import Dense, Table, above, dense, down_the_diagonal, identity, is_zero, power, scaled


def companion(p: Value) -> Dense:
    """Ones above the diagonal, and in the last row the negated coefficients of the monic p."""
    n = p.degree()
    return dense([[int(j == i + 1) if i < n - 1 else -p[j] for j in range(n)] for i in range(n)], n)


def evaluate(p: Value, A: Dense) -> Dense:
    """p(A). Over Q it takes about 2√deg p products of integer matrices (Paterson and Stockmeyer)."""
    n = A.nrows()
    if isinstance(A, Table) or not isinstance(p, fmpq_poly) or not p:
        value = fmpq_mat(n, n)
        for k in range(formal_degree(p), -1, -1):
            value = value * A + scaled(identity(n), p[k])
        return value
    Z, d = A.numer_denom()
    shrunk = p(s / d)
    coefficients, stride = shrunk.numer().coeffs(), isqrt(p.degree() + 1)
    powers = [identity(n).numer_denom()[0]]
    for _ in range(stride):
        powers.append(powers[-1] * Z)
    value = fmpz_mat(n, n)
    for start in reversed(range(0, len(coefficients), stride)):
        value = sum(map(mul, powers, coefficients[start : start + stride]), value * powers[-1])
    return fmpq_mat(value) / shrunk.denom()


def block_sizes(A: Dense, f: Value, multiplicity: int) -> tuple[int, ...]:
    """The sizes of the Jordan blocks at a root of the irreducible f, ascending.

    The nullity of f(A)^k, per root, is concave in k, and its slope is the number of blocks larger than k.
    Bisection finds where it bends, since a concave function that touches a chord follows it.
    """
    if multiplicity == 1:
        return (1,)
    N = evaluate(f, A)

    def nullity(k: int) -> int:
        return (A.nrows() - echelon.rank(power(N, k))) // f.degree()

    def slopes(a: int, at_a: int, b: int, at_b: int) -> list[int]:
        if b - a > 1 and at_b - at_a > 1:
            c = (a + b) // 2
            at_c = nullity(c)
            if (at_c - at_a) * (b - a) != (at_b - at_a) * (c - a):
                return slopes(a, at_a, c, at_c) + slopes(c, at_c, b, at_b)
            return [(at_b - at_a) // (b - a)] * (b - a)
        return [at_b - at_a]

    blocks = nullity(1)
    if blocks == 1:
        return (multiplicity,)
    larger = [blocks, *slopes(1, blocks, multiplicity - blocks + 1, multiplicity)]
    return tuple(sum(number > i for number in larger) for i in reversed(range(blocks)))


def similarity_invariants(A: Dense) -> tuple[Value, ...]:
    """The nonconstant invariant factors of sI − A. Over Q only repeated factors of det(sI − A) need work."""
    if isinstance(A, Table):
        return tuple(p for p in minors.invariant_factors(characteristic_matrix(A)) if p.degree() > 0)
    rest = charpoly(A)
    factors = [ONE] * A.nrows()
    for f, repeats in irreducible_factors(rest.gcd(rest.derivative())):
        rest //= f ** (repeats + 1)
        for k, size in enumerate(reversed(block_sizes(A, f, repeats + 1))):
            factors[k] *= f**size
    return tuple(p for p in reversed([p * rest for p in factors[:1]] + factors[1:]) if p.degree() > 0)


class Chooser:
    """Repeatable small random matrices. A choice that must be generic is checked, and tried again wider."""

    def __init__(self, bound: int) -> None:
        self.bound, self.random = bound, Random(bound)

    def matrix(self, nrows: int, ncols: int) -> fmpq_mat:
        entries = self.random.choices(range(-self.bound, self.bound + 1), k=nrows * ncols)
        return fmpq_mat(nrows, ncols, entries)

    def vectors_in(self, basis: Dense, number: int = 1) -> Dense:
        return basis * self.matrix(basis.ncols(), number)


def choosers(blocks: int) -> Iterator[Chooser]:
    """Ever wider choices. The more blocks must be independent, the wider the first."""
    return (Chooser((1 + blocks**2 // 16) * 2**k) for k in count())


def frobenius_decomposition(A: Dense) -> tuple[Dense, Dense]:
    """(F, S) with F = S A S⁻¹. Each invariant factor f gives S the rows w, wA, … for a w with w f(A) = 0.

    Such an S always satisfies F S = S A, and is invertible for almost every choice of the w.
    """
    factors = similarity_invariants(A)
    F = down_the_diagonal(*map(companion, factors))
    if is_zero(F - A):
        return F, identity(A.nrows())
    spaces = [echelon.kernel(evaluate(f, A.transpose())) for f in factors[:-1]] + [identity(A.nrows())]
    attempts = choosers(len(factors))
    while True:
        choose, rows = next(attempts), []
        for f, space in zip(factors, spaces):
            rows.append(choose.vectors_in(space).transpose())
            for _ in range(f.degree() - 1):
                rows.append(rows[-1] * A)
        if echelon.is_invertible(S := above(*rows)):
            return F, S
