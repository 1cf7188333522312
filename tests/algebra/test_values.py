"""Numbers, polynomials and matrices beside the numbers of other libraries."""

import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy

import equivcheck as ec
from equivcheck import algebra, systems
from equivcheck.algebra import Matrix, PolyMatrix, eye, polynomial, rational, s, zeros
from equivcheck.claims import equal

HALF = Matrix("1/2").det()
HALVES = [Fraction(1, 2), 0.5, Decimal("0.5"), np.float64(0.5), np.float32(0.5), sympy.Rational(1, 2)]
HALVES += [flint.fmpq(1, 2), sympy.Float(0.5)]
TWOS = [2, np.int64(2), np.uint8(2), sympy.Integer(2), flint.fmpz(2)]
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]
G = ec.as_model({"G": [["1/(s + 1)", "s/2"]], "sample_time": "1/10"})
VALUES = [
    *(HALF, rational(3), s, 0 * s, s**2 / 2 - 1, 1 / (s + 1), rational("k/(m + 1)"), polynomial("k*s + pi")),
    *(rational("sqrt(2)"), Matrix("1, 1/2"), zeros(0, 2), zeros(2, 0), s * eye(2), Matrix("k, 1"), G),
    ec.StateSpace("0, 1; -2, -3", "0; 1", "1, 0", sample_time="unspecified"),
    ec.StateSpace(zeros(0, 0), zeros(0, 1), zeros(1, 0), 7),
    systems.Descriptor(0, 1, 1, 1),
    systems.RightMFD("1", "s + 1"),
    systems.SystemMatrix("s", "1", "1", "0"),
]


def same(x, y):
    """Another library's type may win, as long as the value is right."""
    return algebra.fields.exact(x) == y


@pytest.mark.parametrize("other", HALVES + TWOS, ids=lambda x: type(x).__name__)
def test_values_mix_with_other_numbers(other):
    value = Fraction(str(other)) if other != 0.5 else Fraction(1, 2)
    third, twin = rational("1/3"), rational(value)
    assert twin == other and polynomial(twin) == other and third != other and s != other
    assert third < other and twin <= other and not twin > other
    for operation in OPERATIONS:
        assert operation(third, other) == operation(Fraction(1, 3), value)
        assert operation(s + 1, other)(3) == operation(4, value)
        assert operation(1 / s, other)(3) == operation(Fraction(1, 3), value)
        assert same(operation(other, s + 1), operation(twin, s + 1))
    assert eye(2) * other == other * eye(2) == Matrix([[value, 0], [0, value]])


def test_equal_numbers_hash_alike():
    assert len({HALF, polynomial(HALF), Fraction(1, 2), 0.5, Decimal("0.5")}) == 1
    assert {2: "two"}[Matrix("2").det()] == "two" and len({s, s**2 / s}) == 1


def test_values_print_in_s():
    assert list(map(str, [s, (s + 1) ** 2, 1 / (s + 1), HALF])) == ["s", "s^2 + 2*s + 1", "1/(s + 1)", "1/2"]
    assert f"{HALF:.2f} {HALF}" == "0.50 1/2"


@pytest.mark.parametrize("value", VALUES, ids=repr)
def test_values_survive_repr_and_pickle(value):
    names = {name: getattr(module, name) for module in (algebra, systems) for name in module.__all__}
    for twin in (eval(repr(value), names), pickle.loads(pickle.dumps(value))):
        assert twin == value and hash(twin) == hash(value)


def test_matrices_compare_with_numbers():
    assert zeros(2, 3) == 0 and eye(2) != 0 and eye(2) != 1 and 0 * s * eye(2) == 0.0
    assert Matrix("1/2") == Fraction(1, 2) and PolyMatrix("s + 1") == s + 1 and Matrix("3") != 2
    assert equal((1, 2), [1, 2]) and not equal((1, 2), [2, 1])


@pytest.mark.parametrize("M", [M for M in VALUES if isinstance(M, algebra.BaseMatrix)], ids=repr)
def test_numpy_sees_the_exact_entries_of_a_matrix(M):
    array = np.array(M)
    assert (array.dtype, array.shape, array.tolist()) == (object, M.shape, M.tolist())


def test_numpy_is_right_about_a_matrix_or_refuses():
    A = Matrix("1, 2; 3, 1/3")
    assert np.array(A, float).tolist() == [[1, 2], [3, 1 / 3]]
    assert np.array_equal(A, [[1, 2], [3, Fraction(1, 3)]]) and np.count_nonzero(zeros(2, 2)) == 0
    assert Matrix(np.hstack([A, np.dot(A, A)])) == algebra.hstack(A, A @ A)
    with pytest.raises(TypeError):
        np.linalg.matrix_rank(A)


def test_sympy_takes_a_polynomial_for_an_expression():
    x = sympy.Symbol("s")
    assert sympy.Poly(s**2 - 5 * s + 6, x).all_coeffs() == [1, -5, 6]
    assert sympy.roots(s**2 - 5 * s + 6) == {2: 1, 3: 1}
    assert sympy.roots(polynomial("2*s - k"), x) == {sympy.Symbol("k") / 2: 1}


def test_the_methods_of_flint_still_work():
    p = (s + 1) ** 2 * (2 * s - 1)
    assert (HALF.p, HALF.q, HALF.numer(), HALF.denom(), HALF.floor(), HALF.height_bits()) == (
        1,
        2,
        1,
        2,
        0,
        2,
    )
    assert (HALF - HALF).is_zero() and not HALF.is_zero()
    assert (p.degree(), p.coeffs(), p[3], p.leading_coefficient(), p(1)) == (3, [-1, 0, 3, 2], 2, 2, 4)
    assert p.gcd(p.derivative()) == s + 1 and divmod(p, s + 1) == (2 * s**2 + s - 1, 0)
    assert sorted(p.roots()) == [(-1, 2), (HALF, 1)] and len(p.factor()[1]) == 2
    assert flint.fmpq_poly(p) == flint.fmpq_poly([-1, 0, 3, 2]) and flint.fmpq_mat([[HALF]]).det() == HALF
    for kind, value in ((flint.fmpq, HALF), (flint.fmpq_poly, p)):
        assert [name for name in dir(kind) if not hasattr(value, name)] == []
