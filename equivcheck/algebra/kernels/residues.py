"""Matrices over Q modulo a prime, and the way back. What comes back is a guess, to be checked over Q.

An entry that passes through Python costs as much as hundreds of FLINT's multiplications, so rows are picked
and stacked by products.
"""

from collections.abc import Sequence
from math import lcm

from flint import fmpq, fmpz, fmpz_mat, nmod_mat

Scaled = tuple[fmpz_mat, fmpz]  # a matrix over Q, as numerators and their denominator
Part = tuple[nmod_mat, Sequence[int]]  # some rows of a matrix

_GROUP = 5  # parts that are stacked at once


def reduced(M: Scaled, prime: int) -> nmod_mat:
    """M modulo the prime. Raises ZeroDivisionError if the prime divides the denominator."""
    numerators, denominator = M
    if denominator == 1:
        return nmod_mat(numerators, prime)
    if denominator % prime == 0:
        raise ZeroDivisionError
    return nmod_mat(numerators, prime) * pow(int(denominator % prime), -1, prime)


def stacked(parts: Sequence[Part]) -> nmod_mat:
    """The parts, of which there is at least one, one above another."""
    if len(parts) > _GROUP:
        groups = (stacked(parts[k : k + _GROUP]) for k in range(0, len(parts), _GROUP))
        return stacked([(M, range(M.nrows())) for M in groups])
    height, prime, top = sum([len(rows) for _, rows in parts]), parts[0][0].modulus(), 0
    stack = nmod_mat(height, parts[0][0].ncols(), prime)
    for M, rows in parts:
        placing = nmod_mat(height, M.nrows(), prime)
        for i in rows:
            placing[top, i] = 1
            top += 1
        stack += placing * M
    return stack


def combined(known: Sequence[int], modulus: int, new: Sequence[int], prime: int) -> list[int]:
    """The residues modulo the product, by the Chinese remainder theorem."""
    inverse = pow(modulus, -1, prime)
    return [x + (y - x) * inverse % prime * modulus for x, y in zip(known, new)]


def fractions(residues: Sequence[int], modulus: int) -> list[int | fmpq] | None:
    """Fractions with these residues that are a sixth shorter than the modulus, or None.

    Each denominator is first tried on the residues that follow.
    """
    half, bound, common = modulus // 2, modulus >> modulus.bit_length() // 6, 1
    found: list[int | fmpq] = [x - modulus if x > half else x for x in residues]
    if -bound < min(found, default=0) and max(found, default=0) < bound:
        return found
    for k, x in enumerate(residues):
        if abs(numerator := (x * common + half) % modulus - half) * common < bound:
            found[k] = numerator if common == 1 or not x else fmpq(numerator, common)
        else:
            numerator, denominator = _shortest_fraction(x, modulus)
            if abs(numerator) * denominator >= bound:
                return None
            found[k] = fmpq(numerator, denominator)
            common = both if (both := lcm(common, denominator)) ** 2 < bound else denominator
    return found


def _shortest_fraction(x: int, modulus: int) -> tuple[int, int]:
    """The step of Euclid's algorithm that has the largest quotient."""
    (a, u), (b, v), largest, best = (modulus, 0), (x, 1), 0, (x, 1)
    while b and a > largest:
        quotient = a // b
        if quotient > largest:
            largest, best = quotient, (b, v) if v > 0 else (-b, -v)
        a, u, b, v = b, v, a - quotient * b, u - quotient * v
    return best
