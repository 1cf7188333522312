"""Stability and the index of other people's models, against SymPy's determinants and mpmath's roots.

Every model is a system matrix [T U; −V W]. The greatest common divisor of a family of minors is that of a
few random combinations of them, and each such combination is one determinant.
"""

import json
from collections import Counter
from functools import cache, partial, reduce
from itertools import pairwise
from random import Random

import mpmath
import numpy
import pytest
import sympy
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

import equivcheck as ec
from equivcheck.formats import model_from_json, to_sympy

from ..conftest import ROOT

SHARED = ROOT.parent / "shared"
s = sympy.Symbol("s")
RING = QQ[s]
FIELDS = (
    "stable stabilizable detectable minimum_phase pole_location zero_location index "
    "impulse_controllable impulse_observable"
)


def systems():
    for path in sorted((SHARED / "corpus").glob("*.json")):
        if "P" not in (given := json.loads(path.read_bytes())["system"]):
            yield pytest.param(partial(model_from_json, given), id=path.name)
    for listing in (SHARED / "cases" / "scripts").glob("expected.json"):
        for name, case in json.loads(listing.read_bytes()).items():
            if not case.get("refuse") and "P" not in case["model"]:
                values = case["points"][0]["set"] if "points" in case else None
                yield pytest.param(partial(ec.load, listing.with_name(name), values), id=name)


def coefficient(M, k):
    rows = [[p.get((k,), QQ.zero) for p in row] for row in M.to_list()]
    return DomainMatrix(rows, M.shape, QQ).to_dense()


def determinant(M):
    """By Newton's interpolation."""
    degrees = [max([0, *(p.degree() for p in row)]) for row in M.to_list()]
    bound, terms = sum(degrees), [coefficient(M, k) for k in range(max(degrees, default=0), -1, -1)]
    values = [reduce(lambda X, Y: X * QQ(k) + Y, terms).det() for k in range(bound + 1)]
    total, basis = RING.zero, RING.one
    for k in range(bound + 1):
        total, basis = total + basis * values[0], basis * (RING(s) - k) / (k + 1)
        values = [b - a for a, b in pairwise(values)]
    return total


def over(domain, M):
    M = to_sympy(ec.RationalMatrix(M))
    return DomainMatrix.from_Matrix(M).convert_to(domain).to_dense()


def random_matrix(rng, *shape):
    return DomainMatrix(
        [[RING(rng.randint(-99, 99)) for _ in range(shape[1])] for _ in range(shape[0])], shape, RING
    )


def system_matrix(model):
    """(T, U, V, W). A transfer matrix is its numerators over one denominator for each row."""
    if hasattr(model, "A"):
        E = over(RING, model.E) if hasattr(model, "E") else DomainMatrix.eye(model.order, RING).to_dense()
        return E * RING(s) - over(RING, model.A), *(over(RING, M) for M in (model.B, model.C, model.D))
    if isinstance(model, ec.RightMFD):
        G = to_sympy(model.N) * to_sympy(model.D).inv()
    else:
        G = to_sympy(model).subs("z", s)
    T = sympy.diag(*(sympy.lcm([sympy.denom(sympy.cancel(x)) for x in row]) for row in G.tolist()))
    parts = T, (T * G).applyfunc(sympy.cancel), sympy.eye(G.rows), sympy.zeros(*G.shape)
    return tuple(DomainMatrix.from_Matrix(M).convert_to(RING).to_dense() for M in parts)


def gcd(polynomials):
    return reduce(lambda p, q: p.gcd(q), polynomials)


def poles_and_zeros(T, U, V, W, modes, rng):
    """A minor of G is a bordered minor of the system matrix over det T."""
    fixed, largest = modes, [modes]
    for k in range(1, min(W.shape) + 1):
        borders = [(random_matrix(rng, k, W.shape[0]), random_matrix(rng, W.shape[1], k)) for _ in range(2)]
        minors = [determinant(T.hstack(U * R).vstack((-L * V).hstack(L * W * R))) for L, R in borders]
        if any(minors):
            fixed, largest = gcd([fixed, *minors]), minors
    return modes // fixed, gcd(largest) // fixed


@cache
def roots(p):
    """NumPy's roots, moved off the real line, are where mpmath starts."""
    found = []
    with mpmath.workdps(60):
        for f, power in p.sqf_list()[1]:
            terms = list(map(QQ.to_sympy, f.monic().to_dense()))
            starts = [
                z * (1 + 1e-9j) + 1e-12 * k for k, z in enumerate(numpy.roots(numpy.array(terms, float)))
            ]
            found += power * mpmath.polyroots(terms, 200, extraprec=400, roots_init=starts)
    return found


def location(p, discrete):
    with mpmath.workdps(60):
        margins = [abs(z) - 1 if discrete else z.real for z in roots(p)]
    count = Counter("boundary" if abs(x) < 1e-45 else "inside" if x < 0 else "outside" for x in margins)
    return {side: count[side] for side in ("inside", "boundary", "outside")}


def impulse_fields(T, U, V):
    A, E, n = -coefficient(T, 0), coefficient(T, 1), T.shape[0]
    N = (E * QQ(1234, 567) - A).inv() * E
    ranks = [n, *((N**k).rank() for k in range(1, n + 2))]

    def is_full(E, A, B):
        return E.hstack(A * E.nullspace().transpose().to_dense(), B).rank() == n

    return {
        "index": next(k for k in range(n + 1) if ranks[k] == ranks[k + 1]),
        "impulse_controllable": is_full(E, A, coefficient(U, 0)),
        "impulse_observable": is_full(E.transpose(), A.transpose(), coefficient(V, 0).transpose()),
    }


@pytest.mark.parametrize("read", list(systems()))
def test_stability_and_index(read):
    model, rng = read(), Random(0)
    T, U, V, W = system_matrix(model)
    (p, m), n, modes = W.shape, T.shape[0], determinant(T)
    poles, zeros = poles_and_zeros(T, U, V, W, modes, rng)
    must_be_inside, wanted = {"stable": poles, "minimum_phase": zeros}, {}
    if hasattr(model, "A"):
        must_be_inside |= {
            "stable": modes,
            "stabilizable": gcd([modes, *(determinant(T + U * random_matrix(rng, m, n)) for _ in range(2))]),
            "detectable": gcd([modes, *(determinant(T + random_matrix(rng, n, p) * V) for _ in range(2))]),
        }
        wanted = impulse_fields(T, U, V) if hasattr(model, "E") else {}
    is_proper = hasattr(model, "A") or all(
        x.degree() <= T[i, i].element.degree() for i, row in enumerate(U.to_list()) for x in row
    )
    system = ec.TransferMatrix(model) if type(model) is ec.RationalMatrix else model
    for discrete in (False, True):
        wanted |= {name: location(f, discrete)["inside"] == f.degree() for name, f in must_be_inside.items()}
        wanted |= {"pole_location": location(poles, discrete), "zero_location": location(zeros, discrete)}
        wanted["stable"] &= is_proper
        found = ec.analyze(system.with_sample_time(1 if discrete else None))
        names = [name for name in FIELDS.split() if name in found]
        assert {name: found[name] for name in names} == {name: wanted[name] for name in names}
        assert set(names) == set(wanted) if p and m else "stable" in names
