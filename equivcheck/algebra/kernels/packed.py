"""Polynomial vectors packed into single polynomials, and their reduction (Mulders and Storjohann).

The coefficient of s^k in entry i of a vector of height n is kept at the power k·n + i. The leading term of
the packed polynomial then gives both the degree of the vector and its pivot, the last entry of that degree,
and a column operation is one operation in FLINT. The reductions work over either field, and modulo a prime.
"""

from collections.abc import Iterable, Sequence

from flint import fmpq_poly

from ..fields import ZERO, Value, polynomial, s
from ..fields.symbolic import formal_degree, is_written

# A packed vector, and its record: the combination of the original vectors that gives it, also packed.
Recorded = tuple[Value, Value]


def pack(vector: Sequence[Value]) -> Value:
    n, packed = len(vector), ZERO
    for i, p in enumerate(vector):
        if not isinstance(p, fmpq_poly):
            packed += p(s**n).left_shift(i)
        elif p:
            packed += fmpq_poly(p.numer().inflate(n).left_shift(i), p.denom())
    return packed


def unpack(packed: Value, height: int) -> list[Value]:
    if not isinstance(packed, fmpq_poly):
        terms = [packed[k] for k in range(formal_degree(packed) + 1)]
        return [polynomial(terms[i::height]) for i in range(height)]
    coefficients, denominator = packed.numer().coeffs(), packed.denom()
    return [fmpq_poly(coefficients[i::height], denominator) for i in range(height)]


class Reducer:
    """A basis, with distinct monic pivots (weak Popov form), of the module that some vectors span.

    With ``record`` it keeps the column operations too: a unimodular matrix whose columns are the records of
    ``basis`` and the ``relations``, the combinations that vanish.
    """

    def __init__(self, vectors: Sequence[Value], height: int, record: bool = False) -> None:
        self.height, self.width = height, len(vectors) if record else 0
        self.basis: dict[int, Recorded] = {}  # by pivot
        self.relations: list[Value] = []
        for j, v in enumerate(vectors):
            self._insert(v, (v * 0 + 1).left_shift(j) if record else None)

    def _cancel(self, v: Value, u: Value, power: int, by: Recorded) -> Recorded:
        """Remove the term of v at ``power`` with a multiple of a basis vector."""
        w, record = by
        c, shift = v[power], power - w.degree()
        if self.width:
            u -= (record * c).left_shift(shift // self.height * self.width)
        return v - (w * c).left_shift(shift), u

    def _insert(self, v: Value, u: Value) -> None:
        while v:
            power = v.degree()
            rival = self.basis.get(power % self.height)
            if rival and rival[0].degree() <= power:
                v, u = self._cancel(v, u, power, rival)
                continue
            scale = 1 / v[power]
            self.basis[power % self.height] = v * scale, u * scale if self.width else None
            if not rival:
                return
            v, u = rival
        self.relations.append(u)

    def remainder(self, v: Value, u: Value, powers: Iterable[int]) -> Recorded:
        """Remove from v, at the given descending powers, every term that a pivot divides."""
        for power in powers:
            rival = self.basis.get(power % self.height)
            if rival and rival[0].degree() <= power and is_written(v[power]):
                v, u = self._cancel(v, u, power, rival)
        return v, u

    def normalise(self) -> None:
        """Reduce the basis vectors by one another, which gives the Popov form."""
        degrees = sorted(v.degree() for v, _ in self.basis.values())
        for degree in degrees[1:]:
            pivot = degree % self.height
            self.basis[pivot] = self.remainder(*self.basis[pivot], range(degree - 1, degrees[0] - 1, -1))
