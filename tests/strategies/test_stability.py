import numpy as np
import pytest
import sympy

from equivcheck import EquivcheckError
from equivcheck import strategies as st
from equivcheck.algebra import s

from .samples import sample
from .test_core import minors_gcd, rank, scalar, to_sympy, x

SMALL = st.orders(max_order=4)


def distances(system):
    """Of each distinct eigenvalue from the boundary, negative inside, with its irreducible factor."""
    factors = sympy.Poly(to_sympy(system.A).charpoly(x).as_expr(), x).factor_list()[1]
    return [
        (abs(root) - 1 if system.is_discrete() else sympy.re(root), factor, power)
        for factor, power in factors
        for root in factor.nroots(n=60, maxsteps=2000)
    ]


@pytest.mark.parametrize("sample_time", [None, "1/10"])
def test_stable_systems_have_their_eigenvalues_inside(sample_time):
    for system in sample(st.stable_systems(order=SMALL, sample_time=sample_time), 15):
        assert system.is_discrete() == bool(sample_time)
        assert all(distance < -1e-45 for distance, *_ in distances(system))


@pytest.mark.parametrize("sample_time", [None, "unspecified"])
def test_marginal_systems_are_diagonalizable_on_the_boundary(sample_time):
    for system in sample(st.marginally_stable_systems(order=SMALL, sample_time=sample_time), 15):
        A, found = to_sympy(system.A), distances(system)
        assert abs(max(distance for distance, *_ in found)) < 1e-45
        for factor, power in {(factor, power) for distance, factor, power in found if distance > -1e-45}:
            at_A = sum((c * A**k for (k,), c in factor.terms()), sympy.zeros(A.rows))
            assert A.rows - rank(at_A) == factor.degree() * power


@pytest.mark.parametrize("inertia", [(0, 0, 0), (0, 0, 2), (3, 0, 0), (1, 2, 1)])
def test_symmetric_matrices_have_the_prescribed_inertia(inertia):
    for M in sample(st.symmetric_matrices(inertia=inertia), 8):
        roots = to_sympy(M).charpoly(x).real_roots() if M.nrows else []
        signs = [np.sign(float(root)) for root in roots]
        assert M == M.T and tuple(signs.count(sign) for sign in (1, -1, 0)) == inertia


@pytest.mark.parametrize(
    ("zeros", "expected"),
    [([], 1), ([-1, -1, "1/2"], (s + 1) ** 2 * (2 * s - 1) / 2), ("2s^2 + 2", s**2 + 1)],
)
def test_systems_have_exactly_the_prescribed_zeros(zeros, expected):
    systems = list(sample(st.systems_with_zeros(zeros), 30))
    assert len(systems) == 30 and all(system.is_minimal() for system in systems)
    assert all(system.transfer_matrix().zero_polynomial() == expected for system in systems)
    for system in [system for system in systems if system.order <= 4][:4]:
        A, B, C, D = map(to_sympy, (system.A, system.B, system.C, system.D))
        P = (x * sympy.eye(A.rows) - A).row_join(B).col_join((-C).row_join(D))
        assert sympy.expand(minors_gcd(P, rank(P)) - scalar(expected)) == 0


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: st.stable_systems(sample_time=0), "sample"),
        (lambda: st.marginally_stable_systems(order=0), "at least 1"),
        (lambda: st.symmetric_matrices(2, inertia=(1, 1, 0)), "not both"),
        (lambda: st.symmetric_matrices(inertia=(1, 1)), "positive, negative, zero"),
        (lambda: st.systems_with_zeros(-2), "a list or a polynomial"),
        (lambda: st.systems_with_zeros(["s"]), "constant"),
        (lambda: st.systems_with_zeros([1], inputs=0), "inputs"),
    ],
)
def test_arguments_are_validated_at_once(make, cause):
    with pytest.raises(EquivcheckError, match=cause):
        make()
