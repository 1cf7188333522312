"""The algorithms over Q(a, b), against themselves over Q at a point, and against SymPy."""

from random import Random

import pytest
import sympy

from equivcheck.algebra import Matrix, PolyMatrix, rational
from equivcheck.algebra.fields import substitute
from equivcheck.errors import UndecidedError

POINT = {"a": "1009/7", "b": "-313/11"}  # on none of the thin sets that such small entries give
ENTRIES = ["0", "0", "0", "1", "-1", "2", "a", "b", "a + 1", "a*b", "1/b"]


def numbers(dice, rows, columns):
    return Matrix([[dice.choice(ENTRIES) for _ in range(columns)] for _ in range(rows)], columns)


def of_low_rank(seed):
    dice = Random(seed)
    rows, rank, columns = (dice.randint(0, 3) for _ in range(3))
    return numbers(dice, rows, rank) @ numbers(dice, rank, columns)


def pencil(seed):
    dice = Random(seed)
    rows, columns = dice.randint(1, 3), dice.randint(1, 3)
    return PolyMatrix("s")[0, 0] * numbers(dice, rows, columns) - numbers(dice, rows, columns)


@pytest.mark.parametrize("seed", range(25))
def test_constant_matrices(seed):
    M = of_low_rank(seed)
    N = M.substitute(POINT)
    assert M.rank() == N.rank() == sympy.Matrix(*M.shape, lambda i, j: M[i, j]).rank(simplify=True)
    assert M.rref()[0].substitute(POINT) == N.rref()[0]
    assert M.right_kernel_basis().substitute(POINT) == N.right_kernel_basis()
    A = numbers(Random(seed), seed % 4, seed % 4)
    assert sympy.cancel(sympy.sympify(A.det()) - sympy.Matrix(*A.shape, lambda i, j: A[i, j]).det()) == 0
    assert [substitute(p, POINT) for p in A.invariant_factors()] == [*A.substitute(POINT).invariant_factors()]


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("form", ["smith_form", "popov_form", "hermite_form", "right_kernel_basis"])
def test_normal_forms(form, seed):
    P = pencil(seed)
    assert getattr(P, form)().substitute(POINT) == getattr(P.substitute(POINT), form)()


@pytest.mark.parametrize("seed", range(15))
def test_kronecker_structures(seed):
    P = pencil(seed)
    assert P.kronecker_structure().pencil().substitute(POINT).kronecker_structure() == (
        P.substitute(POINT).kronecker_structure()
    )


def test_constants_obey_their_relations():
    root, pi = rational("sqrt(2)"), rational("pi")
    assert root * root == 2 and rational("sqrt(6)") == root * rational("sqrt(3)")
    assert 1 / (1 + root) == root - 1 and rational("sin(t)^2 + cos(t)^2") == 1
    assert rational("223/71") < pi < rational("22/7") and pi != rational("3.141592653589793238462643383279")
    assert Matrix([[root, 2], [1, root]]).rank() == 1


def test_what_enclosures_cannot_settle_is_refused():
    assert rational("exp(1)") > 2
    with pytest.raises(UndecidedError):
        bool(rational("exp(1)^2 - exp(2)"))
