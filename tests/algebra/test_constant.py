"""Linear algebra over Q, against SymPy and planted similarity classes."""

from itertools import islice
from math import prod
from random import Random

import pytest
import sympy
from flint import fmpq, nmod_mat
from sympy.polys.matrices import DomainMatrix

from equivcheck.algebra import Matrix, block_diag, companion, diag, eye, hstack, s, vstack, zeros
from equivcheck.algebra.kernels import modular
from equivcheck.algebra.kernels.modular import FIRST_PRIME
from equivcheck.errors import EntryError, ShapeError, SingularError

from .samples import EMPTY_SHAPES, ONE, constant, divisor_chain, factors_by_minors, invertible, leibniz


def sympy_rref(M):
    rows = [[sympy.QQ(int(x.p), int(x.q)) for x in row] for row in M.rows]
    R, pivots = DomainMatrix(rows, M.shape, sympy.QQ).rref()
    return Matrix([[str(x) for x in row] for row in R.to_list()], M.ncols), tuple(pivots)


def of_rank(m, n, rank):
    rng, values = Random(m * n + rank), (0, 0, 0, 1, -1, fmpq(1, 2))
    return constant(rng, m, rank, values) @ constant(rng, rank, n, values)


def padded(text):
    """Large enough for the modular route, with p standing for its first prime."""
    return block_diag(Matrix(text.replace("p", str(FIRST_PRIME))), eye(modular.SMALL + 1))


SIZES = [
    (2, 3, 0),
    (3, 3, 2),
    (3, 5, 3),
    (5, 3, 3),
    (14, 14, 0),
    (14, 18, 9),
    (18, 14, 9),
    (14, 18, 30),
    (18, 14, 30),
]
UNLUCKY = ["p", "p, 1", "1, 1; 1, 1 + p", "1, 1, 0; 1, 1 + p, 1", "1/p, 0; 0, 1", "1, 2; 2, 4 + p; 3, 6"]
MATRICES = [zeros(*shape) for shape in EMPTY_SHAPES] + [of_rank(*size) for size in SIZES]


@pytest.mark.parametrize("M", MATRICES + [padded(text) for text in UNLUCKY], ids=lambda M: str(M.shape))
def test_echelon_form_rank_and_kernels(M):
    R, pivots = sympy_rref(M)
    assert (M.rref(), M.rank(), M.T.rank()) == ((R, pivots), len(pivots), len(pivots))
    K, W = M.right_kernel_basis(), M.left_kernel_basis()
    assert (M @ K).is_zero() and K[[j for j in range(M.ncols) if j not in pivots], :] == eye(
        M.ncols - len(pivots)
    )
    assert (W @ M).is_zero() and W.nrows == W.rank() == M.nrows - len(pivots)


@pytest.mark.parametrize("M", MATRICES, ids=lambda M: str(M.shape))
def test_solve(M):
    B = M @ constant(Random(0), M.ncols, 2)
    X = M.solve(B)
    assert M @ X == B and X[[j for j in range(M.ncols) if j not in M.rref()[1]], :].is_zero()
    outside = M.left_kernel_basis().T[:, :1]
    assert (M.solve(hstack(B, outside)) is None) == (outside.ncols == 1)
    assert (M.solve(outside) is None) == (outside.ncols == 1)


def test_modular_helpers():
    assert list(islice(modular.primes(), 3)) == [sympy.nextprime(FIRST_PRIME - 1, k) for k in (1, 2, 3)]
    assert modular.modular_pivots(nmod_mat([[5, 1, 2, 0], [0, 3, 1, 1]], 5)) == [1, 3]


def test_determinant_and_inverse():
    for n in range(5):
        A = invertible(Random(n), n) * fmpq(2, 3)
        assert A.det() == leibniz(A) and A.is_invertible() and A @ A.inverse() == eye(n)
    assert not Matrix("1, 2; 2, 4").is_invertible() and not Matrix("1, 0").is_invertible()
    with pytest.raises(SingularError, match="singular"):
        Matrix("1, 2; 2, 4").inverse()


@pytest.mark.parametrize("method", ["det", "inverse", "charpoly", "minpoly", "frobenius_decomposition"])
def test_a_square_matrix_is_required(method):
    with pytest.raises(ShapeError, match="needs a square matrix"):
        getattr(zeros(1, 2), method)()


def test_solve_checks_sizes():
    with pytest.raises(ShapeError, match="A has 2 rows and B has 3"):
        eye(2).solve(eye(3))


def test_companion():
    assert companion(2 * s**3 + 4 * s - 1) == Matrix("0, 1, 0; 0, 0, 1; 1/2, -2, 0")
    assert companion(ONE) == zeros(0, 0)
    with pytest.raises(EntryError, match="zero polynomial"):
        companion(0)


def test_a_polynomial_of_a_matrix():
    A = Matrix("1/2, 1, 0; 0, 2/3, 1; 1, 0, -1")
    for degree in range(11):
        p = (s / 3 - 2) ** degree
        assert p(A) == (A / 3 - 2 * eye(3)) ** degree


def hidden(rng, F):
    S = invertible(rng, F.nrows) @ diag([fmpq(1, k + 1) for k in range(F.nrows)])
    return S @ F @ S.inverse()


@pytest.mark.parametrize("seed", range(40))
def test_planted_invariant_factors_are_recovered(seed):
    rng = Random(seed)
    factors = tuple(p for p in divisor_chain(rng, seed % 5) if p != 1)
    F = block_diag(*map(companion, factors))
    A = hidden(rng, F)
    assert (A.invariant_factors(), A.charpoly()) == (factors, prod(factors, start=ONE))
    assert A.minpoly() == (factors[-1] if factors else 1)
    form, S = A.frobenius_decomposition()
    assert form == F == S @ A @ S.inverse()
    assert F.frobenius_decomposition() == (F, eye(F.nrows))


@pytest.mark.parametrize("seed", range(15))
def test_invariant_factors_agree_with_minors(seed):
    A = constant(Random(seed), 4, 4, (0, 0, 0, 0, 1))
    assert A.invariant_factors() == tuple(p for p in factors_by_minors(s * eye(4) - A) if p != 1)


@pytest.mark.parametrize("total", range(1, 10))
def test_every_partition_is_recovered_as_jordan_blocks(total):
    f = s - 2 if total > 4 else s**2 + 1
    for parts in sympy.utilities.iterables.ordered_partitions(total):
        A = block_diag(*(companion(f**k) for k in parts), diag([7]))
        assert list(A.jordan_structure().items()) == [(s - 7, (1,)), (f, tuple(parts))]


def test_a_jordan_structure_is_a_mapping_and_a_value():
    A = vstack(Matrix("1, 1, 0; 0, 1, 0"), Matrix("0, 0, 3"))
    found, same = A.jordan_structure(), hidden(Random(0), A).jordan_structure()
    assert (len(found), found["s - 1"], s in found, repr(found)) == (
        2,
        (2,),
        False,
        "{s - 3: (1,), s - 1: (2,)}",
    )
    assert found == same and hash(found) == hash(same)
    assert found != diag([1, 1, 3]).jordan_structure() and found != 1
