"""Polynomial equations: remainders, and Gröbner bases by Buchberger's method.

FLINT has both, but only over Z, and with no way to count its steps.
"""

from collections.abc import Sequence
from itertools import combinations

from flint import fmpq_mpoly

from .work import spend

_MOST_MEMBERS, _MOST_TERMS, _MOST_WORDS = 24, 600, 4


def _words(p: fmpq_mpoly) -> int:
    """The length of the coefficients in machine words, going by the first and the last."""
    return 1 + max(p.coefficient(k).height_bits() for k in (0, len(p) - 1)) // 64 if p else 1


def remainder(p: fmpq_mpoly, basis: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
    """p reduced by the basis. Zero proves that p lies in the ideal, whether or not the basis is complete."""
    while True:
        before = p
        for g in basis:
            spend(200 + 2 * len(p) * len(g) * _words(p) * _words(g))
            p %= g
        if len(basis) < 2 or not p or p == before:
            return p


def _interreduced(basis: list[fmpq_mpoly]) -> list[fmpq_mpoly]:
    done: list[fmpq_mpoly] = []
    while basis:
        if p := remainder(basis.pop(), basis + done):
            done.append(p / p.leading_coefficient())
    return sorted(done, key=lambda p: (p.total_degree(), len(p)))


def _lcm_degree(f: fmpq_mpoly, g: fmpq_mpoly) -> int:
    return sum(map(max, f.monomial(0), g.monomial(0)))


def groebner_basis(equations: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """A basis of the same ideal. It is a Gröbner basis unless that would have many or long members."""
    basis = _interreduced(list(equations))
    pairs = list(combinations(basis, 2))
    while pairs and len(basis) < _MOST_MEMBERS:
        f, g = pairs.pop(min(range(len(pairs)), key=lambda k: _lcm_degree(*pairs[k])))
        spend(100 * len(pairs))
        lead_f, lead_g = (p.context().term(1, p.monomial(0)) for p in (f, g))
        if (shared := lead_f.gcd(lead_g)).is_one():
            continue
        if p := remainder(f * (lead_g / shared) - g * (lead_f / shared), basis):
            p /= p.leading_coefficient()
            if len(p) > _MOST_TERMS or _words(p) > _MOST_WORDS:
                break
            pairs += [(member, p) for member in basis]
            basis.append(p)
    return _interreduced(basis)
